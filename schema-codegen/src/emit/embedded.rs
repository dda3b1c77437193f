//! The tables of embedded schemas, and the impls that read them.

use super::literal::rust_path;
use super::{Emitter, ident, index};
use crate::bundle::Table;
use crate::lower::TypeId;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

impl Emitter<'_> {
    pub(super) fn embedded_schemas(&self) -> TokenStream {
        let (embedded, runtime) = (&self.program.embedded, self.runtime());
        // Two underscores keep them apart from every type, since a newtype's name is a value too.
        let (exact, openapi) = (ident("__SCHEMAS"), ident("__OPENAPI_SCHEMAS"));
        let mut code = table(&exact, &embedded.exact);
        code.extend(table(&openapi, &embedded.openapi));
        let imported = embedded.imported.iter().map(|name| rust_path(name));
        code.extend(quote!(#(use #imported as _;)*));
        for id in &embedded.with_schema {
            let (name, entry) = (self.type_name(*id), index(embedded.exact.of_type[id]));
            code.extend(quote! {
                impl #runtime::EmbeddedSchema for #name {
                    #[inline]
                    fn schema() -> #runtime::Value { rt::embedded::bundle(&#exact, #entry) }
                }
            });
        }
        for (path, types) in &embedded.schemars {
            let (path, types) = (rust_path(path), self.entries_of(types, &embedded.exact));
            let fingerprint = format!("schema-codegen/{:016x}", embedded.exact.fingerprint);
            let entries = (0..embedded.exact.entries.len()).map(index);
            code.extend(
                quote!(self::rt::schemars_impls!([#path], #exact, #fingerprint, [#(#entries)*], #types);),
            );
        }
        for (path, types) in &embedded.utoipa {
            let (path, types) = (rust_path(path), self.entries_of(types, &embedded.openapi));
            code.extend(quote!(self::rt::utoipa_impls!([#path], #openapi, #types);));
        }
        code
    }

    fn entries_of(&self, types: &[TypeId], table: &Table) -> TokenStream {
        let names = types.iter().map(|id| self.type_name(*id));
        let entries = types.iter().map(|id| index(table.of_type[id]));
        quote!(#(#names = #entries,)*)
    }
}

fn table(name: &Ident, table: &Table) -> TokenStream {
    if table.entries.is_empty() {
        return TokenStream::new();
    }
    let entries = table.entries.iter().map(|entry| {
        let (name, json, is_object) = (&entry.name, &entry.json, entry.is_object);
        let key = entry.key.as_ref().map_or(quote!(None), |key| quote!(Some(#key)));
        quote!(rt::embedded::Entry { key: #key, name: #name, json: #json, is_object: #is_object })
    });
    let count = index(table.entries.len());
    quote!(static #name: [rt::embedded::Entry; #count] = [#(#entries),*];)
}
