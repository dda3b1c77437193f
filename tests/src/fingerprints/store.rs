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

/// A wrong result of the release, which edition 1 does not keep.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Correction {
    pub reason: String,
    pub fingerprint: String,
}

fn path(file: &str) -> PathBuf {
    files::checkout().join("tests/fingerprints").join(file)
}

fn pins_path(edition: Edition) -> PathBuf {
    path(&format!("edition-{}.txt", edition.number()))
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
    let mut text = match edition {
        Edition::First => "# What the program of commit 6cffa12 generates. See README.md here.\n",
        Edition::Second => "# What edition 2 generates. See README.md here.\n",
    }
    .to_owned();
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

pub fn read_corrections() -> Result<BTreeMap<String, Correction>> {
    let corrections: BTreeMap<String, Correction> = crate::read_json(&path("corrected.json"))?;
    match corrections.iter().find(|(_, it)| it.reason.trim().is_empty()) {
        Some((name, _)) => Err(format!("corrected.json gives no reason for {name}").into()),
        None => Ok(corrections),
    }
}

pub fn write_corrections(corrections: &BTreeMap<String, Correction>) -> Result<()> {
    let text = serde_json::to_string_pretty(corrections)? + "\n";
    files::write_if_changed(&path("corrected.json"), &text)
}
