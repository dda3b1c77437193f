//! JSON strings: where they end, and what their escapes mean.

use super::scan::{plain_end, text_end};
use crate::reader::buffer::Buffer;

/// The inside of a string that has been checked: valid UTF-8 with well-formed escapes.
#[derive(Clone, Copy)]
pub(super) struct Raw<'t> {
    pub text: &'t str,
    pub has_escapes: bool,
}

/// The string whose opening quote is at `at`, and the position after its closing quote.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn string(bytes: &[u8], at: usize) -> Option<(Raw<'_>, usize)> {
    if *bytes.get(at)? != b'"' {
        return None;
    }
    let mut close = plain_end(bytes, at + 1);
    let mut has_escapes = false;
    if *bytes.get(close)? != b'"' {
        (close, has_escapes) = unusual_end(bytes, close)?;
    }
    // SAFETY: `close` is in bounds and past `at`. `plain_end` passes only ASCII, and `unusual_end`
    // has validated every other run. Validating the bytes again would be a second pass over them.
    #[allow(unsafe_code)]
    let text = unsafe { std::str::from_utf8_unchecked(bytes.get_unchecked(at + 1..close)) };
    Some((Raw { text, has_escapes }, close + 1))
}

/// Goes on from a byte that is not plain. Gives the closing quote, and whether there was an escape.
#[inline(never)]
fn unusual_end(bytes: &[u8], mut at: usize) -> Option<(usize, bool)> {
    let mut has_escapes = false;
    loop {
        at = match *bytes.get(at)? {
            b'"' => return Some((at, has_escapes)),
            b'\\' => {
                has_escapes = true;
                at + escape(&bytes[at..])?.1
            }
            0x80.. => match text_end(bytes, at) {
                end if end > at => end,
                _ => {
                    let run = bytes[at..].iter().take_while(|byte| !byte.is_ascii()).count();
                    at + std::str::from_utf8(&bytes[at..at + run]).ok()?.len()
                }
            },
            _ => return None,
        };
        at = plain_end(bytes, at);
    }
}

/// The character that a leading escape stands for, and the escape's length.
#[inline]
fn escape(bytes: &[u8]) -> Option<(char, usize)> {
    let character = match *bytes.get(1)? {
        plain @ (b'"' | b'\\' | b'/') => char::from(plain),
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        _ => return unicode_escape(bytes),
    };
    Some((character, 2))
}

fn unicode_escape(bytes: &[u8]) -> Option<(char, usize)> {
    let unit = |at: usize| {
        let digits = bytes.get(at..at + 6)?.strip_prefix(b"\\u")?;
        digits.iter().try_fold(0, |unit, digit| Some(unit * 16 + char::from(*digit).to_digit(16)?))
    };
    match unit(0)? {
        high @ 0xd800..0xdc00 => {
            let low = unit(6).filter(|low| (0xdc00..0xe000).contains(low))?;
            Some((char::from_u32(0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00))?, 12))
        }
        single => Some((char::from_u32(single)?, 6)),
    }
}

/// A string with its escapes resolved. It is on the stack up to `N` bytes.
pub(super) struct Unescaped<const N: usize>(Buffer<u8, N>);

impl<const N: usize> Unescaped<N> {
    #[inline(never)]
    pub fn new(mut rest: &str) -> Self {
        let mut buffer = Buffer::new();
        while let Some(at) = rest.find('\\')
            && let Some((character, length)) = escape(&rest.as_bytes()[at..])
        {
            buffer.extend(&rest.as_bytes()[..at]);
            buffer.extend(character.encode_utf8(&mut [0; 4]).as_bytes());
            rest = &rest[at + length..];
        }
        buffer.extend(rest.as_bytes());
        Unescaped(buffer)
    }

    #[inline(never)]
    pub fn as_str(&mut self) -> &str {
        // SAFETY: `new` wrote only whole characters, and pieces of a `str` cut beside ASCII.
        #[allow(unsafe_code)]
        unsafe {
            std::str::from_utf8_unchecked(self.0.as_mut_slice())
        }
    }

    pub fn into_string(self) -> String {
        String::from_utf8(self.0.into_vec()).unwrap_or_default()
    }
}
