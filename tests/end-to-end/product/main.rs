//! The generated types, as their users meet them. One program, since each takes long to link.

mod compiler;
mod edition_2;
mod fingerprints;
mod growth;
mod names;
mod options;
mod shaping;
mod snapshots;
mod specific;
mod spellings;
mod true_names;
mod values;

use schema_codegen::Builder;
use schema_runtime::Schema;
use serde::Serialize;
use serde_json::Value;

fn code(builder: &Builder) -> String {
    builder.generate_quietly().unwrap().to_string()
}

/// The declarations of the types, without their docs, derives and impls.
fn declarations(builder: &Builder) -> String {
    let kept = declarations_in(&code(builder));
    assert!(!kept.is_empty(), "no declaration was found");
    kept
}

fn declarations_in(code: &str) -> String {
    let (mut kept, mut is_inside) = (String::new(), false);
    for line in code.lines().filter_map(|line| line.strip_prefix("    ")) {
        is_inside |= ["pub struct ", "pub enum ", "pub type "].iter().any(|s| line.starts_with(s));
        if is_inside && !line.trim_start().starts_with("///") {
            kept += line;
            kept.push('\n');
            is_inside = line.starts_with(' ') || !line.ends_with(['}', ';']);
        } else if line.starts_with("#[deprecated") {
            kept += "#[deprecated]\n";
        }
    }
    // A doc comment spreads a variant over several lines, so they are laid out anew without any.
    let module = prettyplease::unparse(&syn::parse_str(&format!("mod m {{ {kept} }}")).unwrap());
    module.lines().filter_map(|line| Some(format!("{}\n", line.strip_prefix("    ")?))).collect()
}

fn inline(schema: &Value) -> Builder {
    Builder::inline("root.json", schema.to_string())
}

/// Reads a document from a value and from text, and checks that it is written back unchanged.
#[track_caller]
fn read<T: Schema + Serialize + PartialEq + std::fmt::Debug>(document: Value) -> T {
    let typed = T::from_value(&document).unwrap();
    assert_eq!(T::from_json(document.to_string()).unwrap(), typed);
    assert_eq!(serde_json::to_value(&typed).unwrap(), document);
    typed.check().unwrap();
    typed
}

/// Checks that every entry point refuses a document, and gives the place of its first error.
#[track_caller]
fn refusal<T: Schema + serde::de::DeserializeOwned>(document: Value) -> String {
    let text = document.to_string();
    assert!(!T::is_valid(&document) && !T::is_valid_json(&text));
    assert!(T::validate_json(&text).is_err() && serde_json::from_str::<T>(&text).is_err());
    assert!(T::from_value(&document).is_err() && T::from_json(&text).is_err());
    T::validate(&document).unwrap_err().iter().next().unwrap().instance_path().to_string()
}
