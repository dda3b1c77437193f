//! A format is known by its crate, whatever the user's own types are called.

use schema_macros::include_schema;
use serde::de::{Deserialize, Deserializer, Visitor};
use serde_json::{Value, json, to_value};
use std::marker::PhantomData;

include_schema!({ "properties": { "code": { "type": "string" }, "n": { "type": "integer" } } }, name = Cells);
include_schema!({ "enum": [1, 4] }, name = Gear);

/// A deserializer with a type of the user's in its name, as that of serde_ignored has.
struct Named<D, N>(D, PhantomData<N>);

impl<'de, D: Deserializer<'de>, N> Deserializer<'de> for Named<D, N> {
    type Error = D::Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.0.deserialize_any(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.0.deserialize_map(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct struct enum identifier ignored_any
    }
}

/// A `T` that is read through [`Named`].
struct Through<T, N>(T, PhantomData<N>);

impl<'de, T: Deserialize<'de>, N> Deserialize<'de> for Through<T, N> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(Named(deserializer, PhantomData::<N>)).map(|it| Self(it, PhantomData))
    }
}

struct SiteRow;
struct ContentRow;
struct ContentDeserializer;
struct MapKeyDeserializer;

mod serde_urlencoded {
    pub mod de {
        pub struct Deserializer;
    }
}

/// A row of csv, a string for an integer in JSON, and the same in MessagePack.
fn readings<N>() -> (Value, bool, bool) {
    let mut reader = csv::Reader::from_reader(&b"code,n\n007,5"[..]);
    let row = reader.deserialize::<Through<Cells, N>>().next().unwrap().unwrap();
    let in_json = serde_json::from_str::<Through<Gear, N>>(r#""4""#);
    let packed = rmp_serde::from_slice::<Through<Gear, N>>(&rmp_serde::to_vec("4").unwrap());
    (to_value(row.0).unwrap(), in_json.is_ok(), packed.is_ok())
}

#[test]
fn a_name_of_the_users_changes_no_reading() {
    let expected = (json!({"code": "007", "n": 5}), false, false);
    assert_eq!(readings::<SiteRow>(), expected);
    assert_eq!(readings::<ContentRow>(), expected);
    assert_eq!(readings::<ContentDeserializer>(), expected);
    assert_eq!(readings::<MapKeyDeserializer>(), expected);
    assert_eq!(readings::<serde_urlencoded::de::Deserializer>(), expected);
    assert_eq!(readings::<Vec<(Value, yaml_serde::Value)>>(), expected);
}
