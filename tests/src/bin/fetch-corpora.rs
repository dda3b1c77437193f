//! Fetches the public corpora.

use schema_test_support::files;
use schema_tests::Result;
use schema_tests::fetch::SOURCES;
use std::path::PathBuf;
use std::process::ExitCode;

const HELP: &str = "\
fetch-corpora [CORPUS...] [OPTIONS]

Corpora: test-suite, benchmark, classic, schemastore. All by default. One that is there is left alone.

  --into FOLDER   where they go (target/corpora, where .ci/run looks)
  --host URL      what stands before a repository's name (https://github.com)";

fn main() -> ExitCode {
    schema_tests::main(HELP, run)
}

fn run(mut arguments: pico_args::Arguments) -> Result<bool> {
    let into: Option<PathBuf> = arguments.opt_value_from_str("--into")?;
    let into = into.unwrap_or_else(|| files::target(&files::checkout()).join("corpora"));
    let host: Option<String> = arguments.opt_value_from_str("--host")?;
    let names = arguments.finish();
    if let Some(word) = names.iter().find(|word| SOURCES.iter().all(|it| *word != it.name)) {
        return Err(format!("unknown argument {word:?}\n{HELP}").into());
    }
    let mut all_are_there = true;
    for source in SOURCES.iter().filter(|it| names.is_empty() || names.contains(&it.name.into())) {
        match source.fetch(host.as_deref().unwrap_or("https://github.com"), &into) {
            Ok(true) => println!("{}: fetched. {}", source.name, source.caveat),
            Ok(false) => println!("{}: already there", source.name),
            Err(error) => {
                all_are_there = false;
                println!("{}: FAILED: {error}", source.name);
            }
        }
    }
    println!("\nSCHEMA_CORPORA={}", std::path::absolute(into)?.display());
    Ok(all_are_there)
}
