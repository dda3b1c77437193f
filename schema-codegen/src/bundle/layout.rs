//! Which nodes go into `$defs`, and under which keys.

use crate::graph::{Graph, Node, NodeId, Place};
use crate::load::pointer;
use heck::ToUpperCamelCase;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// A schema that was written once and is used in several places is repeated up to this size.
const MOST_REPEATED: usize = 64;
/// Subschemas inside each other. Parsers of JSON stop at about 128 levels, and each takes two.
const MOST_NESTED: usize = 32;

pub(super) struct Layout(BTreeMap<NodeId, String>);

#[derive(Clone, Copy)]
struct Extent {
    size: usize,
    height: usize,
}

struct Placing<'g> {
    graph: &'g Graph,
    uses: Vec<usize>,
    definitions: FxHashSet<NodeId>,
    /// `None` while a node is being measured.
    extents: FxHashMap<NodeId, Option<Extent>>,
}

fn subschemas(node: &Node) -> impl Iterator<Item = NodeId> {
    node.in_place().chain(node.nested())
}

impl Layout {
    /// For all that `roots` lead to.
    pub fn of(graph: &Graph, roots: &[NodeId]) -> Layout {
        let is_reached = graph.reached_from(roots.iter().copied());
        let reached = Vec::from_iter(graph.ids().filter(|id| is_reached[id.0 as usize]));
        let mut uses = vec![0; graph.nodes.len()];
        reached
            .iter()
            .flat_map(|id| subschemas(&graph[*id]))
            .for_each(|to| uses[to.0 as usize] += 1);
        // A copy that an option made for one schema alone is a part of that schema.
        let is_private =
            |id: &NodeId| graph[*id].origin.place == Place::Synthetic && uses[id.0 as usize] == 1;
        let targets = reached.iter().flat_map(|id| graph[*id].references.iter().copied());
        let named = reached.iter().copied().filter(|id| graph[*id].is_named());
        let definitions = targets.filter(|id| !is_private(id)).chain(named).collect();
        let mut placing = Placing { graph, uses, definitions, extents: FxHashMap::default() };
        for id in &reached {
            placing.measure(*id);
        }
        let mut definitions = Vec::from_iter(placing.definitions);
        definitions.sort_by_key(|id| {
            let origin = &graph[*id].origin;
            let is_file = matches!(origin.place, Place::File(_));
            (!graph[*id].is_named(), !origin.document.is_empty(), is_file, *id)
        });
        let mut taken = Names::default();
        Layout(definitions.into_iter().map(|id| (id, taken.claim(keys(&graph[id])))).collect())
    }

    pub fn key(&self, id: NodeId) -> Option<&str> {
        self.0.get(&id).map(String::as_str)
    }

    pub fn definitions(&self) -> impl Iterator<Item = (NodeId, &str)> {
        self.0.iter().map(|(id, key)| (*id, key.as_str()))
    }
}

impl Placing<'_> {
    /// What a node adds to the schema that holds it. One that would add too much becomes a definition.
    fn measure(&mut self, id: NodeId) -> Extent {
        const REFERENCE: Extent = Extent { size: 1, height: 1 };
        match self.extents.get(&id) {
            Some(Some(extent)) => return *extent,
            Some(None) => {
                self.definitions.insert(id);
                return REFERENCE;
            }
            None => self.extents.insert(id, None),
        };
        let node = &self.graph[id];
        let mut extent = Extent { size: 1 + node.listed().map_or(0, <[_]>::len) / 4, height: 1 };
        for inner in subschemas(node) {
            let inner =
                if self.definitions.contains(&inner) { REFERENCE } else { self.measure(inner) };
            extent.size += inner.size;
            extent.height = extent.height.max(inner.height + 1);
        }
        if extent.height > MOST_NESTED
            || extent.size > MOST_REPEATED && self.uses[id.0 as usize] > 1
        {
            self.definitions.insert(id);
        }
        let extent = if self.definitions.contains(&id) { REFERENCE } else { extent };
        self.extents.insert(id, Some(extent));
        extent
    }
}

/// Names that differ from each other.
#[derive(Default)]
pub(super) struct Names(FxHashMap<String, usize>);

impl Names {
    /// The first of two that is free, or else the first with a number.
    pub fn claim(&mut self, [best, second]: [String; 2]) -> String {
        let mut name = if self.0.contains_key(&best) { second } else { best.clone() };
        while self.0.contains_key(&name) {
            let number = self.0.entry(best.clone()).or_insert(1);
            *number += 1;
            name = format!("{best}{number}");
        }
        self.0.insert(name.clone(), 1);
        name
    }
}

/// The key that a node should have, and the one to take if another has that.
fn keys(node: &Node) -> [String; 2] {
    const KEYWORDS: [&str; 9] = [
        "$defs",
        "definitions",
        "components",
        "schemas",
        "schema",
        "properties",
        "allOf",
        "anyOf",
        "oneOf",
    ];
    let origin = &node.origin;
    let file = origin.document.rsplit('/').next().and_then(|name| name.split('.').next());
    let file = file.unwrap_or_default();
    let steps = pointer::segments(&origin.pointer);
    let steps = steps.filter(|it| !KEYWORDS.contains(&&**it) && it.parse::<usize>().is_err());
    let steps = Vec::from_iter(steps);
    let key = plain(&match node.name() {
        Some(name) => name.to_owned(),
        None if steps.is_empty() => file.to_owned(),
        None => steps[steps.len().saturating_sub(2)..].join("."),
    });
    let second = match origin.place {
        Place::Synthetic => format!("{key}Base"),
        _ if file.is_empty() => key.clone(),
        _ => format!("{}.{key}", plain(file)),
    };
    [key, second]
}

/// Only the characters that OpenAPI allows in the name of a component. None needs an escape in a `$ref`.
pub(super) fn plain(name: &str) -> String {
    let is_plain = |it: char| it.is_ascii_alphanumeric() || matches!(it, '.' | '_' | '-');
    let name = match name.chars().all(is_plain) {
        true => name.to_owned(),
        false => deunicode::deunicode(name).to_upper_camel_case(),
    };
    if name.is_empty() { "Schema".to_owned() } else { name }
}
