//! The option `defaults = "fill"`: a member with a default is always there, so its field is no `Option`.
//!
//! The schema and its validators stay as they are. Reading supplies the default, and only where it
//! is proved that no valid document becomes invalid by that.
//!
//! | file | finds |
//! |---|---|
//! | `facts` | what is known of every object that a struct or a variant holds |
//! | `candidates` | the default of each field and tag, in the case that it belongs to |
//! | `safety`, `rules` | the defaults that some rule could refuse |
//! | `tags` | the variant for an absent tag |
//! | `growth` | the defaults that bring themselves back, and the sections that have none inside |

mod candidates;
mod facts;
mod growth;
mod rules;
mod safety;
mod tags;

use super::literals::Reader;
use super::{Choice, Field, Fill, Lowerer, Model, Preset, Record, Role, Shape, TypeId, Withheld};
use crate::graph::Literal;

/// A record: its type, and its position among [`Shape::records`].
type Place = (TypeId, usize);

/// Where a default would go.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Home {
    Field(Place, usize),
    /// The tag of this enum.
    Tag(TypeId),
}

impl Home {
    fn owner(self) -> TypeId {
        let (Home::Field((id, _), _) | Home::Tag(id)) = self;
        id
    }
}

struct Candidate {
    home: Home,
    key: String,
    value: Literal,
    /// Whether it is an empty object for a member that has no default of its own.
    is_section: bool,
    withheld: Option<Withheld>,
}

impl Model {
    fn record_at(&self, (id, position): Place) -> &Record {
        self[id].shape.records()[position]
    }

    fn field_mut(&mut self, (id, position): Place, index: usize) -> &mut Field {
        &mut self.types[id.0].shape.records_mut().swap_remove(position).fields[index]
    }

    fn filled_fields(&self) -> Vec<(Place, usize)> {
        let mut found = Vec::new();
        for id in &self.order {
            for (position, record) in self[*id].shape.records().into_iter().enumerate() {
                let filled = record.fields.iter().enumerate().filter(|(_, it)| it.is_filled());
                found.extend(filled.map(|(index, _)| ((*id, position), index)));
            }
        }
        found
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn fill_defaults(&mut self) {
        let facts = facts::Facts::of(&self.model, self.logic);
        let mut candidates = candidates::find(&self.model, self.logic, &facts);
        safety::check(&self.model, self.logic, &facts, &mut candidates);
        let gone = tags::redirect(&mut self.model, &mut candidates);
        growth::check(&self.model, self.logic, &mut candidates);
        for Candidate { home, key, value, withheld, .. } in candidates {
            let Home::Field(place, index) = home else { continue };
            let field = self.model.field_mut(place, index);
            match withheld {
                _ if field.is_filled() => {}
                Some(reason) => field.fill = Some(Fill::Withheld(reason)),
                None => (field.role, field.fill) = (Role::Required(key), Some(Fill::With(value))),
            }
        }
        tags::remove_variants(&mut self.model, gone);
        self.note_keys_that_pick_variants();
    }

    /// A key whose presence picks a variant is required there, and `explain` must not pass over its default.
    fn note_keys_that_pick_variants(&mut self) {
        for id in self.model.order.clone() {
            let Shape::Enum(shape) = &mut self.model.types[id.0].shape else { continue };
            if !matches!(shape.choice, Choice::FirstMatch(..)) {
                continue;
            }
            let records = self.model.types[id.0].shape.records_mut().into_iter();
            for field in records.flat_map(|record| &mut record.fields) {
                let has_default =
                    field.slot.nodes.iter().any(|it| self.graph[*it].notes.default.is_some());
                if has_default && matches!(field.role, Role::Required(_)) {
                    field.fill.get_or_insert(Fill::Withheld(Withheld::Rule(rules::PRESENCE)));
                }
            }
        }
    }

    /// Gives each filled field its value in Rust. That comes late, since it may hold other defaults.
    pub(super) fn preset_filled_fields(&mut self) {
        let mut pending = self.model.filled_fields();
        while let Some((place, index)) = pending.pop() {
            let field = &self.model.record_at(place).fields[index];
            let value = Reader::new(&self.model, self.logic).with_presets().read_filled(field);
            let field = self.model.field_mut(place, index);
            field.preset = value.map(Preset::Filled);
            if let (None, Role::Required(key)) = (&field.preset, &field.role) {
                field.role = Role::Optional(key.clone(), None);
                field.fill = Some(Fill::Withheld(Withheld::Endless));
                // The values that are made already took this field for filled.
                pending = self.model.filled_fields();
            }
        }
    }
}
