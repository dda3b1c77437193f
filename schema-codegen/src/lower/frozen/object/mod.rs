//! Objects: a struct for what is common, and an enum for each independent set of cases.
//!
//! An object's term is a list of *facts*, which always hold, and *rules*, which leave a choice.
//! Take this schema:
//!
//! ```json
//! { "properties": { "name": { "type": "string" }, "role": { "enum": ["admin", "guest"] } },
//!   "required": ["name", "role"],
//!   "if": { "properties": { "role": { "const": "admin" } } },
//!   "then": { "properties": { "level": { "type": "integer" } }, "required": ["level"] } }
//! ```
//!
//! | phase | file | result here |
//! |---|---|---|
//! | split | `layout` | facts about `name` and `role`, and one rule, the `if` |
//! | find cases | `cases`, `conditions` | one group with the tag `role`, and a case for each of its values |
//! | label | `labels` | `Admin` and `Guest` |
//! | wrap | `reuse` | nothing. Cases that are whole definitions would hold their types, and end it here |
//! | claim | `layout`, `differences` | the group takes its tag, and `level`, which its cases differ in |
//! | keep the rest | `layout`, `implied` | the struct gets `name`, and what any other rule implies |
//! | build | `record`, `entries` | the types below. Each case is laid out by the same phases |
//!
//! ```text
//! struct User { name: String, role: UserRole, extra: Map<String, Value> }
//! enum UserRole { Admin { level: i64 }, Guest }
//! ```
//!
//! `UserRole` is a *part*: an enum that holds some members of the object around it. Each member is
//! held once, by the struct or by one part, so the types grow with the sum of the cases.

mod cases;
mod conditions;
mod differences;
mod entries;
mod labels;
mod layout;
mod record;
mod reuse;
mod together;

use crate::analyze::{Key, SchemaId, Term, TermId};
use crate::graph::NodeId;
use crate::lower::naming::{Name, make_variants_distinct};
use crate::lower::specificity::first_match;
use crate::lower::{Choice, Enum, Lowered, Lowerer, Payload, Shape, Ty, Variant};
use cases::{Case, Group, Selector};
use layout::Layout;
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::{Kind, Kinds};

/// What the structs and enums around a record have decided. A variant of `UserRole` above is
/// laid out knowing that `name` is held outside and that `role` has been tested.
#[derive(Clone)]
struct Scope<'s> {
    /// The branch that each term was written as.
    written: &'s FxHashMap<TermId, NodeId>,
    /// The keys that a record around this one, or another enum of it, holds.
    outer: FxHashSet<Key>,
    /// The tags that the enums around this record have decided.
    known: Vec<Vec<Key>>,
    /// How many enums lie around this record.
    depth: usize,
    /// Whether this record must hold all that the others leave.
    is_whole: bool,
    /// For the branches that are left where a tag is absent, the tag value that each stands for.
    tag_labels: &'s [(TermId, String)],
}

impl<'s> Scope<'s> {
    fn whole(written: &'s FxHashMap<TermId, NodeId>) -> Self {
        Scope {
            written,
            outer: FxHashSet::default(),
            known: Vec::new(),
            depth: 0,
            is_whole: true,
            tag_labels: &[],
        }
    }

    fn for_case<'c>(&'c self, case: &'c Case) -> Scope<'c> {
        Scope { tag_labels: &case.branch_labels, ..self.clone() }
    }

    fn inside(&self, group: &Group) -> Self {
        let mut inner = Scope { depth: self.depth + 1, ..self.clone() };
        inner.known.extend(group.tag.iter().cloned());
        inner
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn lower_object(&mut self, schema: SchemaId, name: &Name) -> Lowered {
        if let Some(lowered) = self.lower_object_alternatives(schema, name) {
            return lowered;
        }
        let written = self.nodes_by_term(schema, Kind::Object);
        let (term, scope) = (self.logic.term(schema, Kind::Object), Scope::whole(&written));
        let layout = self.lay_out(term, &scope, name);
        if layout.is_one_enum() {
            let mut variants = Vec::new();
            let (choice, default) = self.add_variants(
                &layout.groups[0].group,
                &scope.inside(&layout.groups[0].group),
                name,
                &mut variants,
            );
            make_variants_distinct(&mut variants);
            return Lowered::Named(Shape::Enum(Enum { variants, choice, default }));
        }
        self.as_map(&layout, &scope, name).map_or_else(
            || Lowered::Named(Shape::Struct(self.record(layout, &scope, name))),
            Lowered::Plain,
        )
    }

    /// Adds the cases of the object to a larger enum, if the object would be an enum itself.
    pub(super) fn object_variants(
        &mut self,
        schema: SchemaId,
        name: &Name,
        variants: &mut Vec<Variant>,
    ) -> Option<Choice> {
        if let Some(choice) = self.object_alternatives(schema, name, variants) {
            return Some(choice);
        }
        let written = self.nodes_by_term(schema, Kind::Object);
        let (term, scope) = (self.logic.term(schema, Kind::Object), Scope::whole(&written));
        let layout = self.lay_out(term, &scope, name);
        let group = &layout.groups.first().filter(|_| layout.is_one_enum())?.group;
        Some(self.add_variants(group, &scope.inside(group), name, variants).0)
    }

    /// Gives the choice among the variants, and the one for an object without the tag.
    fn add_variants(
        &mut self,
        group: &Group,
        scope: &Scope<'_>,
        name: &Name,
        variants: &mut Vec<Variant>,
    ) -> (Choice, Option<usize>) {
        let first = variants.len();
        let (mut named, mut other, mut absent, mut matches) =
            (Vec::new(), Choice::Impossible, Choice::Impossible, Vec::new());
        for case in &group.cases {
            let index = variants.len();
            match &case.selector {
                Selector::Values(values) => named.push((values.clone(), Choice::Variant(index))),
                Selector::Other => other = Choice::Variant(index),
                Selector::Absent => absent = Choice::Variant(index),
                Selector::Holds(test) => matches.push((self.object_schema(*test), index)),
            }
            let payload = match case.wraps {
                Some(definition) => Payload::Wrapped(self.wrapped(definition, name)),
                None => self.case_payload(
                    case.term,
                    &scope.for_case(case),
                    &self.name_in_case(name, case),
                ),
            };
            variants.push(Variant {
                tags: case.tags.clone(),
                ..Variant::new(case.label.clone(), payload, case.node)
            });
        }
        let default = if let Choice::Variant(index) = absent { Some(index) } else { None };
        if group.absent_is_first_match {
            let definitions = group
                .cases
                .iter()
                .zip(first..)
                .filter_map(|(case, index)| Some((case.wraps?, index)));
            let arms = definitions.map(|(node, index)| (self.logic.node(node), index)).collect();
            absent = self.most_specific(arms, Kind::Object);
        }
        let choice = match &group.tag {
            Some(path) => {
                let path = path.iter().map(|key| self.logic.name(*key).to_owned()).collect();
                Choice::by_tag(path, named, other, absent)
            }
            None if self.may_overlap(group) => self.most_specific(matches, Kind::Object),
            None => first_match(matches),
        };
        (choice, default)
    }

    /// Only the branches of an `anyOf` can hold together. The cases of conditions have an order.
    fn may_overlap(&self, group: &Group) -> bool {
        let [rule] = group.rules[..] else { return false };
        matches!(self.logic.peek(rule), Term::Any(_))
    }

    /// The fields of a variant that holds all of an object, which `branch` describes.
    pub(super) fn whole_payload(&mut self, term: TermId, branch: SchemaId, name: &Name) -> Payload {
        let written = self.nodes_by_term(branch, Kind::Object);
        let scope = Scope::whole(&written);
        self.work += 1;
        let layout = self.lay_out(term, &scope, name);
        if !layout.is_of_wrappers() {
            return self.payload_of(layout, term, &scope, name);
        }
        // Variants that hold the whole object cannot be a part of a record, so they get a type.
        let rules = self.object_schema(term);
        let schema = self.logic.all_schemas([branch, rules]);
        let ty = self.lower_within(schema, Kinds::only(Kind::Object), name);
        Payload::Wrapped(self.slot_of(ty, schema))
    }

    fn case_payload(&mut self, term: TermId, scope: &Scope<'_>, name: &Name) -> Payload {
        self.work += 1;
        let layout = self.lay_out(term, scope, name);
        self.payload_of(layout, term, scope, name)
    }

    fn payload_of(
        &mut self,
        layout: Layout,
        term: TermId,
        scope: &Scope<'_>,
        name: &Name,
    ) -> Payload {
        if scope.is_whole
            && let Some(map) = self.as_map(&layout, scope, name)
            && !matches!(&map, Ty::Map(None, value) if matches!(**value, Ty::Any(_)))
        {
            let schema = self.object_schema(term);
            return Payload::Wrapped(self.slot_of(map, schema));
        }
        Payload::Record(self.record(layout, scope, name))
    }

    fn object_schema(&mut self, term: TermId) -> SchemaId {
        self.logic.schema_of(crate::analyze::Terms::only(Kind::Object, term))
    }
}
