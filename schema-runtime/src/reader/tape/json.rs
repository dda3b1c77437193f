//! Writes a tape as JSON text.

use super::{ARRAY, FALSE, HEADER, LONG_STRING, NULL, OBJECT, SHORT, TRUE, Tape};
use crate::number::Num;
use crate::reader::text::{BLOCK, verbatim_prefix};
use serde_json::ser::{CompactFormatter, Formatter};

impl Tape {
    /// Compact JSON. Unlike with a serializer, a number keeps its digits.
    pub fn into_json(mut self) -> String {
        let mut json = Vec::with_capacity(self.len() + self.len() / 2 + BLOCK);
        // Strings are read in whole blocks, also the last one.
        self.bytes.extend_from_slice(&[NULL; BLOCK]);
        self.write(0, &mut json);
        debug_assert!(std::str::from_utf8(&json).is_ok());
        // SAFETY: besides ASCII, only whole strings were written, with some of their ASCII escaped.
        #[allow(unsafe_code)]
        unsafe {
            String::from_utf8_unchecked(json)
        }
    }

    /// Gives where the value ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&self, at: usize, json: &mut Vec<u8>) -> usize {
        match self.tag(at) {
            SHORT.. | LONG_STRING => return self.write_string(at, json),
            ARRAY | OBJECT => return self.write_container(at, json),
            NULL => json.extend_from_slice(b"null"),
            TRUE => json.extend_from_slice(b"true"),
            FALSE => json.extend_from_slice(b"false"),
            _ => return self.write_number(at, json),
        }
        at + 1
    }

    fn write_container(&self, at: usize, json: &mut Vec<u8>) -> usize {
        let (is_object, end) = (self.tag(at) == OBJECT, self.written_end(at));
        json.push(if is_object { b'{' } else { b'[' });
        let mut next = at + HEADER;
        while next < end {
            if is_object {
                next = self.write_string(next, json);
                json.push(b':');
            }
            next = self.write(next, json);
            if next < end {
                json.push(b',');
            }
        }
        json.push(if is_object { b'}' } else { b']' });
        end
    }

    #[inline]
    fn write_number(&self, at: usize, json: &mut Vec<u8>) -> usize {
        if let Some(digits) = self.digits(at) {
            json.extend_from_slice(digits.as_bytes());
            return self.end(at);
        }
        let (number, end) = self.num(at).unwrap_or((Num::Int(0), self.len()));
        // A `Vec` takes any bytes.
        _ = match number {
            Num::Int(int) => CompactFormatter.write_i64(json, int),
            Num::Big(big) => CompactFormatter.write_u64(json, big),
            Num::Float(float) => CompactFormatter.write_f64(json, float),
        };
        end
    }

    /// Copies whole blocks, which takes no call, and then takes back what was too much.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write_string(&self, at: usize, json: &mut Vec<u8>) -> usize {
        let (text, end) = self.str(at).unwrap_or(("", self.len()));
        let mut next = end - text.len();
        json.push(b'"');
        while let Some(block) = self.bytes.get(next..).and_then(<[u8]>::first_chunk) {
            let (verbatim, left, written) = (verbatim_prefix(block), end - next, json.len());
            json.extend_from_slice(block);
            if verbatim.min(BLOCK) >= left {
                json.truncate(written + left);
                break;
            }
            if let Some(special) = block.get(verbatim) {
                json.truncate(written + verbatim);
                write_escape(*special, json);
                next += verbatim + 1;
            } else {
                next += BLOCK;
            }
        }
        json.push(b'"');
        end
    }
}

#[cold]
fn write_escape(byte: u8, json: &mut Vec<u8>) {
    let letter = match byte {
        b'"' | b'\\' => byte,
        0x08 => b'b',
        0x0c => b'f',
        b'\n' => b'n',
        b'\r' => b'r',
        b'\t' => b't',
        _ => {
            let digits = [byte >> 4, byte & 15].map(|it| b"0123456789abcdef"[usize::from(it)]);
            json.extend_from_slice(b"\\u00");
            return json.extend_from_slice(&digits);
        }
    };
    json.extend_from_slice(&[b'\\', letter]);
}

#[cfg(test)]
mod tests {
    use super::Tape;

    #[test]
    fn writes_strings_as_serde_json_does() {
        for character in ('\0'..='\u{80}').chain(['€', '😀']) {
            for before in (0..40).chain([300]) {
                let text = format!("{}{character}{}", "a".repeat(before), "é".repeat(before % 3));
                let mut tape = Tape::default();
                tape.push_str(&text);
                assert_eq!(tape.into_json(), serde_json::to_string(&text).unwrap());
            }
        }
    }
}
