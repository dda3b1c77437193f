//! The code grows with the sum of the cases, never with their product.

use crate::{code, declarations, inline};
use serde_json::{Map, Value, json};

fn when(tag: &str, value: Value, key: &str) -> Value {
    json!({
        "if": {"properties": {tag: {"const": value}}},
        "then": {"properties": {key: {"type": "string"}}, "required": [key]}
    })
}

fn independent_conditions(count: usize) -> Value {
    let flags: Vec<_> = (0..count).map(|index| format!("flag_{index:03}")).collect();
    let properties: Map<_, _> =
        flags.iter().map(|flag| (flag.clone(), json!({"type": "boolean"}))).collect();
    let rules: Vec<_> =
        flags.iter().map(|flag| when(flag, json!(true), &format!("{flag}_reason"))).collect();
    json!({"type": "object", "properties": properties, "required": flags, "allOf": rules})
}

fn tag_with_conditions(count: usize) -> Value {
    let tags: Vec<_> = (0..count).map(|index| format!("case_{index:03}")).collect();
    let rules: Vec<_> =
        tags.iter().map(|tag| when("kind", json!(tag), &format!("{tag}_data"))).collect();
    json!({"type": "object", "properties": {"kind": {"enum": tags}}, "required": ["kind"], "allOf": rules})
}

fn tag_with_branches(count: usize) -> Value {
    let branch = |index| {
        let (tag, key) = (format!("case_{index:03}"), format!("case_{index:03}_data"));
        json!({"properties": {"kind": {"const": tag}, &key: {"type": "string"}}, "required": [key]})
    };
    json!({"type": "object", "required": ["kind"], "oneOf": Vec::from_iter((0..count).map(branch))})
}

/// With a quadratic part, a case would cost more in a schema of five times the size.
#[track_caller]
fn assert_linear(schema: fn(usize) -> Value, count: usize) {
    let bytes_per_case = |count| code(&inline(&schema(count))).len() / count;
    let (small, large) = (bytes_per_case(count / 5), bytes_per_case(count));
    assert!(large * 10 <= small * 11, "a case grew from {small} to {large} bytes");
}

#[test]
fn sixty_independent_conditions_are_sixty_enums() {
    assert_linear(independent_conditions, 60);
    let types = declarations(&inline(&independent_conditions(60)));
    assert_eq!(types.matches("pub enum").count(), 60);
    assert_eq!(types.matches("_reason: String").count(), 60);
}

#[test]
fn five_hundred_cases_of_a_tag_are_one_enum() {
    for schema in [tag_with_conditions, tag_with_branches] {
        assert_linear(schema, 500);
        let types = declarations(&inline(&schema(500)));
        assert_eq!(types.matches("pub enum").count(), 1);
        assert_eq!(types.matches("_data: String").count(), 500);
    }
}
