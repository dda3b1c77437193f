//! Compiles JSON Schema into Rust types and validators.
//!
//! Use [`Builder`] in a build script. The feature `cli` adds the `schema-codegen` program, and the
//! `schema-macros` crate has the same as a macro. The generated code needs the `schema-runtime`
//! crate, of the same version.

mod analyze;
#[cfg(feature = "__audit")]
mod audit;
mod backend;
mod builder;
mod bundle;
#[cfg(feature = "cli")]
mod cli;
mod compile;
mod describe;
mod diagnostic;
#[cfg(feature = "cli")]
mod documents;
mod edition;
mod emit;
mod expand;
mod explain;
mod graph;
mod interpret;
mod limits;
mod lint;
mod load;
mod lower;
mod normalize;
mod options;
mod pattern;
mod plan;
mod rewrite;
mod sample;
mod source;
#[cfg(feature = "cli")]
mod why;

pub use builder::{Builder, Error, Generated};
pub use diagnostic::{Finding, Level};
pub use sample::{Sample, Samples, Sampling, Unreached};

/// Used by the macro and the program of the same version. Not public API.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "__audit")]
    pub use crate::audit::{Audit, Breach};
    #[cfg(feature = "cli")]
    pub use crate::builder::name_faults;
    #[cfg(feature = "cli")]
    pub use crate::cli::{Replayed, main, replay};
    pub use crate::expand::expand;
}
