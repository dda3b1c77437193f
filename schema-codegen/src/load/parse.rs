//! Text to [`Json`]. Beyond strict JSON it takes comments and trailing commas.

use super::json::{Data, Json, Member, Object};
use super::size;
use crate::diagnostic::{Diagnostic, code};
use crate::limits;
use crate::source::{FileId, Span};
use schema_runtime::__private::Num;
use std::sync::Arc;

pub(crate) fn parse(file: FileId, text: &str) -> Result<Json, Diagnostic> {
    let mut parser = Parser {
        file,
        text,
        bytes: text.as_bytes(),
        at: 0,
        values: 0,
        members: Vec::new(),
        items: Vec::new(),
    };
    if parser.peek()?.is_none() {
        return Err(parser.error(0, "the file is empty").help("the schema `{}` accepts anything"));
    }
    let root = parser.value(0)?;
    match parser.peek()? {
        None => Ok(root),
        Some(_) => Err(parser.expected("the end of the file")),
    }
}

/// Goes through serde_json, so that a number in a schema equals the same text in a document.
pub(super) fn number(text: &str) -> Option<Num> {
    Num::of(&serde_json::from_str(text).ok()?)
}

/// How many bytes of a string need no closer look, of which the first is one. Descriptions are
/// most of a schema, so whole blocks are tested at once.
fn plain_length(bytes: &[u8]) -> usize {
    let is_plain = |byte: &u8| (*byte >= b' ') & (*byte != b'"') & (*byte != b'\\');
    let blocks = bytes.as_chunks::<16>().0.iter();
    let whole =
        16 * blocks.take_while(|it| it.iter().fold(true, |all, it| all & is_plain(it))).count();
    whole + bytes[whole..].iter().take_while(|byte| is_plain(byte)).count()
}

struct Parser<'a> {
    file: FileId,
    text: &'a str,
    bytes: &'a [u8],
    /// Always on a character boundary between calls.
    at: usize,
    values: usize,
    /// Of all open objects and arrays, so that each is allocated once, at its final size.
    members: Vec<Member>,
    items: Vec<Json>,
}

impl Parser<'_> {
    fn value(&mut self, depth: usize) -> Result<Json, Diagnostic> {
        let next = self.peek()?;
        let start = self.at;
        self.values += 1;
        if self.values > limits::VALUES {
            return Err(size::too_many_values(self.span_from(start)));
        }
        let data = match next {
            Some(b'{' | b'[') if depth >= limits::NESTING => {
                return Err(size::too_deep(self.span_from(start)));
            }
            Some(b'{') => self.object(depth + 1)?,
            Some(b'[') => self.array(depth + 1)?,
            Some(b'"') => Data::String(self.string()?),
            _ => self.word()?,
        };
        Ok(Json { span: self.span_from(start), data })
    }

    fn object(&mut self, depth: usize) -> Result<Data, Diagnostic> {
        self.at += 1;
        let first = self.members.len();
        while !self.take(b'}')? {
            let start = self.at;
            if self.peek()? != Some(b'"') {
                return Err(self.expected("a key in double quotes or `}`"));
            }
            let key = self.string()?;
            let key_span = self.span_from(start);
            if !self.take(b':')? {
                return Err(self.expected("`:`"));
            }
            let value = self.value(depth)?;
            self.members.push(Member { key, key_span, value, shadowed: false });
            if !self.take(b',')? && self.peek()? != Some(b'}') {
                return Err(self.expected("`,` or `}`"));
            }
        }
        Ok(Data::Object(Arc::new(Object::new(self.members.drain(first..).collect()))))
    }

    fn array(&mut self, depth: usize) -> Result<Data, Diagnostic> {
        self.at += 1;
        let first = self.items.len();
        while !self.take(b']')? {
            let item = self.value(depth)?;
            self.items.push(item);
            if !self.take(b',')? && self.peek()? != Some(b']') {
                return Err(self.expected("`,` or `]`"));
            }
        }
        Ok(Data::Array(self.items.drain(first..).collect()))
    }

    fn string(&mut self) -> Result<Arc<str>, Diagnostic> {
        let (start, bytes) = (self.at, self.bytes);
        let (mut end, mut has_escapes) = (start + 1, false);
        while end < bytes.len() && bytes[end] != b'"' && bytes[end] >= b' ' {
            has_escapes |= bytes[end] == b'\\';
            end += if bytes[end] == b'\\' { 2 } else { plain_length(&bytes[end..]) };
        }
        match bytes.get(end) {
            Some(b'"') => self.at = end + 1,
            None | Some(b'\n') => return Err(self.unclosed_string(start)),
            Some(byte) => {
                let error = self.error(end, "a string holds a raw control character");
                return Err(error.help(format!("write it as `\\u{byte:04x}`")));
            }
        }
        if !has_escapes {
            return Ok(self.text[start + 1..end].into());
        }
        let quoted = &self.text[start..self.at];
        serde_json::from_str::<String>(quoted).map(Arc::from).map_err(|error| {
            let read = &quoted.as_bytes()[..error.column().min(quoted.len())];
            let escape = read.iter().rposition(|byte| *byte == b'\\').unwrap_or(0);
            self.error(start + escape, "this is not a valid escape in JSON")
                .help("write a backslash as `\\\\`, and a surrogate only as half of a pair")
        })
    }

    fn unclosed_string(&self, start: usize) -> Diagnostic {
        let line = self.text[start..].lines().next().unwrap_or_default();
        self.error(start, "this string is not closed on its line").help(match line.contains('”') {
            true => "it holds a curly quote; end it with a straight one, `\"`",
            false => "end it with `\"`, and write a line break as `\\n`",
        })
    }

    /// A number, `true`, `false` or `null`.
    fn word(&mut self) -> Result<Data, Diagnostic> {
        let start = self.at;
        let is_part = |byte: &&u8| byte.is_ascii_alphanumeric() || b"+-._".contains(byte);
        let word =
            &self.text[start..start + self.bytes[start..].iter().take_while(is_part).count()];
        let data = match word {
            "" => return Err(self.expected("a value")),
            "null" => Data::Null,
            "true" => Data::Boolean(true),
            "false" => Data::Boolean(false),
            _ if word.starts_with(char::is_alphabetic) => {
                let error = self.error(start, format!("`{word}` is not a JSON value"));
                return Err(error.help(
                    "strings need double quotes; `true`, `false` and `null` are in lower case",
                ));
            }
            _ => Data::Number(number(word).ok_or_else(|| {
                self.error(start, format!("`{word}` is not a JSON number that fits in an `f64`"))
            })?),
        };
        self.at += word.len();
        Ok(data)
    }

    fn take(&mut self, byte: u8) -> Result<bool, Diagnostic> {
        let found = self.peek()? == Some(byte);
        self.at += usize::from(found);
        Ok(found)
    }

    /// The next byte after white space and comments.
    fn peek(&mut self) -> Result<Option<u8>, Diagnostic> {
        while self.at < self.bytes.len() {
            match self.bytes[self.at] {
                b' ' | b'\n' | b'\t' => self.at += 1,
                b'/' if self.text[self.at..].starts_with("//") => {
                    self.at += self.text[self.at..].lines().next().map_or(2, str::len);
                }
                b'/' if self.text[self.at..].starts_with("/*") => {
                    let length = self.text[self.at + 2..].find("*/");
                    let unclosed = || self.error(self.at, "this comment is never closed");
                    self.at += length.ok_or_else(unclosed)? + 4;
                }
                byte => return Ok(Some(byte)),
            }
        }
        Ok(None)
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let found = |thing: &str| self.error(self.at, format!("expected {what}, found {thing}"));
        match self.text[self.at..].chars().next() {
            None => self
                .error(self.text.trim_end().len(), format!("expected {what}, but the file ends")),
            Some('\'') => found("a single quote").help("JSON strings need double quotes, `\"`"),
            Some(c @ ('“' | '”' | '„' | '‘' | '’' | '‚' | '«' | '»')) => {
                found(&format!("the curly quote `{c}`"))
                    .help("replace it with a straight one, `\"`")
            }
            Some('#') => found("`#`").help("comments start with `//`; name a YAML file `*.yaml`"),
            Some(c) if c.is_ascii_graphic() || c.is_alphanumeric() => found(&format!("`{c}`")),
            Some(c) if c.is_whitespace() => {
                found(&format!("the special space U+{:04X}", u32::from(c)))
                    .help("replace it with a plain space")
            }
            Some(c) => found(&format!("the character U+{:04X}", u32::from(c))),
        }
    }

    fn error(&self, at: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(code::SYNTAX, message).at(Span::new(self.file, at, at), "")
    }

    fn span_from(&self, start: usize) -> Span {
        Span::new(self.file, start, self.at)
    }
}
