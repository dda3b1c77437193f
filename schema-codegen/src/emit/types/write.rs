//! `Data::write`: gives back the JSON that was read.

use super::init::serializable;
use crate::emit::matching::pick_scalar;
use crate::emit::syntax::parameter;
use crate::emit::{Emitter, ident, index};
use crate::graph::Literal;
use crate::lower::{
    Choice, Enum, OwnTag, Payload, Record, Role, Shape, Slot, Tuple, Ty, TypeId, Variant,
};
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
            Shape::Tuple(tuple) => (self.write_tuple(tuple), None),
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
                        let checked = variant.own_tag.as_ref().map(|tag| {
                            let field = ident(&tag.field);
                            let test = own_tag(tag, &quote!(&value.#field));
                            quote!(#test.and_then(|()| #write))
                        });
                        (quote!((value)), checked.unwrap_or(write))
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
        let untagged = variant_without_tag(&shape.choice);
        let arm = |(position, variant): (usize, &Variant)| {
            let (pattern, body, tag_place) = match &variant.payload {
                Payload::Record(record) => {
                    let bindings = record.fields.iter().map(|it| self.binding(it));
                    let places: Vec<_> = record
                        .fields
                        .iter()
                        .map(|it| self.local(it))
                        .map(|it| quote!(#it))
                        .collect();
                    let tag = variant
                        .own_tag
                        .as_ref()
                        .and_then(|tag| record.fields.iter().position(|it| it.name == tag.field));
                    (
                        quote!({ #(#bindings),* }),
                        self.write_fields(record, &places),
                        tag.map(|at| places[at].clone()),
                    )
                }
                Payload::Wrapped(slot) if is_for_all || !variant.wraps_all_members() => {
                    let (keys, values): (Vec<_>, Vec<_>) =
                        variant.tags.iter().map(|(key, value)| (key, serializable(value))).unzip();
                    let members = self.write_members_of(slot, &quote!(value));
                    let tag = variant.own_tag.as_ref().map(|tag| ident(&tag.field));
                    let outer = &variant.outer_keys;
                    (
                        quote!((value)),
                        quote!(#(object.withhold(#outer);)* #(object.constant(#keys, #values);)* #members),
                        tag.map(|it| quote!(&value.#it)),
                    )
                }
                _ => return None,
            };
            let withheld = untagged.filter(|(index, _)| {
                *index == position && matches!(variant.payload, Payload::Record(_))
            });
            let (name, withheld) = (ident(&variant.name), withheld.map(|(_, key)| key).into_iter());
            let test = variant
                .own_tag
                .as_ref()
                .zip(tag_place)
                .map(|(tag, place)| own_tag(tag, &place))
                .into_iter();
            Some(
                quote!(Self::#name #pattern => { #(object.require(#test);)* #(object.withhold(#withheld);)* #body }),
            )
        };
        let arms: Vec<TokenStream> = shape.variants.iter().enumerate().filter_map(arm).collect();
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

/// A `Result` that says whether the tag at `place` stands for its variant.
fn own_tag(OwnTag { key, values, are_foreign, .. }: &OwnTag, place: &TokenStream) -> TokenStream {
    let listed = pick_scalar([(&values[..], quote!(()))]);
    quote!(rt::own_tag(#key, #place, #are_foreign, #listed))
}
