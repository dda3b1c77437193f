//! JSON with comments to plain JSON, with every value left at its offset.

use std::borrow::Cow;
use std::ops::Range;

pub(super) struct Blanked<'t> {
    pub text: Cow<'t, str>,
    pub first_comment: Option<usize>,
}

/// Puts spaces in place of comments. Trailing commas go too, in a file that has comments or is
/// known to allow them. Elsewhere they are a slip that the file's real reader would refuse.
pub(super) fn blank(text: &str, is_jsonc: bool) -> Blanked<'_> {
    let (mut gaps, commas) = scan(text);
    let first_comment = gaps.first().map(|comment| comment.start);
    if is_jsonc || first_comment.is_some() {
        gaps.extend(commas.into_iter().map(|at| at..at + 1));
    }
    let mut text = Cow::Borrowed(text);
    for gap in gaps {
        let spaces = " ".repeat(gap.len());
        text.to_mut().replace_range(gap, &spaces);
    }
    Blanked { text, first_comment }
}

/// The comments, and the commas between a value and a closing bracket.
fn scan(text: &str) -> (Vec<Range<usize>>, Vec<usize>) {
    let (bytes, mut comments, mut commas) = (text.as_bytes(), Vec::new(), Vec::new());
    let (mut at, mut comma, mut is_after_value) = (0, None, false);
    while let Some(byte) = bytes.get(at) {
        if let Some(length) = (*byte == b'/').then(|| comment_length(&text[at..])).flatten() {
            comments.push(at..at + length);
            at += length;
            continue;
        }
        if !byte.is_ascii_whitespace() {
            commas.extend(comma.filter(|_| matches!(byte, b'}' | b']')));
            comma = (*byte == b',' && is_after_value).then_some(at);
            is_after_value = !matches!(byte, b'{' | b'[' | b',' | b':');
        }
        at += if *byte == b'"' { string_length(&bytes[at..]) } else { 1 };
    }
    (comments, commas)
}

fn comment_length(text: &str) -> Option<usize> {
    match text.strip_prefix("/*") {
        Some(rest) => rest.find("*/").map(|length| length + 4),
        None => text.starts_with("//").then(|| text.find('\n').unwrap_or(text.len())),
    }
}

/// Of the string that the bytes start with, with its quotes. An unclosed one takes all the rest.
pub(super) fn string_length(bytes: &[u8]) -> usize {
    let mut at = 1;
    while let Some(byte) = bytes.get(at) {
        match byte {
            b'"' => return at + 1,
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
    bytes.len()
}

#[cfg(test)]
mod tests {
    use super::blank;

    #[test]
    fn only_comments_and_trailing_commas_go() {
        assert_eq!(
            blank("[\"//\\\"/*\", /*é*/ 1, // x\n]", false).text,
            "[\"//\\\"/*\",        1      \n]"
        );
        assert_eq!(blank("[1,]", false).text, "[1,]");
        assert_eq!(blank("[[,],1,,]", true).text, "[[,],1,,]");
    }
}
