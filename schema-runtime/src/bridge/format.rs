//! Tells serde formats apart.
//!
//! Serde has no way to ask whether `"5"` is a string or only how a format spells five, and to ask
//! for a number is fatal where there is none. So the few formats that differ are known by the
//! names of their types. Any other is taken at its word, like JSON.

use super::Failure;
use crate::number::KEEPS_DIGITS;
use std::any::type_name;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    /// Each value says what it is.
    Typed,
    /// It passes a date as a map.
    Toml,
    /// A key such as `3.10` is text only when asked for as text.
    Yaml,
    /// Every scalar is a string, and a list repeats its key.
    Query,
    /// Every scalar is a string, and a list has commas.
    Environment,
    /// Every cell is a string, and an empty one may stand for no value.
    Table,
}

/// By the crate of the error type, which wrappers and `#[serde(flatten)]` pass on.
const BY_ERROR: [(&str, Format); 11] = [
    ("toml", Format::Toml),
    ("basic_toml::", Format::Toml),
    ("figment::", Format::Toml),
    ("serde_yaml", Format::Yaml),
    ("yaml_serde::", Format::Yaml),
    ("serde_norway::", Format::Yaml),
    ("serde_saphyr::", Format::Yaml),
    ("serde_qs::", Format::Query),
    ("axum::extract::path::", Format::Query),
    ("envy::", Format::Environment),
    ("csv::", Format::Table),
];
/// These have no error type of their own.
const BY_DESERIALIZER: [&str; 2] = ["serde_urlencoded::de::", "serde_html_form::de::"];

impl Format {
    /// The optimizer sees through the first test, and drops what only other formats need.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of_error<E>() -> Option<Format> {
        let name = type_name::<E>();
        if name == type_name::<serde_json::Error>() {
            return Some(Format::Typed);
        }
        BY_ERROR.iter().find(|(start, _)| name.starts_with(start)).map(|(_, format)| *format)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of<'de, D: serde::Deserializer<'de>>() -> Format {
        Format::of_error::<D::Error>().unwrap_or_else(|| {
            if mentions::<D>(&BY_DESERIALIZER) { Format::Query } else { Format::Typed }
        })
    }

    /// Whether a serializer with this error type writes TOML.
    #[inline]
    pub fn lacks_null<E>() -> bool {
        type_name::<E>().starts_with("toml")
    }

    #[inline]
    pub fn has_only_strings(self) -> bool {
        matches!(self, Format::Query | Format::Environment | Format::Table)
    }
}

fn mentions<T>(names: &[&str]) -> bool {
    names.iter().any(|name| type_name::<T>().contains(name))
}

/// Whether a deserializer reads the key of a map, in a format whose keys are all strings.
pub(crate) fn is_map_key<D>() -> bool {
    mentions::<D>(&["serde_json::de::MapKey<", "::MapKeyDeserializer", "::key::KeyDeserializer"])
}

/// Whether a deserializer reads from a tree in memory, which no longer has a scalar's spelling.
pub(super) fn is_buffered<D>() -> bool {
    mentions::<D>(&["::value::Value", "::Content"])
}

/// Whether a map is one that the document spells out, and so no disguise of a number or a date.
pub(super) fn is_written_map<A>() -> bool {
    mentions::<A>(&["serde_json::de::MapAccess<", "serde_json::value::de::Map", "::TableMapAccess"])
}

/// Whether a serializer with this error type is that of `check` and `to_json`.
#[inline]
pub(crate) fn is_checking<E>() -> bool {
    type_name::<E>() == type_name::<Failure>()
}

/// Whether a serializer with this error type takes a number as its digits.
pub(crate) fn keeps_digits<E>() -> bool {
    is_checking::<E>() || KEEPS_DIGITS && type_name::<E>() == type_name::<serde_json::Error>()
}
