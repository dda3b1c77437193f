//! The "basic" output format of the JSON Schema specification.

use super::{Error, Errors};
use serde::ser::{Serialize, SerializeMap, Serializer};
use std::fmt::Write;

/// `{"valid": false, "keywordLocation": "", "instanceLocation": "", "errors": [...]}`.
impl Serialize for Errors {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut unit = serializer.serialize_map(Some(4))?;
        unit.serialize_entry("valid", &false)?;
        unit.serialize_entry("keywordLocation", "")?;
        unit.serialize_entry("instanceLocation", "")?;
        unit.serialize_entry("errors", self.iter().as_slice())?;
        unit.end()
    }
}

/// One output unit. It has an `absoluteKeywordLocation` where the keyword is in another file or
/// behind a reference.
impl Serialize for Error {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let pointer = self.schema_path.pointer();
        let document = self.schema_path.document().or(self.route.0.as_ref().map(|_| ""));
        let mut unit = serializer.serialize_map(Some(4 + usize::from(document.is_some())))?;
        unit.serialize_entry("valid", &false)?;
        unit.serialize_entry("keywordLocation", self.keyword_location())?;
        if let Some(document) = document {
            unit.serialize_entry("absoluteKeywordLocation", &with_fragment(document, pointer))?;
        }
        unit.serialize_entry("instanceLocation", &self.instance_path.to_string())?;
        unit.serialize_entry("error", &self.message())?;
        unit.end()
    }
}

fn with_fragment(document: &str, pointer: &str) -> String {
    let mut uri = format!("{document}#");
    for byte in pointer.bytes() {
        if byte.is_ascii_alphanumeric() || b"-._~!$&'()*+,;=:@/?".contains(&byte) {
            uri.push(byte.into());
        } else {
            // Writing to a `String` cannot fail.
            let _ = write!(uri, "%{byte:02X}");
        }
    }
    uri
}
