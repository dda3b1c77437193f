//! What the fields of a struct or a variant enforce, each with the schema of its slot.

use super::Proof;
use super::choices::Place;
use crate::analyze::{Key, Members, SchemaId, TermId};
use crate::graph::Literal;
use crate::lower::{Misfit, Record, Role, Shape, Unknown};
use rustc_hash::FxHashMap;
use schema_runtime::__private::Kind;

/// What reading asks of one member.
#[derive(Clone, Copy)]
enum Held<'r> {
    Required(SchemaId),
    Optional(SchemaId),
    Constant(&'r Literal),
}

impl Proof<'_, '_> {
    /// `records` read one object together: a variant, and then those around it, out to the struct.
    /// All but the first have had their part decided.
    pub(super) fn records_enforce(&mut self, records: &[&Record], wanted: TermId) -> bool {
        let Some(innermost) = records.first() else { return false };
        let mut parts = innermost.fields.iter().filter(|field| matches!(field.role, Role::Part));
        match (parts.next(), parts.next()) {
            (None, _) => self.fields_enforce(records, wanted).unwrap_or(false),
            (Some(part), None) => match part.slot.ty.generated().map(|id| &self.model[id].shape) {
                Some(Shape::Enum(shape)) => {
                    self.choice_enforces(shape, &shape.choice, &Place::of_part(records, wanted))
                }
                _ => false,
            },
            // The proof would take the product of their cases.
            (Some(_), Some(_)) => false,
        }
    }

    /// `None` for records that this cannot follow.
    fn fields_enforce(&mut self, records: &[&Record], wanted: TermId) -> Option<bool> {
        let wanted = self.logic.settle(wanted, Kind::Object);
        let members = self.logic.members(wanted);
        if !(members.rest.is_empty() && members.names.is_empty() && members.matching.is_empty()) {
            return Some(false);
        }
        let (held, for_unknown) = self.held_by(records)?;
        let covered = members.others.iter().flat_map(|(cover, _)| &cover.keys);
        let mut keys: Vec<Key> =
            members.keys.iter().chain(covered).chain(held.keys()).copied().collect();
        keys.sort_unstable();
        keys.dedup();
        Some(
            members.others.iter().all(|(_, other)| self.logic.schema_entails(for_unknown, *other))
                && keys.into_iter().all(|key| {
                    let held = held.get(&key).copied().unwrap_or(Held::Optional(for_unknown));
                    self.member_is_enforced(&members, key, held)
                }),
        )
    }

    /// What reading asks of each named member, and of any other.
    fn held_by<'r>(
        &mut self,
        records: &[&'r Record],
    ) -> Option<(FxHashMap<Key, Held<'r>>, SchemaId)> {
        let outermost = records.last()?;
        let mut for_unknown = match outermost.unknown {
            Unknown::Skip(schema) => schema,
            Unknown::Refuse => SchemaId::NEVER,
        };
        let mut held = FxHashMap::default();
        for record in records {
            let mut named = Vec::new();
            for field in &record.fields {
                let schema = field.slot.schema;
                match &field.role {
                    _ if field.misfit == Misfit::Unknown => return None,
                    Role::Required(key) if field.is_filled() => {
                        named.push((key, Held::Optional(schema)));
                    }
                    Role::Required(key) => named.push((key, Held::Required(schema))),
                    Role::Optional(key, _) => named.push((key, Held::Optional(schema))),
                    Role::Part => {}
                    Role::Entries(None) if std::ptr::eq(*record, *outermost) => {
                        for_unknown = schema
                    }
                    Role::Entries(_) => return None,
                }
            }
            named.extend(record.constants.iter().map(|(key, value)| (key, Held::Constant(value))));
            named.extend(record.forbidden.iter().map(|key| (key, Held::Optional(SchemaId::NEVER))));
            // Reading tries the innermost record first, and its fields before its forbidden keys.
            for (key, how) in named {
                held.entry(self.logic.key(key)).or_insert(how);
            }
        }
        Some((held, for_unknown))
    }

    fn member_is_enforced(&mut self, members: &Members, key: Key, held: Held<'_>) -> bool {
        let (wanted, is_certain) = self.logic.member_schema(members, key);
        is_certain
            && match held {
                Held::Constant(value) => self.logic.accepts(wanted, value) == Some(true),
                Held::Optional(_) if members.required.contains(&key) => false,
                Held::Required(schema) | Held::Optional(schema) => {
                    self.logic.schema_entails(schema, wanted)
                }
            }
    }
}
