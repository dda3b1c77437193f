use schema_runtime::serde::{self, de};

/// A decimal that keeps the digits that it is given, as text or as a number.
#[derive(Clone, Debug, PartialEq)]
pub struct Dec(String);

impl serde::Serialize for Dec {
    fn serialize<S: serde::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_f64(self.0.parse().map_err(serde::ser::Error::custom)?)
    }
}

impl<'de> serde::Deserialize<'de> for Dec {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        match schema_runtime::Value::deserialize(from)? {
            schema_runtime::Value::String(digits) => Ok(Dec(digits)),
            schema_runtime::Value::Number(number) => Ok(Dec(number.to_string())),
            _ => Err(de::Error::custom("not a decimal")),
        }
    }
}
