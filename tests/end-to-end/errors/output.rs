//! Positions, the basic output format, and what is safe to print.

use crate::errors;
use schema_macros::include_schema;
use schema_runtime::serde_json::{self, json};
use schema_runtime::{Errors, Schema, Segment};

include_schema!("end-to-end/errors/order.json", name = "Order");

#[test]
fn serializes_to_the_basic_format() {
    let errors = errors::<Order>(r#"{"to": {"post code": 1}}"#);
    let unit = json!({
        "valid": false,
        "keywordLocation": "/properties/to/$ref/properties/post code/type",
        "absoluteKeywordLocation": "address.json#/properties/post%20code/type",
        "instanceLocation": "/to/post code",
        "error": "expected a string, found 1"
    });
    assert_eq!(
        serde_json::to_value(&errors).unwrap(),
        json!({ "valid": false, "keywordLocation": "", "instanceLocation": "", "errors": [unit] })
    );
}

include_schema!({
    "properties": { "list": { "items": { "$ref": "#/$defs/alias" } }, "next": { "$ref": "#", "minProperties": 1 } },
    "additionalProperties": { "$ref": "#/$defs/nothing" },
    "$defs": {
        "alias": { "allOf": [{ "$ref": "#/$defs/size" }] },
        "size": { "type": "integer" },
        "nothing": false
    }
}, name = "Routes", types = false);

#[test]
fn the_keyword_location_goes_through_each_reference() {
    let locations = |text| {
        let unit = json!(errors::<Routes>(text).iter().next().unwrap());
        ["keywordLocation", "absoluteKeywordLocation"].map(|key| unit[key].clone())
    };
    assert_eq!(
        locations(r#"{"next": {"list": [""]}}"#),
        ["/properties/next/$ref/properties/list/items/$ref/allOf/0/$ref/type", "#/$defs/size/type"]
    );
    assert_eq!(locations(r#"{"a": 1}"#), ["/additionalProperties/$ref", "#/$defs/nothing"]);
    assert_eq!(
        locations(r#"{"next": {}}"#),
        [json!("/properties/next/minProperties"), json!(null)]
    );
}

#[test]
fn deserialize_gives_the_same_path_and_message() {
    let error = serde_json::from_str::<Order>(r#"{"to": {"post code": 1}}"#).unwrap_err();
    assert!(error.to_string().starts_with("/to/post code: expected a string, found 1"), "{error}");
}

include_schema!({
    "additionalProperties": { "type": ["integer", "object"], "additionalProperties": false }
}, name = "Counts", types = false);

#[test]
fn errors_from_text_have_positions() {
    let errors = Counts::validate_json("{\n  \"a\": null,\n  \"b\": { \"c\": 1 }\n}").unwrap_err();
    let positions: Vec<_> = errors.iter().map(|error| (error.line(), error.column())).collect();
    assert_eq!(positions, [(Some(2), Some(8)), (Some(3), Some(10))]);
    assert!(errors.to_string().ends_with(r#"/b: "c" is not allowed (line 3, column 10)"#));
}

#[test]
fn messages_are_short_and_printable() {
    let (key, long) = ("a/\n\u{1b}[0m", "é".repeat(1000));
    let errors = Counts::validate(&json!({ key: format!("\"\u{202e}{long}") })).unwrap_err();
    let shown = "é".repeat(58);
    assert_eq!(
        errors.to_string(),
        format!(r#"/a~1\n\u001b[0m: expected an integer or an object, found "\"\u202e{shown}…""#)
    );
    let error = errors.into_iter().next().unwrap();
    assert_eq!(error.instance_path().segments(), [Segment::Key(key.to_owned())]);
}

#[test]
fn errors_are_small_and_can_cross_threads() {
    fn size<T: std::error::Error + Send + Sync + 'static>() -> usize {
        size_of::<Result<(), T>>()
    }
    assert_eq!(size::<Errors>(), size_of::<usize>());
}
