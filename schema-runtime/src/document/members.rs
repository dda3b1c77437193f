//! The members of an object as a `serde_json::Map` would have them: each key once, and in its order.
//! A text and its `Value` thus get the same errors.

use super::{Node, Place, Places, SortedKeys};
use crate::kind::Kind;
use crate::reader::{member_of, sort_compactly};
use serde_json::{Map, Value};
use std::cmp::Ordering;
use std::rc::Rc;
use std::sync::LazyLock;

/// Whether serde_json has its feature `preserve_order` in this program.
static KEEPS_ORDER: LazyLock<bool> = LazyLock::new(|| {
    let map = Map::from_iter(["b", "a"].map(|key| (key.to_owned(), Value::Null)));
    !map.keys().is_sorted()
});

pub(crate) enum Members<'v> {
    Map(&'v Map<String, Value>),
    /// The object, and its [`distinct_keys`].
    Placed(Place<'v>, Rc<Vec<usize>>),
}

impl<'v> Node<'v> {
    #[inline]
    pub fn members(self) -> Option<Members<'v>> {
        match self {
            Node::Value(value) => value.as_object().map(Members::Map),
            Node::Placed(object) if self.kind() == Kind::Object => {
                Some(Members::Placed(object, object.sorted_keys()))
            }
            _ => None,
        }
    }
}

impl<'v> Place<'v> {
    fn sorted_keys(self) -> Rc<Vec<usize>> {
        let (mut by_depth, depth) = (self.buffer.keys.borrow_mut(), usize::from(self.depth));
        if by_depth.len() <= depth {
            by_depth.resize(depth + 1, None);
        }
        by_depth[depth].take_if(|known| known.object != self.at);
        let sorted = by_depth[depth].get_or_insert_with(|| SortedKeys {
            object: self.at,
            keys: Rc::new(distinct_keys(self.places(), self.at)),
        });
        Rc::clone(&sorted.keys)
    }

    fn value_of(self, key: usize) -> Option<Node<'v>> {
        self.places().child(self.at, Some(key)).map(|value| self.inner(value))
    }
}

impl<'v> Members<'v> {
    pub fn len(&self) -> usize {
        match self {
            Members::Map(map) => map.len(),
            Members::Placed(_, keys) => keys.len(),
        }
    }

    #[inline]
    pub fn get(&self, key: &str) -> Option<Node<'v>> {
        match self {
            Members::Map(map) => member_of(map, key).map(Node::Value),
            Members::Placed(object, keys) => object.value_of(keys[self.position(key)?]),
        }
    }

    /// The key itself.
    pub fn key(&self, key: &str) -> Option<Node<'v>> {
        match self {
            Members::Map(map) => map.get_key_value(key).map(|(key, _)| Node::Key(key)),
            Members::Placed(object, keys) => Some(object.inner(keys[self.position(key)?])),
        }
    }

    /// The key that [`Members::visit`] gives with a number.
    pub fn key_at(&self, position: usize) -> Option<String> {
        match self {
            Members::Map(map) => map.keys().nth(position).cloned(),
            Members::Placed(object, keys) => {
                object.places().text(*keys.get(position)?).map(Into::into)
            }
        }
    }

    /// The number that [`Members::visit`] gives with a key.
    pub fn position(&self, key: &str) -> Option<usize> {
        match self {
            Members::Map(map) => map.keys().position(|other| other == key),
            Members::Placed(object, keys) => {
                let text = |at: &usize| object.places().text(*at).unwrap_or_default();
                keys.binary_search_by(|at| (*text(at)).cmp(key)).ok()
            }
        }
    }

    /// Calls `each` with the position, the key and the value of each member, while it says true.
    #[inline]
    pub fn visit(&self, mut each: impl FnMut(usize, Node<'v>, Node<'v>) -> bool) {
        match self {
            Members::Map(map) => {
                let mut members = map.iter().enumerate();
                members.all(|(at, (key, value))| each(at, Node::Key(key), Node::Value(value)));
            }
            Members::Placed(object, keys) => {
                let mut order = Vec::new();
                if *KEEPS_ORDER {
                    order.extend(0..keys.len());
                    sort_compactly(&mut order, |left, right| keys[*left] < keys[*right]);
                }
                (0..keys.len()).map(|turn| order.get(turn).map_or(turn, |it| *it)).all(
                    |position| {
                        let key = keys[position];
                        object.value_of(key).is_some_and(|it| each(position, object.inner(key), it))
                    },
                );
            }
        }
    }
}

/// The places of an object's keys, sorted by their text. Of duplicates only the last is kept.
pub(crate) fn distinct_keys(places: &dyn Places, object: usize) -> Vec<usize> {
    /// Not inlined, since the sort would hold a copy for each of its many comparisons.
    #[inline(never)]
    fn compare(places: &dyn Places, left: usize, right: usize) -> Ordering {
        places.text(left).cmp(&places.text(right)).then(right.cmp(&left))
    }
    let tidy = |keys: &mut Vec<usize>| {
        keys.sort_unstable_by(|left, right| compare(places, *left, *right));
        keys.dedup_by(|a, b| places.text(*a) == places.text(*b));
    };
    let (mut keys, mut value, mut next_tidying) = (Vec::new(), None, 1 << 12);
    while let Some(key) = places.child(object, value) {
        // A million repeats of one key must not take a million places.
        if keys.len() == next_tidying {
            tidy(&mut keys);
            next_tidying = next_tidying.max(2 * keys.len());
        }
        crate::reader::grow_gently(&mut keys);
        keys.push(key);
        value = places.child(object, Some(key)).or(Some(key));
    }
    tidy(&mut keys);
    keys
}
