//! `$data`: its rules as constants, and the noting of containers that its pointers need.

use super::literal::rust_path;
use super::validator::closure;
use super::{Emitter, ident, index};
use crate::graph::{DataRule, Format, KnownFormats};
use crate::lower::Ty;
use proc_macro2::TokenStream;
use quote::quote;
use schema_runtime::__private::Start;

/// An expression of type `rt::DataRule`, which lives for ever if it is borrowed.
pub(super) fn data_rule(rule: &DataRule) -> TokenStream {
    let keyword = ident(&format!("{:?}", rule.keyword));
    let (start, levels) = match rule.start {
        Start::Root => ("Root", None),
        Start::Up(levels) => ("Up", Some(index(levels))),
        Start::NameUp(levels) => ("NameUp", Some(index(levels))),
    };
    let (start, levels) = (ident(start), levels.into_iter());
    let path = rule.path.iter().map(|step| match DataRule::index(step).map(index) {
        Some(index) => quote!((#step, Some(#index))),
        None => quote!((#step, None)),
    });
    let formats = rule.formats.as_ref().map_or(quote!(rt::Formats::NONE), formats);
    quote!(rt::DataRule {
        keyword: rt::DataKeyword::#keyword,
        start: rt::Start::#start #((#levels))*,
        path: &[#(#path),*],
        formats: #formats
    })
}

fn formats(formats: &KnownFormats) -> TokenStream {
    let asserted = formats.asserted.iter().map(|format| match format {
        Format::Standard(format) => {
            let (name, function) = (format.name(), ident(format.function()));
            quote!((#name, rt::format::#function))
        }
        Format::User { name, function } => {
            let function = rust_path(function);
            quote!((#name, |text| rt::user_format(|text| #function(text), text)))
        }
    });
    let (unchecked, allows_others) =
        (formats.unchecked.unwrap_or_default(), formats.unchecked.is_none());
    quote!(rt::Formats {
        known: &[#(#asserted,)* #((#unchecked, rt::format::anything)),*],
        allows_others: #allows_others
    })
}

/// Runs a body on `r` and `at` with that value noted as the parent of those inside it.
pub(super) fn within(body: &TokenStream) -> TokenStream {
    let look = closure(&quote!({ #body }));
    quote!(rt::within(r, at, #look))
}

impl Emitter<'_> {
    /// The codec of a list or a map whose reading may run a `$data` rule further in.
    pub(super) fn noting_codec(
        &self,
        ty: &Ty,
        inner: impl FnOnce(&Ty) -> Option<TokenStream>,
    ) -> Option<TokenStream> {
        let (outer, held) = match ty {
            _ if !self.program.has_data_rules || !matches!(ty.leaf(), Ty::Named(_)) => return None,
            Ty::List(held) | Ty::Array(held, _) => (quote!(List), held),
            Ty::Map(_, held) => (quote!(MapOf), held),
            _ => return None,
        };
        let inner = inner(held).unwrap_or(quote!(rt::Plain));
        Some(quote!(rt::Within<rt::#outer<#inner>>))
    }
}
