//! Between serde and a tape.
//!
//! | from | to | for |
//! |---|---|---|
//! | a `Deserializer` | a tape, in `record` | `Deserialize` |
//! | a `Serialize` | a tape, in `capture` | `check`, `to_json`, and writing the user's own types |
//! | a tape | a `Serializer`, in `replay` | writing the user's own types |
//!
//! Only this code is compiled once for each serde format. Generated code sees just the tape.

mod capture;
mod format;
mod record;
mod replay;
mod strings;

pub(crate) use capture::{Failure, capture};
pub(crate) use format::{Format, is_checking, is_map_key, keeps_digits};
pub use record::Form;
pub(crate) use record::record;
pub(crate) use replay::Replay;
pub(crate) use strings::Guess;

/// serde_json with `arbitrary_precision` passes a number as a struct or map with this one key.
const NUMBER_KEY: &str = "$serde_json::private::Number";

/// An `f32` by its shortest digits, as JSON would hold it. A cast makes `0.10000000149` of `0.1`.
fn widen(float: f32) -> f64 {
    float.to_string().parse().unwrap_or(float.into())
}
