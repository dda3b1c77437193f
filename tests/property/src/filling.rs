//! The promises of `with_defaults` and of `defaults = "fill"`, as the oracle sees them.

use crate::oracle::Oracle;
use crate::{defaults, families, random_definitions, random_document, random_schema};
use fastrand::Rng;
use schema_probe::protocol::{OWN_DEFAULT, Reply};
use schema_tests::Result;
use schema_tests::case::Case;
use schema_tests::laws::Fault;
use schema_tests::runner::Outcome;
use serde_json::{Value, json};

pub const SOURCES: [&str; 2] = ["defaults", "fill"];

/// The keywords whose values are no schemas.
const DATA: [&str; 5] = ["const", "enum", "default", "required", "dependentRequired"];

/// A schema of another source, with more defaults, and more rules that those can break.
pub fn schema(rng: &mut Rng) -> Value {
    let sources = [
        random_schema::generate,
        random_definitions::generate,
        families::twins,
        families::narrowed,
        families::tags,
        families::tags,
        families::conditions,
        families::conditions,
    ];
    let plain = sources[rng.usize(..sources.len())](rng);
    let mut schema = plain.clone();
    add_defaults(&mut schema, &plain, rng);
    schema
}

fn add_defaults(schema: &mut Value, root: &Value, rng: &mut Rng) {
    if let Some(parts) = schema.as_array_mut() {
        return parts.iter_mut().for_each(|part| add_defaults(part, root, rng));
    }
    let Some(keywords) = schema.as_object_mut() else { return };
    let mut keys = Vec::new();
    for (keyword, value) in keywords.iter_mut().filter(|(it, _)| !DATA.contains(&it.as_str())) {
        let Some(properties) = value.as_object_mut().filter(|_| keyword == "properties") else {
            add_defaults(value, root, rng);
            continue;
        };
        for (key, property) in properties.iter_mut().filter(|(_, it)| it.is_object()) {
            let default = match rng.u8(..6) {
                0 if property["type"] == "object" || property["$ref"].is_string() => {
                    Some(json!({}))
                }
                1..=3 => Some(random_document::generate(root, property, rng)),
                _ => None,
            };
            add_defaults(property, root, rng);
            default.into_iter().for_each(|default| property["default"] = default);
            keys.push(key.clone());
        }
    }
    rng.shuffle(&mut keys);
    let (keyword, rule) = match (rng.u8(..16), &keys[..]) {
        (0..4, _) if keywords.contains_key("items") => ("uniqueItems", json!(true)),
        (0, [_, ..]) => ("maxProperties", json!(keys.len())),
        (1, [a, b, ..]) => ("not", json!({ "required": [a, b] })),
        (2, [a, b, ..]) => ("oneOf", json!([{ "required": [a] }, { "required": [b] }])),
        (3, [a, b, ..]) => ("anyOf", json!([{ "not": { "required": [a] } }, { "required": [b] }])),
        (4..8, [_, ..]) => return drop(keywords.remove("required")),
        _ => return,
    };
    keywords.entry(keyword).or_insert(rule);
}

/// Adds the faults that it finds. Gives how many members reading and `with_defaults` have added.
pub fn judge(cases: &[Case], outcomes: &mut [Outcome]) -> Result<(usize, usize)> {
    let (mut by_reading, mut by_call) = (0, 0);
    for (case, outcome) in cases.iter().zip(outcomes) {
        let oracle = Oracle::new(case)?;
        for (test, result) in case.tests.iter().zip(&mut outcome.tests) {
            let replies = result.observation.iter().flat_map(|it| &it.replies);
            for (entry, reply) in replies.filter(|_| test.valid) {
                let Reply::Read { written: Ok(read), defaulted: Ok(filled), .. } = reply else {
                    continue;
                };
                let texts = [&test.document.to_string(), read, filled];
                let [given, read, filled] = texts.map(|it| serde_json::from_str::<Value>(it));
                let (given, read, filled) = (given?, read?, filled?);
                by_reading += members(&read).saturating_sub(members(&given));
                by_call += members(&filled).saturating_sub(members(&read));
                let fault = fault(&oracle, test.subject, &read, &filled).or_else(|| {
                    left_out(&oracle, test.subject, &filled).filter(|_| case.input.exact_types)
                });
                result
                    .judgement
                    .faults
                    .extend(fault.map(|message| Fault { entry: *entry, message }));
            }
        }
    }
    Ok((by_reading, by_call))
}

fn members(value: &Value) -> usize {
    let inner = value.as_object().into_iter().flat_map(|it| it.values()).map(|it| 1 + members(it));
    inner.chain(value.as_array().into_iter().flatten().map(members)).sum()
}

fn offered<'o>(oracle: &'o Oracle, subject: usize, value: &Value) -> defaults::Defaults<'o> {
    let mut offered = defaults::of(&oracle.schema, oracle.schema_of(subject), value);
    // Up to draft 7, a `$ref` hides what stands beside it.
    let is_later = oracle.schema["$schema"].as_str().is_some_and(|it| it.contains("/draft/"));
    offered.retain(|pointer, _| is_later && !pointer.starts_with(OWN_DEFAULT));
    offered
}

/// Whether a default may bring itself back without end, or may not fit a Rust number.
fn is_awkward(default: &Value) -> bool {
    default.is_object()
        || default.as_f64().is_some_and(|number| number.abs() > 100.0)
        || default.as_array().is_some_and(|items| items.iter().any(is_awkward))
}

fn fault(oracle: &Oracle, subject: usize, read: &Value, filled: &Value) -> Option<String> {
    if !oracle.is_valid(subject, read) {
        return Some(format!("reading fills in what the oracle refuses: {read}"));
    }
    if !oracle.is_valid(subject, filled) {
        return Some(format!("with_defaults gives what the oracle refuses: {filled}"));
    }
    for (pointer, defaults) in &offered(oracle, subject, read) {
        // A default that is an object gets further members.
        let is_offered = |value: &Value| {
            defaults.iter().any(|it| same_scalar(it, value) || it.is_object() || it.is_array())
        };
        if filled.pointer(pointer).is_some_and(|value| !is_offered(value)) {
            return Some(format!("with_defaults adds what is no default: {pointer} in {filled}"));
        }
    }
    None
}

/// A default that would be valid. Without `exact_types`, its Rust type may not be able to hold it.
fn left_out(oracle: &Oracle, subject: usize, filled: &Value) -> Option<String> {
    offered(oracle, subject, filled).into_iter().find_map(|(pointer, defaults)| {
        let (object, key) = pointer.rsplit_once('/')?;
        let [default] = defaults[..] else { return None };
        let mut fuller = Some(filled.clone()).filter(|_| !is_awkward(default))?;
        fuller.pointer_mut(object)?[key] = default.clone();
        (oracle.is_valid(subject, &fuller))
            .then(|| format!("with_defaults leaves out a default that fits: {pointer} in {filled}"))
    })
}

fn same_scalar(left: &Value, right: &Value) -> bool {
    left == right || left.is_number() && left.as_f64() == right.as_f64()
}
