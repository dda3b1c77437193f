//! The command line.

use schema_tests::Result;
use schema_tests::runner::Plan;
use schema_tests::suites::Suite;
use std::path::PathBuf;

pub const HELP: &str = "\
corpus [SUITE...] [OPTIONS]

Suites: idioms, reports, regressions, mistakes, field, and from $SCHEMA_CORPORA: test-suite,
optional, benchmark, classic, shapes, standards, schemastore, apis. All by default.

  --name TEXT            only schemas whose name holds TEXT; repeatable
  --skip TEXT            leave out schemas whose name holds TEXT; repeatable
  --sample N             generate all of schemastore, but compile and run only every N-th
  --half lenient|strict  only that half of apis
  --budget SECONDS       start no description of apis that is likely to end later than this
  --with-samples         run what `sample` makes, valid and invalid, in place of the suite's documents
  --from-bundles         generate from the bundle of each schema that has one type
  --check-only           type-check the code, and run no documents
  --generate-only        compile nothing
  --edition 1|2|3        the generator's edition, whatever a case says
  --option NAME[=VALUE]  any other option of the generator; repeatable
  --features LIST        such as serde_json/preserve_order,serde_json/arbitrary_precision
  --rust-edition YEAR    of the crate that includes the code (2024)
  --jobs N               processes at a time (the number of cores)
  --verbose              show every failure in full

In place of the laws, with nothing compiled:

  --figures              the shares of short names, numbered names and repeated declarations
  --names                check that no name is numbered, or false of a place that its type serves;
                         in edition 3, unless --edition is given
  --layout               laws 9, 10 and 12 of edition 3, on the suite's documents and on samples
  --fingerprints         check that the editions keep what is pinned; with --sample, on every
                         N-th schema of the outside suites
  --diff PROGRAM         show how the editions differ from a released schema-codegen
  --bless                pin the schemas that have no pin, as this checkout generates them
  --record PROGRAM       the same, as a released schema-codegen generates them
  --correct REASON       list the schemas of --name that fail as corrected

These five work on both editions, or on the one of --edition.";

/// What to do with the schemas.
pub enum Action {
    Laws,
    Figures,
    Names,
    Layout,
    Fingerprints(Pinning),
}

/// What to do about fingerprints.
pub enum Pinning {
    Check,
    Diff(PathBuf),
    /// Pin new schemas, from a released program if there is one.
    Add(Option<PathBuf>),
    Correct(String),
}

pub struct Options {
    pub action: Action,
    pub suites: Vec<Suite>,
    names: Vec<String>,
    skipped: Vec<String>,
    /// How the names of the half of `apis` end that is left out.
    other_half: Option<&'static str>,
    pub sample: usize,
    pub budget: Option<f64>,
    pub with_samples: bool,
    pub from_bundles: bool,
    pub verbose: bool,
    pub plan: Plan,
}

impl Options {
    pub fn parse(mut arguments: pico_args::Arguments) -> Result<Self> {
        let mut options = Self {
            action: Action::parse(&mut arguments)?,
            suites: Vec::new(),
            names: arguments.values_from_str("--name")?,
            skipped: arguments.values_from_str("--skip")?,
            other_half: arguments.opt_value_from_fn("--half", other_half)?,
            sample: arguments.opt_value_from_str("--sample")?.unwrap_or(1).max(1),
            budget: arguments.opt_value_from_str("--budget")?,
            with_samples: arguments.contains("--with-samples"),
            from_bundles: arguments.contains("--from-bundles"),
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
        if let Action::Fingerprints(Pinning::Correct(reason)) = &options.action
            && (options.names.is_empty() || reason.trim().is_empty())
        {
            return Err("--correct needs a reason, and --name".into());
        }
        Ok(options)
    }

    pub fn selects(&self, name: &str) -> bool {
        let holds = |text: &String| name.contains(text);
        let is_other_half =
            name.starts_with("apis/") && self.other_half.is_some_and(|it| name.ends_with(it));
        (self.names.is_empty() || self.names.iter().any(holds))
            && !self.skipped.iter().any(holds)
            && !is_other_half
    }
}

fn other_half(half: &str) -> std::result::Result<&'static str, &'static str> {
    match half {
        "lenient" => Ok("/strict"),
        "strict" => Ok("/lenient"),
        _ => Err("the halves are `lenient` and `strict`"),
    }
}

impl Action {
    fn parse(arguments: &mut pico_args::Arguments) -> Result<Self> {
        let checks = arguments.contains("--fingerprints");
        let pinnings = [
            arguments.opt_value_from_str("--diff")?.map(Pinning::Diff),
            arguments.contains("--bless").then_some(Pinning::Add(None)),
            arguments.opt_value_from_str("--correct")?.map(Pinning::Correct),
            arguments.opt_value_from_str("--record")?.map(|it| Pinning::Add(Some(it))),
        ];
        let figures = arguments.contains("--figures").then_some(Self::Figures);
        let layout = arguments.contains("--layout").then_some(Self::Layout);
        let names = arguments.contains("--names").then_some(Self::Names);
        let pinnings = pinnings.into_iter().flatten().map(Self::Fingerprints);
        let mut chosen = pinnings.chain(figures).chain(names).chain(layout);
        match (chosen.next(), chosen.next()) {
            (Some(action), None) => Ok(action),
            (None, _) if checks => Ok(Self::Fingerprints(Pinning::Check)),
            (None, _) => Ok(Self::Laws),
            _ => Err("give only one of the options that take the place of the laws".into()),
        }
    }
}
