//! Rules that apply for a reason, and `not`.

use super::bearing::{Bearing, bears_on};
use super::explain::{MOST_FACTS, present_key};
use super::record::is_wrong_value;
use super::{Check, Frame, Mode, Report, Subject};
use crate::error::{Detail, Error, ErrorKind, Fact, Found, Segment, State};
use crate::kind::Kind;

/// Why the rules that are running apply.
pub(super) struct Cause<'v> {
    subject: Subject<'v>,
    /// How long the path to the subject is.
    depth: usize,
    reason: Reason,
    frame: Frame,
    /// Worked out when the first error needs them.
    facts: Option<Vec<Fact>>,
    /// A fact is itself at fault, so the rules may not be the ones that were meant.
    is_doubtful: bool,
    /// Set where the reason does not explain every error.
    bearing: Option<&'static Bearing>,
}

#[derive(Clone, Copy)]
pub(super) enum Reason {
    Test(Check),
    Key(&'static str),
    Tag(&'static [&'static str]),
    /// The JSON type of the member at this position.
    Member(usize),
}

impl<'v> Report<'v> {
    /// `if` with `then` alone. Where it is true, [`Report::end`] must follow.
    pub fn when(&mut self, test: Check) -> bool {
        self.decide(test, Some(true))
    }

    /// `if` with `else` alone. Where it is true, [`Report::end`] must follow.
    pub fn unless(&mut self, test: Check) -> bool {
        !self.decide(test, Some(false))
    }

    /// `if` with both `then` and `else`. [`Report::end`] must follow.
    pub fn either(&mut self, test: Check) -> bool {
        self.decide(test, None)
    }

    /// Runs a test, and begins a cause unless only the other verdict has rules.
    fn decide(&mut self, test: Check, with_rules: Option<bool>) -> bool {
        let first_fact = self.facts.len();
        let mut holds = false;
        if !self.stopped {
            let outcome = self.test(test);
            holds = outcome.fit.passes();
            if holds {
                self.adopt_marks(&outcome);
            }
            self.excuse_unevaluated(Reason::Test(test));
        }
        if with_rules.is_none_or(|verdict| verdict == holds) {
            self.begin(Reason::Test(test));
        } else if !self.stopped && self.facts.len() == first_fact {
            self.note_rule();
        }
        holds
    }

    /// `if` with `else: false`: the test must hold, so its own errors are the ones to report.
    pub fn provided(&mut self, test: Check, then: Check) {
        if self.stopped {
            return;
        }
        let first_fact = self.facts.len();
        let outcome = self.attempt(self.mode, test);
        self.adopt(&outcome, first_fact);
        if outcome.fit.passes() {
            self.begin(Reason::Test(test));
            then(self);
            self.end();
        } else {
            self.mark_everything();
        }
    }

    /// `anyOf: [not A, B]`. Unlike with `if`, A evaluates nothing and B may without A.
    pub fn implies(&mut self, premise: Check, conclusion: Check) {
        if self.stopped {
            return;
        }
        if self.test(premise).fit.passes() {
            self.begin(Reason::Test(premise));
            conclusion(self);
            self.end();
        } else if self.marks.is_some() {
            let outcome = self.attempt(Mode::Test, conclusion);
            if outcome.fit.passes() {
                self.adopt_marks(&outcome);
            }
        }
    }

    /// Whether the rules that depend on a key apply. Where they do, [`Report::end`] must follow.
    pub fn has(&mut self, key: &'static str) -> bool {
        let is_present = self.object_members().is_some_and(|members| members.get(key).is_some());
        if is_present {
            self.begin(Reason::Key(key));
        }
        is_present
    }

    pub(super) fn begin(&mut self, reason: Reason) {
        if self.mode == Mode::Collect {
            let (subject, depth, frame) = (self.subject, self.path.len(), self.frame);
            self.causes.push(Cause {
                subject,
                depth,
                reason,
                frame,
                facts: None,
                is_doubtful: false,
                bearing: None,
            });
        }
    }

    /// Says which errors the cause that has just begun explains.
    pub fn bearing(&mut self, bearing: &'static Bearing) {
        if let (Mode::Collect, Some(cause)) = (self.mode, self.causes.last_mut()) {
            cause.bearing = Some(bearing);
        }
    }

    /// Ends the rules of the latest cause.
    pub fn end(&mut self) {
        if self.mode == Mode::Collect && self.causes.pop().is_some_and(|cause| cause.is_doubtful) {
            self.stopped = self.truncated || self.fatal.is_some();
            self.mark_everything();
        }
    }

    /// Whether a cause began at the subject.
    pub(super) fn is_conditional(&self) -> bool {
        self.causes.last().is_some_and(|cause| cause.depth == self.path.len())
    }

    /// With a faulty tag, nobody knows which case would have evaluated the other members.
    fn excuse_unevaluated(&mut self, reason: Reason) {
        if self.marks.is_some() && self.mode == Mode::Collect && self.is_doubtful(reason) {
            self.mark_everything();
        }
    }

    /// Whether a reason at the subject rests on something that already has an error.
    pub(super) fn is_doubtful(&mut self, reason: Reason) -> bool {
        let is_within = |error: &Error| error.instance_path.segments().len() >= self.path.len();
        self.errors.last().is_some_and(is_within) && {
            let facts = self.facts_of(self.subject, self.path.len(), reason);
            facts.iter().any(|fact| self.is_at_fault(fact))
        }
    }

    /// Says why the error's rule applied. Returns false, and skips the rest of those rules, if the
    /// reason is itself an error.
    pub(super) fn give_reasons(&mut self, error: &mut Error) -> bool {
        for index in 0..self.causes.len() {
            let Cause { subject, depth, reason, frame, facts: None, .. } = self.causes[index]
            else {
                continue;
            };
            let facts = self.in_frame(frame, |report| report.facts_of(subject, depth, reason));
            let is_doubtful = facts.iter().any(|fact| self.is_at_fault(fact));
            (self.causes[index].facts, self.causes[index].is_doubtful) = (Some(facts), is_doubtful);
            if is_doubtful {
                self.stopped = true;
                return false;
            }
        }
        // The reasons of outer values are left out: the nearest ones say the most.
        let mut nearest = error.because.first().map(|fact| fact.depth);
        for cause in self.causes.iter().rev() {
            if cause.bearing.is_some_and(|bearing| !bears_on(bearing, error, cause.depth)) {
                continue;
            }
            if *nearest.get_or_insert(cause.depth) != cause.depth {
                break;
            }
            for fact in cause.facts.iter().flatten() {
                let is_new = error.because.iter().all(|other| other.path != fact.path);
                if is_new && !is_already_said(fact, error) && error.because.len() < MOST_FACTS {
                    error.because.push(fact.clone());
                }
            }
        }
        true
    }

    fn facts_of(&mut self, subject: Subject<'v>, depth: usize, reason: Reason) -> Vec<Fact> {
        let fact = |keys: &[&str], state| {
            let path = keys.iter().map(|key| Segment::Key((*key).to_owned())).collect();
            vec![Fact { depth, path, state }]
        };
        match reason {
            Reason::Test(test) => self.explain(subject, depth, test),
            Reason::Key(key) => fact(&[key], State::Present),
            Reason::Member(position) => {
                let key = subject.node.members().and_then(|members| members.key_at(position));
                let member = key.and_then(|key| Some((subject.node.at_path(&[&key])?, key)));
                member.map_or_else(Vec::new, |(it, key)| fact(&[&key], State::Is(Found::of(it))))
            }
            Reason::Tag(keys) => {
                let tag = subject.node.at_path(keys);
                fact(keys, tag.map_or(State::Absent, |tag| State::Is(Found::of(tag))))
            }
        }
    }

    /// Whether the value of a fact, or one that holds it, is reported as wrong or missing.
    fn is_at_fault(&self, fact: &Fact) -> bool {
        if self.errors.is_empty() || fact.state == State::Present {
            return false;
        }
        let tested = self.path.iter().take(fact.depth).map(|step| step.to_segment());
        let path: Vec<Segment> = tested.chain(fact.path.iter().cloned()).collect();
        self.errors.iter().any(|error| {
            match (path.strip_prefix(error.instance_path.segments()), &error.kind) {
                (Some([Segment::Key(key), ..]), ErrorKind::Required { property }) => {
                    key == property
                }
                (Some(_), kind) => error.key.is_none() && is_wrong_value(kind),
                (None, _) => false,
            }
        })
    }

    /// `not`, with what it asks of the values of one JSON type, in words.
    pub fn not(&mut self, at: &'static str, demand: Option<(Kind, &'static str)>, test: Check) {
        let first_fact = self.facts.len();
        if self.stopped {
            return;
        }
        let fit = self.test(test).fit;
        if fit.passes() {
            if fit.has_required_key {
                self.fit.add_wrong_key();
            }
            if self.fault_explained_from(first_fact) {
                match demand.filter(|(kind, _)| self.is(*kind)) {
                    Some((_, words)) => self.add_with(ErrorKind::Not, at, Detail::Words(words)),
                    None => self.add_negation(at, test),
                }
            }
        }
    }

    #[cold]
    fn add_negation(&mut self, at: &'static str, test: Check) {
        let mut facts = self.explain(self.subject, self.path.len(), test);
        let mut error = self.error(ErrorKind::Not, at);
        match facts.iter().map(present_key).collect::<Option<Vec<&str>>>().as_deref() {
            Some([key]) => {
                error.kind = ErrorKind::Forbidden { property: (*key).to_owned() };
                error.key = Some((*key).to_owned());
            }
            Some(keys @ [_, ..]) => {
                let properties = keys.iter().map(|key| (*key).to_owned()).collect();
                error.kind = ErrorKind::Conflict { properties };
            }
            _ => {
                facts.retain(|fact| {
                    !fact.path.is_empty() || !matches!(fact.state, State::Is(_) | State::Passes(_))
                });
                facts.truncate(MOST_FACTS);
                error.because = facts;
            }
        }
        self.record(error);
    }
}

/// Whether a fact only names the value or the key that the error is about.
fn is_already_said(fact: &Fact, error: &Error) -> bool {
    let below = error.instance_path.segments().get(fact.depth..).unwrap_or_default();
    match (fact.path.strip_prefix(below), &fact.state) {
        (None, State::Present | State::Is(Found::Array | Found::Object)) => {
            below.starts_with(&fact.path)
        }
        (Some([]), State::Is(_) | State::Present) => true,
        (Some([Segment::Key(key)]), State::Present) => error.key.as_ref() == Some(key),
        (Some([Segment::Key(key)]), State::Absent) => {
            matches!(error.kind, ErrorKind::Required { property } if property == key)
        }
        _ => false,
    }
}
