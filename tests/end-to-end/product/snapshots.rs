//! Pins names and shapes, which are public API. `BLESS=1` rewrites what is pinned.

use crate::{declarations, declarations_in};
use schema_codegen::Builder;
use schema_test_support::files;
use schema_tests::suites::{Schema, Suite};
use std::path::Path;

fn is_blessing() -> bool {
    std::env::var_os("BLESS").is_some()
}

/// Whether the file holds the text. If not, prints what it would have to hold.
fn is_pinned(path: &Path, found: &str) -> bool {
    if is_blessing() {
        files::write_if_changed(path, found).unwrap();
    }
    let is_same = files::read(path).is_ok_and(|pinned| pinned.replace('\r', "") == found);
    if !is_same {
        println!("{} is now:\n{found}", path.display());
    }
    is_same
}

fn assert_each(suite: Suite, holds: impl Fn(&Schema) -> bool) {
    let mut schemas = suite.schemas().unwrap().unwrap();
    schemas.retain(|schema| !holds(schema));
    let names: Vec<&str> = schemas.iter().map(|schema| schema.name.as_str()).collect();
    assert!(names.is_empty(), "the types changed in {names:#?}");
}

/// `types.snap` has edition 1. `types-2.snap` has edition 2, and exists only where that differs.
fn both_editions_are_pinned(schema: &Schema) -> bool {
    let path = &schema.input.schema;
    let [first, second] = [1, 2].map(|edition| declarations(Builder::new(path).edition(edition)));
    let second_path = path.with_file_name("types-2.snap");
    if first == second && is_blessing() && second_path.exists() {
        std::fs::remove_file(&second_path).unwrap();
    }
    let second_is_pinned =
        if first == second { !second_path.exists() } else { is_pinned(&second_path, &second) };
    is_pinned(&path.with_file_name("types.snap"), &first) && second_is_pinned
}

#[test]
fn the_types_of_every_idiom() {
    assert_each(Suite::Idioms, both_editions_are_pinned);
}

#[test]
fn the_types_of_every_report() {
    assert_each(Suite::Reports, both_editions_are_pinned);
}

#[test]
fn the_types_of_every_field_case_under_its_flags() {
    assert_each(Suite::Field, |Schema { name, input }| {
        let generated = input.builder().generate_quietly();
        let generated = generated.inspect_err(|error| println!("{name}: {error}"));
        let path = input.schema.with_file_name("types.snap");
        generated.is_ok_and(|it| is_pinned(&path, &declarations_in(it.code())))
    });
}

#[test]
fn what_explain_says() {
    let mut cases = vec![
        "idioms/chained-discriminators",
        "idioms/implication-anyof-not",
        "idioms/one-or-many-nested-oneof",
        "idioms/overlapping-anyof-versus-oneof",
        "idioms/tag-tightens-constraint-only",
        "reports/not-with-a-type",
        "reports/oneof-required-lists",
        "reports/recursion-through-allof",
    ];
    cases.retain(|case| {
        let folder = files::checkout().join("tests/cases").join(case);
        // As text, so that the positions hold no path of this machine.
        let schema = files::read(&folder.join("schema.json")).unwrap();
        let explanation = Builder::inline("schema.json", schema).explain().unwrap();
        !is_pinned(&folder.join("explain.snap"), &explanation)
    });
    assert!(cases.is_empty(), "the explanation changed for {cases:#?}");
}

/// A `json` block is a schema, with any switch after the word. The next block holds its types.
#[test]
fn the_page_on_types_shows_what_its_schemas_give() {
    let path = files::checkout().join("docs/types.md");
    let page = files::read(&path).unwrap().replace('\r', "");
    let mut parts: Vec<String> = page.split("```").map(str::to_owned).collect();
    let mut schemas = 0;
    for block in (1..parts.len()).step_by(2) {
        let Some(rest) = parts[block].strip_prefix("json") else { continue };
        let (switches, schema) = rest.split_once('\n').unwrap();
        let mut builder = Builder::inline("schema.json", schema);
        builder.edition(3);
        for switch in switches.split_whitespace() {
            builder.option(switch, "true");
        }
        assert!(parts[block + 2].starts_with("rust\n"), "no Rust follows {schema}");
        parts[block + 2] = format!("rust\n{}", declarations(builder.deny("warnings")));
        schemas += 1;
    }
    assert!(schemas > 0 && is_pinned(&path, &parts.join("```")));
}
