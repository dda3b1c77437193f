//! The examples of docs/lints.md.

use super::{check_loaded, in_workspace, read, summary};
use crate::diagnostic::{Level, code};
use crate::lint::CODES;
use crate::normalize::Front;
use crate::options::Options;

#[test]
fn every_code_has_a_wrong_and_a_right_example() {
    let manual = read(&in_workspace("docs/lints.md")).replace('\r', "");
    let mut listed = Vec::new();
    for entry in manual.split("\n### `").skip(1) {
        let (code, rest) = entry.split_once('`').unwrap();
        listed.push(code);
        // These need YAML or an option, and are tested where they are found.
        let elsewhere = [
            code::NONSTANDARD_YAML,
            code::BROKEN_KEYWORD,
            code::PATCH_MISMATCH,
            code::UNDERIVABLE,
            code::UNREADABLE_VARIANT,
            code::NEXT_EDITION,
        ];
        if elsewhere.contains(&code) {
            continue;
        }
        let (text, rest) = rest.split_once("// wrong\n").unwrap();
        let (wrong, rest) = rest.split_once("// right\n").unwrap();
        let (right, _) = rest.split_once("```").unwrap();
        let level = if text.contains("Always a note") { Level::Note } else { Level::Warning };
        let data_references = text.trim_start().starts_with("With `data_references`");
        let options = Options { data_references, ..Options::default() };
        let check = |schema| check_loaded(Front::of(schema, &options));
        let found = check(wrong);
        let is_found = found.iter().any(|found| found.code == code && found.level == level);
        assert!(is_found, "{code}: {:?}", summary(&found));
        assert_eq!(summary(&check(right)), [""; 0], "{code}");
    }
    let mut known = [CODES, code::WARNINGS].concat();
    known.sort_unstable();
    listed.sort_unstable();
    assert_eq!(listed, known);
}
