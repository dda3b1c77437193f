//! Maps of any crate.

use super::slot::read_then;
use super::{Codec, Coded, Data};
use crate::reader::Reader;
use serde::Serializer;

/// `String`, or a generated type that is one.
#[doc(hidden)]
pub trait MapKey: Sized + 'static {
    fn from_key(key: &str) -> Option<Self>;
    fn as_key(&self) -> &str;
}

impl MapKey for String {
    #[inline]
    fn from_key(key: &str) -> Option<String> {
        Some(key.to_owned())
    }

    #[inline]
    fn as_key(&self) -> &str {
        self
    }
}

/// A map, known only by the standard traits. Members are added in the document's order.
#[doc(hidden)]
pub trait Entries: Default {
    type Value: 'static;
    fn add(&mut self, key: &str, value: Self::Value) -> Option<()>;
    fn entries(&self) -> impl Iterator<Item = (&str, &Self::Value)>;
}

impl<M, K: MapKey, V: 'static> Entries for M
where
    M: Default + IntoIterator<Item = (K, V)> + Extend<(K, V)>,
    for<'m> &'m M: IntoIterator<Item = (&'m K, &'m V)>,
{
    type Value = V;

    #[inline]
    fn add(&mut self, key: &str, value: V) -> Option<()> {
        self.extend(std::iter::once((K::from_key(key)?, value)));
        Some(())
    }

    #[inline]
    fn entries(&self) -> impl Iterator<Item = (&str, &V)> {
        self.into_iter().map(|(key, value)| (key.as_key(), value))
    }
}

/// The codec of a map whose values have the codec `C`.
pub struct MapOf<C>(C);

impl<M: Entries, C: Codec<M::Value>> Codec<M> for MapOf<C> {
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<M>) -> Option<R::End> {
        let map = slot.insert(M::default());
        reader.members(at, |reader, key, at| {
            entry_with::<R, M>(key, map, |value| reader.read_by::<C, _>(at, value))
        })
    }

    fn write<S: Serializer>(map: &M, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(map.entries().map(|(key, value)| (key, Coded::<C, _>::new(value))))
    }
}

pub fn entry<R: Reader, M: Entries<Value: Data>>(
    reader: &mut R,
    key: &str,
    at: R::At,
    map: &mut M,
) -> Option<R::End> {
    entry_with::<R, M>(key, map, |slot| reader.read(at, slot))
}

#[inline]
pub fn entry_with<R: Reader, M: Entries>(
    key: &str,
    map: &mut M,
    read: impl FnOnce(&mut Option<M::Value>) -> Option<R::End>,
) -> Option<R::End> {
    read_then(read, |value| map.add(key, value))
}
