//! Titles and descriptions as doc comments that hold no doctest, no HTML and no link to an item.

use crate::describe::is_unprintable;
use proc_macro2::TokenStream;
use quote::quote;

/// `markdown` is our own, and follows as it is.
pub(super) fn doc_attributes(texts: &[&str], markdown: &[String]) -> TokenStream {
    let paragraphs: Vec<Vec<String>> = texts
        .iter()
        .map(|text| doc_lines(text))
        .chain([markdown.to_vec()])
        .filter(|lines| !lines.is_empty())
        .collect();
    let lines = paragraphs
        .join(&String::new())
        .into_iter()
        .map(|line| if line.is_empty() { line } else { format!(" {line}") });
    quote!(#(#[doc = #lines])*)
}

fn doc_lines(text: &str) -> Vec<String> {
    let (mut lines, mut is_code) = (Vec::new(), false);
    for line in
        text.trim().replace("\r\n", "\n").split(['\n', '\r']).filter(|_| !text.trim().is_empty())
    {
        let line: String = line
            .chars()
            .map(|character| if is_unprintable(character) { ' ' } else { character })
            .collect();
        let trimmed = line.trim();
        let is_fence = trimmed.starts_with("```") && !trimmed.trim_start_matches('`').contains('`')
            || trimmed.starts_with("~~~");
        if is_fence {
            // After a blank line, a fence at the margin is inside no list and no HTML block.
            lines.extend(
                if is_code { ["```"].as_slice() } else { &["", "```text"] }
                    .iter()
                    .map(|line| (*line).to_owned()),
            );
            is_code = !is_code;
        } else {
            lines.push(if is_code { line.trim_end().to_owned() } else { prose(trimmed) });
        }
    }
    lines.extend(is_code.then(|| "```".to_owned()));
    lines
}

fn prose(line: &str) -> String {
    // Four spaces start a code block, also after the mark of a list or a quote.
    let line = line.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    let has_plain_spans = line.matches('`').count().is_multiple_of(2) && !line.contains("``");
    let (mut escaped, mut is_span) = (String::with_capacity(line.len()), false);
    for (at, character) in line.char_indices() {
        let is_markup = match character {
            '`' if has_plain_spans => {
                is_span = !is_span;
                false
            }
            _ if is_span => false,
            '[' => !starts_web_link(&line[at..]),
            '~' => line[at..].starts_with("~~") || line[..at].ends_with('~'),
            '`' | '<' | '\\' => true,
            _ => false,
        };
        if is_markup {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

fn starts_web_link(text: &str) -> bool {
    const LONGEST_LABEL: usize = 200;
    let close =
        text.bytes().take(LONGEST_LABEL).skip(1).position(|byte| matches!(byte, b'[' | b']'));
    close.is_some_and(|close| {
        ["](http://", "](https://"].iter().any(|start| text[close + 1..].starts_with(start))
    })
}

#[cfg(test)]
mod tests {
    use super::doc_lines;

    #[test]
    fn code_blocks_become_text() {
        assert_eq!(
            doc_lines("a\n```rust\n  panic!();\n~~~\n```"),
            ["a", "", "```text", "  panic!();", "```", "", "```text", "```"]
        );
        assert_eq!(doc_lines("a\n\n    b\n-     c\n> ```"), ["a", "", "b", "- c", r"> \`\`\`"]);
    }

    #[test]
    fn only_web_links_and_code_spans_stay_markup() {
        assert_eq!(
            doc_lines("[a] <b> `<c>` [d](https://e)\u{202e}"),
            [r"\[a] \<b> `<c>` [d](https://e)"]
        );
    }
}
