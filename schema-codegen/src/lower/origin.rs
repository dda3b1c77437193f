//! Finds the written schema that a type comes from, so that one source gives one type.

use super::{Lowerer, Ty};
use crate::analyze::{Schema, SchemaId, TermId, distinct};
use crate::graph::{Node, NodeId};
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::{Kind, Kinds};

impl Lowerer<'_, '_> {
    /// Steps into `$ref`, `allOf` and lone branches for as long as that keeps the type.
    /// Gives the schema that it ends at, and the last one on the way that is a file or a definition.
    pub(super) fn origin(
        &mut self,
        mut schema: SchemaId,
        kinds: Kinds,
    ) -> (SchemaId, Option<SchemaId>) {
        let mut definition = None;
        while !(self.wants_a_name(schema) || self.stands_apart(schema))
            && self.replacement(schema).is_none()
            && let Some(inner) = self.same_type_inside(schema, kinds)
        {
            if matches!(*self.logic.schema(schema), Schema::Node(node) if self.graph[node].is_named())
            {
                definition = Some(schema);
            }
            schema = inner;
        }
        (schema, definition)
    }

    /// The node that a schema is, unless it is a combination.
    pub(super) fn written_as(&self, schema: SchemaId) -> Option<NodeId> {
        if let Schema::Node(node) = *self.logic.schema(schema) { Some(node) } else { None }
    }

    /// Whether these are all the JSON types that the schema's type holds, null aside.
    pub(super) fn is_all_of_its_type(&mut self, schema: SchemaId, kinds: Kinds) -> bool {
        let typing = self.typing(schema);
        typing.is_ok_and(|typing| typing.kinds.without(Kind::Null) == kinds.without(Kind::Null))
    }

    fn same_type_inside(&mut self, schema: SchemaId, kinds: Kinds) -> Option<SchemaId> {
        let (mut conjuncts, branches, keeps_its_rules): (Vec<_>, _, _) =
            match &*self.logic.schema(schema) {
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
                        node.is_named(),
                    )
                }
                Schema::All(parts) => (parts.clone(), Vec::new(), false),
                Schema::Any(parts) => (Vec::new(), parts.clone(), false),
                Schema::Terms(_) => return None,
            };
        if self.edition.definitions_keep_their_names {
            conjuncts.sort_by_cached_key(|part| !self.leads_to_a_name(*part));
        }
        let (terms, shape) =
            (self.logic.terms_of(schema).within(kinds), self.shaping_node(schema, kinds));
        // A definition that picks a type, as `format` does, is not the same as what it refers to.
        let format = self.type_format(schema);
        let is_whole = self.typing(schema).is_ok_and(|typing| typing.kinds == kinds);
        for (index, part) in conjuncts.iter().chain(&branches).enumerate() {
            let is_conjunct = index < conjuncts.len();
            let is_same = self.logic.terms_of(*part).within(kinds) == terms;
            if !(is_same || is_conjunct) || is_conjunct && self.type_format(*part) != format {
                continue;
            }
            if shape.is_some() && self.shaping_node(*part, kinds) != shape {
                continue;
            }
            let Ok(typing) = self.typing(*part) else { continue };
            let fits = typing.kinds & kinds == kinds;
            // A definition keeps its name for what it holds, unless that has a name of its own.
            let is_wanted = !(keeps_its_rules && is_whole) || self.leads_to_a_name(*part);
            if fits
                && is_wanted
                && (is_same || !keeps_its_rules && self.keeps_type_of(schema, *part, kinds))
            {
                return Some(*part);
            }
        }
        None
    }

    fn keeps_type_of(&mut self, schema: SchemaId, part: SchemaId, kinds: Kinds) -> bool {
        !self.refines_within(schema, part, kinds)
            || self.edition.narrowing_keeps_the_type
                && kinds == Kinds::only(Kind::Object)
                && self.leads_to_a_name(part)
                && self.only_narrows(schema, part)
    }

    fn leads_to_a_name(&mut self, schema: SchemaId) -> bool {
        self.applying_nodes(schema).iter().any(|node| self.graph[*node].is_named())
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

    pub(super) fn head_nodes(&self, schema: SchemaId, with_branches: bool) -> Vec<NodeId> {
        match &*self.logic.schema(schema) {
            Schema::Node(node) => vec![*node],
            Schema::Any(_) if !with_branches => Vec::new(),
            Schema::All(parts) | Schema::Any(parts) => {
                distinct(parts.iter().flat_map(|part| self.head_nodes(*part, with_branches)))
            }
            Schema::Terms(_) => Vec::new(),
        }
    }

    pub(super) fn reachable(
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

    /// The branch that each term was written as. A definition goes before a title, and that before the rest.
    pub(super) fn nodes_by_term(
        &mut self,
        schema: SchemaId,
        kind: Kind,
    ) -> FxHashMap<TermId, NodeId> {
        let applying = self.applying_nodes(schema);
        let mut nodes: Vec<NodeId> = self
            .possible_nodes(schema)
            .into_iter()
            .filter(|node| !applying.contains(node))
            .collect();
        nodes.sort_by_key(|node| {
            (!self.graph[*node].is_named(), self.graph[*node].notes.title.is_none())
        });
        nodes.into_iter().rev().map(|node| (self.logic.node_term(node, kind), node)).collect()
    }
}
