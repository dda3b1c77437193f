//! Makes a failing document or schema smaller for as long as it still fails.

use crate::oracle::Oracle;
use schema_test_support::files;
use schema_tests::case::{Case, Test};
use schema_tests::json::Json;
use schema_tests::laws::{self, Expectation, Fault};
use schema_tests::runner::{self, Outcome, Plan};
use schema_tests::shard::{Connection, Handle};
use schema_tests::{Result, scratch};
use std::time::{Duration, Instant};

/// Each try of a document that hangs takes long, so shrinking one has a limit.
const DOCUMENT_TIME: Duration = Duration::from_secs(10);
/// The smaller schemas that are compiled together.
const BATCH: usize = 12;

/// `json` with one member or item removed, in every way; the shortest first.
fn removals(json: &Json) -> Vec<Json> {
    let mut smaller = match json {
        Json::Scalar(_) => Vec::new(),
        Json::Array(items) => edits(items, removals).map(Json::Array).collect(),
        Json::Object(members) => {
            let inner = |(key, member): &(String, Json)| {
                removals(member).into_iter().map(|member| (key.clone(), member)).collect()
            };
            edits(members, inner).map(Json::Object).collect()
        }
    };
    smaller.sort_by_cached_key(|json| json.to_string().len());
    smaller
}

/// `parts` with one of them removed, or replaced by one of its `smaller` forms.
fn edits<T: Clone>(parts: &[T], smaller: impl Fn(&T) -> Vec<T>) -> impl Iterator<Item = Vec<T>> {
    (0..parts.len()).flat_map(move |index| {
        let replacements = smaller(&parts[index]).into_iter().map(Some).chain([None]);
        replacements
            .map(move |part| [&parts[..index], part.as_slice(), &parts[index + 1..]].concat())
    })
}

/// The smallest failing document that removals lead to from `test`'s, and its faults.
pub fn document(case: &Case, handle: &Handle, mut test: Test) -> Result<(Test, Vec<Fault>)> {
    let (oracle, start) = (Oracle::new(&case.input.schema)?, Instant::now());
    let mut connection = Connection::new(handle);
    let mut faults_of = |test: &Test| -> Result<Vec<Fault>> {
        let (document, exact_types) = (&test.document, case.input.exact_types);
        let expected = Expectation { document, valid: test.valid, exact_types };
        Ok(laws::judge(expected, &connection.observe(test.subject, document)?).faults)
    };
    let mut faults = faults_of(&test)?;
    'smaller: loop {
        let candidates = removals(&test.document).into_iter().filter_map(|it| oracle.test(it));
        for candidate in candidates.take_while(|_| start.elapsed() < DOCUMENT_TIME) {
            let found = faults_of(&candidate)?;
            if !found.is_empty() {
                (test, faults) = (candidate, found);
                continue 'smaller;
            }
        }
        return Ok((test, faults));
    }
}

/// The smallest failing schema that removals lead to, if any is smaller than the case's own.
pub fn schema(case: &Case, plan: &Plan) -> Result<Option<(Case, Outcome)>> {
    let mut current = Json::parse(&files::read(&case.input.schema)?)?;
    let (mut best, mut serial) = (None, 0);
    'smaller: loop {
        let mut candidates = removals(&current);
        candidates.retain(|schema| schema.get("$schema").is_some());
        for batch in candidates.chunks(BATCH) {
            let mut cases = Vec::new();
            for schema in batch {
                serial += 1;
                cases.extend(with_schema(case, schema, serial)?);
            }
            let outcomes = runner::run(&cases, plan)?;
            if let Some(failing) = cases.into_iter().zip(outcomes).find(|(_, it)| fails(it)) {
                current = Json::parse(&files::read(&failing.0.input.schema)?)?;
                best = Some(failing);
                continue 'smaller;
            }
        }
        return Ok(best);
    }
}

fn fails(outcome: &Outcome) -> bool {
    !outcome.faults.is_empty() || outcome.tests.iter().any(|it| !it.judgement.faults.is_empty())
}

/// The case's documents under another schema, unless that is no longer a valid one.
fn with_schema(case: &Case, schema: &Json, serial: usize) -> Result<Option<Case>> {
    let name = format!("{}-shrunk-{serial}", case.name);
    let path = scratch().join("schemas").join(&name).join("schema.json");
    files::write_if_changed(&path, &schema.to_string())?;
    let Ok(oracle) = Oracle::new(&path) else { return Ok(None) };
    let tests = case.tests.iter().filter_map(|test| oracle.test(test.document.clone())).collect();
    let mut smaller = Case::new(name, path, tests);
    smaller.input.exact_types = case.input.exact_types;
    smaller.input.options.clone_from(&case.input.options);
    Ok(Some(smaller))
}
