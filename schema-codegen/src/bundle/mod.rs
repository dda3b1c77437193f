//! From the graph back to JSON Schema: one self-contained document in draft 2020-12.
//!
//! The graph is the schema as it is enforced, and it still has the structure that was written. So
//! each step changes a copy of the graph, and the last one prints its nodes.

mod derives;
mod embed;
mod from_terms;
mod gaps;
mod json;
mod keywords;
mod layout;
mod of_types;
mod openapi;
#[cfg(test)]
mod tests;

pub(crate) use embed::{Embedded, Table, embed};

use crate::analyze::Logic;
use crate::diagnostic::Diagnostic;
use crate::graph::{Graph, Literal, Node, NodeId};
use json::Output;
use keywords::Writer;
use layout::Layout;
use schema_runtime::__private::{Kind, Kinds, embedded::DRAFT};

pub(crate) struct Bundle {
    /// Indented, with the keywords in the order that they were written in.
    pub json: String,
    /// What is enforced, and is not in the bundle.
    pub notes: Vec<Diagnostic>,
}

pub(crate) fn bundle(source: &Graph, root: NodeId) -> Bundle {
    let mut graph = copy(source);
    let notes = gaps::close(&mut graph, &[root]);
    let layout = Layout::of(&graph, &[root]);
    let writer = Writer { graph: &graph, layout: &layout, spliced: &Default::default() };
    let mut members = vec![("$schema".to_owned(), Output::text(DRAFT))];
    if implies_object(&mut Logic::new(&graph), root) {
        members.push(("type".to_owned(), Output::text("object")));
    }
    match writer.body(root) {
        Output::Object(keywords) => members.extend(keywords),
        Output::Literal(Literal::Boolean(true)) => {}
        _ => members.push(("not".to_owned(), Output::Object(Vec::new()))),
    }
    let others = layout.definitions().filter(|(id, _)| *id != root);
    let definitions = Vec::from_iter(others.map(|(id, key)| (key.to_owned(), writer.body(id))));
    if !definitions.is_empty() {
        members.push(("$defs".to_owned(), Output::Object(definitions)));
    }
    let reference = |id: NodeId| match layout.key(id).filter(|_| id != root) {
        Some(key) => format!("\"#/$defs/{key}\""),
        None => "\"#\"".to_owned(),
    };
    Bundle { json: Output::Object(members).indented(&reference), notes }
}

fn copy(graph: &Graph) -> Graph {
    Graph { nodes: graph.nodes.clone(), patterns: graph.patterns.clone(), ..Graph::default() }
}

/// Adds a node that stands for no written one.
fn add(graph: &mut Graph, node: Node) -> NodeId {
    graph.nodes.push(node);
    NodeId(graph.nodes.len() as u32 - 1)
}

/// Whether a schema takes only objects without saying so itself, as a union of objects does. MCP
/// and the APIs of language models want to read that at the root.
fn implies_object(logic: &mut Logic<'_>, id: NodeId) -> bool {
    let schema = logic.node(id);
    logic.graph[id].types.is_none() && logic.kinds(schema) == Kinds::only(Kind::Object)
}
