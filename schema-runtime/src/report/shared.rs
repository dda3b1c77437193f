//! Checks that can be reached in several ways, and what is remembered of them.
//!
//! Overlapping unions apply one check to one value again and again. Remembering the costly runs
//! keeps the whole linear in the document.

use super::{Check, Mode, Outcome, Report};
use crate::error::{Error, ErrorKind, SchemaPath};
use crate::stack;
use std::collections::{BTreeMap, HashMap};

/// Work that is cheaper to repeat than to remember, in steps.
const WORTH_REMEMBERING: usize = 256;
/// Past this many entries only very costly runs are kept, or memory would outgrow the document.
const FEW_ENTRIES: usize = 1 << 12;
const VERY_COSTLY: usize = 1 << 10;

/// A `$ref` that is being followed.
pub(super) struct Reference {
    /// Where it is written, and on through each further reference that stands alone.
    from: &'static str,
    to: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Run {
    subject: usize,
    check: usize,
    mode: Mode,
    has_marks: bool,
}

#[derive(Default)]
pub(super) struct Memo {
    /// By the run and, where it collects, by the list that has its errors.
    outcomes: BTreeMap<(Run, usize), Outcome>,
    /// The errors of runs that more than one list has asked for.
    findings: HashMap<Run, Findings>,
    /// How many lists those have taken. They are numbered from the top, apart from those of ties.
    own_lists: usize,
    reuses: usize,
}

#[derive(Clone)]
struct Findings {
    errors: Vec<Error>,
    outcome: Outcome,
    /// How much of each error's route led to the check.
    route_length: usize,
}

impl Memo {
    fn is_worth_keeping(&self, steps: usize) -> bool {
        // Each reuse is a sign of a schema that overlaps itself, where more is worth keeping.
        let least = WORTH_REMEMBERING.saturating_sub(self.reuses.saturating_mul(4));
        steps > if self.outcomes.len() < FEW_ENTRIES { least } else { VERY_COSTLY }
    }

    fn is_in_a_list(&self, run: Run) -> bool {
        self.outcomes.range((run, 0)..=(run, usize::MAX)).next().is_some()
    }
}

impl Report<'_> {
    /// Applies the target of a reference.
    pub fn refer(&mut self, from: &'static str, to: &'static str, check: Check) {
        self.references.push(Reference { from, to });
        self.remembered(check, Some(to));
        self.references.pop();
    }

    /// Applies a check that is written in place, and that something else applies too.
    pub fn shared(&mut self, check: Check) {
        self.remembered(check, None);
    }

    /// `target` is where the check is written, if a reference led to it.
    fn remembered(&mut self, check: Check, target: Option<&'static str>) {
        if self.stopped {
            return;
        }
        if stack::is_used_up(self.stack_base) {
            let limit = self.path.len().saturating_sub(1);
            return self.abort(ErrorKind::TooDeep { limit }, "#");
        }
        self.steps += 1;
        let (steps, facts) = (self.steps, self.facts.len());
        let run = Run {
            subject: self.subject_address(),
            check: self.frame.identity.unwrap_or(check as usize),
            mode: self.mode,
            has_marks: self.marks.is_some(),
        };
        let list = if self.mode == Mode::Collect { self.list } else { 0 };
        if let Some(known) = self.memo.outcomes.get(&(run, list)) {
            self.memo.reuses += 1;
            return self.adopt_known(known.clone(), facts);
        }
        let outcome = match target.filter(|_| list != 0 && self.memo.is_in_a_list(run)) {
            Some(target) => self.replay(run, check, target),
            None => self.attempt(self.mode, check),
        };
        // A full list stops the run, and another list must not pay for it again.
        if self.memo.is_worth_keeping(self.steps - steps) && (!self.stopped || self.truncated) {
            self.memo.outcomes.insert((run, list), outcome.clone());
            self.steps = steps;
        }
        self.adopt(&outcome, facts);
    }

    #[cold]
    fn adopt_known(&mut self, known: Outcome, first_fact: usize) {
        self.adopt(&known, first_fact);
    }

    /// Lists the errors of a run for one more of several equally close branches.
    #[cold]
    fn replay(&mut self, run: Run, check: Check, target: &'static str) -> Outcome {
        let route = self.route_to(target);
        let findings = self.memo.findings.get(&run).cloned().unwrap_or_else(|| {
            // Apart from the running list, the errors hold nothing that is true only of this branch.
            self.memo.own_lists += 1;
            let (errors, outcome) = self.apart(usize::MAX - self.memo.own_lists, check);
            let findings = Findings { errors, outcome, route_length: route.len() };
            self.memo.findings.insert(run, findings.clone());
            findings
        });
        for mut error in findings.errors {
            reroute(&mut error, findings.route_length, &route);
            self.record(error);
        }
        findings.outcome
    }

    /// The pointer that leads through the open references to a keyword.
    pub(super) fn route_to(&self, at: &'static str) -> String {
        self.route_through(self.references.len(), at)
    }

    /// The same through the outermost `count` of them.
    pub(super) fn route_through(&self, count: usize, at: &'static str) -> String {
        let (mut route, mut base) = (String::with_capacity(128), None);
        for Reference { from, to } in
            self.references.iter().take(count).chain([&Reference { from: at, to: "" }])
        {
            let below = base.and_then(|base| from.strip_prefix(base));
            route += below.unwrap_or(SchemaPath(from).pointer());
            base = Some(*to);
        }
        route
    }
}

/// Puts another start on the routes of an error and of those inside it.
fn reroute(error: &mut Error, length: usize, start: &str) {
    if let Some(route) = &mut error.route.0 {
        *route = format!("{start}{}", route.get(length..).unwrap_or_default());
    }
    if let ErrorKind::NoMatch { alternatives } = &mut error.kind {
        alternatives.iter_mut().flatten().for_each(|inner| reroute(inner, length, start));
    }
}
