//! The text of schema files, and places in it.

pub(crate) use schema_runtime::__private::{Excerpt, is_unprintable};
use std::ops::Range;
use std::path::PathBuf;
use std::sync::OnceLock;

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

    /// It shows nothing of the `hidden` ranges of the file.
    pub fn excerpt(&self, span: Span, hidden: &[Range<usize>]) -> Excerpt {
        let source = &self[span.file];
        let (line, before, after) = source.split_line(span.start as usize);
        let start = source.line_starts()[line - 1];
        let line = start..start + before.len() + after.len();
        Excerpt::new(&source.text, line, span.start as usize..span.end as usize, hidden)
    }
}

impl Source {
    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            std::iter::once(0).chain(self.text.match_indices('\n').map(|(at, _)| at + 1)).collect()
        })
    }

    /// The number of the line that holds `offset`, and that line's text on either side of it.
    fn split_line(&self, offset: usize) -> (usize, &str, &str) {
        let text = &self.text;
        let offset = (0..=offset.min(text.len())).rfind(|at| text.is_char_boundary(*at));
        let offset = offset.unwrap_or(0);
        let starts = self.line_starts();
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
        let excerpt = sources.excerpt(span, &[]);
        assert_eq!((&*excerpt.text, excerpt.indent(), excerpt.width()), (" \"é\": 12", 6, 2));
    }
}
