//! Formats that are not checked, or that have a Rust type which cannot read them. Both come of the
//! options, so each is said once.

use crate::analyze::distinct;
use crate::diagnostic::{Diagnostic, Level, code};
use crate::edition::Edition;
use crate::graph::{Graph, Node, NodeId};
use crate::load::pointer;
use schema_runtime::__private::format::Standard;

/// How many other formats the warning names.
const NAMED: usize = 4;

pub(super) fn lint(graph: &Graph, nodes: &[NodeId], edition: Edition) -> Vec<Diagnostic> {
    let mut nodes = Vec::from_iter(nodes.iter().map(|id| &graph[*id]));
    nodes.retain(|node| node.notes.is_format_unchecked || node.notes.has_unfit_format_type);
    nodes.sort_by_key(|node| node.origin.span);
    let unchecked = unchecked(&nodes).filter(|_| edition.typed_formats_are_checked);
    unchecked.into_iter().chain(unfit_type(&nodes, edition)).collect()
}

fn at_format(diagnostic: Diagnostic, node: &Node) -> Diagnostic {
    let span = node.origin.keyword("format").unwrap_or(node.origin.span);
    diagnostic.at(span, pointer::join(&node.origin.pointer, "format"))
}

fn unchecked(nodes: &[&Node]) -> Option<Diagnostic> {
    let known = nodes.iter().filter(|node| node.notes.is_format_unchecked).filter_map(|node| {
        Some((*node, Standard::named(node.notes.format.as_deref()?, 2020)?.name()))
    });
    let (first, name) = known.clone().next()?;
    let others = distinct(known.map(|(_, other)| other).filter(|other| *other != name));
    let mut message = format!("the format `{name}` is not checked, so any string passes");
    if !others.is_empty() {
        let more = if others.len() > NAMED { " and more" } else { "" };
        message += &format!(
            "; the same goes for `{}`{more}",
            others[..others.len().min(NAMED)].join("`, `")
        );
    }
    let help =
        "set the option `formats` to `assert` to check formats, or to `ignore` to leave them";
    Some(at_format(Diagnostic::warning(code::UNCHECKED_FORMAT, message).help(help), first))
}

fn unfit_type(nodes: &[&Node], edition: Edition) -> Option<Diagnostic> {
    let first = nodes.iter().find(|node| node.notes.has_unfit_format_type)?;
    let level = if edition.newer_lints_warn { Level::Warning } else { Level::Note };
    let message = "the type of `format_type` refuses a valid `date-time`, because the crate `time` \
                   has a format of its own for serde";
    let help = "wrap it in a struct whose field has `#[serde(with = \"time::serde::rfc3339\")]`";
    Some(at_format(Diagnostic::new(level, code::UNFIT_FORMAT_TYPE, message).help(help), first))
}
