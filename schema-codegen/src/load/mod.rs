//! Files to JSON with source positions, and the URIs, ids and anchors that lead into it.

mod decode;
mod dialect;
mod files;
mod index;
mod json;
mod metaschemas;
mod parse;
pub(crate) mod pointer;
mod resolve;
mod retrieve;
mod size;
#[cfg(test)]
mod tests;
pub(crate) mod uri;
#[cfg(feature = "yaml")]
mod yaml;

pub(crate) use dialect::{Dialect, Holds};
#[cfg(feature = "cli")]
pub(crate) use files::read_limited;
pub(crate) use json::{Data, Json, Member};

use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::source::{FileId, Sources, Span};
use files::Files;
use std::cell::Cell;
use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

/// Where an OpenAPI document keeps its schemas.
pub(crate) const COMPONENTS: &str = "/components/schemas";

/// A root schema, as the user gave it.
#[derive(Clone, Debug)]
pub(crate) enum Input {
    File(PathBuf),
    /// From the macro or standard input. `name` stands for the file's.
    Text {
        name: String,
        bytes: Vec<u8>,
    },
}

/// A file that parsed.
#[derive(Clone, Debug)]
pub(crate) struct Document {
    pub file: FileId,
    pub root: Json,
    pub dialect: Dialect,
    /// Whether the user named it, and did not just refer to it.
    pub is_root: bool,
    /// Whether it is one of the metaschemas that come with the compiler.
    pub is_built_in: bool,
    /// Whether it is an OpenAPI document, whose root is no schema.
    pub is_openapi: bool,
    /// Empty for the first root. Otherwise its path from there, or the URI that it was asked for by.
    pub label: String,
    /// The last part of its path.
    pub file_name: String,
    pub resource: ResourceId,
}

impl Document {
    /// `user` for `user.json` and `user.schema.json`.
    pub fn stem(&self) -> &str {
        let stem = self.file_name.rsplit_once('.').map_or(&*self.file_name, |(stem, _)| stem);
        stem.strip_suffix(".schema").unwrap_or(stem)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ResourceId(usize);

/// A file's root, or a subschema with an `$id`.
#[derive(Debug)]
pub(crate) struct Resource {
    pub uri: String,
    pub dialect: Dialect,
    pub root: Location,
    /// Position in `Registry::documents`.
    document: usize,
    anchors: BTreeMap<String, Location>,
    /// `$recursiveAnchor` counts as one with an empty name.
    pub dynamic_anchors: BTreeMap<String, Location>,
}

/// A value in a file.
#[derive(Clone, Debug)]
pub(crate) struct Location {
    /// The innermost resource around it.
    pub resource: ResourceId,
    /// From the root of the file.
    pub pointer: String,
    pub json: Json,
}

/// All that has been loaded. References load more on demand, and only ever from disk.
pub(crate) struct Registry<'a> {
    options: &'a Options,
    files: Files,
    pub documents: Vec<Document>,
    resources: Vec<Resource>,
    by_uri: HashMap<String, ResourceId>,
    /// Copies of a file often keep its `$id`, so each file looks among its own ids first.
    by_document_and_uri: HashMap<(usize, String), ResourceId>,
    embedded: HashMap<(FileId, String), ResourceId>,
    /// How many names were weighed for suggestions.
    comparisons: Cell<usize>,
    pub diagnostics: Vec<Diagnostic>,
}

impl<'a> Registry<'a> {
    /// Relative paths, in the inputs and in `map`, start from `directory`.
    pub fn new(options: &'a Options, directory: &Path) -> Registry<'a> {
        Registry {
            options,
            files: Files::new(directory),
            documents: Vec::new(),
            resources: Vec::new(),
            by_uri: HashMap::new(),
            by_document_and_uri: HashMap::new(),
            embedded: HashMap::new(),
            comparisons: Cell::new(0),
            diagnostics: Vec::new(),
        }
    }

    pub fn add_root(&mut self, input: &Input) {
        let parsed = match input {
            Input::File(path) => self.files.read(path),
            Input::Text { name, bytes } => self.files.add(name.clone(), None, bytes),
        };
        match parsed {
            Ok(root) => {
                let uri = self.files.uri(root.span.file);
                let label = self.label_by_path(root.span.file);
                let fallback = Dialect::fallback(self.options.draft);
                let resource = self.add_document(root, uri, label, fallback);
                self.documents[self.resources[resource.0].document].is_root = true;
            }
            Err(mut error) => {
                // Even a file that cannot be read is a place, for tools that sort by file.
                if let (None, Input::File(path)) = (error.span, input) {
                    let file =
                        self.files.sources.add(path.display().to_string(), None, String::new());
                    error.span = Some(Span::new(file, 0, 0));
                }
                self.diagnostics.push(error);
            }
        }
    }

    pub fn resources(&self) -> &[Resource] {
        &self.resources
    }

    pub fn document(&self, resource: ResourceId) -> &Document {
        &self.documents[self[resource].document]
    }

    /// The location of `json`, which is at `pointer` somewhere inside the resource `outer`, with no
    /// other resource between them.
    pub fn locate(&self, outer: ResourceId, pointer: String, json: &Json) -> Location {
        let key = (json.span.file, pointer);
        let inner = if self.embedded.is_empty() { None } else { self.embedded.get(&key) };
        Location { resource: inner.copied().unwrap_or(outer), pointer: key.1, json: json.clone() }
    }

    pub fn finish(self) -> (Sources, Vec<Document>, Vec<Diagnostic>) {
        (self.files.sources, self.documents, self.diagnostics)
    }

    /// The same on every machine, since it reaches the generated code.
    fn label_by_path(&self, file: FileId) -> String {
        let Some(first) = self.documents.first() else { return String::new() };
        uri::decode(&uri::relative(&self.files.uri(first.file), &self.files.uri(file)))
    }
}

impl std::ops::Index<ResourceId> for Registry<'_> {
    type Output = Resource;
    fn index(&self, id: ResourceId) -> &Resource {
        &self.resources[id.0]
    }
}
