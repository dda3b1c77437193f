//! File access whose errors name the file.

use crate::Result;
use std::fs;
use std::path::{Path, PathBuf};

/// Reads a text file.
pub fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()).into())
}

/// Writes a file, unless it already holds `text`: a new timestamp would make Cargo recompile it.
pub fn write_if_changed(path: &Path, text: &str) -> Result<()> {
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    fs::write(path, text).map_err(|error| format!("{}: {error}", path.display()).into())
}

/// The entries of a folder, sorted by name.
pub fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let listing = fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    let mut paths = listing.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// The last part of a path.
pub fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// The folder of outside corpora, if `SCHEMA_CORPORA` names one.
pub fn corpora() -> Option<PathBuf> {
    std::path::absolute(std::env::var_os("SCHEMA_CORPORA")?).ok()
}

/// The root of this checkout.
pub fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap_or(Path::new(".")).to_owned()
}

/// The folder of a corpus that is a part of the project.
pub fn cases(corpus: &str) -> PathBuf {
    checkout().join("tests/cases").join(corpus)
}

/// Cargo's target folder: `CARGO_TARGET_DIR`, or else `target` in `workspace`.
pub fn target(workspace: &Path) -> PathBuf {
    let chosen = std::env::var_os("CARGO_TARGET_DIR").and_then(|it| std::path::absolute(it).ok());
    chosen.unwrap_or_else(|| workspace.join("target"))
}
