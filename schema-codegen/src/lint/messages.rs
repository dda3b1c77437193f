//! Messages of `errorMessage` and `patternErrorMessage` that no error can get, or not as meant.

use super::{Code, Finding, Spot};
use crate::diagnostic::nearest;
use crate::graph::{Graph, Node, NodeId};
use crate::normalize::{Front, Written, written_messages};
use schema_runtime::__private::{Occasion, Template, template};

pub(super) fn lint(front: &Front, graph: &Graph, nodes: &[NodeId]) -> Vec<Finding> {
    let mut findings = Vec::new();
    for (id, raw) in nodes.iter().filter_map(|id| Some((*id, front.raw(*id)?))) {
        let messages = written_messages(&raw.json);
        if messages.is_empty() {
            continue;
        }
        let reached = graph.reach([id], |id| graph[id].in_place());
        let around =
            Vec::from_iter(graph.ids().filter(|it| reached[it.0 as usize]).map(|it| &graph[it]));
        for message in messages {
            let Some((problem, help)) = fault(&message, &around) else { continue };
            let spot = message.path.iter().fold(Spot::of(&graph[id]), Spot::join);
            findings.push(Finding::new(Code::InvalidErrorMessage, spot, problem, help).newer());
        }
    }
    findings
}

/// The problem and its help. `around` are the schemas that apply to the same value.
fn fault(message: &Written<'_>, around: &[&Node]) -> Option<(String, String)> {
    let Some(text) = message.value.as_str().filter(|text| !text.trim().is_empty()) else {
        let problem =
            format!("this message is ignored, because it is {}", message.value.describe());
        return Some((problem, "write the message as a string".to_owned()));
    };
    let objects = || around.iter().map(|node| &node.object);
    let (name, what, known): (&str, _, Vec<&str>) = match &message.occasion {
        Occasion::Keyword(name) => {
            let keywords = around.iter().flat_map(|node| &node.origin.keywords);
            (name, "has no keyword", keywords.map(|(it, _)| it.as_str()).collect())
        }
        Occasion::Required(key) => {
            let dependent = objects().flat_map(|it| &it.dependent_required).flat_map(|(_, it)| it);
            let required = objects().flat_map(|it| &it.required).chain(dependent);
            (key, "does not require", required.map(String::as_str).collect())
        }
        Occasion::Property(key) if objects().all(|it| it.patterns.is_empty()) => {
            let declared = objects().flat_map(|it| &it.properties).map(|(it, _)| it.as_str());
            (key, "has no property", declared.collect())
        }
        Occasion::Dependency(key) => {
            let keys = objects().flat_map(|it| &it.dependent_required).map(|(it, _)| it.as_str());
            let more = objects().flat_map(|it| &it.dependent_schemas).map(|(it, _)| it.as_str());
            (key, "has nothing that depends on", keys.chain(more).collect())
        }
        _ => return malformed_pointer(message, text),
    };
    if known.contains(&name) {
        return malformed_pointer(message, text);
    }
    let help = match nearest(name, known.iter().copied()) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => "remove the message, or move it to the schema that has the rule".to_owned(),
    };
    Some((format!("this message is never shown, because the schema {what} `{name}`"), help))
}

/// Only `errorMessage` is known to quote values, so `${HOME}` in the other keyword is meant as text.
fn malformed_pointer(message: &Written<'_>, text: &str) -> Option<(String, String)> {
    let parts = template(text).filter(|_| message.path[0] == "errorMessage");
    let part = parts
        .filter_map(|it| if let Template::Malformed(it) = it { Some(it) } else { None })
        .next()?;
    let help =
        "write `${0}` for this value, `${0/key}` for a member of it, or `${/key}` from the root";
    Some((format!("`{part}` is shown as it is, because it holds no JSON pointer"), help.to_owned()))
}
