//! Strings, numbers, booleans, null and `Value`.

use super::{Codec, Data, MapKey, fill};
use crate::bridge::{Format, Replay, capture, keeps_digits};
use crate::number::{KEEPS_DIGITS, Num};
use crate::reader::{Reader, Refusal};
use crate::{Errors, Schema};
use serde::ser::Error;
use serde::{Serialize, Serializer};
use serde_json::Value;
use std::fmt;

macro_rules! plain_data {
    ($($type:ty => |$reader:ident, $at:ident| $read:expr;)*) => {$(
        impl Data for $type {
            #[inline]
            fn read<R: Reader>($reader: &mut R, $at: R::At, slot: &mut Option<Self>) -> Option<R::End> {
                fill(slot, $read)
            }

            #[inline]
            fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                self.serialize(serializer)
            }
        }
    )*};
}

plain_data! {
    bool => |reader, at| reader.to_bool(at);
    i8 => |reader, at| integer(reader, at, "i8");
    i16 => |reader, at| integer(reader, at, "i16");
    i32 => |reader, at| integer(reader, at, "i32");
    i64 => |reader, at| integer(reader, at, "i64");
    u8 => |reader, at| integer(reader, at, "u8");
    u16 => |reader, at| integer(reader, at, "u16");
    u32 => |reader, at| integer(reader, at, "u32");
    u64 => |reader, at| integer(reader, at, "u64");
}

impl Data for String {
    /// Beside the allocation a call costs little, and inlining it for each field costs much code.
    #[inline(never)]
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<String>) -> Option<R::End> {
        fill(slot, reader.with_str(at, |_, text| Some(text.to_owned())))
    }

    #[inline]
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self)
    }
}

impl Data for () {
    #[inline]
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<()>) -> Option<R::End> {
        fill(slot, reader.null(at).map(|end| ((), end)))
    }

    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        write_null(serializer)
    }
}

/// Not serde's `None`, which formats without a null drop in silence.
#[inline]
pub(crate) fn write_null<S: Serializer>(serializer: S) -> Result<S::Ok, S::Error> {
    if Format::lacks_null::<S::Error>() {
        return Err(Error::custom("TOML has no null"));
    }
    serializer.serialize_unit()
}

impl Data for Value {
    #[inline]
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<Value>) -> Option<R::End> {
        fill(slot, reader.to_value(at))
    }

    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !KEEPS_DIGITS || keeps_digits::<S::Error>() {
            return self.serialize(serializer);
        }
        // With `arbitrary_precision`, other formats would get each number as a struct.
        Replay(&capture(self, 64).map_err(Error::custom)?, 0).serialize(serializer)
    }
}

/// JSON has no other numbers, and serde_json would write `null` for them.
#[inline]
pub(crate) fn finite<E: Error>(float: f64) -> Result<f64, E> {
    if float.is_finite() {
        Ok(float)
    } else {
        Err(E::custom(format_args!("JSON has no number {float}")))
    }
}

/// From here on, not every integer is an `f64`.
const TWO_TO_53: f64 = 9_007_199_254_740_992.0;

#[inline]
fn integer<R: Reader, T: TryFrom<i128>>(
    reader: &mut R,
    at: R::At,
    name: &'static str,
) -> Option<(T, R::End)> {
    let (number, end) = reader.to_exact_num(at)?;
    let value = match number {
        Num::Int(int) => T::try_from(int.into()).ok(),
        _ => unusual_integer(number),
    };
    if value.is_none() {
        reader.state().refuse(R::address(at), Refusal::Range(name));
    }
    Some((value?, end))
}

#[cold]
fn unusual_integer<T: TryFrom<i128>>(number: Num) -> Option<T> {
    // An integer just below `i64::MIN` is read as the float that equals `i64::MIN`.
    let may_be_rounded = matches!(number, Num::Float(float) if float <= i64::MIN as f64);
    number.whole().filter(|_| !may_be_rounded).and_then(|whole| T::try_from(whole).ok())
}

impl Data for f64 {
    #[inline]
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<f64>) -> Option<R::End> {
        let (number, end) = reader.to_exact_num(at)?;
        let float = number.to_f64();
        if float.abs() >= TWO_TO_53 && Num::Float(float) != number {
            reader.state().refuse(R::address(at), Refusal::Range("f64"));
            return None;
        }
        *slot = Some(float);
        Some(end)
    }

    /// A whole number is written without `.0`, as documents mostly have it.
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.abs() < TWO_TO_53 && *self as i64 as f64 != *self {
            return serializer.serialize_f64(*self);
        }
        let whole = Num::Float(*self).whole().filter(|_| self.to_bits() != (-0.0f64).to_bits());
        match whole.map(|whole| (u64::try_from(whole), i64::try_from(whole))) {
            Some((Ok(unsigned), _)) => serializer.serialize_u64(unsigned),
            Some((_, Ok(signed))) => serializer.serialize_i64(signed),
            _ => serializer.serialize_f64(finite(*self)?),
        }
    }
}

/// The codec of an `f64` that must keep its `.0`: up to draft 4, `1` is an integer and `1.0` is not.
pub struct WithFraction;

impl Codec<f64> for WithFraction {
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<f64>) -> Option<R::End> {
        f64::read(reader, at, slot)
    }

    fn write<S: Serializer>(value: &f64, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_f64(finite(*value)?)
    }
}

/// Reads a fieldless enum of strings.
#[inline]
pub fn read_key<R: Reader, K: MapKey>(
    reader: &mut R,
    at: R::At,
    slot: &mut Option<K>,
) -> Option<R::End> {
    fill(slot, reader.with_str(at, |_, text| K::from_key(text)))
}

/// `Display` of a fieldless enum: a string as it is, any other value as JSON.
pub fn display(value: &impl Serialize, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
    match serde_json::to_value(value).map_err(|_| fmt::Error)? {
        Value::String(text) => formatter.pad(&text),
        other => formatter.pad(&other.to_string()),
    }
}

/// `FromStr` of a fieldless enum, which reads what [`display`] writes.
pub fn parse<T: Schema>(text: &str) -> Result<T, Errors> {
    T::from_value(&Value::from(text)).or_else(|errors| {
        let other = serde_json::from_str(text).ok().filter(|value: &Value| !value.is_string());
        other.and_then(|value| T::from_value(&value).ok()).ok_or(errors)
    })
}
