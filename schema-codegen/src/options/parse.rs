//! Options from text. The macro, the builder and the command line all come through here.

use super::{Change, Direction, Draft, Formats, Options, Selected, UnknownFields, rust};
use crate::diagnostic::{Diagnostic, code, did_you_mean};
use crate::edition::Edition;
use std::path::Path;

pub(super) const DRAFTS: [(&str, Draft); 6] = [
    ("3", Draft::Draft3),
    ("4", Draft::Draft4),
    ("6", Draft::Draft6),
    ("7", Draft::Draft7),
    ("2019-09", Draft::Draft2019),
    ("2020-12", Draft::Draft2020),
];
const FORMATS: [(&str, Formats); 2] = [("assert", Formats::Assert), ("ignore", Formats::Ignore)];
const UNKNOWN_FIELDS: [(&str, UnknownFields); 2] =
    [("keep", UnknownFields::Keep), ("ignore", UnknownFields::Ignore)];
const EDITIONS: [(&str, Edition); 3] =
    [("1", Edition::FIRST), ("2", Edition::SECOND), ("3", Edition::THIRD)];
const DIRECTIONS: [(&str, Direction); 2] =
    [("request", Direction::Request), ("response", Direction::Response)];
const DEFAULTS: [(&str, bool); 2] = [("keep", false), ("fill", true)];
const BOOLEANS: [(&str, bool); 2] = [("true", true), ("false", false)];

/// The name of an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Key {
    Name,
    ManifestPath,
    Draft,
    Formats,
    Map,
    ExactTypes,
    UnknownFields,
    Types,
    Allow,
    Deny,
    Derive,
    Attribute,
    Visibility,
    Rename,
    Replace,
    FormatType,
    Format,
    Keyword,
    Edition,
    Lenient,
    ForwardCompatible,
    DataReferences,
    Direction,
    Patch,
    Only,
    ExternPath,
    NullAsAbsent,
    Defaults,
    Builders,
    EmbedSchema,
    MapType,
    Runtime,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arity {
    /// `true` or `false`, and `true` where no value is given.
    Switch,
    One,
    Many,
}

/// In the order of `Key`.
const KEYS: &[(Key, &str, Arity)] = &[
    (Key::Name, "name", Arity::One),
    (Key::ManifestPath, "manifest_path", Arity::One),
    (Key::Draft, "draft", Arity::One),
    (Key::Formats, "formats", Arity::One),
    (Key::Map, "map", Arity::Many),
    (Key::ExactTypes, "exact_types", Arity::Switch),
    (Key::UnknownFields, "unknown_fields", Arity::One),
    (Key::Types, "types", Arity::Switch),
    (Key::Allow, "allow", Arity::Many),
    (Key::Deny, "deny", Arity::Many),
    (Key::Derive, "derive", Arity::Many),
    (Key::Attribute, "attribute", Arity::Many),
    (Key::Visibility, "visibility", Arity::One),
    (Key::Rename, "rename", Arity::Many),
    (Key::Replace, "replace", Arity::Many),
    (Key::FormatType, "format_type", Arity::Many),
    (Key::Format, "format", Arity::Many),
    (Key::Keyword, "keyword", Arity::Many),
    (Key::Edition, "edition", Arity::One),
    (Key::Lenient, "lenient", Arity::Switch),
    (Key::ForwardCompatible, "forward_compatible", Arity::Switch),
    (Key::DataReferences, "data_references", Arity::Switch),
    (Key::Direction, "direction", Arity::One),
    (Key::Patch, "patch", Arity::Many),
    (Key::Only, "only", Arity::Many),
    (Key::ExternPath, "extern_path", Arity::Many),
    (Key::NullAsAbsent, "null_as_absent", Arity::Switch),
    (Key::Defaults, "defaults", Arity::One),
    (Key::Builders, "builders", Arity::Many),
    (Key::EmbedSchema, "embed_schema", Arity::Many),
    (Key::MapType, "map_type", Arity::One),
    (Key::Runtime, "runtime", Arity::One),
];

impl Key {
    pub fn all() -> impl Iterator<Item = Key> {
        KEYS.iter().map(|(key, ..)| *key)
    }

    pub fn named(name: &str) -> Result<Key, Diagnostic> {
        Key::all().find(|key| key.name() == name).ok_or_else(|| {
            Diagnostic::error(code::INVALID_OPTION, format!("there is no option `{name}`"))
                .help(did_you_mean(name, &Vec::from_iter(Key::all().map(Key::name))))
        })
    }

    pub fn name(self) -> &'static str {
        KEYS[self as usize].1
    }

    pub fn arity(self) -> Arity {
        KEYS[self as usize].2
    }

    /// How every message about this option starts.
    pub fn heading(self) -> String {
        format!("option `{}`: ", self.name())
    }

    pub fn error(self, problem: impl AsRef<str>) -> Diagnostic {
        Diagnostic::error(code::INVALID_OPTION, self.heading() + problem.as_ref())
    }

    fn choose<T: Copy>(self, value: &str, choices: &[(&str, T)]) -> Result<T, Diagnostic> {
        let found = choices.iter().find(|(name, _)| *name == value);
        found.map(|(_, choice)| *choice).ok_or_else(|| {
            let names: Vec<_> = choices.iter().map(|(name, _)| format!("`{name}`")).collect();
            self.error(format!("`{value}` is not one of its values"))
                .help(format!("choose from {}", names.join(", ")))
        })
    }

    /// The error for a value that should have been `KEY=VALUE`.
    fn needs_pair(self, value: &str) -> Diagnostic {
        let example = match self {
            Key::Map => "https://example.com/schemas/=schemas",
            Key::Rename => "address=PostalAddress",
            Key::Replace => "money=crate::Money",
            Key::ExternPath => "common.json=crate::common",
            Key::FormatType => "uuid=uuid::Uuid",
            Key::Format if FORMATS.iter().any(|(name, _)| *name == value) => {
                return self.error("it takes `NAME=FUNCTION`").help("did you mean `formats`?");
            }
            Key::Format => "sku=crate::is_sku",
            _ => "x-ordered=crate::is_ordered",
        };
        self.error(format!("`{value}` is not of the form `KEY=VALUE`"))
            .help(format!("write it like `{example}`"))
    }
}

impl Options {
    /// Sets an option, or adds to a repeatable one, from its text on the command line.
    pub fn set(&mut self, key: Key, value: &str) -> Result<(), Diagnostic> {
        let bad = |problem: String| key.error(problem);
        let codes = || value.split(',').map(|code| code.trim().replace('_', "-"));
        if key.arity() != Arity::Many {
            self.decided.push((key, String::new()));
        } else if matches!(key, Key::Allow | Key::Deny) {
            self.decided.extend(codes().map(|code| (Key::Allow, code)));
        }
        match key {
            Key::ManifestPath => self.manifest_path = Some(value.into()),
            Key::Name => self.name = Some(rust::identifier(value).map_err(bad)?),
            Key::Draft => self.draft = Some(key.choose(value, &DRAFTS)?),
            Key::Formats => self.formats = Some(key.choose(value, &FORMATS)?),
            Key::ExactTypes => self.exact_types = key.choose(value, &BOOLEANS)?,
            Key::UnknownFields => self.unknown_fields = key.choose(value, &UNKNOWN_FIELDS)?,
            Key::Types => self.types = key.choose(value, &BOOLEANS)?,
            Key::Edition => self.edition = key.choose(value, &EDITIONS)?,
            Key::Lenient => self.lenient = key.choose(value, &BOOLEANS)?,
            Key::ForwardCompatible => self.forward_compatible = key.choose(value, &BOOLEANS)?,
            Key::DataReferences => self.data_references = key.choose(value, &BOOLEANS)?,
            Key::Direction => self.direction = Some(key.choose(value, &DIRECTIONS)?),
            Key::Patch => self.patch.push(value.into()),
            Key::Only => self.only.push(value.trim().to_owned()),
            Key::NullAsAbsent => self.null_as_absent = key.choose(value, &BOOLEANS)?,
            Key::Defaults => self.fills_defaults = key.choose(value, &DEFAULTS)?,
            Key::Builders if value.trim() == "*" => self.builders = true,
            Key::Builders => {
                let selector = value.trim().to_owned();
                self.selected.push(Selected { selector, change: Change::Builder });
            }
            Key::EmbedSchema if value.trim() == "*" => self.embed_schema = true,
            Key::EmbedSchema => {
                let selector = value.trim().to_owned();
                self.selected.push(Selected { selector, change: Change::EmbedSchema });
            }
            Key::MapType => self.map_type = Some(rust::path(value).map_err(bad)?),
            Key::Runtime => self.runtime = rust::path(value).map_err(bad)?,
            Key::Allow => self.allow.extend(codes()),
            Key::Deny => self.deny.extend(codes()),
            Key::Visibility => self.visibility = rust::visibility(value).map_err(bad)?,
            Key::Derive if !value.contains('=') => {
                self.derive.extend(rust::derives(value).map_err(bad)?);
            }
            Key::Attribute if !selects_a_type(value) => {
                self.attribute.push(rust::attribute(value).map_err(bad)?);
            }
            _ => {
                let (left, right) = value.split_once('=').ok_or_else(|| key.needs_pair(value))?;
                self.set_pair(key, left.trim(), right.trim())?;
            }
        }
        Ok(())
    }

    pub fn add_map(&mut self, prefix: &str, directory: &Path) -> Result<(), Diagnostic> {
        if prefix.is_empty() {
            return Err(Key::Map.needs_pair(&format!("={}", directory.display())));
        }
        self.decided.push((Key::Map, prefix.to_owned()));
        self.map.push((prefix.to_owned(), directory.to_owned()));
        Ok(())
    }

    /// Adds to an option whose values are `KEY=VALUE`.
    pub fn set_pair(&mut self, key: Key, left: &str, right: &str) -> Result<(), Diagnostic> {
        let bad = |problem: String| key.error(problem);
        let left = left.to_owned();
        if !matches!(key, Key::Derive | Key::Attribute) {
            self.decided.push((key, left.clone()));
        }
        let change = match key {
            Key::Rename => Change::Rename(rust::identifier(right).map_err(bad)?),
            Key::Replace => Change::Replace(rust::type_name(right).map_err(bad)?),
            Key::Derive => Change::Derive(rust::derives(right).map_err(bad)?),
            Key::Attribute => Change::Attribute(rust::attribute(right).map_err(bad)?),
            Key::Map => return self.add_map(&left, Path::new(right)),
            Key::ExternPath => {
                self.extern_path.push((left, rust::path(right).map_err(bad)?));
                return Ok(());
            }
            Key::FormatType => {
                self.format_type.insert(left, rust::type_name(right).map_err(bad)?);
                return Ok(());
            }
            Key::Format | Key::Keyword => {
                let table = if key == Key::Format { &mut self.format } else { &mut self.keyword };
                table.insert(left, rust::function(right).map_err(bad)?);
                return Ok(());
            }
            _ => return Err(key.error("it takes a plain value, not a pair")),
        };
        self.selected.push(Selected { selector: left, change });
        Ok(())
    }
}

/// Tells `Pet=non_exhaustive` from `doc = "text"` and `cfg_attr(feature = "a", ...)`.
fn selects_a_type(attribute: &str) -> bool {
    attribute.split_once('=').is_some_and(|(left, right)| {
        let is_attribute = right.trim_start().starts_with("#[") || rust::attribute(right).is_ok();
        !left.contains(['(', '[']) && is_attribute
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with(name: &str, value: &str) -> Result<Options, Diagnostic> {
        let mut options = Options::default();
        options.set(Key::named(name)?, value).map(|()| options)
    }

    #[test]
    fn the_table_is_in_the_order_of_the_keys() {
        assert!(Key::all().enumerate().all(|(index, key)| key as usize == index));
    }

    #[test]
    fn an_equals_sign_in_an_attribute_is_no_selector() {
        for text in [r#"doc = "a""#, r#"#[doc = "a"]"#, r#"cfg_attr(feature = "a", b)"#] {
            let options = with("attribute", text).unwrap();
            assert_eq!((options.attribute.len(), options.selected.len()), (1, 0), "{text}");
        }
        for text in [r#"Pet=#[doc = "a"]"#, r#"Pet = doc = "a""#] {
            let change = Change::Attribute(r#"doc = "a""#.into());
            let expected = [Selected { selector: "Pet".into(), change }];
            assert_eq!(with("attribute", text).unwrap().selected, expected);
        }
    }

    #[test]
    fn wrong_names_and_values_are_refused() {
        let help = with("exact_type", "true").unwrap_err().help;
        assert_eq!(help.as_deref(), Some("did you mean `exact_types`?"));
        let wrong = [
            ("name", "fn"),
            ("name", "A /* b */"),
            ("draft", "5"),
            ("derive", "Eq; struct X"),
            ("attribute", "a] struct X; #[b"),
            ("visibility", "public"),
            ("rename", "Pet"),
            ("replace", "a=1+"),
            ("format", "assert"),
            ("keyword", "k=|x| x"),
        ];
        for (name, value) in wrong {
            assert_eq!(with(name, value).unwrap_err().code, code::INVALID_OPTION, "{value}");
        }
    }
}
