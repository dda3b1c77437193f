//! A schema, its options, and the documents to try on it.

use crate::Result;
use crate::json::Json;
use schema_test_support::files;
use serde::{Deserialize, Serialize};
use std::path::{Path, PathBuf};

/// One schema with its documents.
#[derive(Clone, Debug)]
pub struct Case {
    /// Unique, and usable as a relative path.
    pub name: String,
    /// What the generator gets.
    pub input: Input,
    /// The documents.
    pub tests: Vec<Test>,
    /// Whether the types must hold an enum that carries data.
    pub wants_enum: bool,
}

/// A schema's file and the generator's options.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Input {
    pub schema: PathBuf,
    pub draft: Option<String>,
    /// `None` leaves it to the draft.
    pub assert_formats: Option<bool>,
    pub exact_types: bool,
    /// URI prefixes, and the folders that stand for them.
    pub map: Vec<(String, PathBuf)>,
}

/// One document and its verdict.
#[derive(Clone, Debug)]
pub struct Test {
    pub description: String,
    pub document: Json,
    pub valid: bool,
    /// The instance pointer of the one cause, if the document is invalid and that is known.
    pub error_at: Option<String>,
}

impl Case {
    /// A case with formats off and the other options at their defaults.
    pub fn new(name: String, schema: PathBuf, tests: Vec<Test>) -> Self {
        let input = Input { schema, assert_formats: Some(false), ..Input::default() };
        Self { name, input, tests, wants_enum: false }
    }

    /// The case in a folder with `schema.json` and `case.json`.
    pub fn from_folder(suite: &str, folder: &Path) -> Result<Self> {
        let file = Json::parse(&files::read(&folder.join("case.json"))?)?;
        let name = format!("{suite}/{}", files::name(folder));
        let case = Self::new(name, folder.join("schema.json"), Test::list(&file)?);
        Ok(Self { wants_enum: file.read("enum").unwrap_or(false), ..case })
    }

    /// The same case with `exact_types`.
    pub fn exact(&self) -> Self {
        let input = Input { exact_types: true, ..self.input.clone() };
        Self { name: format!("{}+exact", self.name), input, ..self.clone() }
    }
}

impl Test {
    /// The `tests` of a case's file, or of a group in the official suite.
    pub fn list(holder: &Json) -> Result<Vec<Self>> {
        let parse = |test: &Json| {
            Ok(Self {
                description: test.read("description").unwrap_or_default(),
                document: test.get("data").ok_or("a test has no `data`")?.clone(),
                valid: test.read("valid").ok_or("a test has no `valid`")?,
                error_at: test.read("error_at"),
            })
        };
        holder.get("tests").ok_or("a case has no `tests`")?.items().iter().map(parse).collect()
    }
}
