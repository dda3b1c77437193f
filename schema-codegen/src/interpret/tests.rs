use super::Interpreter;
use crate::normalize::Front;
use crate::options::{Key, Options};

/// The errors of each document as text, and how many checks were not made.
fn judged(schema: &str, options: &Options, documents: &[&str]) -> Vec<(String, usize)> {
    let graph = Front::of(schema, options).graph.unwrap();
    let (interpreter, root) = (Interpreter::new(&graph), graph.roots[0].node.unwrap());
    let judge = |json: &&str| {
        let judgement = interpreter.judge(root, json);
        assert_eq!(interpreter.is_valid(root, json), judgement.errors.is_none(), "{json}");
        (judgement.errors.map(|it| it.to_string()).unwrap_or_default(), judgement.unchecked.len())
    };
    documents.iter().map(judge).collect()
}

#[test]
fn gives_the_reason_of_a_condition_from_inside_another_rule() {
    let schema = r#"{
        "if": {"properties": {"mode": {"const": "rail"}}, "required": ["mode"]},
        "then": {"properties": {"seats": {"items": {"type": "integer"}}}}
    }"#;
    let documents =
        [r#"{"mode": "rail", "seats": ["a"]}"#, r#"{"mode": "rail", "mode": 1, "seats": [""]}"#];
    let found = judged(schema, &Options::default(), &documents);
    assert!(found[0].0.starts_with("/seats/0: expected an integer"), "{found:?}");
    assert!(found[0].0.ends_with("is \"rail\" (line 1, column 28)"), "{found:?}");
    assert_eq!(found[1].0, "");
}

#[test]
fn refuses_no_document_for_a_check_that_it_cannot_make() {
    let mut options = Options::default();
    options.set(Key::Format, "isbn=crate::isbn").unwrap();
    options.set(Key::Format, "issn=crate::issn").unwrap();
    let schema = r#"{"oneOf": [{"format": "isbn"}, {"format": "issn"}], "maxLength": 3}"#;
    let found = judged(schema, &options, &[r#""abc""#, r#""abcd""#]);
    assert_eq!(found[0], (String::new(), 2));
    assert_eq!(found[1].0.lines().count(), 1, "{found:?}");
}

#[test]
fn ends_on_unions_that_overlap_at_every_level() {
    let branch = |key: &str| {
        format!(r##"{{"properties": {{"next": {{"$ref": "#"}}}}, "required": ["{key}"]}}"##)
    };
    let schema = format!(r#"{{"type": "object", "anyOf": [{}, {}]}}"#, branch("a"), branch("b"));
    let document = format!("{}1{}", r#"{"next": "#.repeat(40), r#", "a": 1, "b": 1}"#.repeat(40));
    assert!(judged(&schema, &Options::default(), &[&document])[0].0.contains("expected an object"));
}

#[test]
fn stays_exact_past_the_limit_of_the_analysis() {
    let schema = r#"{"properties": {"a": {"minimum": 1}}}"#;
    let graph = Front::of(schema, &Options::default()).graph.unwrap();
    let (interpreter, root) = (Interpreter::new(&graph), graph.roots[0].node.unwrap());
    interpreter.logic.borrow().spend(usize::MAX);
    assert!(
        interpreter.is_valid(root, r#"{"a": 1}"#) && !interpreter.is_valid(root, r#"{"a": 0}"#)
    );
}

#[test]
fn a_part_is_not_refused_for_what_lies_around_it() {
    let mut options = Options::default();
    options.set(Key::DataReferences, "true").unwrap();
    let schema = r#"{"not": {"const": {"$data": "1/other"}}, "type": "string"}"#;
    let graph = Front::of(schema, &options).graph.unwrap();
    let (interpreter, root) = (Interpreter::new(&graph), graph.roots[0].node.unwrap());
    assert!(interpreter.judge_part(root, r#""a""#).errors.is_none());
    assert!(interpreter.judge_part(root, "1").errors.is_some());
}
