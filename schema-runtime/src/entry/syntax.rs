//! Why a text is not JSON.

use super::position::place;
use crate::MAX_DEPTH;
use crate::error::{ErrorKind, Errors};
use crate::reader::{Pass, Reader, Stop, Text};
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use std::fmt;

const FENCE: &[u8] = b"```";

/// A failure has what stopped the reader, if it was not the syntax.
fn pass_over(text: &[u8]) -> Result<(), Option<Stop>> {
    let mut reader = Text::new(text);
    let end = reader.skip(reader.root());
    if reader.is_finished(end) { Ok(()) } else { Err(reader.state().stop) }
}

pub(crate) fn is_json(text: &[u8]) -> bool {
    pass_over(text).is_ok()
}

pub(super) fn check(text: &[u8]) -> Result<(), Errors> {
    let (kind, offset) = match pass_over(text) {
        Ok(()) => return Ok(()),
        Err(Some(Stop::TooDeep { address })) => (ErrorKind::TooDeep { limit: MAX_DEPTH }, address),
        Err(_) => {
            let (message, offset) = syntax_error(text);
            (ErrorKind::Syntax { message }, offset)
        }
    };
    Err(place(Errors::one(kind, Vec::new()), text, &[offset]))
}

/// The reader only says no. serde_json accepts the same texts, and says why.
fn syntax_error(text: &[u8]) -> (String, usize) {
    if let [0xff, 0xfe, ..]
    | [0xfe, 0xff, ..]
    | [0, 1..=0x7f, ..]
    | [1..=0x7f, 0]
    | [1..=0x7f, 0, _, _, ..] = text
    {
        return ("the text is UTF-16, and JSON must be UTF-8".to_owned(), 0);
    }
    let Err(error) = serde_json::from_slice::<Discarded>(text) else {
        // With `arbitrary_precision`, serde_json takes numbers beyond `f64`.
        return ("number out of range".to_owned(), 0);
    };
    let earlier_lines =
        text.split_inclusive(|byte| *byte == b'\n').take(error.line().saturating_sub(1));
    let offset = earlier_lines.map(<[u8]>::len).sum::<usize>() + error.column().saturating_sub(1);
    if let Err(encoding) = std::str::from_utf8(text)
        && encoding.valid_up_to() <= offset
    {
        return ("the text is not valid UTF-8".to_owned(), encoding.valid_up_to());
    }
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
    let between_strings = ["expected", "key must", "trailing characters", "invalid number"];
    let is_between_strings = between_strings.iter().any(|start| message.starts_with(start));
    let habit = is_between_strings.then(|| foreign_habit(text, offset)).flatten();
    habit.unwrap_or_else(|| (message.to_owned(), offset))
}

/// Names what other languages allow at the place of an error, and gives where that starts.
fn foreign_habit(text: &[u8], offset: usize) -> Option<(String, usize)> {
    let (before, after) = text.split_at_checked(offset)?;
    let is_in_word = |byte: &&u8| byte.is_ascii_alphabetic() || matches!(byte, b'-' | b'+');
    let start = offset - before.iter().rev().take_while(is_in_word).count();
    let word = &text[start..offset + after.iter().take_while(is_in_word).count()];
    let word = std::str::from_utf8(word).ok()?;
    let is_no_number = |name: &&str| word.trim_start_matches(['-', '+']).eq_ignore_ascii_case(name);
    let is_first = text[..start].iter().all(u8::is_ascii_whitespace);
    let has_fence = || text.windows(FENCE.len()).any(|bytes| bytes == FENCE);
    let (message, offset) = match (after, word) {
        _ if after.starts_with(FENCE) || is_first && has_fence() => {
            ("the text has a Markdown code fence (```); pass only the JSON inside it".into(), start)
        }
        ([b'/', b'/' | b'*', ..] | [b'#', ..], _) => ("JSON has no comments".into(), offset),
        ([b'\'', ..], _) => ("JSON strings take double quotes, not single ones".into(), offset),
        _ if ["nan", "inf", "infinity"].iter().any(is_no_number) => {
            (format!("JSON has no number {word}"), start)
        }
        (_, "True" | "False" | "None" | "undefined") => {
            (format!("JSON has no {word}, only true, false and null"), start)
        }
        _ => return None,
    };
    Some((message, offset))
}

/// Any value, parsed as strictly as a `Value` is. serde's `IgnoredAny` lets bad strings pass.
struct Discarded;

impl<'de> Deserialize<'de> for Discarded {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Discarded)
    }
}

macro_rules! discard {
    ($($method:ident($($type:ty)?)),*) => {$(
        fn $method<E>(self $(, _: $type)?) -> Result<Self, E> {
            Ok(self)
        }
    )*};
}

impl<'de> Visitor<'de> for Discarded {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("JSON")
    }

    discard!(
        visit_unit(),
        visit_bool(bool),
        visit_i64(i64),
        visit_u64(u64),
        visit_f64(f64),
        visit_str(&str)
    );

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self, A::Error> {
        while items.next_element::<Self>()?.is_some() {}
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self, A::Error> {
        while map.next_entry::<Self, Self>()?.is_some() {}
        Ok(self)
    }
}
