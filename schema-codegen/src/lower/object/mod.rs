//! Objects. First a table is worked out from the object's term, and then the types from the table.
//!
//! ```json
//! { "properties": { "via": { "enum": ["post", "desk"] }, "gift": { "type": "boolean" } },
//!   "required": ["via"],
//!   "allOf": [
//!     { "if": { "properties": { "via": { "const": "post" } } },
//!       "then": { "properties": { "to": { "type": "string" } }, "required": ["to"] },
//!       "else": { "properties": { "to": { "type": "integer" } } } },
//!     { "if": { "properties": { "gift": { "const": true } }, "required": ["gift"] },
//!       "then": { "required": ["to"] } } ] }
//! ```
//!
//! | step | file | result here |
//! |---|---|---|
//! | find the deciders | `deciders`, `members`, `keys`, `branches` | the tags `via` and `gift`, with a column for each value |
//! | fill in the cells | `cells` | the table below |
//! | compare each row | `differences`, `likeness` | `via` gives `to` its type, and `gift` only requires it |
//! | give each row one home | `table` | `via` gets `to`. `gift` is left with nothing, and gets no enum |
//! | keep definitions whole | `definitions` | nothing here. A case that is a `$ref` would hold that type |
//! | build | `fields`, `variants`, `entries`, `labels` | the types below. Each variant has a table of its own |
//!
//! | | `via` = post | `via` = desk | `gift` = true | `gift` = false or absent |
//! |---|---|---|---|---|
//! | `to` | required string | optional integer | required, either type | optional, either type |
//!
//! ```text
//! struct Order { via: OrderVia, gift: Option<bool>, extra: Map<String, Value> }
//! enum OrderVia { Post { to: String }, Desk { to: Option<i64> } }
//! ```
//!
//! A column is the object's term under one assumption, such as "`via` is post". So the table is the
//! same however the conditions are spelled, and it grows with the sum of the cases.

mod branches;
mod cells;
mod deciders;
mod definitions;
mod differences;
mod entries;
mod fields;
mod keys;
mod labels;
mod likeness;
mod members;
mod table;
mod variants;

pub(super) use definitions::Whole;

use super::naming::Name;
use super::{Choice, Lowered, Lowerer, Payload, Shape, Ty, TypeId, Variant};
use crate::analyze::{Key, SchemaId, TermId, Terms};
use crate::graph::{Graph, NodeId};
use cells::{Cell, View, Way};
use deciders::By;
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::Kind;
use std::rc::Rc;

/// What has been worked out already.
#[derive(Default)]
pub(super) struct Known {
    has_listing_patterns: bool,
    views: FxHashMap<TermId, Rc<View>>,
    ways: FxHashMap<(TermId, Key), Rc<[Way]>>,
    cells: FxHashMap<(TermId, Key), Cell>,
    unnamed: FxHashMap<TermId, SchemaId>,
    alike: FxHashMap<(SchemaId, SchemaId, usize), bool>,
    known_keys: FxHashMap<NodeId, Option<Rc<FxHashSet<Key>>>>,
    /// The enums of cases, by the definition that has their rules.
    parts: FxHashMap<NodeId, Vec<TypeId>>,
}

impl Known {
    pub fn of(graph: &Graph) -> Known {
        let mut patterns = graph.nodes.iter().flat_map(|node| &node.object.patterns);
        let has_listing_patterns = patterns.any(|(it, _)| graph[*it].listed_texts().is_some());
        Known { has_listing_patterns, ..Known::default() }
    }
}

/// What the struct and the enums around a table have settled.
#[derive(Clone, Default)]
struct Scope {
    /// The subschemas that hold in some cases, outermost first.
    conditional: Rc<[(NodeId, TermId)]>,
    /// The definitions that the object is, or builds on in all cases.
    bases: Rc<[NodeId]>,
    /// The rows that an enum around has got. `None` where the table is of the whole object.
    rows: Option<Rc<FxHashSet<Key>>>,
    /// The deciders whose outcome is known.
    decided: Vec<By>,
    /// The rules of the tables around.
    outer_rules: Vec<TermId>,
    /// How many enums lie around.
    depth: usize,
    /// The rows that no further enum may get.
    plain: FxHashSet<Key>,
    /// The schema and the name that the type of a row comes from, where cases share them.
    sources: FxHashMap<Key, (SchemaId, Name)>,
    /// The keys that the records around hold. `None` where no variant can hold a definition.
    outer_keys: Option<Vec<Key>>,
    /// Whether the object has an `extra` that takes any value.
    has_room: bool,
}

impl Scope {
    fn has(&self, key: Key) -> bool {
        self.rows.as_ref().is_none_or(|rows| rows.contains(&key))
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn object_type(&mut self, schema: SchemaId, name: &Name) -> Lowered {
        let (term, scope) = (self.object_term(schema), self.scope_of(schema));
        self.lower_bases_with_cases(schema, name);
        let table = self.table(term, &scope);
        if let Some(shape) = self.whole_enum(&table, &scope, name) {
            return Lowered::Named(Shape::Enum(shape));
        }
        match self.plain_map(&table, name) {
            Some(map) => Lowered::Plain(map),
            None => Lowered::Named(Shape::Struct(self.record_of(&table, &scope, name))),
        }
    }

    /// Adds the cases of the object to a larger enum, if the object would be an enum itself.
    pub(super) fn add_object_cases(
        &mut self,
        schema: SchemaId,
        name: &Name,
        variants: &mut Vec<Variant>,
    ) -> Option<Choice> {
        let (term, scope) = (self.object_term(schema), self.scope_of(schema));
        let table = self.table(term, &scope);
        let only = self.only_enum(&table, &scope)?;
        Some(self.add_cases(&table, only, &scope, name, variants))
    }

    /// The fields of a variant that holds all of an object. `branch` is where `term` is written.
    pub(super) fn object_payload(
        &mut self,
        term: TermId,
        branch: SchemaId,
        name: &Name,
    ) -> Payload {
        let scope = self.scope_of(branch);
        let term = self.with_listed_keys(term);
        self.payload(term, &scope, name)
    }

    fn payload(&mut self, term: TermId, scope: &Scope, name: &Name) -> Payload {
        self.work += 1;
        let table = self.table(term, scope);
        let map = scope.rows.is_none().then(|| self.plain_map(&table, name)).flatten();
        match map.filter(|map| !matches!(map, Ty::Map(None, it) if matches!(**it, Ty::Any(_)))) {
            Some(map) => {
                let schema = self.schema_of_object(term);
                Payload::Wrapped(self.slot_of(map, schema))
            }
            None => Payload::Record(self.record_of(&table, scope, name)),
        }
    }

    fn scope_of(&mut self, schema: SchemaId) -> Scope {
        let applying = self.applying_nodes(schema);
        let nodes = self.possible_nodes(schema).into_iter().filter(|it| !applying.contains(it));
        let with_term = |node| {
            let schema = self.logic.node(node);
            (node, self.object_term(schema))
        };
        let mut conditional = Vec::from_iter(nodes.map(with_term));
        conditional.retain(|(_, term)| ![TermId::TRUE, TermId::FALSE].contains(term));
        let bases = applying.into_iter().filter(|it| self.graph[*it].is_named()).collect();
        Scope {
            conditional: conditional.into(),
            bases,
            outer_keys: Some(Vec::new()),
            ..Scope::default()
        }
    }

    /// What a schema asks of an object, with the keys in place of a pattern that only lists some.
    pub(super) fn object_term(&mut self, schema: SchemaId) -> TermId {
        let term = self.logic.term(schema, Kind::Object);
        self.with_listed_keys(term)
    }

    fn with_listed_keys(&mut self, term: TermId) -> TermId {
        if self.tables.has_listing_patterns { self.logic.spell_out_keys(term) } else { term }
    }

    fn schema_of_object(&mut self, term: TermId) -> SchemaId {
        self.logic.schema_of(Terms::only(Kind::Object, term))
    }
}
