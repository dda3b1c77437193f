//! A union of named strings that a pattern or a format tells apart.
//!
//! ```text
//! oneOf: [Formula, Address]      enum Target { Formula(Formula), Address(Address) }
//! ```

use super::naming::{Name, make_variants_distinct};
use super::{Choice, Enum, Lowered, Lowerer, Payload, Shape, Variant};
use crate::analyze::{Atom, SchemaId, Terms, distinct};
use crate::graph::NodeId;
use schema_runtime::__private::{Kind, Kinds};

impl Lowerer<'_, '_> {
    pub(super) fn lower_named_strings(
        &mut self,
        schema: SchemaId,
        kinds: Kinds,
        name: &Name,
    ) -> Option<Lowered> {
        if kinds != Kinds::only(Kind::String) {
            return None;
        }
        let mut variants = Vec::new();
        let choice = self.named_string_variants(schema, name, &mut variants)?;
        make_variants_distinct(&mut variants);
        Some(Lowered::Named(Shape::Enum(Enum { variants, choice, default: None })))
    }

    /// Adds a variant for each branch that takes strings, if they are all such strings.
    pub(super) fn named_string_variants(
        &mut self,
        schema: SchemaId,
        name: &Name,
        variants: &mut Vec<Variant>,
    ) -> Option<Choice> {
        let (branches, mut labels): (Vec<_>, Vec<_>) =
            self.named_strings(schema)?.into_iter().unzip();
        self.shorten_labels(labels.iter_mut(), &name.text);
        let (string, mut arms) = (Kinds::only(Kind::String), Vec::new());
        for (node, label) in branches.into_iter().zip(labels) {
            let branch = self.logic.node(node);
            let ty = self.lower_within(branch, string, &name.case(&label));
            let term = self.logic.term(branch, Kind::String);
            arms.push((self.logic.schema_of(Terms::only(Kind::String, term)), variants.len()));
            variants.push(Variant::new(
                label,
                Payload::Wrapped(self.slot_of(ty, branch)),
                Some(node),
            ));
        }
        Some(self.most_specific(arms, Kind::String))
    }

    /// The branches and their names. Beside two with a pattern or a format, one may list its values.
    fn named_strings(&mut self, schema: SchemaId) -> Option<Vec<(NodeId, String)>> {
        if !self.edition.named_strings_are_variants {
            return None;
        }
        let union = self.sure_nodes(schema).into_iter().find(|node| self.is_union(*node))?;
        let (mut named, mut terms, mut patterned) = (Vec::new(), Vec::new(), 0);
        for node in self.real_branches(&self.graph[union]) {
            let branch = self.logic.node(node);
            let kinds = self.branch_kinds(node);
            if !kinds.has(Kind::String) {
                continue;
            }
            let term = self.logic.term(branch, Kind::String);
            let is_telling =
                |part| matches!(self.logic.as_atom(part), Some(Atom::Pattern(_) | Atom::Format(_)));
            let is_patterned = self.logic.subterms(&[term]).into_iter().any(is_telling);
            let is_listed = self.logic.listed(term, Kind::String).is_some();
            if kinds.without(Kind::Null).len() > 1 || !(is_patterned || is_listed) {
                return None;
            }
            let label = self.sure_nodes(branch).into_iter().find_map(|node| self.label(node))?;
            patterned += usize::from(!is_listed);
            named.push((node, label));
            terms.push(term);
        }
        let labels = distinct(named.iter().map(|(_, label)| label));
        (patterned > 1 && labels.len() == named.len() && distinct(terms).len() == named.len())
            .then_some(named)
    }
}
