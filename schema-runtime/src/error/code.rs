//! The names by which programs tell errors apart.

use super::{Error, ErrorKind};

impl ErrorKind {
    /// The name of the variant in kebab case, such as `min-length`. It is the same in every version.
    pub fn code(&self) -> &'static str {
        match self {
            ErrorKind::Syntax { .. } => "syntax",
            ErrorKind::Unreadable { .. } => "unreadable",
            ErrorKind::TooLarge { .. } => "too-large",
            ErrorKind::TooDeep { .. } => "too-deep",
            ErrorKind::PatternLimit { .. } => "pattern-limit",
            ErrorKind::NumberOutOfRange { .. } => "number-out-of-range",
            ErrorKind::InferredType { .. } => "inferred-type",
            ErrorKind::Conversion { .. } => "conversion",
            ErrorKind::Invalid => "invalid",
            ErrorKind::Never => "never",
            ErrorKind::Type { .. } => "type",
            ErrorKind::Enum { .. } => "enum",
            ErrorKind::Minimum { .. } => "minimum",
            ErrorKind::Maximum { .. } => "maximum",
            ErrorKind::MultipleOf { .. } => "multiple-of",
            ErrorKind::MinLength { .. } => "min-length",
            ErrorKind::MaxLength { .. } => "max-length",
            ErrorKind::Pattern { .. } => "pattern",
            ErrorKind::Format { .. } => "format",
            ErrorKind::MinItems { .. } => "min-items",
            ErrorKind::MaxItems { .. } => "max-items",
            ErrorKind::UniqueItems { .. } => "unique-items",
            ErrorKind::MinContains { .. } => "min-contains",
            ErrorKind::MaxContains { .. } => "max-contains",
            ErrorKind::Required { .. } => "required",
            ErrorKind::Forbidden { .. } => "forbidden",
            ErrorKind::Conflict { .. } => "conflict",
            ErrorKind::MinProperties { .. } => "min-properties",
            ErrorKind::MaxProperties { .. } => "max-properties",
            ErrorKind::Not => "not",
            ErrorKind::NoMatch { .. } => "no-match",
            ErrorKind::MultipleMatches { .. } => "multiple-matches",
            ErrorKind::Custom { .. } => "custom",
            ErrorKind::DataReference { .. } => "data-reference",
        }
    }
}

impl Error {
    /// A stable name for the broken rule, such as `required`, for clients that cannot match on
    /// [`Error::kind`].
    pub fn code(&self) -> &'static str {
        self.kind.code()
    }
}
