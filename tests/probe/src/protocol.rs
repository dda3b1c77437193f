//! The lines of JSON that pass between the corpus runner and a compiled shard.

use serde::{Deserialize, Serialize};
use std::fmt;

/// One document for one of a shard's types.
#[derive(Debug, Serialize, Deserialize)]
pub struct Request {
    /// The type's index in the shard.
    pub subject: usize,
    /// The document without white space.
    pub compact: String,
    /// The document with white space.
    pub pretty: String,
    /// The document in these syntaxes, where they can say the same.
    pub yaml: Option<String>,
    pub toml: Option<String>,
}

/// An entry point, and the form of the text that it gets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    IsValid,
    IsValidJson { pretty: bool },
    Validate,
    ValidateJson { pretty: bool },
    FromValue,
    FromJson { pretty: bool },
    DeserializeValue,
    DeserializeText { pretty: bool },
    FromYaml,
    FromToml,
}

impl Entry {
    /// The calls made on each document, in order.
    pub const ALL: [Self; 14] = [
        Self::IsValid,
        Self::IsValidJson { pretty: false },
        Self::IsValidJson { pretty: true },
        Self::Validate,
        Self::ValidateJson { pretty: false },
        Self::ValidateJson { pretty: true },
        Self::FromJson { pretty: false },
        Self::FromJson { pretty: true },
        Self::FromValue,
        Self::DeserializeText { pretty: false },
        Self::DeserializeText { pretty: true },
        Self::DeserializeValue,
        Self::FromYaml,
        Self::FromToml,
    ];

    pub(crate) fn is_pretty(self) -> bool {
        matches!(
            self,
            Self::IsValidJson { pretty: true }
                | Self::ValidateJson { pretty: true }
                | Self::FromJson { pretty: true }
                | Self::DeserializeText { pretty: true }
        )
    }

    /// Whether it gives only a `bool`.
    pub fn is_verdict(self) -> bool {
        matches!(self, Self::IsValid | Self::IsValidJson { .. })
    }

    /// Whether it gives errors, but no typed value.
    pub fn is_validation(self) -> bool {
        matches!(self, Self::Validate | Self::ValidateJson { .. })
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self {
            Self::IsValid => "is_valid",
            Self::IsValidJson { .. } => "is_valid_json",
            Self::Validate => "validate",
            Self::ValidateJson { .. } => "validate_json",
            Self::FromValue => "from_value",
            Self::FromJson { .. } => "from_json",
            Self::DeserializeValue => "Deserialize/value",
            Self::DeserializeText { .. } => "Deserialize/text",
            Self::FromYaml => "from_yaml",
            Self::FromToml => "from_toml",
        };
        write!(f, "{name}{}", if self.is_pretty() { "/pretty" } else { "" })
    }
}

/// What one call did.
#[derive(Debug, Serialize, Deserialize)]
pub enum Reply {
    /// It accepted the document. A typed value, if any, equals the first that was read.
    Accepted,
    /// It refused the document.
    Refused(Vec<Problem>),
    /// It read a typed value: the first, or one that differs from the first.
    Read {
        /// The result of serializing the value.
        written: Result<String, String>,
        /// The result of `check`.
        check: Result<(), String>,
        /// The value's `{:#?}` output, if that was compiled.
        debug: Option<String>,
        /// Empty unless the walk was compiled.
        inside: Inside,
        /// What `with_defaults` made of it, as valid JSON, or else which promise that broke.
        defaulted: Result<String, String>,
    },
    /// The document has no `Value`, or no spelling in its syntax.
    NoValue,
    /// This entry point was not compiled.
    NotCompiled,
}

/// In place of a pointer in [`Inside::defaults`]: the `Default` of the type that was read.
pub const OWN_DEFAULT: &str = "Default";

/// What a walk through a typed value found.
#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Inside {
    /// Each struct and variant, with its place.
    pub names: Vec<String>,
    /// Those whose own `check` failed, with the errors.
    pub refusals: Vec<String>,
    /// What the accessors of absent fields gave, by a pointer made of the fields' names.
    pub defaults: Vec<(String, serde_json::Value)>,
}

/// One error.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Problem {
    /// The instance path.
    pub pointer: String,
    /// The message.
    pub message: String,
    /// Where the keyword is written, and the way to it.
    pub rule: String,
    /// Its line, and for JSON its offset.
    pub position: Option<(usize, usize)>,
    /// As much of the kind as the laws need.
    pub kind: ProblemKind,
}

/// The kinds of error that the laws tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ProblemKind {
    /// An inferred type cannot hold the value.
    InferredType,
    /// A Rust number cannot hold the value.
    NumberOutOfRange,
    /// The validator refused the document, and the search for errors found none.
    Unexplained,
    /// An error from `Deserialize`, which has only a message.
    Serde,
    /// A broken rule.
    Other,
}
