//! Lists, maps, boxes, nullable values and the user's own types.

use super::slot::read_then;
use super::{Data, Written};
use crate::kind::Kind;
use crate::reader::{Reader, Refusal};
use serde::de::DeserializeOwned;
use serde::{Serialize, Serializer};
use serde_json::{Map, Value};
use std::collections::BTreeMap;

/// `None` is `null`.
impl<T: Data> Data for Option<T> {
    #[inline]
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<Self>) -> Option<R::End> {
        let inner = slot.insert(None);
        if reader.kind(at) == Kind::Null { reader.null(at) } else { T::read(reader, at, inner) }
    }

    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.as_ref().map(Written).serialize(serializer)
    }
}

impl<T: Data> Data for Box<T> {
    #[inline]
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<Self>) -> Option<R::End> {
        super::wrap::<R, _, _>(slot, Box::new, |inner| T::read(reader, at, inner))
    }

    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        T::write(self, serializer)
    }
}

impl<T: Data> Data for Vec<T> {
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<Self>) -> Option<R::End> {
        let items = slot.insert(Vec::new());
        reader.items(at, |reader, at| item(reader, at, items))
    }

    fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter().map(Written))
    }
}

#[inline]
pub fn item<R: Reader, T: Data>(reader: &mut R, at: R::At, items: &mut Vec<T>) -> Option<R::End> {
    item_with::<R, T>(items, |slot| reader.read(at, slot))
}

#[inline]
pub fn item_with<R: Reader, T>(
    items: &mut Vec<T>,
    read: impl FnOnce(&mut Option<T>) -> Option<R::End>,
) -> Option<R::End> {
    read_then(read, |item| {
        items.push(item);
        Some(())
    })
}

/// `String`, or a fieldless enum of strings.
pub trait MapKey: Ord + Sized {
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

/// The two kinds of map that generated types hold.
pub trait Entries: Default {
    type Value;
    fn add(&mut self, key: &str, value: Self::Value) -> Option<()>;
    fn entries(&self) -> impl Iterator<Item = (&str, &Self::Value)>;
}

impl<K: MapKey, V> Entries for BTreeMap<K, V> {
    type Value = V;

    #[inline]
    fn add(&mut self, key: &str, value: V) -> Option<()> {
        self.insert(K::from_key(key)?, value);
        Some(())
    }

    fn entries(&self) -> impl Iterator<Item = (&str, &V)> {
        self.iter().map(|(key, value)| (key.as_key(), value))
    }
}

impl Entries for Map<String, Value> {
    type Value = Value;

    fn add(&mut self, key: &str, value: Value) -> Option<()> {
        self.insert(key.to_owned(), value);
        Some(())
    }

    fn entries(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.iter().map(|(key, value)| (key.as_str(), value))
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

macro_rules! map_data {
    ($([$($parameters:tt)*] $type:ty;)*) => {$(
        impl<$($parameters)*> Data for $type {
            fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<Self>) -> Option<R::End> {
                let map = slot.insert(Self::default());
                reader.members(at, |reader, key, at| entry(reader, key, at, map))
            }

            fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_map(self.entries().map(|(key, value)| (key, Written(value))))
            }
        }
    )*};
}

map_data! {
    [K: MapKey, V: Data] BTreeMap<K, V>;
    [] Map<String, Value>;
}

/// Reads a type that an option named, through its own `Deserialize`.
pub fn foreign<R: Reader, T: DeserializeOwned>(
    reader: &mut R,
    at: R::At,
    slot: &mut Option<T>,
) -> Option<R::End> {
    let (value, end) = reader.to_value(at)?;
    match T::deserialize(value) {
        Ok(converted) => *slot = Some(converted),
        Err(error) => {
            reader.state().refuse(R::address(at), Refusal::Conversion(error.to_string()));
            return None;
        }
    }
    Some(end)
}
