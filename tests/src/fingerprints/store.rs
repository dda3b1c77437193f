//! The files in `tests/fingerprints`.

use super::Edition;
use crate::Result;
use schema_test_support::files;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::PathBuf;

/// In place of a fingerprint: the schema gave no code, so there is nothing to keep.
pub const REFUSED: &str = "-";
/// In place of a fingerprint: the same as on the line above.
const DITTO: &str = "\"";

/// Fingerprints by the name of their schema.
pub type Pins = BTreeMap<String, String>;

/// Corrections by the name of their schema.
pub type Corrections = BTreeMap<String, Correction>;

/// A wrong result of the release, which its edition does not keep.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Correction {
    pub reasons: Vec<String>,
    pub fingerprint: String,
}

fn path(file: &str) -> PathBuf {
    files::checkout().join("tests/fingerprints").join(file)
}

fn pins_path(edition: Edition) -> PathBuf {
    path(&format!("edition-{}.txt", edition.number()))
}

fn corrections_path(edition: Edition) -> PathBuf {
    path(&format!("corrected-{}.json", edition.number()))
}

/// A line `[idioms]` gives the start of the names on the lines below it.
pub fn read(edition: Edition) -> Result<Pins> {
    let (path, mut pins) = (pins_path(edition), Pins::new());
    let text = files::read(&path)?;
    let (mut folder, mut last) = ("", "");
    for line in text.lines().filter(|line| !line.starts_with('#')) {
        if let Some(heading) = line.strip_prefix('[').and_then(|it| it.strip_suffix(']')) {
            folder = heading;
            continue;
        }
        let malformed = || format!("{}: `{line}` is not `NAME FINGERPRINT`", path.display());
        let (name, fingerprint) = line.rsplit_once(' ').ok_or_else(malformed)?;
        last = if fingerprint == DITTO { last } else { fingerprint };
        pins.insert(format!("{folder}/{name}"), last.to_owned());
    }
    Ok(pins)
}

pub fn write(edition: Edition, pins: &Pins) -> Result<()> {
    let number = edition.number();
    let mut text = format!("# What edition {number} was released with. See README.md here.\n");
    let (mut last_folder, mut last) = ("", "");
    for (name, fingerprint) in pins {
        let (folder, name) = name.rsplit_once('/').unwrap_or(("", name));
        if folder != last_folder {
            text += &format!("[{folder}]\n");
        }
        let is_repeated = folder == last_folder && fingerprint == last;
        text += &format!("{name} {}\n", if is_repeated { DITTO } else { fingerprint });
        (last_folder, last) = (folder, fingerprint);
    }
    files::write_if_changed(&pins_path(edition), &text)
}

pub fn read_corrections(edition: Edition) -> Result<Corrections> {
    let path = corrections_path(edition);
    let corrections: Corrections = crate::read_json(&path)?;
    match corrections.iter().find(|(_, it)| it.reasons.concat().trim().is_empty()) {
        Some((name, _)) => Err(format!("{} gives no reason for {name}", path.display()).into()),
        None => Ok(corrections),
    }
}

pub fn write_corrections(edition: Edition, corrections: &Corrections) -> Result<()> {
    let text = serde_json::to_string_pretty(corrections)? + "\n";
    files::write_if_changed(&corrections_path(edition), &text)
}
