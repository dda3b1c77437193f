//! Options that pick out a part of the schema. Each must pick something.

use super::offer::ends_in_segments;
use crate::diagnostic::{Diagnostic, did_you_mean};
use crate::graph::{Graph, NodeId, Place};
use crate::load::{Dialect, Document, uri};
use crate::options::{Change, Key, Options, Selected};
use heck::ToUpperCamelCase;
use std::collections::BTreeSet;

pub(super) fn apply(
    graph: &mut Graph,
    options: &Options,
    documents: &[Document],
) -> Vec<Diagnostic> {
    let selected = options.selected.iter().filter_map(|one| customize(graph, one, documents).err());
    let mut errors: Vec<_> = selected.collect();
    let formats = || graph.nodes.iter().filter_map(|node| node.notes.format.as_deref());
    // With `$data`, a document may name any format.
    if graph.nodes.iter().flat_map(|node| &node.data_rules).all(|rule| rule.formats.is_none()) {
        errors.extend(unused(Key::Format, options.format.keys(), "format", formats()));
    }
    errors.extend(unused(Key::FormatType, options.format_type.keys(), "format", formats()));
    let keywords = graph.nodes.iter().flat_map(|node| &node.origin.keywords);
    errors.extend(unused(
        Key::Keyword,
        options.keyword.keys(),
        "keyword",
        keywords.map(|(k, _)| &**k),
    ));
    let standard = options.keyword.keys().filter(|name| Dialect::fallback(None).asserts(name));
    errors.extend(standard.map(|name| {
        Key::Keyword
            .error(format!("`{name}` is a standard keyword"))
            .help("give yours another name")
    }));
    if !options.only.is_empty() {
        for error in errors.iter_mut().filter(|it| {
            it.message.ends_with("selects nothing") || it.message.contains("no schema has")
        }) {
            error.message += " in what `only` selects";
        }
    }
    errors
}

fn unused<'a>(
    key: Key,
    given: impl ExactSizeIterator<Item = &'a String>,
    what: &str,
    written: impl Iterator<Item = &'a str>,
) -> Vec<Diagnostic> {
    if given.len() == 0 {
        return Vec::new();
    }
    let written = Vec::from_iter(written.collect::<BTreeSet<_>>());
    let missing = given.filter(|name| !written.contains(&name.as_str()));
    let error = |name: &String| {
        key.error(format!("no schema has the {what} `{name}`")).help(did_you_mean(name, &written))
    };
    missing.map(error).collect()
}

fn customize(
    graph: &mut Graph,
    selected: &Selected,
    documents: &[Document],
) -> Result<(), Diagnostic> {
    let Selected { selector, change } = selected;
    let key = match change {
        Change::Rename(_) => Key::Rename,
        Change::Replace(_) => Key::Replace,
        Change::Derive(_) => Key::Derive,
        Change::Attribute(_) => Key::Attribute,
        Change::Builder => Key::Builders,
        Change::EmbedSchema => Key::EmbedSchema,
    };
    let found = find(graph, selector, documents);
    let places: BTreeSet<_> = found.iter().map(|id| address(graph, *id, documents)).collect();
    if let (true, Change::Rename(name)) = (places.is_empty() && selector.contains("::"), change) {
        graph.renamed_members.push((selector.clone(), name.clone()));
        return Ok(());
    }
    if places.is_empty() {
        return Err(key
            .error(format!("`{selector}` selects nothing"))
            .help(suggest(graph, selector)));
    }
    if places.len() > 1 && key == Key::Rename {
        let places: Vec<_> = places.iter().map(|place| format!("`{place}`")).collect();
        let error = key.error(format!("`{selector}` selects {} schemas", places.len()));
        return Err(error.help(format!("choose from {}", places.join(", "))));
    }
    for id in found {
        let custom = &mut graph.nodes[id.0 as usize].custom;
        match change {
            Change::Rename(name) => custom.rename = Some(name.clone()),
            Change::Replace(rust) => custom.replace = Some(rust.clone()),
            Change::Derive(paths) => custom.derives.extend_from_slice(paths),
            Change::Attribute(attribute) => custom.attributes.push(attribute.clone()),
            Change::Builder => custom.builder = true,
            Change::EmbedSchema => custom.embeds_schema = true,
        }
    }
    Ok(())
}

fn find(graph: &Graph, selector: &str, documents: &[Document]) -> BTreeSet<NodeId> {
    Some(by_name(graph, selector))
        .filter(|found| !found.is_empty())
        .unwrap_or_else(|| by_pointer(graph, selector, documents))
}

/// The schema that `--type` picks.
pub(crate) fn select_one(
    graph: &Graph,
    selector: &str,
    documents: &[Document],
) -> Result<NodeId, Diagnostic> {
    let error = |problem: String| {
        let message = format!("`--type {selector}` selects {problem}");
        Diagnostic::error(crate::diagnostic::code::INVALID_OPTION, message)
    };
    let found = find(graph, selector, documents);
    let places: BTreeSet<_> = found.iter().map(|id| address(graph, *id, documents)).collect();
    if places.len() > 1 {
        let help = format!("choose from `{}`", Vec::from_iter(places.clone()).join("`, `"));
        return Err(error(format!("{} schemas", places.len())).help(help));
    }
    found.first().copied().ok_or_else(|| error("nothing".to_owned()).help(suggest(graph, selector)))
}

/// Every root, definition and file, with its name.
fn named(graph: &Graph) -> impl Iterator<Item = (&str, NodeId)> {
    let roots = graph.roots.iter().filter_map(|root| Some((root.name.as_str(), root.node?)));
    roots.chain(graph.ids().filter_map(|id| match &graph[id].origin.place {
        Place::Definition(name) | Place::File(name) => Some((name.as_str(), id)),
        _ => None,
    }))
}

/// Tries definitions by their key, then roots and files, then the names in Rust's case.
fn by_name(graph: &Graph, selector: &str) -> BTreeSet<NodeId> {
    let is_definition = |id: NodeId| matches!(graph[id].origin.place, Place::Definition(_));
    let those = |test: &dyn Fn(&str, NodeId) -> bool| {
        let found = named(graph).filter(|(name, id)| test(name, *id)).map(|(_, id)| id);
        Some(found.collect::<BTreeSet<_>>()).filter(|found| !found.is_empty())
    };
    let is_renamed_so = |id: NodeId| graph[id].custom.rename.as_deref() == Some(selector);
    let is_in_rust = |name: &str, id| name.to_upper_camel_case() == selector || is_renamed_so(id);
    let is_real = |id: NodeId| !graph[id].origin.is_named_after_operation;
    let exact = those(&|name, id| name == selector && is_definition(id))
        .or_else(|| those(&|name, _| name == selector));
    // No name in Rust has a `/`, and converting every name for each of many pointers is slow.
    if selector.contains('/') {
        let is_ending =
            |name: &str, _| name.ends_with(selector) && ends_in_segments(name, selector);
        return exact.or_else(|| those(&is_ending)).unwrap_or_default();
    }
    exact
        .or_else(|| those(&|name, id| is_in_rust(name, id) && is_real(id)))
        .or_else(|| those(&is_in_rust))
        .or_else(|| those(&|name, _| ends_in_segments(name, selector)))
        .unwrap_or_default()
}

/// `/a/b` and `#/a/b` are in the root files; `other.json#/a/b` names its file.
fn by_pointer(graph: &Graph, selector: &str, documents: &[Document]) -> BTreeSet<NodeId> {
    let (file, pointer) =
        if selector.starts_with('/') { ("", selector) } else { uri::split_fragment(selector) };
    let is_meant = |document: &&Document| match file {
        "" => document.is_root,
        _ => document.label == file || document.file_name == file,
    };
    let files: Vec<_> = documents.iter().filter(is_meant).flat_map(Document::files).collect();
    let decoded = uri::decode(pointer);
    let is_selected = |id: &NodeId| {
        let origin = &graph[*id].origin;
        (origin.pointer == pointer || origin.pointer == decoded)
            && origin.place != Place::Synthetic
            && !origin.is_family
            && files.contains(&origin.span.file)
    };
    graph.ids().filter(is_selected).collect()
}

/// The selector that picks just this schema.
fn address(graph: &Graph, id: NodeId, documents: &[Document]) -> String {
    let origin = &graph[id].origin;
    let first = documents.first().map_or("", |document| &document.file_name);
    format!(
        "{}#{}",
        if origin.document.is_empty() { first } else { &origin.document },
        origin.pointer
    )
}

fn suggest(graph: &Graph, selector: &str) -> String {
    let pointer =
        if selector.starts_with('/') { selector } else { uri::split_fragment(selector).1 };
    let (word, candidates): (_, BTreeSet<&str>) = match pointer {
        "" => (selector, named(graph).map(|(name, _)| name).collect()),
        _ => (pointer, graph.nodes.iter().map(|node| node.origin.pointer.as_str()).collect()),
    };
    did_you_mean(word, &Vec::from_iter(candidates.into_iter().filter(|name| !name.is_empty())))
}
