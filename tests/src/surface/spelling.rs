//! One spelling for each type, however the code imports it and lays it out.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use std::collections::{BTreeMap, BTreeSet};
use syn::UseTree;

/// The crates whose items are spelled by their last segment alone.
const LIBRARIES: [&str; 6] = ["std", "core", "alloc", "serde", "serde_json", "schema_runtime"];
/// Words that can stand before a path without being a part of it.
const KEYWORDS: [&str; 6] = ["as", "const", "dyn", "impl", "mut", "where"];

/// What the names in a generated file stand for.
#[derive(Default)]
pub(super) struct Names {
    /// The public types.
    pub declared: BTreeSet<String>,
    pub imports: BTreeMap<String, Vec<String>>,
}

impl Names {
    /// For the owner `Pet`, `::std::borrow::Cow<'_, self::Pet,>` is `Cow<'_, Self>`.
    pub fn spell(&self, tokens: &dyn ToTokens, owner: &str) -> String {
        let tokens = Vec::from_iter(tokens.to_token_stream());
        let (mut text, mut rest) = (String::new(), &tokens[..]);
        while let [token, after @ ..] = rest {
            let path = take_path(&mut rest);
            let word = if path.is_empty() {
                rest = after;
                self.token(token, owner)
            } else {
                self.path(path, owner)
            };
            let is_letter = |character: char| character.is_alphanumeric() || character == '_';
            if text.ends_with(is_letter) && word.starts_with(is_letter) {
                text.push(' ');
            }
            text += &word;
        }
        text.trim_end_matches([',', ' ']).replace(", >", ">")
    }

    fn token(&self, token: &TokenTree, owner: &str) -> String {
        match token {
            TokenTree::Group(group) => {
                let inner = self.spell(&group.stream(), owner);
                match group.delimiter() {
                    Delimiter::Parenthesis => format!("({inner})"),
                    Delimiter::Brace => format!("{{{inner}}}"),
                    Delimiter::Bracket => format!("[{inner}]"),
                    Delimiter::None => inner,
                }
            }
            TokenTree::Punct(punct) if punct.as_char() == ',' => ", ".to_owned(),
            _ => token.to_string(),
        }
    }

    fn path(&self, path: Vec<String>, owner: &str) -> String {
        match &self.resolve(path)[..] {
            [name] if name == owner => "Self".to_owned(),
            [root, .., name] if LIBRARIES.contains(&root.as_str()) => {
                // A schema may have taken the name, as in `struct Value(::serde_json::Value)`.
                if self.declared.contains(name) { format!("::{name}") } else { name.clone() }
            }
            path => path.join("::"),
        }
    }

    fn resolve(&self, mut path: Vec<String>) -> Vec<String> {
        if path.len() > 1 && (path[0] == "self" || path[0] == "super") {
            path.remove(0);
        }
        let first = path.first().filter(|first| !self.declared.contains(*first));
        match first.and_then(|first| self.imports.get(first)) {
            Some(import) => [import, &path[1..]].concat(),
            None => path,
        }
    }

    /// Whether the path leads into the runtime's hidden module.
    pub fn is_private(&self, path: &syn::Path) -> bool {
        let segments = path.segments.iter().map(|segment| segment.ident.to_string());
        self.resolve(segments.collect()).iter().any(|segment| segment.starts_with("__private"))
    }

    /// The first public type that the tokens name.
    pub fn first_declared(&self, tokens: TokenStream) -> Option<String> {
        let text = self.spell(&tokens, "");
        let mut paths = text.split(|it: char| !it.is_alphanumeric() && it != '_' && it != ':');
        paths.find(|path| self.declared.contains(*path)).map(str::to_owned)
    }
}

/// Takes the segments of the path that the tokens start with, if they start with one.
fn take_path(tokens: &mut &[TokenTree]) -> Vec<String> {
    let mut path = Vec::new();
    loop {
        let (segment, rest) = match *tokens {
            [TokenTree::Ident(word), rest @ ..] if path.is_empty() => (word, rest),
            [TokenTree::Punct(a), TokenTree::Punct(b), TokenTree::Ident(word), rest @ ..]
                if (a.as_char(), a.spacing(), b.as_char()) == (':', Spacing::Joint, ':') =>
            {
                (word, rest)
            }
            _ => return path,
        };
        if KEYWORDS.iter().any(|keyword| segment == keyword) {
            return path;
        }
        path.push(segment.to_string());
        *tokens = rest;
    }
}

/// Each name that a `use` brings in, with its path.
pub(super) fn imported(tree: &UseTree) -> Vec<(String, Vec<String>)> {
    let leaf = |name: String, last: String| vec![(name, vec![last])];
    match tree {
        UseTree::Name(it) => leaf(it.ident.to_string(), it.ident.to_string()),
        // A trait that is imported as `_` has no name, and `'_` is not it.
        UseTree::Rename(it) if it.rename == "_" => Vec::new(),
        UseTree::Rename(it) => leaf(it.rename.to_string(), it.ident.to_string()),
        UseTree::Glob(_) => leaf("*".to_owned(), "*".to_owned()),
        UseTree::Group(group) => group.items.iter().flat_map(imported).collect(),
        UseTree::Path(outer) => {
            let prefixed = |(name, mut path): (String, Vec<String>)| {
                path.insert(0, outer.ident.to_string());
                path.retain(|segment| segment != "self");
                (if name == "self" { outer.ident.to_string() } else { name }, path)
            };
            imported(&outer.tree).into_iter().map(prefixed).collect()
        }
    }
}
