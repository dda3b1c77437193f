//! The option `extern_path`: the types of a file that were generated elsewhere.

use super::{Lowerer, Ty};
use crate::analyze::SchemaId;
use crate::diagnostic::{Diagnostic, did_you_mean};
use crate::graph::{Graph, NodeId, Place, Root};
use crate::options::{Key, Options};
use schema_runtime::__private::{Kind, Kinds};

/// `document` is a path from the first root, or a URI. Its last parts are enough to name it.
fn is_file(document: &str, given: &str) -> bool {
    let given = given.trim_start_matches("./");
    let ends_with = |path: &str, end: &str| {
        path.strip_suffix(end).is_some_and(|start| start.is_empty() || start.ends_with('/'))
    };
    !document.is_empty()
        && (ends_with(document, given) || ends_with(given, document.trim_start_matches("../")))
}

pub(super) fn check_extern_paths(graph: &Graph, options: &Options) -> Result<(), Diagnostic> {
    let documents = || {
        graph
            .nodes
            .iter()
            .map(|node| node.origin.document.as_str())
            .filter(|document| !document.is_empty())
    };
    match options
        .extern_path
        .iter()
        .find(|(file, _)| !documents().any(|document| is_file(document, file)))
    {
        Some((file, _)) => Err(Key::ExternPath
            .error(format!("no schema refers to the file `{file}`"))
            .help(did_you_mean(file, &crate::analyze::distinct(documents())))),
        None => Ok(()),
    }
}

impl<'l> Lowerer<'l, '_> {
    fn extern_module(&self, node: NodeId) -> Option<&'l str> {
        let document = &self.graph[node].origin.document;
        self.options
            .extern_path
            .iter()
            .find(|(file, _)| is_file(document, file))
            .map(|(_, module)| &**module)
    }

    pub(super) fn is_extern(&self, node: NodeId) -> bool {
        self.extern_module(node).is_some()
    }

    /// The type of a root or a definition, if its file's module has one.
    pub(super) fn extern_type(&mut self, schema: SchemaId, kinds: Kinds) -> Option<Ty> {
        let id = self.written_as(schema).filter(|id| self.graph[*id].is_named())?;
        let (module, node) = (self.extern_module(id)?, &self.graph[id]);
        let name = match &node.origin.place {
            Place::File(stem) if node.custom.rename.is_none() => {
                let name = node.notes.title.clone().unwrap_or_else(|| stem.clone());
                self.root_label(&Root { name, node: Some(id), ..Root::default() })
            }
            _ if self.edition.definitions_keep_their_names || self.needs_a_name(schema, kinds) => {
                self.label(id)?
            }
            _ => return None,
        };
        self.is_all_of_its_type(schema, kinds).then(|| Ty::Foreign(format!("{module}::{name}")))
    }

    /// Whether the type is a struct or an enum.
    fn needs_a_name(&mut self, schema: SchemaId, kinds: Kinds) -> bool {
        let terms = self.logic.terms_of(schema).within(kinds);
        match kinds.iter().collect::<Vec<_>>()[..] {
            [Kind::Array | Kind::Object] => !self.is_collection(schema, kinds),
            [Kind::String | Kind::Number] => self.logic.finite_values(terms).is_some(),
            _ => kinds.len() > 1,
        }
    }
}
