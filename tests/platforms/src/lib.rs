//! Calls generated code where platforms differ: in the scanning of text, the width of `usize`,
//! the size of the stack, and whether there are threads. A failed check panics.

use schema_runtime::serde::de::DeserializeOwned;
use schema_runtime::serde_json::{self, Value};
use schema_runtime::{ErrorKind, MAX_DEPTH, Schema, ToJson};
use std::fmt::Debug;

#[cfg(target_family = "wasm")]
mod wasm;

schema_macros::include_schema!("log.yaml", edition = 2, formats = "assert");
include!(concat!(env!("OUT_DIR"), "/idioms.rs"));

/// Runs all checks, and gives the number of documents that were tried.
pub fn run() -> usize {
    errors();
    idioms() + strings() + keywords() + nesting()
}

trait Generated: Schema + ToJson + DeserializeOwned + PartialEq + Debug {}
impl<T: Schema + ToJson + DeserializeOwned + PartialEq + Debug> Generated for T {}

/// Tries one document through every entry point.
fn try_text<T: Generated>(text: &str, valid: bool) {
    let value: Value = serde_json::from_str(text).unwrap();
    let verdicts = [T::is_valid(&value), T::validate(&value).is_ok()];
    let on_text = [T::is_valid_json(text), T::validate_json(text).is_ok()];
    assert_eq!([verdicts, on_text], [[valid; 2]; 2], "{text}");
    let read = T::from_json(text).ok();
    assert_eq!(read.is_some(), valid, "{text}");
    assert_eq!([&T::from_value(&value).ok(), &serde_json::from_str(text).ok()], [&read; 2]);
    if let Some(typed) = &read {
        assert_eq!(T::from_json(typed.to_json().unwrap()).as_ref(), Ok(typed), "{text}");
    }
}

fn try_case<T: Generated>(case: &str) -> usize {
    let case: Value = serde_json::from_str(case).unwrap();
    let tests = case["tests"].as_array().unwrap();
    for test in tests {
        try_text::<T>(&test["data"].to_string(), test["valid"] == true);
    }
    tests.len()
}

/// Strings are scanned a block at a time, so each odd character goes in each position.
fn strings() -> usize {
    let mut count = 0;
    for length in 0..48 {
        let start = "x".repeat(length);
        for odd in ["é", "😀", r#"\""#, r"\\", r"\n", r"\ud83d\ude00"] {
            try_text::<Log>(&format!(r#"{{"note": "{start}{odd}y"}}"#), length + 2 <= 40);
            count += 1;
        }
        for bad in [0x01, 0xff, b'"'] {
            let text = [br#"{"note": ""#, start.as_bytes(), &[bad], br#""}"#].concat();
            assert!(!Log::is_valid_json(&text) && Log::from_json(&text).is_err(), "{text:?}");
            count += 1;
        }
    }
    count
}

fn keywords() -> usize {
    let many = Vec::from_iter((0..2000).map(|number| number.to_string())).join(",");
    let members = [
        ("code", r#""ab-ab""#, r#""ab-ba""#),
        ("at", r#""2024-02-29T12:00:00Z""#, r#""2023-02-29T12:00:00Z""#),
        ("count", "18446744073709551615", "4294967296"),
        ("share", "19.99", "19.995"),
        ("seen", "[1, {}, [1]]", r#"[{"a": 1, "b": 2}, {"b": 2, "a": 1.0}]"#),
        ("seen", &format!("[{many}]"), &format!("[{many}, 1999.0]")),
    ];
    for (key, valid, invalid) in members {
        try_text::<Log>(&format!(r#"{{"{key}": {invalid}, "{key}": {valid}}}"#), true);
        try_text::<Log>(&format!(r#"{{"{key}": {invalid}}}"#), false);
    }
    2 * members.len()
}

fn nesting() -> usize {
    let nested = |depth: usize, inner| {
        format!("{}{inner}{}", r#"{"next":"#.repeat(depth - 1), "}".repeat(depth - 1))
    };
    // serde_json stops one level before the limit.
    try_text::<Log>(&nested(MAX_DEPTH - 1, "{}"), true);
    try_text::<Log>(&nested(MAX_DEPTH - 1, r#"{"note": 1}"#), false);
    let errors = Log::from_json(nested(10_000, "{}")).unwrap_err();
    assert!(errors.iter().all(|error| matches!(error.kind(), ErrorKind::TooDeep { .. })));
    3
}

fn errors() {
    let errors = Log::validate_json("{\"note\": \"é\",\n \"next\": {\"count\": 1}}").unwrap_err();
    let place = |error: &schema_runtime::Error| {
        (error.instance_path().to_string(), error.line(), error.column())
    };
    assert_eq!(
        Vec::from_iter(errors.iter().map(place)),
        [("/next/count".into(), Some(2), Some(20))]
    );
}

#[test]
fn generated_code_runs_here() {
    assert!(run() > 500);
}
