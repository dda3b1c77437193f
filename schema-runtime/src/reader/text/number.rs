//! JSON numbers in text.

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
/// The most digits that an `f64` always holds exactly.
const FLOAT_DIGITS: usize = 15;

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

/// Goes on from `point`, the end of the integer part, whose digits make `whole`.
#[inline(never)]
fn unusual_number(
    bytes: &[u8],
    at: usize,
    whole: u64,
    point: usize,
    rounding: Rounding,
) -> Option<(Num, usize)> {
    let some_digits =
        |start, value| Some(digits(bytes, start, value)).filter(|(_, end)| *end > start);
    let (significand, mut end) = if bytes.get(point) == Some(&b'.') {
        some_digits(point + 1, whole)?
    } else {
        (whole, point)
    };
    if matches!(bytes.get(end), Some(b'e' | b'E')) {
        end =
            some_digits(end + 1 + usize::from(matches!(bytes.get(end + 1), Some(b'+' | b'-'))), 0)?
                .1;
    } else if end > point && end - at <= FLOAT_DIGITS {
        // Both operands are exact, so the quotient is rounded once.
        let float = significand as f64 / 10u64.pow((end - point - 1) as u32) as f64;
        return Some((Num::Float(if bytes[at] == b'-' { -float } else { float }), end));
    }
    let text = std::str::from_utf8(&bytes[at..end]).ok()?;
    let integer = text.parse().map(Num::Int).or_else(|_| text.parse().map(Num::Big));
    if let (Ok(integer), false) = (integer, text == "-0") {
        return Some((integer, end));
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
    Some((Num::Float(float?), end))
}
