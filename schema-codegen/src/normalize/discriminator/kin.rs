//! How the schemas are related, before any of them is changed.

use crate::graph::{Graph, Node, NodeId};
use std::collections::BTreeMap;

#[derive(Default)]
pub(super) struct Kin {
    /// For each component that only refers to a schema in another file, that schema.
    schemas: BTreeMap<NodeId, NodeId>,
    /// The other way round. Such a component gives the schema its name.
    components: BTreeMap<NodeId, NodeId>,
    /// For each schema, the definitions that extend it directly, in source order.
    pub heirs: BTreeMap<NodeId, Vec<NodeId>>,
}

impl Kin {
    pub fn of(graph: &Graph) -> Kin {
        let mut kin = Kin::default();
        for id in graph.roots.iter().flat_map(|root| &root.definitions) {
            let node = &graph[*id];
            if let [schema] = node.references[..]
                && graph[schema].origin.document != node.origin.document
                && node.object.properties.is_empty()
                && node.all_of.is_empty()
            {
                kin.schemas.insert(*id, schema);
                kin.components.entry(schema).or_insert(*id);
            }
        }
        for id in graph.ids().filter(|id| graph[*id].is_named()) {
            let node = &graph[id];
            let beside = node.references.iter().filter(|_| !node.object.properties.is_empty());
            for base in node.all_of.iter().flat_map(|part| &graph[*part].references).chain(beside) {
                kin.heirs.entry(kin.schema(*base)).or_default().push(id);
            }
        }
        kin
    }

    pub fn schema(&self, id: NodeId) -> NodeId {
        self.schemas.get(&id).copied().unwrap_or(id)
    }

    pub fn name<'g>(&self, graph: &'g Graph, id: NodeId) -> Option<&'g str> {
        graph[self.components.get(&id).copied().unwrap_or(id)].name()
    }

    pub fn heirs_of(&self, id: NodeId) -> &[NodeId] {
        self.heirs.get(&id).map_or(&[], Vec::as_slice)
    }

    /// A branch, and the schemas that it only wraps, outermost first. A definition that adds to
    /// another is one of its own.
    pub fn wrapped_by(&self, graph: &Graph, branch: NodeId) -> Vec<NodeId> {
        let mut chain = vec![branch];
        while let Some(inner) = chain.last().and_then(|id| only_wrapped(graph, &graph[*id]))
            && !chain.contains(&inner)
            && chain.len() < crate::limits::IN_PLACE_DEPTH
        {
            chain.push(inner);
        }
        chain
    }
}

fn only_wrapped(graph: &Graph, node: &Node) -> Option<NodeId> {
    let adds_nothing = node.object.properties.is_empty() && node.all_of.len() <= 1;
    let leads_on =
        |part: &&NodeId| graph[**part].branches().is_some() || !graph[**part].references.is_empty();
    let mut inner = node.references.iter().chain(node.all_of.iter().filter(leads_on));
    match (inner.next(), inner.next()) {
        (Some(only), None) if adds_nothing || !node.is_named() => Some(*only),
        _ => None,
    }
}
