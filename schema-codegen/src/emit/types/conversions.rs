//! Conversions between a type and what it stands for: text, a number, or the value of a variant.

use super::init::integer;
use crate::analyze::group_by;
use crate::emit::matching::{as_str, match_text};
use crate::emit::{Emitter, ident};
use crate::lower::{Enum, Payload, Shape, Ty, TypeId};
use proc_macro2::TokenStream;
use quote::quote;

fn from_impl(from: &TokenStream, to: &TokenStream, body: &TokenStream) -> TokenStream {
    quote!(impl From<#from> for #to { #[inline] fn from(value: #from) -> Self { #body } })
}

impl Emitter<'_> {
    pub(super) fn conversions(&self, id: TypeId) -> TokenStream {
        let (definition, name) = (&self.model[id], self.type_name(id));
        match &definition.shape {
            Shape::Newtype(slot) => {
                let inner = self.ty(&slot.ty);
                let of_text = match &slot.ty {
                    _ if !definition.api.is_like_text => quote!(),
                    Ty::String => quote!(self::rt::string_newtype_impls!(#name);),
                    _ => quote!(self::rt::integer_newtype_impls!(#name, #inner);),
                };
                quote!(self::rt::newtype_impls!(#name, #inner); #of_text)
            }
            Shape::Enum(shape) if shape.is_of_values() => {
                let (text, numbers) =
                    (self.text_conversions(id, shape), self.number_conversions(id, shape));
                quote!(#text #numbers)
            }
            Shape::Enum(shape) => self.variant_conversions(id, shape),
            _ => TokenStream::new(),
        }
    }

    fn text_conversions(&self, id: TypeId, shape: &Enum) -> TokenStream {
        let name = self.type_name(id);
        let strings: Option<Vec<&str>> =
            shape.constants().map(|(_, value)| as_str(value)).collect();
        let Some(strings) = strings else { return quote!(self::rt::text_impls!(#name);) };
        let variants = Vec::from_iter(shape.constants().map(|(variant, _)| ident(&variant.name)));
        let (signature, other_arm, from_text) = match shape.open_variant() {
            None => (quote!(const fn as_str(self) -> &'static str), None, None),
            Some((other, _)) => {
                let other = ident(&other.name);
                let arms = strings
                    .iter()
                    .zip(&variants)
                    .map(|(text, name)| (vec![*text], quote!(Self::#name)));
                let pick = match_text(
                    &quote!(value),
                    &arms.collect(),
                    &quote!(_ => Self::#other(String::from(value)),),
                );
                let mut impls = from_impl(&quote!(&str), &quote!(#name), &pick);
                impls.extend(from_impl(
                    &quote!(String),
                    &quote!(#name),
                    &quote!(Self::from(value.as_str())),
                ));
                (
                    quote!(fn as_str(&self) -> &str),
                    Some(quote!(Self::#other(value) => value,)),
                    Some(impls),
                )
            }
        };
        quote! {
            impl #name {
                /// The value as the schema spells it.
                #[inline]
                pub #signature {
                    match self { #(Self::#variants => #strings,)* #other_arm }
                }
            }
            #from_text
            self::rt::text_impls!(#name by as_str);
        }
    }

    fn number_conversions(&self, id: TypeId, shape: &Enum) -> Option<TokenStream> {
        let (name, primitive) = (self.type_name(id), ident(self.model[id].api.integer?));
        let (variants, numbers): (Vec<_>, Vec<_>) = shape
            .constants()
            .map(|(variant, value)| (ident(&variant.name), integer(value)))
            .unzip();
        let other = shape.open_variant().map(|(other, _)| ident(&other.name));
        let other_arm = other.iter().map(|other| quote!(#name::#other(number) => number,));
        let to_number = quote!(match value { #(#name::#variants => #numbers,)* #(#other_arm)* });
        let mut impls = from_impl(&quote!(#name), &quote!(#primitive), &to_number);
        impls.extend(match other {
            Some(other) => {
                let pick = quote!(match value { #(#numbers => Self::#variants,)* _ => Self::#other(value), });
                from_impl(&quote!(#primitive), &quote!(#name), &pick)
            }
            None => quote!(self::rt::try_from_integer!(#name, #primitive);),
        });
        Some(impls)
    }

    /// `From` for each type that only one variant holds. The user's own types may be aliases of any other.
    fn variant_conversions(&self, id: TypeId, shape: &Enum) -> TokenStream {
        let wrapped = shape.variants.iter().filter_map(|variant| match &variant.payload {
            Payload::Wrapped(slot) if !slot.ty.is_foreign() => {
                let (ty, value) = if let Ty::Boxed(inner) = &slot.ty {
                    (&**inner, quote!(Box::new(value)))
                } else {
                    (&slot.ty, quote!(value))
                };
                (*ty != Ty::Named(id))
                    .then(|| (self.ty(ty).to_string(), (ty, ident(&variant.name), value)))
            }
            _ => None,
        });
        let (name, mut impls) = (self.type_name(id), TokenStream::new());
        let mut add = |ty: TokenStream, body: TokenStream| {
            impls.extend(from_impl(&ty, &quote!(#name), &body))
        };
        for (_, holders) in group_by(wrapped) {
            let [(ty, variant, value)] = &holders[..] else { continue };
            add(self.ty(ty), quote!(Self::#variant(#value)));
            if **ty == Ty::String {
                add(quote!(&str), quote!(Self::#variant(String::from(value))));
            }
        }
        impls
    }
}
