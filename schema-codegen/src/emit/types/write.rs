//! `Data::write`: gives back the JSON that was read.

use super::init::serializable;
use crate::emit::matching::pick_scalar;
use crate::emit::syntax::{in_parentheses, parameter};
use crate::emit::{Emitter, ident, index};
use crate::graph::Literal;
use crate::lower::{Enum, OwnTag, Payload, Record, Role, Shape, Slot, Tuple, Ty, TypeId, Variant};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Emitter<'_> {
    /// The body of `write`, and the impl that it calls.
    pub(super) fn write_body(&self, id: TypeId) -> (TokenStream, TokenStream) {
        let as_object = quote!(rt::write_object(self, to));
        let drops_tags = self.model[id].api.drops_tags;
        let (body, fields) = match &self.model[id].shape {
            Shape::Unit => (quote!(to.serialize_unit()), None),
            Shape::Newtype(slot) => {
                let fields = drops_tags.then(|| self.write_members_of(slot, &quote!(&self.0)));
                (self.write_slot(slot, &quote!(&self.0)), fields)
            }
            Shape::Tuple(tuple) => {
                let fields = (0..=tuple.positions.len()).map(index);
                (
                    self.write_tuple(
                        None,
                        tuple,
                        &Vec::from_iter(fields.map(|it| quote!(self.#it))),
                    ),
                    None,
                )
            }
            Shape::Struct(record) => {
                let names = record.fields.iter().map(|field| ident(&field.name));
                let places: Vec<_> = names.map(|name| quote!(&self.#name)).collect();
                (as_object, Some(self.write_fields(record, &places)))
            }
            Shape::Enum(shape) if shape.strings().is_some() => {
                (quote!(to.serialize_str(self.as_str())), None)
            }
            Shape::Enum(shape) => (
                self.write_variants(shape, &as_object),
                self.write_variant_fields(shape, drops_tags),
            ),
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
                    Payload::Wrapped(slot) if variant.wraps_all_members() => {
                        let write = self.write_slot(slot, &quote!(value));
                        let tests = variant.own_tags.iter().map(|tag| own_tag(tag, &quote!(self)));
                        let checked =
                            tests.fold(write, |rest, test| quote!(#test.and_then(|()| #rest)));
                        (quote!((value)), checked)
                    }
                    Payload::Items(tag, tuple) => {
                        let locals =
                            (0..variant.payload.slot_count()).map(|at| format_ident!("item_{at}"));
                        let (bindings, places): (Vec<_>, Vec<_>) =
                            locals.map(|local| (quote!(#local), quote!((*#local)))).unzip();
                        let write = self.write_tuple(Some(tag), tuple, &places);
                        (in_parentheses(&bindings), quote!({ #write }))
                    }
                    Payload::Wrapped(_) | Payload::Record(_) => return None,
                };
                Some(quote!(Self::#name #pattern => #body,))
            })
            .collect();
        let rest = (arms.len() < shape.variants.len()).then(|| quote!(_ => #as_object,));
        if arms.is_empty() { as_object.clone() } else { quote!(match self { #(#arms)* #rest }) }
    }

    /// For the variants that write an object themselves, or with `is_for_all` for every one.
    fn write_variant_fields(&self, shape: &Enum, is_for_all: bool) -> Option<TokenStream> {
        let arm = |variant: &Variant| {
            let (pattern, body) = match &variant.payload {
                Payload::Record(record) => {
                    let bindings = record.fields.iter().map(|it| self.binding(it));
                    let locals = record.fields.iter().map(|it| self.local(it));
                    let places: Vec<_> = locals.map(|it| quote!(#it)).collect();
                    (quote!({ #(#bindings),* }), self.write_fields(record, &places))
                }
                Payload::Wrapped(slot) if is_for_all || !variant.wraps_all_members() => {
                    let (keys, values): (Vec<_>, Vec<_>) =
                        variant.tags.iter().map(|(key, value)| (key, serializable(value))).unzip();
                    let members = self.write_members_of(slot, &quote!(value));
                    let outer = &variant.outer_keys;
                    (
                        quote!((value)),
                        quote!(#(object.withhold(#outer);)* #(object.constant(#keys, #values);)* #members),
                    )
                }
                _ => return None,
            };
            let (name, withheld) = (ident(&variant.name), &variant.absent_tags);
            let tests = variant.own_tags.iter().map(|tag| own_tag(tag, &quote!(self)));
            Some(
                quote!(Self::#name #pattern => { #(object.require(#tests);)* #(object.withhold(#withheld);)* #body }),
            )
        };
        let arms: Vec<TokenStream> = shape.variants.iter().filter_map(arm).collect();
        let rest = (arms.len() < shape.variants.len()).then(|| quote!(_ => {}));
        (!arms.is_empty()).then(|| quote!(match self { #(#arms)* #rest }))
    }

    /// Adds the members of an object to those that are being written.
    fn write_members_of(&self, slot: &Slot, place: &TokenStream) -> TokenStream {
        match &slot.ty {
            Ty::Named(_) => quote!(rt::Fields::write_fields(#place, object);),
            Ty::Boxed(_) => quote!(rt::Fields::write_fields(&**#place, object);),
            Ty::Map(_, values) => {
                let codec = self
                    .codec_of(values, self.program.leaves.of(slot))
                    .unwrap_or(quote!(rt::Plain));
                quote!(object.put_entries_by::<#codec, _>(#place);)
            }
            // An object that lies too deep for a type of its own.
            _ => quote!(if let rt::Value::Object(map) = #place { object.put_entries(map); }),
        }
    }

    /// `places` names each field. A `tag` is written before them.
    fn write_tuple(
        &self,
        tag: Option<&Literal>,
        tuple: &Tuple,
        places: &[TokenStream],
    ) -> TokenStream {
        let tag = tag.map(serializable).into_iter();
        let (mut filled, mut steps) = (Vec::new(), quote!(#(items.serialize_element(#tag)?;)*));
        let slots = tuple.positions.iter().chain(&tuple.rest);
        for (position, (slot, field)) in slots.zip(places).enumerate() {
            let write = |item: TokenStream| match self.codec(slot) {
                Some(codec) => {
                    quote!(items.serialize_element(&rt::Coded::<#codec, _>::new(#item))?;)
                }
                None => quote!(items.serialize_element(&rt::Written(#item))?;),
            };
            let each = write(quote!(item));
            if position < tuple.required {
                steps.extend(write(quote!(&#field)));
            } else if position < tuple.positions.len() {
                filled.push(quote!(#field.is_some()));
                steps.extend(quote!(if let Some(item) = &#field { #each }));
            } else {
                filled.push(quote!(!#field.is_empty()));
                steps.extend(quote!(for item in &#field { #each }));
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

/// A `Result` that says whether the tag that the enum at `place` writes stands for its variant.
fn own_tag(OwnTag { key, values, are_foreign, .. }: &OwnTag, place: &TokenStream) -> TokenStream {
    let listed = match values[..] {
        [] => quote!(|_| None),
        _ => pick_scalar([(&values[..], quote!(()))]),
    };
    quote!(rt::own_tag(#key, #place, #are_foreign, #listed))
}
