//! The schemas that generated code carries, for `embed_schema`, schemars and utoipa.
//!
//! All types of a module share one table, so each definition is stored once. The runtime puts a
//! type's bundle together from it.

use super::derives::{self, Library};
use super::from_terms::Speller;
use super::keywords::Writer;
use super::layout::{Layout, Names, plain};
use super::{copy, gaps, implies_object, openapi};
use crate::analyze::{Logic, distinct};
use crate::diagnostic::{Diagnostic, code};
use crate::graph::{Graph, NodeId};
use crate::lower::{Model, Ty, TypeId};
use crate::options::{Key, Options};
use heck::ToUpperCamelCase;
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::Kind;
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub(crate) struct Embedded {
    pub exact: Table,
    /// As far as utoipa can hold it.
    pub openapi: Table,
    /// The types with `schema()`.
    pub with_schema: Vec<TypeId>,
    /// The types that implement a trait of schemars, by the path of that crate.
    pub schemars: BTreeMap<String, Vec<TypeId>>,
    pub utoipa: BTreeMap<String, Vec<TypeId>>,
    /// Replaced derives whose imports must still count as used, or else rustc would warn of them.
    pub imported: BTreeSet<String>,
    /// The attributes to leave out of a type.
    pub idle_attributes: FxHashMap<TypeId, Vec<String>>,
}

#[derive(Default)]
pub(crate) struct Table {
    pub entries: Vec<Entry>,
    pub of_type: FxHashMap<TypeId, usize>,
    /// Tells its entries from those of any other table.
    pub fingerprint: u64,
}

/// The runtime's `embedded::Entry` describes the fields.
pub(crate) struct Entry {
    pub key: Option<String>,
    pub name: String,
    pub json: String,
    pub is_object: bool,
}

/// Takes the derives that it replaces out of the model, and adds its diagnostics there.
pub(crate) fn embed(
    logic: &mut Logic<'_>,
    model: &mut Model,
    options: &Options,
) -> Result<Embedded, Diagnostic> {
    let source = logic.graph;
    let mut embedded =
        Embedded { with_schema: selected(model, source, options)?, ..Default::default() };
    let mut findings = Vec::new();
    for id in &model.order {
        let definition = &mut model.types[id.0];
        let replaced = derives::replace(definition, source, options);
        for finding in derives::diagnose(definition, &replaced, source, options) {
            findings.extend((!findings.contains(&finding)).then_some(finding));
        }
        for (library, path) in replaced.libraries {
            let types = match library {
                Library::Schemars => &mut embedded.schemars,
                Library::Utoipa => &mut embedded.utoipa,
            };
            types.entry(path).or_default().push(*id);
        }
        embedded.imported.extend(replaced.imported);
        if !replaced.idle_attributes.is_empty() {
            embedded.idle_attributes.insert(*id, replaced.idle_attributes);
        }
    }
    model.warnings.extend(findings);
    let exact =
        distinct(embedded.schemars.values().flatten().chain(&embedded.with_schema).copied());
    let loosened = distinct(embedded.utoipa.values().flatten().copied());
    if exact.is_empty() && loosened.is_empty() {
        return Ok(embedded);
    }

    let mut graph = copy(source);
    let mut speller = Speller::new(logic, &mut graph);
    // Every type lends its name to its schema, also one that has no impl itself.
    let nodes: Nodes = model.order.iter().map(|id| (*id, speller.of_type(model, *id))).collect();
    let roots = |types: &[TypeId]| Vec::from_iter(types.iter().map(|id| nodes[id]));
    model.warnings.extend(gaps::close(&mut graph, &[roots(&exact), roots(&loosened)].concat()));
    embedded.exact = table(&graph, model, &nodes, &exact)?;
    if !loosened.is_empty() {
        let graph = openapi::loosen(&graph, &roots(&loosened));
        embedded.openapi = table(&graph, model, &nodes, &loosened)?;
    }
    Ok(embedded)
}

type Nodes = FxHashMap<TypeId, NodeId>;

/// The types that `embed_schema` picks.
fn selected(model: &Model, graph: &Graph, options: &Options) -> Result<Vec<TypeId>, Diagnostic> {
    let mut types = if options.embed_schema { model.order.clone() } else { Vec::new() };
    for node in graph.ids().filter(|id| graph[*id].custom.embeds_schema) {
        let own = model.order.iter().copied().filter(|id| model[*id].sources.contains(&node));
        let named = model.definitions.iter().filter(|(it, _)| *it == node).map(|(_, id)| *id);
        // A property that only refers to a definition has the type of that.
        let slots = model.order.iter().flat_map(|id| model[*id].shape.slots());
        let used = slots.filter(|slot| slot.nodes.first() == Some(&node));
        let used = used.filter_map(|slot| match &slot.ty {
            Ty::Nullable(inner) => inner.generated(),
            ty => ty.generated(),
        });
        let found = Vec::from_iter(own.chain(named).chain(used));
        if found.is_empty() {
            return Err(Key::EmbedSchema
                .error("this schema has no type of its own")
                .at(graph[node].origin.span, &graph[node].origin.pointer)
                .help("give it one with `rename`, or use `*` for all types"));
        }
        types.extend(found);
    }
    Ok(distinct(types))
}

fn table(
    graph: &Graph,
    model: &Model,
    nodes: &Nodes,
    types: &[TypeId],
) -> Result<Table, Diagnostic> {
    let roots = distinct(types.iter().map(|id| nodes[id]));
    let layout = Layout::of(graph, &roots);
    let stored = distinct(roots.iter().copied().chain(layout.definitions().map(|(id, _)| id)));
    let positions: FxHashMap<NodeId, usize> =
        stored.iter().enumerate().map(|(position, id)| (*id, position)).collect();
    let (mut taken, mut type_names) = (Names::default(), FxHashMap::default());
    for id in &model.order {
        let name = plain(&model[*id].name);
        type_names.entry(nodes[id]).or_insert(taken.claim([name.clone(), name]));
    }
    let spliced = FxHashSet::from_iter(roots);
    let (writer, mut logic) =
        (Writer { graph, layout: &layout, spliced: &spliced }, Logic::new(graph));
    let mut entries = Vec::new();
    for id in stored {
        let (key, body) = (layout.key(id), writer.body(id));
        if body.depth() >= schema_runtime::MAX_DEPTH {
            let message = "this schema quotes a value that is nested too deeply to be embedded";
            let origin = &graph[id].origin;
            return Err(Diagnostic::error(code::LIMIT, message).at(origin.span, &origin.pointer));
        }
        let name = type_names.remove(&id).unwrap_or_else(|| {
            let (name, schema) =
                (plain(&key.unwrap_or_default().to_upper_camel_case()), logic.node(id));
            let suffix = if logic.kinds(schema).has(Kind::Null) { "OrNull" } else { "" };
            taken.claim([name.clone(), name + suffix])
        });
        let json = body.compact(&|target| positions[&target].to_string());
        let is_object = spliced.contains(&id) && implies_object(&mut logic, id);
        entries.push(Entry { key: key.map(str::to_owned), name, json, is_object });
    }
    let of_type = types.iter().map(|id| (*id, positions[&nodes[id]])).collect();
    Ok(Table { fingerprint: fingerprint(&entries), entries, of_type })
}

/// FNV-1a, which is the same on every machine.
fn fingerprint(entries: &[Entry]) -> u64 {
    let bytes = entries.iter().flat_map(|entry| entry.name.bytes().chain(entry.json.bytes()));
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}
