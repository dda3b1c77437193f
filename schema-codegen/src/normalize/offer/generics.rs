//! Names for the copies of a generic schema, which has a node for each way to bind its anchors.
//!
//! With `books: {$ref: page, $defs: {row: {$dynamicAnchor: row, ...}}}`, the copy of `page` is
//! `books` itself. Other definitions that it leads to, such as `row`, start with that name.

use crate::graph::{Node, NodeId, Place};
use crate::load::pointer;
use crate::normalize::Pass;
use crate::normalize::scope::ScopeId;
use crate::source::FileId;
use rustc_hash::{FxHashMap, FxHashSet};

/// A schema that binds an anchor, in itself or in its `$defs`.
struct Binder {
    file: FileId,
    pointer: String,
    name: String,
    /// The pointer of the schema with the anchor.
    bound: String,
}

impl Pass<'_, '_> {
    pub(super) fn name_bound_copies(&mut self) {
        let roots = self.graph.roots.iter();
        let offered: FxHashSet<NodeId> =
            roots.flat_map(|root| root.definitions.iter().chain(&root.node)).copied().collect();
        let mut scoped = Vec::from_iter(self.ids.iter().map(|((_, _, scope), id)| (*id, *scope)));
        let mut copies: FxHashMap<_, usize> = FxHashMap::default();
        scoped
            .iter()
            .for_each(|(id, _)| *copies.entry(self.graph[*id].origin.span).or_default() += 1);
        scoped.retain(|(id, _)| self.graph[*id].is_named() && !offered.contains(id));
        let place = |(id, scope): (NodeId, ScopeId)| {
            let (node, binders) = (&self.graph[id], self.binders(scope));
            let own = self.anchored_by(node).map(|binder| (binder, true));
            let is_outside = |binder: &Binder| {
                binder.file != node.origin.span.file || binder.pointer != node.origin.pointer
            };
            let (binder, is_bound) =
                own.or(binders.into_iter().find(is_outside).map(|it| (it, false)))?;
            let outer = self.ids.get(&(binder.file, binder.pointer, scope)).copied();
            let place = match outer.filter(|outer| only_target(&self.graph[*outer]) == Some(id)) {
                Some(outer) => Place::Conjunct(outer),
                None if is_bound
                    && (only_target(node).is_some()
                        || node.types.is_none() && node.not.is_some()) =>
                {
                    Place::Synthetic
                }
                None if is_bound || copies[&node.origin.span] > 1 => {
                    Place::Definition(format!("{} {}", binder.name, node.name()?))
                }
                None => return None,
            };
            Some((id, place))
        };
        for (id, place) in Vec::from_iter(scoped.into_iter().filter_map(place)) {
            self.node_mut(id).origin.place = place;
        }
    }

    fn binders(&self, scope: ScopeId) -> Vec<Binder> {
        let bindings = self.scopes.all_bindings(scope).iter();
        bindings.filter_map(|(anchor, resource)| self.binder(*resource, anchor)).collect()
    }

    /// The binder that has this node in its `$defs`, if others bind the same anchor.
    fn anchored_by(&self, node: &Node) -> Option<Binder> {
        node.origin.keyword("$dynamicAnchor")?;
        let is_it = |binder: &Binder| {
            binder.file == node.origin.span.file
                && binder.bound == node.origin.pointer
                && binder.bound != binder.pointer
        };
        self.scopes.each().flat_map(|scope| self.binders(scope)).find(is_it)
    }

    fn binder(&self, resource: crate::load::ResourceId, anchor: &str) -> Option<Binder> {
        let at = self.registry[resource].dynamic_anchors.get(anchor)?;
        let is_root = at.pointer == self.registry[resource].root.pointer;
        let outer = at.pointer.rsplit_once("/$defs/").filter(|_| !is_root);
        let outer = outer.map_or(at.pointer.as_str(), |(outer, _)| outer);
        let stem = self.registry.document(resource).stem();
        let name = pointer::segments(outer).last().map_or_else(|| stem.to_owned(), Into::into);
        Some(Binder {
            file: at.json.span.file,
            pointer: outer.to_owned(),
            name,
            bound: at.pointer.clone(),
        })
    }
}

/// The target of a schema that is nothing but a reference.
fn only_target(node: &Node) -> Option<NodeId> {
    let [target] = node.references[..] else { return None };
    node.has_same_rules(&Node { references: vec![target], ..Node::default() }).then_some(target)
}
