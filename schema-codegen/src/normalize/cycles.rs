//! References that return to a schema without moving into the value, and so would never end.

use super::faults;
use crate::diagnostic::{Diagnostic, Level, code};
use crate::graph::{Graph, Node, NodeId};
use crate::limits;

/// How many steps of a cycle its message shows.
const SHOWN: usize = 12;

#[derive(Clone, Copy)]
enum Visit {
    New,
    /// Its position on the current path.
    Open(usize),
    /// The length of the longest chain that starts at it.
    Done(usize),
}

/// Drops a reference by which a schema lists itself in its own `allOf`, beside other parts. That
/// adds nothing, and real schemas ship with it in a branch that nobody has run into. Outside a
/// branch it stays an error.
fn forgive_self_inclusion(graph: &mut Graph) -> Vec<(NodeId, Diagnostic)> {
    let mut found = Vec::new();
    for id in graph.ids().filter(|id| graph[*id].all_of.len() > 1) {
        let parts = graph[id].all_of.iter().filter(|part| graph[**part].references == [id]);
        found.extend(parts.map(|part| [id, *part]));
    }
    if found.is_empty() {
        return Vec::new();
    }
    let roots = graph.roots.iter().flat_map(faults::wanted);
    let unconditional = graph.reach(roots, |id| graph[id].conjuncts().chain(graph[id].nested()));
    found.retain(|[id, _]| !unconditional[id.0 as usize]);
    let forgive = |path @ [_, part]: [NodeId; 2]| {
        let warning = Diagnostic { level: Level::Warning, ..cycle(graph, &path) };
        graph.nodes[part.0 as usize].references.clear();
        (part, warning.help("this reference is ignored; it was probably meant for another schema"))
    };
    found.into_iter().map(forgive).collect()
}

/// Reports each cycle and each chain that is too long, and cuts them out of the graph.
pub(super) fn cut(graph: &mut Graph) -> Vec<(NodeId, Diagnostic)> {
    let warnings = forgive_self_inclusion(graph);
    let mut faults = Vec::new();
    let mut visits = vec![Visit::New; graph.nodes.len()];
    for start in graph.ids() {
        if matches!(visits[start.0 as usize], Visit::New) {
            search(graph, start, &mut visits, &mut faults);
        }
    }
    for (id, _) in &faults {
        let node = &mut graph.nodes[id.0 as usize];
        *node = Node { origin: std::mem::take(&mut node.origin), ..Node::default() };
    }
    faults.extend(warnings);
    faults
}

fn search(
    graph: &Graph,
    start: NodeId,
    visits: &mut [Visit],
    faults: &mut Vec<(NodeId, Diagnostic)>,
) {
    let (mut path, mut edges) = (vec![start], vec![graph[start].in_place()]);
    visits[start.0 as usize] = Visit::Open(0);
    while let (Some(&id), Some(rest)) = (path.last(), edges.last_mut()) {
        match rest.next().map(|next| (next, visits[next.0 as usize])) {
            Some((next, Visit::New)) => {
                visits[next.0 as usize] = Visit::Open(path.len());
                path.push(next);
                edges.push(graph[next].in_place());
            }
            Some((_, Visit::Open(position))) => faults.push((id, cycle(graph, &path[position..]))),
            Some((_, Visit::Done(_))) => {}
            None => {
                let below = graph[id].in_place().map(|next| match visits[next.0 as usize] {
                    Visit::Done(length) => length,
                    _ => 0,
                });
                let mut length = below.max().unwrap_or(0) + 1;
                if length > limits::IN_PLACE_DEPTH {
                    faults.push((id, too_long(&graph[id])));
                    length = 1;
                }
                visits[id.0 as usize] = Visit::Done(length);
                path.pop();
                edges.pop();
            }
        }
    }
}

fn cycle(graph: &Graph, path: &[NodeId]) -> Diagnostic {
    let name =
        |id: &NodeId| format!("{}#{}", graph[*id].origin.document, graph[*id].origin.pointer);
    let mut steps: Vec<_> = path.iter().take(SHOWN).map(name).collect();
    if path.len() > SHOWN {
        steps.push(format!("({} more)", path.len() - SHOWN));
    }
    steps.extend(path.first().map(name));
    steps.dedup();
    if let [only] = &steps[..] {
        steps.push(only.clone());
    }
    let message = format!("these references never end: {}", steps.join(" -> "));
    let error = Diagnostic::error(code::REF_CYCLE, message)
        .help("a schema may refer to itself only from inside a property or an item");
    let reference = path.iter().rev().find_map(|id| {
        let origin = &graph[*id].origin;
        let written =
            |keyword| Some((origin.keyword(keyword)?, format!("{}/{keyword}", origin.pointer)));
        ["$ref", "$dynamicRef", "$recursiveRef"].into_iter().find_map(written)
    });
    match reference {
        Some((span, pointer)) => error.at(span, pointer),
        None => error.at(graph[path[0]].origin.span, &graph[path[0]].origin.pointer),
    }
}

fn too_long(node: &Node) -> Diagnostic {
    let limit = limits::IN_PLACE_DEPTH;
    let message =
        format!("more than the limit of {limit} schemas apply to one value through each other");
    Diagnostic::error(code::LIMIT, message).at(node.origin.span, &node.origin.pointer)
}
