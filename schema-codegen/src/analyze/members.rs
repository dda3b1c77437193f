//! What the plain facts of an object term say about each member, with its rules left aside.

use super::{Atom, Cover, Key, Logic, SchemaId, TermId, distinct};
use crate::graph::{Literal, PatternId};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Debug, Default)]
pub(crate) struct Members {
    /// The keys that are declared, required or forbidden: declared ones first, in the schema's order.
    pub keys: Vec<Key>,
    pub declared: FxHashMap<Key, Vec<SchemaId>>,
    pub required: FxHashSet<Key>,
    pub forbidden: FxHashSet<Key>,
    pub matching: Vec<(PatternId, SchemaId)>,
    pub others: Vec<(Cover, SchemaId)>,
    pub names: Vec<SchemaId>,
    /// The conjuncts that are none of the above.
    pub rest: Vec<TermId>,
}

impl Members {
    /// Whether some `additionalProperties` is false.
    pub fn is_closed(&self) -> bool {
        self.others.iter().any(|(_, schema)| *schema == SchemaId::NEVER)
    }
}

impl Logic<'_> {
    /// The keys that the terms give a schema, in tests too.
    pub fn declared_keys(&self, terms: &[TermId]) -> Vec<Key> {
        self.keys_where(terms, |atom| matches!(atom, Atom::Property(..)))
    }

    pub fn mentioned_keys(&self, terms: &[TermId]) -> Vec<Key> {
        self.keys_where(terms, |_| true)
    }

    fn keys_where(&self, terms: &[TermId], counts: impl Fn(&Atom) -> bool) -> Vec<Key> {
        let atoms = self.subterms(terms).into_iter().filter_map(|term| self.as_atom(term));
        distinct(atoms.filter(|atom| counts(atom)).filter_map(|atom| match atom {
            Atom::Property(key, _) | Atom::Has(key) => Some(*key),
            _ => None,
        }))
    }

    pub fn members(&self, term: TermId) -> Members {
        let mut members = Members::default();
        let mut undeclared = Vec::new();
        for conjunct in self.conjuncts(term) {
            if let Some((key, present)) = self.as_presence(conjunct) {
                undeclared.push(key);
                if present { &mut members.required } else { &mut members.forbidden }.insert(key);
                continue;
            }
            match self.as_atom(conjunct) {
                Some(Atom::Property(key, schema)) => {
                    members.keys.push(*key);
                    members.declared.entry(*key).or_default().push(*schema);
                }
                Some(Atom::Matching(pattern, schema)) => members.matching.push((*pattern, *schema)),
                Some(Atom::Others(cover, schema)) => members.others.push((cover.clone(), *schema)),
                Some(Atom::Names(schema)) => members.names.push(*schema),
                _ => members.rest.push(conjunct),
            }
        }
        self.spend(4 * members.keys.len());
        members.keys = distinct(members.keys.into_iter().chain(undeclared));
        members
    }

    /// All that applies to the member with this key. The flag is false if a pattern or a format
    /// gave no verdict on the key, so that more may apply.
    pub fn member_schema(&mut self, members: &Members, key: Key) -> (SchemaId, bool) {
        if members.forbidden.contains(&key) {
            return (SchemaId::NEVER, true);
        }
        self.spend(4 + members.matching.len() + members.others.len());
        if let (true, Some([only])) = (
            members.matching.is_empty() && members.others.is_empty() && members.names.is_empty(),
            members.declared.get(&key).map(Vec::as_slice),
        ) {
            return (*only, true);
        }
        let name = self.name(key).to_owned();
        let mut applying: Vec<(Option<bool>, SchemaId)> = Vec::new();
        applying.extend(
            members.declared.get(&key).into_iter().flatten().map(|schema| (Some(true), *schema)),
        );
        for (pattern, schema) in &members.matching {
            applying.push((self.graph[*pattern].is_match(&name), *schema));
        }
        for (cover, schema) in
            members.others.iter().filter(|(cover, _)| cover.keys.binary_search(&key).is_err())
        {
            applying.push((self.covers_name(cover, &name).map(|covered| !covered), *schema));
        }
        for schema in &members.names {
            let allowed = self.accepts(*schema, &Literal::String(name.clone()));
            applying.push((allowed.map(|allowed| !allowed), SchemaId::NEVER));
        }
        let certain = applying.iter().all(|(applies, _)| applies.is_some());
        let schemas = applying.into_iter().filter(|(applies, _)| *applies == Some(true));
        (self.all_schemas(schemas.map(|(_, schema)| schema)), certain)
    }
}
