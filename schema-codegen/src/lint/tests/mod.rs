mod corpus;
mod manual;
mod variations;

use crate::diagnostic::Diagnostic;
use crate::normalize::Front;
use crate::options::Options;
use std::path::{Path, PathBuf};

/// All that `check` has to say about a loaded schema.
fn check_loaded(mut front: Front) -> Vec<Diagnostic> {
    super::advise(&mut front);
    let lints = super::lint(&front, true);
    for lint in &lints {
        assert!(lint.span.is_some() && lint.help.is_some(), "{lint:?}");
    }
    [front.diagnostics, lints].concat()
}

fn check(text: &str) -> Vec<Diagnostic> {
    check_loaded(Front::of(text, &Options::default()))
}

fn in_workspace(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

fn summary(found: &[Diagnostic]) -> Vec<String> {
    found.iter().map(|found| format!("{} {} {}", found.level, found.code, found.pointer)).collect()
}
