//! Keys and dates, which formats hand over in ways of their own.

use crate::{message, to_cbor};
use schema_macros::include_schema;
use schema_runtime::Schema;
use serde::{Deserialize, Serialize};
use serde_json::{json, to_value};
use std::collections::BTreeMap;

include_schema!({ "type": "object", "additionalProperties": { "type": "string" } }, name = "Labels");
include_schema!({ "enum": [1, 4] }, name = "Gear");

#[test]
fn a_yaml_key_keeps_its_spelling() {
    let labels: Labels = yaml_serde::from_str("3.1: a\n3.10: b\n0x10: c\ntrue: d\n~: e").unwrap();
    let expected = json!({"3.1": "a", "3.10": "b", "0x10": "c", "true": "d", "~": "e"});
    assert_eq!(to_value(labels).unwrap(), expected);
}

#[test]
fn a_key_whose_spelling_is_lost_is_an_error() {
    let tree = |text| yaml_serde::from_str::<yaml_serde::Value>(text).unwrap();
    assert!(message(Labels::deserialize(tree("3.10: a"))).contains("put it in quotes"));
    assert!(message(Labels::deserialize(tree("1: a\n'1': b"))).contains("two keys"));
    assert_eq!(Labels::deserialize(tree("1: a")).unwrap()["1"], "a");
}

#[test]
fn binary_formats_may_have_integer_keys() {
    let map = BTreeMap::from([(7, "a")]);
    let by_cbor: Labels = ciborium::from_reader(&to_cbor(&map).unwrap()[..]).unwrap();
    let by_message_pack: Labels = rmp_serde::from_slice(&rmp_serde::to_vec(&map).unwrap()).unwrap();
    assert_eq!([&by_cbor["7"], &by_message_pack["7"]], ["a", "a"]);
}

#[test]
fn only_toml_has_dates() {
    let labels: Labels = toml::from_str("at = 1979-05-27T07:32:00Z").unwrap();
    assert_eq!(labels["at"], "1979-05-27T07:32:00Z");
    for key in ["$__toml_private_datetime", "$serde_json::private::Number"] {
        let text = format!(r#"{{"at": {{"{key}": "1"}}}}"#);
        assert!(!Labels::is_valid_json(&text));
        let refusals = [
            message(serde_json::from_str::<Labels>(&text)),
            message(toml::from_str::<Labels>(&format!(r#"at = {{ "{key}" = "1" }}"#))),
        ];
        assert!(refusals.iter().all(|it| it.contains("found an object")), "{refusals:?}");
    }
}

#[test]
fn an_integer_enum_is_a_map_key() {
    type Speeds = BTreeMap<Gear, u8>;
    let speeds = Speeds::from([(Gear::N1, 10), (Gear::N4, 90)]);
    let read: [Speeds; 4] = [
        serde_json::from_str(&serde_json::to_string(&speeds).unwrap()).unwrap(),
        serde_json::from_value(to_value(&speeds).unwrap()).unwrap(),
        toml::from_str("1 = 10\n4 = 90").unwrap(),
        yaml_serde::from_str(&yaml_serde::to_string(&speeds).unwrap()).unwrap(),
    ];
    assert!(read.iter().all(|read| *read == speeds));
    assert!(message(serde_json::from_str::<Speeds>(r#"{"2": 0}"#)).starts_with("expected 1 or 4"));
    assert!(serde_json::from_str::<Gear>(r#""4""#).is_err());
}

#[test]
fn every_size_of_value_comes_back() {
    include_schema!({}, name = "Anything");
    let integers = [0, 31, 32, -1, i64::from(i32::MAX), i64::from(i32::MIN) - 1, i64::MAX];
    let strings = [0, 1, 207, 208, 70_000].map(|length| "x".repeat(length) + "é\n");
    let document = json!([integers, u64::MAX, -0.5, strings, {"": [[], {}]}, null, true, false]);
    let read = Anything::deserialize(&document).unwrap();
    assert_eq!(read.0, document);
    assert_eq!(schema_runtime::ToJson::to_json(&read).unwrap(), document.to_string());
}

#[test]
fn flattened_structs_that_ignore_unknown_fields_keep_apart() {
    include_schema!({ "properties": { "page": { "type": "integer" } } }, name = Paging, unknown_fields = ignore);
    include_schema!({ "properties": { "sort": { "type": "string" } } }, name = Sorting, unknown_fields = ignore);
    #[derive(Serialize, Deserialize)]
    struct Both {
        #[serde(flatten)]
        paging: Paging,
        #[serde(flatten)]
        sorting: Sorting,
    }
    let mut both: Both = serde_json::from_str(r#"{"page": 1, "sort": "name"}"#).unwrap();
    both.paging.page = Some(2);
    assert_eq!(serde_json::to_string(&both).unwrap(), r#"{"page":2,"sort":"name"}"#);
}

#[test]
fn an_f32_is_judged_and_kept_by_its_shortest_digits() {
    include_schema!(
        { "type": "array", "items": { "type": "number", "minimum": 0.1, "maximum": 0.7, "multipleOf": 0.1 } },
        name = Shares
    );
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Buffered {
        Shares(Shares),
    }
    let packed = |shares: &[f32]| rmp_serde::to_vec(shares).unwrap();
    let bytes = packed(&[0.1, 0.3, 0.7]);
    let Buffered::Shares(buffered) = rmp_serde::from_slice(&bytes).unwrap();
    assert_eq!(
        [rmp_serde::from_slice::<Shares>(&bytes).unwrap().0, buffered.0],
        [[0.1, 0.3, 0.7]; 2]
    );
    for wrong in [0.7f32.next_up(), f32::NAN, f32::INFINITY] {
        assert!(rmp_serde::from_slice::<Shares>(&packed(&[wrong])).is_err(), "{wrong}");
    }
}
