//! `lenient`: a custom resource is judged as a Kubernetes cluster judges it.
//!
//! Before the API server validates an object, it drops each `null` from a field that is not
//! `nullable`, and then fills in the defaults. So a field with a `default` may be left out although
//! it is `required`, and a field that may be left out may also be `null`.

use super::nullable::Nulls;
use crate::graph::{Graph, Literal, NodeId};
use crate::load::Flavour;
use crate::normalize::Raw;
use rustc_hash::FxHashSet;

pub(super) fn allow_for_pruning_and_defaults(graph: &mut Graph, raw: &[Option<Raw>]) {
    let written = |id: NodeId| raw.get(id.0 as usize).and_then(Option::as_ref);
    let is_of_resource =
        |id: &NodeId| written(*id).is_some_and(|it| it.dialect.flavour == Flavour::Kubernetes);
    let tops = graph.roots.iter().flat_map(|root| root.node.iter().chain(&root.definitions));
    let mut pending: Vec<(NodeId, Vec<NodeId>)> = tops.map(|id| (*id, Vec::new())).collect();
    let (mut seen, mut nulls) = (FxHashSet::default(), Nulls::default());
    let mut droppable = Vec::new();
    // Kubernetes takes fields and defaults only from outside `allOf`, `oneOf` and the like.
    // `rules` are the subschemas inside those keywords that are about the same value as `id`.
    while let Some((id, rules)) = pending.pop() {
        if !is_of_resource(&id) || !seen.insert(id) {
            continue;
        }
        let rules = with_inner_rules(graph, graph[id].in_place().chain(rules));
        unbind_defaulted(graph, id, &rules);
        let node = &graph[id];
        // A `null` would count as present in such a rule, where a cluster sees no field.
        let mut keeps_null_out: FxHashSet<&String> = node.object.required.iter().collect();
        for object in rules.iter().map(|rule| &graph[*rule].object) {
            keeps_null_out.extend(object.properties.iter().map(|(key, _)| key));
            keeps_null_out.extend(&object.required);
        }
        let inside = |step: &dyn Fn(NodeId) -> Option<NodeId>| {
            rules.iter().filter_map(|rule| step(*rule)).collect()
        };
        for (key, field) in &node.object.properties {
            let is_nullable = written(*field).is_some_and(|it| it.nullable_keyword().is_some());
            let is_ruled = keeps_null_out.contains(key);
            droppable.extend((!is_nullable && !is_ruled).then_some(*field));
            let rules = if is_ruled { inside(&|it| graph[it].property(key)) } else { Vec::new() };
            pending.push((*field, rules));
        }
        pending.extend(node.array.items.map(|it| (it, inside(&|rule| graph[rule].array.items))));
        pending.extend(node.object.additional.map(|values| (values, Vec::new())));
    }
    for field in droppable {
        if !nulls.accepts(graph, field) {
            nulls.admit(graph, field);
            graph[field].notes.null_means_absent = true;
        }
    }
}

fn with_inner_rules(graph: &Graph, outermost: impl Iterator<Item = NodeId>) -> Vec<NodeId> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending: Vec<NodeId> = outermost.collect();
    while let Some(id) = pending.pop() {
        if seen.insert(id) {
            found.push(id);
            pending.extend(graph[id].in_place());
        }
    }
    found
}

/// A field with a default is there by the time that any rule asks for it.
fn unbind_defaulted(graph: &mut Graph, object: NodeId, rules: &[NodeId]) {
    let has_default =
        |id: NodeId| graph[id].notes.default.as_ref().is_some_and(|it| *it != Literal::Null);
    let fields = graph[object].object.properties.iter();
    let defaulted: FxHashSet<String> =
        fields.filter(|(_, field)| has_default(*field)).map(|(key, _)| key.clone()).collect();
    for id in rules.iter().chain([&object]) {
        graph[*id].object.required.retain(|key| !defaulted.contains(key));
    }
    if let Some(least) = &mut graph[object].object.min_properties {
        *least = least.saturating_sub(defaulted.len() as u64);
    }
}
