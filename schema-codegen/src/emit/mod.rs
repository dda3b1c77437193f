//! From the plan and the type model to tokens. Nothing here can fail.

mod matching;
mod report;
mod types;
mod validator;

use crate::analyze::SchemaId;
use crate::backend::Program;
use crate::graph::{Format, Graph, PatternId};
use crate::lower::Model;
use crate::options::Options;
use crate::plan::Check;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};
use report::{Reports, report_functions, rust_path};
use std::cell::RefCell;
use std::collections::BTreeSet;

struct Emitter<'p> {
    program: &'p Program,
    model: &'p Model,
    graph: &'p Graph,
    options: &'p Options,
    reports: Reports,
    library: types::Library,
    /// The patterns whose functions have been called so far.
    patterns: RefCell<BTreeSet<PatternId>>,
}

/// In the macro this runs on the compiler's thread, whose stack is of ordinary size.
pub(crate) fn emit(program: &Program, graph: &Graph, options: &Options) -> TokenStream {
    let model = &program.model;
    let entries: Vec<_> =
        model.order.iter().flat_map(|id| types::outermost(graph, &model[*id].nodes)).collect();
    let reports = report_functions(graph, &entries);
    let patterns = RefCell::new(reports.patterns.clone());
    Emitter {
        program,
        model,
        graph,
        options,
        reports,
        library: types::Library::new(model),
        patterns,
    }
    .module()
}

impl Emitter<'_> {
    /// One module, so that two schemas can stand side by side and the caller's names do not matter.
    fn module(&self) -> TokenStream {
        let definitions = self.model.order.iter().map(|id| self.type_definition(*id));
        let aliases = self.model.aliases.iter().map(|(name, id)| self.alias(name, *id));
        let machinery: TokenStream =
            self.model.order.iter().map(|id| self.type_machinery(*id)).collect();
        let validators = self.validators();
        let patterns = self.patterns.borrow();
        let patterns = patterns.iter().map(|id| self.graph[*id].emit(&pattern_name(*id)));
        let (imports, requirements, reports) =
            (self.imports(), self.requirements(), &self.reports.tokens);
        let (module, visibility) = (ident(&self.model.module), rust_path(&self.options.visibility));
        let roots = self.model.roots.iter().map(|id| self.type_name(*id));
        quote! {
            #[allow(unused_imports, unreachable_pub, ambiguous_glob_reexports, clippy::wildcard_imports)]
            #visibility use #module::{#(#roots,)* *};

            /// The types that were generated from the schema.
            #[allow(dead_code, unused_imports, unused_variables, unused_mut, unused_parens, unused_braces, unused_qualifications, unused_results)]
            #[allow(missing_docs, missing_copy_implementations, non_camel_case_types, unreachable_pub, unreachable_code, redundant_imports)]
            #[allow(clippy::style, clippy::complexity, clippy::pedantic, clippy::nursery)]
            #[allow(clippy::approx_constant, clippy::large_enum_variant, clippy::overly_complex_bool_expr, clippy::eq_op, clippy::if_same_then_else)]
            #[allow(clippy::absurd_extreme_comparisons, clippy::impossible_comparisons, clippy::redundant_comparisons, clippy::invisible_characters)]
            #[allow(rustdoc::bare_urls, rustdoc::broken_intra_doc_links, rustdoc::invalid_rust_codeblocks, rustdoc::redundant_explicit_links)]
            #visibility mod #module {
                #imports
                #(#definitions)*
                #(#aliases)*
                #requirements
                #machinery
                #validators
                #reports
                #(#patterns)*
            }
        }
    }

    /// Whether an option may hold a path of the user's, so that the module imports the caller's names.
    fn sees_caller(&self) -> bool {
        let options = self.options;
        let has_paths = !(options.format_type.is_empty()
            && options.format.is_empty()
            && options.keyword.is_empty());
        let has_custom = !(options.selected.is_empty()
            && options.derive.is_empty()
            && options.attribute.is_empty());
        has_paths || has_custom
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
        let library = self.library.imports();
        quote! {
            #callers
            #library
            use ::schema_runtime::__private::{self as rt, SerializeSeq as _};
            use ::std::prelude::v1::{Box, Default, Err, From, None, Ok, Option, Result, Some, String, Vec};
        }
    }

    /// What the runtime must be, checked when the user's crate compiles.
    fn requirements(&self) -> TokenStream {
        let version = env!("CARGO_PKG_VERSION");
        let message = format!(
            "this code was generated by schema-codegen {version} and needs schema-runtime of the same version"
        );
        let needs_idn = |node: &crate::graph::Node| matches!(node.string.format, Some(Format::Standard(format)) if format.feature().is_some());
        let idn = self.graph.nodes.iter().any(needs_idn).then(|| quote!(self::rt::require_idn!();));
        quote! {
            const _: () = ::core::assert!(rt::is_version(#version), #message);
            #idn
        }
    }

    fn check_of(&self, schema: SchemaId) -> Check {
        self.program.checks.get(&schema).copied().unwrap_or(Check::NEVER)
    }

    /// Whether a pattern matches the string in `text`.
    fn matches(&self, pattern: PatternId, text: &TokenStream) -> TokenStream {
        self.patterns.borrow_mut().insert(pattern);
        let function = pattern_name(pattern);
        if self.graph[pattern].may_give_up() {
            quote!(r.limited(#function, #text))
        } else {
            quote!(#function(#text))
        }
    }
}

fn pattern_name(id: PatternId) -> Ident {
    format_ident!("pattern_{}", id.0)
}

/// Every name in the model is a legal identifier.
fn ident(name: &str) -> Ident {
    match name.strip_prefix("r#") {
        Some(raw) => Ident::new_raw(raw, Span::call_site()),
        None => Ident::new(name, Span::call_site()),
    }
}

fn index(index: usize) -> Literal {
    Literal::usize_unsuffixed(index)
}
