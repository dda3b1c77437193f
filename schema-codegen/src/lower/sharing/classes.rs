//! Sorts the types into classes of equal ones.
//!
//! All types of one outline start in one class. A class is split until its types hold types of the
//! same classes, so two recursive types are equal unless something in their cycles differs.

use super::held_by;
use super::signature::outline;
use crate::analyze::{SchemaId, group_by};
use crate::edition;
use crate::lower::{Lowerer, Model, TypeId};
use std::hash::Hash;

pub(super) struct Classes {
    /// The classes of several types, each in the order of the model.
    groups: Vec<Vec<TypeId>>,
    /// For each type, the first of its class.
    firsts: Vec<TypeId>,
}

impl Classes {
    pub fn groups(&self) -> &[Vec<TypeId>] {
        &self.groups
    }

    pub fn into_groups(self) -> Vec<Vec<TypeId>> {
        self.groups
    }

    pub fn split_by<K: Clone + Eq + Hash>(&mut self, mut key: impl FnMut(TypeId) -> K) {
        self.split(|group| {
            let parts = group_by(group.iter().map(|id| (key(*id), *id)));
            parts.into_iter().map(|(_, part)| part).collect()
        });
    }

    fn split(&mut self, mut parts_of: impl FnMut(&[TypeId]) -> Vec<Vec<TypeId>>) {
        self.groups = self.groups.iter().flat_map(|group| parts_of(group)).collect();
        for group in &self.groups {
            group.iter().for_each(|id| self.firsts[id.0] = group[0]);
        }
        self.groups.retain(|group| group.len() > 1);
    }

    /// Each round sees one level deeper, and no type is deeper than rustc allows.
    pub fn refine(&mut self, model: &Model) {
        let mut held = vec![Vec::new(); model.types.len()];
        self.groups.iter().flatten().for_each(|id| held[id.0] = held_by(model, *id));
        for _ in 0..edition::NESTING_STEPS {
            let before = self.firsts.clone();
            self.split_by(|id| Vec::from_iter(held[id.0].iter().map(|inner| before[inner.0])));
            if self.firsts == before {
                return;
            }
        }
        self.split_by(|id| id);
    }
}

impl Lowerer<'_, '_> {
    /// The cheap comparisons come first.
    pub(super) fn equal_types(&mut self) -> Classes {
        let firsts = (0..self.model.types.len()).map(TypeId).collect();
        let mut classes = Classes { groups: vec![self.model.order.clone()], firsts };
        classes.split_by(|id| outline(&self.model[id]));
        classes.refine(&self.model);
        classes.split_by(|id| self.annotations(id));
        classes.split(|group| self.split_by_checks(group));
        classes
    }

    /// A type is compared with the most recent few that differ, which keeps the time linear.
    fn split_by_checks(&mut self, group: &[TypeId]) -> Vec<Vec<TypeId>> {
        let mut parts: Vec<(Option<SchemaId>, Vec<TypeId>)> = Vec::new();
        let mut recent: Vec<usize> = Vec::new();
        for id in group {
            let schema = self.model[*id].schema;
            let found = recent.iter().position(|at| self.have_same_checks(parts[*at].0, schema));
            let at = found.map_or(parts.len(), |found| recent.remove(found));
            if found.is_none() {
                parts.push((schema, Vec::new()));
            }
            parts[at].1.push(*id);
            recent.insert(0, at);
            recent.truncate(edition::COMPARED_TYPES);
        }
        parts.into_iter().map(|(_, part)| part).collect()
    }

    /// A part has no schema: the struct around it has its checks.
    fn have_same_checks(&mut self, one: Option<SchemaId>, other: Option<SchemaId>) -> bool {
        one == other
            || one.zip(other).is_some_and(|(one, other)| {
                self.logic.schema_entails(one, other) && self.logic.schema_entails(other, one)
            })
    }
}
