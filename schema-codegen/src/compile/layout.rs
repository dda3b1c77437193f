//! Lays out the private part of the generated code straight from its tokens.
//!
//! That part is most of a file, and parsing it for prettyplease took most of the generator's time.
//! Only white space is chosen here, and it is left out only where two tokens cannot merge.

use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use std::fmt::Write;

/// A line that is longer than this breaks at its next comma.
const WIDTH: usize = 88;

/// Appends items at one level of indentation, each on a new line.
pub(super) fn write_items(text: &mut String, tokens: TokenStream) {
    let mut writer = Writer { line_start: text.len(), text, depth: 1, gap: Gap::Line };
    writer.sequence(tokens, true);
}

/// What goes before the next token.
#[derive(Clone, Copy, PartialEq)]
enum Gap {
    None,
    Space,
    Line,
}

struct Writer<'t> {
    text: &'t mut String,
    line_start: usize,
    depth: usize,
    gap: Gap,
}

/// What the tokens so far say about the next one, within one pair of brackets.
#[derive(Default)]
struct Context {
    /// The last token ends a value, so an operator after it has two sides.
    after_operand: bool,
    /// A `<` here would open generic arguments.
    takes_generics: bool,
    after_fn: bool,
    after_block: bool,
    in_arm: bool,
    in_closure_parameters: bool,
    open_generics: usize,
    operator: String,
}

impl Writer<'_> {
    fn push(&mut self, token: impl std::fmt::Display, next: Gap) {
        match self.gap {
            Gap::None => {}
            Gap::Space => self.text.push(' '),
            Gap::Line => {
                self.text.push('\n');
                self.line_start = self.text.len();
                (0..self.depth).for_each(|_| self.text.push_str("    "));
            }
        }
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{token}");
        self.gap = next;
    }

    fn attach(&mut self) {
        if self.gap == Gap::Space {
            self.gap = Gap::None;
        }
    }

    fn sequence(&mut self, tokens: TokenStream, is_block: bool) {
        let mut context = Context::default();
        for token in tokens {
            let starts_anew = match &token {
                TokenTree::Ident(word) => word != "else",
                TokenTree::Punct(punct) => punct.as_char() == '#',
                _ => true,
            };
            if std::mem::take(&mut context.after_block) && is_block && starts_anew {
                (self.gap, context.in_arm) = (Gap::Line, false);
            }
            match token {
                TokenTree::Group(group) => self.group(group, &mut context),
                TokenTree::Ident(word) => {
                    let word = word.to_string();
                    context.takes_generics =
                        context.after_fn || word.starts_with(char::is_uppercase);
                    context.after_fn = word == "fn";
                    context.after_operand =
                        !matches!(&*word, "if" | "match" | "let" | "mut" | "in" | "return");
                    self.push(word, Gap::Space);
                }
                TokenTree::Literal(literal) => {
                    (context.after_operand, context.takes_generics) = (true, false);
                    self.push(literal, Gap::Space);
                }
                TokenTree::Punct(punct) => {
                    context.operator.push(punct.as_char());
                    if punct.spacing() == Spacing::Alone || punct.as_char() == '\'' {
                        let operator = std::mem::take(&mut context.operator);
                        self.operator(&operator, &mut context, is_block);
                    }
                }
            }
        }
    }

    fn group(&mut self, group: Group, context: &mut Context) {
        let (delimiter, tokens) = (group.delimiter(), group.stream());
        // The tokens are moved, and not copied, once nothing else holds them.
        drop(group);
        let is_attribute = self.text.ends_with('#');
        let (open, close) = match delimiter {
            Delimiter::Brace => ("{", "}"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Parenthesis | Delimiter::None => ("(", ")"),
        };
        let is_block = delimiter == Delimiter::Brace && !tokens.is_empty();
        if delimiter != Delimiter::Brace && context.after_operand {
            self.attach();
        }
        self.push(open, if is_block { Gap::Line } else { Gap::None });
        self.depth += usize::from(is_block);
        self.sequence(tokens, is_block);
        self.depth -= usize::from(is_block);
        self.gap = if is_block { Gap::Line } else { Gap::None };
        self.push(close, if is_attribute { Gap::Line } else { Gap::Space });
        context.after_block = delimiter == Delimiter::Brace;
        (context.after_operand, context.takes_generics) = (!is_attribute, false);
    }

    fn operator(&mut self, operator: &str, context: &mut Context, is_block: bool) {
        let after_operand = std::mem::take(&mut context.after_operand);
        let takes_generics = std::mem::replace(&mut context.takes_generics, operator == "::");
        let is_nested = context.open_generics > 0 || context.in_closure_parameters;
        let (attaches, next) = match operator {
            ";" => (true, if is_block { Gap::Line } else { Gap::Space }),
            "," if is_nested => (true, Gap::Space),
            "," if std::mem::take(&mut context.in_arm) => (true, Gap::Line),
            "," => (
                true,
                if self.text.len() - self.line_start > WIDTH { Gap::Line } else { Gap::Space },
            ),
            ":" | "?" => (true, Gap::Space),
            "." | "::" | "!" => (after_operand, Gap::None),
            "<" if takes_generics => {
                context.open_generics += 1;
                (true, Gap::None)
            }
            _ if context.open_generics >= operator.len()
                && operator.bytes().all(|byte| byte == b'>') =>
            {
                context.open_generics -= operator.len();
                context.after_operand = true;
                (true, Gap::Space)
            }
            "|" if context.in_closure_parameters || !after_operand => {
                context.in_closure_parameters ^= true;
                if context.in_closure_parameters { (false, Gap::None) } else { (true, Gap::Space) }
            }
            "&" | "*" | "-" | "#" if !after_operand || operator == "#" => (false, Gap::None),
            _ if operator.ends_with('\'') => (false, Gap::None),
            _ => (false, Gap::Space),
        };
        if attaches {
            self.attach();
        }
        context.in_arm |= operator == "=>";
        context.after_operand |= operator == "?";
        self.push(operator, next);
    }
}

#[cfg(test)]
mod tests {
    use quote::quote;

    #[test]
    fn gives_each_statement_and_arm_a_line() {
        let mut text = String::new();
        super::write_items(
            &mut text,
            quote! {
                #[inline]
                fn check<'v, R: rt::Reader>(r: &'v mut R) -> Option<Vec<u8>> {
                    let end: Map<A, B> = r.members(at, |r, key| match key { "a" | "b" => f::<R, _>(-1), _ => None, })?;
                    if seen & 1 == 1 && !(value < 2) { end } else { ::core::matches!(a, b) }
                }
            },
        );
        let expected = r#"
    #[inline]
    fn check<'v, R: rt::Reader>(r: &'v mut R) -> Option<Vec<u8>> {
        let end: Map<A, B> = r.members(at, |r, key| match key {
            "a" | "b" => f::<R, _>(-1),
            _ => None,
        })?;
        if seen & 1 == 1 && !(value < 2) {
            end
        } else {
            ::core::matches!(a, b)
        }
    }"#;
        assert_eq!(text, expected);
    }
}
