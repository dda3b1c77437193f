//! Checks the laws on random schemas, and on mutations of real documents.

mod failure;
mod oracle;
mod random_definitions;
mod random_document;
mod random_schema;
mod shrink;
mod spelling;

use fastrand::Rng;
use oracle::Oracle;
use schema_test_support::{files, mutate::mutate};
use schema_tests::case::{Case, ROOT, Test, option};
use schema_tests::report::{self, Tally};
use schema_tests::runner::{self, Plan};
use schema_tests::suites::Suite;
use schema_tests::{Result, scratch};
use serde_json::Value;
use std::process::ExitCode;

const HELP: &str = "\
schema-property [SOURCE...] [OPTIONS]

Sources: random (any keywords), definitions (random, shaped like an API description), or a suite
whose documents are mutated: idioms, reports, benchmark, schemastore.
By default: random, definitions, idioms, reports.

  --seed N          the first seed (0); random schema N depends on nothing else
  --count N         random schemas (100)
  --documents N     documents for each schema (40)
  --name TEXT       only a suite's schemas whose name holds TEXT
  --show N          failing schemas to shrink and print (10)
  --shrink-schema   also shrink the random schemas shown, which takes many compiler calls
  --keep            save the failures shown in tests/cases/regressions
  --edition 1|2     for every schema; without it, random schemas take turns by their seed
  --option, --check-only, --generate-only, --features, --rust-edition, --jobs: as for the corpus runner";

/// How many candidates are tried for each document that is kept.
const CANDIDATES: usize = 10;

struct Options {
    sources: Vec<String>,
    seed: u64,
    count: u64,
    documents: usize,
    name: String,
    show: usize,
    shrink_schema: bool,
    keep: bool,
    plan: Plan,
}

impl Options {
    fn parse(mut arguments: pico_args::Arguments) -> Result<Self> {
        Ok(Self {
            seed: arguments.opt_value_from_str("--seed")?.unwrap_or(0),
            count: arguments.opt_value_from_str("--count")?.unwrap_or(100),
            documents: arguments.opt_value_from_str("--documents")?.unwrap_or(40),
            name: arguments.opt_value_from_str("--name")?.unwrap_or_default(),
            show: arguments.opt_value_from_str("--show")?.unwrap_or(10),
            shrink_schema: arguments.contains("--shrink-schema"),
            keep: arguments.contains("--keep"),
            plan: Plan::parse(&mut arguments)?,
            sources: match &arguments.finish()[..] {
                [] => ["random", "definitions", "idioms", "reports"].map(str::to_owned).into(),
                words => words.iter().map(|word| word.to_string_lossy().into_owned()).collect(),
            },
        })
    }
}

fn main() -> ExitCode {
    schema_tests::main(HELP, run)
}

fn run(arguments: pico_args::Arguments) -> Result<bool> {
    let options = Options::parse(arguments)?;
    let mut total = Tally::default();
    for source in &options.sources {
        let cases = match Suite::ALL.into_iter().find(|suite| suite.name() == source) {
            Some(suite) => suite.load()?.map(|cases| mutated_cases(cases, &options)),
            None if source == "random" => {
                Some(random_cases(source, random_schema::generate, &options)?)
            }
            None if source == "definitions" => {
                Some(random_cases(source, random_definitions::generate, &options)?)
            }
            None => return Err(format!("unknown argument {source}\n{HELP}").into()),
        };
        match cases {
            Some(cases) => total.add(check(source, &cases, &options)?),
            None => println!("not run: {source}: {}", Suite::why_absent()),
        }
    }
    println!("{total}");
    Ok(total.failed == 0 && total.passed > 0)
}

fn check(source: &str, cases: &[Case], options: &Options) -> Result<Tally> {
    let outcomes = runner::run(cases, &options.plan)?;
    let (mut total, mut failing) = (Tally::default(), Vec::new());
    for (case, outcome) in cases.iter().zip(&outcomes) {
        let documents = outcome.tests.iter().map(|test| test.judgement.faults.is_empty());
        let tally: Tally = documents.chain([outcome.faults.is_empty()]).collect();
        failing.extend((tally.failed > 0).then_some((case, outcome)));
        total.add(tally);
    }
    failing.sort_by_key(|(case, _)| case.input.schema_bytes());
    for (case, outcome) in failing.iter().take(options.show) {
        failure::show(case, outcome, options)?;
    }
    if let Some(rest) = failing.get(options.show..).filter(|rest| !rest.is_empty()) {
        let names: Vec<&str> = rest.iter().map(|(case, _)| case.name.as_str()).collect();
        println!("also failing: {}", names.join(" "));
    }
    let valid: Tally = cases.iter().flat_map(|case| &case.tests).map(|test| test.valid).collect();
    let summary = report::summary(&outcomes);
    println!("{source}: {total} ({summary}; {:.0}% of documents valid)", valid.percent());
    Ok(total)
}

fn random_cases(
    source: &str,
    generate: fn(&mut Rng) -> Value,
    options: &Options,
) -> Result<Vec<Case>> {
    let case = |seed: u64| {
        let mut rng = Rng::with_seed(seed);
        let schema = generate(&mut rng);
        let path = scratch().join(format!("schemas/{source}/{seed}/schema.json"));
        files::write_if_changed(&path, &schema.to_string())?;
        let oracle = Oracle::new(&path)?;
        let sample = |rng: &mut Rng| random_document::generate(&schema, rng);
        let tests = balanced_tests(&oracle, options.documents, &mut rng, sample);
        let mut case = Case::new(format!("{source}/{seed}"), path, tests);
        case.input.exact_types = seed % 2 == 1;
        case.input.options.push(option("edition", if seed % 4 < 2 { "1" } else { "2" }));
        Ok(case)
    };
    (options.seed..options.seed.saturating_add(options.count)).map(case).collect()
}

fn mutated_cases(cases: Vec<Case>, options: &Options) -> Vec<Case> {
    let mutated = |case: Case| {
        let oracle = Oracle::trusted_on(&case);
        let oracle =
            oracle.inspect_err(|why| println!("not run: {}: {why:.200}", case.name)).ok()?;
        let parse = |test: &Test| serde_json::from_str(&test.document.to_string()).ok();
        let originals: Vec<Value> = case.tests.iter().filter_map(parse).collect();
        let pick = |rng: &mut Rng| rng.choice(&originals).cloned().unwrap_or_default();
        let mut rng = Rng::with_seed(options.seed);
        Some(Case { tests: balanced_tests(&oracle, options.documents, &mut rng, pick), ..case })
    };
    // The oracle judges by the root, and knows nothing of the generator's options.
    let is_plain = |case: &Case| {
        case.types == [ROOT] && case.input.options.iter().all(|(name, _)| name == "edition")
    };
    cases
        .into_iter()
        .filter(|it| it.name.contains(&options.name) && is_plain(it))
        .filter_map(mutated)
        .collect()
}

/// Up to `count` different mutations and spellings of `original`'s documents, half of them valid.
fn balanced_tests(
    oracle: &Oracle,
    count: usize,
    rng: &mut Rng,
    original: impl Fn(&mut Rng) -> Value,
) -> Vec<Test> {
    let mut by_verdict: [Vec<Test>; 2] = Default::default();
    for _ in 0..count * CANDIDATES {
        let mut value = original(rng);
        for _ in 0..rng.u8(..3) {
            value = mutate(&value, rng);
        }
        let Some(test) = oracle.test(spelling::spell(&value, rng)) else { continue };
        let kept = &mut by_verdict[usize::from(test.valid)];
        if kept.len() < count.div_ceil(2) && kept.iter().all(|it| it.document != test.document) {
            kept.push(test);
        }
        if by_verdict.iter().map(Vec::len).sum::<usize>() >= count {
            break;
        }
    }
    by_verdict.concat()
}
