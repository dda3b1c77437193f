//! `derives`: writes a crate for us, one for serde_json and one for sonic-rs, and links them.

use super::ours::{self, Generator};
use super::plain_types;
use super::workspace::{Workspace, local_dependency};
use schema_bench::{Result, events};
use schema_test_support::{files, process};
use serde_json::Value;
use std::path::PathBuf;
use std::process::Command;

pub const SERDE: &str =
    "serde = { version = \"1\", features = [\"derive\"] }\nserde_json = \"1\"\n";
/// sonic-rs asks for `target-cpu=native`. Only its crates get that, which takes an unstable option.
const NATIVE: [&str; 4] = ["sonic-rs", "sonic-simd", "sonic-number", "derives_sonic"];

const OUR_SIDES: &str = r#"
    ("from_json", |_| Box::new(|text| keep(Root::from_json(text)).is_ok())),
    ("Deserialize", |_| Box::new(|text| keep(serde_json::from_str::<Root>(text)).is_ok())),
    ("is_valid_json", |_| Box::new(|text| Root::is_valid_json(text))),
    ("check", |text| {
        let root = Root::from_json(text);
        Box::new(move |_| keep(&root).as_ref().is_ok_and(|root| root.check().is_ok()))
    }),
    ("to_json", |text| {
        let root = Root::from_json(text);
        Box::new(move |_| keep(&root).as_ref().is_ok_and(|root| keep(root.to_json()).is_ok()))
    }),"#;
const SERDE_SIDES: &str = r#"
    ("serde_json", |_| Box::new(|text| keep(serde_json::from_str::<Root>(text)).is_ok())),
    ("to_string", |text| {
        let root = serde_json::from_str::<Root>(text);
        Box::new(move |_| keep(&root).as_ref().is_ok_and(|it| keep(serde_json::to_string(it)).is_ok()))
    }),"#;
const SONIC_SIDES: &str =
    r#"("sonic", |_| Box::new(|text| keep(sonic_rs::from_str::<Root>(text)).is_ok())),"#;

/// One schema and its documents.
struct Set {
    module: String,
    schema: PathBuf,
    /// What the peers' types are written from.
    plain_schema: Value,
    documents: Vec<PathBuf>,
}

pub fn run() -> Result<()> {
    let (workspace, generator) = (Workspace::new("derives"), Generator::build()?);
    let sets = sets(&workspace)?;
    let plain = |set: &Set| Ok(plain_types::for_schema(&set.plain_schema));
    let generated = |set: &Set| {
        let code = generator.generate(&set.schema, &["--edition", "2"])?;
        Ok(code + "use schema_runtime::{Schema as _, ToJson as _};\n")
    };
    let sonic = format!("{SERDE}sonic-rs = \"=0.5.12\"\n");
    write_sides(&workspace, "derives_ours", &ours::dependencies(), &sets, OUR_SIDES, generated)?;
    write_sides(&workspace, "derives_serde", SERDE, &sets, SERDE_SIDES, plain)?;
    write_sides(&workspace, "derives_sonic", &sonic, &sets, SONIC_SIDES, plain)?;
    write_program(&workspace, &sets)?;
    workspace.set_members(&["derives".to_owned()])?;
    let mut cargo = workspace.cargo(&["build", "--release", "-Zprofile-rustflags"]);
    for name in NATIVE {
        let flags = format!("profile.release.package.{name}.rustflags=[\"-Ctarget-cpu=native\"]");
        cargo.args(["--config", &flags]);
    }
    process::run(cargo.env("RUSTC_BOOTSTRAP", "1"))?;
    let program = workspace.target.join("release/derives");
    process::run(Command::new(program).args(std::env::args_os().skip(2)))
}

fn sets(workspace: &Workspace) -> Result<Vec<Set>> {
    let corpora = files::corpora().ok_or("not run: SCHEMA_CORPORA is not set")?;
    let mut sets = Vec::new();
    for folder in files::entries(&corpora.join("classic"))?.iter().filter(|it| it.is_dir()) {
        let (schema, documents) = (folder.join("schema.json"), vec![folder.join("document.json")]);
        let plain_schema = serde_json::from_str(&files::read(&schema)?)?;
        sets.push(Set { module: files::name(folder), schema, plain_schema, documents });
    }
    let (schema, mut documents) = (workspace.root.join("events.json"), Vec::new());
    files::write_if_changed(&schema, &events::schema().to_string())?;
    for (name, is_tag_first) in [("tag-first", true), ("tag-last", false)] {
        let path = workspace.root.join(name).join("document.json");
        files::write_if_changed(&path, &events::document(is_tag_first))?;
        documents.push(path);
    }
    let plain_schema = events::schema_as_union();
    sets.push(Set { module: "events".to_owned(), schema, plain_schema, documents });
    Ok(sets)
}

/// A crate with a module for each set, which holds its `types` and a function `sides`.
fn write_sides(
    workspace: &Workspace,
    name: &str,
    dependencies: &str,
    sets: &[Set],
    sides: &str,
    types: impl Fn(&Set) -> Result<String>,
) -> Result<()> {
    let mut root = "#![allow(warnings)]\n\
        type Side = (&'static str, fn(&str) -> Box<dyn Fn(&str) -> bool>);\n"
        .to_owned();
    for set in sets {
        let code = format!(
            "{}use std::hint::black_box as keep;\n\
             #[inline(never)]\npub fn sides() -> Vec<crate::Side> {{ vec![{sides}] }}\n",
            types(set)?
        );
        let file = workspace.root.join(format!("{name}/src/{}.rs", set.module));
        files::write_if_changed(&file, &code)?;
        root += &format!("pub mod {};\n", set.module);
    }
    workspace.write_crate(name, dependencies, "lib.rs", &root)
}

fn write_program(workspace: &Workspace, sets: &[Set]) -> Result<()> {
    let crates = ["derives_ours", "derives_serde", "derives_sonic"];
    let dependencies = local_dependency("schema-bench", "tests/bench")
        + &crates.map(|name| format!("{name}.path = \"../{name}\"\n")).concat();
    let mut entries = String::new();
    for Set { module, documents, .. } in sets {
        let sides = crates.map(|name| format!("{name}::{module}::sides()")).join(", ");
        entries.extend(documents.iter().map(|path| format!("({path:?}, [{sides}].concat()),\n")));
    }
    let code = format!(
        "fn main() -> std::process::ExitCode {{\n\
         schema_bench::exit_code(schema_bench::derives::run(&[\n{entries}]))\n}}\n"
    );
    workspace.write_crate("derives", &dependencies, "main.rs", &code)
}
