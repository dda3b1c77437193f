//! Reads the TOML file given as the argument, or else `config.toml` of this example.
//! `Deserialize` enforces the schema, so this works with any self-describing serde format.

use std::error::Error;
use std::process::ExitCode;

schema_macros::include_schema!("config.schema.yaml", edition = 2);

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/config.toml");

fn describe(path: &str) -> Result<String, Box<dyn Error>> {
    let config: Config = toml::from_str(&std::fs::read_to_string(path)?)?;
    let place = match &config.storage {
        Storage::Memory => "memory",
        Storage::Disk { path } => path,
    };
    // The accessor gives the schema's default, since the sample has no `port`.
    Ok(format!("port {}, storing in {place}", config.port()))
}

fn main() -> ExitCode {
    let path = std::env::args().nth(1).unwrap_or_else(|| SAMPLE.to_owned());
    match describe(&path) {
        Ok(description) => {
            println!("{description}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{path}: {error}");
            ExitCode::FAILURE
        }
    }
}
