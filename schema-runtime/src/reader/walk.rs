//! Finds the path to a place, once a document has failed.

use super::Reader;
use crate::error::Segment;
use crate::kind::Kind;

type Visit<'f, R> =
    dyn FnMut(&mut R, Step<'_>, <R as Reader>::At) -> Option<<R as Reader>::End> + 'f;

/// Calls `each` on the items or members of a value.
fn children<R: Reader>(reader: &mut R, at: R::At, each: &mut Visit<'_, R>) -> Option<R::End> {
    let mut count = 0;
    match reader.kind(at) {
        Kind::Object => reader.members(at, |reader, key, at| each(reader, Step::Key(key), at)),
        Kind::Array => reader.items(at, |reader, at| {
            count += 1;
            each(reader, Step::Index(count - 1), at)
        }),
        _ => reader.skip(at),
    }
}

#[derive(Clone, Copy)]
enum Step<'k> {
    Key(&'k str),
    Index(usize),
}

/// The path of the value with this address, and the value.
pub(crate) fn path_to<R: Reader>(
    reader: &mut R,
    root: R::At,
    address: usize,
) -> (Vec<Segment>, R::At) {
    fn search<R: Reader>(
        reader: &mut R,
        at: R::At,
        address: usize,
        found: &mut Option<(Vec<Segment>, R::At)>,
    ) -> Option<R::End> {
        if R::address(at) == address {
            *found = Some((Vec::new(), at));
            return None;
        }
        children(reader, at, &mut |reader, step, at| {
            let end = search(reader, at, address, found);
            if let Some((path, _)) = found {
                path.insert(
                    0,
                    match step {
                        Step::Key(key) => Segment::Key(key.to_owned()),
                        Step::Index(index) => Segment::Index(index),
                    },
                );
            }
            end
        })
    }
    let mut found = None;
    search(reader, root, address, &mut found);
    found.unwrap_or((Vec::new(), root))
}
