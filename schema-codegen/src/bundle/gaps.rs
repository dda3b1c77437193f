//! What is enforced, and has no keyword in draft 2020-12.
//!
//! A bundle must accept every valid document. So where a rule is left out, the keywords that would
//! turn its absence into a refusal are loosened too: `not: {x-odd: true}` must not become `not: {}`.

use super::add;
use crate::diagnostic::{Diagnostic, Level, code};
use crate::graph::{ArrayRules, Format, Graph, Integer, Node, NodeId, PatternId};
use crate::pattern::Pattern;
use schema_runtime::__private::format::Standard;

/// Makes the graph one that the draft can say, and tells what that leaves out of these roots.
pub(super) fn close(graph: &mut Graph, roots: &[NodeId]) -> Vec<Diagnostic> {
    let is_reached = graph.reached_from(roots.iter().copied());
    let reached = Vec::from_iter(graph.ids().filter(|id| is_reached[id.0 as usize]));
    reached.iter().for_each(|id| respell_format(graph, *id));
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
    sentences.splice(..0, node.notes.comment.clone());
    sentences.extend(has_known_format(node).then(|| "The format is asserted.".to_owned()));
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

/// Whether it asserts a format that draft 2020-12 has too. The drafts differ only in rare cases.
fn has_known_format(node: &Node) -> bool {
    let Some(Format::Standard(format)) = node.string.format else { return false };
    [4, 7, 2020].into_iter().any(|draft| Standard::named(format.name(), draft) == Some(format))
}

/// Says the formats of draft 3 in today's words, where there are any.
fn respell_format(graph: &mut Graph, id: NodeId) {
    const CLOCK: &str = "^([01][0-9]|2[0-3]):[0-5][0-9]:([0-5][0-9]|60)$";
    let Some(Format::Standard(format)) = graph[id].string.format else { return };
    let today = match format {
        Standard::IpAddress => Some(Standard::Ipv4),
        Standard::Draft3Hostname => Some(Standard::PlainHostname),
        Standard::Phone | Standard::UtcMillisec => None,
        // Today's `time` needs an offset, which this one forbids.
        Standard::LocalTime => {
            let Ok(pattern) = Pattern::parse(CLOCK) else { return };
            let mut rule = Node::default();
            rule.string.pattern = Some(PatternId(graph.patterns.len() as u32));
            graph.patterns.push(pattern);
            let rule = add(graph, rule);
            graph[id].all_of.push(rule);
            graph[id].notes.format = None;
            None
        }
        _ => return,
    };
    graph[id].string.format = today.map(Format::Standard);
}

/// The rules of a node that no other validator can know.
fn left_out(node: &Node) -> Vec<String> {
    let mut rules = Vec::new();
    rules.extend(node.string.format.as_ref().filter(|_| !has_known_format(node)).map(|format| {
        match format {
            Format::User { name, .. } => {
                format!("the format `{name}`, by a function of the program")
            }
            Format::Standard(format) => {
                let is_old = Standard::named(format.name(), 3) == Some(*format);
                let source = if is_old { "draft 3" } else { "Kubernetes" };
                format!("the format `{}`, as {source} defines it", format.name())
            }
        }
    }));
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
    notes.extend(nodes().find(|node| has_known_format(node)).map(|node| {
        let message = "formats are asserted here, but draft 2020-12 leaves that to the validator";
        let help = "turn formats on where the bundle is used, as with `formats = \"assert\"`";
        note(node, message.to_owned(), help)
    }));
    let is_by_spelling =
        |node: &&Node| node.types.is_some_and(|it| it.integer == Some(Integer::BySpelling));
    notes.extend(nodes().find(is_by_spelling).map(|node| {
        let message = "`1.0` is no integer up to draft 4, but it is one in draft 2020-12";
        note(node, message.to_owned(), "the bundle judges such a number as it judges `1`")
    }));
    notes
}

fn allow_for_looser_subschemas(graph: &mut Graph, id: NodeId, is_looser: &[bool]) {
    let is_looser = |id: &NodeId| is_looser[id.0 as usize];
    let node = &mut graph[id];
    if node.not.take_if(|negated| is_looser(negated)).is_some() {
        const NOTE: &str = "Also enforced: a `not`, whose schema cannot be expressed here.";
        let written = node.notes.comment.take().map(|text| text + " ");
        node.notes.comment = Some(written.unwrap_or_default() + NOTE);
    }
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
