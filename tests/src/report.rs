//! Prints failures, and counts.

use crate::case::{Case, Test};
use crate::laws::{Exception, Fault};
use crate::runner::Outcome;
use schema_probe::protocol::Entry;
use std::fmt;

/// The failures shown for one schema, unless all are asked for.
const SHOWN: usize = 2;

/// Counts of checks. A schema's code is one check, and each document is one.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tally {
    pub passed: usize,
    pub failed: usize,
}

impl Tally {
    /// Counts one check.
    pub fn count(&mut self, passed: bool) {
        *if passed { &mut self.passed } else { &mut self.failed } += 1;
    }

    /// Adds other counts.
    pub fn add(&mut self, other: Self) {
        self.passed += other.passed;
        self.failed += other.failed;
    }

    /// The share that passed.
    pub fn percent(self) -> f64 {
        100.0 * self.passed as f64 / (self.passed + self.failed).max(1) as f64
    }
}

impl FromIterator<bool> for Tally {
    fn from_iter<I: IntoIterator<Item = bool>>(checks: I) -> Self {
        let mut tally = Self::default();
        checks.into_iter().for_each(|passed| tally.count(passed));
        tally
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} passed, {} failed", self.passed, self.failed)
    }
}

/// What to show and count.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    /// Show every failure in full.
    pub verbose: bool,
    /// A verdict that differs through all entry points alike neither passes nor fails.
    pub verdicts_are_optional: bool,
}

/// Prints one case's failures, and counts its checks.
pub fn case(case: &Case, outcome: &Outcome, style: Style) -> Tally {
    let mut tally = Tally::from_iter([outcome.faults.is_empty()]);
    let mut failures: Vec<String> = outcome.faults.clone();
    if !outcome.faults.is_empty() && outcome.tests.is_empty() {
        tally.failed += case.tests.len();
    }
    for (test, result) in case.tests.iter().zip(&outcome.tests) {
        if !(style.verdicts_are_optional && result.only_verdict_differs) {
            let faults = &result.judgement.faults;
            tally.count(faults.is_empty());
            failures.extend((!faults.is_empty()).then(|| failure(test, faults, style)));
        }
    }
    if !failures.is_empty() {
        print_failures(case, outcome, failures, style);
    }
    tally
}

fn print_failures(case: &Case, outcome: &Outcome, mut failures: Vec<String>, style: Style) {
    println!("FAIL {}\n  schema {}", case.name, case.input.schema.display());
    if let Some(code) = &outcome.code {
        println!("  code {}", code.path.display());
    }
    failures[outcome.faults.len()..].sort_by_key(String::len);
    let (count, lines) = if style.verbose { (usize::MAX, usize::MAX) } else { (SHOWN, 14) };
    for line in failures.iter().take(count).flat_map(|it| it.trim_end().lines().take(lines)) {
        println!("  {line}");
    }
    if failures.len() > count {
        println!("  and {} more; --verbose shows all", failures.len() - count);
    }
}

/// A document, then a line for each fault with the entry points that have it.
pub fn failure(test: &Test, faults: &[Fault], style: Style) -> String {
    let width = if style.verbose { usize::from(u16::MAX) } else { 500 };
    let verdict = if test.valid { "valid" } else { "invalid" };
    let mut text = format!("{} ({verdict}): {:.width$}", test.description, test.document);
    for group in faults.chunk_by(|a, b| style_key(a, style) == style_key(b, style)) {
        let entries: Vec<String> = match group.len() {
            count if count == Entry::ALL.len() => vec!["every entry point".to_owned()],
            _ => group.iter().map(|fault| fault.entry.to_string()).collect(),
        };
        let longest = group.iter().map(|fault| &fault.message).max_by_key(|it| it.len());
        text += &format!("\n    {}: {:.width$}", entries.join(", "), longest.map_or("", |it| it));
    }
    text
}

/// Unless all is asked for, faults that differ only in their details share a line.
fn style_key(fault: &Fault, style: Style) -> &str {
    let summary = fault.message.split(": ").next().filter(|_| !style.verbose);
    summary.unwrap_or(&fault.message)
}

/// One line on how far the cases got, and how often law 2's exceptions applied.
pub fn summary(outcomes: &[Outcome]) -> String {
    let tests = || outcomes.iter().flat_map(|outcome| &outcome.tests);
    let excused = |kind| tests().filter(|test| test.judgement.exception == Some(kind)).count();
    format!(
        "{} schemas, {} generated, {} given to rustc, {} documents run; typed reading excused \
         on {} for an inferred type and on {} for a number; {} listed exceptions",
        outcomes.len(),
        outcomes.iter().filter(|outcome| outcome.code.is_some()).count(),
        outcomes.iter().filter(|outcome| outcome.compiled).count(),
        tests().filter(|test| test.was_run()).count(),
        excused(Exception::InferredType),
        excused(Exception::Number),
        tests().filter(|test| test.failed_as_known).count(),
    )
}
