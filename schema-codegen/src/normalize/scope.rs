//! Dynamic scopes, worked out at compile time.
//!
//! What `$dynamicRef` means depends on the resources that were entered on the way to it. So a
//! subschema that leads to one gets a node for each way of binding the anchors.

use super::Pass;
use crate::load::{Location, ResourceId};
use crate::source::FileId;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

/// What an earlier pass found out.
#[derive(Default, PartialEq)]
pub(super) struct Dynamics {
    /// The anchors that a dynamic reference names and that several resources declare.
    contested: BTreeSet<String>,
    /// The subschemas that lead to no such reference, and so need only one node.
    unaffected: HashSet<(FileId, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ScopeId(usize);

impl ScopeId {
    pub const EMPTY: ScopeId = ScopeId(0);
}

/// For each contested anchor, the outermost resource that declares it.
pub(super) type Bindings = BTreeMap<String, ResourceId>;

pub(super) struct Scopes {
    bindings: Vec<Bindings>,
    ids: HashMap<Bindings, ScopeId>,
}

impl Scopes {
    pub fn new() -> Scopes {
        Scopes { bindings: vec![Bindings::new()], ids: HashMap::new() }
    }

    pub fn len(&self) -> usize {
        self.bindings.len()
    }

    pub fn each(&self) -> impl Iterator<Item = ScopeId> {
        (0..self.len()).map(ScopeId)
    }

    pub fn all_bindings(&self, scope: ScopeId) -> &Bindings {
        &self.bindings[scope.0]
    }

    pub fn binding(&self, scope: ScopeId, anchor: &str) -> Option<ResourceId> {
        self.bindings[scope.0].get(anchor).copied()
    }
}

impl Pass<'_, '_> {
    pub(super) fn scope_at(&mut self, at: &Location, outer: ScopeId) -> ScopeId {
        let Dynamics { contested, unaffected } = self.dynamics;
        if contested.is_empty() || unaffected.contains(&(at.json.span.file, at.pointer.clone())) {
            return ScopeId::EMPTY;
        }
        self.enter(outer, at.resource)
    }

    pub(super) fn enter(&mut self, outer: ScopeId, resource: ResourceId) -> ScopeId {
        let Scopes { bindings, ids } = &mut self.scopes;
        let added: Bindings = (self.registry[resource].dynamic_anchors.keys())
            .filter(|name| self.dynamics.contested.contains(*name))
            .filter(|name| !bindings[outer.0].contains_key(*name))
            .map(|name| (name.clone(), resource))
            .collect();
        if added.is_empty() {
            return outer;
        }
        let inner = bindings[outer.0].clone().into_iter().chain(added).collect();
        *ids.entry(inner).or_insert_with_key(|inner| {
            bindings.push(inner.clone());
            ScopeId(bindings.len() - 1)
        })
    }

    pub(super) fn learn_dynamics(&self) -> Dynamics {
        let mut declarations = HashMap::new();
        for name in self.registry.resources().iter().flat_map(|r| r.dynamic_anchors.keys()) {
            *declarations.entry(name).or_insert(0) += 1;
        }
        let references = || {
            (self.dynamic_references.iter())
                .filter(|(_, name)| declarations.get(name).is_some_and(|count| *count > 1))
        };
        let mut contested = self.dynamics.contested.clone();
        contested.extend(references().map(|(_, name)| name.clone()));
        if contested.is_empty() {
            return Dynamics::default();
        }
        let affected = self.graph.leading_to(references().map(|(id, _)| *id));
        let unaffected = (self.ids.iter())
            .filter(|(_, id)| !affected[id.0 as usize])
            .map(|((file, pointer, _), _)| (*file, pointer.clone()))
            .collect();
        Dynamics { contested, unaffected }
    }
}
