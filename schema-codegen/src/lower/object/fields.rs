//! Builds the fields of a struct or a variant from the rows of a table.

use super::Scope;
use super::cells::{Cell, Presence};
use super::table::Table;
use crate::analyze::{Key, SchemaId, Terms};
use crate::lower::naming::{Name, name_fields};
use crate::lower::{Field, LeftRule, Lowerer, Misfit, Record, Role, Unknown};
use rustc_hash::FxHashMap;
use schema_runtime::__private::{Kind, Kinds};

impl Lowerer<'_, '_> {
    pub(super) fn record_of(&mut self, table: &Table, scope: &Scope, name: &Name) -> Record {
        let (view, is_whole) = (&table.view, scope.rows.is_none());
        let takes_all =
            matches!(&table.enums[..], [only] if only.holders.iter().all(|it| it.whole.is_some()));
        let is_open = table.unnamed == SchemaId::ANY && view.facts.matching.is_empty();
        let wraps = table.enums.iter().flat_map(|it| &it.holders).any(|it| it.whole.is_some());
        let scope =
            &Scope { has_room: if is_whole { is_open } else { scope.has_room }, ..scope.clone() };
        let positions: FxHashMap<Key, usize> = view.keys.iter().copied().zip(0..).collect();
        let (mut record, mut fields) = (Record::default(), Vec::new());
        for key in &table.rows {
            let (cell, text) = (self.cell(view, *key), self.logic.name(*key).to_owned());
            let constant = self.constant_in(&cell);
            if cell.presence == Presence::Forbidden {
                record.forbidden.push(text);
            } else if let Some(constant) = constant {
                record.constants.push((text, constant));
            } else if !(is_whole && self.is_entry(table, *key)) {
                let is_conditional = scope.depth > 0 || view.rules_by_key.contains_key(key);
                let may_spill = scope.has_room && is_conditional && !wraps;
                fields.push((positions[key], self.field_of(*key, cell, may_spill, scope, name)));
            }
        }
        let mut words =
            Vec::from_iter(table.rows.iter().map(|key| self.speller.snake(self.logic.name(*key))));
        let spills = fields.iter().any(|(_, field)| field.misfit == Misfit::Unknown);
        let scope = &Scope {
            outer_keys: scope.outer_keys.clone().filter(|_| table.enums.len() == 1 && !spills),
            ..scope.clone()
        };
        for cases in &table.enums {
            let position = cases.rows.iter().filter_map(|key| positions.get(key)).next();
            let word = self.enum_word(cases, scope, &words);
            fields.push((
                position.copied().unwrap_or(usize::MAX),
                self.enum_field(table, cases, &word, scope, name),
            ));
            words.push(self.speller.snake(&word));
        }
        fields.sort_by_key(|(position, _)| *position);
        record.fields = fields.into_iter().map(|(_, field)| field).collect();
        if is_whole && !takes_all {
            self.add_maps(table, &mut record, name);
        } else {
            record.unknown = Unknown::Skip(SchemaId::ANY);
        }
        name_fields(&mut record.fields, self.speller);
        record.rules.clone_from(&view.facts.rest);
        for (rule, why) in &table.left {
            let keys = self.logic.mentioned_keys(&[*rule]).into_iter();
            let keys = keys.map(|key| self.logic.name(key).to_owned()).collect();
            record.validator_rules.push(LeftRule { term: *rule, keys, why: Some(*why) });
        }
        record
    }

    /// With `may_spill`, a member that has a `pattern` and no `type` is a string, or else in `extra`.
    fn field_of(
        &mut self,
        key: Key,
        cell: Cell,
        may_spill: bool,
        scope: &Scope,
        name: &Name,
    ) -> Field {
        let text = self.logic.name(key).to_owned();
        let shared = scope.sources.get(&key).filter(|(schema, _)| {
            self.logic.schema_entails(cell.schema, *schema)
                && self.adds_no_type(cell.schema, *schema)
        });
        let (mut source, hint) =
            shared.cloned().unwrap_or_else(|| (cell.schema, name.child(&text)));
        source = self.narrowest_definition(source);
        let is_required = cell.presence == Presence::Required;
        let suggested =
            self.suggested_kind(source).filter(|_| cell.is_partial || may_spill && !is_required);
        if let Some(kind) = suggested {
            let only = self.logic.schema_of(Terms::ANY.within(Kinds::only(kind)));
            source = self.logic.all_schemas([source, only]);
        }
        self.logic.spend(64);
        let ty = self.lower(source, &hint);
        let mut slot = self.slot_of(ty, cell.schema);
        let is_partial = cell.is_partial || suggested.is_some();
        if let Some(typing) = self.typing(source).ok().filter(|_| is_partial) {
            let null = if typing.is_nullable { Kinds::only(Kind::Null) } else { Kinds::NONE };
            let held = self.logic.schema_of(Terms::ANY.within(typing.kinds | null));
            slot.schema = self.logic.all_schemas([cell.schema, held]);
        }
        let role = if is_required {
            Role::Required(text.clone())
        } else {
            Role::Optional(text.clone(), None)
        };
        let misfit = if is_partial { Misfit::Unknown } else { Misfit::Invalid };
        Field { misfit, ..Field::new(text, slot, role) }
    }
}
