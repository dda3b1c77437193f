//! Unions. A union is a list of alternatives, and each alternative becomes one variant.
//!
//! | written | alternative | variant |
//! |---|---|---|
//! | `{"$ref": "Cat"}`, also a union itself, or a branch with a title | whole | `Cat(Cat)` |
//! | `{"$ref": "Move"}` beside `"kind": {"const": "move"}` | whole, with a constant | `Move(Move)`, which reads and writes the tag |
//! | any other branch beside one of those | in place | a variant with its fields, or with its type |
//! | `{}` beside one of those | anything | `Other(Value)` |
//! | a JSON type that none of them takes | all branches of that type together | `String(String)`, its constants, or the cases of its object |
//!
//! So a union of objects that are all written in place is one object with cases, which `object`
//! lowers. `dispatch` finds the variant of a value: by its JSON type, then by tags, then by trying.

mod written;

use super::dispatch::Rival;
use super::naming::{Name, kind_name, make_variants_distinct};
use super::object::Whole;
use super::{Choice, Enum, Fallback, Lowered, Lowerer, Payload, Reason, Shape, Ty, Variant};
use crate::analyze::{SchemaId, TermId, Terms, group_by};
use crate::graph::NodeId;
use schema_runtime::__private::{Kind, Kinds};

struct Alternative {
    branch: NodeId,
    /// What holds for its values, with all that stands beside the union.
    terms: Terms,
    content: Content,
}

#[derive(PartialEq)]
enum Content {
    Whole(Whole),
    InPlace,
    Anything,
}

#[derive(Default)]
struct Union {
    alternatives: Vec<Alternative>,
    /// Whether a valid value can satisfy several of them.
    may_overlap: bool,
}

/// The enum that is being built.
#[derive(Default)]
struct Arms {
    variants: Vec<Variant>,
    by_kind: Vec<(Kinds, Choice)>,
}

impl Lowerer<'_, '_> {
    /// The type for the values of these JSON types.
    pub(super) fn lower_kinds(&mut self, schema: SchemaId, kinds: Kinds, name: &Name) -> Lowered {
        if let Some(lowered) = self.lower_named_strings(schema, kinds, name) {
            return lowered;
        }
        let terms = self.logic.terms_of(schema).within(kinds);
        let takes_anything = kinds.len() > 1 && self.says_no_type(schema);
        if !takes_anything && let Some(lowered) = self.lower_values(schema, terms) {
            return lowered;
        }
        let meant = self.meant_kinds(schema).unwrap_or(kinds) & kinds;
        let mut arms = Arms::default();
        if !self.add_one_and_many(schema, meant, name, &mut arms) {
            let union = self.written_union(schema, meant);
            // Rival objects come after the scalars, as the cases of an object do.
            let is_object = |own: &Alternative| own.terms.kinds() == Kinds::only(Kind::Object);
            if union.alternatives.len() > 1 && union.alternatives.iter().all(is_object) {
                meant
                    .without(Kind::Object)
                    .iter()
                    .for_each(|kind| self.add_json_type(schema, kind, name, &mut arms));
            }
            self.add_union(schema, &union, name, &mut arms);
        }
        let left = arms.by_kind.iter().fold(meant, |left, (kinds, _)| left & !*kinds);
        match kinds.iter().collect::<Vec<_>>()[..] {
            _ if left.is_empty() && meant == kinds => {}
            _ if takes_anything && left == meant && self.has_catch_all(schema) => {
                return Lowered::Plain(self.fallback(schema, Reason::Anything));
            }
            [Kind::Array] => return self.lower_array(schema, name),
            [Kind::Object] => return self.object_type(schema, name),
            [kind] => {
                let open = self.lower_open_values(schema, kind);
                return open.unwrap_or_else(|| Lowered::Plain(self.lower_scalar(schema, kind)));
            }
            _ => left.iter().for_each(|kind| self.add_json_type(schema, kind, name, &mut arms)),
        }
        if meant != kinds {
            let ty = self.fallback(schema, Reason::NotInferred);
            self.add_arm(&mut arms, schema, kinds & !meant, "Other".to_owned(), ty);
        }
        let Arms { mut variants, mut by_kind } = arms;
        // Branches that all hold one type are no enum.
        if let [Variant { payload: Payload::Wrapped(slot), tags, .. }] = &variants[..]
            && tags.is_empty()
        {
            return Lowered::Plain(slot.ty.clone());
        }
        make_variants_distinct(&mut variants);
        let only = by_kind.pop_if(|_| kinds.len() == 1).map(|(_, choice)| choice);
        Lowered::Named(Shape::Enum(Enum {
            variants,
            choice: only.unwrap_or(Choice::ByKind(by_kind)),
            default: None,
        }))
    }

    fn add_arm(&mut self, arms: &mut Arms, schema: SchemaId, kinds: Kinds, label: String, ty: Ty) {
        let terms = self.logic.terms_of(schema).within(kinds);
        let part = self.logic.schema_of(terms);
        arms.by_kind.push((kinds, Choice::Variant(arms.variants.len())));
        arms.variants.push(Variant::new(label, Payload::Wrapped(self.slot_of(ty, part)), None));
    }

    /// A value, or a list of the same.
    fn add_one_and_many(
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
            self.typing(items).is_ok_and(|it| it.kinds == single && !it.is_nullable);
        if !(kinds.has(Kind::Array) && has_same_kinds && self.is_collection(schema, array)) {
            return false;
        }
        let item = self.lower(items, &name.child("item"));
        let [one, many] = [terms, self.logic.terms_of(items)].map(|terms| terms.within(single));
        let is_same = self.logic.entails(one, many) && self.logic.entails(many, one)
            || single.len() == 1
                && self.lower_within(schema, single, &name.child(&kind_name(single))) == item;
        if is_same {
            self.add_arm(arms, schema, single, "One".to_owned(), item.clone());
            self.add_arm(arms, schema, array, "Many".to_owned(), Ty::List(Box::new(item)));
        }
        is_same
    }

    /// All that the schema allows of one JSON type.
    fn add_json_type(&mut self, schema: SchemaId, kind: Kind, name: &Name, arms: &mut Arms) {
        let (only, term, first) =
            (Kinds::only(kind), self.logic.term(schema, kind), arms.variants.len());
        let listed = self
            .logic
            .listed(term, kind)
            .filter(|it| !(it.is_empty() || kind == Kind::Boolean && term == TermId::TRUE));
        let choice = match (kind, listed) {
            (Kind::Array, _) => self
                .array_variants(schema, name, &mut arms.variants)
                .filter(|_| arms.variants.len() > first + 1),
            (Kind::Object, _) => self.add_object_cases(schema, name, &mut arms.variants),
            (_, Some(values)) => {
                arms.variants.extend(self.constant_variants(schema, values));
                Some(Choice::ByValue)
            }
            (Kind::String, None) => self
                .named_string_variants(schema, name, &mut arms.variants)
                .or_else(|| self.open_variants(schema, kind, &mut arms.variants)),
            (_, None) => self.open_variants(schema, kind, &mut arms.variants),
        };
        if let Some(choice) = choice {
            return arms.by_kind.push((only, choice));
        }
        arms.variants.truncate(first);
        let label = self.kind_label(schema, only);
        let ty = self.lower_within(schema, only, &name.child(&label));
        self.add_arm(arms, schema, only, label, ty);
        let branch = self
            .nodes_by_term(schema, kind)
            .get(&term)
            .copied()
            .filter(|node| self.branch_kinds(*node) == only);
        if let Some(Variant { payload: Payload::Wrapped(slot), node, .. }) =
            arms.variants.last_mut()
        {
            slot.nodes.extend(branch);
            *node = branch;
        }
    }

    fn add_union(&mut self, schema: SchemaId, union: &Union, name: &Name, arms: &mut Arms) {
        let (all, mut rivals) = (self.logic.terms_of(schema), Vec::new());
        for (own, label) in union.alternatives.iter().zip(self.labels_of(&union.alternatives, name))
        {
            let mut variant = self.variant_for(own, label, name);
            if let Payload::Wrapped(slot) = &mut variant.payload {
                slot.schema = self.logic.schema_of(all.within(own.terms.kinds()));
            }
            let is_same = |earlier: &Variant| match (&earlier.payload, &variant.payload) {
                (Payload::Wrapped(theirs), Payload::Wrapped(ours)) => {
                    (&theirs.ty, theirs.schema, &earlier.tags)
                        == (&ours.ty, ours.schema, &variant.tags)
                }
                _ => false,
            };
            let same = arms.variants.iter().position(is_same);
            rivals.push(Rival {
                terms: own.terms,
                branch: Some(own.branch),
                variant: same.unwrap_or(arms.variants.len()),
            });
            arms.variants.extend(same.is_none().then_some(variant));
        }
        arms.by_kind.extend(self.dispatch(&rivals, !union.may_overlap, &arms.variants));
    }

    fn variant_for(&mut self, own: &Alternative, label: String, name: &Name) -> Variant {
        let (branch, kinds) = (self.logic.node(own.branch), own.terms.kinds());
        let (hint, is_object) = (name.case(&label), kinds == Kinds::only(Kind::Object));
        let nodes = self.sure_nodes(branch);
        let says_something = |node: &NodeId| {
            let node = &self.graph[*node];
            node.is_named() || node.notes.description.is_some() || node.notes.deprecated
        };
        let node = nodes.into_iter().find(says_something).or(Some(own.branch));
        let (ty, source, tags) = match &own.content {
            Content::Whole(Whole { node, constants }) => {
                let whole = self.logic.node(*node);
                let held = self.meant_kinds(whole).map(|kinds| kinds.without(Kind::Null));
                let held = held.or_else(|_| self.typing(whole).map(|it| it.kinds)).unwrap_or(kinds);
                (self.lower_within(whole, held, &hint), whole, constants.clone())
            }
            Content::InPlace if is_object => {
                return Variant::new(
                    label,
                    self.object_payload(own.terms[Kind::Object], branch, &hint),
                    node,
                );
            }
            Content::InPlace => (self.lower_within(branch, kinds, &hint), branch, Vec::new()),
            Content::Anything => {
                let any = Ty::Any(Fallback { reason: Reason::Anything, node: Some(own.branch) });
                (
                    if is_object { Ty::Map(None, Box::new(any)) } else { any },
                    SchemaId::ANY,
                    Vec::new(),
                )
            }
        };
        Variant { tags, ..Variant::new(label, Payload::Wrapped(self.slot_of(ty, source)), node) }
    }

    /// The value of a tag, else a title or a definition, else what only that alternative has.
    fn labels_of(&mut self, alternatives: &[Alternative], name: &Name) -> Vec<String> {
        let mut written = Vec::from_iter(alternatives.iter().map(|own| {
            let nodes = self.sure_nodes_from(vec![own.branch]);
            let title = nodes
                .iter()
                .take_while(|it| !self.graph[**it].is_named())
                .find_map(|it| self.label(*it));
            match &own.content {
                Content::Whole(whole) => title.or_else(|| self.label(whole.node)),
                Content::InPlace => title,
                Content::Anything => None,
            }
        }));
        let full = written.clone();
        self.shorten_labels(written.iter_mut().flatten(), &name.text);
        let terms = Vec::from_iter(alternatives.iter().map(|own| own.terms));
        let by_tag = self.tag_labels(&terms, &Vec::from_iter(written.iter().map(Option::is_some)));
        let mut labels = Vec::new();
        for ((own, tag), written) in alternatives.iter().zip(by_tag).zip(written) {
            let (schema, kinds) = (self.logic.node(own.branch), own.terms.kinds());
            labels.push(tag.or(written).or_else(|| match kinds.iter().collect::<Vec<_>>()[..] {
                _ if own.content == Content::Anything => Some("Other".to_owned()),
                [Kind::Object] => None,
                [Kind::Array] => Some(self.array_label(own.terms[Kind::Array])),
                _ => Some(self.kind_label(schema, kinds)),
            }));
        }
        let objects =
            Vec::from_iter((0..terms.len()).filter(|it| terms[*it].kinds().has(Kind::Object)));
        let (of_objects, known): (Vec<_>, _) =
            objects.iter().map(|it| (terms[*it][Kind::Object], labels[*it].clone())).unzip();
        for (index, label) in objects.into_iter().zip(self.telling_labels(&of_objects, known)) {
            labels[index] = Some(label);
        }
        let mut labels = Vec::from_iter(labels.into_iter().flatten());
        // Where two are equal, their whole names tell them apart better than numbers.
        for (_, equal) in
            group_by(labels.clone().into_iter().zip(0..)).into_iter().filter(|(_, it)| it.len() > 1)
        {
            for index in equal {
                let of_type = if let Content::Whole(whole) = &alternatives[index as usize].content {
                    self.label(whole.node)
                } else {
                    None
                };
                labels[index as usize] = of_type
                    .or(full[index as usize].clone())
                    .unwrap_or(labels[index as usize].clone());
            }
        }
        labels
    }
}
