//! The user's own types, which the options `replace` and `format_type` name.
//!
//! In every serde format such a type is read and written as it is in JSON, since that is what the
//! schema describes. An `Ipv4Addr` is thus a string in MessagePack too.

use super::Codec;
use crate::bridge::{Replay, capture};
use crate::kind::Kind;
use crate::reader::{Reader, Refusal, Tape, is_number};
use crate::stack;
use serde::de::DeserializeOwned;
use serde::ser::Error;
use serde::{Serialize, Serializer};
use serde_json::{Number, Value};

/// Where the schema allows several JSON types, or a container.
pub struct Own;
/// Where it allows numbers and no strings. A decimal type that writes `"1.10"` gives `1.10`.
pub struct OwnNumber;
/// Where it allows strings and no numbers. An `i64` takes `"5"`, and gives it back.
pub struct OwnString;

macro_rules! own_codecs {
    ($($codec:ident: $kind:expr;)*) => {$(
        impl<T: Serialize + DeserializeOwned> Codec<T> for $codec {
            fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<T>) -> Option<R::End> {
                read(reader, at, slot, $kind)
            }

            fn write<S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
                let tape = stack::through_user_type(stack::position(), || capture(value, 64));
                let tape = tape.map_err(Error::custom)?;
                Replay(&respelled(tape, $kind).map_err(Error::custom)?, 0).serialize(serializer)
            }
        }
    )*};
}

own_codecs! {
    Own: None;
    OwnNumber: Some(Kind::Number);
    OwnString: Some(Kind::String);
}

/// `only` is the one of number and string that the schema allows.
fn read<R: Reader, T: Serialize + DeserializeOwned>(
    reader: &mut R,
    at: R::At,
    slot: &mut Option<T>,
    only: Option<Kind>,
) -> Option<R::End> {
    let (value, end) = reader.to_value(at)?;
    let base = std::ptr::from_ref(reader.state()).addr();
    let converted = stack::through_user_type(base, || match &value {
        Value::Number(number) => {
            let digits = reader.digits(at).map_or_else(|| number.to_string(), Into::into);
            from_number(&value, digits, only.is_some())
        }
        Value::String(text) if only == Some(Kind::String) => {
            T::deserialize(&value).or_else(|error| from_quoted_number(text).ok_or(error))
        }
        _ => T::deserialize(value),
    });
    match converted {
        Ok(converted) => *slot = Some(converted),
        Err(error) => {
            reader.state().refuse(R::address(at), Refusal::Conversion(error.to_string()));
            return None;
        }
    }
    Some(end)
}

/// A numeric type takes a number in a string, if it is written back the same: not `"05"` or `"5e0"`.
fn from_quoted_number<T: Serialize + DeserializeOwned>(text: &str) -> Option<T> {
    let number = text.parse().ok().filter(|number: &Number| number.to_string() == text)?;
    T::deserialize(Value::Number(number)).ok().filter(writes_a_number)
}

/// A type that takes a number but writes a date or a UUID must not get a string's digits as one, nor
/// a number's digits as its text.
fn writes_a_number<T: Serialize>(value: &T) -> bool {
    capture(value, 64).is_ok_and(|tape| {
        tape.kind(0) == Kind::Number || tape.str(0).is_some_and(|(text, _)| is_number(text))
    })
}

/// Serde has no decimal numbers, so decimal types take their digits as a string.
fn from_number<T: Serialize + DeserializeOwned>(
    number: &Value,
    digits: String,
    may_be_text: bool,
) -> serde_json::Result<T> {
    let by_value = T::deserialize(number);
    if by_value.is_ok() && !number.is_f64() {
        return by_value;
    }
    // A type that keeps strings and numbers apart, as `Value` does, must get the number.
    let kind = |value: &T| capture(value, 64).ok().map(|tape| tape.kind(0));
    match (by_value, T::deserialize(Value::String(digits))) {
        (Ok(by_value), Ok(by_digits)) if kind(&by_value) == kind(&by_digits) => Ok(by_digits),
        (Err(_), Ok(by_digits)) if may_be_text && writes_a_number(&by_digits) => Ok(by_digits),
        (by_value, _) => by_value,
    }
}

/// Turns a string of digits into a number, or the reverse, where the schema allows only the other.
fn respelled(tape: Tape, only: Option<Kind>) -> Result<Tape, &'static str> {
    let mut other = Tape::default();
    match (only, tape.kind(0), tape.str(0)) {
        (Some(Kind::Number), _, Some((text, _))) if is_number(text) => _ = other.push_digits(text),
        (Some(Kind::String), Kind::Number, _) => other.push_str(&tape.into_json()),
        _ if tape.has_duplicates() => return Err("the value writes one key twice"),
        _ => return Ok(tape),
    }
    Ok(other)
}
