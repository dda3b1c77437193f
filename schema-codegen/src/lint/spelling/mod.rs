//! Lints on the JSON as it was written: keywords that are ignored, or read as something else.

mod companions;
mod duplicates;
mod extensions;
mod ignored;
mod misplaced;
mod references;
mod strangers;
mod vocabulary;

pub(super) use duplicates::find_duplicate_keys;
pub(super) use ignored::{data_help, is_data_reference};
pub(super) use misplaced::names_in;
pub(super) use references::reference_help;
pub(super) use strangers::find_stranger;
pub(super) use vocabulary::{constrained_kind, is_keyword};

use super::Code;
use super::finding::{Finding, Spot};
use crate::analyze::{Logic, Members, TermId};
use crate::graph::{Node, NodeId};
use crate::load::{Dialect, Json};
use crate::normalize::Front;
use crate::source::Span;
use rustc_hash::FxHashMap;

pub(super) fn lint(front: &Front, logic: &mut Logic, nodes: &[NodeId]) -> Vec<Finding> {
    let graph = logic.graph;
    let mut spans: Vec<Span> = nodes.iter().map(|id| graph[*id].origin.span).collect();
    spans.sort_unstable();
    let mut findings = Vec::new();
    let (mut members, mut has_named_rules) = (FxHashMap::default(), false);
    for &id in nodes {
        let Some(raw) = front.raw(id) else { continue };
        let (node, json, dialect) = (&graph[id], &raw.json, raw.dialect);
        let mut text = Text {
            front,
            id,
            node,
            json,
            dialect,
            spans: &spans,
            findings: &mut findings,
            members: &mut members,
            has_named_rules: &mut has_named_rules,
        };
        text.check_keys();
        text.check_data_references();
        text.check_extensions(logic);
        text.check_required_behind_ref(graph);
        text.check_slipped_keywords();
        if dialect.ref_hides_siblings() && json.get("$ref").is_some() {
            text.check_beside_ref(logic);
        } else {
            text.check_properties();
            text.check_companions();
            text.check_lists();
            text.check_names();
        }
    }
    findings
}

/// One schema as it was written.
struct Text<'a> {
    front: &'a Front,
    id: NodeId,
    node: &'a Node,
    json: &'a Json,
    dialect: Dialect,
    /// Those of all the nodes, sorted.
    spans: &'a [Span],
    findings: &'a mut Vec<Finding>,
    members: &'a mut FxHashMap<TermId, Members>,
    /// Whether it was said that Kubernetes' own rules are not checked.
    has_named_rules: &'a mut bool,
}

impl<'a> Text<'a> {
    fn spot(&self, keyword: &str) -> Spot {
        Spot::of(self.node).join(keyword)
    }

    fn report(&mut self, finding: Finding) {
        self.findings.push(finding);
    }

    fn warn(&mut self, code: Code, keyword: &str, message: String, help: impl Into<String>) {
        self.report(Finding::new(code, self.spot(keyword), message, help));
    }

    /// The value of a keyword, if the draft has it.
    fn get(&self, keyword: &str) -> Option<&'a Json> {
        self.json.get(keyword).filter(|_| self.dialect.asserts(keyword))
    }

    /// Whether a value is or holds a schema that something refers to.
    fn is_referred_to(&self, value: &Json) -> bool {
        let Span { file, start, end } = value.span;
        let next = self.spans.partition_point(|span| (span.file, span.start) < (file, start));
        self.spans.get(next).is_some_and(|span| span.file == file && span.start < end)
    }
}
