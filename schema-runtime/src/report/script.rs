//! Lets the generator's interpreter stand in for generated checks.
//!
//! A [`Check`] is a plain function, which cannot capture the rule that it stands for.
//! So the interpreter names that rule in a [`Frame`], and passes functions that only call it back.

use super::{Check, Mode, Report, Step};
use crate::document::Document;
use crate::error::{Error, Errors, FactAt, State};
use crate::guide::Guide;
use crate::kind::Kind;
use crate::secrets::Secrets;
use std::borrow::Cow;
use std::mem;

/// Rules that are data.
pub trait Script {
    /// Applies a part of the rule with this index to the report's current value.
    fn run(&self, report: &mut Report<'_>, rule: usize, part: Subschema<'_>);
    fn secrets(&self) -> Guide<'_>;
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
    with_script(document, script, |mut report| {
        start(&mut report);
        report.finish(script.secrets())
    })
}

/// Lets `look` go through a document and ask questions of its values.
pub(crate) fn look_by_script(
    document: Document<'_>,
    script: &dyn Script,
    look: impl FnOnce(&mut Report<'_>),
) {
    with_script(document, script, |mut report| look(&mut report));
}

/// Runs a job on a report at the root of a document.
fn with_script<T>(
    document: Document<'_>,
    script: &dyn Script,
    job: impl FnOnce(Report<'_>) -> T,
) -> T {
    document.with_root(|root| job(Report { script: Some(script), ..Report::new(root) }))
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

    fn secrets(&self) -> Guide<'v> {
        self.script.map_or(Guide::NONE, Script::secrets)
    }

    /// The current value, if it is a string and the check still runs.
    pub fn current_text(&self) -> Option<Cow<'v, str>> {
        self.subject.node.text().filter(|_| !self.stopped)
    }
}

/// The questions of one who explains a valid document.
impl Report<'_> {
    pub fn current_kind(&self) -> Kind {
        self.subject.node.kind()
    }

    pub fn has_key(&self, key: &str) -> bool {
        self.object_members().is_some_and(|members| members.get(key).is_some())
    }

    /// In the order of [`Report::each_child`].
    pub fn current_keys(&self) -> Vec<String> {
        let mut keys = Vec::new();
        self.object_members().inspect(|members| {
            members.visit(|_, key, _| (keys.push(key.text().unwrap_or_default().into()), true).1);
        });
        keys
    }

    /// Moves to each member or item in turn, and counts them from zero.
    pub fn each_child(&mut self, visit: &mut dyn FnMut(&mut Report<'_>, usize)) {
        let (node, mut turn) = (self.subject.node, 0);
        let mut enter = |step, value| {
            self.descend(step, value, |report| visit(report, turn));
            turn += 1;
            !self.stopped
        };
        node.members().inspect(|members| members.visit(|_, key, it| enter(Step::Key(key), it)));
        node.items().into_iter().flatten().enumerate().all(|(at, it)| enter(Step::Index(at), it));
    }

    pub fn passes(&mut self, check: Check) -> bool {
        self.attempt(Mode::Test, check).fit.passes() && self.fatal.is_none()
    }

    /// The facts that an error would give as its reason, less those that say nothing.
    pub fn deciding_facts(&mut self, check: Check) -> Vec<String> {
        let path: Vec<_> = self.path.iter().map(|step| step.to_segment()).collect();
        let mut facts = self.explain(self.subject, path.len(), check);
        let secrets = Secrets::of_document(self.secrets());
        facts.iter_mut().for_each(|fact| fact.hide(&path, &|at| secrets.at(at).secrecy()));
        let telling = facts.iter().filter(|fact| !matches!(fact.state, State::Passes(_)));
        telling.map(|fact| FactAt(fact, &path).to_string()).collect()
    }

    pub fn errors_apart(&mut self, check: Check) -> Vec<Error> {
        // What is remembered of an earlier list would keep its errors out of this one.
        let memo = mem::take(&mut self.memo);
        let (mut errors, _) = self.apart(0, check);
        self.memo = memo;
        errors.iter_mut().for_each(|error| error.hide_secrets(self.secrets(), Some(self.root)));
        errors
    }
}
