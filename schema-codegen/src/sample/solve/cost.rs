//! How much more would have to be assumed for a term to be true, or to be false.

use super::Solver;
use super::assumptions::Assumptions;
use crate::analyze::{Atom, Key, SchemaId, Term, TermId};
use crate::graph::Literal;
use rustc_hash::FxHashMap;

/// The two ends are proofs. Between them it is a guess, which orders the ways to try.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost(u32);

impl Cost {
    pub const FREE: Cost = Cost(0);
    pub const SMALL: Cost = Cost(1);
    /// A member has to be added.
    const MEMBER: Cost = Cost(3);
    /// A member has to be added only so that it can be wrong, which nobody would write.
    const ODD: Cost = Cost(12);
    pub const IMPOSSIBLE: Cost = Cost(u32::MAX);

    pub fn and(self, other: Cost) -> Cost {
        match self.max(other) {
            Cost::IMPOSSIBLE => Cost::IMPOSSIBLE,
            _ => Cost(self.0.saturating_add(other.0).min(u32::MAX - 1)),
        }
    }

    fn settled(is_as_wanted: bool) -> Cost {
        if is_as_wanted { Cost::FREE } else { Cost::IMPOSSIBLE }
    }
}

/// Costs under one state of the assumptions.
pub(super) struct Costs<'a, 'g> {
    solver: &'a mut Solver<'g>,
    assumptions: &'a Assumptions,
    known: FxHashMap<(TermId, bool), Cost>,
}

impl<'a, 'g> Costs<'a, 'g> {
    pub fn new(solver: &'a mut Solver<'g>, assumptions: &'a Assumptions) -> Self {
        Costs { solver, assumptions, known: FxHashMap::default() }
    }

    pub fn of(&mut self, term: TermId, holds: bool) -> Cost {
        self.solver.logic.spend(1);
        if let Some(assumed) = self.assumptions.get(term) {
            return Cost::settled(assumed == holds);
        }
        let shape = self.solver.logic.get(term);
        if let Term::Atom(atom) = &*shape {
            return self.of_atom(atom, holds);
        }
        if let Some(cost) = self.known.get(&(term, holds)) {
            return *cost;
        }
        let cost = match (&*shape, holds) {
            (Term::Not(inner), _) => self.of(*inner, !holds),
            (Term::All(parts), true) | (Term::Any(parts), false) => self.of_all(parts, holds),
            (Term::All(parts), false) | (Term::Any(parts), true) => self.of_any(parts, holds),
            (Term::One(parts), true) => self.of_any(parts, true).and(Cost::SMALL),
            (Term::One(parts), false) => self.of_all(parts, false).min(Cost::ODD),
            (Term::If([test, then, otherwise]), _) => {
                let first = self.of(*test, true).and(self.of(*then, holds));
                first.min(self.of(*test, false).and(self.of(*otherwise, holds)))
            }
            (Term::Atom(atom), _) => self.of_atom(atom, holds),
        };
        self.known.insert((term, holds), cost);
        cost
    }

    fn of_all(&mut self, parts: &[TermId], holds: bool) -> Cost {
        let mut total = Cost::FREE;
        for part in parts {
            total = total.and(self.of(*part, holds));
            if total == Cost::IMPOSSIBLE {
                break;
            }
        }
        total
    }

    pub fn of_any(&mut self, parts: &[TermId], holds: bool) -> Cost {
        let mut least = Cost::IMPOSSIBLE;
        for part in parts {
            least = least.min(self.of(*part, holds));
            if least == Cost::FREE {
                break;
            }
        }
        least
    }

    fn of_atom(&mut self, atom: &Atom, holds: bool) -> Cost {
        let Assumptions { members, required, facts, .. } = self.assumptions;
        let (verdict, otherwise) = match atom {
            Atom::Has(key) => {
                let is_absent = self.member(*key) == SchemaId::NEVER;
                (is_absent.then_some(false), if holds { Cost::MEMBER } else { Cost::SMALL })
            }
            Atom::Property(key, _) if members.forbidden.contains(key) => (Some(true), Cost::FREE),
            Atom::Property(key, schema) if members.required.contains(key) => {
                let member = self.member(*key);
                (self.compare(member, *schema), if holds { Cost::SMALL } else { Cost::MEMBER })
            }
            Atom::Others(cover, SchemaId::NEVER) => {
                let logic = &mut self.solver.logic;
                logic.spend(required.len());
                let mut unlisted =
                    required.iter().filter(|it| cover.keys.binary_search(it).is_err());
                let has_stranger = unlisted.any(|key| {
                    let name = logic.name(*key).to_owned();
                    logic.covers_name(cover, &name) == Some(false)
                });
                (has_stranger.then_some(false), if holds { Cost::SMALL } else { Cost::ODD })
            }
            Atom::Item(index, schema)
                if self.solver.sizes(facts).is_some_and(|(min, _)| *index < min) =>
            {
                let item = self.solver.item(facts, *index);
                (self.compare(item, *schema), Cost::SMALL)
            }
            Atom::MinSize(_) | Atom::MaxSize(_) | Atom::Values(_) => (None, Cost::SMALL),
            _ => (None, if holds { Cost::SMALL } else { Cost::ODD }),
        };
        verdict.map_or(otherwise, |verdict| Cost::settled(verdict == holds))
    }

    fn member(&mut self, key: Key) -> SchemaId {
        self.solver.logic.member_schema(&self.assumptions.members, key).0
    }

    /// Whether a value of `known` satisfies `schema`, where their terms make that plain.
    fn compare(&mut self, known: SchemaId, schema: SchemaId) -> Option<bool> {
        // A tag is compared with each of its cases, which must not take a term for every pair.
        if let Some(value) = self.constant(known) {
            return self.solver.logic.accepts(schema, &value);
        }
        if let Some(value) = self.constant(schema) {
            return self.solver.logic.accepts(known, &value).filter(|accepts| !accepts);
        }
        let both = self.solver.logic.all_schemas([known, schema]);
        match self.solver.terms_of(both) {
            terms if terms.kinds().is_empty() => Some(false),
            terms => (terms == self.solver.terms_of(known)).then_some(true),
        }
    }

    fn constant(&mut self, schema: SchemaId) -> Option<Literal> {
        let terms = self.solver.terms_of(schema);
        let kind = terms.kinds().iter().next().filter(|_| terms.kinds().len() == 1)?;
        match self.solver.logic.as_values(terms[kind])? {
            [only] => Some(only.clone()),
            _ => None,
        }
    }
}
