//! Chooses the documents for one type: half valid, and most of the others one change from valid.

use crate::families::WORDS;
use crate::oracle::Oracle;
use crate::spelling;
use fastrand::Rng;
use schema_test_support::mutate::{mutate, pointers};
use schema_tests::case::Test;
use schema_tests::json::Json;
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// How many candidates are tried for each document that is kept.
const CANDIDATES: usize = 10;

/// Up to `count` different mutations and spellings of `original`'s documents. Further ones are
/// the valid ones with a `null` in each place, with their tags repeated, and with a tag added.
pub fn balanced(
    oracle: &Oracle,
    subject: usize,
    count: usize,
    rng: &mut Rng,
    original: impl Fn(&mut Rng) -> Value,
) -> Vec<Test> {
    let (mut valid, mut near, mut far) = (Vec::new(), Vec::new(), Vec::new());
    let (half, mut seeds) = (count.div_ceil(2), Vec::new());
    for _ in 0..count * CANDIDATES {
        let seed = rng.choice(&seeds).filter(|_| valid.len() == half || rng.bool());
        let value = match seed {
            Some(seed) if rng.u8(..3) == 0 => mutate(seed, rng),
            Some(seed) => nudge(seed, rng),
            None => (0..rng.u8(..5) / 2).fold(original(rng), |value, _| mutate(&value, rng)),
        };
        let Some(test) = oracle.test(subject, spelling::spell(&value, rng)) else { continue };
        let kept: &mut Vec<Test> = match seed {
            _ if test.valid => &mut valid,
            Some(_) => &mut near,
            None => &mut far,
        };
        if kept.len() < half && kept.iter().all(|it| it.document != test.document) {
            seeds.extend(test.valid.then_some(value));
            kept.push(test);
        }
        if valid.len() == half && near.len() == half {
            break;
        }
    }
    near.truncate(half - far.len().min(half / 5));
    let mut tests = valid;
    tests.extend(near.into_iter().chain(far).take(half));
    let hidden = Vec::from_iter(seeds.iter().map(|it| spelling::with_hidden_tags(it, rng)));
    let nulls = with_each_null(&seeds).take(half).map(|it| spelling::spell(&it, rng));
    let tagged = seeds.iter().map(with_unlisted_tags).map(|it| Json::parse(&it.to_string()));
    for test in
        nulls.chain(hidden).chain(tagged.flatten()).filter_map(|it| oracle.test(subject, it))
    {
        if tests.iter().all(|it| it.document != test.document) {
            tests.push(test);
        }
    }
    tests
}

/// `document` with a tag that no schema lists, in each innermost object that has none.
fn with_unlisted_tags(document: &Value) -> Value {
    let mut changed = document.clone();
    for place in pointers(document) {
        let object = changed.pointer_mut(&place).and_then(Value::as_object_mut);
        if let Some(members) = object.filter(|it| !it.values().any(holds_object)) {
            members.entry("kind").or_insert("unlisted".into());
        }
    }
    changed
}

fn holds_object(value: &Value) -> bool {
    value.is_object() || value.as_array().is_some_and(|items| items.iter().any(holds_object))
}

/// For each place that any of the documents has, one of them with `null` there.
fn with_each_null(documents: &[Value]) -> impl Iterator<Item = Value> {
    let mut seen = BTreeSet::new();
    let places = documents.iter().flat_map(|it| pointers(it).into_iter().map(move |at| (it, at)));
    places.filter_map(move |(document, place)| {
        let mut changed =
            seen.insert(place.replace(char::is_numeric, "")).then(|| document.clone())?;
        *changed.pointer_mut(&place)? = Value::Null;
        Some(changed)
    })
}

/// `document` with one value replaced by what a slightly different schema would allow.
fn nudge(document: &Value, rng: &mut Rng) -> Value {
    let mut changed = document.clone();
    let place = rng.choice(pointers(document)).unwrap_or_default();
    if let Some(value) = changed.pointer_mut(&place) {
        let word = json!(rng.choice(WORDS));
        match (rng.u8(..4), &mut *value) {
            (0, _) => *value = Value::Null,
            (_, Value::Object(members)) => {
                members.insert(rng.choice(["kind", "mode"]).unwrap_or_default().into(), word);
            }
            (_, Value::Number(_)) => *value = rng.i8(-1..7).into(),
            (_, Value::String(_)) => *value = word,
            _ => *value = mutate(value, rng),
        }
    }
    changed
}
