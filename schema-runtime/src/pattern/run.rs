//! A repeated class that reaches to the end of the text.

use super::{Ranges, contains};

/// Whether `text`, after `skip` bytes, is `min` to `max` characters of one class.
///
/// Bit `n` of `ASCII` is set where the class holds code point `n`; `wide` is the rest of it.
#[inline]
pub fn run<const ASCII: u128>(
    text: &str,
    skip: usize,
    min: u32,
    max: Option<u32>,
    wide: Ranges<'_>,
) -> bool {
    let table = const { &byte_table(ASCII) };
    let fits = |count| count >= min as usize && max.is_none_or(|max| count <= max as usize);
    let Some(rest) = text.as_bytes().get(skip..) else { return false };
    if rest.iter().all(|&byte| table[usize::from(byte)]) {
        return fits(rest.len());
    }
    !wide.is_empty() && text.get(skip..).and_then(|rest| count(rest, table, wide)).is_some_and(fits)
}

/// The number of characters, if all are in the class.
fn count(text: &str, table: &[bool; 256], wide: Ranges<'_>) -> Option<usize> {
    text.chars().try_fold(0, |count, c| {
        let held = if c.is_ascii() { table[c as usize] } else { contains(wide, c.into()) };
        held.then_some(count + 1)
    })
}

const fn byte_table(ascii: u128) -> [bool; 256] {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 128 {
        table[byte] = ascii >> byte & 1 == 1;
        byte += 1;
    }
    table
}
