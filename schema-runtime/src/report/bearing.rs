//! Which errors a reason helps to explain.

use crate::error::{Detail, Error, ErrorKind, Segment};

/// The members of an object that a tag or a condition makes a difference to. An error in any other
/// member would be there anyway, so it gets no "because".
#[derive(Debug)]
pub struct Bearing {
    /// Whether `members` are the only ones that it makes a difference to, or the only exceptions.
    pub is_only: bool,
    pub members: &'static [&'static str],
    /// The keys that every case requires.
    pub always_required: &'static [&'static str],
}

impl Bearing {
    /// The object is `depth` steps along the error's path.
    pub(super) fn covers(&self, error: &Error, depth: usize) -> bool {
        let member = match (error.instance_path.segments().get(depth), &error.kind) {
            (Some(Segment::Key(key)), _) => key,
            (None, ErrorKind::Required { property }) => {
                return !self.always_required.contains(property);
            }
            (None, ErrorKind::Forbidden { property })
                if matches!(error.detail, Detail::Declared { .. }) =>
            {
                property
            }
            _ => return true,
        };
        self.members.contains(&member.as_str()) == self.is_only
    }
}
