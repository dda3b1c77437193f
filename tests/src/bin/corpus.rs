//! Checks the laws on the corpora.

use schema_tests::Result;
use schema_tests::report::{self, Style, Tally};
use schema_tests::runner::{self, Plan};
use schema_tests::suites::Suite;
use std::process::ExitCode;

const HELP: &str = "\
corpus [SUITE...] [OPTIONS]

Suites: idioms, reports, regressions, and from $SCHEMA_CORPORA: test-suite, optional, benchmark,
schemastore. All by default.

  --name TEXT       only schemas whose name holds TEXT; repeatable
  --skip TEXT       leave out schemas whose name holds TEXT; repeatable
  --sample N        generate all of schemastore, but compile and run only every N-th
  --check-only      type-check the code, and run no documents
  --generate-only   compile nothing
  --features LIST   such as serde_json/preserve_order,serde_json/arbitrary_precision
  --edition YEAR    of the crate that includes the code (2024)
  --jobs N          processes at a time (the number of cores)
  --verbose         show every failure in full";

struct Options {
    suites: Vec<Suite>,
    names: Vec<String>,
    skipped: Vec<String>,
    sample: usize,
    verbose: bool,
    plan: Plan,
}

impl Options {
    fn parse(mut arguments: pico_args::Arguments) -> Result<Self> {
        let mut options = Self {
            suites: Vec::new(),
            names: arguments.values_from_str("--name")?,
            skipped: arguments.values_from_str("--skip")?,
            sample: arguments.opt_value_from_str("--sample")?.unwrap_or(1),
            verbose: arguments.contains("--verbose"),
            plan: Plan::parse(&mut arguments)?,
        };
        for word in arguments.finish() {
            let suite = Suite::ALL.into_iter().find(|suite| word == suite.name());
            options.suites.push(suite.ok_or_else(|| format!("unknown argument {word:?}\n{HELP}"))?);
        }
        if options.suites.is_empty() {
            options.suites = Suite::ALL.into();
        }
        Ok(options)
    }

    fn selects(&self, name: &str) -> bool {
        let holds = |text: &String| name.contains(text);
        (self.names.is_empty() || self.names.iter().any(holds)) && !self.skipped.iter().any(holds)
    }
}

fn main() -> ExitCode {
    schema_tests::main(run)
}

fn run() -> Result<bool> {
    let mut arguments = pico_args::Arguments::from_env();
    if arguments.contains(["-h", "--help"]) {
        println!("{HELP}");
        return Ok(true);
    }
    let options = Options::parse(arguments)?;
    let (mut total, mut lines) = (Tally::default(), Vec::new());
    for &suite in &options.suites {
        let line = run_suite(suite, &options, &mut total).unwrap_or_else(|error| {
            total.count(false);
            format!("FAILED to run: {error}")
        });
        lines.push(format!("{}: {line}", suite.name()));
    }
    println!("\n{}\n{total}", lines.join("\n"));
    Ok(total.failed == 0 && total.passed > 0)
}

/// Runs a suite, adds its counts to `total`, and returns its line of the summary.
fn run_suite(suite: Suite, options: &Options, total: &mut Tally) -> Result<String> {
    let Some(mut cases) = suite.load()? else {
        return Ok("not run: SCHEMA_CORPORA is not set".to_owned());
    };
    let all = cases.len();
    cases.retain(|case| options.selects(&case.name));
    if cases.is_empty() {
        return Ok("not run: no schema is selected".to_owned());
    }
    eprintln!("{}:", suite.name());
    let mut plan = suite.adjust(&options.plan);
    if suite == Suite::SchemaStore {
        plan.sample *= options.sample;
    }
    let outcomes = runner::run(&cases, &plan)?;
    // Goals are shares of a whole suite, so they say nothing about a part of it.
    let is_whole = cases.len() == all && plan.sample == 1;
    let verdicts_are_optional = suite == Suite::Optional && is_whole;
    let style = Style { verbose: options.verbose, verdicts_are_optional };
    let mut tally = Tally::default();
    for (case, outcome) in cases.iter().zip(&outcomes) {
        tally.add(report::case(case, outcome, style));
    }
    let goals = suite.figures(&cases, &outcomes);
    let is_short = is_whole && goals.failed > 0;
    tally.failed += usize::from(is_short);
    total.add(tally);
    let note = if is_short { ", among them the suite's goal" } else { "" };
    Ok(format!("{tally}{note} ({})", report::summary(&outcomes)))
}
