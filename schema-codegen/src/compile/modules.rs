//! Reads each file of `extern_path` as its own module does: whole, and as the root.

use crate::graph::{Graph, Module, Node, NodeId, Place};
use crate::load::{Dialect, Input};
use crate::options::{Formats, Options};
use crate::source::Sources;
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::Kind;
use schema_runtime::__private::option_bits::*;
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
        let read = |options: &Options| {
            super::front::without_modules(&[Input::File(path.to_owned())], directory, options).graph
        };
        let Some(mut whole) = read(&theirs) else { continue };
        let nodes = pair_nodes(graph, &document, &whole);
        for (ours, theirs) in &nodes {
            // An option here that selects one of its definitions says what was done there.
            whole[*theirs].custom.rename.clone_from(&graph[*ours].custom.rename);
            graph[*ours].notes.may_not_grow = whole[*theirs].notes.may_not_grow;
        }
        let telling_options = telling_options(&whole, &nodes, &theirs, &read);
        graph.modules.push(Module { graph: whole, options: theirs, nodes, telling_options });
    }
}

/// The options that would make the module stricter than we are, if it had another value for them.
fn telling_options(
    whole: &Graph,
    nodes: &[(NodeId, NodeId)],
    options: &Options,
    read: &dyn Fn(&Options) -> Option<Graph>,
) -> u16 {
    let is_used = whole.reached_from(nodes.iter().map(|(_, theirs)| *theirs));
    let used = || whole.nodes.iter().enumerate().filter(|(index, _)| is_used[*index]);
    let any = |test: &dyn Fn(&Node) -> bool| used().any(|(_, node)| test(node));
    let differs = |other: Options| {
        read(&other).is_none_or(|other| {
            used().any(|(index, node)| {
                other.nodes.get(index).is_none_or(|it| !it.has_same_rules(node))
            })
        })
    };
    let has_idle_format = any(&|node| {
        let may_be_string = node.types.is_none_or(|types| types.kinds.has(Kind::String));
        may_be_string && node.notes.format.is_some() && node.string.format.is_none()
    });
    let ignores_formats = options.formats == Some(Formats::Ignore);
    let bits = [
        (options.lenient && differs(Options { lenient: false, ..options.clone() }), LENIENT),
        (
            options.forward_compatible
                && differs(Options { forward_compatible: false, ..options.clone() }),
            FORWARD_COMPATIBLE,
        ),
        (any(&has_inferred_type), EXACT_TYPES),
        (any(&is_one_way), REQUEST | RESPONSE),
        (ignores_formats && differs(Options { formats: None, ..options.clone() }), IGNORED_FORMATS),
        (has_idle_format, ASSERTED_FORMATS),
        (has_idle_format || any(&has_unknown_keyword), OWN_CHECKS),
        (true, PATCH),
    ];
    bits.into_iter().filter(|(tells, _)| *tells).fold(0, |all, (_, bit)| all | bit)
}

fn has_inferred_type(node: &Node) -> bool {
    node.types.is_none() && (node.nested().next().is_some() || !node.object.required.is_empty())
}

fn is_one_way(node: &Node) -> bool {
    ["readOnly", "writeOnly"].iter().any(|keyword| node.origin.keyword(keyword).is_some())
}

fn has_unknown_keyword(node: &Node) -> bool {
    const ANNOTATIONS: [&str; 8] = [
        "title",
        "description",
        "default",
        "examples",
        "deprecated",
        "readOnly",
        "writeOnly",
        "definitions",
    ];
    node.origin.keywords.iter().any(|(name, _)| {
        !(name.starts_with('$')
            || node.user_keywords.iter().any(|known| known.name == *name)
            || ANNOTATIONS.contains(&&**name)
            || Dialect::fallback(None).asserts(name))
    })
}

/// Our nodes of that document, each with the one that is written at the same place.
fn pair_nodes(graph: &Graph, document: &str, whole: &Graph) -> Vec<(NodeId, NodeId)> {
    let place = |graph: &Graph, id: NodeId, document: &str| {
        let origin = &graph[id].origin;
        let is_made = origin.place == Place::Synthetic;
        (origin.document == document && !is_made)
            .then(|| (origin.pointer.clone(), origin.is_family))
    };
    let mut theirs = FxHashMap::default();
    for id in whole.ids() {
        place(whole, id, "").into_iter().for_each(|place| _ = theirs.entry(place).or_insert(id));
    }
    graph.ids().filter_map(|id| Some((id, *theirs.get(&place(graph, id, document)?)?))).collect()
}
