//! What the readers of text and of a tape share: both may meet a key twice in one object.

use super::{Reader, unique};
use crate::kind::Kind;
use serde_json::{Map, Number, Value};
use std::num::NonZeroUsize;
use std::ops::Range;

/// Never zero, so that `Option<End>` fits one register.
pub(crate) type End = NonZeroUsize;

/// What is known about duplicate keys.
#[derive(Default)]
pub(crate) struct Doubts {
    /// The last stretch that was searched.
    searched: Range<usize>,
    /// Whether a duplicate key may have changed a verdict.
    pub has_duplicates: bool,
}

impl Doubts {
    pub const NONE: Doubts = Doubts { searched: 0..usize::MAX, has_duplicates: false };
}

/// One pass over a document that lies in a buffer.
pub(crate) trait Pass: Reader<At = usize, End = End> + Send {
    fn root(&self) -> usize;
    /// Whether the pass reached the end of the document, with nothing to stop it.
    fn is_finished(&self, end: Option<End>) -> bool;
    fn doubts(&mut self) -> &mut Doubts;
    /// A reader of the same document that has seen none of it.
    fn afresh(&self) -> Self;

    /// [`Reader::doubt`].
    #[inline]
    fn search_keys(&mut self, at: usize) {
        if self.kind(at).is_container() && !self.doubts().searched.contains(&at) {
            search(self, at);
        }
    }

    /// Searches the whole document. Two keys with one hash count as duplicates.
    fn may_have_duplicates(&mut self) -> bool {
        self.doubts().has_duplicates || {
            let mut again = self.afresh();
            again.search_keys(again.root());
            again.doubts().has_duplicates
        }
    }
}

#[inline(never)]
fn search(reader: &mut impl Pass, at: usize) {
    let mut found = false;
    let end = unique::scan_keys(reader, at, &mut found);
    let doubts = reader.doubts();
    doubts.searched = at..end.map_or(usize::MAX, End::get);
    doubts.has_duplicates |= found;
}

/// [`Reader::to_value`].
pub(super) fn build_value(reader: &mut impl Pass, at: usize) -> Option<(Value, End)> {
    match reader.kind(at) {
        Kind::Null => reader.null(at).map(|end| (Value::Null, end)),
        Kind::Boolean => reader.to_bool(at).map(|(boolean, end)| (Value::Bool(boolean), end)),
        Kind::Number => number_value(reader, at),
        Kind::String => reader.with_str(at, |_, text| Some(Value::String(text.to_owned()))),
        Kind::Array => {
            let mut items = Vec::new();
            let end = reader.items(at, |reader, at| {
                build_value(reader, at).map(|(item, end)| (items.push(item), end).1)
            })?;
            Some((Value::Array(items), end))
        }
        Kind::Object => {
            let mut members = Map::new();
            let end = reader.members(at, |reader, key, at| {
                let (value, end) = build_value(reader, at)?;
                members.insert(key.to_owned(), value);
                Some(end)
            })?;
            Some((Value::Object(members), end))
        }
    }
}

fn number_value(reader: &mut impl Pass, at: usize) -> Option<(Value, End)> {
    let (number, end) = reader.to_exact_num(at)?;
    if crate::number::KEEPS_DIGITS
        && let Some(digits) = reader.digits(at)
    {
        return Some((digits.parse::<Number>().ok()?.into(), end));
    }
    Some((number.to_value(), end))
}
