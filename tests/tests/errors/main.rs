//! The errors of invalid documents: which are reported, where, and in what words.

mod conditions;
mod keywords;
mod limits;
mod output;
mod unions;

use schema_runtime::{Errors, Schema, Value, serde_json};

fn parse(text: &str) -> Value {
    serde_json::from_str(text).expect("a test's document is JSON")
}

#[track_caller]
fn errors<T: Schema>(text: &str) -> Errors {
    T::validate(&parse(text)).expect_err("the document is invalid")
}

/// Asserts all the errors of a document, in any order.
#[track_caller]
fn says<T: Schema>(text: &str, expected: &[&str]) {
    let mut found: Vec<String> = errors::<T>(text).iter().map(ToString::to_string).collect();
    let mut expected = expected.to_vec();
    found.sort();
    expected.sort_unstable();
    assert_eq!(found, expected);
}

#[track_caller]
fn schema_path<T: Schema>(text: &str) -> String {
    errors::<T>(text).iter().map(|error| error.schema_path().to_string()).collect()
}
