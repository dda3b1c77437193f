//! `oneOf` and `anyOf`.

use crate::says;
use schema_macros::include_schema;

include_schema!({
    "oneOf": [{ "$ref": "#/$defs/Cat" }, { "$ref": "#/$defs/Dog" }, { "type": "string", "minLength": 1 }],
    "$defs": {
        "Cat": {
            "type": "object",
            "properties": { "kind": { "const": "feline" }, "lives": { "maximum": 9 } },
            "required": ["kind", "lives"]
        },
        "Dog": {
            "type": "object",
            "properties": { "kind": { "const": "canine" } },
            "required": ["kind", "breed", "owner"]
        }
    }
}, name = "Pet", types = false);

#[test]
fn a_tag_picks_its_case() {
    says::<Pet>(
        r#"{"kind": "canine", "lives": 10, "owner": 1}"#,
        &[r#""breed" is required because "kind" is "canine""#],
    );
}

#[test]
fn an_unknown_or_missing_tag_is_one_error() {
    says::<Pet>(
        r#"{"kind": "felnie"}"#,
        &[r#"/kind: expected "feline" or "canine", found "felnie"; did you mean "feline"?"#],
    );
    says::<Pet>(r#"{"lives": 10}"#, &[r#""kind" is required"#]);
}

#[test]
fn the_type_picks_its_case() {
    says::<Pet>(r#""""#, &["expected at least 1 character, found 0"]);
    says::<Pet>("1", &["expected an object or a string, found 1"]);
}

include_schema!({
    "properties": { "op": { "enum": [1, 2] } },
    "required": ["op"],
    "oneOf": [{ "properties": { "op": { "const": 1 } } }, { "properties": { "op": { "const": 2 } } }]
}, name = "Command", types = false);

#[test]
fn the_base_and_the_union_do_not_both_report_a_tag() {
    says::<Command>(r#"{"op": 3}"#, &["/op: expected 1 or 2, found 3"]);
    says::<Command>("{}", &[r#""op" is required"#]);
}

include_schema!({
    "oneOf": [
        { "$ref": "#/$defs/Card" },
        { "title": "Transfer", "properties": { "iban": { "type": "string" } }, "required": ["iban"] },
        { "required": ["voucher"] }
    ],
    "$defs": {
        "Card": { "properties": { "number": { "type": "string" } }, "required": ["number", "pin"] }
    }
}, name = "Payment", types = false);

#[test]
fn keys_pick_their_case() {
    says::<Payment>(r#"{"iban": 1, "number": "4"}"#, &["/iban: expected a string, found 1"]);
}

#[test]
fn otherwise_the_closest_branches_lead() {
    says::<Payment>(
        r#"{"number": "4"}"#,
        &[r#""pin" is required (for Card, the closest of 3 alternatives)"#],
    );
    says::<Payment>("{}", &[r#""iban" or "voucher" is required"#]);
}

#[test]
fn two_matches_are_both_named() {
    says::<Payment>(
        r#"{"number": "4", "pin": 1, "iban": "x"}"#,
        &["matches both Card and Transfer, but only one is allowed"],
    );
    says::<Payment>(
        r#"{"iban": "x", "voucher": 1}"#,
        &[r#"matches both Transfer and branch 2 with "voucher", but only one is allowed"#],
    );
}

include_schema!({
    "anyOf": [{ "const": "auto" }, { "type": "integer", "maximum": 5 }, { "type": "integer", "minimum": 10 }]
}, name = "Width", types = false);

#[test]
fn equally_close_branches_are_joined() {
    says::<Width>(r#""auot""#, &[r#"expected "auto" or an integer, found "auot""#]);
    says::<Width>(
        "7",
        &[
            "no alternative matches: either (expected at most 5, found 7) or (expected at least 10, found 7)",
        ],
    );
}
