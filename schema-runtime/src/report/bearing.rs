//! Which errors a reason helps to explain.

use crate::error::{Detail, Error, ErrorKind, Segment};

/// The members of an object that a tag or a condition makes a difference to. An error in any other
/// member would be there anyway, so it gets no "because".
///
/// It has whether the members listed next are the only such ones or the only exceptions, those
/// members, and the keys that every case requires.
pub(super) type Bearing = (bool, &'static [&'static str], &'static [&'static str]);

/// The object is `depth` steps along the error's path.
pub(super) fn bears_on(
    (is_only, members, always_required): &Bearing,
    error: &Error,
    depth: usize,
) -> bool {
    let member = match (error.instance_path.segments().get(depth), &error.kind) {
        (Some(Segment::Key(key)), _) => key,
        (None, ErrorKind::Required { property }) => return !always_required.contains(property),
        (None, ErrorKind::Forbidden { property })
            if matches!(error.detail, Detail::Declared { .. }) =>
        {
            property
        }
        _ => return true,
    };
    members.contains(&member.as_str()) == *is_only
}
