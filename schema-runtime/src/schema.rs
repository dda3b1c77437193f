//! The trait that users call, and the one that generated code implements.

use crate::entry::{self, Source};
use crate::error::Errors;
use crate::reader::Reader;
use crate::report::Report;
use crate::typed::{Data, Written};
use serde_json::Value;

/// Validation and reading for a type that was generated from a JSON Schema.
///
/// Every named generated type implements it. Text is UTF-8 JSON, with or without a byte-order
/// mark. Where an object has a key twice, the last one counts, as in serde_json.
pub trait Schema: Sized {
    /// Whether a value is valid.
    fn is_valid(value: &Value) -> bool;

    /// Whether a text is JSON and valid. No `Value` is built.
    fn is_valid_json(text: impl AsRef<[u8]>) -> bool;

    /// Validates a value.
    ///
    /// # Errors
    /// Every independent fault of an invalid value, up to [`Errors::LIMIT`].
    fn validate(value: &Value) -> Result<(), Errors>;

    /// Validates a text.
    ///
    /// # Errors
    /// As for [`Schema::validate`], each with its line and column, or one error if it is not JSON.
    fn validate_json(text: impl AsRef<[u8]>) -> Result<(), Errors>;

    /// Validates a value and reads it into this type.
    ///
    /// # Errors
    /// As for [`Schema::validate`]. A valid value fails only where its Rust type cannot hold it:
    /// see [`NumberOutOfRange`](crate::ErrorKind::NumberOutOfRange),
    /// [`InferredType`](crate::ErrorKind::InferredType) and
    /// [`Conversion`](crate::ErrorKind::Conversion).
    fn from_value(value: &Value) -> Result<Self, Errors>;

    /// Parses a text, validates it and reads it into this type.
    ///
    /// # Errors
    /// As for [`Schema::validate_json`] and [`Schema::from_value`].
    fn from_json(text: impl AsRef<[u8]>) -> Result<Self, Errors>;

    /// Validates a value that was built or changed in Rust.
    ///
    /// # Errors
    /// What [`Schema::validate`] says of the JSON that it serializes to.
    fn check(&self) -> Result<(), Errors>;
}

/// What the generator writes for a type. All of it is generic or inline, so it costs no code until used.
pub trait Compiled: Data {
    /// Whether the type holds what it read, so that `check` has something to look at.
    const HOLDS_DATA: bool = true;
    /// Whether its validators neither recurse nor remember results, so that nothing needs counting.
    const IS_BOUNDED: bool = false;
    fn accepts<R: Reader>(reader: &mut R, at: R::At) -> Option<R::End>;
    fn report<'v>(report: &mut Report<'v>, value: &'v Value);
}

impl<T: Compiled> Schema for T {
    #[inline]
    fn is_valid(value: &Value) -> bool {
        entry::judge_value::<T>(value).is_ok()
    }

    #[inline]
    fn is_valid_json(text: impl AsRef<[u8]>) -> bool {
        entry::is_valid_text::<T>(Source::user(text.as_ref()))
    }

    fn validate(value: &Value) -> Result<(), Errors> {
        entry::judge_value::<T>(value).map_err(|stop| entry::explain(value, stop, T::report))
    }

    fn validate_json(text: impl AsRef<[u8]>) -> Result<(), Errors> {
        entry::validate_text::<T>(Source::user(text.as_ref()))
    }

    fn from_value(value: &Value) -> Result<T, Errors> {
        entry::read_value(value)
    }

    #[inline]
    fn from_json(text: impl AsRef<[u8]>) -> Result<T, Errors> {
        entry::read_text(Source::user(text.as_ref()))
    }

    fn check(&self) -> Result<(), Errors> {
        if !T::HOLDS_DATA {
            return Ok(());
        }
        T::validate(&entry::to_value(&Written(self))?)
    }
}
