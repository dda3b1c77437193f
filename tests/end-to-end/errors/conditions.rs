//! Rules that apply for a reason, and `not`.

use crate::says;
use schema_macros::include_schema;

include_schema!({
    "allOf": [
        { "if": { "properties": { "mode": { "const": "rail" } } }, "then": { "required": ["seat"] } },
        {
            "if": { "properties": { "mode": { "const": "air" } } },
            "then": { "properties": { "bags": { "items": { "maximum": 23 } } } },
            "else": { "not": { "required": ["bags"] } }
        },
        { "properties": { "mode": { "enum": ["rail", "air"] }, "seat": true }, "required": ["mode"] }
    ],
    "unevaluatedProperties": false
}, name = "Ticket", types = false);

#[test]
fn then_and_else_say_why() {
    says::<Ticket>(r#"{"mode": "rail"}"#, &[r#""seat" is required because "mode" is "rail""#]);
    says::<Ticket>(
        r#"{"mode": "air", "bags": [30]}"#,
        &[r#"/bags/0: expected at most 23, found 30, because /mode is "air""#],
    );
    says::<Ticket>(
        r#"{"mode": "rail", "seat": 1, "bags": []}"#,
        &[r#""bags" is not allowed because "mode" is "rail""#],
    );
}

#[test]
fn a_faulty_tag_triggers_no_case() {
    says::<Ticket>(r#"{"bags": [30]}"#, &[r#""mode" is required"#]);
    says::<Ticket>(r#"{"mode": 7, "bags": []}"#, &[r#"/mode: expected "rail" or "air", found 7"#]);
}

include_schema!({
    "if": { "properties": { "shape": { "const": "disc" } } },
    "then": { "required": ["radius"] },
    "else": {
        "if": { "properties": { "shape": { "const": "square" } } },
        "then": { "required": ["side"] },
        "else": false
    }
}, name = "Shape", types = false, allow = "if-without-required");

#[test]
fn a_chain_is_one_set_of_cases() {
    says::<Shape>(r#"{"shape": "square"}"#, &[r#""side" is required because "shape" is "square""#]);
    says::<Shape>(r#"{"shape": 1}"#, &[r#"/shape: expected "disc" or "square", found 1"#]);
    says::<Shape>("{}", &[r#""radius" is required because "shape" is absent"#]);
}

include_schema!({
    "dependentRequired": { "card": ["billing"] },
    "dependentSchemas": { "gift": { "properties": { "note": { "type": "string" } } } },
    "anyOf": [
        { "not": { "properties": { "via": { "const": "courier" } }, "required": ["via"] } },
        { "required": ["phone"] }
    ],
    "not": { "anyOf": [{ "required": ["cash", "cheque"] }, { "required": ["debug"] }] }
}, name = "Order", types = false);

#[test]
fn dependencies_and_implications_say_why() {
    says::<Order>(
        r#"{"card": 1, "gift": true, "note": 2, "via": "courier"}"#,
        &[
            r#""billing" is required because "card" is present"#,
            r#"/note: expected a string, found 2, because "gift" is present"#,
            r#""phone" is required because "via" is "courier""#,
        ],
    );
}

#[test]
fn not_over_required_forbids_keys() {
    says::<Order>(
        r#"{"cash": 1, "cheque": 2, "debug": 3}"#,
        &[r#""cash" and "cheque" are not allowed together"#, r#""debug" is not allowed"#],
    );
}
