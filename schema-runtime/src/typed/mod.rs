//! Reads and writes the Rust types that schemas become.

mod codec;
mod external;
mod macros;
mod maps;
mod own;
mod own_tag;
mod scalars;
mod slot;
mod variants;
mod wide;
mod write;

pub use codec::{Boxed, Codec, Coded, List, Nullable, Plain, item, item_with};
pub use external::*;
pub use maps::{Entries, MapKey, MapOf, entry, entry_with};
pub use own::{Own, OwnNumber, OwnString};
pub use own_tag::own_tag;
pub use scalars::{WithFraction, display, parse, read_key};
pub(crate) use scalars::{finite, write_null};
pub use slot::build;
pub use variants::{beside_fields, beside_tags, best_fit, is_outer_tag};
pub use write::{Fields, Object, Written, refuse_gaps, write_object};

use crate::kind::Kind;
use crate::reader::Reader;
use crate::{Error, ErrorKind, Errors};
use serde::Serializer;

/// A type that a generated type can hold.
#[doc(hidden)]
pub trait Data: Sized {
    /// Fills the slot on success. A large value would be copied at each level if it were returned.
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<Self>) -> Option<R::End>;
    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error>;
}

/// Takes the members that a [`Part`] does not hold. It is `dyn`, so that its code exists once and
/// not in each variant.
pub type Others<'o, R> =
    &'o mut dyn FnMut(&mut R, &str, <R as Reader>::At) -> Option<<R as Reader>::End>;

/// The enum of an object's cases, which holds some of the object's members.
#[doc(hidden)]
pub trait Part: Sized {
    /// Reads the variant in one pass over the object, and gives all other members to `others`.
    fn read_among<R: Reader>(
        reader: &mut R,
        at: R::At,
        slot: &mut Option<Self>,
        others: Others<'_, R>,
    ) -> Option<R::End>;
    fn holds_key(&self, key: &str) -> bool;
}

/// Takes a `null` for an absent member. Fails for any other value.
#[inline]
pub fn unless_null<R: Reader, T>(
    reader: &mut R,
    at: R::At,
    slot: &mut Option<T>,
) -> Option<R::End> {
    (reader.kind(at) == Kind::Null).then(|| *slot = None)?;
    reader.null(at)
}

/// The errors of a builder, given each required key and whether it was left out.
pub fn missing(keys: &[(&'static str, bool)]) -> Errors {
    let unset = keys.iter().filter(|(_, is_unset)| *is_unset);
    let errors =
        unset.map(|(property, _)| Error::new(ErrorKind::Required { property }, Vec::new()));
    Errors::new(errors.collect(), false)
        .unwrap_or_else(|| Errors::one(ErrorKind::Required { property: "" }, Vec::new()))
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
