//! Names. A type is named from where its schema is written, so that nothing else in the file renames it.

mod members;
mod types;
mod words;

pub(super) use members::{make_variants_distinct, name_fields, value_variants};
pub(super) use types::name_types;
pub(super) use words::{snake, type_word};

use super::{Lowerer, Naming, Rank};
use crate::analyze::{Schema, SchemaId};
use crate::edition;
use crate::graph::{Literal, NodeId, Place};
use schema_runtime::__private::{Kind, Kinds};
use words::{Symbols, camel};

#[derive(Clone)]
pub(super) struct Name {
    pub text: String,
    pub naming: Naming,
    /// The variant that the text ends with.
    case: Option<String>,
}

impl Name {
    pub fn new(text: String, rank: Rank, qualifier: String) -> Name {
        Name { text, naming: Naming { rank, qualifier }, case: None }
    }

    /// The start of the names inside a variant.
    pub fn case(&self, label: &str) -> Name {
        Name { case: Some(label.to_owned()), ..self.child(label) }
    }
    pub fn child(&self, word: &str) -> Name {
        let is_camel = word.starts_with(|first: char| first.is_ascii_uppercase())
            && word.contains(|c: char| c.is_ascii_lowercase())
            && word.chars().all(|c| c.is_ascii_alphanumeric());
        let word = if is_camel { word.to_owned() } else { camel(word, Symbols::Dropped) };
        // A variant that is named after a key does not say it twice.
        let mut text =
            self.text.clone() + if self.case.as_ref() == Some(&word) { "" } else { &word };
        if text.len() > edition::NESTED_NAME_LETTERS && text.is_ascii() {
            text.replace_range(
                edition::NESTED_NAME_LETTERS / 2..text.len() - edition::NESTED_NAME_LETTERS / 2,
                "",
            );
        }
        Name::new(text, Rank::Inline, self.naming.qualifier.clone())
    }
}

pub(super) fn kind_name(kinds: Kinds) -> String {
    kinds.iter().map(|kind| type_word(kind.name())).collect::<Vec<_>>().join("Or")
}

impl Lowerer<'_, '_> {
    pub(super) fn name_for(&mut self, schema: SchemaId, kinds: Kinds) -> Option<Name> {
        let Schema::Node(node) = *self.logic.schema(schema) else { return None };
        let name = self.name_at(node)?;
        let is_whole = self
            .typing(schema)
            .is_ok_and(|typing| typing.kinds.without(Kind::Null) == kinds.without(Kind::Null));
        Some(if is_whole { name } else { name.child(&kind_name(kinds)) })
    }

    /// `None` inside a branch or a condition, where the case gives the name.
    pub(super) fn name_at(&self, id: NodeId) -> Option<Name> {
        let node = &self.graph[id];
        let named = |text: String, rank| Name::new(text, rank, self.file_label(id));
        if let Some(given) = &node.custom.rename {
            return Some(named(given.clone(), Rank::Given));
        }
        if let Some(root) = self.graph.roots.iter().find(|root| root.node == Some(id)) {
            return Some(if root.name_is_given {
                named(root.name.clone(), Rank::Given)
            } else {
                named(type_word(&root.name), Rank::Root)
            });
        }
        let rank = if node.origin.document.is_empty() {
            Rank::OwnDefinition
        } else {
            Rank::OtherDefinition
        };
        match &node.origin.place {
            Place::File(_) | Place::Definition(_) => Some(named(self.label(id)?, rank)),
            Place::Property(parent, key) => Some(self.name_at(*parent)?.child(key)),
            Place::Items(parent) => Some(self.name_at(*parent)?.child("item")),
            Place::Values(parent) => Some(self.name_at(*parent)?.child("value")),
            Place::Conjunct(parent) => self.name_at(*parent),
            Place::Other(_) | Place::Synthetic => None,
        }
    }

    /// The name of the node's file.
    fn file_label(&self, id: NodeId) -> String {
        let document = &self.graph[id].origin.document;
        let file = document.rsplit('/').find(|part| !part.is_empty());
        let stem = file.map(|file| {
            file.rsplit_once('.').map_or(file, |(stem, _)| stem).trim_end_matches(".schema")
        });
        type_word(
            stem.or(self.graph.roots.first().map(|root| root.name.as_str())).unwrap_or_default(),
        )
    }

    /// The name that a node gives itself, as a definition or by a short title.
    pub(super) fn label(&self, id: NodeId) -> Option<String> {
        let node = &self.graph[id];
        let title =
            node.notes.title.as_deref().filter(|title| {
                (1..=edition::TITLE_WORDS).contains(&title.split_whitespace().count())
            });
        node.custom.rename.clone().or_else(|| match &node.origin.place {
            Place::Definition(key) => Some(type_word(key)),
            Place::File(stem) => Some(type_word(title.unwrap_or(stem.trim_end_matches(".schema")))),
            _ => title.map(type_word),
        })
    }

    pub(super) fn kind_label(&mut self, schema: SchemaId, kinds: Kinds) -> String {
        let number = self.logic.term(schema, Kind::Number);
        if kinds == Kinds::only(Kind::Number) && self.is_integer(number) {
            "Integer".to_owned()
        } else {
            kind_name(kinds)
        }
    }

    pub(super) fn constant_label(&mut self, schema: SchemaId) -> Option<String> {
        if let Literal::String(text) = self.constant_of(schema)? {
            Some(type_word(&text))
        } else {
            None
        }
    }
}
