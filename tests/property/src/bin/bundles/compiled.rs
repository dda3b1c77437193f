//! What compiled types say of their schemas: through `T::schema()`, schemars and utoipa.

use crate::judges::{self, Tally};
use schema_test_support::{files, process};
use schema_tests::case::Case;
use schema_tests::{Result, scratch};
use serde_json::Value;
use std::process::Stdio;

/// Prints one line for a type. The second schema is that of a user's type which holds it.
const PRINT: &str = r##"
fn print<T: schemars::JsonSchema + utoipa::ToSchema + schema_runtime::EmbeddedSchema>() {
    #[derive(schemars::JsonSchema)]
    struct Holder<T>(#[allow(dead_code)] T);
    let mut components = vec![(T::name().into_owned(), <T as utoipa::PartialSchema>::schema())];
    T::schemas(&mut components);
    let components = std::collections::BTreeMap::from_iter(components);
    println!("{}", schema_runtime::serde_json::json!([
        <T as schema_runtime::EmbeddedSchema>::schema(),
        schemars::schema_for!(T),
        schemars::schema_for!(Holder<T>),
        {"$ref": format!("#/components/schemas/{}", T::name()), "components": {"schemas": components}},
    ]));
}
"##;

pub fn judge(suite: &str, cases: &[Case], samples: usize, tally: &mut Tally) -> Result<()> {
    // Those others need more modules at the root of the crate.
    let stands_alone =
        |case: &&Case| case.input.user_code.is_none() && case.input.modules.is_empty();
    let cases = Vec::from_iter(cases.iter().filter(stands_alone));
    let output = run(suite, &cases)?;
    let mut lines = output.lines();
    for case in cases {
        let documents = judges::documents(case, samples)?;
        for subject in 0..case.types.len() {
            let [embedded, root, field, openapi]: [Value; 4] =
                serde_json::from_str(lines.next().ok_or("a type printed nothing")?)?;
            let own = Vec::from_iter(documents.iter().filter(|it| it.subject == subject));
            tally.count(&own);
            tally.by_oracle(case, &embedded, &own, "`T::schema()`");
            tally.by_oracle(case, &root, &own, "`schema_for!`");
            tally.by_oracle(case, &field, &own, "`schema_for!` of a type that holds it");
            let validator = judges::validator(&openapi)?;
            for document in own {
                match (
                    validator.is_valid(&serde_json::from_str(&document.text)?),
                    document.is_valid,
                ) {
                    (true, false) => {
                        tally.explain(&case.name, "utoipa's schema is looser", &document.text)
                    }
                    (verdict, _) => tally.compare(case, document, verdict, "utoipa's schema"),
                }
            }
        }
    }
    Ok(())
}

fn run(suite: &str, cases: &[&Case]) -> Result<String> {
    let (folder, checkout) = (scratch().join("embedded").join(suite), files::checkout());
    let (mut source, mut calls) = (format!("#![deny(warnings)]\n{PRINT}"), String::new());
    for (index, case) in cases.iter().enumerate() {
        let mut builder = case.input.builder();
        builder.embed_schema("*").derive("schemars::JsonSchema, utoipa::ToSchema");
        let code = builder.generate_quietly().map_err(|error| format!("{}: {error}", case.name))?;
        files::write_if_changed(&folder.join(format!("m{index}.rs")), &code.to_string())?;
        source += &format!("mod m{index}; // {}\n", case.name);
        calls.extend(case.types.iter().map(|name| format!("print::<m{index}::{name}>();\n")));
    }
    source += &format!("#[allow(deprecated)]\nfn main() {{\n{calls}}}\n");
    files::write_if_changed(&folder.join("main.rs"), &source)?;
    let runtime = checkout.join("schema-runtime");
    let manifest = format!(
        "[package]\nname = 'embedded-{suite}'\nedition = '2024'\n[workspace]\n\
         [[bin]]\nname = 'embedded-{suite}'\npath = 'main.rs'\n\
         [dependencies]\nschema-runtime.path = {runtime:?}\nschemars = '1'\nutoipa = '6'\n\
         [profile.dev]\ndebug = false\nincremental = false\n"
    );
    files::write_if_changed(&folder.join("Cargo.toml"), &manifest)?;
    files::write_if_changed(
        &folder.join("Cargo.lock"),
        &files::read(&checkout.join("Cargo.lock"))?,
    )?;
    let mut cargo = process::cargo();
    cargo.current_dir(&folder).env("CARGO_TARGET_DIR", files::target(&checkout));
    let output = cargo.args(["run", "-q"]).stderr(Stdio::inherit()).output()?;
    if !output.status.success() {
        return Err(format!("the crate in {} does not run", folder.display()).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}
