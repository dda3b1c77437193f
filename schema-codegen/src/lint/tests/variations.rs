//! The cases of variations.txt, and schemas that are too large to write out.

use super::{ALL_WARN, check, check_with, summary};
use crate::diagnostic::Level;
use crate::edition::Edition;
use crate::lint::{CODES, lint};
use crate::normalize::Front;
use crate::options::Options;
use serde_json::{Value, json};

const CASES: &str = include_str!("variations.txt");

/// Each schema, with all that is found in it.
fn cases() -> Vec<(String, Vec<&'static str>)> {
    let mut cases: Vec<(String, Vec<&str>)> = Vec::new();
    for line in CASES.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        match (line.strip_prefix("  "), cases.last_mut()) {
            (Some(finding), Some((_, expected))) => expected.push(finding),
            _ => cases.push((with_draft(line), Vec::new())),
        }
    }
    cases
}

pub(super) fn with_draft(line: &str) -> String {
    let Some((draft, rest)) = line.split_once(" {").filter(|_| !line.starts_with('{')) else {
        return line.to_owned();
    };
    let path = if draft.len() == 1 { format!("draft-0{draft}") } else { format!("draft/{draft}") };
    format!(r#"{{"$schema": "https://json-schema.org/{path}/schema", {rest}"#)
}

#[test]
fn each_variation_gets_exactly_its_findings() {
    let mut wrong = Vec::new();
    for (schema, expected) in cases() {
        let data_references = schema.contains(r#""$comment": "data_references""#);
        let options = Options { data_references, ..Options::default() };
        let found = summary(&check_with(&schema, &options));
        if found != expected {
            wrong.push(format!("{schema}\n  expected {expected:?}\n  found    {found:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn every_lint_has_a_variation() {
    for code in CODES {
        assert!(CASES.contains(&format!(" {code} ")), "add a case for {code} to variations.txt");
    }
}

#[test]
fn builds_get_the_same_warnings_without_the_notes() {
    for (schema, _) in cases() {
        let front = Front::of(&schema, &Options::default());
        for edition in [Edition::FIRST, ALL_WARN] {
            let mut all = lint(&front, edition, true);
            all.retain(|found| found.level != Level::Note);
            assert_eq!(lint(&front, edition, false), all, "{schema}");
        }
    }
}

#[test]
fn errors_name_the_fix() {
    for (schema, help) in [
        (r#"{"properties": {"a": {}, "required": ["a"]}}"#, "move `required` up one level"),
        (r##"{"properties": {"$ref": "#"}}"##, "move `$ref` up one level"),
        (r#"{"properties": {"type": "object"}}"#, "move `type` up one level"),
        (r#"{"properties": {"title": "string"}}"#, r#"{"type": "string"}"#),
        (r#"{"type": {"type": "string"}}"#, "put it inside `properties`"),
        (r#"{"minimum": {"$data": "1/low"}}"#, "the option `data_references`"),
        (
            r#"{"patternProperties": {"required": ["a"]}}"#,
            "up one level, beside `patternProperties`",
        ),
        (r#"{"dependencies": {"oneOf": [{}]}}"#, "up one level, beside `dependencies`"),
        (
            r##"{"properties": {"a": {}, "b": {"minimum": {"$ref": "#/properties/a"}}}}"##,
            r#"{"$data": "/a"}"#,
        ),
        (r#"{"required": "name"}"#, "as a list"),
        (r#"{"oneOf": {"a": {}}}"#, "in brackets"),
        (r#"{"not": [{"type": "string"}]}"#, "under `anyOf` or `allOf`"),
    ] {
        let found = check(schema);
        let error = found.iter().find(|found| found.is_error()).expect(schema);
        assert!(error.help.as_ref().is_some_and(|found| found.contains(help)), "{error:?}");
    }
}

#[test]
fn a_keyword_with_a_function_is_no_finding() {
    let mut options = Options::default();
    options.keyword.insert("range".to_owned(), "crate::in_range".to_owned());
    assert_eq!(lint(&Front::of(r#"{"range": [1, 2]}"#, &options), ALL_WARN, true), []);
}

#[test]
fn the_last_of_many_cases_is_still_checked() {
    let tag = |index: usize| json!({"properties": {"kind": {"const": index}}});
    let kinds: Vec<usize> = (0..500).collect();
    let mut schema = json!({"properties": {"kind": {"enum": kinds}}, "required": ["kind"]});
    schema["oneOf"] = (0..499).chain([498]).map(tag).collect();
    let expected = [
        "warning overlapping-one-of /oneOf",
        "warning tag-without-branch /properties/kind/enum/499",
    ];
    let mut found = summary(&check(&schema.to_string()));
    found.sort();
    assert_eq!(found, expected);

    let rule = |index| json!({"if": tag(index), "then": {"required": [format!("field{index}")]}});
    schema.as_object_mut().unwrap().remove("oneOf");
    schema["allOf"] = (1..=500).map(rule).collect::<Value>();
    let expected = [
        "warning impossible-value /allOf/499/if/properties/kind/const",
        "note tag-without-branch /properties/kind/enum/0",
    ];
    assert_eq!(summary(&check(&schema.to_string())), expected);
}

#[test]
fn the_end_of_a_long_else_chain_knows_what_the_top_requires() {
    let link = |rest, index| json!({"if": {"properties": {"kind": {"const": index}}}, "then": {"required": ["a"]}, "else": rest});
    let mut schema = (0..60).fold(json!({}), link);
    schema["required"] = json!(["kind"]);
    assert_eq!(summary(&check(&schema.to_string())), [""; 0]);
}
