//! Records what a deserializer holds on a tape.

use super::format::{Format, is_buffered, is_written_map};
use super::{NUMBER_KEY, widen};
use crate::error::{ErrorKind, Errors};
use crate::number::{KEEPS_DIGITS, Num};
use crate::reader::Tape;
use crate::{MAX_DEPTH, stack};
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Unexpected, Visitor};
use std::fmt;

/// The toml crate passes a date as a map with this one key, and the date's text as its value.
const DATE_KEY: &str = "$__toml_private_datetime";
const MOST_WRAPPERS: usize = 4 * MAX_DEPTH;

/// What a generated type holds, for the formats that must be told.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Object,
    Array,
    Scalar,
    ScalarOrArray,
    /// An object, or something else.
    Mixed,
}

#[inline]
pub(crate) fn record<'de, D: Deserializer<'de>>(
    deserializer: D,
    format: Format,
    form: Form,
) -> Result<Tape, D::Error> {
    let mut recorder = Recorder {
        tape: Tape::with_capacity(if form == Form::Scalar { 32 } else { 1024 }),
        format,
        depth: 0,
        wrappers: 0,
        stack_base: stack::position(),
        has_respelled_key: false,
    };
    match form {
        _ if !format.has_only_strings() || is_buffered::<D>(format) => {
            deserializer.deserialize_any(&mut recorder)
        }
        Form::Object => deserializer.deserialize_map(&mut recorder),
        Form::Scalar => deserializer.deserialize_str(&mut recorder),
        // csv has one deserializer for a row and for a cell, and gives what it is asked for.
        _ if format != Format::Table => deserializer.deserialize_any(&mut recorder),
        Form::Array => deserializer.deserialize_seq(&mut recorder),
        Form::ScalarOrArray => deserializer.deserialize_str(&mut recorder),
        Form::Mixed => deserializer.deserialize_map(&mut recorder),
    }?;
    if recorder.has_respelled_key && recorder.tape.has_duplicates() {
        return Err(Error::custom("two keys of one map are the same as strings, like 1 and \"1\""));
    }
    Ok(recorder.tape)
}

struct Recorder {
    tape: Tape,
    format: Format,
    depth: usize,
    /// How many options and newtypes are open. They leave no trace on the tape, but take stack.
    wrappers: usize,
    stack_base: usize,
    /// Whether a key came as something other than a string.
    has_respelled_key: bool,
}

#[cold]
fn too_deep<E: Error>(limit: usize) -> E {
    E::custom(Errors::one(ErrorKind::TooDeep { limit }, Vec::new()))
}

impl Recorder {
    #[inline]
    fn enter<E: Error>(&mut self) -> Result<(), E> {
        if self.depth >= MAX_DEPTH || stack::is_nearly_full(self.stack_base) {
            return Err(too_deep(self.depth));
        }
        self.depth += 1;
        Ok(())
    }

    #[inline]
    fn leave(&mut self, start: usize) {
        self.depth -= 1;
        self.tape.close(start);
    }

    fn digits<E: Error>(&mut self, digits: &str) -> Result<(), E> {
        self.tape.push_digits(digits).ok_or_else(|| E::custom("number out of range"))
    }

    /// Whether the first key of a map, at `key`, shows it to be a scalar in disguise.
    #[inline]
    fn is_disguise<A>(&self, key: usize) -> bool {
        let is = |name| self.tape.str(key).is_some_and(|(key, _)| key == name);
        (self.format == Format::Toml && is(DATE_KEY) || KEEPS_DIGITS && is(NUMBER_KEY))
            && !is_written_map::<A>()
    }

    /// Puts the scalar in place of the map that began at `start`.
    #[cold]
    fn unmask<E: Error>(&mut self, start: usize, key: usize, text: &str) -> Result<(), E> {
        let is_number = self.tape.str(key).is_some_and(|(key, _)| key == NUMBER_KEY);
        self.tape.truncate(start);
        if is_number { self.digits(text) } else { self.visit_str(text) }
    }
}

impl<'de> DeserializeSeed<'de> for &mut Recorder {
    type Value = ();

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        // Left to itself, csv would make a number of the string `007`.
        if Format::of_error::<D::Error>() == Some(Format::Table) && !is_buffered::<D>(Format::Table)
        {
            deserializer.deserialize_str(self)
        } else {
            deserializer.deserialize_any(self)
        }
    }
}

impl<'de> Visitor<'de> for &mut Recorder {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a value that JSON can hold")
    }

    #[inline]
    fn visit_bool<E>(self, value: bool) -> Result<(), E> {
        self.tape.push_bool(value);
        Ok(())
    }

    #[inline]
    fn visit_i64<E>(self, value: i64) -> Result<(), E> {
        self.tape.push_number(Num::Int(value));
        Ok(())
    }

    #[inline]
    fn visit_u64<E>(self, value: u64) -> Result<(), E> {
        self.tape.push_number(Num::from_u64(value));
        Ok(())
    }

    fn visit_i128<E: Error>(self, value: i128) -> Result<(), E> {
        self.digits(&value.to_string())
    }

    fn visit_u128<E: Error>(self, value: u128) -> Result<(), E> {
        self.digits(&value.to_string())
    }

    fn visit_f32<E: Error>(self, float: f32) -> Result<(), E> {
        self.visit_f64(widen(float))
    }

    #[inline]
    fn visit_f64<E: Error>(self, float: f64) -> Result<(), E> {
        if !float.is_finite() {
            return Err(E::custom(format_args!("JSON has no number {float}")));
        }
        self.tape.push_number(Num::Float(float));
        Ok(())
    }

    #[inline]
    fn visit_str<E>(self, text: &str) -> Result<(), E> {
        self.tape.push_str(text);
        Ok(())
    }

    #[inline]
    fn visit_unit<E>(self) -> Result<(), E> {
        self.tape.push_null();
        Ok(())
    }

    fn visit_none<E: Error>(self) -> Result<(), E> {
        self.visit_unit()
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        self.visit_newtype_struct(deserializer)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        if self.wrappers > MOST_WRAPPERS {
            return Err(too_deep(MAX_DEPTH));
        }
        self.wrappers += 1;
        self.deserialize(deserializer)?;
        self.wrappers -= 1;
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        self.enter()?;
        let start = self.tape.open_array();
        while items.next_element_seed(&mut *self)?.is_some() {}
        self.leave(start);
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let start = self.tape.open_object();
        let first = self.tape.len();
        let mut key = map.next_key_seed(Key(self))?;
        if key.is_some() && self.is_disguise::<A>(first) {
            return self.unmask(start, first, &map.next_value::<String>()?);
        }
        self.enter()?;
        while key.is_some() {
            map.next_value_seed(&mut *self)?;
            key = map.next_key_seed(Key(self))?;
        }
        self.leave(start);
        Ok(())
    }
}

/// Records a key. YAML and the binary formats have other scalars as keys, which a schema sees as text.
struct Key<'r>(&'r mut Recorder);

impl Key<'_> {
    #[cold]
    fn respelled<E: Error>(self, key: impl ToString) -> Result<(), E> {
        self.0.has_respelled_key = true;
        self.visit_str(&key.to_string())
    }
}

impl<'de> DeserializeSeed<'de> for Key<'_> {
    type Value = ();

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        if self.0.format == Format::Yaml && !is_buffered::<D>(Format::Yaml) {
            deserializer.deserialize_string(self)
        } else {
            deserializer.deserialize_any(self)
        }
    }
}

macro_rules! respelled_keys {
    ($($method:ident: $type:ty),*) => {$(
        fn $method<E: Error>(self, key: $type) -> Result<(), E> {
            self.respelled(key)
        }
    )*};
}

impl<'de> Visitor<'de> for Key<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a key that is a string, an integer or a boolean")
    }

    respelled_keys!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128);

    /// `3.10` has become `3.1` by now, and nobody knows which was meant.
    fn visit_f64<E: Error>(self, key: f64) -> Result<(), E> {
        Err(E::custom(format_args!("a key was read as the number {key:?}; put it in quotes")))
    }

    fn visit_f32<E: Error>(self, key: f32) -> Result<(), E> {
        self.visit_f64(widen(key))
    }

    fn visit_unit<E: Error>(self) -> Result<(), E> {
        self.respelled("null")
    }

    #[inline]
    fn visit_str<E: Error>(self, key: &str) -> Result<(), E> {
        self.0.visit_str(key)
    }

    /// csv passes its headers so.
    fn visit_bytes<E: Error>(self, key: &[u8]) -> Result<(), E> {
        match std::str::from_utf8(key) {
            Ok(key) => self.visit_str(key),
            Err(_) => Err(E::invalid_value(Unexpected::Bytes(key), &self)),
        }
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        self.visit_str(&<String as serde::Deserialize>::deserialize(deserializer)?)
    }
}
