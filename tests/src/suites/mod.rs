//! The corpora: how each is loaded, and what is measured on it beyond the laws.

mod apis;
mod figures;
pub mod names;
mod official;

pub use apis::reference;

use crate::Result;
use crate::case::{Case, Input, ROOT, Test};
use crate::fingerprints::Edition;
use crate::json::Json;
use crate::report::Tally;
use crate::runner::{Outcome, Plan};
use schema_test_support::files;
use std::path::{Path, PathBuf};

/// A corpus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Suite {
    Idioms,
    Reports,
    Regressions,
    Mistakes,
    Field,
    /// The required tests of the official suite.
    Required,
    /// Its optional and format tests.
    Optional,
    Benchmark,
    Classic,
    /// Schemas that get poor types in the released editions.
    Shapes,
    /// Published standards, with their own examples.
    Standards,
    SchemaStore,
    Apis,
}

/// A schema as a user would generate it: with its options, and with its own names.
pub struct Schema {
    pub name: String,
    pub input: Input,
}

impl Suite {
    /// Every suite, the quickest first.
    pub const ALL: [Self; 13] = [
        Self::Idioms,
        Self::Reports,
        Self::Regressions,
        Self::Mistakes,
        Self::Field,
        Self::Required,
        Self::Optional,
        Self::Benchmark,
        Self::Classic,
        Self::Shapes,
        Self::Standards,
        Self::SchemaStore,
        Self::Apis,
    ];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Idioms => "idioms",
            Self::Reports => "reports",
            Self::Regressions => "regressions",
            Self::Mistakes => "mistakes",
            Self::Field => "field",
            Self::Required => "test-suite",
            Self::Optional => "optional",
            Self::Benchmark => "benchmark",
            Self::Classic => "classic",
            Self::Shapes => "shapes",
            Self::Standards => "standards",
            Self::SchemaStore => "schemastore",
            Self::Apis => "apis",
        }
    }

    /// Whether its data is in `tests/cases`, and not in `SCHEMA_CORPORA`.
    pub fn is_in_project(self) -> bool {
        matches!(
            self,
            Self::Idioms | Self::Reports | Self::Regressions | Self::Mistakes | Self::Field
        )
    }

    /// Whether its data comes from `fetch-corpora`.
    pub fn is_fetched(self) -> bool {
        self.folder(files::corpora().as_deref())
            .is_some_and(|it| it.join(crate::fetch::NOTE).is_file())
    }

    /// Whether this is the name of one of its schemas.
    pub fn holds(self, name: &str) -> bool {
        name.split('/').next() == Some(self.name())
    }

    /// Why a suite has no cases.
    pub fn why_absent() -> &'static str {
        match files::corpora() {
            Some(_) => "its schemas are not in SCHEMA_CORPORA",
            None => "SCHEMA_CORPORA is not set",
        }
    }

    fn folder(self, corpora: Option<&Path>) -> Option<PathBuf> {
        let folder = match self {
            _ if self.is_in_project() => return Some(files::cases(self.name())),
            Self::Optional => corpora?.join(Self::Required.name()),
            _ => corpora?.join(self.name()),
        };
        folder.is_dir().then_some(folder)
    }

    /// The cases, or `None` for an outside corpus that is not there.
    pub fn load(self) -> Result<Option<Vec<Case>>> {
        self.load_from(files::corpora().as_deref())
    }

    pub(crate) fn load_from(self, corpora: Option<&Path>) -> Result<Option<Vec<Case>>> {
        let Some(root) = &self.folder(corpora) else { return Ok(None) };
        let own = || self.own_cases(root);
        let cases = match self {
            Self::Idioms | Self::Reports => own()?,
            Self::Regressions => with_exact(own()?, |_| true),
            Self::Mistakes => in_folders(root, |folder| Ok(mistake(folder, "fixed")))?,
            Self::Field => own()?.into_iter().map(with_formats_by_draft).collect(),
            Self::Required => with_exact(official::required(root)?, |_| true),
            Self::Optional => official::optional(root)?,
            Self::Benchmark => with_exact(in_folders(root, benchmark)?, |case| {
                case.tests.iter().any(|test| !matches!(test.document, Json::Object(_)))
            }),
            Self::Classic => in_folders(root, classic)?.into_iter().flatten().collect(),
            Self::Shapes => in_each_edition(
                own()?.into_iter().map(with_formats_by_draft).map(with_root_named),
                as_released,
            ),
            Self::Standards => in_each_edition(own()?, |case| case),
            Self::SchemaStore => schemastore(root)?,
            Self::Apis => apis::cases(root)?,
        };
        Ok(Some(cases).filter(|cases| !cases.is_empty()))
    }

    fn own_cases(self, root: &Path) -> Result<Vec<Case>> {
        in_folders(root, |folder| Case::from_folder(self.name(), folder))
    }

    /// The schemas without their documents, or `None` for an outside corpus that is not there.
    pub fn schemas(self) -> Result<Option<Vec<Schema>>> {
        let cases = match (self, self.folder(files::corpora().as_deref())) {
            (Self::Apis, Some(root)) => return apis::descriptions(&root).map(Some),
            (Self::Mistakes, Some(root)) => {
                let both = |folder: &Path| Ok(["fixed", "schema"].map(|it| mistake(folder, it)));
                Some(in_folders(&root, both)?.concat())
            }
            (Self::Shapes, Some(root)) => {
                Some(self.own_cases(&root)?.into_iter().map(with_formats_by_draft).collect())
            }
            (Self::Standards, Some(root)) => Some(self.own_cases(&root)?),
            _ => self.load()?,
        };
        let schema =
            |case: Case| Schema { name: case.name, input: Input { name: None, ..case.input } };
        Ok(cases.map(|cases| cases.into_iter().map(schema).collect()))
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
            _ => None,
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

/// The cases of `shapes` whose verdicts or root type a released edition does not give.
const ONLY_COMPILED: [&str; 5] = [
    "shapes/branch-that-only-says-nullable",
    "shapes/dynamic-generic-openapi-without-id",
    "shapes/lenient-closed-union-in-all-of",
    "shapes/root-ref-second-alias",
    "shapes/shared-reply-named-after-one-status",
];

/// A root that is only called `Root` for want of a title gets that name, so that a selector finds it.
fn with_root_named(mut case: Case) -> Case {
    if case.types == [ROOT] {
        case.input.name = Some(ROOT.to_owned());
    }
    case
}

fn as_released(case: Case) -> Case {
    if ONLY_COMPILED.contains(&case.name.as_str()) {
        Case { types: Vec::new(), tests: Vec::new(), ..case }
    } else {
        case
    }
}

/// Each case in each edition, whichever one its flags name. `for_released` adapts it to the older ones.
fn in_each_edition(
    cases: impl IntoIterator<Item = Case>,
    for_released: fn(Case) -> Case,
) -> Vec<Case> {
    let each = |case: Case| {
        let (latest, case) = (case.in_edition("3"), for_released(case));
        Edition::ALL.map(|it| case.in_edition(it.number())).into_iter().chain([latest])
    };
    cases.into_iter().flat_map(each).collect()
}

fn in_folders<T>(root: &Path, load: impl Fn(&Path) -> Result<T>) -> Result<Vec<T>> {
    let named = |folder: &PathBuf| {
        load(folder).map_err(|error| format!("{}: {error}", folder.display()).into())
    };
    files::entries(root)?.iter().filter(|it| it.is_dir()).map(named).collect()
}

/// The verdicts of `field` and `shapes` hold under their flags alone.
fn with_formats_by_draft(case: Case) -> Case {
    Case { input: Input { assert_formats: None, ..case.input }, ..case }
}

fn mistake(folder: &Path, stem: &str) -> Case {
    let suffix = if stem == "fixed" { "+fixed" } else { "" };
    let name = format!("mistakes/{}{suffix}", files::name(folder));
    Case::new(name, folder.join(format!("{stem}.json")), Vec::new())
}

fn benchmark(folder: &Path) -> Result<Case> {
    let test = |(index, line): (usize, &str)| {
        Ok(Test::new(format!("line {}", index + 1), Json::parse(line)?, true))
    };
    let lines = files::read(&folder.join("instances.jsonl"))?;
    let tests = lines.lines().enumerate().map(test).collect::<Result<_>>()?;
    Ok(Case::new(format!("benchmark/{}", files::name(folder)), folder.join("schema.json"), tests))
}

fn classic(folder: &Path) -> Result<Option<Case>> {
    let schema = folder.join("schema.json");
    if !schema.is_file() {
        return Ok(None);
    }
    let document = Json::parse(&files::read(&folder.join("document.json"))?)?;
    let tests = vec![Test::new("the document".to_owned(), document, true)];
    Ok(Some(Case::new(format!("classic/{}", files::name(folder)), schema, tests)))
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
