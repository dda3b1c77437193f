//! Every option, under the one name that it has in the macro, the builder and the command line.

mod parse;
mod rust;

pub(crate) use parse::{Arity, Key};

use crate::edition::Edition;
use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};

/// Each string of Rust in here was checked to parse as what it stands for.
#[derive(Clone, Debug)]
pub(crate) struct Options {
    pub edition: Edition,
    /// The first root's type name.
    pub name: Option<String>,
    /// For files without `$schema`.
    pub draft: Option<Draft>,
    /// `None` leaves it to each file's draft.
    pub formats: Option<Formats>,
    /// URI prefixes, and where they are on disk.
    pub map: Vec<(String, PathBuf)>,
    pub exact_types: bool,
    pub unknown_fields: UnknownFields,
    pub types: bool,
    pub allow: Vec<String>,
    pub deny: Vec<String>,
    /// Whether to look for notes. Set by `check`, which alone shows them.
    pub notes: bool,
    /// For tests: reading leaves out no check, whatever can be proved.
    pub guards_everything: bool,
    /// Paths of derive macros for every type.
    pub derive: Vec<String>,
    /// Attributes for every type, without `#[` and `]`.
    pub attribute: Vec<String>,
    /// Empty for private.
    pub visibility: String,
    /// `rename`, `replace`, and `derive` or `attribute` for one type. They end up in `Node::custom`.
    pub selected: Vec<Selected>,
    /// A Rust type for each format name.
    pub format_type: BTreeMap<String, String>,
    /// The path of a function for each format name.
    pub format: BTreeMap<String, String>,
    /// The path of a function for each keyword.
    pub keyword: BTreeMap<String, String>,
    pub lenient: bool,
    pub forward_compatible: bool,
    pub data_references: bool,
    pub direction: Option<Direction>,
    /// Merge patches for the first root, in order.
    pub patch: Vec<PathBuf>,
    /// Selectors of what to generate. Empty for everything.
    pub only: Vec<String>,
    /// Files whose types exist already, each with the path of their module.
    pub extern_path: Vec<(String, String)>,
    pub null_as_absent: bool,
    /// Whether reading fills in defaults.
    pub fills_defaults: bool,
    /// Whether every struct gets a builder. Those for selected ones are in `selected`.
    pub builders: bool,
    /// Whether every type gets `schema()`. Selected ones are in `selected`.
    pub embed_schema: bool,
    /// The path of a generic map type.
    pub map_type: Option<String>,
    /// The path of the runtime crate.
    pub runtime: String,
    /// The `Cargo.toml` to take further options from, if it is not that of the calling crate.
    pub manifest_path: Option<PathBuf>,
    /// What was set, and so wins over a manifest: an option, and for a repeatable one the key of a
    /// pair or the code of a lint.
    pub decided: Vec<(Key, String)>,
}

impl Options {
    /// The module that has the types of a document, if that is not ours.
    pub fn extern_module(&self, document: &str) -> Option<&str> {
        let found = self.extern_path.iter().find(|(file, _)| is_file(document, file));
        found.map(|(_, module)| module.as_str())
    }

    /// What such a module was generated with: ours, without those that are about our own file.
    pub fn of_extern_module(&self, own_file: Option<&Path>) -> Options {
        let ours = own_file.map(|path| (path.to_string_lossy().replace('\\', "/"), "crate".into()));
        Options {
            name: None,
            types: true,
            derive: Vec::new(),
            selected: Vec::new(),
            patch: Vec::new(),
            only: Vec::new(),
            extern_path: self.extern_path.iter().cloned().chain(ours).collect(),
            ..self.clone()
        }
    }
}

/// `document` is a path from the first root, or a URI. Its last parts are enough to name it.
pub(crate) fn is_file(document: &str, given: &str) -> bool {
    let given = given.trim_start_matches("./");
    let ends_with = |path: &str, end: &str| {
        path.strip_suffix(end).is_some_and(|start| start.is_empty() || start.ends_with('/'))
    };
    !document.is_empty()
        && (ends_with(document, given) || ends_with(given, document.trim_start_matches("../")))
}

impl Default for Options {
    fn default() -> Options {
        Options {
            edition: Edition::FIRST,
            name: None,
            draft: None,
            formats: None,
            map: Vec::new(),
            exact_types: false,
            unknown_fields: UnknownFields::Keep,
            types: true,
            allow: Vec::new(),
            deny: Vec::new(),
            notes: false,
            guards_everything: false,
            derive: Vec::new(),
            attribute: Vec::new(),
            visibility: "pub".to_owned(),
            selected: Vec::new(),
            format_type: BTreeMap::new(),
            format: BTreeMap::new(),
            keyword: BTreeMap::new(),
            lenient: false,
            forward_compatible: false,
            data_references: false,
            direction: None,
            patch: Vec::new(),
            only: Vec::new(),
            extern_path: Vec::new(),
            null_as_absent: false,
            fills_defaults: false,
            builders: false,
            embed_schema: false,
            map_type: None,
            runtime: "::schema_runtime".to_owned(),
            manifest_path: None,
            decided: Vec::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Draft {
    Draft3,
    Draft4,
    Draft6,
    Draft7,
    Draft2019,
    Draft2020,
}

impl Draft {
    /// 3, 4, 6, 7, 2019 or 2020.
    pub fn number(self) -> u16 {
        [3, 4, 6, 7, 2019, 2020][self as usize]
    }
}

/// `draft 7`, `draft 2020-12`.
impl fmt::Display for Draft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "draft {}", parse::DRAFTS[*self as usize].0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Formats {
    Assert,
    Ignore,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnknownFields {
    Keep,
    Ignore,
}

/// Which way the documents travel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Request,
    Response,
}

/// A change to the type that `selector` names: a definition, a root or a JSON pointer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Selected {
    pub selector: String,
    pub change: Change,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    Rename(String),
    Replace(String),
    Derive(Vec<String>),
    Attribute(String),
    Builder,
    EmbedSchema,
}
