//! Loading a configuration: files, defaults, secrets and a schema's own messages.

mod defaults;
mod fill;
mod layers;
mod messages;
mod own_types;
mod reading;
mod secrets;

use schema_runtime::Errors;
use std::path::PathBuf;

/// Writes a file of the test's own.
fn saved(name: &str, content: impl AsRef<[u8]>) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("config");
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join(name), content).unwrap();
    folder.join(name)
}

/// `line:column pointer` for each error.
fn places(errors: &Errors) -> Vec<String> {
    let place = |error: &schema_runtime::Error| {
        format!("{}:{} {}", error.line().unwrap(), error.column().unwrap(), error.instance_path())
    };
    errors.iter().map(place).collect()
}

fn messages(errors: &Errors) -> Vec<String> {
    errors.iter().map(|error| error.message()).collect()
}

/// All that a program can print of some errors.
fn everything(errors: &Errors) -> String {
    let mut text = format!("{errors}\n{errors:?}\n{}", serde_json::to_string(errors).unwrap());
    for error in errors {
        text += &format!("\n{error}\n{error:?}\n{:?}\n{}", error.kind(), error.message());
    }
    miette::NarratableReportHandler::new().render_report(&mut text, errors).unwrap();
    text
}
