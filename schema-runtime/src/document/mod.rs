//! One view of a `Value`, a text and a tape, for the code that explains an invalid document.
//!
//! That code is not generic, so a program holds it once however it reads its documents.

mod members;

pub(crate) use members::{Members, distinct_keys};

use crate::constant::Constant;
use crate::error::Segment;
use crate::kind::Kind;
use crate::number::Num;
use crate::reader::{Reader, Tree, first_repeat, spell};
use serde_json::Value;
use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

/// A well-formed document in a buffer, whose values and keys are told by their offsets.
pub(crate) trait Places: Sync {
    fn root(&self) -> usize;
    fn kind(&self, at: usize) -> Kind;
    fn text(&self, at: usize) -> Option<Cow<'_, str>>;
    fn number(&self, at: usize) -> Option<Num>;
    fn value(&self, at: usize) -> Value;
    /// The first or next item of an array. In an object, keys and values take turns.
    fn child(&self, parent: usize, previous: Option<usize>) -> Option<usize>;
    /// Appends bytes that two values share exactly if they are equal.
    fn spell(&self, at: usize, out: &mut Vec<u8>);
    /// The indices of the first two equal items of an array.
    fn first_repeat(&self, at: usize) -> Option<(usize, usize)>;
}

#[derive(Clone, Copy)]
pub(crate) enum Document<'v> {
    Value(&'v Value),
    Buffer(&'v dyn Places),
}

impl Document<'_> {
    pub fn with_root<T>(self, look: impl FnOnce(Node<'_>) -> T) -> T {
        match self {
            Document::Value(value) => look(Node::Value(value)),
            Document::Buffer(places) => {
                let buffer = Buffer { places, keys: RefCell::default() };
                look(Node::Placed(Place { buffer: &buffer, at: places.root(), depth: 0 }))
            }
        }
    }
}

struct Buffer<'v> {
    places: &'v dyn Places,
    /// For each depth, the object that was looked into last.
    keys: RefCell<Vec<Option<SortedKeys>>>,
}

#[derive(Clone)]
struct SortedKeys {
    object: usize,
    keys: Rc<Vec<usize>>,
}

#[derive(Clone, Copy)]
pub(crate) struct Place<'v> {
    buffer: &'v Buffer<'v>,
    at: usize,
    depth: u8,
}

impl<'v> Place<'v> {
    fn places(self) -> &'v dyn Places {
        self.buffer.places
    }

    fn inner(self, at: usize) -> Node<'v> {
        Node::Placed(Place { at, depth: self.depth.saturating_add(1), ..self })
    }
}

/// A value or a key.
#[derive(Clone, Copy)]
pub(crate) enum Node<'v> {
    Value(&'v Value),
    Key(&'v str),
    Placed(Place<'v>),
}

/// A value nests deeper than [`crate::MAX_DEPTH`].
pub(crate) struct TooDeep;

impl<'v> Node<'v> {
    #[inline]
    pub fn kind(self) -> Kind {
        match self {
            Node::Value(value) => Kind::of(value),
            Node::Key(_) => Kind::String,
            Node::Placed(place) => place.places().kind(place.at),
        }
    }

    /// Tells the values of one document apart. In a text it is the offset.
    pub fn address(self) -> usize {
        match self {
            Node::Value(value) => std::ptr::from_ref(value).addr(),
            Node::Key(key) => key.as_ptr().addr(),
            Node::Placed(place) => place.at,
        }
    }

    #[inline]
    pub fn text(self) -> Option<Cow<'v, str>> {
        match self {
            Node::Value(value) => value.as_str().map(Cow::Borrowed),
            Node::Key(key) => Some(Cow::Borrowed(key)),
            Node::Placed(place) => place.places().text(place.at),
        }
    }

    /// Also `None` for a number beyond `f64`, which only `arbitrary_precision` can hold.
    #[inline]
    pub fn number(self) -> Option<Num> {
        match self {
            Node::Value(value) => Num::of(value.as_number()?),
            Node::Key(_) => None,
            Node::Placed(place) => place.places().number(place.at),
        }
    }

    /// Builds a `Value` unless it is one.
    pub fn value(self) -> Cow<'v, Value> {
        match self {
            Node::Value(value) => Cow::Borrowed(value),
            Node::Key(key) => Cow::Owned(key.into()),
            Node::Placed(place) => Cow::Owned(place.places().value(place.at)),
        }
    }

    #[inline]
    pub fn items(self) -> Option<Items<'v>> {
        match self {
            Node::Value(value) => value.as_array().map(|items| Items::Values(items.iter())),
            Node::Placed(place) if self.kind() == Kind::Array => Some(Items::Placed(place, None)),
            _ => None,
        }
    }

    /// The value at a path of keys.
    pub fn at_path(self, keys: &[&str]) -> Option<Node<'v>> {
        keys.iter().try_fold(self, |node, key| node.members()?.get(key))
    }

    /// The value at a path of keys and indices.
    pub fn at_segments(self, path: &[Segment]) -> Option<Node<'v>> {
        path.iter().try_fold(self, |node, segment| match segment {
            Segment::Key(key) => node.members()?.get(key),
            Segment::Index(index) => node.items()?.nth(*index),
        })
    }

    /// [`Places::spell`] for a value that lies `depth` containers down.
    pub fn spell(self, depth: usize, out: &mut Vec<u8>) -> Result<(), TooDeep> {
        if let Node::Placed(place) = self {
            place.places().spell(place.at, out);
            return Ok(());
        }
        let value = self.value();
        let mut reader = Tree::at_depth(&value, depth);
        spell(&mut reader, &*value, out);
        if reader.state().stop.is_some() { Err(TooDeep) } else { Ok(()) }
    }

    /// The indices of the first two equal items of an array that lies `depth` containers down.
    pub fn first_repeat(self, depth: usize) -> Result<Option<(usize, usize)>, TooDeep> {
        match self {
            Node::Value(value) => {
                let mut reader = Tree::at_depth(value, depth);
                let repeat =
                    if reader.unique(value) { None } else { first_repeat(&mut reader, value) };
                if reader.state().stop.is_some() { Err(TooDeep) } else { Ok(repeat) }
            }
            Node::Key(_) => Ok(None),
            Node::Placed(place) => Ok(place.places().first_repeat(place.at)),
        }
    }
}

pub(crate) enum Items<'v> {
    Values(std::slice::Iter<'v, Value>),
    /// The array, and the item that was given last.
    Placed(Place<'v>, Option<usize>),
}

impl<'v> Iterator for Items<'v> {
    type Item = Node<'v>;

    #[inline]
    fn next(&mut self) -> Option<Node<'v>> {
        match self {
            Items::Values(values) => values.next().map(Node::Value),
            Items::Placed(array, last) => {
                Some(array.inner(*last.insert(array.places().child(array.at, *last)?)))
            }
        }
    }

    fn count(self) -> usize {
        match self {
            Items::Values(values) => values.len(),
            placed => placed.fold(0, |count, _| count + 1),
        }
    }
}

/// A value that is compared with constants. A string is decoded once for all of them.
pub(crate) struct Compared<'v> {
    pub node: Node<'v>,
    text: Option<Cow<'v, str>>,
}

impl<'v> Compared<'v> {
    pub fn new(node: Node<'v>) -> Self {
        Compared { node, text: node.text() }
    }

    pub fn is_among(&self, constants: &[Constant]) -> bool {
        constants.iter().any(|constant| self.is(*constant))
    }

    /// It looks no deeper into the value than the constant goes.
    fn is(&self, constant: Constant) -> bool {
        let node = self.node;
        match constant {
            Constant::Null => node.kind() == Kind::Null,
            Constant::Bool(boolean) => node.kind() == Kind::Boolean && *node.value() == boolean,
            Constant::Int(int) => node.number() == Some(Num::Int(int)),
            Constant::Big(big) => node.number() == Some(Num::Big(big)),
            Constant::Float(float) => node.number() == Some(Num::Float(float)),
            Constant::Str(text) => self.text.as_deref() == Some(text),
            Constant::Array(expected) => node.items().is_some_and(|mut items| {
                expected
                    .iter()
                    .all(|it| items.next().is_some_and(|item| Compared::new(item).is(*it)))
                    && items.next().is_none()
            }),
            Constant::Object(expected) => node.members().is_some_and(|members| {
                let is_there = |(key, it): &(&str, Constant)| {
                    members.get(key).is_some_and(|member| Compared::new(member).is(*it))
                };
                members.len() == expected.len() && expected.iter().all(is_there)
            }),
        }
    }
}
