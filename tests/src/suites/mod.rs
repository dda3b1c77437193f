//! The corpora: how each is loaded, and what is measured on it beyond the laws.

mod figures;
mod official;

use crate::Result;
use crate::case::{Case, Test};
use crate::json::Json;
use crate::report::Tally;
use crate::runner::{Outcome, Plan};
use schema_test_support::files;
use std::path::Path;

/// A corpus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Suite {
    Idioms,
    Reports,
    Regressions,
    /// The required tests of the official suite.
    Required,
    /// Its optional and format tests.
    Optional,
    Benchmark,
    SchemaStore,
}

impl Suite {
    /// Every suite, the quickest first.
    pub const ALL: [Self; 7] = [
        Self::Idioms,
        Self::Reports,
        Self::Regressions,
        Self::Required,
        Self::Optional,
        Self::Benchmark,
        Self::SchemaStore,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Idioms => "idioms",
            Self::Reports => "reports",
            Self::Regressions => "regressions",
            Self::Required => "test-suite",
            Self::Optional => "optional",
            Self::Benchmark => "benchmark",
            Self::SchemaStore => "schemastore",
        }
    }

    /// The cases, or `None` for an outside corpus when `SCHEMA_CORPORA` is not set.
    pub fn load(self) -> Result<Option<Vec<Case>>> {
        let cases = match (self, files::corpora()) {
            (Self::Idioms | Self::Reports, _) => own(self.name())?,
            (Self::Regressions, _) => with_exact(own(self.name())?, |_| true),
            (_, None) => return Ok(None),
            (Self::Required, Some(root)) => with_exact(official::required(&root)?, |_| true),
            (Self::Optional, Some(root)) => official::optional(&root)?,
            (Self::Benchmark, Some(root)) => with_exact(benchmark(&root)?, |case| {
                case.tests.iter().any(|test| !matches!(test.document, Json::Object(_)))
            }),
            (Self::SchemaStore, Some(root)) => schemastore(&root.join("schemastore"))?,
        };
        Ok(Some(cases))
    }

    /// `plan`, with what this suite needs.
    pub fn adjust(self, plan: &Plan) -> Plan {
        let mut plan = Plan { typed_share: self == Self::SchemaStore, ..plan.clone() };
        if matches!(self, Self::Required | Self::Optional) {
            plan.features.push("schema-runtime/idn".to_owned());
        }
        plan
    }

    /// Prints the suite's own figures. Each that has a goal is one check.
    pub fn figures(self, cases: &[Case], outcomes: &[Outcome]) -> Tally {
        let goals = match self {
            Self::Idioms | Self::Reports => figures::error_places(cases, outcomes),
            Self::Required => official::table(cases, outcomes).map(|it| it.failed == 0),
            Self::Optional => official::table(cases, outcomes).map(|it| it.percent() >= 98.0),
            Self::SchemaStore => {
                figures::generation(cases, outcomes);
                figures::typed_share(cases, outcomes)
            }
            Self::Benchmark | Self::Regressions => None,
        };
        goals.into_iter().collect()
    }
}

fn with_exact(cases: Vec<Case>, wanted: fn(&Case) -> bool) -> Vec<Case> {
    let both = |case: Case| {
        let exact = wanted(&case).then(|| case.exact());
        std::iter::once(case).chain(exact)
    };
    cases.into_iter().flat_map(both).collect()
}

fn own(suite: &str) -> Result<Vec<Case>> {
    let folders = files::entries(&files::checkout().join("tests/cases").join(suite))?;
    folders.iter().filter(|it| it.is_dir()).map(|it| Case::from_folder(suite, it)).collect()
}

fn benchmark(corpora: &Path) -> Result<Vec<Case>> {
    let test = |(index, line): (usize, &str)| {
        let description = format!("line {}", index + 1);
        Ok(Test { description, document: Json::parse(line)?, valid: true, error_at: None })
    };
    let mut cases = Vec::new();
    for folder in files::entries(&corpora.join("benchmark"))?.iter().filter(|it| it.is_dir()) {
        let lines = files::read(&folder.join("instances.jsonl"))?;
        let tests = lines.lines().enumerate().map(test).collect::<Result<_>>()?;
        let name = format!("benchmark/{}", files::name(folder));
        cases.push(Case::new(name, folder.join("schema.json"), tests));
    }
    Ok(cases)
}

fn schemastore(root: &Path) -> Result<Vec<Case>> {
    let schemas = root.join("schemas");
    let prefixes = ["https://json.schemastore.org/", "https://www.schemastore.org/"];
    let mut cases = Vec::new();
    for file in files::entries(&root.join("tests"))? {
        let file_name = files::name(&file);
        let name = format!("schemastore/{}", file_name.trim_end_matches(".json"));
        let tests = Test::list(&Json::parse(&files::read(&file)?)?)?;
        let mut case = Case::new(name, schemas.join(file_name), tests);
        case.input.map = prefixes.map(|prefix| (prefix.to_owned(), schemas.clone())).into();
        cases.push(case);
    }
    Ok(cases)
}
