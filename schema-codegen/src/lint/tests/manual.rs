//! The examples of docs/lints.md.

use super::{check_with, in_workspace, read, summary};
use crate::diagnostic::{Level, code};
use crate::lint::CODES;
use crate::options::Options;

pub(super) struct Example {
    pub code: String,
    level: Level,
    pub options: Options,
    pub wrong: String,
    right: String,
}

/// Each code, with the text under its heading.
fn entries() -> Vec<(String, String)> {
    let manual = read(&in_workspace("docs/lints.md")).replace('\r', "");
    let entries = manual.split("\n### `").skip(1).filter_map(|entry| entry.split_once('`'));
    entries.map(|(code, text)| (code.to_owned(), text.to_owned())).collect()
}

pub(super) fn examples() -> Vec<Example> {
    // These need YAML or an option, and are tested where they are found.
    let elsewhere = [
        code::NONSTANDARD_YAML,
        code::BROKEN_KEYWORD,
        code::PATCH_MISMATCH,
        code::UNDERIVABLE,
        code::MISLEADING_DERIVE,
        code::NOT_BUNDLED,
        code::UNREADABLE_VARIANT,
        code::EXTERN_MISMATCH,
        code::UNCHECKED_FORMAT,
        code::UNFIT_FORMAT_TYPE,
        code::NEXT_EDITION,
    ];

    let example = |(code, rest): (String, String)| {
        let (text, rest) = rest.split_once("// wrong\n").expect(&code);
        let (wrong, rest) = rest.split_once("// right\n").unwrap();
        let (right, _) = rest.split_once("```").unwrap();
        let level = if text.contains("Always a note") { Level::Note } else { Level::Warning };
        let data_references = text.trim_start().starts_with("With `data_references`");
        let options = Options { data_references, ..Options::default() };
        Example { code, level, options, wrong: wrong.to_owned(), right: right.to_owned() }
    };
    entries()
        .into_iter()
        .filter(|(code, _)| !elsewhere.contains(&code.as_str()))
        .map(example)
        .collect()
}

#[test]
fn every_code_has_a_wrong_and_a_right_example() {
    for Example { code, level, options, wrong, right } in examples() {
        let found = check_with(&wrong, &options);
        let is_found = found.iter().any(|found| found.code == code && found.level == level);
        assert!(is_found, "{code}: {:?}", summary(&found));
        assert_eq!(summary(&check_with(&right, &options)), [""; 0], "{code}");
    }
    let mut listed: Vec<String> = entries().into_iter().map(|(code, _)| code).collect();
    let mut known = [CODES, code::WARNINGS].concat();
    known.sort_unstable();
    listed.sort_unstable();
    assert_eq!(listed, known);
}
