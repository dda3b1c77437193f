//! `schema-codegen test`.

use super::judge::{Judge, Verdict, counted, heading, with_judge};
use super::{FINDINGS, SUCCESS, print};
use crate::diagnostic::{Diagnostic, one_line};
use crate::documents::{Document, File, Syntax};
use crate::interpret::Unchecked;
use crate::load::{self, Json};
use crate::source::{FileId, Span};
use crate::why::Coverage;
use clap::ArgMatches;
use std::fmt::Write;
use std::ops::Range;

const INVALID_CASE: &str = "invalid-case";
const LAYOUT: &str = r#"write `{"tests": [{"description": "...", "data": ..., "valid": true}]}`"#;
const MOST_UNREACHED: usize = 100;

/// A document with its expected verdict.
struct Test {
    description: Option<String>,
    start: Span,
    /// In the JSON of the list.
    data: Range<usize>,
    is_valid: bool,
}

#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
    /// Files and entries that are no tests.
    broken: usize,
    coverage: Coverage,
    unchecked: Vec<Unchecked>,
}

pub(super) fn run(matches: &ArgMatches) -> Result<u8, Diagnostic> {
    let syntax = matches.get_one::<String>("syntax").and_then(|name| Syntax::named(name));
    with_judge(matches, true, |judge, paths| {
        let mut tally = Tally::default();
        for path in paths {
            print(&tally.run_file(judge, &File::read(path, syntax)))?;
        }
        print(&tally.ending(judge))?;
        Ok(if tally.failed + tally.broken == 0 { SUCCESS } else { FINDINGS })
    })
}

impl Tally {
    fn run_file(&mut self, judge: &Judge<'_>, file: &File) -> String {
        let documents = match judge.documents_of(file) {
            Ok(documents) => documents,
            Err(error) => return self.refuse(judge, &judge.unreadable(error, file)),
        };
        let mut text = String::new();
        for document in &documents {
            for test in tests_in(document) {
                text += &match test {
                    Ok(test) => self.run_test(judge, file, document, &test),
                    Err(error) => self.refuse(judge, &judge.unreadable(error, file)),
                };
            }
        }
        text
    }

    fn refuse(&mut self, judge: &Judge<'_>, verdict: &Verdict) -> String {
        self.broken += 1;
        judge.errors_as_text(verdict)
    }

    fn run_test(
        &mut self,
        judge: &Judge<'_>,
        file: &File,
        document: &Document<'_>,
        test: &Test,
    ) -> String {
        let (verdict, json) =
            (judge.judge(file, document, test.data.clone()), &document.json[test.data.clone()]);
        if verdict.is_malformed() {
            return self.refuse(judge, &verdict);
        }
        judge.warn_of_unchecked(&verdict, &mut self.unchecked);
        judge.tracer.cover(judge.schema.node, json, &mut self.coverage);
        if verdict.faults.is_empty() == test.is_valid {
            self.passed += 1;
            return String::new();
        }
        self.failed += 1;
        let name =
            test.description.as_ref().map(|it| format!(" ({})", one_line(it))).unwrap_or_default();
        let heading = format!("FAILED {}{name}", heading(file, test.start));
        match (test.is_valid, verdict.unchecked.is_empty()) {
            (true, _) => format!(
                "{heading}: should be valid, but is not\n\n{}",
                judge.errors_as_text(&verdict)
            ),
            (false, is_sure) => {
                let doubt = if is_sure { "" } else { " as far as it was checked" };
                format!(
                    "{heading}: should be invalid, but passes{doubt}\n{}\n",
                    judge.why_as_text(&judge.why(json))
                )
            }
        }
    }

    fn ending(&self, judge: &Judge<'_>) -> String {
        let mut text = format!("{} passed, {} failed", counted(self.passed, "test"), self.failed);
        if self.broken > 0 {
            let _ = write!(text, ", {} could not be read", self.broken);
        }
        let (reached, missed) = judge.tracer.unreached(judge.schema.node, &self.coverage);
        if !missed.is_empty() {
            text += "\n\nBranches and cases that no document reached:";
        } else if reached > 0 {
            text += "\nEvery branch and case was reached.";
        }
        for (what, place) in missed.iter().take(MOST_UNREACHED) {
            let _ = write!(text, "\n  none {} [{}]", one_line(what), judge.describe(place));
        }
        if missed.len() > MOST_UNREACHED {
            let _ = write!(text, "\n  and {} more", missed.len() - MOST_UNREACHED);
        }
        text + "\n"
    }
}

/// The entries of `tests`. A bare list of them will do, and so will a single one, as in JSON Lines.
fn tests_in(document: &Document<'_>) -> Vec<Result<Test, Diagnostic>> {
    let root = match load::parse_json(FileId::default(), &document.json) {
        Ok(root) => root,
        Err(error) => {
            let span = error.span.map(|span| document.span_at(span.start as usize));
            return vec![Err(Diagnostic { span, ..error })];
        }
    };
    let list = root.get("tests").unwrap_or(&root);
    match list.as_array() {
        Some([]) => vec![Err(misfit(document, list, "the list has no tests"))],
        Some(entries) => entries.iter().map(|entry| test_of(document, entry)).collect(),
        None if root.get("data").is_some() => vec![test_of(document, &root)],
        None => vec![Err(misfit(document, list, "expected a list of tests under `tests`"))],
    }
}

fn test_of(document: &Document<'_>, entry: &Json) -> Result<Test, Diagnostic> {
    let member = |key: &str| {
        entry.get(key).ok_or_else(|| misfit(document, entry, &format!("this test has no `{key}`")))
    };
    let (data, valid) = (member("data")?.span, member("valid")?);
    let wrong = || {
        misfit(document, valid, &format!("`valid` must be true or false, not {}", valid.describe()))
    };
    Ok(Test {
        description: entry.text("description").map(str::to_owned),
        start: document.span_at(entry.span.start as usize),
        data: data.start as usize..data.end as usize,
        is_valid: valid.as_bool().ok_or_else(wrong)?,
    })
}

fn misfit(document: &Document<'_>, json: &Json, problem: &str) -> Diagnostic {
    Diagnostic::error(INVALID_CASE, problem)
        .at(document.span_at(json.span.start as usize), "")
        .help(LAYOUT)
}
