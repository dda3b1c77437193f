//! What makes values pleasant to build: `new` and `Default`.

use crate::emit::{Emitter, ident};
use crate::lower::{Arguments, Field, Payload, Preset, Record, Role, Shape, Tuple, Ty, TypeId};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::collections::BTreeMap;

impl Emitter<'_> {
    /// The public impls of a type.
    pub(super) fn constructors(&self, id: TypeId) -> TokenStream {
        let (definition, name) = (&self.model[id], self.type_name(id));
        let methods = match &definition.shape {
            Shape::Struct(record) => {
                let new =
                    definition.api.new.map(|arguments| self.new_record(id, record, arguments));
                new.into_iter().chain(self.default_accessors(id, record)).collect()
            }
            Shape::Tuple(tuple) => self.new_tuple(tuple),
            Shape::Enum(shape) => {
                [self.shared_accessors(id, shape), self.variant_accessors(id, shape)]
                    .into_iter()
                    .collect()
            }
            Shape::Unit | Shape::Newtype(_) => TokenStream::new(),
        };
        let methods = (!methods.is_empty()).then(|| quote!(impl #name { #methods }));
        let (default, conversions, builder) =
            (self.default_impl(id), self.conversions(id), self.builder(id));
        let debug = self.debug_impl(id);
        quote!(#methods #debug #default #conversions #builder)
    }

    /// What a field holds if no value is given for it.
    pub(super) fn unset(&self, field: &Field) -> TokenStream {
        match (&field.preset, &field.role) {
            (Some(Preset::Tag(value) | Preset::Default(value) | Preset::Filled(value)), _) => {
                self.init(value)
            }
            (None, Role::Optional(..)) => quote!(None),
            (None, _) => quote!(Default::default()),
        }
    }

    /// Whether a parameter of this type is `impl Into`, so that it takes a `&str`.
    pub(super) fn is_made_from_text(&self, ty: &Ty) -> bool {
        let Ty::Named(id) = ty else { return *ty == Ty::String };
        match &self.model[*id].shape {
            Shape::Newtype(slot) => self.model[*id].api.is_like_text && slot.ty == Ty::String,
            Shape::Enum(own) => {
                let wraps_text = |payload: &Payload| matches!(payload, Payload::Wrapped(slot) if slot.ty == Ty::String);
                own.variants.iter().filter(|variant| wraps_text(&variant.payload)).count() == 1
            }
            _ => false,
        }
    }

    fn new_record(&self, id: TypeId, record: &Record, arguments: Arguments) -> TokenStream {
        let (mut parameters, mut fields) = (BTreeMap::new(), Vec::new());
        for (index, field) in record.fields.iter().enumerate() {
            let name = ident(&field.name);
            if !self.model.is_argument(field) {
                let value = self.unset(field);
                fields.push(quote!(#name: #value));
                continue;
            }
            let ty = self.declared_type(field);
            let is_converted =
                arguments == Arguments::Converted && self.is_made_from_text(&field.slot.ty);
            let position = self.model[id].api.arguments.iter().position(|own| *own == index);
            parameters.insert(
                position,
                if is_converted {
                    quote!(#name: impl ::core::convert::Into<#ty>)
                } else {
                    quote!(#name: #ty)
                },
            );
            fields.push(if is_converted { quote!(#name: #name.into()) } else { quote!(#name) });
        }
        let value = if parameters.is_empty() {
            quote!(<Self as Default>::default())
        } else {
            quote!(Self { #(#fields),* })
        };
        new_function(&Vec::from_iter(parameters.into_values()), &value)
    }

    fn new_tuple(&self, tuple: &Tuple) -> TokenStream {
        let types = self.tuple_types(tuple);
        let names: Vec<_> =
            (0..tuple.required).map(|position| format_ident!("item{position}")).collect();
        let parameters: Vec<TokenStream> =
            names.iter().zip(&types).map(|(name, ty)| quote!(#name: #ty)).collect();
        let empty = (tuple.required..types.len()).map(|_| quote!(Default::default()));
        new_function(&parameters, &quote!(Self(#(#names,)* #(#empty),*)))
    }

    /// `None` where the type has no `Default`, or derives it.
    fn default_impl(&self, id: TypeId) -> Option<TokenStream> {
        let definition = &self.model[id];
        if !definition.has_default || definition.api.standard_derives.contains(&"Default") {
            return None;
        }
        let unset = |path: TokenStream, record: &Record| {
            let names = record.fields.iter().map(|field| ident(&field.name));
            let values = record.fields.iter().map(|field| self.unset(field));
            quote!(#path { #(#names: #values),* })
        };
        let value = match (&definition.default, &definition.shape) {
            (Some(value), _) => self.init(value),
            (None, Shape::Struct(record)) => unset(quote!(Self), record),
            (None, Shape::Enum(shape)) => {
                let variant = &shape.variants[shape.default?];
                let (Payload::Record(record), name) = (&variant.payload, ident(&variant.name))
                else {
                    return None;
                };
                unset(quote!(Self::#name), record)
            }
            _ => return None,
        };
        let name = self.type_name(id);
        Some(quote!(impl Default for #name { #[inline] fn default() -> Self { #value } }))
    }
}

fn new_function(parameters: &[TokenStream], value: &TokenStream) -> TokenStream {
    quote! {
        /// A value with what the schema requires, and nothing else.
        #[inline]
        pub fn new(#(#parameters),*) -> Self { #value }
    }
}
