//! The declaration of each type, with its derives and docs.

use super::docs::doc_attributes;
use crate::emit::literal::rust_path;
use crate::emit::{Emitter, ident};
use crate::graph::{NodeId, Place};
use crate::lower::{Enum, Payload, Record, Shape, Slot, Tuple, Ty, TypeDef, TypeId};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub(in crate::emit) fn type_definition(&self, id: TypeId) -> TokenStream {
        let (definition, name) = (&self.model[id], self.type_name(id));
        let declaration = match &definition.shape {
            Shape::Unit => quote!(pub struct #name;),
            Shape::Newtype(slot) => {
                let inner = self.ty(&slot.ty);
                quote!(pub struct #name(pub #inner);)
            }
            Shape::Struct(record) => {
                let fields = self.fields(record, &quote!(pub));
                quote!(pub struct #name { #fields })
            }
            Shape::Tuple(tuple) => {
                let types = self.tuple_types(tuple);
                quote!(pub struct #name(#(pub #types),*);)
            }
            Shape::Enum(shape) => {
                let variants = self.variants(shape);
                quote!(pub enum #name { #variants })
            }
        };
        let (docs, attributes, methods) =
            (self.docs(&definition.nodes), self.attributes(definition), self.constructors(id));
        quote!(#docs #attributes #declaration #methods)
    }

    pub(in crate::emit) fn alias(&self, name: &str, id: TypeId) -> TokenStream {
        let (name, target) = (ident(name), self.type_name(id));
        quote!(pub type #name = #target;)
    }

    fn attributes(&self, definition: &TypeDef) -> TokenStream {
        let mut derives = vec!["Debug", "Clone", "PartialEq"];
        let mut implemented = vec!["Serialize", "Deserialize"];
        match &definition.shape {
            Shape::Enum(shape) if shape.is_fieldless() => {
                derives.extend(["Copy", "Eq", "PartialOrd", "Ord", "Hash"]);
                implemented.extend(["Display", "FromStr"]);
            }
            Shape::Enum(_) if definition.has_default => implemented.push("Default"),
            _ if definition.has_default => derives.push("Default"),
            _ => {}
        }
        // A caller's own `Debug`, as from derive_more, would make the bare name ambiguous.
        let qualified = if self.sees_caller() { derives.len() } else { 0 };
        let custom = || definition.sources.iter().map(|node| &self.graph[*node].custom);
        for derive in self.options.derive.iter().chain(custom().flat_map(|custom| &custom.derives))
        {
            let last = |path: &str| path.rsplit(':').next().unwrap_or_default().trim().to_owned();
            let is_serde_or_std = !derive.contains("::")
                || ["serde", "std", "core"]
                    .iter()
                    .any(|root| derive.trim_start_matches([':', ' ']).starts_with(root));
            let is_there = derives.contains(&derive.as_str())
                || is_serde_or_std
                    && derives.iter().chain(&implemented).any(|known| last(known) == last(derive));
            if !is_there {
                derives.push(derive);
            }
        }
        let derives = derives.into_iter().map(rust_path).enumerate().map(|(index, derive)| {
            if index < qualified { quote!(::std::prelude::v1::#derive) } else { derive }
        });
        let attributes =
            self.options.attribute.iter().chain(custom().flat_map(|custom| &custom.attributes));
        let attributes =
            crate::analyze::distinct(attributes).into_iter().map(|attribute| rust_path(attribute));
        quote!(#[derive(#(#derives),*)] #(#[#attributes])*)
    }

    fn fields(&self, record: &Record, visibility: &TokenStream) -> TokenStream {
        let fields = record.fields.iter().map(|field| {
            let (docs, name, ty) =
                (self.slot_docs(&field.slot), ident(&field.name), self.field_type(field));
            quote!(#docs #visibility #name: #ty,)
        });
        fields.collect()
    }

    pub(super) fn tuple_types(&self, tuple: &Tuple) -> Vec<TokenStream> {
        let positions = tuple.positions.iter().map(|slot| self.ty(&slot.ty)).enumerate();
        let positions = positions
            .map(|(position, ty)| if position < tuple.required { ty } else { quote!(Option<#ty>) });
        positions
            .chain(tuple.rest.iter().map(|slot| self.ty(&Ty::List(Box::new(slot.ty.clone())))))
            .collect()
    }

    fn variants(&self, shape: &Enum) -> TokenStream {
        let variants = shape.variants.iter().map(|variant| {
            let payload = match &variant.payload {
                Payload::Wrapped(slot) => {
                    let ty = self.ty(&slot.ty);
                    quote!((#ty))
                }
                Payload::Record(record) if !record.fields.is_empty() => {
                    let fields = self.fields(record, &quote!());
                    quote!({ #fields })
                }
                Payload::Record(_) | Payload::Constant(_) => quote!(),
            };
            let (docs, name) = (self.docs(variant.node.as_slice()), ident(&variant.name));
            quote!(#docs #name #payload,)
        });
        variants.collect()
    }

    /// A definition with a type of its own is described there, and not again at each use.
    fn slot_docs(&self, slot: &Slot) -> TokenStream {
        let is_here = |node: &&NodeId| {
            !matches!(self.graph[**node].origin.place, Place::File(_) | Place::Definition(_))
        };
        let own = if matches!(slot.ty.leaf(), Ty::Named(_)) {
            slot.nodes.iter().take_while(is_here).count()
        } else {
            slot.nodes.len()
        };
        self.docs(&slot.nodes[..own])
    }

    fn docs(&self, nodes: &[NodeId]) -> TokenStream {
        let mut notes = nodes.iter().map(|node| &self.graph[*node].notes);
        let Some(notes) = notes.find(|notes| notes.title.is_some() || notes.description.is_some())
        else {
            return TokenStream::new();
        };
        let title = notes.title.as_deref().filter(|_| notes.title != notes.description);
        doc_attributes([title, notes.description.as_deref()].into_iter().flatten())
    }
}
