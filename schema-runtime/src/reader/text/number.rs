//! JSON numbers in text.

use super::decimal;
use crate::number::Num;

/// How a float that has more digits than the quick way handles is rounded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::reader) enum Rounding {
    /// As serde_json does in this program, so that text and its `Value` get one verdict.
    LikeSerdeJson,
    /// To the nearest `f64`, so that it writes back with the same digits.
    Nearest,
}

impl Rounding {
    /// With `arbitrary_precision`, serde_json rounds exactly.
    pub const OF_A_VALUE: Rounding =
        if crate::number::KEEPS_DIGITS { Rounding::Nearest } else { Rounding::LikeSerdeJson };
}

/// The most digits that always fit an `i64`.
const INTEGER_DIGITS: usize = 18;
/// The most digits that always fit a `u64`.
const UNSIGNED_DIGITS: usize = 19;
/// Without an exponent, a number of this many bytes is within the range of `f64`.
const SURELY_FINITE: usize = 300;
const ONES: u64 = u64::MAX / 255;

#[inline]
pub(in crate::reader) fn number(
    bytes: &[u8],
    at: usize,
    rounding: Rounding,
) -> Option<(Num, usize)> {
    let negative = *bytes.get(at)? == b'-';
    let start = at + usize::from(negative);
    let (digits, end) = digits(bytes, start, 0);
    let count = end - start;
    if count == 0 || count > 1 && bytes[start] == b'0' {
        return None;
    }
    if count > INTEGER_DIGITS
        || matches!(bytes.get(end), Some(b'.' | b'e' | b'E'))
        || negative && digits == 0
    {
        return unusual_number(bytes, at, digits, end, rounding);
    }
    Some((Num::Int(if negative { -(digits as i64) } else { digits as i64 }), end))
}

#[inline]
fn digits(bytes: &[u8], mut at: usize, mut value: u64) -> (u64, usize) {
    while let Some(digit @ b'0'..=b'9') = bytes.get(at) {
        value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
        at += 1;
    }
    (value, at)
}

/// Where a number ends, for when its value is not needed.
#[inline]
pub(super) fn number_end(bytes: &[u8], at: usize) -> Option<usize> {
    let start = at + usize::from(*bytes.get(at)? == b'-');
    let mut end = digits_end(bytes, start)?;
    if bytes[start] == b'0' && end > start + 1 {
        return None;
    }
    if bytes.get(end) == Some(&b'.') {
        end = digits_end(bytes, end + 1)?;
    }
    if matches!(bytes.get(end), Some(b'e' | b'E')) || end - at > SURELY_FINITE {
        return end_if_finite(bytes, at);
    }
    Some(end)
}

#[inline(never)]
fn end_if_finite(bytes: &[u8], at: usize) -> Option<usize> {
    number(bytes, at, Rounding::LikeSerdeJson).map(|(_, end)| end)
}

/// The next eight bytes, each less `'0'`, and how many digits they start with.
#[inline]
fn eight_at(bytes: &[u8], at: usize) -> Option<(u64, usize)> {
    let values = u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?) ^ (ONES * 0x30);
    // A carry can only flag bytes after the first one that is flagged rightly.
    let above_nine = (values | values.wrapping_add(ONES * 0x76)) & (ONES << 7);
    Some((values, above_nine.trailing_zeros() as usize / 8))
}

/// The end of one or more digits.
#[inline]
fn digits_end(bytes: &[u8], start: usize) -> Option<usize> {
    let mut at = start;
    let end = loop {
        match eight_at(bytes, at) {
            Some((_, 8)) => at += 8,
            Some((_, count)) => break at + count,
            None => break digits(bytes, at, 0).1,
        }
    };
    (end > start).then_some(end)
}

/// [`digits`] for a run that is often long.
#[inline]
fn many_digits(bytes: &[u8], mut at: usize, mut value: u64) -> (u64, usize) {
    const TENS: [u64; 8] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000];
    // Joins neighbours: digits to pairs, pairs to fours, and those to one number.
    let join = |values: u64| {
        let pairs = (values.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
        let fours = (pairs.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
        fours.wrapping_mul(10_000 << 32 | 1) >> 32
    };
    while let Some((values, count)) = eight_at(bytes, at) {
        if let Some(scale) = TENS.get(count) {
            let last = join(values << 8 << (56 - 8 * count));
            return (value.wrapping_mul(*scale).wrapping_add(last), at + count);
        }
        (value, at) = (value.wrapping_mul(100_000_000).wrapping_add(join(values)), at + 8);
    }
    digits(bytes, at, value)
}

/// Goes on from `point`, the end of the integer part, whose digits make `whole`.
#[inline(never)]
fn unusual_number(
    bytes: &[u8],
    at: usize,
    whole: u64,
    point: usize,
    rounding: Rounding,
) -> Option<(Num, usize)> {
    let (mut significand, mut end, mut decimals) = (whole, point, 0);
    if bytes.get(point) == Some(&b'.') {
        (significand, end) = many_digits(bytes, point + 1, whole);
        decimals = Some(end - point - 1).filter(|count| *count > 0)?;
    }
    let mut exponent = Some(0);
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        (exponent, end) = self::exponent(bytes, end + 1)?;
    }
    let is_negative = bytes[at] == b'-';
    let whole_digits = point - at - usize::from(is_negative);
    // The zero of `0.5` adds nothing to the significand.
    let count = whole_digits - usize::from(whole == 0 && whole_digits == 1) + decimals;
    let float = exponent.filter(|_| end > point && count <= UNSIGNED_DIGITS).and_then(|exponent| {
        let power = exponent - decimals as i32;
        decimal::of_exact_parts(significand, power).or_else(|| match rounding {
            Rounding::Nearest => decimal::nearest(significand, power),
            Rounding::LikeSerdeJson => None,
        })
    });
    match float {
        Some(float) => Some((Num::Float(if is_negative { -float } else { float }), end)),
        None => Some((parsed(&bytes[at..end], end == point, rounding)?, end)),
    }
}

/// What follows an `e`: its value if that is small, and where it ends.
fn exponent(bytes: &[u8], at: usize) -> Option<(Option<i32>, usize)> {
    let start = at + usize::from(matches!(bytes.get(at), Some(b'+' | b'-')));
    let (size, end) = digits(bytes, start, 0);
    let value = || if bytes[at] == b'-' { -(size as i32) } else { size as i32 };
    (end > start).then(|| ((end - start <= 3).then(value), end))
}

#[inline(never)]
fn parsed(number: &[u8], is_integer: bool, rounding: Rounding) -> Option<Num> {
    let text = std::str::from_utf8(number).ok()?;
    if is_integer
        && text != "-0"
        && let Ok(integer) = text.parse().map(Num::Int).or_else(|_| text.parse().map(Num::Big))
    {
        return Some(integer);
    }
    let nearest = || text.parse().ok().filter(|float: &f64| float.is_finite());
    let like_serde_json = || serde_json::from_str::<f64>(text).ok();
    let float = match rounding {
        Rounding::LikeSerdeJson => like_serde_json(),
        // Right at the end of the range the two differ, and serde_json says what is a number.
        Rounding::Nearest => nearest().filter(|float| float.abs() < 1e308).or_else(|| {
            let theirs = like_serde_json()?;
            Some(nearest().unwrap_or(theirs))
        }),
    };
    float.map(Num::Float)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_agrees(text: &str) {
        let theirs = serde_json::from_str::<f64>(text).ok();
        let nearest = theirs.and(text.parse().ok());
        for rest in ["", ",        "] {
            let bytes = [text, rest].concat().into_bytes();
            let read = |rounding| {
                let whole = number(&bytes, 0, rounding).filter(|(_, end)| *end == text.len());
                whole.map(|(number, _)| number.to_f64().to_bits())
            };
            assert_eq!(read(Rounding::Nearest), nearest.map(f64::to_bits), "{text}");
            assert_eq!(read(Rounding::LikeSerdeJson), theirs.map(f64::to_bits), "{text}");
            assert_eq!(number_end(&bytes, 0) == Some(text.len()), theirs.is_some(), "{text}");
        }
    }

    #[test]
    fn rounds_as_the_standard_library_or_as_serde_json() {
        let mut state = 1u64;
        for round in 0..100_000usize {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let digits = (state >> (round % 7 * (round % 9))).to_string();
            let (whole, fraction) = digits.split_at(round % 11 % digits.len());
            let whole = if whole.is_empty() { "-0" } else { whole };
            assert_agrees(&format!("{whole}.{fraction}"));
            assert_agrees(&format!("{whole}.{fraction}e{}", (round % 71) as i32 - 35));
            // Halfway between two floats, and just beside that.
            assert_agrees(&format!("{}.{}", state >> 12 | 1 << 52, 499 + round % 3));
        }
    }

    #[test]
    fn takes_the_numbers_that_serde_json_takes() {
        let texts = "- -0 0.0 -0.0 0e99 00 01 1. 1.e1 .5 1e 1e+ 1E+2 1e0001 1e308 1e309 1e-999 \
            1.: 1./ 12345678.9 18446744073709551616 18446744073709551616.5 9007199254740993.0";
        texts.split(' ').for_each(assert_agrees);
        [300, 308, 309].into_iter().for_each(|digits| assert_agrees(&"9".repeat(digits)));
    }
}
