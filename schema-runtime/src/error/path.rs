//! Places in a document and in a schema.

use super::found::Shortened;
use std::borrow::Cow;
use std::fmt::{self, Write};

/// One step from a container to a value in it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Segment {
    /// The key of an object's member.
    Key(String),
    /// The index of an array's item.
    Index(usize),
}

/// A place in a document. Displays as a JSON pointer, which is empty for the root.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct InstancePath(pub(crate) Vec<Segment>);

impl InstancePath {
    /// The steps from the root.
    pub fn segments(&self) -> &[Segment] {
        &self.0
    }
}

impl fmt::Display for InstancePath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|segment| match segment {
            Segment::Key(key) => write!(f, "/{}", escape_key(key)),
            Segment::Index(index) => write!(f, "/{index}"),
        })
    }
}

/// A key as a segment of a JSON pointer.
pub fn escape_key(key: &str) -> Cow<'_, str> {
    match key.contains(['~', '/']) {
        true => Cow::Owned(key.replace('~', "~0").replace('/', "~1")),
        false => Cow::Borrowed(key),
    }
}

/// A pointer that is safe to print: long keys are shortened and control characters escaped.
pub(super) struct Readable<'a>(pub &'a [Segment]);

impl fmt::Display for Readable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|segment| {
            f.write_char('/')?;
            match segment {
                Segment::Key(key) => Shortened(&escape_key(key)).fmt(f),
                Segment::Index(index) => write!(f, "{index}"),
            }
        })
    }
}

/// Where a keyword is written. Displays as a JSON pointer from the root of its file, so it never
/// passes through a `$ref`. It is empty for an error that no keyword caused.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SchemaPath(
    /// The document, `#` and the pointer.
    pub(crate) &'static str,
);

impl SchemaPath {
    /// The file that holds the keyword, as a path from the root schema or as a URI.
    /// `None` for the root schema's own file.
    pub fn document(&self) -> Option<&str> {
        self.0.split_once('#').map(|(document, _)| document).filter(|name| !name.is_empty())
    }

    pub(crate) fn pointer(&self) -> &str {
        self.0.split_once('#').map_or(self.0, |(_, pointer)| pointer)
    }
}

impl fmt::Display for SchemaPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.pointer())
    }
}

/// The pointer that leads to a keyword, if it passes through a reference.
#[derive(Clone, Debug, Default)]
pub(crate) struct Route(pub Option<String>);

/// Two ways to one broken rule are one error.
impl PartialEq for Route {
    fn eq(&self, _: &Route) -> bool {
        true
    }
}
