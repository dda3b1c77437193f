//! Finds the document that is meant in a format whose scalars are all strings.
//!
//! Each value starts as the string that it is. Where the schema's errors ask for another type, and
//! the text spells one, it becomes that:
//!
//! ```text
//! page=2&tag=a    {"page": "2", "tag": "a"}    /page: expected an integer, /tag: expected an array
//!                 {"page": 2, "tag": ["a"]}
//! ```
//!
//! The result is validated like any other document, so a wrong guess can only be an error.

use super::Format;
use crate::constant::Constant;
use crate::error::{Error, ErrorKind, Segment};
use crate::kind::{Kind, Kinds};
use crate::number::Num;
use crate::reader::sort_compactly;
use crate::reader::{Tape, is_number};
use serde::Serialize;
use serde::ser::Serializer;
use std::collections::BTreeMap;
use std::mem;

/// One reading of a document.
pub(crate) struct Guess<'t> {
    root: Item<'t>,
    format: Format,
}

enum Item<'t> {
    Text(&'t str),
    /// A text that is read as another type.
    Read(&'t str, Kind),
    /// An empty cell. It is tried as absent, then as null, and then as the empty string.
    Absent,
    EmptyAsNull,
    /// A value that the format has typed itself.
    Typed(&'t Tape, usize),
    List(Vec<Item<'t>>),
    /// The values of a key that came more than once: a list, or else the last of them.
    Repeated(Vec<Item<'t>>),
    /// A text that is read as a list, whole or split at its commas.
    Lone(&'t str, Vec<Item<'t>>),
    /// Each member has its rank in the document.
    Object(BTreeMap<&'t str, (usize, Item<'t>)>),
}

impl<'t> Guess<'t> {
    pub fn new(tape: &'t Tape, format: Format) -> Self {
        Guess { root: Item::of(tape, 0, format), format }
    }

    pub fn tape(&self) -> Result<Tape, super::Failure> {
        super::capture(&self.root, 256)
    }

    /// Changes the values that the errors are about. Returns whether any could be changed.
    pub fn mend<'e>(&mut self, errors: impl IntoIterator<Item = &'e Error>) -> bool {
        errors.into_iter().fold(false, |has_changed, error| self.mend_one(error) | has_changed)
    }

    fn mend_one(&mut self, error: &Error) -> bool {
        let (path, format) = (error.instance_path().segments(), self.format);
        let wanted = match error.kind() {
            ErrorKind::NoMatch { alternatives } => {
                return alternatives.iter().any(|errors| self.mend(errors));
            }
            ErrorKind::Required { property } => {
                let key = Segment::Key((*property).to_owned());
                let cell = self.root.find(path).and_then(|object| object.find(&[key]));
                let cell = cell.filter(|cell| matches!(cell, Item::Absent));
                return cell.map(|cell| *cell = Item::EmptyAsNull).is_some();
            }
            ErrorKind::Type { expected } => expected.iter().map(|name| kind_named(name)).collect(),
            ErrorKind::Enum { allowed } => allowed.constants().map(Constant::kind).collect(),
            ErrorKind::InferredType { .. } => !Kinds::only(Kind::String),
            _ => return false,
        };
        self.root.find(path).is_some_and(|item| item.reread(wanted, format))
            || path.split_last().and_then(|(_, list)| self.root.find(list)).is_some_and(Item::split)
    }
}

fn kind_named(name: &str) -> Kind {
    Kind::ALL.into_iter().find(|kind| kind.name() == name).unwrap_or(Kind::Number)
}

impl<'t> Item<'t> {
    fn of(tape: &'t Tape, at: usize, format: Format) -> Self {
        match (tape.kind(at), tape.str(at)) {
            (_, Some(("", _))) if format == Format::Table => Item::EmptyAsNull,
            (_, Some((text, _))) => Item::Text(text),
            (Kind::Array, _) => {
                Item::List(tape.children(at).map(|at| Item::of(tape, at, format)).collect())
            }
            (Kind::Object, _) => {
                let mut members = BTreeMap::new();
                for (rank, (key, at)) in tape.entries(at).enumerate() {
                    let (_, member) = members.entry(key).or_insert((rank, Item::Absent));
                    member.add(Item::of(tape, at, format));
                }
                Item::Object(members)
            }
            _ => Item::Typed(tape, at),
        }
    }

    /// Adds one more value under the same key.
    fn add(&mut self, value: Item<'t>) {
        match (&mut *self, value) {
            (_, Item::EmptyAsNull) => {}
            (Item::Absent, value) => *self = value,
            (Item::Repeated(values), value) => values.push(value),
            (first, value) => {
                *first = Item::Repeated(vec![mem::replace(first, Item::Absent), value])
            }
        }
    }

    fn find(&mut self, path: &[Segment]) -> Option<&mut Item<'t>> {
        path.iter().try_fold(self, |item, segment| match (item, segment) {
            (Item::Object(members), Segment::Key(key)) => members.get_mut(&**key).map(|(_, it)| it),
            (
                Item::List(items) | Item::Repeated(items) | Item::Lone(_, items),
                Segment::Index(index),
            ) => items.get_mut(*index),
            _ => None,
        })
    }

    /// Takes the next reading, if one is of a wanted type.
    fn reread(&mut self, wanted: Kinds, format: Format) -> bool {
        let spells = |text: &str, kind: Kind| match kind {
            Kind::Null => matches!(text, "" | "null"),
            Kind::Boolean => matches!(text, "true" | "false"),
            Kind::Number => number(text).is_some(),
            Kind::String | Kind::Array | Kind::Object => false,
        };
        *self = match self {
            Item::EmptyAsNull => Item::Read("", Kind::String),
            Item::Repeated(values) if !wanted.has(Kind::Array) => {
                values.pop().unwrap_or(Item::Absent)
            }
            &mut Item::Text(text) => match wanted.iter().find(|kind| spells(text, *kind)) {
                Some(kind) => Item::Read(text, kind),
                None if !wanted.has(Kind::Array) => return false,
                None if format == Format::Environment => Item::Lone(text, parts(text)),
                None => Item::Lone(text, vec![Item::Text(text)]),
            },
            _ => return false,
        };
        true
    }

    /// Splits `1,2` once it has failed as the one item of a list.
    fn split(&mut self) -> bool {
        match self {
            Item::Lone(text, items) if items.len() == 1 && parts(text).len() != 1 => {
                *items = parts(text)
            }
            _ => return false,
        }
        true
    }
}

fn parts(text: &str) -> Vec<Item<'_>> {
    text.split(',').filter(|_| !text.is_empty()).map(Item::Text).collect()
}

/// Like `str::parse`, it takes `+5`, `007` and `.5`.
fn number(text: &str) -> Option<Num> {
    let float = || text.parse().ok().filter(|float: &f64| float.is_finite()).map(Num::Float);
    text.parse().map(Num::Int).or_else(|_| text.parse().map(Num::Big)).ok().or_else(float)
}

impl Serialize for Item<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Item::Absent | Item::EmptyAsNull | Item::Read(_, Kind::Null) => {
                serializer.serialize_unit()
            }
            Item::Read(text, Kind::Boolean) => serializer.serialize_bool(*text == "true"),
            Item::Read(text, Kind::Number) if is_number(text) => {
                super::replay::digits(text, serializer)
            }
            Item::Read(text, Kind::Number) => number(text).map(Num::to_value).serialize(serializer),
            Item::Text(text) | Item::Read(text, _) => serializer.serialize_str(text),
            Item::Typed(tape, at) => super::Replay(tape, *at).serialize(serializer),
            Item::List(items) | Item::Repeated(items) | Item::Lone(_, items) => {
                items.serialize(serializer)
            }
            Item::Object(members) => {
                let mut present: Vec<_> =
                    members.iter().filter(|(_, (_, item))| !matches!(item, Item::Absent)).collect();
                sort_compactly(&mut present, |(_, (left, _)), (_, (right, _))| left < right);
                serializer.collect_map(present.into_iter().map(|(key, (_, item))| (key, item)))
            }
        }
    }
}
