//! What a build script tells Cargo.

use crate::diagnostic::{Finding, Level};
use crate::source::is_unprintable;
use std::path::{Path, PathBuf};

/// One instruction to a line. No text from a schema can start a line of its own.
pub(super) fn instructions(files: &[PathBuf], findings: &[Finding]) -> Vec<String> {
    let watched = files.iter().filter_map(|file| watchable(file));
    let mut lines: Vec<_> = watched.map(|path| format!("cargo:rerun-if-changed={path}")).collect();
    for finding in findings.iter().filter(|finding| finding.level() == Level::Warning) {
        let text = finding.plain();
        lines.extend(text.lines().map(|line| format!("cargo:warning={line}")));
    }
    lines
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
        let lines = instructions(&[Path::new("/schemas").join(text)], &[finding]);
        assert_eq!(lines[0], "cargo:rerun-if-changed=/schemas");
        assert_eq!(lines.len(), 3);
        assert!(lines[1..].iter().all(|line| line.starts_with("cargo:warning=")));
        assert!(lines.iter().all(|line| !line.contains(['\n', '\r'])));
    }
}
