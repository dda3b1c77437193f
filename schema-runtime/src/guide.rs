//! Where in a document its schema has secrets or defaults.
//!
//! No validator looks at this. The generator lists only the subschemas that lead to a secret or to
//! a default, each as a *stop* with the ways that go on from it:
//!
//! ```text
//! {"properties": {"users": {"items": {"writeOnly": true}}}}
//!
//! 0: []    1: [Key("users", 2)]    2: [ItemsFrom(0, 3)]    3: [Secret]
//! ```

use crate::constant::Constant;
use crate::error::Segment;
use crate::reader::{Reader, Tree};
use serde_json::Value;

/// The stop from which no way goes on.
pub const NOWHERE: usize = 0;

/// The last number of each is the stop that it leads to.
#[derive(Clone, Copy, Debug)]
pub enum Way {
    Secret,
    /// The value must pass this test.
    Valid(usize),
    Default(&'static str, Constant, Standing),

    /// Applies to the same value.
    Also(usize),
    /// A test, then the stop for a value that passes, and that for one that fails.
    If(usize, usize, usize),
    /// Applies to an object that has the key.
    Has(&'static str, usize),
    /// The branches of a union that is read as one of them, the most specific first.
    Branches(&'static [Branch]),

    Key(&'static str, usize),
    Pattern(usize, usize),
    /// For the members that no `Key` or `Pattern` of this stop takes.
    OtherKeys(usize),
    Item(usize, usize),
    ItemsFrom(usize, usize),
}

/// How a default stands to the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Plain,
    /// A condition asks about its key, so it is filled in before the rest.
    Deciding,
    /// It is the tag of its own branch, and so gives way to the default of the union.
    OwnTag,
}

#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub test: usize,
    /// Of several branches that pass, the one that knows the most keys of the object is read.
    pub keys: &'static [&'static str],
    /// The tags to which it gives its own value as their default.
    pub own_tags: &'static [&'static str],
    pub stop: usize,
}

#[derive(Clone, Copy)]
pub struct Guide<'g> {
    pub stops: &'g [&'g [Way]],
    /// The stops of the whole document.
    pub starts: &'g [usize],
    /// Whether the pattern with this number matches a key.
    pub matches: &'g dyn Fn(usize, &str) -> bool,
    /// Whether a value passes the test with this number.
    pub passes: &'g dyn Fn(usize, &Value) -> bool,
}

/// A step from a container to a value in it.
#[derive(Clone, Copy)]
pub(crate) enum Child<'k> {
    Member(&'k str),
    Item(usize),
}

impl<'k> Child<'k> {
    pub fn of(segment: &'k Segment) -> Self {
        match segment {
            Segment::Key(key) => Child::Member(key),
            Segment::Index(index) => Child::Item(*index),
        }
    }
}

impl<'g> Guide<'g> {
    pub const NONE: Guide<'static> =
        Guide { stops: &[], starts: &[], matches: &|_, _| false, passes: &|_, _| true };

    pub(crate) fn is_empty(&self) -> bool {
        self.starts.is_empty()
    }

    pub(crate) fn ways(&self, stop: usize) -> &'g [Way] {
        self.stops.get(stop).copied().unwrap_or_default()
    }

    /// Calls `found` with each stop that this one has for a child of its value.
    pub(crate) fn step(&self, stop: usize, child: Child<'_>, mut found: impl FnMut(usize)) {
        let (mut is_taken, mut other_keys) = (false, NOWHERE);
        for way in self.ways(stop) {
            let next = match (*way, child) {
                (Way::Key(own, next), Child::Member(key)) if own == key => next,
                (Way::Pattern(id, next), Child::Member(key)) if (self.matches)(id, key) => next,
                (Way::Item(own, next), Child::Item(index)) if own == index => next,
                (Way::ItemsFrom(first, next), Child::Item(index)) if first <= index => next,
                (Way::OtherKeys(next), Child::Member(_)) => {
                    other_keys = next;
                    continue;
                }
                _ => continue,
            };
            is_taken = true;
            if next != NOWHERE {
                found(next);
            }
        }
        if !is_taken && other_keys != NOWHERE {
            found(other_keys);
        }
    }
}

/// Runs a validator for [`Guide::passes`].
#[inline]
pub fn passes<'v>(
    value: &'v Value,
    check: impl FnOnce(&mut Tree<'v>, &'v Value) -> Option<()>,
) -> bool {
    let mut reader = Tree::new(value);
    check(&mut reader, value).is_some() && reader.state().stop.is_none()
}
