//! Which nodes need code, and how often each is used.

use crate::graph::{Graph, Node, NodeId, NumberRules, StringRules};

pub(super) struct Layout {
    /// By node.
    nodes: Vec<Use>,
}

#[derive(Clone, Copy, Default)]
struct Use {
    /// The node that a chain of bare references ends at. `None` where there is nothing to check.
    target: Option<NodeId>,
    count: u32,
    is_tracked: bool,
    is_leaf: bool,
    is_tiny: bool,
}

impl Layout {
    pub fn new(graph: &Graph, entries: &[NodeId]) -> Layout {
        let mut layout = Layout { nodes: vec![Use::default(); graph.nodes.len()] };
        layout.find_tracked(graph);
        layout.find_needed(graph);
        layout.skip_references(graph);
        layout.count_uses(graph, entries);
        layout
    }

    pub fn target(&self, id: NodeId) -> Option<NodeId> {
        self.get(id).target
    }

    /// Whether an `unevaluated*` keyword may ask what the node evaluates.
    pub fn is_tracked(&self, id: NodeId) -> bool {
        self.get(id).is_tracked
    }

    pub fn is_used_once(&self, id: NodeId) -> bool {
        self.get(id).count == 1
    }

    /// Whether it has no subschema.
    pub fn is_leaf(&self, id: NodeId) -> bool {
        self.get(id).is_leaf
    }

    /// Whether its code is no longer than a call.
    pub fn is_tiny(&self, id: NodeId) -> bool {
        self.get(id).is_tiny
    }

    /// Whether one value can reach it, and the subschemas in it, in more than one way.
    pub fn needs_memo(&self, id: NodeId) -> bool {
        !self.is_used_once(id) && !self.is_leaf(id)
    }

    fn get(&self, id: NodeId) -> Use {
        self.nodes[id.0 as usize]
    }

    fn get_mut(&mut self, id: NodeId) -> &mut Use {
        &mut self.nodes[id.0 as usize]
    }

    fn find_tracked(&mut self, graph: &Graph) {
        let mut pending: Vec<NodeId> =
            graph.ids().filter(|id| has_unevaluated(&graph[*id])).collect();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut self.get_mut(id).is_tracked, true) {
                pending.extend(graph[id].in_place());
            }
        }
    }

    /// A node needs code if it has a rule, evaluates what is tracked, or holds a node that does.
    fn find_needed(&mut self, graph: &Graph) {
        let mut parents = vec![Vec::new(); graph.nodes.len()];
        let mut pending = Vec::new();
        for id in graph.ids() {
            let node = &graph[id];
            children(node).for_each(|child| parents[child.0 as usize].push(id));
            let is_leaf = children(node).next().is_none();
            self.get_mut(id).is_leaf = is_leaf;
            self.get_mut(id).is_tiny = node.never
                || is_leaf
                    && !has_values(node)
                    && !has_limits(node)
                    && node.notes.messages.is_empty();
            if has_rules(node) || self.is_tracked(id) && node.nested().next().is_some() {
                pending.push(id);
            }
        }
        while let Some(id) = pending.pop() {
            if self.get_mut(id).target.replace(id).is_none() {
                pending.append(&mut parents[id.0 as usize]);
            }
        }
    }

    fn skip_references(&mut self, graph: &Graph) {
        for start in graph.ids() {
            let (mut chain, mut id) = (Vec::new(), start);
            while self.target(id) == Some(id)
                && let Some(next) = sole_conjunct(&graph[id])
            {
                chain.push(id);
                id = next;
            }
            let target = self.target(id);
            chain.into_iter().for_each(|link| self.get_mut(link).target = target);
        }
    }

    fn count_uses(&mut self, graph: &Graph, entries: &[NodeId]) {
        let mut pending = entries.to_vec();
        while let Some(id) = pending.pop() {
            let Some(id) = self.target(id) else { continue };
            self.get_mut(id).count += 1;
            if self.is_used_once(id) {
                pending.extend(children(&graph[id]));
            }
        }
    }
}

pub(super) fn children(node: &Node) -> impl Iterator<Item = NodeId> {
    node.in_place().chain(node.nested())
}

fn sole_conjunct(node: &Node) -> Option<NodeId> {
    let is_bare = !has_rules(node) && node.notes.messages.is_empty();
    node.conjuncts().next().filter(|_| is_bare && children(node).nth(1).is_none())
}

fn has_unevaluated(node: &Node) -> bool {
    node.array.unevaluated.is_some() || node.object.unevaluated.is_some()
}

/// Whether the node can refuse a value even if its subschemas accept everything.
fn has_rules(node: &Node) -> bool {
    node.types.is_some()
        || has_values(node)
        || has_limits(node)
        || node.not.is_some()
        || node.one_of.as_ref().is_some_and(|branches| branches.len() != 1)
        || node.array.contains.is_some()
}

pub(super) fn has_values(node: &Node) -> bool {
    node.constant.is_some() || node.enumeration.is_some()
}

/// Whether it has a rule without a subschema, other than `type`, `const` and `enum`.
pub(super) fn has_limits(node: &Node) -> bool {
    let Node { number, string, array, object, .. } = node;
    node.never
        || *number != NumberRules::default()
        || *string != StringRules::default()
        || array.min_items.or(array.max_items).is_some()
        || array.unique
        || object.min_properties.or(object.max_properties).is_some()
        || !object.required.is_empty()
        || !object.dependent_required.is_empty()
        || !node.user_keywords.is_empty()
        || !node.data_rules.is_empty()
        || node.any_of.as_ref().is_some_and(Vec::is_empty)
        || node.one_of.as_ref().is_some_and(Vec::is_empty)
}
