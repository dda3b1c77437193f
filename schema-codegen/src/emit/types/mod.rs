//! The types: what users see of them, and how they are read and written.

mod accessors;
mod builder;
mod choose;
mod codec;
mod constructors;
mod conversions;
mod debug;
mod definition;
mod docs;
mod external;
mod init;
mod read;
mod write;

use super::literal::rust_path;
use super::syntax::parameter;
use super::validator::reading_function;
use super::{Emitter, ident};
use crate::lower::{Enum, Field, Model, Payload, Role, Shape, Ty, TypeId};
use crate::options::Options;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use schema_runtime::__private::{Kind, Kinds};

/// How the three types that are not in the prelude are spelled. A schema may take their short names.
pub(super) struct Library {
    value: TokenStream,
    map: TokenStream,
    btree_map: TokenStream,
    imports: Vec<TokenStream>,
}

impl Library {
    pub fn new(model: &Model, options: &Options) -> Library {
        let runtime = rust_path(&options.runtime);
        let mut imports = Vec::new();
        let mut spell = |name: &str, path: TokenStream| {
            let mut names = model
                .order
                .iter()
                .map(|id| &model[*id].name)
                .chain(model.aliases.iter().map(|alias| &alias.name));
            if names.any(|taken| taken == name) {
                return path;
            }
            imports.push(path);
            quote::ToTokens::into_token_stream(ident(name))
        };
        let (value, map) =
            (spell("Value", quote!(#runtime::Value)), spell("Map", quote!(#runtime::Map)));
        let btree_map = spell("BTreeMap", quote!(::std::collections::BTreeMap));
        match options.map_type.as_deref().map(rust_path) {
            Some(own) => Library { value, map: own.clone(), btree_map: own, imports },
            None => Library { value, map, btree_map, imports },
        }
    }

    pub fn imports(&self) -> TokenStream {
        let paths = &self.imports;
        quote!(#(use #paths;)*)
    }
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
            Ty::Array(item, length) => {
                let (item, length) = (self.ty(item), super::index(*length));
                quote!([#item; #length])
            }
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
        self.type_in_role(&field.slot.ty, &field.role)
    }

    /// With the names of aliases.
    fn declared_type(&self, field: &Field) -> TokenStream {
        self.type_in_role(field.slot.shown(), &field.role)
    }

    fn type_in_role(&self, ty: &Ty, role: &Role) -> TokenStream {
        match role {
            Role::Required(_) | Role::Part => self.ty(ty),
            Role::Optional(..) => self.ty(&Ty::Nullable(Box::new(ty.clone()))),
            Role::Entries(_) => self.ty(&Ty::Map(None, Box::new(ty.clone()))),
        }
    }

    /// For a part: the method that tells `check` which variant to judge, and the rules of each.
    fn variant_reports(&self, id: TypeId) -> Option<(TokenStream, TokenStream)> {
        let Shape::Enum(shape) = &self.model[id].shape else { return None };
        let (mut arms, mut functions) = (TokenStream::new(), TokenStream::new());
        for (index, variant) in shape.variants.iter().enumerate() {
            let rules = self.program.reports.of_variant.get(&(id, index))?;
            let (name, function) = (ident(&variant.name), self.names.variant_report(id, index));
            functions.extend(self.report_function(&quote!(#function), rules));
            let fields = match &variant.payload {
                Payload::Record(record) => &record.fields[..],
                _ => &[],
            };
            let parts = fields.iter().filter(|field| matches!(field.role, Role::Part));
            let (bindings, locals) =
                (parts.clone().map(|it| self.binding(it)), parts.map(|it| self.local(it)));
            arms.extend(quote!(Self::#name { #(#bindings,)* .. } => {
                slot.push(self::#function);
                #(rt::Compiled::rules_of_variant(#locals, slot);)*
            }));
        }
        let method = quote! {
            #[inline]
            fn rules_of_variant(&self, slot: &mut Vec<fn(&mut rt::Report<'_>)>) { match self { #arms } }
        };
        Some((method, functions))
    }

    /// The impls that users do not call by name.
    pub(super) fn type_machinery(&self, id: TypeId) -> TokenStream {
        let (definition, name) = (&self.model[id], self.type_name(id));
        let check = definition.schema.map(|schema| self.check_of(schema));
        let accepts = check.map_or(quote!(r.read::<Self>(at, &mut None)), |check| self.call(check));
        let accepts = reading_function(&ident("accepts"), &quote!(), &accepts);
        let rules = self.program.reports.of_type.get(&id).map_or(&[][..], Vec::as_slice);
        let report = self.report_function(&quote!(report), rules);
        let (rules_of_variant, variant_reports) = self.variant_reports(id).unzip();
        let guides = self.guide_methods(id);
        let is_plain = !self.program.leaves.holds_own_types(id) && self.options.map_type.is_none();
        let sendable = is_plain.then(|| quote!(self::rt::sendable!();));
        let bits = proc_macro2::Literal::u16_unsuffixed(external::bits_of(self.options));
        let is_in_cycle = self.model.externs.iter().any(|(spelled, known)| *spelled != known.path);
        let has_externs = is_in_cycle.then(|| quote!(impl rt::HasExterns for #name {}));
        let constants = [
            (external::bits_of(self.options) != 0, quote!(OPTIONS: u16 = #bits)),
            (matches!(definition.shape, Shape::Unit), quote!(HOLDS_DATA: bool = false)),
            (
                check.is_some_and(|it| self.program.plan.is_bounded(it)),
                quote!(IS_BOUNDED: bool = true),
            ),
        ];
        let constants = constants.into_iter().filter(|(applies, _)| *applies).map(|(_, it)| it);
        let (read, read_helpers) = self.read_body(id);
        let slot = parameter("slot", &read);
        let read = reading_function(&ident("read"), &quote!(, #slot: &mut Option<Self>), &read);
        let (write, write_helpers) = self.write_body(id);
        let form = Some(form(definition.terms.kinds())).filter(|form| form != "Object").into_iter();
        quote! {
            self::rt::serde_impls!(#name #(, #form)*);
            impl rt::Compiled for #name {
                #(const #constants;)*
                #sendable
                #[inline]
                #accepts
                #report
                #guides
                #rules_of_variant
            }
            #variant_reports
            impl rt::Data for #name {
                #read
                fn write<S: rt::Serializer>(&self, to: S) -> Result<S::Ok, S::Error> { #write }
            }
            #has_externs
            #read_helpers
            #write_helpers
        }
    }
}

/// The variant of `rt::Form` for a type that holds these JSON types. A part has none of its own.
fn form(kinds: Kinds) -> Ident {
    ident(match kinds.without(Kind::Null).iter().collect::<Vec<_>>()[..] {
        [] if kinds.is_empty() => "Object",
        [Kind::Object] => "Object",
        [Kind::Array] => "Array",
        _ if kinds.has(Kind::Object) => "Mixed",
        _ if kinds.has(Kind::Array) => "ScalarOrArray",
        _ => "Scalar",
    })
}
