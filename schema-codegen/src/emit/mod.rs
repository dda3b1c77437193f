//! From the plan and the type model to tokens. Nothing here can fail.

mod data;
mod embedded;
mod guide;
mod literal;
mod matching;
mod module;
mod names;
mod report;
mod syntax;
mod types;
mod validator;

use crate::analyze::SchemaId;
use crate::graph::{Graph, PatternId};
use crate::lower::Model;
use crate::options::Options;
use crate::plan::{Check, Program};
use names::Names;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use std::cell::RefCell;
use std::collections::BTreeSet;

/// Where the code goes. Lints treat the two differently.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Destination {
    Macro,
    File,
}

struct Emitter<'p> {
    program: &'p Program,
    model: &'p Model,
    graph: &'p Graph,
    options: &'p Options,
    names: Names,
    library: types::Library,
    /// The patterns whose functions have been called so far.
    patterns: RefCell<BTreeSet<PatternId>>,
}

/// In the macro this runs on the compiler's thread, whose stack is of ordinary size.
pub(crate) fn emit(
    program: &Program,
    graph: &Graph,
    options: &Options,
    destination: Destination,
) -> TokenStream {
    let model = &program.model;
    Emitter {
        program,
        model,
        graph,
        options,
        names: Names::new(program, graph, options),
        library: types::Library::new(model, options),
        patterns: RefCell::default(),
    }
    .module(destination)
}

impl Emitter<'_> {
    /// The path of the runtime crate.
    fn runtime(&self) -> TokenStream {
        literal::rust_path(&self.options.runtime)
    }

    fn check_of(&self, schema: SchemaId) -> Check {
        self.program.check_of(schema)
    }

    fn pattern_function(&self, pattern: PatternId) -> Ident {
        self.patterns.borrow_mut().insert(pattern);
        self.names.pattern(pattern)
    }

    /// Whether a pattern matches the string in `text`.
    fn matches(&self, pattern: PatternId, text: &TokenStream) -> TokenStream {
        let function = self.pattern_function(pattern);
        if self.graph[pattern].may_give_up() {
            quote!(r.limited(#function, #text))
        } else {
            quote!(#function(#text))
        }
    }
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
