//! Holds bundles to the verdicts of the schemas that they were made from.

mod compiled;
mod judges;
#[allow(dead_code)]
#[path = "../samples/oracle.rs"]
mod oracle;

use judges::{Document, Tally};
use schema_codegen::Builder;
use schema_test_support::files;
use schema_tests::case::Case;
use schema_tests::suites::Suite;
use schema_tests::{Result, scratch};
use std::process::ExitCode;

const HELP: &str = "\
bundles [SUITE...] [OPTIONS]

The `jsonschema` crate judges documents by each schema's bundle, and so does the interpreter after
it has loaded the bundle. The documents are the suite's own, and those that `sample` makes.

Suites: those of the corpus runner. By default all.

  --name TEXT    only schemas whose name holds TEXT; repeatable
  --every N      only every N-th schema
  --edition N    in this edition, whichever one a case names
  --samples N    at most this many valid and as many invalid samples of each type (8)
  --compiled     compile the types, and judge by `T::schema()`, `schema_for!` and utoipa's components
  --verbose      also list the differences that have a known cause";

fn main() -> ExitCode {
    schema_tests::main(HELP, run)
}

fn run(mut arguments: pico_args::Arguments) -> Result<bool> {
    let names: Vec<String> = arguments.values_from_str("--name")?;
    let every: usize = arguments.opt_value_from_str("--every")?.unwrap_or(1).max(1);
    let edition: Option<String> = arguments.opt_value_from_str("--edition")?;
    let samples = arguments.opt_value_from_str("--samples")?.unwrap_or(8);
    let (is_compiled, is_verbose) =
        (arguments.contains("--compiled"), arguments.contains("--verbose"));
    let mut suites = Vec::new();
    for word in arguments.finish() {
        let suite = Suite::ALL.into_iter().find(|suite| word == suite.name());
        suites.push(suite.ok_or_else(|| format!("unknown argument {word:?}\n{HELP}"))?);
    }
    let (mut judged, mut failed) = (0, 0);
    for suite in if suites.is_empty() { Suite::ALL.into() } else { suites } {
        let Some(mut cases) = suite.load()? else {
            println!("not run: {}: {}", suite.name(), Suite::why_absent());
            continue;
        };
        // `exact_types` changes no verdict.
        cases.retain(|case| !case.types.is_empty() && !case.name.ends_with("+exact"));
        cases.retain(|case| names.is_empty() || names.iter().any(|it| case.name.contains(it)));
        let mut cases = Vec::from_iter(cases.into_iter().step_by(every));
        if let Some(edition) = &edition {
            cases.iter_mut().for_each(|case| case.input = case.input.in_edition(edition));
            cases.dedup_by(|a, b| a.name.split('+').next() == b.name.split('+').next());
        }
        let mut tally = Tally { is_verbose, ..Tally::default() };
        if is_compiled {
            compiled::judge(suite.name(), &cases, samples, &mut tally)?;
        } else {
            for case in &cases {
                judge(case, samples, &mut tally)
                    .unwrap_or_else(|error| tally.fail(&case.name, error));
            }
        }
        println!("{}: {tally}", suite.name());
        (judged, failed) = (judged + tally.documents, failed + tally.failures);
    }
    Ok(judged > 0 && failed == 0)
}

fn judge(case: &Case, samples: usize, tally: &mut Tally) -> Result<()> {
    let documents = judges::documents(case, samples)?;
    for (subject, bundle) in case.input.builder().bundle_each(&case.types)?.iter().enumerate() {
        let own = Vec::from_iter(documents.iter().filter(|it| it.subject == subject));
        tally.count(&own);
        tally.by_oracle(case, &serde_json::from_str(bundle)?, &own, "the bundle");
        reloaded(case, subject, bundle, &own, tally)?;
    }
    Ok(())
}

/// The bundle needs no option of its source, except that formats must be turned on.
fn reloaded(
    case: &Case,
    subject: usize,
    bundle: &str,
    documents: &[&Document],
    tally: &mut Tally,
) -> Result<()> {
    let path = scratch().join("bundles").join(&case.name).join(format!("{subject}.json"));
    let mut schema = serde_json::from_str(bundle)?;
    let has_formats = judges::keep_asserted_formats(&mut schema);
    files::write_if_changed(&path, &if has_formats { schema.to_string() } else { bundle.into() })?;
    let mut arguments = vec![path.display().to_string()];
    arguments.extend(has_formats.then(|| "--formats=assert".to_owned()));
    let texts = Vec::from_iter(documents.iter().map(|it| ("#", it.text.clone())));
    let replayed = schema_codegen::__private::replay(&arguments, &texts)?;
    for (document, replayed) in documents.iter().zip(replayed) {
        tally.compare(case, document, replayed.errors.is_none(), "the reloaded bundle");
    }
    // The types of a description share most of their definitions.
    if subject == 0 {
        Builder::new(&path).option("edition", "3").explain()?;
    }
    Ok(())
}
