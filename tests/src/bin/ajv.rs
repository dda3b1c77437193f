//! Checks the laws on random schemas with `$data`, against the verdicts of Ajv.

use schema_test_support::files;
use schema_tests::case::{Case, Test, option};
use schema_tests::json::Json;
use schema_tests::report::{self, Style, Tally};
use schema_tests::runner::{self, Plan};
use schema_tests::{Result, scratch};
use std::process::{Command, ExitCode};

const HELP: &str = "\
ajv [OPTIONS]

Needs node, which must find the npm packages ajv 8 and ajv-formats, as through NODE_PATH.

  --seed N          the first seed (0); schema N depends on nothing else
  --count N         random schemas (24)
  --documents N     documents for each schema (60)
  --edition 1|2     for every schema; without it, they take turns by their seed
  --option, --check-only, --generate-only, --features, --rust-edition, --jobs: as for the corpus runner";

/// What `ajv/random.js` prints for one seed. The schema and the documents are JSON texts.
#[derive(serde::Deserialize)]
struct Judged {
    seed: u32,
    schema: String,
    valid: Vec<String>,
    invalid: Vec<String>,
}

fn main() -> ExitCode {
    schema_tests::main(HELP, run)
}

fn run(mut arguments: pico_args::Arguments) -> Result<bool> {
    let mut node = Command::new("node");
    node.arg(files::checkout().join("tests/ajv/random.js"));
    for (name, default) in [("--seed", 0u32), ("--count", 24), ("--documents", 60)] {
        node.arg(arguments.opt_value_from_str(name)?.unwrap_or(default).to_string());
    }
    let plan = Plan::parse(&mut arguments)?;
    if let Some(word) = arguments.finish().first() {
        return Err(format!("unknown argument {word:?}\n{HELP}").into());
    }
    let output = node.output().map_err(|error| format!("cannot start node: {error}\n{HELP}"))?;
    if !output.status.success() {
        return Err(format!("{}\n{HELP}", String::from_utf8_lossy(&output.stderr)).into());
    }
    let judged: Vec<Judged> = serde_json::from_slice(&output.stdout)?;
    let cases = judged.iter().map(case).collect::<Result<Vec<Case>>>()?;
    let (outcomes, mut total) = (runner::run(&cases, &plan)?, Tally::default());
    for (case, outcome) in cases.iter().zip(&outcomes) {
        total.add(report::case(
            case,
            outcome,
            Style { verbose: false, verdicts_are_optional: false },
        ));
    }
    let valid: Tally = cases.iter().flat_map(|case| &case.tests).map(|test| test.valid).collect();
    println!(
        "{:.0}% of documents are valid; {}\n{total}",
        valid.percent(),
        report::summary(&outcomes)
    );
    Ok(total.failed == 0 && total.passed > 0)
}

fn case(Judged { seed, schema, valid, invalid }: &Judged) -> Result<Case> {
    let path = scratch().join(format!("schemas/ajv/{seed}/schema.json"));
    files::write_if_changed(&path, schema)?;
    let mut tests = Vec::new();
    for (texts, verdict) in [(valid, true), (invalid, false)] {
        for text in texts {
            tests.push(Test::new(text.clone(), Json::parse(text)?, verdict));
        }
    }
    let mut case = Case::new(format!("ajv/{seed}"), path, tests);
    (case.input.exact_types, case.input.assert_formats) = (seed % 2 == 1, Some(true));
    let edition = option("edition", if seed % 4 < 2 { "1" } else { "2" });
    case.input.options.extend([edition, option("data_references", "true")]);
    Ok(case)
}
