//! The members that have no field of their own: pattern maps, `extra`, and plain maps.

use super::Scope;
use super::layout::Layout;
use crate::analyze::{Atom, Key, Members, SchemaId};
use crate::graph::PatternId;
use crate::lower::implied::named_keys;
use crate::lower::naming::Name;
use crate::lower::{Field, Lowerer, Record, Role, Slot, Ty, Unknown};
use crate::options::UnknownFields;

impl Lowerer<'_, '_> {
    /// One map for each pattern and one for the rest, or a single map if they have one type.
    fn entry_slots(&mut self, layout: &Layout, name: &Name) -> Vec<(Option<PatternId>, Slot)> {
        let mut schemas: Vec<_> = self
            .pattern_schemas(&layout.members)
            .into_iter()
            .map(|(pattern, schema)| (Some(pattern), schema))
            .collect();
        let unmatched = [self.unmatched_schema(&layout.members), self.left_by_cases(layout)];
        schemas.push((None, self.logic.all_schemas(unmatched)));
        schemas.retain(|(_, schema)| !self.logic.kinds(*schema).is_empty());
        let mut slots: Vec<_> = schemas
            .iter()
            .map(|(pattern, schema)| (*pattern, self.slot(*schema, &name.child("value"))))
            .collect();
        if slots.len() > 1 && slots.iter().all(|(_, slot)| slot.ty == slots[0].1.ty) {
            slots.truncate(1);
            slots[0].0 = None;
            slots[0].1.schema =
                self.logic.any_schemas(schemas.into_iter().map(|(_, schema)| schema));
        }
        slots
    }

    /// A schema for the members that neither the struct nor the variant of their case holds.
    fn left_by_cases(&mut self, layout: &Layout) -> SchemaId {
        let mut bounds = vec![self.left_unevaluated(layout)];
        // With several enums, a key that one of them names may belong to another that does not hold it.
        if let [only] = &layout.groups[..] {
            let unnamed: Vec<SchemaId> =
                only.members.iter().map(|case| self.unnamed_schema(case)).collect();
            bounds.push(self.logic.any_schemas(unnamed));
        }
        // Where the cases only repeat the base, the base's own schema keeps its name.
        let of_base = self.unnamed_schema(&layout.members);
        bounds.retain(|bound| *bound == SchemaId::NEVER || of_base == SchemaId::ANY);
        self.logic.all_schemas(bounds)
    }

    /// The schema of `unevaluatedProperties`, if each key that may be evaluated then has a field.
    fn left_unevaluated(&mut self, layout: &Layout) -> SchemaId {
        let unevaluated = |this: &Self, members: &Members| {
            let mut atoms = members.rest.iter().filter_map(|term| this.logic.as_atom(*term));
            atoms.find_map(|atom| {
                if let Atom::Unevaluated(covers, schema) = atom {
                    Some((covers.clone(), *schema))
                } else {
                    None
                }
            })
        };
        let Some((covers, schema)) = unevaluated(self, &layout.members) else {
            return SchemaId::ANY;
        };
        let is_held_or_unevaluated = |case: &Members, key: &Key| {
            let covers_key = |(covers, _): (Vec<(_, crate::analyze::Cover)>, _)| {
                covers.iter().any(|(_, cover)| cover.keys.contains(key))
            };
            named_keys(case).contains(key) || !unevaluated(self, case).is_some_and(covers_key)
        };
        let has_a_field = |key: &Key| {
            let mut owners = layout.groups.iter().filter(|owned| owned.keys.contains(key));
            layout.keys.contains(key)
                || owners
                    .any(|owned| owned.members.iter().all(|case| is_held_or_unevaluated(case, key)))
        };
        let is_the_only_one = layout
            .members
            .rest
            .iter()
            .filter(|term| matches!(self.logic.as_atom(**term), Some(Atom::Unevaluated(..))))
            .count()
            == 1;
        let is_bounded = covers.iter().all(|(_, cover)| {
            !cover.everything && cover.patterns.is_empty() && cover.keys.iter().all(has_a_field)
        });
        if is_the_only_one && is_bounded { schema } else { SchemaId::ANY }
    }

    /// The map that the object is, if it has no named properties and one type of value.
    pub(super) fn as_map(&mut self, layout: &Layout, scope: &Scope<'_>, name: &Name) -> Option<Ty> {
        if !layout.groups.is_empty()
            || !self.members_of_some_branches(layout, scope).is_empty()
            || layout.keys.iter().any(|key| !layout.members.forbidden.contains(key))
        {
            return None;
        }
        let [(_, slot)] = <[_; 1]>::try_from(self.entry_slots(layout, name)).ok()?;
        Some(Ty::Map(self.key_type(&layout.members, name), Box::new(slot.ty)))
    }

    pub(super) fn add_entries(&mut self, layout: &Layout, record: &mut Record, name: &Name) {
        let slots = self.entry_slots(layout, name);
        let has_named_members = !(record.fields.is_empty() && record.constants.is_empty());
        for (pattern, slot) in slots {
            let name = match pattern {
                None if has_named_members
                    && self.options.unknown_fields == UnknownFields::Ignore =>
                {
                    record.unknown = Unknown::Skip(slot.schema);
                    continue;
                }
                None => "extra".to_owned(),
                Some(pattern) => self.graph[pattern]
                    .literal_words()
                    .map_or("entries".to_owned(), |words| format!("{words}_entries")),
            };
            record.fields.push(Field::new(name, slot, Role::Entries(pattern)));
        }
    }
}
