//! OpenAPI's `discriminator`, spelled out as plain JSON Schema.
//!
//! Each alternative gains a rule that the tag has one of its values, and none is ever dropped. A
//! base that its children extend through `allOf` becomes the union of them, its *family*, while
//! the children keep a plain copy of it.

mod family;
mod kin;
mod read;
mod share;
mod tags;
#[cfg(test)]
mod tests;
mod union;

use super::Pass;
use crate::diagnostic::{Diagnostic, code};
use crate::graph::{Fixed, Literal, Node, NodeId, ObjectRules, Place, Types};
use crate::source::Span;
use kin::Kin;
use schema_runtime::__private::{Kind, Kinds};
use std::collections::BTreeMap;
use tags::Case;

#[derive(Clone)]
pub(super) struct Discriminator {
    pub node: NodeId,
    tag: String,
    mapping: Vec<Mapped>,
    /// The target of `defaultMapping`.
    default: Option<NodeId>,
}

/// An entry of `mapping`.
#[derive(Clone)]
struct Mapped {
    key: String,
    target: NodeId,
    span: Span,
    pointer: String,
}

/// For each base, the copy of it that is no union.
type PlainCopies = BTreeMap<NodeId, NodeId>;

impl Pass<'_, '_> {
    pub(super) fn lower_discriminators(&mut self) {
        let mut all = std::mem::take(&mut self.discriminators);
        let edition = &self.options.edition;
        if all.is_empty() && !edition.families_get_enums {
            return;
        }
        let kin = Kin::of(&self.graph);
        for discriminator in &mut all {
            discriminator
                .mapping
                .iter_mut()
                .for_each(|entry| entry.target = kin.schema(entry.target));
            discriminator.default = discriminator.default.map(|target| kin.schema(target));
            if edition.discriminator_is_inherited || !discriminator.mapping.is_empty() {
                discriminator.node = self.owner_of(discriminator.node);
            }
        }
        share::share_mappings(&self.graph, &mut all, &kin, edition.concrete_base_is_variant);
        let (mut unions, bases): (Vec<_>, Vec<_>) =
            all.iter().cloned().partition(|own| self.graph[own.node].branches().is_some());
        let plain = self.lower_families(&bases, &unions, &kin);
        if edition.discriminator_is_inherited {
            unions.extend(self.inheriting_unions(&all, &kin));
        }
        self.lower_unions(unions, &plain, &kin);
        if edition.families_get_enums {
            self.add_untold_families(&all, &kin);
        }
    }

    /// The union or the base that a `discriminator` is about: `allOf` may wrap either of them.
    fn owner_of(&self, written: NodeId) -> NodeId {
        let graph = &self.graph;
        if graph[written].branches().is_some() {
            return written;
        }
        let mut outer = written;
        while let Place::Conjunct(parent) = graph[outer].origin.place {
            outer = parent;
        }
        let mut parts = vec![outer];
        while let Some(part) = parts.pop() {
            if graph[part].branches().is_some() {
                return part;
            }
            parts.extend(graph[part].all_of.iter().rev());
        }
        outer
    }

    /// The branch that stands for a case: what was listed, and the rule on its tag.
    fn tagged(&mut self, discriminator: &Discriminator, case: &Case, is_required: bool) -> NodeId {
        if case.tags.is_empty() {
            return case.branch;
        }
        let (owner, tag) = (discriminator.node, &discriminator.tag);
        let notes = &mut self.node_mut(case.target).notes;
        notes.tags.push((tag.clone(), case.tags.clone()));
        if case.tags.len() > 1 && notes.tags.len() == 1 {
            notes.mapped_name.clone_from(&case.mapped_name);
        }
        if !is_required {
            let fixed = Fixed::new(&self.graph, tag).in_object(case.branch);
            if fixed.is_some_and(|values| values.iter().all(|value| case.tags.contains(value))) {
                return case.branch;
            }
            self.declare_tag(discriminator, case);
        }
        let values = Node { enumeration: Some(case.tags.clone()), ..Node::default() };
        self.with_tag_rule(owner, case.branch, (tag, values), is_required)
    }

    fn with_tag_rule(
        &mut self,
        owner: NodeId,
        branch: NodeId,
        (tag, values): (&str, Node),
        is_required: bool,
    ) -> NodeId {
        let properties = vec![(tag.to_owned(), self.synthetic(owner, values))];
        let required = Vec::from_iter(is_required.then(|| tag.to_owned()));
        let object = ObjectRules { properties, required, ..ObjectRules::default() };
        let rule = self.synthetic(owner, Node { object, ..Node::default() });
        self.synthetic(owner, Node { all_of: vec![branch, rule], ..Node::default() })
    }

    /// An alternative that does not mention its optional tag gets the property, so that its type
    /// has a field that tells an object with the tag from one without.
    fn declare_tag(&mut self, discriminator: &Discriminator, case: &Case) {
        let (graph, tag) = (&self.graph, &discriminator.tag);
        let has_no_room = |id: &NodeId| {
            let Node { object, .. } = &graph[*id];
            graph[*id].property(tag).is_some()
                || graph[*id].branches().is_some()
                || object.additional.or(object.unevaluated).is_some()
        };
        let mut around = graph.with_conjuncts([discriminator.node]).into_iter();
        if graph.with_conjuncts([case.branch]).iter().any(has_no_room)
            || around.any(|id| graph[id].object.required.contains(tag))
        {
            return;
        }
        let is_text = case.tags.iter().all(|value| value.kind() == Kind::String);
        let types = is_text.then_some(Types { kinds: Kinds::only(Kind::String), integer: None });
        let property = self.synthetic(discriminator.node, Node { types, ..Node::default() });
        self.node_mut(case.target).object.properties.insert(0, (tag.clone(), property));
    }

    /// The branches for these cases. That of `defaultMapping` takes what no other one does.
    fn tagged_branches(
        &mut self,
        discriminator: &Discriminator,
        cases: &[Case],
        is_required: bool,
    ) -> Vec<NodeId> {
        let is_default = |case: &Case| {
            discriminator.default.is_some_and(|target| case.stands_for.contains(&target))
        };
        let has_default = cases.iter().any(is_default);
        self.node_mut(discriminator.node).notes.has_default_branch = has_default;
        let mut branches = Vec::new();
        for case in cases {
            branches.push(if is_default(case) {
                let others = cases
                    .iter()
                    .filter(|other| !is_default(other))
                    .flat_map(|other| other.tags.clone());
                let others: Vec<Literal> = others.collect();
                let not = self.synthetic(
                    discriminator.node,
                    Node { enumeration: Some(others), ..Node::default() },
                );
                let values = Node { not: Some(not), ..Node::default() };
                self.with_tag_rule(
                    discriminator.node,
                    case.branch,
                    (&discriminator.tag, values),
                    false,
                )
            } else {
                self.tagged(discriminator, case, is_required || has_default)
            });
        }
        branches
    }

    fn warn_of_unfit(&mut self, owner: NodeId, unfit: Vec<(&Mapped, tags::Unfit)>) {
        for (entry, why) in unfit {
            let (reason, help) = match why {
                tags::Unfit::NoAlternative => {
                    ("is no alternative here", "list that schema in the union, or remove the entry")
                }
                tags::Unfit::OtherValues => (
                    "fixes the tag to other values",
                    "use one of that schema's own values as the key",
                ),
            };
            let message =
                format!("the mapping of {:?} is ignored, because its schema {reason}", entry.key);
            let warning =
                Diagnostic::warning(code::UNFIT_MAPPING, message).at(entry.span, &entry.pointer);
            self.faults.push((owner, warning.help(help)));
        }
    }
}
