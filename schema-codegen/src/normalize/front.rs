//! What loading and normalizing give to the later stages.

use crate::diagnostic::Diagnostic;
use crate::graph::{Graph, NodeId};
use crate::load::{Absent, Dialect, Document, Json};
use crate::source::{Sources, Span};

/// What a node was made from.
#[derive(Clone, Debug)]
pub(crate) struct Raw {
    pub json: Json,
    pub dialect: Dialect,
    /// Whether `discriminator` is a keyword in it.
    pub has_discriminator: bool,
}

impl Raw {
    /// Whether it says that it allows `null`, in a way that its dialect may or may not heed.
    pub fn nullable_keyword(&self) -> Option<&'static str> {
        ["nullable", "x-nullable"].into_iter().find(|keyword| self.json.is_set(keyword))
    }
}

/// Everything from the user's files to the graph.
#[derive(Debug)]
pub(crate) struct Front {
    pub sources: Sources,
    /// The files that parsed, roots first.
    pub documents: Vec<Document>,
    pub absent: Absent,
    /// `None` where no root parsed, a limit was hit or an option failed. With other errors it is
    /// still well formed: a faulty keyword is left out, and a cycle is cut.
    pub graph: Option<Graph>,
    /// By node. `None`, or past the end, for one that was written nowhere.
    pub raw: Vec<Option<Raw>>,
    /// Where only a part of the files was read: its text, sorted and without overlaps.
    pub part: Option<Vec<Span>>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Front {
    /// The JSON and the dialect of a node. `None` for a synthetic one.
    pub fn raw(&self, id: NodeId) -> Option<&Raw> {
        self.raw.get(id.0 as usize)?.as_ref()
    }

    /// Whether any of this text is in what was read as schemas, or all files were.
    pub fn has_read(&self, span: Span) -> bool {
        self.part.as_ref().is_none_or(|part| {
            let next = part.partition_point(|it| (it.file, it.end) <= (span.file, span.start));
            part.get(next).is_some_and(|it| it.file == span.file && it.start <= span.end)
        })
    }
}

/// The text that the nodes were made from.
pub(super) fn outermost_spans(raw: &[Option<Raw>]) -> Vec<Span> {
    let mut spans: Vec<Span> = raw.iter().flatten().map(|raw| raw.json.span).collect();
    spans.sort_unstable();
    spans.dedup_by(|next, kept| {
        let overlaps = next.file == kept.file && next.start < kept.end;
        if overlaps {
            kept.end = kept.end.max(next.end);
        }
        overlaps
    });
    spans
}
