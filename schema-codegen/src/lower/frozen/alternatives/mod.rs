//! Unions whose branches stay whole: one variant for each branch, as it is written.
//!
//! | branch | variant |
//! |---|---|
//! | `{"$ref": "Cat"}`, also a union itself | `Cat(Cat)` |
//! | `{"$ref": "Move"}` beside `"kind": {"const": "move"}` | `Move(Move)`, which reads and writes the tag |
//! | an object in place, with a title | a struct of that name |
//! | any other object in place | a variant with its fields |
//! | `{}` | `Other(Value)` |
//!
//! A union of only untitled objects in place is a set of cases, and `object` lowers it.

mod gather;
mod labels;

use crate::analyze::{SchemaId, Terms};
use crate::graph::{Literal, NodeId};
use crate::lower::dispatch::Rival;
use crate::lower::naming::{Name, make_variants_distinct};
use crate::lower::{Choice, Enum, Fallback, Lowered, Lowerer, Payload, Reason, Shape, Ty, Variant};
use schema_runtime::__private::{Kind, Kinds};

/// A branch of the union, or of a union in place inside it.
struct Alternative {
    branch: NodeId,
    /// What holds for its values, with all that stands beside the union.
    terms: Terms,
    /// The JSON types that it is a variant for.
    kinds: Kinds,
    content: Content,
}

#[derive(PartialEq)]
enum Content {
    /// The type of a definition or a titled schema, beside constant members that it lacks.
    Whole(NodeId, Vec<(String, Literal)>),
    InPlace,
    Anything,
}

struct Union {
    alternatives: Vec<Alternative>,
    /// Whether a valid value satisfies just one of them.
    is_exclusive: bool,
}

impl Lowerer<'_, '_> {
    pub(super) fn lower_object_alternatives(
        &mut self,
        schema: SchemaId,
        name: &Name,
    ) -> Option<Lowered> {
        let mut variants = Vec::new();
        let choice = self.object_alternatives(schema, name, &mut variants)?;
        Some(enum_or_only_type(variants, choice))
    }

    /// Adds the variants for objects, if some branch is a whole schema or takes any object.
    pub(super) fn object_alternatives(
        &mut self,
        schema: SchemaId,
        name: &Name,
        variants: &mut Vec<Variant>,
    ) -> Option<Choice> {
        let union = self.gather(schema, Kinds::only(Kind::Object))?;
        let is_whole = |alternative: &Alternative| alternative.content != Content::InPlace;
        let has_whole = union.alternatives.iter().any(is_whole);
        has_whole
            .then(|| self.add_alternatives(schema, &union, name, variants).pop())?
            .map(|(_, choice)| choice)
    }

    /// Adds the variants for the JSON types that a definition of several types shares with other
    /// branches. Splitting the union by JSON type first would take that definition apart.
    pub(super) fn spanning_alternatives(
        &mut self,
        schema: SchemaId,
        kinds: Kinds,
        name: &Name,
        variants: &mut Vec<Variant>,
    ) -> Option<(Kinds, Vec<(Kinds, Choice)>)> {
        let mut union = self.gather(schema, kinds.without(Kind::Null))?;
        let all = &union.alternatives;
        let has_rival = |own: &Alternative| {
            all.iter().filter(|other| !(other.kinds & own.kinds).is_empty()).count() > 1
        };
        let spanning = all.iter().filter(|own| {
            own.kinds.len() > 1 && matches!(own.content, Content::Whole(..)) && has_rival(own)
        });
        let mut shared = spanning.fold(Kinds::NONE, |kinds, own| kinds | own.kinds);
        for _ in Kind::ALL {
            let touching = all.iter().filter(|own| !(own.kinds & shared).is_empty());
            shared = touching.fold(shared, |kinds, own| kinds | own.kinds);
        }
        union.alternatives.retain(|own| !(own.kinds & shared).is_empty());
        (!shared.is_empty())
            .then(|| (shared, self.add_alternatives(schema, &union, name, variants)))
    }

    /// `None` unless the type is that of [`Lowerer::catch_all_typing`].
    pub(super) fn lower_with_catch_all(
        &mut self,
        schema: SchemaId,
        kinds: Kinds,
        name: &Name,
    ) -> Option<Lowered> {
        if !(self.edition.alternatives_stay_whole
            && kinds.len() > 1
            && self.says_no_type(schema)
            && self.has_catch_all(schema))
        {
            return None;
        }
        let Some(union) = self.gather(schema, kinds) else {
            return Some(Lowered::Plain(self.fallback(schema, Reason::Anything)));
        };
        let mut variants = Vec::new();
        let by_kind = self.add_alternatives(schema, &union, name, &mut variants);
        Some(enum_or_only_type(variants, Choice::ByKind(by_kind)))
    }

    fn add_alternatives(
        &mut self,
        schema: SchemaId,
        union: &Union,
        name: &Name,
        variants: &mut Vec<Variant>,
    ) -> Vec<(Kinds, Choice)> {
        let labels = self.alternative_labels(&union.alternatives, name);
        let (first, terms) = (variants.len(), self.logic.terms_of(schema));
        let mut indices = Vec::new();
        for (alternative, label) in union.alternatives.iter().zip(labels) {
            let mut variant = self.variant_of(alternative, label, name);
            if let Payload::Wrapped(slot) = &mut variant.payload {
                slot.schema = self.logic.schema_of(terms.within(alternative.kinds));
            }
            let same = variants[first..].iter_mut().position(|earlier| {
                let (Payload::Wrapped(earlier_slot), Payload::Wrapped(slot)) =
                    (&mut earlier.payload, &variant.payload)
                else {
                    return false;
                };
                earlier_slot.ty == slot.ty
                    && earlier_slot.schema == slot.schema
                    && earlier.tags == variant.tags
            });
            indices.push(same.map_or(variants.len(), |same| first + same));
            variants.extend(same.is_none().then_some(variant));
        }
        let rival = |(own, variant): (&Alternative, usize)| Rival {
            terms: own.terms.within(own.kinds),
            branch: Some(own.branch),
            variant,
        };
        let rivals = Vec::from_iter(union.alternatives.iter().zip(indices).map(rival));
        self.dispatch(&rivals, union.is_exclusive, variants)
    }

    fn variant_of(&mut self, alternative: &Alternative, label: String, name: &Name) -> Variant {
        let (branch, kinds) = (self.logic.node(alternative.branch), alternative.kinds);
        let (hint, is_object) = (name.case(&label), kinds == Kinds::only(Kind::Object));
        let (ty, source, tags) = match &alternative.content {
            Content::Whole(node, tags) => {
                let whole = self.logic.node(*node);
                let held = self.meant_kinds(whole).map(|kinds| kinds.without(Kind::Null));
                let held = held
                    .or_else(|_| self.typing(whole).map(|typing| typing.kinds))
                    .unwrap_or(kinds);
                (self.lower_within(whole, held, &hint), whole, tags.clone())
            }
            Content::InPlace if is_object => {
                let payload = self.whole_payload(alternative.terms[Kind::Object], branch, &hint);
                return Variant::new(label, payload, self.documented(alternative.branch));
            }
            Content::InPlace => (self.lower_within(branch, kinds, &hint), branch, Vec::new()),
            Content::Anything => {
                let any =
                    Ty::Any(Fallback { reason: Reason::Anything, node: Some(alternative.branch) });
                (
                    if is_object { Ty::Map(None, Box::new(any)) } else { any },
                    SchemaId::ANY,
                    Vec::new(),
                )
            }
        };
        let payload = Payload::Wrapped(self.slot_of(ty, source));
        Variant { tags, ..Variant::new(label, payload, self.documented(alternative.branch)) }
    }

    fn documented(&self, branch: NodeId) -> Option<NodeId> {
        let nodes = self.sure_nodes_from(vec![branch]);
        let says_something = |node: &NodeId| {
            let node = &self.graph[*node];
            node.is_named() || node.notes.description.is_some() || node.notes.deprecated
        };
        nodes.into_iter().find(says_something).or(Some(branch))
    }
}

/// Branches that all hold one type are no enum.
fn enum_or_only_type(mut variants: Vec<Variant>, choice: Choice) -> Lowered {
    if let [Variant { payload: Payload::Wrapped(slot), tags, .. }] = &variants[..]
        && tags.is_empty()
    {
        return Lowered::Plain(slot.ty.clone());
    }
    make_variants_distinct(&mut variants);
    Lowered::Named(Shape::Enum(Enum { variants, choice, default: None }))
}
