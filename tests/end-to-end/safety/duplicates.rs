//! Of duplicate keys the last counts, as in serde_json.

use crate::{Subject, text_error, verdict};
use schema_macros::include_schema;
use schema_runtime::serde::Serialize;
use schema_runtime::{Value, serde_json};

/// Tries every sequence of up to three members, put in place of the `@` of `frame`.
#[track_caller]
fn last_counts<T: Subject + Serialize>(frame: &str, members: &[&str]) {
    let mut sequences = vec![Vec::new()];
    let mut verdicts = [0, 0];
    while let Some(sequence) = sequences.pop() {
        let text = frame.replace('@', &sequence.join(","));
        let value: Value = serde_json::from_str(&text).unwrap();
        let valid = T::is_valid(&value);
        verdicts[usize::from(valid)] += 1;
        if let Some(typed) = verdict::<T>(&text, valid) {
            assert_eq!(serde_json::to_value(typed).unwrap(), value, "{text}");
        }
        if sequence.len() < 3 {
            sequences.extend(members.iter().map(|member| [&sequence[..], &[*member]].concat()));
        }
    }
    assert!(!verdicts.contains(&0), "both verdicts occur");
}

const MEMBERS: &[&str] =
    &[r#""a":1"#, r#""a":9"#, r#""a":"x""#, r#""\u0061":1"#, r#""\u0061":null"#, r#""b":1"#];

include_schema!({
    "type": "object",
    "properties": { "a": { "type": "integer", "maximum": 5 } },
    "required": ["a"]
}, name = "Plain");

#[test]
fn only_the_last_value_is_judged_and_read() {
    assert_eq!(verdict::<Plain>(r#"{"a":"x","a":9,"a":2}"#, true).unwrap().a, 2);
    let error = text_error::<Plain>(r#"{"a":2,"\u0061":9}"#).to_string();
    assert!(error.ends_with("(line 1, column 17)"), "{error}");
    last_counts::<Plain>("{@}", MEMBERS);
}

include_schema!({
    "type": "object",
    "not": { "properties": { "a": { "const": 1 } }, "required": ["a"] }
}, name = "Negated");
include_schema!({
    "type": "object",
    "oneOf": [{ "additionalProperties": { "type": "integer" } }, { "required": ["b"] }]
}, name = "Exclusive", allow = "warnings");
include_schema!({
    "type": "object",
    "if": { "properties": { "a": { "type": "integer", "maximum": 5 } }, "required": ["a"] },
    "then": { "properties": { "b": { "type": "integer" } }, "required": ["b"] },
    "unevaluatedProperties": { "type": "null" }
}, name = "Conditional", allow = "warnings");
include_schema!({
    "type": "array",
    "contains": { "properties": { "a": { "const": 1 } }, "required": ["a"] },
    "maxContains": 1
}, name = "Contains");

#[test]
fn a_hidden_value_decides_no_condition() {
    verdict::<Negated>(r#"{"a":2,"a":1}"#, false);
    last_counts::<Negated>("{@}", MEMBERS);
    last_counts::<Exclusive>("{@}", MEMBERS);
    last_counts::<Conditional>("{@}", MEMBERS);
    last_counts::<Contains>(r#"[{"a":1},{@}]"#, MEMBERS);
}

include_schema!({
    "type": "object",
    "oneOf": [
        { "properties": { "t": { "const": "x" }, "a": { "type": "integer" } }, "required": ["t"] },
        { "properties": { "t": { "enum": ["y", "z"] }, "a": { "type": "string" } }, "required": ["t"] }
    ]
}, name = "Tagged");
include_schema!({
    "type": "object",
    "properties": { "m": { "type": "object", "properties": { "t": { "type": "string" } } } },
    "required": ["m"],
    "if": { "properties": { "m": { "properties": { "t": { "const": "x" } }, "required": ["t"] } } },
    "then": { "properties": { "a": { "type": "integer" } }, "required": ["a"] }
}, name = "NestedTag");

#[test]
fn the_last_tag_picks_the_case() {
    let tags = [r#""t":"x""#, r#""t":"y""#, r#""\u0074":"z""#, r#""t":0"#, r#""a":1"#, r#""a":"""#];
    last_counts::<Tagged>("{@}", &tags);
    let nested = [r#""m":{"t":"x"}"#, r#""m":{"t":"x","t":"y"}"#, r#""m":{"t":"y","t":"x"}"#];
    last_counts::<NestedTag>("{@}", &[&nested[..], &[r#""m":{}"#, r#""a":1"#]].concat());
}

include_schema!({ "type": "object", "minProperties": 2 }, name = "AtLeastTwo");
include_schema!({ "type": "object", "maxProperties": 1 }, name = "AtMostOne");
include_schema!({ "type": "array", "uniqueItems": true }, name = "Unique");
include_schema!({ "type": "object", "enum": [{ "a": 1 }, { "a": 9, "b": 1 }] }, name = "Listed");

#[test]
fn a_repeated_key_is_one_member() {
    verdict::<AtLeastTwo>(r#"{"a":1,"\u0061":1}"#, false);
    last_counts::<AtLeastTwo>("{@}", MEMBERS);
    last_counts::<AtMostOne>("{@}", MEMBERS);
    last_counts::<Unique>(r#"[{"a":1},{@}]"#, MEMBERS);
    last_counts::<Listed>("{@}", MEMBERS);
}

#[test]
fn repeats_are_found_in_large_objects() {
    for count in [40, 2000] {
        let others: String = (0..count).map(|key| format!(r#""{key}":0,"#)).collect();
        verdict::<Unique>(&format!(r#"[{{"a":2,{others}"a":1}},{{{others}"a":1}}]"#), false);
        verdict::<Negated>(&format!(r#"{{"a":2,{others}"a":1}}"#), false);
    }
}
