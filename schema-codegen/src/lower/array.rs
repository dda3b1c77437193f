//! Lists, tuples and unions of them.

use super::naming::{Name, make_variants_distinct, value_variants};
use super::{Choice, Enum, Lowered, Lowerer, Payload, Shape, Tuple, Ty, Variant};
use crate::analyze::{Atom, Positions, SchemaId, Term, TermId, Terms, group_by};
use crate::edition;
use crate::graph::{Literal, NodeId};
use schema_runtime::__private::{Kind, Kinds};

/// What the items of an array are, and how many there may be.
struct Layout {
    prefix: Vec<SchemaId>,
    items: SchemaId,
    min: usize,
    max: usize,
}

impl Lowerer<'_, '_> {
    pub(super) fn lower_array(&mut self, schema: SchemaId, name: &Name) -> Lowered {
        let term = self.logic.term(schema, Kind::Array);
        let term = self.logic.settle(term, Kind::Array);
        let mut variants = Vec::new();
        match self.array_variants(schema, name, &mut variants) {
            Some(choice) if variants.len() > 1 => {
                make_variants_distinct(&mut variants);
                Lowered::Named(Shape::Enum(Enum { variants, choice, default: None }))
            }
            _ => match variants.pop() {
                Some(Variant { payload: Payload::Wrapped(slot), .. }) => Lowered::Plain(slot.ty),
                _ => self.lower_positions(term, name),
            },
        }
    }

    fn lower_positions(&mut self, term: TermId, name: &Name) -> Lowered {
        let layout = self.layout_of(term);
        if !layout.prefix.is_empty() {
            return Lowered::Named(Shape::Tuple(self.tuple_of(&layout, name)));
        }
        let item = self.lower(layout.items, &name.child("item"));
        let is_fixed = layout.min == layout.max
            && (1..=self.edition.fixed_items).contains(&layout.max)
            && layout.max * item.inline().1 <= edition::FIXED_VALUES;
        let item = Box::new(item);
        Lowered::Plain(if is_fixed { Ty::Array(item, layout.max) } else { Ty::List(item) })
    }

    fn layout_of(&mut self, term: TermId) -> Layout {
        let Positions { mut prefix, items, rest } = self.logic.positions(term);
        let (mut min, mut max) = (0, u64::MAX);
        for rule in rest {
            match self.logic.as_atom(rule) {
                Some(Atom::MinSize(size)) => min = min.max(*size),
                Some(Atom::MaxSize(size)) => max = max.min(*size),
                _ => {}
            }
        }
        let [min, max] = [min, max].map(|size| usize::try_from(size).unwrap_or(usize::MAX));
        prefix.truncate(max);
        Layout { prefix, items, min, max }
    }

    fn tuple_of(&mut self, Layout { prefix, items, min, max }: &Layout, name: &Name) -> Tuple {
        let has_rest = *max > prefix.len() && !self.logic.kinds(*items).is_empty();
        let slots =
            prefix.iter().enumerate().map(|(index, it)| self.slot(*it, &name.position(index)));
        Tuple {
            positions: slots.collect(),
            required: prefix.len().min(*min),
            rest: has_rest.then(|| self.slot(*items, &name.child("item"))),
        }
    }

    /// Whether a rule is a union whose branches say what the items are.
    pub(super) fn is_array_union(&self, rule: TermId) -> bool {
        let is_about_items =
            |term| matches!(self.logic.as_atom(term), Some(Atom::Item(..) | Atom::Items(..)));
        matches!(self.logic.peek(rule), Term::Any(_) | Term::One(_))
            && self.logic.subterms(&[rule]).into_iter().any(is_about_items)
    }

    /// Adds a variant for each different type among the branches, if the array has a union.
    pub(super) fn array_variants(
        &mut self,
        schema: SchemaId,
        name: &Name,
        variants: &mut Vec<Variant>,
    ) -> Option<Choice> {
        let term = self.logic.term(schema, Kind::Array);
        let conjuncts = self.logic.conjuncts(term);
        let union = conjuncts
            .iter()
            .copied()
            .find(|rule| self.is_array_union(*rule))
            .filter(|_| self.may_work())?;
        let common: Vec<TermId> =
            conjuncts.into_iter().filter(|part| !self.is_array_union(*part)).collect();
        let written = self.nodes_by_term(schema, Kind::Array);
        let (first, mut arms) = (variants.len(), Vec::new());
        let branches = self.logic.branches(union);
        let with_common = |branch: &TermId| self.logic.all(common.iter().copied().chain([*branch]));
        let terms = Vec::from_iter(branches.iter().map(with_common));
        let tags = self.first_item_tags(term, &terms);
        let is_tagged = tags.iter().all(Option::is_some);
        for ((branch, term), tag) in branches.into_iter().zip(terms).zip(tags) {
            let node = written.get(&branch).copied();
            let test = if is_tagged { self.first_item_test(term) } else { branch };
            let test = self.logic.schema_of(Terms::only(Kind::Array, test));
            // A definition keeps its type.
            if let Some(tag) = tag.filter(|_| node.is_none_or(|it| !self.graph[it].is_named())) {
                arms.push((test, variants.len()));
                variants.push(self.tagged_variant(term, tag, node, name));
                continue;
            }
            let combined = self.logic.schema_of(Terms::only(Kind::Array, term));
            let source = match node.map(|node| self.logic.node(node)) {
                Some(source)
                    if !self.refines_within(combined, source, Kinds::only(Kind::Array)) =>
                {
                    source
                }
                _ => combined,
            };
            let label =
                node.and_then(|node| self.label(node)).unwrap_or_else(|| self.array_label(term));
            let ty = self.lower_within(source, Kinds::only(Kind::Array), &name.child(&label));
            let same = variants[first..].iter().position(
                |variant| matches!(&variant.payload, Payload::Wrapped(slot) if slot.ty == ty),
            );
            let index = first + same.unwrap_or(variants.len() - first);
            if same.is_none() {
                variants.push(Variant::new(
                    label,
                    Payload::Wrapped(self.slot_of(ty, schema)),
                    node,
                ));
            }
            arms.push((test, index));
        }
        (!arms.is_empty()).then(|| self.most_specific(arms, Kind::Array))
    }

    /// For each branch of a union, the constant that it alone starts with, and a name for that.
    fn first_item_tags(
        &mut self,
        union: TermId,
        branches: &[TermId],
    ) -> Vec<Option<(Literal, String)>> {
        let mut tags = vec![None; branches.len()];
        if !self.edition.first_items_are_tags {
            return tags;
        }
        let is_never_empty = self.logic.holds(union, &Literal::Array(Vec::new())) == Some(false);
        let constants = branches.iter().enumerate().filter_map(|(index, branch)| {
            let layout = self.layout_of(*branch);
            let first = layout.prefix.first().filter(|_| is_never_empty || layout.min > 0)?;
            let terms = self.logic.terms_of(*first);
            let [constant] = <[Literal; 1]>::try_from(self.logic.finite_values(terms)?).ok()?;
            Some((constant, index))
        });
        let lone = group_by(constants).into_iter().filter(|(_, indices)| indices.len() == 1);
        let (values, indices): (Vec<_>, Vec<_>) = lone.unzip();
        let names = value_variants(&values, &[], self.speller);
        indices
            .into_iter()
            .zip(values.into_iter().zip(names))
            .for_each(|(at, tag)| tags[at[0]] = Some(tag));
        tags
    }

    /// What a branch says of its first item, which is enough to pick it.
    fn first_item_test(&mut self, branch: TermId) -> TermId {
        let mut facts = self.logic.conjuncts(branch);
        facts.retain(|fact| {
            matches!(self.logic.as_atom(*fact), Some(Atom::Item(0, _) | Atom::Items(0, _)))
        });
        self.logic.all(facts)
    }

    fn tagged_variant(
        &mut self,
        branch: TermId,
        (tag, label): (Literal, String),
        node: Option<NodeId>,
        name: &Name,
    ) -> Variant {
        let title = node.and_then(|node| self.label(node)).filter(|_| tag.kind() != Kind::String);
        let label = title.unwrap_or(label);
        let mut layout = self.layout_of(branch);
        layout.prefix.remove(0);
        (layout.min, layout.max) = (layout.min.saturating_sub(1), layout.max - 1);
        let tuple = self.tuple_of(&layout, &name.case(&label));
        Variant::new(label, Payload::Items(tag, tuple), node)
    }

    /// `Strings`, `Pets`, or for a tuple its leading constant.
    pub(super) fn array_label(&mut self, term: TermId) -> String {
        let positions = self.logic.positions(term);
        if let Some(first) = positions.prefix.first() {
            return self.constant_label(*first).unwrap_or_else(|| "Tuple".to_owned());
        }
        let named =
            self.applying_nodes(positions.items).into_iter().find_map(|node| self.label(node));
        match (named, self.meant_kinds(positions.items)) {
            (Some(label), _) => format!("{label}List"),
            (None, Ok(kinds)) if kinds.len() == 1 => {
                format!("{}s", self.kind_label(positions.items, kinds))
            }
            _ => "Array".to_owned(),
        }
    }
}
