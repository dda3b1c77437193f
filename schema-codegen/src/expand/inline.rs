//! A schema written in the macro as JSON tokens.

use proc_macro2::{Delimiter, Group, Span, TokenTree};

/// The schema as one line of JSON, and which token each part of that line came from.
#[derive(Default)]
pub(super) struct Inline {
    pub text: String,
    columns: usize,
    tokens: Vec<(usize, Span)>,
}

impl Inline {
    pub fn of(schema: Group) -> Inline {
        let mut inline = Inline::default();
        inline.token(TokenTree::Group(schema));
        inline
    }

    /// `column` counts from 1.
    pub fn span_at(&self, column: usize) -> Option<Span> {
        self.tokens.iter().rfind(|(start, _)| *start < column).map(|(_, span)| *span)
    }

    /// What is not JSON is passed on, for the JSON parser to refuse.
    fn token(&mut self, token: TokenTree) {
        let span = token.span();
        match token {
            TokenTree::Group(group) => {
                let (open, close) = match group.delimiter() {
                    Delimiter::Brace => ("{", "}"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::None => ("", ""),
                };
                self.push(open, span);
                group.stream().into_iter().for_each(|inner| self.token(inner));
                self.push(close, group.span_close());
            }
            TokenTree::Punct(punct) if matches!(punct.as_char(), ',' | ':') => {
                self.push(&format!("{punct} "), span);
            }
            TokenTree::Punct(punct) => self.push(&punct.to_string(), span),
            word => {
                // Without a space, `1 2` would read as `12`.
                if self.text.ends_with(char::is_alphanumeric) {
                    self.push(" ", span);
                }
                let text = match super::arguments::string(std::slice::from_ref(&word)) {
                    Some(text) => serde_json::Value::from(text).to_string(),
                    None => word.to_string(),
                };
                self.push(&text, span);
            }
        }
    }

    fn push(&mut self, text: &str, span: Span) {
        self.tokens.push((self.columns, span));
        self.columns += text.chars().count();
        self.text.push_str(text);
    }
}
