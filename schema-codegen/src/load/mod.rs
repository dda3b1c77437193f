//! Files to JSON with source positions, and the URIs, ids and anchors that lead into it.

mod anchors;
pub(crate) mod asyncapi;
mod dialect;
mod files;
mod index;
mod json;
mod lost_file;
mod lost_pointer;
pub(crate) mod manifests;
mod metaschemas;
mod nearby;
pub(crate) mod openapi;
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

pub(crate) use dialect::{Dialect, Flavour, Holds};
pub(crate) use files::read_limited;
pub(crate) use json::{Data, Json, Member};
pub(crate) use retrieve::Absent;
#[cfg(feature = "cli")]
pub(crate) use {files::with_likely_cause, parse::parse as parse_json};

use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::source::{FileId, Sources, Span};
use files::Files;
use std::cell::Cell;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::{Path, PathBuf};

/// Where an OpenAPI or AsyncAPI document keeps its schemas.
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
    /// Whether it is an OpenAPI or Swagger document, whose root is no schema.
    pub is_openapi: bool,
    pub is_asyncapi: bool,
    /// The schemas of a root file of CustomResourceDefinitions.
    pub versions: Vec<manifests::Version>,
    /// What was merged into `root`. Their values keep the spans of their own files.
    pub patches: Vec<Json>,
    /// Empty for the first root. Otherwise its path from there, or the URI that it was asked for by.
    pub label: String,
    /// The last part of its path.
    pub file_name: String,
    pub resource: ResourceId,
}

impl Document {
    /// The pointers of the objects that hold its definitions.
    pub fn containers(&self) -> &'static [&'static str] {
        match self.dialect.flavour {
            Flavour::Swagger if self.is_openapi => &["/definitions"],
            _ if self.is_openapi || self.is_asyncapi => &[COMPONENTS],
            _ => &["/definitions", "/$defs"],
        }
    }

    /// Whether its root is a schema, and not a description or a manifest around some.
    pub fn is_schema(&self) -> bool {
        !self.is_openapi && !self.is_asyncapi && self.versions.is_empty()
    }

    /// The files that its text is in.
    pub fn files(&self) -> impl Iterator<Item = FileId> {
        self.patches.iter().map(|patch| patch.span.file).chain([self.file])
    }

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
    /// For a schema without an `$id` that only scopes anchors, the resource that it is part of.
    around: Option<ResourceId>,
}

impl Resource {
    fn with_dialect(&self, dialect: Dialect) -> Resource {
        Resource::new(self.uri.clone(), dialect, self.root.clone(), self.document)
    }

    fn new(uri: String, dialect: Dialect, root: Location, document: usize) -> Resource {
        let (anchors, dynamic_anchors) = (BTreeMap::new(), BTreeMap::new());
        Resource { uri, dialect, root, document, anchors, dynamic_anchors, around: None }
    }
}

/// What tells one value from all others: its file and its pointer.
pub(crate) type Address = (FileId, String);

/// A value in a file.
#[derive(Clone, Debug)]
pub(crate) struct Location {
    /// The innermost resource around it.
    pub resource: ResourceId,
    /// From the root of the file.
    pub pointer: String,
    pub json: Json,
}

impl Location {
    pub fn address(&self) -> Address {
        (self.json.span.file, self.pointer.clone())
    }
}

/// What is left of loading once every reference is followed.
pub(crate) struct Loaded {
    pub sources: Sources,
    pub documents: Vec<Document>,
    pub absent: Absent,
    pub diagnostics: Vec<Diagnostic>,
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
    /// By the URI that was looked for.
    searches: BTreeMap<String, retrieve::Search>,
    /// The files that the user named and that could not be read.
    unread: Vec<PathBuf>,
    /// The URIs of the references whose file was not found.
    missed: HashSet<String>,
    /// Whether the folders around such a reference are searched.
    looks_further: bool,
    nearby: nearby::Nearby,
    /// By document, for suggestions.
    definitions: HashMap<usize, lost_pointer::Definitions>,
    /// The schemas of AsyncAPI documents that were given a format, and those that are not JSON Schema.
    formatted: HashSet<Address>,
    foreign: HashMap<Address, asyncapi::Foreign>,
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
            searches: BTreeMap::new(),
            unread: Vec::new(),
            missed: HashSet::new(),
            looks_further: false,
            nearby: nearby::Nearby::new(directory),
            definitions: HashMap::new(),
            formatted: HashSet::new(),
            foreign: HashMap::new(),
            comparisons: Cell::new(0),
            diagnostics: Vec::new(),
        }
    }

    /// Parses a file that the user named. `None` after an error.
    pub fn read(&mut self, input: &Input) -> Option<Json> {
        let parsed = match input {
            Input::File(path) => self.files.read(path),
            Input::Text { name, bytes } => self.files.add(name.clone(), None, bytes),
        };
        let report = |mut error: Diagnostic| {
            // Even a file that cannot be read is a place, for tools that sort by file.
            if let (None, Input::File(path)) = (error.span, input) {
                let file = self.files.sources.add(path.display().to_string(), None, String::new());
                error.span = Some(Span::new(file, 0, 0));
                self.unread.push(self.files.directory.join(path));
            }
            self.diagnostics.push(error);
        };
        parsed.map_err(report).ok()
    }

    /// `patches` are already merged into `root`.
    pub fn add_root(&mut self, root: Json, patches: Vec<Json>) {
        let uri = self.files.uri(root.span.file);
        let label = self.label_by_path(root.span.file);
        let fallback = match manifests::versions(&root).is_empty() {
            true => Dialect::fallback(self.options.draft),
            false => Dialect::like_openapi_3_0(Flavour::Kubernetes),
        };
        let resource = self.add_document(root, uri, label, fallback);
        let document = &mut self.documents[self.resources[resource.0].document];
        document.is_root = true;
        document.patches.extend(patches);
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

    /// The member or item of a value that is no schema.
    pub fn child(&self, parent: &Location, key: &str) -> Option<Location> {
        let json = parent.json.step(key)?;
        Some(self.locate(parent.resource, pointer::join(&parent.pointer, key), json))
    }

    pub fn finish(mut self) -> Loaded {
        let mut absent = self.absent_files();
        absent.needed.append(&mut self.unread);
        self.diagnostics.append(&mut self.files.warnings);
        let (sources, documents) = (self.files.sources, self.documents);
        Loaded { sources, documents, absent, diagnostics: self.diagnostics }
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
