//! Where a rule is written.

use crate::diagnostic::Diagnostic;
use crate::graph::{self, Graph, Node, NodeId};
use crate::load::pointer;
use crate::source::{FileId, Span};
use rustc_hash::FxHashMap;
use schema_runtime::SchemaPath;
use std::cell::OnceCell;

/// A place in a schema.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Place {
    pub span: Span,
    /// From the root of the span's file.
    pub pointer: String,
}

impl Place {
    pub fn of(node: &Node) -> Place {
        Place { span: node.origin.span, pointer: node.origin.pointer.clone() }
    }

    /// The first of these keywords that the node has, or else the node.
    pub fn of_keyword(node: &Node, spellings: &[&str]) -> Place {
        let written = spellings.iter().find_map(|name| Some((name, node.origin.keyword(name)?)));
        written.map_or_else(
            || Place::of(node),
            |(name, span)| Place { span, pointer: pointer::join(&node.origin.pointer, name) },
        )
    }
}

/// Finds nodes by their pointers. The index is made when it is first needed.
pub(crate) struct Places<'g> {
    graph: &'g Graph,
    index: OnceCell<Index<'g>>,
}

#[derive(Default)]
struct Index<'g> {
    documents: FxHashMap<FileId, &'g str>,
    nodes: FxHashMap<(&'g str, &'g str), NodeId>,
}

impl<'g> Places<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        Places { graph, index: OnceCell::new() }
    }

    /// Of the keyword that an error names.
    pub fn of_rule(&self, path: &SchemaPath) -> Option<Place> {
        let (document, pointer) =
            (path.document().unwrap_or_default().replace("%23", "#"), path.to_string());
        let node = &self.graph[self.around(&document, &pointer)?];
        let keyword = pointer::segments(pointer.get(node.origin.pointer.len()..)?).next();
        let span =
            keyword.and_then(|keyword| node.origin.keyword(&keyword)).unwrap_or(node.origin.span);
        Some(Place { span, pointer })
    }

    /// The node that a diagnostic is written in.
    pub fn owner(&self, diagnostic: &Diagnostic) -> Option<NodeId> {
        self.around(self.index().documents.get(&diagnostic.span?.file)?, &diagnostic.pointer)
    }

    fn around(&self, document: &str, pointer: &str) -> Option<NodeId> {
        let nodes = &self.index().nodes;
        pointer::ancestors(pointer).find_map(|prefix| nodes.get(&(document, prefix)).copied())
    }

    fn index(&self) -> &Index<'g> {
        self.index.get_or_init(|| {
            let mut index = Index::default();
            for id in self
                .graph
                .ids()
                .filter(|id| self.graph[*id].origin.place != graph::Place::Synthetic)
            {
                let origin = &self.graph[id].origin;
                index.documents.entry(origin.span.file).or_insert(&origin.document);
                index.nodes.entry((&origin.document, &origin.pointer)).or_insert(id);
            }
            index
        })
    }
}
