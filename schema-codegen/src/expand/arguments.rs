//! The arguments of `include_schema!`.

use super::inline::Inline;
use crate::compile::Job;
use crate::diagnostic::{Diagnostic, Finding};
use crate::load::Input;
use crate::options::{Arity, Key};
use proc_macro2::{Delimiter, Ident, Spacing, Span, TokenStream, TokenTree};
use syn::{Error, Result};

/// The file name of an inline schema in messages. Its stem names the type if nothing else does.
const INLINE: &str = "<inline>";

const USAGE: &str = "expected a schema: a path in quotes, relative to the crate's Cargo.toml, or \
                     JSON in braces";

#[derive(Default)]
pub(super) struct Call {
    pub job: Job,
    /// Each input's name in messages, and where the call gives it.
    inputs: Vec<(String, Span)>,
    inline: Option<Inline>,
    options: Vec<(Key, Span)>,
}

impl Call {
    pub fn parse(arguments: TokenStream) -> Result<Call> {
        let mut call = Call::default();
        for argument in split(arguments) {
            match &argument[..] {
                [TokenTree::Ident(name)] => call.option(name, None)?,
                [TokenTree::Ident(name), equals, value @ ..] if is_punct(equals, '=') => {
                    call.option(name, Some(value))?;
                }
                _ => each(&argument).iter().try_for_each(|input| call.input(input))?,
            }
        }
        if call.inputs.is_empty() { Err(Error::new(Span::call_site(), USAGE)) } else { Ok(call) }
    }

    /// The part of the call that a finding is about.
    pub fn span_of(&self, finding: &Finding) -> Span {
        let inline = self.inline.as_ref().filter(|_| finding.file() == Some(INLINE));
        let token = inline.and_then(|inline| inline.span_at(finding.column()?));
        let is_in_patch = self.job.options.patch.iter().any(|it| it.to_str() == finding.file());
        let option = self.options.iter().find(|(key, _)| {
            finding.message().starts_with(&key.heading()) || is_in_patch && *key == Key::Patch
        });
        let input = self.inputs.iter().find(|(name, _)| finding.file() == Some(name));
        let input = input.or(self.inputs.first()).map(|(_, span)| *span);
        token.or(option.map(|(_, span)| *span)).or(input).unwrap_or_else(Span::call_site)
    }

    fn input(&mut self, tokens: &[TokenTree]) -> Result<()> {
        let span = start(tokens);
        match (tokens, string(tokens)) {
            ([TokenTree::Group(group)], _) if group.delimiter() == Delimiter::Brace => {
                let inline = Inline::of(group.clone());
                self.text(inline.text.clone(), span)?;
                self.inline = Some(inline);
            }
            (_, Some(text)) if is_schema_text(&text) => self.text(text, span)?,
            (_, Some(path)) => {
                self.job.inputs.push(Input::File(path.clone().into()));
                self.inputs.push((path, span));
            }
            _ => return Err(Error::new(span, USAGE)),
        }
        Ok(())
    }

    fn text(&mut self, text: String, span: Span) -> Result<()> {
        if self.inputs.iter().any(|(name, _)| name == INLINE) {
            return Err(Error::new(span, "a call takes only one inline schema"));
        }
        self.job.inputs.push(Input::Text { name: INLINE.into(), bytes: text.into() });
        self.inputs.push((INLINE.into(), span));
        Ok(())
    }

    fn option(&mut self, name: &Ident, value: Option<&[TokenTree]>) -> Result<()> {
        if let Some(text) = value.and_then(string).filter(|_| name == "inline") {
            return self.text(text, start(value.unwrap_or_default()));
        }
        let key = Key::named(&name.to_string()).map_err(|error| refuse(error, name.span()))?;
        let at_name = |problem: &str| refuse(key.error(problem), name.span());
        if key.arity() != Arity::Many && self.options.iter().any(|(known, _)| *known == key) {
            return Err(at_name("it is given twice"));
        }
        self.options.push((key, name.span()));
        match (value, key.arity()) {
            (None, Arity::Switch) => {
                self.job.options.set(key, "true").map_err(|e| refuse(e, name.span()))
            }
            (None | Some([]), _) => Err(at_name("it needs a value, after `=`")),
            (Some(value), Arity::Many) => {
                each(value).iter().try_for_each(|one| self.value(key, one))
            }
            (Some(value), _) => self.value(key, value),
        }
    }

    /// One value, or pairs in braces.
    fn value(&mut self, key: Key, tokens: &[TokenTree]) -> Result<()> {
        let options = &mut self.job.options;
        let pairs = match tokens {
            [TokenTree::Group(group)] if group.delimiter() == Delimiter::Brace => {
                split(group.stream())
            }
            _ => return options.set(key, &text(key, tokens)).map_err(|e| refuse(e, start(tokens))),
        };
        for pair in pairs {
            let (left, right) = match &pair[..] {
                [left, sign, right @ ..] if is_punct(sign, ':') || is_punct(sign, '=') => {
                    (left, right)
                }
                _ => return Err(Error::new(start(&pair), "expected `\"key\": value`")),
            };
            let left = text(key, std::slice::from_ref(left));
            let lists = matches!(key, Key::Derive | Key::Attribute);
            for one in if lists { each(right) } else { vec![right.to_vec()] } {
                options
                    .set_pair(key, &left, &text(key, &one))
                    .map_err(|e| refuse(e, start(&one)))?;
            }
        }
        Ok(())
    }
}

/// No path looks like this.
fn is_schema_text(text: &str) -> bool {
    text.contains('\n') || (text.trim_start().starts_with('{') && text.trim_end().ends_with('}'))
}

fn refuse(error: Diagnostic, span: Span) -> Error {
    Error::new(span, Finding::from(error).plain())
}

fn start(tokens: &[TokenTree]) -> Span {
    tokens.first().map_or_else(Span::call_site, TokenTree::span)
}

fn is_punct(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign)
}

/// The value of a lone string literal.
pub(super) fn string(tokens: &[TokenTree]) -> Option<String> {
    let [TokenTree::Literal(literal)] = tokens else { return None };
    if let syn::Lit::Str(text) = syn::Lit::new(literal.clone()) { Some(text.value()) } else { None }
}

/// A value as the command line would have it. Quotes are optional where the rest is Rust tokens.
fn text(key: Key, tokens: &[TokenTree]) -> String {
    string(tokens).unwrap_or_else(|| {
        let text = tokens.iter().cloned().collect::<TokenStream>().to_string();
        let has_hyphens = matches!(key, Key::Draft | Key::Allow | Key::Deny);
        if has_hyphens { text.replace(' ', "") } else { text }
    })
}

/// The items of an array, or else the one value.
fn each(tokens: &[TokenTree]) -> Vec<Vec<TokenTree>> {
    match tokens {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::Bracket => {
            split(group.stream())
        }
        _ => vec![tokens.to_vec()],
    }
}

/// Splits at the commas that are outside `<` and `>`.
fn split(stream: TokenStream) -> Vec<Vec<TokenTree>> {
    let (mut parts, mut part, mut depth) = (Vec::new(), Vec::new(), 0usize);
    for token in flatten(stream) {
        let after_hyphen = matches!(part.last(), Some(TokenTree::Punct(sign))
            if sign.as_char() == '-' && sign.spacing() == Spacing::Joint);
        if is_punct(&token, ',') && depth == 0 {
            parts.push(std::mem::take(&mut part));
            continue;
        }
        depth += usize::from(is_punct(&token, '<'));
        depth = depth.saturating_sub(usize::from(is_punct(&token, '>') && !after_hyphen));
        part.push(token);
    }
    parts.extend((!part.is_empty()).then_some(part));
    parts
}

/// Removes the invisible groups that `macro_rules!` puts around what it passes on.
fn flatten(stream: TokenStream) -> Vec<TokenTree> {
    let unwrap = |token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => flatten(group.stream()),
        token => vec![token],
    };
    stream.into_iter().flat_map(unwrap).collect()
}
