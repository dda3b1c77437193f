//! Finds equal items and duplicate keys by quick hashes.
//!
//! The hashes are not keyed. A collision only leads to an exact check that is linear too.

use super::Reader;
use super::buffer::{Buffer, Hashes};
use super::repeat::first_repeat;
use crate::kind::Kind;

const ODD: u64 = 0x9e37_79b9_7f4a_7c15;

#[inline]
fn mix(left: u64, right: u64) -> u64 {
    let product = u128::from(left ^ ODD) * u128::from(right ^ 0x2545_f491_4f6c_dd1d);
    (product as u64) ^ (product >> 64) as u64
}

#[inline]
fn hash_text(text: &str) -> u64 {
    let bytes = text.as_bytes();
    let len = bytes.len() as u64;
    if let Some(last) = bytes.last_chunk::<8>() {
        let words = bytes.as_chunks::<8>().0.iter().map(|word| u64::from_le_bytes(*word));
        mix(words.fold(len, mix), u64::from_le_bytes(*last))
    } else {
        mix(len, short_word(bytes))
    }
}

/// All the bytes of a string that has fewer than eight.
#[inline]
fn short_word(bytes: &[u8]) -> u64 {
    match (bytes.first_chunk(), bytes.last_chunk()) {
        (Some(first), Some(last)) => {
            u64::from(u32::from_le_bytes(*first)) << 32 | u64::from(u32::from_le_bytes(*last))
        }
        _ => bytes.iter().fold(0, |word, byte| word << 8 | u64::from(*byte)),
    }
}

/// A number below `2^bits`, for generated code to jump on before it compares a string with many.
#[inline]
pub fn bucket(text: &str, bits: u32) -> u32 {
    (hash_text(text).wrapping_mul(ODD) >> (64 - bits)) as u32
}

/// A quicker [`bucket`], for strings that differ within eight bytes of an end.
#[inline]
pub fn bucket_by_ends(text: &str, bits: u32) -> u32 {
    let bytes = text.as_bytes();
    let ends = match (bytes.first_chunk(), bytes.last_chunk()) {
        (Some(first), Some(last)) => {
            u64::from_le_bytes(*first).rotate_left(29) ^ u64::from_le_bytes(*last)
        }
        _ => short_word(bytes),
    };
    ((ends ^ ends >> 32).wrapping_add(bytes.len() as u64).wrapping_mul(ODD) >> (64 - bits)) as u32
}

/// The number of a string in a table that the generator filled from each string's bucket onwards.
/// Loading it costs less than a jump that the processor has not seen lately.
#[inline]
pub fn look_up(table: &[Option<(&str, u32)>], bucket: u32, text: &str) -> Option<u32> {
    let run = table.get(bucket as usize..)?.iter().map_while(|entry| *entry);
    run.into_iter().find(|(string, _)| *string == text).map(|(_, number)| number)
}

/// Equal for values that JSON Schema calls equal.
fn hash_value<R: Reader>(reader: &mut R, at: R::At) -> Option<(u64, R::End)> {
    let mut hash = 0;
    let end = match reader.kind(at) {
        Kind::Null => reader.null(at)?,
        Kind::Boolean => return reader.to_bool(at).map(|(value, end)| (1 + u64::from(value), end)),
        // Adding zero makes -0.0 positive.
        Kind::Number => {
            return reader
                .to_num(at)
                .map(|(number, end)| (mix(3, (number.to_f64() + 0.0).to_bits()), end));
        }
        Kind::String => return reader.with_str(at, |_, text| Some(hash_text(text))),
        Kind::Array => {
            hash = 4;
            reader.items(at, |reader, at| {
                let (item, end) = hash_value(reader, at)?;
                hash = mix(hash, item);
                Some(end)
            })?
        }
        Kind::Object => return hash_object(reader, at),
    };
    Some((hash, end))
}

fn hash_object<R: Reader>(reader: &mut R, at: R::At) -> Option<(u64, R::End)> {
    let (mut hash, mut keys) = (5u64, Buffer::<u64, 32>::new());
    let mut has_many_keys = false;
    let end = reader.members(at, |reader, key, at| {
        let (key, (value, end)) = (hash_text(key), hash_value(reader, at)?);
        hash = hash.wrapping_add(mix(key, value));
        has_many_keys |= keys.as_mut_slice().len() == 32;
        if !has_many_keys {
            keys.extend(&[key]);
        }
        Some(end)
    })?;
    if has_many_keys || keys.has_repeat() {
        reader.doubt(at);
    }
    Some((hash, end))
}

pub(super) fn all_differ<R: Reader>(reader: &mut R, at: R::At) -> bool {
    let (mut few, mut count) = ([0u64; 16], 0);
    let mut repeats = false;
    let finished = reader.items(at, |reader, at| {
        let (hash, end) = hash_value(reader, at)?;
        repeats |= few[..count].contains(&hash);
        *few.get_mut(count)? = hash;
        count += 1;
        Some(end)
    });
    if finished.is_none() {
        repeats = many_hashes_repeat(reader, at);
    }
    !repeats || first_repeat(reader, at).is_none()
}

#[inline(never)]
fn many_hashes_repeat<R: Reader>(reader: &mut R, at: R::At) -> bool {
    let mut hashes = Hashes::new();
    reader.items(at, |reader, at| {
        let (hash, end) = hash_value(reader, at)?;
        hashes.add(hash).then_some(end)
    });
    hashes.has_repeat()
}

/// Walks a value and sets `found` if some object in it may have a key twice.
pub(super) fn scan_keys<R: Reader>(reader: &mut R, at: R::At, found: &mut bool) -> Option<R::End> {
    match reader.kind(at) {
        Kind::Array => reader.items(at, |reader, at| scan_keys(reader, at, found)),
        Kind::Object => {
            let mut keys = Buffer::<u64, 32>::new();
            let mut count = 0;
            let end = reader.members(at, |reader, key, at| {
                count += 1;
                if count <= 32 {
                    keys.extend(&[hash_text(key)]);
                }
                if reader.kind(at).is_container() {
                    scan_keys(reader, at, found)
                } else {
                    reader.skip(at)
                }
            })?;
            *found |= if count <= 32 { keys.has_repeat() } else { many_keys_repeat(reader, at) };
            Some(end)
        }
        _ => reader.skip(at),
    }
}

#[inline(never)]
fn many_keys_repeat<R: Reader>(reader: &mut R, at: R::At) -> bool {
    let mut keys = Hashes::new();
    reader.members(at, |reader, key, at| keys.add(hash_text(key)).then(|| reader.skip(at))?);
    keys.has_repeat()
}
