//! Linking the macro and the runtime into a crate that goes straight to rustc.

use crate::{Result, files, process};
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::Path;
use std::process::Stdio;
use std::sync::LazyLock;

/// The arguments for rustc or rustdoc.
pub fn arguments() -> Result<&'static [String]> {
    static FOUND: LazyLock<Result<Vec<String>>> = LazyLock::new(find);
    FOUND.as_deref().map_err(|error| error.to_string().into())
}

/// Asks with the features of the whole workspace, so that its test run has built them already.
fn find() -> Result<Vec<String>> {
    let mut cargo = process::cargo();
    cargo.current_dir(files::checkout());
    cargo.env("CARGO_TARGET_DIR", files::target(&files::checkout()));
    cargo.args(["test", "-q", "--workspace", "--all-features", "--test", "ui", "--no-run"]);
    let output = cargo.arg("--message-format=json").stderr(Stdio::inherit()).output()?;
    if !output.status.success() {
        return Err("the macro does not build".into());
    }
    let mut arguments = BTreeMap::new();
    for line in String::from_utf8(output.stdout)?.lines() {
        let record: Value = serde_json::from_str(line)?;
        let artifact = (record["target"]["name"].as_str(), record["filenames"][0].as_str());
        if let (Some(name @ ("schema_macros" | "schema_runtime")), Some(file)) = artifact {
            let folder = Path::new(file).parent().ok_or("a library has no folder")?.display();
            let pair = [format!("--extern={name}={file}"), format!("-Ldependency={folder}")];
            arguments.insert(name.to_owned(), pair);
        }
    }
    Ok(arguments.into_values().flatten().collect())
}
