//! Goes between paths and places, once a document has failed.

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

impl Step<'_> {
    fn is(self, segment: &Segment) -> bool {
        match (self, segment) {
            (Step::Key(key), Segment::Key(wanted)) => key == wanted,
            (Step::Index(index), Segment::Index(wanted)) => index == *wanted,
            _ => false,
        }
    }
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

/// The address of the value at each path, in one pass. Of duplicate keys the last counts.
pub(crate) fn addresses<R: Reader>(
    reader: &mut R,
    root: R::At,
    paths: &[Vec<Segment>],
) -> Vec<usize> {
    fn visit<R: Reader>(
        reader: &mut R,
        at: R::At,
        wanted: &[(usize, &[Segment])],
        found: &mut [usize],
    ) -> Option<R::End> {
        wanted.iter().for_each(|(index, _)| found[*index] = R::address(at));
        if wanted.iter().all(|(_, path)| path.is_empty()) {
            return reader.skip(at);
        }
        children(reader, at, &mut |reader, step, at| {
            let inside = wanted.iter().filter_map(|(index, path)| {
                path.split_first()
                    .filter(|(first, _)| step.is(first))
                    .map(|(_, rest)| (*index, rest))
            });
            visit(reader, at, &inside.collect::<Vec<_>>(), found)
        })
    }
    let mut found = vec![0; paths.len()];
    visit(
        reader,
        root,
        &paths.iter().map(Vec::as_slice).enumerate().collect::<Vec<_>>(),
        &mut found,
    );
    found
}
