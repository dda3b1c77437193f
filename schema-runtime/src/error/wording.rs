//! The messages that a schema gives in `errorMessage`, and the values that they quote.

use super::found::{Printable, Quoted};
use super::{Found, Segment};
use std::fmt::{self, Display, Formatter};

/// How many characters of a schema's message are shown.
const LONGEST: usize = 2000;

/// A schema's own message for one error.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Wording(pub Vec<Piece>);

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Piece {
    Text(&'static str),
    Value(Vec<Segment>, Found),
    Name(Segment),
}

impl Display for Wording {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|piece| match piece {
            Piece::Text(text) => Printable(text, LONGEST).fmt(f),
            Piece::Value(_, Found::Unknown) => f.write_str("nothing"),
            Piece::Value(_, found) => found.fmt(f),
            Piece::Name(Segment::Key(key)) => Quoted(key).fmt(f),
            Piece::Name(Segment::Index(index)) => index.fmt(f),
        })
    }
}

/// A part of a message as it is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Template<'t> {
    Text(&'t str),
    /// `${/a}` starts at the root, and `${1/a}` so many levels above the schema's value.
    Value {
        up: Option<usize>,
        pointer: &'t str,
    },
    /// `${0#}`, the key or index of a value.
    Name {
        up: usize,
    },
    /// What is between `${` and `}`, where that is no pointer.
    Malformed(&'t str),
}

/// Splits a message at each `${...}`.
pub fn template(mut message: &str) -> impl Iterator<Item = Template<'_>> {
    std::iter::from_fn(move || {
        let hole =
            message.split_once("${").and_then(|(text, rest)| Some((text, rest.split_once('}')?)));
        let (part, rest) = match hole {
            None if message.is_empty() => return None,
            None => (Template::Text(message), ""),
            Some(("", (inside, rest))) => (pointer(inside, &message[..inside.len() + 3]), rest),
            Some((text, _)) => (Template::Text(text), &message[text.len()..]),
        };
        message = rest;
        Some(part)
    })
}

fn pointer<'t>(inside: &'t str, whole: &'t str) -> Template<'t> {
    let (digits, rest) = inside.split_at(inside.bytes().take_while(u8::is_ascii_digit).count());
    match (digits.parse().ok(), rest) {
        (Some(up), "#") => Template::Name { up },
        (up @ Some(_), "") => Template::Value { up, pointer: "" },
        (up, pointer) if pointer.starts_with('/') => Template::Value { up, pointer },
        _ => Template::Malformed(whole),
    }
}
