//! Constants and defaults as Rust expressions.

use crate::emit::literal::constant;
use crate::emit::{Emitter, ident};
use crate::graph::Literal;
use crate::lower::{Init, Payload, Record, Shape, Ty, TypeId};
use proc_macro2::{Literal as Token, TokenStream};
use quote::quote;
use schema_runtime::__private::Num;

/// A scalar as an expression whose reference serializes as that scalar.
pub(super) fn serializable(value: &Literal) -> TokenStream {
    match value {
        Literal::Boolean(boolean) => quote!(&#boolean),
        Literal::String(text) => quote!(#text),
        Literal::Number(number) => {
            match number.whole().map(|whole| (i64::try_from(whole), u64::try_from(whole))) {
                Some((Ok(signed), _)) => quote!(&#signed),
                Some((_, Ok(unsigned))) => quote!(&#unsigned),
                _ => {
                    let float = number.to_f64();
                    quote!(&#float)
                }
            }
        }
        Literal::Null | Literal::Array(_) | Literal::Object(_) => quote!(&()),
    }
}

/// A whole number, without a suffix.
pub(super) fn integer(value: &Literal) -> Token {
    let whole = if let Literal::Number(number) = value { number.whole() } else { None };
    Token::i128_unsuffixed(whole.unwrap_or_default())
}

impl Emitter<'_> {
    pub(super) fn init(&self, init: &Init) -> TokenStream {
        let around = |outer: TokenStream, inner: &Init| {
            let inner = self.init(inner);
            quote!(#outer(#inner))
        };
        match init {
            Init::Plain(ty, value) => plain(ty, value),
            Init::None => quote!(None),
            Init::Default => quote!(Default::default()),
            Init::Some(inner) => around(quote!(Some), inner),
            Init::Boxed(inner) => around(quote!(Box::new), inner),
            Init::List(items) => {
                let items = items.iter().map(|item| self.init(item));
                quote!(::std::vec![#(#items),*])
            }
            Init::Array(items) => {
                let items = items.iter().map(|item| self.init(item));
                quote!([#(#items),*])
            }
            Init::Map(entries) if entries.is_empty() => quote!(Default::default()),
            Init::Map(entries) => {
                let (keys, values) = (
                    entries.iter().map(|(key, _)| self.init(key)),
                    entries.iter().map(|(_, value)| self.init(value)),
                );
                quote!(::core::iter::FromIterator::from_iter([#((#keys, #values)),*]))
            }
            Init::Build(id, variant, fields) => self.build(*id, *variant, fields),
        }
    }

    fn build(&self, id: TypeId, variant: Option<usize>, fields: &[Init]) -> TokenStream {
        let (name, values) = (self.ty(&Ty::Named(id)), fields.iter().map(|field| self.init(field)));
        let (path, record): (_, Option<&Record>) = match (&self.model[id].shape, variant) {
            (Shape::Enum(shape), Some(index)) => {
                let (variant, payload) =
                    (ident(&shape.variants[index].name), &shape.variants[index].payload);
                (
                    quote!(#name::#variant),
                    if let Payload::Record(record) = payload { Some(record) } else { None },
                )
            }
            (Shape::Struct(record), _) => (quote!(#name), Some(record)),
            _ => (quote!(#name), None),
        };
        match record {
            Some(record) => {
                let names = record.fields.iter().map(|field| ident(&field.name));
                quote!(#path { #(#names: #values),* })
            }
            None if fields.is_empty() => path,
            None => quote!(#path(#(#values),*)),
        }
    }
}

fn plain(ty: &Ty, value: &Literal) -> TokenStream {
    let number = |number: Num| match (ty, number.whole()) {
        (Ty::Integer(_), Some(whole)) => Token::i128_unsuffixed(whole),
        _ => Token::f64_unsuffixed(number.to_f64()),
    };
    match (ty, value) {
        (Ty::Any(_), _) => {
            let constant = constant(value);
            quote!(#constant.to_value())
        }
        (_, Literal::Boolean(boolean)) => quote!(#boolean),
        (_, Literal::String(text)) => quote!(String::from(#text)),
        (_, Literal::Number(value)) => quote::ToTokens::into_token_stream(number(*value)),
        _ => quote!(()),
    }
}
