//! A document as JSON text, which is what validators read, with the way back to what was written.

use super::comments::{self, string_length};
use super::{Cause, Fault};
use std::borrow::Cow;
use std::ops::Range;

pub struct Document<'t> {
    /// It may still be malformed, if the file was JSON.
    pub json: Cow<'t, str>,
    marks: Marks,
}

enum Marks {
    /// The JSON stands in the file, from this offset on.
    Same(usize),
    #[cfg(any(feature = "yaml", feature = "toml"))]
    Listed(Vec<Mark>),
}

/// A key or a value.
#[cfg(any(feature = "yaml", feature = "toml"))]
struct Mark {
    /// In the JSON.
    offset: usize,
    span: Range<usize>,
    alias: Option<usize>,
}

impl<'t> Document<'t> {
    /// The plain JSON in this range of a text.
    pub fn slice(text: &'t str, range: Range<usize>) -> Self {
        Document { marks: Marks::Same(range.start), json: Cow::Borrowed(&text[range]) }
    }

    /// JSON that may have comments. Where it `is_jsonc`, they need no remark.
    pub fn json(text: &'t str, is_jsonc: bool, remarks: &mut Vec<Fault>) -> Result<Self, Fault> {
        if text.trim().is_empty() {
            return Err(Fault::syntax(0..0, "the file is empty"));
        }
        let blanked = comments::blank(text, is_jsonc);
        let message = "comments are skipped here, but `from_json` of a generated type refuses them";
        let first = blanked.first_comment.filter(|_| !is_jsonc);
        remarks.extend(first.map(|at| Fault::new(Cause::Comments, at..at + 2, message)));
        Ok(Document { json: blanked.text, marks: Marks::Same(0) })
    }

    #[cfg(feature = "toml")]
    pub fn toml(text: &str) -> Result<Self, Fault> {
        super::toml::parse(text).map(|root| Document::of(&root))
    }

    /// The documents of a stream. An empty one counts only if there is no other.
    #[cfg(feature = "yaml")]
    pub fn yaml(text: &str, remarks: &mut Vec<Fault>) -> Result<Vec<Self>, Fault> {
        use super::tree::{Content, Written};
        let mut roots = super::yaml::read(text, super::yaml::Purpose::Documents, remarks)?;
        roots.retain(|root| {
            !matches!(root.content, Content::Null)
                || matches!(text.get(root.span.clone()), Some("~" | "null" | "Null" | "NULL"))
        });
        roots.extend(roots.is_empty().then(|| Written::new(0..0, Content::Null)));
        Ok(roots.iter().map(Document::of).collect())
    }

    /// Where the value or the key at an offset of `json` is written.
    pub fn span_at(&self, offset: usize) -> Range<usize> {
        self.written_at(offset).0
    }

    /// The same, and where the alias is that leads there.
    pub(super) fn written_at(&self, offset: usize) -> (Range<usize>, Option<usize>) {
        match &self.marks {
            Marks::Same(start) => {
                let length = token_length(self.json.as_bytes().get(offset..).unwrap_or_default());
                (start + offset..start + offset + length, None)
            }
            #[cfg(any(feature = "yaml", feature = "toml"))]
            Marks::Listed(marks) => {
                let after = marks.partition_point(|mark| mark.offset <= offset);
                let mark = marks.get(after.saturating_sub(1));
                mark.map_or((0..0, None), |mark| (mark.span.clone(), mark.alias))
            }
        }
    }

    /// Where the document starts.
    pub fn start(&self) -> Range<usize> {
        self.span_at(self.json.len() - self.json.trim_start().len())
    }
}

fn token_length(bytes: &[u8]) -> usize {
    let is_in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
    match bytes.first() {
        Some(b'"') => string_length(bytes),
        Some(b'[' | b'{') => 1,
        _ => bytes.iter().take_while(is_in_word).count(),
    }
}

#[cfg(any(feature = "yaml", feature = "toml"))]
mod writer {
    use super::{Cow, Document, Mark, Marks, Range};
    use crate::files::tree::{Content, Written};
    use serde_json::Value;

    impl Document<'_> {
        pub(super) fn of(root: &Written) -> Self {
            let mut writer = Writer::default();
            writer.value(root, None);
            Document { json: Cow::Owned(writer.text), marks: Marks::Listed(writer.marks) }
        }
    }

    #[derive(Default)]
    struct Writer {
        text: String,
        marks: Vec<Mark>,
    }

    impl Writer {
        fn token(&mut self, text: &str, span: &Range<usize>, alias: Option<usize>) {
            self.marks.push(Mark { offset: self.text.len(), span: span.clone(), alias });
            self.text += text;
        }

        /// Of aliases inside each other, the outermost is the one that put the value here.
        fn value(&mut self, written: &Written, alias: Option<usize>) {
            let (span, alias) = (&written.span, alias.or(written.alias));
            match &written.content {
                Content::Null => self.token("null", span, alias),
                Content::Boolean(boolean) => self.token(&boolean.to_string(), span, alias),
                Content::Number(digits) => self.token(digits, span, alias),
                Content::String(text) => self.token(&Value::from(&**text).to_string(), span, alias),
                Content::Array(items) => {
                    self.token("[", span, alias);
                    for (index, item) in items.iter().enumerate() {
                        self.text += if index == 0 { "" } else { "," };
                        self.value(item, alias);
                    }
                    self.text.push(']');
                }
                Content::Object(entries) => {
                    self.token("{", span, alias);
                    for (index, entry) in entries.iter().enumerate() {
                        self.text += if index == 0 { "" } else { "," };
                        let (key, alias) = (Value::from(&*entry.key), alias.or(entry.alias));
                        self.token(&format!("{key}:"), &entry.key_span, alias);
                        self.value(&entry.value, alias);
                    }
                    self.text.push('}');
                }
            }
        }
    }
}
