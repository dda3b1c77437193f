//! The definitions of a published description.
//!
//! They refer to each other, so covering each by itself would count the same variants many times.
//! Each definition is asked for a few documents. The variants are those of one more root, which has
//! every definition as an optional member.

use crate::oracle::{Oracle, each_object, holder, read};
use crate::{Figures, Options};
use schema_codegen::Sampling;
use schema_test_support::files;
use schema_tests::case::Input;
use schema_tests::suites::Schema;
use schema_tests::{Result, scratch};
use serde_json::{Map, Value, json};
use std::collections::HashSet;

/// The valid documents, and the invalid ones, that each definition is asked for.
const DOCUMENTS: usize = 3;
const HOLDER: &str = "EveryDefinition";

pub fn measure(schema: &Schema, options: &Options, figures: &mut Figures) -> Result<()> {
    let Schema { name, input } = schema;
    let description = read(&input.schema)?;
    let pointers = definitions(&description);
    let pointers: Vec<&str> = pointers.iter().map(String::as_str).collect();
    let each = |sampling: Sampling| pointers.iter().map(move |it| sampling.clone().of_type(*it));
    let whole = options.sampling.clone().of_type(HOLDER);

    let samplings: Vec<_> =
        each(options.sampling.clone().count(1)).chain([whole.clone()]).collect();
    let mut results = with_holder(name, input, &pointers)?.builder().sample_each(&samplings)?;
    figures.count_variants(name, &results.pop().ok_or("a result is missing")??, options);
    for (pointer, samples) in pointers.iter().zip(&results) {
        figures.count_schema(
            &format!("{name}#{pointer}"),
            samples.as_ref().map_err(|it| it.findings()),
        );
    }

    let mut plain = Input { options: Vec::new(), ..input.clone() };
    if let Some(schema) = as_json_schema(description) {
        plain.schema = scratch().join("samples").join(name).join("plain.json");
        files::write_if_changed(&plain.schema, &schema.to_string())?;
    }
    let oracle = match Oracle::new(&plain, &pointers) {
        Ok(oracle) => oracle,
        Err(error) => {
            figures.lacks_oracle(name, &error.to_string());
            return Ok(());
        }
    };
    let few = options.sampling.clone().count(DOCUMENTS);
    let samplings: Vec<_> =
        each(few.clone()).chain(each(few.invalid(true))).chain([whole]).collect();
    let results = with_holder(&format!("{name}/plain"), &plain, &pointers)?
        .builder()
        .sample_each(&samplings)?;
    let places = pointers.iter().chain(&pointers).copied().map(Some).chain([None]);
    for (pointer, samples) in places.zip(&results) {
        samples.iter().for_each(|samples| figures.compare(name, samples, &oracle, pointer));
    }
    Ok(())
}

fn with_holder(name: &str, input: &Input, pointers: &[&str]) -> Result<Input> {
    let path = scratch().join("samples").join(name).join(format!("{HOLDER}.json"));
    files::write_if_changed(&path, &holder(&input.schema, pointers).to_string())?;
    Ok(Input { more_roots: vec![path], ..input.clone() })
}

fn definitions(description: &Value) -> Vec<String> {
    let mut pointers = Vec::new();
    for container in ["/components/schemas", "/definitions", "/$defs"] {
        let keys = description
            .pointer(container)
            .and_then(Value::as_object)
            .into_iter()
            .flat_map(|it| it.keys());
        pointers.extend(
            keys.map(|key| format!("{container}/{}", key.replace('~', "~0").replace('/', "~1"))),
        );
    }
    let versions =
        description.pointer("/spec/versions").and_then(Value::as_array).map_or(0, Vec::len);
    pointers.extend(
        (0..versions).map(|index| format!("/spec/versions/{index}/schema/openAPIV3Schema")),
    );
    pointers
}

/// The oracle knows only JSON Schema, so both sides get a copy that is one. Without the key
/// `openapi`, `discriminator` and `readOnly` change no verdict. `None` if it is one already.
fn as_json_schema(mut description: Value) -> Option<Value> {
    let root = description.as_object_mut()?;
    let versions: Vec<Value> =
        ["openapi", "swagger", "apiVersion"].iter().filter_map(|key| root.remove(*key)).collect();
    let is_modern = versions.first()?.as_str().is_some_and(|it| it.starts_with("3.1"));
    root.retain(|key, _| ["components", "definitions", "spec"].contains(&key.as_str()));
    let draft = if is_modern {
        "https://json-schema.org/draft/2020-12/schema"
    } else {
        "http://json-schema.org/draft-04/schema#"
    };
    root.insert("$schema".to_owned(), draft.into());
    each_object(&mut description, &respell_openapi_keywords);
    each_object(&mut description, &require_once);
    if is_modern {
        each_object(&mut description, &respell_exclusive_bounds);
    }
    Some(description)
}

fn respell_openapi_keywords(members: &mut Map<String, Value>) {
    if members
        .get("discriminator")
        .is_some_and(|it| it.is_string() || it["propertyName"].is_string())
    {
        members.remove("discriminator");
    }
    if members.get("nullable") == Some(&Value::Bool(true)) {
        members.remove("nullable");
        if let Some(name @ Value::String(_)) = members.get_mut("type") {
            *name = json!([name, "null"]);
        }
    }
}

/// Some descriptions of OpenAPI 3.1 still have the booleans of 3.0.
fn respell_exclusive_bounds(members: &mut Map<String, Value>) {
    for (flag, bound) in [("exclusiveMinimum", "minimum"), ("exclusiveMaximum", "maximum")] {
        if let Some(Value::Bool(is_exclusive)) = members.get(flag).cloned() {
            members.remove(flag);
            let limit = if is_exclusive { members.remove(bound) } else { None };
            members.extend(limit.map(|limit| (flag.to_owned(), limit)));
        }
    }
}

/// The metaschema forbids a repeated key, and the oracle then misses it in a document that has it.
fn require_once(members: &mut Map<String, Value>) {
    if let Some(Value::Array(keys)) = members.get_mut("required") {
        let mut seen = HashSet::new();
        keys.retain(|key| seen.insert(key.to_string()));
    }
}
