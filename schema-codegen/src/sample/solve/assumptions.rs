//! What the search has assumed about one value, and the choices that are still open.

use super::Fact;
use crate::analyze::{Atom, Key, Logic, Members, Term, TermId};
use rustc_hash::FxHashMap;
use schema_runtime::__private::Kind;
use std::cmp::Reverse;
use std::collections::BTreeSet;

/// Choices are decided in this order: what says the most about a value comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Union,
    Condition,
    Negation,
    /// A term that may hold, and then lets `unevaluated*` allow more.
    Guard,
}

/// An assumption that can be made true in several ways.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Choice {
    pub rank: Rank,
    /// The latest is first, since what a caller asks for stands after the schema's own rules.
    position: Reverse<usize>,
    pub term: TermId,
    pub holds: bool,
}

/// One change, for taking it back.
enum Change {
    Assumed(TermId),
    Fact(Fact),
    Opened(Choice),
}

pub(super) struct Assumptions {
    pub kind: Kind,
    assumed: FxHashMap<TermId, bool>,
    pub facts: Vec<Fact>,
    pub open: BTreeSet<Choice>,
    /// The facts about an object, by member.
    pub members: Members,
    /// `members.required`, in a fixed order.
    pub required: Vec<Key>,
    changes: Vec<Change>,
}

impl Assumptions {
    pub fn new(kind: Kind) -> Self {
        Assumptions {
            kind,
            assumed: FxHashMap::default(),
            facts: Vec::new(),
            open: BTreeSet::new(),
            members: Members::default(),
            required: Vec::new(),
            changes: Vec::new(),
        }
    }

    pub fn get(&self, term: TermId) -> Option<bool> {
        self.assumed.get(&term).copied()
    }

    /// False if that contradicts an earlier assumption.
    pub fn assume(&mut self, logic: &mut Logic, term: TermId, holds: bool) -> bool {
        logic.spend(2);
        if let Some(earlier) = self.get(term) {
            return earlier == holds;
        }
        self.assumed.insert(term, holds);
        self.changes.push(Change::Assumed(term));
        let rank = match (&*logic.get(term), holds) {
            (Term::Not(inner), _) => return self.assume(logic, *inner, !holds),
            (Term::All(parts), true) | (Term::Any(parts), false) => {
                return parts.iter().all(|part| self.assume(logic, *part, holds));
            }
            (Term::Any(_) | Term::One(_), true) => Rank::Union,
            (Term::If(_), true) => Rank::Condition,
            (Term::Atom(Atom::Contains { .. }), false) => Rank::Negation,
            (Term::Atom(atom), _) => return self.assume_atom(logic, atom, (term, holds)),
            _ => Rank::Negation,
        };
        self.add_choice(rank, term, holds);
        true
    }

    fn assume_atom(&mut self, logic: &mut Logic, atom: &Atom, fact: Fact) -> bool {
        let members = &mut self.members;
        match (atom, fact.1) {
            (Atom::Property(key, schema), false) => {
                let opposite = logic.complement(*schema);
                let parts = [logic.has(*key), logic.atom(Atom::Property(*key, opposite))];
                return parts.into_iter().all(|part| self.assume(logic, part, true));
            }
            (Atom::Property(key, schema), true) => {
                members.keys.push(*key);
                members.declared.entry(*key).or_default().push(*schema);
            }
            (Atom::Has(key), true) => {
                members.required.insert(*key);
                self.required.push(*key);
            }
            (Atom::Has(key), false) => drop(members.forbidden.insert(*key)),
            (Atom::Matching(pattern, schema), true) => members.matching.push((*pattern, *schema)),
            (Atom::Others(cover, schema), true) => members.others.push((cover.clone(), *schema)),
            (Atom::Names(schema), true) => members.names.push(*schema),
            (Atom::Unevaluated(covers, _), true) => {
                covers.iter().for_each(|(guard, _)| self.add_choice(Rank::Guard, *guard, true));
            }
            _ => {}
        }
        self.facts.push(fact);
        self.changes.push(Change::Fact(fact));
        true
    }

    fn add_choice(&mut self, rank: Rank, term: TermId, holds: bool) {
        let choice = Choice { rank, position: Reverse(self.changes.len()), term, holds };
        self.open.insert(choice);
        self.changes.push(Change::Opened(choice));
    }

    /// A moment to go back to.
    pub fn mark(&self) -> usize {
        self.changes.len()
    }

    pub fn undo(&mut self, logic: &Logic, mark: usize) {
        for change in self.changes.split_off(mark).into_iter().rev() {
            match change {
                Change::Assumed(term) => drop(self.assumed.remove(&term)),
                Change::Opened(choice) => drop(self.open.remove(&choice)),
                Change::Fact((term, holds)) => self.undo_fact(logic.as_atom(term), holds),
            }
        }
    }

    fn undo_fact(&mut self, atom: Option<&Atom>, holds: bool) {
        self.facts.pop();
        let members = &mut self.members;
        match (atom, holds) {
            (Some(Atom::Property(key, _)), true) => {
                members.keys.pop();
                members.declared.entry(*key).or_default().pop();
            }
            (Some(Atom::Has(key)), true) => {
                members.required.remove(key);
                self.required.pop();
            }
            (Some(Atom::Has(key)), false) => drop(members.forbidden.remove(key)),
            (Some(Atom::Matching(..)), true) => drop(members.matching.pop()),
            (Some(Atom::Others(..)), true) => drop(members.others.pop()),
            (Some(Atom::Names(_)), true) => drop(members.names.pop()),
            _ => {}
        }
    }
}
