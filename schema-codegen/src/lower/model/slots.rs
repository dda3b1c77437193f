//! The places in a type that hold values.

use super::{Enum, Payload, Record, Role, Shape, Slot, Tuple, Ty};

/// Written once for `&` and once for `&mut`.
macro_rules! slots_of {
    ($shape:expr, $iter:ident, $($borrow:tt)+) => {
        match $shape {
            Shape::Unit => Vec::new(),
            Shape::Newtype(slot) => vec![slot],
            Shape::Struct(record) => record.fields.$iter().map(|field| $($borrow)+ field.slot).collect(),
            Shape::Tuple(tuple) => tuple.positions.$iter().chain(tuple.rest.$iter()).collect(),
            Shape::Enum(Enum { variants, .. }) => (variants.$iter())
                .flat_map(|variant| match $($borrow)+ variant.payload {
                    Payload::Constant(_) => Vec::new(),
                    Payload::Wrapped(slot) => vec![slot],
                    Payload::Record(record) => record.fields.$iter().map(|field| $($borrow)+ field.slot).collect(),
                    Payload::Items(_, tuple) => tuple.positions.$iter().chain(tuple.rest.$iter()).collect(),
                })
                .collect(),
        }
    };
}

impl Shape {
    /// Whether it is one string or number, so that the schema's `default` can be its `Default`.
    pub fn is_plain_value(&self) -> bool {
        match self {
            Shape::Enum(shape) => shape.is_of_values(),
            Shape::Newtype(slot) => matches!(slot.ty, Ty::String | Ty::Integer(_)),
            _ => false,
        }
    }

    pub fn slots(&self) -> Vec<&Slot> {
        slots_of!(self, iter, &)
    }

    pub fn slots_mut(&mut self) -> Vec<&mut Slot> {
        slots_of!(self, iter_mut, &mut)
    }

    pub fn records(&self) -> Vec<&Record> {
        match self {
            Shape::Struct(record) => vec![record],
            Shape::Enum(Enum { variants, .. }) => (variants.iter())
                .filter_map(|variant| {
                    if let Payload::Record(record) = &variant.payload { Some(record) } else { None }
                })
                .collect(),
            _ => Vec::new(),
        }
    }

    /// In the same order as [`Shape::records`].
    pub fn records_mut(&mut self) -> Vec<&mut Record> {
        match self {
            Shape::Struct(record) => vec![record],
            Shape::Enum(Enum { variants, .. }) => (variants.iter_mut())
                .filter_map(|variant| {
                    if let Payload::Record(record) = &mut variant.payload {
                        Some(record)
                    } else {
                        None
                    }
                })
                .collect(),
            _ => Vec::new(),
        }
    }

    /// For each of [`Shape::slots`], whether its values live in a `Vec` or a map.
    pub fn slots_on_heap(&self) -> Vec<bool> {
        let of_record = |record: &Record| {
            record.fields.iter().map(|field| matches!(field.role, Role::Entries(_))).collect()
        };
        let of_tuple = |tuple: &Tuple| {
            tuple.positions.iter().map(|_| false).chain(tuple.rest.iter().map(|_| true)).collect()
        };
        match self {
            Shape::Unit => Vec::new(),
            Shape::Newtype(_) => vec![false],
            Shape::Struct(record) => of_record(record),
            Shape::Tuple(tuple) => of_tuple(tuple),
            Shape::Enum(Enum { variants, .. }) => (variants.iter())
                .flat_map(|variant| match &variant.payload {
                    Payload::Constant(_) => Vec::new(),
                    Payload::Wrapped(_) => vec![false],
                    Payload::Record(record) => of_record(record),
                    Payload::Items(_, tuple) => of_tuple(tuple),
                })
                .collect(),
        }
    }
}

impl Payload {
    pub fn slot_count(&self) -> usize {
        match self {
            Payload::Constant(_) => 0,
            Payload::Wrapped(_) => 1,
            Payload::Record(record) => record.fields.len(),
            Payload::Items(_, tuple) => tuple.positions.len() + tuple.rest.iter().len(),
        }
    }
}
