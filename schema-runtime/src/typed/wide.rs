//! `i128` and `u128`, whose values a [`Num`] would round.

use super::Data;
use crate::number::{KEEPS_DIGITS, Num};
use crate::reader::{Reader, Refusal};
use serde::{Serialize, Serializer};
use std::any::type_name;
use std::str::FromStr;

macro_rules! wide_data {
    ($($type:ident),*) => {$(
        impl Data for $type {
            fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<Self>) -> Option<R::End> {
                super::fill(slot, read(reader, at, stringify!($type)))
            }

            /// Many formats have no 128-bit integers, so a value takes 64 bits where it can.
            fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                match (u64::try_from(*self), i64::try_from(*self)) {
                    (Ok(unsigned), _) => serializer.serialize_u64(unsigned),
                    (_, Ok(signed)) => serializer.serialize_i64(signed),
                    _ if builds_a_plain_value::<S>() => serializer.serialize_f64(*self as f64),
                    _ => self.serialize(serializer),
                }
            }
        }
    )*};
}

wide_data!(i128, u128);

/// A `Value` refuses a wider integer. It gets the float that parsing its digits would give.
fn builds_a_plain_value<S>() -> bool {
    !KEEPS_DIGITS && type_name::<S>() == type_name::<serde_json::value::Serializer>()
}

fn read<R, T>(reader: &mut R, at: R::At, name: &'static str) -> Option<(T, R::End)>
where
    R: Reader,
    T: FromStr + TryFrom<i128>,
{
    let (number, end) = reader.to_exact_num(at)?;
    let value = match number {
        Num::Float(float) if float != 0.0 => match reader.digits(at) {
            Some(digits) if !digits.contains(['.', 'e', 'E']) => digits.parse().ok(),
            // The shortest digits, so that `1e30` is a power of ten.
            _ => float.to_string().parse().ok(),
        },
        _ => number.whole().and_then(|whole| T::try_from(whole).ok()),
    };
    if value.is_none() {
        reader.state().refuse(R::address(at), Refusal::Range(name));
    }
    Some((value?, end))
}
