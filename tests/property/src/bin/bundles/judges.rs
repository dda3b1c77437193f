//! The documents with our verdicts, and how other verdicts compare.

use crate::oracle::{Oracle, each_object};
use jsonschema::ValidationError;
use schema_codegen::__private::{Replayed, replay};
use schema_codegen::Sampling;
use schema_tests::Result;
use schema_tests::case::Case;
use serde_json::Value;
use std::collections::BTreeMap;
use std::fmt;

pub struct Document {
    /// Which of the case's types judges it.
    pub subject: usize,
    pub text: String,
    pub is_valid: bool,
    /// Why a bundle may differ, if its notes say that it may.
    noted: Option<&'static str>,
}

pub fn documents(case: &Case, samples: usize) -> Result<Vec<Document>> {
    let mut all = Vec::from_iter(case.tests.iter().map(|it| (it.subject, it.document.to_string())));
    let count = if case.types.len() > 1 { samples.min(2) } else { samples };
    let both = |name: &String| {
        [false, true].map(|it| Sampling::new().of_type(name).count(count).invalid(it))
    };
    let samplings = Vec::from_iter(case.types.iter().filter(|_| count > 0).flat_map(both));
    for (index, samples) in case.input.builder().sample_each(&samplings)?.iter().enumerate() {
        let documents = samples.iter().flat_map(|samples| samples.documents());
        all.extend(documents.map(|sample| (index / 2, sample.json().to_owned())));
    }
    let texts = Vec::from_iter(all.iter().map(|(it, text)| (&*case.types[*it], text.clone())));
    let replayed = replay(&case.input.arguments(), &texts)?;
    let mut denying = case.input.builder();
    let notes = denying.deny("not-bundled").bundle_each(&case.types).err();
    let notes = Vec::from_iter(notes.iter().flat_map(|error| error.findings()));
    let is_noted = |words| notes.iter().any(|note| note.message().contains(words));
    let document = |((subject, text), replayed): ((usize, String), Replayed)| {
        let is_valid = replayed.errors.is_none();
        let noted = if !is_valid && is_noted("cannot enforce") {
            Some("a note says that a rule is left out")
        } else if is_noted("draft 4")
            && serde_json::from_str(&text).is_ok_and(|it| has_whole_float(&it))
        {
            Some("a note says that `1.0` is now an integer")
        } else {
            None
        };
        Document { subject, text, is_valid, noted }
    };
    Ok(all.into_iter().zip(replayed).map(document).collect())
}

fn has_whole_float(value: &Value) -> bool {
    match value {
        Value::Array(items) => items.iter().any(has_whole_float),
        Value::Object(members) => members.values().any(has_whole_float),
        _ => value.is_f64() && value.as_f64().is_some_and(|number| number.fract() == 0.0),
    }
}

/// Removes each `format` that is not marked as asserted, and tells whether any is left.
pub fn keep_asserted_formats(schema: &mut Value) -> bool {
    const MARK: &str = "The format is asserted";
    let has_formats = schema.to_string().contains(MARK);
    if has_formats {
        each_object(schema, &|keywords| {
            let comment = keywords.get("$comment").and_then(Value::as_str).unwrap_or_default();
            let is_schema = keywords.keys().any(|it| it == "type" || it == "description");
            if !comment.contains(MARK)
                && is_schema
                && keywords.get("format").is_some_and(Value::is_string)
            {
                keywords.remove("format");
            }
        });
    }
    has_formats
}

/// It has no retriever, and checks the schema against the metaschema.
pub fn validator(schema: &Value) -> Result<jsonschema::Validator> {
    let mut schema = schema.clone();
    let options = jsonschema::options().should_validate_formats(keep_asserted_formats(&mut schema));
    Ok(options.build(&schema).map_err(|error| format!("{error:.300}"))?)
}

#[derive(Default)]
pub struct Tally {
    pub is_verbose: bool,
    pub schemas: usize,
    pub documents: usize,
    pub invalid: usize,
    pub failures: usize,
    pub explained: BTreeMap<&'static str, usize>,
}

impl Tally {
    pub fn count(&mut self, documents: &[&Document]) {
        self.schemas += 1;
        self.documents += documents.len();
        self.invalid += documents.iter().filter(|it| !it.is_valid).count();
    }

    pub fn fail(&mut self, name: &str, why: impl fmt::Display) {
        self.failures += 1;
        println!("{name}: FAILED: {:.700}", why.to_string());
    }

    pub fn explain(&mut self, name: &str, cause: &'static str, detail: &str) {
        *self.explained.entry(cause).or_default() += 1;
        if self.is_verbose {
            println!("{name}: {cause}: {detail:.200}");
        }
    }

    pub fn by_oracle(&mut self, case: &Case, schema: &Value, documents: &[&Document], what: &str) {
        let written = || Oracle::new(&case.input, &[]).ok().filter(|_| case.types.len() == 1);
        let validator = match validator(schema) {
            Ok(validator) => validator,
            Err(error) => {
                let same = Oracle::new(&case.input, &[])
                    .err()
                    .filter(|it| format!("{:.300}", it.to_string()) == error.to_string());
                return match same {
                    Some(_) => self.explain(
                        &case.name,
                        "the oracle refuses the source too",
                        &error.to_string(),
                    ),
                    None => self.fail(&case.name, format!("the oracle refuses {what}: {error}")),
                };
            }
        };
        for document in documents {
            let Ok(value) = serde_json::from_str(&document.text) else { continue };
            let verdict = validator.is_valid(&value);
            let is_its_own = verdict != document.is_valid
                && written().is_some_and(|it| it.validate(&document.text, None).is_ok() == verdict);
            let is_format =
                |error: ValidationError<'_>| error.schema_path().as_str().ends_with("/format");
            // The reloaded bundle shows that the format is the right one.
            if document.is_valid
                && !verdict
                && !is_its_own
                && validator.iter_errors(&value).all(is_format)
            {
                self.explain(
                    &case.name,
                    "the oracle checks a format more strictly",
                    &document.text,
                );
            } else if is_its_own {
                self.explain(&case.name, "the oracle differs on the source too", &document.text);
            } else {
                self.compare(case, document, verdict, what);
            }
        }
    }

    pub fn compare(&mut self, case: &Case, document: &Document, verdict: bool, what: &str) {
        let (name, text) =
            (format!("{} {}", case.name, case.types[document.subject]), &document.text);
        match document.noted {
            _ if verdict == document.is_valid => {}
            Some(cause) => self.explain(&name, cause, text),
            None if verdict => self.fail(&name, format!("{what} accepts {text}")),
            None => self.fail(&name, format!("{what} refuses {text}")),
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Tally { schemas, documents, invalid, failures, .. } = self;
        write!(
            f,
            "{schemas} schemas, {documents} documents ({invalid} invalid), {failures} failures"
        )?;
        self.explained.iter().try_for_each(|(cause, count)| write!(f, "\n  {count}: {cause}"))
    }
}
