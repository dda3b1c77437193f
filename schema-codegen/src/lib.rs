//! Compiles JSON Schema into Rust types and validators.

mod analyze;
mod graph;
mod pattern;
mod source;
