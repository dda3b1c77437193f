//! Compiles JSON Schema into Rust types and validators.

mod analyze;
mod compile;
mod diagnostic;
mod emit;
mod graph;
mod limits;
mod load;
mod normalize;
mod options;
mod pattern;
mod source;

pub use diagnostic::{Finding, Level};
