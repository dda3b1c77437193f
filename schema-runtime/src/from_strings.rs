//! Reading from a format whose scalars are all strings, where that is not known of it.

use crate::bridge::{Form, Format, record};
use crate::schema::Compiled;
use serde::de::{Deserialize, Deserializer, Error};

/// Reads a generated type from strings: where the schema wants a number, a boolean or a list, `"5"`,
/// `"true"` and a lone item count as one. The result is validated as always.
///
/// Query strings, environment variables and CSV need no wrapper with the usual crates. This is for
/// other sources of strings.
///
/// ```text
/// let FromStrings(settings) = FromStrings::<Settings>::deserialize(ini)?;
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FromStrings<T>(pub T);

impl<'de, T: Compiled> Deserialize<'de> for FromStrings<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let format = Format::of::<D>();
        let tape = record(deserializer, format, Form::Mixed)?;
        crate::entry::tape::read_strings(&tape, format).map(FromStrings).map_err(Error::custom)
    }
}
