//! The builder of a struct, for the option `builders`.

use crate::emit::{Emitter, ident};
use crate::lower::{Field, Preset, Role, Shape, Ty, TypeId};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub(super) fn builder(&self, id: TypeId) -> Option<TokenStream> {
        let definition = &self.model[id];
        let (Shape::Struct(record), name) = (&definition.shape, self.type_name(id)) else {
            return None;
        };
        let (builder, runtime) = (ident(definition.api.builder.as_ref()?), self.runtime());
        let names = Vec::from_iter(record.fields.iter().map(|field| ident(&field.name)));
        let types = record.fields.iter().map(|field| self.declared_type(field));
        let setters = record.fields.iter().map(|field| self.setter(field, &record.fields));
        let needed = Vec::from_iter(record.fields.iter().filter(|field| self.must_be_set(field)));
        let (keys, needed): (Vec<_>, Vec<_>) = needed
            .into_iter()
            .map(|field| (field.key().unwrap_or(&field.name), ident(&field.name)))
            .unzip();
        let missing = (!needed.is_empty()).then(|| {
            quote! {
                let unset = [#((#keys, self.#needed.is_none())),*];
                let missing = || rt::missing(&unset);
            }
        });
        let values = record.fields.iter().zip(&names).map(|(field, name)| {
            let unset = self.unset(field);
            if self.must_be_set(field) {
                quote!(self.#name.ok_or_else(missing)?)
            } else {
                quote!(self.#name.unwrap_or_else(|| #unset))
            }
        });
        let docs = format!(" Builds a [`{name}`].");
        let debug = self.debug_of_builder(id, &record.fields);
        let derived = debug.is_none().then(|| quote!(::core::fmt::Debug,));
        Some(quote! {
            #[doc = #docs]
            #[derive(#derived ::core::clone::Clone, ::core::default::Default)]
            #[must_use]
            pub struct #builder { #(#names: Option<#types>,)* }
            #debug

            impl #name {
                /// A builder with nothing set.
                #[inline]
                pub fn builder() -> #builder { Default::default() }
            }

            impl #builder {
                #(#setters)*

                /// Fails if a required field was not set, or if the value is invalid.
                pub fn build(self) -> Result<#name, #runtime::Errors> {
                    #missing
                    let value = #name { #(#names: #values),* };
                    #runtime::Schema::check(&value)?;
                    Ok(value)
                }
            }
        })
    }

    fn must_be_set(&self, field: &Field) -> bool {
        self.model.is_argument(field) && !matches!(field.preset, Some(Preset::Default(_)))
    }

    /// It takes the value without `Option` and `Box`. A second one sets a nullable field to null.
    fn setter(&self, field: &Field, all: &[Field]) -> TokenStream {
        let free = |mut name: String| {
            while ["build", "clone", "default", "fmt"].contains(&&*name)
                || name != field.name && all.iter().any(|other| other.name == name)
            {
                name.push('_');
            }
            ident(&name)
        };
        let store = |value: TokenStream| {
            let (member, is_optional) =
                (ident(&field.name), matches!(field.role, Role::Optional(..)));
            let value = if is_optional { quote!(Some(#value)) } else { value };
            quote!({ self.#member = Some(#value); self })
        };
        let is_map = matches!(field.role, Role::Entries(_));
        let (mut ty, mut wrappers) = (&field.slot.ty, Vec::new());
        while !is_map && let Ty::Nullable(inner) | Ty::Boxed(inner) = ty {
            wrappers.push(if matches!(ty, Ty::Nullable(_)) {
                quote!(Some)
            } else {
                quote!(Box::new)
            });
            ty = inner;
        }
        let taken = if is_map { self.field_type(field) } else { self.ty(ty) };
        let (taken, value) = match !is_map && self.is_made_from_text(ty) {
            true => (quote!(impl ::core::convert::Into<#taken>), quote!(value.into())),
            false => (taken, quote!(value)),
        };
        let body =
            store(wrappers.into_iter().rfold(value, |value, wrapper| quote!(#wrapper(#value))));
        let (name, docs) = (free(field.name.clone()), format!(" Sets `{}`.", field.name));
        let to_null = (!is_map && matches!(field.slot.ty, Ty::Nullable(_))).then(|| {
            let (name, body) =
                (free(format!("{}_null", field.name.trim_end_matches('_'))), store(quote!(None)));
            let docs = format!(" Sets `{}` to `null`.", field.name);
            quote!(#[doc = #docs] #[inline] pub fn #name(mut self) -> Self #body)
        });
        quote!(#[doc = #docs] #[inline] pub fn #name(mut self, value: #taken) -> Self #body #to_null)
    }
}
