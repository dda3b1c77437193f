//! Types that `format_type` and `replace` name, the runtime's among them.

use crate::{only, to_cbor};
use rust_decimal::Decimal;
use schema_macros::include_schema;
use schema_runtime::{Base64, ErrorKind, Quoted, Schema, ToJson};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json, to_string};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Disc { radius: f32 },
}

include_schema!(
    {
        "title": "Record",
        "type": "object",
        "properties": {
            "hosts": { "type": "array", "items": { "type": ["string", "null"], "format": "ipv4" } },
            "shape": { "type": "object" },
            "data": { "type": "string", "format": "byte" },
            "views": { "type": "string", "format": "int64" },
            "size": { "type": "string", "format": "uint64" },
            "sums": { "type": "array", "items": { "type": "number", "format": "decimal", "minimum": 0 } },
            "price": { "type": "string", "format": "decimal" },
            "any": { "type": "number", "format": "any" }
        }
    },
    replace = { "/properties/shape": crate::own_types::Shape },
    format_type = {
        "ipv4": std::net::Ipv4Addr, "byte": schema_runtime::Base64, "int64": schema_runtime::Quoted<i64>,
        "uint64": u64, "decimal": rust_decimal::Decimal, "any": serde_json::Value
    },
);

#[test]
fn they_have_their_json_form_in_every_format() {
    let document =
        json!({"hosts": ["192.0.2.1", null], "shape": {"Disc": {"radius": 0.1}}, "data": "aGk="});
    let record = Record::from_value(&document).unwrap();
    let packed = rmp_serde::to_vec(&record).unwrap();
    assert_eq!(rmp_serde::from_slice::<Value>(&packed).unwrap(), document);
    let read: [Record; 3] = [
        rmp_serde::from_slice(&packed).unwrap(),
        ciborium::from_reader(&to_cbor(&record).unwrap()[..]).unwrap(),
        yaml_serde::from_str(&yaml_serde::to_string(&record).unwrap()).unwrap(),
    ];
    assert!(read.iter().all(|read| *read == record));
}

#[test]
fn their_nan_is_an_error() {
    let record = Record { shape: Some(Shape::Disc { radius: f32::NAN }), ..Record::new() };
    assert!(record.check().is_err() && to_string(&record).is_err());
}

#[test]
fn a_refusal_points_at_the_item() {
    let error = only(Record::from_json(r#"{"hosts": ["192.0.2.1", "nowhere"]}"#));
    assert!(matches!(error.kind(), ErrorKind::Conversion { .. }));
    assert_eq!((error.instance_path().to_string(), error.column()), ("/hosts/1".into(), Some(25)));
}

#[test]
fn bytes_and_integers_in_strings() {
    let text = r#"{"data":"aGk=","views":"-9007199254740993","size":"18446744073709551615"}"#;
    let record = Record::from_json(text).unwrap();
    assert_eq!(record.data, Some(Base64::from(b"hi")));
    assert_eq!((record.views, record.size), (Some(Quoted(-9_007_199_254_740_993)), Some(u64::MAX)));
    assert_eq!([to_string(&record).unwrap(), record.to_json().unwrap()], [text; 2]);
    for (key, text) in
        [("data", "%%%"), ("views", "many"), ("views", "05"), ("size", "05"), ("size", "-1")]
    {
        let error = only(Record::from_value(&json!({ key: text })));
        assert_eq!(error.instance_path().to_string(), format!("/{key}"));
    }
}

#[test]
fn a_decimal_type_gets_the_digits_and_writes_a_number() {
    let text = r#"{"sums":[12345678901234567.89,1.10,3],"price":"2.50","any":1.5}"#;
    let mut record = Record::from_json(text).unwrap();
    let sums = record.sums.iter().flatten().map(Decimal::to_string);
    assert_eq!(Vec::from_iter(sums), ["12345678901234567.89", "1.10", "3"]);
    assert_eq!(record.any, Some(json!(1.5)));
    assert_eq!(record.to_json().unwrap(), text);
    assert!(Record::is_valid_json(to_string(&record).unwrap()));

    record.sums = Some(vec![Decimal::NEGATIVE_ONE]);
    assert_eq!(only(record.check()).to_string(), "/sums/0: expected at least 0, found -1");
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cents(u64);

#[test]
fn a_newtype_of_ones_own_gets_the_number() {
    include_schema!(
        { "title": "Prices", "type": "array", "items": { "type": "integer", "format": "cents" } },
        format_type = { "cents": crate::own_types::Cents },
    );
    let prices = Prices::from_json("[250]").unwrap();
    assert_eq!((&prices[0], &*prices.to_json().unwrap()), (&Cents(250), "[250]"));
}

/// It takes a number of seconds too, as many date types do.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Value")]
pub struct Clock(String);

impl TryFrom<Value> for Clock {
    type Error = &'static str;

    fn try_from(value: Value) -> Result<Self, Self::Error> {
        match value {
            Value::Number(seconds) => Ok(Self(format!("0:{seconds}"))),
            Value::String(text) if text.contains(':') => Ok(Self(text)),
            _ => Err("no time of day"),
        }
    }
}

#[test]
fn only_a_numeric_type_crosses_between_strings_and_numbers() {
    include_schema!(
        {
            "title": "Ticket",
            "properties": {
                "id": { "type": "string", "format": "uuid" },
                "at": { "type": "string", "format": "clock" },
                "serial": { "type": "number", "format": "uuid" }
            }
        },
        format_type = { "uuid": uuid::Uuid, "clock": crate::own_types::Clock },
    );
    let refusal = |text| only(Ticket::from_json(text)).to_string();
    let as_text = crate::message(uuid::Uuid::deserialize(json!("42")));
    assert!(refusal(r#"{"id": "42"}"#).contains(&as_text), "{as_text}");
    assert!(refusal(r#"{"at": "42"}"#).contains("no time of day"));
    assert!(refusal(r#"{"serial": 12345678901234567890123456789012}"#).starts_with("/serial"));
    assert!(Ticket::from_json(r#"{"at": "0:42"}"#).is_ok());
}
