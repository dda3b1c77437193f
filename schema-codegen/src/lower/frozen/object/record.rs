//! The fields of a struct or of a variant.

use super::Scope;
use super::layout::{Layout, Owned};
use crate::analyze::{Key, SchemaId};
use crate::lower::naming::{Name, make_variants_distinct, name_fields};
use crate::lower::{
    Enum, Field, LeftRule, Lowerer, Payload, Record, Role, Shape, Slot, Ty, Unknown,
};
use rustc_hash::{FxHashMap, FxHashSet};

impl Lowerer<'_, '_> {
    pub(super) fn record(&mut self, layout: Layout, scope: &Scope<'_>, name: &Name) -> Record {
        let members = &layout.members;
        let mut record = Record::default();
        let positions: FxHashMap<Key, usize> = members.keys.iter().copied().zip(0..).collect();
        let position = |key: Option<&Key>| {
            key.and_then(|key| positions.get(key)).copied().unwrap_or(usize::MAX)
        };
        let mut fields = Vec::new();
        for key in &layout.keys {
            let (schema, _) = self.logic.member_schema(members, *key);
            let (text, is_required) =
                (self.logic.name(*key).to_owned(), members.required.contains(key));
            if self.logic.kinds(schema).is_empty() {
                record.forbidden.push(text);
            } else if let Some(constant) = self.constant_of(schema).filter(|_| is_required) {
                record.constants.push((text, constant));
            } else {
                let mut slot = self.slot(schema, &name.child(&text));
                if let Some((_, wider)) = layout.wider.iter().find(|(shared, _)| shared == key) {
                    slot.schema = self.logic.any_schemas([schema, *wider]);
                }
                let role = if is_required {
                    Role::Required(text.clone())
                } else {
                    Role::Optional(text.clone(), None)
                };
                fields.push((position(Some(key)), Field::new(text, slot, role)));
            }
        }
        for owned in &layout.groups {
            fields.push((position(owned.keys.first()), self.part(owned, &layout, scope, name)));
        }
        fields.sort_by_key(|(position, _)| *position);
        record.fields = fields.into_iter().map(|(_, field)| field).collect();
        if scope.is_whole && !layout.leaves_no_members() {
            record.fields.extend(self.fields_of_some_branches(&layout, scope, name));
            self.add_entries(&layout, &mut record, name);
        } else {
            record.unknown = Unknown::Skip(SchemaId::ANY);
        }
        name_fields(&mut record.fields, self.speller);
        let keys_of = |rule| {
            self.logic
                .mentioned_keys(&[rule])
                .into_iter()
                .map(|key| self.logic.name(key).to_owned())
                .collect()
        };
        let of_cases = layout.groups.iter().flat_map(|owned| &owned.group.rules);
        record.rules = layout.rules.iter().chain(&members.rest).chain(of_cases).copied().collect();
        record.validator_rules = layout
            .rules
            .iter()
            .map(|rule| LeftRule { term: *rule, keys: keys_of(*rule), why: None })
            .collect();
        record
    }

    /// The enum field for one group of cases.
    fn part(&mut self, owned: &Owned, layout: &Layout, scope: &Scope<'_>, name: &Name) -> Field {
        let own: FxHashSet<&Key> = owned.keys.iter().collect();
        let mut inside = Scope { is_whole: false, ..scope.inside(&owned.group) };
        let elsewhere = layout.groups.iter().flat_map(|other| &other.keys).chain(&layout.keys);
        inside.outer.extend(elsewhere.filter(|key| !own.contains(key)));
        let field = self.group_label(&owned.group, scope);
        let (id, mut variants) = (self.reserve(), Vec::new());
        let (choice, default) = self.add_variants(&owned.group, &inside, name, &mut variants);
        make_variants_distinct(&mut variants);
        for variant in variants.iter_mut().filter(|it| matches!(it.payload, Payload::Wrapped(_))) {
            variant.outer_keys =
                layout.keys.iter().map(|key| self.logic.name(*key).to_owned()).collect();
        }
        let type_name = name.child(&field);
        let declared = owned
            .group
            .tag
            .as_ref()
            .map_or(SchemaId::ANY, |path| self.schema_at(&layout.members, path));
        // A part has no schema of its own to validate.
        let slot = Slot { is_guarded: false, ..self.slot_of(Ty::Named(id), declared) };
        let definition = &mut self.model.types[id.0];
        (definition.name, definition.naming) = (type_name.text, type_name.naming);
        definition.shape = Shape::Enum(Enum { variants, choice, default });
        Field::new(field, slot, Role::Part)
    }
}
