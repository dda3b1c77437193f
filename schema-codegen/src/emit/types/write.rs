//! `Data::write`: gives back the JSON that was read.

use super::init::serializable;
use crate::emit::syntax::parameter;
use crate::emit::{Emitter, ident, index};
use crate::graph::Literal;
use crate::lower::{Choice, Enum, Payload, Record, Role, Shape, Slot, Tuple, TypeId};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Emitter<'_> {
    /// The body of `write`, and the impl that it calls.
    pub(super) fn write_body(&self, id: TypeId) -> (TokenStream, TokenStream) {
        let as_object = quote!(rt::write_object(self, to));
        let (body, fields) = match &self.model[id].shape {
            Shape::Unit => (quote!(to.serialize_unit()), None),
            Shape::Newtype(slot) => (self.write_slot(slot, &quote!(&self.0)), None),
            Shape::Tuple(tuple) => (self.write_tuple(tuple), None),
            Shape::Struct(record) => {
                let names = record.fields.iter().map(|field| ident(&field.name));
                let places: Vec<_> = names.map(|name| quote!(&self.#name)).collect();
                (as_object, Some(self.write_fields(record, &places)))
            }
            Shape::Enum(shape) if shape.strings().is_some() => {
                (quote!(to.serialize_str(self.as_str())), None)
            }
            Shape::Enum(shape) => {
                (self.write_variants(shape, &as_object), self.write_variant_fields(shape))
            }
        };
        let name = self.type_name(id);
        let fields = fields.map(|fields| {
            let object = parameter("object", &fields);
            quote! {
                impl rt::Fields for #name {
                    fn write_fields<M: rt::SerializeMap>(&self, #object: &mut rt::Object<M>) { #fields }
                }
            }
        });
        (body, fields.unwrap_or_default())
    }

    fn write_slot(&self, slot: &Slot, place: &TokenStream) -> TokenStream {
        match self.codec(slot) {
            Some(codec) => quote!(<#codec as rt::Codec<_>>::write(#place, to)),
            None => quote!(rt::Data::write(#place, to)),
        }
    }

    /// `places` holds a reference to each field. Maps come last, and yield to all that is written.
    fn write_fields(&self, record: &Record, places: &[TokenStream]) -> TokenStream {
        let (mut announced, mut members, mut maps) =
            (TokenStream::new(), TokenStream::new(), TokenStream::new());
        for (key, value) in &record.constants {
            let value = serializable(value);
            members.extend(quote!(object.constant(#key, #value);));
        }
        for (field, place) in record.fields.iter().zip(places) {
            let call = |method: &str, key: Option<&String>| {
                let key = key.into_iter();
                let (method, codec) = match self.codec(&field.slot) {
                    Some(codec) => (format_ident!("{method}_by"), quote!(::<#codec, _>)),
                    None => (ident(method), quote!()),
                };
                quote!(object.#method #codec(#(#key,)* #place);)
            };
            match &field.role {
                Role::Required(key) => members.extend(call("put", Some(key))),
                Role::Optional(key, _) => members.extend(call("put_some", Some(key))),
                Role::Part => members.extend(quote!(rt::Fields::write_fields(#place, object);)),
                Role::Entries(_) => {
                    announced.extend(quote!(object.expect(#place);));
                    maps.extend(call("put_entries", None));
                }
            }
        }
        quote!(#announced #members #maps)
    }

    fn write_variants(&self, shape: &Enum, as_object: &TokenStream) -> TokenStream {
        let arms: Vec<TokenStream> = (shape.variants.iter())
            .filter_map(|variant| {
                let name = ident(&variant.name);
                let (pattern, body) = match &variant.payload {
                    Payload::Constant(Literal::Null) => {
                        (quote!(), quote!(rt::Data::write(&(), to)))
                    }
                    Payload::Constant(value) => {
                        let value = serializable(value);
                        (quote!(), quote!(rt::Serialize::serialize(#value, to)))
                    }
                    Payload::Wrapped(slot) => {
                        (quote!((value)), self.write_slot(slot, &quote!(value)))
                    }
                    Payload::Record(_) => return None,
                };
                Some(quote!(Self::#name #pattern => #body,))
            })
            .collect();
        let rest = (arms.len() < shape.variants.len()).then(|| quote!(_ => #as_object,));
        if arms.is_empty() { as_object.clone() } else { quote!(match self { #(#arms)* #rest }) }
    }

    fn write_variant_fields(&self, shape: &Enum) -> Option<TokenStream> {
        let untagged = variant_without_tag(&shape.choice);
        let arms: Vec<TokenStream> = (shape.variants.iter().enumerate())
            .filter_map(|(position, variant)| {
                let Payload::Record(record) = &variant.payload else { return None };
                let (name, bindings) =
                    (ident(&variant.name), record.fields.iter().map(|it| self.binding(it)));
                let places: Vec<_> =
                    record.fields.iter().map(|it| self.local(it)).map(|it| quote!(#it)).collect();
                let tag = untagged
                    .filter(|(index, _)| *index == position)
                    .map(|(_, key)| key)
                    .into_iter();
                let body = self.write_fields(record, &places);
                Some(quote!(Self::#name { #(#bindings),* } => { #(object.withhold(#tag);)* #body }))
            })
            .collect();
        let rest = (arms.len() < shape.variants.len()).then(|| quote!(_ => {}));
        (!arms.is_empty()).then(|| quote!(match self { #(#arms)* #rest }))
    }

    fn write_tuple(&self, tuple: &Tuple) -> TokenStream {
        let (mut filled, mut steps) = (Vec::new(), TokenStream::new());
        for (position, slot) in tuple.positions.iter().chain(&tuple.rest).enumerate() {
            let field = index(position);
            let write = |item: TokenStream| match self.codec(slot) {
                Some(codec) => {
                    quote!(items.serialize_element(&rt::Coded::<#codec, _>::new(#item))?;)
                }
                None => quote!(items.serialize_element(&rt::Written(#item))?;),
            };
            let each = write(quote!(item));
            if position < tuple.required {
                steps.extend(write(quote!(&self.#field)));
            } else if position < tuple.positions.len() {
                filled.push(quote!(self.#field.is_some()));
                steps.extend(quote!(if let Some(item) = &self.#field { #each }));
            } else {
                filled.push(quote!(!self.#field.is_empty()));
                steps.extend(quote!(for item in &self.#field { #each }));
            }
        }
        let gaps = (filled.len() > 1).then(|| quote!(rt::refuse_gaps::<S>(&[#(#filled),*])?;));
        let mutable = (!steps.is_empty()).then(|| quote!(mut));
        quote! {
            #gaps
            let #mutable items = to.serialize_seq(None)?;
            #steps
            items.end()
        }
    }
}

/// The variant that only an object without the tag has, and the tag's key.
fn variant_without_tag(choice: &Choice) -> Option<(usize, &String)> {
    let choices = choice.flatten();
    let (index, key) = choices.iter().find_map(|choice| match choice {
        Choice::ByTag { path, absent, .. } => match (&path[..], &**absent) {
            ([key], Choice::Variant(index)) => Some((*index, key)),
            _ => None,
        },
        _ => None,
    })?;
    let uses = choices.iter().filter(|it| matches!(it, Choice::Variant(other) if *other == index));
    (uses.count() == 1).then_some((index, key))
}
