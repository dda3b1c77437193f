//! Finds the variant of an object, and reads it beside its tags.

use super::Others;
use crate::reader::Reader;

/// Of the alternatives that accept an object, the one that knows the most of its keys, or else the
/// first. One of them must accept it. `knowers` gives those that know a key, and `scores` has a
/// zero for each.
pub fn best_fit<R: Reader>(
    reader: &mut R,
    at: R::At,
    scores: &mut [usize],
    knowers: fn(&str) -> &'static [usize],
    mut accepts: impl FnMut(&mut R, usize) -> bool,
) -> usize {
    // A key that is there twice would count twice.
    reader.doubt(at);
    // Zero is kept for an alternative that has been tried.
    scores.fill(1);
    reader.members(at, |reader, key, at| {
        knowers(key).iter().for_each(|knower| scores[*knower] += 1);
        reader.skip(at)
    });
    for _ in 1..scores.len() {
        let best = take_best(scores);
        if accepts(reader, best) {
            return best;
        }
    }
    take_best(scores)
}

fn take_best(scores: &mut [usize]) -> usize {
    let best = (0..scores.len()).rev().max_by_key(|position| scores[*position]).unwrap_or(0);
    scores[best] = 0;
    best
}

/// Reads the struct inside a variant that stands for these members, which the struct then skips.
#[inline]
pub fn beside_tags<R: Reader>(
    reader: &mut R,
    at: R::At,
    keys: &[&'static str],
    read: impl FnOnce(&mut R) -> Option<R::End>,
) -> Option<R::End> {
    let tags = reader.state().outer_tags();
    let before = tags.len();
    tags.extend(keys.iter().map(|key| (R::address(at), *key)));
    let end = read(reader);
    reader.state().outer_tags().truncate(before);
    end
}

/// The same for a variant of a part, where the members with `outer_keys` go to the struct around it.
pub fn beside_fields<R: Reader>(
    reader: &mut R,
    at: R::At,
    [tags, outer_keys]: [&[&'static str]; 2],
    others: Others<'_, R>,
    read: impl FnOnce(&mut R) -> Option<R::End>,
) -> Option<R::End> {
    beside_tags(reader, at, tags, |reader| beside_tags(reader, at, outer_keys, read))?;
    reader.members(at, |reader, key, at| match outer_keys.contains(&key) {
        true => others(reader, key, at),
        false => reader.skip(at),
    })
}

/// Whether a variant around the object stands for this member of it.
#[inline]
pub fn is_outer_tag<R: Reader>(reader: &mut R, object: R::At, key: &str) -> bool {
    reader.state().has_outer_tag(R::address(object), key)
}
