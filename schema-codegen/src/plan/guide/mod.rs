//! Plans the runtime's `Guide`: the ways from a type's schema to its secrets, and to its defaults.
//!
//! A node gets a stop only if it leads to one of those, so most schemas have no guide at all.

mod defaults;

pub(crate) use defaults::plan_defaults;

use crate::analyze::SchemaId;
use crate::graph::{Graph, Literal, Node, NodeId, PatternId};
use crate::lower::{Model, TypeId};
use rustc_hash::FxHashMap;
use schema_runtime::__private::{NOWHERE, Standing};

/// The runtime's `Way`, with the ids of this crate. A `usize` is a stop, or in `If` first a test.
#[derive(Clone, Debug)]
pub(crate) enum Way {
    Secret,
    Valid(usize),
    Default(String, Literal, Standing),
    Also(usize),
    If(usize, usize, usize),
    Has(String, usize),
    Branches(Vec<Branch>),
    Key(String, usize),
    Pattern(PatternId, usize),
    OtherKeys(usize),
    Item(usize, usize),
    ItemsFrom(usize, usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Branch {
    pub test: usize,
    pub keys: Vec<String>,
    pub own_tags: Vec<String>,
    pub stop: usize,
}

#[derive(Debug, Default)]
pub(crate) struct Guide {
    pub stops: Vec<Vec<Way>>,
    pub tests: Vec<SchemaId>,
    /// For the types that have any.
    pub starts: FxHashMap<TypeId, Vec<usize>>,
}

/// Numbers the nodes that lead somewhere, as they are asked for.
struct Stops<'g> {
    graph: &'g Graph,
    leads_on: Vec<bool>,
    /// By stop, less one.
    nodes: Vec<NodeId>,
    numbers: FxHashMap<NodeId, usize>,
}

impl<'g> Stops<'g> {
    fn leading_to(graph: &'g Graph, targets: Vec<NodeId>) -> Option<Self> {
        let leads_on = (!targets.is_empty()).then(|| graph.leading_to(targets))?;
        Some(Stops { graph, leads_on, nodes: Vec::new(), numbers: FxHashMap::default() })
    }

    fn of(&mut self, id: NodeId) -> usize {
        if !self.leads_on[id.0 as usize] {
            return NOWHERE;
        }
        *self.numbers.entry(id).or_insert_with(|| {
            self.nodes.push(id);
            self.nodes.len()
        })
    }

    fn of_each(&mut self, ids: impl IntoIterator<Item = NodeId>) -> Vec<usize> {
        ids.into_iter().map(|id| self.of(id)).filter(|stop| *stop != NOWHERE).collect()
    }

    fn starts(&mut self, model: &Model) -> FxHashMap<TypeId, Vec<usize>> {
        let starts =
            model.nodes_of_types().into_iter().map(|(id, nodes)| (id, self.of_each(nodes)));
        starts.filter(|(_, stops)| !stops.is_empty()).collect()
    }

    /// The ways of every stop that has been asked for, and of all that those lead to.
    fn finish(mut self, mut ways_of: impl FnMut(&mut Self, NodeId) -> Vec<Way>) -> Vec<Vec<Way>> {
        let mut stops = vec![Vec::new()];
        while let Some(id) = self.nodes.get(stops.len() - 1).copied() {
            stops.push(ways_of(&mut self, id));
        }
        stops
    }

    /// The ways to members and items. `evaluating` are the nodes that `unevaluated*` looks past.
    fn inward(&mut self, node: &Node, evaluating: &[NodeId]) -> Vec<Way> {
        let (graph, Node { array, object, .. }) = (self.graph, node);
        let rest = object.additional.or(object.unevaluated).map_or(NOWHERE, |id| self.of(id));
        let mut ways = Vec::new();
        for (key, id) in &object.properties {
            let stop = self.of(*id);
            ways.extend((stop != NOWHERE || rest != NOWHERE).then(|| Way::Key(key.clone(), stop)));
        }
        for (pattern, id) in &object.patterns {
            let stop = self.of(*id);
            ways.extend(
                (stop != NOWHERE || rest != NOWHERE).then_some(Way::Pattern(*pattern, stop)),
            );
        }
        let others = || evaluating.iter().map(|id| &graph[*id]);
        if rest != NOWHERE && object.additional.is_some() {
            ways.push(Way::OtherKeys(rest));
        } else if rest != NOWHERE && others().all(|other| other.object.additional.is_none()) {
            for Node { object, .. } in others() {
                ways.extend(
                    object.properties.iter().map(|(key, _)| Way::Key(key.clone(), NOWHERE)),
                );
                ways.extend(object.patterns.iter().map(|(id, _)| Way::Pattern(*id, NOWHERE)));
            }
            ways.push(Way::OtherKeys(rest));
        }
        for (index, id) in array.prefix.iter().enumerate() {
            ways.extend(self.of_each([*id]).into_iter().map(|stop| Way::Item(index, stop)));
        }
        let first = match array.items {
            Some(_) => Some(array.prefix.len()),
            None if others().any(|other| other.array.items.is_some()) => None,
            None => others().chain([node]).map(|it| it.array.prefix.len()).max(),
        };
        if let Some(first) = first {
            let stops = self.of_each(array.items.or(array.unevaluated));
            ways.extend(stops.into_iter().map(|stop| Way::ItemsFrom(first, stop)));
        }
        ways
    }
}

pub(crate) fn plan_secrets(graph: &Graph, model: &Model) -> Guide {
    let Some(mut stops) = secret_stops(graph) else { return Guide::default() };
    let starts = stops.starts(model);
    Guide { stops: stops.finish(ways_to_secrets), tests: Vec::new(), starts }
}

/// The stops, of which the first after `NOWHERE` is that of the node. Empty if it has no secrets.
#[cfg(feature = "cli")]
pub(crate) fn secrets_of_node(graph: &Graph, node: NodeId) -> Vec<Vec<Way>> {
    let stops = secret_stops(graph).and_then(|mut it| (it.of(node) != NOWHERE).then_some(it));
    stops.map_or_else(Vec::new, |stops| stops.finish(ways_to_secrets))
}

fn secret_stops(graph: &Graph) -> Option<Stops<'_>> {
    Stops::leading_to(graph, graph.ids().filter(|id| graph[*id].notes.is_secret()).collect())
}

fn ways_to_secrets(stops: &mut Stops<'_>, id: NodeId) -> Vec<Way> {
    let (graph, node) = (stops.graph, &stops.graph[id]);
    if node.notes.is_secret() {
        return vec![Way::Secret];
    }
    let has_unevaluated = node.object.unevaluated.or(node.array.unevaluated).is_some();
    let sure = graph.with_conjuncts(node.conjuncts().filter(|_| has_unevaluated));
    let mut ways = stops.inward(node, &sure);
    let counted = stops.of_each(node.array.contains.map(|contains| contains.schema));
    ways.extend(counted.into_iter().map(|stop| Way::ItemsFrom(0, stop)));
    ways.extend(stops.of_each(node.in_place()).into_iter().map(Way::Also));
    ways
}
