//! Helps to write code without needless parentheses, blocks and variables.

use super::ident;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// rustc recurses along a chain of operators, so a longer one is put in groups.
const LONGEST_CHAIN: usize = 32;

/// How tightly an expression holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Binding {
    /// A block, an `if` or a `match`, which would end a statement.
    Block,
    Or,
    And,
    Comparison,
    Sum,
    Not,
    Call,
}

/// As tokens it stands alone: as an argument, a condition or a body.
#[derive(Clone)]
pub(super) struct Expression(pub Binding, pub TokenStream);

impl ToTokens for Expression {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.1.to_tokens(tokens);
    }
}

impl Expression {
    pub fn call(tokens: TokenStream) -> Expression {
        Expression(Binding::Call, tokens)
    }

    /// In parentheses, unless it binds at least this tightly.
    pub fn binding(self, least: Binding) -> TokenStream {
        let Expression(binding, tokens) = self;
        if binding >= least { tokens } else { quote!((#tokens)) }
    }

    pub fn negated(self) -> Expression {
        let operand = self.binding(Binding::Not);
        Expression(Binding::Not, quote!(!#operand))
    }

    pub fn any(parts: Vec<Expression>) -> Expression {
        chain(parts, Binding::Or, &quote!(||), quote!(false))
    }

    pub fn all(parts: Vec<Expression>) -> Expression {
        chain(parts, Binding::And, &quote!(&&), quote!(true))
    }

    pub fn sum(parts: Vec<Expression>) -> Expression {
        chain(parts, Binding::Sum, &quote!(+), quote!(0))
    }
}

fn chain(
    mut parts: Vec<Expression>,
    binding: Binding,
    operator: &TokenStream,
    if_empty: TokenStream,
) -> Expression {
    // `&&` inside `||` keeps its parentheses, for the reader. So does a group of a long chain.
    let least = if binding == Binding::Sum { Binding::Not } else { Binding::Comparison };
    let operand = |part: &Expression| part.clone().binding(least);
    let join = |parts: &[Expression]| match parts {
        [only] => only.clone(),
        _ => {
            let (first, rest) = (parts.first().map(operand), parts.iter().skip(1).map(operand));
            Expression(binding, quote!(#first #(#operator #rest)*))
        }
    };
    while parts.len() > 1 {
        parts = parts.chunks(LONGEST_CHAIN).map(join).collect();
    }
    parts.pop().unwrap_or(Expression::call(if_empty))
}

/// What is inside a block, or else the tokens as they are.
pub(super) fn without_braces(tokens: &TokenStream) -> TokenStream {
    let mut trees = tokens.clone().into_iter();
    match (trees.next(), trees.next()) {
        (Some(TokenTree::Group(block)), None) if block.delimiter() == Delimiter::Brace => {
            block.stream()
        }
        _ => tokens.clone(),
    }
}

/// Whether some token is this identifier, other than after a dot.
fn mentions(tokens: &TokenStream, name: &str) -> bool {
    let mut is_member = false;
    tokens.clone().into_iter().any(|token| {
        let follows_dot = std::mem::replace(
            &mut is_member,
            matches!(&token, TokenTree::Punct(it) if it.as_char() == '.'),
        );
        match token {
            TokenTree::Ident(word) => !follows_dot && word == name,
            TokenTree::Group(group) => mentions(&group.stream(), name),
            _ => false,
        }
    })
}

/// The name of a parameter, or `_` if the body has no use for it.
pub(super) fn parameter(name: &str, body: &impl ToTokens) -> TokenStream {
    if mentions(&body.to_token_stream(), name) {
        ident(name).into_token_stream()
    } else {
        quote!(_)
    }
}

/// The fields of a tuple variant. A variant without any has no parentheses.
pub(super) fn in_parentheses(fields: &[TokenStream]) -> TokenStream {
    if fields.is_empty() { quote!() } else { quote!((#(#fields),*)) }
}
