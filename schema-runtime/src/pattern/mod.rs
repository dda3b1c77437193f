//! The engines that run compiled patterns, and the parser that the generator shares with the
//! `regex` format.

mod backtrack;
mod dfa;
mod late;
mod program;
mod run;
mod simulate;
pub mod syntax;

pub use dfa::Dfa;
pub(crate) use late::{Late, Unusable};
pub use program::{Assertion, Look, Op, Program, Side};
pub use run::run;

/// Code points, as sorted inclusive ranges that do not overlap.
pub type Ranges<'a> = &'a [(u32, u32)];

/// Whether `ranges` holds `point`.
#[inline]
pub fn contains(ranges: Ranges<'_>, point: u32) -> bool {
    let index = ranges.partition_point(|&(_, last)| last < point);
    ranges.get(index).is_some_and(|&(first, _)| first <= point)
}
