//! Punycode (RFC 3492), for labels of bounded length.

const BASE: u32 = 36;
const MAX_THRESHOLD: u32 = 26;
const FIRST_POINT: u32 = 128;
const FIRST_BIAS: u32 = 72;

/// Decodes into `buffer`, with ASCII letters in lower case.
pub(super) fn decode<'a>(text: &str, buffer: &'a mut [char]) -> Option<&'a [char]> {
    let (plain, encoded) =
        text.rsplit_once('-').filter(|parts| !parts.0.is_empty()).unwrap_or(("", text));
    let mut count = 0;
    for c in plain.chars() {
        *buffer.get_mut(count)? = c.is_ascii().then(|| c.to_ascii_lowercase())?;
        count += 1;
    }
    let (mut point, mut place, mut bias) = (FIRST_POINT, 0u32, FIRST_BIAS);
    let mut digits = encoded.bytes();
    while digits.len() > 0 {
        let delta = read_number(&mut digits, bias)?;
        count += 1;
        let places = count as u32;
        bias = adapt(delta, places, count == plain.len() + 1);
        place = place.checked_add(delta)?;
        point = point.checked_add(place / places)?;
        place %= places;
        let shifted = buffer.get_mut(place as usize..count)?;
        shifted.rotate_right(1);
        *shifted.first_mut()? = char::from_u32(point)?;
        place += 1;
    }
    buffer.get(..count)
}

fn read_number(digits: &mut impl Iterator<Item = u8>, bias: u32) -> Option<u32> {
    let (mut number, mut weight) = (0u32, 1u32);
    for (position, byte) in (1..).zip(digits) {
        // Letters come before digits here.
        let digit = (char::from(byte).to_digit(BASE)? + 26) % BASE;
        number = number.checked_add(digit.checked_mul(weight)?)?;
        let threshold = threshold(position, bias);
        if digit < threshold {
            return Some(number);
        }
        weight = weight.checked_mul(BASE - threshold)?;
    }
    None
}

/// How long the encoding of `label` is. With at most 63 characters, nothing overflows.
pub(super) fn encoded_length(label: &[char]) -> usize {
    let points = || label.iter().map(|&c| u32::from(c));
    let plain = points().filter(|&point| point < FIRST_POINT).count() as u32;
    let mut length = plain + u32::from(plain > 0);
    let (mut floor, mut delta, mut bias, mut placed) = (FIRST_POINT, 0, FIRST_BIAS, plain);
    while let Some(lowest) = points().filter(|&point| point >= floor).min() {
        delta += (lowest - floor) * (placed + 1);
        for point in points() {
            delta += u32::from(point < lowest);
            if point == lowest {
                length += digit_count(delta, bias);
                bias = adapt(delta, placed + 1, placed == plain);
                (delta, placed) = (0, placed + 1);
            }
        }
        (delta, floor) = (delta + 1, lowest + 1);
    }
    length as usize
}

fn digit_count(mut number: u32, bias: u32) -> u32 {
    let mut position = 1;
    while let Some(rest) = number.checked_sub(threshold(position, bias)) {
        number = rest / (BASE - threshold(position, bias));
        position += 1;
    }
    position
}

/// The digit at `position`, counted from 1, ends its number if it is below this.
fn threshold(position: u32, bias: u32) -> u32 {
    (position * BASE).saturating_sub(bias).clamp(1, MAX_THRESHOLD)
}

fn adapt(delta: u32, places: u32, is_first: bool) -> u32 {
    const DAMP: u32 = 700;
    const SKEW: u32 = 38;
    let mut delta = delta / if is_first { DAMP } else { 2 };
    delta += delta / places;
    let mut bias = 0;
    while delta > (BASE - 1) * MAX_THRESHOLD / 2 {
        delta /= BASE - 1;
        bias += BASE;
    }
    bias + BASE * delta / (delta + SKEW)
}
