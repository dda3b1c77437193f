//! The cases of tests/cases/advice. `findings` in each `case.json` is all that is said of its schema.

use super::corpus::folders;
use super::{check_loaded, check_with, in_workspace, read, summary};
use crate::diagnostic::{Diagnostic, Level};
use crate::edition::Edition;
use crate::normalize::Front;
use crate::options::{Key, Options};
use serde_json::{Value, json};
use std::path::PathBuf;

pub(super) struct Case {
    folder: PathBuf,
    json: Value,
    options: Options,
}

impl Case {
    pub fn named(name: &str) -> Case {
        let folder = in_workspace("tests/cases/advice").join(name);
        let json: Value = serde_json::from_str(&read(&folder.join("case.json"))).unwrap();
        let mut options = Options::default();
        let mut flags =
            json["flags"].as_array().unwrap().iter().filter_map(Value::as_str).peekable();
        while let Some(flag) = flags.next() {
            let key = Key::named(&flag[2..].replace('-', "_")).unwrap();
            options.set(key, flags.next_if(|it| !it.starts_with("--")).unwrap_or("true")).unwrap();
        }
        Case { folder, json, options }
    }

    pub fn into_schema(self) -> (String, Options) {
        (read(&self.folder.join("schema.json")), self.options)
    }
}

#[test]
fn each_case_gets_exactly_its_findings_and_its_fix_none() {
    let cases = folders("advice");
    assert_eq!(cases.len(), 30);
    for (name, _) in cases {
        let Case { folder, json, options } = Case::named(&name);
        let whole = |found: &Diagnostic| {
            json!([
                format!("{} {} {}", found.level, found.code, found.pointer),
                found.message,
                found.help
            ])
        };
        let front = Front::of(&read(&folder.join("schema.json")), &options);
        let mut found = check_loaded(front, options.edition);
        found.sort_by_key(|it| it.span);
        assert_eq!(found.iter().map(whole).collect::<Value>(), json["findings"], "{name}");
        if let Ok(fixed) = std::fs::read_to_string(folder.join("fixed.json")) {
            assert_eq!(summary(&check_with(&fixed, &options)), [""; 0], "{name}");
        }
    }
}

#[test]
fn newer_lints_are_notes_in_the_released_editions() {
    let (schema, options) = Case::named("pair-rule-inside-one-any-of-branch").into_schema();
    let levels = |edition| {
        let found = check_loaded(Front::of(&schema, &options), edition);
        found.iter().map(|it| it.level).collect::<Vec<_>>()
    };
    assert_eq!([Edition::FIRST, Edition::SECOND].map(levels), [[Level::Note]; 2]);
    assert_eq!(levels(Edition { newer_lints_warn: true, ..Edition::SECOND }), [Level::Warning]);
}
