//! Finds two equal items of an array.

use crate::number::Num;
use serde_json::Value;
use std::hash::{BuildHasher, RandomState};

/// Up to here, comparing every pair beats hashing.
const FEW: usize = 16;

/// A value nests more containers than there are levels left.
pub(super) struct TooDeep;

/// The indices of the first item that repeats an earlier one, the earlier first.
pub(super) fn first_repeat(
    items: &[Value],
    levels: usize,
    hashes: &mut Vec<(u64, usize)>,
) -> Result<Option<(usize, usize)>, TooDeep> {
    if items.len() <= FEW {
        return first_repeat_among(items, 0..items.len(), levels);
    }
    // The key is random, so that no document can make its items collide.
    let state = RandomState::new();
    hashes.clear();
    for (index, item) in items.iter().enumerate() {
        hashes.push((hash(item, levels, &state)?, index));
    }
    hashes.sort_unstable();
    let mut earliest: Option<(usize, usize)> = None;
    for alike in hashes.chunk_by(|left, right| left.0 == right.0) {
        let repeat = first_repeat_among(items, alike.iter().map(|(_, index)| *index), levels)?;
        earliest = earliest.into_iter().chain(repeat).min_by_key(|(_, second)| *second);
    }
    Ok(earliest)
}

fn first_repeat_among(
    items: &[Value],
    indices: impl Iterator<Item = usize> + Clone,
    levels: usize,
) -> Result<Option<(usize, usize)>, TooDeep> {
    for (earlier, second) in indices.clone().enumerate() {
        for first in indices.clone().take(earlier) {
            if equal(&items[first], &items[second], levels)? {
                return Ok(Some((first, second)));
            }
        }
    }
    Ok(None)
}

fn equal(left: &Value, right: &Value, levels: usize) -> Result<bool, TooDeep> {
    let inner = levels.checked_sub(1).ok_or(TooDeep);
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => Ok(Num::of(left) == Num::of(right)),
        (Value::Array(left), Value::Array(right)) if left.len() != right.len() => Ok(false),
        (Value::Array(left), Value::Array(right)) => {
            let inner = inner?;
            for (left, right) in left.iter().zip(right) {
                if !equal(left, right, inner)? {
                    return Ok(false);
                }
            }
            Ok(true)
        }
        (Value::Object(left), Value::Object(right)) if left.len() != right.len() => Ok(false),
        (Value::Object(left), Value::Object(right)) => {
            let inner = inner?;
            for (key, left) in left {
                if !right.get(key).map_or(Ok(false), |right| equal(left, right, inner))? {
                    return Ok(false);
                }
            }
            Ok(true)
        }
        _ => Ok(left == right),
    }
}

fn hash(value: &Value, levels: usize, state: &RandomState) -> Result<u64, TooDeep> {
    let inner = levels.checked_sub(1).ok_or(TooDeep);
    let mut sum = 0u64;
    Ok(match value {
        Value::Null => 0,
        Value::Bool(boolean) => 1 + u64::from(*boolean),
        Value::Number(number) => state.hash_one(Num::of(number)),
        Value::String(text) => state.hash_one(text),
        Value::Array(items) => {
            let inner = inner?;
            for item in items {
                sum = state.hash_one((sum, hash(item, inner, state)?));
            }
            state.hash_one((b'[', sum))
        }
        // Adding makes the order of the members irrelevant.
        Value::Object(members) => {
            let inner = inner?;
            for (key, value) in members {
                sum = sum.wrapping_add(state.hash_one((key, hash(value, inner, state)?)));
            }
            state.hash_one((b'{', sum))
        }
    })
}
