//! The value that is validated is the whole document, and references confine no pointer.

use crate::agrees;
use crate::second::{Plan, Span, Tree};
use schema_runtime::Schema;

#[test]
fn a_pointer_out_of_a_definition_finds_nothing() {
    agrees::<Span>(r#"{"start": 1, "end": 9, "deadline": 2}"#, true);
    agrees::<Span>(r#"{"start": 10, "end": 9}"#, false);
}

#[test]
fn only_the_outer_check_sees_an_outer_value() {
    let mut plan = Plan::from_json(r#"{"first": {"start": 1, "end": 2}, "deadline": 5}"#).unwrap();
    let span = plan.first.as_mut().unwrap();
    span.end = Some(6);
    assert!(span.check().is_ok());
    assert_eq!(
        plan.check().unwrap_err().to_string(),
        "/first/end: expected at most 5 (from /deadline), found 6"
    );
}

#[test]
fn an_absolute_pointer_starts_at_the_checked_value() {
    let tree = Tree::from_json(r#"{"most": 9, "kids": [{"size": 3, "most": 1}]}"#).unwrap();
    assert!(tree.check().is_ok());
    assert!(tree.kids.unwrap()[0].check().is_err());
}

schema_macros::include_schema!({
    "type": "object",
    "properties": {
        "weight": { "type": "integer", "exclusiveMaximum": { "$data": "3/weight" } },
        "parts": { "type": "array", "items": { "$ref": "#" } }
    }
}, name = "Assembly", data_references);

#[test]
fn a_pointer_climbs_out_of_a_recursive_reference() {
    agrees::<Assembly>(
        r#"{"parts": [{"parts": [{"weight": 1}], "weight": 2}, {"weight": 2}], "weight": 3}"#,
        true,
    );
    agrees::<Assembly>(
        r#"{"parts": [{"parts": [{"weight": 2}], "weight": 2}], "weight": 3}"#,
        false,
    );
}

schema_macros::include_schema!({
    "$schema": "http://json-schema.org/draft-04/schema#",
    "type": "object",
    "properties": { "end": { "minimum": { "$data": "1/start" }, "exclusiveMinimum": true } }
}, name = "Early", data_references);

#[test]
fn the_flag_of_draft_4_makes_a_bound_exclusive() {
    agrees::<Early>(r#"{"start": 1, "end": 2}"#, true);
    agrees::<Early>(r#"{"start": 2, "end": 2}"#, false);
}
