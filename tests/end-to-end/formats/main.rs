//! Generated types through the real crates of other serde formats, and what they write.

mod changes;
mod maps;
mod matrix;
mod names;
mod own_types;
mod reading;
mod strings;
mod writing;

use schema_runtime::{Error, Errors};
use std::fmt::{Debug, Display};

/// The message of a call that must fail.
#[track_caller]
fn message<T>(result: Result<T, impl Display>) -> String {
    result.err().expect("the call fails").to_string()
}

#[track_caller]
fn only<T: Debug>(result: Result<T, Errors>) -> Error {
    let errors = result.expect_err("the call fails");
    assert_eq!(errors.len(), 1, "{errors}");
    errors.into_iter().next().unwrap()
}

fn to_cbor(value: &impl serde::Serialize) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    ciborium::into_writer(value, &mut bytes).map_err(|error| error.to_string())?;
    Ok(bytes)
}
