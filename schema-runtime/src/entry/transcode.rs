//! `Deserialize` for any self-describing format.
//!
//! A deserializer cannot look ahead, so its data is written out as JSON text and read from there.
//! That takes one buffer, where a `Value` would take an allocation for each string and container.

use super::{Source, read_text};
use crate::MAX_DEPTH;
use crate::error::{ErrorKind, Errors};
use crate::reader::is_plain;
use crate::schema::Compiled;
use serde::Serialize;
use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};
use std::fmt;

/// serde_json with `arbitrary_precision` hands a number over as a map with this one key.
const NUMBER_KEY: &[u8] = b"\"$serde_json::private::Number\"";
/// The toml crate does the same for a date, whose text is then a string.
const DATE_KEY: &[u8] = b"\"$__toml_private_datetime\"";
const MOST_WRAPPERS: usize = 4 * MAX_DEPTH;

pub fn deserialize<'de, T: Compiled, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    let mut text = Vec::with_capacity(1024);
    Copier { text: &mut text, depth: 0, wrappers: 0 }.deserialize(deserializer)?;
    read_text(Source::written(&text)).map_err(Error::custom)
}

#[cold]
fn too_deep<E: Error>() -> E {
    E::custom(Errors::one(ErrorKind::TooDeep { limit: MAX_DEPTH }, Vec::new()))
}

/// Appends one value to the text.
struct Copier<'b> {
    text: &'b mut Vec<u8>,
    depth: usize,
    /// How many options and newtypes are open. They leave no trace in the text, but take stack.
    wrappers: usize,
}

impl Copier<'_> {
    #[inline]
    fn write<E: Error>(self, scalar: &(impl Serialize + ?Sized)) -> Result<(), E> {
        serde_json::to_writer(self.text, scalar).map_err(E::custom)
    }

    #[inline]
    fn open<E: Error>(&mut self, bracket: u8) -> Result<(), E> {
        // One level more than the limit, since a number may arrive as a map. The reader is exact.
        if self.depth > MAX_DEPTH {
            return Err(too_deep());
        }
        self.text.push(bracket);
        Ok(())
    }

    #[inline]
    fn inner(&mut self) -> Copier<'_> {
        Copier { text: self.text, depth: self.depth + 1, ..*self }
    }

    #[inline]
    fn close(self, bracket: u8) {
        self.text.pop_if(|last| *last == b',');
        self.text.push(bracket);
    }

    /// YAML has numbers and booleans as keys, which JSON Schema sees as their text.
    #[cold]
    fn quote_key<E: Error>(&mut self, start: usize) -> Result<(), E> {
        if matches!(self.text.get(start), Some(b'[' | b'{')) {
            return Err(E::custom("a key must be a string, a number or a boolean"));
        }
        self.text.insert(start, b'"');
        self.text.push(b'"');
        Ok(())
    }

    #[cold]
    fn unwrap_scalar<'de, A: MapAccess<'de>>(
        self,
        start: usize,
        mut map: A,
    ) -> Result<(), A::Error> {
        let is_number = self.text[start..] == *NUMBER_KEY;
        let scalar: String = map.next_value()?;
        self.text.truncate(start - 1);
        if is_number {
            self.write(&scalar.parse::<serde_json::Number>().map_err(Error::custom)?)
        } else {
            self.write(&scalar)
        }
    }
}

impl<'de> DeserializeSeed<'de> for Copier<'_> {
    type Value = ();

    #[inline]
    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! visit_scalars {
    ($($method:ident: $type:ty),*) => {$(
        #[inline]
        fn $method<E: Error>(self, scalar: $type) -> Result<(), E> {
            self.write(&scalar)
        }
    )*};
}

impl<'de> Visitor<'de> for Copier<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a value that JSON can hold")
    }

    visit_scalars!(visit_bool: bool, visit_i64: i64, visit_u64: u64, visit_i128: i128, visit_u128: u128);

    fn visit_f64<E: Error>(self, float: f64) -> Result<(), E> {
        if float.is_finite() {
            self.write(&float)
        } else {
            Err(E::custom(format_args!("JSON has no number {float}")))
        }
    }

    #[inline]
    fn visit_str<E: Error>(self, text: &str) -> Result<(), E> {
        if !is_plain(text) {
            return self.write(text);
        }
        self.text.reserve(text.len() + 3);
        self.text.push(b'"');
        self.text.extend_from_slice(text.as_bytes());
        self.text.push(b'"');
        Ok(())
    }

    fn visit_unit<E: Error>(self) -> Result<(), E> {
        self.write(&())
    }

    fn visit_none<E: Error>(self) -> Result<(), E> {
        self.write(&())
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        self.visit_newtype_struct(deserializer)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        if self.wrappers > MOST_WRAPPERS {
            return Err(too_deep());
        }
        Copier { wrappers: self.wrappers + 1, ..self }.deserialize(deserializer)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        self.open(b'[')?;
        while items.next_element_seed(self.inner())?.is_some() {
            self.text.push(b',');
        }
        self.close(b']');
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<(), A::Error> {
        self.open(b'{')?;
        let first = self.text.len();
        let mut start = first;
        while map.next_key_seed(self.inner())?.is_some() {
            let key = &self.text[start..];
            if start == first
                && (key == DATE_KEY
                    || key == NUMBER_KEY && std::mem::needs_drop::<serde_json::Number>())
            {
                return self.unwrap_scalar(start, map);
            } else if key.first() != Some(&b'"') {
                self.quote_key(start)?;
            }
            self.text.push(b':');
            map.next_value_seed(self.inner())?;
            self.text.push(b',');
            start = self.text.len();
        }
        self.close(b'}');
        Ok(())
    }
}
