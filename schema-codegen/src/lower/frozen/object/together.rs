//! `anyOf` branches that may hold together, whose keys all become fields of one struct.
//!
//! With `anyOf: [{needs an integer phone}, {needs a string mail}]`, an enum would leave one key
//! untyped where both are there. The struct has `phone: Option<i64>` and `mail: Option<String>`.
//! `{"phone": 1, "mail": 5}` is valid too, and its `mail` goes to `extra`.

use super::Scope;
use super::layout::Layout;
use crate::analyze::{Key, Members, SchemaId, Term, TermId, group_by};
use crate::edition;
use crate::graph::Place;
use crate::lower::naming::Name;
use crate::lower::{Field, Lowerer, Misfit, Role};
use schema_runtime::__private::Kind;

impl Lowerer<'_, '_> {
    /// The schema of each key that the branches declare, if they are to share a struct.
    pub(super) fn joint_members(
        &mut self,
        rule: TermId,
        scope: &Scope<'_>,
    ) -> Option<Vec<(Key, SchemaId)>> {
        let branches = self.logic.branches(rule);
        let may_share = self.edition.overlapping_branches_share_a_struct
            && scope.is_whole
            && matches!(self.logic.peek(rule), Term::Any(_))
            && branches.len() <= edition::COMPARED_BRANCHES
            && branches.iter().all(|branch| self.is_in_place_in_any_of(*branch, scope));
        if !may_share {
            return None;
        }
        let members: Vec<Members> =
            branches.iter().map(|branch| self.logic.members(*branch)).collect();
        let has_only_keys = |members: &Members| {
            members.others.is_empty() && members.matching.is_empty() && members.rest.is_empty()
        };
        if !members.iter().all(has_only_keys)
            || self.logic.are_disjoint(TermId::TRUE, &branches, Kind::Object)
        {
            return None;
        }
        let mut declared = Vec::new();
        for members in &members {
            let keys = members.keys.iter().filter(|key| members.declared.contains_key(key));
            declared.extend(keys.map(|key| (*key, self.logic.member_schema(members, *key).0)));
        }
        let one_schema = |(key, schemas): (Key, Vec<SchemaId>)| {
            let mut agree = |other: &SchemaId| {
                self.logic.schema_implies(*other, schemas[0])
                    && self.logic.schema_implies(schemas[0], *other)
            };
            schemas.iter().all(&mut agree).then_some((key, schemas[0]))
        };
        group_by(declared).into_iter().map(one_schema).collect()
    }

    /// An author who wrote `oneOf` meant one branch, also where the branches are read as `anyOf`.
    fn is_in_place_in_any_of(&self, branch: TermId, scope: &Scope<'_>) -> bool {
        scope.written.get(&branch).is_some_and(|node| match self.graph[*node].origin.place {
            Place::Other(parent) => self.graph[parent].origin.keyword("anyOf").is_some(),
            _ => false,
        })
    }

    /// The members that only such branches know of.
    pub(super) fn members_of_some_branches(
        &mut self,
        layout: &Layout,
        scope: &Scope<'_>,
    ) -> Vec<(Key, SchemaId)> {
        let mut held = layout.keys.clone();
        held.extend(layout.groups.iter().flat_map(|owned| &owned.keys));
        let mut found = Vec::new();
        for rule in &layout.rules {
            for (key, schema) in self.joint_members(*rule, scope).unwrap_or_default() {
                let (common, _) = self.logic.member_schema(&layout.members, key);
                let schema = self.logic.all_schemas([schema, common]);
                if !held.contains(&key) && !self.logic.kinds(schema).is_empty() {
                    held.push(key);
                    found.push((key, schema));
                }
            }
        }
        found
    }

    pub(super) fn fields_of_some_branches(
        &mut self,
        layout: &Layout,
        scope: &Scope<'_>,
        name: &Name,
    ) -> Vec<Field> {
        let members = self.members_of_some_branches(layout, scope);
        let field = |(key, schema): (Key, SchemaId)| {
            let key = self.logic.name(key).to_owned();
            let slot = self.slot(schema, &name.child(&key));
            Field {
                misfit: Misfit::Unknown,
                ..Field::new(key.clone(), slot, Role::Optional(key, None))
            }
        };
        members.into_iter().map(field).collect()
    }
}
