//! The text of schema files, and places in it.

use std::path::PathBuf;
use std::sync::OnceLock;

/// How many characters of a line an excerpt shows before and from its place.
const EXCERPT_BEFORE: usize = 50;
const EXCERPT_AFTER: usize = 70;

/// One file that was read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FileId(pub u32);

/// A byte range in the decoded text of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// Files are far smaller than 4 GB, so their offsets fit.
    pub fn new(file: FileId, start: usize, end: usize) -> Span {
        Span { file, start: start as u32, end: end as u32 }
    }
}

/// Every file that was read, in the order of reading.
#[derive(Debug, Default)]
pub(crate) struct Sources {
    files: Vec<Source>,
}

#[derive(Debug)]
pub(crate) struct Source {
    /// What messages call it: the path as the user would write it, or a URI.
    pub name: String,
    /// Absolute. `None` for inline text and the built-in metaschemas.
    pub path: Option<PathBuf>,
    /// Decoded, without a byte-order mark, and with `\n` for every line break.
    pub text: String,
    line_starts: OnceLock<Vec<usize>>,
}

/// Both count from 1; the column is in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

/// The part of a line around a span, safe to print.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Excerpt {
    pub text: String,
    /// How many characters of `text` come before the span, and how many it covers.
    pub indent: usize,
    pub width: usize,
}

impl Sources {
    pub fn add(&mut self, name: String, path: Option<PathBuf>, text: String) -> FileId {
        self.files.push(Source { name, path, text, line_starts: OnceLock::new() });
        FileId(self.files.len() as u32 - 1)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Source> {
        self.files.iter()
    }

    pub fn position(&self, span: Span) -> Position {
        let (line, before, _) = self[span.file].split_line(span.start as usize);
        Position { line, column: before.chars().count() + 1 }
    }

    /// Unlike a column, it takes no longer to find in a long line.
    #[cfg(feature = "cli")]
    pub fn line(&self, span: Span) -> usize {
        self[span.file].split_line(span.start as usize).0
    }

    /// `file:line:column`.
    pub fn describe(&self, span: Span) -> String {
        let Position { line, column } = self.position(span);
        format!("{}:{line}:{column}", self[span.file].name)
    }

    pub fn excerpt(&self, span: Span) -> Excerpt {
        let (_, before, after) = self[span.file].split_line(span.start as usize);
        let from = before.char_indices().rev().nth(EXCERPT_BEFORE - 1).map_or(0, |(at, _)| at);
        let to = after.char_indices().nth(EXCERPT_AFTER).map_or(after.len(), |(at, _)| at);
        let ellipsis = |is_cut: bool| if is_cut { "..." } else { "" };
        let lead = format!("{}{}", ellipsis(from > 0), &before[from..]);
        let length = span.end.saturating_sub(span.start) as usize;
        let covered = after[..to].char_indices().take_while(|(at, _)| *at < length).count();
        let line = format!("{lead}{}{}", &after[..to], ellipsis(to < after.len()));
        Excerpt {
            text: line.chars().map(|c| if is_unprintable(c) { ' ' } else { c }).collect(),
            indent: lead.chars().count(),
            width: covered.max(1),
        }
    }
}

/// Characters that would end a line, drive a terminal or reorder the text around them.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

impl Source {
    /// The number of the line that holds `offset`, and that line's text on either side of it.
    fn split_line(&self, offset: usize) -> (usize, &str, &str) {
        let text = &self.text;
        let offset = (0..=offset.min(text.len())).rfind(|at| text.is_char_boundary(*at));
        let offset = offset.unwrap_or(0);
        let starts = self.line_starts.get_or_init(|| {
            std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        });
        let line = starts.partition_point(|start| *start <= offset);
        let end = starts.get(line).map_or(text.len(), |next| next - 1);
        (line, &text[starts[line - 1]..offset], &text[offset..end])
    }
}

impl std::ops::Index<FileId> for Sources {
    type Output = Source;
    fn index(&self, id: FileId) -> &Source {
        &self.files[id.0 as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters() {
        let mut sources = Sources::default();
        let file = sources.add("a.json".into(), None, "{\n\t\"é\": 12\n}".into());
        let span = Span::new(file, 9, 11);
        assert_eq!(sources.describe(span), "a.json:2:7");
        let expected = Excerpt { text: " \"é\": 12".into(), indent: 6, width: 2 };
        assert_eq!(sources.excerpt(span), expected);
    }

    #[test]
    fn long_lines_are_cut_around_the_place() {
        let mut sources = Sources::default();
        let file = sources.add("a".into(), None, format!("{0}X{0}", "é".repeat(5000)));
        let excerpt = sources.excerpt(Span::new(file, 10_000, 10_001));
        assert_eq!(excerpt.text.chars().nth(excerpt.indent), Some('X'));
        assert_eq!(excerpt.text.chars().count(), EXCERPT_BEFORE + EXCERPT_AFTER + 6);
    }
}
