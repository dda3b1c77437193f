//! The trait that users call, and the one that generated code implements.

use crate::entry::{tape, text, value};
use crate::error::Errors;
use crate::guide::Guide;
use crate::reader::Reader;
use crate::report::Report;
use crate::stack::Sendable;
use crate::typed::Data;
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
    /// What [`Schema::validate`] says of the JSON that it serializes to. A value that has no JSON,
    /// such as NaN, is a [`Conversion`](crate::ErrorKind::Conversion).
    fn check(&self) -> Result<(), Errors>;
}

/// Validating and writing in one step. Every named generated type implements it.
///
/// It is a trait of its own, so that importing [`Schema`] hides no other `to_json`.
pub trait ToJson {
    /// The value as compact JSON, if it is valid. A decimal type of your own keeps all its digits.
    ///
    /// # Errors
    /// As for [`Schema::check`].
    fn to_json(&self) -> Result<String, Errors>;
}

/// What the generator writes for a type. All of it is generic or inline, so it costs no code until used.
#[doc(hidden)]
pub trait Compiled: Data {
    /// Whether the type holds what it read, so that `check` has something to look at.
    const HOLDS_DATA: bool = true;
    /// Whether its validators neither recurse nor remember results, so that nothing needs counting.
    const IS_BOUNDED: bool = false;
    /// Set if it holds no type that an option named, and so may be read on another thread.
    const SENDABLE: Option<Sendable<Self>> = None;
    /// The [options](crate::typed::option_bits) that bear on what its module accepts.
    const OPTIONS: u16 = 0;
    fn accepts<R: Reader>(reader: &mut R, at: R::At) -> Option<R::End>;
    fn report(report: &mut Report<'_>);
    #[inline]
    fn secrets() -> Guide<'static> {
        Guide::NONE
    }
    #[inline]
    fn defaults() -> Guide<'static> {
        Guide::NONE
    }
    /// For the enum of an object's cases, adds the rules of the variant that it is, and of the
    /// variants inside that. What picks a variant may lie in the struct around it.
    #[inline]
    fn rules_of_variant(&self, _rules: &mut Vec<fn(&mut Report<'_>)>) {}
}

impl<T: Compiled> Schema for T {
    #[inline]
    fn is_valid(value: &Value) -> bool {
        value::judge::<T>(value).is_ok()
    }

    #[inline]
    fn is_valid_json(text: impl AsRef<[u8]>) -> bool {
        text::is_valid::<T>(text.as_ref())
    }

    fn validate(value: &Value) -> Result<(), Errors> {
        value::validate::<T>(value)
    }

    fn validate_json(text: impl AsRef<[u8]>) -> Result<(), Errors> {
        text::validate::<T>(text.as_ref())
    }

    fn from_value(value: &Value) -> Result<T, Errors> {
        value::read(value)
    }

    #[inline]
    fn from_json(text: impl AsRef<[u8]>) -> Result<T, Errors> {
        text::read(text.as_ref())
    }

    fn check(&self) -> Result<(), Errors> {
        if !T::HOLDS_DATA {
            return Ok(());
        }
        tape::checked(self).map(drop)
    }
}

impl<T: Compiled> ToJson for T {
    fn to_json(&self) -> Result<String, Errors> {
        if !T::HOLDS_DATA {
            let message = "a type that was generated without `types` holds nothing to write".into();
            return Err(Errors::one(crate::ErrorKind::Conversion { message }, Vec::new()));
        }
        tape::checked(self).map(|tape| tape.into_json())
    }
}
