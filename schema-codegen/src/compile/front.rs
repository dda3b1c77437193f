//! From the files to the graph.

use crate::diagnostic::Diagnostic;
use crate::graph::{Graph, NodeId};
use crate::load::{Document, Input, Registry};
use crate::normalize::{Normalized, Raw, normalize};
use crate::options::Options;
use crate::source::Sources;
use std::path::Path;

/// Everything from the user's files to the graph.
#[derive(Debug)]
pub(crate) struct Front {
    pub sources: Sources,
    /// The files that parsed, roots first.
    pub documents: Vec<Document>,
    /// `None` where no root parsed or a limit was hit. With other errors it is still well formed,
    /// but lacks the faulty keywords.
    pub graph: Option<Graph>,
    raw: Vec<Option<Raw>>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Front {
    /// The JSON and the dialect of a node. `None` for a synthetic one.
    pub fn raw(&self, id: NodeId) -> Option<&Raw> {
        self.raw.get(id.0 as usize)?.as_ref()
    }
}

/// Relative paths start from `directory`.
pub(crate) fn front(inputs: &[Input], directory: &Path, options: &Options) -> Front {
    let mut registry = Registry::new(options, directory);
    inputs.iter().for_each(|input| registry.add_root(input));
    let normalized = (!registry.documents.is_empty()).then(|| normalize(&mut registry, options));
    let (sources, documents, diagnostics) = registry.finish();
    let mut front = Front { sources, documents, graph: None, raw: Vec::new(), diagnostics };
    match normalized {
        Some(Ok(Normalized { graph, raw, diagnostics })) => {
            (front.graph, front.raw) = (Some(graph), raw);
            front.diagnostics.extend(diagnostics);
        }
        Some(Err(error)) => front.diagnostics.push(error),
        None => {}
    }
    front
}

#[cfg(test)]
impl Front {
    /// Compiles inline text as the file `test.json`.
    pub fn of(text: &str, options: &Options) -> Front {
        let input = Input::Text { name: "test.json".into(), bytes: text.into() };
        front(&[input], Path::new(""), options)
    }
}
