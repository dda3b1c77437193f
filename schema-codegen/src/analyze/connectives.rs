//! The constructors of terms and schemas. Each simplifies what it is given.

use super::{Atom, Key, Logic, Schema, SchemaId, Term, TermId, Terms, distinct};
use crate::graph::Literal;
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::Kind;

impl Logic<'_> {
    fn intern(&mut self, term: Term) -> TermId {
        TermId(self.terms.intern(term))
    }

    pub fn atom(&mut self, atom: Atom) -> TermId {
        match atom {
            Atom::Values(values) if values.is_empty() => TermId::FALSE,
            Atom::Values(values) if is_whole_kind(&values) => TermId::TRUE,
            Atom::MinSize(0) | Atom::Contains { min: 0, max: None, .. } => TermId::TRUE,
            Atom::Property(key, SchemaId::NEVER) => self.lacks(key),
            Atom::Item(index, SchemaId::NEVER) | Atom::Items(index, SchemaId::NEVER) => {
                self.atom(Atom::MaxSize(index as u64))
            }
            Atom::Pattern(pattern) if self.graph[pattern].matches_everything() => TermId::TRUE,
            atom => self.intern(Term::Atom(atom)),
        }
    }

    pub fn has(&mut self, key: Key) -> TermId {
        self.atom(Atom::Has(key))
    }

    pub fn lacks(&mut self, key: Key) -> TermId {
        let has = self.has(key);
        self.not(has)
    }

    pub fn as_atom(&self, term: TermId) -> Option<&Atom> {
        match self.peek(term) {
            Term::Atom(atom) => Some(atom),
            _ => None,
        }
    }

    pub fn as_values(&self, term: TermId) -> Option<&[Literal]> {
        match self.as_atom(term) {
            Some(Atom::Values(values)) => Some(values),
            _ => None,
        }
    }

    /// The key, if the term says that it is there (`true`) or that it is not.
    pub fn as_presence(&self, term: TermId) -> Option<(Key, bool)> {
        match self.peek(term) {
            Term::Atom(Atom::Has(key)) => Some((*key, true)),
            Term::Not(inner) => self.as_presence(*inner).map(|(key, _)| (key, false)),
            _ => None,
        }
    }

    /// The terms that must all hold for this one to.
    pub fn conjuncts(&self, term: TermId) -> Vec<TermId> {
        match self.peek(term) {
            Term::All(terms) => terms.clone(),
            _ => vec![term],
        }
    }

    /// The branches of a union, or else the term alone.
    pub fn branches(&self, term: TermId) -> Vec<TermId> {
        match self.peek(term) {
            Term::Any(terms) | Term::One(terms) => terms.clone(),
            _ => vec![term],
        }
    }

    /// Whether a conjunct leaves a choice open, rather than stating one fact.
    pub fn is_rule(&self, term: TermId) -> bool {
        self.as_atom(term).is_none() && self.as_presence(term).is_none()
    }

    /// Whether the term asks only which keys an object has.
    pub fn is_about_presence(&self, term: TermId) -> bool {
        self.atoms(term).all(|atom| matches!(atom, Atom::Has(_)))
    }

    pub fn atoms(&self, term: TermId) -> impl Iterator<Item = &Atom> {
        self.subterms(&[term]).into_iter().filter_map(|part| self.as_atom(part))
    }

    /// The term and all below it, each once, parents first.
    pub fn subterms(&self, roots: &[TermId]) -> Vec<TermId> {
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        let mut pending: Vec<TermId> = roots.iter().rev().copied().collect();
        while let Some(term) = pending.pop() {
            if seen.insert(term) {
                found.push(term);
                pending.extend(self.peek(term).children().iter().rev());
            }
        }
        self.spend(found.len());
        found
    }

    pub fn all(&mut self, terms: impl IntoIterator<Item = TermId>) -> TermId {
        let mut flat = Vec::new();
        for term in terms {
            match self.peek(term) {
                _ if term == TermId::FALSE => return TermId::FALSE,
                Term::All(inner) => flat.extend(inner),
                _ => flat.push(term),
            }
        }
        self.spend(flat.len());
        if flat.len() < 2 {
            return flat.pop().unwrap_or(TermId::TRUE);
        }
        let mut flat = distinct(flat);
        if self.holds_opposites(&flat) {
            return TermId::FALSE;
        }
        if let Some(index) = flat.iter().position(|term| self.as_values(*term).is_some()) {
            let values = flat.remove(index);
            let values = self.sift_values(values, &mut flat);
            if values == TermId::FALSE {
                return values;
            }
            flat.insert(0, values);
        }
        if flat.len() == 1 { flat[0] } else { self.intern(Term::All(flat)) }
    }

    /// Keeps the values that the other terms allow, and of those terms the ones still undecided.
    fn sift_values(&mut self, values: TermId, others: &mut Vec<TermId>) -> TermId {
        let mut values = self.as_values(values).unwrap_or_default().to_vec();
        others.retain(|other| {
            let mut undecided = false;
            if let Some(allowed) = self.as_values(*other) {
                let allowed: FxHashSet<&Literal> = allowed.iter().collect();
                values.retain(|value| allowed.contains(value));
            } else {
                values.retain(|value| {
                    let verdict = self.holds(*other, value);
                    undecided |= verdict.is_none();
                    verdict != Some(false)
                });
            }
            undecided
        });
        self.atom(Atom::Values(values))
    }

    fn holds_opposites(&self, terms: &[TermId]) -> bool {
        let negated: FxHashSet<TermId> = (terms.iter())
            .filter_map(
                |term| if let Term::Not(inner) = self.peek(*term) { Some(*inner) } else { None },
            )
            .collect();
        !negated.is_empty() && terms.iter().any(|term| negated.contains(term))
    }

    pub fn any(&mut self, terms: impl IntoIterator<Item = TermId>) -> TermId {
        let (mut flat, mut values) = (Vec::new(), Vec::new());
        for term in terms {
            let parts = match self.peek(term) {
                _ if term == TermId::TRUE => return TermId::TRUE,
                Term::Any(inner) => inner.as_slice(),
                _ => std::slice::from_ref(&term),
            };
            for part in parts {
                match self.as_values(*part) {
                    Some(listed) => values.extend_from_slice(listed),
                    None => flat.push(*part),
                }
            }
        }
        self.spend(flat.len() + values.len());
        if !values.is_empty() {
            flat.insert(0, self.atom(Atom::Values(distinct(values))));
        }
        let mut flat = distinct(flat);
        if flat.first() == Some(&TermId::TRUE) || self.holds_opposites(&flat) {
            return TermId::TRUE;
        }
        if flat.len() < 2 {
            return flat.pop().unwrap_or(TermId::FALSE);
        }
        let (negations, rest): (Vec<TermId>, Vec<TermId>) =
            flat.iter().partition(|term| matches!(self.peek(**term), Term::Not(_)));
        if let [negation] = negations[..] {
            // `anyOf: [not A, B]` is how the early drafts say `if A then B`.
            let (test, then) = (self.not(negation), self.any(rest));
            return self.condition(test, then, TermId::TRUE);
        }
        self.intern(Term::Any(flat))
    }

    pub fn one(&mut self, terms: impl IntoIterator<Item = TermId>) -> TermId {
        let mut terms: Vec<TermId> =
            terms.into_iter().filter(|term| *term != TermId::FALSE).collect();
        if terms.len() < 2 {
            return terms.pop().unwrap_or(TermId::FALSE);
        }
        if let Some(index) = terms.iter().position(|term| *term == TermId::TRUE) {
            terms.remove(index);
            let others = self.any(terms);
            return self.not(others);
        }
        if terms.iter().all(|term| self.as_values(*term).is_some()) {
            let listed = terms.iter().filter_map(|term| self.as_values(*term)).flatten();
            let (once, _) = split_repeats(listed.cloned().collect());
            return self.atom(Atom::Values(once));
        }
        let (once, repeated) = split_repeats(terms);
        if repeated.is_empty() {
            return self.intern(Term::One(once));
        }
        let repeated = self.any(repeated);
        let parts = [self.not(repeated), self.one(once)];
        self.all(parts)
    }

    pub fn not(&mut self, term: TermId) -> TermId {
        match &*self.get(term) {
            _ if term == TermId::TRUE => TermId::FALSE,
            Term::Not(inner) => *inner,
            Term::Any(terms) => {
                let negated: Vec<TermId> = terms.iter().map(|term| self.not(*term)).collect();
                self.all(negated)
            }
            _ => self.intern(Term::Not(term)),
        }
    }

    pub fn condition(&mut self, test: TermId, then: TermId, otherwise: TermId) -> TermId {
        if test == TermId::TRUE || then == otherwise {
            then
        } else if test == TermId::FALSE {
            otherwise
        } else if let Term::Not(inner) = self.peek(test) {
            self.condition(*inner, otherwise, then)
        } else if otherwise == TermId::FALSE {
            self.all([test, then])
        } else if then == TermId::FALSE {
            let fails = self.not(test);
            self.all([fails, otherwise])
        } else {
            self.intern(Term::If([test, then, otherwise]))
        }
    }

    pub fn all_schemas(&mut self, schemas: impl IntoIterator<Item = SchemaId>) -> SchemaId {
        let flat = distinct(schemas.into_iter().flat_map(|schema| match &*self.schema(schema) {
            Schema::All(inner) => inner.clone(),
            _ => vec![schema],
        }));
        match flat[..] {
            [only] => only,
            _ if flat.contains(&SchemaId::NEVER) => SchemaId::NEVER,
            _ => SchemaId(self.schemas.intern(Schema::All(flat))),
        }
    }

    pub fn any_schemas(&mut self, schemas: impl IntoIterator<Item = SchemaId>) -> SchemaId {
        let flat = distinct(schemas.into_iter().flat_map(|schema| match &*self.schema(schema) {
            Schema::Any(inner) => inner.clone(),
            _ => vec![schema],
        }));
        match flat[..] {
            [only] => only,
            _ if flat.contains(&SchemaId::ANY) => SchemaId::ANY,
            _ => SchemaId(self.schemas.intern(Schema::Any(flat))),
        }
    }

    pub fn schema_of(&mut self, terms: Terms) -> SchemaId {
        match terms {
            Terms::ANY => SchemaId::ANY,
            Terms::NEVER => SchemaId::NEVER,
            _ => SchemaId(self.schemas.intern(Schema::Terms(terms))),
        }
    }

    pub fn complement(&mut self, schema: SchemaId) -> SchemaId {
        let terms = self.terms_of(schema);
        let negated = Terms(terms.0.map(|term| self.not(term)));
        self.schema_of(negated)
    }

    /// The schema `enum: values`.
    pub fn values_schema(&mut self, values: &[Literal]) -> SchemaId {
        let terms = Terms(Kind::ALL.map(|kind| self.equals_any(values, kind)));
        self.schema_of(terms)
    }
}

fn is_whole_kind(values: &[Literal]) -> bool {
    matches!(values, [Literal::Null] | [Literal::Boolean(_), Literal::Boolean(_)])
}

/// The items that occur once, and those that occur more often.
fn split_repeats<T: Clone + Eq + std::hash::Hash>(items: Vec<T>) -> (Vec<T>, Vec<T>) {
    let mut counts: FxHashMap<T, usize> = FxHashMap::default();
    for item in &items {
        *counts.entry(item.clone()).or_default() += 1;
    }
    distinct(items).into_iter().partition(|item| counts[item] == 1)
}
