//! Each command writes crates under the target folder, and has Cargo build them.

pub mod build_cost;
pub mod build_time;
pub mod command_line;
pub mod derives;
mod ours;
mod peers;
mod plain_types;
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

fn schema_path(set: &str) -> Result<PathBuf> {
    let folder = set_folders()?.into_iter().find(|folder| folder.ends_with(set));
    Ok(folder.ok_or_else(|| format!("no set is named {set}"))?.join("schema.json"))
}
