//! Reads each file of `extern_path` as its own module does: whole, and as the root.

use crate::graph::{Graph, Module, NodeId};
use crate::load::Input;
use crate::options::Options;
use crate::source::Sources;
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::Path;

pub(super) fn add(graph: &mut Graph, sources: &Sources, directory: &Path, options: &Options) {
    let paths = Vec::from_iter(sources.iter().map(|source| source.path.as_deref()));
    let path_of = |graph: &Graph, id: NodeId| *paths.get(graph[id].origin.span.file.0 as usize)?;
    let own_file = graph.ids().next().and_then(|id| path_of(graph, id));
    let mut seen = FxHashSet::default();
    for id in graph.ids().filter(|_| !options.extern_path.is_empty()) {
        let document = graph[id].origin.document.clone();
        let is_new = options.extern_module(&document).is_some() && seen.insert(document.clone());
        let Some(path) = path_of(graph, id).filter(|_| is_new) else { continue };
        let theirs = options.of_extern_module(own_file);
        // What is wrong with that file is reported where it is generated.
        let front =
            super::front::without_modules(&[Input::File(path.to_owned())], directory, &theirs);
        let Some(mut whole) = front.graph else { continue };
        let nodes = pair_nodes(graph, &document, &whole);
        for (ours, theirs) in &nodes {
            // An option here that selects one of its definitions says what was done there.
            whole[*theirs].custom.rename.clone_from(&graph[*ours].custom.rename);
            graph[*ours].notes.may_not_grow = whole[*theirs].notes.may_not_grow;
        }
        graph.modules.push(Module { graph: whole, options: theirs, nodes });
    }
}

/// Our nodes of that document, each with the one that is written at the same place.
fn pair_nodes(graph: &Graph, document: &str, whole: &Graph) -> Vec<(NodeId, NodeId)> {
    let place = |graph: &Graph, id: NodeId, document: &str| {
        let origin = &graph[id].origin;
        let is_made = origin.place == crate::graph::Place::Synthetic;
        (origin.document == document && !is_made)
            .then(|| (origin.pointer.clone(), origin.is_family))
    };
    let mut theirs = FxHashMap::default();
    for id in whole.ids() {
        place(whole, id, "").into_iter().for_each(|place| _ = theirs.entry(place).or_insert(id));
    }
    graph.ids().filter_map(|id| Some((id, *theirs.get(&place(graph, id, document)?)?))).collect()
}
