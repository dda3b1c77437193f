//! A number that is written as a string.

use serde::de::{self, Deserialize, Deserializer};
use serde::{Serialize, Serializer};
use std::fmt::{self, Display};
use std::ops::{Deref, DerefMut};
use std::str::FromStr;

/// An integer inside a JSON string, as in `"9007199254740993"`: a type for the option `format_type`.
///
/// It reads only the spelling that it writes, so `"+5"` and `"05"` are errors.
///
/// ```
/// use schema_runtime::{Quoted, serde_json};
///
/// let views: Quoted<i64> = serde_json::from_str(r#""9007199254740993""#).unwrap();
/// assert_eq!(*views, 9_007_199_254_740_993);
/// assert_eq!(serde_json::to_string(&Quoted(7)).unwrap(), r#""7""#);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Quoted<T>(pub T);

impl<T> Deref for Quoted<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Quoted<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

impl<T> From<T> for Quoted<T> {
    fn from(value: T) -> Self {
        Quoted(value)
    }
}

impl<T: Display> Display for Quoted<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl<T: FromStr> FromStr for Quoted<T> {
    type Err = T::Err;

    fn from_str(text: &str) -> Result<Self, T::Err> {
        text.parse().map(Quoted)
    }
}

impl<T: Display> Serialize for Quoted<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de, T: FromStr<Err: Display> + Display> Deserialize<'de> for Quoted<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let refuse = |why: &dyn Display| {
            let expected = std::any::type_name::<T>();
            de::Error::custom(format_args!("expected the digits of {expected} in a string: {why}"))
        };
        match text.parse::<T>() {
            Ok(value) if value.to_string() == text => Ok(Quoted(value)),
            Ok(value) => Err(refuse(&format_args!("write it as \"{value}\""))),
            Err(error) => Err(refuse(&error)),
        }
    }
}
