//! Which bytes are JSON: those that serde_json accepts, after one byte-order mark.

use crate::{text_error, verdict};
use schema_macros::include_schema;
use schema_runtime::{ErrorKind, Schema, Value, serde_json};

include_schema!({
    "type": "object",
    "properties": { "text": { "type": "string" }, "number": { "type": "number" } },
    "not": { "properties": { "negated": { "type": "boolean" } }, "required": ["negated"] }
}, name = "Record", unknown_fields = "ignore");

/// A value in each kind of place: typed, under `not`, ignored, and hidden by a duplicate key.
fn placed(value: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let frames = [
        (r#"{"text":"#, "}"),
        (r#"{"number":"#, "}"),
        (r#"{"negated":"#, "}"),
        (r#"{"ignored":"#, "}"),
        (r#"{"ignored":[{"a":"#, "}]}"),
        (r#"{"text":"#, r#","text":""}"#),
        (r#"{"ignored":{"#, ":0}}"),
        ("{", ":0}"),
    ];
    frames.into_iter().map(move |(open, close)| [open.as_bytes(), value, close.as_bytes()].concat())
}

#[track_caller]
fn syntax_error(text: &[u8]) -> String {
    let error = text_error::<Record>(text);
    assert!(matches!(error.kind(), ErrorKind::Syntax { .. }), "{error}");
    assert!(serde_json::from_slice::<Record>(text).is_err());
    error.to_string()
}

#[test]
fn one_leading_byte_order_mark_is_skipped() {
    let text = "\u{feff}{\"text\":\"a\"}";
    assert!(Record::is_valid_json(text) && Record::validate_json(text).is_ok());
    assert_eq!(Record::from_json(text).unwrap().text.unwrap(), "a");
    let error = text_error::<Record>("\u{feff}{\"text\":1}").to_string();
    assert!(error.ends_with("(line 1, column 9)"), "{error}");
    for text in ["\u{feff}", "\u{feff}\u{feff}{}", " \u{feff}{}", "{}\u{feff}"] {
        syntax_error(text.as_bytes());
    }
}

#[test]
fn utf_16_is_named() {
    for text in ["{}", "\u{feff}{}", "1", "\"語\"", "\r\n[1]"] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
            assert!(syntax_error(&bytes).contains("UTF-16"), "{text}");
        }
    }
}

#[test]
fn bad_utf_8_is_an_error_everywhere() {
    let strings: [&[u8]; 6] = [
        b"\"caf\xe9\"",
        b"\"\xc0\xaf\"",
        b"\"\xed\xa0\x80\"",
        b"\"\xf4\x90\x80\x80\"",
        b"\"\xe2\x82\\n\"",
        b"\"a long plain start, past one vector of bytes \x80\"",
    ];
    for text in strings.into_iter().flat_map(placed) {
        assert!(syntax_error(&text).contains("UTF-8"), "{}", text.escape_ascii());
    }
}

#[test]
fn lone_surrogates_and_huge_numbers_are_errors_everywhere() {
    let long = "9".repeat(400);
    let surrogates = [r#""\ud800""#, r#""\udc00""#, r#""\ud800\u0041""#, r#""\udc00\ud800""#];
    for value in
        surrogates.into_iter().chain(["1e999", "-1.8e308", "1e99999999999999999999", &long])
    {
        placed(value.as_bytes()).for_each(|text| drop(syntax_error(&text)));
    }
}

#[test]
fn near_misses_are_judged_as_serde_json_judges_them() {
    let values = r#"01 -0 - +1 1. .5 1e 1E+2 1e-999 0e999 0x1 NaN Infinity tru True nul 'a' "\x"
        "\u12" "\u+123" "\ud83d\ude00" "\u0000" "\/" "a [1,] [,] [1}  {"a"} {"a":1,} {1:1} /**/1 1,"#;
    let unspaced = ["", "\"\t\"", "\"\u{7f}\"", "\u{c}1", "\u{a0}1", " \t\r\n1 ", "1 2", "1\0"];
    for text in values.split_whitespace().chain(unspaced).flat_map(|it| placed(it.as_bytes())) {
        match serde_json::from_slice::<Value>(&text) {
            Ok(value) => {
                drop(verdict::<Record>(str::from_utf8(&text).unwrap(), Record::is_valid(&value)))
            }
            Err(_) => drop(syntax_error(&text)),
        }
    }
}

#[test]
fn no_prefix_of_a_document_is_accepted() {
    let text = r#"{"text": "é\n\ud83d\ude00", "number": -1.5e3, "ignored": [true, {"a": null}]}"#;
    verdict::<Record>(text, true);
    (0..text.len()).for_each(|length| drop(syntax_error(&text.as_bytes()[..length])));
}

include_schema!({ "type": "array", "items": { "multipleOf": 3 } }, name = "Thirds", types = false);
include_schema!({ "type": "array", "uniqueItems": true }, name = "Distinct", types = false);

#[test]
fn a_long_float_is_judged_and_explained_as_serde_json_rounds_it() {
    for digits in 0..200 {
        let long = format!("93232140872467{digits:03}073709551615204.8547758084");
        let value: Value = serde_json::from_str(&long).unwrap();
        let nearest = long.parse::<f64>().unwrap();
        let kinds = |result: Result<(), schema_runtime::Errors>| -> Vec<ErrorKind> {
            result.err().iter().flatten().map(|error| error.kind().clone()).collect()
        };
        for text in
            [format!("[{long}]"), format!("[{long},{value}]"), format!("[{long},{nearest:e}]")]
        {
            let value = serde_json::from_str(&text).unwrap();
            assert_eq!(
                kinds(Thirds::validate_json(&text)),
                kinds(Thirds::validate(&value)),
                "{text}"
            );
            assert_eq!(Distinct::is_valid_json(&text), Distinct::is_valid(&value), "{text}");
        }
    }
}
