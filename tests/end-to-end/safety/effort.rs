//! Documents that would take exponential time. A test that ends has passed that part.

use crate::{nest, on_small_stack, refuses_value, text_error, verdict};
use schema_macros::include_schema;
use schema_runtime::serde_json::json;
use schema_runtime::{ErrorKind, MAX_DEPTH, Schema};

include_schema!({
    "type": "object",
    "properties": {
        "plain": { "type": "string", "pattern": "^(a+)+\\1$" },
        "negated": { "type": "string", "not": { "pattern": "^(a+)+\\1$" } },
        "either": { "type": "string", "anyOf": [{ "pattern": "^(a+)+\\1$" }, { "pattern": "^(a)\\1*!$" }] },
        "keys": { "type": "object", "patternProperties": { "^(a+)+\\1$": { "type": "string" } } },
        "linear": { "type": "string", "not": { "pattern": "^(?=a)(a+)+$" } }
    }
}, name = "Patterns", allow = "warnings");

fn is_step_limit(kind: &ErrorKind) -> bool {
    matches!(kind, ErrorKind::PatternLimit { .. })
}

#[test]
fn the_step_limit_refuses_the_document_wherever_it_is_hit() {
    let slow = "a".repeat(60) + "!";
    let documents = [
        json!({ "plain": slow }),
        json!({ "negated": slow }),
        json!({ "either": slow }),
        json!({ "keys": { &slow: "" } }),
    ];
    for value in documents {
        refuses_value::<Patterns>(&value, is_step_limit, "step limit");
        let error = text_error::<Patterns>(value.to_string());
        assert!(is_step_limit(error.kind()) && error.to_string().contains("step limit"), "{error}");
    }
    let built = Patterns { negated: Some(slow.clone()), ..Patterns::default() };
    assert!(is_step_limit(crate::only(built.check()).kind()));
    verdict::<Patterns>(&format!(r#"{{"negated":"{slow}","negated":"a!","plain":"aa"}}"#), true);
}

#[test]
fn a_pattern_without_a_back_reference_has_no_limit() {
    verdict::<Patterns>(&json!({ "linear": "a".repeat(5000) + "!" }).to_string(), true);
}

include_schema!({
    "anyOf": [
        { "type": "object", "properties": { "next": { "$ref": "#" }, "size": { "maximum": 1 } } },
        { "type": "object", "properties": { "next": { "$ref": "#" }, "size": { "maximum": 9 } } },
        { "type": "null" }
    ]
}, name = "Any", allow = "warnings", exact_types);
include_schema!({
    "type": "array",
    "oneOf": [
        { "items": { "$ref": "#" }, "maxItems": 1 },
        { "contains": { "$ref": "#" }, "not": { "items": { "$ref": "#" } } }
    ],
    "unevaluatedItems": false
}, name = "One", allow = "warnings");

#[test]
fn overlapping_unions_finish_at_the_depth_limit() {
    on_small_stack(|| {
        for (leaf, valid) in [("null", true), ("true", false)] {
            verdict::<Any>(&nest(r#"{"next":"#, leaf, r#","size":5}"#, MAX_DEPTH - 1), valid);
        }
        for (leaf, valid) in [("", true), ("true", false)] {
            verdict::<One>(&nest("[", leaf, "]", MAX_DEPTH - 1), valid);
        }
    });
}

include_schema!("end-to-end/errors/doubling.json", name = "Doubling", allow = "warnings");

#[test]
fn sixty_levels_that_each_refer_twice_finish() {
    on_small_stack(|| {
        verdict::<Doubling>(r#"{"a":1}"#, true);
        verdict::<Doubling>("{}", false);
    });
}

#[test]
fn sixty_levels_of_one_keyword_generate() {
    for keyword in ["allOf", "anyOf", "oneOf"] {
        let level = |n: usize| {
            let next = json!({ "$ref": format!("#/$defs/d{}", n + 1) });
            (format!("d{n}"), json!({ keyword: [next, next] }))
        };
        let last = ("d60".to_owned(), json!({ "type": "object", "required": ["a"] }));
        let levels = schema_runtime::Value::from_iter((0..60).map(level).chain([last]));
        let schema = json!({ "$ref": "#/$defs/d0", "$defs": levels }).to_string();
        let generated = schema_codegen::Builder::inline("root.json", schema).generate_quietly();
        assert!(generated.unwrap().code().len() < 1 << 20, "{keyword}");
    }
}
