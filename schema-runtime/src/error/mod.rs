//! What is wrong with a document.

mod code;
mod excerpt;
mod found;
mod hide;
mod kind;
mod message;
#[cfg(feature = "miette")]
mod miette;
mod output;
mod path;
mod referral;
mod suggest;
mod wording;

pub use excerpt::Excerpt;
pub(crate) use excerpt::Source;
pub use found::is_unprintable;
pub(crate) use found::{Fact, Found, HIDDEN, SHOWN, State};
pub use hide::without_quotes;
pub(crate) use kind::Allowed;
pub use kind::{AllowedValues, ErrorKind};
pub(crate) use message::EQUAL_TO;
pub(crate) use message::FactAt;
pub(crate) use path::Route;
pub use path::{InstancePath, SchemaPath, Segment, escape_key};
pub(crate) use referral::{Referral, excerpt};
pub use suggest::edit_distance;
pub(crate) use suggest::nearest;
pub(crate) use wording::{Piece, Wording};
pub use wording::{Template, template};

use found::Printable;
use std::fmt;
use std::ops::Range;

/// Why a document was refused: at least one [`Error`], and at most [`Errors::LIMIT`].
///
/// `Display` gives one line for each error, and an excerpt under those from
/// [`FromFile`](crate::FromFile). `Serialize` gives the "basic" output format of the
/// JSON Schema specification.
#[derive(Clone, PartialEq)]
pub struct Errors(Box<List>);

#[derive(Clone, PartialEq)]
struct List {
    errors: Vec<Error>,
    truncated: bool,
}

impl Errors {
    /// The most errors that are collected for one document.
    pub const LIMIT: usize = 100;

    /// `None` if there is no error.
    pub(crate) fn new(errors: Vec<Error>, truncated: bool) -> Option<Errors> {
        (!errors.is_empty()).then(|| Errors(Box::new(List { errors, truncated })))
    }

    pub(crate) fn one(kind: ErrorKind, instance_path: Vec<Segment>) -> Errors {
        Errors::only(Error::new(kind, instance_path))
    }

    pub(crate) fn only(error: Error) -> Errors {
        Errors(Box::new(List { errors: vec![error], truncated: false }))
    }

    pub(crate) fn sort_by_position(&mut self) {
        self.0.errors.sort_by_key(Error::offset);
    }

    fn has_excerpts(&self) -> bool {
        self.iter().any(|error| error.source.as_ref().is_some_and(|it| it.excerpt.is_some()))
    }

    /// How many errors there are. Never zero.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.0.errors.len()
    }

    /// The errors, in the order of the file if they are from one, and else as they were found.
    pub fn iter(&self) -> std::slice::Iter<'_, Error> {
        self.0.errors.iter()
    }

    pub(crate) fn iter_mut(&mut self) -> std::slice::IterMut<'_, Error> {
        self.0.errors.iter_mut()
    }

    /// Whether the document has more errors than the [`Errors::LIMIT`] that are listed.
    pub fn is_truncated(&self) -> bool {
        self.0.truncated
    }
}

impl IntoIterator for Errors {
    type Item = Error;
    type IntoIter = std::vec::IntoIter<Error>;
    fn into_iter(self) -> Self::IntoIter {
        self.0.errors.into_iter()
    }
}

impl<'a> IntoIterator for &'a Errors {
    type Item = &'a Error;
    type IntoIter = std::slice::Iter<'a, Error>;
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let gap = if self.has_excerpts() { "\n\n" } else { "\n" };
        for (index, error) in self.iter().enumerate() {
            write!(f, "{}{error}", if index == 0 { "" } else { gap })?;
            if let (Some(source), Some(line)) = (&error.source, error.line()) {
                source.write_details(f, line)?;
            }
        }
        if self.is_truncated() {
            write!(f, "{gap}and more: only the first {} errors are listed", Errors::LIMIT)?;
        }
        Ok(())
    }
}

impl fmt::Debug for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // `main` prints this, and whoever wrote the file reads it.
        if self.has_excerpts() {
            return fmt::Display::fmt(self, f);
        }
        let mut list = f.debug_list();
        list.entries(self);
        if self.is_truncated() { list.finish_non_exhaustive() } else { list.finish() }
    }
}

impl std::error::Error for Errors {}

/// One fault in a document.
///
/// `Display` gives the place, the message and, for text, the position:
/// `/tickets/2: "seat" is required because "mode" is "rail" (line 9, column 5)`. An error
/// from a file starts with `trips.yaml:9:5: ` instead.
#[derive(Clone, PartialEq)]
pub struct Error {
    pub(crate) kind: ErrorKind,
    pub(crate) instance_path: InstancePath,
    pub(crate) schema_path: SchemaPath,
    pub(crate) route: Route,
    pub(crate) found: Found,
    /// The key that is at fault, in the object at `instance_path`.
    pub(crate) key: Option<String>,
    pub(crate) detail: Detail,
    /// What made a conditional rule apply.
    pub(crate) because: Vec<Fact>,
    /// The branch that the rule is from, where that branch was only the closest of several.
    pub(crate) closest: Option<Closest>,
    /// What the pointer of a `$data` rule found.
    pub(crate) referral: Option<Box<Referral>>,
    /// The schema's own message, in place of ours.
    pub(crate) wording: Option<Box<Wording>>,
    pub(crate) source: Option<Box<Source>>,
    position: Option<Position>,
}

#[derive(Clone, Copy, PartialEq)]
struct Position {
    line: usize,
    column: usize,
    offset: usize,
}

/// What a message says beyond its [`ErrorKind`].
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Detail {
    None,
    /// For a key that a closed object refuses: the keys that it takes, between spaces, and its patterns.
    Declared {
        keys: &'static str,
        patterns: &'static [&'static str],
    },
    /// What `contains` or `not` asks for, or why a format does not hold.
    Words(&'static str),
    /// A key of the object that is close to the missing one.
    Misspelt(String),
    /// The message of a syntax error says which syntax it is about.
    NamesItsSyntax,
}

impl Detail {
    pub fn words(words: &'static str) -> Detail {
        if words.is_empty() { Detail::None } else { Detail::Words(words) }
    }
}

/// A branch of a union that nothing in the document picked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Closest {
    pub name: &'static str,
    pub of: usize,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, instance_path: Vec<Segment>) -> Error {
        Error {
            kind,
            instance_path: InstancePath(instance_path),
            schema_path: SchemaPath("#"),
            route: Route::default(),
            found: Found::Unknown,
            key: None,
            detail: Detail::None,
            because: Vec::new(),
            closest: None,
            referral: None,
            wording: None,
            source: None,
            position: None,
        }
    }

    /// Which rule was broken.
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }

    /// The value at fault. For a missing or forbidden property, the object that holds it.
    pub fn instance_path(&self) -> &InstancePath {
        &self.instance_path
    }

    /// The keyword that refused the value, where it is written.
    pub fn schema_path(&self) -> &SchemaPath {
        &self.schema_path
    }

    /// The way to that keyword through each `$ref`, as the specification's `keywordLocation`.
    pub fn keyword_location(&self) -> &str {
        self.route.0.as_deref().unwrap_or(self.schema_path.pointer())
    }

    /// The message alone, without path and position.
    pub fn message(&self) -> String {
        message::Message(self).to_string()
    }

    /// The line, from 1, if the document was given as text.
    pub fn line(&self) -> Option<usize> {
        self.position.map(|position| position.line)
    }

    /// The column, from 1, if the document was given as text.
    pub fn column(&self) -> Option<usize> {
        self.position.map(|position| position.column)
    }

    /// The bytes of the value or the key at fault, if [`FromFile`](crate::FromFile) read the text.
    /// For UTF-16 and UTF-32, they count as in the same text in UTF-8.
    pub fn span(&self) -> Option<Range<usize>> {
        self.source.as_ref()?.span.clone()
    }

    /// The path that was given to [`from_file`](crate::FromFile::from_file).
    pub fn file(&self) -> Option<&str> {
        self.source.as_ref()?.file.as_deref()
    }

    fn printable_file(&self) -> Option<String> {
        self.file().map(|name| Printable(name, usize::MAX).to_string())
    }

    /// Where it is in the JSON text that was judged.
    #[doc(hidden)]
    pub fn offset(&self) -> Option<usize> {
        self.position.map(|position| position.offset)
    }

    pub(crate) fn set_position(&mut self, line: usize, column: usize, offset: usize) {
        self.position = Some(Position { line, column, offset });
    }

    /// The forbidden or misnamed key, in the object at [`Error::instance_path`].
    pub(crate) fn key(&self) -> Option<&str> {
        self.key.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = self.printable_file();
        match (&file, self.position) {
            (Some(file), Some(at)) => write!(f, "{file}:{}:{}: ", at.line, at.column)?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, _) => {}
        }
        if !self.instance_path.segments().is_empty() {
            write!(f, "{}: ", path::Readable(self.instance_path.segments()))?;
        }
        message::Message(self).fmt(f)?;
        match self.position.filter(|_| file.is_none()) {
            Some(Position { line, column, .. }) => write!(f, " (line {line}, column {column})"),
            None => Ok(()),
        }
    }
}

/// `unwrap` and `main` print this, so it leads with what a person needs.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Error({self}; schema {})", Printable(self.schema_path.0, usize::MAX))
    }
}

impl std::error::Error for Error {}
