//! Moves about in a text that is known to be JSON, without reading a large value again to pass it.

use super::scan::space_end;
use super::string::{Unescaped, string};
use super::{Text, scalar_end};
use crate::document::{Places, distinct_keys};
use crate::kind::Kind;
use crate::number::Num;
use crate::reader::sort_compactly;
use crate::reader::{Reader, first_repeat};
use serde_json::Value;
use std::borrow::Cow;

/// A container is listed if passing it would read this many bytes. That bounds both the time to
/// pass any other, and the list, at an eighth of the text.
const WORTH_LISTING: usize = 128;

pub(crate) struct Outline<'t> {
    bytes: &'t [u8],
    /// Where some containers start and end, by their start.
    listed: Vec<(usize, usize)>,
}

impl<'t> Outline<'t> {
    pub fn new(bytes: &'t [u8]) -> Self {
        // For each open container: its start, and how many of its bytes lie in listed ones.
        let (mut open, mut listed, mut at) = (Vec::new(), Vec::new(), 0);
        while let Some((bracket, is_opening)) = next_bracket(bytes, at) {
            at = bracket + 1;
            if is_opening {
                open.push((bracket, 0));
            } else if let Some((start, mut passed)) = open.pop() {
                if at - start - passed >= WORTH_LISTING {
                    listed.push((start, at));
                    passed = at - start;
                }
                open.last_mut().into_iter().for_each(|(_, outer)| *outer += passed);
            }
        }
        sort_compactly(&mut listed, |(left, _), (right, _)| left < right);
        Outline { bytes, listed }
    }

    fn end(&self, at: usize) -> Option<usize> {
        match self.bytes.get(at)? {
            b'"' => Some(string(self.bytes, at)?.1),
            b'[' | b'{' => self.container_end(at),
            _ => scalar_end(self.bytes, at),
        }
    }

    fn container_end(&self, mut at: usize) -> Option<usize> {
        let from = |at: usize| self.listed.get(self.listed.partition_point(|(it, _)| *it < at));
        let (mut ahead, mut depth) = (from(at), 0);
        loop {
            let (bracket, is_opening) = next_bracket(self.bytes, at)?;
            match ahead {
                Some(&(start, end)) if start == bracket => (at, ahead) = (end, from(end)),
                _ => (at, depth) = (bracket + 1, if is_opening { depth + 1 } else { depth - 1 }),
            }
            if depth == 0 {
                return Some(at);
            }
        }
    }

    /// A copy with only the last of each object's duplicate keys, and without white space.
    pub fn without_duplicates(&self) -> Vec<u8> {
        let mut copy = Vec::with_capacity(self.bytes.len());
        self.copy_into(&mut copy, self.root());
        copy
    }

    fn copy_into(&self, copy: &mut Vec<u8>, at: usize) {
        let close = match self.kind(at) {
            Kind::Array => {
                copy.push(b'[');
                let mut item = None;
                while let Some(next) = self.child(at, item) {
                    self.copy_into(copy, next);
                    copy.push(b',');
                    item = Some(next);
                }
                b']'
            }
            Kind::Object => {
                copy.push(b'{');
                let mut keys = distinct_keys(self, at);
                sort_compactly(&mut keys, usize::lt);
                for key in keys {
                    self.copy_into(copy, key);
                    copy.push(b':');
                    self.child(at, Some(key)).into_iter().for_each(|it| self.copy_into(copy, it));
                    copy.push(b',');
                }
                b'}'
            }
            _ => return copy.extend_from_slice(&self.bytes[at..self.end(at).unwrap_or(at)]),
        };
        copy.pop_if(|last| *last == b',');
        copy.push(close);
    }
}

/// The first bracket from `at` on that is in no string, and whether it opens.
fn next_bracket(bytes: &[u8], mut at: usize) -> Option<(usize, bool)> {
    loop {
        match bytes.get(at)? {
            b'[' | b'{' => return Some((at, true)),
            b']' | b'}' => return Some((at, false)),
            b'"' => at = string(bytes, at)?.1,
            _ => at += 1,
        }
    }
}

impl Places for Outline<'_> {
    fn root(&self) -> usize {
        space_end(self.bytes, 0)
    }

    fn kind(&self, at: usize) -> Kind {
        super::kind_at(self.bytes, at)
    }

    fn text(&self, at: usize) -> Option<Cow<'_, str>> {
        let (raw, _) = string(self.bytes, at)?;
        Some(match raw.has_escapes {
            true => Cow::Owned(Unescaped::<64>::new(raw.text).into_string()),
            false => Cow::Borrowed(raw.text),
        })
    }

    fn number(&self, at: usize) -> Option<Num> {
        Text::new(self.bytes).to_num(at).map(|(number, _)| number)
    }

    fn value(&self, at: usize) -> Value {
        Text::new(self.bytes).instance(at)
    }

    fn child(&self, parent: usize, previous: Option<usize>) -> Option<usize> {
        let mark =
            previous.map_or(Some(parent), |it| Some(space_end(self.bytes, self.end(it)?)))?;
        let is_last = |at: usize| matches!(self.bytes.get(at), Some(b']' | b'}') | None);
        Some(space_end(self.bytes, mark + 1)).filter(|child| !is_last(mark) && !is_last(*child))
    }

    fn spell(&self, at: usize, out: &mut Vec<u8>) {
        crate::reader::spell(&mut Text::of_distinct_keys(self.bytes), at, out);
    }

    fn first_repeat(&self, at: usize) -> Option<(usize, usize)> {
        first_repeat(&mut Text::of_distinct_keys(self.bytes), at)
    }
}
