//! Finds a number for which some facts are true.

use super::{Fact, Solver};
use crate::analyze::{Atom, Bound};
use crate::graph::Literal;
use crate::sample::random::Random;
use crate::sample::words::Hints;
use schema_runtime::__private::{Divisor, Num};

/// How many multiples are tried from each starting point, beside one for each excluded value.
const NEIGHBOURS: usize = 12;

impl Solver<'_> {
    pub(super) fn number(
        &mut self,
        facts: &[Fact],
        hints: &Hints,
        random: &mut Random,
    ) -> Option<Literal> {
        let (mut low, mut high, mut unit, mut excluded) = (None, None, None, 0);
        let mut is_integer = false;
        for (term, holds) in facts {
            match (self.logic.as_atom(*term)?, holds) {
                (Atom::Bound(bound, limit), _) => {
                    if matches!(bound, Bound::AtLeast | Bound::Above) == *holds {
                        low = low.max(Some(*limit));
                    } else {
                        high = Some(high.map_or(*limit, |high: Num| high.min(*limit)));
                    }
                }
                (Atom::MultipleOf(by), true) => unit = common_multiple(unit, Divisor::of(*by)),
                (Atom::Integer(_), true) => is_integer = true,
                (Atom::Values(values), false) => excluded += values.len(),
                _ => {}
            }
        }
        let whole = Divisor { digits: 1, exponent: 0 };
        let units = match unit {
            _ if is_integer => Vec::from_iter(common_multiple(unit, whole)),
            Some(unit) => vec![unit],
            None => [(1, 0), (5, -1), (1, -1), (1, -2), (1, -4)]
                .map(|(digits, exponent)| Divisor { digits, exponent })
                .into(),
        };
        let wished = hints.numbers(is_integer, random);
        let near = wished.first().map_or(1.0, |it| it.to_f64());
        let (from, to) = (low.map_or(f64::MIN, Num::to_f64), high.map_or(f64::MAX, Num::to_f64));
        let start = near.max(from).min(to);
        let multiples = units.into_iter().flat_map(|unit| multiples_near(start, unit, excluded));
        let beside = |limit: Num| {
            let wholes = limit.whole().into_iter().flat_map(|it| [it + 1, it - 1]);
            let floats = [limit.to_f64() * 2.0, limit.to_f64() / 2.0].into_iter().filter_map(float);
            [limit].into_iter().chain(wholes.filter_map(integer)).chain(floats)
        };
        let last = low.into_iter().chain(high).flat_map(beside).chain(float(from / 2.0 + to / 2.0));
        let mut candidates = wished.into_iter().chain(multiples).chain(last).map(Literal::Number);
        candidates.find(|value| self.fits(facts, value))
    }
}

/// The multiples of `unit` on both sides of `start`, the nearest first.
fn multiples_near(start: f64, unit: Divisor, excluded: usize) -> impl Iterator<Item = Num> {
    let times = move |count: i128| {
        let digits = count.checked_mul(unit.digits.into())?;
        let scale = u32::try_from(unit.exponent).ok().and_then(|power| 10i128.checked_pow(power));
        let exact = scale.and_then(|scale| integer(digits.checked_mul(scale)?));
        // Parsing rounds once, where multiplying floats would give 0.30000000000000004.
        exact.or_else(|| float(format!("{digits}e{}", unit.exponent).parse().ok()?))
    };
    let nearest = times(1).map_or(0, |unit| (start / unit.to_f64()).round() as i128);
    let offsets = (0..(NEIGHBOURS + excluded) as i128).flat_map(|offset| [-offset, offset + 1]);
    offsets.filter_map(move |offset| times(nearest.checked_add(offset)?))
}

fn integer(value: i128) -> Option<Num> {
    i64::try_from(value).map(Num::Int).or(u64::try_from(value).map(Num::Big)).ok()
}

/// A whole number is written without a fraction, as draft 4 asks.
fn float(value: f64) -> Option<Num> {
    let number = value.is_finite().then_some(Num::Float(value))?;
    Some(number.whole().and_then(integer).unwrap_or(number))
}

/// The least one, or else one of the two where it is too large to hold.
fn common_multiple(first: Option<Divisor>, second: Divisor) -> Option<Divisor> {
    let Some(first) = first else { return Some(second) };
    let exponent = first.exponent.min(second.exponent);
    let scaled =
        |it: Divisor| it.digits.checked_mul(10u64.checked_pow(it.exponent.abs_diff(exponent))?);
    let least = scaled(first).zip(scaled(second)).and_then(|(left, right)| {
        let (mut divisor, mut rest) = (left, right);
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        Some(Divisor { digits: left.checked_div(divisor)?.checked_mul(right)?, exponent })
    });
    least.or(Some(if first.exponent > second.exponent { first } else { second }))
}
