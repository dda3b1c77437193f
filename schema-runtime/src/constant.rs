//! JSON values that generated code quotes.

use crate::kind::Kind;
use serde_json::Value;
use std::sync::OnceLock;

/// A value of `const` or `enum`, in a form that needs no allocation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Constant {
    Null,
    Bool(bool),
    Int(i64),
    Big(u64),
    Float(f64),
    Str(&'static str),
    Array(&'static [Constant]),
    Object(&'static [(&'static str, Constant)]),
}

impl Constant {
    pub(crate) fn as_str(self) -> Option<&'static str> {
        match self {
            Constant::Str(text) => Some(text),
            _ => None,
        }
    }

    pub(crate) fn kind(self) -> Kind {
        match self {
            Constant::Null => Kind::Null,
            Constant::Bool(_) => Kind::Boolean,
            Constant::Int(_) | Constant::Big(_) | Constant::Float(_) => Kind::Number,
            Constant::Str(_) => Kind::String,
            Constant::Array(_) => Kind::Array,
            Constant::Object(_) => Kind::Object,
        }
    }

    pub fn to_value(self) -> Value {
        match self {
            Constant::Null => Value::Null,
            Constant::Bool(boolean) => boolean.into(),
            Constant::Int(int) => int.into(),
            Constant::Big(big) => big.into(),
            Constant::Float(float) => float.into(),
            Constant::Str(text) => text.into(),
            Constant::Array(items) => items.iter().map(|item| item.to_value()).collect(),
            Constant::Object(members) => {
                // Collecting would add a sort to every program.
                let mut map = serde_json::Map::new();
                map.extend(
                    members.iter().map(|(key, value)| ((*key).to_owned(), value.to_value())),
                );
                Value::Object(map)
            }
        }
    }
}

/// The value of a user's keyword, built when it is first needed.
pub struct Argument(Constant, OnceLock<Value>);

impl Argument {
    pub const fn new(constant: Constant) -> Argument {
        Argument(constant, OnceLock::new())
    }

    pub fn value(&self) -> &Value {
        self.1.get_or_init(|| self.0.to_value())
    }
}
