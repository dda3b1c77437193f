//! Collects the errors of a document that is known to be invalid.
//!
//! The generator writes a [`Check`] for each schema, which calls one method of [`Report`] for each
//! keyword. The report knows the current value, and the same check serves every [`Mode`]. Each
//! `at` argument is where a keyword is written: its document, `#` and a JSON pointer.

mod array;
mod bearing;
mod condition;
mod data;
mod explain;
mod fit;
mod marks;
mod object;
mod part;
mod record;
mod scalar;
mod script;
mod shared;
mod tie;
mod union;
mod worded;

pub use scalar::{WHOLE, WRITTEN_WHOLE};
pub use script::{Frame, Script, Subschema};
pub(crate) use script::{collect_by_script, look_by_script};
pub use worded::{Messages, Occasion};

use crate::data::Trail;
use crate::document::{Document, Node};
use crate::error::{Closest, Error, ErrorKind, Errors, Fact, Segment};
use crate::guide::Guide;
use crate::{MAX_DEPTH, stack};
use condition::Cause;
use fit::Fit;
use marks::Marks;
use shared::{Memo, Reference};
use std::mem;

/// A generated function that applies a schema to the report's current value.
pub type Check = fn(&mut Report<'_>);

/// Why a check is run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Mode {
    /// To record errors.
    Collect,
    /// To see how close a branch comes.
    Score,
    /// The same, on a member or an item of the branch's value. Below those, a test is enough.
    ScoreChild,
    /// For the verdict alone: it stops at the first fault.
    Test,
    /// As a test, but noting the facts that decide it.
    Explain,
}

/// A value, or the key of a member.
#[derive(Clone, Copy)]
struct Subject<'v> {
    node: Node<'v>,
    is_key: bool,
}

impl<'v> Subject<'v> {
    fn of(node: Node<'v>) -> Self {
        Subject { node, is_key: false }
    }
}

#[derive(Clone, Copy)]
enum Step<'v> {
    Key(Node<'v>),
    Index(usize),
}

impl Step<'_> {
    fn to_segment(self) -> Segment {
        match self {
            Step::Key(key) => Segment::Key(key.text().unwrap_or_default().into_owned()),
            Step::Index(index) => Segment::Index(index),
        }
    }
}

/// What one check found on one value.
#[derive(Clone, Default)]
struct Outcome {
    fit: Fit,
    marks: Option<Box<Marks>>,
}

/// What generated checks write to.
pub struct Report<'v> {
    root: Node<'v>,
    subject: Subject<'v>,
    path: Vec<Step<'v>>,
    /// The containers along the path, if the schema has `$data`.
    trail: Option<Box<Trail<Node<'v>>>>,
    mode: Mode,
    /// Nothing that the running check could still find matters.
    stopped: bool,
    /// How the subject has fared in the running check.
    fit: Fit,
    /// The evaluated members or items of the subject, while an `unevaluated*` keyword waits for them.
    /// Boxed, since every step moves it and few schemas have any.
    marks: Option<Box<Marks>>,

    errors: Vec<Error>,
    truncated: bool,
    /// The errors past the limit, where all are wanted.
    surplus: Option<Vec<Error>>,
    /// An error that leaves no verdict, and so ends the run in every mode.
    fatal: Option<Error>,
    /// Why the rules that are running apply, outermost first.
    causes: Vec<Cause<'v>>,
    closest: Option<Closest>,
    /// The running schemas that have messages of their own, outermost first.
    worded: Vec<worded::Worded>,

    facts: Vec<Fact>,
    /// Where the facts of the running check begin.
    first_fact: usize,

    /// The references that led to the running check, outermost first.
    references: Vec<Reference>,
    memo: Memo,
    /// The work so far, in values visited and shared checks run, less what is remembered.
    steps: usize,
    /// Names the list in `errors`: zero, or that of one of several equally close branches.
    list: usize,
    /// How many such lists there have been.
    lists: usize,
    /// The value of `lists` at which the outermost tie stops looking into further ones.
    last_list: usize,
    stack_base: usize,

    /// What stands in for generated checks, and which of its rules is running.
    script: Option<&'v dyn Script>,
    frame: Frame,
}

/// The errors that a generated report function finds, up to [`Errors::LIMIT`].
pub(crate) fn collect(
    document: Document<'_>,
    check: Check,
    secrets: fn() -> Guide<'static>,
) -> Option<Errors> {
    let collect = || {
        document.with_root(|root| {
            let mut report = Report::new(root);
            check(&mut report);
            report.finish(secrets())
        })
    };
    let mut errors = collect();
    let lacked_stack =
        |error: &Error| matches!(error.kind, ErrorKind::TooDeep { limit } if limit < MAX_DEPTH);
    if errors.iter().flatten().any(lacked_stack) {
        stack::on_large(&mut || errors = collect());
    }
    errors
}

/// The errors without a limit. Past the usual one they may repeat each other.
pub(crate) fn collect_all(document: Document<'_>, check: Check) -> Vec<Error> {
    document.with_root(|root| {
        let mut report = Report { surplus: Some(Vec::new()), ..Report::new(root) };
        check(&mut report);
        report.errors.extend(report.surplus.into_iter().flatten());
        report.errors
    })
}

impl<'v> Report<'v> {
    fn new(root: Node<'v>) -> Self {
        Report {
            root,
            subject: Subject::of(root),
            path: Vec::with_capacity(16),
            trail: None,
            mode: Mode::Collect,
            stopped: false,
            fit: Fit::default(),
            marks: None,
            errors: Vec::new(),
            truncated: false,
            surplus: None,
            fatal: None,
            causes: Vec::new(),
            closest: None,
            worded: Vec::new(),
            facts: Vec::new(),
            first_fact: 0,
            references: Vec::new(),
            memo: Memo::default(),
            steps: 0,
            list: 0,
            lists: 0,
            last_list: 0,
            stack_base: stack::position(),
            script: None,
            frame: Frame::default(),
        }
    }

    fn finish(mut self, secrets: Guide<'_>) -> Option<Errors> {
        if self.errors.is_empty() && self.fatal.is_none() {
            // Checks skip what the schema leaves open, and the excess depth may lie there.
            self.visit_everything();
        }
        if let Some(fatal) = self.fatal {
            self.truncated |= self.errors.len() >= Errors::LIMIT;
            self.errors.truncate(Errors::LIMIT - 1);
            self.errors.push(fatal);
        }
        worded::drop_repeats(&mut self.errors);
        Some(Errors::new(self.errors, self.truncated)?.without_secrets(secrets, Some(self.root)))
    }

    fn visit_everything(&mut self) {
        self.members(|report, _| report.visit_everything());
        self.items(0, |report| report.visit_everything());
    }

    /// Runs a check on the subject, and keeps its outcome apart from that of the running one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn attempt(&mut self, mode: Mode, check: impl FnOnce(&mut Self)) -> Outcome {
        let outer_mode = mem::replace(&mut self.mode, mode);
        let outer_fit = mem::take(&mut self.fit);
        let outer_marks = self.marks.as_mut().map(mem::take);
        let outer_first_fact = mem::replace(&mut self.first_fact, self.facts.len());
        let was_stopped = self.stopped;
        check(self);
        if mode != Mode::Collect {
            self.stopped = was_stopped || self.fatal.is_some();
        }
        self.mode = outer_mode;
        self.first_fact = outer_first_fact;
        Outcome {
            fit: mem::replace(&mut self.fit, outer_fit),
            marks: mem::replace(&mut self.marks, outer_marks),
        }
    }

    /// Runs a check for its verdict.
    #[inline]
    fn test(&mut self, check: impl FnOnce(&mut Self)) -> Outcome {
        self.attempt(if self.mode == Mode::Explain { Mode::Explain } else { Mode::Test }, check)
    }

    /// Makes an outcome part of that of the running check. Its facts begin at `first_fact`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn adopt(&mut self, outcome: &Outcome, first_fact: usize) {
        self.adopt_marks(outcome);
        self.fit.join(&outcome.fit);
        if !outcome.fit.passes() {
            self.after_fault(first_fact);
        }
    }

    #[inline]
    fn adopt_marks(&mut self, outcome: &Outcome) {
        if let (Some(marks), Some(more)) = (&mut self.marks, &outcome.marks) {
            marks.join(more);
        }
    }

    /// Runs a check on a member or an item, and returns how that fared.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn descend(&mut self, step: Step<'v>, value: Node<'v>, check: impl FnOnce(&mut Self)) -> Fit {
        self.steps += 1;
        self.path.push(step);
        self.enter_subject();
        let subject = mem::replace(&mut self.subject, Subject::of(value));
        let (mode, fit, marks) = (self.mode, mem::take(&mut self.fit), self.marks.take());
        self.mode = match mode {
            Mode::Score => Mode::ScoreChild,
            Mode::ScoreChild => Mode::Test,
            _ => mode,
        };
        let first_fact = self.facts.len();
        if self.path.len() >= MAX_DEPTH && value.kind().is_container() {
            self.abort(ErrorKind::TooDeep { limit: MAX_DEPTH }, "#");
        } else {
            check(self);
        }
        match mode {
            Mode::Explain => self.note_child(first_fact),
            Mode::Score | Mode::ScoreChild => self.stopped = self.fatal.is_some(),
            Mode::Collect | Mode::Test => {}
        }
        self.path.pop();
        self.leave_subject();
        (self.subject, self.mode, self.marks) = (subject, mode, marks);
        let child = mem::replace(&mut self.fit, fit);
        if !child.passes() {
            self.fit.add_failed_child(&child);
            self.after_fault(self.first_fact);
        }
        child
    }

    /// Applies a schema that has `unevaluatedProperties` or `unevaluatedItems`.
    pub fn track(&mut self, check: Check) {
        let outer = self.marks.replace(Box::default());
        check(self);
        let marks = mem::replace(&mut self.marks, outer);
        self.adopt_marks(&Outcome { fit: Fit::default(), marks });
    }

    #[inline]
    fn mark(&mut self, position: usize) {
        if let Some(marks) = &mut self.marks {
            marks.set(position);
        }
    }

    /// After an error that leaves open which keywords would have evaluated the subject.
    fn mark_everything(&mut self) {
        if let Some(marks) = &mut self.marks {
            marks.set_all();
        }
    }

    fn is_marked(&self, position: usize) -> bool {
        self.marks.as_ref().is_some_and(|marks| marks.has(position))
    }
}
