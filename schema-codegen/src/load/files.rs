//! Reading and parsing files, each once.

use super::json::Json;
#[cfg(feature = "yaml")]
use super::yaml::parse as parse_yaml;
use super::{parse, size, uri};
use crate::diagnostic::{Diagnostic, code};
use crate::limits;
use crate::source::{FileId, Sources, Span};
use schema_runtime::files::{decode, likely_cause};
use std::collections::HashMap;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// The files read so far.
#[derive(Default)]
pub(super) struct Files {
    pub sources: Sources,
    /// What relative paths start from. Absolute.
    pub directory: PathBuf,
    /// About how the files are written.
    pub warnings: Vec<Diagnostic>,
    by_real_path: HashMap<PathBuf, Result<Json, Diagnostic>>,
    bytes: usize,
}

impl Files {
    pub fn new(directory: &Path) -> Files {
        let here = std::env::current_dir().unwrap_or_default();
        Files { directory: here.join(directory), ..Files::default() }
    }

    /// Messages call the file by `path` as it is given.
    pub fn read(&mut self, path: &Path) -> Result<Json, Diagnostic> {
        let name = path.display().to_string();
        let full = self.directory.join(path);
        let unreadable = |error: io::Error| {
            let error =
                Diagnostic::error(code::UNREADABLE_FILE, format!("cannot read `{name}`: {error}"));
            if path.is_absolute() {
                error
            } else {
                error.help(format!("looked for `{}`", full.display()))
            }
        };
        let real = full.canonicalize().map_err(unreadable)?;
        if let Some(known) = self.by_real_path.get(&real) {
            return known.clone();
        }
        let bytes = read_regular_file(&real).map_err(unreadable)?;
        let parsed = self.add(name, Some(full), &bytes);
        self.by_real_path.insert(real, parsed.clone());
        parsed
    }

    pub fn is_full(&self) -> bool {
        self.bytes > limits::SCHEMA_BYTES
    }

    pub fn add(
        &mut self,
        name: String,
        path: Option<PathBuf>,
        bytes: &[u8],
    ) -> Result<Json, Diagnostic> {
        self.bytes += bytes.len();
        if self.is_full() {
            let limit = limits::SCHEMA_BYTES >> 20;
            let message = format!("with `{name}`, the schema files exceed the limit of {limit} MB");
            let start = decode(&bytes[..bytes.len().min(256)]).text;
            let file = self.sources.add(name, path, start);
            return Err(Diagnostic::error(code::LIMIT, message).at(Span::new(file, 0, 0), ""));
        }
        let decoded = decode(bytes);
        let file = self.sources.add(name, path, decoded.text);
        if let Some((at, cause)) = decoded.fault {
            let error = Diagnostic::error(code::ENCODING, cause).help("save the file as UTF-8");
            return Err(error.at(Span::new(file, at, at), ""));
        }
        let root = self.parse(file).map_err(|error| with_likely_cause(error, &self.sources))?;
        size::check_expanded(&root).map(|()| root)
    }

    /// The extension picks the syntax. Without a known one, the start of the text does.
    fn parse(&mut self, file: FileId) -> Result<Json, Diagnostic> {
        let source = &self.sources[file];
        let extension = Path::new(&source.name).extension().map(|e| e.to_ascii_lowercase());
        let is_yaml = match extension.as_ref().and_then(|extension| extension.to_str()) {
            Some("yaml" | "yml") => true,
            Some("json" | "jsonc") => false,
            _ => {
                let start = source.text.trim_start();
                !start.starts_with(['{', '[', '/']) && start.contains(':')
            }
        };
        if is_yaml {
            parse_yaml(file, &source.text, &mut self.warnings)
        } else {
            parse::parse(file, &source.text)
        }
    }

    /// Where a file is, for resolving references: its `file:` URI.
    pub fn uri(&self, file: FileId) -> String {
        let source = &self.sources[file];
        let path = source.path.clone().unwrap_or_else(|| self.directory.join(&source.name));
        uri::of_path(&uri::clean(&path))
    }
}

/// Gives a syntax error without a help one, if the text around it suggests any.
pub(crate) fn with_likely_cause(error: Diagnostic, sources: &Sources) -> Diagnostic {
    let Some(span) = error.span.filter(|_| error.help.is_none() && error.code == code::SYNTAX)
    else {
        return error;
    };
    let (text, is_yaml) = (&sources[span.file].text, error.message.contains("YAML"));
    Diagnostic {
        help: likely_cause(text, span.start as usize, is_yaml).map(str::to_owned),
        ..error
    }
}

#[cfg(not(feature = "yaml"))]
fn parse_yaml(file: FileId, _: &str, _: &mut Vec<Diagnostic>) -> Result<Json, Diagnostic> {
    let error = Diagnostic::error(code::SYNTAX, "this file is YAML").at(Span::new(file, 0, 0), "");
    Err(error.help("turn on the feature `yaml` of `schema-macros` or `schema-codegen`"))
}

/// Opening a pipe could block, and a device could never end.
fn read_regular_file(path: &Path) -> io::Result<Vec<u8>> {
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    // The files of the kernel pass for regular ones, but have no length.
    read_limited(std::fs::File::open(path)?.take(metadata.len()))
}

/// Stops one byte past the limit, which is enough to refuse the input.
pub(crate) fn read_limited(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(limits::SCHEMA_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}
