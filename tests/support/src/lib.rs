//! What the corpus runner, the property tests and the benchmark share.

pub mod files;
pub mod libraries;
pub mod mutate;
pub mod process;

/// A tool's result. Its errors are only ever shown to the person who ran it.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;
