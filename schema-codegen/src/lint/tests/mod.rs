mod advice;
mod corpus;
mod helps;
mod manual;
mod variations;

use crate::diagnostic::Diagnostic;
use crate::edition::Edition;
use crate::normalize::Front;
use crate::options::Options;
use std::path::{Path, PathBuf};

/// So that a test tells a newer warning from a note.
const ALL_WARN: Edition = Edition { newer_lints_warn: true, ..Edition::FIRST };

/// All that `check` has to say about a loaded schema.
fn check_loaded(mut front: Front, edition: Edition) -> Vec<Diagnostic> {
    super::advise(&mut front);
    let lints = super::lint(&front, edition, true);
    for lint in &lints {
        assert!(lint.span.is_some() && lint.help.is_some(), "{lint:?}");
    }
    [front.diagnostics, lints].concat()
}

fn check(text: &str) -> Vec<Diagnostic> {
    check_loaded(Front::of(text, &Options::default()), ALL_WARN)
}

fn check_with(text: &str, options: &Options) -> Vec<Diagnostic> {
    check_loaded(Front::of(text, options), Edition { newer_lints_warn: true, ..options.edition })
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
