//! Finds the end of a run of plain string bytes or of white space, many bytes at a time.

/// Where the first quote, backslash, control character or non-ASCII byte from `at` on is, or the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn plain_end(bytes: &[u8], mut at: usize) -> usize {
    while let Some(block) = block_at(bytes, at) {
        let plain = lanes::plain_prefix(block);
        if plain < lanes::WIDTH {
            return at + plain;
        }
        at += lanes::WIDTH;
    }
    plain_end_in_tail(bytes, at)
}

#[inline]
fn plain_end_in_tail(bytes: &[u8], at: usize) -> usize {
    let tail = bytes.get(at..).unwrap_or_default();
    at + tail
        .iter()
        .take_while(|byte| matches!(byte, 0x20..=0x7f) && !matches!(byte, b'"' | b'\\'))
        .count()
}

/// The end of some whole, valid characters from `at` on, none a quote, a backslash or a control
/// character. It may stop early, even at `at`.
#[inline]
pub(super) fn text_end(bytes: &[u8], mut at: usize) -> usize {
    while let Some(block) = block_at(bytes, at) {
        let valid = lanes::text_prefix(block);
        at += valid;
        // Up to two bytes are left where the block ends inside a character.
        if valid + 2 < lanes::WIDTH {
            break;
        }
    }
    at
}

/// How many bytes [`verbatim_prefix`] takes.
pub(crate) const BLOCK: usize = lanes::WIDTH;

/// How many leading bytes JSON writes as they are. At least [`BLOCK`] if that is all of them.
#[inline]
pub(crate) fn verbatim_prefix(block: &[u8; BLOCK]) -> usize {
    lanes::verbatim_prefix(block)
}

/// Where the first byte from `at` on that is not white space is, or the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn space_end(bytes: &[u8], at: usize) -> usize {
    match bytes.get(at) {
        Some(byte) if *byte > b' ' => at,
        Some(b' ') if bytes.get(at + 1).is_some_and(|byte| *byte > b' ') => at + 1,
        _ => long_space_end(bytes, at),
    }
}

fn long_space_end(bytes: &[u8], mut at: usize) -> usize {
    while let Some(block) = block_at(bytes, at) {
        let spaces = lanes::space_prefix(block);
        at += spaces;
        if spaces < lanes::WIDTH {
            return at;
        }
    }
    at + portable::count_spaces(bytes.get(at..).unwrap_or_default())
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn block_at(bytes: &[u8], at: usize) -> Option<&[u8; lanes::WIDTH]> {
    bytes.get(at..at.wrapping_add(lanes::WIDTH))?.first_chunk()
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
use portable as lanes;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
use sse2 as lanes;

/// SSE2 is part of every x86-64 processor, so it needs no detection and inlines everywhere.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(unsafe_code)]
mod sse2 {
    use std::arch::x86_64::{
        _mm_cmpeq_epi8, _mm_cmplt_epi8, _mm_loadu_si128, _mm_min_epu8, _mm_movemask_epi8,
        _mm_or_si128, _mm_set1_epi8,
    };

    pub const WIDTH: usize = 16;

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn plain_prefix(block: &[u8; WIDTH]) -> usize {
        // SAFETY: SSE2 is enabled for this target, and the unaligned load reads exactly `block`.
        let special = unsafe {
            let block = _mm_loadu_si128(block.as_ptr().cast());
            let quote = _mm_cmpeq_epi8(block, _mm_set1_epi8(b'"' as i8));
            let backslash = _mm_cmpeq_epi8(block, _mm_set1_epi8(b'\\' as i8));
            // As signed numbers, the bytes above ASCII are below the space too.
            let unusual = _mm_cmplt_epi8(block, _mm_set1_epi8(b' ' as i8));
            _mm_movemask_epi8(_mm_or_si128(_mm_or_si128(quote, backslash), unusual))
        };
        special.trailing_zeros() as usize
    }

    /// A bit for each byte that is at most `limit`.
    #[inline]
    fn up_to(block: &[u8; WIDTH], limit: u8) -> u32 {
        // SAFETY: as in `plain_prefix`.
        unsafe {
            let block = _mm_loadu_si128(block.as_ptr().cast());
            let least = _mm_min_epu8(block, _mm_set1_epi8(limit as i8));
            _mm_movemask_epi8(_mm_cmpeq_epi8(least, block)) as u32
        }
    }

    /// A bit for each byte that is one of these.
    #[inline]
    fn among<const N: usize>(block: &[u8; WIDTH], bytes: [u8; N]) -> u32 {
        // SAFETY: as in `plain_prefix`.
        unsafe {
            let block = _mm_loadu_si128(block.as_ptr().cast());
            let mut found = _mm_set1_epi8(0);
            for byte in bytes {
                found = _mm_or_si128(found, _mm_cmpeq_epi8(block, _mm_set1_epi8(byte as i8)));
            }
            _mm_movemask_epi8(found) as u32
        }
    }

    #[inline]
    pub fn verbatim_prefix(block: &[u8; WIDTH]) -> usize {
        (up_to(block, 0x1f) | among(block, *b"\"\\")).trailing_zeros() as usize
    }

    /// Knows the characters of up to three bytes.
    #[inline]
    pub fn text_prefix(block: &[u8; WIDTH]) -> usize {
        let above = |limit| up_to(block, limit) ^ 0xffff;
        let (leads, long_leads, high) = (above(0xbf), above(0xdf), above(0x9f));
        let (due, continuing) = (leads << 1 | long_leads << 2, above(0x7f) & !leads);
        // After 0xe0 a low byte is an overlong form, and after 0xed a high one is a surrogate.
        let out_of_range = among(block, [0xe0]) << 1 & !high | among(block, [0xed]) << 1 & high;
        let stops = up_to(block, 0x1f) | above(0xef) | among(block, *b"\"\\\xc0\xc1");
        let end = (stops | out_of_range | (due ^ continuing) | 1 << WIDTH).trailing_zeros();
        let is_inside_character = due >> end & 1 == 1;
        let last_lead = (leads & ((1 << end) - 1) | 1).ilog2();
        (if is_inside_character { last_lead } else { end }) as usize
    }

    #[inline]
    pub fn space_prefix(block: &[u8; WIDTH]) -> usize {
        among(block, *b" \n\t\r").trailing_ones() as usize
    }
}

/// Eight bytes at a time in an ordinary register.
#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), allow(dead_code))]
mod portable {
    pub const WIDTH: usize = 8;
    const ONES: u64 = u64::MAX / 255;

    /// The top bit of each ASCII byte that needs an escape. The other bytes' bits mean nothing.
    #[inline]
    fn escaped(word: u64) -> u64 {
        // A borrow can only flag bytes after the first one that is flagged rightly.
        let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit));
        let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
        below(word, b' ') | equal(b'"') | equal(b'\\')
    }

    #[inline]
    pub fn plain_prefix(block: &[u8; WIDTH]) -> usize {
        let word = u64::from_le_bytes(*block);
        ((escaped(word) | word) & (ONES << 7)).trailing_zeros() as usize / 8
    }

    #[inline]
    pub fn verbatim_prefix(block: &[u8; WIDTH]) -> usize {
        let word = u64::from_le_bytes(*block);
        (escaped(word) & !word & (ONES << 7)).trailing_zeros() as usize / 8
    }

    /// Leaves all but ASCII to the standard library.
    #[inline]
    pub fn text_prefix(block: &[u8; WIDTH]) -> usize {
        plain_prefix(block)
    }

    #[inline]
    pub fn space_prefix(block: &[u8; WIDTH]) -> usize {
        count_spaces(block)
    }

    #[inline]
    pub fn count_spaces(bytes: &[u8]) -> usize {
        bytes.iter().take_while(|byte| matches!(byte, b' ' | b'\n' | b'\t' | b'\r')).count()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_scanner_stops_at_the_same_byte() {
        for byte in 0..=u8::MAX {
            for position in 0..40 {
                let (mut text, mut spaces) = ([b'a'; 40], [b' '; 40]);
                (text[position], spaces[position]) = (byte, byte);
                let expected = plain_end_in_tail(&text, 0);
                assert_eq!(plain_end(&text, 0), expected);
                assert_eq!(portable::plain_prefix(text.first_chunk().unwrap()), expected.min(8));
                assert_eq!(space_end(&spaces, 0), portable::count_spaces(&spaces));
                let verbatim = if byte.is_ascii() { expected } else { 40 };
                let found = verbatim_prefix(text.first_chunk().unwrap());
                assert_eq!(found.min(BLOCK), verbatim.min(BLOCK));
                assert_eq!(portable::verbatim_prefix(text.first_chunk().unwrap()), verbatim.min(8));
            }
        }
    }

    #[test]
    fn passes_only_whole_and_valid_characters() {
        let edges = b"\x1fa\"\\\x7f\x80\x9f\xa0\xbf\xc0\xc1\xc2\xdf\xe0\xe1\xed\xef\xf0\xff";
        for number in 0..edges.len().pow(4) {
            let four = [0, 1, 2, 3].map(|it| edges[number / edges.len().pow(it) % edges.len()]);
            for position in [0, 13, 14, 15] {
                let mut text = [b'a'; 40];
                text[position..position + 4].copy_from_slice(&four);
                let valid = text.utf8_chunks().next().unwrap().valid();
                let is_left = |it: char| matches!(it, '"' | '\\' | ..' ' | '\u{10000}'..);
                let most = valid.find(is_left).unwrap_or(valid.len());
                let end = text_end(&text, 0);
                assert!(end <= most && valid.is_char_boundary(end), "{text:x?}");
                assert!(BLOCK < 16 || end >= most.min(24), "{text:x?}");
            }
        }
    }
}
