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
        _mm_cmpeq_epi8, _mm_cmplt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_or_si128,
        _mm_set1_epi8,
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

    #[inline]
    pub fn space_prefix(block: &[u8; WIDTH]) -> usize {
        // SAFETY: as in `plain_prefix`.
        let spaces = unsafe {
            let block = _mm_loadu_si128(block.as_ptr().cast());
            let is = |byte: u8| _mm_cmpeq_epi8(block, _mm_set1_epi8(byte as i8));
            _mm_movemask_epi8(_mm_or_si128(
                _mm_or_si128(is(b' '), is(b'\n')),
                _mm_or_si128(is(b'\t'), is(b'\r')),
            ))
        };
        spaces.trailing_ones() as usize
    }
}

/// Eight bytes at a time in an ordinary register.
#[cfg_attr(all(target_arch = "x86_64", target_feature = "sse2"), allow(dead_code))]
mod portable {
    pub const WIDTH: usize = 8;
    const ONES: u64 = u64::MAX / 255;

    #[inline]
    pub fn plain_prefix(block: &[u8; WIDTH]) -> usize {
        let word = u64::from_le_bytes(*block);
        // A borrow can only flag bytes after the first one that is flagged rightly.
        let below = |word: u64, limit: u8| word.wrapping_sub(ONES * u64::from(limit));
        let equal = |byte: u8| below(word ^ (ONES * u64::from(byte)), 1);
        let special = (word | below(word, b' ') | equal(b'"') | equal(b'\\')) & (ONES << 7);
        special.trailing_zeros() as usize / 8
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
            }
        }
    }
}
