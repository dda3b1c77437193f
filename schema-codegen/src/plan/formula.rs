//! The rules of an array or object that are decided after the pass over it.

use super::{Check, Evaluated, Formula, Planner, Polarity};
use crate::analyze::{Atom, Cover, Key, Term, TermId, Terms};
use rustc_hash::FxHashMap;
use schema_runtime::__private::Kind;

/// A part of a rule that is larger than this becomes a function, and a pass, of its own.
const INLINE_SIZE: usize = 48;
/// So does a branch that looks at more members than this.
const INLINE_MEMBERS: usize = 8;

/// What the pass must note for the formula.
pub(super) struct Notes {
    pub kind: Kind,
    pub bits: Numbering,
    pub bookmarks: Numbering,
    pub counts: bool,
}

#[derive(Default)]
pub(super) struct Numbering {
    pub keys: Vec<Key>,
    numbers: FxHashMap<Key, usize>,
}

impl Numbering {
    pub fn number(&mut self, key: Key) -> usize {
        *self.numbers.entry(key).or_insert_with(|| {
            self.keys.push(key);
            self.keys.len() - 1
        })
    }

    pub fn get(&self, key: Key) -> Option<usize> {
        self.numbers.get(&key).copied()
    }
}

impl Notes {
    pub fn new(kind: Kind) -> Notes {
        Notes { kind, bits: Numbering::default(), bookmarks: Numbering::default(), counts: false }
    }
}

impl Formula {
    /// The connective of `term` over `parts`, which stand for its children.
    pub(super) fn join(term: &Term, parts: Vec<Formula>) -> Formula {
        match term {
            Term::Atom(_) | Term::All(_) => Formula::all(parts),
            Term::Any(_) => Formula::any(parts),
            Term::One(_) => Formula::One(parts),
            Term::Not(_) => Formula::all(parts).negated(),
            Term::If(_) => match <[Formula; 3]>::try_from(parts) {
                Ok([test, then, otherwise]) => Formula::condition(test, then, otherwise),
                Err(parts) => Formula::all(parts),
            },
        }
    }
}

impl Planner<'_, '_> {
    /// A conjunct of the value's own term. It is always written out, so that planning gets smaller.
    pub(super) fn rule_formula(&mut self, term: TermId, notes: &mut Notes) -> Formula {
        let Some(Atom::Unevaluated(covers, schema)) = self.logic.as_atom(term).cloned() else {
            return self.written_out(term, Polarity::Positive, notes);
        };
        self.current.revisits = true;
        let covers = (covers.iter())
            .map(|(guard, cover)| {
                (self.part_formula(*guard, Polarity::Positive, notes), self.evaluated(cover))
            })
            .collect();
        match self.check(schema) {
            Check::ANY => Formula::TRUE,
            check => Formula::Leftovers(covers, check),
        }
    }

    fn evaluated(&mut self, cover: &Cover) -> Evaluated {
        let mut keys: Vec<String> =
            cover.keys.iter().map(|key| self.logic.name(*key).to_owned()).collect();
        keys.sort_unstable();
        let contains = cover.contains.iter().map(|schema| self.check(*schema)).collect();
        Evaluated {
            everything: cover.everything,
            keys,
            patterns: cover.patterns.clone(),
            prefix: cover.prefix,
            contains,
        }
    }

    pub(super) fn part_formula(
        &mut self,
        term: TermId,
        polarity: Polarity,
        notes: &mut Notes,
    ) -> Formula {
        let conjuncts = self.logic.conjuncts(term);
        let atoms = || conjuncts.iter().filter_map(|part| self.logic.as_atom(*part));
        let members = atoms().filter(|atom| matches!(atom, Atom::Property(..))).count();
        if atoms().any(needs_a_pass) || members > INLINE_MEMBERS || self.size(term) > INLINE_SIZE {
            return self.again(term, polarity, notes.kind, &[]);
        }
        self.written_out(term, polarity, notes)
    }

    pub(super) fn again(
        &mut self,
        term: TermId,
        polarity: Polarity,
        kind: Kind,
        known: &[Vec<Key>],
    ) -> Formula {
        self.current.revisits = true;
        match self.check_terms(Terms::only(kind, term), known) {
            Check::Kinds(kinds) if kinds.has(kind) => Formula::TRUE,
            Check::Kinds(_) => Formula::FALSE,
            check => Formula::Again(check, polarity),
        }
    }

    fn written_out(&mut self, term: TermId, polarity: Polarity, notes: &mut Notes) -> Formula {
        let mut shape = Term::clone(&self.logic.get(term));
        match &shape {
            Term::Atom(atom) => return self.atom_formula(term, atom, polarity, notes),
            Term::One(branches) if self.logic.are_disjoint(TermId::TRUE, branches, notes.kind) => {
                shape = Term::Any(branches.clone())
            }
            _ => {}
        }
        let parts = shape.children().iter().enumerate().map(|(index, part)| {
            let is_tested =
                matches!((&shape, index), (Term::One(_) | Term::Not(_), _) | (Term::If(_), 0));
            self.part_formula(*part, if is_tested { Polarity::Mixed } else { polarity }, notes)
        });
        Formula::join(&shape, parts.collect())
    }

    fn atom_formula(
        &mut self,
        term: TermId,
        atom: &Atom,
        polarity: Polarity,
        notes: &mut Notes,
    ) -> Formula {
        let mut at_least = |count| {
            notes.counts = true;
            if notes.kind == Kind::Array {
                Formula::MinItems(count)
            } else {
                Formula::MinMembers(count)
            }
        };
        match atom {
            Atom::MinSize(min) => at_least(*min),
            Atom::MaxSize(max) => {
                max.checked_add(1).map_or(Formula::TRUE, |over| at_least(over).negated())
            }
            Atom::Has(key) => Formula::Seen(vec![notes.bits.number(*key)]),
            Atom::Unique => Formula::Unique,
            Atom::User(keyword) => Formula::User(keyword.clone()),
            Atom::Data(rule) => {
                self.current.has_data = true;
                Formula::Data(rule.clone())
            }
            Atom::Contains { schema, min, max } => {
                self.current.revisits = true;
                Formula::Contains { check: self.check(*schema), min: *min, max: *max }
            }
            Atom::Property(key, schema) => match self.check(*schema) {
                Check::ANY => Formula::TRUE,
                Check::NEVER => Formula::Seen(vec![notes.bits.number(*key)]).negated(),
                check => {
                    self.current.revisits |=
                        self.logic.kinds(*schema).iter().any(Kind::is_container);
                    Formula::Member(notes.bookmarks.number(*key), check, polarity)
                }
            },
            _ => self.again(term, polarity, notes.kind, &[]),
        }
    }
}

/// Whether an atom is about members or items that the pass does not note.
fn needs_a_pass(atom: &Atom) -> bool {
    matches!(
        atom,
        Atom::Item(..)
            | Atom::Items(..)
            | Atom::Matching(..)
            | Atom::Others(..)
            | Atom::Names(_)
            | Atom::Unevaluated(..)
    )
}
