//! The graph read backwards: where each node is used.

use crate::graph::{Graph, Node, NodeId};
use rustc_hash::FxHashSet;

/// Past these limits a route is cut, and less is known about the value.
const MAX_ROUTES: usize = 6;
const MAX_STEPS: usize = 128;
const MAX_LEVELS: usize = 3;

/// The keyword through which a node applies a subschema.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Edge<'g> {
    Reference,
    AllOf,
    Branch,
    If,
    Then,
    Else,
    Not,
    Dependent(&'g str),
    Property(&'g str),
    Items,
    Contains,
    /// Any other keyword that applies to members, items or keys.
    Nested,
}

impl Edge<'_> {
    pub fn is_conjunct(self) -> bool {
        matches!(self, Edge::Reference | Edge::AllOf)
    }

    /// Whether the subschema is a question about the value rather than a demand on it.
    pub fn is_test(self) -> bool {
        matches!(self, Edge::If | Edge::Not | Edge::Contains)
    }

    pub fn is_outcome(self) -> bool {
        matches!(self, Edge::Then | Edge::Else | Edge::Dependent(_))
    }

    pub fn is_nested(self) -> bool {
        matches!(self, Edge::Property(_) | Edge::Items | Edge::Contains | Edge::Nested)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Step<'g> {
    pub parent: NodeId,
    pub edge: Edge<'g>,
    pub child: NodeId,
}

/// One way to reach a node, innermost step first.
pub(super) struct Route<'g> {
    pub steps: Vec<Step<'g>>,
    /// Stands for routes that were too many or too long to list, and holds only what they share.
    pub is_stand_in: bool,
}

pub(super) struct Uses<'g> {
    steps: Vec<Vec<Step<'g>>>,
    roots: FxHashSet<NodeId>,
}

impl<'g> Uses<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        let mut steps = vec![Vec::new(); graph.nodes.len()];
        for parent in graph.ids() {
            each_edge(&graph[parent], |edge, child| {
                steps[child.0 as usize].push(Step { parent, edge, child });
            });
        }
        Uses { steps, roots: graph.roots.iter().filter_map(|root| root.node).collect() }
    }

    pub fn of(&self, id: NodeId) -> &[Step<'g>] {
        &self.steps[id.0 as usize]
    }

    /// The nodes whose meaning is in doubt when these are incomplete: the schemas of the same
    /// value, and those of the object or array around it.
    pub fn affected_by(&self, graph: &Graph, broken: &[NodeId]) -> FxHashSet<NodeId> {
        let mut affected = FxHashSet::default();
        let mut pending = broken.to_vec();
        pending.extend(broken.iter().flat_map(|id| self.of(*id)).map(|step| step.parent));
        while let Some(id) = pending.pop() {
            if affected.insert(id) {
                let users = self.of(id).iter().filter(|step| !step.edge.is_nested());
                pending.extend(users.map(|step| step.parent).chain(graph[id].in_place()));
            }
        }
        affected
    }

    /// Never empty.
    pub fn routes(&self, id: NodeId) -> Vec<Route<'g>> {
        let mut routes = Vec::new();
        if !self.climb(id, 0, &mut Vec::new(), &mut routes) {
            let mut steps = routes[0].steps.clone();
            let fork = steps.iter().position(|step| self.of(step.child).len() > 1);
            steps.truncate(fork.unwrap_or(0));
            routes.push(Route { steps, is_stand_in: true });
        }
        routes
    }

    /// False if there are more routes than are listed.
    fn climb(
        &self,
        id: NodeId,
        levels: usize,
        steps: &mut Vec<Step<'g>>,
        routes: &mut Vec<Route<'g>>,
    ) -> bool {
        if routes.len() == MAX_ROUTES {
            return false;
        }
        let is_cut = steps.len() == MAX_STEPS
            || levels > MAX_LEVELS
            || steps.last().is_some_and(|step| step.edge == Edge::Nested);
        if is_cut || self.of(id).is_empty() || self.roots.contains(&id) {
            routes.push(Route { steps: steps.clone(), is_stand_in: steps.len() == MAX_STEPS });
        }
        is_cut
            || self.of(id).iter().all(|step| {
                steps.push(*step);
                let is_complete = self.climb(
                    step.parent,
                    levels + usize::from(step.edge.is_nested()),
                    steps,
                    routes,
                );
                steps.pop();
                is_complete
            })
    }
}

pub(super) fn each_edge<'g>(node: &'g Node, mut visit: impl FnMut(Edge<'g>, NodeId)) {
    let (array, object) = (&node.array, &node.object);
    let mut all = |edge, children: &[NodeId]| children.iter().for_each(|id| visit(edge, *id));
    all(Edge::Reference, &node.references);
    all(Edge::AllOf, &node.all_of);
    all(Edge::Branch, node.any_of.as_deref().unwrap_or_default());
    all(Edge::Branch, node.one_of.as_deref().unwrap_or_default());
    all(Edge::Not, node.not.as_slice());
    if let Some(condition) = node.condition {
        all(Edge::If, &[condition.test]);
        all(Edge::Then, condition.then.as_slice());
        all(Edge::Else, condition.otherwise.as_slice());
    }
    for (name, id) in &object.dependent_schemas {
        all(Edge::Dependent(name), &[*id]);
    }
    for (name, id) in &object.properties {
        all(Edge::Property(name), &[*id]);
    }
    for (_, id) in &object.patterns {
        all(Edge::Nested, &[*id]);
    }
    all(if array.prefix.is_empty() { Edge::Items } else { Edge::Nested }, array.items.as_slice());
    all(Edge::Contains, array.contains.map(|contains| contains.schema).as_slice());
    all(Edge::Nested, &array.prefix);
    for id in [array.unevaluated, object.additional, object.names, object.unevaluated] {
        all(Edge::Nested, id.as_slice());
    }
}
