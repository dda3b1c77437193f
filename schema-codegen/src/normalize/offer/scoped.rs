//! Definitions that lead to a `$dynamicRef`, and so have a node for each dynamic scope.
//!
//! A definition's type validates as that definition does by itself. If the root of its file rebinds
//! it, the copy that the root uses is named after both, as `StrictTree` is.

use super::{Kind, Offer, Offers};
use crate::edition::TITLE_WORDS;
use crate::graph::{Graph, NodeId, Place};
use crate::normalize::Pass;
use crate::normalize::scope::ScopeId;
use rustc_hash::FxHashSet;

impl Pass<'_, '_> {
    /// The node that the file's root uses for a definition, if that means the same as `own`. One
    /// type then serves both.
    pub(super) fn same_from_root(&mut self, offer: &Offer, own: NodeId) -> Option<NodeId> {
        self.rebound_by_root(offer).filter(|other| are_bound_alike(&self.graph, own, *other))
    }

    fn rebound_by_root(&mut self, offer: &Offer) -> Option<NodeId> {
        let root = self.enter(ScopeId::EMPTY, self.registry.documents[offer.document].resource);
        let copy = (root != ScopeId::EMPTY).then(|| self.existing(&offer.at, root))??;
        Some(copy).filter(|copy| self.existing(&offer.at, ScopeId::EMPTY) != Some(*copy))
    }

    pub(super) fn name_rebound_copies(&mut self, offers: &Offers) {
        let defined = self.graph.roots.iter().flat_map(|root| &root.definitions);
        let defined: FxHashSet<NodeId> = defined.copied().collect();
        for offer in offers.all.iter().filter(|it| matches!(it.kind, Kind::Definition(_))) {
            let Some(copy) = self.rebound_by_root(offer).filter(|it| !defined.contains(it)) else {
                continue;
            };
            let file = &self.registry.documents[offer.document];
            let given = self.options.name.as_deref().filter(|_| offer.document == 0);
            let title = file.root.text("title").filter(|it| it.split(' ').count() <= TITLE_WORDS);
            let name = format!("{} {}", given.or(title).unwrap_or(file.stem()), offer.name);
            self.node_mut(copy).origin.place = Place::Definition(name);
        }
    }
}

/// Whether two nodes for one subschema lead to the same subschemas all the way down.
fn are_bound_alike(graph: &Graph, one: NodeId, other: NodeId) -> bool {
    let inner = |id: NodeId| graph[id].in_place().chain(graph[id].nested());
    let (mut pending, mut seen) = (vec![(one, other)], FxHashSet::default());
    while let Some((one, other)) = pending.pop() {
        if one != other && seen.insert((one, other)) {
            if graph[one].origin.span != graph[other].origin.span {
                return false;
            }
            pending.extend(inner(one).zip(inner(other)));
        }
    }
    true
}
