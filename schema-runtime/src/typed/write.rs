//! Writes the members of generated types.

use super::{Codec, Coded, Data, Entries, Plain};
use crate::reader::Buffer;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use std::collections::BTreeSet;

/// Serializes through [`Data::write`].
pub struct Written<'d, T>(pub &'d T);

impl<T: Data> Serialize for Written<'_, T> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.write(serializer)
    }
}

/// A type that adds members to an object, which it may share with others.
#[doc(hidden)]
pub trait Fields {
    fn write_fields<M: SerializeMap>(&self, object: &mut Object<M>);
}

pub fn write_object<S: Serializer>(value: &impl Fields, serializer: S) -> Result<S::Ok, S::Error> {
    let mut object = Object {
        map: serializer.serialize_map(None)?,
        error: None,
        keys: Keys { taken: Buffer::new(), maps_to_come: 0, taken_by_maps: None },
    };
    value.write_fields(&mut object);
    match object.error {
        None => object.map.end(),
        Some(error) => Err(error),
    }
}

/// An object that is being written, with each key once: a map's entry yields to what came before.
///
/// It keeps the first error and then does nothing, which spares generated code a `?` on each field.
pub struct Object<M: SerializeMap> {
    map: M,
    error: Option<M::Error>,
    keys: Keys,
}

/// The keys that a map's entries yield to.
struct Keys {
    /// The keys of tags, and those of fields while a map with entries is to come.
    taken: Buffer<&'static str, 4>,
    maps_to_come: usize,
    taken_by_maps: Option<BTreeSet<String>>,
}

impl Keys {
    #[inline(never)]
    fn withhold(&mut self, key: &'static str) {
        self.taken.extend(&[key]);
    }

    /// Whether the key of a map's entry is still free.
    #[inline(never)]
    fn take(&mut self, key: &str) -> bool {
        let taken: &[&str] = self.taken.as_mut_slice();
        if taken.contains(&key) || self.taken_by_maps.as_ref().is_some_and(|it| it.contains(key)) {
            return false;
        }
        self.maps_to_come == 0 || self.taken_by_maps.get_or_insert_default().insert(key.to_owned())
    }
}

impl<M: SerializeMap> Object<M> {
    /// Announces a map. This comes before the fields, whose keys are not noted otherwise.
    #[inline]
    pub fn expect(&mut self, map: &impl Entries) {
        self.keys.maps_to_come += usize::from(map.entries().next().is_some());
    }

    /// Fails the writing unless this holds.
    #[inline]
    pub fn require(&mut self, holds: Result<(), M::Error>) {
        self.error = self.error.take().or(holds.err());
    }

    /// Keeps a key out of the maps: that of a tag which this case must not have.
    #[inline]
    pub fn withhold(&mut self, key: &'static str) {
        self.keys.withhold(key);
    }

    /// Writes a tag, or another member that has one value.
    #[inline(never)]
    pub fn constant(&mut self, key: &'static str, value: &(impl Serialize + ?Sized)) {
        self.withhold(key);
        self.member(key, value);
    }

    #[inline]
    pub fn put(&mut self, key: &'static str, value: &impl Data) {
        self.put_by::<Plain, _>(key, value);
    }

    /// Writes nothing for an absent member.
    #[inline]
    pub fn put_some(&mut self, key: &'static str, value: &Option<impl Data>) {
        self.put_some_by::<Plain, _>(key, value);
    }

    #[inline]
    pub fn put_entries(&mut self, map: &impl Entries<Value: Data>) {
        self.put_entries_by::<Plain, _>(map);
    }

    /// Not inlined, so that its code exists once for each type and not for each field.
    #[inline(never)]
    pub fn put_by<C: Codec<T>, T>(&mut self, key: &'static str, value: &T) {
        if self.keys.maps_to_come > 0 {
            self.withhold(key);
        }
        self.member(key, &Coded::<C, T>::new(value));
    }

    #[inline]
    pub fn put_some_by<C: Codec<T>, T>(&mut self, key: &'static str, value: &Option<T>) {
        if let Some(value) = value {
            self.put_by::<C, T>(key, value);
        }
    }

    #[inline(never)]
    pub fn put_entries_by<C: Codec<E::Value>, E: Entries>(&mut self, map: &E) {
        let mut entries = map.entries().peekable();
        self.keys.maps_to_come =
            self.keys.maps_to_come.saturating_sub(entries.peek().is_some().into());
        for (key, value) in entries {
            if self.keys.take(key) {
                self.member(key, &Coded::<C, _>::new(value));
            }
        }
    }

    #[inline]
    fn member(&mut self, key: &str, value: &(impl Serialize + ?Sized)) {
        if self.error.is_none()
            && let Err(error) = self.map.serialize_entry(key, value)
        {
            self.error = Some(error);
        }
    }
}

/// Takes whether each optional position of a tuple is filled. An array cannot skip one.
pub fn refuse_gaps<S: Serializer>(filled: &[bool]) -> Result<(), S::Error> {
    if filled.is_sorted_by(|earlier, later| earlier >= later) {
        return Ok(());
    }
    Err(serde::ser::Error::custom("a position of a tuple is `None` while a later one has a value"))
}
