//! The members that have no field of their own: plain maps, pattern maps and `extra`.

use super::cells::Presence;
use super::table::Table;
use crate::analyze::{Key, SchemaId};
use crate::graph::PatternId;
use crate::lower::naming::Name;
use crate::lower::{Field, Lowerer, Record, Role, Slot, Ty, Unknown};
use crate::options::UnknownFields;

impl Lowerer<'_, '_> {
    /// One map for each pattern and one for the rest, or a single map if they have one type.
    fn map_slots(&mut self, table: &Table, name: &Name) -> Vec<(Option<PatternId>, Slot)> {
        let facts = &table.view.facts;
        let unmatched = [self.unmatched_schema(facts), self.unevaluated_members(&table.view)];
        let (patterns, mut rest) = (self.pattern_schemas(facts), self.logic.all_schemas(unmatched));
        let takes_all =
            |(pattern, _): &(PatternId, SchemaId)| self.graph[*pattern].matches_ordinary_texts();
        let is_catch_all = !self.options.exact_types && patterns.iter().any(takes_all);
        // Where the cases only repeat the facts, the schema of the facts keeps its name.
        if table.unnamed == SchemaId::NEVER || self.unnamed_schema(facts) == SchemaId::ANY {
            rest = self.logic.all_schemas([rest, table.unnamed]);
        }
        let mut schemas =
            Vec::from_iter(patterns.into_iter().map(|(it, schema)| (Some(it), schema)));
        if is_catch_all {
            schemas.sort_by_key(|(it, _)| {
                it.is_some_and(|it| self.graph[it].matches_ordinary_texts())
            });
            schemas.last_mut().into_iter().for_each(|(pattern, _)| *pattern = None);
        } else {
            schemas.push((None, rest));
        }
        schemas.retain(|(_, schema)| !self.logic.kinds(*schema).is_empty());
        let slot = |(pattern, schema): &(_, SchemaId)| {
            (*pattern, self.slot(*schema, &name.child("value")))
        };
        let mut slots = Vec::from_iter(schemas.iter().map(slot));
        if slots.len() > 1 && slots.iter().all(|(_, slot)| slot.ty == slots[0].1.ty) {
            slots.truncate(1);
            slots[0].0 = None;
            slots[0].1.schema = self.logic.any_schemas(schemas.into_iter().map(|(_, it)| it));
        }
        slots
    }

    /// Whether a row needs no field: it is forbidden, or a typed map holds it if it is there.
    pub(super) fn is_entry(&mut self, table: &Table, key: Key) -> bool {
        let (cell, values) = (self.cell(&table.view, key), self.unnamed_schema(&table.view.facts));
        let is_typed = table.unnamed != SchemaId::NEVER && self.typing(values).is_ok();
        cell.presence == Presence::Optional && !cell.is_declared && is_typed
    }

    /// The map that the object is, if it has no fields and one type of value.
    pub(super) fn plain_map(&mut self, table: &Table, name: &Name) -> Option<Ty> {
        let has_field =
            |key: &Key| self.cell(&table.view, *key).has_field() && !self.is_entry(table, *key);
        if !table.enums.is_empty() || table.rows.iter().any(has_field) {
            return None;
        }
        let [(_, slot)] = <[_; 1]>::try_from(self.map_slots(table, name)).ok()?;
        Some(Ty::Map(self.key_type(&table.view.facts, name), Box::new(slot.ty)))
    }

    pub(super) fn add_maps(&mut self, table: &Table, record: &mut Record, name: &Name) {
        let has_fields = !(record.fields.is_empty() && record.constants.is_empty());
        let drops_unknown = has_fields && self.options.unknown_fields == UnknownFields::Ignore;
        for (pattern, slot) in self.map_slots(table, name) {
            let name = match pattern.map(|pattern| self.graph[pattern].literal_words()) {
                None if drops_unknown => {
                    record.unknown = Unknown::Skip(slot.schema);
                    continue;
                }
                None => "extra".to_owned(),
                Some(None) if record.fields.iter().any(|it| it.name == "entries") => {
                    "other_entries".to_owned()
                }
                Some(None) => "entries".to_owned(),
                Some(Some(words)) => format!("{words}_entries"),
            };
            record.fields.push(Field::new(name, slot, Role::Entries(pattern)));
        }
    }
}
