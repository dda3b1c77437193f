//! Which nodes lead to which.

use super::{Graph, NodeId};

impl Graph {
    /// Marks the nodes that `starts` lead to by `next`, themselves included.
    pub fn reach<I: IntoIterator<Item = NodeId>>(
        &self,
        starts: impl IntoIterator<Item = NodeId>,
        next: impl Fn(NodeId) -> I,
    ) -> Vec<bool> {
        let mut reached = vec![false; self.nodes.len()];
        let mut pending: Vec<_> = starts.into_iter().collect();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut reached[id.0 as usize], true) {
                pending.extend(next(id));
            }
        }
        reached
    }

    /// Marks these nodes and all their subschemas.
    pub fn reached_from(&self, starts: impl IntoIterator<Item = NodeId>) -> Vec<bool> {
        self.reach(starts, |id| self[id].in_place().chain(self[id].nested()))
    }

    /// Marks the nodes that lead to one of `targets`, themselves included.
    pub fn leading_to(&self, targets: impl IntoIterator<Item = NodeId>) -> Vec<bool> {
        let mut users = vec![Vec::new(); self.nodes.len()];
        for id in self.ids() {
            self[id]
                .in_place()
                .chain(self[id].nested())
                .for_each(|to| users[to.0 as usize].push(id));
        }
        self.reach(targets, |id| users[id.0 as usize].iter().copied())
    }
}
