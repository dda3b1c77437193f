//! The way in from `include_schema!`.

mod arguments;
mod inline;
mod stamp;
#[cfg(test)]
mod tests;

use crate::diagnostic::{Finding, Level, digest, render_errors};
use arguments::Call;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

/// What `include_schema!` expands to.
pub fn expand(arguments: TokenStream) -> TokenStream {
    let mut call = match Call::parse(arguments) {
        Ok(call) => call,
        Err(error) => return error.to_compile_error(),
    };
    call.job.directory = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into();
    call.job.inherit_from_crate();
    let outcome = call.job.run(Ok);
    let Some(built) = &outcome.product else {
        let first = outcome.at(Level::Error).next();
        let span = first.map_or_else(Span::call_site, |error| call.span_of(error));
        return syn::Error::new(span, render_errors(&outcome.findings)).to_compile_error();
    };
    // The compiler watches included files, and drops these constants from the binary.
    let stamp = outcome.absent.needed.first().and_then(|_| stamp::touch());
    let files = outcome.files.iter().chain(&stamp).chain(call.job.manifest_file());
    let files = files.filter_map(|file| file.to_str());
    let mut tokens =
        quote!(#(const _: &[::core::primitive::u8] = ::core::include_bytes!(#files);)*);
    tokens
        .extend(digest(&outcome.findings).iter().map(|found| warning(found, call.span_of(found))));
    tokens.extend(built.tokens(&call.job.options));
    tokens
}

/// Stable Rust lets a macro warn only by using something deprecated.
fn warning(finding: &Finding, span: Span) -> TokenStream {
    let note = finding.plain();
    quote_spanned! {span=>
        const _: () = {
            #[deprecated(note = #note)]
            const SCHEMA_WARNING: () = ();
            SCHEMA_WARNING
        };
    }
}
