//! The facts that hold whichever way a rule goes.
//!
//! If every branch of an `anyOf` requires a string `id`, the struct has `id: String`, even where
//! the branches become no enum.

use crate::analyze::{Atom, Cover, Key, Members, SchemaId, Term, TermId, distinct};
use crate::edition;
use crate::graph::Literal;
use crate::lower::Lowerer;

impl Lowerer<'_, '_> {
    /// An equivalent term, with the facts that its rules imply spelled out.
    pub(super) fn with_implied(&mut self, term: TermId) -> TermId {
        let conjuncts = self.logic.conjuncts(term);
        let implied: Vec<TermId> = conjuncts.iter().map(|rule| self.implied_by(*rule)).collect();
        self.logic.all(conjuncts.into_iter().chain(implied))
    }

    pub(super) fn implied_by(&mut self, rule: TermId) -> TermId {
        let outcomes = match self.logic.peek(rule) {
            Term::Any(branches) | Term::One(branches) if !branches.is_empty() => branches.clone(),
            Term::If([_, then, otherwise]) => vec![*then, *otherwise],
            _ => return TermId::TRUE,
        };
        if let Some(known) = self.implied.get(&rule) {
            return *known;
        }
        let outcomes: Vec<Members> = (outcomes.into_iter())
            .map(|outcome| {
                let term = self.with_implied(outcome);
                self.logic.members(term)
            })
            .collect();
        let compared = if outcomes.len() <= edition::IMPLYING_BRANCHES {
            &outcomes[..]
        } else {
            &outcomes[..1]
        };
        let keys = distinct(compared.iter().flat_map(|members| members.keys.iter().copied()));
        let mut facts: Vec<TermId> =
            keys.iter().flat_map(|key| self.shared_facts(&outcomes, *key)).collect();
        if outcomes.len() <= edition::IMPLYING_BRANCHES {
            let unnamed: Vec<SchemaId> =
                outcomes.iter().map(|members| self.unnamed_schema(members)).collect();
            let unnamed = self.logic.any_schemas(unnamed);
            let mut cover = Cover::default();
            cover.add(&Cover {
                keys: outcomes.iter().flat_map(named_keys).collect(),
                ..Cover::default()
            });
            facts.extend(
                (unnamed != SchemaId::ANY).then(|| self.logic.atom(Atom::Others(cover, unnamed))),
            );
        }
        let implied = self.logic.all(facts);
        self.implied.insert(rule, implied);
        implied
    }

    fn shared_facts(&mut self, outcomes: &[Members], key: Key) -> Vec<TermId> {
        let mut facts = Vec::new();
        let schemas: Option<Vec<SchemaId>> = outcomes
            .iter()
            .map(|members| {
                Some(self.logic.member_schema(members, key).0)
                    .filter(|schema| *schema != SchemaId::ANY)
            })
            .collect();
        if let Some(schemas) = schemas {
            let schema = self.logic.any_schemas(schemas);
            facts.push(self.logic.atom(Atom::Property(key, schema)));
        }
        if outcomes.iter().all(|members| members.required.contains(&key)) {
            facts.push(self.logic.has(key));
        }
        facts
    }

    /// The one value that a schema allows.
    pub(super) fn constant_of(&mut self, schema: SchemaId) -> Option<Literal> {
        let terms = self.logic.terms_of(schema);
        self.logic.finite_values(terms).filter(|values| values.len() == 1)?.pop()
    }
}

/// The keys that the facts name. One that only `additionalProperties` knows of counts too.
pub(super) fn named_keys(members: &Members) -> Vec<Key> {
    distinct(
        members
            .keys
            .iter()
            .chain(members.others.iter().flat_map(|(cover, _)| &cover.keys))
            .copied(),
    )
}
