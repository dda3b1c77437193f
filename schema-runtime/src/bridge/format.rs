//! Tells serde formats apart.
//!
//! Serde has no way to ask whether `"5"` is a string or only how a format spells five, and to ask
//! for a number is fatal where there is none. So the few formats that differ are known by the
//! paths of their types. Any other is taken at its word, like JSON.
//!
//! A type's name also holds those of its parameters, and so of the user's own types and functions.
//! A path thus counts only by its crate, and by its item's whole name.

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
    /// Files with types of their own, and over them the strings of the environment.
    Layers,
}

/// By the path of the error type, which wrappers and `#[serde(flatten)]` pass on. Each starts with
/// a whole crate's name.
const BY_ERROR: [(&str, Format); 16] = [
    ("toml::", Format::Toml),
    ("toml_edit::", Format::Toml),
    ("basic_toml::", Format::Toml),
    ("figment::", Format::Toml),
    ("serde_yaml::", Format::Yaml),
    ("serde_yaml_ng::", Format::Yaml),
    ("serde_yaml_bw::", Format::Yaml),
    ("serde_yml::", Format::Yaml),
    ("yaml_serde::", Format::Yaml),
    ("serde_norway::", Format::Yaml),
    ("serde_saphyr::", Format::Yaml),
    ("serde_qs::", Format::Query),
    ("axum::extract::path::", Format::Query),
    ("envy::", Format::Environment),
    ("config::error::ConfigError", Format::Layers),
    ("csv::", Format::Table),
];

impl Format {
    /// The optimizer sees through the first test, and drops what only other formats need.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of_error<E>() -> Option<Format> {
        let name = type_name::<E>();
        if name == type_name::<serde_json::Error>() {
            return Some(Format::Typed);
        }
        Format::of_path(name)
    }

    #[inline]
    fn of_path(path: &str) -> Option<Format> {
        BY_ERROR.iter().find(|(start, _)| path.starts_with(start)).map(|(_, format)| *format)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn of<'de, D: serde::Deserializer<'de>>() -> Format {
        Format::of_error::<D::Error>().unwrap_or_else(|| {
            // These have no error type of their own.
            let is_query =
                |it: Path| matches!(it.crate_name, "serde_urlencoded" | "serde_html_form");
            if paths(type_name::<D>()).any(is_query) { Format::Query } else { Format::Typed }
        })
    }

    /// Whether a serializer with this error type writes TOML.
    #[inline]
    pub fn lacks_null<E>() -> bool {
        type_name::<E>().starts_with("toml::") || type_name::<E>().starts_with("toml_edit::")
    }

    #[inline]
    pub fn has_only_strings(self) -> bool {
        matches!(self, Format::Query | Format::Environment | Format::Table)
    }
}

/// One path in a type's name. The modules between its ends are private, and change.
#[derive(Clone, Copy)]
struct Path<'n> {
    whole: &'n str,
    crate_name: &'n str,
    item: &'n str,
}

/// The paths of a type and of its parameters, since a wrapper reads as what it wraps.
fn paths(name: &str) -> impl Iterator<Item = Path<'_>> {
    name.split(['<', '>', '(', ')', '[', ']', '&', '*', ',', ';', ' ']).filter_map(|whole| {
        let (crate_name, rest) = whole.split_once(':')?;
        Some(Path { whole, crate_name, item: rest.rsplit_once(':')?.1 })
    })
}

/// Whether a deserializer reads the key of a map, in a format whose keys are all strings.
pub(crate) fn is_map_key<D>() -> bool {
    paths(type_name::<D>()).any(|it| {
        matches!(
            (it.crate_name, it.item),
            ("serde_json" | "simd_json" | "sonic_rs", "MapKey" | "MapKeyDeserializer")
                | ("toml" | "toml_edit", "KeyDeserializer")
        )
    })
}

/// Whether a deserializer reads from a tree in memory, which no longer has a scalar's spelling.
pub(super) fn is_buffered<D>(format: Format) -> bool {
    paths(type_name::<D>()).any(|it| match (it.crate_name, it.item) {
        (
            "serde" | "serde_core" | "serde_with" | "typetag",
            "ContentDeserializer" | "ContentRefDeserializer",
        )
        | ("serde_value", "ValueDeserializer") => true,
        (_, "Value") => Format::of_path(it.whole) == Some(format),
        _ => false,
    })
}

/// Whether a map is one that the document spells out, and so no disguise of a number or a date.
pub(super) fn is_written_map<A>() -> bool {
    paths(type_name::<A>()).any(|it| {
        matches!(
            (it.crate_name, it.item),
            ("serde_json", "MapAccess" | "MapDeserializer" | "MapRefDeserializer")
                | ("toml" | "toml_edit", "TableMapAccess")
        )
    })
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_split_into_its_paths() {
        let name = "&mut a::b::C<'_, (d::E, [f::G; 2]), <h::I as j::K>::l::{{closure}}, u8>";
        let ends = Vec::from_iter(paths(name).map(|it| (it.crate_name, it.item)));
        let expected =
            [("a", "C"), ("d", "E"), ("f", "G"), ("h", "I"), ("j", "K"), ("", "{{closure}}")];
        assert_eq!(ends, expected);
    }

    #[test]
    fn a_crate_counts_only_by_its_whole_name() {
        for path in
            ["toml_tools::Error", "serde_yaml_lint::Error", "csv2::Error", "app::csv::Error"]
        {
            assert!(Format::of_path(path).is_none(), "{path}");
        }
        assert!(Format::of_path("toml_edit::de::Error") == Some(Format::Toml));
    }
}
