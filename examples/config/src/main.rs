//! Reads the YAML, TOML or JSON file given as the argument, or else `config.toml` of this example,
//! and prints the configuration that is in effect.

use schema_runtime::prelude::*;
use std::process::ExitCode;

// With `fill`, a setting that has a default is a plain field: `port` is a `u16`.
schema_macros::include_schema!("config.schema.yaml", edition = 3, defaults = "fill");

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/config.toml");

fn main() -> ExitCode {
    let path = std::env::args_os().nth(1).unwrap_or_else(|| SAMPLE.into());
    match Config::from_file(path) {
        Ok(config) => {
            // `Debug` hides the password, because the schema calls it `writeOnly`.
            println!("{config:#?}");
            ExitCode::SUCCESS
        }
        Err(errors) => {
            eprintln!("{errors}");
            ExitCode::FAILURE
        }
    }
}
