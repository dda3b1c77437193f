//! What a build script tells Cargo.

use crate::diagnostic::{Finding, digest};
use crate::load::Absent;
use crate::source::is_unprintable;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// One instruction to a line. No text from a schema can start a line of its own.
pub(super) fn instructions(
    files: &[PathBuf],
    absent: &Absent,
    findings: &[Finding],
) -> Vec<String> {
    let awaited = awaited(absent);
    let watched = files.iter().map(PathBuf::as_path).chain(awaited).filter_map(watchable);
    let mut lines: Vec<_> = watched.map(|path| format!("cargo:rerun-if-changed={path}")).collect();
    for finding in digest(findings) {
        let text = finding.plain();
        lines.extend(text.lines().map(|line| format!("cargo:warning={line}")));
    }
    lines
}

/// What to watch for files that are not there. Cargo runs the script on every build while a watched
/// path is missing, so a file's directory is watched instead, unless the build itself writes there.
fn awaited(absent: &Absent) -> BTreeSet<&Path> {
    let output = std::env::var_os("OUT_DIR").and_then(|path| Path::new(&path).canonicalize().ok());
    let is_quiet = |directory: &&Path| {
        let real = directory.canonicalize().ok().filter(|real| real.parent().is_some());
        real.is_some_and(|real| output.as_ref().is_none_or(|output| !output.starts_with(real)))
    };
    let needed = absent.needed.iter().map(|file| file.parent().filter(is_quiet).unwrap_or(file));
    needed
        .chain(absent.passed_over.iter().filter_map(|file| file.parent().filter(is_quiet)))
        .collect()
}

/// A path that would not survive on a line is watched through a directory above it.
fn watchable(file: &Path) -> Option<&str> {
    let survives = |path: &&str| !path.contains(is_unprintable) && path.trim_end() == *path;
    file.ancestors().filter_map(Path::to_str).find(survives)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::Diagnostic;

    #[test]
    fn nothing_breaks_out_of_a_line() {
        let text = "a\ncargo:rustc-cfg=x\rcargo:rustc-cfg=y";
        let finding = Diagnostic::warning("code", text).help(text).into();
        let lines =
            instructions(&[Path::new("/schemas").join(text)], &Absent::default(), &[finding]);
        assert_eq!(lines[0], "cargo:rerun-if-changed=/schemas");
        assert_eq!(lines.len(), 3);
        assert!(lines[1..].iter().all(|line| line.starts_with("cargo:warning=")));
        assert!(lines.iter().all(|line| !line.contains(['\n', '\r'])));
    }
}
