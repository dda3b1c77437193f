//! Writing generated code to a file.

use crate::diagnostic::{Diagnostic, code};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, io};

/// Whether the file holds `code`. Git may have changed its line breaks.
pub(crate) fn is_current(path: &Path, code: &str) -> bool {
    path.is_file() && fs::read_to_string(path).is_ok_and(|old| old.replace("\r\n", "\n") == code)
}

/// Replaces the file in one step, and leaves it alone if it would not change.
pub(crate) fn write(path: &Path, code: &str, inputs: &[PathBuf]) -> Result<(), Diagnostic> {
    let failed = |cause: &dyn std::fmt::Display| {
        Diagnostic::error(
            code::UNWRITABLE_FILE,
            format!("cannot write `{}`: {cause}", path.display()),
        )
    };
    // A symbolic link stays one.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if inputs.iter().any(|input| input.canonicalize().is_ok_and(|input| input == target)) {
        return Err(failed(&"it is one of the schema files"));
    }
    if is_current(&target, code) {
        return Ok(());
    }
    replace(&target, code).map_err(|error| failed(&error))
}

fn replace(target: &Path, code: &str) -> io::Result<()> {
    static WRITES: AtomicUsize = AtomicUsize::new(0);
    let old = target.metadata().ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // Renaming would put a file in the place of a device or a pipe.
        return fs::write(target, code);
    }
    target.parent().map_or(Ok(()), fs::create_dir_all)?;
    let count = WRITES.fetch_add(1, Ordering::Relaxed);
    let draft = target.with_file_name(format!(".schema-codegen-{}-{count}", std::process::id()));
    let written = fs::write(&draft, code)
        .and_then(|()| old.map_or(Ok(()), |old| fs::set_permissions(&draft, old.permissions())))
        .and_then(|()| fs::rename(&draft, target));
    // The first error is the one to report.
    written.inspect_err(|_| drop(fs::remove_file(&draft)))
}
