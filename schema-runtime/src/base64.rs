//! Bytes that are written as base64.

use crate::error::{ErrorKind, Errors};
use serde::de::{self, Deserialize, Deserializer};
use serde::{Serialize, Serializer};
use std::fmt;
use std::ops::{Deref, DerefMut};
use std::str::FromStr;

const ALPHABET: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const PAD: u8 = b'=';

/// Bytes that a document holds as a base64 string: a type for the option `format_type`.
///
/// It has the standard alphabet and padding of RFC 4648, which OpenAPI's format `byte` names. It
/// reads only what it writes, so white space and the URL-safe alphabet are errors.
///
/// ```
/// use schema_runtime::Base64;
///
/// let data: Base64 = "aGk=".parse().unwrap();
/// assert_eq!(*data, b"hi");
/// assert_eq!(Base64::from(b"hi!").to_string(), "aGkh");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Base64(pub Vec<u8>);

impl Deref for Base64 {
    type Target = Vec<u8>;

    fn deref(&self) -> &Vec<u8> {
        &self.0
    }
}

impl DerefMut for Base64 {
    fn deref_mut(&mut self) -> &mut Vec<u8> {
        &mut self.0
    }
}

impl AsRef<[u8]> for Base64 {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl From<Vec<u8>> for Base64 {
    fn from(bytes: Vec<u8>) -> Self {
        Base64(bytes)
    }
}

impl From<&[u8]> for Base64 {
    fn from(bytes: &[u8]) -> Self {
        Base64(bytes.to_vec())
    }
}

impl<const N: usize> From<&[u8; N]> for Base64 {
    fn from(bytes: &[u8; N]) -> Self {
        Base64(bytes.to_vec())
    }
}

impl From<Base64> for Vec<u8> {
    fn from(bytes: Base64) -> Self {
        bytes.0
    }
}

/// The base64 text.
impl fmt::Display for Base64 {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::with_capacity(self.len().div_ceil(3) * 4);
        for chunk in self.chunks(3) {
            let bits =
                (0..3).fold(0, |bits, at| bits << 8 | usize::from(*chunk.get(at).unwrap_or(&0)));
            let digit = |at: usize| ALPHABET[bits >> (18 - 6 * at) & 63];
            text.extend(
                (0..4).map(|at| char::from(if at <= chunk.len() { digit(at) } else { PAD })),
            );
        }
        formatter.pad(&text)
    }
}

/// Decodes base64 text.
impl FromStr for Base64 {
    type Err = Errors;

    fn from_str(text: &str) -> Result<Self, Errors> {
        decode(text.as_bytes()).map(Base64).map_err(|why| {
            let message = format!("expected base64, but {why}");
            Errors::one(ErrorKind::Conversion { message }, Vec::new())
        })
    }
}

fn decode(text: &[u8]) -> Result<Vec<u8>, String> {
    let digits = text.strip_suffix(&[PAD, PAD]).or(text.strip_suffix(&[PAD])).unwrap_or(text);
    let (mut bytes, mut bits, mut count) = (Vec::with_capacity(text.len() / 4 * 3), 0u32, 0);
    for (offset, digit) in digits.iter().enumerate() {
        let value = match digit {
            b'A'..=b'Z' => digit - b'A',
            b'a'..=b'z' => digit - b'a' + 26,
            b'0'..=b'9' => digit - b'0' + 52,
            b'+' => 62,
            b'/' => 63,
            _ => return Err(format!("character {} is not in its alphabet", offset + 1)),
        };
        (bits, count) = (bits << 6 | u32::from(value), count + 6);
        if count >= 8 {
            count -= 8;
            bytes.push((bits >> count) as u8);
            bits &= (1 << count) - 1;
        }
    }
    match (text.len() % 4, bits) {
        (0, 0) => Ok(bytes),
        (0, _) => Err("the last character has bits left over".to_owned()),
        _ => Err("the length is no multiple of four".to_owned()),
    }
}

impl Serialize for Base64 {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Base64 {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(de::Error::custom)
    }
}

#[cfg(test)]
mod tests {
    use super::Base64;

    #[test]
    fn gives_the_vectors_of_the_rfc() {
        let texts = ["", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy"];
        for (length, text) in texts.into_iter().enumerate() {
            let bytes = Base64::from(&b"foobar"[..length]);
            assert_eq!((bytes.to_string(), text.parse()), (text.to_owned(), Ok(bytes)));
        }
        let every = Base64((0..=255).collect());
        assert_eq!(every.to_string().parse(), Ok(every));
    }

    #[test]
    fn refuses_what_it_would_not_write() {
        for text in
            ["Zg", "Zg=", "Zh==", "Z===", "====", "Zg==Zg==", "Zm9v\n", "-_-_", "é==", "%%%"]
        {
            assert!(text.parse::<Base64>().is_err(), "{text}");
        }
    }
}
