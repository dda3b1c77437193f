//! Compiles JSON Schema into Rust types and validators.

mod graph;
mod pattern;
mod source;
