//! JSON numbers, compared by their mathematical value.

use std::cmp::Ordering;
use std::fmt::{self, Write};
use std::hash::{Hash, Hasher};

/// Whether serde_json has its feature `arbitrary_precision`. Only then does a `Number` own memory.
pub(crate) const KEEPS_DIGITS: bool = std::mem::needs_drop::<serde_json::Number>();

const TWO_TO_63: f64 = 9_223_372_036_854_775_808.0;

/// A JSON number as serde_json holds it. `1`, `1.0` and `1e0` are equal and hash alike.
#[derive(Clone, Copy, Debug)]
pub enum Num {
    Int(i64),
    /// Above `i64::MAX`.
    Big(u64),
    /// Written with a fraction or an exponent, or outside 64 bits. Always finite.
    Float(f64),
}

impl Num {
    /// `None` for a number beyond `f64`, which only `arbitrary_precision` can hold.
    #[inline]
    pub fn of(number: &serde_json::Number) -> Option<Num> {
        match number.as_i64() {
            Some(int) => Some(Num::Int(int)),
            None => number.as_u64().map(Num::Big).or_else(|| number.as_f64().map(Num::Float)),
        }
    }

    #[inline]
    pub fn from_u64(value: u64) -> Num {
        i64::try_from(value).map_or(Num::Big(value), Num::Int)
    }

    pub fn to_value(self) -> serde_json::Value {
        match self {
            Num::Int(int) => int.into(),
            Num::Big(big) => big.into(),
            Num::Float(float) => float.into(),
        }
    }

    /// An integer from draft 6 on: `3.0` counts.
    #[inline]
    pub fn is_integer(self) -> bool {
        match self {
            Num::Float(float) => float.abs() >= TWO_TO_63 || (float as i64) as f64 == float,
            _ => true,
        }
    }

    /// An integer up to draft 4: `3.0` does not count.
    #[inline]
    pub fn is_written_as_integer(self) -> bool {
        match self {
            // serde_json reads `-0` and integers past 64 bits as floats.
            Num::Float(float) => float.abs() >= TWO_TO_63 || float.to_bits() == (-0.0f64).to_bits(),
            _ => true,
        }
    }

    /// The value, if it is a whole number that `i128` holds.
    #[inline]
    pub fn whole(self) -> Option<i128> {
        match self {
            Num::Int(int) => Some(int.into()),
            Num::Big(big) => Some(big.into()),
            Num::Float(float) => (self.is_integer() && float.abs() < 1e38).then_some(float as i128),
        }
    }

    /// The nearest `f64`.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self {
            Num::Int(int) => int as f64,
            Num::Big(big) => big as f64,
            Num::Float(float) => float,
        }
    }

    /// Divides the shortest decimal spellings, so that `19.99` is a multiple of `0.01`.
    #[inline]
    pub fn is_multiple_of(self, divisor: Divisor) -> bool {
        match self {
            Num::Int(int) if divisor.exponent == 0 => {
                int.unsigned_abs().is_multiple_of(divisor.digits)
            }
            _ => divisor.divides(Divisor::of(self)),
        }
    }

    fn compare_mixed(self, other: Num) -> Ordering {
        match (self.whole(), other.whole()) {
            (Some(left), Some(right)) => left.cmp(&right),
            // A fraction is below 2^52 and the other floats are past 1e38, so rounding keeps the order.
            _ => self.to_f64().partial_cmp(&other.to_f64()).unwrap_or(Ordering::Equal),
        }
    }
}

impl Ord for Num {
    #[inline]
    fn cmp(&self, other: &Num) -> Ordering {
        match (*self, *other) {
            (Num::Int(left), Num::Int(right)) => left.cmp(&right),
            (left, right) => left.compare_mixed(right),
        }
    }
}

impl PartialOrd for Num {
    #[inline]
    fn partial_cmp(&self, other: &Num) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Num {
    #[inline]
    fn eq(&self, other: &Num) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Num {}

impl Hash for Num {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.whole() {
            Some(whole) => whole.hash(state),
            None => self.to_f64().to_bits().hash(state),
        }
    }
}

impl fmt::Display for Num {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_value().fmt(f)
    }
}

/// The magnitude of a number in decimal: `digits` times ten to the `exponent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Divisor {
    pub digits: u64,
    pub exponent: i32,
}

impl Divisor {
    pub fn of(number: Num) -> Divisor {
        match number {
            Num::Int(int) => Divisor { digits: int.unsigned_abs(), exponent: 0 },
            Num::Big(digits) => Divisor { digits, exponent: 0 },
            Num::Float(float) => {
                let mut scientific = Scientific::default();
                // Writing to `Scientific` cannot fail.
                let _ = write!(scientific, "{:e}", float.abs());
                let exponent = scientific.sign * scientific.power - scientific.decimals;
                Divisor { digits: scientific.digits, exponent }
            }
        }
    }

    fn divides(self, number: Divisor) -> bool {
        if number.digits == 0 || self.digits == 0 {
            return number.digits == 0;
        }
        let (digits, modulus) = (u128::from(number.digits), u128::from(self.digits));
        let shift = number.exponent - self.exponent;
        if shift < 0 {
            let scaled =
                10u128.checked_pow(shift.unsigned_abs()).and_then(|p| p.checked_mul(modulus));
            return scaled.is_some_and(|scaled| digits.is_multiple_of(scaled));
        }
        // A u64 has at most 64 factors of two or five, so more tens change nothing.
        (0..shift.min(64)).fold(digits % modulus, |rest, _| rest * 10 % modulus) == 0
    }
}

/// Takes `d.ddde-x` apart while it is written, to need no buffer.
#[derive(Default)]
struct Scientific {
    digits: u64,
    decimals: i32,
    past_point: bool,
    /// Zero until the `e`.
    sign: i32,
    power: i32,
}

impl Write for Scientific {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for byte in text.bytes() {
            match byte {
                b'.' => self.past_point = true,
                b'e' => self.sign = 1,
                b'-' => self.sign = -1,
                b'0'..=b'9' if self.sign != 0 => {
                    self.power = self.power * 10 + i32::from(byte - b'0')
                }
                b'0'..=b'9' => {
                    self.digits = self.digits * 10 + u64::from(byte - b'0');
                    self.decimals += i32::from(self.past_point);
                }
                _ => {}
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::{Divisor, Num};

    #[test]
    fn compares_across_representations() {
        assert_eq!(Num::Int(3), Num::Float(3.0));
        assert!(Num::Int(9_007_199_254_740_993) > Num::Float(9_007_199_254_740_992.0));
        assert!(Num::Big(u64::MAX) < Num::Float(18_446_744_073_709_551_616.0));
        assert!(Num::Int(i64::MIN) > Num::Float(-1e300));
        assert!(Num::Int(1) < Num::Float(1.5));
    }

    #[test]
    fn divides_in_decimal() {
        let divides = |by: f64, number: Num| number.is_multiple_of(Divisor::of(Num::Float(by)));
        assert!(divides(0.01, Num::Float(19.99)));
        assert!(!divides(0.01, Num::Float(19.999)));
        assert!(divides(0.5, Num::Float(1e308)));
        assert!(!divides(0.123_456_789, Num::Float(1e308)));
        assert!(divides(1.5, Num::Int(-3)));
        assert!(!divides(1e30, Num::Int(10)));
    }
}
