//! The rules that a document can break.

use super::{Error, InstancePath};
use crate::constant::Constant;
use serde_json::{Number, Value};
use std::collections::BTreeSet;

/// Which rule was broken, with the figures of that rule.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not JSON, or not the YAML or TOML that it was read as.
    #[non_exhaustive]
    Syntax {
        /// What the parser met.
        message: String,
    },
    /// The file cannot be opened, or its extension is not one that can be read.
    #[non_exhaustive]
    Unreadable {
        /// Such as `NotFound`. It is `Unsupported` for the extension.
        cause: std::io::ErrorKind,
        /// The same in words.
        message: String,
    },
    /// The aliases of a YAML text repeat too much.
    #[non_exhaustive]
    TooLarge {
        /// Which limit was reached.
        message: String,
    },
    /// Arrays and objects are nested too deeply.
    #[non_exhaustive]
    TooDeep {
        /// The most levels that are allowed.
        limit: usize,
    },
    /// A pattern that needs backtracking reached its step limit, so there is no verdict.
    #[non_exhaustive]
    PatternLimit {
        /// The pattern, where it is known.
        pattern: Option<&'static str>,
    },
    /// The number is valid, but its Rust type cannot hold it.
    #[non_exhaustive]
    NumberOutOfRange {
        /// The number as JSON.
        number: String,
        /// The type of its field.
        rust_type: &'static str,
    },
    /// The value is valid, but its Rust type was inferred from a schema without `type`.
    #[non_exhaustive]
    InferredType {
        /// The value's JSON type.
        found: &'static str,
    },
    /// A Rust type that the user chose refused the value, or a value could not be serialized.
    #[non_exhaustive]
    Conversion {
        /// That type's own message.
        message: String,
    },
    /// The document is invalid, and no more is known.
    Invalid,
    /// The schema is `false`: no value is allowed here.
    Never,
    /// `type`.
    #[non_exhaustive]
    Type {
        /// The names of the allowed types.
        expected: Vec<&'static str>,
    },
    /// `enum` or `const`, or a tag that picks no case.
    #[non_exhaustive]
    Enum {
        /// The values that are allowed.
        allowed: AllowedValues,
    },
    /// `minimum` or `exclusiveMinimum`.
    #[non_exhaustive]
    Minimum {
        /// The bound.
        limit: Number,
        /// Whether the bound itself is refused.
        exclusive: bool,
    },
    /// `maximum` or `exclusiveMaximum`.
    #[non_exhaustive]
    Maximum {
        /// The bound.
        limit: Number,
        /// Whether the bound itself is refused.
        exclusive: bool,
    },
    /// `multipleOf`.
    #[non_exhaustive]
    MultipleOf {
        /// What must divide the number.
        divisor: Number,
    },
    /// `minLength`.
    #[non_exhaustive]
    MinLength {
        /// The fewest characters allowed.
        limit: u64,
        /// How many there are.
        found: u64,
    },
    /// `maxLength`.
    #[non_exhaustive]
    MaxLength {
        /// The most characters allowed.
        limit: u64,
        /// How many there are.
        found: u64,
    },
    /// `pattern`.
    #[non_exhaustive]
    Pattern {
        /// The regular expression.
        pattern: &'static str,
    },
    /// `format`.
    #[non_exhaustive]
    Format {
        /// The name of the format.
        format: &'static str,
    },
    /// `minItems`.
    #[non_exhaustive]
    MinItems {
        /// The fewest items allowed.
        limit: u64,
        /// How many there are.
        found: u64,
    },
    /// `maxItems`, or `false` for the items after a tuple's positions.
    #[non_exhaustive]
    MaxItems {
        /// The most items allowed.
        limit: u64,
        /// How many there are.
        found: u64,
    },
    /// `uniqueItems`.
    #[non_exhaustive]
    UniqueItems {
        /// The index of an item.
        first: usize,
        /// The index of a later item that equals it.
        second: usize,
    },
    /// `contains` or `minContains`.
    #[non_exhaustive]
    MinContains {
        /// The fewest matching items allowed.
        limit: u64,
        /// How many there are.
        found: u64,
    },
    /// `maxContains`.
    #[non_exhaustive]
    MaxContains {
        /// The most matching items allowed.
        limit: u64,
        /// How many there are.
        found: u64,
    },
    /// `required` or `dependentRequired`.
    #[non_exhaustive]
    Required {
        /// The key that is missing.
        property: &'static str,
    },
    /// A property that is not allowed: its schema is `false`, or `not` requires it.
    #[non_exhaustive]
    Forbidden {
        /// Its key.
        property: String,
    },
    /// Properties that are not allowed together: `not` requires them all.
    #[non_exhaustive]
    Conflict {
        /// Their keys.
        properties: Vec<String>,
    },
    /// `minProperties`.
    #[non_exhaustive]
    MinProperties {
        /// The fewest properties allowed.
        limit: u64,
        /// How many there are.
        found: u64,
    },
    /// `maxProperties`.
    #[non_exhaustive]
    MaxProperties {
        /// The most properties allowed.
        limit: u64,
        /// How many there are.
        found: u64,
    },
    /// `not`.
    Not,
    /// No branch of an `anyOf` or `oneOf` matches, and several are equally close.
    #[non_exhaustive]
    NoMatch {
        /// For each of those branches, its first errors.
        alternatives: Vec<Vec<Error>>,
    },
    /// More than one branch of a `oneOf` matches.
    #[non_exhaustive]
    MultipleMatches {
        /// The name of a matching branch: its definition, its title or its index.
        first: &'static str,
        /// The name of the next one.
        second: &'static str,
    },
    /// A keyword that the `keyword` option gave a function.
    #[non_exhaustive]
    Custom {
        /// The keyword.
        keyword: &'static str,
        /// What its function returned.
        message: String,
    },
    /// A keyword whose value `$data` takes from the document.
    #[non_exhaustive]
    DataReference {
        /// The keyword, such as `minimum`.
        keyword: &'static str,
        /// Where its pointer led.
        source: InstancePath,
    },
}

/// The values that a schema lists for one place.
#[derive(Clone, Debug, PartialEq)]
pub struct AllowedValues(pub(crate) Allowed);

/// Borrowed where possible, since an `enum` can be long and an error is often never shown.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Allowed {
    Strings(&'static [&'static str]),
    Constants(&'static [Constant]),
    /// From several branches, so with repeats.
    Merged(Vec<Constant>),
}

impl AllowedValues {
    /// The values, in the schema's order.
    pub fn iter(&self) -> impl Iterator<Item = Value> {
        let mut seen = BTreeSet::new();
        self.constants().map(Constant::to_value).filter(move |value| seen.insert(value.to_string()))
    }

    pub(crate) fn constants(&self) -> impl Iterator<Item = Constant> {
        let (strings, constants): (&[&'static str], &[Constant]) = match &self.0 {
            Allowed::Strings(strings) => (strings, &[]),
            Allowed::Constants(constants) => (&[], constants),
            Allowed::Merged(constants) => (&[], constants),
        };
        strings.iter().map(|text| Constant::Str(text)).chain(constants.iter().copied())
    }
}
