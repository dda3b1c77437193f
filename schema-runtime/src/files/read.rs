//! `from_file`, `from_yaml` and `from_toml`.

use super::decode::Decoded;
use super::{Cause, Document, Fault, decode, likely_cause, line_at, read_limited, unsure_part};
use crate::error::{Detail, Error, ErrorKind, Errors, Excerpt, Source};
use crate::guide::Guide;
use crate::schema::{Compiled, Schema};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

/// Reading the files that people write. Every named generated type implements it.
///
/// A text may be UTF-8, UTF-16 or UTF-32, with a byte-order mark and with any line breaks. The
/// errors are in the order of the text. Each has its [line](Error::line), [column](Error::column)
/// and [span](Error::span), and `Display` of the [`Errors`] shows that line with a caret.
pub trait FromFile: Sized {
    /// Reads a `.json`, `.jsonc`, `.yaml`, `.yml` or `.toml` file. JSON may have comments. YAML
    /// and TOML need the features `yaml` and `toml`.
    ///
    /// # Errors
    /// As for [`Schema::from_json`], each with the name of the [file](Error::file). A file that
    /// cannot be opened or has another extension is [`Unreadable`](ErrorKind::Unreadable).
    fn from_file(path: impl AsRef<Path>) -> Result<Self, Errors>;

    /// Reads one document of YAML 1.2, with anchors and merge keys.
    ///
    /// # Errors
    /// As for [`Schema::from_json`].
    #[cfg(feature = "yaml")]
    fn from_yaml(text: impl AsRef<[u8]>) -> Result<Self, Errors>;

    /// Reads TOML. Dates and times are strings in the form of RFC 3339.
    ///
    /// # Errors
    /// As for [`Schema::from_json`].
    #[cfg(feature = "toml")]
    fn from_toml(text: impl AsRef<[u8]>) -> Result<Self, Errors>;
}

impl<T: Compiled> FromFile for T {
    fn from_file(path: impl AsRef<Path>) -> Result<T, Errors> {
        let name: Arc<str> = path.as_ref().display().to_string().into();
        let (bytes, parse) = open(path.as_ref()).map_err(|kind| {
            let mut error = Error::new(kind, Vec::new());
            let file = Some(Arc::clone(&name));
            error.source = Some(Box::new(Source { file, span: None, excerpt: None, help: None }));
            Errors::only(error)
        })?;
        read(&bytes, parse, Some(name))
    }

    #[cfg(feature = "yaml")]
    fn from_yaml(text: impl AsRef<[u8]>) -> Result<T, Errors> {
        read(text.as_ref(), yaml, None)
    }

    #[cfg(feature = "toml")]
    fn from_toml(text: impl AsRef<[u8]>) -> Result<T, Errors> {
        read(text.as_ref(), |text| Document::toml(text), None)
    }
}

type Parse = fn(&str) -> Result<Document<'_>, Fault>;

fn open(path: &Path) -> Result<(Vec<u8>, Parse), ErrorKind> {
    let unsupported =
        |message: String| ErrorKind::Unreadable { cause: std::io::ErrorKind::Unsupported, message };
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
    let parse: Parse = match extension.as_str() {
        "json" => |text| Document::json(text, false, &mut Vec::new()),
        "jsonc" => |text| Document::json(text, true, &mut Vec::new()),
        #[cfg(feature = "yaml")]
        "yaml" | "yml" => yaml,
        #[cfg(feature = "toml")]
        "toml" => |text| Document::toml(text),
        other if ["yaml", "yml", "toml"].contains(&other) => {
            let feature = if other == "toml" { "toml" } else { "yaml" };
            let message = format!("the program lacks the feature `{feature}` of schema-runtime");
            return Err(unsupported(message));
        }
        _ => {
            let message = "its extension must be .json, .jsonc, .yaml, .yml or .toml";
            return Err(unsupported(message.to_owned()));
        }
    };
    let bytes = std::fs::File::open(path).and_then(read_limited);
    let unreadable = |error: std::io::Error| ErrorKind::Unreadable {
        cause: error.kind(),
        message: error.to_string(),
    };
    Ok((bytes.map_err(unreadable)?, parse))
}

#[cfg(feature = "yaml")]
fn yaml(text: &str) -> Result<Document<'_>, Fault> {
    let mut remarks = Vec::new();
    let mut documents = Document::yaml(text, &mut remarks)?.into_iter();
    // Without its tag, `!include other.yaml` would pass for a string.
    if let Some(tag) = remarks.into_iter().find(|remark| remark.cause == Cause::UnknownTag) {
        let fault = Fault::syntax(tag.span, tag.message);
        return Err(fault.help("remove the tag, or put the value in quotes if it is text"));
    }
    match (documents.next(), documents.next()) {
        (_, Some(second)) => Err(Fault::syntax(second.start(), "this is a second YAML document")
            .help("remove the `---` before it, or put it in a file of its own")),
        (first, None) => first.ok_or_else(|| Fault::syntax(0..0, "the file is empty")),
    }
}

fn read<T: Compiled>(bytes: &[u8], parse: Parse, name: Option<Arc<str>>) -> Result<T, Errors> {
    let decoded = decode(bytes);
    let file = File { name, decoded: &decoded, secrets: T::secrets() };
    let document = file.parse(parse)?;
    T::from_json(document.json.as_bytes()).map_err(|errors| file.locate(errors, &document))
}

struct File<'f> {
    name: Option<Arc<str>>,
    decoded: &'f Decoded,
    secrets: Guide<'static>,
}

impl<'f> File<'f> {
    fn parse(&self, parse: Parse) -> Result<Document<'f>, Errors> {
        let document = match &self.decoded.fault {
            Some((at, cause)) => Err(Fault::syntax(*at..*at, cause).help("save the file as UTF-8")),
            None => parse(&self.decoded.text),
        };
        document.map_err(|fault| Errors::only(self.refuse(fault)))
    }

    fn refuse(&self, Fault { cause, message, help, span }: Fault) -> Error {
        let text = &self.decoded.text;
        let help = help.or_else(|| likely_cause(text, span.start, message.contains("YAML")));
        let kind = match cause {
            Cause::TooDeep => ErrorKind::TooDeep { limit: crate::MAX_DEPTH },
            Cause::TooLarge => ErrorKind::TooLarge { message },
            _ => ErrorKind::Syntax { message },
        };
        let mut error = Error::new(kind, Vec::new());
        error.detail = Detail::NamesItsSyntax;
        let hidden = unsure_part(text, span.start, self.secrets);
        if hidden.is_some() {
            error.hide_quotes_of_syntax();
        }
        self.place(&mut error, span, hidden.as_slice(), help.map(|help| format!("help: {help}")));
        error
    }

    fn locate(&self, mut errors: Errors, document: &Document<'_>) -> Errors {
        let text = &self.decoded.text;
        let hidden = document.conceal(text, 0, &mut errors, self.secrets);
        for error in errors.iter_mut() {
            let (span, alias) = document.written_at(error.offset().unwrap_or_default());
            let note = alias
                .map(|at| format!("note: the alias in line {} repeats this", self.position(at).0));
            self.place(error, span, &hidden, note);
        }
        errors.sort_by_position();
        errors
    }

    fn place(
        &self,
        error: &mut Error,
        span: Range<usize>,
        hidden: &[Range<usize>],
        help: Option<String>,
    ) {
        let (text, (line, column)) = (&self.decoded.text, self.position(span.start));
        let excerpt = Excerpt::new(text, line_at(text, span.start), span.clone(), hidden);
        error.set_position(line, column, span.start);
        error.source = Some(Box::new(Source {
            file: self.name.clone(),
            span: Some(self.decoded.as_given(span.start)..self.decoded.as_given(span.end)),
            excerpt: Some(excerpt).filter(|excerpt| !excerpt.text.is_empty()),
            help,
        }));
    }

    /// The line and the column, both from 1.
    fn position(&self, offset: usize) -> (usize, usize) {
        let text = &self.decoded.text;
        let (before, start) =
            (&text.as_bytes()[..offset.min(text.len())], line_at(text, offset).start);
        let lines = before.iter().filter(|byte| **byte == b'\n').count();
        let characters =
            before[start..].iter().filter(|byte| !(0x80..0xc0).contains(*byte)).count();
        (lines + 1, characters + 1)
    }
}
