//! The corpora under tests/: each mistake is found, and the other schemas are left alone.

use super::{ALL_WARN, check, check_loaded, in_workspace, read, summary};
use crate::compile::front;
use crate::diagnostic::{Diagnostic, Level};
use crate::load::Input;
use crate::options::Options;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

/// Each mistake, by the code that names it.
const MISTAKES: [(&str, &[&str]); 30] = [
    ("boolean-as-const", &["true-schema-meant-as-const"]),
    ("catch-all-branch", &["catch-all-swallows-known-tag"]),
    ("closed-object-blind", &["closed-object-blind-to-then"]),
    ("conflicting-property", &["pattern-also-matches-named-property"]),
    ("constant-condition", &["if-looks-for-parent-property"]),
    ("count-includes-others", &["max-properties-counts-extension"]),
    ("duplicate-key", &["duplicate-key"]),
    ("if-in-union", &["if-then-under-anyof", "if-then-under-oneof"]),
    ("if-without-required", &["if-without-required", "if-without-required-2"]),
    ("inapplicable-keyword", &["keyword-for-another-type"]),
    ("incomplete-keyword", &["then-nested-inside-if"]),
    (
        "invalid-keyword",
        &["boolean-required-in-draft4", "enum-not-an-array", "schema-inside-type-list"],
    ),
    ("invalid-schema", &["required-inside-properties"]),
    ("keyword-beside-ref", &["keywords-beside-ref-draft7"]),
    ("keyword-inside-properties", &["additional-properties-inside-properties"]),
    ("keyword-of-another-draft", &["additional-items-in-2020"]),
    ("missing-properties", &["properties-wrapper-missing"]),
    ("misspelt-keyword", &["keyword-in-wrong-case", "misspelt-const"]),
    ("nonstandard-keyword", &["data-reference-in-const"]),
    ("not-required-together", &["not-required-two-names", "not-required-two-names-2"]),
    (
        "overlapping-one-of",
        &["oneof-branch-without-type", "oneof-open-optional-branches", "oneof-with-empty-schema"],
    ),
    ("pattern-matches-everything", &["key-pattern-matches-everything"]),
    ("single-item-tuple", &["items-array-of-one"]),
    ("tag-without-branch", &["enum-value-without-branch"]),
    ("unanchored-pattern", &["unanchored-pattern"]),
    ("undeclared-property", &["if-tests-undeclared-property"]),
    ("unresolved-ref", &["nested-id-rebases-ref", "ref-missing-slash"]),
    ("unsatisfiable", &["branch-types-contradict-parent"]),
    ("unused-definition", &["definitions-never-referenced"]),
    ("wrong-level", &["then-requires-name-from-child"]),
];

struct Mistake {
    name: String,
    code: &'static str,
    pointer: String,
    wrong: String,
    fixed: String,
}

pub(super) fn folders(corpus: &str) -> Vec<(String, PathBuf)> {
    let entries =
        std::fs::read_dir(in_workspace("tests/cases").join(corpus)).unwrap().map(Result::unwrap);
    let mut folders: Vec<_> =
        entries.map(|entry| (entry.file_name().into_string().unwrap(), entry.path())).collect();
    folders.sort();
    folders
}

fn mistakes() -> Vec<Mistake> {
    let load = |(name, folder): (String, PathBuf)| {
        let (code, _) = MISTAKES.iter().find(|(_, names)| names.contains(&&*name)).expect(&name);
        let case: Value = serde_json::from_str(&read(&folder.join("case.json"))).unwrap();
        let pointer = case["pointer"].as_str().unwrap().to_owned();
        let [wrong, fixed] = ["schema.json", "fixed.json"].map(|file| read(&folder.join(file)));
        Mistake { name, code, pointer, wrong, fixed }
    };
    folders("mistakes").into_iter().map(load).collect()
}

impl Mistake {
    /// The finding is at the keyword, or at an entry of its list.
    fn assert_found(&self, found: &[Diagnostic], prefix: &str) {
        let pointer = format!("{prefix}{}", self.pointer);
        let is_there = |found: &Diagnostic| {
            found.pointer == pointer || found.pointer == format!("{pointer}/0")
        };
        let is_found = found
            .iter()
            .any(|found| found.code == self.code && found.help.is_some() && is_there(found));
        assert!(is_found, "{}: {:?}", self.name, summary(found));
    }
}

#[test]
fn every_mistake_is_found_and_its_fix_is_clean() {
    let mistakes = mistakes();
    assert_eq!(mistakes.len(), 39);
    for mistake in mistakes {
        mistake.assert_found(&check(&mistake.wrong), "");
        assert_eq!(summary(&check(&mistake.fixed)), [""; 0], "{}", mistake.name);
    }
}

/// Makes the schema that of the items of a property, behind a reference.
fn buried(text: &str) -> String {
    let text = text.replace("\"#def", "\"#definitions/it/def");
    let mut schema: Value =
        serde_json::from_str(&text.replace("\"#/", "\"#/definitions/it/")).unwrap();
    let draft = schema.as_object_mut().unwrap().remove("$schema");
    let list = json!({"type": "array", "items": {"$ref": "#/definitions/it"}});
    json!({"$schema": draft, "properties": {"list": list}, "definitions": {"it": schema}})
        .to_string()
}

#[test]
fn mistakes_are_found_deeper_and_behind_references() {
    let needs_the_top =
        |mistake: &Mistake| matches!(mistake.code, "duplicate-key" | "unused-definition");
    for mistake in mistakes().into_iter().filter(|mistake| !needs_the_top(mistake)) {
        mistake.assert_found(&check(&buried(&mistake.wrong)), "/definitions/it");
        assert_eq!(summary(&check(&buried(&mistake.fixed))), [""; 0], "{}", mistake.name);
    }
}

#[test]
fn mistakes_are_found_in_other_drafts() {
    let is_about_drafts = |code| matches!(code, "keyword-beside-ref" | "keyword-of-another-draft");
    for mistake in mistakes().into_iter().filter(|mistake| !is_about_drafts(mistake.code)) {
        let declared: Value = serde_json::from_str(&mistake.wrong).unwrap();
        for uri in [
            "https://json-schema.org/draft/2019-09/schema",
            "http://json-schema.org/draft-07/schema#",
        ] {
            if !mistake.wrong.contains("prefixItems") && !mistake.wrong.contains("$id") {
                let text = mistake.wrong.replace(declared["$schema"].as_str().unwrap(), uri);
                mistake.assert_found(&check(&text), "");
            }
        }
    }
}

/// Several of these schemas were written to show a trap, and the warning names that trap.
#[test]
fn idioms_and_reports_get_warnings_only_for_their_faults() {
    let mut warned = Vec::new();
    for (name, folder) in folders("idioms").into_iter().chain(folders("reports")) {
        let input = Input::File(folder.join("schema.json"));
        let found = check_loaded(front(&[input], Path::new(""), &Options::default()), ALL_WARN);
        let warnings = found.iter().filter(|found| found.level > Level::Note);
        warned.extend(warnings.map(|found| format!("{name} {}", found.code)));
    }
    warned.dedup();
    let expected = [
        "draft7-ref-file-plus-required keyword-beside-ref",
        "if-else-selects-sibling-schema if-without-required",
        "if-pattern-prefix-selects-sibling if-without-required",
        "overlapping-anyof-versus-oneof overlapping-one-of",
        "root-oneof-over-grouped-definitions dead-branch",
        "tag-then-presence-two-levels if-without-required",
        "unevaluated-in-sibling-branches closed-object-blind",
        "unevaluated-properties-across-files nonstandard-keyword",
        "defaults-that-fail-their-schema invalid-default",
        "if-else-with-absent-tag if-without-required",
        "string-length-in-code-points impossible-value",
        "tuple-draft7-with-rest keyword-of-another-draft",
    ];
    assert_eq!(warned, expected);
}

#[test]
fn the_metaschemas_are_not_linted() {
    for uri in [
        "http://json-schema.org/draft-04/schema#",
        "http://json-schema.org/draft-07/schema#",
        "https://json-schema.org/draft/2019-09/schema",
        "https://json-schema.org/draft/2020-12/schema",
    ] {
        assert_eq!(summary(&check(&json!({"$ref": uri}).to_string())), [""; 0], "{uri}");
    }
}
