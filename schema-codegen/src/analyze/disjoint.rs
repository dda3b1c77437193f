//! Proofs that nothing satisfies a term. A "no" only means that none was found.

use super::{Atom, Bound, Logic, SchemaId, Term, TermId};
use schema_runtime::__private::Kind;

/// How many required members deep, and how many unions deep, a proof looks.
const DEPTH: usize = 3;
/// A wider union is not taken apart.
const MAX_BRANCHES: usize = 8;
/// More branches than this are not compared in pairs.
const MAX_COMPARED: usize = 12;

impl Logic<'_> {
    pub fn disjoint(&mut self, left: TermId, right: TermId, kind: Kind) -> bool {
        let both = self.all([left, right]);
        self.is_impossible(both, kind)
    }

    /// Whether no value satisfies `facts` and two of the branches.
    pub fn are_disjoint(&mut self, facts: TermId, branches: &[TermId], kind: Kind) -> bool {
        branches.len() <= MAX_COMPARED
            && (1..branches.len()).all(|last| {
                let with_facts = self.all([facts, branches[last]]);
                branches[..last].iter().all(|earlier| self.disjoint(*earlier, with_facts, kind))
            })
    }

    pub fn is_impossible(&mut self, term: TermId, kind: Kind) -> bool {
        self.refute(term, kind, DEPTH)
    }

    fn refute_schema(&mut self, schema: SchemaId, depth: usize) -> bool {
        let terms = self.terms_of(schema);
        Kind::ALL.into_iter().all(|kind| self.refute(terms[kind], kind, depth))
    }

    fn refute(&mut self, term: TermId, kind: Kind, depth: usize) -> bool {
        if term == TermId::TRUE || term == TermId::FALSE || depth == 0 || self.is_exhausted() {
            return term == TermId::FALSE;
        }
        let term = self.settle(term, kind);
        let conjuncts = self.conjuncts(term);
        let atoms: Vec<Atom> =
            conjuncts.iter().filter_map(|part| self.as_atom(*part)).cloned().collect();
        term == TermId::FALSE
            || has_empty_range(&atoms)
            || kind == Kind::Object && self.refute_members(term, &atoms, depth)
            || kind == Kind::Array && self.refute_items(&atoms, depth)
            || self.refute_union(&conjuncts, kind, depth)
    }

    fn refute_members(&mut self, term: TermId, atoms: &[Atom], depth: usize) -> bool {
        let members = self.members(term);
        let too_many = |atom: &Atom| matches!(atom, Atom::MaxSize(max) if *max < members.required.len() as u64);
        atoms.iter().any(too_many)
            || members.keys.iter().filter(|key| members.required.contains(key)).any(|key| {
                let (schema, _) = self.member_schema(&members, *key);
                self.refute_schema(schema, depth - 1)
            })
    }

    fn refute_items(&mut self, atoms: &[Atom], depth: usize) -> bool {
        let needs_an_item = atoms.iter().any(|atom| matches!(atom, Atom::MinSize(_)));
        let first = self.all_schemas(atoms.iter().filter_map(|atom| match atom {
            Atom::Item(0, schema) | Atom::Items(0, schema) => Some(*schema),
            _ => None,
        }));
        needs_an_item && self.refute_schema(first, depth - 1)
    }

    fn refute_union(&mut self, conjuncts: &[TermId], kind: Kind, depth: usize) -> bool {
        let is_small_union = |part: &&TermId| matches!(self.peek(**part), Term::Any(terms) | Term::One(terms) if terms.len() <= MAX_BRANCHES);
        let Some(union) = conjuncts.iter().find(is_small_union) else { return false };
        let others = self.all(conjuncts.iter().copied().filter(|part| part != union));
        self.branches(*union).into_iter().all(|branch| {
            let case = self.all([others, branch]);
            self.refute(case, kind, depth - 1)
        })
    }
}

fn has_empty_range(atoms: &[Atom]) -> bool {
    let is_limit =
        |atom: &&Atom| matches!(atom, Atom::MinSize(_) | Atom::MaxSize(_) | Atom::Bound(..));
    let limits: Vec<&Atom> = atoms.iter().filter(is_limit).collect();
    limits.iter().any(|low| {
        limits.iter().any(|high| match (low, high) {
            (Atom::MinSize(min), Atom::MaxSize(max)) => min > max,
            (Atom::Bound(Bound::AtLeast, min), Atom::Bound(Bound::AtMost, max)) => min > max,
            (
                Atom::Bound(Bound::AtLeast | Bound::Above, min),
                Atom::Bound(Bound::AtMost | Bound::Below, max),
            ) => min >= max,
            _ => false,
        })
    })
}
