//! `lenient`: closed parts close the object that they make up together.
//!
//! ```yaml
//! allOf:                                                   # as written, each part rejects
//!   - {properties: {a: {}}, additionalProperties: false}   # the other's key; as meant,
//!   - {properties: {b: {}}, additionalProperties: false}   # `a` and `b` are the only keys
//! ```
//!
//! A schema that is closed beside a union likewise takes the keys of the branch that holds.

use super::parts::{Parts, innermost_first, is_combined};
use crate::diagnostic::Diagnostic;
use crate::graph::{Graph, NodeId};
use rustc_hash::FxHashSet;

pub(super) fn close_merged_objects(graph: &mut Graph, parts: &mut Parts) -> Result<(), Diagnostic> {
    for id in innermost_first(graph) {
        if !is_combined(&graph[id]) && graph[id].branches().is_none() {
            continue;
        }
        let all = parts.of(graph, id)?;
        if all.iter().all(|part| closing_schema(graph, *part).is_none()) {
            continue;
        }
        let (declared, mut blind) = (names(graph, &parts.with_branches(graph, id)?), None);
        for part in &all {
            let Some(never) = closing_schema(graph, *part) else { continue };
            let rules = &graph[*part].object;
            let seen = if rules.additional.is_some() {
                vec![*part]
            } else {
                parts.with_branches(graph, *part)?
            };
            let known = names(graph, &seen);
            let patterns = || seen.iter().flat_map(|id| &graph[*id].object.patterns);
            let is_matched =
                |name: &str| patterns().any(|(it, _)| graph[*it].is_match(name) == Some(true));
            if declared.iter().any(|name| !known.contains(name) && !is_matched(name)) {
                blind = Some(never);
                break;
            }
        }
        let Some(never) = blind else { continue };
        for part in parts.make_own(graph, id, |graph, part| closing_schema(graph, part).is_some()) {
            (graph[part].object.additional, graph[part].object.unevaluated) = (None, None);
        }
        graph[id].object.unevaluated = Some(never);
    }
    Ok(())
}

/// The `false` by which a schema allows no other keys.
pub(super) fn closing_schema(graph: &Graph, id: NodeId) -> Option<NodeId> {
    let rules = &graph[id].object;
    rules.additional.or(rules.unevaluated).filter(|rest| graph[*rest].never)
}

pub(super) fn names<'g>(graph: &'g Graph, parts: &[NodeId]) -> FxHashSet<&'g str> {
    let properties = parts.iter().flat_map(|part| &graph[*part].object.properties);
    properties.filter(|(_, schema)| !graph[*schema].never).map(|(name, _)| name.as_str()).collect()
}
