//! The keywords of objects.

use super::fit::{Fit, Role, WEIGHED_MEMBERS};
use super::{Check, Mode, Report, Step, Subject};
use crate::document::{Members, Node};
use crate::error::{ErrorKind, Found, Segment, State, nearest};
use std::mem;

/// A branch that lacks more keys than this is not what a misspelling aimed at.
const MOST_SLIPS: u8 = 2;

impl<'v> Report<'v> {
    /// The subject's members, if it is an object and the check still runs.
    #[inline]
    pub(super) fn object_members(&self) -> Option<Members<'v>> {
        if self.stopped { None } else { self.subject.node.members() }
    }

    /// Runs `check` on each member, with its key. A member counts as declared, unless the check
    /// calls [`Report::additional`] or [`Report::other`].
    pub fn members(&mut self, check: fn(&mut Report<'_>, &str)) {
        let Some(members) = self.object_members() else { return };
        if let Members::Map(map) = members {
            // This loop is where explaining a `Value` spends its time, so it has its own copy.
            for (position, (key, value)) in map.iter().enumerate() {
                let (step, value) = (Step::Key(Node::Key(key)), Node::Value(value));
                let child = self.descend(step, value, |report| check(report, key));
                self.count_member(position, &child);
                if self.stopped {
                    break;
                }
            }
            return;
        }
        members.visit(|position, key, value| {
            let text = key.text().unwrap_or_default();
            let child = self.descend(Step::Key(key), value, |report| check(report, &text));
            self.count_member(position, &child);
            !self.stopped
        });
    }

    #[inline]
    fn count_member(&mut self, position: usize, child: &Fit) {
        if child.role != Role::Unevaluated {
            self.mark(position);
        }
        if child.role == Role::Declared && self.mode != Mode::Collect {
            self.fit.add_declared(position, child);
        }
    }

    /// The current member or item falls under a rule for all the rest.
    pub fn additional(&mut self) {
        self.fit.role = Role::Additional;
    }

    /// No keyword applies to the current member.
    pub fn other(&mut self) {
        self.fit.role = Role::Unevaluated;
    }

    /// One entry of a short `properties`.
    pub fn property(&mut self, key: &'static str, check: Check) {
        let Some(members) = self.object_members() else { return };
        let Some(value) = members.get(key) else { return self.note_key(key, State::Absent) };
        let child = self.descend(Step::Key(Node::Key(key)), value, check);
        let needs_position =
            self.marks.is_some() || matches!(self.mode, Mode::Score | Mode::ScoreChild);
        if needs_position && let Some(position) = members.position(key) {
            self.count_member(position, &child);
        }
    }

    /// The verdict of a key of `patternProperties` that has a step limit, on the current member.
    pub fn key_matches(
        &mut self,
        at: &'static str,
        pattern: &'static str,
        verdict: Option<bool>,
    ) -> bool {
        if verdict.is_none() && self.fatal.is_none() {
            self.abort(ErrorKind::PatternLimit { pattern: Some(pattern) }, at);
            if let Some(error) = &mut self.fatal
                && let Some(Segment::Key(key)) = error.instance_path.0.pop()
            {
                error.found = Found::text(&key);
                error.key = Some(key);
            }
        }
        verdict == Some(true)
    }

    /// `unevaluatedProperties`.
    pub fn unevaluated_members(&mut self, check: Check) {
        let Some(members) = self.object_members() else { return };
        members.visit(|position, key, value| {
            if !self.is_marked(position) && !self.stopped {
                self.descend(Step::Key(key), value, |report| {
                    report.additional();
                    check(report);
                });
            }
            !self.stopped
        });
        self.mark_everything();
    }

    /// `propertyNames`.
    pub fn names(&mut self, check: Check) {
        let Some(members) = self.object_members() else { return };
        members.visit(|_, key, _| {
            let first_fact = self.facts.len();
            let name = Subject { node: key, is_key: true };
            self.enter_subject();
            let object = mem::replace(&mut self.subject, name);
            let passes = self.attempt(self.mode, check).fit.passes();
            self.subject = object;
            self.leave_subject();
            self.steps += 1;
            self.facts.truncate(first_fact);
            if !passes && !self.stopped {
                self.wrong_key();
                self.note_key(&key.text().unwrap_or_default(), State::Present);
            }
            !self.stopped
        });
        if !self.stopped {
            self.note_rule();
        }
    }

    /// `required`.
    pub fn required(&mut self, at: &'static str, keys: &'static [&'static str]) {
        let Some(members) = self.object_members() else { return };
        for property in keys {
            if members.get(property).is_some() {
                self.fit.has_required_key = true;
                self.note_key(property, State::Present);
                continue;
            }
            if self.wrong_key() {
                self.add(ErrorKind::Required { property }, at);
            }
            if self.mode == Mode::Score && self.fit.wrong_keys <= MOST_SLIPS {
                self.fit.near_keys |= keys_near(&members, property);
            }
            self.note_key(property, State::Absent);
            if self.stopped {
                return;
            }
        }
    }

    /// One entry of `dependentRequired`.
    pub fn requires(&mut self, at: &'static str, key: &'static str, keys: &'static [&'static str]) {
        if self.has(key) {
            self.required(at, keys);
            self.end();
        }
    }

    /// `minProperties`.
    pub fn min_properties(&mut self, at: &'static str, limit: u64) {
        let Some(found) = self.object_members().map(|members| members.len() as u64) else { return };
        if found < limit {
            self.fail(ErrorKind::MinProperties { limit, found }, at);
        }
        self.note_size(State::HasProperties(found));
    }

    /// `maxProperties`.
    pub fn max_properties(&mut self, at: &'static str, limit: u64) {
        let Some(found) = self.object_members().map(|members| members.len() as u64) else { return };
        if found > limit {
            self.fail(ErrorKind::MaxProperties { limit, found }, at);
        }
        self.note_size(State::HasProperties(found));
    }
}

/// The positions of the keys that may be this one, misspelt.
pub(super) fn keys_near(members: &Members<'_>, missing: &'static str) -> u32 {
    let ends =
        |word: &str| [word.bytes().next(), word.bytes().last()].map(|end| end.map(|it| it | 0x20));
    let ([first, last], mut near) = (ends(missing), 0);
    if members.len() <= WEIGHED_MEMBERS {
        members.visit(|position, key, _| {
            let key = key.text().unwrap_or_default();
            // A slip rarely changes both ends, and this spares most comparisons.
            let [start, end] = ends(&key);
            if (start == first || end == last) && nearest(&key, [missing].into_iter()).is_some() {
                near |= 1 << position;
            }
            true
        });
    }
    near
}
