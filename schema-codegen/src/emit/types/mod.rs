//! The types: what users see of them, and how they are read and written.

mod constructors;
mod definition;
mod docs;
mod init;
mod read;
mod write;

use super::report::rust_path;
use super::{Emitter, ident};
use crate::graph::{Graph, NodeId};
use crate::lower::{Enum, Field, Model, Payload, Role, Shape, Ty, TypeId};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// How the three types that are not in the prelude are spelled. A schema may take their short names.
pub(super) struct Library {
    value: TokenStream,
    map: TokenStream,
    btree_map: TokenStream,
    imports: Vec<TokenStream>,
}

impl Library {
    pub fn new(model: &Model) -> Library {
        let mut imports = Vec::new();
        let mut spell = |name: &str, path: TokenStream| {
            let mut names = model
                .order
                .iter()
                .map(|id| &model[*id].name)
                .chain(model.aliases.iter().map(|(name, _)| name));
            if names.any(|taken| taken == name) {
                return path;
            }
            imports.push(path);
            quote::ToTokens::into_token_stream(ident(name))
        };
        let (value, map) = (
            spell("Value", quote!(::schema_runtime::Value)),
            spell("Map", quote!(::schema_runtime::Map)),
        );
        Library {
            value,
            map,
            btree_map: spell("BTreeMap", quote!(::std::collections::BTreeMap)),
            imports,
        }
    }

    pub fn imports(&self) -> TokenStream {
        let paths = &self.imports;
        quote!(#(use #paths;)*)
    }
}

/// The nodes that no other of them includes.
pub(super) fn outermost(graph: &Graph, nodes: &[NodeId]) -> Vec<NodeId> {
    let included: rustc_hash::FxHashSet<NodeId> =
        nodes.iter().flat_map(|node| graph[*node].conjuncts()).collect();
    nodes.iter().copied().filter(|node| !included.contains(node)).collect()
}

/// The variable for a field, which no name in the schema can collide with.
fn local(index: usize) -> Ident {
    format_ident!("f{index}")
}

impl Enum {
    /// The string of each variant, if they are all strings.
    fn strings(&self) -> Option<Vec<&str>> {
        let constants = self.variants.iter().map(|variant| {
            if let Payload::Constant(value) = &variant.payload { Some(value) } else { None }
        });
        constants.map(|value| super::matching::as_str(value?)).collect()
    }
}

impl Emitter<'_> {
    pub(super) fn type_name(&self, id: TypeId) -> Ident {
        ident(&self.model[id].name)
    }

    fn ty(&self, ty: &Ty) -> TokenStream {
        let Library { value, map, btree_map, .. } = &self.library;
        let around = |outer: TokenStream, inner: &Ty| {
            let inner = self.ty(inner);
            quote!(#outer #inner>)
        };
        match ty {
            Ty::Any(_) => value.clone(),
            Ty::Null => quote!(()),
            Ty::Bool => quote!(bool),
            Ty::Integer(name) => rust_path(name),
            Ty::Float => quote!(f64),
            Ty::String => quote!(String),
            Ty::List(item) => around(quote!(Vec<), item),
            Ty::Map(None, item) if matches!(**item, Ty::Any(_)) => quote!(#map<String, #value>),
            Ty::Map(key, item) => {
                let key = self.ty(&key.map_or(Ty::String, Ty::Named));
                around(quote!(#btree_map<#key,), item)
            }
            Ty::Nullable(inner) => around(quote!(Option<), inner),
            Ty::Boxed(inner) => around(quote!(Box<), inner),
            // Inside a reader, `R` alone is the type parameter.
            Ty::Named(id) if self.model[*id].name == "R" => quote!(self::R),
            Ty::Named(id) => quote::ToTokens::into_token_stream(self.type_name(*id)),
            Ty::Foreign(path) => rust_path(path),
        }
    }

    fn field_type(&self, field: &Field) -> TokenStream {
        let ty = self.ty(&field.slot.ty);
        match field.role {
            Role::Required(_) | Role::Part => ty,
            Role::Optional(..) => quote!(Option<#ty>),
            Role::Entries(_) => self.ty(&Ty::Map(None, Box::new(field.slot.ty.clone()))),
        }
    }

    /// The impls that users do not call by name.
    pub(super) fn type_machinery(&self, id: TypeId) -> TokenStream {
        let (definition, name) = (&self.model[id], self.type_name(id));
        let accepts = match definition.schema {
            Some(schema) => self.check_of(schema).call(),
            None => quote!(r.read::<Self>(at, &mut None)),
        };
        let reports = outermost(self.graph, &definition.nodes)
            .into_iter()
            .map(|node| self.reports.call(node));
        let holds_nothing = matches!(definition.shape, Shape::Unit).then(|| {
            quote!(
                const HOLDS_DATA: bool = false;
            )
        });
        let is_bounded = definition
            .schema
            .is_some_and(|schema| self.program.plan.is_bounded(self.check_of(schema)));
        let is_bounded = is_bounded.then(|| {
            quote!(
                const IS_BOUNDED: bool = true;
            )
        });
        let (read, read_helpers) = self.read_body(id);
        let (write, write_helpers) = self.write_body(id);
        let value = &self.library.value;
        quote! {
            self::rt::serde_impls!(#name);
            impl rt::Compiled for #name {
                #holds_nothing
                #is_bounded
                #[inline]
                fn accepts<R: rt::Reader>(r: &mut R, at: R::At) -> Option<R::End> { #accepts }
                #[inline]
                fn report<'v>(report: &mut rt::Report<'v>, value: &'v #value) { #(#reports)* }
            }
            impl rt::Data for #name {
                fn read<R: rt::Reader>(r: &mut R, at: R::At, slot: &mut Option<Self>) -> Option<R::End> { #read }
                fn write<S: rt::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> { #write }
            }
            #read_helpers
            #write_helpers
        }
    }
}
