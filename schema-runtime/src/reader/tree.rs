//! The reader over a `serde_json::Value`.

use super::{Reader, State, Stop};
use crate::MAX_DEPTH;
use crate::kind::Kind;
use crate::number::Num;
use serde_json::Value;

pub(crate) struct Tree<'v> {
    root: &'v Value,
    state: State<()>,
}

impl<'v> Tree<'v> {
    #[inline]
    pub fn new(root: &'v Value) -> Self {
        Tree { root, state: State::new() }
    }
}

impl<'v> Reader for Tree<'v> {
    type At = &'v Value;
    type End = ();

    #[inline]
    fn state(&mut self) -> &mut State<()> {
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
        self.state.work = self.state.work.wrapping_add(text.len());
        Some((read(self, text)?, ()))
    }

    #[inline]
    fn items(
        &mut self,
        at: &'v Value,
        mut each: impl FnMut(&mut Self, &'v Value) -> Option<()>,
    ) -> Option<()> {
        let Value::Array(items) = at else { return None };
        self.state.enter(Self::address(at))?;
        let mut end = Some(());
        for item in items {
            end = each(self, item);
            if end.is_none() {
                break;
            }
        }
        self.state.leave(items.len());
        end
    }

    #[inline]
    fn members(
        &mut self,
        at: &'v Value,
        mut each: impl FnMut(&mut Self, &str, &'v Value) -> Option<()>,
    ) -> Option<()> {
        let Value::Object(members) = at else { return None };
        self.state.enter(Self::address(at))?;
        let mut end = Some(());
        for (key, value) in members {
            end = each(self, key, value);
            if end.is_none() {
                break;
            }
        }
        self.state.leave(members.len());
        end
    }

    #[inline]
    fn find(&mut self, at: &'v Value, key: &str) -> Option<&'v Value> {
        let Value::Object(members) = at else { return None };
        // Comparing lengths first beats the map's ordered search in a small object.
        if members.len() <= 8 {
            members.iter().find(|(name, _)| *name == key).map(|(_, value)| value)
        } else {
            members.get(key)
        }
    }

    #[inline]
    fn doubt(&mut self, _: &'v Value) {}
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
