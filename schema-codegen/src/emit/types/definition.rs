//! The declaration of each type, with its derives and docs.

use super::docs::doc_attributes;
use super::init::integer;
use crate::describe::Item;
use crate::emit::literal::rust_path;
use crate::emit::syntax::in_parentheses;
use crate::emit::{Emitter, ident};
use crate::graph::NodeId;
use crate::lower::{Alias, Enum, Payload, Record, Shape, Slot, Tuple, Ty, TypeId};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub(in crate::emit) fn type_definition(&self, id: TypeId) -> TokenStream {
        let (definition, name) = (&self.model[id], self.type_name(id));
        let described = &self.program.docs.types[&id];
        let declaration = match &definition.shape {
            Shape::Unit => quote!(pub struct #name;),
            Shape::Newtype(slot) => {
                let inner = self.ty(slot.shown());
                quote!(pub struct #name(pub #inner);)
            }
            Shape::Struct(record) => {
                let fields = self.fields(record, described, &quote!(pub));
                quote!(pub struct #name { #fields })
            }
            Shape::Tuple(tuple) => {
                let items = self.items(tuple, described, &quote!(pub));
                quote!(pub struct #name(#(#items),*);)
            }
            Shape::Enum(shape) => {
                let variants = self.variants(shape, described, definition.api.has_discriminants);
                quote!(pub enum #name { #variants })
            }
        };
        let mut texts = self.texts(if definition.has_mixed_docs { &[] } else { &definition.nodes });
        // The first paragraph is the summary in a module's list, where the name stands already.
        if texts.len() > 1 && texts[0].replace(' ', "").eq_ignore_ascii_case(&definition.name) {
            texts.remove(0);
        }
        let docs = doc_attributes(&texts, &described.lines);
        let (attributes, methods) = (self.attributes(id), self.constructors(id));
        quote!(#docs #attributes #declaration #methods)
    }

    pub(in crate::emit) fn alias(&self, alias: &Alias, markdown: &[String]) -> TokenStream {
        let (name, target) = (ident(&alias.name), self.ty(&alias.ty));
        let docs = doc_attributes(&self.texts(alias.node.as_slice()), markdown);
        quote!(#docs pub type #name = #target;)
    }

    fn attributes(&self, id: TypeId) -> TokenStream {
        let definition = &self.model[id];
        let api = &definition.api;
        // A caller's own `Debug`, as from derive_more, would make the bare name ambiguous.
        let prelude = self.sees_caller().then(|| quote!(::std::prelude::v1::));
        let standard =
            api.standard_derives.iter().map(|name| ident(name)).map(|name| quote!(#prelude #name));
        let derives = standard.chain(api.derives.iter().map(|path| rust_path(path)));
        let selected =
            definition.sources.iter().flat_map(|node| &self.graph[*node].custom.attributes);
        let mut attributes =
            crate::analyze::distinct(self.options.attribute.iter().chain(selected));
        if let Some(idle) = self.program.embedded.idle_attributes.get(&id) {
            attributes.retain(|attribute| !idle.contains(attribute));
        }
        let has = |name: &str| attributes.iter().any(|attribute| attribute.starts_with(name));
        let repr =
            api.integer.filter(|_| api.has_discriminants && !has("repr")).map(ident).into_iter();
        let deprecated = deprecated(api.is_deprecated && !has("deprecated"));
        let attributes = attributes.iter().map(|attribute| rust_path(attribute));
        quote!(#[derive(#(#derives),*)] #(#[repr(#repr)])* #deprecated #(#[#attributes])*)
    }

    fn fields(&self, record: &Record, described: &Item, visibility: &TokenStream) -> TokenStream {
        let fields = record.fields.iter().zip(&described.inner).map(|(field, described)| {
            let docs = doc_attributes(&self.slot_texts(&field.slot), &described.lines);
            let (name, ty) = (ident(&field.name), self.declared_type(field));
            let deprecated = deprecated(field.is_deprecated);
            quote!(#docs #deprecated #visibility #name: #ty,)
        });
        fields.collect()
    }

    fn items(&self, tuple: &Tuple, described: &Item, visibility: &TokenStream) -> Vec<TokenStream> {
        let slots = tuple.positions.iter().chain(&tuple.rest).zip(&described.inner);
        let items = slots.zip(self.tuple_types(tuple)).map(|((slot, described), ty)| {
            let docs = doc_attributes(&self.slot_texts(slot), &described.lines);
            quote!(#docs #visibility #ty)
        });
        items.collect()
    }

    pub(super) fn tuple_types(&self, tuple: &Tuple) -> Vec<TokenStream> {
        let positions = tuple.positions.iter().map(|slot| self.ty(slot.shown())).enumerate();
        let positions = positions
            .map(|(position, ty)| if position < tuple.required { ty } else { quote!(Option<#ty>) });
        positions
            .chain(tuple.rest.iter().map(|slot| self.ty(&Ty::List(Box::new(slot.shown().clone())))))
            .collect()
    }

    fn variants(&self, shape: &Enum, described: &Item, has_discriminants: bool) -> TokenStream {
        let variants = shape.variants.iter().zip(&described.inner).map(|(variant, described)| {
            let payload = match &variant.payload {
                Payload::Wrapped(slot) => {
                    let ty = self.ty(slot.shown());
                    quote!((#ty))
                }
                Payload::Record(record) if !record.fields.is_empty() => {
                    let fields = self.fields(record, described, &quote!());
                    quote!({ #fields })
                }
                Payload::Constant(value) if has_discriminants => {
                    let number = integer(value);
                    quote!(= #number)
                }
                Payload::Items(_, tuple) => {
                    in_parentheses(&self.items(tuple, described, &quote!()))
                }
                Payload::Record(_) | Payload::Constant(_) => quote!(),
            };
            let texts = match &variant.description {
                Some(description) => vec![description.as_str()],
                None => self.texts(variant.node.as_slice()),
            };
            let docs = doc_attributes(&texts, &described.lines);
            let (deprecated, name) = (deprecated(variant.is_deprecated), ident(&variant.name));
            quote!(#docs #deprecated #name #payload,)
        });
        variants.collect()
    }

    /// A definition with a type of its own is described there, and not again at each use.
    fn slot_texts(&self, slot: &Slot) -> Vec<&str> {
        let is_here = |node: &&NodeId| !self.graph[**node].is_named();
        let own = if matches!(slot.ty.leaf(), Ty::Named(_)) || slot.spelled.is_some() {
            slot.nodes.iter().take_while(is_here).count()
        } else {
            slot.nodes.len()
        };
        self.texts(&slot.nodes[..own])
    }

    /// The title and the description of the first node that has either.
    fn texts(&self, nodes: &[NodeId]) -> Vec<&str> {
        let mut notes = nodes.iter().map(|node| &self.graph[*node].notes);
        let Some(notes) = notes.find(|notes| notes.title.is_some() || notes.description.is_some())
        else {
            return Vec::new();
        };
        let title = notes.title.as_deref().filter(|_| notes.title != notes.description);
        [title, notes.description.as_deref()].into_iter().flatten().collect()
    }
}

fn deprecated(is_deprecated: bool) -> Option<TokenStream> {
    is_deprecated.then(|| quote!(#[deprecated]))
}
