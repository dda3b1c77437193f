//! The wording of names and lists.

use schema_runtime::__private::{Kind, Kinds};
use std::fmt::Display;

/// A name as a JSON string, cut short if it is long.
pub(crate) fn quoted(name: &str) -> String {
    brief(serde_json::Value::from(name))
}

pub(crate) fn brief(value: impl Display) -> String {
    let text = value.to_string();
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

/// `a, b and c`, with a count in place of a long tail.
pub(crate) fn list(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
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

pub(crate) fn names(names: &[&str]) -> String {
    list(names.iter().map(|name| quoted(name)), "and")
}

/// `a string or null`.
pub(crate) fn kinds(kinds: Kinds) -> String {
    let with_article = |kind: Kind| match kind {
        Kind::Null => "null".to_owned(),
        Kind::Array | Kind::Object => format!("an {}", kind.name()),
        _ => format!("a {}", kind.name()),
    };
    list(kinds.iter().map(with_article), "or")
}
