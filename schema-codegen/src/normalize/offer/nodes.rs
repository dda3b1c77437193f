//! From what is wanted to the roots of the graph.

use super::children::{Children, is_base};
use super::{Kind, Offer, Offers};
use crate::diagnostic::Diagnostic;
use crate::graph::{Node, NodeId, Origin, Place, Root};
use crate::load::{Location, openapi};
use crate::normalize::Pass;
use crate::normalize::kubernetes::note_resource;
use crate::normalize::operations::{Part, Shape};
use crate::normalize::scope::ScopeId;
use rustc_hash::FxHashSet;

impl Pass<'_, '_> {
    /// Reads what is wanted, and all that it leads to.
    pub(in crate::normalize) fn read_offers(&mut self, offers: &Offers) -> Result<(), Diagnostic> {
        let mut nodes = vec![None; offers.all.len()];
        let mut descriptions = Vec::new();
        for (offer, node) in offers.all.iter().zip(&mut nodes) {
            if offer.is_wanted && offer.kind != Kind::Renamed {
                *node = Some(self.start(offers, offer, &mut descriptions));
            }
        }
        self.read_queue()?;
        for (offer, node) in offers.all.iter().zip(&mut nodes) {
            let is_it = |node: &Node| {
                node.origin.span == offer.at.json.span && node.origin.pointer == offer.at.pointer
            };
            if offer.kind == Kind::Renamed && !self.graph.nodes.iter().any(is_it) {
                *node = Some(self.start(offers, offer, &mut descriptions));
            }
        }
        self.read_queue()?;
        if !self.options.only.is_empty() {
            self.read_children(offers)?;
            // What is referred to gets the type that it has without `only`.
            for (offer, node) in offers.all.iter().zip(&mut nodes) {
                *node = node.or_else(|| match offer.kind {
                    Kind::Definition(_) => self.existing(&offer.at, ScopeId::EMPTY),
                    Kind::Part(..) => self.existing(offers.own_schema(offer)?, ScopeId::EMPTY),
                    _ => None,
                });
            }
        }
        for (offer, id) in offers.all.iter().zip(&mut nodes) {
            if let (Kind::Definition(_), Some(id)) = (offer.kind, id) {
                *id = self.same_from_root(offer, *id).unwrap_or(*id);
            }
        }
        for (id, text) in descriptions.into_iter().filter(|(_, text)| !text.is_empty()) {
            self.node_mut(id).notes.description.get_or_insert_with(|| text.to_owned());
        }
        for (offer, id) in offers.all.iter().zip(&nodes) {
            id.iter().for_each(|id| self.note_version(offer, *id));
        }
        self.add_roots(offers, &nodes);
        Ok(())
    }

    /// Lets `new` fill in `apiVersion` and `kind`, unless several versions share the schema.
    fn note_version(&mut self, offer: &Offer, id: NodeId) {
        let versions = &self.registry.documents[offer.document].versions;
        let mut here =
            versions.iter().filter(|it| offer.kind == Kind::Root && it.pointer == offer.at.pointer);
        if let (Some(only), None) = (here.next().cloned(), here.next()) {
            note_resource(self.node_mut(id), &only.api_version, &only.kind);
        }
    }

    fn start<'c>(
        &mut self,
        offers: &'c Offers,
        offer: &Offer,
        descriptions: &mut Vec<(NodeId, &'c str)>,
    ) -> NodeId {
        // A type is used by itself, and so not in the dynamic scope of the file that holds it.
        let scope = ScopeId::EMPTY;
        let Some(part) = offers.part(offer) else {
            let is_version = offer.kind == Kind::Root && !offer.at.pointer.is_empty();
            let place = match offer.kind {
                _ if is_version => Some(Place::Definition(offer.name.clone())),
                Kind::Inner | Kind::Renamed => Some(Place::Synthetic),
                _ => None,
            };
            // The versions of a resource may share one schema, and each needs a node to be named.
            return match self.existing(&offer.at, scope).filter(|_| is_version) {
                Some(shared) => {
                    let alias = self
                        .unwritten(&offer.at, Node { references: vec![shared], ..Node::default() });
                    self.node_mut(alias).origin.place = Place::Definition(offer.name.clone());
                    alias
                }
                None => self.node_at(offer.at.clone(), scope, place),
            };
        };
        let id = match &part.shape {
            Shape::Fields(fields) => self.object_of(&part.at, fields, descriptions),
            Shape::Definition(at) => return self.node_at(at.clone(), scope, None),
            Shape::Schema(schema) => {
                let id = self.node_at(schema.clone(), scope, Some(Place::Synthetic));
                match offers.own_schema(offer) {
                    Some(_) => id,
                    None => {
                        self.unwritten(&part.at, Node { references: vec![id], ..Node::default() })
                    }
                }
            }
        };
        descriptions.push((id, &part.description));
        id
    }

    /// Adds a node that stands for something that is no schema.
    pub(super) fn unwritten(&mut self, at: &Location, node: Node) -> NodeId {
        let document = self.registry.document(at.resource).label.clone();
        let origin = Origin {
            span: at.json.span,
            pointer: at.pointer.clone(),
            document,
            ..Origin::default()
        };
        self.graph.nodes.push(Node { origin, ..node });
        self.raw.push(None);
        NodeId(self.graph.nodes.len() as u32 - 1)
    }

    pub(super) fn existing(&mut self, at: &Location, outer: ScopeId) -> Option<NodeId> {
        let scope = self.scope_at(at, outer);
        self.ids.get(&(at.json.span.file, at.pointer.clone(), scope)).copied()
    }

    fn read_children(&mut self, offers: &Offers) -> Result<(), Diagnostic> {
        let (mut children, mut next) = (None, 0);
        while let Some(raw) = self.raw.get(next) {
            if raw.as_ref().is_some_and(|raw| raw.has_discriminator && is_base(&raw.json)) {
                let origin = &self.graph.nodes[next].origin;
                let base = (origin.span.file, origin.pointer.clone());
                for index in
                    children.get_or_insert_with(|| Children::of(offers, self.registry)).take(base)
                {
                    self.start(offers, &offers.all[index], &mut Vec::new());
                }
                self.read_queue()?;
            }
            next += 1;
        }
        Ok(())
    }

    fn add_roots(&mut self, offers: &Offers, nodes: &[Option<NodeId>]) {
        let documents = self.registry.documents.iter().enumerate();
        for (index, document) in documents.filter(|(_, document)| document.is_root) {
            let is_defined = |offer: &&Offer| {
                offer.document == index && matches!(offer.kind, Kind::Definition(_))
            };
            let mut keys =
                offers.all.iter().filter(is_defined).map(|offer| offer.name.clone()).collect();
            let mut root = |name: &str, node: Option<NodeId>, definitions: Vec<NodeId>| {
                let given = self.options.name.as_deref().filter(|_| self.graph.roots.is_empty());
                let (name, name_is_given) = (given.unwrap_or(name).to_owned(), given.is_some());
                self.graph.roots.push(Root {
                    name,
                    name_is_given,
                    node,
                    definitions,
                    keys: std::mem::take(&mut keys),
                });
            };
            let (mut roots, mut defined, mut others) = (Vec::new(), Vec::new(), Vec::new());
            for (offer, node) in offers.all.iter().zip(nodes).filter(|(it, _)| it.document == index)
            {
                let Some(id) = *node else { continue };
                match offer.kind {
                    Kind::Root => roots.push((&offer.name, id)),
                    Kind::Definition(key) => defined.push((key, id)),
                    _ if offers.part(offer).is_some_and(Part::is_definition) => others.push(id),
                    _ => {
                        others.push(id);
                        self.names.push((id, offer.name.clone()));
                    }
                }
            }
            defined.sort();
            let mut defined: Vec<NodeId> = defined.into_iter().map(|(_, id)| id).collect();
            // Beside a root, a definition gets a type only if it needs one. What is asked for must.
            let is_whole = self.options.only.is_empty();
            for (name, id) in &roots {
                root(
                    name,
                    Some(*id),
                    if is_whole { std::mem::take(&mut defined) } else { Vec::new() },
                );
            }
            // Several channels and operations may have one message.
            let mut listed: FxHashSet<NodeId> = defined.iter().copied().collect();
            defined.extend(others.into_iter().filter(|id| listed.insert(*id)));
            if roots.is_empty() || !defined.is_empty() {
                root(document.stem(), None, defined);
            }
        }
    }

    /// Names the schemas that are generated or referred to, but are no definitions. Until now they
    /// had no name, so that none is taken for a child of a base with a `discriminator`.
    pub(in crate::normalize) fn name_unnamed(&mut self, offers: &Offers) {
        if self.options.edition.more_sources_of_names && self.scopes.len() > 1 {
            self.name_bound_copies();
        }
        self.name_rebound_copies(offers);
        let has_operations = !offers.catalog.entries.is_empty();
        for id in self.graph.ids().filter(|id| has_operations && self.raw[id.0 as usize].is_some())
        {
            let origin = &self.graph[id].origin;
            let address = || (origin.span.file, origin.pointer.clone());
            let name = match &origin.place {
                Place::Definition(key) if openapi::SCHEMA_KEYS.contains(&key.as_str()) => {
                    let container = origin.pointer.rsplit('/').nth(1);
                    let is_real = matches!(container, Some("schemas" | "definitions" | "$defs"));
                    (!is_real).then(|| offers.catalog.name_by_path(&address()))
                }
                Place::Definition(_) | Place::Synthetic => {
                    offers.catalog.name(&address()).map(str::to_owned)
                }
                _ => None,
            };
            if let Some(name) = name.filter(|name| !name.is_empty()) {
                give_name(&mut self.graph.nodes[id.0 as usize], name);
            }
        }
        for (id, name) in std::mem::take(&mut self.names) {
            give_name(self.node_mut(id), name);
        }
    }
}

fn give_name(node: &mut Node, name: String) {
    (node.origin.place, node.origin.is_named_after_operation) = (Place::Definition(name), true);
}

impl Offers {
    fn part(&self, offer: &Offer) -> Option<&Part> {
        let Kind::Part(entry, part) = offer.kind else { return None };
        Some(&self.catalog.entries[entry].parts[part])
    }

    /// The schema of a part, unless an earlier part has it too and gives it its name.
    fn own_schema(&self, offer: &Offer) -> Option<&Location> {
        let Shape::Schema(schema) = &self.part(offer)?.shape else { return None };
        (self.catalog.name(&schema.address()) == Some(&offer.name)).then_some(schema)
    }
}
