//! Report functions: a second, compact spelling of a schema that runs only on invalid documents,
//! to say what is wrong with them.
//!
//! Each keyword becomes one call on `rt::Report`, which knows the current value. The rules for
//! choosing and wording errors are all in the runtime's `report` module.

mod container;
mod in_place;
mod layout;
mod location;
mod scalar;
mod union;

pub(super) use scalar::{constant, number, rust_path};

use crate::analyze::Logic;
use crate::graph::{Graph, NodeId, PatternId, Place};
use layout::Layout;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use std::collections::{BTreeMap, BTreeSet};

/// How many subschemas may be written inside each other in one function. It bounds the stack of
/// the generator, and the size of what rustc must check at once.
const MOST_NESTING: usize = 6;

pub(crate) struct Reports {
    /// Every function that the entries need.
    pub tokens: TokenStream,
    /// The patterns whose functions those call.
    pub patterns: BTreeSet<PatternId>,
    /// The node whose function serves an entry, unless the entry accepts everything.
    entries: BTreeMap<NodeId, NodeId>,
}

impl Reports {
    /// A statement that reports on `value` into `report`, or nothing if there is no rule to break.
    pub fn call(&self, entry: NodeId) -> TokenStream {
        let function = self.entries.get(&entry).map(|node| function_name(*node));
        function.map_or_else(TokenStream::new, |function| quote!(report.run(value, #function);))
    }
}

pub(crate) fn report_functions(graph: &Graph, entries: &[NodeId]) -> Reports {
    let mut writer = Writer {
        graph,
        logic: Logic::new(graph),
        layout: Layout::new(graph, entries),
        functions: Vec::new(),
        has_function: vec![false; graph.nodes.len()],
        patterns: BTreeSet::new(),
        nesting: 0,
    };
    let entries: BTreeMap<NodeId, NodeId> =
        entries.iter().filter_map(|entry| Some((*entry, writer.layout.target(*entry)?))).collect();
    for node in entries.values() {
        writer.function(*node);
    }
    let mut tokens = TokenStream::new();
    let mut written = 0;
    while let Some(&node) = writer.functions.get(written) {
        let (name, body) = (function_name(node), writer.body(node));
        let report = parameter(&body);
        // `inline` puts off code generation until something calls the function.
        tokens.extend(quote!(#[inline] fn #name(#report: &mut rt::Report<'_>) { #body }));
        written += 1;
    }
    Reports { tokens, patterns: writer.patterns, entries }
}

struct Writer<'g> {
    graph: &'g Graph,
    logic: Logic<'g>,
    layout: Layout,
    /// The nodes that have a function, written or not yet.
    functions: Vec<NodeId>,
    has_function: Vec<bool>,
    patterns: BTreeSet<PatternId>,
    nesting: usize,
}

impl Writer<'_> {
    /// The statements of a node's own keywords. Plain rules come first, so that the conditional
    /// ones can tell when they rest on a value that is already reported.
    fn body(&mut self, id: NodeId) -> TokenStream {
        let node = &self.graph[id];
        if node.never {
            let at = location::of_node(node);
            return quote!(r.never(#at););
        }
        let mut out = TokenStream::new();
        self.nesting += 1;
        self.write_scalar_rules(node, &mut out);
        self.write_array_rules(id, &mut out);
        self.write_object_rules(id, &mut out);
        self.write_in_place_rules(id, &mut out);
        let has_unevaluated = self.write_unevaluated(node, &mut out);
        self.nesting -= 1;
        if has_unevaluated { quote!(r.track(|r| { #out });) } else { out }
    }

    /// The statements that apply a subschema to the current value.
    fn apply(&mut self, id: NodeId) -> TokenStream {
        let Some(id) = self.layout.target(id) else { return TokenStream::new() };
        if self.is_inline(id) {
            return self.body(id);
        }
        let function = self.function(id);
        if self.layout.needs_memo(id) {
            quote!(r.shared(#function);)
        } else {
            quote!(#function(r);)
        }
    }

    /// A subschema as an expression of type `fn(&mut Report)`.
    fn check(&mut self, id: NodeId) -> TokenStream {
        match self.layout.target(id) {
            Some(id) if !self.is_inline(id) && !self.layout.needs_memo(id) => {
                let function = self.function(id);
                quote!(#function)
            }
            _ => closure(&self.apply(id)),
        }
    }

    fn is_inline(&self, id: NodeId) -> bool {
        self.layout.is_tiny(id)
            || self.layout.is_used_once(id)
                && (self.layout.is_leaf(id)
                    || self.nesting < MOST_NESTING && !is_named(self.graph, id))
    }

    fn function(&mut self, id: NodeId) -> Ident {
        if !std::mem::replace(&mut self.has_function[id.0 as usize], true) {
            self.functions.push(id);
        }
        function_name(id)
    }

    fn pattern_function(&mut self, id: PatternId) -> Ident {
        self.patterns.insert(id);
        format_ident!("pattern_{}", id.0)
    }
}

fn is_named(graph: &Graph, id: NodeId) -> bool {
    matches!(graph[id].origin.place, Place::File(_) | Place::Definition(_))
}

fn function_name(id: NodeId) -> Ident {
    format_ident!("report_{}", id.0)
}

fn parameter(body: &TokenStream) -> TokenStream {
    if body.is_empty() { quote!(_) } else { quote!(r) }
}

fn closure(body: &TokenStream) -> TokenStream {
    let report = parameter(body);
    quote!(|#report| { #body })
}

/// One closure for a list of subschemas, which runs the one with the given index.
fn by_index(bodies: &[TokenStream]) -> TokenStream {
    match bodies {
        [earlier @ .., last] if bodies.iter().any(|body| !body.is_empty()) => {
            if earlier.is_empty() {
                return quote!(|r, _| { #last });
            }
            let indices = (0..earlier.len()).map(Literal::usize_unsuffixed);
            quote!(|r, i| match i { #(#indices => { #earlier })* _ => { #last } })
        }
        _ => quote!(|_, _| {}),
    }
}

fn count(count: u64) -> Literal {
    Literal::u64_unsuffixed(count)
}
