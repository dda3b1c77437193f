//! Every draft to one graph of schema nodes. Nothing after this stage knows about drafts.

mod applicators;
mod assertions;
mod cycles;
mod data;
mod discriminator;
mod enum_notes;
mod faults;
mod front;
#[cfg(test)]
mod input_tests;
mod kubernetes;
mod mend;
mod messages;
mod offer;
mod operations;
mod reader;
mod references;
mod scope;
mod select;
#[cfg(test)]
mod tests;

pub(crate) use faults::can_be_left_out;
pub(crate) use front::{Front, Raw};
pub(crate) use messages::{Written, written_messages};
pub(crate) use select::select_one;

use crate::diagnostic::{Diagnostic, code};
use crate::graph::{Graph, Node, NodeId, Origin, PatternId, Place};
use crate::limits;
use crate::load::{Loaded, Location, Registry};
use crate::options::Options;
use crate::source::FileId;
use discriminator::Discriminator;
use offer::Offers;
use scope::{Dynamics, ScopeId, Scopes};
use std::collections::{HashMap, VecDeque};

#[derive(Default)]
struct Normalized {
    graph: Option<Graph>,
    raw: Vec<Option<Raw>>,
    diagnostics: Vec<Diagnostic>,
}

/// Each pass learns which files there are and which dynamic anchors matter. Nearly every schema
/// needs just one; the limit is for files that keep revealing more.
const MAX_PASSES: usize = 32;
/// Nodes are large, so moving them as their list grows costs more than room that stays untouched.
const USUAL_NODES: usize = 2048;

/// Reads the registry's roots, and all that they lead to.
pub(crate) fn normalize(mut registry: Registry, options: &Options) -> Front {
    let read = |registry: &mut Registry| {
        let offers = Offers::of(registry, options)?;
        read_until_settled(registry, options, &offers).map_err(|error| vec![error])
    };
    let mut normalized =
        if registry.documents.is_empty() { Err(Vec::new()) } else { read(&mut registry) };
    if registry.start_looking_further() {
        normalized = read(&mut registry);
    }
    let Normalized { graph, raw, diagnostics: found } = normalized
        .unwrap_or_else(|diagnostics| Normalized { diagnostics, ..Normalized::default() });
    let Loaded { sources, documents, absent, diagnostics } = registry.finish();
    let part = (!options.only.is_empty()).then(|| front::outermost_spans(&raw));
    let mut front = Front { sources, documents, absent, graph, raw, part, diagnostics: found };
    let is_elsewhere = |found: &Diagnostic| {
        let is_in_subschema = found.pointer.ends_with("/$schema") && found.pointer != "/$schema";
        (is_in_subschema || found.code == code::NONSTANDARD_YAML)
            && found.span.is_some_and(|it| !front.has_read(it))
    };
    let loading: Vec<_> = diagnostics.into_iter().filter(|found| !is_elsewhere(found)).collect();
    front.diagnostics.splice(..0, loading);
    if !front.diagnostics.iter().any(faults::may_lack_a_file) {
        front.absent.passed_over.append(&mut front.absent.needed);
    }
    front
}

fn read_until_settled(
    registry: &mut Registry,
    options: &Options,
    offers: &Offers,
) -> Result<Normalized, Diagnostic> {
    let mut dynamics = Dynamics::default();
    for _ in 0..MAX_PASSES {
        let mut pass = Pass::new(registry, options, &dynamics);
        pass.read_offers(offers)?;
        let learnt = pass.learn_dynamics();
        let loaded = pass.registry.documents.len();
        let may_resolve_more = pass.loaded_at_first_miss.is_some_and(|then| then < loaded);
        if learnt == dynamics && !may_resolve_more {
            return Ok(pass.finish(offers));
        }
        dynamics = learnt;
    }
    let message = format!("the references are not settled within the limit of {MAX_PASSES} rounds");
    Err(Diagnostic {
        span: registry.documents.first().map(|d| d.root.span),
        ..Diagnostic::error(code::LIMIT, message)
    })
}

/// One walk over everything that the roots lead to. It keeps a queue, so no chain of references
/// can overflow the stack.
struct Pass<'a, 'o> {
    registry: &'a mut Registry<'o>,
    options: &'a Options,
    dynamics: &'a Dynamics,
    graph: Graph,
    raw: Vec<Option<Raw>>,
    ids: HashMap<(FileId, String, ScopeId), NodeId>,
    queue: VecDeque<(NodeId, Location, ScopeId)>,
    scopes: Scopes,
    patterns: HashMap<String, PatternId>,
    /// The nodes with a reference that the dynamic scope may redirect, and the anchor's name.
    dynamic_references: Vec<(NodeId, String)>,
    discriminators: Vec<Discriminator>,
    /// For the schemas that are wanted but have no name where they are written.
    names: Vec<(NodeId, String)>,
    /// How many files were loaded when a reference first failed. A later file may hold its `$id`.
    loaded_at_first_miss: Option<usize>,
    /// Counts towards `limits::COPIED_BYTES`.
    copied: usize,
    /// Whether an error fails the build depends on whether its node is used.
    faults: Vec<(NodeId, Diagnostic)>,
}

impl<'a, 'o> Pass<'a, 'o> {
    fn new(registry: &'a mut Registry<'o>, options: &'a Options, dynamics: &'a Dynamics) -> Self {
        Pass {
            registry,
            options,
            dynamics,
            graph: Graph { nodes: Vec::with_capacity(USUAL_NODES), ..Graph::default() },
            raw: Vec::with_capacity(USUAL_NODES),
            ids: HashMap::new(),
            queue: VecDeque::new(),
            scopes: Scopes::new(),
            patterns: HashMap::new(),
            dynamic_references: Vec::new(),
            discriminators: Vec::new(),
            names: Vec::new(),
            loaded_at_first_miss: None,
            copied: 0,
            faults: Vec::new(),
        }
    }

    fn read_queue(&mut self) -> Result<(), Diagnostic> {
        while let Some((id, at, scope)) = self.queue.pop_front() {
            reader::read(self, id, &at, scope);
            let (limit, what) = match (self.graph.nodes.len(), self.scopes.len()) {
                (nodes, _) if nodes > limits::NODES => (limits::NODES, "subschemas"),
                (_, scopes) if scopes > limits::DYNAMIC_SCOPES => {
                    (limits::DYNAMIC_SCOPES, "dynamic scopes")
                }
                _ if self.copied > limits::COPIED_BYTES => {
                    (limits::COPIED_BYTES >> 20, "MB of keywords")
                }
                _ => continue,
            };
            let message = format!("the schema has more than the limit of {limit} {what}");
            return Err(Diagnostic::error(code::LIMIT, message).at(at.json.span, at.pointer));
        }
        Ok(())
    }

    /// The node for a location, queued to be read if it is new. Only its parent knows its `place`.
    fn node_at(&mut self, at: Location, outer: ScopeId, place: Option<Place>) -> NodeId {
        if self.graph.nodes.len() > limits::NODES {
            // The pass ends with an error once the current schema is read, so any id will do.
            return NodeId(0);
        }
        let scope = self.scope_at(&at, outer);
        let next = NodeId(self.graph.nodes.len() as u32);
        let id = *self.ids.entry((at.json.span.file, at.pointer.clone(), scope)).or_insert(next);
        if id != next {
            if let Some(place) = place {
                self.node_mut(id).origin.place = place;
            }
            return id;
        }
        let (document, dialect) =
            (self.registry.document(at.resource), self.registry[at.resource].dialect);
        let origin = Origin {
            span: at.json.span,
            pointer: at.pointer.clone(),
            document: document.label.clone(),
            place: place.unwrap_or_else(|| references::place_of_target(&at, document)),
            is_named_after_operation: false,
            is_family: false,
            keywords: at.json.members().map(|m| (str::to_owned(&m.key), m.key_span)).collect(),
        };
        self.graph.nodes.push(Node { origin, ..Node::default() });
        let has_discriminator = dialect.is_of_description() || self.options.lenient;
        self.raw.push(Some(Raw { json: at.json.clone(), dialect, has_discriminator }));
        self.queue.push_back((id, at, scope));
        id
    }

    /// Adds a node that was written nowhere. Errors about it point to `owner`.
    fn synthetic(&mut self, owner: NodeId, node: Node) -> NodeId {
        self.raw.push(None);
        self.graph.add_synthetic(owner, node)
    }

    fn node_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.graph.nodes[id.0 as usize]
    }

    fn finish(mut self, offers: &Offers) -> Normalized {
        self.lower_discriminators();
        self.name_unnamed(offers);
        self.faults.extend(cycles::cut(&mut self.graph));
        let mut diagnostics = offers.faults.clone();
        if self.options.lenient {
            faults::leave_out(&mut self.graph, &mut self.faults, &mut diagnostics);
        }
        diagnostics.extend(faults::judge(&mut self.graph, self.faults));
        // A selector may name something that an error kept out of the graph.
        if !diagnostics.iter().chain(&self.registry.diagnostics).any(Diagnostic::is_error) {
            diagnostics.extend(select::apply(
                &mut self.graph,
                self.options,
                &self.registry.documents,
            ));
        }
        Normalized { graph: Some(self.graph), raw: self.raw, diagnostics }
    }
}
