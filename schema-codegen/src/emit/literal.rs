//! Values from the schema and paths from the options, as tokens.

use crate::graph::Literal;
use proc_macro2::{Literal as Token, TokenStream};
use quote::quote;
use schema_runtime::__private::Num;

pub(super) fn constants(values: &[Literal]) -> TokenStream {
    let values = values.iter().map(constant);
    quote!(&[#(#values),*])
}

pub(super) fn constant(value: &Literal) -> TokenStream {
    let variant = match value {
        Literal::Null => quote!(Null),
        Literal::Boolean(boolean) => quote!(Bool(#boolean)),
        Literal::Number(value) => number(*value),
        Literal::String(text) => quote!(Str(#text)),
        Literal::Array(items) => {
            let items = constants(items);
            quote!(Array(#items))
        }
        Literal::Object(members) => {
            let (keys, values) = (members.keys(), members.values().map(constant));
            quote!(Object(&[#((#keys, #values)),*]))
        }
    };
    quote!(rt::Constant::#variant)
}

/// A variant that both `Num` and `Constant` have.
pub(super) fn number(number: Num) -> TokenStream {
    let (variant, literal) = match number {
        Num::Int(int) => (quote!(Int), Token::i64_unsuffixed(int)),
        Num::Big(big) => (quote!(Big), Token::u64_unsuffixed(big)),
        Num::Float(float) => (quote!(Float), Token::f64_unsuffixed(float)),
    };
    quote!(#variant(#literal))
}

/// The options were checked to parse, so there is no error to lose.
pub(super) fn rust_path(path: &str) -> TokenStream {
    path.parse().unwrap_or_default()
}
