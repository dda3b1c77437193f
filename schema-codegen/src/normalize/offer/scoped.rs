//! Definitions that lead to a `$dynamicRef`, and so have a node for each dynamic scope.
//!
//! The type that bears a definition's name validates as that definition does by itself. A copy
//! that another schema has rebound is named after that schema too, as `StrictTree` is.

use super::{Kind, Offer, Offers};
use crate::edition::TITLE_WORDS;
use crate::graph::{Graph, NodeId, Place};
use crate::normalize::Pass;
use crate::normalize::references::place_of_target;
use crate::normalize::scope::ScopeId;
use rustc_hash::{FxHashMap, FxHashSet};

impl Pass<'_, '_> {
    /// The node that the file's root uses for an offer, if that means the same as `own`. One type
    /// then serves both.
    pub(super) fn same_from_root(&mut self, offer: &Offer, own: NodeId) -> Option<NodeId> {
        let root = self.enter(ScopeId::EMPTY, self.registry.documents[offer.document].resource);
        let other = self.existing(&offer.at, root).filter(|other| *other != own)?;
        are_bound_alike(&self.graph, own, other).then_some(other)
    }

    pub(super) fn name_rebound_copies(&mut self, offers: &Offers) {
        if self.scopes.len() == 1 {
            return;
        }
        let defined = offers.all.iter().filter(|it| matches!(it.kind, Kind::Definition(_)));
        let names: FxHashMap<_, _> = defined.map(|it| (it.at.address(), &it.name)).collect();
        let kept: FxHashSet<&NodeId> =
            self.graph.roots.iter().flat_map(|root| &root.definitions).collect();
        let (first, mut renamed) = (self.registry.documents[0].resource, Vec::new());
        for ((file, pointer, scope), id) in self.ids.iter().filter(|(_, id)| !kept.contains(id)) {
            let Some(name) = names.get(&(*file, pointer.clone())) else { continue };
            let mut binders = self.scopes.binders(*scope).map(|it| &self.registry[it].root);
            let Some(binder) = binders.find(|it| it.address() != (*file, pointer.clone())) else {
                continue;
            };
            let (Place::Definition(key) | Place::File(key)) =
                place_of_target(binder, self.registry.document(binder.resource))
            else {
                continue;
            };
            let is_short = |title: &&str| title.split_whitespace().count() <= TITLE_WORDS;
            let title =
                binder.json.text("title").filter(|it| binder.pointer.is_empty() && is_short(it));
            let given = self.options.name.as_deref().filter(|_| binder.resource == first);
            let prefix = given.or(title).unwrap_or(&key);
            renamed.push((*id, format!("{prefix} {name}")));
        }
        for (id, name) in renamed {
            self.node_mut(id).origin.place = Place::Definition(name);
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
