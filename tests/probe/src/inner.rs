//! Visits every generated value inside a typed value. The runner writes the impls for the
//! generated types.

use crate::protocol::{Inside, OWN_DEFAULT};
use schema_runtime::Errors;
use serde::Serialize;
use serde_json::{Map, Value};
use std::collections::BTreeMap;

/// A type that generated types are made of.
pub trait Inner {
    /// Tells `walk` of this value and of all that it holds.
    fn visit(&self, _walk: &mut Walk) {}

    /// The JSON of its `Default`, if that comes from the schema.
    fn own_default() -> Option<Value> {
        None
    }
}

/// What has been seen so far, and where the walk is.
#[derive(Default)]
pub struct Walk {
    pointer: String,
    found: Inside,
}

/// The JSON of a default, or why it has none.
pub fn json(value: &impl Serialize) -> Value {
    serde_json::to_value(value).unwrap_or_else(|error| error.to_string().into())
}

impl Walk {
    pub(crate) fn through<T: Inner>(value: &T) -> Inside {
        let mut walk = Walk::default();
        value.visit(&mut walk);
        match T::own_default() {
            Some(Value::Object(members)) => {
                let place = |(key, member)| (format!("{OWN_DEFAULT}/{key}"), member);
                walk.found.defaults.extend(members.into_iter().map(place));
            }
            whole => walk.found.defaults.extend(whole.map(|it| (OWN_DEFAULT.to_owned(), it))),
        }
        walk.found
    }

    /// Notes a struct or a variant, with the result of its `check`.
    pub fn checked(&mut self, name: &str, check: Result<(), Errors>) {
        let place = format!("{name} at {:?}", self.pointer);
        self.found.refusals.extend(check.err().map(|errors| format!("{place}: {errors}")));
        self.found.names.push(place);
    }

    /// Notes what the accessor of an absent field gives.
    pub fn accessor(&mut self, field: &str, value: Value) {
        self.found.defaults.push((format!("{}/{field}", self.pointer), value));
    }

    /// Goes into a field or an item.
    pub fn step<T: Inner>(&mut self, step: &str, value: &T) {
        let length = self.pointer.len();
        self.pointer.extend(["/", step]);
        value.visit(self);
        self.pointer.truncate(length);
    }
}

macro_rules! leaves {
    ($($type:ty),*) => { $(impl Inner for $type {})* };
}
leaves!((), bool, String, Value, Map<String, Value>, serde_json::Number, f32, f64);
leaves!(i8, i16, i32, i64, u8, u16, u32, u64);

impl<T: Inner> Inner for Option<T> {
    fn visit(&self, walk: &mut Walk) {
        if let Some(value) = self {
            value.visit(walk);
        }
    }
}

impl<T: Inner> Inner for Box<T> {
    fn visit(&self, walk: &mut Walk) {
        T::visit(self, walk);
    }
}

impl<T: Inner> Inner for Vec<T> {
    fn visit(&self, walk: &mut Walk) {
        for (index, item) in self.iter().enumerate() {
            walk.step(&index.to_string(), item);
        }
    }
}

impl<T: Inner, const N: usize> Inner for [T; N] {
    fn visit(&self, walk: &mut Walk) {
        self.iter().enumerate().for_each(|(index, item)| walk.step(&index.to_string(), item));
    }
}

impl<K: Inner, V: Inner> Inner for BTreeMap<K, V> {
    fn visit(&self, walk: &mut Walk) {
        for (key, value) in self {
            walk.step("(key)", key);
            walk.step("(value)", value);
        }
    }
}
