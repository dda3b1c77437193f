//! Enums whose variants are chosen by JSON type first.

use crate::analyze::{SchemaId, TermId};
use crate::graph::NodeId;
use crate::lower::naming::{Name, make_variants_distinct};
use crate::lower::{Choice, Enum, Lowerer, Payload, Reason, Shape, Ty, Variant};
use schema_runtime::__private::{Kind, Kinds};

#[derive(Default)]
struct Arms {
    variants: Vec<Variant>,
    by_kind: Vec<(Kinds, Choice)>,
}

impl Lowerer<'_, '_> {
    pub(super) fn lower_union(&mut self, schema: SchemaId, kinds: Kinds, name: &Name) -> Shape {
        let meant = self.meant_kinds(schema).unwrap_or(kinds) & kinds;
        let mut arms = Arms::default();
        let mut left = meant;
        if self.add_one_or_many(schema, meant, name, &mut arms) {
            left = Kinds::NONE;
        }
        if let Some((shared, by_kind)) =
            self.spanning_alternatives(schema, left, name, &mut arms.variants)
        {
            arms.by_kind.extend(by_kind);
            left = left & !shared;
        }
        for (node, covered) in self.covering_branches(schema, left, kinds) {
            let mut label = self.label(node).unwrap_or_default();
            self.shorten_labels([&mut label].into_iter(), &name.text);
            let branch = self.logic.node(node);
            // A title is the type's whole name or no part of it.
            let step = match self.edition.short_type_names {
                true => self.kind_label(branch, covered),
                false => label.clone(),
            };
            let ty = self.lower_within(branch, covered, &name.child(&step));
            self.add_wrapped(&mut arms, schema, covered, (label, Some(node)), ty);
            left = left & !covered;
        }
        for kind in left.iter() {
            self.add_kind(schema, kind, name, &mut arms);
        }
        if meant != kinds {
            let ty = self.fallback(schema, Reason::NotInferred);
            self.add_wrapped(&mut arms, schema, kinds & !meant, ("Other".to_owned(), None), ty);
        }
        make_variants_distinct(&mut arms.variants);
        Shape::Enum(Enum {
            variants: arms.variants,
            choice: Choice::ByKind(arms.by_kind),
            default: None,
        })
    }

    fn add_wrapped(
        &mut self,
        arms: &mut Arms,
        schema: SchemaId,
        kinds: Kinds,
        (name, node): (String, Option<NodeId>),
        ty: Ty,
    ) {
        let terms = self.logic.terms_of(schema).within(kinds);
        let part = self.logic.schema_of(terms);
        let mut slot = self.slot_of(ty, part);
        slot.nodes.extend(node);
        arms.by_kind.push((kinds, Choice::Variant(arms.variants.len())));
        arms.variants.push(Variant::new(name, Payload::Wrapped(slot), node));
    }

    /// A value, or a list of the same.
    fn add_one_or_many(
        &mut self,
        schema: SchemaId,
        kinds: Kinds,
        name: &Name,
        arms: &mut Arms,
    ) -> bool {
        let (terms, array, single) =
            (self.logic.terms_of(schema), Kinds::only(Kind::Array), kinds.without(Kind::Array));
        let items = self.logic.positions(terms[Kind::Array]).items;
        let has_same_kinds =
            self.typing(items).is_ok_and(|typing| typing.kinds == single && !typing.is_nullable);
        if !(kinds.has(Kind::Array) && has_same_kinds && self.is_collection(schema, array)) {
            return false;
        }
        let item = self.lower(items, &name.child("item"));
        let is_same = self.logic.terms_of(items).within(single) == terms.within(single)
            || single.len() == 1
                && self.lower_within(
                    schema,
                    single,
                    &name.child(&crate::lower::naming::kind_name(single)),
                ) == item;
        if is_same {
            self.add_wrapped(arms, schema, single, ("One".to_owned(), None), item.clone());
            self.add_wrapped(
                arms,
                schema,
                array,
                ("Many".to_owned(), None),
                Ty::List(Box::new(item)),
            );
        }
        is_same
    }

    /// The branches with a definition or a title that alone make up some of the JSON types.
    fn covering_branches(
        &mut self,
        schema: SchemaId,
        mut left: Kinds,
        all: Kinds,
    ) -> Vec<(NodeId, Kinds)> {
        let terms = self.logic.terms_of(schema);
        let applying = self.applying_nodes(schema);
        let mut found = Vec::new();
        for node in self.possible_nodes(schema) {
            if applying.contains(&node) || self.label(node).is_none() {
                continue;
            }
            let branch = self.logic.node(node);
            let Ok(kinds) = self.meant_kinds(branch).map(|kinds| kinds.without(Kind::Null)) else {
                continue;
            };
            let own = self.logic.terms_of(branch).within(kinds);
            let is_titled_scalar = kinds.len() == 1
                && self.logic.finite_values(own).is_none_or(|_| kinds.has(Kind::Boolean));
            let is_whole = own == terms.within(kinds)
                && kinds & left == kinds
                && !kinds.is_empty()
                && kinds != all;
            if is_whole
                && self.is_sole_shape(schema, branch, kinds)
                && (self.graph[node].is_named() || is_titled_scalar)
            {
                found.push((node, kinds));
                left = left & !kinds;
            }
        }
        found
    }

    /// A branch that accepts all that its rivals do has their terms, and still does not stand for them.
    fn is_sole_shape(&mut self, schema: SchemaId, branch: SchemaId, kinds: Kinds) -> bool {
        let shape = self.shaping_node(schema, kinds);
        shape.is_none() || shape == self.shaping_node(branch, kinds)
    }

    fn add_kind(&mut self, schema: SchemaId, kind: Kind, name: &Name, arms: &mut Arms) {
        let (only, term) = (Kinds::only(kind), self.logic.term(schema, kind));
        let first = arms.variants.len();
        let is_any_boolean = kind == Kind::Boolean && term == TermId::TRUE;
        let choice = match kind {
            Kind::Array => self
                .array_variants(schema, name, &mut arms.variants)
                .filter(|_| arms.variants.len() > first + 1),
            Kind::Object => self.object_variants(schema, name, &mut arms.variants),
            _ => self
                .logic
                .listed(term, kind)
                .filter(|values| !is_any_boolean && !values.is_empty())
                .map(|values| {
                    arms.variants.extend(self.constant_variants(schema, values));
                    Choice::ByValue
                })
                .or_else(|| self.open_variants(schema, kind, &mut arms.variants)),
        };
        if let Some(choice) = choice {
            return arms.by_kind.push((only, choice));
        }
        arms.variants.truncate(first);
        let label = self.kind_label(schema, only);
        let ty = self.lower_within(schema, only, &name.child(&label));
        let node = self.nodes_by_term(schema, kind).get(&term).copied().filter(|node| {
            let branch = self.logic.node(*node);
            self.meant_kinds(branch) == Ok(only)
        });
        self.add_wrapped(arms, schema, only, (label, node), ty);
    }
}
