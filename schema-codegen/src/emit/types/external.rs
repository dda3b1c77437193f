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
        (options.formats == Some(Formats::Ignore), option_bits::IGNORED_FORMATS),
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
        let codecs =
            self.model.externs.iter().map(|(spelled, known)| self.codec_impl(spelled, known));
        let import = quote!(
            #[allow(unused_imports)]
            use self::rt::AboutAny as _;
        );
        (!self.model.externs.is_empty()).then(|| quote!(#import #(#codecs)*))
    }

    /// A type that is written by hand, or that may be stricter than its schema here, goes through serde.
    fn codec_impl(&self, spelled: &str, known: &Extern) -> TokenStream {
        let (codec, ty, path) =
            (self.extern_codec(spelled), rust_path(spelled), rust_path(&known.path));
        let theirs = quote!(rt::About::<#path>::OPTIONS);
        let is_stricter_by = |options: u16| {
            let [ours, telling] = [bits_of(self.options), known.telling_options & options]
                .map(Literal::u16_unsuffixed);
            quote!(rt::is_stricter(#theirs, #ours, #telling))
        };
        let (direct, is_generated) = match &known.plain {
            None => (quote!(rt::Plain), Some(quote!(#theirs.is_some() &&))),
            Some(plain) => (self.codec(plain).unwrap_or_else(|| self.plain_codec(&plain.ty)), None),
        };
        let may_be_stricter = is_stricter_by(u16::MAX);
        let warning = self.warning_if(&is_stricter_by(!option_bits::OPAQUE));
        quote! {
            self::rt::extern_codec!(#codec, #ty, #direct, #is_generated !#may_be_stricter);
            #warning
        }
    }

    fn plain_codec(&self, ty: &Ty) -> TokenStream {
        if let Ty::List(_) | Ty::Array(..) | Ty::Map(..) = ty {
            return quote!(rt::Plain);
        }
        let scalar = self.ty(ty);
        quote!(rt::Only<#scalar>)
    }

    /// Only its own code makes an error of it, since a released build may deny all `warnings`.
    fn warning_if(&self, is_stricter: &TokenStream) -> Option<TokenStream> {
        let lists = |codes: &[String], code: &str| codes.iter().any(|listed| listed == code);
        let Options { allow, deny, .. } = self.options;
        let level = match lists(deny, code::EXTERN_MISMATCH) {
            true => Some(quote!(#[deny(deprecated)])),
            false if lists(allow, code::EXTERN_MISMATCH) || lists(allow, "warnings") => {
                return None;
            }
            false => self.has_deprecated().then(|| quote!(#[warn(deprecated)])),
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
