//! The text reader against serde_json: the same texts, the same values, verdicts and errors.

#![no_main]

use schema_macros::include_schema;
use schema_runtime::serde::{Serialize, de::DeserializeOwned};
use schema_runtime::{ErrorKind, Errors, Schema, ToJson};
use serde_json::Value;

include_schema!({}, name = "Anything");
include_schema!("schemas/cases.json", name = "Cases", allow = "warnings");
include_schema!("schemas/tagged.json", allow = "warnings");
include_schema!("schemas/overlapping.json", name = "Overlapping", allow = "warnings");

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let expected = serde_json::from_slice(text.strip_prefix(b"\xef\xbb\xbf").unwrap_or(text));
    // serde_json stops one level before the reader does.
    if expected.as_ref().is_err_and(|error| error.to_string().starts_with("recursion limit")) {
        assert_eq!(Anything::is_valid_json(text), Anything::from_json(text).is_ok());
        return;
    }
    let expected: Option<Value> = expected.ok();
    assert_eq!(Anything::is_valid_json(text), expected.is_some());
    agree::<Anything>(text, expected.as_ref());
    agree::<Cases>(text, expected.as_ref());
    agree::<Tagged>(text, expected.as_ref());
    agree::<Overlapping>(text, expected.as_ref());
});

fn agree<T: Schema + ToJson + Serialize + DeserializeOwned>(text: &[u8], value: Option<&Value>) {
    let name = std::any::type_name::<T>();
    let valid = value.is_some_and(T::is_valid);
    let (errors, typed) = (T::validate_json(text).err(), T::from_json(text));
    assert_eq!(T::is_valid_json(text), valid, "{name}");
    assert_eq!(errors.is_none(), valid, "{name}");
    let Some(value) = value else { return assert!(typed.is_err(), "{name}") };

    let of_value = T::validate(value).err();
    // The basic output has each error's places and message, and no position.
    assert_eq!(serde_json::json!(errors), serde_json::json!(of_value), "{name}");
    let is_vague = |error: &schema_runtime::Error| *error.kind() == ErrorKind::Invalid;
    assert!(!errors.iter().flatten().any(is_vague), "{name}");
    for typed in [typed, T::from_value(value)] {
        match typed {
            Ok(typed) => assert!(valid && writes(&typed, value), "{name}"),
            Err(errors) => assert!(!valid || is_out_of_range(&errors), "{name}: {errors}"),
        }
    }
    match serde_json::from_slice::<T>(text.strip_prefix(b"\xef\xbb\xbf").unwrap_or(text)) {
        Ok(typed) => assert!(valid && writes(&typed, value), "{name}"),
        Err(error) => {
            let expected = T::from_value(value).err().expect(name).to_string();
            assert!(error.to_string().starts_with(&expected), "{name}: {error}");
        }
    }
}

fn is_out_of_range(errors: &Errors) -> bool {
    errors.iter().all(|error| matches!(error.kind(), ErrorKind::NumberOutOfRange { .. }))
}

fn writes(typed: &(impl Serialize + ToJson), value: &Value) -> bool {
    // A long float is judged as serde_json rounds it but kept exactly, so it may fail a later check.
    let agrees = |json: String| serde_json::to_string(typed).is_ok_and(|text| text == json);
    serde_json::to_value(typed).is_ok_and(|written| {
        same(&written, value) && typed.to_json().map_or(written != *value, agrees)
    })
}

/// Floats may be a few steps apart, since serde_json rounds long ones loosely.
fn same(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) if left.is_f64() || right.is_f64() => {
            let bits = |number: &serde_json::Number| number.as_f64().map(|f| (f + 0.0).to_bits());
            bits(left).zip(bits(right)).is_some_and(|(left, right)| left.abs_diff(right) <= 4)
        }
        (Value::Array(left), Value::Array(right)) => {
            left.len() == right.len() && left.iter().zip(right).all(|(l, r)| same(l, r))
        }
        (Value::Object(left), Value::Object(right)) => {
            left.len() == right.len()
                && left.iter().all(|(key, l)| right.get(key).is_some_and(|r| same(l, r)))
        }
        _ => left == right,
    }
}
