//! Serializes a value that was built in Rust, and so may nest without bound, into a `Value`.

use crate::error::{ErrorKind, Errors};
use crate::{MAX_DEPTH, stack};
use serde::ser::{self, Error, Serialize, Serializer};
use serde_json::Value;
use std::cell::Cell;

pub(crate) fn to_value(value: &impl Serialize) -> Result<Value, Errors> {
    let stopped_at = Cell::new(None);
    let level = Level { depth: 0, stack_base: stack::position(), stopped_at: &stopped_at };
    serde_json::to_value(Bounded(value, level)).map_err(|error| {
        let kind = match stopped_at.get() {
            Some(limit) => ErrorKind::TooDeep { limit },
            None => ErrorKind::Conversion { message: error.to_string() },
        };
        Errors::one(kind, Vec::new())
    })
}

#[derive(Clone, Copy)]
struct Level<'s> {
    depth: usize,
    stack_base: usize,
    stopped_at: &'s Cell<Option<usize>>,
}

impl Level<'_> {
    fn inner<E: Error>(self) -> Result<Self, E> {
        if self.depth >= MAX_DEPTH || stack::is_used_up(self.stack_base) {
            self.stopped_at.set(Some(self.depth));
            return Err(E::custom("too deep"));
        }
        Ok(Level { depth: self.depth + 1, ..self })
    }
}

/// A value, a serializer or an open container, which passes its level on.
struct Bounded<'s, T>(T, Level<'s>);

impl<T: Serialize> Serialize for Bounded<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(Bounded(serializer, self.1))
    }
}

macro_rules! scalars {
    ($($method:ident($($name:ident: $type:ty),*);)*) => {$(
        fn $method(self, $($name: $type),*) -> Result<S::Ok, S::Error> {
            self.0.$method($($name),*)
        }
    )*};
}

macro_rules! containers {
    ($($method:ident($($name:ident: $type:ty),*) -> $open:ident;)*) => {$(
        type $open = Bounded<'s, S::$open>;

        fn $method(self, $($name: $type),*) -> Result<Self::$open, S::Error> {
            let level = self.1.inner()?;
            Ok(Bounded(self.0.$method($($name),*)?, level))
        }
    )*};
}

type Name = &'static str;

impl<'s, S: Serializer> Serializer for Bounded<'s, S> {
    type Ok = S::Ok;
    type Error = S::Error;
    type SerializeStruct = Bounded<'s, S::SerializeStruct>;

    scalars! {
        serialize_bool(value: bool);
        serialize_i8(value: i8);
        serialize_i16(value: i16);
        serialize_i32(value: i32);
        serialize_i64(value: i64);
        serialize_i128(value: i128);
        serialize_u8(value: u8);
        serialize_u16(value: u16);
        serialize_u32(value: u32);
        serialize_u64(value: u64);
        serialize_u128(value: u128);
        serialize_f32(value: f32);
        serialize_f64(value: f64);
        serialize_char(value: char);
        serialize_str(value: &str);
        serialize_bytes(value: &[u8]);
        serialize_none();
        serialize_unit();
        serialize_unit_struct(name: Name);
        serialize_unit_variant(name: Name, index: u32, variant: Name);
    }

    containers! {
        serialize_seq(len: Option<usize>) -> SerializeSeq;
        serialize_tuple(len: usize) -> SerializeTuple;
        serialize_tuple_struct(name: Name, len: usize) -> SerializeTupleStruct;
        serialize_tuple_variant(name: Name, index: u32, variant: Name, len: usize) -> SerializeTupleVariant;
        serialize_map(len: Option<usize>) -> SerializeMap;
        serialize_struct_variant(name: Name, index: u32, variant: Name, len: usize) -> SerializeStructVariant;
    }

    fn serialize_struct(self, name: Name, len: usize) -> Result<Self::SerializeStruct, S::Error> {
        // With `arbitrary_precision`, a number is written as a struct.
        let level = if name.starts_with("$serde_json::") { self.1 } else { self.1.inner()? };
        Ok(Bounded(self.0.serialize_struct(name, len)?, level))
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<S::Ok, S::Error> {
        self.0.serialize_some(&Bounded(value, self.1))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: Name,
        value: &T,
    ) -> Result<S::Ok, S::Error> {
        self.0.serialize_newtype_struct(name, &Bounded(value, self.1))
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        name: Name,
        index: u32,
        variant: Name,
        value: &T,
    ) -> Result<S::Ok, S::Error> {
        self.0.serialize_newtype_variant(name, index, variant, &Bounded(value, self.1.inner()?))
    }
}

macro_rules! open_containers {
    ($($open:ident { $($method:ident($($key:ident)?)),* })*) => {$(
        impl<C: ser::$open> ser::$open for Bounded<'_, C> {
            type Ok = C::Ok;
            type Error = C::Error;

            $(fn $method<T: Serialize + ?Sized>(&mut self, $($key: Name,)? value: &T) -> Result<(), C::Error> {
                self.0.$method($($key,)? &Bounded(value, self.1))
            })*

            fn end(self) -> Result<C::Ok, C::Error> {
                self.0.end()
            }
        }
    )*};
}

open_containers! {
    SerializeSeq { serialize_element() }
    SerializeTuple { serialize_element() }
    SerializeTupleStruct { serialize_field() }
    SerializeTupleVariant { serialize_field() }
    SerializeMap { serialize_key(), serialize_value() }
    SerializeStruct { serialize_field(key) }
    SerializeStructVariant { serialize_field(key) }
}
