//! What the facts of an object say of the members whose keys they do not name.

use super::naming::Name;
use super::{Lowerer, Shape, Ty, TypeId};
use crate::analyze::{Members, SchemaId, group_by};
use crate::graph::{Literal, PatternId};
use schema_runtime::__private::{Kind, Kinds};

impl Lowerer<'_, '_> {
    /// A schema that every member without a named key satisfies.
    pub(super) fn unnamed_schema(&mut self, members: &Members) -> SchemaId {
        let mut schemas = vec![self.unmatched_schema(members)];
        schemas.extend(self.pattern_schemas(members).into_iter().map(|(_, schema)| schema));
        self.logic.any_schemas(schemas)
    }

    /// For the members whose key is not named and matches no pattern.
    pub(super) fn unmatched_schema(&mut self, members: &Members) -> SchemaId {
        let matches_all =
            members.matching.iter().any(|(pattern, _)| self.graph[*pattern].matches_everything());
        if matches_all || self.names_only_keys(members) {
            return SchemaId::NEVER;
        }
        let is_known =
            |pattern: &PatternId| members.matching.iter().any(|(known, _)| known == pattern);
        let applying =
            members.others.iter().filter(|(cover, _)| cover.patterns.iter().all(is_known));
        self.logic.all_schemas(applying.map(|(_, schema)| *schema))
    }

    pub(super) fn pattern_schemas(&mut self, members: &Members) -> Vec<(PatternId, SchemaId)> {
        if members.matching.is_empty() || self.names_only_keys(members) {
            return Vec::new();
        }
        let everywhere = members
            .others
            .iter()
            .filter(|(cover, _)| cover.patterns.is_empty())
            .map(|(_, schema)| *schema);
        (group_by(members.matching.iter().copied()).into_iter())
            .map(|(pattern, schemas)| {
                (pattern, self.logic.all_schemas(schemas.into_iter().chain(everywhere.clone())))
            })
            .filter(|(_, schema)| *schema != SchemaId::NEVER)
            .collect()
    }

    fn listed_names(&mut self, members: &Members) -> Option<(SchemaId, Vec<Literal>)> {
        let names = self.logic.all_schemas(members.names.iter().copied());
        let term = self.logic.term(names, Kind::String);
        Some((names, self.logic.listed(term, Kind::String)?))
    }

    /// Whether `propertyNames` allows no key but the named ones.
    fn names_only_keys(&mut self, members: &Members) -> bool {
        let is_named = |this: &mut Self, name: &Literal| matches!(name, Literal::String(name) if members.keys.contains(&this.logic.key(name)));
        !members.names.is_empty()
            && self
                .listed_names(members)
                .is_some_and(|(_, names)| names.iter().all(|name| is_named(self, name)))
    }

    /// The enum of the keys, or the newtype of the definition that they must satisfy.
    pub(super) fn key_type(&mut self, members: &Members, name: &Name) -> Option<TypeId> {
        let is_listed = self.listed_names(members).is_some_and(|(_, names)| !names.is_empty());
        let names = self.logic.all_schemas(members.names.iter().copied());
        let is_named = self.edition.definitions_keep_their_names
            && self.applying_nodes(names).iter().any(|node| self.graph[*node].is_named());
        let key = (is_listed || is_named)
            .then(|| self.lower_within(names, Kinds::only(Kind::String), &name.child("key")));
        let Some(Ty::Named(id)) = key else { return None };
        match &self.model[id].shape {
            Shape::Enum(shape) if shape.is_fieldless() => Some(id),
            Shape::Newtype(slot) if is_named && slot.ty == Ty::String => Some(id),
            _ => None,
        }
    }
}
