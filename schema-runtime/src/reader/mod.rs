//! How generated code looks at a document, be it text, a `Value` or a tape.
//!
//! A validator is a `fn(&mut R, R::At) -> Option<R::End>`: it takes the place where a value starts
//! and gives the place where it ends, or `None` if the value is invalid. Places are `Copy`, so
//! looking ahead or trying a second branch is just another call.

mod buffer;
mod pass;
mod repeat;
mod sort;
mod state;
mod tape;
mod text;
mod tree;
mod unique;
pub(crate) mod walk;

pub(crate) use buffer::{Buffer, grow_gently};
pub(crate) use pass::Pass;
pub(crate) use repeat::{first_repeat, spell};
pub(crate) use sort::sort_compactly;
pub use state::State;
pub(crate) use state::{Refusal, Stop};
pub(crate) use tape::{Tape, TapeReader, is_number};
pub(crate) use text::{Outline, Text};
pub(crate) use tree::{Tree, member_of};
pub use unique::{bucket, bucket_by_ends, look_up};

use crate::kind::{Kind, Kinds};
use crate::number::Num;
use crate::typed::{Codec, Data, Plain};
use pass::{Doubts, End, build_value};
use serde_json::Value;
use std::borrow::Cow;

/// A value in the form that generated patterns match.
#[derive(Clone, Copy, PartialEq)]
pub enum Scalar<'t> {
    Null,
    Bool(bool),
    Int(i128),
    /// The bits of any other number.
    Float(u64),
    Str(&'t str),
}

impl From<Num> for Scalar<'_> {
    #[inline]
    fn from(number: Num) -> Self {
        number.whole().map_or(Scalar::Float(number.to_f64().to_bits()), Scalar::Int)
    }
}

/// Whether a string has at least `min` code points. Its length in bytes mostly tells.
#[inline]
pub fn has_chars(text: &str, min: u64) -> bool {
    let bytes = text.len() as u64;
    bytes >= min && (bytes.div_ceil(4) >= min || text.chars().count() as u64 >= min)
}

/// Whether a mask of the keys that were seen has all of these.
#[inline]
pub fn has_bits(seen: u64, wanted: u64) -> bool {
    seen & wanted == wanted
}

/// The bit of a key in the sieve of [`Reader::members_among`], from its length and its first byte.
#[inline]
pub fn key_bit(key: &str) -> u64 {
    let first = key.as_bytes().first().map_or(0, |byte| usize::from(*byte));
    1 << ((first + key.len() * 9) % 64)
}

/// A generated validator.
pub trait Check<R: Reader>: FnOnce(&mut R, R::At) -> Option<R::End> {}
impl<R: Reader, F: FnOnce(&mut R, R::At) -> Option<R::End>> Check<R> for F {}

pub trait Reader: Sized {
    type At: Copy;
    type End: Copy;

    fn state(&mut self) -> &mut State<Self::End, Self::At>;
    /// Tells the values of one document apart.
    fn address(at: Self::At) -> usize;
    /// How much work one pass over the document counts as.
    fn size(&self) -> usize;

    /// For text that is no value this is some type, whose reader then fails.
    fn kind(&self, at: Self::At) -> Kind;
    /// Accepts any value.
    fn skip(&mut self, at: Self::At) -> Option<Self::End>;
    fn null(&mut self, at: Self::At) -> Option<Self::End>;
    /// Accepts any string.
    fn string(&mut self, at: Self::At) -> Option<Self::End>;
    fn to_bool(&mut self, at: Self::At) -> Option<(bool, Self::End)>;
    fn to_num(&mut self, at: Self::At) -> Option<(Num, Self::End)>;
    /// The number as it is written, where the document has that.
    fn digits(&self, at: Self::At) -> Option<Cow<'_, str>>;
    fn to_value(&mut self, at: Self::At) -> Option<(Value, Self::End)>;
    fn with_str<T>(
        &mut self,
        at: Self::At,
        read: impl FnOnce(&mut Self, &str) -> Option<T>,
    ) -> Option<(T, Self::End)>;
    fn items(
        &mut self,
        at: Self::At,
        each: impl FnMut(&mut Self, Self::At) -> Option<Self::End>,
    ) -> Option<Self::End>;
    fn members(
        &mut self,
        at: Self::At,
        each: impl FnMut(&mut Self, &str, Self::At) -> Option<Self::End>,
    ) -> Option<Self::End>;
    /// Says that a verdict on this value holds only if it has no duplicate keys.
    fn doubt(&mut self, at: Self::At);

    /// A member with this key. Of duplicates it is the first, so the caller must check the others.
    fn find(&mut self, at: Self::At, wanted: &str) -> Option<Self::At> {
        let mut found = None;
        self.members(at, |reader, key, at| {
            if key == wanted {
                found = Some(at);
                return None;
            }
            reader.skip(at)
        });
        found
    }

    /// The member with this key that counts: of duplicates, the last.
    fn find_last(&mut self, at: Self::At, wanted: &str) -> Option<Self::At> {
        let mut found = None;
        self.members(at, |reader, key, at| {
            found = (key == wanted).then_some(at).or(found);
            reader.skip(at)
        });
        found
    }

    /// Like [`Reader::to_num`], for a number that is kept and must write back as it was.
    #[inline]
    fn to_exact_num(&mut self, at: Self::At) -> Option<(Num, Self::End)> {
        self.to_num(at)
    }

    /// Like [`Reader::members`], with a hint. For each JSON type, a bit of `sieve` is clear if `each`
    /// accepts every member of that type whose key has that [`key_bit`], and notes nothing of it.
    #[inline]
    fn members_among(
        &mut self,
        at: Self::At,
        _sieve: &[u64; 6],
        each: impl FnMut(&mut Self, &str, Self::At) -> Option<Self::End>,
    ) -> Option<Self::End> {
        self.members(at, each)
    }

    /// Like [`Reader::to_value`], with each number as [`Reader::to_num`] gives it.
    fn judged_value(&mut self, at: Self::At) -> Option<(Value, Self::End)> {
        self.to_value(at)
    }

    /// Accepts any value of these types.
    #[inline]
    fn of_kinds(&mut self, at: Self::At, kinds: u8) -> Option<Self::End> {
        if Kinds(kinds).has(self.kind(at)) { self.skip(at) } else { None }
    }

    #[inline]
    fn boolean(&mut self, at: Self::At) -> Option<Self::End> {
        self.to_bool(at).map(|(_, end)| end)
    }

    #[inline]
    fn number(&mut self, at: Self::At) -> Option<Self::End> {
        self.to_num(at).map(|(_, end)| end)
    }

    #[inline]
    fn integer(&mut self, at: Self::At) -> Option<Self::End> {
        self.number_where(at, |_, number| number.is_integer())
    }

    #[inline]
    fn boolean_where(
        &mut self,
        at: Self::At,
        test: impl FnOnce(&mut Self, bool) -> bool,
    ) -> Option<Self::End> {
        let (value, end) = self.to_bool(at)?;
        test(self, value).then_some(end)
    }

    #[inline]
    fn number_where(
        &mut self,
        at: Self::At,
        test: impl FnOnce(&mut Self, Num) -> bool,
    ) -> Option<Self::End> {
        let (value, end) = self.to_num(at)?;
        test(self, value).then_some(end)
    }

    #[inline]
    fn string_where(
        &mut self,
        at: Self::At,
        test: impl FnOnce(&mut Self, &str) -> bool,
    ) -> Option<Self::End> {
        self.with_str(at, |reader, text| test(reader, text).then_some(())).map(|((), end)| end)
    }

    /// Runs a validator whose failure may make the document valid.
    #[inline]
    fn holds(&mut self, at: Self::At, check: impl Check<Self>) -> bool {
        // A validator sees every duplicate, so only a failure can come from one that a later one hides.
        check(self, at).is_some() || {
            self.doubt(at);
            false
        }
    }

    /// Validates a member whose place was noted during the pass over its object. Absent is valid.
    #[inline]
    fn member(&mut self, at: Option<Self::At>, check: impl Check<Self>) -> bool {
        let Some(at) = at else { return true };
        self.state().enter(Self::address(at)).is_some() && {
            let end = check(self, at);
            self.state().leave(0);
            end.is_some()
        }
    }

    /// [`Reader::member`] where failure may make the document valid.
    #[inline]
    fn member_holds(&mut self, at: Option<Self::At>, check: impl Check<Self>) -> bool {
        self.member(at, check) || {
            at.into_iter().for_each(|at| self.doubt(at));
            false
        }
    }

    /// Whether an object has at least `min` distinct keys, given how many members it has.
    #[inline]
    fn has_members(&mut self, at: Self::At, count: u64, min: u64) -> bool {
        if min > 1 && count >= min {
            self.doubt(at);
        }
        count >= min
    }

    /// Runs a pattern that has a step limit. Hitting it refuses the whole document.
    #[inline]
    fn limited(&mut self, pattern: fn(&str) -> Option<bool>, text: &str) -> bool {
        self.state().limited(pattern, text)
    }

    /// Whether an array has from `min` to `max` items that pass.
    #[inline]
    fn contains(
        &mut self,
        at: Self::At,
        min: u64,
        max: u64,
        check: impl Check<Self> + Copy,
    ) -> bool {
        let mut found = 0;
        self.items(at, |reader, at| {
            found += u64::from(reader.holds(at, check));
            let is_decided = found > max || found >= min && max == u64::MAX;
            if is_decided { None } else { reader.skip(at) }
        });
        (min..=max).contains(&found)
    }

    /// Hands a value to a `match` on constants.
    #[inline]
    fn scalar<T>(
        &mut self,
        at: Self::At,
        pick: impl Fn(Scalar<'_>) -> Option<T>,
    ) -> Option<(T, Self::End)> {
        let (scalar, end) = match self.kind(at) {
            Kind::String => return self.with_str(at, |_, text| pick(Scalar::Str(text))),
            Kind::Number => self.to_num(at).map(|(number, end)| (Scalar::from(number), end))?,
            Kind::Boolean => self.to_bool(at).map(|(boolean, end)| (Scalar::Bool(boolean), end))?,
            Kind::Null => (Scalar::Null, self.null(at)?),
            Kind::Array | Kind::Object => return None,
        };
        Some((pick(scalar)?, end))
    }

    #[inline]
    fn constant(&mut self, at: Self::At, constant: Scalar<'_>) -> Option<Self::End> {
        self.scalar(at, |found| (found == constant).then_some(())).map(|((), end)| end)
    }

    /// The case that a tag picks: `None` if it is absent, and `u32::MAX` if `pick` does not know it.
    #[inline]
    fn case(
        &mut self,
        at: Option<Self::At>,
        pick: impl Fn(Scalar<'_>) -> Option<u32>,
    ) -> Option<u32> {
        Some(self.scalar(at?, pick).map_or(u32::MAX, |(case, _)| case))
    }

    /// Whether the items of an array all differ.
    #[inline]
    fn unique(&mut self, at: Self::At) -> bool {
        unique::all_differ(self, at)
    }

    /// The value for a user's keyword function.
    fn instance(&mut self, at: Self::At) -> Value {
        self.judged_value(at).map_or(Value::Null, |(value, _)| value)
    }

    /// Wraps a validator that may visit a value twice. Once a document has cost many times its
    /// size, results are remembered, which keeps overlapping unions from taking exponential time.
    #[inline]
    fn remembered(&mut self, id: u32, at: Self::At, check: impl Check<Self>) -> Option<Self::End> {
        let remembers = self.state().charge_call() && state::is_over_budget(self);
        if remembers && let Some(known) = self.state().recall(id, Self::address(at)) {
            return known;
        }
        let work = self.state().work;
        let end = check(self, at);
        if remembers {
            self.state().remember(id, Self::address(at), end, work);
        }
        end
    }

    /// The value at a path of keys, for a tag.
    #[inline]
    fn find_path(&mut self, at: Self::At, path: &[&str]) -> Option<Self::At> {
        self.doubt(at);
        path.iter().try_fold(at, |at, key| self.find(at, key))
    }

    /// Reads a value whose type enforces all of its schema.
    #[inline(always)]
    fn read<T: Data>(&mut self, at: Self::At, slot: &mut Option<T>) -> Option<Self::End> {
        self.read_by::<Plain, T>(at, slot)
    }

    /// [`Reader::read`] for a type that needs a codec.
    #[inline]
    fn read_by<C: Codec<T>, T>(&mut self, at: Self::At, slot: &mut Option<T>) -> Option<Self::End> {
        let end = C::read(self, at, slot);
        if end.is_none() {
            self.state().refuse(Self::address(at), Refusal::Kind);
        }
        end
    }

    /// Reads a value into a variant or a newtype.
    #[inline]
    fn read_as<T: Data, W>(
        &mut self,
        at: Self::At,
        slot: &mut Option<W>,
        wrapper: fn(T) -> W,
    ) -> Option<Self::End> {
        crate::typed::wrap::<Self, T, W>(slot, wrapper, |inner| self.read(at, inner))
    }

    /// Validates a value, unless that was done further out, and then reads it.
    #[inline]
    fn checked(
        &mut self,
        at: Self::At,
        check: impl Check<Self>,
        read: impl Check<Self>,
    ) -> Option<Self::End> {
        let was_trusted = self.state().trusted;
        if !was_trusted {
            check(self, at)?;
        }
        self.state().trusted = true;
        let end = read(self, at);
        self.state().trusted = was_trusted;
        end
    }

    /// [`Reader::checked`] around [`Reader::read`].
    #[inline]
    fn read_if<T: Data>(
        &mut self,
        at: Self::At,
        check: impl Check<Self>,
        slot: &mut Option<T>,
    ) -> Option<Self::End> {
        self.checked(at, check, |reader: &mut Self, at| reader.read(at, slot))
    }
}
