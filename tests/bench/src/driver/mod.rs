//! Each command writes crates under the target folder, and has Cargo build them.

pub mod build_time;
mod ours;
mod peers;
pub mod scaling;
pub mod speed;
mod workspace;

use schema_bench::Result;
use schema_test_support::files;
use std::path::PathBuf;

/// The folders of the benchmark's sets.
fn set_folders() -> Result<Vec<PathBuf>> {
    let corpora = files::corpora().ok_or("not run: SCHEMA_CORPORA is not set")?;
    let mut folders = files::entries(&corpora.join("benchmark"))?;
    folders.retain(|folder| folder.is_dir());
    Ok(folders)
}
