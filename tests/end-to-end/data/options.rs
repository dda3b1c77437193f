//! `$data` beside other options.

use crate::agrees;
use schema_runtime::Schema;

fn is_shouted(text: &str) -> bool {
    !text.contains(char::is_lowercase)
}

schema_macros::include_schema!({
    "type": "object",
    "properties": { "text": { "type": "string", "format": { "$data": "1/style" } } }
}, name = "Styled", data_references, format = { "shouted": is_shouted });

#[test]
fn where_formats_are_annotations_only_those_of_the_option_are_checked() {
    agrees::<Styled>(r#"{"text": "HI", "style": "shouted"}"#, true);
    agrees::<Styled>(r#"{"text": "hi", "style": "shouted"}"#, false);
    agrees::<Styled>(r#"{"text": "hi", "style": "date"}"#, true);
}

schema_macros::include_schema!({
    "type": "object",
    "additionalProperties": {
        "type": "array",
        "items": {
            "type": ["object", "null"],
            "properties": { "team": { "type": "string", "const": { "$data": "2#" } } }
        }
    }
}, name = "Teams", data_references, edition = 2, map_type = "indexmap::IndexMap");

#[test]
fn another_map_is_a_parent_too() {
    agrees::<Teams>(r#"{"red": [null, {"team": "red"}], "blue": [{"team": "blue"}]}"#, true);
    agrees::<Teams>(r#"{"red": [null, {"team": "red"}], "blue": [{"team": "red"}]}"#, false);
}

schema_macros::include_schema!({
    "properties": { "end": { "minimum": { "$data": "1/start" } } }
}, name = "Judge", data_references, types = false);

#[test]
fn validators_without_types_enforce_the_rules() {
    assert!(Judge::is_valid_json(r#"{"end": 2, "start": 2}"#));
    assert!(Judge::from_json(r#"{"end": 1, "start": 2}"#).is_err());
}

schema_macros::include_schema!({
    "type": "object",
    "properties": {
        "from": { "type": "integer" },
        "to": { "type": "integer", "minimum": { "$data": "1/from" } }
    }
}, name = "Query", data_references, edition = 2);

#[test]
fn the_strings_of_a_query_are_compared_as_numbers() {
    let query: Query = serde_urlencoded::from_str("to=10&from=9").unwrap();
    assert_eq!((query.from, query.to), (Some(9), Some(10)));
    let error = serde_urlencoded::from_str::<Query>("to=9&from=10").unwrap_err();
    assert_eq!(error.to_string(), "/to: expected at least 10 (from /from), found 9");
}
