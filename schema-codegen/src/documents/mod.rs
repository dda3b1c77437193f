//! Reads the documents in a file as people save them: JSON, JSON Lines, YAML and TOML.
//!
//! Each becomes JSON text, which is what the runtime judges, with the way back to what was written.

mod comments;
mod syntax;
mod toml;
mod written;

pub(crate) use syntax::Syntax;

use crate::diagnostic::{Diagnostic, Level, code};
use crate::load::{self, Json};
use crate::source::{FileId, Sources, Span};
use std::borrow::Cow;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;
use written::Places;

/// Offsets in a file must fit a `Span`, also after decoding has made the text longer.
const MOST_BYTES: usize = 1 << 30;

const SKIPPED_COMMENTS: &str =
    "comments are skipped here, but `from_json` of a generated type refuses them";

/// The text of one file.
pub(crate) struct File {
    /// Holds only this file, so that its memory goes when the next is read.
    pub sources: Sources,
    id: FileId,
    syntax: Result<Syntax, Diagnostic>,
}

pub(crate) struct Document<'f> {
    /// It may still be malformed, if the file was JSON.
    pub json: Cow<'f, str>,
    places: Places,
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
        let decoded = load::decode(bytes.as_deref().unwrap_or_default());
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

    /// The documents in order, or the one error that keeps the file from being read.
    pub fn documents(
        &self,
        remarks: &mut Vec<Diagnostic>,
    ) -> Result<Vec<Document<'_>>, Diagnostic> {
        let documents =
            self.parse(remarks).map_err(|it| load::with_likely_cause(it, &self.sources))?;
        if documents.is_empty() {
            let warning = Diagnostic::warning(code::SYNTAX, "the file holds no document");
            remarks.push(warning.at(Span::new(self.id, 0, 0), ""));
        }
        Ok(documents)
    }

    fn parse(&self, remarks: &mut Vec<Diagnostic>) -> Result<Vec<Document<'_>>, Diagnostic> {
        let text = &self.sources[self.id].text;
        let slice = |range: Range<usize>| Document {
            json: Cow::Borrowed(&text[range.clone()]),
            places: Places::Same { file: self.id, start: range.start },
        };
        Ok(match self.syntax.clone()? {
            Syntax::Json | Syntax::JsonWithComments if text.trim().is_empty() => {
                return Err(Diagnostic::error(code::SYNTAX, "the file is empty")
                    .at(Span::new(self.id, 0, 0), ""));
            }
            syntax @ (Syntax::Json | Syntax::JsonWithComments) => {
                let blanked = comments::blank(text, syntax == Syntax::JsonWithComments);
                let first = blanked.first_comment.filter(|_| syntax == Syntax::Json);
                let note = Diagnostic::new(Level::Note, code::SYNTAX, SKIPPED_COMMENTS);
                remarks.extend(first.map(|at| note.at(Span::new(self.id, at, at + 2), "")));
                vec![Document { json: blanked.text, ..slice(0..0) }]
            }
            Syntax::JsonLines => syntax::values(text)
                .unwrap_or_else(|| syntax::lines(text))
                .into_iter()
                .map(slice)
                .collect(),
            Syntax::Yaml => {
                let roots = load::yaml_documents(self.id, text, remarks)?;
                roots.iter().map(Document::of).collect()
            }
            Syntax::Toml => vec![Document::of(&toml::parse(self.id, text)?)],
        })
    }
}

impl Document<'_> {
    fn of(root: &Json) -> Document<'static> {
        let (json, places) = written::write(root);
        Document { json: Cow::Owned(json), places }
    }

    /// Where the value or the key at an offset of `json` is written.
    pub fn span_at(&self, offset: usize) -> Span {
        self.places.span_at(&self.json, offset)
    }

    /// Where the document starts.
    pub fn start(&self) -> Span {
        self.span_at(self.json.len() - self.json.trim_start().len())
    }
}

/// Pipes are read too, since `<(command)` in a shell gives one.
fn read_limited(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(1 << 15);
    reader.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MOST_BYTES {
        return Err(io::Error::other(format!("it exceeds the limit of {} GB", MOST_BYTES >> 30)));
    }
    Ok(bytes)
}
