//! The wording of values and reasons.

pub(super) use crate::lint::words::{brief, list, names, quoted};

use schema_runtime::__private::{Kind, Kinds};

/// `the value is an object`.
pub(super) fn value_is(kind: Kind) -> String {
    format!("the value is {}", crate::lint::words::kinds(Kinds::only(kind)))
}

/// `"mode" is absent, so the "if" holds`, or only the outcome if there is no reason to give.
pub(super) fn so(reason: &str, outcome: &str) -> String {
    if reason.is_empty() { outcome.to_owned() } else { format!("{reason}, so {outcome}") }
}

/// The form of a verb that goes with so many subjects.
pub(super) fn agree(count: usize, singular: &'static str, plural: &'static str) -> &'static str {
    if count == 1 { singular } else { plural }
}
