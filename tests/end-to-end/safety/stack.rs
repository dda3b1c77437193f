//! Schemas that need much stack for each level of a document.

use crate::{Subject, is_too_deep, nest, on_small_stack, only, text_error, verdict};
use schema_macros::include_schema;
use schema_runtime::{MAX_DEPTH, Schema, Value, serde_json};

include_schema!("end-to-end/safety/schemas/wide.json", name = "Wide");
include_schema!("end-to-end/safety/schemas/cases.json", name = "Cases");
include_schema!("end-to-end/safety/schemas/chain.json", name = "LongChain", allow = "warnings");
include_schema!("cases/field/one-megabyte-stack/schema.json", allow = "warnings");

/// The most `levels` that serde_json parses around a leaf that is an object.
const LEVELS: usize = MAX_DEPTH - 2;

fn holds_the_limit<T: Subject>(open: &str, leaf: &str, close: &str, levels: usize) {
    verdict::<T>(&nest(open, leaf, close, levels), true);
    verdict::<T>(&nest(open, "5", close, levels), false);
    assert!(!is_too_deep(text_error::<T>(nest(open, "5", close, levels)).kind()));
    assert!(is_too_deep(text_error::<T>(nest(open, leaf, close, 1000)).kind()));
}

#[test]
fn a_struct_of_hundreds_of_fields_nests_to_the_limit() {
    on_small_stack(|| {
        holds_the_limit::<Wide>(r#"{"next":"#, "{}", "}", LEVELS);
        holds_the_limit::<Wide>(r#"{"list":["#, "{}", "]}", LEVELS / 2);
        holds_the_limit::<Wide>(r#"{"map":{"key":"#, "{}", "}}", LEVELS / 2);
    });
}

#[test]
fn nested_cases_nest_to_the_limit() {
    let open = r#"{"kind":"inner","side":"left","next":"#;
    on_small_stack(|| holds_the_limit::<Cases>(open, r#"{"kind":"leaf"}"#, "}", LEVELS));
}

#[test]
fn many_unions_on_each_level_nest_to_the_limit() {
    on_small_stack(|| holds_the_limit::<Node>(r#"{"next":"#, "{}", "}", LEVELS));
}

#[test]
fn a_long_chain_of_unions_gets_its_exact_verdict() {
    on_small_stack(|| {
        for (leaf, valid) in [("{}", true), (r#"{"a1":1}"#, false)] {
            let text = nest(r#"{"next":"#, leaf, "}", LEVELS);
            let value: Value = serde_json::from_str(&text).unwrap();
            assert_eq!([LongChain::is_valid_json(&text), LongChain::is_valid(&value)], [valid; 2]);
            for result in [LongChain::validate_json(&text), LongChain::validate(&value)] {
                assert_eq!(result.is_ok(), valid);
                assert!(!result.err().iter().flatten().any(|error| is_too_deep(error.kind())));
            }
        }
    });
}

#[test]
fn typed_reading_stops_before_the_stack_does() {
    on_small_stack(|| {
        verdict::<LongChain>(&nest(r#"{"next":"#, "{}", "}", 10), true);
        // How far it gets depends on the build.
        match LongChain::from_json(nest(r#"{"next":"#, "{}", "}", LEVELS)) {
            Ok(typed) => {
                assert!(typed.check().err().iter().flatten().all(|e| is_too_deep(e.kind())))
            }
            refused => assert!(is_too_deep(only(refused).kind())),
        }
    });
}
