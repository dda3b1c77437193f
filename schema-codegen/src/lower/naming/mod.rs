//! Names. A type is named from where its schema is written, so that nothing else in the file renames it.

#[cfg(feature = "cli")]
mod audit;
mod clashes;
mod definitions;
mod members;
mod places;
mod shapes;
mod shared;
mod singular;
mod styles;
mod types;
mod variants;
mod words;

#[cfg(feature = "cli")]
pub(crate) use audit::name_faults;
pub(super) use clashes::rename_with_inner_types;
pub(super) use definitions::ShortNames;
pub(super) use members::{make_variants_distinct, name_fields, value_variants};
pub(super) use places::name_places;
pub(super) use shared::{Site, Vocabulary, common_end, shared_names, words_of_path};
pub(super) use singular::name_items_in_the_singular;
pub(super) use types::name_types;
pub(super) use variants::tell_variants_apart;
pub(super) use words::{Speller, words_of};

use super::{Lowerer, Naming, Rank};
use crate::analyze::SchemaId;
use crate::edition;
use crate::graph::{Literal, NodeId, Place, Root};
use crate::options::Change;
use heck::ToUpperCamelCase;
use schema_runtime::__private::{Kind, Kinds};
use words::Symbols;

const ORDINALS: [&str; 12] = [
    "First", "Second", "Third", "Fourth", "Fifth", "Sixth", "Seventh", "Eighth", "Ninth", "Tenth",
    "Eleventh", "Twelfth",
];

#[derive(Clone)]
pub(super) struct Name {
    pub text: String,
    pub naming: Naming,
    /// The variant that the text ends with.
    case: Option<String>,
    speller: Speller,
}

impl Name {
    /// The start of the names inside a variant.
    pub fn case(&self, label: &str) -> Name {
        Name { case: Some(label.to_owned()), ..self.child(label) }
    }

    /// The start of the names at one position of a tuple.
    pub fn position(&self, index: usize) -> Name {
        let word = ORDINALS.get(index).filter(|_| self.speller.avoids_numbers);
        word.map_or_else(|| self.child(&format!("item{index}")), |word| self.child(word))
    }

    pub fn child(&self, word: &str) -> Name {
        let is_camel = word.starts_with(|first: char| first.is_ascii_uppercase())
            && word.contains(|c: char| c.is_ascii_lowercase())
            && word.chars().all(|c| c.is_ascii_alphanumeric());
        let word =
            if is_camel { word.to_owned() } else { self.speller.camel(word, Symbols::Dropped) };
        let (mut text, mut path) = (self.text.clone(), self.naming.path.clone());
        // A variant that is named after a key does not say it twice.
        if self.case.as_ref() != Some(&word) {
            text += &word;
            path.push(word);
        }
        // No name has room for more steps than this.
        if path.len() > edition::NAME_LETTERS {
            path.remove(1);
        }
        if text.len() > edition::NESTED_NAME_LETTERS && text.is_ascii() {
            text.replace_range(
                edition::NESTED_NAME_LETTERS / 2..text.len() - edition::NESTED_NAME_LETTERS / 2,
                "",
            );
        }
        let qualifier = self.naming.qualifier.clone();
        let naming = Naming { rank: Rank::Inline, qualifier, path, title: None };
        Name { text, naming, case: None, speller: self.speller }
    }
}

pub(super) fn kind_name(kinds: Kinds) -> String {
    kinds.iter().map(|kind| kind.name().to_upper_camel_case()).collect::<Vec<_>>().join("Or")
}

impl Lowerer<'_, '_> {
    pub(super) fn new_name(&self, text: String, rank: Rank, qualifier: String) -> Name {
        let naming = Naming { rank, qualifier, path: vec![text.clone()], title: None };
        Name { text, naming, case: None, speller: self.speller }
    }

    /// The name for the type of `origin`, which `used` led to, perhaps through `definition`.
    /// `hint` serves where their places give none.
    pub(super) fn name_of_type(
        &mut self,
        (used, origin, definition): (SchemaId, SchemaId, Option<SchemaId>),
        kinds: Kinds,
        hint: &Name,
    ) -> Name {
        let mut sources = [Some(origin), definition].into_iter().flatten();
        let mut name =
            sources.find_map(|source| self.name_for(source, kinds)).unwrap_or_else(|| hint.clone());
        if self.edition.short_type_names && name.naming.rank == Rank::Inline {
            name.naming.title = [origin, used].into_iter().find_map(|schema| {
                let node = self.written_as(schema).filter(|node| !self.graph[*node].is_named())?;
                self.title(node)
                    .or_else(|| self.name_from_id(node))
                    .filter(|_| self.is_all_of_its_type(schema, kinds))
            });
        }
        name
    }

    fn name_for(&mut self, schema: SchemaId, kinds: Kinds) -> Option<Name> {
        let name = self.name_at(self.written_as(schema)?)?;
        Some(if self.is_all_of_its_type(schema, kinds) {
            name
        } else {
            name.child(&kind_name(kinds))
        })
    }

    /// `None` inside a branch or a condition, where the case gives the name.
    pub(super) fn name_at(&self, id: NodeId) -> Option<Name> {
        if let Some(known) = self.short_names.of_nodes.borrow().get(&id) {
            return known.clone();
        }
        let name = self.find_name_at(id);
        // Only what lies inside a schema asks for its name again.
        if self.graph[id].nested().nth(1).is_some() {
            self.short_names.of_nodes.borrow_mut().insert(id, name.clone());
        }
        name
    }

    fn find_name_at(&self, id: NodeId) -> Option<Name> {
        let node = &self.graph[id];
        let named = |text: String, rank| self.new_name(text, rank, self.file_label(id));
        if let Some(given) = &node.custom.rename {
            return Some(named(given.clone(), Rank::Given));
        }
        if let Some(root) = self.graph.roots.iter().find(|root| root.node == Some(id)) {
            return Some(if root.name_is_given {
                named(root.name.clone(), Rank::Given)
            } else {
                named(self.root_label(root), Rank::Root)
            });
        }
        let rank = if node.origin.is_named_after_operation {
            Rank::Operation
        } else if node.origin.document.is_empty() {
            Rank::OwnDefinition
        } else {
            Rank::OtherDefinition
        };
        match &node.origin.place {
            Place::File(_) | Place::Definition(_) => Some(named(self.label(id)?, rank)),
            Place::Property(parent, key) => Some(self.name_at(*parent)?.child(key)),
            Place::Items(parent) => Some(self.name_at(*parent)?.child("item")),
            Place::Values(parent) => {
                let words = self.words_of_pattern(*parent, id);
                Some(self.name_at(*parent)?.child(words.as_deref().unwrap_or("value")))
            }
            Place::Conjunct(parent) => self.name_at(*parent),
            Place::Other(_) | Place::Synthetic => None,
        }
    }

    /// `table` for the values of `^table .+`, where other patterns have other values.
    fn words_of_pattern(&self, parent: NodeId, id: NodeId) -> Option<String> {
        let patterns = &self.graph[parent].object.patterns;
        let (pattern, _) = patterns.iter().find(|(_, own)| *own == id)?;
        let start = self.graph[*pattern].source().trim_start_matches('^');
        let length = start.find(|it: char| !(it.is_alphabetic() || " _-".contains(it)));
        let (words, rest) = start.split_at(length.unwrap_or(start.len()));
        let is_word =
            words.chars().filter(|it| it.is_alphabetic()).count() > 2 && !rest.starts_with('|');
        (self.edition.words_before_numbers && patterns.len() > 1 && is_word)
            .then(|| words.to_owned())
    }

    /// The name of the node's file.
    fn file_label(&self, id: NodeId) -> String {
        let document = &self.graph[id].origin.document;
        let file = document.rsplit('/').find(|part| !part.is_empty());
        let stem = file.map(|file| {
            file.rsplit_once('.').map_or(file, |(stem, _)| stem).trim_end_matches(".schema")
        });
        match (stem, self.graph.roots.first()) {
            (None, Some(root)) if self.edition.short_type_names => {
                self.short_root_name(root).unwrap_or_default()
            }
            (_, root) => self
                .speller
                .type_word(stem.or(root.map(|root| root.name.as_str())).unwrap_or_default()),
        }
    }

    pub(super) fn root_label(&self, root: &Root) -> String {
        if self.edition.short_type_names {
            self.short_root_name(root).unwrap_or_else(|| "Root".to_owned())
        } else {
            self.speller.type_word(&root.name)
        }
    }

    /// The name that a node gives itself, as a definition or by a short title.
    pub(super) fn label(&self, id: NodeId) -> Option<String> {
        let node = &self.graph[id];
        let short = self.short_names.of_definition(id).map(str::to_owned);
        node.custom.rename.clone().or(short).or_else(|| match &node.origin.place {
            Place::Definition(key) => Some(self.speller.type_word(key)),
            Place::File(stem) => self
                .title(id)
                .or_else(|| Some(self.speller.type_word(stem.trim_end_matches(".schema")))),
            _ => self.title(id),
        })
    }

    /// A node's title, if that can be a name.
    pub(super) fn title(&self, id: NodeId) -> Option<String> {
        let title = self.graph[id].notes.title.as_deref()?;
        let is_short = (1..=edition::TITLE_WORDS).contains(&title.split_whitespace().count());
        (is_short && !self.short_names.ignores_title_of(id)).then(|| self.speller.type_word(title))
    }

    /// An `$id` that is a plain name, as TypeBox writes it. Its own `T0` and `T1` say nothing.
    fn name_from_id(&self, id: NodeId) -> Option<String> {
        let written = self.graph[id].notes.id.as_deref()?;
        let is_name = written.chars().all(|letter| letter.is_alphanumeric() || letter == '_')
            && written.chars().take_while(|letter| letter.is_alphabetic()).count() > 1;
        (is_name && self.edition.more_sources_of_names).then(|| self.speller.type_word(written))
    }

    /// Drops the words that the variants of one enum share, with each other or with its name.
    pub(super) fn shorten_labels<'s>(
        &self,
        labels: impl Iterator<Item = &'s mut String>,
        name: &str,
    ) {
        let is_given = |label: &String| {
            let mut changes = self.options.selected.iter().map(|own| &own.change);
            changes.any(|change| matches!(change, Change::Rename(given) if given == label))
        };
        let mut ours = Vec::from_iter(labels.filter(|label| !is_given(label)));
        members::drop_shared_words(&mut ours);
        if self.edition.plain_case_names {
            ours.into_iter().for_each(|label| members::drop_words_of_enum(label, name));
        }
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
            Some(self.speller.type_word(&text))
        } else {
            None
        }
    }
}
