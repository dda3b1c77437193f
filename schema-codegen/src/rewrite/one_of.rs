//! `lenient`: a value may match several branches of a `oneOf`.
//!
//! Where the branches exclude each other anyway, `anyOf` says the same, so no proof is needed.

use super::parts::innermost_first;
use crate::graph::{Graph, Node, NodeId};
use schema_runtime::__private::{Kind, Kinds};

/// What a schema speaks of. A schema is the last of these that any of its subschemas is.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Subject {
    Nothing,
    /// Only which keys are there, as `{"required": ["a"]}` does.
    Presence,
    Values,
}

pub(super) fn let_branches_overlap(graph: &mut Graph) {
    let order = innermost_first(graph);
    let mut subjects = vec![Subject::Nothing; order.len()];
    for id in &order {
        let inner = graph[*id].in_place().map(|inner| subjects[inner.0 as usize]);
        subjects[id.0 as usize] = inner.fold(own_subject(graph, &graph[*id]), Ord::max);
    }
    for id in order {
        // "Exactly one of these keys" is a rule, and means what it says.
        let is_rule = |branch: &NodeId| subjects[branch.0 as usize] == Subject::Presence;
        if graph[id].one_of.as_ref().is_some_and(|all| !all.iter().all(is_rule)) {
            graph.read_one_of_as_any_of(id);
        }
    }
}

fn own_subject(graph: &Graph, node: &Node) -> Subject {
    let rules = &node.object;
    // Some validators want a required key to be listed, so it is there as `{}` or with a text.
    let is_listed_only = |id: NodeId| {
        let keywords = &graph[id].origin.keywords;
        graph[id].enumeration.is_none()
            && keywords.iter().all(|(it, _)| it == "description" || it == "title")
    };
    let is_about_values = node
        .types
        .is_some_and(|types| types.kinds.without(Kind::Null) != Kinds::only(Kind::Object))
        || node.constant.is_some()
        || node.enumeration.is_some()
        || !node.nested().all(is_listed_only);
    let forbids = || rules.properties.iter().any(|(_, schema)| graph[*schema].never);
    if is_about_values {
        Subject::Values
    } else if rules.required.is_empty() && !forbids() {
        Subject::Nothing
    } else {
        Subject::Presence
    }
}
