//! The documents in a file of JSON, JSON Lines, YAML or TOML.
//!
//! The runtime reads each, as it does for `from_file`. Here a file may hold several.

mod syntax;

pub(crate) use syntax::Syntax;

use crate::diagnostic::{Diagnostic, code};
use crate::load;
use crate::source::{FileId, Sources, Span};
use schema_runtime::files::{self, Fault, read_limited};
use std::io;
use std::ops::{Deref, Range};
use std::path::Path;

/// The text of one file.
pub(crate) struct File {
    /// Holds only this file, so that its memory goes when the next is read.
    pub sources: Sources,
    id: FileId,
    syntax: Result<Syntax, Diagnostic>,
}

pub(crate) struct Document<'f> {
    file: FileId,
    read: files::Document<'f>,
}

impl File {
    /// `-` is standard input. Without a `syntax`, the extension or else the text tells it.
    pub fn read(path: &Path, syntax: Option<Syntax>) -> File {
        let is_piped = path == Path::new("-");
        let name = if is_piped { "<stdin>".to_owned() } else { path.display().to_string() };
        let bytes = match is_piped {
            true => read_limited(io::stdin().lock()),
            false => std::fs::File::open(path).and_then(read_limited),
        };
        let decoded = files::decode(bytes.as_deref().unwrap_or_default());
        let unreadable = bytes.err().map(|error| {
            Diagnostic::error(code::UNREADABLE_FILE, format!("cannot read `{name}`: {error}"))
        });
        let mut sources = Sources::default();
        let id = sources.add(name, None, decoded.text);
        let misencoded = decoded.fault.map(|(at, cause)| {
            let error = Diagnostic::error(code::ENCODING, cause).help("save the file as UTF-8");
            error.at(Span::new(id, at, at), "")
        });
        let syntax = match unreadable.or(misencoded) {
            Some(error) => Err(error),
            None => Ok(syntax.unwrap_or_else(|| Syntax::of(path, &sources[id].text))),
        };
        File { sources, id, syntax }
    }

    pub fn name(&self) -> &str {
        &self.sources[self.id].name
    }

    pub fn text(&self) -> &str {
        &self.sources[self.id].text
    }

    /// The documents in order, or the one error that keeps the file from being read.
    pub fn documents(
        &self,
        remarks: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Document<'_>>, Diagnostic> {
        let (mut found, diagnostic) = (Vec::new(), |fault| Diagnostic::of_fault(self.id, fault));
        let documents = (self.parse(self.syntax.clone()?, &mut found))
            .map_err(|fault| load::with_likely_cause(diagnostic(fault), &self.sources))?;
        remarks.extend(found.into_iter().map(diagnostic));
        if documents.is_empty() {
            let warning = Diagnostic::warning(code::SYNTAX, "the file holds no document");
            remarks.push(warning.at(Span::new(self.id, 0, 0), ""));
        }
        Ok(documents.into_iter().map(|read| Document { file: self.id, read }).collect())
    }

    fn parse(
        &self,
        syntax: Syntax,
        remarks: &mut Vec<Fault>,
    ) -> Result<Vec<files::Document<'_>>, Fault> {
        use files::Document;
        let text = self.text();
        Ok(match syntax {
            Syntax::Json => vec![Document::json(text, false, remarks)?],
            Syntax::JsonWithComments => vec![Document::json(text, true, remarks)?],
            Syntax::JsonLines => {
                let ranges = syntax::values(text).unwrap_or_else(|| syntax::lines(text));
                ranges.into_iter().map(|range| Document::slice(text, range)).collect()
            }
            Syntax::Yaml => Document::yaml(text, remarks)?,
            Syntax::Toml => vec![Document::toml(text)?],
        })
    }
}

impl Document<'_> {
    /// Where the value or the key at an offset of `json` is written.
    pub fn span_at(&self, offset: usize) -> Span {
        self.span(self.read.span_at(offset))
    }

    /// Where the document starts.
    pub fn start(&self) -> Span {
        self.span(self.read.start())
    }

    fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.file, range.start, range.end)
    }
}

impl<'f> Deref for Document<'f> {
    type Target = files::Document<'f>;
    fn deref(&self) -> &Self::Target {
        &self.read
    }
}
