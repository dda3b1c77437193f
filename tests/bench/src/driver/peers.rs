//! The peers' generated code: a crate for each set and peer, which depends on nothing of ours.

use super::workspace::Workspace;
use schema_bench::Result;
use schema_test_support::files;
use serde_json::Value;
use std::path::Path;
use std::process::Stdio;

const MACRO_CODE: &str = r#"#![allow(warnings)]
#[jsonschema::validator(
    path = "schema.json",
    validate_formats = false,
    methods = { is_valid = true, validate = false, iter_errors = true, evaluate = false }
)]
struct Root;
#[inline(never)]
pub fn is_valid(input: &serde_json::Value) -> bool { Root::is_valid(input) }
#[inline(never)]
pub fn iter_errors(input: &serde_json::Value) -> bool {
    Root::iter_errors(input).map(std::hint::black_box).count() == 0
}
"#;

const TYPIFY_CODE: &str = r#"#![allow(warnings)]
mod generated { typify::import_types!("schema.json"); }
#[inline(never)]
pub fn from_str(input: &str) -> bool {
    std::hint::black_box(serde_json::from_str::<generated::BenchRoot>(input)).is_ok()
}
#[inline(never)]
pub fn from_value(input: serde_json::Value) -> bool {
    std::hint::black_box(serde_json::from_value::<generated::BenchRoot>(input)).is_ok()
}
"#;

#[derive(Clone, Copy)]
pub enum Peer {
    Macro,
    Typify,
}

/// All peers' dependencies. Each crate has them all, so that features never differ between builds.
pub fn dependencies() -> &'static str {
    let manifest = include_str!("../../peers/Cargo.toml");
    manifest.split_once("[dependencies]\n").map_or("", |(_, table)| table)
}

/// A schema as typify needs it: with a known root name, and without the formats that would have it
/// parse dates and the like, since formats are off.
pub fn for_typify(mut schema: Value) -> Value {
    remove_formats(&mut schema);
    schema["title"] = "BenchRoot".into();
    schema
}

fn remove_formats(schema: &mut Value) {
    match schema {
        Value::Object(members) => {
            members.retain(|key, value| key != "format" || !value.is_string());
            let is_data = |key: &str| matches!(key, "const" | "default" | "enum" | "examples");
            let subschemas = members.iter_mut().filter(|(key, _)| !is_data(key));
            subschemas.for_each(|(_, member)| remove_formats(member));
        }
        Value::Array(items) => items.iter_mut().for_each(remove_formats),
        _ => {}
    }
}

pub fn write_crate(workspace: &Workspace, name: &str, peer: Peer, schema: &Path) -> Result<()> {
    let schema = files::read(schema)?;
    let (code, schema) = match peer {
        Peer::Macro => (MACRO_CODE, schema),
        Peer::Typify => (TYPIFY_CODE, for_typify(serde_json::from_str(&schema)?).to_string()),
    };
    files::write_if_changed(&workspace.root.join(name).join("schema.json"), &schema)?;
    workspace.write_crate(name, dependencies(), "lib.rs", code)
}

/// Those of the crates that compile. A peer refuses some schemas, so each crate is tried once; its
/// `outcome` file then holds the compiler's errors, or nothing.
pub fn that_compile(workspace: &Workspace, names: &[String]) -> Result<Vec<String>> {
    let mut compiled = Vec::new();
    for name in names {
        let outcome = workspace.root.join(name).join("outcome");
        if !outcome.exists() {
            workspace.set_members(std::slice::from_ref(name))?;
            files::write_if_changed(&outcome, &compile_errors(workspace, name)?)?;
        }
        if files::read(&outcome)?.is_empty() {
            compiled.push(name.clone());
        }
    }
    Ok(compiled)
}

fn compile_errors(workspace: &Workspace, name: &str) -> Result<String> {
    let mut cargo = workspace.cargo(&["build", "--release", "--message-format=json", "-p", name]);
    let output = cargo.stderr(Stdio::inherit()).output()?;
    let mut errors = String::new();
    for line in String::from_utf8_lossy(&output.stdout).lines() {
        let record: Value = serde_json::from_str(line)?;
        if record["target"]["name"] == name && record["message"]["level"] == "error" {
            errors += record["message"]["rendered"].as_str().unwrap_or_default();
        }
    }
    if errors.is_empty() && !output.status.success() {
        return Err(format!("the build of {name} stopped: {}", output.status).into());
    }
    Ok(errors)
}
