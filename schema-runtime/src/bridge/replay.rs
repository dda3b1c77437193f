//! Writes out what is on a tape.

use super::{NUMBER_KEY, keeps_digits};
use crate::kind::Kind;
use crate::number::Num;
use crate::reader::Tape;
use serde::ser::{Serialize, SerializeMap, SerializeSeq, SerializeStruct, Serializer};

/// The value at a place.
pub(crate) struct Replay<'t>(pub &'t Tape, pub usize);

impl Serialize for Replay<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Replay(tape, at) = *self;
        match tape.kind(at) {
            Kind::Null => crate::typed::write_null(serializer),
            Kind::Boolean => serializer.serialize_bool(tape.bool(at) == Some(true)),
            Kind::Number => number(tape, at, serializer),
            Kind::String => serializer.serialize_str(tape.str(at).unwrap_or_default().0),
            Kind::Array => {
                let mut items = serializer.serialize_seq(Some(tape.children(at).count()))?;
                tape.children(at).try_for_each(|at| items.serialize_element(&Replay(tape, at)))?;
                items.end()
            }
            Kind::Object => {
                let mut map = serializer.serialize_map(Some(tape.entries(at).count()))?;
                tape.entries(at)
                    .try_for_each(|(key, at)| map.serialize_entry(key, &Replay(tape, at)))?;
                map.end()
            }
        }
    }
}

fn number<S: Serializer>(tape: &Tape, at: usize, serializer: S) -> Result<S::Ok, S::Error> {
    let digits = tape.digits(at);
    if let Some(digits) = digits.filter(|_| keeps_digits::<S::Error>()) {
        return self::digits(digits, serializer);
    }
    match (tape.num(at), digits.map(|digits| (digits.parse(), digits.parse::<i128>()))) {
        (Some((Num::Int(int), _)), _) => serializer.serialize_i64(int),
        (Some((Num::Big(big), _)), _) => serializer.serialize_u64(big),
        (_, Some((Ok(wide), _))) => serializer.serialize_u128(wide),
        (_, Some((_, Ok(wide @ ..0)))) => serializer.serialize_i128(wide),
        (float, _) => serializer.serialize_f64(float.map_or(0.0, |(float, _)| float.to_f64())),
    }
}

/// A number, for a serializer that [`keeps_digits`].
pub(super) fn digits<S: Serializer>(digits: &str, serializer: S) -> Result<S::Ok, S::Error> {
    let mut number = serializer.serialize_struct(NUMBER_KEY, 1)?;
    number.serialize_field(NUMBER_KEY, digits)?;
    number.end()
}
