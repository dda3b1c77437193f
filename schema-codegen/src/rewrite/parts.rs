//! The *parts* of a schema: itself, and all that it includes through `$ref` and `allOf`.

use crate::diagnostic::{Diagnostic, code};
use crate::graph::{Graph, Node, NodeId, Place};
use crate::limits;
use rustc_hash::{FxHashMap, FxHashSet};

/// Finds and changes parts. Many heirs of one large base multiply the work, so it is counted.
#[derive(Default)]
pub(super) struct Parts {
    steps: usize,
    copied: usize,
}

impl Parts {
    /// The schema first.
    pub fn of(&mut self, graph: &Graph, id: NodeId) -> Result<Vec<NodeId>, Diagnostic> {
        self.gather(graph, id, false)
    }

    /// Its parts, and those of the branches of its unions.
    pub fn with_branches(&mut self, graph: &Graph, id: NodeId) -> Result<Vec<NodeId>, Diagnostic> {
        self.gather(graph, id, true)
    }

    fn gather(
        &mut self,
        graph: &Graph,
        id: NodeId,
        with_branches: bool,
    ) -> Result<Vec<NodeId>, Diagnostic> {
        let (mut found, mut seen, mut next) = (vec![id], FxHashSet::default(), 0);
        while let Some(node) = found.get(next).map(|id| &graph[*id]) {
            let branches = node.branches().filter(|_| with_branches).unwrap_or_default();
            let inner = node.conjuncts().chain(branches.iter().copied());
            found.extend(inner.filter(|part| seen.insert(*part)));
            self.steps += 1 + width(node) + branches.len();
            next += 1;
        }
        if self.steps > limits::ANALYSIS_STEPS || self.copied > limits::COPIED_BYTES {
            let origin = &graph[id].origin;
            let message = "the schemas inherit more from each other than can be rewritten";
            let error = Diagnostic::error(code::LIMIT, message).at(origin.span, &origin.pointer);
            return Err(error.help("generate a part of them with `only`"));
        }
        Ok(found)
    }

    /// The parts that `is_meant` picks, ready to be changed for this schema alone. One that lies
    /// behind a reference serves others too, so it is copied, and the schema gets the copy.
    pub fn make_own(
        &mut self,
        graph: &mut Graph,
        id: NodeId,
        is_meant: impl Fn(&Graph, NodeId) -> bool,
    ) -> Vec<NodeId> {
        let mut walk = Walk { is_meant: &is_meant, own: Vec::new(), copies: FxHashMap::default() };
        let before = graph.nodes.len();
        walk.visit(graph, id, false);
        /// About what a name takes in a node.
        const NAME: usize = 64;
        let copies = graph.nodes[before..].iter();
        self.copied += copies.map(|node| size_of::<Node>() + NAME * width(node)).sum::<usize>();
        walk.own
    }
}

fn width(node: &Node) -> usize {
    node.all_of.len() + node.object.properties.len() + node.object.required.len()
}

/// Whether the schema combines rules from several places. Otherwise, what holds for the one that
/// it refers to holds for it too.
pub(super) fn is_combined(node: &Node) -> bool {
    let has_own = !(node.object.properties.is_empty() && node.object.required.is_empty())
        || node.object.additional.is_some();
    node.conjuncts().count() + usize::from(has_own) > 1
}

struct Walk<'a> {
    is_meant: &'a dyn Fn(&Graph, NodeId) -> bool,
    own: Vec<NodeId>,
    copies: FxHashMap<(NodeId, bool), NodeId>,
}

impl Walk<'_> {
    /// Gives the node that stands for `id` from now on.
    fn visit(&mut self, graph: &mut Graph, id: NodeId, is_shared: bool) -> NodeId {
        if let Some(known) = self.copies.get(&(id, is_shared)) {
            return *known;
        }
        let (mut references, mut all_of) = (graph[id].references.clone(), graph[id].all_of.clone());
        for target in &mut references {
            *target = self.visit(graph, *target, true);
        }
        for part in &mut all_of {
            let is_inline = matches!(graph[*part].origin.place, Place::Conjunct(_))
                && graph[*part].origin.pointer.starts_with(&graph[id].origin.pointer);
            *part = self.visit(graph, *part, is_shared || !is_inline);
        }
        let is_meant = (self.is_meant)(graph, id);
        let mut own = id;
        if is_meant || references != graph[id].references || all_of != graph[id].all_of {
            if is_shared {
                own = graph
                    .add_synthetic(id, Node { custom: Default::default(), ..graph[id].clone() });
            }
            (graph[own].references, graph[own].all_of) = (references, all_of);
        }
        self.own.extend(is_meant.then_some(own));
        self.copies.insert((id, is_shared), own);
        own
    }
}

/// Every node, each after those that apply to the same value through it.
pub(super) fn innermost_first(graph: &Graph) -> Vec<NodeId> {
    fn visit(graph: &Graph, id: NodeId, seen: &mut [bool], order: &mut Vec<NodeId>) {
        if !std::mem::replace(&mut seen[id.0 as usize], true) {
            graph[id].in_place().for_each(|inner| visit(graph, inner, seen, order));
            order.push(id);
        }
    }
    let (mut seen, mut order) = (vec![false; graph.nodes.len()], Vec::new());
    graph.ids().for_each(|id| visit(graph, id, &mut seen, &mut order));
    order
}
