//! Which faults fail the build: only those in a part that is used.

use super::{leads_to, reach};
use crate::diagnostic::{Diagnostic, Level, code};
use crate::graph::{Graph, NodeId, Root};

/// Turns errors in unused definitions into warnings, and leaves those definitions out.
pub(super) fn judge(graph: &mut Graph, faults: Vec<(NodeId, Diagnostic)>) -> Vec<Diagnostic> {
    if !faults.iter().any(|(_, fault)| fault.is_error()) {
        return faults.into_iter().map(|(_, fault)| fault).collect();
    }
    let wanted = graph.roots.iter().flat_map(wanted);
    let used = reach(graph, wanted, |id| graph[id].in_place().chain(graph[id].nested()));
    let is_spared = |id: NodeId, fault: &Diagnostic| fault.is_error() && !used[id.0 as usize];
    let spared = faults.iter().filter(|(id, fault)| is_spared(*id, fault)).map(|(id, _)| *id);
    let broken = leads_to(graph, spared);
    for root in &mut graph.roots {
        root.definitions.retain(|id| !broken[id.0 as usize]);
    }
    let judged = faults.into_iter().map(|(id, fault)| match is_spared(id, &fault) {
        true => Diagnostic {
            level: Level::Warning,
            code: code::BROKEN_DEFINITION,
            message: format!("an unused definition gets no type: {}", fault.message),
            ..fault
        },
        false => fault,
    });
    judged.collect()
}

/// An OpenAPI document has no root schema, and is compiled for its definitions.
pub(super) fn wanted(root: &Root) -> Vec<NodeId> {
    root.node.map_or_else(|| root.definitions.clone(), |node| vec![node])
}
