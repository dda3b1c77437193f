//! Pins what the compiler prints for `include_schema!`: each `ui/*.rs` against its `.stderr`.
//! With `BLESS=1`, writes those files instead.
//!
//! The cases go straight to rustc, and its messages are taken from its JSON, so that they are
//! quick and do not change with the way it draws excerpts.

use schema_test_support::libraries;
use serde_json::Value;
use std::fs;
use std::path::Path;
use std::process::Command;

fn records(output: &[u8]) -> Vec<Value> {
    let text = String::from_utf8_lossy(output);
    text.lines().filter_map(|line| serde_json::from_str(line).ok()).collect()
}

fn diagnostics(case: &Path, libraries: &[String]) -> String {
    let folder = case.parent().unwrap();
    let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
    rustc.current_dir(folder).env("CARGO_MANIFEST_DIR", folder).arg(case.file_name().unwrap());
    rustc.args(["--edition=2024", "--crate-type=lib", "--emit=metadata", "--error-format=json"]);
    rustc.args(["--out-dir", env!("CARGO_TARGET_TMPDIR")]).args(libraries);
    let output = rustc.output().unwrap();
    let mut text = String::new();
    for record in records(&output.stderr).iter().filter(|record| record["spans"][0].is_object()) {
        let [level, message] = ["level", "message"].map(|key| record[key].as_str().unwrap());
        let (line, column) =
            (&record["spans"][0]["line_start"], &record["spans"][0]["column_start"]);
        text += &format!("{level} at {line}:{column}: {message}\n\n");
    }
    text + if output.status.success() { "compiles\n" } else { "fails\n" }
}

#[test]
fn the_macro_prints_its_errors_and_warnings() {
    let libraries = libraries::arguments().unwrap();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("ui");
    let mut cases: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    cases.retain(|path| path.extension().is_some_and(|extension| extension == "rs"));
    assert!(!cases.is_empty());
    for case in cases {
        let (found, pinned) = (diagnostics(&case, libraries), case.with_extension("stderr"));
        if std::env::var_os("BLESS").is_some() {
            fs::write(&pinned, &found).unwrap();
        }
        let expected = fs::read_to_string(&pinned).unwrap().replace('\r', "");
        assert!(found == expected, "{} is now:\n{found}", pinned.display());
    }
}

/// Cargo compiles a crate again if a file that rustc lists for it was written during the build.
#[test]
fn a_crate_stays_stale_while_a_file_is_missing() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("awaited");
    fs::create_dir_all(&folder).unwrap();
    let call = r#"schema_macros::include_schema!({ "$ref": "late.json" }, name = Late, lenient);"#;
    fs::write(folder.join("lib.rs"), call).unwrap();
    let watched = || {
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or_else(|| "rustc".into()));
        rustc.current_dir(&folder).env("CARGO_MANIFEST_DIR", &folder);
        rustc.args("lib.rs --edition=2024 --crate-type=lib --emit=dep-info".split(' '));
        rustc.args(["--crate-name", "waits", "--out-dir", "."]);
        assert!(rustc.args(libraries::arguments().unwrap()).output().unwrap().status.success());
        fs::read_to_string(folder.join("waits.d")).unwrap()
    };
    fs::write(folder.join("late.json"), "{}").unwrap();
    assert!(watched().contains("late.json") && !watched().contains("awaits-schema"));
    fs::remove_file(folder.join("late.json")).unwrap();
    assert!(watched().contains("waits.awaits-schema"));
}
