//! What makes values pleasant to build: `new`, `Default`, `From`, `as_str` and default accessors.

use crate::analyze::group_by;
use crate::emit::{Emitter, ident};
use crate::lower::{Enum, Field, Init, Payload, Record, Role, Shape, Tuple, Ty, TypeId};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// Methods that an accessor must not hide.
const METHODS: &str = "new check validate validate_json is_valid is_valid_json from_value from_json clone clone_from default eq ne \
    fmt into from to_owned serialize deserialize borrow as_ref try_into";

impl Emitter<'_> {
    pub(super) fn constructors(&self, id: TypeId) -> TokenStream {
        let name = self.type_name(id);
        match &self.model[id].shape {
            Shape::Unit => TokenStream::new(),
            Shape::Newtype(slot) => {
                let inner = self.ty(&slot.ty);
                quote!(self::rt::newtype_impls!(#name, #inner);)
            }
            Shape::Struct(record) => {
                let (new, accessors) = (
                    self.new_record(record),
                    record.fields.iter().filter_map(|field| self.accessor(field, record)),
                );
                quote!(impl #name { #new #(#accessors)* })
            }
            Shape::Tuple(tuple) => {
                let new = self.new_tuple(tuple);
                quote!(impl #name { #new })
            }
            Shape::Enum(shape) if shape.is_fieldless() => self.text_methods(id, shape),
            Shape::Enum(shape) => self
                .default_variant(id, shape)
                .into_iter()
                .chain(self.conversions(id, shape))
                .collect(),
        }
    }

    fn is_needed(&self, field: &Field) -> bool {
        match (&field.role, &field.slot.ty) {
            (Role::Part, Ty::Named(part)) => !self.model[*part].has_default,
            (role, _) => matches!(role, Role::Required(_)),
        }
    }

    /// The fields between braces: the needed ones by name, and the others empty.
    fn initializers(&self, record: &Record) -> TokenStream {
        let fields = record.fields.iter().map(|field| {
            let name = ident(&field.name);
            match field.role {
                _ if self.is_needed(field) => quote!(#name),
                Role::Optional(..) => quote!(#name: None),
                _ => quote!(#name: Default::default()),
            }
        });
        quote!({ #(#fields),* })
    }

    fn new_record(&self, record: &Record) -> TokenStream {
        let parameters: Vec<TokenStream> =
            (record.fields.iter().filter(|field| self.is_needed(field)))
                .map(|field| {
                    let (name, ty) = (ident(&field.name), self.field_type(field));
                    quote!(#name: #ty)
                })
                .collect();
        let fields = self.initializers(record);
        new_function(
            &parameters,
            &if parameters.is_empty() {
                quote!(<Self as Default>::default())
            } else {
                quote!(Self #fields)
            },
        )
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

    fn accessor(&self, field: &Field, record: &Record) -> Option<TokenStream> {
        let Role::Optional(_, Some(default)) = &field.role else { return None };
        let (member, ty, value) = (ident(&field.name), self.ty(&field.slot.ty), self.init(default));
        let mut name = field.name.clone();
        while METHODS.split_ascii_whitespace().any(|method| method == name)
            || name != field.name && record.fields.iter().any(|other| other.name == name)
        {
            name += "_or_default";
        }
        let (returned, body) = match (&field.slot.ty, default) {
            (Ty::String, Init::Plain(_, crate::graph::Literal::String(text))) => {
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

    fn is_copy(&self, ty: &Ty) -> bool {
        match ty {
            Ty::Null | Ty::Bool | Ty::Integer(_) | Ty::Float => true,
            Ty::Nullable(inner) => self.is_copy(inner),
            Ty::Named(id) => {
                matches!(&self.model[*id].shape, Shape::Enum(shape) if shape.is_fieldless())
            }
            _ => false,
        }
    }

    fn text_methods(&self, id: TypeId, shape: &Enum) -> TokenStream {
        let name = self.type_name(id);
        let Some(strings) = shape.strings() else { return quote!(self::rt::text_impls!(#name);) };
        let variants = shape.variants.iter().map(|variant| ident(&variant.name));
        quote! {
            impl #name {
                /// The value as the schema spells it.
                #[inline]
                pub const fn as_str(self) -> &'static str {
                    match self { #(Self::#variants => #strings,)* }
                }
            }
            self::rt::text_impls!(#name by as_str);
        }
    }

    fn default_variant(&self, id: TypeId, shape: &Enum) -> Option<TokenStream> {
        let variant = &shape.variants[shape.default.filter(|_| self.model[id].has_default)?];
        let Payload::Record(record) = &variant.payload else { return None };
        let (name, variant, fields) =
            (self.type_name(id), ident(&variant.name), self.initializers(record));
        Some(
            quote!(impl Default for #name { #[inline] fn default() -> Self { Self::#variant #fields } }),
        )
    }

    /// `From` for each type that only one variant holds. The user's own types may be aliases of any other.
    fn conversions(&self, id: TypeId, shape: &Enum) -> Vec<TokenStream> {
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
        let (name, mut impls) = (self.type_name(id), Vec::new());
        let mut add = |ty: TokenStream, body: TokenStream| {
            impls.push(quote!(impl From<#ty> for #name { #[inline] fn from(value: #ty) -> Self { #body } }))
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

fn new_function(parameters: &[TokenStream], value: &TokenStream) -> TokenStream {
    quote! {
        /// A value with what the schema requires, and nothing else.
        #[inline]
        pub fn new(#(#parameters),*) -> Self { #value }
    }
}
