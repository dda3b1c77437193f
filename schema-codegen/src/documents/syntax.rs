//! Which syntax a file has, and where the documents of JSON Lines are.

use serde::de::IgnoredAny;
use std::ops::Range;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Json,
    JsonWithComments,
    JsonLines,
    Yaml,
    Toml,
}

impl Syntax {
    pub const NAMES: [&str; 5] = ["json", "jsonc", "jsonl", "yaml", "toml"];

    /// By a name on the command line, or an extension.
    pub fn named(name: &str) -> Option<Syntax> {
        Some(match name.to_ascii_lowercase().as_str() {
            "json" => Syntax::Json,
            "jsonc" => Syntax::JsonWithComments,
            "jsonl" | "ndjson" => Syntax::JsonLines,
            "yaml" | "yml" => Syntax::Yaml,
            "toml" => Syntax::Toml,
            _ => return None,
        })
    }

    pub(super) fn of(path: &Path, text: &str) -> Syntax {
        let by_extension = path.extension().and_then(|it| Syntax::named(it.to_str()?));
        by_extension.unwrap_or_else(|| Syntax::of_text(text))
    }

    /// Malformed JSON must not pass as YAML, in which nearly every text is a string.
    fn of_text(text: &str) -> Syntax {
        match values(text).map(|values| values.len()) {
            Some(0 | 1) => return Syntax::Json,
            Some(_) => return Syntax::JsonLines,
            None => {}
        }
        let mut lines =
            text.lines().map(str::trim).filter(|it| !(it.is_empty() || it.starts_with('#')));
        let (first, second, last) =
            (lines.next().unwrap_or_default(), lines.next(), lines.next_back());
        let is_whole = |line: &str| {
            line.starts_with(['{', '[']) && serde_json::from_str::<IgnoredAny>(line).is_ok()
        };
        let only_first_is_broken =
            first.starts_with('{') && second.into_iter().chain(last).all(is_whole);
        if second.is_some() && (is_whole(first) || only_first_is_broken) {
            Syntax::JsonLines
        } else if is_toml(first) {
            Syntax::Toml
        } else if !first.starts_with(['{', '[', '/'])
            && (text.contains(':') || first.starts_with('-'))
        {
            Syntax::Yaml
        } else {
            Syntax::Json
        }
    }
}

/// Whether a line is `key = ...` or `[table]`.
fn is_toml(line: &str) -> bool {
    let is_key = |key: &str| {
        let mut outside_quotes = key.split(['"', '\'']).step_by(2).flat_map(str::chars);
        !key.is_empty() && outside_quotes.all(|c| c.is_alphanumeric() || "_-. \t".contains(c))
    };
    match line.strip_prefix('[') {
        Some(rest) => {
            rest.trim_start_matches('[').split_once(']').is_some_and(|(key, _)| is_key(key))
        }
        None => {
            let assigned = line.split_once('=').map(|(key, _)| key);
            assigned.is_some_and(|key| {
                is_key(key) && !key.starts_with("- ") && key.matches('"').count() % 2 == 0
            })
        }
    }
}

/// JSON values one after the other, as `jq` prints them. `None` if one is malformed.
pub(super) fn values(text: &str) -> Option<Vec<Range<usize>>> {
    let mut stream = serde_json::Deserializer::from_str(text).into_iter::<IgnoredAny>();
    let (mut ranges, mut start) = (Vec::new(), 0);
    while let Some(value) = stream.next() {
        value.ok()?;
        ranges.push(start..stream.byte_offset());
        start = stream.byte_offset();
    }
    Some(ranges)
}

/// The lines that are not blank.
pub(super) fn lines(text: &str) -> Vec<Range<usize>> {
    let (mut ranges, mut start) = (Vec::new(), 0);
    for line in text.split('\n') {
        // Joining files leaves the byte-order mark of each at the start of a line.
        let mark = line.len() - line.trim_start_matches('\u{feff}').len();
        ranges.extend((!line[mark..].trim().is_empty()).then(|| start + mark..start + line.len()));
        start += line.len() + 1;
    }
    ranges
}

#[cfg(test)]
mod tests {
    use super::Syntax;

    #[test]
    fn the_text_tells_the_syntax() {
        let cases = [
            ("{\n\"a\": 1}", Syntax::Json),
            ("{\"a\": 1", Syntax::Json),
            ("{a: 1}", Syntax::Json),
            ("[\n{\"a\": 1}\n", Syntax::Json),
            ("// note\n{\"a\": 1}", Syntax::Json),
            ("hello", Syntax::Json),
            ("[1]", Syntax::Json),
            ("1\n2\n", Syntax::JsonLines),
            ("{\n}\n{\n}\n", Syntax::JsonLines),
            ("{}\n{\"a\n", Syntax::JsonLines),
            ("{\"a\n{}\n{}\n", Syntax::JsonLines),
            ("# note\n[server]\nport = 1", Syntax::Toml),
            ("url = \"http://a\"", Syntax::Toml),
            ("command: a=b", Syntax::Yaml),
            ("- a=b", Syntax::Yaml),
            ("---\n{}", Syntax::Yaml),
        ];
        for (text, syntax) in cases {
            assert_eq!(Syntax::of_text(text), syntax, "{text}");
        }
    }
}
