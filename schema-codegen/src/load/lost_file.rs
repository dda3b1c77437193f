//! A reference whose file is not where its URI says: other places to look, and else advice.

use super::index::written_id;
use super::retrieve::{EXTENSIONS, Wanted};
use super::{Registry, ResourceId, metaschemas, uri};
use crate::diagnostic::{Diagnostic, code};
use std::path::{Path, PathBuf};

impl Registry<'_> {
    /// Whether a reference is still without its file, so that all should be read once more while
    /// looking further. That comes last because a file that is loaded later may hold the `$id`.
    pub fn start_looking_further(&mut self) -> bool {
        self.looks_further = self.missed.iter().any(|target| !self.by_uri.contains_key(target));
        self.comparisons.set(0);
        self.looks_further
    }

    /// A root answers to a relative `$id` such as `part.json` from any folder.
    pub(super) fn root_with_id(&self, wanted: &Wanted) -> Option<ResourceId> {
        let mut roots = self.documents.iter().take_while(|document| document.is_root);
        let is_meant = |id: &str| self.names(wanted, id);
        roots.find(|it| written_id(&it.root).is_some_and(is_meant)).map(|it| it.resource)
    }

    /// The files beside the referring one that have the `$id`.
    pub(super) fn neighbours_with_id(&mut self, wanted: &Wanted) -> Vec<PathBuf> {
        let source = &self.files.sources[self.document(wanted.from).file];
        if !self.looks_further || source.path.is_none() {
            return Vec::new();
        }
        let folder = self.nearby.folder(&self.folder_of(wanted.from));
        folder.files.iter().filter(|path| self.has_id(path, wanted)).cloned().collect()
    }

    fn has_id(&mut self, path: &Path, wanted: &Wanted) -> bool {
        let id = self.nearby.id(path).map(str::to_owned);
        id.is_some_and(|id| self.names(wanted, &id))
    }

    fn names(&self, wanted: &Wanted, id: &str) -> bool {
        id == wanted.address || uri::resolve(&self[wanted.from].uri, id) == wanted.target
    }

    fn folder_of(&self, resource: ResourceId) -> PathBuf {
        let name = &self.files.sources[self.document(resource).file].name;
        Path::new(name).parent().unwrap_or(Path::new("")).to_owned()
    }

    /// `tried` is the first path that was looked at.
    pub(super) fn not_found(&mut self, wanted: &Wanted, tried: Option<&PathBuf>) -> Diagnostic {
        let tried = tried.map(PathBuf::as_path);
        let Wanted { address, target, .. } = wanted;
        self.missed.insert(target.clone());
        let problem = match tried {
            Some(path) => format!("there is no file `{}`", path.display()),
            None => "no file is known by that URI".to_owned(),
        };
        let help = if !cfg!(feature = "metaschemas") && metaschemas::official_path(target).is_some()
        {
            "turn on the feature `metaschemas` of `schema-macros` or `schema-codegen`".to_owned()
        } else {
            let guess = self.looks_further.then(|| self.guess(wanted, tried)).flatten();
            guess.unwrap_or_else(|| where_to_save(wanted, tried))
        };
        Diagnostic::error(code::UNRESOLVED_REF, format!("cannot resolve `{address}`: {problem}"))
            .help(help)
    }

    fn guess(&mut self, wanted: &Wanted, tried: Option<&Path>) -> Option<String> {
        if let Some(reference) = self.reference_without_hash(wanted) {
            return Some(format!("did you mean `{reference}`?"));
        }
        let roots = self.documents.iter().take_while(|document| document.is_root);
        let roots = roots.map(|it| &self.files.sources[it.file]).filter(|it| it.path.is_some());
        let mut files: Vec<PathBuf> = roots.map(|source| PathBuf::from(&source.name)).collect();
        let own = PathBuf::from(&self.files.sources[self.document(wanted.from).file].name);
        self.weigh(1)?;
        files.extend(self.nearby.around(&self.folder_of(wanted.from)));
        files.retain(|path| *path != own);
        self.weigh(files.len())?;
        let (with_id, others): (Vec<_>, Vec<_>) =
            files.into_iter().partition(|path| self.has_id(path, wanted));
        if let Some(path) = with_id.first() {
            let claim = match with_id.iter().find(|other| *other != path) {
                Some(other) => format!("`{}` has that `$id`, and so does", other.display()),
                None => "that is the `$id` of".to_owned(),
            };
            return Some(format!(
                "{claim} `{}`; to use it, {}",
                path.display(),
                self.lead_to(wanted, path)
            ));
        }
        if let Some(id) = self.similar_id(wanted) {
            return Some(format!("did you mean `{id}`?"));
        }
        if let Some(path) = others.iter().find(|path| has_name(path, &wanted.target)) {
            return Some(format!("if it is `{}`, {}", path.display(), self.lead_to(wanted, path)));
        }
        let name = self.similar_name(tried?, &own)?;
        let folder = wanted.address.rfind('/').map_or("", |slash| &wanted.address[..=slash]);
        Some(format!("did you mean `{folder}{name}`? If not, {}", where_to_save(wanted, tried)))
    }

    /// `Pet` or `/definitions/Pet` for `#/definitions/Pet`, and `a.json/$defs/b` for `a.json#/$defs/b`.
    fn reference_without_hash(&mut self, wanted: &Wanted) -> Option<String> {
        let address = wanted.address;
        let ends = EXTENSIONS.iter().filter(|it| !it.is_empty());
        let mut cuts = ends.filter_map(|it| Some(address.find(&format!("{it}/"))? + it.len()));
        if let Some((file, path)) = cuts.next().map(|cut| address.split_at(cut)) {
            let is_there = self.exists(&self.folder_of(wanted.from).join(uri::decode(file)));
            return is_there.then(|| format!("{file}#{path}"));
        }
        let path = format!("/{}", address.trim_start_matches(['.', '/']));
        if self[wanted.from].root.json.at(&path).is_some_and(|it| it.may_be_schema())
            && path.rfind('/') > Some(0)
        {
            return Some(format!("#{path}"));
        }
        let is_name = !address.contains(['/', ':']);
        is_name.then(|| self.same_name_elsewhere(wanted.from, "", wanted.from, &path))?.pop()
    }

    /// A loaded `$id` that differs only in its scheme, its case, an extension or a final slash.
    fn similar_id(&self, wanted: &Wanted) -> Option<&String> {
        let bare = |id: &str| {
            let id = id.trim_start_matches("https:").trim_start_matches("http:");
            id.trim_end_matches('/').trim_end_matches(".json").to_lowercase()
        };
        self.weigh(self.by_uri.len())?;
        let target = bare(&wanted.target);
        self.by_uri.keys().filter(|id| !id.starts_with("file:") && bare(id) == target).min()
    }

    /// A file whose name is a slip of the hand away from the one that was looked for.
    fn similar_name(&mut self, tried: &Path, own: &Path) -> Option<String> {
        let folder = self.nearby.folder(tried.parent()?);
        let stem = |path: &Path| Some(path.file_stem()?.to_str()?.to_owned());
        let others = || folder.files.iter().filter(|path| *path != own);
        let stems: Vec<String> = others().filter_map(|path| stem(path)).collect();
        let near = self.nearest(&stem(tried)?, stems.iter().map(String::as_str))?;
        let path = others().find(|path| stem(path).as_deref() == Some(near))?;
        Some(path.file_name()?.to_str()?.to_owned())
    }

    /// How to make the reference find the file at `path`.
    fn lead_to(&self, wanted: &Wanted, path: &Path) -> String {
        let setting = match (folder_uri(wanted), path.parent()) {
            (Some(prefix), Some(folder)) if has_name(path, &wanted.target) => {
                let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
                format!("{prefix}={}", folder.display())
            }
            _ => format!("{}={}", map_key(wanted), path.display()),
        };
        let by_map = format!("set the option `map` to `{setting}`");
        if uri::has_scheme(wanted.address) {
            return by_map;
        }
        let here = self.files.uri(self.document(wanted.from).file);
        let there = uri::of_path(&uri::clean(&self.files.directory.join(path)));
        format!("refer to `{}`, or {by_map}", uri::relative(&here, &there))
    }
}

fn where_to_save(wanted: &Wanted, tried: Option<&Path>) -> String {
    let by_map = match folder_uri(wanted) {
        Some(prefix) => {
            let name = uri::decode(&wanted.target[prefix.len()..]);
            format!("as `DIR/{name}` and set the option `map` to `{prefix}=DIR`")
        }
        None => format!("as any FILE and set the option `map` to `{}=FILE`", map_key(wanted)),
    };
    let reason = match wanted.target.starts_with("file:") {
        true => "a relative reference starts from the file that holds it",
        false => "nothing is downloaded",
    };
    match tried.filter(|_| !wanted.target.ends_with('/')) {
        Some(path) => format!("{reason}; save it as `{}`, or {by_map}", path.display()),
        None => format!("{reason}; save it {by_map}"),
    }
}

/// The URI without its last segment, if it is absolute and that segment can be a file's name.
fn folder_uri<'w>(wanted: &'w Wanted) -> Option<&'w str> {
    let (folder, name) = wanted.target.split_at(wanted.target.rfind('/')? + 1);
    let is_plain =
        !(name.is_empty() || folder.ends_with("//") || wanted.target.contains(['?', '=']));
    (is_plain && uri::has_scheme(wanted.address)).then_some(folder)
}

/// The first `=` of the option ends the URI.
fn map_key(wanted: &Wanted) -> String {
    wanted.address.replace('=', "%3D")
}

fn has_name(path: &Path, target: &str) -> bool {
    let name = uri::decode(target.rsplit('/').next().unwrap_or_default());
    let rest = path.file_name().and_then(|own| own.to_str()?.strip_prefix(&name));
    !name.is_empty() && rest.is_some_and(|rest| EXTENSIONS.contains(&rest))
}
