//! The errors of invalid documents: which are reported, where, and in what words.

mod advice;
mod causes;
mod conditions;
mod keywords;
mod limits;
mod output;
mod unions;

use schema_runtime::{Errors, Schema, Value, serde_json};

fn parse(text: &str) -> Value {
    serde_json::from_str(text).expect("a test's document is JSON")
}

/// The errors of a document, which must be the same for its text and for its `Value`.
#[track_caller]
fn errors<T: Schema>(text: &str) -> Errors {
    let errors = T::validate(&parse(text)).expect_err("the document is invalid");
    let of_text = T::validate_json(text).expect_err("the text is invalid");
    assert_eq!(serde_json::json!(of_text), serde_json::json!(errors));
    errors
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
