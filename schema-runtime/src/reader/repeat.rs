//! JSON Schema's equality, for `uniqueItems`: `1` equals `1.0`, and the order of keys is no matter.

use super::buffer::Hashes;
use super::{Reader, sort_compactly};
use crate::kind::Kind;
use std::hash::{BuildHasher, RandomState};
use std::io::Write;

/// The indices of the first item that equals an earlier one, the earlier first.
///
/// It keeps one hash for each item. Their key is random, so that no document can make them collide.
#[cold]
pub(crate) fn first_repeat<R: Reader>(reader: &mut R, at: R::At) -> Option<(usize, usize)> {
    loop {
        let key = RandomState::new();
        let mut hashes = Hashes::new();
        find_item(reader, at, |spelling| !hashes.add(key.hash_one(spelling)));
        let repeated = hashes.into_repeated();
        if repeated.is_empty() {
            return None;
        }
        let mut is_seen = vec![false; repeated.len()];
        let (second, wanted) = find_item(reader, at, |spelling| {
            let known = repeated.binary_search(&key.hash_one(spelling));
            known.is_ok_and(|index| std::mem::replace(&mut is_seen[index], true))
        })?;
        let (first, _) = find_item(reader, at, |spelling| spelling == wanted)?;
        if first < second {
            return Some((first, second));
        }
    }
}

/// The index and the spelling of the first item whose spelling is wanted.
fn find_item<R: Reader>(
    reader: &mut R,
    at: R::At,
    mut is_wanted: impl FnMut(&[u8]) -> bool,
) -> Option<(usize, Vec<u8>)> {
    let (mut spelling, mut index, mut is_found) = (Vec::new(), 0, false);
    reader.items(at, |reader, at| {
        spelling.clear();
        let end = spell(reader, at, &mut spelling)?;
        is_found = is_wanted(&spelling);
        index += usize::from(!is_found);
        (!is_found).then_some(end)
    });
    is_found.then_some((index, spelling))
}

/// Appends bytes that two values share exactly if they are equal.
pub(crate) fn spell<R: Reader>(reader: &mut R, at: R::At, out: &mut Vec<u8>) -> Option<R::End> {
    // Each value ends in a byte that UTF-8 does not have.
    const END: u8 = 0xff;
    let spell_text = |text: &str, out: &mut Vec<u8>| {
        out.push(b'"');
        out.extend_from_slice(text.as_bytes());
    };
    let end = match reader.kind(at) {
        Kind::Null => reader.null(at).inspect(|_| out.push(b'n'))?,
        Kind::Boolean => {
            let (value, end) = reader.to_bool(at)?;
            out.push(if value { b't' } else { b'f' });
            end
        }
        Kind::Number => {
            let (number, end) = reader.to_num(at)?;
            match number.whole() {
                Some(whole) => write!(out, "{whole}").ok()?,
                None => write!(out, "{:e}", number.to_f64()).ok()?,
            }
            end
        }
        Kind::String => reader.string_where(at, |_, text| (spell_text(text, out), true).1)?,
        Kind::Array => {
            out.push(b'[');
            reader.items(at, |reader, at| spell(reader, at, out))?
        }
        Kind::Object => {
            out.push(b'{');
            let (start, mut members) = (out.len(), Vec::new());
            let end = reader.members(at, |reader, key, at| {
                let from = out.len();
                spell_text(key, out);
                let key_end = out.len();
                out.push(END);
                spell(reader, at, out).inspect(|_| members.push((from, key_end, out.len())))
            })?;
            // Of duplicate keys the last comes first, and stays.
            let key = |&(from, key_end, _): &(usize, usize, usize)| &out[from..key_end];
            sort_compactly(&mut members, |a, b| key(a).cmp(key(b)).then(b.cmp(a)).is_lt());
            members.dedup_by(|a, b| key(a) == key(b));
            let unsorted = out.split_off(start);
            for (from, _, to) in members {
                out.extend_from_slice(&unsorted[from - start..to - start]);
            }
            end
        }
    };
    out.push(END);
    Some(end)
}
