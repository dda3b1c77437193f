//! Facts about schemas: possible JSON types, tags, disjointness and evaluated keys.
//!
//! For each JSON type, a schema is a boolean formula ([`Term`]) over simple rules ([`Atom`]).
//! Terms are interned and built only by constructors that simplify, so every spelling of a rule
//! ends as much the same term, and a subschema that is reached twice costs nothing more.
//!
//! ```text
//! let mut logic = Logic::new(&graph);
//! let schema = logic.node(id);
//! logic.kinds(schema)                     // the JSON types that can be valid
//! let term = logic.term(schema, Kind::Object);
//! logic.tag_groups(&logic.conjuncts(term))    // the rules, by the tag that decides them
//! logic.tests(term)                       // what a branch or an `if` asks of tag values
//! logic.assume_tag(term, &tag, &state)    // what is left of a term in one case
//! logic.disjoint(left, right, kind)       // whether no value satisfies both
//! logic.accepts(schema, &literal)         // the verdict on a default or an example
//! ```

mod assume;
mod connectives;
mod defaults;
mod disjoint;
mod entails;
mod evaluate;
mod implies;
mod members;
mod positions;
mod tag;
mod term;
#[cfg(test)]
mod tests;
mod translate;
mod unevaluated;

pub(crate) use evaluate::Known as Verdicts;
pub(crate) use members::Members;
pub(crate) use positions::Positions;
pub(crate) use tag::{Tag, TagGroup, TagState, TagTest, ValueSet};
pub(crate) use term::{Atom, Bound, Cover, Key, Schema, SchemaId, Term, TermId, Terms};

use crate::graph::{Graph, NodeId};
use rustc_hash::FxHashMap;
use schema_runtime::__private::{Kind, Kinds};
use std::cell::Cell;
use std::hash::Hash;
use std::rc::Rc;

/// The terms of one graph, made on demand.
pub(crate) struct Logic<'g> {
    pub graph: &'g Graph,
    terms: Interner<Term>,
    schemas: Interner<Schema>,
    keys: Interner<String>,
    /// By `SchemaId`.
    translated: Vec<Option<Terms>>,
    covers: FxHashMap<(NodeId, Kind), unevaluated::Covers>,
    value_sets: FxHashMap<SchemaId, Option<ValueSet>>,
    tests: FxHashMap<(TermId, usize), Rc<[TagTest]>>,
    entailments: entails::Entailments,
    /// How many terms and members have been looked at.
    steps: Cell<usize>,
}

impl<'g> Logic<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        let mut logic = Logic {
            graph,
            terms: Interner::default(),
            schemas: Interner::default(),
            keys: Interner::default(),
            translated: Vec::new(),
            covers: FxHashMap::default(),
            value_sets: FxHashMap::default(),
            tests: FxHashMap::default(),
            entailments: entails::Entailments::default(),
            steps: Cell::new(0),
        };
        // These become the constants of `TermId` and `SchemaId`.
        logic.terms.intern(Term::All(Vec::new()));
        logic.terms.intern(Term::Any(Vec::new()));
        logic.schemas.intern(Schema::All(Vec::new()));
        logic.schemas.intern(Schema::Any(Vec::new()));
        logic
    }

    pub fn spend(&self, steps: usize) {
        self.steps.set(self.steps.get().saturating_add(steps));
    }

    pub fn steps(&self) -> usize {
        self.steps.get()
    }

    /// Past the limit, simplifying stops. Terms stay exact, and the back end gives up.
    pub fn is_exhausted(&self) -> bool {
        self.steps.get() > crate::limits::ANALYSIS_STEPS
    }

    pub fn get(&self, term: TermId) -> Rc<Term> {
        Rc::clone(&self.terms.items[term.0 as usize])
    }

    pub fn peek(&self, term: TermId) -> &Term {
        &self.terms.items[term.0 as usize]
    }

    pub fn schema(&self, schema: SchemaId) -> Rc<Schema> {
        Rc::clone(&self.schemas.items[schema.0 as usize])
    }

    pub fn key(&mut self, name: &str) -> Key {
        Key(self.keys.intern(name.to_owned()))
    }

    pub fn name(&self, key: Key) -> &str {
        &self.keys.items[key.0 as usize]
    }

    pub fn node(&mut self, node: NodeId) -> SchemaId {
        SchemaId(self.schemas.intern(Schema::Node(node)))
    }

    /// What a value of one JSON type must satisfy.
    pub fn term(&mut self, schema: SchemaId, kind: Kind) -> TermId {
        self.terms_of(schema)[kind]
    }

    /// The JSON types that are not ruled out.
    pub fn kinds(&mut self, schema: SchemaId) -> Kinds {
        self.terms_of(schema).kinds()
    }
}

struct Interner<T> {
    items: Vec<Rc<T>>,
    ids: FxHashMap<Rc<T>, u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Interner { items: Vec::new(), ids: FxHashMap::default() }
    }
}

impl<T: Eq + Hash> Interner<T> {
    fn intern(&mut self, item: T) -> u32 {
        if let Some(id) = self.ids.get(&item) {
            return *id;
        }
        let (id, item) = (self.items.len() as u32, Rc::new(item));
        self.items.push(Rc::clone(&item));
        self.ids.insert(item, id);
        id
    }
}

/// Drops repeats and keeps the order.
pub(crate) fn distinct<T: Clone + Eq + Hash>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut kept: Vec<T> = Vec::new();
    for item in items {
        // Most lists are short, and searching them beats hashing.
        if kept.len() == 8 && seen.is_empty() {
            seen.extend(kept.iter().cloned());
        }
        if if kept.len() < 8 { !kept.contains(&item) } else { seen.insert(item.clone()) } {
            kept.push(item);
        }
    }
    kept
}

/// Gathers the values of equal keys, in the order that the keys first occur.
pub(crate) fn group_by<K: Clone + Eq + Hash, V>(
    pairs: impl IntoIterator<Item = (K, V)>,
) -> Vec<(K, Vec<V>)> {
    let mut positions = FxHashMap::default();
    let mut groups: Vec<(K, Vec<V>)> = Vec::new();
    for (key, value) in pairs {
        let position = *positions.entry(key.clone()).or_insert(groups.len());
        match groups.get_mut(position) {
            Some((_, values)) => values.push(value),
            None => groups.push((key, vec![value])),
        }
    }
    groups
}
