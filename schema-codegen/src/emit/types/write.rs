//! `Data::write`: gives back the JSON that was read.

use super::init::serializable;
use super::local;
use crate::emit::{Emitter, ident, index};
use crate::lower::{Enum, Payload, Record, Role, Shape, Slot, Tuple, TypeId};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// The body of `write`, and the impl that it calls.
    pub(super) fn write_body(&self, id: TypeId) -> (TokenStream, TokenStream) {
        let as_object = quote!(rt::write_object(self, to));
        let (body, fields) = match &self.model[id].shape {
            Shape::Unit => (quote!(to.serialize_unit()), None),
            Shape::Newtype(slot) => (write_slot(slot, &quote!(&self.0)), None),
            Shape::Tuple(tuple) => (write_tuple(tuple), None),
            Shape::Struct(record) => {
                let places = record
                    .fields
                    .iter()
                    .map(|field| ident(&field.name))
                    .map(|name| quote!(&self.#name));
                (as_object, Some(write_fields(record, places)))
            }
            Shape::Enum(shape) if shape.strings().is_some() => {
                (quote!(to.serialize_str(self.as_str())), None)
            }
            Shape::Enum(shape) => (write_variants(shape, &as_object), write_variant_fields(shape)),
        };
        let name = self.type_name(id);
        let fields = fields.map(|fields| {
            quote! {
                impl rt::Fields for #name {
                    fn write_fields<M: rt::SerializeMap>(&self, map: &mut M) -> Result<(), M::Error> { #fields Ok(()) }
                }
            }
        });
        (body, fields.unwrap_or_default())
    }
}

fn write_slot(slot: &Slot, place: &TokenStream) -> TokenStream {
    if slot.ty.is_foreign() {
        quote!(::schema_runtime::serde::Serialize::serialize(#place, to))
    } else {
        quote!(rt::Data::write(#place, to))
    }
}

/// `places` holds a reference to each field.
fn write_fields(record: &Record, places: impl Iterator<Item = TokenStream>) -> TokenStream {
    let constants = record.constants.iter().map(|(key, value)| {
        let value = serializable(value);
        quote!(map.serialize_entry(#key, #value)?;)
    });
    let fields = record.fields.iter().zip(places).map(|(field, place)| {
        match (&field.role, field.slot.ty.is_foreign()) {
            (Role::Required(key), false) => quote!(rt::put(map, #key, #place)?;),
            (Role::Required(key), true) => quote!(map.serialize_entry(#key, #place)?;),
            (Role::Optional(key, _), false) => quote!(rt::put_some(map, #key, #place)?;),
            (Role::Optional(key, _), true) => {
                quote!(if let Some(value) = #place { map.serialize_entry(#key, value)?; })
            }
            (Role::Part, _) => quote!(rt::Fields::write_fields(#place, map)?;),
            (Role::Entries(_), false) => quote!(rt::put_entries(map, #place)?;),
            (Role::Entries(_), true) => quote!(rt::put_foreign_entries(map, #place)?;),
        }
    });
    constants.chain(fields).collect()
}

fn write_variants(shape: &Enum, as_object: &TokenStream) -> TokenStream {
    let arms: Vec<TokenStream> = (shape.variants.iter())
        .filter_map(|variant| {
            let name = ident(&variant.name);
            let (pattern, body) = match &variant.payload {
                Payload::Constant(value) => {
                    let value = serializable(value);
                    (quote!(), quote!(::schema_runtime::serde::Serialize::serialize(#value, to)))
                }
                Payload::Wrapped(slot) => (quote!((value)), write_slot(slot, &quote!(value))),
                Payload::Record(_) => return None,
            };
            Some(quote!(Self::#name #pattern => #body,))
        })
        .collect();
    let rest = (arms.len() < shape.variants.len()).then(|| quote!(_ => #as_object,));
    if arms.is_empty() { as_object.clone() } else { quote!(match self { #(#arms)* #rest }) }
}

fn write_variant_fields(shape: &Enum) -> Option<TokenStream> {
    let arms: Vec<TokenStream> = (shape.variants.iter())
        .filter_map(|variant| {
            let Payload::Record(record) = &variant.payload else { return None };
            let (name, names) =
                (ident(&variant.name), record.fields.iter().map(|field| ident(&field.name)));
            let locals: Vec<_> = (0..record.fields.len()).map(local).collect();
            let body = write_fields(record, locals.iter().map(|local| quote!(#local)));
            Some(quote!(Self::#name { #(#names: #locals),* } => { #body }))
        })
        .collect();
    let rest = (arms.len() < shape.variants.len()).then(|| quote!(_ => {}));
    (!arms.is_empty()).then(|| quote!(match self { #(#arms)* #rest }))
}

fn write_tuple(tuple: &Tuple) -> TokenStream {
    let (mut filled, mut steps) = (Vec::new(), TokenStream::new());
    for (position, slot) in tuple.positions.iter().chain(&tuple.rest).enumerate() {
        let field = index(position);
        let item = if slot.ty.is_foreign() { quote!(item) } else { quote!(&rt::Written(item)) };
        let write = quote!({ items.serialize_element(#item)?; });
        if position < tuple.required {
            steps.extend(quote!(let item = &self.#field; #write));
        } else if position < tuple.positions.len() {
            filled.push(quote!(self.#field.is_some()));
            steps.extend(quote!(if let Some(item) = &self.#field #write));
        } else {
            filled.push(quote!(!self.#field.is_empty()));
            steps.extend(quote!(for item in &self.#field #write));
        }
    }
    let gaps = (filled.len() > 1).then(|| quote!(rt::refuse_gaps::<S>(&[#(#filled),*])?;));
    quote!(#gaps let mut items = to.serialize_seq(None)?; #steps items.end())
}
