//! Keeps a variant from being written with the tag of another.

use super::{Data, Written};
use crate::bridge::is_checking;
use crate::number::Num;
use crate::reader::Scalar;
use serde::ser::{Error, Impossible, Serialize, SerializeMap, Serializer};
use serde_json::Value;

/// While a value is checked, refuses a tag that would be read back as another variant, whether a
/// field or a map holds it. `is_listed` knows the variant's own values, or with `are_foreign` those
/// of the others.
#[inline]
pub fn own_tag<E: Error>(
    key: &str,
    value: &impl Data,
    are_foreign: bool,
    is_listed: fn(Scalar<'_>) -> Option<()>,
) -> Result<(), E> {
    if !is_checking::<E>() {
        return Ok(());
    }
    let mut finder = Finder { key, is_at_key: false, found: Value::Null };
    // What is no object has no tag, and what cannot be written is reported by the writing itself.
    _ = Written(value).serialize(&mut finder);
    let tag = finder.found;
    let is_listed = match &tag {
        // It stands for an absent tag too, and the validator judges both.
        Value::Null => return Ok(()),
        Value::Bool(boolean) => is_listed(Scalar::Bool(*boolean)),
        Value::Number(number) => Num::of(number).and_then(|number| is_listed(number.into())),
        Value::String(text) => is_listed(Scalar::Str(text)),
        Value::Array(_) | Value::Object(_) => None,
    };
    if is_listed.is_some() == are_foreign {
        return Err(E::custom(format_args!(
            "{key:?} is {tag}, which is not the tag of this variant"
        )));
    }
    Ok(())
}

/// Takes one member of an object, and looks into none of the others.
struct Finder<'k> {
    key: &'k str,
    is_at_key: bool,
    found: Value,
}

/// It takes no allocation, and ends the writing early.
type Stopped = std::fmt::Error;

impl SerializeMap for &mut Finder<'_> {
    type Ok = ();
    type Error = Stopped;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<(), Stopped> {
        key.serialize(&mut **self)
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), Stopped> {
        if !self.is_at_key {
            return Ok(());
        }
        self.found = serde_json::to_value(value).unwrap_or_default();
        Err(Stopped {})
    }

    fn end(self) -> Result<(), Stopped> {
        Ok(())
    }
}

type Never = Impossible<(), Stopped>;

macro_rules! stop_at {
    ($($method:ident $(<$value:ident>)? ($($argument:ty),*) -> $output:ty;)*) => {$(
        fn $method $(<$value: Serialize + ?Sized>)? (self, $(_: $argument),*) -> Result<$output, Stopped> {
            Err(Stopped {})
        }
    )*};
}

impl Serializer for &mut Finder<'_> {
    type Ok = ();
    type Error = Stopped;
    type SerializeMap = Self;
    type SerializeSeq = Never;
    type SerializeTuple = Never;
    type SerializeTupleStruct = Never;
    type SerializeTupleVariant = Never;
    type SerializeStruct = Never;
    type SerializeStructVariant = Never;

    fn serialize_map(self, _: Option<usize>) -> Result<Self, Stopped> {
        Ok(self)
    }

    fn serialize_str(self, key: &str) -> Result<(), Stopped> {
        self.is_at_key = key == self.key;
        Ok(())
    }

    stop_at! {
        serialize_bool(bool) -> ();
        serialize_i8(i8) -> ();
        serialize_i16(i16) -> ();
        serialize_i32(i32) -> ();
        serialize_i64(i64) -> ();
        serialize_u8(u8) -> ();
        serialize_u16(u16) -> ();
        serialize_u32(u32) -> ();
        serialize_u64(u64) -> ();
        serialize_f32(f32) -> ();
        serialize_f64(f64) -> ();
        serialize_char(char) -> ();
        serialize_bytes(&[u8]) -> ();
        serialize_none() -> ();
        serialize_some<T>(&T) -> ();
        serialize_unit() -> ();
        serialize_unit_struct(&'static str) -> ();
        serialize_unit_variant(&'static str, u32, &'static str) -> ();
        serialize_newtype_struct<T>(&'static str, &T) -> ();
        serialize_newtype_variant<T>(&'static str, u32, &'static str, &T) -> ();
        serialize_seq(Option<usize>) -> Never;
        serialize_tuple(usize) -> Never;
        serialize_tuple_struct(&'static str, usize) -> Never;
        serialize_tuple_variant(&'static str, u32, &'static str, usize) -> Never;
        serialize_struct(&'static str, usize) -> Never;
        serialize_struct_variant(&'static str, u32, &'static str, usize) -> Never;
    }
}
