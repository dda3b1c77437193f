//! A typed value is valid and whole: what was read passes `check`, and is written as it stands.

#![forbid(unsafe_code)]

mod modules;
mod nulls;
mod own_code;
mod parts;
mod sharing;
mod smaller;
mod tags;

use schema_runtime::serde::{Serialize, de::DeserializeOwned};
use schema_runtime::{Schema, Value, serde_json};
use std::fmt::Debug;

trait Subject: Schema + Serialize + DeserializeOwned + PartialEq + Debug {}
impl<T: Schema + Serialize + DeserializeOwned + PartialEq + Debug> Subject for T {}

/// Reads a text in all three ways, and checks the value.
#[track_caller]
fn read<T: Subject>(text: &str) -> T {
    let typed = T::from_json(text).unwrap();
    assert_eq!(T::from_value(&value(text)).unwrap(), typed);
    assert_eq!(serde_json::from_str::<T>(text).unwrap(), typed);
    typed.check().unwrap();
    typed
}

/// The same, for a text that is written back as an equal value.
#[track_caller]
fn read_whole<T: Subject>(text: &str) -> T {
    let typed = read::<T>(text);
    assert_eq!(serde_json::to_value(&typed).unwrap(), value(text));
    typed
}

#[track_caller]
fn refuses<T: Subject>(text: &str) {
    let accepted = [
        T::is_valid_json(text),
        T::is_valid(&value(text)),
        T::from_json(text).is_ok(),
        T::from_value(&value(text)).is_ok(),
        serde_json::from_str::<T>(text).is_ok(),
    ];
    assert_eq!(accepted, [false; 5], "{text}");
}

fn value(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

/// `levels` objects inside each other under `key`, around the leaf.
fn nest(key: &str, leaf: &str, levels: usize) -> String {
    format!("{{\"{key}\":").repeat(levels) + leaf + &"}".repeat(levels)
}

/// Runs a test on a stack of 1 MB, like the main thread on Windows.
fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(1 << 20).spawn(test).unwrap().join().unwrap();
}
