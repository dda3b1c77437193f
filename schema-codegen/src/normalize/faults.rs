//! Which faults fail the build: only those in a part that is used.

use crate::diagnostic::{Diagnostic, Level, code};
use crate::graph::{Graph, NodeId, Root};

/// Whether `lenient` would get past this error.
pub(crate) fn can_be_left_out(fault: &Diagnostic) -> bool {
    let codes =
        [code::INVALID_KEYWORD, code::INVALID_PATTERN, code::UNRESOLVED_REF, code::REF_CYCLE];
    // A whole file that is no schema leaves nothing to go on with.
    fault.is_error()
        && (codes.contains(&fault.code)
            || fault.code == code::INVALID_SCHEMA && !fault.pointer.is_empty())
}

pub(super) fn may_lack_a_file(found: &Diagnostic) -> bool {
    [
        code::UNREADABLE_FILE,
        code::UNRESOLVED_REF,
        code::UNKNOWN_METASCHEMA,
        code::BROKEN_DEFINITION,
        code::BROKEN_KEYWORD,
    ]
    .contains(&found.code)
}

/// Makes warnings of the keywords and references that did not load. They are not in the graph.
pub(super) fn leave_out(
    graph: &mut Graph,
    in_schemas: &mut [(NodeId, Diagnostic)],
    others: &mut [Diagnostic],
) {
    let forgive = |fault: &mut Diagnostic| {
        let of_other_file =
            [code::SYNTAX, code::ENCODING, code::UNREADABLE_FILE].contains(&fault.code);
        let is_forgiven = of_other_file || can_be_left_out(fault);
        if is_forgiven {
            (fault.level, fault.code) = (Level::Warning, code::BROKEN_KEYWORD);
            fault.message = format!("this is left out: {}", fault.message);
        }
        is_forgiven
    };
    others.iter_mut().for_each(|fault| _ = forgive(fault));
    let broken: Vec<NodeId> =
        in_schemas.iter_mut().filter_map(|(id, it)| forgive(it).then_some(*id)).collect();
    if broken.is_empty() {
        return;
    }
    // Leaving a rule out must not make another one reject more.
    for (id, fault) in in_schemas.iter().filter(|(_, fault)| fault.code == code::BROKEN_KEYWORD) {
        let node = &mut graph[*id];
        let inside = fault.pointer.strip_prefix(&node.origin.pointer).unwrap_or_default();
        match inside.split('/').nth(1) {
            Some("properties" | "patternProperties") => node.object.additional = None,
            Some("prefixItems") => node.array.items = None,
            _ => {}
        }
    }
    let is_looser = graph.leading_to(broken);
    for (node, _) in graph.nodes.iter_mut().zip(&is_looser).filter(|(_, is_looser)| **is_looser) {
        node.not.take_if(|negated| is_looser[negated.0 as usize]);
        node.condition.take_if(|condition| is_looser[condition.test.0 as usize]);
    }
}

/// Turns errors in unused definitions into warnings, and leaves those definitions out.
pub(super) fn judge(graph: &mut Graph, faults: Vec<(NodeId, Diagnostic)>) -> Vec<Diagnostic> {
    if !faults.iter().any(|(_, fault)| fault.is_error()) {
        return faults.into_iter().map(|(_, fault)| fault).collect();
    }
    let wanted = graph.roots.iter().flat_map(wanted);
    let used = graph.reached_from(wanted);
    let is_spared = |id: NodeId, fault: &Diagnostic| fault.is_error() && !used[id.0 as usize];
    let spared = faults.iter().filter(|(id, fault)| is_spared(*id, fault)).map(|(id, _)| *id);
    let broken = graph.leading_to(spared);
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
