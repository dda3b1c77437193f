//! Finds the places where a schema does not say what its author meant.
//!
//! `spelling` reads the JSON as it was written, for keywords that have no effect. `meaning` reads
//! the graph through the shared analysis, for rules that have the wrong one. Neither changes the
//! generated code, and both run on as much of a schema as could be loaded.

mod advice;
mod code;
mod finding;
mod formats;
mod meaning;
mod messages;
mod spelling;
#[cfg(test)]
mod tests;
pub(crate) mod words;

pub(crate) use advice::advise;
pub(crate) use code::CODES;

use crate::analyze::Logic;
use crate::diagnostic::{Diagnostic, Level};
use crate::edition::Edition;
use crate::graph::{Graph, NodeId};
use crate::load::{Json, pointer};
use crate::normalize::Front;
use crate::source::{FileId, Span};
use code::Code;
use finding::{Finding, Spot};
use rustc_hash::{FxHashMap, FxHashSet};

/// The warnings in the order of the text, and the notes too if they are wanted.
pub(crate) fn lint(front: &Front, edition: Edition, wants_notes: bool) -> Vec<Diagnostic> {
    let documents = front.documents.iter().filter(|document| !document.is_built_in);
    let roots: FxHashMap<FileId, &Json> =
        documents.clone().flat_map(|it| it.files().map(|file| (file, &it.root))).collect();
    let (mut findings, mut on_formats) = (Vec::new(), Vec::new());
    for root in documents.clone().flat_map(|it| it.patches.iter().chain([&it.root])) {
        spelling::find_duplicate_keys(root, front, &mut findings);
    }
    if let Some(graph) = &front.graph {
        let is_linted = |id: &NodeId| {
            front.raw(*id).is_some() && roots.contains_key(&graph[*id].origin.span.file)
        };
        let nodes: Vec<NodeId> = graph.ids().filter(is_linted).collect();
        let mut logic = Logic::new(graph);
        findings.extend(spelling::lint(front, &mut logic, &nodes));
        for document in documents.filter(|it| it.is_root && it.is_schema() && front.part.is_none())
        {
            let is_checked = |id: &NodeId| !graph[*id].user_keywords.is_empty();
            if !nodes.iter().any(is_checked) {
                findings.extend(spelling::find_stranger(document, &findings));
            }
        }
        let runs_all = wants_notes || edition.newer_lints_warn;
        if runs_all {
            findings.extend(messages::lint(front, graph, &nodes));
            on_formats = formats::lint(graph, &nodes, edition);
        }
        // Where a keyword is misread, what it then means is beside the point.
        let misread: FxHashSet<Spot> = findings.iter().map(|found| found.spot.clone()).collect();
        let meant = meaning::lint(logic, &nodes, &broken_nodes(front, graph), runs_all);
        findings.extend(meant.into_iter().filter(|found| !misread.contains(&found.spot)));
    }
    let mut diagnostics: Vec<Diagnostic> = (findings.into_iter())
        .map(|finding| Finding {
            is_note: finding.is_note || finding.is_newer && !edition.newer_lints_warn,
            is_newer: finding.is_newer && !edition.newer_lints_warn,
            ..finding
        })
        .filter(|finding| wants_notes || !finding.is_note)
        .filter_map(|finding| Some(place(roots.get(&finding.spot.file)?, finding)))
        .collect();
    diagnostics.extend(on_formats);
    // A keyword that is read as it was meant has its warning already.
    let mended: FxHashSet<&str> = (front.diagnostics.iter())
        .filter(|found| found.code == crate::diagnostic::code::INVALID_KEYWORD && !found.is_error())
        .map(|found| found.pointer.as_str())
        .collect();
    let is_about_spelling = |code: &str| code == Code::KeywordOfAnotherDraft.name();
    diagnostics.retain(|it| !(is_about_spelling(it.code) && mended.contains(it.pointer.as_str())));
    diagnostics.sort_by_key(|found| (found.span, found.code, std::cmp::Reverse(found.level)));
    diagnostics.dedup_by_key(|found| (found.span, found.code));
    diagnostics
}

/// The nodes that lack a keyword because it did not load.
fn broken_nodes(front: &Front, graph: &Graph) -> Vec<NodeId> {
    let is_fault = |found: &&Diagnostic| {
        use crate::diagnostic::code::{BROKEN_DEFINITION, BROKEN_KEYWORD};
        found.is_error() || [BROKEN_DEFINITION, BROKEN_KEYWORD].contains(&found.code)
    };
    let mut faults = front.diagnostics.iter().filter(is_fault).peekable();
    if faults.peek().is_none() {
        return Vec::new();
    }
    let by_place: FxHashMap<(FileId, &str), NodeId> = (graph.ids())
        .filter(|id| front.raw(*id).is_some())
        .map(|id| ((graph[id].origin.span.file, graph[id].origin.pointer.as_str()), id))
        .collect();
    let owner = |fault: &Diagnostic| {
        let file = fault.span?.file;
        pointer::ancestors(&fault.pointer).find_map(|prefix| by_place.get(&(file, prefix)).copied())
    };
    faults.filter_map(owner).collect()
}

/// Points at a member's key or at an item. Where a draft spells a rule with other keywords than
/// the finding names, it points at as much of the path as is there.
fn place(root: &Json, finding: Finding) -> Diagnostic {
    let (mut json, mut span, mut found): (&Json, Span, String) = (root, root.span, String::new());
    for segment in pointer::segments(&finding.spot.pointer) {
        let Some(next) = json.step(&segment) else { break };
        let member = json.as_object().and_then(|object| object.member(&segment));
        (json, span) = (next, member.map_or(next.span, |member| member.key_span));
        pointer::push(&mut found, &segment);
    }
    let level = if finding.is_note { Level::Note } else { Level::Warning };
    let placed = Diagnostic::new(level, finding.code.name(), finding.message).at(span, found);
    let stays_a_note = finding.is_newer && !finding.code.is_newer();
    Diagnostic {
        loses_alternative: finding.loses_alternative,
        stays_a_note,
        ..placed.help(finding.help)
    }
}

const UNDER_ITEMS: &str =
    "for a list of these, put the reference under `items`: `\"items\": {\"$ref\": ...}`";

/// A help that also names the way out for those who cannot edit the schema.
fn or_lenient(help: &str) -> String {
    format!("{help}; or set the option `lenient`, which reads it as it was meant")
}
