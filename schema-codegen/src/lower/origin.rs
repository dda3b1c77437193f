//! Finds the written schema that a type comes from, so that one source gives one type.

use super::{Lowerer, Ty};
use crate::analyze::{Schema, SchemaId, distinct};
use crate::graph::{Node, NodeId, Place};
use rustc_hash::FxHashSet;
use schema_runtime::__private::Kinds;

/// Whether the node is a file or a definition.
pub(super) fn is_named(node: &Node) -> bool {
    matches!(node.origin.place, Place::File(_) | Place::Definition(_))
}

impl Lowerer<'_, '_> {
    /// Steps into `$ref`, `allOf` and lone branches for as long as that keeps the type.
    /// Gives the schema that it ends at, and the last one on the way that is a file or a definition.
    pub(super) fn origin(
        &mut self,
        mut schema: SchemaId,
        kinds: Kinds,
    ) -> (SchemaId, Option<SchemaId>) {
        let mut definition = None;
        while !self.wants_a_name(schema)
            && self.replacement(schema).is_none()
            && let Some(inner) = self.same_type_inside(schema, kinds)
        {
            if matches!(*self.logic.schema(schema), Schema::Node(node) if is_named(&self.graph[node]))
            {
                definition = Some(schema);
            }
            schema = inner;
        }
        (schema, definition)
    }

    fn same_type_inside(&mut self, schema: SchemaId, kinds: Kinds) -> Option<SchemaId> {
        let (conjuncts, branches, keeps_its_rules) = match &*self.logic.schema(schema) {
            Schema::Node(node) => {
                let node = &self.graph[*node];
                let branches = node
                    .any_of
                    .iter()
                    .chain(&node.one_of)
                    .flatten()
                    .map(|branch| self.logic.node(*branch))
                    .collect();
                (
                    node.conjuncts().map(|part| self.logic.node(part)).collect(),
                    branches,
                    is_named(node),
                )
            }
            Schema::All(parts) => (parts.clone(), Vec::new(), false),
            Schema::Any(parts) => (Vec::new(), parts.clone(), false),
            Schema::Terms(_) => return None,
        };
        let terms = self.logic.terms_of(schema).within(kinds);
        // A definition that picks a type, as `format` does, is not the same as what it refers to.
        let format = self.type_format(schema);
        let is_whole = self.typing(schema).is_ok_and(|typing| typing.kinds == kinds);
        for (index, part) in conjuncts.iter().chain(&branches).enumerate() {
            let is_conjunct = index < conjuncts.len();
            let is_same = self.logic.terms_of(*part).within(kinds) == terms;
            if !(is_same || is_conjunct) || is_conjunct && self.type_format(*part) != format {
                continue;
            }
            let Ok(typing) = self.typing(*part) else { continue };
            let fits = typing.kinds & kinds == kinds;
            // A definition keeps its name for what it holds, unless that has a name of its own.
            let is_wanted = !(keeps_its_rules && is_whole) || self.leads_to_a_name(*part);
            if fits
                && is_wanted
                && (is_same || !keeps_its_rules && !self.refines_within(schema, *part, kinds))
            {
                return Some(*part);
            }
        }
        None
    }

    fn leads_to_a_name(&mut self, schema: SchemaId) -> bool {
        self.applying_nodes(schema).iter().any(|node| is_named(&self.graph[*node]))
    }

    /// Whether an option speaks of this schema's own type.
    pub(super) fn wants_a_name(&self, schema: SchemaId) -> bool {
        let Schema::Node(node) = *self.logic.schema(schema) else { return false };
        let custom = &self.graph[node].custom;
        custom.rename.is_some() || !custom.derives.is_empty() || !custom.attributes.is_empty()
    }

    /// The user's type for this schema, or for the one that it only refers to.
    pub(super) fn replacement(&mut self, schema: SchemaId) -> Option<Ty> {
        if self.options.selected.is_empty() {
            return None;
        }
        self.applying_nodes(schema).into_iter().find_map(|node| {
            let replacement = self.graph[node].custom.replace.clone()?;
            let replaced = self.logic.node(node);
            (!self.refines(schema, replaced)).then_some(Ty::Foreign(replacement))
        })
    }

    /// The nodes that all apply to the value, outermost first.
    pub(super) fn applying_nodes(&self, schema: SchemaId) -> Vec<NodeId> {
        self.reachable(self.head_nodes(schema, false), |node| node.conjuncts().collect())
    }

    /// The nodes that may apply to the value, outermost first.
    pub(super) fn possible_nodes(&self, schema: SchemaId) -> Vec<NodeId> {
        self.reachable(self.head_nodes(schema, true), |node| {
            node.conjuncts().chain(node.alternatives()).collect()
        })
    }

    fn head_nodes(&self, schema: SchemaId, with_branches: bool) -> Vec<NodeId> {
        match &*self.logic.schema(schema) {
            Schema::Node(node) => vec![*node],
            Schema::Any(_) if !with_branches => Vec::new(),
            Schema::All(parts) | Schema::Any(parts) => {
                distinct(parts.iter().flat_map(|part| self.head_nodes(*part, with_branches)))
            }
            Schema::Terms(_) => Vec::new(),
        }
    }

    fn reachable(
        &self,
        mut pending: Vec<NodeId>,
        next: impl Fn(&Node) -> Vec<NodeId>,
    ) -> Vec<NodeId> {
        if pending.iter().all(|node| self.graph[*node].in_place().next().is_none()) {
            return pending;
        }
        let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
        pending.reverse();
        while let Some(node) = pending.pop() {
            if seen.insert(node) {
                found.push(node);
                pending.extend(next(&self.graph[node]).into_iter().rev());
            }
        }
        found
    }
}
