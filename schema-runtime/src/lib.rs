//! What the code generated from a JSON Schema calls at run time.

mod error;
#[doc(hidden)]
pub mod format;
mod kind;
mod number;
#[doc(hidden)]
pub mod pattern;
mod report;

pub use error::{AllowedValues, Error, ErrorKind, Errors, InstancePath, SchemaPath, Segment};

/// Used by generated code and by the generator of the same version. Not public API.
#[doc(hidden)]
pub mod __private {
    pub use crate::format;
    pub use crate::kind::{Kind, Kinds};
    pub use crate::number::{Divisor, Num};
    pub use crate::pattern;
    pub use crate::report::{Argument, Constant, Report, WHOLE, WRITTEN_WHOLE};
}

/// How many arrays and objects a document may nest inside each other.
pub const MAX_DEPTH: usize = 128;
