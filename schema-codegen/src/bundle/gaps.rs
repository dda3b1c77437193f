//! What is enforced, and has no keyword in draft 2020-12.
//!
//! A bundle must accept every valid document. So where a rule is left out, the keywords that would
//! turn its absence into a refusal are loosened too: `not: {x-odd: true}` must not become `not: {}`.

use super::add;
use crate::diagnostic::{Diagnostic, Level, code};
use crate::graph::{ArrayRules, Format, Graph, Integer, Node, NodeId};
use schema_runtime::__private::format::Standard;

/// Makes the graph one that the draft can say, and tells what that leaves out of these roots.
pub(super) fn close(graph: &mut Graph, roots: &[NodeId]) -> Vec<Diagnostic> {
    let is_reached = graph.reached_from(roots.iter().copied());
    let reached = Vec::from_iter(graph.ids().filter(|id| is_reached[id.0 as usize]));
    let notes = notes(graph, &reached);
    let incomplete = reached.iter().copied().filter(|id| !left_out(&graph[*id]).is_empty());
    let is_looser = graph.leading_to(incomplete);
    let counts_items = reached.iter().any(|id| graph[*id].array.unevaluated.is_some());
    for id in reached {
        allow_for_looser_subschemas(graph, id, &is_looser);
        if counts_items {
            hide_contains(graph, id);
        }
    }
    notes
}

/// The `$comment` of a node.
pub(super) fn comment(node: &Node) -> Option<String> {
    let mut sentences =
        Vec::from_iter(left_out(node).into_iter().map(|rule| format!("Also enforced: {rule}.")));
    if let Some(Format::Standard(format)) = node.string.format {
        let is_in = |draft| Standard::named(format.name(), draft) == Some(format);
        sentences.push(match () {
            _ if is_in(7) || is_in(2020) || is_in(4) => "The format is asserted.".to_owned(),
            _ if is_in(3) => "The format is asserted, as in draft 3.".to_owned(),
            _ => "The format is asserted, as in Kubernetes.".to_owned(),
        });
    }
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

/// The rules of a node that no other validator can know.
fn left_out(node: &Node) -> Vec<String> {
    let mut rules = Vec::new();
    if let Some(Format::User { name, .. }) = &node.string.format {
        rules.push(format!("the format `{name}`, by a function of the program"));
    }
    rules.extend(node.user_keywords.iter().map(|keyword| {
        format!("`{}: {}`, by a function of the program", keyword.name, keyword.argument)
    }));
    rules.extend(node.data_rules.iter().map(|rule| {
        format!("`{}`, with the value at `{}` (`$data`)", rule.keyword.name(), rule.pointer())
    }));
    rules
}

fn notes(graph: &Graph, reached: &[NodeId]) -> Vec<Diagnostic> {
    let nodes = || reached.iter().map(|id| &graph[*id]);
    let note = |node: &Node, message: String, help: &str| {
        let note = Diagnostic::new(Level::Note, code::NOT_BUNDLED, message).help(help);
        note.at(node.origin.span, &node.origin.pointer)
    };
    let mut notes = Vec::new();
    for node in nodes() {
        notes.extend(left_out(node).into_iter().map(|rule| {
            let help = "a `$comment` names it, and the bundle accepts documents that break it";
            note(node, format!("a bundle cannot enforce {rule}"), help)
        }));
    }
    let has_format = |node: &&Node| matches!(node.string.format, Some(Format::Standard(_)));
    notes.extend(nodes().find(has_format).map(|node| {
        let message = "formats are asserted here, but draft 2020-12 leaves that to the validator";
        let help = "turn formats on where the bundle is used, as with `formats = \"assert\"`";
        note(node, message.to_owned(), help)
    }));
    let is_by_spelling =
        |node: &&Node| node.types.is_some_and(|it| it.integer == Some(Integer::BySpelling));
    notes.extend(nodes().find(is_by_spelling).map(|node| {
        let message = "`1.0` is no integer up to draft 4, but it is one in draft 2020-12";
        note(node, message.to_owned(), "the bundle accepts integers that are written so")
    }));
    notes
}

fn allow_for_looser_subschemas(graph: &mut Graph, id: NodeId, is_looser: &[bool]) {
    let is_looser = |id: &NodeId| is_looser[id.0 as usize];
    let node = &mut graph[id];
    node.not.take_if(|negated| is_looser(negated));
    if let Some(contains) = node.array.contains.as_mut().filter(|it| is_looser(&it.schema)) {
        contains.max = None;
    }
    let condition = node.condition.take_if(|condition| is_looser(&condition.test));
    if node.one_of.iter().flatten().any(is_looser) {
        graph.read_one_of_as_any_of(id);
    }
    if let Some(condition) = condition {
        let all_of = [condition.test].into_iter().chain(condition.then).collect();
        let holds = add(graph, Node { all_of, ..Node::default() });
        let fails = condition.otherwise.unwrap_or_else(|| add(graph, Node::default()));
        let either = add(graph, Node { any_of: Some(vec![holds, fails]), ..Node::default() });
        graph[id].all_of.push(either);
    }
}

/// Before draft 2020-12, `unevaluatedItems` does not see `contains`. Nor does it see into a `not`.
fn hide_contains(graph: &mut Graph, id: NodeId) {
    let Some(contains) = graph[id].array.contains.take_if(|it| !it.evaluates) else { return };
    let array = ArrayRules { contains: Some(contains), ..ArrayRules::default() };
    let rule = add(graph, Node { array, ..Node::default() });
    let hidden = without_annotations(graph, rule);
    graph[id].all_of.push(hidden);
}

/// The same verdicts, but nothing counts as evaluated.
pub(super) fn without_annotations(graph: &mut Graph, id: NodeId) -> NodeId {
    let negated = add(graph, Node { not: Some(id), ..Node::default() });
    add(graph, Node { not: Some(negated), ..Node::default() })
}
