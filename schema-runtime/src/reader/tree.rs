//! The reader over a `serde_json::Value`.

use super::{Reader, State, Stop, key_bit, unique};
use crate::MAX_DEPTH;
use crate::kind::Kind;
use crate::number::{KEEPS_DIGITS, Num};
use serde_json::{Map, Value};
use std::borrow::Cow;

/// Without `COUNTS` it keeps no track of depth and work, for validators that bound both themselves.
pub struct Tree<'v, const COUNTS: bool = true> {
    root: &'v Value,
    state: State<(), &'v Value>,
}

impl<'v> Tree<'v> {
    /// For a value that lies `depth` containers down in its document.
    pub fn at_depth(root: &'v Value, depth: usize) -> Self {
        Tree { root, state: State::at_depth(depth) }
    }
}

impl<'v, const COUNTS: bool> Tree<'v, COUNTS> {
    #[inline]
    pub fn new(root: &'v Value) -> Self {
        Tree { root, state: State::new() }
    }

    #[inline]
    fn enter(&mut self, at: &'v Value) -> Option<()> {
        if COUNTS { self.state.enter(Self::address(at)) } else { Some(()) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn members_where(
        &mut self,
        at: &'v Value,
        needs_a_look: impl Fn(&str, &Value) -> bool,
        mut each: impl FnMut(&mut Self, &str, &'v Value) -> Option<()>,
    ) -> Option<()> {
        let Value::Object(members) = at else { return None };
        self.enter(at)?;
        let mut end = Some(());
        for (key, value) in members {
            if needs_a_look(key, value) && each(self, key, value).is_none() {
                end = None;
                break;
            }
        }
        self.leave(members.len());
        end
    }

    /// Items may nest without bound, whatever the schema.
    fn differ(&mut self, at: &'v Value) -> bool {
        let mut counting = Tree::<true> {
            root: self.root,
            state: std::mem::replace(&mut self.state, State::new()),
        };
        let differ = unique::all_differ(&mut counting, at);
        self.state = counting.state;
        differ
    }

    #[inline]
    fn leave(&mut self, children: usize) {
        if COUNTS {
            self.state.leave(children);
        }
    }
}

impl<'v, const COUNTS: bool> Reader for Tree<'v, COUNTS> {
    type At = &'v Value;
    type End = ();

    #[inline]
    fn state(&mut self) -> &mut State<(), &'v Value> {
        &mut self.state
    }

    #[inline]
    fn address(at: &'v Value) -> usize {
        std::ptr::from_ref(at).addr()
    }

    fn size(&self) -> usize {
        measure(self.root, MAX_DEPTH).unwrap_or(0)
    }

    #[inline]
    fn kind(&self, at: &'v Value) -> Kind {
        Kind::of(at)
    }

    #[inline]
    fn skip(&mut self, _: &'v Value) -> Option<()> {
        Some(())
    }

    #[inline]
    fn null(&mut self, at: &'v Value) -> Option<()> {
        at.is_null().then_some(())
    }

    #[inline]
    fn string(&mut self, at: &'v Value) -> Option<()> {
        matches!(at, Value::String(_)).then_some(())
    }

    #[inline]
    fn to_bool(&mut self, at: &'v Value) -> Option<(bool, ())> {
        if let Value::Bool(value) = at { Some((*value, ())) } else { None }
    }

    #[inline]
    fn to_num(&mut self, at: &'v Value) -> Option<(Num, ())> {
        if let Value::Number(number) = at { Some((Num::of(number)?, ())) } else { None }
    }

    fn digits(&self, at: &'v Value) -> Option<Cow<'_, str>> {
        at.as_number().filter(|_| KEEPS_DIGITS).map(|number| number.to_string().into())
    }

    fn to_value(&mut self, at: &'v Value) -> Option<(Value, ())> {
        // Cloning recurses, so the depth comes first.
        if measure(at, self.state.room()).is_none() {
            self.state.stop = Some(Stop::TooDeep { address: Self::address(at) });
            return None;
        }
        Some((at.clone(), ()))
    }

    #[inline]
    fn with_str<T>(
        &mut self,
        at: &'v Value,
        read: impl FnOnce(&mut Self, &str) -> Option<T>,
    ) -> Option<(T, ())> {
        let Value::String(text) = at else { return None };
        if COUNTS {
            self.state.work = self.state.work.wrapping_add(text.len());
        }
        Some((read(self, text)?, ()))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn items(
        &mut self,
        at: &'v Value,
        mut each: impl FnMut(&mut Self, &'v Value) -> Option<()>,
    ) -> Option<()> {
        let Value::Array(items) = at else { return None };
        self.enter(at)?;
        let mut end = Some(());
        for item in items {
            end = each(self, item);
            if end.is_none() {
                break;
            }
        }
        self.leave(items.len());
        end
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn members(
        &mut self,
        at: &'v Value,
        each: impl FnMut(&mut Self, &str, &'v Value) -> Option<()>,
    ) -> Option<()> {
        self.members_where(at, |_, _| true, each)
    }

    /// The sieve takes one branch, where a `match` on the key takes several that are hard to predict.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn members_among(
        &mut self,
        at: &'v Value,
        sieve: &[u64; 6],
        each: impl FnMut(&mut Self, &str, &'v Value) -> Option<()>,
    ) -> Option<()> {
        self.members_where(
            at,
            |key, value| sieve[Kind::of(value) as usize] & key_bit(key) != 0,
            each,
        )
    }

    #[inline]
    fn unique(&mut self, at: &'v Value) -> bool {
        match at.as_array().map_or(&[][..], Vec::as_slice) {
            [] | [_] => true,
            items => few_plainly_differ(items) || self.differ(at),
        }
    }

    #[inline]
    fn find(&mut self, at: &'v Value, key: &str) -> Option<&'v Value> {
        member_of(at.as_object()?, key)
    }

    #[inline]
    fn find_last(&mut self, at: &'v Value, key: &str) -> Option<&'v Value> {
        self.find(at, key)
    }

    #[inline]
    fn doubt(&mut self, _: &'v Value) {}
}

/// In a small object, comparing lengths first beats the map's search or hash.
#[inline]
pub(crate) fn member_of<'v>(members: &'v Map<String, Value>, key: &str) -> Option<&'v Value> {
    if members.len() <= 12 {
        members.iter().find(|(name, _)| *name == key).map(|(_, value)| value)
    } else {
        members.get(key)
    }
}

/// The values and string bytes in a value. `None` if it nests more than `room` containers.
fn measure(value: &Value, room: usize) -> Option<usize> {
    let inner = room.checked_sub(1);
    match value {
        Value::String(text) => Some(1 + text.len()),
        Value::Array(items) => inner.and_then(|room| {
            items.iter().try_fold(1, |sum, item| Some(sum + measure(item, room)?))
        }),
        Value::Object(members) => inner.and_then(|room| {
            members.values().try_fold(1, |sum, value| Some(sum + measure(value, room)?))
        }),
        _ => Some(1),
    }
}

/// Whether two values are sure to differ, by a look that goes at most `depth` levels down.
fn plainly_differ(left: &Value, right: &Value, depth: usize) -> bool {
    match (left, right) {
        (Value::String(left), Value::String(right)) => left != right,
        (Value::Bool(left), Value::Bool(right)) => left != right,
        (Value::Number(left), Value::Number(right)) => Num::of(left) != Num::of(right),
        (Value::Array(left), Value::Array(right)) => {
            left.len() != right.len()
                || depth > 0
                    && left
                        .iter()
                        .zip(right)
                        .any(|(left, right)| plainly_differ(left, right, depth - 1))
        }
        (Value::Object(left), Value::Object(right)) => {
            // Objects of one shape mostly have their keys in one order, which saves looking them up.
            let differ = |((key, left), (other, right))| {
                key == other && plainly_differ(left, right, depth - 1)
            };
            left.len() != right.len() || depth > 0 && left.iter().zip(right).any(differ)
        }
        _ => Kind::of(left) != Kind::of(right),
    }
}

/// For a short list, comparing pairs mostly ends at a length and beats hashing.
#[inline]
fn few_plainly_differ(items: &[Value]) -> bool {
    let differ = |left: &Value, right: &Value| match (left, right) {
        (Value::String(left), Value::String(right)) => left != right,
        _ => plainly_differ(left, right, 2),
    };
    items.len() <= 24
        && items
            .iter()
            .enumerate()
            .all(|(index, item)| items[..index].iter().all(|earlier| differ(earlier, item)))
}
