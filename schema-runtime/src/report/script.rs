//! Lets the generator's interpreter stand in for generated checks.
//!
//! A [`Check`](super::Check) is a plain function, which cannot capture the rule that it stands for.
//! So the interpreter names that rule in a [`Frame`], and passes functions that only call it back.

use super::Report;
use crate::document::Document;
use crate::error::Errors;
use std::borrow::Cow;
use std::mem;

/// Rules that are data.
pub trait Script {
    /// Applies a part of the rule with this index to the report's current value.
    fn run(&self, report: &mut Report<'_>, rule: usize, part: Subschema<'_>);
}

/// One of the subschemas of a rule.
#[derive(Clone, Copy)]
pub enum Subschema<'k> {
    Nth(usize),
    /// Whatever applies to the member with this key.
    Member(&'k str),
}

/// The rule of a [`Script`] that is running.
#[derive(Clone, Copy, Default)]
pub struct Frame {
    pub rule: usize,
    /// Stands for the address of a generated function, by which results are remembered.
    pub identity: Option<usize>,
}

/// The errors that a script finds, starting from `start`.
pub(crate) fn collect_by_script(
    document: Document<'_>,
    script: &dyn Script,
    start: &dyn Fn(&mut Report<'_>),
) -> Option<Errors> {
    document.with_root(|root| {
        let mut report = Report { script: Some(script), ..Report::new(root) };
        start(&mut report);
        report.finish()
    })
}

impl<'v> Report<'v> {
    /// Runs a job during which [`Report::call_back`] goes to this rule.
    #[inline]
    pub fn in_frame<T>(&mut self, frame: Frame, job: impl FnOnce(&mut Self) -> T) -> T {
        let outer = mem::replace(&mut self.frame, frame);
        let result = job(self);
        self.frame = outer;
        result
    }

    /// Has the script apply a part of the running rule.
    pub fn call_back(&mut self, part: Subschema<'_>) {
        if let Some(script) = self.script {
            script.run(self, self.frame.rule, part);
        }
    }

    /// The current value, if it is a string and the check still runs.
    pub fn current_text(&self) -> Option<Cow<'v, str>> {
        self.subject.node.text().filter(|_| !self.stopped)
    }
}
