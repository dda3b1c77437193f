//! The command `sample`.
#![cfg(feature = "cli")]

mod common;
#[path = "common/program.rs"]
mod program;

use common::folder;
use program::run;

const MANUAL: &str = include_str!("../../docs/samples.md");

/// The first block of the manual with this language and this first line.
fn block(start: &str) -> &'static str {
    let (_, rest) = MANUAL.split_once(&format!("```{start}\n")).expect(start);
    rest.split_once("```").unwrap().0
}

#[test]
fn the_manual_shows_what_is_printed() {
    let folder = folder("sample-manual", &[("payment.json", block("json"))]);
    let valid = run(&folder, "sample payment.json");
    assert_eq!((valid.status, &*valid.err), (0, ""));
    assert_eq!(valid.out, block("console\n$ schema-codegen sample payment.json"));

    let invalid = run(&folder, "sample payment.json --invalid --count 4");
    let shown = block("console\n$ schema-codegen sample payment.json --invalid --count 4");
    let (documents, rules): (Vec<_>, Vec<_>) =
        shown.lines().partition(|it| !it.starts_with("line "));
    assert_eq!(Vec::from_iter(invalid.out.lines()), documents);
    assert_eq!(Vec::from_iter(invalid.err.lines().take(4)), rules);
}

#[test]
fn validate_agrees_with_every_line() {
    let folder = folder("sample-validate", &[("payment.json", block("json"))]);
    for (flags, errors) in [("--count 25 --seed 9", 0), ("--invalid", 1)] {
        let documents = run(&folder, &format!("sample payment.json {flags}")).out;
        std::fs::write(folder.join("out.jsonl"), &documents).unwrap();
        let results = run(&folder, "validate payment.json out.jsonl --json").out;
        let results: Vec<serde_json::Value> = serde_json::from_str(&results).unwrap();
        assert_eq!(results.len(), documents.lines().count());
        assert!(results.len() > 8, "{documents}");
        assert!(results.iter().all(|it| it["errors"].as_array().unwrap().len() == errors));
    }
}

#[test]
fn says_what_is_missing() {
    let description = "{openapi: 3.0.3, components: {schemas: {
        Size: {type: string, maxLength: 1, enum: [s, xl]}, Void: {type: integer, minimum: 2, maximum: 1}}}}";
    let folder = folder("sample-missing", &[("api.yaml", description)]);
    let size = run(&folder, "sample api.yaml --type Size --count 2");
    assert_eq!((size.status, &*size.out), (0, "\"s\"\n"));
    assert!(size.err.contains("found only 1 of 2"), "{}", size.err);
    assert!(size.err.contains("not reached: #/components/schemas/Size/enum: the value \"xl\""));

    let void = run(&folder, "sample api.yaml --type Void");
    assert_eq!((void.status, &*void.out), (1, ""));
    assert!(void.err.contains("no-sample") && void.err.contains("api.yaml:2:"), "{}", void.err);
    for wrong in ["", "--type Sise", "--type Size --count many", "--type Size --seed -1"] {
        assert_eq!(run(&folder, &format!("sample api.yaml {wrong}")).status, 2, "{wrong}");
    }
}
