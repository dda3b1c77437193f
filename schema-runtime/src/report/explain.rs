//! Finds the facts about a value that decide a test.

use super::fit::Role;
use super::{Check, Mode, Report, Step, Subject};
use crate::document::Node;
use crate::error::{Fact, Found, Segment, State};
use std::mem;

/// How many facts a message gives.
pub(super) const MOST_FACTS: usize = 4;

impl<'v> Report<'v> {
    /// Runs a test again on a subject that is `depth` steps along the current path.
    pub(super) fn explain(&mut self, subject: Subject<'v>, depth: usize, test: Check) -> Vec<Fact> {
        let below = self.path.split_off(depth);
        let around = depth + usize::from(subject.is_key);
        let left = self.trail.as_mut().map(|trail| trail.leave_to(around));
        let current = mem::replace(&mut self.subject, subject);
        let passes = self.attempt(Mode::Explain, test).fit.passes();
        if self.facts.is_empty() {
            self.note_subject(passes);
        }
        self.subject = current;
        self.path.extend(below);
        if let (Some(trail), Some(left)) = (&mut self.trail, left) {
            left.into_iter().for_each(|node| _ = trail.enter(node, node.address()));
        }
        let mut facts = most_telling(mem::take(&mut self.facts));
        for fact in &mut facts {
            fact.path.drain(..depth);
            fact.depth = depth;
        }
        facts
    }

    /// Notes the state of the subject, or of one of its keys. The path starts at the root for now.
    #[cold]
    fn note(&mut self, key: Option<&str>, state: State) {
        if self.facts.len() - self.first_fact < 4 * MOST_FACTS {
            let steps = self.path.iter().copied().chain(key.map(Node::Key).map(Step::Key));
            self.facts.push(Fact { depth: 0, path: steps.map(Step::to_segment).collect(), state });
        }
    }

    pub(super) fn note_key(&mut self, key: &str, state: State) {
        if self.mode == Mode::Explain {
            self.note(Some(key), state);
        }
    }

    /// Notes that a rule on the subject as a whole had a part in the verdict.
    pub(super) fn note_rule(&mut self) {
        if self.mode == Mode::Explain {
            self.note(None, State::Passes(self.fit.passes()));
        }
    }

    pub(super) fn note_size(&mut self, size: State) {
        if self.mode == Mode::Explain {
            self.note(None, size);
        }
    }

    fn note_subject(&mut self, passes: bool) {
        let state = match self.found() {
            Found::Array | Found::Object => State::Passes(passes),
            found => State::Is(found),
        };
        self.note(None, state);
    }

    /// Notes the member or item that was just checked, unless something within it says more.
    pub(super) fn note_child(&mut self, first_fact: usize) {
        let passes = self.fit.passes();
        if passes && self.fit.role != Role::Declared {
            self.facts.truncate(first_fact);
        } else if self.facts.len() == if passes { first_fact } else { self.first_fact } {
            self.note_subject(passes);
        }
    }
}

/// Drops repeats, and the presence of a key where another fact implies it.
fn most_telling(facts: Vec<Fact>) -> Vec<Fact> {
    let is_vague = |fact: &Fact| matches!(fact.state, State::Present | State::Passes(_));
    let is_implied = |fact: &Fact| {
        let implies = |other: &Fact| other.path.len() > fact.path.len() || !is_vague(other);
        fact.state == State::Present
            && facts.iter().any(|other| other.path.starts_with(&fact.path) && implies(other))
    };
    let mut kept: Vec<Fact> = Vec::new();
    for fact in facts.iter().filter(|fact| !is_implied(fact)) {
        match kept.iter_mut().find(|other| other.path == fact.path) {
            Some(other) if other.state == State::Present => *other = fact.clone(),
            Some(_) => {}
            None => kept.push(fact.clone()),
        }
    }
    kept
}

/// The key of the tested object that a fact says is there, if that is all it says.
pub(super) fn present_key(fact: &Fact) -> Option<&str> {
    match (&fact.state, fact.path.as_slice()) {
        (State::Present, [Segment::Key(key)]) => Some(key),
        _ => None,
    }
}
