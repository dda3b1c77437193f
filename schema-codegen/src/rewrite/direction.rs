//! `required` binds a `readOnly` property only in a response, and a `writeOnly` one only in a request.

use super::parts::{Parts, innermost_first, is_combined};
use crate::diagnostic::Diagnostic;
use crate::graph::{Graph, NodeId, Place};
use crate::normalize::Raw;
use crate::options::{Direction, Options};
use rustc_hash::FxHashSet;

pub(super) fn unbind_one_way_properties(
    graph: &mut Graph,
    raw: &[Option<Raw>],
    options: &Options,
    parts: &mut Parts,
) -> Result<(), Diagnostic> {
    let is_marked = |raw: &Raw| match options.direction {
        Some(Direction::Request) => raw.json.is_set("readOnly"),
        Some(Direction::Response) => raw.json.is_set("writeOnly"),
        None => {
            options.edition.one_way_properties_are_optional
                && raw.dialect.is_openapi_3_0()
                && (raw.json.is_set("readOnly") || raw.json.is_set("writeOnly"))
        }
    };
    let mut may_be_absent: Vec<bool> =
        raw.iter().map(|it| it.as_ref().is_some_and(is_marked)).collect();
    if !may_be_absent.contains(&true) {
        return Ok(());
    }
    let order = innermost_first(graph);
    may_be_absent.resize(order.len(), false);
    for id in &order {
        // In OpenAPI 3.0, a nullable `allOf` stands behind a branch that was written nowhere.
        let branches = graph[*id].any_of.iter().flatten().copied();
        let unwritten = branches.filter(|branch| graph[*branch].origin.place == Place::Synthetic);
        let inherits =
            graph[*id].conjuncts().chain(unwritten).any(|part| may_be_absent[part.0 as usize]);
        may_be_absent[id.0 as usize] |= inherits;
    }
    for id in order {
        if graph[id].object.required.is_empty() && !is_combined(&graph[id]) {
            continue;
        }
        let all = parts.of(graph, id)?;
        let properties = || all.iter().flat_map(|part| &graph[*part].object.properties);
        let names: FxHashSet<String> = (properties()
            .filter(|(_, it)| may_be_absent[it.0 as usize]))
        .map(|(name, _)| name.clone())
        .collect();
        if names.is_empty() {
            continue;
        }
        let binds = |graph: &Graph, part: NodeId| {
            !is_rule_for_a_tag(graph, part)
                && graph[part].object.required.iter().any(|it| names.contains(it))
        };
        for part in parts.make_own(graph, id, binds) {
            graph[part].object.required.retain(|name| !names.contains(name));
        }
    }
    Ok(())
}

/// What a `discriminator` stands for needs its tag, whichever way the document travels.
fn is_rule_for_a_tag(graph: &Graph, id: NodeId) -> bool {
    let is_unwritten = |id: NodeId| graph[id].origin.place == Place::Synthetic;
    is_unwritten(id) && matches!(graph[id].object.properties[..], [(_, tag)] if is_unwritten(tag))
}
