//! What the compiler has to say about a schema or an option.

mod finding;
mod suggest;

pub use finding::Finding;
#[cfg(feature = "cli")]
pub(crate) use finding::one_line;
pub(crate) use finding::{digest, render_errors};
pub(crate) use suggest::{did_you_mean, nearest, nearest_slip};

use crate::source::Span;
use std::fmt;

/// How serious a [`Finding`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Often intended. Only `schema-codegen check` shows it.
    Note,
    /// Probably a mistake. Code is still generated.
    Warning,
    /// No code is generated.
    Error,
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Level::Note => "note",
            Level::Warning => "warning",
            Level::Error => "error",
        })
    }
}

/// A message whose place is still a span. [`Finding`] is its public form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub level: Level,
    /// Stable, in kebab-case.
    pub code: &'static str,
    pub message: String,
    pub help: Option<String>,
    /// `None` where no text is at fault, as with an option or a missing file.
    pub span: Option<Span>,
    /// JSON pointer from the root of the span's file.
    pub pointer: String,
    /// Whether an alternative of a union can never be read. Such a finding is never left unshown.
    pub loses_alternative: bool,
    /// Whether `deny` leaves it a note, because its code was released without it.
    pub stays_a_note: bool,
}

impl Diagnostic {
    pub fn new(level: Level, code: &'static str, message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        Diagnostic {
            level,
            code,
            message,
            help: None,
            span: None,
            pointer: String::new(),
            loses_alternative: false,
            stays_a_note: false,
        }
    }

    pub fn error(code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Level::Error, code, message)
    }

    pub fn warning(code: &'static str, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Level::Warning, code, message)
    }

    /// What the runtime's readers say of a file.
    #[cfg(feature = "yaml")]
    pub fn of_fault(
        file: crate::source::FileId,
        fault: schema_runtime::files::Fault,
    ) -> Diagnostic {
        use schema_runtime::files::{Cause, Fault};
        let Fault { cause, message, help, span } = fault;
        let diagnostic = match cause {
            Cause::Syntax => Diagnostic::error(code::SYNTAX, message),
            Cause::TooDeep | Cause::TooLarge => Diagnostic::error(code::LIMIT, message),
            Cause::Nonstandard => Diagnostic::warning(code::NONSTANDARD_YAML, message),
            Cause::UnknownTag => {
                Diagnostic::warning(code::NONSTANDARD_YAML, message + ", and is ignored")
                    .help("remove it, or write out what it stands for")
            }
            Cause::Comments => Diagnostic::new(Level::Note, code::SYNTAX, message),
        };
        let help = help.map(str::to_owned).or(diagnostic.help.clone());
        Diagnostic { help, ..diagnostic.at(Span::new(file, span.start, span.end), "") }
    }

    pub fn at(self, span: Span, pointer: impl Into<String>) -> Diagnostic {
        Diagnostic { span: Some(span), pointer: pointer.into(), ..self }
    }

    pub fn help(self, help: impl Into<String>) -> Diagnostic {
        Diagnostic { help: Some(help.into()), ..self }
    }

    pub fn is_error(&self) -> bool {
        self.level == Level::Error
    }
}

/// The codes of everything but the lints.
pub(crate) mod code {
    pub const UNREADABLE_FILE: &str = "unreadable-file";
    pub const UNWRITABLE_FILE: &str = "unwritable-file";
    #[cfg(feature = "cli")]
    pub const STALE_OUTPUT: &str = "stale-output";
    pub const INTERNAL: &str = "internal";
    pub const ENCODING: &str = "encoding";
    pub const SYNTAX: &str = "syntax";
    pub const LIMIT: &str = "limit";
    pub const INVALID_OPTION: &str = "invalid-option";
    pub const INVALID_SCHEMA: &str = "invalid-schema";
    pub const INVALID_KEYWORD: &str = "invalid-keyword";
    pub const INVALID_PATTERN: &str = "invalid-pattern";
    pub const UNRESOLVED_REF: &str = "unresolved-ref";
    pub const REF_CYCLE: &str = "ref-cycle";
    pub const UNKNOWN_VOCABULARY: &str = "unknown-vocabulary";
    pub const UNKNOWN_METASCHEMA: &str = "unknown-metaschema";
    pub const INVALID_ANNOTATION: &str = "invalid-annotation";
    pub const BROKEN_DEFINITION: &str = "broken-definition";
    pub const UNFIT_MAPPING: &str = "unfit-mapping";
    pub const NEXT_EDITION: &str = "next-edition";
    pub const UNDERIVABLE: &str = "underivable";
    pub const MISLEADING_DERIVE: &str = "misleading-derive";
    pub const NOT_BUNDLED: &str = "not-bundled";
    pub const UNREADABLE_VARIANT: &str = "unreadable-variant";
    pub const EXTERN_MISMATCH: &str = "extern-mismatch";
    pub const UNCHECKED_FORMAT: &str = "unchecked-format";
    pub const UNFIT_FORMAT_TYPE: &str = "unfit-format-type";
    pub const BROKEN_KEYWORD: &str = "broken-keyword";
    pub const NONSTANDARD_YAML: &str = "nonstandard-yaml";
    pub const NO_TYPES: &str = "no-types";
    pub const NO_SAMPLE: &str = "no-sample";
    pub const INVALID_PATCH: &str = "invalid-patch";
    pub const PATCH_MISMATCH: &str = "patch-mismatch";

    /// Those that can be warnings, which `allow` and `deny` take beside the lints' codes.
    pub const WARNINGS: &[&str] = &[
        REF_CYCLE,
        UNKNOWN_METASCHEMA,
        INVALID_ANNOTATION,
        BROKEN_DEFINITION,
        INVALID_KEYWORD,
        BROKEN_KEYWORD,
        NONSTANDARD_YAML,
        NO_TYPES,
        PATCH_MISMATCH,
        UNFIT_MAPPING,
        UNDERIVABLE,
        MISLEADING_DERIVE,
        NOT_BUNDLED,
        UNREADABLE_VARIANT,
        EXTERN_MISMATCH,
        UNCHECKED_FORMAT,
        UNFIT_FORMAT_TYPE,
        NEXT_EDITION,
    ];
}
