//! The codecs for the types of other modules. Only rustc can tell whether those are generated.

use crate::diagnostic::code;
use crate::emit::Emitter;
use crate::emit::literal::rust_path;
use crate::lower::{Extern, Ty};
use crate::options::{Direction, Formats, Options};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use schema_runtime::__private::option_bits;

/// The value of `Compiled::OPTIONS`.
pub(super) fn bits_of(options: &Options) -> u16 {
    let bits = [
        (options.lenient, option_bits::LENIENT),
        (options.forward_compatible, option_bits::FORWARD_COMPATIBLE),
        (options.exact_types, option_bits::EXACT_TYPES),
        (options.direction == Some(Direction::Request), option_bits::REQUEST),
        (options.direction == Some(Direction::Response), option_bits::RESPONSE),
        (options.formats == Some(Formats::Assert), option_bits::ASSERTED_FORMATS),
        (!options.patch.is_empty(), option_bits::PATCH),
        (!(options.format.is_empty() && options.keyword.is_empty()), option_bits::OWN_CHECKS),
    ];
    bits.into_iter().filter(|(is_set, _)| *is_set).fold(0, |all, (_, bit)| all | bit)
}

impl Emitter<'_> {
    /// `None` for a type that is not of another module.
    pub(super) fn extern_codec(&self, spelled: &str) -> Option<Ident> {
        let position = self.model.externs.keys().position(|known| known == spelled)?;
        Some(format_ident!("__Extern{position}"))
    }

    pub(in crate::emit) fn extern_codecs(&self) -> Option<TokenStream> {
        // Our `patch` is of our own file, so one of theirs always sets the two apart.
        let ours = Literal::u16_unsuffixed(bits_of(self.options) & !option_bits::PATCH);
        let codecs = self.model.externs.iter().map(|(spelled, Extern { path, node, plain, .. })| {
            let (codec, ty, path) = (self.extern_codec(spelled), rust_path(spelled), rust_path(path));
            let Some(plain) = plain else {
                let theirs = quote!(rt::About::<#path>::OPTIONS);
                let mut modules = self.graph.modules.iter();
                let module = modules.find(|it| it.nodes.iter().any(|(ours, _)| ours == node));
                let telling = Literal::u16_unsuffixed(module.map_or(option_bits::PATCH, |it| it.telling_options));
                let is_stricter = quote!(rt::is_stricter(#theirs, #ours, #telling));
                let warning = self.warning_if(&is_stricter);
                return quote! {
                    self::rt::extern_codec!(#codec, #ty, rt::Plain, #theirs.is_some() && !#is_stricter);
                    #warning
                };
            };
            let direct = self.codec(plain).unwrap_or_else(|| match plain.ty {
                Ty::List(_) | Ty::Map(..) => quote!(rt::Plain),
                _ => {
                    let scalar = self.ty(&plain.ty);
                    quote!(rt::Only<#scalar>)
                }
            });
            quote!(self::rt::extern_codec!(#codec, #ty, #direct, true);)
        });
        let has_named = self.model.externs.values().any(|known| known.plain.is_none());
        let import = has_named.then(|| {
            quote!(
                #[allow(unused_imports)]
                use self::rt::AboutAny as _;
            )
        });
        (!self.model.externs.is_empty()).then(|| quote!(#import #(#codecs)*))
    }

    fn warning_if(&self, is_stricter: &TokenStream) -> Option<TokenStream> {
        let lists = |codes: &[String], code: &str| codes.iter().any(|listed| listed == code);
        let level = [code::EXTERN_MISMATCH, "warnings"].into_iter().find_map(|code| {
            let is_denied = lists(&self.options.deny, code);
            (is_denied || lists(&self.options.allow, code)).then_some(is_denied)
        });
        let level = match level {
            Some(false) => return None,
            Some(true) => Some(quote!(#[deny(deprecated)])),
            None => self.has_deprecated().then(|| quote!(#[warn(deprecated)])),
        };
        // The type may be deprecated too, and so is named outside of that level.
        Some(quote! {
            const _: () = {
                const IS_STRICTER: bool = #is_stricter;
                #level
                const _: () = rt::Mismatch::<IS_STRICTER>::extern_path();
            };
        })
    }
}
