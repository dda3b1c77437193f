//! Makes a case of a random schema.

use crate::linking::{self, COMMON};
use schema_test_support::files;
use schema_tests::case::{Case, Entries, ROOT, option};
use schema_tests::{Result, scratch};
use serde_json::Value;
use std::path::PathBuf;

/// Beside a schema that was split in two: the same in one file.
pub const WHOLE: &str = "whole.json";

/// The case, without documents. Its types are the root and the definitions whose names are sure.
pub fn case(name: &str, whole: &Value, edition: &str, exact_types: bool) -> Result<Case> {
    let path = scratch().join("schemas").join(name).join("schema.json");
    let mut case = Case::new(name.to_owned(), path.clone(), Vec::new());
    (case.entries, case.input.exact_types) = (Entries::AllAndInner, exact_types);
    case.input.options.push(option("edition", edition));
    let split = linking::split(whole);
    let schema = split.as_ref().map_or(whole, |(schema, _)| schema);
    files::write_if_changed(&path, &schema.to_string())?;
    if let Some((_, common)) = &split {
        files::write_if_changed(&path.with_file_name(COMMON), &common.to_string())?;
        files::write_if_changed(&path.with_file_name(WHOLE), &whole.to_string())?;
        let module = format!("common_{}", name.replace(['/', '-'], "_"));
        case.input.options.push(option("extern_path", &format!("{COMMON}=crate::{module}")));
        case.input.modules.insert(module, path.with_file_name(COMMON));
    }
    let all: Vec<String> = definitions(whole).map(|(_, key)| type_name(key)).collect();
    let own = definitions(schema).map(|(_, key)| type_name(key));
    case.types.extend(own.filter(|name| is_sure(name, &all)));
    Ok(case)
}

/// The file that holds all of a case's schema.
pub fn whole_file(case: &Case) -> PathBuf {
    let schema = &case.input.schema;
    if case.input.modules.is_empty() { schema.clone() } else { schema.with_file_name(WHOLE) }
}

/// The pointer of the schema that one of a case's types stands for.
pub fn pointer(whole: &Value, name: &str) -> String {
    let found = definitions(whole).find(|(_, key)| name != ROOT && type_name(key) == name);
    found.map(|(holder, key)| format!("/{holder}/{key}")).unwrap_or_default()
}

fn definitions(schema: &Value) -> impl Iterator<Item = (&str, &String)> {
    ["$defs", "definitions"].into_iter().flat_map(|holder| {
        schema[holder].as_object().into_iter().flatten().map(move |(key, _)| (holder, key))
    })
}

fn type_name(key: &str) -> String {
    let (first, rest) = key.split_at_checked(1).unwrap_or_default();
    first.to_uppercase() + rest
}

/// Whether a type of this name can only be this definition's: no other definition asks for the
/// name, and no type in place, whose name starts with that of its owner.
fn is_sure(name: &str, all: &[String]) -> bool {
    let rivals = all.iter().map(|it| it.rsplit('.').next().unwrap_or_default()).chain([ROOT]);
    !name.contains('.') && rivals.filter(|rival| name.starts_with(rival)).count() == 1
}
