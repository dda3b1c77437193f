//! What a lint found, before it is placed in the text.

use super::Code;
use crate::graph::Node;
use crate::load::pointer;
use crate::source::FileId;
use std::fmt::Display;

/// A keyword or a value in a file.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Spot {
    pub file: FileId,
    pub pointer: String,
}

impl Spot {
    pub fn of(node: &Node) -> Spot {
        Spot { file: node.origin.span.file, pointer: node.origin.pointer.clone() }
    }

    pub fn join(mut self, segment: impl Display) -> Spot {
        pointer::push(&mut self.pointer, &segment.to_string());
        self
    }
}

#[derive(Clone, Debug)]
pub(super) struct Finding {
    pub code: Code,
    pub spot: Spot,
    /// One sentence on what happens.
    pub message: String,
    pub help: String,
    pub is_note: bool,
    /// Whether editions 1 and 2 were released without this warning.
    pub is_newer: bool,
    pub loses_alternative: bool,
}

impl Finding {
    pub fn new(
        code: Code,
        spot: Spot,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Self {
        let (message, help, is_note) = (message.into(), help.into(), code.is_note());
        let loses_alternative = code == Code::DeadBranch;
        Finding { code, spot, message, help, is_note, is_newer: false, loses_alternative }
    }

    /// Says that an alternative can never be read because of it.
    pub fn loses_alternative_if(mut self, is_lost: bool) -> Self {
        self.loses_alternative |= is_lost;
        self
    }

    /// Leaves it to the edition whether this is a warning or a note.
    pub fn newer(self) -> Self {
        self.newer_if(true)
    }

    pub fn newer_if(mut self, is_newer: bool) -> Self {
        self.is_newer |= is_newer;
        self
    }

    /// Lowers a warning to a note where the schema may well be meant as it is.
    pub fn note_if(mut self, may_be_meant: bool) -> Self {
        self.is_note |= may_be_meant;
        self
    }
}
