//! What the options do to generated types. The macro's own tests cover how they are spelled.

use crate::{read, refusal};
use schema_macros::include_schema;
use schema_runtime::{ErrorKind, Errors, Schema};
use serde_json::{Value, json, to_value};
use std::collections::BTreeSet;

fn first_kind<T>(result: Result<T, Errors>) -> ErrorKind {
    result.err().unwrap().iter().next().unwrap().kind().clone()
}

#[test]
fn format_type_gives_types_of_other_crates_in_every_position() {
    include_schema!(
        {
            "title": "Event",
            "type": "object",
            "properties": {
                "id": { "type": "string", "format": "uuid", "pattern": "^0" },
                "at": { "type": ["string", "null"], "format": "date-time" },
                "days": { "type": "array", "items": { "type": "string", "format": "date" } },
                "until": { "oneOf": [{ "type": "string", "format": "date" }, { "type": "boolean" }] }
            },
            "required": ["id", "at"],
            "additionalProperties": { "type": "string", "format": "uuid" }
        },
        format_type = { "uuid": uuid::Uuid, "date-time": jiff::Timestamp, "date": jiff::civil::Date },
    );
    let (id, day) = (uuid::Uuid::from_u128(7), jiff::civil::date(2024, 2, 29));
    let event: Event = read(json!({
        "id": id, "at": "1970-01-01T00:01:00Z", "days": ["2024-02-29"], "until": day, "parent": id
    }));
    assert_eq!((event.id, event.extra["parent"]), (id, id));
    assert_eq!(event.at.map(jiff::Timestamp::as_second), Some(60));
    assert_eq!((event.days, event.until), (Some(vec![day]), Some(EventUntil::String(day))));

    let respelled = Event::from_value(&json!({"id": id, "at": "1970-01-01T01:00:00+01:00"}));
    assert_eq!(to_value(respelled.unwrap()).unwrap()["at"], "1970-01-01T00:00:00Z");

    assert_eq!(refusal::<Event>(json!({"id": uuid::Uuid::max(), "at": null})), "/id");
    assert!(Event::new(uuid::Uuid::max(), None).check().is_err());

    // This draft does not assert formats, so only the Rust type refuses.
    let no_date = json!({"id": id, "at": null, "days": ["2023-02-29"]});
    let errors = Event::from_value(&no_date).unwrap_err();
    assert!(Event::is_valid(&no_date));
    assert!(errors.iter().next().unwrap().instance_path().to_string().starts_with("/days"));
    assert!(matches!(first_kind::<()>(Err(errors)), ErrorKind::Conversion { .. }));
}

#[test]
fn formats_pick_the_width_of_an_integer() {
    include_schema!({
        "title": "Widths",
        "type": "array",
        "prefixItems": [
            { "type": "integer", "format": "int8" }, { "type": "integer", "format": "uint8" },
            { "type": "integer", "format": "int16" }, { "type": "integer", "format": "uint16" },
            { "type": "integer", "format": "int32" }, { "type": "integer", "format": "uint32" },
            { "type": "integer", "format": "int64" }, { "type": "integer", "format": "uint64" }
        ],
        "minItems": 8,
        "items": false
    });
    let mut document =
        json!([i8::MIN, u8::MAX, i16::MIN, u16::MAX, i32::MIN, u32::MAX, i64::MIN, u64::MAX]);
    assert_eq!(
        read::<Widths>(document.clone()),
        Widths(i8::MIN, u8::MAX, i16::MIN, u16::MAX, i32::MIN, u32::MAX, i64::MIN, u64::MAX)
    );
    document[1] = json!(256);
    for result in [Widths::from_value(&document), Widths::from_json(document.to_string())] {
        assert!(matches!(first_kind(result), ErrorKind::NumberOutOfRange { rust_type: "u8", .. }));
    }
}

#[test]
fn a_replaced_type_is_validated_wherever_it_stands() {
    include_schema!(
        {
            "title": "Post",
            "type": "object",
            "properties": {
                "tags": { "$ref": "#/$defs/tags" },
                "history": { "type": "array", "items": { "$ref": "#/$defs/tags" } },
                "grade": { "type": "string", "pattern": "^[A-F]$" }
            },
            "required": ["tags"],
            "$defs": { "tags": { "type": "array", "items": { "type": "string" }, "maxItems": 1 } }
        },
        replace = { "tags": std::collections::BTreeSet<String>, "/properties/grade": char },
    );
    let post: Post = read(json!({"tags": ["a"], "history": [[]], "grade": "B"}));
    assert_eq!((post.history, post.grade), (Some(vec![BTreeSet::new()]), Some('B')));
    assert_eq!(refusal::<Post>(json!({"tags": [], "history": [["a", "b"]]})), "/history/0");
    assert_eq!(refusal::<Post>(json!({"tags": [], "grade": "Z"})), "/grade");
    assert!(Post::new(["a", "b"].map(String::from).into()).check().is_err());
}

fn is_even(text: &str) -> bool {
    text.len().is_multiple_of(2)
}

fn differ(instance: &Value, keys: &Value) -> Result<(), String> {
    let [first, second] = [0, 1].map(|index| &instance[keys[index].as_str().unwrap()]);
    if first == second { Err(format!("both are {first}")) } else { Ok(()) }
}

#[test]
fn own_formats_and_keywords_hold_at_every_entry_point() {
    include_schema!(
        {
            "title": "Moves",
            "type": "array",
            "items": {
                "type": "object",
                "properties": {
                    "from": { "type": "string", "format": "even" },
                    "to": { "type": "string", "not": { "format": "even", "maxLength": 0 } }
                },
                "required": ["from", "to"],
                "x-differ": ["from", "to"]
            }
        },
        format = { "even": crate::options::is_even },
        keyword = { "x-differ": crate::options::differ },
    );
    let mut moves: Moves = read(json!([{"from": "a1", "to": "b2"}]));
    assert_eq!(refusal::<Moves>(json!([{"from": "a", "to": "b2"}])), "/0/from");
    assert_eq!(refusal::<Moves>(json!([{"from": "a1", "to": ""}])), "/0/to");
    assert_eq!(refusal::<Moves>(json!([{"from": "a1", "to": "a1"}])), "/0");
    moves[0].to = "a1".to_owned();
    assert!(matches!(
        first_kind(moves.check()),
        ErrorKind::Custom { keyword: "x-differ", message, .. } if message == r#"both are "a1""#
    ));
}

#[test]
fn derives_reach_the_enums_of_cases_and_a_rename_reaches_inner_names() {
    include_schema!(
        {
            "title": "Shape",
            "type": "object",
            "properties": {
                "fill": { "type": "object", "properties": { "tone": { "enum": ["dark"] } } },
                "round": { "type": "boolean" }
            },
            "required": ["fill", "round"],
            "if": { "properties": { "round": { "const": true } } },
            "then": { "properties": { "radius": { "type": "integer" } }, "required": ["radius"] }
        },
        unknown_fields = ignore,
        derive = [Eq, PartialOrd, Ord, Clone, serde::Serialize],
        rename = { "/properties/fill": Paint },
    );
    let shape = Shape::new(Paint { tone: Some(PaintTone::Dark) }, ShapeRound::Round { radius: 1 });
    let document = json!({"fill": {"tone": "dark"}, "round": true, "radius": 1});
    assert!(BTreeSet::from([shape]).contains(&read(document)));
}

#[test]
fn ignored_fields_are_validated_before_they_are_dropped() {
    include_schema!(
        {
            "title": "Row",
            "type": "object",
            "properties": { "id": { "type": "integer" } },
            "additionalProperties": { "maxLength": 1 }
        },
        unknown_fields = ignore,
    );
    assert_eq!(Row::from_json(r#"{"id": 1, "note": "a"}"#).unwrap(), Row { id: Some(1) });
    assert_eq!(refusal::<Row>(json!({"id": 1, "note": "ab"})), "/note");
}

#[test]
fn exact_types_keep_the_other_values() {
    include_schema!({ "properties": { "x": { "type": "integer" } } }, name = Loose);
    include_schema!({ "properties": { "x": { "type": "integer" } } }, name = Exact, exact_types);
    assert!(Loose::is_valid_json("5"));
    assert!(matches!(first_kind(Loose::from_json("5")), ErrorKind::InferredType { .. }));
    assert!(Loose::from_json("5").unwrap_err().to_string().contains("exact_types"));
    assert_eq!(read::<Exact>(json!([5])), Exact::Other(json!([5])));
    assert_eq!(read::<Exact>(json!({})), Exact::Object(ExactObject::new()));
    assert_eq!(refusal::<Exact>(json!({"x": "5"})), "/x");
}

#[test]
fn without_types_a_unit_struct_validates() {
    include_schema!({ "items": { "required": ["id"] } }, name = Rows, types = false);
    assert_eq!(Rows::from_json(r#"[{"id": 1}]"#).unwrap(), Rows);
    assert_eq!(refusal::<Rows>(json!([{"id": 1}, {}])), "/1");
    Rows.check().unwrap();
}

#[test]
fn a_discriminator_beside_one_of_is_a_tagged_enum() {
    include_schema!({
        "openapi": "3.1.0",
        "components": { "schemas": {
            "Payment": {
                "oneOf": [{ "$ref": "#/components/schemas/Card" }, { "$ref": "#/components/schemas/Cash" }],
                "discriminator": {
                    "propertyName": "method",
                    "mapping": { "debit": "#/components/schemas/Card", "credit": "Card" }
                }
            },
            "Card": {
                "type": "object",
                "properties": { "method": { "type": "string" }, "last4": { "type": "string" } }
            },
            "Cash": {
                "type": "object",
                "properties": { "method": { "type": "string" }, "change": { "type": "integer" } }
            }
        } }
    }, name = Api);
    // Both alternatives would take each of these, so only the tag can choose.
    assert!(matches!(read(json!({"method": "debit"})), Payment::Card(_)));
    assert!(matches!(read(json!({"method": "credit"})), Payment::Card(_)));
    let cash = read(json!({"method": "Cash", "change": 5}));
    assert!(matches!(cash, Payment::Cash(cash) if cash.change == Some(5)));
    assert_eq!(refusal::<Payment>(json!({"method": "Card"})), "/method");
    assert_eq!(refusal::<Payment>(json!({"method": "Cash", "change": "5"})), "/change");
    assert_eq!(refusal::<Payment>(json!({})), "");
}
