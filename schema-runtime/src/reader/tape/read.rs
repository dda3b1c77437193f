//! The reader over a tape.

use super::{ARRAY, HEADER, NULL, OBJECT, Tape};
use crate::document::{Places, distinct_keys};
use crate::kind::Kind;
use crate::number::Num;
use crate::reader::{Doubts, End, Pass, Reader, State, build_value, first_repeat, sort_compactly};
use serde_json::Value;
use std::borrow::Cow;

pub(crate) struct TapeReader<'t> {
    tape: &'t Tape,
    state: State<End>,
    doubts: Doubts,
}

impl Tape {
    #[inline]
    pub fn reader(&self) -> TapeReader<'_> {
        TapeReader { tape: self, state: State::new(), doubts: Doubts::default() }
    }

    /// A reader that never looks for duplicate keys.
    #[inline]
    pub fn reader_of_distinct_keys(&self) -> TapeReader<'_> {
        TapeReader { doubts: Doubts::NONE, ..self.reader() }
    }

    /// A copy with only the last of each object's duplicate keys.
    pub fn without_duplicates(&self) -> Tape {
        let mut copy = Tape::with_capacity(self.len());
        self.copy_into(&mut copy, 0);
        copy
    }

    fn copy_into(&self, copy: &mut Tape, at: usize) {
        let start = copy.len();
        match self.kind(at) {
            Kind::Array => {
                copy.open_array();
                self.children(at).for_each(|item| self.copy_into(copy, item));
            }
            Kind::Object => {
                copy.open_object();
                let mut keys = distinct_keys(self, at);
                sort_compactly(&mut keys, usize::lt);
                for key in keys {
                    copy.push_scalar_of(self, key);
                    self.copy_into(copy, self.end(key));
                }
            }
            _ => return copy.push_scalar_of(self, at),
        }
        copy.close(start);
    }

    /// Whether some object has a key twice.
    pub fn has_duplicates(&self) -> bool {
        self.reader().may_have_duplicates() && self.without_duplicates().len() < self.len()
    }
}

impl TapeReader<'_> {
    /// Gives where the container ends.
    #[inline]
    fn open(&mut self, at: usize, tag: u8) -> Option<usize> {
        if self.tape.tag(at) != tag {
            return None;
        }
        self.state.enter(at)?;
        Some(self.tape.written_end(at))
    }
}

impl Pass for TapeReader<'_> {
    #[inline]
    fn root(&self) -> usize {
        0
    }

    #[inline]
    fn is_finished(&self, end: Option<End>) -> bool {
        end.is_some() && self.state.stop.is_none()
    }

    #[inline]
    fn doubts(&mut self) -> &mut Doubts {
        &mut self.doubts
    }

    fn afresh(&self) -> Self {
        self.tape.reader()
    }
}

impl Reader for TapeReader<'_> {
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
        self.tape.len()
    }

    #[inline]
    fn kind(&self, at: usize) -> Kind {
        self.tape.kind(at)
    }

    #[inline]
    fn skip(&mut self, at: usize) -> Option<End> {
        End::new(self.tape.end(at))
    }

    #[inline]
    fn null(&mut self, at: usize) -> Option<End> {
        End::new(at + 1).filter(|_| self.tape.tag(at) == NULL)
    }

    #[inline]
    fn string(&mut self, at: usize) -> Option<End> {
        End::new(self.tape.str(at)?.1)
    }

    #[inline]
    fn to_bool(&mut self, at: usize) -> Option<(bool, End)> {
        self.tape.bool(at).zip(End::new(at + 1))
    }

    #[inline]
    fn to_num(&mut self, at: usize) -> Option<(Num, End)> {
        let (number, end) = self.tape.num(at)?;
        Some((number, End::new(end)?))
    }

    fn digits(&self, at: usize) -> Option<Cow<'_, str>> {
        self.tape.digits(at).map(Cow::Borrowed)
    }

    fn to_value(&mut self, at: usize) -> Option<(Value, End)> {
        build_value(self, at)
    }

    #[inline]
    fn with_str<T>(
        &mut self,
        at: usize,
        read: impl FnOnce(&mut Self, &str) -> Option<T>,
    ) -> Option<(T, End)> {
        let (text, end) = self.tape.str(at)?;
        self.state.work = self.state.work.wrapping_add(text.len());
        Some((read(self, text)?, End::new(end)?))
    }

    #[inline]
    fn items(
        &mut self,
        at: usize,
        mut each: impl FnMut(&mut Self, usize) -> Option<End>,
    ) -> Option<End> {
        let (end, mut item) = (self.open(at, ARRAY)?, at + HEADER);
        while item < end
            && let Some(next) = each(self, item)
        {
            item = next.get();
        }
        self.state.leave(item - at);
        End::new(end).filter(|_| item == end)
    }

    #[inline]
    fn members(
        &mut self,
        at: usize,
        mut each: impl FnMut(&mut Self, &str, usize) -> Option<End>,
    ) -> Option<End> {
        let (tape, end, mut member) = (self.tape, self.open(at, OBJECT)?, at + HEADER);
        while member < end
            && let Some((key, value)) = tape.str(member)
            && let Some(next) = each(self, key, value)
        {
            member = next.get();
        }
        self.state.leave(member - at);
        End::new(end).filter(|_| member == end)
    }

    #[inline]
    fn doubt(&mut self, at: usize) {
        self.search_keys(at);
    }
}

impl Places for Tape {
    fn root(&self) -> usize {
        0
    }

    fn kind(&self, at: usize) -> Kind {
        self.kind(at)
    }

    fn text(&self, at: usize) -> Option<Cow<'_, str>> {
        self.str(at).map(|(text, _)| Cow::Borrowed(text))
    }

    fn number(&self, at: usize) -> Option<Num> {
        self.num(at).map(|(number, _)| number)
    }

    fn value(&self, at: usize) -> Value {
        self.reader().instance(at)
    }

    fn child(&self, parent: usize, previous: Option<usize>) -> Option<usize> {
        let child = previous.map_or(parent + HEADER, |previous| self.end(previous));
        (child < self.end(parent)).then_some(child)
    }

    fn spell(&self, at: usize, out: &mut Vec<u8>) {
        crate::reader::spell(&mut self.reader_of_distinct_keys(), at, out);
    }

    fn first_repeat(&self, at: usize) -> Option<(usize, usize)> {
        first_repeat(&mut self.reader_of_distinct_keys(), at)
    }
}
