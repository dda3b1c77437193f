//! `lenient`: an `enum` that contradicts the `type` beside it is read in the light of that type.
//!
//! | written | meant |
//! |---|---|
//! | `{type: string, enum: [1, true]}` | `enum: ["1", "true"]`, whose quotes YAML let the author forget |
//! | `{type: integer, enum: ["1"]}` | `enum: [1]` |
//! | `{type: array, enum: [a, b]}` | `items: {enum: [a, b]}` |

use crate::graph::{Graph, Literal, Node, NodeId, Place};
use rustc_hash::FxHashSet;
use schema_runtime::__private::Kind;

pub(super) fn fit_values_to_their_type(graph: &mut Graph) {
    for id in Vec::from_iter(graph.ids()) {
        if graph[id].lists_values_of_its_items() {
            move_values_to_items(graph, id);
        }
    }
    graph.nodes.iter_mut().for_each(respell_values);
}

fn move_values_to_items(graph: &mut Graph, id: NodeId) {
    let mut values = graph[id].enumeration.take().unwrap_or_default();
    values.retain(|value| *value != Literal::Null);
    let items = graph[id].array.items.unwrap_or_else(|| {
        let items = graph.add_synthetic(id, Node::default());
        graph[items].origin.place = Place::Items(id);
        *graph[id].array.items.insert(items)
    });
    let value_notes = std::mem::take(&mut graph[id].notes.value_notes);
    let items = &mut graph[items];
    let takes_containers = items.types.is_some_and(|it| it.kinds.iter().any(Kind::is_container));
    // Items that say more of themselves know better.
    if items.enumeration.is_none() && items.in_place().next().is_none() && !takes_containers {
        (items.enumeration, items.notes.value_notes) = (Some(values), value_notes);
    }
}

fn respell_values(node: &mut Node) {
    let Some(kind) = node.only_kind() else { return };
    let Some(values) = &mut node.enumeration else { return };
    if values.iter().all(|value| value.respelled_as(kind).is_none()) {
        return;
    }
    let noted = node.notes.value_notes.iter_mut().map(|note| &mut note.value);
    for value in values.iter_mut().chain(noted).chain(&mut node.notes.default) {
        if let Some(meant) = value.respelled_as(kind) {
            *value = meant;
        }
    }
    let mut seen = FxHashSet::default();
    values.retain(|value| seen.insert(value.clone()));
}
