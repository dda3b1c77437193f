//! The steps that need every type to be known: which are used, and where reading must validate.

use super::naming::name_types;
use super::{
    Choice, Lowerer, Model, Payload, Record, Role, Shape, Ty, TypeId, Unknown, boxing, depth,
};
use crate::analyze::{Atom, Bound, SchemaId, TermId, Terms};
use crate::diagnostic::Diagnostic;
use crate::graph::Integer;
use schema_runtime::__private::{Kind, Num};

impl Lowerer<'_, '_> {
    pub(super) fn finish(mut self, exported: &[TypeId]) -> Result<Model, Diagnostic> {
        depth::cut_deep_types(&mut self.model, exported);
        self.model.order = used_types(&self.model, exported);
        name_types(&mut self.model)?;
        for id in self.model.order.clone() {
            self.place_guards(id);
            self.model.types[id.0].has_default = has_default(&self.model, id);
        }
        boxing::add_boxes(&mut self.model);
        self.add_defaults();
        Ok(self.model)
    }

    /// Either the whole type is validated before it is read, or only the slots that need it are.
    fn place_guards(&mut self, id: TypeId) {
        let is_part = self.model[id].schema.is_none();
        let is_guarded = !is_part && !self.enforces_its_schema(id);
        let slots: Vec<(Ty, SchemaId)> = self.model[id]
            .shape
            .slots()
            .iter()
            .map(|slot| (slot.ty.clone(), slot.schema))
            .collect();
        let guards: Vec<bool> =
            slots.iter().map(|(ty, schema)| !is_guarded && !self.enforces(ty, *schema)).collect();
        let definition = &mut self.model.types[id.0];
        definition.is_guarded = is_guarded;
        definition
            .shape
            .slots_mut()
            .into_iter()
            .zip(guards)
            .for_each(|(slot, guard)| slot.is_guarded = guard);
        for record in definition
            .shape
            .records_mut()
            .into_iter()
            .filter(|record| is_guarded && record.unknown != Unknown::Refuse)
        {
            record.unknown = Unknown::Skip(SchemaId::ANY);
        }
    }

    fn enforces_its_schema(&mut self, id: TypeId) -> bool {
        let definition = &self.model.types[id.0];
        match &definition.shape {
            Shape::Newtype(_) => true,
            Shape::Struct(record) => record.is_exact,
            Shape::Unit | Shape::Tuple(_) => false,
            Shape::Enum(shape) => {
                let is_direct = |choice: &&Choice| {
                    matches!(choice, Choice::ByKind(_) | Choice::ByValue | Choice::Variant(_))
                };
                shape.choice.flatten().iter().all(is_direct)
                    && shape.variants.iter().all(|variant| match &variant.payload {
                        Payload::Constant(value) => {
                            let term = definition.terms[value.kind()];
                            self.logic.as_values(term).is_some()
                                || self.logic.holds(term, value) == Some(true)
                        }
                        Payload::Wrapped(_) => true,
                        Payload::Record(_) => false,
                    })
            }
        }
    }

    /// Whether every value that reads as this type satisfies the schema.
    fn enforces(&mut self, ty: &Ty, schema: SchemaId) -> bool {
        let terms = self.logic.terms_of(schema);
        match ty {
            Ty::Any(_) => terms == Terms::ANY,
            Ty::Null => terms[Kind::Null] == TermId::TRUE,
            Ty::Bool => terms[Kind::Boolean] == TermId::TRUE,
            Ty::Float => terms[Kind::Number] == TermId::TRUE,
            Ty::String => terms[Kind::String] == TermId::TRUE,
            Ty::Integer(name) => self.logic.conjuncts(terms[Kind::Number]).iter().all(|part| {
                match self.logic.as_atom(*part) {
                    Some(Atom::Bound(Bound::AtLeast, limit)) => {
                        name.starts_with('u') && *limit <= Num::Int(0)
                    }
                    atom => atom == Some(&Atom::Integer(Integer::ByValue)),
                }
            }),
            Ty::Nullable(inner) => {
                terms[Kind::Null] == TermId::TRUE && self.enforces(inner, schema)
            }
            Ty::Boxed(inner) => self.enforces(inner, schema),
            Ty::List(item) => {
                let positions = self.logic.positions(terms[Kind::Array]);
                positions.prefix.is_empty()
                    && positions.rest.is_empty()
                    && self.enforces(item, positions.items)
            }
            Ty::Map(key, value) => match self.logic.as_atom(terms[Kind::Object]) {
                Some(Atom::Others(cover, values))
                    if key.is_none() && *cover == Default::default() =>
                {
                    self.enforces(value, *values)
                }
                _ => terms[Kind::Object] == TermId::TRUE,
            },
            // A part is only ever read after its object has been validated.
            Ty::Named(id) => {
                self.model[*id].schema.is_none()
                    || self.model[*id].terms == terms.within(self.model[*id].terms.kinds())
            }
            Ty::Foreign(_) => false,
        }
    }
}

/// Each type before those that it holds.
fn used_types(model: &Model, exported: &[TypeId]) -> Vec<TypeId> {
    let (mut is_used, mut order) = (vec![false; model.types.len()], Vec::new());
    let mut pending: Vec<TypeId> = exported.iter().rev().copied().collect();
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut is_used[id.0], true) {
            continue;
        }
        order.push(id);
        for slot in model[id].shape.slots().into_iter().rev() {
            let mut ty = &slot.ty;
            while let Ty::List(inner) | Ty::Map(_, inner) | Ty::Nullable(inner) | Ty::Boxed(inner) =
                ty
            {
                pending.extend(if let Ty::Map(key, _) = ty { *key } else { None });
                ty = inner;
            }
            pending.extend(if let Ty::Named(inner) = ty { Some(*inner) } else { None });
        }
    }
    order
}

/// Whether a value with nothing in it makes sense.
fn has_default(model: &Model, id: TypeId) -> bool {
    let needs_nothing = |record: &Record| {
        record.fields.iter().all(|field| match (&field.role, field.slot.ty.leaf()) {
            (Role::Part, Ty::Named(part)) => has_default(model, *part),
            (role, _) => !matches!(role, Role::Required(_)),
        })
    };
    match &model[id].shape {
        Shape::Unit => true,
        Shape::Newtype(slot) => matches!(slot.ty, Ty::List(_) | Ty::Map(..) | Ty::Nullable(_)),
        Shape::Struct(record) => needs_nothing(record),
        Shape::Tuple(tuple) => tuple.required == 0,
        Shape::Enum(shape) => shape.default.is_some_and(|index| matches!(&shape.variants[index].payload, Payload::Record(record) if needs_nothing(record))),
    }
}
