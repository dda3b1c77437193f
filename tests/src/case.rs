//! A schema, its options, and the documents to try on it.

use crate::Result;
use crate::json::Json;
use schema_codegen::Builder;
use schema_test_support::files;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The name that the runner gives a root, so that it need not know what the schema would be called.
pub const ROOT: &str = "Root";

/// One schema with its documents.
#[derive(Clone, Debug)]
pub struct Case {
    /// Unique, and usable as a relative path.
    pub name: String,
    /// What the generator gets.
    pub input: Input,
    /// The generated types that read the documents. Entry points are compiled only for these.
    pub types: Vec<String>,
    pub entries: Entries,
    /// The documents.
    pub tests: Vec<Test>,
    /// Whether the types must hold an enum that carries data.
    pub wants_enum: bool,
}

/// How much of each type is compiled and called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entries {
    Validators,
    All,
    AllAndDebug,
    /// All of the first type and two entry points of each other one, with a walk through what they
    /// read. A type that was not generated, or has no `Schema`, is left out.
    AllAndInner,
}

/// A schema's file and the generator's options.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Input {
    pub schema: PathBuf,
    pub more_roots: Vec<PathBuf>,
    /// The first root's type. With it, a file of only definitions has a root in both editions.
    pub name: Option<String>,
    pub draft: Option<String>,
    /// `None` leaves it to the draft.
    pub assert_formats: Option<bool>,
    pub exact_types: bool,
    /// URI prefixes, and the folders that stand for them.
    pub map: Vec<(String, PathBuf)>,
    /// Any other options, as `Builder::option` takes them.
    pub options: Vec<(String, String)>,
    /// Rust for the root of the crate, for options that name `crate::` items.
    pub user_code: Option<PathBuf>,
    /// Modules for the root of the crate, and the schema that each is generated from.
    pub modules: BTreeMap<String, PathBuf>,
}

/// One document and its verdict.
#[derive(Clone, Debug)]
pub struct Test {
    pub description: String,
    pub document: Json,
    pub valid: bool,
    /// The instance pointer of the one cause, if the document is invalid and that is known.
    pub error_at: Option<String>,
    /// Which of the case's `types` reads it.
    pub subject: usize,
    pub holds: Option<Holds>,
    /// The defaults that the schema gives for absent members, by their pointers. An empty list
    /// allows no accessor, and nothing is known of a pointer that is not here.
    pub defaults: BTreeMap<String, Vec<Json>>,
    /// Whether it is listed as an exception. It then fails if nothing is wrong with it.
    pub is_known_to_fail: bool,
}

/// What the typed value must hold, as its `Debug` output shows.
#[derive(Clone, Debug)]
pub enum Holds {
    Text(String),
    /// Inside its variants and wrappers, the value that this other one of the case's `types` reads.
    ValueOf(usize),
}

impl Case {
    /// A case with formats off and the other options at their defaults.
    pub fn new(name: String, schema: PathBuf, tests: Vec<Test>) -> Self {
        let (root, assert_formats) = (Some(ROOT.to_owned()), Some(false));
        let input = Input { schema, name: root, assert_formats, ..Input::default() };
        let types = vec![ROOT.to_owned()];
        Self { name, input, types, entries: Entries::All, tests, wants_enum: false }
    }

    /// The case in a folder with `case.json`, and the schema that it names, `schema.json` or
    /// `schema.yaml`.
    pub fn from_folder(suite: &str, folder: &Path) -> Result<Self> {
        let file = Json::parse(&files::read(&folder.join("case.json"))?)?;
        let name = format!("{suite}/{}", files::name(folder));
        let yaml = Some(folder.join("schema.yaml")).filter(|it| it.is_file());
        let tests = file.get("tests").or(file.get("examples")).map(Test::each).transpose()?;
        let named = file.read::<PathBuf>("schema").map(|it| folder.join(it));
        let schema = named.or(yaml).unwrap_or_else(|| folder.join("schema.json"));
        let mut case = Self::new(name, schema, tests.unwrap_or_default());
        case.wants_enum = file.read("enum").unwrap_or(false);
        let root: Option<String> = file.read("root");
        if root.is_some() || case.tests.is_empty() {
            (case.input.name, case.types) = (None, Vec::from_iter(root));
        }
        if case.tests.iter().any(|test| test.holds.is_some()) {
            case.entries = Entries::AllAndDebug;
        }
        case.input.add_flags(&file.read::<Vec<String>>("flags").unwrap_or_default(), folder);
        case.input.user_code = Some(folder.join("user.rs")).filter(|it| it.is_file());
        case.input.modules = file.read("modules").unwrap_or_default();
        case.input.modules.values_mut().for_each(|schema| *schema = folder.join(&schema));
        Ok(case)
    }

    /// The same case in another edition.
    pub fn in_edition(&self, number: &str) -> Self {
        let input = self.input.in_edition(number);
        Self { name: format!("{}+edition-{number}", self.name), input, ..self.clone() }
    }

    /// The same case with `exact_types`.
    pub fn exact(&self) -> Self {
        let input = Input { exact_types: true, ..self.input.clone() };
        Self { name: format!("{}+exact", self.name), input, ..self.clone() }
    }
}

impl Input {
    /// A builder with all the files and options.
    pub fn builder(&self) -> Builder {
        let mut builder = Builder::new(&self.schema);
        for root in &self.more_roots {
            builder.file(root);
        }
        for (name, value) in self.all_options() {
            builder.option(name, value);
        }
        builder
    }

    /// The same input in another edition.
    pub fn in_edition(&self, number: &str) -> Self {
        let mut input = self.clone();
        input.options.retain(|(name, _)| name != "edition");
        input.options.push(option("edition", number));
        input
    }

    /// The size of the schema's file.
    pub fn schema_bytes(&self) -> u64 {
        self.schema.metadata().map_or(0, |file| file.len())
    }

    /// The files and options as the command line takes them.
    pub fn arguments(&self) -> Vec<String> {
        let flag = |(name, value): (String, String)| match (name.replace('_', "-"), &*value) {
            (name, "true") => format!("--{name}"),
            (name, "false") => format!("--no-{name}"),
            (name, value) => format!("--{name}={value}"),
        };
        let roots = [&self.schema].into_iter().chain(&self.more_roots);
        let roots = roots.map(|root| root.display().to_string());
        roots.chain(self.all_options().into_iter().map(flag)).collect()
    }

    fn all_options(&self) -> Vec<(String, String)> {
        let formats = self.assert_formats.map(|assert| if assert { "assert" } else { "ignore" });
        let single = [
            ("name", self.name.as_deref()),
            ("draft", self.draft.as_deref()),
            ("formats", formats),
            ("exact_types", self.exact_types.then_some("true")),
        ];
        let single = single.into_iter().filter_map(|(name, value)| Some(option(name, value?)));
        let map =
            self.map.iter().map(|(uri, it)| option("map", &format!("{uri}={}", it.display())));
        single.chain(map).chain(self.options.iter().cloned()).collect()
    }

    /// Adds options and roots as the command line spells them. Paths are relative to `folder`.
    fn add_flags(&mut self, flags: &[String], folder: &Path) {
        let mut words = flags.iter().peekable();
        while let Some(word) = words.next() {
            let Some(name) = word.strip_prefix("--") else {
                self.more_roots.push(folder.join(word));
                continue;
            };
            let value = words.next_if(|next| !next.starts_with("--")).map_or("true", |it| it);
            match (name, value.split_once('=')) {
                ("map", Some((uri, path))) => self.map.push((uri.to_owned(), folder.join(path))),
                ("patch", _) => {
                    self.options.push(option(name, &folder.join(value).to_string_lossy()))
                }
                ("no-types", _) => self.options.push(option("types", "false")),
                _ => self.options.push(option(name, value)),
            }
        }
    }
}

/// An entry of [`Input::options`].
pub fn option(name: &str, value: &str) -> (String, String) {
    (name.replace('-', "_"), value.to_owned())
}

impl Test {
    /// A test for the first of a case's types.
    pub fn new(description: String, document: Json, valid: bool) -> Self {
        let (error_at, holds, defaults) = (None, None, BTreeMap::new());
        Self {
            description,
            document,
            valid,
            error_at,
            subject: 0,
            holds,
            defaults,
            is_known_to_fail: false,
        }
    }

    /// The `tests` of a case's file, or of a group in the official suite.
    pub fn list(holder: &Json) -> Result<Vec<Self>> {
        Self::each(holder.get("tests").ok_or("a case has no `tests`")?)
    }

    fn each(tests: &Json) -> Result<Vec<Self>> {
        let parse = |test: &Json| {
            let document = test.get("data").ok_or("a test has no `data`")?.clone();
            let valid = test.read("valid").ok_or("a test has no `valid`")?;
            let plain = Self::new(test.read("description").unwrap_or_default(), document, valid);
            let holds = test.read("holds").map(Holds::Text);
            Ok(Self { error_at: test.read("error_at"), holds, ..plain })
        };
        tests.items().iter().map(parse).collect()
    }
}
