//! Accessors: for a field with a `default`, and for a member that all variants of an enum hold.

use crate::emit::{Emitter, ident};
use crate::graph::Literal;
use crate::lower::{
    Accessor, DefaultAccessor, Enum, Field, Init, Payload, Record, Role, Source, Ty, TypeId,
    is_method,
};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub(super) fn default_accessors(&self, id: TypeId, record: &Record) -> Vec<TokenStream> {
        let has_builder = self.model[id].api.builder.is_some();
        record
            .fields
            .iter()
            .filter_map(|field| self.default_accessor(field, record, has_builder))
            .collect()
    }

    fn default_accessor(
        &self,
        field: &Field,
        record: &Record,
        has_builder: bool,
    ) -> Option<TokenStream> {
        let Role::Optional(_, Some(default)) = &field.role else { return None };
        let (member, ty, value) = (ident(&field.name), self.ty(&field.slot.ty), self.init(default));
        let mut name = field.name.clone();
        while is_method(&name)
            || has_builder && name == "builder"
            || name != field.name && record.fields.iter().any(|other| other.name == name)
        {
            name += "_or_default";
        }
        let (returned, body) = match (&field.slot.ty, default) {
            (Ty::String, Init::Plain(_, Literal::String(text))) => {
                (quote!(&str), quote!(self.#member.as_deref().unwrap_or(#text)))
            }
            (held, _) if self.is_copy(held) => (ty, quote!(self.#member.unwrap_or(#value))),
            _ => {
                let cow = quote!(::std::borrow::Cow);
                (
                    quote!(#cow<'_, #ty>),
                    quote!(self.#member.as_ref().map_or_else(|| #cow::Owned(#value), #cow::Borrowed)),
                )
            }
        };
        let name = ident(&name);
        Some(quote! {
            /// The field, or the schema's default where it is absent.
            #[inline]
            pub fn #name(&self) -> #returned { #body }
        })
    }

    pub(super) fn variant_accessors(&self, id: TypeId, shape: &Enum) -> TokenStream {
        let accessors = self.model[id].api.default_accessors.iter();
        accessors.filter_map(|accessor| self.variant_accessor(accessor, shape)).collect()
    }

    fn variant_accessor(&self, accessor: &DefaultAccessor, shape: &Enum) -> Option<TokenStream> {
        let homes = accessor.fields.iter().filter_map(|(variant, index)| {
            let variant = &shape.variants[*variant];
            let Payload::Record(record) = &variant.payload else { return None };
            Some((ident(&variant.name), &record.fields[*index]))
        });
        let homes: Vec<_> = homes.collect();
        let (held, cow) = (&homes.first()?.1.slot.ty, quote!(::std::borrow::Cow));
        let (view, given) = match (held, self.ty(held)) {
            (Ty::String, _) => (quote!(&str), quote!(field.as_str())),
            (_, ty) if self.is_copy(held) => (ty, quote!(*field)),
            (_, ty) => (quote!(#cow<'_, #ty>), quote!(#cow::Borrowed(field))),
        };
        let is_always = homes.len() == shape.variants.len()
            && !homes.iter().any(|(_, field)| matches!(field.role, Role::Optional(_, None)));
        let found = |value: TokenStream| if is_always { value } else { quote!(Some(#value)) };
        let arms = homes.iter().map(|(variant, field)| {
            let (member, given) = (ident(&field.name), found(given.clone()));
            let Role::Optional(_, default) = &field.role else {
                let binding =
                    if member == "field" { quote!(field) } else { quote!(#member: field) };
                return quote!(Self::#variant { #binding, .. } => #given,);
            };
            let default = default.iter().map(|default| {
                found(match (default, self.init(default)) {
                    (Init::Plain(Ty::String, Literal::String(text)), _) => quote!(#text),
                    (_, value) if self.is_copy(held) => value,
                    (_, value) => quote!(#cow::Owned(#value)),
                })
            });
            quote! {
                Self::#variant { #member: Some(field), .. } => #given,
                #(Self::#variant { .. } => #default,)*
            }
        });
        let (returned, rest) = match is_always {
            true => (view, None),
            false => (quote!(Option<#view>), Some(quote!(_ => None,))),
        };
        let (name, member) = (ident(&accessor.name), &homes[0].1.name);
        let docs =
            format!(" The `{member}` of this variant, or the schema's default where it is absent.");
        Some(quote! {
            #[doc = #docs]
            #[inline]
            pub fn #name(&self) -> #returned { match self { #(#arms)* #rest } }
        })
    }

    fn is_copy(&self, ty: &Ty) -> bool {
        match ty {
            Ty::Null | Ty::Bool | Ty::Integer(_) | Ty::Float => true,
            Ty::Nullable(inner) | Ty::Array(inner, _) => self.is_copy(inner),
            Ty::Named(id) => self.model[*id].api.standard_derives.contains(&"Copy"),
            _ => false,
        }
    }

    pub(super) fn shared_accessors(&self, id: TypeId, shape: &Enum) -> TokenStream {
        self.model[id]
            .api
            .accessors
            .iter()
            .map(|accessor| self.shared_accessor(accessor, shape))
            .collect()
    }

    fn shared_accessor(&self, accessor: &Accessor, shape: &Enum) -> TokenStream {
        let is_copy = self.is_copy(&accessor.ty);
        let view = match (&accessor.ty, self.ty(&accessor.ty)) {
            (_, ty) if is_copy => ty,
            (Ty::String, _) => quote!(&str),
            (Ty::List(item), _) => {
                let item = self.ty(item);
                quote!(&[#item])
            }
            (_, ty) => quote!(&#ty),
        };
        let arms = shape.variants.iter().zip(&accessor.sources).map(|(variant, source)| {
            let (Source::Field { name: member, .. } | Source::Accessor { name: member, .. }) =
                source;
            let (name, member) = (ident(&variant.name), ident(member));
            let (pattern, place) = match variant.payload {
                Payload::Record(_) if member == "field" => {
                    (quote!({ field, .. }), quote!((*field)))
                }
                Payload::Record(_) => (quote!({ #member: field, .. }), quote!((*field))),
                _ => (quote!((inner)), quote!(inner.#member)),
            };
            let value = match source {
                Source::Accessor { is_optional: true, .. } => {
                    return quote!(Self::#name #pattern => #place(),);
                }
                Source::Accessor { .. } => quote!(#place()),
                Source::Field { options, .. } => {
                    let (unwrap, borrow) = if is_copy {
                        (quote!(?), None)
                    } else {
                        (quote!(.as_ref()?), Some(quote!(&)))
                    };
                    let (unwraps, borrow) =
                        (std::iter::repeat_n(unwrap, *options), borrow.filter(|_| *options == 0));
                    match (&variant.payload, options) {
                        (Payload::Record(_), 0) if is_copy => quote!(*field),
                        (Payload::Record(_), _) if !is_copy => quote!(field #(#unwraps)*),
                        _ => quote!(#borrow #place #(#unwraps)*),
                    }
                }
            };
            let value = if accessor.is_optional { quote!(Some(#value)) } else { value };
            quote!(Self::#name #pattern => #value,)
        });
        let (name, docs) = (
            ident(&accessor.name),
            format!(" The `{}` of whichever variant this is.", accessor.name),
        );
        let returned = if accessor.is_optional { quote!(Option<#view>) } else { view };
        quote! {
            #[doc = #docs]
            #[inline]
            pub fn #name(&self) -> #returned { match self { #(#arms)* } }
        }
    }
}
