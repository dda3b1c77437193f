//! The values that the schema supplies: defaults, and the tags that `new` fills in.

use super::literals::Reader;
use super::{Choice, Init, Lowerer, Model, Payload, Preset, Record, Role, Shape, Slot, Ty, TypeId};
use crate::analyze::{SchemaId, distinct};
use crate::graph::{Literal, NodeId};
use rustc_hash::FxHashSet;
use schema_runtime::__private::{Kind, Kinds};

impl<'g> Lowerer<'_, 'g> {
    pub(super) fn add_defaults(&mut self) {
        let tags = if self.edition.tags_are_preset {
            self.tags_of_variants()
        } else {
            FxHashSet::default()
        };
        for id in self.model.order.clone() {
            let default = self.own_default(id);
            self.model.types[id.0].default = default;
            if self.edition.variants_have_default_accessors {
                self.add_defaults_of_variants(id);
            }
            let Shape::Struct(record) = &self.model[id].shape else { continue };
            for index in 0..record.fields.len() {
                self.add_field_default(id, index, &tags);
            }
        }
        self.preset_filled_fields();
        for id in self.model.order.clone() {
            self.model.types[id.0].has_default = has_default(&self.model, id);
        }
    }

    /// That of an enum of values or of a newtype.
    fn own_default(&mut self, id: TypeId) -> Option<Init> {
        let definition = &self.model[id];
        let is_plain = definition.shape.is_plain_value();
        let schema = definition.schema.filter(|_| {
            is_plain && self.edition.defaults_give_default && !definition.has_mixed_defaults
        })?;
        let default = self.written_default(&definition.nodes)?;
        self.constant(&Ty::Named(id), schema, default)
    }

    fn add_field_default(&mut self, id: TypeId, index: usize, tags: &FxHashSet<(TypeId, String)>) {
        let Shape::Struct(record) = &self.model[id].shape else { return };
        let field = &record.fields[index];
        let Some(key) = field.key().filter(|_| !field.is_filled()).map(str::to_owned) else {
            return;
        };
        let (slot, is_required) = (field.slot.clone(), matches!(field.role, Role::Required(_)));
        let written = self.written_default(&slot.nodes);
        let is_tag = tags.contains(&(id, key.clone()));
        let tag = self.tag_value(id, &key, &slot, is_required, is_tag);
        let may_be_picked = is_tag && self.edition.objects_are_tables;
        let tag = tag.or_else(|| may_be_picked.then(|| self.picking_value(id, &key))?);
        let tag = tag.and_then(|value| self.constant(&slot.ty, slot.schema, &value));
        let wants_default = !is_required || self.edition.defaults_give_default;
        let default = written
            .filter(|_| wants_default)
            .and_then(|value| self.constant(&slot.ty, slot.schema, value));
        let Shape::Struct(record) = &mut self.model.types[id.0].shape else { return };
        let field = &mut record.fields[index];
        field.preset = match &mut field.role {
            Role::Optional(_, accessor) => {
                *accessor = default;
                tag.map(|tag| Preset::Tag(Init::Some(Box::new(tag))))
            }
            _ => tag.map(Preset::Tag).or(default.map(Preset::Default)),
        };
    }

    fn add_defaults_of_variants(&mut self, id: TypeId) {
        let shape = &self.model[id].shape;
        let records = shape.records().into_iter().filter(|_| matches!(shape, Shape::Enum(_)));
        let slots = records
            .flat_map(|record| &record.fields)
            .map(|field| matches!(field.role, Role::Optional(..)).then(|| field.slot.clone()));
        let defaults = Vec::from_iter(slots.collect::<Vec<_>>().into_iter().map(|slot| {
            let slot = slot?;
            // What a case says of a member comes after what the whole object says.
            let heads = self.head_nodes(slot.schema, false);
            let value = heads.iter().rev().find_map(|node| self.graph.written_default(*node))?;
            self.constant(&slot.ty, slot.schema, value)
        }));
        let records = self.model.types[id.0].shape.records_mut().into_iter();
        for (field, default) in records.flat_map(|record| &mut record.fields).zip(defaults) {
            if let Role::Optional(_, accessor) = &mut field.role {
                *accessor = default;
            }
        }
    }

    pub(super) fn written_default(&self, nodes: &[NodeId]) -> Option<&'g Literal> {
        let nodes = if self.edition.defaults_give_default {
            self.sure_nodes_from(nodes.to_vec())
        } else {
            nodes.to_vec()
        };
        nodes.iter().find_map(|node| self.graph[*node].notes.default.as_ref())
    }

    fn constant(&mut self, ty: &Ty, schema: SchemaId, value: &Literal) -> Option<Init> {
        let mut reader = Reader::new(&self.model, self.logic);
        (reader.logic.accepts(schema, value) != Some(false)).then(|| reader.read(ty, value))?
    }

    /// Each struct that a union holds, with each key that the union looks at.
    fn tags_of_variants(&self) -> FxHashSet<(TypeId, String)> {
        let mut tags = FxHashSet::default();
        for id in &self.model.order {
            let Shape::Enum(shape) = &self.model[*id].shape else { continue };
            for choice in shape.choice.flatten() {
                let Choice::ByTag { path, .. } = choice else { continue };
                let held = choice.variants().into_iter().filter_map(|index| {
                    match &shape.variants[index].payload {
                        Payload::Wrapped(slot) if path.len() == 1 => slot.ty.generated(),
                        _ => None,
                    }
                });
                tags.extend(held.map(|held| (held, path[0].clone())));
            }
        }
        tags
    }

    /// The one value of a tag by which every union picks the struct, though its own schema allows any.
    fn picking_value(&self, id: TypeId, key: &str) -> Option<Literal> {
        let mut values = Vec::new();
        for definition in self.model.order.iter().map(|id| &self.model[*id]) {
            let Shape::Enum(shape) = &definition.shape else { continue };
            let holds_it = |choice: &Choice| {
                let mut payloads =
                    choice.variants().into_iter().map(|it| &shape.variants[it].payload);
                payloads.any(
                    |it| matches!(it, Payload::Wrapped(slot) if slot.ty.generated() == Some(id)),
                )
            };
            for choice in shape.choice.flatten() {
                if let Choice::ByTag { path, named, other, .. } = choice
                    && *path == [key]
                {
                    values.extend(
                        named
                            .iter()
                            .filter(|(_, arm)| holds_it(arm))
                            .flat_map(|it| &it.0)
                            .map(Some),
                    );
                    values.extend(holds_it(other).then_some(None));
                }
            }
        }
        <[_; 1]>::try_from(distinct(values)).ok()?[0].cloned()
    }

    /// The one value that stands for the struct in this field: by a `discriminator`, or as the only
    /// one that the field can have where it is a tag or a `default`, or is known to have where it is required.
    fn tag_value(
        &mut self,
        id: TypeId,
        key: &str,
        slot: &Slot,
        is_required: bool,
        is_tag: bool,
    ) -> Option<Literal> {
        if !self.edition.tags_are_preset {
            return None;
        }
        let of_node = |node: &NodeId| {
            let tags = self.graph[*node].notes.tags.iter().filter(|(tag, _)| tag == key);
            Some(distinct(tags.flat_map(|(_, values)| values.clone())))
                .filter(|values| !values.is_empty())
        };
        let mapped = self.model[id].nodes.iter().find_map(of_node);
        let terms = self.logic.terms_of(slot.schema).within(Kinds::ALL.without(Kind::Null));
        let values = match (mapped, self.logic.finite_values(terms)) {
            (Some(mapped), _) => mapped,
            (None, Some(listed))
                if is_tag || self.written_default(&slot.nodes) == listed.first() =>
            {
                listed
            }
            (None, None) if is_required => {
                let known = slot.nodes.iter().map(|node| &self.graph[*node].notes.known_values);
                known.flatten().cloned().collect()
            }
            _ => return None,
        };
        <[Literal; 1]>::try_from(values).ok().map(|[only]| only)
    }
}

/// Whether a value that names no field makes sense.
fn has_default(model: &Model, id: TypeId) -> bool {
    let needs_nothing = |record: &Record| {
        record.fields.iter().all(|field| match (&field.role, field.slot.ty.leaf()) {
            (Role::Part, Ty::Named(part)) => has_default(model, *part),
            (role, _) => field.preset.is_some() || !matches!(role, Role::Required(_)),
        })
    };
    model[id].default.is_some()
        || match &model[id].shape {
            Shape::Unit => true,
            Shape::Newtype(slot) => matches!(slot.ty, Ty::List(_) | Ty::Map(..) | Ty::Nullable(_)),
            Shape::Struct(record) => needs_nothing(record),
            Shape::Tuple(tuple) => tuple.required == 0,
            Shape::Enum(shape) => shape.default.is_some_and(|index| {
                matches!(&shape.variants[index].payload, Payload::Record(record) if needs_nothing(record))
            }),
        }
}
