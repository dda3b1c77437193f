//! From a fault to an entry in the list of errors.

use super::fit::Selector;
use super::{Mode, Report};
use crate::error::{Detail, Error, ErrorKind, Errors, Found, Route, SchemaPath};

/// A branch with this many faults is not close, however many more it has.
const MOST_SCORED_FAULTS: u8 = 32;

impl Report<'_> {
    /// Counts a fault of the subject. Returns whether an error is wanted for it.
    pub(super) fn fault(&mut self) -> bool {
        self.fault_explained_from(self.facts.len())
    }

    /// A fault that the facts from `first_fact` on account for.
    pub(super) fn fault_explained_from(&mut self, first_fact: usize) -> bool {
        if self.stopped {
            return false;
        }
        self.fit.faults = self.fit.faults.saturating_add(1);
        self.after_fault(first_fact);
        self.mode == Mode::Collect
    }

    pub(super) fn refuse(&mut self, selector: Selector) -> bool {
        if !self.stopped {
            self.fit.refused_by = self.fit.refused_by.max(selector);
        }
        self.fault()
    }

    /// The fault of a key that is missing or forbidden.
    pub(super) fn wrong_key(&mut self) -> bool {
        if !self.stopped {
            self.fit.add_wrong_key();
        }
        self.fault()
    }

    pub(super) fn after_fault(&mut self, first_fact: usize) {
        match self.mode {
            Mode::Collect => {}
            Mode::Score | Mode::ScoreChild => {
                self.stopped |=
                    self.fit.refused_by >= Selector::Enum || self.fit.faults >= MOST_SCORED_FAULTS;
            }
            Mode::Test => self.stopped = true,
            Mode::Explain => {
                // What held before the fault had no part in the verdict.
                self.facts.drain(self.first_fact..first_fact);
                self.stopped = true;
            }
        }
    }

    /// Counts a fault, and records it where errors are wanted.
    pub(super) fn fail(&mut self, kind: ErrorKind, at: &'static str) {
        if self.fault() {
            self.add(kind, at);
        }
    }

    /// Ends the run, whatever its mode.
    #[cold]
    pub(super) fn abort(&mut self, kind: ErrorKind, at: &'static str) {
        if self.fatal.is_none() {
            self.fatal = Some(self.error(kind, at));
        }
        self.stopped = true;
    }

    #[cold]
    pub(super) fn add(&mut self, kind: ErrorKind, at: &'static str) {
        self.record(self.error(kind, at));
    }

    #[cold]
    pub(super) fn add_with(&mut self, kind: ErrorKind, at: &'static str, detail: Detail) {
        let mut error = self.error(kind, at);
        error.detail = detail;
        self.record(error);
    }

    pub(super) fn found(&self) -> Found {
        Found::of(self.subject.node)
    }

    /// An error at the subject.
    pub(super) fn error(&self, kind: ErrorKind, at: &'static str) -> Error {
        let mut error = Error::new(kind, self.path.iter().map(|step| step.to_segment()).collect());
        error.schema_path = SchemaPath(at);
        error.found = self.found();
        if self.subject.is_key {
            error.key = self.subject.node.text().map(Into::into);
        }
        error.route = Route((!self.references.is_empty()).then(|| self.route_to(at)));
        error
    }

    /// Lists an error, unless it repeats another or only follows from one.
    pub(super) fn record(&mut self, mut error: Error) {
        if self.stopped || !self.give_reasons(&mut error) {
            return;
        }
        error.closest = error.closest.or(self.closest);
        self.word(&mut error);
        let at_same_place = |other: &Error| {
            other.key == error.key
                && other.instance_path.0.iter().rev().eq(error.instance_path.0.iter().rev())
        };
        if self.errors.iter().any(|other| at_same_place(other) && covers(other, &error)) {
            return;
        }
        if is_wrong_value(&error.kind) {
            self.errors.retain(|other| !(at_same_place(other) && is_about_whole(&other.kind)));
        }
        if self.errors.len() < Errors::LIMIT {
            // Most documents have one fault, and room for four is past an allocator's quick sizes.
            self.errors.reserve_exact(usize::from(self.errors.is_empty()));
            self.errors.push(error);
        } else if let (Some(surplus), 0) = (&mut self.surplus, self.list) {
            surplus.push(error);
        } else {
            self.truncated = true;
            self.stopped = true;
        }
    }
}

/// Whether the value must be replaced by another altogether.
pub(super) fn is_wrong_value(kind: &ErrorKind) -> bool {
    matches!(kind, ErrorKind::Type { .. } | ErrorKind::Enum { .. })
}

/// Whether the error says nothing more once the value is known to be wrong altogether.
fn is_about_whole(kind: &ErrorKind) -> bool {
    use ErrorKind::{MultipleMatches, Never, NoMatch, Not};
    is_wrong_value(kind) || matches!(kind, Never | Not | NoMatch { .. } | MultipleMatches { .. })
}

/// Whether an earlier error leaves nothing to say for a later one at the same place.
fn covers(earlier: &Error, later: &Error) -> bool {
    match (&earlier.kind, &later.kind) {
        // A list of values says more than a type, and a shorter list more than a longer one.
        (ErrorKind::Type { .. }, ErrorKind::Enum { .. }) => later.closest.is_some(),
        (ErrorKind::Enum { allowed: wide }, ErrorKind::Enum { allowed: narrow }) => {
            later.closest.is_some()
                || narrow.constants().count() >= wide.constants().count()
                || !narrow.constants().all(|value| wide.constants().any(|other| other == value))
        }
        (ErrorKind::Not, ErrorKind::Not) => {
            earlier.because == later.because && earlier.detail == later.detail
        }
        (ErrorKind::MinContains { .. } | ErrorKind::MaxContains { .. }, kind) => {
            let is_same_rule = match earlier.detail {
                Detail::None => earlier.schema_path == later.schema_path,
                _ => earlier.detail == later.detail,
            };
            earlier.kind == *kind && is_same_rule
        }
        (earlier, later) => earlier == later || is_wrong_value(earlier) && is_about_whole(later),
    }
}
