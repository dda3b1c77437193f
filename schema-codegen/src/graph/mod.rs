//! The schema graph: what `normalize` makes of every draft, and all that later stages see.
//!
//! Invariants:
//! - Every reference is resolved, the dynamic ones too.
//! - Following only [`Node::in_place`] edges never returns to a node.
//! - A keyword that its draft ignores, or a format that is not asserted, is no constraint here.

mod data;
mod fixed;
mod literal;
mod location;
mod node;
mod reach;

pub(crate) use data::{DataRule, KnownFormats};
pub(crate) use fixed::Fixed;
pub(crate) use literal::Literal;
pub(crate) use location::Spelled;
pub(crate) use node::*;

use crate::options::Options;
use crate::pattern::Pattern;
use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct NodeId(pub u32);

/// Equal pattern texts share one id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PatternId(pub u32);

#[derive(Debug, Default)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    pub patterns: Vec<Pattern>,
    /// One for each file that the user named, or each version of a custom resource, in order. One
    /// more without a node may follow a file's, for what must get a type beside that root.
    pub roots: Vec<Root>,
    /// Each `rename` of a variant or a field: its path in Rust, as in `Phase::N0`, and its new name.
    pub renamed_members: Vec<(String, String)>,
    pub modules: Vec<Module>,
}

/// A file of `extern_path`, as the module that has its types reads it.
#[derive(Debug)]
pub(crate) struct Module {
    pub graph: Graph,
    pub options: Options,
    /// Our nodes of that file, each with the same one there.
    pub nodes: Vec<(NodeId, NodeId)>,
    /// The `option_bits` of the options that can make a difference to those nodes.
    pub telling_options: u16,
}

#[derive(Debug, Default)]
pub(crate) struct Root {
    /// The `name` option, else the title, else the file's stem. Not yet in Rust's case.
    pub name: String,
    /// Whether `name` is the user's own Rust identifier, to be kept as it is.
    pub name_is_given: bool,
    /// `None` for an OpenAPI document. A file that holds only definitions has a node without rules.
    pub node: Option<NodeId>,
    /// The file's definitions or `components/schemas` in source order, used or not, and then what
    /// its operations give.
    pub definitions: Vec<NodeId>,
    /// The keys of all its definitions, also of those that were not read.
    pub keys: Vec<String>,
}

impl Graph {
    /// These nodes and all that they include through `$ref` and `allOf`, outermost first.
    pub fn with_conjuncts(&self, starts: impl IntoIterator<Item = NodeId>) -> Vec<NodeId> {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut found: Vec<NodeId> = starts.into_iter().filter(|id| seen.insert(*id)).collect();
        let mut next = 0;
        while let Some(id) = found.get(next).copied() {
            found.extend(self[id].conjuncts().filter(|part| seen.insert(*part)));
            next += 1;
        }
        found
    }

    /// Those of these nodes that no other of them includes.
    pub fn outermost(&self, nodes: &[NodeId]) -> Vec<NodeId> {
        let included: rustc_hash::FxHashSet<NodeId> =
            nodes.iter().flat_map(|node| self[*node].conjuncts()).collect();
        nodes.iter().copied().filter(|node| !included.contains(node)).collect()
    }

    pub fn ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    /// Lets a value match several branches of a node's `oneOf`.
    pub fn read_one_of_as_any_of(&mut self, id: NodeId) {
        let Some(branches) = self[id].one_of.take() else { return };
        if self[id].any_of.is_none() {
            self[id].any_of = Some(branches);
        } else {
            let union = self.add_synthetic(id, Node { any_of: Some(branches), ..Node::default() });
            self[id].all_of.push(union);
        }
    }

    /// Adds a node that was written nowhere. Errors about it point to `owner`.
    pub fn add_synthetic(&mut self, owner: NodeId, node: Node) -> NodeId {
        let origin = Origin { place: Place::Synthetic, ..self[owner].origin.clone() };
        self.nodes.push(Node { origin, ..node });
        NodeId(self.nodes.len() as u32 - 1)
    }
}

impl Index<NodeId> for Graph {
    type Output = Node;
    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }
}

impl IndexMut<NodeId> for Graph {
    fn index_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.0 as usize]
    }
}

impl Index<PatternId> for Graph {
    type Output = Pattern;
    fn index(&self, id: PatternId) -> &Pattern {
        &self.patterns[id.0 as usize]
    }
}
