//! Each shape of type in each format. The result must be the table in the manual.

use crate::to_cbor;
use schema_macros::include_schema;
use schema_runtime::Schema;
use serde::{Serialize, de::DeserializeOwned};
use std::fmt::{Debug, Display};

include_schema!({
    "$defs": {
        "Text": { "type": "object", "properties": { "v": { "type": "string" } }, "required": ["v"] },
        "Scalars": {
            "type": "object",
            "properties": { "i": { "type": "integer" }, "f": { "type": "number" }, "b": { "type": "boolean" } },
            "required": ["i", "f", "b"]
        },
        "Enums": { "type": "object", "properties": { "s": { "enum": ["a", "b"] }, "i": { "enum": [1, 4] } } },
        "Optional": { "type": "object", "properties": { "a": { "type": "string" }, "v": { "type": "integer" } } },
        "Null": {
            "type": "object",
            "properties": { "a": { "type": "string" }, "v": { "type": ["integer", "null"] } },
            "required": ["v"]
        },
        "Either": { "type": "object", "properties": { "v": { "anyOf": [{ "type": "integer" }, { "const": "auto" }] } } },
        "Cases": {
            "type": "object",
            "oneOf": [
                { "properties": { "k": { "const": "a" }, "v": { "type": "integer" } }, "required": ["k", "v"] },
                { "properties": { "k": { "const": "b" }, "v": { "type": "string" } }, "required": ["k", "v"] }
            ]
        },
        "Counts": { "type": "object", "additionalProperties": { "type": "integer" } },
        "Own": { "type": "object", "properties": { "v": { "type": "string", "format": "ipv4" } } },
        "List": { "type": "object", "properties": { "v": { "type": "array", "items": { "type": "integer" } } } },
        "Tuple": {
            "type": "object",
            "properties": {
                "v": { "type": "array", "prefixItems": [{ "type": "integer" }, { "type": "string" }], "minItems": 2, "items": false }
            }
        },
        "Nested": { "type": "object", "properties": { "v": { "$ref": "#/$defs/Text" } } }
    }
}, name = "Shapes", format_type = { "ipv4": std::net::Ipv4Addr });

/// The members of a document as a source of strings has them. A list repeats its key.
type Pairs = &'static [(&'static str, &'static str)];

fn text<T>(result: Result<T, impl Display>) -> Result<T, String> {
    result.map_err(|error| error.to_string())
}

/// The commas of a list, which is how environment variables and cells hold one.
fn joined(pairs: Pairs) -> Vec<(String, String)> {
    let groups = pairs.chunk_by(|left, right| left.0 == right.0);
    let values = |group: &[(&str, &str)]| Vec::from_iter(group.iter().map(|it| it.1)).join(",");
    groups.map(|group| (group[0].0.to_owned(), values(group))).collect()
}

fn from_csv<T: DeserializeOwned>(pairs: Pairs) -> Result<T, String> {
    let (headers, cells): (Vec<_>, Vec<_>) = joined(pairs).into_iter().unzip();
    text(csv::StringRecord::from(cells).deserialize(Some(&headers.into())))
}

/// One row of the table. Whatever succeeds must give the value back.
fn row<T>(shape: &str, json: &str, pairs: Pairs) -> String
where
    T: Schema + Serialize + DeserializeOwned + PartialEq + Debug,
{
    let value = T::from_json(json).unwrap();
    let is_same = |read: Result<T, String>| {
        let read = read.unwrap_or_else(|error| panic!("{shape}: {error}"));
        assert_eq!(read, value, "{shape}");
    };
    let cell = |written: Result<Result<T, String>, String>, given: Option<Result<T, String>>| match (
        written, given,
    ) {
        (Ok(read), _) => (is_same(read), "yes").1,
        (Err(_), Some(read @ Ok(_))) => (is_same(read), "reads").1,
        (Err(_), _) => "error",
    };
    let query = serde_urlencoded::to_string(pairs).unwrap();
    let as_csv = csv::Writer::from_writer(Vec::new()).serialize(&value);
    let cells = [
        cell(text(yaml_serde::to_string(&value)).map(|it| text(yaml_serde::from_str(&it))), None),
        cell(text(rmp_serde::to_vec(&value)).map(|it| text(rmp_serde::from_slice(&it))), None),
        cell(to_cbor(&value).map(|it| text(ciborium::from_reader(&it[..]))), None),
        cell(text(toml::to_string(&value)).map(|it| text(toml::from_str(&it))), None),
        cell(
            text(serde_urlencoded::to_string(&value))
                .map(|it| text(serde_urlencoded::from_str(&it))),
            Some(text(serde_urlencoded::from_str(&query))),
        ),
        cell(Err("envy has no writer".into()), Some(text(envy::from_iter(joined(pairs))))),
        cell(text(as_csv).map(|()| Err("csv wrote a map".into())), Some(from_csv(pairs))),
    ];
    format!("| {shape} | {} |\n", cells.join(" | "))
}

#[test]
fn the_manual_has_what_each_format_does_with_each_shape() {
    let table = [
        row::<Text>("string", r#"{"v": "007"}"#, &[("v", "007")]),
        row::<Scalars>(
            "integer, number, boolean",
            r#"{"i": -5, "f": 0.25, "b": true}"#,
            &[("i", "-5"), ("f", "0.25"), ("b", "true")],
        ),
        row::<Enums>(
            "enum of strings or integers",
            r#"{"s": "b", "i": 4}"#,
            &[("s", "b"), ("i", "4")],
        ),
        row::<Optional>("absent field", r#"{"a": "x"}"#, &[("a", "x")]),
        row::<Null>("`null`", r#"{"a": "x", "v": null}"#, &[("a", "x"), ("v", "")]),
        row::<Either>("union of scalars", r#"{"v": 5}"#, &[("v", "5")]),
        row::<Cases>("cases with a tag", r#"{"k": "a", "v": 5}"#, &[("k", "a"), ("v", "5")]),
        row::<Optional>("unknown keys with strings", r#"{"other": "5"}"#, &[("other", "5")]),
        row::<Counts>("map", r#"{"a": 1, "7": 2}"#, &[("a", "1"), ("7", "2")]),
        row::<Own>("type of your own", r#"{"v": "192.0.2.1"}"#, &[("v", "192.0.2.1")]),
        row::<List>("list", r#"{"v": [1, 2]}"#, &[("v", "1"), ("v", "2")]),
        row::<Tuple>("tuple", r#"{"v": [1, "2"]}"#, &[("v", "1"), ("v", "2")]),
        row::<Nested>("object in an object", r#"{"v": {"v": "x"}}"#, &[("v", "x")]),
    ]
    .concat();
    let manual = include_str!("../../../docs/serde-formats.md").replace('\r', "");
    assert!(manual.contains(&table), "the table is:\n{table}");
}

#[test]
fn postcard_is_an_error() {
    assert!(postcard::to_allocvec(&Text::new("a".into())).is_err());
    let written = postcard::to_allocvec(&EnumsS::A).unwrap();
    assert_eq!(postcard::from_bytes::<EnumsS>(&written), Err(postcard::Error::WontImplement));
}
