//! Pins names and shapes, which are public API. `BLESS=1` rewrites what is pinned.

use crate::declarations;
use schema_codegen::Builder;
use schema_test_support::files;
use std::path::Path;

/// Whether the file holds the text. If not, prints what it would have to hold.
fn is_pinned(path: &Path, found: &str) -> bool {
    if std::env::var_os("BLESS").is_some() {
        files::write_if_changed(path, found).unwrap();
    }
    let is_same = files::read(path).is_ok_and(|pinned| pinned.replace('\r', "") == found);
    if !is_same {
        println!("{} is now:\n{found}", path.display());
    }
    is_same
}

fn assert_types_are_pinned(corpus: &str) {
    let mut folders = files::entries(&files::checkout().join("tests/cases").join(corpus)).unwrap();
    folders.retain(|folder| folder.is_dir());
    assert!(!folders.is_empty());
    folders.retain(|folder| {
        let types = declarations(&Builder::new(folder.join("schema.json")));
        !is_pinned(&folder.join("types.snap"), &types)
    });
    assert!(folders.is_empty(), "the types changed in {folders:#?}");
}

#[test]
fn the_types_of_every_idiom() {
    assert_types_are_pinned("idioms");
}

#[test]
fn the_types_of_every_report() {
    assert_types_are_pinned("reports");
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
        for switch in switches.split_whitespace() {
            builder.option(switch, "true");
        }
        assert!(parts[block + 2].starts_with("rust\n"), "no Rust follows {schema}");
        parts[block + 2] = format!("rust\n{}", declarations(builder.deny("warnings")));
        schemas += 1;
    }
    assert!(schemas > 0 && is_pinned(&path, &parts.join("```")));
}
