//! Lists, tuples and unions of them.

use super::naming::{Name, make_variants_distinct};
use super::{Choice, Enum, Lowered, Lowerer, Payload, Shape, Tuple, Ty, Variant};
use crate::analyze::{Atom, SchemaId, Term, TermId, Terms};
use schema_runtime::__private::{Kind, Kinds};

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
        let mut positions = self.logic.positions(term);
        let (mut min, mut max) = (0, u64::MAX);
        for rule in &positions.rest {
            match self.logic.as_atom(*rule) {
                Some(Atom::MinSize(size)) => min = min.max(*size),
                Some(Atom::MaxSize(size)) => max = max.min(*size),
                _ => {}
            }
        }
        positions.prefix.truncate(usize::try_from(max).unwrap_or(usize::MAX));
        if positions.prefix.is_empty() {
            return Lowered::Plain(Ty::List(Box::new(
                self.lower(positions.items, &name.child("item")),
            )));
        }
        let has_rest =
            max > positions.prefix.len() as u64 && !self.logic.kinds(positions.items).is_empty();
        let slots = positions
            .prefix
            .iter()
            .enumerate()
            .map(|(index, schema)| self.slot(*schema, &name.child(&format!("item{index}"))));
        Lowered::Named(Shape::Tuple(Tuple {
            positions: slots.collect(),
            required: usize::try_from(min).unwrap_or(usize::MAX).min(positions.prefix.len()),
            rest: has_rest.then(|| self.slot(positions.items, &name.child("item"))),
        }))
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
        for branch in self.logic.branches(union) {
            let node = written.get(&branch).copied();
            let term = self.logic.all(common.iter().copied().chain([branch]));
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
            arms.push((self.logic.schema_of(Terms::only(Kind::Array, branch)), index));
        }
        (!arms.is_empty()).then(|| self.most_specific(arms, Kind::Array))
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
