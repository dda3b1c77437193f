//! Checks the design's laws on many schemas at once.
//!
//! [`suites`] loads cases. [`runner`] generates each schema in a process of its own, compiles the
//! results in shards, and sends each shard its documents. [`laws`] judges the replies, and
//! [`report`] prints the outcome. [`fingerprints`] compares the [`surface`] of the generated code
//! with what is pinned.

pub mod case;
mod compile;
pub mod fetch;
pub mod fingerprints;
pub mod generate;
mod inner;
mod interpreted;
pub mod json;
pub mod laws;
pub mod report;
mod respelled;
pub mod runner;
pub mod shard;
pub mod suites;
pub mod surface;
mod typed_share;

#[cfg(doctest)]
mod manual {
    include!(concat!(env!("OUT_DIR"), "/manual.rs"));
}

pub use schema_test_support::Result;

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// The `main` of a program that runs cases: `run` tells whether all passed.
/// Such a program is also started by the runner itself, to generate one schema.
pub fn main(help: &str, run: fn(pico_args::Arguments) -> Result<bool>) -> ExitCode {
    let mut arguments = pico_args::Arguments::from_env();
    if arguments.contains(["-h", "--help"]) {
        println!("{help}");
        return ExitCode::SUCCESS;
    }
    match generate::serve_if_asked().unwrap_or_else(|| run(arguments)) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}

/// The folder for schemas, generated code and compiled shards.
pub fn scratch() -> PathBuf {
    use schema_test_support::files;
    files::target(&files::checkout()).join("corpus")
}

fn read_json<T: serde::de::DeserializeOwned>(path: &Path) -> Result<T> {
    let text = schema_test_support::files::read(path)?;
    serde_json::from_str(&text).map_err(|error| format!("{}: {error}", path.display()).into())
}

/// Tells contents apart within a run, and names cached files. It is never stored in the project.
fn fingerprint(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
