//! With `null_as_absent`, a `null` is dropped only where the value stays valid without it.

use crate::{read, read_whole};
use schema_macros::include_schema;

include_schema!({
    "type": "object",
    "properties": {
        "needed": {
            "type": "object",
            "properties": { "phone": { "$ref": "#/$defs/text" }, "mail": { "$ref": "#/$defs/text" } },
            "dependentRequired": { "mail": ["phone"] }
        },
        "counted": { "type": "object", "properties": { "a": { "$ref": "#/$defs/text" } }, "minProperties": 1 },
        "tested": {
            "type": "object",
            "properties": { "b": { "$ref": "#/$defs/text" } },
            "not": { "properties": { "b": { "type": "string" } } }
        },
        "inner": { "type": "object", "properties": { "c": { "$ref": "#/$defs/text" }, "d": { "$ref": "#/$defs/text" } } },
        "flag": { "type": "boolean" }
    },
    "dependentSchemas": { "flag": { "not": { "properties": { "inner": { "not": { "required": ["c"] } } } } } },
    "$defs": { "text": { "type": ["string", "null"] } }
}, edition = 2, name = Root, null_as_absent, allow = "warnings");

#[test]
fn a_null_that_a_rule_needs_is_kept() {
    read_whole::<Root>(r#"{"needed": {"mail": "a", "phone": null}}"#);
    read_whole::<Root>(r#"{"counted": {"a": null}}"#);
    read_whole::<Root>(r#"{"tested": {"b": null}}"#);
    read_whole::<Root>(r#"{"flag": true, "inner": {"c": null}}"#);
}

#[test]
fn any_other_is_dropped() {
    let root = read::<Root>(r#"{"needed": {"mail": null, "phone": "1"}, "inner": {"d": null}}"#);
    let dropped: [Option<Text>; 2] = [root.needed.unwrap().mail, root.inner.unwrap().d];
    assert_eq!(dropped, [None, None]);
}

include_schema!({
    "type": "object",
    "properties": {
        "found": { "type": "array", "items": { "$ref": "#/$defs/a" }, "contains": { "required": ["a"] } },
        "first": { "type": "array", "prefixItems": [{ "$ref": "#/$defs/b", "minProperties": 1 }], "items": false },
        "either": { "oneOf": [{ "$ref": "#/$defs/c", "minProperties": 1 }, { "type": "string" }] },
        "sure": {
            "type": "object",
            "properties": { "id": { "type": "string" }, "note": { "type": ["string", "null"] } },
            "required": ["id"],
            "minProperties": 1
        }
    },
    "$defs": {
        "a": { "type": "object", "properties": { "a": { "type": ["string", "null"] } } },
        "b": { "type": "object", "properties": { "b": { "type": ["string", "null"] } } },
        "c": { "type": "object", "properties": { "c": { "type": ["string", "null"] } } }
    }
}, edition = 2, name = Places, null_as_absent, allow = "warnings");

#[test]
fn the_rule_may_stand_at_an_item_a_position_or_a_branch() {
    read_whole::<Places>(
        r#"{"found": [{"a": null}], "first": [{"b": null}], "either": {"c": null}}"#,
    );
}

#[test]
fn a_size_that_the_required_members_reach_needs_no_null() {
    let note: Option<String> =
        read::<Places>(r#"{"sure": {"id": "a", "note": null}}"#).sure.unwrap().note;
    assert_eq!(note, None);
}
