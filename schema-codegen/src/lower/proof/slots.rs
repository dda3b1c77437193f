//! What a Rust type enforces by being read.

use super::Proof;
use crate::analyze::{Atom, SchemaId, TermId, Terms};
use crate::graph::Integer;
use crate::lower::scalar::range_of;
use crate::lower::{Choice, Enum, Payload, Shape, Ty, TypeId};
use schema_runtime::__private::{Kind, Kinds};

impl Proof<'_, '_> {
    pub(super) fn enforces_schema(&mut self, ty: &Ty, schema: SchemaId) -> bool {
        let terms = self.logic.terms_of(schema);
        self.enforces(ty, terms)
    }

    /// Whether every value that reads as this type satisfies the terms.
    pub(super) fn enforces(&mut self, ty: &Ty, terms: Terms) -> bool {
        match ty {
            Ty::Any(_) => terms == Terms::ANY,
            Ty::Null => terms[Kind::Null] == TermId::TRUE,
            Ty::Bool => terms[Kind::Boolean] == TermId::TRUE,
            Ty::Float => terms[Kind::Number] == TermId::TRUE,
            Ty::String => terms[Kind::String] == TermId::TRUE,
            Ty::Integer(name) => self.integer_enforces(name, terms[Kind::Number]),
            Ty::Nullable(inner) => terms[Kind::Null] == TermId::TRUE && self.enforces(inner, terms),
            Ty::Boxed(inner) => self.enforces(inner, terms),
            Ty::List(item) => {
                let positions = self.logic.positions(terms[Kind::Array]);
                positions.prefix.is_empty()
                    && positions.rest.is_empty()
                    && self.enforces_schema(item, positions.items)
            }
            Ty::Array(item, length) => {
                let positions = self.logic.positions(terms[Kind::Array]);
                let has_that_length = |rule: &TermId| match self.logic.as_atom(*rule) {
                    Some(Atom::MinSize(least)) => *least <= *length as u64,
                    Some(Atom::MaxSize(most)) => *most >= *length as u64,
                    _ => false,
                };
                positions.prefix.is_empty()
                    && positions.rest.iter().all(has_that_length)
                    && self.enforces_schema(item, positions.items)
            }
            Ty::Map(_, value) => match self.logic.as_atom(terms[Kind::Object]) {
                Some(&Atom::Others(_, values)) => self.enforces_schema(value, values),
                _ => terms[Kind::Object] == TermId::TRUE,
            },
            // A part is judged with the object around it, and its slot is never guarded.
            Ty::Named(id) => {
                self.terms_of_type(*id).is_none_or(|known| self.logic.entails(known, terms))
            }
            Ty::Foreign(_) => false,
        }
    }

    fn integer_enforces(&self, name: &str, term: TermId) -> bool {
        let ends = range_of(name);
        self.logic.conjuncts(term).iter().all(|part| match self.logic.as_atom(*part) {
            Some(Atom::Bound(bound, limit)) => ends.iter().all(|end| bound.admits(end.cmp(limit))),
            atom => atom == Some(&Atom::Integer(Integer::ByValue)),
        })
    }

    /// What holds for every value that reads as this type. `None` for a part.
    pub(super) fn terms_of_type(&mut self, id: TypeId) -> Option<Terms> {
        let terms = self.logic.terms_of(self.model[id].schema?);
        Some(terms.within(self.kinds_of(&Ty::Named(id))))
    }

    /// The JSON types that it may be read from, or more.
    pub(super) fn kinds_of(&mut self, ty: &Ty) -> Kinds {
        Kinds::only(match ty {
            Ty::Null => Kind::Null,
            Ty::Bool => Kind::Boolean,
            Ty::Float | Ty::Integer(_) => Kind::Number,
            Ty::String => Kind::String,
            Ty::List(_) | Ty::Array(..) => Kind::Array,
            Ty::Map(..) => Kind::Object,
            Ty::Nullable(inner) => return self.kinds_of(inner) | Kinds::only(Kind::Null),
            Ty::Boxed(inner) => return self.kinds_of(inner),
            Ty::Named(id) => return self.kinds_of_named(*id),
            Ty::Any(_) | Ty::Foreign(_) => return Kinds::ALL,
        })
    }

    fn kinds_of_named(&mut self, id: TypeId) -> Kinds {
        if let Some(known) = self.kinds.get(&id) {
            return *known;
        }
        self.kinds.insert(id, Kinds::ALL);
        let kinds = match &self.model[id].shape {
            Shape::Unit => Kinds::ALL,
            Shape::Newtype(slot) => self.kinds_of(&slot.ty),
            Shape::Struct(_) => Kinds::only(Kind::Object),
            Shape::Tuple(_) => Kinds::only(Kind::Array),
            Shape::Enum(shape) => self.kinds_of_enum(shape),
        };
        self.kinds.insert(id, kinds);
        kinds
    }

    fn kinds_of_enum(&mut self, shape: &Enum) -> Kinds {
        let held = shape.variants.iter().fold(Kinds::NONE, |held, variant| {
            held | match &variant.payload {
                Payload::Constant(value) => Kinds::only(value.kind()),
                Payload::Wrapped(slot) => self.kinds_of(&slot.ty),
                Payload::Record(_) => Kinds::only(Kind::Object),
                Payload::Items(..) => Kinds::only(Kind::Array),
            }
        });
        let Choice::ByKind(arms) = &shape.choice else { return held };
        held & arms.iter().fold(Kinds::NONE, |all, (kinds, _)| all | *kinds)
    }
}
