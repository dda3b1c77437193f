//! The options that a crate sets for all its calls, under `[package.metadata.schema-codegen]`.

use super::{Job, Outcome, on_large_stack};
use crate::analyze::distinct;
use crate::diagnostic::{Diagnostic, Finding, code, nearest_slip};
use crate::load::read_limited;
use crate::options::{Arity, Key, Options};
use crate::source::{FileId, Sources, Span};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

const TABLE: &str = "schema-codegen";

/// A `Cargo.toml` that a job has taken options from.
#[derive(Debug, Default)]
pub(crate) struct Manifest {
    /// Absolute.
    path: Option<PathBuf>,
    source: Sources,
    settings: Vec<Setting>,
    errors: Vec<Diagnostic>,
}

/// One value of an option.
#[derive(Debug)]
struct Setting {
    key: Key,
    /// The key of a pair, as `uuid` is in `format_type = { uuid = "uuid::Uuid" }`.
    left: Option<String>,
    value: String,
    span: Span,
}

impl Setting {
    fn apply(&self, options: &mut Options) -> Result<(), Diagnostic> {
        match &self.left {
            Some(left) => options.set_pair(self.key, left, &self.value),
            None => options.set(self.key, &self.value),
        }
    }
}

impl Job {
    /// Adds the options of the manifest that `manifest_path` names, or else of the crate that Cargo
    /// is building or running.
    pub fn inherit_from_crate(&mut self) {
        let own = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
        match own.filter(|own| own.join("Cargo.toml").is_file()) {
            Some(own) if self.options.manifest_path.is_none() => {
                let is_here =
                    std::path::absolute(self.directory.join(".")).is_ok_and(|it| it == own);
                self.inherit_from(&if is_here { PathBuf::new() } else { own }.join("Cargo.toml"));
            }
            _ => self.inherit(),
        }
    }

    /// Adds the options of the manifest that `manifest_path` names, if it is set.
    pub fn inherit(&mut self) {
        if let Some(path) = self.options.manifest_path.clone() {
            self.inherit_from(&path);
        }
    }

    fn inherit_from(&mut self, path: &Path) {
        let mut manifest = Manifest::read(path, &self.directory);
        let folder = path.parent().unwrap_or(Path::new(""));
        let options = &mut self.options;
        let of_call = options.clone();
        for setting in &manifest.settings {
            // A wrong value is an error even where the call has its own.
            let mut alone = Options::default();
            let result = setting.apply(&mut alone).and_then(|()| {
                let is_overruled = alone.decided.iter().any(|it| of_call.decided.contains(it));
                if is_overruled { Ok(()) } else { setting.apply(options) }
            });
            manifest.errors.extend(result.err().map(|error| error.at(setting.span, "")));
        }
        let directories = options.map[of_call.map.len()..].iter_mut().map(|(_, path)| path);
        for path in options.patch[of_call.patch.len()..].iter_mut().chain(directories) {
            *path = folder.join(&path);
        }
        // The call's patches are applied last.
        options.patch.rotate_left(of_call.patch.len());
        options.attribute = distinct(std::mem::take(&mut options.attribute));
        self.manifest = Some(Arc::new(manifest));
    }

    /// It is watched even without the table, which an edit may add.
    pub fn manifest_file(&self) -> Option<&PathBuf> {
        self.manifest.as_ref()?.path.as_ref()
    }

    /// Runs the stages unless the manifest is wrong. An option that they refuse gets its place there.
    pub(super) fn on_large_stack<T: Send>(
        &self,
        stages: impl FnOnce() -> Outcome<T> + Send,
    ) -> Outcome<T> {
        let Some(manifest) = &self.manifest else { return on_large_stack(stages) };
        if !manifest.errors.is_empty() {
            let errors = manifest.errors.iter().cloned();
            return Outcome::failed(errors.map(|it| Finding::new(it, &manifest.source)).collect());
        }
        let mut outcome = on_large_stack(stages);
        outcome.findings.iter_mut().for_each(|finding| manifest.locate(finding));
        outcome
    }
}

impl Manifest {
    fn read(path: &Path, directory: &Path) -> Manifest {
        let (mut manifest, file) = (Manifest::default(), directory.join(path));
        manifest.path = std::path::absolute(&file).ok();
        // Opening a pipe could block.
        let bytes = std::fs::metadata(&file).and_then(|found| match found.is_file() {
            true => read_limited(std::fs::File::open(&file)?),
            false => Err(std::io::Error::other("it is not a regular file")),
        });
        match bytes {
            Ok(bytes) => {
                let text = String::from_utf8_lossy(&bytes).replace("\r\n", "\n");
                let text = text.trim_start_matches('\u{feff}');
                manifest.source.add(path.display().to_string(), None, text.to_owned());
                manifest.parse(text);
            }
            Err(error) => {
                let message = format!("cannot read `{}`: {error}", path.display());
                manifest.errors.push(Diagnostic::error(code::UNREADABLE_FILE, message));
            }
        }
        manifest
    }

    fn parse(&mut self, text: &str) {
        let root = match DeTable::parse(text) {
            Ok(root) => root,
            Err(error) => {
                let message = format!("invalid TOML: {}", error.message());
                let place = error.span().unwrap_or_default();
                return self.refuse(Diagnostic::error(code::SYNTAX, message), place);
            }
        };
        let package = root.get_ref().get("package");
        let metadata = package.and_then(|package| package.get_ref().get("metadata"));
        let Some(metadata) = metadata.and_then(|it| it.get_ref().as_table()) else { return };
        let Some(table) = metadata.get(TABLE) else {
            let slip = metadata.keys().find(|key| nearest_slip(key.get_ref(), [TABLE]).is_some());
            if let Some(key) = slip {
                let message = format!("nothing reads `package.metadata.{}`", key.get_ref());
                let error = Diagnostic::error(code::INVALID_OPTION, message);
                self.refuse(error.help(format!("did you mean `{TABLE}`?")), key.span());
            }
            return;
        };
        let Some(options) = table.get_ref().as_table() else {
            let message = format!("`package.metadata.{TABLE}` must be a table of options");
            return self.refuse(Diagnostic::error(code::INVALID_OPTION, message), table.span());
        };
        for (name, value) in in_written_order(options) {
            match Key::named(name.get_ref()) {
                Ok(key @ Key::ManifestPath) => {
                    self.refuse(key.error("only a call can set it"), name.span());
                }
                Ok(key) => self.add(key, None, value),
                Err(error) => self.refuse(error, name.span()),
            }
        }
    }

    fn add(&mut self, key: Key, left: Option<&str>, written: &Spanned<DeValue<'_>>) {
        let takes_many = match left {
            None => key.arity() == Arity::Many,
            Some(_) => matches!(key, Key::Derive | Key::Attribute),
        };
        let value = match written.get_ref() {
            DeValue::String(text) => text.to_string(),
            DeValue::Integer(number) => number.to_string(),
            DeValue::Boolean(switch) => switch.to_string(),
            DeValue::Array(items) if takes_many => {
                return items.iter().for_each(|item| self.add(key, left, item));
            }
            DeValue::Table(pairs) if takes_many && left.is_none() => {
                let pairs = in_written_order(pairs).into_iter();
                return pairs.for_each(|(left, right)| self.add(key, Some(left.get_ref()), right));
            }
            other => {
                let problem = format!("it takes no {} here", other.type_str());
                return self.refuse(key.error(problem), written.span());
            }
        };
        let (left, span) = (left.map(str::to_owned), span(written.span()));
        let lists_codes = matches!(key, Key::Allow | Key::Deny);
        for value in value.split(|letter| letter == ',' && lists_codes) {
            self.settings.push(Setting { key, left: left.clone(), value: value.to_owned(), span });
        }
    }

    fn refuse(&mut self, error: Diagnostic, place: Range<usize>) {
        self.errors.push(error.at(span(place), ""));
    }

    /// A selector that matches nothing, or an unknown code, shows only once the schema is read.
    fn locate(&self, finding: &mut Finding) {
        let is_meant = |setting: &&Setting| {
            let named = setting.left.as_deref().or(setting.value.split('=').next());
            finding.message().starts_with(&setting.key.heading())
                && named.is_some_and(|it| finding.message().contains(&format!("`{}`", it.trim())))
        };
        if let Some(setting) = self.settings.iter().find(is_meant) {
            finding.place_unless_placed(setting.span, &self.source);
        }
    }
}

type Entry<'t, 'i> = (&'t Spanned<toml::de::DeString<'i>>, &'t Spanned<DeValue<'i>>);

/// The table's own order depends on a feature of `toml`, which another crate may turn on.
fn in_written_order<'t, 'i>(table: &'t DeTable<'i>) -> Vec<Entry<'t, 'i>> {
    let mut entries: Vec<_> = table.iter().collect();
    entries.sort_by_key(|(key, _)| key.span().start);
    entries
}

fn span(range: Range<usize>) -> Span {
    Span::new(FileId::default(), range.start, range.end)
}
