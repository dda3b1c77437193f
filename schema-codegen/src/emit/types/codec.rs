//! How the code that reads and writes a field names it and its type.

use crate::emit::{Emitter, ident};
use crate::lower::{Field, Slot, Ty};
use crate::plan::Leaf;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

/// The variables that stand beside those of fields.
const VARIABLES: [&str; 10] =
    ["r", "at", "key", "slot", "end", "this", "inner", "object", "tag", "others"];
/// How the names start of the flags and functions beside them.
const PREFIXES: [&str; 4] = ["has_", "check_", "matches_", PREFIX];
const PREFIX: &str = "field_";

impl Emitter<'_> {
    /// The variable for a field. It has the field's name, unless something else may have that.
    pub(super) fn local(&self, field: &Field) -> Ident {
        let name = field.name.trim_start_matches("r#");
        let may_be_taken = VARIABLES.contains(&name)
            || PREFIXES.iter().any(|prefix| name.starts_with(prefix))
            || self.sees_caller();
        // Two underscores in a row would raise a lint.
        if may_be_taken {
            format_ident!(
                "{PREFIX}{}",
                name.replacen('_', "0_", usize::from(name.starts_with('_')))
            )
        } else {
            ident(&field.name)
        }
    }

    /// A field with its variable, in a pattern or in the expression that builds a value.
    pub(super) fn binding(&self, field: &Field) -> TokenStream {
        let (name, local) = (ident(&field.name), self.local(field));
        if name == local { quote!(#name) } else { quote!(#name: #local) }
    }

    /// The runtime's codec for a slot, if its type holds one that is no `rt::Data`.
    pub(super) fn codec(&self, slot: &Slot) -> Option<TokenStream> {
        self.codec_of(&slot.ty, self.program.leaves.of(slot))
    }

    pub(super) fn codec_of(&self, ty: &Ty, leaf: Option<Leaf>) -> Option<TokenStream> {
        if let Some(codec) = self.noting_codec(ty, |inner| self.codec_of(inner, leaf)) {
            return Some(codec);
        }
        let around = |outer: TokenStream, inner: &Ty| {
            self.codec_of(inner, leaf).map(|inner| quote!(rt::#outer<#inner>))
        };
        match (ty, leaf) {
            (Ty::List(inner) | Ty::Array(inner, _), _) => around(quote!(List), inner),
            (Ty::Nullable(inner), _) => around(quote!(Nullable), inner),
            (Ty::Boxed(inner), _) => around(quote!(Boxed), inner),
            (Ty::Map(_, inner), _) => around(quote!(MapOf), inner)
                .or_else(|| self.options.map_type.is_some().then(|| quote!(rt::MapOf<rt::Plain>))),
            (Ty::Foreign(path), _) => {
                let own = match leaf {
                    Some(Leaf::OwnNumber) => quote!(rt::OwnNumber),
                    Some(Leaf::OwnString) => quote!(rt::OwnString),
                    _ => quote!(rt::Own),
                };
                Some(self.extern_codec(path).map_or(own.clone(), |codec| quote!(#codec<#own>)))
            }
            (Ty::Float, Some(Leaf::WithFraction)) => Some(quote!(rt::WithFraction)),
            _ => None,
        }
    }
}
