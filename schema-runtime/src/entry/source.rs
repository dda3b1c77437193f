//! The text of a document: its syntax errors, and the line and column of other errors.

use crate::MAX_DEPTH;
use crate::error::{ErrorKind, Errors, Segment};
use crate::reader::{Reader, Stop, Text, walk};
use serde_json::Value;

#[derive(Clone, Copy)]
pub(crate) struct Source<'t> {
    bytes: &'t [u8],
    /// Whether this crate wrote the text, so that positions in it would mean nothing to the user.
    is_written: bool,
}

impl<'t> Source<'t> {
    #[inline]
    pub fn user(bytes: &'t [u8]) -> Self {
        Source {
            bytes: bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes),
            is_written: false,
        }
    }

    #[inline]
    pub fn written(bytes: &'t [u8]) -> Self {
        Source { bytes, is_written: true }
    }

    #[inline]
    pub(super) fn reader(self) -> Text<'t> {
        if self.is_written { Text::written(self.bytes) } else { Text::new(self.bytes) }
    }

    pub(super) fn parse(self) -> Result<Value, Errors> {
        let mut reader = self.reader();
        let (kind, offset) = match (reader.judged_value(reader.root()), reader.state().stop) {
            (Some((value, end)), _) if reader.is_finished(Some(end)) => return Ok(value),
            (_, Some(Stop::TooDeep { address })) => {
                (ErrorKind::TooDeep { limit: MAX_DEPTH }, address)
            }
            _ => {
                let (message, offset) = self.syntax_error();
                (ErrorKind::Syntax { message }, offset)
            }
        };
        Err(self.place(Errors::one(kind, Vec::new()), &[offset]))
    }

    /// The reader only says no. serde_json accepts the same texts, and says why.
    fn syntax_error(self) -> (String, usize) {
        if let [0xff, 0xfe, ..]
        | [0xfe, 0xff, ..]
        | [0, 1..=0x7f, ..]
        | [1..=0x7f, 0]
        | [1..=0x7f, 0, _, _, ..] = self.bytes
        {
            return ("the text is UTF-16, and JSON must be UTF-8".to_owned(), 0);
        }
        let Err(error) = serde_json::from_slice::<Value>(self.bytes) else {
            // With `arbitrary_precision`, serde_json takes numbers beyond `f64`.
            return ("number out of range".to_owned(), 0);
        };
        let earlier_lines =
            self.bytes.split_inclusive(|byte| *byte == b'\n').take(error.line().saturating_sub(1));
        let offset =
            earlier_lines.map(<[u8]>::len).sum::<usize>() + error.column().saturating_sub(1);
        if let Err(encoding) = std::str::from_utf8(self.bytes)
            && encoding.valid_up_to() <= offset
        {
            return ("the text is not valid UTF-8".to_owned(), encoding.valid_up_to());
        }
        let message = error.to_string();
        (
            message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message).to_owned(),
            offset,
        )
    }

    pub(super) fn locate(self, errors: Errors) -> Errors {
        if self.is_written {
            return errors;
        }
        let paths: Vec<Vec<Segment>> = (errors.iter())
            .map(|error| {
                let key = error.key().map(|key| Segment::Key(key.to_owned()));
                error.instance_path().segments().iter().cloned().chain(key).collect()
            })
            .collect();
        let mut reader = self.reader();
        let root = reader.root();
        let mut offsets = walk::addresses(&mut reader, root, &paths);
        for (offset, _) in
            offsets.iter_mut().zip(&errors).filter(|(_, error)| error.key().is_some())
        {
            *offset = self.key_before(*offset);
        }
        self.place(errors, &offsets)
    }

    /// The opening quote of the key whose value is at `value`.
    fn key_before(self, value: usize) -> usize {
        let is_escaped = |at: usize| {
            self.bytes[..at].iter().rev().take_while(|byte| **byte == b'\\').count() % 2 == 1
        };
        (0..value)
            .rev()
            .filter(|at| self.bytes[*at] == b'"' && !is_escaped(*at))
            .nth(1)
            .unwrap_or(value)
    }

    /// Gives each error the line and column of its offset. Columns count characters.
    fn place(self, mut errors: Errors, offsets: &[usize]) -> Errors {
        if self.is_written {
            return errors;
        }
        let mut pending: Vec<_> = offsets.iter().copied().zip(errors.iter_mut()).collect();
        pending.sort_by_key(|(offset, _)| *offset);
        let (mut line, mut column, mut reached) = (1, 1, 0);
        for (offset, error) in pending {
            for byte in self.bytes.get(reached..offset).unwrap_or_default() {
                match byte {
                    b'\n' => (line, column) = (line + 1, 1),
                    0x80..0xc0 => {}
                    _ => column += 1,
                }
            }
            reached = offset;
            error.set_position(line, column);
        }
        errors
    }
}
