//! The module around the generated code: its imports, and the lints that it must allow.

use super::literal::rust_path;
use super::{Destination, Emitter, ident};
use crate::graph::{Format, Node};
use crate::lower::{Shape, TypeId};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    /// One module, so that two schemas can stand side by side and the caller's names do not matter.
    pub(super) fn module(&self, destination: Destination) -> TokenStream {
        let definitions = self.model.order.iter().map(|id| self.type_definition(*id));
        let aliases = self.model.aliases.iter().zip(&self.program.docs.aliases);
        let aliases = aliases.map(|(alias, markdown)| self.alias(alias, markdown));
        let machinery: TokenStream =
            self.model.order.iter().map(|id| self.type_machinery(*id)).collect();
        let (extern_codecs, embedded) = (self.extern_codecs(), self.embedded_schemas());
        let (validators, reports) = (self.validators(), self.report_functions());
        let guides = self.guide_functions();
        let patterns = self.patterns.borrow();
        let patterns = patterns.iter().map(|id| self.graph[*id].emit(&self.names.pattern(*id)));
        let (imports, requirements) = (self.imports(), self.requirements());
        let (module, visibility) = (ident(&self.model.module), rust_path(&self.options.visibility));
        let roots = self.model.roots.iter().map(|id| self.type_name(*id));
        let allowed = self.allowed_lints(destination);
        // rustc asks for no docs in a hidden module, and rustdoc shows its types beside it instead.
        // Allowing `missing_docs` would be an error in a crate that forbids it.
        let is_public = self.options.visibility == "pub";
        let (hidden, inlined) =
            is_public.then(|| (quote!(#[doc(hidden)]), quote!(#[doc(inline)]))).unzip();
        let allowed_in_export = match destination {
            Destination::Macro => quote!(ambiguous_glob_reexports),
            Destination::File => quote!(
                ambiguous_glob_reexports,
                unreachable_pub,
                unused_imports,
                clippy::wildcard_imports
            ),
        };
        let is_deprecated = |id: &TypeId| self.model[*id].api.is_deprecated;
        let deprecated_root =
            self.model.roots.iter().any(is_deprecated).then(|| quote!(, deprecated));
        quote! {
            #hidden
            #(#[allow(#allowed)])*
            #visibility mod #module {
                #(#definitions)*
                #(#aliases)*
                #imports
                #requirements
                #extern_codecs
                #embedded
                #machinery
                #validators
                #reports
                #guides
                #(#patterns)*
            }

            #inlined
            #[allow(#allowed_in_export #deprecated_root)]
            #visibility use #module::{#(#roots,)* *};
        }
    }

    /// Each `allow` is an error in a crate that forbids its lint, so there are as few as can be.
    fn allowed_lints(&self, destination: Destination) -> Vec<TokenStream> {
        let any_node = |test: fn(&Node) -> bool| self.graph.nodes.iter().any(test);
        let has_markup = any_node(|node| {
            let mut texts = [&node.notes.title, &node.notes.description].into_iter().flatten();
            texts.any(|text| text.contains("://") || text.contains(['[', '`', '~']))
        });
        let has_values = any_node(|node| {
            node.constant.is_some() || node.enumeration.is_some() || node.notes.default.is_some()
        });
        let has_logic = any_node(|node| node.in_place().count() > node.references.len());
        let has_bounds = any_node(|node| {
            let number = &node.number;
            [number.minimum, number.exclusive_minimum, number.maximum, number.exclusive_maximum]
                .iter()
                .any(Option::is_some)
                || number.multiple_of.is_some()
                || node.array.min_items.or(node.array.max_items).is_some()
        });
        // rustc and clippy keep quiet about most of what a macro wrote.
        let in_file = destination == Destination::File;
        let lists = [
            // A schema does not know which of its types the crate uses or exports.
            (in_file, quote!(dead_code, unreachable_pub, unused_imports)),
            (
                in_file,
                quote!(
                    missing_copy_implementations,
                    redundant_imports,
                    unused_qualifications,
                    unused_results
                ),
            ),
            (self.has_deprecated(), quote!(deprecated)),
            (self.has_unusual_names(), quote!(non_camel_case_types)),
            (true, quote!(clippy::style, clippy::complexity, clippy::pedantic, clippy::nursery)),
            (true, quote!(clippy::large_enum_variant, clippy::invisible_characters)),
            (has_values || has_bounds, quote!(clippy::approx_constant)),
            (in_file && has_logic, quote!(clippy::eq_op, clippy::overly_complex_bool_expr)),
            (
                in_file && has_bounds,
                quote!(
                    clippy::absurd_extreme_comparisons,
                    clippy::impossible_comparisons,
                    clippy::redundant_comparisons
                ),
            ),
            (
                has_markup,
                quote!(
                    rustdoc::bare_urls,
                    rustdoc::broken_intra_doc_links,
                    rustdoc::invalid_rust_codeblocks,
                    rustdoc::redundant_explicit_links
                ),
            ),
        ];
        lists.into_iter().filter(|(is_needed, _)| *is_needed).map(|(_, lints)| lints).collect()
    }

    pub(super) fn has_deprecated(&self) -> bool {
        let is_deprecated_elsewhere = |node: &Node| {
            node.notes.deprecated
                && node.is_named()
                && self.options.extern_module(&node.origin.document).is_some()
        };
        self.options.edition.marks_deprecated && self.graph.nodes.iter().any(is_deprecated_elsewhere)
            || self.model.order.iter().map(|id| &self.model[*id]).any(|definition| {
            let mut fields = definition.shape.records().into_iter().flat_map(|record| &record.fields);
            definition.api.is_deprecated
                || fields.any(|field| field.is_deprecated)
                || matches!(&definition.shape, Shape::Enum(shape) if shape.variants.iter().any(|it| it.is_deprecated))
        })
    }

    fn has_unusual_names(&self) -> bool {
        let types = || self.model.order.iter().map(|id| &self.model[*id]);
        let variants = types().flat_map(|definition| match &definition.shape {
            Shape::Enum(shape) => &shape.variants[..],
            _ => &[],
        });
        let aliases = self.model.aliases.iter().map(|alias| &alias.name);
        let mut names =
            types().map(|it| &it.name).chain(variants.map(|it| &it.name)).chain(aliases);
        names.any(|name| name.contains('_') || !name.starts_with(char::is_uppercase))
    }

    /// Whether an option may hold a path of the user's, so that the module imports the caller's names.
    pub(super) fn sees_caller(&self) -> bool {
        let options = self.options;
        let has_paths = !(options.format_type.is_empty()
            && options.format.is_empty()
            && options.keyword.is_empty());
        let has_custom = !(options.selected.is_empty()
            && options.derive.is_empty()
            && options.attribute.is_empty());
        let is_relative = |path: &String| !(path.starts_with("::") || path.starts_with("crate::"));
        let mut modules = options
            .extern_path
            .iter()
            .map(|(_, module)| module)
            .chain(&options.map_type)
            .chain([&options.runtime]);
        has_paths || has_custom || modules.any(is_relative)
    }

    fn imports(&self) -> TokenStream {
        // The user's paths are meant as at the call. Named imports go before those of a glob.
        // A macro is called as `self::rt::`, or else a caller's own `rt` would be ambiguous.
        let callers = self.sees_caller().then(|| {
            quote! {
                use super::*;
                use ::core::primitive::{bool, f64, i16, i32, i64, i8, str, u16, u32, u64, u8, usize};
            }
        });
        let (library, runtime) = (self.library.imports(), self.runtime());
        quote! {
            #callers
            #library
            use #runtime::__private::{self as rt, SerializeSeq as _};
            use ::std::prelude::v1::{Box, Default, Err, From, None, Ok, Option, Result, Some, String, Vec};
        }
    }

    /// What the runtime must be, checked when the user's crate compiles.
    fn requirements(&self) -> TokenStream {
        let version = env!("CARGO_PKG_VERSION");
        let message = format!(
            "this code was generated by schema-codegen {version} and needs schema-runtime of the same version"
        );
        let needs_idn = |node: &Node| matches!(node.string.format, Some(Format::Standard(format)) if format.feature().is_some());
        let idn = self.graph.nodes.iter().any(needs_idn).then(|| quote!(self::rt::require_idn!();));
        quote! {
            const _: () = ::core::assert!(rt::is_version(#version), #message);
            #idn
        }
    }
}
