//! From a URI to a file on disk. Nothing here reaches the network.

use super::{Dialect, Json, Registry, ResourceId, metaschemas, uri};
use crate::diagnostic::Diagnostic;
use crate::source::FileId;
use std::path::{Path, PathBuf};

/// URIs often leave out the extension that the file has.
pub(super) const EXTENSIONS: [&str; 5] = ["", ".json", ".schema.json", ".yaml", ".yml"];

/// A reference without its fragment.
pub(super) struct Wanted<'a> {
    /// The resource that it stands in.
    pub from: ResourceId,
    /// As it is written.
    pub address: &'a str,
    /// The absolute URI.
    pub target: String,
}

impl Registry<'_> {
    /// The resource that `address`, a reference without its fragment, names from inside `from`.
    pub(super) fn retrieve(
        &mut self,
        from: ResourceId,
        address: &str,
    ) -> Result<ResourceId, Diagnostic> {
        let target = uri::resolve(&self[from].uri, address);
        let own = self.by_document_and_uri.get(&(self[from].document, target.clone()));
        if let Some(known) = own.or(self.by_uri.get(&target)) {
            return Ok(*known);
        }
        if let Some(built_in) = self.built_in(&target) {
            return built_in;
        }
        let referrer = self.document(from);
        let mapped = self.mapped(address, &target);
        let beside = self.beside(referrer.file, &self[referrer.resource].uri, address, &target);
        let wanted = Wanted { from, address, target: target.clone() };
        let path = match self.look_for(&target, &[&mapped[..], &beside].concat()) {
            Some(path) => path,
            None => match (self.root_with_id(&wanted), &self.neighbours_with_id(&wanted)[..]) {
                (Some(root), _) => return Ok(root),
                (None, [only]) => only.clone(),
                _ => return Err(self.not_found(&wanted, mapped.first().or(beside.first()))),
            },
        };
        // The parts of an API description have no way to name their dialect.
        let inherited = Some(self[from].dialect).filter(|dialect| dialect.is_of_description());
        let fallback = inherited.unwrap_or(Dialect::fallback(self.options.draft));
        let root = self.files.read(&path)?;
        let by_map =
            spellings(&mapped).any(|path| self.exists(&path)) && !target.starts_with("file:");
        let label = if by_map { target.clone() } else { self.label_by_path(root.span.file) };
        Ok(self.add_document(root, target, label, fallback))
    }

    /// A custom metaschema. It is only read, since its own references do not matter.
    pub(super) fn read_metaschema(
        &mut self,
        schema: &Json,
        base: &str,
        address: &str,
    ) -> Option<Json> {
        let target = uri::resolve(base, address);
        if let Some(known) = self.by_uri.get(&target) {
            return Some(self[*known].root.json.clone());
        }
        let id = schema.get("$id").and_then(Json::as_str).unwrap_or_default();
        let base = uri::resolve(base, uri::split_fragment(id).0);
        let beside = self.beside(schema.span.file, &base, address, &target);
        let path = self.look_for(&target, &[self.mapped(address, &target), beside].concat())?;
        self.files.read(&path).ok()
    }

    fn built_in(&mut self, target: &str) -> Option<Result<ResourceId, Diagnostic>> {
        let path = metaschemas::official_path(target)?;
        let is_same = |label: &str| metaschemas::official_path(label) == Some(path);
        if let Some(known) = self.documents.iter().find(|d| d.is_built_in && is_same(&d.label)) {
            return Some(Ok(known.resource));
        }
        let text = metaschemas::text(path)?;
        Some(self.files.add(target.to_owned(), None, text.as_bytes()).map(|root| {
            let id = self.add_document(root, target.into(), target.into(), Dialect::fallback(None));
            self.documents[self.resources[id.0].document].is_built_in = true;
            id
        }))
    }

    /// Where the `map` option puts a URI, longest prefix first. The file is never outside the
    /// mapped directory. A relative prefix also fits a reference as it is written.
    fn mapped(&self, address: &str, target: &str) -> Vec<PathBuf> {
        let mut found = Vec::new();
        for (prefix, directory) in &self.options.map {
            let written = uri::split_fragment(prefix).0;
            let as_written = || address.strip_prefix(written).filter(|_| !uri::has_scheme(written));
            let rest = target.strip_prefix(&uri::resolve(target, written)).or_else(as_written);
            let Some(rest) = rest.map(uri::decode) else { continue };
            if rest.is_empty() {
                found.push((0, directory.clone()));
            } else if !rest.split(['/', '\\']).any(|segment| segment == "..") {
                found.push((rest.len(), directory.join(rest.trim_start_matches(['/', '\\']))));
            }
        }
        found.sort_by_key(|(unmatched, _)| *unmatched);
        found.into_iter().map(|(_, path)| path).collect()
    }

    /// Where a URI is if the files lie on disk as their URIs do. `base` is the URI of `file`.
    fn beside(&self, file: FileId, base: &str, address: &str, target: &str) -> Vec<PathBuf> {
        let name = Path::new(&self.files.sources[file].name);
        let sibling = |relative: &str| {
            let relative = uri::decode(relative).replace('\\', "/");
            let directory = name.parent().unwrap_or(Path::new(""));
            uri::clean(&directory.join(relative.trim_start_matches('/')))
        };
        let is_relative = !uri::has_scheme(address) && !address.starts_with("//");
        let from_base = uri::relative(base, target);
        let mut paths = Vec::new();
        if is_relative || (!from_base.starts_with("../") && !uri::has_scheme(&from_base)) {
            paths.push(sibling(&from_base));
        }
        if is_relative {
            paths.push(sibling(address));
        }
        paths.extend(uri::to_path(target));
        paths
    }

    /// The first of the paths that exists. Those before it are noted, since they may appear later.
    fn look_for(&mut self, target: &str, paths: &[PathBuf]) -> Option<PathBuf> {
        let found = spellings(paths).find(|path| self.exists(path));
        let absent = spellings(paths).take_while(|path| Some(path) != found.as_ref());
        let absent = absent.map(|path| self.files.directory.join(path)).collect();
        self.searches.insert(target.to_owned(), Search { absent, has_failed: found.is_none() });
        found
    }

    /// Pipes and devices count, so that reading them says why they are refused.
    pub(super) fn exists(&self, path: &Path) -> bool {
        self.files.directory.join(path).metadata().is_ok_and(|found| !found.is_dir())
    }

    pub(super) fn absent_files(&self) -> Absent {
        let mut absent = Absent::default();
        for (target, search) in &self.searches {
            let is_needed = search.has_failed && !self.by_uri.contains_key(target);
            let list = if is_needed { &mut absent.needed } else { &mut absent.passed_over };
            list.extend(search.absent.iter().cloned());
        }
        absent
    }
}

/// One look for the file of a URI.
pub(super) struct Search {
    absent: Vec<PathBuf>,
    has_failed: bool,
}

/// The files that were looked for and not there. The result may change when one appears.
#[derive(Clone, Debug, Default)]
pub(crate) struct Absent {
    /// Nothing was found in their place.
    pub needed: Vec<PathBuf>,
    /// Another was: `a.json` for `a`.
    pub passed_over: Vec<PathBuf>,
}

fn spellings(paths: &[PathBuf]) -> impl Iterator<Item = PathBuf> {
    paths.iter().flat_map(|path| {
        EXTENSIONS.map(|extension| {
            let mut name = path.clone().into_os_string();
            name.push(extension);
            PathBuf::from(name)
        })
    })
}
