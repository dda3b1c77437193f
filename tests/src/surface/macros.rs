//! Expands calls of the runtime's macros by their `macro_rules!` in this checkout, so that an impl
//! which such a macro loses is missed like any other.

use crate::Result;
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;
use schema_test_support::files;
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::LazyLock;
use syn::parse::{Parse, ParseStream, Parser};

/// The rules of each macro, by its name without leading underscores.
#[derive(Default)]
pub(super) struct Macros(BTreeMap<String, Vec<TokenTree>>);

/// What a `$variable` matched. Inside `$(...)*` it has a value for each round.
#[derive(Clone)]
enum Capture {
    One(Vec<TokenTree>),
    Rounds(Vec<Capture>),
}

type Captures = BTreeMap<String, Capture>;

impl Macros {
    pub fn of_runtime() -> Result<Self> {
        // As text, since tokens cannot be shared between threads.
        static SOURCES: LazyLock<Result<Vec<(String, String)>>> =
            LazyLock::new(|| exported(&files::checkout().join("schema-runtime/src")));
        let mut macros = Self::default();
        for (name, rules) in SOURCES.as_ref().map_err(ToString::to_string)? {
            let rules: TokenStream = rules.parse().map_err(|error| format!("{name}!: {error}"))?;
            macros.0.entry(name.clone()).or_insert(Vec::from_iter(rules));
        }
        Ok(macros)
    }

    pub fn expand(&self, call: &syn::Macro) -> Result<TokenStream> {
        let name = call.path.segments.last().map(|it| it.ident.to_string()).unwrap_or_default();
        if name == "compile_error" {
            return Ok(TokenStream::new());
        }
        let rules = self.0.get(name.trim_start_matches('_'));
        let rules = rules.ok_or_else(|| format!("the runtime exports no macro `{name}`"))?;
        // A rule is five tokens: `(pattern) = > {body} ;`.
        let expansion = rules.chunks(5).find_map(|rule| {
            let [TokenTree::Group(pattern), _, _, TokenTree::Group(body), ..] = rule else {
                return None;
            };
            let mut captures = Captures::new();
            match_all(pattern, call.tokens.clone(), &mut captures)?;
            Some(transcribe(body, &captures))
        });
        Ok(expansion.ok_or_else(|| format!("no rule matches `{name}!({})`", call.tokens))?)
    }
}

fn exported(path: &Path) -> Result<Vec<(String, String)>> {
    let mut found = Vec::new();
    if path.is_dir() {
        for entry in files::entries(path)? {
            found.extend(exported(&entry)?);
        }
    } else if path.extension().is_some_and(|it| it == "rs") {
        let text = files::read(path)?;
        let file = text.contains("#[macro_export]").then(|| syn::parse_file(&text)).transpose()?;
        for item in file.into_iter().flat_map(|file| file.items) {
            if let syn::Item::Macro(syn::ItemMacro { ident: Some(name), mac, .. }) = item {
                let name = name.to_string().trim_start_matches('_').to_owned();
                found.push((name, mac.tokens.to_string()));
            }
        }
    }
    Ok(found)
}

fn is(token: &TokenTree, characters: &str) -> bool {
    matches!(token, TokenTree::Punct(punct) if characters.contains(punct.as_char()))
}

/// After `$(...)`: the separator, and the tokens that follow the `*`, `+` or `?`.
fn separator(tokens: &[TokenTree]) -> (&[TokenTree], &[TokenTree]) {
    let mut parts = tokens.splitn(2, |token| is(token, "*+?"));
    (parts.next().unwrap_or_default(), parts.next().unwrap_or_default())
}

fn match_all(pattern: &Group, input: TokenStream, captures: &mut Captures) -> Option<()> {
    let (pattern, input) = (Vec::from_iter(pattern.stream()), Vec::from_iter(input));
    match_start(&pattern, &input, captures)?.is_empty().then_some(())
}

/// Gives the input that is left.
fn match_start<'a>(
    mut pattern: &[TokenTree],
    mut input: &'a [TokenTree],
    captures: &mut Captures,
) -> Option<&'a [TokenTree]> {
    loop {
        (pattern, input) = match (pattern, input) {
            ([], _) => return Some(input),
            ([sign, TokenTree::Group(repeated), rest @ ..], _) if is(sign, "$") => {
                let (separator, rest) = separator(rest);
                (rest, match_rounds(repeated, separator, input, captures))
            }
            ([sign, name, _, kind, rest @ ..], _) if is(sign, "$") => {
                let (taken, left) = input.split_at_checked(fragment(&kind.to_string(), input)?)?;
                captures.insert(name.to_string(), Capture::One(taken.to_vec()));
                (rest, left)
            }
            ([TokenTree::Group(wanted), rest @ ..], [TokenTree::Group(given), left @ ..]) => {
                match_all(wanted, given.stream(), captures)?;
                (rest, left)
            }
            ([wanted, rest @ ..], [given, left @ ..]) => {
                (wanted.to_string() == given.to_string()).then_some((rest, left))?
            }
            (_, []) => return None,
        };
    }
}

fn match_rounds<'a>(
    repeated: &Group,
    separator: &[TokenTree],
    mut input: &'a [TokenTree],
    captures: &mut Captures,
) -> &'a [TokenTree] {
    let first = Vec::from_iter(repeated.stream());
    let later = [separator, &first].concat();
    for pattern in std::iter::once(&first).chain(std::iter::repeat(&later)) {
        let mut round = Captures::new();
        match match_start(pattern, input, &mut round) {
            Some(left) if left.len() < input.len() => input = left,
            _ => break,
        }
        for (name, capture) in round {
            if let Capture::Rounds(all) = captures.entry(name).or_insert(Capture::Rounds(vec![])) {
                all.push(capture);
            }
        }
    }
    input
}

/// How many tokens at the start of the input are a fragment of this kind, such as `ty`.
fn fragment(kind: &str, input: &[TokenTree]) -> Option<usize> {
    fn length<T: Parse>(input: &[TokenTree]) -> Option<usize> {
        let rest = |stream: ParseStream| stream.parse::<T>().and_then(|_| stream.parse());
        let rest: TokenStream = rest.parse2(input.iter().cloned().collect()).ok()?;
        Some(input.len() - rest.into_iter().count())
    }
    match kind {
        "ident" => matches!(input.first()?, TokenTree::Ident(_)).then_some(1),
        "ty" | "path" => length::<syn::Type>(input),
        "expr" | "pat" => length::<syn::Expr>(input),
        "literal" => length::<syn::Lit>(input),
        "meta" => length::<syn::Meta>(input),
        "vis" => length::<syn::Visibility>(input),
        _ => Some(1),
    }
}

fn transcribe(body: &Group, captures: &Captures) -> TokenStream {
    let tokens = Vec::from_iter(body.stream());
    let (mut output, mut left) = (TokenStream::new(), &tokens[..]);
    loop {
        left = match left {
            [] => return output,
            [sign, TokenTree::Group(repeated), rest @ ..] if is(sign, "$") => {
                let (separator, rest) = separator(rest);
                let rounds = (0..).map_while(|index| round(repeated, captures, index));
                for (index, round) in rounds.enumerate() {
                    output.extend(separator.iter().filter(|_| index > 0).cloned());
                    output.extend(transcribe(repeated, &round));
                }
                rest
            }
            [sign, name, rest @ ..] if is(sign, "$") => {
                match captures.get(&name.to_string()) {
                    Some(Capture::One(tokens)) => output.extend(tokens.iter().cloned()),
                    // The only variable that no pattern binds is `$crate`.
                    _ => output.extend(quote!(::schema_runtime)),
                }
                rest
            }
            [TokenTree::Group(group), rest @ ..] => {
                let group = Group::new(group.delimiter(), transcribe(group, captures));
                output.extend([TokenTree::Group(group)]);
                rest
            }
            [token, rest @ ..] => {
                output.extend([token.clone()]);
                rest
            }
        };
    }
}

/// The captures in one round of a repetition, or `None` after its last.
fn round(repeated: &Group, captures: &Captures, index: usize) -> Option<Captures> {
    let (mut round, mut repeats) = (captures.clone(), false);
    for (name, capture) in captures.iter().filter(|(name, _)| uses(repeated, name)) {
        if let Capture::Rounds(all) = capture {
            round.insert(name.clone(), all.get(index)?.clone());
            repeats = true;
        }
    }
    repeats.then_some(round)
}

fn uses(body: &Group, name: &str) -> bool {
    let tokens = Vec::from_iter(body.stream());
    tokens.windows(2).any(|pair| is(&pair[0], "$") && pair[1].to_string() == name)
        || tokens.iter().any(|token| matches!(token, TokenTree::Group(inner) if uses(inner, name)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repetitions_expand_and_an_unknown_call_is_an_error() {
        let rules = quote!(($name:ident: $($held:ty),* $(,)?) => { $(f::<$name, $held>)|* };);
        let macros = Macros([("each".to_owned(), Vec::from_iter(rules))].into());
        let expand = |call| macros.expand(&syn::parse_str(call).unwrap());
        let expansion = expand("rt::each!(A: Map<B, C>, u8,)").unwrap().to_string();
        assert_eq!(expansion.replace(' ', ""), "f::<A,Map<B,C>>|f::<A,u8>");
        assert!(expand("rt::each!(1)").is_err() && expand("rt::other!()").is_err());
    }
}
