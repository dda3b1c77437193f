//! JSON values that generated code quotes.

use crate::number::Num;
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

    /// JSON equality. It looks no deeper into the value than the constant goes.
    pub(super) fn equals(&self, value: &Value) -> bool {
        match (*self, value) {
            (Constant::Null, Value::Null) => true,
            (Constant::Bool(left), Value::Bool(right)) => left == *right,
            (Constant::Int(int), Value::Number(number)) => Num::of(number) == Some(Num::Int(int)),
            (Constant::Big(big), Value::Number(number)) => Num::of(number) == Some(Num::Big(big)),
            (Constant::Float(float), Value::Number(number)) => {
                Num::of(number) == Some(Num::Float(float))
            }
            (Constant::Str(left), Value::String(right)) => left == right,
            (Constant::Array(left), Value::Array(right)) => {
                left.len() == right.len()
                    && left.iter().zip(right).all(|(left, right)| left.equals(right))
            }
            (Constant::Object(left), Value::Object(right)) => {
                let is_there = |(key, left): &(&str, Constant)| {
                    right.get(*key).is_some_and(|right| left.equals(right))
                };
                left.len() == right.len() && left.iter().all(is_there)
            }
            _ => false,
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
                members.iter().map(|(key, value)| (*key, value.to_value())).collect()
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
