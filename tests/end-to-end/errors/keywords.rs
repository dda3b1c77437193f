//! The plain keywords.

use crate::{errors, says, schema_path};
use schema_macros::include_schema;
use schema_runtime::{ErrorKind, Value};

include_schema!({
    "type": "object",
    "properties": {
        "name": { "type": "string", "minLength": 2, "pattern": "^[a-z]*$" },
        "size": { "type": "string", "enum": ["small", "large"] },
        "price": { "type": ["number", "null"], "exclusiveMinimum": 0, "multipleOf": 0.01 },
        "tags": { "uniqueItems": true, "contains": { "const": "new" } },
        "pair": { "prefixItems": [{ "type": "integer" }, true], "items": false },
        "map": { "propertyNames": { "maxLength": 2 } },
        "id": { "format": "uuid" },
        "old": false
    },
    "additionalProperties": false
}, name = "Item", formats = "assert", types = false);

#[test]
fn reports_every_independent_error() {
    says::<Item>(
        r#"{"name": "X", "price": -0.001, "pair": [1.5, 2, 3], "id": "7", "old": 1}"#,
        &[
            "/name: expected at least 2 characters, found 1",
            r#"/name: "X" does not match the pattern ^[a-z]*$"#,
            "/price: expected more than 0, found -0.001",
            "/price: expected a multiple of 0.01, found -0.001",
            "/pair/0: expected an integer, found 1.5",
            "/pair: expected at most 2 items, found 3",
            r#"/id: "7" is not a valid uuid: it must look like 123e4567-e89b-12d3-a456-426614174000"#,
            r#""old" is not allowed"#,
        ],
    );
}

#[test]
fn a_wrong_value_is_one_error() {
    says::<Item>(r#"{"size": 1}"#, &[r#"/size: expected "small" or "large", found 1"#]);
    says::<Item>(r#"{"price": []}"#, &["/price: expected a number or null, found an array"]);
}

#[test]
fn keys_are_reported_at_their_object() {
    says::<Item>(r#"{"prize": 1}"#, &[r#""prize" is not allowed; did you mean "price"?"#]);
    says::<Item>(
        r#"{"map": {"abc": 1}}"#,
        &[r#"/map: the key "abc" is not allowed: expected at most 2 characters, found 3"#],
    );
}

#[test]
fn equal_items_are_named() {
    says::<Item>(
        r#"{"tags": [{"a": 1}, 2, {"a": 1.0}]}"#,
        &["/tags: items must be unique, but 0 and 2 are equal", r#"/tags: must contain "new""#],
    );
    let many: Vec<String> = (0..500).map(|n| format!(r#"{{"n": [{n}]}}"#)).collect();
    let text = format!(r#"{{"tags": ["new", {}, {{"n": [70.0]}}, {{"n": [3]}}]}}"#, many.join(","));
    says::<Item>(&text, &["/tags: items must be unique, but 71 and 501 are equal"]);
}

#[test]
fn kinds_hold_the_figures() {
    let errors = errors::<Item>(r#"{"size": "tiny"}"#);
    let kinds: Vec<&ErrorKind> = errors.iter().map(|error| error.kind()).collect();
    let [ErrorKind::Enum { allowed, .. }] = kinds[..] else { panic!("{errors:?}") };
    assert_eq!(allowed.iter().collect::<Vec<_>>(), ["small", "large"]);
}

include_schema!({
    "allOf": [{ "properties": { "a": { "type": "string" } } }, { "properties": { "a": { "type": "string" } } }],
    "unevaluatedProperties": false
}, name = "Closed", types = false);

#[test]
fn a_failed_property_is_reported_once() {
    says::<Closed>(
        r#"{"a": 1, "b": 1}"#,
        &["/a: expected a string, found 1", r#""b" is not allowed"#],
    );
}

include_schema!({
    "$schema": "http://json-schema.org/draft-03/schema#",
    "properties": { "a": { "required": true, "divisibleBy": 2 } },
    "dependencies": { "b/c": "d" }
}, name = "Old", types = false);

#[test]
fn schema_paths_keep_the_spelling() {
    assert_eq!(schema_path::<Old>("{}"), "/properties/a/required");
    assert_eq!(schema_path::<Old>(r#"{"a": 1}"#), "/properties/a/divisibleBy");
    assert_eq!(schema_path::<Old>(r#"{"a": 2, "b/c": 1}"#), "/dependencies/b~1c");
}

pub fn is_shouted(text: &str) -> bool {
    text.ends_with('!')
}

pub fn differs(instance: &Value, argument: &Value) -> Result<(), String> {
    if instance == argument { Err(format!("{argument} is taken")) } else { Ok(()) }
}

include_schema!(
    { "format": "shout", "differs": "hi" },
    name = "Greeting",
    formats = "assert",
    format = { "shout": crate::keywords::is_shouted },
    keyword = { "differs": crate::keywords::differs },
    types = false
);

#[test]
fn reports_the_users_formats_and_keywords() {
    says::<Greeting>(r#""hi""#, &[r#""hi" is not a valid shout"#, r#""hi" is taken"#]);
}
