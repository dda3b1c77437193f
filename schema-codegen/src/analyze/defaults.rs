//! The default of a property.

use super::Logic;
use crate::graph::{Graph, Literal, Node, NodeId};
use schema_runtime::__private::{Kind, Kinds};

impl<'g> Logic<'g> {
    /// The schema's own default, or that of one which it always includes.
    ///
    /// One that the schema refuses does not count, unless the defaults inside it may mend that.
    pub fn default_of(&mut self, id: NodeId) -> Option<&'g Literal> {
        let default = self.graph.written_default(id)?;
        let schema = self.node(id);
        let may_be_mended = default.kind().is_container() && self.kinds(schema).has(default.kind());
        (may_be_mended || self.accepts(schema, default) != Some(false)).then_some(default)
    }
}

impl Graph {
    /// The same, valid or not.
    pub fn written_default(&self, id: NodeId) -> Option<&Literal> {
        let (mut sure, mut next) = (vec![id], 0);
        loop {
            let node = &self[*sure.get(next)?];
            if let Some(default) = &node.notes.default {
                return Some(default);
            }
            let inner = node.conjuncts().chain(self.lone_branch(node));
            sure.extend(Vec::from_iter(inner.filter(|it| !sure.contains(it))));
            next += 1;
        }
    }

    /// The one branch of a union whose others are only there to allow `null`.
    pub fn lone_branch(&self, node: &Node) -> Option<NodeId> {
        let is_null = |id: &&NodeId| {
            self[**id].types.is_some_and(|types| types.kinds == Kinds::only(Kind::Null))
                || self[**id].listed() == Some(&[Literal::Null])
        };
        let mut real = node.branches()?.iter().filter(|id| !is_null(id));
        real.next().copied().filter(|_| real.next().is_none())
    }
}
