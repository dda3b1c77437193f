//! The subschemas that make up the case of a valid value.

use super::Auditor;
use crate::analyze::distinct;
use crate::graph::{Literal, Node, NodeId};

impl Auditor<'_> {
    /// The nodes that hold for the value, from these on. Where several branches of an `anyOf` hold,
    /// the case is open, unless they only add members to one object.
    pub(super) fn case_of(&mut self, nodes: &[NodeId], value: &Literal) -> Vec<NodeId> {
        let (mut case, mut index) = (distinct(nodes.iter().copied()), 0);
        while let Some(node) = case.get(index).map(|id| &self.graph[*id]) {
            let mut inner = Vec::from_iter(node.conjuncts());
            for branches in [&node.any_of, &node.one_of].into_iter().flatten() {
                let holding =
                    Vec::from_iter(branches.iter().copied().filter(|it| self.accepts(*it, value)));
                let is_written_so = node.origin.keyword("anyOf").is_some();
                if holding.len() == 1
                    || is_written_so
                        && branches.iter().all(|it| only_adds_members(&self.graph[*it]))
                {
                    inner.extend(holding);
                }
            }
            if let Some(condition) = node.condition {
                inner.extend(if self.accepts(condition.test, value) {
                    condition.then
                } else {
                    condition.otherwise
                });
            }
            let dependent = node.object.dependent_schemas.iter();
            inner.extend(
                dependent
                    .filter(|(key, _)| matches!(value, Literal::Object(it) if it.contains_key(key)))
                    .map(|it| it.1),
            );
            inner.retain(|id| !case.contains(id));
            case.extend(distinct(inner));
            index += 1;
        }
        case
    }

    /// The subschemas for a member, and whether one of them names it.
    pub(super) fn of_member(&self, case: &[NodeId], key: &str) -> (Vec<NodeId>, bool) {
        let (mut nodes, mut is_named) = (Vec::new(), false);
        for node in case.iter().map(|id| &self.graph[*id]) {
            let matching = node
                .object
                .patterns
                .iter()
                .filter(|(it, _)| self.graph[*it].is_match(key) == Some(true));
            let own = Vec::from_iter(
                node.property(key).into_iter().chain(matching.clone().map(|it| it.1)),
            );
            is_named |= node.property(key).is_some()
                || matching.clone().any(|(it, _)| self.graph[*it].listed_texts().is_some());
            nodes.extend(node.object.additional.filter(|_| own.is_empty()));
            nodes.extend(own);
        }
        (nodes, is_named)
    }

    pub(super) fn of_item(&self, case: &[NodeId], index: usize) -> Vec<NodeId> {
        let arrays = case.iter().map(|id| &self.graph[*id].array);
        arrays.filter_map(|array| array.prefix.get(index).copied().or(array.items)).collect()
    }

    /// Whether one of the nodes gives a value a `type`, whatever its case.
    pub(super) fn gives_a_type(&self, nodes: &[NodeId]) -> bool {
        nodes.iter().map(|id| &self.graph[*id]).any(|node| {
            node.types.is_some_and(|types| types.kinds.len() < 3)
                || self.gives_a_type(&Vec::from_iter(node.conjuncts()))
        })
    }
}

fn only_adds_members(node: &Node) -> bool {
    let is_plain =
        node.in_place().next().is_none() && node.notes.title.is_none() && !node.is_named();
    is_plain && node.object.additional.is_none() && node.object.patterns.is_empty()
}
