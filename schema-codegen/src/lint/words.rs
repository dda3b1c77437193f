//! Near misses, and the wording of lists.

use crate::diagnostic::distance;
use schema_runtime::__private::{Kind, Kinds};
use std::fmt::Display;

/// Longer words are not compared, which bounds the work.
const LONGEST: usize = 40;

/// The closest candidate that a slip of the hand, of case or of punctuation explains.
pub(super) fn nearest<'c>(
    word: &str,
    candidates: impl IntoIterator<Item = &'c str>,
) -> Option<&'c str> {
    let written = letters(word);
    if written.is_empty() || written.len() > LONGEST {
        return None;
    }
    let tolerance = |other: &[char]| match written.len().max(other.len()) {
        0..=3 => 0,
        4..=8 => 1,
        _ => 2,
    };
    (candidates.into_iter())
        .filter(|other| *other != word && other.len().abs_diff(word.len()) <= 4)
        .filter_map(|other| {
            let letters = letters(other);
            let tolerance = tolerance(&letters);
            let is_comparable = letters.len().abs_diff(written.len()) <= tolerance;
            let edits = is_comparable.then(|| distance(&written, &letters));
            Some((edits.filter(|edits| *edits <= tolerance)?, other))
        })
        .min()
        .map(|(_, other)| other)
}

fn letters(word: &str) -> Vec<char> {
    word.chars().filter(|c| c.is_alphanumeric()).map(|c| c.to_ascii_lowercase()).collect()
}

/// A name as a JSON string, cut short if it is long.
pub(super) fn quoted(name: &str) -> String {
    brief(serde_json::Value::from(name))
}

pub(super) fn brief(value: impl Display) -> String {
    let text = value.to_string();
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

/// `a, b and c`, with a count in place of a long tail.
pub(super) fn list(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    const SHOWN: usize = 4;
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > SHOWN + 1 {
        let more = items.drain(SHOWN..).count();
        items.push(format!("{more} more"));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

pub(super) fn names(names: &[&str]) -> String {
    list(names.iter().map(|name| quoted(name)), "and")
}

/// `a string or null`.
pub(super) fn kinds(kinds: Kinds) -> String {
    let with_article = |kind: Kind| match kind {
        Kind::Null => "null".to_owned(),
        Kind::Array | Kind::Object => format!("an {}", kind.name()),
        _ => format!("a {}", kind.name()),
    };
    list(kinds.iter().map(with_article), "or")
}
