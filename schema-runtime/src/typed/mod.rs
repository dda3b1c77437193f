//! Reads and writes the Rust types that schemas become.

mod collections;
mod macros;
mod scalars;
mod slot;
mod write;

pub use collections::{Entries, MapKey, entry, entry_with, foreign, item, item_with};
pub use scalars::{display, parse, read_key};
pub use slot::build;
pub use write::{
    Fields, Written, put, put_entries, put_foreign_entries, put_some, refuse_gaps, write_object,
};

use crate::reader::Reader;
use serde::Serializer;

/// A type that a generated type can hold.
pub trait Data: Sized {
    /// Fills the slot on success. A large value would be copied at each level if it were returned.
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<Self>) -> Option<R::End>;
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error>;
}

/// Puts what was read in the slot.
#[inline]
pub fn fill<T, End>(slot: &mut Option<T>, read: Option<(T, End)>) -> Option<End> {
    let (value, end) = read?;
    *slot = Some(value);
    Some(end)
}

/// Reads a value and puts it, wrapped in a variant or a newtype, in the slot.
#[inline]
pub fn wrap<R: Reader, T, W>(
    slot: &mut Option<W>,
    wrapper: impl FnOnce(T) -> W,
    read: impl FnOnce(&mut Option<T>) -> Option<R::End>,
) -> Option<R::End> {
    slot::read_then(read, |inner| {
        *slot = Some(wrapper(inner));
        Some(())
    })
}
