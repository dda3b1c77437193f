//! Measures `sample` on the corpora, with the `jsonschema` crate as the oracle.

mod descriptions;
mod oracle;

use oracle::Oracle;
use schema_codegen::{Samples, Sampling};
use schema_tests::Result;
use schema_tests::case::Input;
use schema_tests::suites::Suite;
use std::process::ExitCode;
use std::time::Instant;

const HELP: &str = "\
samples [SUITE...] [OPTIONS]

Suites: those of the corpus runner. By default schemastore, standards and apis.

  --name TEXT   only schemas whose name holds TEXT; repeatable
  --every N     only every N-th schema
  --seed N      the seed of the samples (0)
  --count N     this many documents of each kind, in place of those that cover the schema
  --verbose     a line for each schema, and what it did not reach";

/// The shares that a whole suite must reach, in percent.
const WITH_DOCUMENTS: f64 = 98.0;
const VARIANTS_REACHED: f64 = 95.0;

struct Options {
    sampling: Sampling,
    is_verbose: bool,
}

#[derive(Default)]
struct Figures {
    schemas: usize,
    with_documents: usize,
    variants: usize,
    variants_reached: usize,
    /// For each schema with variants, the share that was reached.
    shares: Vec<f64>,
    /// For each schema, how many valid documents it got.
    counts: Vec<usize>,
    cut_short: usize,
    /// Valid and invalid documents that the oracle judged.
    judged: [usize; 2],
    disagreements: usize,
    without_oracle: usize,
}

fn main() -> ExitCode {
    schema_tests::main(HELP, run)
}

fn run(mut arguments: pico_args::Arguments) -> Result<bool> {
    let names: Vec<String> = arguments.values_from_str("--name")?;
    let every: usize = arguments.opt_value_from_str("--every")?.unwrap_or(1).max(1);
    let sampling = Sampling::new().seed(arguments.opt_value_from_str("--seed")?.unwrap_or(0));
    let count = arguments.opt_value_from_str("--count")?;
    let sampling = count.into_iter().fold(sampling, Sampling::count);
    let options = Options { sampling, is_verbose: arguments.contains("--verbose") };
    let mut suites = Vec::new();
    for word in arguments.finish() {
        let suite = Suite::ALL.into_iter().find(|suite| word == suite.name());
        suites.push(suite.ok_or_else(|| format!("unknown argument {word:?}\n{HELP}"))?);
    }
    let has_goal = [Suite::SchemaStore, Suite::Standards, Suite::Apis];
    let mut is_well = true;
    for suite in if suites.is_empty() { has_goal.into() } else { suites } {
        let Some(schemas) = suite.schemas()? else {
            println!("not run: {}: {}", suite.name(), Suite::why_absent());
            continue;
        };
        let is_named = |name: &str| names.is_empty() || names.iter().any(|it| name.contains(it));
        let mut figures = Figures::default();
        for schema in schemas.iter().filter(|it| is_named(&it.name)).step_by(every) {
            let start = Instant::now();
            match suite {
                Suite::Apis => descriptions::measure(schema, &options, &mut figures)?,
                _ => measure(&schema.name, &schema.input, &options, &mut figures),
            }
            if options.is_verbose {
                println!("{}: {:.2} s", schema.name, start.elapsed().as_secs_f64());
            }
        }
        let is_whole = names.is_empty() && every == 1 && count.is_none();
        let meets_goals = figures.print(suite.name()) || !is_whole || !has_goal.contains(&suite);
        is_well &= meets_goals && figures.disagreements == 0;
    }
    Ok(is_well)
}

fn measure(name: &str, input: &Input, options: &Options, figures: &mut Figures) {
    // A file without a root schema names its type in `only`.
    let only = input.options.iter().find(|(name, value)| name == "only" && value.starts_with('/'));
    let pointer = only.map(|(_, pointer)| pointer.as_str());
    let sampling = pointer.into_iter().fold(options.sampling.clone(), Sampling::of_type);
    let builder = input.builder();
    let valid = builder.sample(&sampling);
    figures.count_schema(name, valid.as_ref().map_err(|error| error.findings()));
    valid.iter().for_each(|samples| figures.count_variants(name, samples, options));
    let invalid = builder.sample(&sampling.invalid(true));
    match Oracle::new(input, pointer.as_slice()) {
        Ok(oracle) => {
            valid.iter().chain(&invalid).for_each(|it| figures.compare(name, it, &oracle, pointer))
        }
        Err(error) => figures.lacks_oracle(name, &error.to_string()),
    }
}

impl Figures {
    fn count_schema(
        &mut self,
        name: &str,
        samples: std::result::Result<&Samples, &[schema_codegen::Finding]>,
    ) {
        self.schemas += 1;
        match samples {
            Ok(_) => self.with_documents += 1,
            Err(findings) => {
                let error = findings.iter().find(|it| it.level() == schema_codegen::Level::Error);
                println!("{name}: no document: {}", error.map_or("", |it| it.message()));
            }
        }
    }

    fn count_variants(&mut self, name: &str, samples: &Samples, options: &Options) {
        let (reached, total) = (samples.variants_reached(), samples.variants());
        self.variants += total;
        self.variants_reached += reached;
        self.shares.extend((total > 0).then(|| percent(reached, total)));
        self.counts.push(samples.documents().len());
        self.cut_short += usize::from(samples.is_cut_short());
        if options.is_verbose {
            let ending = if samples.is_cut_short() { ", cut short" } else { "" };
            println!(
                "{name}: {} documents, {reached} of {total} variants{ending}",
                samples.documents().len()
            );
            samples
                .unreached()
                .iter()
                .take(20)
                .for_each(|part| println!("    not reached: {part}"));
        }
    }

    fn compare(&mut self, name: &str, samples: &Samples, oracle: &Oracle, pointer: Option<&str>) {
        for sample in samples.documents() {
            let is_valid = sample.error().is_none();
            self.judged[usize::from(!is_valid)] += 1;
            let theirs = oracle.validate(sample.json(), pointer);
            if theirs.is_ok() != is_valid {
                self.disagreements += 1;
                let ours = sample
                    .error()
                    .map_or("valid".to_owned(), |it| format!("{it} ({})", it.schema_path()));
                let theirs = theirs.map_or_else(|error| error.to_string(), |()| "valid".to_owned());
                println!(
                    "{name}{}: DISAGREES: {ours}\n    the oracle: {theirs:.300}\n    {:.600}",
                    pointer.unwrap_or(""),
                    sample.json()
                );
            }
        }
    }

    fn lacks_oracle(&mut self, name: &str, why: &str) {
        self.without_oracle += 1;
        println!("{name}: the oracle refuses the schema: {why:.200}");
    }

    /// Returns whether the goals are met.
    fn print(&mut self, suite: &str) -> bool {
        let with_documents = percent(self.with_documents, self.schemas);
        let reached = percent(self.variants_reached, self.variants);
        let mean = self.shares.iter().sum::<f64>() / self.shares.len().max(1) as f64;
        self.counts.sort_unstable();
        let count_at =
            |share: usize| self.counts.get(self.counts.len() * share / 100).unwrap_or(&0);
        println!(
            "{suite}: documents for {} of {} schemas ({with_documents:.1}%)",
            self.with_documents, self.schemas
        );
        println!(
            "  {} of {} variants ({reached:.1}%; the mean of the schemas is {mean:.1}%)",
            self.variants_reached, self.variants
        );
        println!(
            "  documents for a schema: median {}, 90th percentile {}; {} searches cut short",
            count_at(50),
            count_at(90),
            self.cut_short
        );
        let [valid, invalid] = self.judged;
        println!(
            "  the oracle judged {valid} valid and {invalid} invalid documents, and disagrees on {}; it refuses {} schemas",
            self.disagreements, self.without_oracle
        );
        with_documents >= WITH_DOCUMENTS && reached >= VARIANTS_REACHED
    }
}

fn percent(part: usize, whole: usize) -> f64 {
    if whole == 0 { 100.0 } else { 100.0 * part as f64 / whole as f64 }
}
