//! Documents and schemas that could make the collection of errors endless.

use crate::says;
use schema_macros::include_schema;
use schema_runtime::serde_json::json;
use schema_runtime::{ErrorKind, Errors, MAX_DEPTH, Schema, Value};
use std::cell::Cell;

include_schema!({ "items": { "type": "string" } }, name = "Words", types = false);

#[test]
fn stops_at_the_cap_and_says_so() {
    let of = |count| Words::validate(&Value::Array(vec![Value::Null; count])).unwrap_err();
    let (full, over) = (of(Errors::LIMIT), of(1_000_000));
    assert_eq!((full.len(), full.is_truncated()), (Errors::LIMIT, false));
    assert_eq!((over.len(), over.is_truncated()), (Errors::LIMIT, true));
    assert!(over.to_string().ends_with("only the first 100 errors are listed"));
}

include_schema!("end-to-end/errors/doubling.json", name = "Doubling", types = false);

#[test]
fn sixty_levels_that_each_refer_twice_give_one_error() {
    says::<Doubling>("{}", &[r#""a" is required"#]);
}

include_schema!({
    "anyOf": [
        { "type": "object", "properties": { "next": { "$ref": "#" }, "a": { "type": "null" } } },
        { "type": "object", "properties": { "next": { "$ref": "#" }, "b": { "type": "null" } } }
    ]
}, name = "Overlap", types = false);

fn nested(levels: usize) -> Value {
    (0..levels).fold(json!(1), |inner, _| Value::from_iter([("next", inner)]))
}

#[test]
fn overlapping_unions_are_followed_to_the_deepest_level() {
    let errors = Overlap::validate(&nested(MAX_DEPTH)).unwrap_err();
    let paths: Vec<_> = errors.iter().map(|error| error.instance_path().to_string()).collect();
    assert_eq!(paths, ["/next".repeat(MAX_DEPTH)]);
    assert!(has_only(&errors, |kind| matches!(kind, ErrorKind::Type { .. })));
}

thread_local!(static LEAVES_SEEN: Cell<usize> = const { Cell::new(0) });

pub fn count_leaf(_: &Value, _: &Value) -> Result<(), String> {
    LEAVES_SEEN.set(LEAVES_SEEN.get() + 1);
    Ok(())
}

include_schema!({
    "anyOf": [
        { "type": "array", "items": { "$ref": "#" }, "minItems": 1 },
        { "type": "array", "items": { "$ref": "#" }, "maxItems": 1000000 },
        { "type": "integer", "counted": true }
    ]
}, name = "Tree", types = false, keyword = { "counted": crate::limits::count_leaf }, allow = "warnings");

#[test]
fn the_errors_of_overlapping_unions_cost_no_more_for_being_deep() {
    let cost = |levels: usize| {
        let text = "[".repeat(levels) + &"1,".repeat(2000) + r#""x""# + &"]".repeat(levels);
        LEAVES_SEEN.set(0);
        assert!(!Tree::is_valid_json(&text));
        let of_verdict = LEAVES_SEEN.take();
        let error = Tree::validate_json(&text).unwrap_err().into_iter().next().unwrap();
        assert_eq!(error.instance_path().segments().len(), levels);
        let route = error.keyword_location();
        assert_eq!(route.matches("/items/$ref").count(), levels, "{route}");
        LEAVES_SEEN.take() - of_verdict
    };
    let (shallow, deep) = (cost(4), cost(40));
    assert!(shallow >= 2000 && deep <= 2 * shallow, "{shallow} leaves, then {deep}");
}

include_schema!({ "uniqueItems": true }, name = "Unique", types = false);

#[test]
fn deeper_documents_are_refused() {
    let too_deep = |kind: &ErrorKind| matches!(kind, ErrorKind::TooDeep { limit: MAX_DEPTH, .. });
    assert!(has_only(&Overlap::validate(&nested(MAX_DEPTH + 1)).unwrap_err(), too_deep));
    let pair = Value::Array(vec![nested(500), nested(500)]);
    assert!(has_only(&Unique::validate(&pair).unwrap_err(), too_deep));
}

include_schema!({ "items": { "not": { "pattern": "^(a+)+\\1b$" } } }, name = "Slow", types = false);

#[test]
fn a_step_limit_is_an_error_even_under_not() {
    let errors = Slow::validate(&json!(["a".repeat(200)])).unwrap_err();
    assert!(has_only(&errors, |kind| matches!(kind, ErrorKind::PatternLimit { .. })));
    assert!(errors.to_string().starts_with("/0: the pattern "), "{errors}");
}

fn has_only(errors: &Errors, is_expected: impl Fn(&ErrorKind) -> bool) -> bool {
    errors.len() == 1 && errors.iter().all(|error| is_expected(error.kind()))
}
