//! Large and hostile documents, and the measurement of one call on one of them.

use crate::Result;
use schema_test_support::process::peak_megabytes;
use serde_json::Value;
use std::time::{Duration, Instant};

/// The entry points: first those that read text, then those that read a `Value`.
pub const ENTRY_POINTS: [&str; 7] = [
    "is_valid_json",
    "validate_json",
    "from_json",
    "Deserialize",
    "is_valid",
    "validate",
    "from_value",
];
const TEXT_ENTRY_POINTS: usize = 4;

/// The deepest nesting that serde_json parses, so that every entry point gets the same document.
const DEPTH: usize = 127;

/// One document for one of the schemas in `schemas/`.
pub struct Case {
    /// The name that `--cases` takes.
    pub group: &'static str,
    /// What the document is.
    pub title: &'static str,
    /// The stem of the schema's file.
    pub schema: &'static str,
    valid: bool,
    text: fn() -> String,
}

const fn case(
    (group, schema): (&'static str, &'static str),
    title: &'static str,
    valid: bool,
    text: fn() -> String,
) -> Case {
    Case { group, title, schema, valid, text }
}

/// Every document.
pub const CASES: &[Case] = &[
    case(("size", "records"), "1 MB of records", true, || records(1)),
    case(("size", "records"), "10 MB of records", true, || records(10)),
    case(("size", "records"), "100 MB of records", true, || records(100)),
    case(("unique", "unique"), "10,000 unique objects", true, || objects(10_000, 10_000)),
    case(("unique", "unique"), "100,000 unique objects", true, || objects(100_000, 100_000)),
    case(("unique", "unique"), "100,000 objects, the last a repeat", false, || {
        objects(100_000, 99_999)
    }),
    case(("unions", "overlap"), "overlapping unions, 64 deep", true, || nested(64, "1")),
    case(("unions", "overlap"), "overlapping unions, 127 deep", true, || nested(DEPTH, "1")),
    case(("unions", "overlap"), "overlapping unions, 127 deep, invalid", false, || {
        nested(DEPTH, "true")
    }),
    case(("errors", "records"), "100,000 errors", false, || bad_records(100_000)),
    case(("errors", "records"), "1,000,000 errors", false, || bad_records(1_000_000)),
    case(("errors", "records"), "10 MB, the last record wrong", false, || ending_in(10, WRONG)),
    case(("errors", "records"), "100 MB, the last record wrong", false, || ending_in(100, WRONG)),
    case(("errors", "records"), "10 MB, also a duplicate key", false, || ending_in(10, TWICE)),
    case(("errors", "records"), "100 MB, also a duplicate key", false, || ending_in(100, TWICE)),
];

/// Grows one string, so that building a document leaves no high mark in the peak memory.
fn array(count: usize, item: impl Fn(usize) -> String) -> String {
    let mut text = "[".to_owned();
    for index in 0..count {
        text += if index == 0 { "" } else { "," };
        text += &item(index);
    }
    text + "]"
}

fn records(megabytes: usize) -> String {
    let record = |index: usize| {
        let id = 1_000_000 + index;
        format!(r#"{{"id":{id},"name":"user-{id}","tags":["a","bc"],"role":"admin","level":3}}"#)
    };
    array(megabytes * 1_000_000 / (record(0).len() + 1), record)
}

const WRONG: &str = r#"{"id":-1,"name":"a","role":"guest"}"#;
const TWICE: &str = r#"{"id":1,"id":-1,"name":"a","role":"guest"}"#;

fn bad_records(count: usize) -> String {
    array(count, |_| WRONG.to_owned())
}

fn ending_in(megabytes: usize, last: &str) -> String {
    let mut text = records(megabytes);
    text.pop();
    text + "," + last + "]"
}

fn objects(count: usize, distinct: usize) -> String {
    array(count, |index| format!(r#"{{"kind":"point","at":{{"x":0,"y":{}}}}}"#, index % distinct))
}

/// Each level fails the first branch only after its child, which a naive validator then reads again.
fn nested(depth: usize, leaf: &str) -> String {
    r#"{"child":"#.repeat(depth) + leaf + &r#","size":5}"#.repeat(depth)
}

/// Measures the case and entry point on the command line. `call` takes the schema's name, the entry
/// point and the document in both forms, and gives the verdict.
pub fn run(call: fn(&str, &str, &str, &Value) -> Option<bool>) -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [title, entry] = &arguments[..] else { return Err("name a case and an entry".into()) };
    let case = CASES.iter().find(|case| case.title == title).ok_or("unknown case")?;
    let text = (case.text)();
    let reads_text = ENTRY_POINTS[..TEXT_ENTRY_POINTS].contains(&entry.as_str());
    let value = if reads_text { Value::Null } else { serde_json::from_str(&text)? };
    let before = peak_megabytes();
    let (start, mut best) = (Instant::now(), Duration::MAX);
    let mut growth = None;
    while start.elapsed() < Duration::from_millis(500) {
        let round = Instant::now();
        let verdict = call(case.schema, entry, &text, &value).ok_or("unknown entry point")?;
        best = best.min(round.elapsed());
        growth = growth.or_else(|| Some(peak_megabytes()? - before?));
        if verdict != case.valid {
            return Err(format!("wrong verdict: {verdict}").into());
        }
    }
    let memory = growth.map(|megabytes| format!(", {megabytes:.0} MB")).unwrap_or_default();
    print!("{:.2} ms{memory}", best.as_secs_f64() * 1e3);
    Ok(())
}
