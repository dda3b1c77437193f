//! The one pass that lets reading leave out a check, and only by proof.
//!
//! Every slot and every type starts out guarded. This pass looks at nothing but the finished types
//! and their schemas, so no rule that picks, shares or names a type can remove a check.
//!
//! It keeps two promises, each of which may rely on both for the values further in:
//!
//! - what reads as a named type satisfies that type's schema;
//! - what is read into a slot satisfies that slot's schema.
//!
//! | file | proves |
//! |---|---|
//! | `slots` | that a type enforces a schema |
//! | `records` | that fields enforce what is asked of an object |
//! | `choices` | that each variant enforces what is left where it is picked |
//! | `tags` | that a second member with a tag's key cannot go unseen |

mod choices;
mod records;
mod slots;
mod tags;

use super::{Model, Payload, Shape, TypeId, Unknown};
use crate::analyze::{Logic, SchemaId};
use choices::Place;
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::{Kind, Kinds};

struct Proof<'p, 'g> {
    model: &'p Model,
    logic: &'p mut Logic<'g>,
    /// The JSON types that each type can be read from.
    kinds: FxHashMap<TypeId, Kinds>,
    /// The variants of the enum at hand that enforce their case only with their slot's guard.
    leaning: FxHashSet<usize>,
}

/// The checks of one type that are needed.
struct Needs {
    whole: bool,
    /// For each of [`Shape::slots`].
    slots: Vec<bool>,
}

pub(super) fn drop_needless_checks(model: &mut Model, logic: &mut Logic<'_>) {
    let mut proof = Proof { model, logic, kinds: Default::default(), leaning: Default::default() };
    let needs: Vec<Needs> = model.order.iter().map(|id| proof.needs_of(*id)).collect();
    for (id, needs) in model.order.clone().into_iter().zip(needs) {
        tags::mark_checked_tags(model, id);
        let definition = &mut model.types[id.0];
        definition.is_guarded = needs.whole;
        for (slot, is_needed) in definition.shape.slots_mut().into_iter().zip(needs.slots) {
            slot.is_guarded = is_needed;
        }
        for record in definition.shape.records_mut() {
            if needs.whole && record.unknown != Unknown::Refuse {
                record.unknown = Unknown::Skip(SchemaId::ANY);
            }
        }
    }
}

impl Proof<'_, '_> {
    /// Either the whole type is validated before it is read, or only the slots that need it are.
    fn needs_of(&mut self, id: TypeId) -> Needs {
        let definition = &self.model[id];
        let slots = definition.shape.slots();
        self.leaning.clear();
        // A part has no schema. The proof of the struct around it relies on its slots.
        if definition.schema.is_some_and(|schema| !self.shape_enforces(&definition.shape, schema)) {
            return Needs { whole: true, slots: vec![false; slots.len()] };
        }
        let mut may_be_needed = vec![true; slots.len()];
        if let (Shape::Enum(shape), Some(_)) = (&definition.shape, definition.schema) {
            let of_variants = shape.variants.iter().enumerate().flat_map(|(index, variant)| {
                let is_wrapped = matches!(variant.payload, Payload::Wrapped(_));
                vec![!is_wrapped || self.leaning.contains(&index); variant.payload.slot_count()]
            });
            may_be_needed = of_variants.collect();
        }
        let slots = slots.into_iter().zip(may_be_needed);
        let slots =
            slots.map(|(slot, matters)| matters && !self.enforces_schema(&slot.ty, slot.schema));
        Needs { whole: false, slots: slots.collect() }
    }

    fn shape_enforces(&mut self, shape: &Shape, schema: SchemaId) -> bool {
        let terms = self.logic.terms_of(schema);
        match shape {
            Shape::Newtype(slot) => self.slot_enforces(slot, &Place::whole(terms)),
            Shape::Struct(record) => self.records_enforce(&[record], terms[Kind::Object]),
            Shape::Enum(shape) => self.choice_enforces(shape, &shape.choice, &Place::whole(terms)),
            Shape::Unit | Shape::Tuple(_) => false,
        }
    }
}
