//! Long lists, deep values, costly patterns and broken text.

use crate::agrees;
use crate::second::{Keywords, Names, Patterns, Table};
use schema_runtime::serde_json::json;
use schema_runtime::{ErrorKind, Schema, Value};

/// The work itself is counted in the runtime's `data` module.
#[test]
fn a_hundred_thousand_items_refer_to_the_root() {
    let rows = "[1],".repeat(99_999);
    agrees::<Table>(&format!(r#"{{"rows": [{rows}[2]], "count": 100000, "most": 2}}"#), true);
    agrees::<Table>(&format!(r#"{{"rows": [{rows}[3]], "count": 100000, "most": 2}}"#), false);
    let indices = Vec::from_iter((0..99_999).chain([7]));
    agrees::<Names>(&json!({"byIndex": indices}).to_string(), false);
}

schema_macros::include_schema!({
    "$ref": "#/$defs/link",
    "$defs": {
        "link": {
            "type": "object",
            "anyOf": [
                { "properties": { "next": { "$ref": "#/$defs/link" } }, "not": { "properties": { "n": { "type": "integer" } } } },
                { "properties": { "next": { "$ref": "#/$defs/link" }, "n": { "maximum": { "$data": "2/n" } } } }
            ]
        }
    }
}, name = "Chain", data_references, allow = "warnings");

/// Each level tries the rest of the chain twice, which only remembered results make possible.
#[test]
fn remembered_results_keep_their_own_parents() {
    let chain = |last: u32| {
        let link = |next: String, n: u32| format!(r#"{{"next": {next}, "n": {n}}}"#);
        (1..60).fold(format!(r#"{{"n": {last}}}"#), link)
    };
    agrees::<Chain>(&chain(1), true);
    assert!(!Chain::is_valid_json(chain(2)) && Chain::validate_json(chain(2)).is_err());
}

schema_macros::include_schema!({
    "type": "object",
    "properties": { "text": { "not": { "pattern": { "$data": "1/banned" } } } }
}, name = "Filter", data_references, allow = "warnings");

#[test]
fn a_pattern_without_a_verdict_refuses_the_document() {
    let (text, long) = ("a".repeat(40) + "!", "b".repeat(40_000));
    for (pattern, words) in
        [("^(a+)+$", "step limit"), (&long, "step limit"), (r"\p{L}", r"uses \p")]
    {
        let documents = [
            json!({"pattern": pattern, "texts": [text]}),
            json!({"banned": pattern, "text": text}),
        ];
        agrees::<Patterns>(&documents[0].to_string(), false);
        agrees::<Filter>(&documents[1].to_string(), false);
        let error = Filter::validate(&documents[1]).unwrap_err().into_iter().next().unwrap();
        assert!(matches!(error.kind(), ErrorKind::PatternLimit { .. }), "{error}");
        assert!(error.message().contains(words) && error.message().contains("/banned"), "{error}");
    }
    agrees::<Patterns>(&json!({"pattern": "(".repeat(20_000), "texts": ["a"]}).to_string(), false);
}

#[test]
fn compared_values_nest_up_to_the_limit() {
    let document = |levels| {
        let nested = (0..levels).fold(Value::Null, |inner, _| Value::Array(vec![inner]));
        Value::from_iter([("operand", nested.clone()), ("const", nested)])
    };
    assert!(
        Keywords::is_valid(&document(127)) && Keywords::is_valid_json(document(127).to_string())
    );
    let errors = Keywords::validate(&document(128)).unwrap_err();
    assert!(errors.iter().all(|it| matches!(it.kind(), ErrorKind::TooDeep { .. })), "{errors}");
    // The lookup passes over the deep member from further down than that member starts.
    let (open, close) = ("[".repeat(127), "]".repeat(127));
    assert!(Table::is_valid_json(format!(
        r#"{{"rows": [[1]], "deep": {open}{close}, "most": 1}}"#
    )));
}

#[test]
fn every_prefix_of_a_text_is_a_syntax_error() {
    let text = r#"{"keys": {"a": 1, "size": 4}, "byIndex": [0, 1], "allowed": ["a", "size"]}"#;
    agrees::<Names>(text, true);
    for prefix in (0..text.len()).map(|end| &text[..end]) {
        let errors = Names::from_json(prefix).unwrap_err();
        assert!(!Names::is_valid_json(prefix), "{prefix}");
        assert!(errors.iter().all(|it| matches!(it.kind(), ErrorKind::Syntax { .. })), "{prefix}");
    }
}
