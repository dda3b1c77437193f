//! What a schema shows as it is written, and its terms may not.
//!
//! `anyOf: [{enum: [a, b]}, {type: string}]` has the terms of any string, and a union with a branch
//! that takes anything has those of `true`. Their types still have the listed values and the other
//! branches.

use super::{Lowerer, Reason};
use crate::analyze::{SchemaId, distinct};
use crate::graph::{Graph, Literal, Node, NodeId};
use rustc_hash::FxHashMap;
use schema_runtime::__private::{Kind, Kinds};

pub(super) struct Known {
    has_known_values: bool,
    shaping_nodes: FxHashMap<(SchemaId, Kinds), Option<NodeId>>,
    pub catch_alls: FxHashMap<SchemaId, bool>,
}

impl Known {
    pub fn of(graph: &Graph) -> Known {
        Known {
            has_known_values: graph.nodes.iter().any(|node| !node.notes.known_values.is_empty()),
            shaping_nodes: FxHashMap::default(),
            catch_alls: FxHashMap::default(),
        }
    }
}

impl Lowerer<'_, '_> {
    /// The nodes that all apply to a value other than null, outermost first.
    pub(super) fn sure_nodes(&self, schema: SchemaId) -> Vec<NodeId> {
        self.sure_nodes_from(self.head_nodes(schema, false))
    }

    pub(super) fn sure_nodes_from(&self, nodes: Vec<NodeId>) -> Vec<NodeId> {
        self.reachable(nodes, |node| {
            let lone = <[NodeId; 1]>::try_from(self.real_branches(node)).ok();
            node.conjuncts().chain(lone.into_iter().flatten()).collect()
        })
    }

    /// The branches of a node's union, without those that are only there to allow null.
    pub(super) fn real_branches(&self, node: &Node) -> Vec<NodeId> {
        let branches = node.branches().unwrap_or_default().iter().copied();
        branches.filter(|branch| !is_only_null(&self.graph[*branch])).collect()
    }

    pub(super) fn is_union(&self, node: NodeId) -> bool {
        self.real_branches(&self.graph[node]).len() > 1
    }

    /// The union or the open enum whose spelling shapes the type for these JSON types.
    pub(super) fn shaping_node(&mut self, schema: SchemaId, kinds: Kinds) -> Option<NodeId> {
        let edition = self.edition;
        if !(edition.alternatives_stay_whole || edition.open_enums || self.written.has_known_values)
        {
            return None;
        }
        if let Some(known) = self.written.shaping_nodes.get(&(schema, kinds)) {
            return *known;
        }
        let terms = self.logic.terms_of(schema);
        let open: Kinds =
            kinds.iter().filter(|kind| self.logic.listed(terms[*kind], *kind).is_none()).collect();
        let containers: Kinds = kinds.iter().filter(|kind| kind.is_container()).collect();
        let found = self.sure_nodes(schema).into_iter().find(|node| {
            let known: Kinds = self.own_known_values(*node).iter().map(Literal::kind).collect();
            let is_open_enum = !(known & open).is_empty()
                && (!self.is_union(*node) || self.has_rival_branches(*node, known & open));
            is_open_enum
                || edition.alternatives_stay_whole && self.has_rival_branches(*node, containers)
        });
        self.written.shaping_nodes.insert((schema, kinds), found);
        found
    }

    /// Whether two branches are meant for one of these JSON types.
    fn has_rival_branches(&mut self, node: NodeId, kinds: Kinds) -> bool {
        let mut seen = Kinds::NONE;
        self.real_branches(&self.graph[node]).into_iter().any(|branch| {
            let meant = self.branch_kinds(branch) & kinds;
            let is_rival = !(seen & meant).is_empty();
            seen = seen | meant;
            is_rival
        })
    }

    /// The JSON types that a branch is meant for, or else all that it accepts.
    pub(super) fn branch_kinds(&mut self, branch: NodeId) -> Kinds {
        let schema = self.logic.node(branch);
        self.meant_kinds(schema).unwrap_or_else(|_| self.logic.kinds(schema))
    }

    pub(super) fn says_no_type(&mut self, schema: SchemaId) -> bool {
        matches!(self.meant_kinds(schema), Err(Reason::Anything | Reason::NoType))
    }

    /// The values that a schema names, where it also allows others of their JSON type.
    pub(super) fn known_values(&mut self, schema: SchemaId, kind: Kind) -> Vec<Literal> {
        if self.shaping_node(schema, Kinds::only(kind)).is_none() {
            return Vec::new();
        }
        let term = self.logic.term(schema, kind);
        let nodes = self.sure_nodes(schema);
        let mut values = distinct(nodes.into_iter().flat_map(|node| self.own_known_values(node)));
        values.retain(|value| value.kind() == kind && self.logic.holds(term, value) != Some(false));
        values
    }

    fn own_known_values(&self, id: NodeId) -> Vec<Literal> {
        let node = &self.graph[id];
        let mut values = node.notes.known_values.clone();
        if self.is_union(id) {
            let branches = |node: &Node| node.conjuncts().chain(self.real_branches(node)).collect();
            for inner in self.reachable(self.real_branches(node), branches) {
                let inner = &self.graph[inner];
                let listed = inner.listed().filter(|_| self.edition.open_enums).unwrap_or_default();
                values.extend(listed.iter().chain(&inner.notes.known_values).cloned());
            }
        }
        values.retain(|value| match value {
            Literal::Number(number) => number.is_integer(),
            _ => value.kind() == Kind::String,
        });
        // An empty string beside any string is a way to clear a value, and no enum.
        if matches!(&values[..], [Literal::String(text)] if text.is_empty()) {
            values.clear();
        }
        values
    }
}

pub(super) fn is_only_null(node: &Node) -> bool {
    node.types.is_some_and(|types| types.kinds == Kinds::only(Kind::Null))
        || node.listed() == Some(&[Literal::Null])
}
