//! Verdicts from the `jsonschema` crate, on serde_json's reading of the text.

use jsonschema::{Retrieve, Uri, Validator};
use schema_test_support::files;
use schema_tests::Result;
use schema_tests::case::{Case, Test};
use schema_tests::json::Json;
use serde_json::Value;
use std::path::{Path, PathBuf};

pub struct Oracle(Validator);

/// Finds every other file beside the schema, which is where all corpora keep them.
struct Beside(PathBuf);

impl Retrieve for Beside {
    fn retrieve(&self, uri: &Uri<String>) -> Result<Value> {
        let name = uri.path().as_str().rsplit('/').next().unwrap_or_default();
        let file = self.0.with_file_name(format!("{}.json", name.trim_end_matches(".json")));
        Ok(serde_json::from_str(&files::read(&file)?)?)
    }
}

impl Oracle {
    pub fn new(path: &Path) -> Result<Self> {
        let schema = serde_json::from_str(&files::read(path)?)?;
        let options = jsonschema::options()
            .should_validate_formats(false)
            .with_base_uri(format!("file:///{}", files::name(path)))
            .with_retriever(Beside(path.to_owned()));
        let validator =
            options.build(&schema).map_err(|it| format!("the oracle refuses it: {it}"))?;
        Ok(Self(validator))
    }

    /// The oracle for a case, if it gives the verdicts that the case's own tests have.
    pub fn trusted_on(case: &Case) -> Result<Self> {
        let oracle = Self::new(&case.input.schema)?;
        let agrees = |test: &Test| oracle.verdict(&test.document) == Some(test.valid);
        if case.tests.iter().all(agrees) { Ok(oracle) } else { Err("the oracle disagrees".into()) }
    }

    fn verdict(&self, document: &Json) -> Option<bool> {
        Some(self.0.is_valid(&serde_json::from_str(&document.to_string()).ok()?))
    }

    pub fn test(&self, document: Json) -> Option<Test> {
        let valid = self.verdict(&document)?;
        Some(Test::new("document".to_owned(), document, valid))
    }
}
