//! The reader over JSON text. A place is a byte offset, and a value starts at a byte that is no space.

mod decimal;
mod number;
mod outline;
mod scan;
mod skip;
mod string;

pub(super) use number::{Rounding, number};
pub(crate) use outline::Outline;
pub(super) use scan::{BLOCK, verbatim_prefix};

use super::{Doubts, End, Pass, Reader, State, Stop, build_value};
use crate::kind::Kind;
use crate::number::Num;
use number::number_end;
use scan::space_end;
use serde_json::Value;
use skip::Unskippable;
use std::borrow::Cow;
use string::{Raw, Unescaped, string};

pub(crate) struct Text<'t> {
    bytes: &'t [u8],
    /// For the numbers that are kept. Those that are judged are rounded as in a `Value`.
    kept_rounding: Rounding,
    state: State<End>,
    doubts: Doubts,
}

impl Pass for Text<'_> {
    #[inline]
    fn root(&self) -> usize {
        space_end(self.bytes, 0)
    }

    #[inline]
    fn is_finished(&self, end: Option<End>) -> bool {
        let is_last = |end: End| {
            end.get() == self.bytes.len() || space_end(self.bytes, end.get()) == self.bytes.len()
        };
        end.is_some_and(is_last) && self.state.stop.is_none()
    }

    #[inline]
    fn doubts(&mut self) -> &mut Doubts {
        &mut self.doubts
    }

    fn afresh(&self) -> Self {
        Text::new(self.bytes)
    }
}

impl<'t> Text<'t> {
    #[inline]
    pub fn new(bytes: &'t [u8]) -> Self {
        Text {
            bytes,
            kept_rounding: Rounding::Nearest,
            state: State::new(),
            doubts: Doubts::default(),
        }
    }

    /// A reader that never looks for duplicate keys.
    pub fn of_distinct_keys(bytes: &'t [u8]) -> Self {
        Text { doubts: Doubts::NONE, ..Text::new(bytes) }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, at: usize, bracket: u8) -> Option<Next> {
        if *self.bytes.get(at)? != bracket {
            return None;
        }
        self.state.enter(at)?;
        let first = space_end(self.bytes, at + 1);
        Some(if self.bytes.get(first) == Some(&(bracket + 2)) {
            Next::Closed(first + 1)
        } else {
            Next::At(first)
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after(&self, end: Option<End>, close: u8) -> Next {
        let Some(end) = end else { return Next::Failed };
        let at = end.get();
        if self.bytes.get(at) == Some(&b',') {
            return Next::At(space_end(self.bytes, at + 1));
        }
        let at = space_end(self.bytes, at);
        match self.bytes.get(at) {
            Some(byte) if *byte == close => Next::Closed(at + 1),
            Some(b',') => Next::At(space_end(self.bytes, at + 1)),
            _ => Next::Failed,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close(&mut self, last: Next, scanned: usize) -> Option<End> {
        self.state.leave(scanned);
        if let Next::Closed(end) = last { End::new(end) } else { None }
    }

    #[inline(never)]
    fn skip_container(&mut self, at: usize) -> Option<End> {
        match skip::container_end(self.bytes, at, self.state.room()) {
            Ok(end) => {
                self.state.work = self.state.work.wrapping_add(end - at);
                End::new(end)
            }
            Err(Unskippable::TooDeep(address)) => {
                self.state.stop = Some(Stop::TooDeep { address });
                None
            }
            Err(Unskippable::Syntax) => {
                self.state.work = self.state.work.wrapping_add(self.bytes.len() - at);
                None
            }
        }
    }

    /// Not inlined, to keep the buffer out of the frames of recursive validators.
    #[cold]
    #[inline(never)]
    fn with_unescaped<T>(&mut self, raw: &str, read: impl FnOnce(&mut Self, &str) -> T) -> T {
        read(self, Unescaped::<2048>::new(raw).as_str())
    }
}

#[derive(Clone, Copy)]
enum Next {
    At(usize),
    Closed(usize),
    Failed,
}

/// A member's key, and where its value starts.
#[cfg_attr(not(debug_assertions), inline(always))]
fn key(bytes: &[u8], at: usize) -> Option<(Raw<'_>, usize)> {
    let (key, mut colon) = string(bytes, at)?;
    if *bytes.get(colon)? != b':' {
        colon = distant_colon(bytes, colon)?;
    }
    Some((key, space_end(bytes, colon + 1)))
}

#[cold]
fn distant_colon(bytes: &[u8], at: usize) -> Option<usize> {
    Some(space_end(bytes, at)).filter(|at| bytes.get(*at) == Some(&b':'))
}

#[inline]
fn word<const N: usize>(bytes: &[u8], at: usize, word: &[u8; N]) -> Option<usize> {
    (bytes.get(at..at.wrapping_add(N))? == word).then_some(at + N)
}

#[inline]
fn kind_at(bytes: &[u8], at: usize) -> Kind {
    match bytes.get(at) {
        Some(b'"') => Kind::String,
        Some(b'{') => Kind::Object,
        Some(b'[') => Kind::Array,
        Some(b't' | b'f') => Kind::Boolean,
        Some(b'n') => Kind::Null,
        _ => Kind::Number,
    }
}

/// The end of a value that is no string and no container.
#[inline]
fn scalar_end(bytes: &[u8], at: usize) -> Option<usize> {
    match *bytes.get(at)? {
        b't' => word(bytes, at, b"true"),
        b'f' => word(bytes, at, b"false"),
        b'n' => word(bytes, at, b"null"),
        _ => number_end(bytes, at),
    }
}

impl Reader for Text<'_> {
    type At = usize;
    type End = End;

    #[inline]
    fn state(&mut self) -> &mut State<End> {
        &mut self.state
    }

    #[inline]
    fn address(at: usize) -> usize {
        at
    }

    fn size(&self) -> usize {
        self.bytes.len()
    }

    #[inline]
    fn kind(&self, at: usize) -> Kind {
        kind_at(self.bytes, at)
    }

    fn skip(&mut self, at: usize) -> Option<End> {
        match *self.bytes.get(at)? {
            b'"' => End::new(string(self.bytes, at)?.1),
            b'{' | b'[' => self.skip_container(at),
            _ => End::new(scalar_end(self.bytes, at)?),
        }
    }

    #[inline]
    fn null(&mut self, at: usize) -> Option<End> {
        End::new(word(self.bytes, at, b"null")?)
    }

    #[inline]
    fn string(&mut self, at: usize) -> Option<End> {
        End::new(string(self.bytes, at)?.1)
    }

    #[inline]
    fn to_bool(&mut self, at: usize) -> Option<(bool, End)> {
        match word(self.bytes, at, b"true") {
            Some(end) => Some((true, End::new(end)?)),
            None => Some((false, End::new(word(self.bytes, at, b"false")?)?)),
        }
    }

    fn number(&mut self, at: usize) -> Option<End> {
        End::new(number_end(self.bytes, at)?)
    }

    #[inline]
    fn to_num(&mut self, at: usize) -> Option<(Num, End)> {
        number(self.bytes, at, Rounding::OF_A_VALUE)
            .and_then(|(number, end)| Some((number, End::new(end)?)))
    }

    #[inline]
    fn to_exact_num(&mut self, at: usize) -> Option<(Num, End)> {
        number(self.bytes, at, self.kept_rounding)
            .and_then(|(number, end)| Some((number, End::new(end)?)))
    }

    fn digits(&self, at: usize) -> Option<Cow<'_, str>> {
        let (_, end) = number(self.bytes, at, Rounding::Nearest)?;
        std::str::from_utf8(&self.bytes[at..end]).ok().map(Cow::Borrowed)
    }

    fn to_value(&mut self, at: usize) -> Option<(Value, End)> {
        build_value(self, at)
    }

    fn judged_value(&mut self, at: usize) -> Option<(Value, End)> {
        self.kept_rounding = Rounding::OF_A_VALUE;
        let value = self.to_value(at);
        self.kept_rounding = Rounding::Nearest;
        value
    }

    #[inline]
    fn with_str<T>(
        &mut self,
        at: usize,
        read: impl FnOnce(&mut Self, &str) -> Option<T>,
    ) -> Option<(T, End)> {
        let (raw, end) = string(self.bytes, at)?;
        self.state.work = self.state.work.wrapping_add(end - at);
        let value = if raw.has_escapes {
            self.with_unescaped(raw.text, read)
        } else {
            read(self, raw.text)
        };
        Some((value?, End::new(end)?))
    }

    #[inline]
    fn items(
        &mut self,
        at: usize,
        mut each: impl FnMut(&mut Self, usize) -> Option<End>,
    ) -> Option<End> {
        let (mut next, mut reached) = (self.open(at, b'[')?, at);
        while let Next::At(item) = next {
            reached = item;
            let end = each(self, item);
            next = self.after(end, b']');
        }
        self.close(next, reached - at)
    }

    #[inline]
    fn members(
        &mut self,
        at: usize,
        mut each: impl FnMut(&mut Self, &str, usize) -> Option<End>,
    ) -> Option<End> {
        let (mut next, mut reached) = (self.open(at, b'{')?, at);
        while let Next::At(member) = next {
            let Some((raw, value)) = key(self.bytes, member) else { break };
            reached = value;
            let mut unescaped;
            let key = if raw.has_escapes {
                unescaped = Unescaped::<128>::new(raw.text);
                unescaped.as_str()
            } else {
                raw.text
            };
            let end = each(self, key, value);
            next = self.after(end, b'}');
        }
        self.close(next, reached - at)
    }

    #[inline]
    fn doubt(&mut self, at: usize) {
        self.search_keys(at);
    }
}
