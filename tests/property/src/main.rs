//! Checks the laws on random schemas, and on mutations of real documents.

mod defaults;
mod documents;
mod drawn;
mod failure;
mod families;
mod filling;
mod linking;
mod oracle;
mod random_definitions;
mod random_document;
mod random_schema;
mod shrink;
mod spelling;
mod trial;

use fastrand::Rng;
use oracle::Oracle;
use schema_tests::Result;
use schema_tests::case::{Case, Entries, ROOT, Test, option};
use schema_tests::report::{self, Tally};
use schema_tests::runner::{Plan, in_parallel};
use schema_tests::suites::Suite;
use serde_json::Value;
use std::collections::BTreeMap;
use std::process::ExitCode;

const HELP: &str = "\
schema-property [SOURCE...] [OPTIONS]

Sources of random schemas, all by default:
  random       any keywords
  definitions  shaped like an API description
  twins        definitions that differ in one null, bound or default
  narrowed     unions of references that allow less than their definitions
  tags         unions with optional, open and repeated tags
  conditions   objects whose cases are parts of a struct
  linked       any but the first, in two modules linked by extern_path
  defaults     any but the last, with defaults all over, and rules that those can break
  fill         the same with the option defaults=fill
Or a suite whose documents are mutated, such as idioms, reports, benchmark or schemastore.

  --seed N          the first seed (0); schema N of a source depends on nothing else
  --count N         random schemas from each source (100)
  --documents N     random documents for each root (40); each definition gets half as many
  --compare N       generate every N-th schema again with all checks on, and compare (8; 0: none)
  --name TEXT       only a suite's schemas whose name holds TEXT
  --show N          failing schemas to print, for each source and kind of fault (2)
  --shrink-schema   also shrink the random schemas shown, which takes many compiler calls
  --keep            save the failures shown in tests/cases/regressions
  --edition 1|2|3   for every schema; without it, random schemas take turns by their seed
  --option, --check-only, --generate-only, --features, --rust-edition, --jobs: as for the corpus runner";

type Draw = fn(&mut Rng) -> Value;

const RANDOM: [(&str, Draw); 9] = [
    ("random", random_schema::generate),
    ("definitions", random_definitions::generate),
    ("twins", families::twins),
    ("narrowed", families::narrowed),
    ("tags", families::tags),
    ("conditions", families::conditions),
    ("linked", families::linked),
    ("defaults", filling::schema),
    ("fill", filling::schema),
];

struct Options {
    sources: Vec<String>,
    seed: u64,
    count: u64,
    documents: usize,
    compare: u64,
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
            compare: arguments.opt_value_from_str("--compare")?.unwrap_or(8),
            name: arguments.opt_value_from_str("--name")?.unwrap_or_default(),
            show: arguments.opt_value_from_str("--show")?.unwrap_or(2),
            shrink_schema: arguments.contains("--shrink-schema"),
            keep: arguments.contains("--keep"),
            plan: Plan::parse(&mut arguments)?,
            sources: match &arguments.finish()[..] {
                [] => RANDOM.map(|(name, _)| name.to_owned()).into(),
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
        let suite = Suite::ALL.into_iter().find(|suite| suite.name() == source);
        let cases = match (suite, RANDOM.into_iter().find(|(name, _)| name == source)) {
            (Some(suite), _) => suite.load()?.map(|cases| mutated_cases(cases, &options)),
            (_, Some((_, draw))) => Some(random_cases(source, draw, &options)?),
            _ => return Err(format!("unknown argument {source}\n{HELP}").into()),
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
    // Six seeds in a row have all editions, each with and without `exact_types`.
    let group = |index: usize| options.seed.wrapping_add(index as u64) / 4;
    let is_compared = |index| group(index).checked_rem(options.compare) == Some(0);
    let mut outcomes = trial::run(cases, &options.plan, is_compared)?;
    if filling::SOURCES.contains(&source) {
        let added = filling::judge(cases, &mut outcomes)?;
        println!("{source}: reading added {} members, and with_defaults {}", added.0, added.1);
    }
    let (mut total, mut valid) = (Tally::default(), Tally::default());
    let mut failing = BTreeMap::<String, Vec<_>>::new();
    for (case, outcome) in cases.iter().zip(&outcomes) {
        total.count(outcome.faults.is_empty());
        for (test, result) in case.tests.iter().zip(&outcome.tests).filter(|it| it.1.was_run()) {
            total.count(result.judgement.faults.is_empty());
            valid.count(test.valid);
        }
        for kind in trial::faults(outcome) {
            failing.entry(kind).or_default().push((case, outcome));
        }
    }
    for (kind, failing) in &mut failing {
        let names =
            failing.iter().map(|(case, _)| case.name.rsplit('/').next().unwrap_or_default());
        let names = names.collect::<Vec<_>>().join(" ");
        println!("{source}: {kind}, in {} schemas: {names}", failing.len());
        failing.sort_by_key(|(case, _)| case.input.schema_bytes());
        for (case, outcome) in failing.iter().take(options.show) {
            failure::show(case, outcome, kind, options)?;
        }
    }
    let summary = report::summary(&outcomes);
    println!("{source}: {total} ({summary}; {:.0}% of documents valid)", valid.percent());
    Ok(total)
}

fn random_cases(source: &str, draw: Draw, options: &Options) -> Result<Vec<Case>> {
    let case = |&seed: &u64| {
        let mut rng = Rng::with_seed(seed);
        let (name, edition) =
            (format!("{source}/{seed}"), ["1", "2", "3"][(seed % 6 / 2) as usize]);
        let mut case = drawn::case(&name, &draw(&mut rng), edition, seed % 2 == 1)?;
        case.input.options.extend((source == "fill").then(|| option("defaults", "fill")));
        let oracle = Oracle::new(&case).map_err(|error| format!("{name}: {error}"))?;
        for subject in 0..case.types.len() {
            let count = options.documents / if subject == 0 { 1 } else { 2 };
            let (root, schema) = (&oracle.schema, oracle.schema_of(subject));
            let sample = |rng: &mut Rng| random_document::generate(root, schema, rng);
            case.tests.extend(documents::balanced(&oracle, subject, count, &mut rng, sample));
        }
        if filling::SOURCES.contains(&source) {
            // `Default` gives a tag its struct's own value, whatever default was drawn for it.
            let is_judged =
                |pointer: &String| !pointer.starts_with(schema_probe::protocol::OWN_DEFAULT);
            case.tests.iter_mut().for_each(|test| test.defaults.retain(|it, _| is_judged(it)));
        }
        Ok(case)
    };
    let seeds = Vec::from_iter(options.seed..options.seed.saturating_add(options.count));
    in_parallel(&format!("drew {source}"), &seeds, options.plan.jobs, case).into_iter().collect()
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
        let tests = documents::balanced(&oracle, 0, options.documents, &mut rng, pick);
        Some(Case { tests, entries: Entries::AllAndInner, ..case })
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
