//! The `f64` of a decimal number, for the usual ones that need no long arithmetic.

/// Five to this power is the largest that fits 64 bits.
const MOST_POWER: i32 = 27;

const EXACT_POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// For each power of ten from `-MOST_POWER` on, its first 64 bits and the power of two of the last.
const POWERS: [(u64, i32); 2 * MOST_POWER as usize + 1] = {
    let (mut powers, mut power) = ([(0, 0); 2 * MOST_POWER as usize + 1], 0);
    while power <= MOST_POWER {
        let fives = 5u64.pow(power as u32);
        let zeros = fives.leading_zeros() as i32;
        let inverse = (1u128 << 127) / (fives << zeros) as u128;
        powers[(MOST_POWER - power) as usize] = (inverse as u64, zeros - 127 - power);
        powers[(MOST_POWER + power) as usize] = (fives << zeros, power - zeros);
        power += 1;
    }
    powers
};

/// `digits` times ten to the `power`, where both are exact as floats. There is just one rounding
/// then, so every parser gives this.
#[inline]
pub(super) fn of_exact_parts(digits: u64, power: i32) -> Option<f64> {
    let scale = *EXACT_POWERS.get(power.unsigned_abs() as usize).filter(|_| digits <= 1 << 53)?;
    let digits = digits as i64 as f64;
    Some(if power < 0 { digits / scale } else { digits * scale })
}

/// The nearest `f64` to `digits` times ten to the `power`. `None` if 64 bits do not tell.
#[inline]
pub(super) fn nearest(digits: u64, power: i32) -> Option<f64> {
    let (scale, twos) = *POWERS.get(usize::try_from(power + MOST_POWER).ok()?)?;
    let zeros = digits.checked_ilog2().map(|bit| 63 - bit)?;
    // Both the scale and the product are cut off, so the true value is from `low` to `low + 2`.
    let low = ((u128::from(digits << zeros) * u128::from(scale)) >> 66) as i64;
    let factor = f64::from_bits(((1023 + 66 + twos - zeros as i32) as u64) << 52);
    (low as f64 == (low + 2) as f64).then_some(low as f64 * factor)
}
