//! The values of a YAML or TOML text, each with where it is written.

use std::ops::Range;
use std::sync::Arc;

/// Cheap to clone, since an alias shares what it repeats.
#[derive(Clone, Debug)]
pub struct Written {
    pub span: Range<usize>,
    /// Where the alias is, if the value comes from one. `span` is then that of its anchor.
    pub alias: Option<usize>,
    pub content: Content,
}

#[derive(Clone, Debug)]
pub enum Content {
    Null,
    Boolean(bool),
    /// As JSON, and with the digits that were written.
    Number(Arc<str>),
    String(Arc<str>),
    Array(Arc<[Written]>),
    Object(Arc<[Entry]>),
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub key: Arc<str>,
    pub key_span: Range<usize>,
    /// Where the alias is, if a merge key has taken the entry from one.
    pub alias: Option<usize>,
    pub value: Written,
}

impl Written {
    pub(super) fn new(span: Range<usize>, content: Content) -> Written {
        Written { span, alias: None, content }
    }
}

/// A decimal number in a syntax that is looser than JSON's. `None` if it is none, or beyond `f64`.
pub(super) fn decimal(text: &str) -> Option<Content> {
    let text = text.strip_prefix('+').unwrap_or(text);
    let json = match (text.parse::<i128>(), text.parse::<f64>()) {
        _ if crate::reader::is_number(text) => text.to_owned(),
        (Ok(integer), _) => integer.to_string(),
        (_, float) => serde_json::Number::from_f64(float.ok()?)?.to_string(),
    };
    Some(Content::Number(json.into()))
}
