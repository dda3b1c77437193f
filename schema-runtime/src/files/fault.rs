//! Why a text cannot be read as a document.

use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Fault {
    pub cause: Cause,
    /// What it quotes from the text is in backticks.
    pub message: String,
    pub help: Option<&'static str>,
    pub span: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    Syntax,
    TooDeep,
    TooLarge,
    /// The text was read all the same, without a YAML tag.
    UnknownTag,
    /// The text was read all the same, as libyaml reads it.
    Nonstandard,
    /// The text was read all the same, without its comments.
    Comments,
}

impl Fault {
    pub(super) fn new(cause: Cause, span: Range<usize>, message: impl Into<String>) -> Fault {
        Fault { cause, message: message.into(), help: None, span }
    }

    pub(super) fn syntax(span: Range<usize>, message: impl Into<String>) -> Fault {
        Fault::new(Cause::Syntax, span, message)
    }

    pub(super) fn help(self, help: &'static str) -> Fault {
        Fault { help: Some(help), ..self }
    }
}

/// What pasting from a web page or a chat leaves behind is hard to see in a parser's message.
pub fn likely_cause(text: &str, offset: usize, is_yaml: bool) -> Option<&'static str> {
    let line = text.bytes().take(offset).filter(|byte| *byte == b'\n').count() + 1;
    // A YAML parser often notices a fault only on the next line.
    let near = text.lines().take(line).skip(line.saturating_sub(2));
    let causes = near.filter_map(|line| match line {
        _ if line.trim_start().starts_with("```") => {
            Some("remove the Markdown fence around the text")
        }
        _ if line.contains(":\u{a0}")
            || line.contains("=\u{a0}")
            || line.trim_start_matches(' ').starts_with('\u{a0}') =>
        {
            Some("there is a no-break space, U+00A0, near here; make it a plain one")
        }
        _ if line.starts_with('\t') && is_yaml => {
            Some("YAML is indented with spaces, and not with tabs")
        }
        _ => None,
    });
    causes.last()
}
