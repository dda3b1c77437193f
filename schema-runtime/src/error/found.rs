//! What a message quotes from a document: short, and safe to print.

use super::Segment;
use crate::document::Node;
use crate::kind::Kind;
use serde_json::{Number, Value};
use std::fmt::{self, Write};

/// How many characters of a string a message shows.
pub(crate) const SHOWN: usize = 60;

/// What stands in place of a secret.
pub(crate) const HIDDEN: &str = "<hidden>";

/// As much of a value as a message needs.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Found {
    Unknown,
    Null,
    Boolean(bool),
    Number(Number),
    /// At most one character more than is shown.
    String(String),
    Array,
    Object,
    /// A secret.
    Hidden(Kind),
}

impl Found {
    pub fn kind(&self) -> Option<Kind> {
        Some(match self {
            Found::Unknown => return None,
            Found::Null => Kind::Null,
            Found::Boolean(_) => Kind::Boolean,
            Found::Number(_) => Kind::Number,
            Found::String(_) => Kind::String,
            Found::Array => Kind::Array,
            Found::Object => Kind::Object,
            Found::Hidden(kind) => *kind,
        })
    }

    pub fn hide(&mut self) {
        if let Some(kind @ (Kind::Boolean | Kind::Number | Kind::String)) = self.kind() {
            *self = Found::Hidden(kind);
        }
    }

    pub fn of(node: Node<'_>) -> Found {
        match node.kind() {
            Kind::Array => Found::Array,
            Kind::Object => Found::Object,
            Kind::String => Found::text(&node.text().unwrap_or_default()),
            _ => match &*node.value() {
                Value::Bool(boolean) => Found::Boolean(*boolean),
                Value::Number(number) => Found::Number(number.clone()),
                _ => Found::Null,
            },
        }
    }

    pub fn text(text: &str) -> Found {
        Found::String(prefix(text, SHOWN + 1).to_owned())
    }
}

impl fmt::Display for Found {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Found::Unknown => f.write_str("the value"),
            Found::Null => f.write_str("null"),
            Found::Boolean(boolean) => boolean.fmt(f),
            Found::Number(number) => Shortened(&number.to_string()).fmt(f),
            Found::String(text) => Quoted(text).fmt(f),
            Found::Array => f.write_str("an array"),
            Found::Object => f.write_str("an object"),
            Found::Hidden(kind) => write!(f, "<hidden {}>", kind.name()),
        }
    }
}

/// Something true of the document that made a conditional rule apply.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fact {
    /// How many segments of the error's path lead to the value that the condition tested.
    pub depth: usize,
    /// From there to the value that the fact is about.
    pub path: Vec<Segment>,
    pub state: State,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum State {
    Absent,
    Present,
    Is(Found),
    HasProperties(u64),
    HasItems(u64),
    /// Whether the value passed a test that is too rich to spell out.
    Passes(bool),
}

fn prefix(text: &str, characters: usize) -> &str {
    text.char_indices().nth(characters).and_then(|(end, _)| text.get(..end)).unwrap_or(text)
}

/// Controls, line separators and the marks that reorder text can forge a line of a log.
pub fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Text with its unprintable characters escaped as in JSON, cut after so many characters.
pub(super) struct Printable<'a>(pub &'a str, pub usize);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_escaped(f, self.0, self.1, false)
    }
}

/// A piece of the document, without quotes.
pub(super) struct Shortened<'a>(pub &'a str);

impl fmt::Display for Shortened<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_escaped(f, self.0, SHOWN, false)
    }
}

/// A string in quotes.
pub(super) struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        write_escaped(f, self.0, SHOWN, true)?;
        f.write_char('"')
    }
}

fn write_escaped(f: &mut impl Write, text: &str, limit: usize, quoted: bool) -> fmt::Result {
    let shown = prefix(text, limit);
    for c in shown.chars() {
        match c {
            '\n' => f.write_str("\\n")?,
            '\r' => f.write_str("\\r")?,
            '\t' => f.write_str("\\t")?,
            '"' | '\\' if quoted => write!(f, "\\{c}")?,
            _ if is_unprintable(c) => write!(f, "\\u{:04x}", u32::from(c))?,
            _ => f.write_char(c)?,
        }
    }
    if shown.len() < text.len() { f.write_char('…') } else { Ok(()) }
}
