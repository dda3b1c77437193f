//! Law 8 on values that are changed at random: one that passes `check` is written with its own
//! fields and its own tag, each key once.

use fastrand::Rng;
use schema_macros::include_schema;
use schema_runtime::{Schema, ToJson};
use serde::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, Visitor};
use serde::{Serialize, de::DeserializeOwned};
use serde_json::{Map, Value, json};
use std::fmt::{self, Debug};

include_schema!({
    "title": "Parcel",
    "type": "object",
    "properties": {
        "version": { "const": 2 },
        "weight": { "type": ["number", "null"], "maximum": 30 },
        "note": { "type": "string" },
        "mode": { "enum": ["air", "sea"] }
    },
    "required": ["version", "weight", "mode"],
    "patternProperties": { "^x-": { "type": "integer" } },
    "if": { "properties": { "mode": { "const": "air" } } },
    "then": { "properties": { "flight": { "type": "string" } }, "required": ["flight"] },
    "else": { "properties": { "port": { "type": "string" } } }
});

include_schema!({
    "title": "Step",
    "type": "object",
    "oneOf": [
        { "properties": { "mode": { "const": "air" }, "flight": { "type": "string" } }, "required": ["mode", "flight"] },
        { "properties": { "mode": { "const": "sea" }, "port": { "type": "string" } }, "required": ["mode"] },
        { "properties": { "mode": false, "note": { "type": "string" } } }
    ]
});

include_schema!({
    "title": "Trip",
    "type": "object",
    "properties": { "note": { "type": "string" }, "mode": { "enum": ["air", "sea"] } },
    "if": { "properties": { "mode": { "const": "air" } }, "required": ["mode"] },
    "then": { "properties": { "flight": { "type": "string" } }, "required": ["flight"] }
});

const KEYS: [&str; 8] = ["version", "weight", "note", "mode", "flight", "port", "x-a", "other"];

fn stale_members(rng: &mut Rng) -> Map<String, Value> {
    let values = [json!("air"), json!("sea"), json!(2), json!(null), json!(99)];
    let mut member = |_| (KEYS[rng.usize(..KEYS.len())].to_owned(), values[rng.usize(..5)].clone());
    (0..3).map(&mut member).collect()
}

fn maybe(rng: &mut Rng) -> Option<String> {
    rng.bool().then(|| "own".to_owned())
}

/// The keys of an object as they are written, repeats included.
struct Keys(Vec<String>);

impl<'de> Deserialize<'de> for Keys {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Keys, D::Error> {
        deserializer.deserialize_map(Keys(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Keys {
    type Value = Keys;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Keys, A::Error> {
        while let Some((key, IgnoredAny)) = map.next_entry()? {
            self.0.push(key);
        }
        Ok(self)
    }
}

/// `make` gives a value without stale members, and the same one with some.
fn holds<T>(make: impl Fn(&mut Rng) -> (T, T))
where
    T: Schema + ToJson + Serialize + DeserializeOwned + PartialEq + Debug,
{
    let mut verdicts = [0, 0];
    for seed in 0..2000 {
        let (plain, stale) = make(&mut Rng::with_seed(seed));
        let (is_valid, text) = (stale.check().is_ok(), serde_json::to_string(&stale).ok());
        verdicts[usize::from(is_valid)] += 1;
        assert_eq!(is_valid, text.as_ref().is_some_and(T::is_valid_json), "seed {seed}: {stale:?}");
        assert_eq!(stale.to_json().ok(), text.clone().filter(|_| is_valid), "seed {seed}");
        let Some(text) = text.filter(|_| is_valid) else { continue };

        let written: Map<String, Value> = serde_json::from_str(&text).unwrap();
        assert_eq!(serde_json::from_str::<Keys>(&text).unwrap().0.len(), written.len(), "{text}");
        let own = serde_json::to_value(&plain).unwrap();
        assert!(own.as_object().unwrap().iter().all(|(key, it)| written[key] == *it), "{text}");
        assert_eq!(written.get("mode"), own.get("mode"), "seed {seed}: {stale:?}");
        let packed: T = rmp_serde::from_slice(&rmp_serde::to_vec(&stale).unwrap()).unwrap();
        assert_eq!(packed, T::from_json(&text).unwrap(), "seed {seed}");
    }
    assert!(verdicts.iter().all(|count| *count > 100), "{verdicts:?}");
}

#[test]
fn a_struct_with_cases_and_two_maps() {
    holds(|rng| {
        let weights = [None, Some(1.5), Some(2.0), Some(31.0), Some(f64::NAN), Some(f64::INFINITY)];
        let mode = match rng.bool() {
            true => ParcelMode::Air { flight: "own".to_owned() },
            false => ParcelMode::Sea { port: maybe(rng) },
        };
        let plain = Parcel { note: maybe(rng), ..Parcel::new(weights[rng.usize(..6)], mode) };
        let x_entries = stale_members(rng).into_iter().map(|(key, _)| (key, 7)).collect();
        (plain.clone(), Parcel { x_entries, extra: stale_members(rng), ..plain })
    });
}

#[test]
fn an_enum_of_whole_objects() {
    holds(|rng| {
        let (variant, optional) = (rng.u8(..3), maybe(rng));
        let step = |extra| match variant {
            0 => Step::Air { flight: "own".to_owned(), extra },
            1 => Step::Sea { port: optional.clone(), extra },
            _ => Step::Absent { note: optional.clone(), extra },
        };
        (step(Map::new()), step(stale_members(rng)))
    });
}

#[test]
fn a_tag_that_may_be_absent() {
    holds(|rng| {
        let modes = [r#"{"mode": "air", "flight": "own"}"#, r#"{"mode": "sea"}"#, "{}"];
        let plain = Trip { note: maybe(rng), ..Trip::from_json(modes[rng.usize(..3)]).unwrap() };
        (plain.clone(), Trip { extra: stale_members(rng), ..plain })
    });
}
