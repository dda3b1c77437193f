//! `speed`: writes a crate for each set and side, and one program that links them all.

use super::ours::{self, Generator};
use super::peers::{self, Peer};
use super::workspace::{Workspace, local_dependency};
use schema_bench::options::Options;
use schema_bench::rows::Side;
use schema_bench::{Result, union};
use schema_test_support::{files, process};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

/// One schema, and the sides that the chosen rows need for it.
struct Set {
    folder: PathBuf,
    sides: BTreeSet<Side>,
}

impl Set {
    fn crate_name(&self, prefix: &str) -> String {
        format!("{prefix}_{}", files::name(&self.folder).replace(['-', '.'], "_"))
    }
}

pub fn run(arguments: pico_args::Arguments) -> Result<()> {
    let options = Options::parse(arguments)?;
    let workspace = Workspace::new("speed");
    let sets = chosen_sets(&workspace, &options)?;
    let mut crates = peer_crates(&workspace, &sets)?;
    if options.peers_only {
        return Ok(());
    }
    let generator = Generator::build()?;
    let mut failures = 0;
    for set in &sets {
        if let Err(error) = add_our_crates(&workspace, &generator, set, &mut crates) {
            eprintln!("FAILED to generate {}: {error}", files::name(&set.folder));
            failures += 1;
        }
    }
    write_program(&workspace, &sets, &crates)?;
    let program = workspace.build_program("speed")?;
    process::run(launcher(&program, &workspace, &options).args(std::env::args_os().skip(2)))?;
    if failures == 0 { Ok(()) } else { Err(format!("{failures} sets did not generate").into()) }
}

fn launcher(program: &Path, workspace: &Workspace, options: &Options) -> Command {
    if !options.callgrind {
        return Command::new(program);
    }
    let profile = workspace.target.join("callgrind.out");
    eprintln!("read the profile with: callgrind_annotate {}", profile.display());
    let mut command = Command::new("valgrind");
    command.args(["--tool=callgrind", "--toggle-collect=*run_passes*"]);
    command.arg(format!("--callgrind-out-file={}", profile.display())).arg(program);
    command
}

fn chosen_sets(workspace: &Workspace, options: &Options) -> Result<Vec<Set>> {
    let is_chosen =
        |name: &str| options.sets.is_empty() || options.sets.iter().any(|it| it == name);
    let sides_of = |unions: bool| -> BTreeSet<Side> {
        let rows = options.rows.iter().filter(|row| row.input.is_union() == unions);
        rows.flat_map(|row| row.sides()).collect()
    };
    let mut folders = super::set_folders()?;
    let is_known = |name: &str| name == "union" || folders.iter().any(|it| it.ends_with(name));
    if let Some(name) = options.sets.iter().find(|name| !is_known(name)) {
        return Err(format!("no set is named {name}").into());
    }
    folders.retain(|folder| is_chosen(&files::name(folder)));
    let mut sets: Vec<_> =
        folders.into_iter().map(|folder| Set { folder, sides: sides_of(false) }).collect();
    for cases in union::SIZES.into_iter().filter(|_| is_chosen("union")) {
        let folder = workspace.root.join(union::set_name(cases));
        files::write_if_changed(&folder.join("schema.json"), &union::schema(cases).to_string())?;
        files::write_if_changed(&folder.join("instances.jsonl"), &union::documents(cases))?;
        sets.push(Set { folder, sides: sides_of(true) });
    }
    sets.retain(|set| !set.sides.is_empty());
    Ok(sets)
}

fn peer_crates(workspace: &Workspace, sets: &[Set]) -> Result<Vec<String>> {
    let mut names = Vec::new();
    for (prefix, peer) in [("macro", Peer::Macro), ("typify", Peer::Typify)] {
        for set in sets.iter().filter(|set| set.sides.iter().any(|it| link(*it).0 == prefix)) {
            let name = set.crate_name(prefix);
            peers::write_crate(workspace, &name, peer, &set.folder.join("schema.json"))?;
            names.push(name);
        }
    }
    peers::that_compile(workspace, &names)
}

fn add_our_crates(
    workspace: &Workspace,
    generator: &Generator,
    set: &Set,
    crates: &mut Vec<String>,
) -> Result<()> {
    let schema = set.folder.join("schema.json");
    for (prefix, flags) in [("ours", &[][..]), ("ignore", &["--unknown-fields", "ignore"])] {
        let name = set.crate_name(prefix);
        let sides = set.sides.iter().copied().filter(|side| link(*side).0 == prefix).collect();
        if ours::write_crate(workspace, &name, &sides, || generator.generate(&schema, flags))? {
            crates.push(name);
        }
    }
    Ok(())
}

/// How the program reaches a side: the prefix of the crate that it needs, the method of
/// `speed::Set` that takes it, and its code, in which that crate is `it`.
fn link(side: Side) -> (&'static str, &'static str, &'static str) {
    match side {
        Side::IsValidJson => ("ours", "text", "it::is_valid_json"),
        Side::IsValid => ("ours", "value", "it::is_valid"),
        Side::Validate => ("ours", "value", "it::validate"),
        Side::FromJson => ("ours", "text", "it::from_json"),
        Side::FromJsonIgnore => ("ignore", "text", "it::from_json"),
        Side::Deserialize => ("ours", "text", "it::deserialize"),
        Side::CorvusText => ("", "text", "move |text| corvus.validate_json(text).unwrap_or(false)"),
        Side::CorvusValue => ("", "value", "move |value| corvus.is_valid(value)"),
        Side::MacroValue => ("macro", "value", "it::is_valid"),
        Side::MacroErrors => ("macro", "value", "it::iter_errors"),
        Side::Typify => ("typify", "text", "it::from_str"),
        Side::ThreeSteps => (
            "typify",
            "text",
            "move |text| parse(text).is_ok_and(|v| corvus.is_valid(&v) && it::from_value(v))",
        ),
        Side::ThreeStepsOurTypes => (
            "ours",
            "text",
            "move |text| parse(text).is_ok_and(|v| corvus.is_valid(&v) && it::from_value(&v))",
        ),
    }
}

fn set_code(set: &Set, crates: &[String]) -> String {
    let mut code = format!("    let mut set = Set::new({:?});\n", set.folder);
    if set.sides.iter().any(|side| link(*side).2.contains("corvus")) {
        code += "    let corvus = &*Box::leak(Box::new(schema_bench_peers::corvus(&set.schema()?)?));\n";
    }
    for side in &set.sides {
        let (prefix, method, work) = link(*side);
        let name = set.crate_name(prefix);
        if prefix.is_empty() || crates.contains(&name) {
            let work = work.replace("it::", &format!("{name}::"));
            code += &format!("    set.{method}(Side::{side:?}, {work});\n");
        }
    }
    code + "    sets.push(set);\n"
}

fn write_program(workspace: &Workspace, sets: &[Set], crates: &[String]) -> Result<()> {
    let mut dependencies = local_dependency("schema-bench", "tests/bench")
        + &local_dependency("schema-bench-peers", "tests/bench/peers")
        + "serde_json = \"1\"\n";
    dependencies.extend(crates.iter().map(|name| format!("{name}.path = \"../{name}\"\n")));
    let sets: String = sets.iter().map(|set| set_code(set, crates)).collect();
    let code = format!(
        "#![allow(unused)]\nuse schema_bench::{{rows::Side, speed::Set}};\n\
         fn parse(text: &str) -> serde_json::Result<serde_json::Value> {{ serde_json::from_str(text) }}\n\
         fn run() -> schema_bench::Result<()> {{\n    let mut sets = Vec::new();\n\
         {sets}    schema_bench::speed::run(&sets)\n}}\n\
         fn main() -> std::process::ExitCode {{ schema_bench::exit_code(run()) }}\n"
    );
    workspace.write_crate("speed", &dependencies, "main.rs", &code)
}
