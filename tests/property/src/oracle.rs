//! Verdicts from the `jsonschema` crate, on serde_json's reading of the text.

use crate::{defaults, drawn};
use jsonschema::{Retrieve, Uri, Validator};
use schema_test_support::files;
use schema_tests::Result;
use schema_tests::case::{Case, Test};
use schema_tests::json::Json;
use serde_json::{Value, json};
use std::path::PathBuf;

pub struct Oracle {
    pub schema: Value,
    /// For each of a case's types: the pointer of its schema, and the validator for that.
    subjects: Vec<(String, Validator)>,
}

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
    pub fn new(case: &Case) -> Result<Self> {
        let path = drawn::whole_file(case);
        let schema: Value = serde_json::from_str(&files::read(&path)?)?;
        let uri = format!("file:///{}", files::name(&path));
        let subject = |name: &String| {
            let pointer = drawn::pointer(&schema, name);
            let reference = json!({ "$ref": format!("{uri}#{pointer}") });
            let (base, root) = match &*pointer {
                "" => (uri.as_str(), &schema),
                _ => ("file:///definition.json", &reference),
            };
            let options = jsonschema::options()
                .should_validate_formats(false)
                .with_base_uri(base)
                .with_retriever(Beside(path.clone()));
            let validator =
                options.build(root).map_err(|it| format!("the oracle refuses it: {it}"))?;
            Ok((pointer, validator))
        };
        let subjects = case.types.iter().map(subject).collect::<Result<_>>()?;
        Ok(Self { schema, subjects })
    }

    /// The oracle for a case, if it gives the verdicts that the case's own tests have.
    pub fn trusted_on(case: &Case) -> Result<Self> {
        let oracle = Self::new(case)?;
        let agrees = |test: &Test| {
            oracle.test(0, test.document.clone()).is_some_and(|it| it.valid == test.valid)
        };
        if case.tests.iter().all(agrees) { Ok(oracle) } else { Err("the oracle disagrees".into()) }
    }

    /// The schema of one of the case's types.
    pub fn schema_of(&self, subject: usize) -> &Value {
        self.schema.pointer(&self.subjects[subject].0).unwrap_or(&self.schema)
    }

    pub fn is_valid(&self, subject: usize, value: &Value) -> bool {
        self.subjects[subject].1.is_valid(value)
    }

    pub fn test(&self, subject: usize, document: Json) -> Option<Test> {
        let (pointer, validator) = &self.subjects[subject];
        let value: Value = serde_json::from_str(&document.to_string()).ok()?;
        // The type of a nullable definition holds the rest, and its users wrap it in an `Option`.
        if subject > 0 && value == Value::Null && validator.is_valid(&value) {
            return None;
        }
        let description = format!("document for #{pointer}");
        let mut test =
            Test { subject, ..Test::new(description, document, validator.is_valid(&value)) };
        // Up to draft 7, a `$ref` hides what stands beside it.
        if test.valid && self.schema["$schema"].as_str().is_some_and(|it| it.contains("/draft/")) {
            for (pointer, defaults) in defaults::of(&self.schema, self.schema_of(subject), &value) {
                let texts = defaults.iter().filter_map(|it| Json::parse(&it.to_string()).ok());
                test.defaults.insert(pointer, texts.collect());
            }
        }
        Some(test)
    }
}
