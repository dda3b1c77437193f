//! From the graph to code.

use crate::diagnostic::Diagnostic;
use crate::graph::Graph;
use crate::options::Options;
use crate::source::Sources;
use proc_macro2::TokenStream;

/// The types and the checks, ready to emit.
pub(crate) struct Program {}

/// Runs on a thread of its own, so it must not touch `proc_macro2` or `syn`.
pub(crate) fn build(_graph: &Graph, _options: &Options) -> Result<Program, Diagnostic> {
    Ok(Program {})
}

/// In the macro this runs on the compiler's thread, whose stack is of ordinary size.
pub(crate) fn tokens(_program: &Program, _graph: &Graph, _options: &Options) -> TokenStream {
    TokenStream::new()
}

pub(crate) fn explain(_program: &Program, _graph: &Graph, _sources: &Sources) -> String {
    String::new()
}
