//! Turns a value into one of its many texts: keys in any order and some twice, escapes where none
//! are needed, and integers written as floats.

use crate::families::WORDS;
use fastrand::Rng;
use schema_test_support::mutate::{any_value, mutate};
use schema_tests::json::Json;
use serde_json::Value;

/// Half of the texts are plain apart from their keys' order.
pub fn spell(value: &Value, rng: &mut Rng) -> Json {
    let oddity = if rng.bool() { 0.0 } else { 0.15 };
    Speller { rng, oddity }.value(value)
}

/// A text of `value` that repeats each key of a tag, first with a value for another variant.
pub fn with_hidden_tags(value: &Value, rng: &mut Rng) -> Json {
    let quoted = |text: &str| Value::from(text).to_string();
    match value {
        Value::Array(items) => {
            Json::Array(items.iter().map(|it| with_hidden_tags(it, rng)).collect())
        }
        Value::Object(members) => {
            let mut spelled = Vec::new();
            for (key, member) in members {
                if member.as_str().is_some_and(|it| WORDS.contains(&it)) {
                    let other = WORDS[rng.usize(..WORDS.len())];
                    spelled.insert(0, (quoted(key), Json::Scalar(quoted(other))));
                }
                spelled.push((quoted(key), with_hidden_tags(member, rng)));
            }
            Json::Object(spelled)
        }
        _ => Json::Scalar(value.to_string()),
    }
}

struct Speller<'a> {
    rng: &'a mut Rng,
    /// The chance of each odd spelling.
    oddity: f32,
}

impl Speller<'_> {
    fn is_odd(&mut self) -> bool {
        self.rng.f32() < self.oddity
    }

    fn value(&mut self, value: &Value) -> Json {
        match value {
            Value::Array(items) => Json::Array(items.iter().map(|it| self.value(it)).collect()),
            Value::Object(members) => self.object(members),
            Value::String(text) => Json::Scalar(self.string(text)),
            Value::Number(number) if !number.is_f64() && self.is_odd() => {
                // The oracle's serde_json has `float_roundtrip`, and rounds longer ones otherwise.
                let has_fraction = self.rng.bool() && number.to_string().len() < 15;
                Json::Scalar(format!("{number}{}", if has_fraction { ".0" } else { "e0" }))
            }
            _ => Json::Scalar(value.to_string()),
        }
    }

    fn object(&mut self, members: &serde_json::Map<String, Value>) -> Json {
        let mut spelled = Vec::new();
        for (key, member) in members {
            spelled.push((self.string(key), self.value(member)));
            if self.is_odd() {
                let rng = &mut *self.rng;
                let other = if rng.bool() { mutate(member, rng) } else { any_value(rng) };
                spelled
                    .push((self.string(key), Speller { rng: self.rng, oddity: 0.0 }.value(&other)));
            }
        }
        self.rng.shuffle(&mut spelled);
        Json::Object(spelled)
    }

    fn string(&mut self, text: &str) -> String {
        if !self.is_odd() {
            return Value::from(text).to_string();
        }
        let escapes: String = text.encode_utf16().map(|unit| format!("\\u{unit:04x}")).collect();
        format!("\"{escapes}\"")
    }
}
