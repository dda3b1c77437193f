//! Writes the members of generated types.

use super::{Data, Entries};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

/// Serializes through [`Data::write`].
pub struct Written<'d, T>(pub &'d T);

impl<T: Data> Serialize for Written<'_, T> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.write(serializer)
    }
}

/// A type that adds members to an object, which it may share with others.
pub trait Fields {
    fn write_fields<M: SerializeMap>(&self, map: &mut M) -> Result<(), M::Error>;
}

pub fn write_object<S: Serializer>(value: &impl Fields, serializer: S) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(None)?;
    value.write_fields(&mut map)?;
    map.end()
}

#[inline]
pub fn put<M: SerializeMap>(map: &mut M, key: &str, value: &impl Data) -> Result<(), M::Error> {
    map.serialize_entry(key, &Written(value))
}

/// Writes nothing for an absent member.
#[inline]
pub fn put_some<M: SerializeMap>(
    map: &mut M,
    key: &str,
    value: &Option<impl Data>,
) -> Result<(), M::Error> {
    value.as_ref().map_or(Ok(()), |value| put(map, key, value))
}

pub fn put_entries<M: SerializeMap>(
    map: &mut M,
    entries: &impl Entries<Value: Data>,
) -> Result<(), M::Error> {
    entries.entries().try_for_each(|(key, value)| put(map, key, value))
}

pub fn put_foreign_entries<M: SerializeMap>(
    map: &mut M,
    entries: &impl Entries<Value: Serialize>,
) -> Result<(), M::Error> {
    entries.entries().try_for_each(|(key, value)| map.serialize_entry(key, value))
}

/// Takes whether each optional position of a tuple is filled. An array cannot skip one.
pub fn refuse_gaps<S: Serializer>(filled: &[bool]) -> Result<(), S::Error> {
    if filled.is_sorted_by(|earlier, later| earlier >= later) {
        return Ok(());
    }
    Err(serde::ser::Error::custom("a position of a tuple is `None` while a later one has a value"))
}
