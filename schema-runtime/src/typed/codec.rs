//! Lists, boxes and nullable values, around any type.
//!
//! [`Data`] cannot be implemented for a type of a third crate, nor for a list of those. For such a
//! field, generated code names a codec that mirrors its type:
//!
//! ```text
//! Vec<Option<Uuid>>              List<Nullable<OwnString>>
//! IndexMap<String, Vec<Pet>>     MapOf<Plain>
//! ```

use super::slot::read_then;
use super::{Data, write_null};
use crate::kind::Kind;
use crate::reader::Reader;
use serde::{Serialize, Serializer};
use std::marker::PhantomData;

/// [`Data`] for `T`, implemented on a stand-in.
pub trait Codec<T> {
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<T>) -> Option<R::End>;
    fn write<S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error>;
}

/// Serializes through a codec.
pub struct Coded<'v, C, T>(&'v T, PhantomData<C>);

impl<'v, C, T> Coded<'v, C, T> {
    #[inline]
    pub fn new(value: &'v T) -> Self {
        Coded(value, PhantomData)
    }
}

impl<C: Codec<T>, T> Serialize for Coded<'_, C, T> {
    #[inline]
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        C::write(self.0, serializer)
    }
}

/// For a type that needs no codec.
pub struct Plain;
/// For an `Option` whose `None` is `null`.
pub struct Nullable<C>(C);
pub struct Boxed<C>(C);
pub struct List<C>(C);

impl<T: Data> Codec<T> for Plain {
    #[inline(always)]
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<T>) -> Option<R::End> {
        T::read(reader, at, slot)
    }

    #[inline(always)]
    fn write<S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
        value.write(serializer)
    }
}

impl<T, C: Codec<T>> Codec<Option<T>> for Nullable<C> {
    #[inline]
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<Option<T>>) -> Option<R::End> {
        let inner = slot.insert(None);
        if reader.kind(at) == Kind::Null { reader.null(at) } else { C::read(reader, at, inner) }
    }

    fn write<S: Serializer>(value: &Option<T>, serializer: S) -> Result<S::Ok, S::Error> {
        match value {
            Some(value) => C::write(value, serializer),
            None => write_null(serializer),
        }
    }
}

impl<T, C: Codec<T>> Codec<Box<T>> for Boxed<C> {
    #[inline]
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<Box<T>>) -> Option<R::End> {
        super::wrap::<R, _, _>(slot, Box::new, |inner| C::read(reader, at, inner))
    }

    fn write<S: Serializer>(value: &Box<T>, serializer: S) -> Result<S::Ok, S::Error> {
        C::write(value, serializer)
    }
}

impl<T, C: Codec<T>> Codec<Vec<T>> for List<C> {
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<Vec<T>>) -> Option<R::End> {
        let items = slot.insert(Vec::new());
        reader.items(at, |reader, at| item_with::<R, T>(items, |it| reader.read_by::<C, T>(at, it)))
    }

    fn write<S: Serializer>(items: &Vec<T>, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(items.iter().map(Coded::<C, T>::new))
    }
}

impl<T, C: Codec<T>, const N: usize> Codec<[T; N]> for List<C> {
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<[T; N]>) -> Option<R::End> {
        let mut items = [const { None }; N];
        let mut places = items.iter_mut();
        let end = reader.items(at, |reader, at| reader.read_by::<C, T>(at, places.next()?))?;
        if items.iter().any(Option::is_none) {
            return None;
        }
        *slot = Some(items.map(|item| item.unwrap_or_else(|| unreachable!("all are filled"))));
        Some(end)
    }

    fn write<S: Serializer>(items: &[T; N], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(items.iter().map(Coded::<C, T>::new))
    }
}

/// Implements [`Data`] for a container of `Data`, by its codec.
macro_rules! data_by_codec {
    ($([$($parameters:tt)*] $type:ty: $codec:ty;)*) => {$(
        impl<$($parameters)*> Data for $type {
            #[inline(always)]
            fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<Self>) -> Option<R::End> {
                <$codec>::read(reader, at, slot)
            }

            #[inline(always)]
            fn write<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                <$codec>::write(self, serializer)
            }
        }
    )*};
}

data_by_codec! {
    [T: Data] Option<T>: Nullable<Plain>;
    [T: Data] Box<T>: Boxed<Plain>;
    [T: Data] Vec<T>: List<Plain>;
    [T: Data, const N: usize] [T; N]: List<Plain>;
    [K: super::MapKey + Ord, V: Data + 'static] std::collections::BTreeMap<K, V>: super::MapOf<Plain>;
    [] serde_json::Map<String, serde_json::Value>: super::MapOf<Plain>;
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
