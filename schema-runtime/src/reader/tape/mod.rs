//! A document that came through serde, as a run of tokens in one buffer.
//!
//! Serde hands over each value once, but validators look ahead and go back. A tape allows that at
//! about the size of the JSON text, with nothing left to parse and any value skipped in one step.
//!
//! A token is a tag byte and what the tag calls for. An object's members are a key and a value each:
//!
//! ```text
//! {"a": [true, 7]}    OBJECT end  SHORT+1 'a'  ARRAY end  TRUE  TINY+7
//! ```

mod json;
mod read;

pub(crate) use read::TapeReader;

use super::text::{Rounding, number};
use crate::kind::Kind;
use crate::number::Num;

const NULL: u8 = 0;
const FALSE: u8 = 1;
const TRUE: u8 = 2;
/// Four bytes follow.
const INT_32: u8 = 3;
/// Eight bytes follow each of these three.
const INT_64: u8 = 4;
const BIG: u8 = 5;
const FLOAT: u8 = 6;
/// A number as JSON text. This tag and the next three are followed by the place where they end.
const DIGITS: u8 = 7;
const LONG_STRING: u8 = 8;
const ARRAY: u8 = 9;
const OBJECT: u8 = 10;
/// From here on, the tag holds a small integer.
const TINY: u8 = 16;
/// From here on, it holds the length of the string that follows.
const SHORT: u8 = 48;
/// The bytes of a tag and of the place where its value ends.
const HEADER: usize = 6;

#[derive(Default)]
pub(crate) struct Tape {
    bytes: Vec<u8>,
}

impl Tape {
    #[inline]
    pub fn with_capacity(bytes: usize) -> Tape {
        Tape { bytes: Vec::with_capacity(bytes) }
    }

    /// The place of the next token.
    #[inline]
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    /// Takes back the value at `at`, and all after it.
    pub fn truncate(&mut self, at: usize) {
        self.bytes.truncate(at);
    }

    #[inline]
    pub fn push_null(&mut self) {
        self.bytes.push(NULL);
    }

    #[inline]
    pub fn push_bool(&mut self, value: bool) {
        self.bytes.push(FALSE + u8::from(value));
    }

    /// A float must be finite.
    #[inline]
    pub fn push_number(&mut self, number: Num) {
        match number {
            Num::Int(int) if (0..i64::from(SHORT - TINY)).contains(&int) => {
                self.bytes.push(TINY + int as u8);
            }
            Num::Int(int) => match i32::try_from(int).map(i32::to_le_bytes) {
                Ok([a, b, c, d]) => self.bytes.extend_from_slice(&[INT_32, a, b, c, d]),
                Err(_) => self.push_word(INT_64, int.cast_unsigned()),
            },
            Num::Big(big) => self.push_word(BIG, big),
            Num::Float(float) => self.push_word(FLOAT, float.to_bits()),
        }
    }

    #[inline]
    fn push_word(&mut self, tag: u8, word: u64) {
        let [a, b, c, d, e, f, g, h] = word.to_le_bytes();
        self.bytes.extend_from_slice(&[tag, a, b, c, d, e, f, g, h]);
    }

    /// Adds a number that keeps its spelling. `None` unless it is JSON, and within `f64`.
    pub fn push_digits(&mut self, digits: &str) -> Option<()> {
        is_number(digits).then(|| self.push_long(DIGITS, digits))
    }

    #[inline]
    pub fn push_str(&mut self, text: &str) {
        if text.len() > usize::from(u8::MAX - SHORT) {
            return self.push_long(LONG_STRING, text);
        }
        self.bytes.push(SHORT + text.len() as u8);
        self.bytes.extend_from_slice(text.as_bytes());
    }

    fn push_long(&mut self, tag: u8, text: &str) {
        let start = self.open(tag);
        self.bytes.extend_from_slice(text.as_bytes());
        self.close(start);
    }

    /// Gives the place that [`Tape::close`] takes after the last item.
    #[inline]
    pub fn open_array(&mut self) -> usize {
        self.open(ARRAY)
    }

    /// Gives the place that [`Tape::close`] takes after the last member.
    #[inline]
    pub fn open_object(&mut self) -> usize {
        self.open(OBJECT)
    }

    #[inline]
    fn open(&mut self, tag: u8) -> usize {
        let start = self.len();
        self.bytes.extend_from_slice(&[tag, 0, 0, 0, 0, 0]);
        start
    }

    #[inline]
    pub fn close(&mut self, start: usize) {
        let end = (self.len() as u64).to_le_bytes();
        self.bytes[start + 1..start + HEADER].copy_from_slice(&end[..HEADER - 1]);
    }

    /// Adds a copy of the scalar at `at` of another tape.
    pub fn push_scalar_of(&mut self, other: &Tape, at: usize) {
        match (other.str(at), other.digits(at)) {
            (Some((text, _)), _) => self.push_str(text),
            (_, Some(digits)) => self.push_long(DIGITS, digits),
            _ => self.bytes.extend_from_slice(&other.bytes[at..other.end(at)]),
        }
    }

    #[inline]
    fn tag(&self, at: usize) -> u8 {
        self.bytes.get(at).copied().unwrap_or(NULL)
    }

    /// The `N` bytes after a tag.
    #[inline]
    fn payload<const N: usize>(&self, at: usize) -> Option<[u8; N]> {
        self.bytes.get(at + 1..)?.first_chunk().copied()
    }

    #[inline]
    pub fn kind(&self, at: usize) -> Kind {
        match self.tag(at) {
            SHORT.. | LONG_STRING => Kind::String,
            OBJECT => Kind::Object,
            ARRAY => Kind::Array,
            NULL => Kind::Null,
            FALSE | TRUE => Kind::Boolean,
            _ => Kind::Number,
        }
    }

    /// Where the value at `at` ends.
    #[inline]
    pub fn end(&self, at: usize) -> usize {
        match self.tag(at) {
            tag @ SHORT.. => at + 1 + usize::from(tag - SHORT),
            INT_32 => at + 5,
            INT_64..=FLOAT => at + 9,
            DIGITS..=OBJECT => self.written_end(at),
            _ => at + 1,
        }
    }

    #[inline]
    fn written_end(&self, at: usize) -> usize {
        let [a, b, c, d, e] = self.payload(at).unwrap_or_default();
        u64::from_le_bytes([a, b, c, d, e, 0, 0, 0]) as usize
    }

    /// The items of an array, or the keys and values of an object in turn.
    pub fn children(&self, at: usize) -> impl Iterator<Item = usize> {
        let end = self.end(at);
        std::iter::successors(Some(at + HEADER), |child| Some(self.end(*child)))
            .take_while(move |child| *child < end)
    }

    /// The key of each member of an object, and the place of its value.
    pub fn entries(&self, at: usize) -> impl Iterator<Item = (&str, usize)> {
        self.children(at).step_by(2).filter_map(|key| self.str(key))
    }

    #[inline]
    pub fn bool(&self, at: usize) -> Option<bool> {
        matches!(self.tag(at), FALSE | TRUE).then(|| self.tag(at) == TRUE)
    }

    /// A number, and where it ends.
    #[inline]
    pub fn num(&self, at: usize) -> Option<(Num, usize)> {
        Some(match self.tag(at) {
            tag @ TINY..SHORT => (Num::Int((tag - TINY).into()), at + 1),
            INT_32 => (Num::Int(i32::from_le_bytes(self.payload(at)?).into()), at + 5),
            INT_64 => (Num::Int(i64::from_le_bytes(self.payload(at)?)), at + 9),
            BIG => (Num::Big(u64::from_le_bytes(self.payload(at)?)), at + 9),
            FLOAT => (Num::Float(f64::from_le_bytes(self.payload(at)?)), at + 9),
            _ => (self.parsed_digits(at)?, self.end(at)),
        })
    }

    #[cold]
    fn parsed_digits(&self, at: usize) -> Option<Num> {
        number(self.digits(at)?.as_bytes(), 0, Rounding::Nearest).map(|(number, _)| number)
    }

    /// The spelling of a number that came with one.
    pub fn digits(&self, at: usize) -> Option<&str> {
        (self.tag(at) == DIGITS).then(|| self.text(at + HEADER, self.written_end(at)))?
    }

    /// A string, and where it ends.
    #[inline]
    pub fn str(&self, at: usize) -> Option<(&str, usize)> {
        let (start, end) = match self.tag(at) {
            tag @ SHORT.. => (at + 1, at + 1 + usize::from(tag - SHORT)),
            LONG_STRING => (at + HEADER, self.written_end(at)),
            _ => return None,
        };
        Some((self.text(start, end)?, end))
    }

    #[inline]
    fn text(&self, start: usize, end: usize) -> Option<&str> {
        let bytes = self.bytes.get(start..end)?;
        debug_assert!(std::str::from_utf8(bytes).is_ok());
        // SAFETY: places are only made by this crate, each at the start of a token, and a token of
        // text holds exactly the bytes of the `&str` that was pushed.
        #[allow(unsafe_code)]
        Some(unsafe { std::str::from_utf8_unchecked(bytes) })
    }
}

/// Whether a text is one JSON number, within the range of `f64`.
pub(crate) fn is_number(text: &str) -> bool {
    number(text.as_bytes(), 0, Rounding::Nearest).is_some_and(|(_, end)| end == text.len())
}
