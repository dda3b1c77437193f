//! Makes a failing document or schema smaller for as long as it still fails.

use crate::oracle::Oracle;
use crate::{drawn, trial};
use schema_test_support::mutate::pointers;
use schema_tests::Result;
use schema_tests::case::{Case, Test};
use schema_tests::json::Json;
use schema_tests::laws::Fault;
use schema_tests::runner::{self, Outcome, Plan};
use schema_tests::shard::{Connection, Handle};
use serde_json::Value;
use std::cmp::Reverse;
use std::collections::BTreeSet;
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
pub fn document(
    case: &Case,
    handle: &Handle,
    mut test: Test,
    mut faults: Vec<Fault>,
) -> Result<(Test, Vec<Fault>)> {
    let (oracle, start) = (Oracle::new(case)?, Instant::now());
    let (mut connection, subject) = (Connection::new(handle), test.subject);
    'smaller: loop {
        let candidates = removals(&test.document).into_iter();
        let candidates = candidates.filter_map(|it| oracle.test(subject, it));
        for candidate in candidates.take_while(|_| start.elapsed() < DOCUMENT_TIME) {
            let observation = connection.observe(subject, &candidate.document)?;
            let found = runner::judge_test(case, &candidate, &observation).judgement.faults;
            if trial::kind(&found) == trial::kind(&faults) {
                (test, faults) = (candidate, found);
                continue 'smaller;
            }
        }
        return Ok((test, faults));
    }
}

/// The smallest schema with this kind of fault that removals lead to, if any is smaller than the
/// case's own.
pub fn schema(case: &Case, kind: &str, plan: &Plan) -> Result<Option<(Case, Outcome)>> {
    let mut current = Oracle::new(case)?.schema;
    // A part that the fault needs is not tried again, which keeps the compiler calls linear.
    let mut needed = BTreeSet::from([String::new(), "/$schema".to_owned()]);
    let (mut best, mut serials) = (None, 0..);
    let is_compared = kind.contains(trial::GUARD_EVERYTHING);
    loop {
        let mut places = pointers(&current);
        places.retain(|place| !needed.contains(place));
        places.sort_by_cached_key(|it| Reverse(current.pointer(it).map(|it| it.to_string().len())));
        let (mut tried, mut cases) = (Vec::new(), Vec::new());
        for (place, serial) in places.into_iter().zip(&mut serials) {
            let smaller = without(&current, std::slice::from_ref(&place));
            // A definition cannot go while something refers to it, but it may go later.
            let Some(case) = with_schema(case, &smaller, serial)? else { continue };
            tried.push(place);
            cases.push(case);
            if cases.len() == BATCH {
                break;
            }
        }
        if cases.is_empty() {
            return Ok(best);
        }
        let outcomes = trial::run(&cases, plan, |_| is_compared)?;
        let (mut needless, mut first) = (Vec::new(), None);
        for ((place, case), outcome) in tried.into_iter().zip(cases).zip(outcomes) {
            if trial::faults(&outcome).contains(kind) {
                needless.push(place);
                first.get_or_insert((case, outcome));
            } else {
                needed.insert(place);
            }
        }
        // What can go singly can mostly go together.
        let (all, serial) = (without(&current, &needless), serials.next().unwrap_or_default());
        if let Some(case) = with_schema(case, &all, serial)?.filter(|_| needless.len() > 1) {
            let outcome = trial::run(std::slice::from_ref(&case), plan, |_| is_compared)?.pop();
            if let Some(outcome) = outcome.filter(|it| trial::faults(it).contains(kind)) {
                first = Some((case, outcome));
            }
        }
        if let Some(smaller) = first {
            current = Oracle::new(&smaller.0)?.schema;
            best = Some(smaller);
        }
    }
}

/// `value` without the members and items at these pointers.
fn without(value: &Value, places: &[String]) -> Value {
    let mut smaller = value.clone();
    // The last go first, so that the indices of the others hold.
    for place in pointers(value).iter().rev().filter(|it| places.contains(it)) {
        let (parent, step) = place.rsplit_once('/').unwrap_or_default();
        match (smaller.pointer_mut(parent), step.parse::<usize>()) {
            (Some(Value::Array(items)), Ok(index)) => drop(items.remove(index)),
            (Some(Value::Object(members)), _) => drop(members.remove(step)),
            _ => {}
        }
    }
    smaller
}

/// The case's documents under another schema, unless that is no longer a valid one.
fn with_schema(case: &Case, schema: &Value, serial: usize) -> Result<Option<Case>> {
    let name = format!("{}-shrunk-{serial}", case.name);
    let edition = case.input.options.iter().find(|(name, _)| name == "edition");
    let edition = edition.map_or("1", |(_, number)| number);
    let mut smaller = drawn::case(&name, schema, edition, case.input.exact_types)?;
    if !references_resolve(schema, schema) {
        return Ok(None);
    }
    let Ok(oracle) = Oracle::new(&smaller) else { return Ok(None) };
    for test in &case.tests {
        let subject = smaller.types.iter().position(|it| *it == case.types[test.subject]);
        smaller.tests.extend(subject.and_then(|it| oracle.test(it, test.document.clone())));
    }
    Ok(Some(smaller))
}

/// The oracle does not look into a definition that nothing uses.
fn references_resolve(root: &Value, value: &Value) -> bool {
    match value {
        Value::Array(items) => items.iter().all(|item| references_resolve(root, item)),
        Value::Object(members) => {
            let pointer = value["$ref"].as_str().and_then(|it| it.strip_prefix('#'));
            pointer.is_none_or(|it| root.pointer(it).is_some())
                && members.values().all(|member| references_resolve(root, member))
        }
        _ => true,
    }
}
