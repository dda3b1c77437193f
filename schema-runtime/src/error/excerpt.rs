//! The line of a file that an error is in, made safe to print.

use super::found::{HIDDEN, is_unprintable};
use std::fmt::{self, Formatter};
use std::ops::Range;
use std::sync::Arc;

/// How many characters of a line an excerpt shows before and from its place.
const BEFORE: usize = 50;
const AFTER: usize = 70;

/// Where an error is written in a file.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Source {
    pub file: Option<Arc<str>>,
    pub span: Option<Range<usize>>,
    pub excerpt: Option<Excerpt>,
    pub help: Option<String>,
}

/// The part of a line around a span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    pub text: String,
    /// The bytes of `text` that the span covers.
    pub marked: Range<usize>,
}

impl Excerpt {
    /// All ranges are offsets in the file's `text`.
    pub fn new(
        text: &str,
        line: Range<usize>,
        span: Range<usize>,
        hidden: &[Range<usize>],
    ) -> Self {
        let start = span.start.clamp(line.start, line.end);
        let start = (line.start..=start).rfind(|at| text.is_char_boundary(*at)).unwrap_or(start);
        let from = text[line.start..start].char_indices().rev().nth(BEFORE - 1);
        let to = text[start..line.end].char_indices().nth(AFTER);
        let from = from.map_or(line.start, |(at, _)| line.start + at);
        let to = to.map_or(line.end, |(at, _)| start + at);
        let hidden: Vec<_> = hidden.iter().filter(|it| it.start < to && from < it.end).collect();

        let mut shown = String::from(if from > line.start { "..." } else { "" });
        let (mut marked, mut was_hidden) = (None::<Range<usize>>, false);
        let mut piece = shown.len();
        for (at, c) in text[from..to].char_indices().map(|(at, c)| (from + at, c)) {
            let is_hidden = hidden.iter().any(|range| range.contains(&at));
            if !(is_hidden && was_hidden) {
                piece = shown.len();
                match is_hidden {
                    true => shown += HIDDEN,
                    false => shown.push(if is_unprintable(c) { ' ' } else { c }),
                }
            }
            was_hidden = is_hidden;
            if at == start || start < at && at < span.end {
                marked.get_or_insert(piece..piece).end = shown.len();
            }
        }
        let marked = marked.unwrap_or(shown.len()..shown.len());
        Excerpt { text: shown + if to < line.end { "..." } else { "" }, marked }
    }

    /// How many columns of a terminal come before the span.
    pub fn indent(&self) -> usize {
        self.text[..self.marked.start].chars().map(columns).sum()
    }

    /// How many it covers, and at least one.
    pub fn width(&self) -> usize {
        self.text[self.marked.clone()].chars().map(columns).sum::<usize>().max(1)
    }
}

/// Combining marks take no column. East Asian characters and emoji take two.
fn columns(c: char) -> usize {
    match u32::from(c) {
        0x300..=0x36f | 0x200b..=0x200d | 0xfe00..=0xfe0f | 0xfeff => 0,
        0x1100..=0x115f
        | 0x2e80..=0xa4cf
        | 0xac00..=0xd7a3
        | 0xf900..=0xfaff
        | 0xfe30..=0xfe6f
        | 0xff01..=0xff60
        | 0x1f300..=0x1f64f
        | 0x1f680..=0x1f6ff
        | 0x1f900..=0x1faff
        | 0x20000..=0x3fffd => 2,
        _ => 1,
    }
}

impl Source {
    /// The lines under a message, each after a line break.
    pub fn write_details(&self, f: &mut Formatter<'_>, line: usize) -> fmt::Result {
        let pad = " ".repeat(line.to_string().len());
        if let Some(excerpt) = &self.excerpt {
            let (indent, marks) = (" ".repeat(excerpt.indent()), "^".repeat(excerpt.width()));
            write!(f, "\n{pad} |\n{line} | {}\n{pad} | {indent}{marks}", excerpt.text)?;
        }
        self.help.iter().try_for_each(|help| write!(f, "\n{pad} = {help}"))
    }
}

#[cfg(test)]
mod tests {
    use super::{AFTER, BEFORE, Excerpt};

    #[test]
    fn long_lines_are_cut_around_the_place() {
        let text = format!("{0}X{0}", "é".repeat(5000));
        let excerpt = Excerpt::new(&text, 0..text.len(), 10_000..10_001, &[]);
        assert_eq!(excerpt.text.chars().nth(excerpt.indent()), Some('X'));
        assert_eq!(excerpt.text.chars().count(), BEFORE + AFTER + 6);
    }

    #[test]
    fn the_caret_follows_what_is_shown() {
        let text = "{鍵: ab,\tb: 12, c: long secret}";
        let at = |part: &str| text.find(part).map(|at| at..at + part.len()).unwrap();
        let excerpt = Excerpt::new(text, 0..text.len(), at("12"), &[at("ab"), at("long secret")]);
        assert_eq!(excerpt.text, "{鍵: <hidden>, b: 12, c: <hidden>}");
        assert_eq!((excerpt.indent(), excerpt.width()), (18, 2));
    }
}
