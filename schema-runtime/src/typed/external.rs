//! The types of another module, which the option `extern_path` names.
//!
//! That module may be generated or written by hand, and only rustc knows which. Each item here
//! that depends on it is inherent for the one, and comes from a trait for the other.

use super::{Codec, Data};
use crate::reader::Reader;
use crate::schema::Compiled;
use serde::Serializer;
use std::collections::BTreeMap;
use std::marker::PhantomData;

/// The bits of [`Compiled::OPTIONS`].
pub mod option_bits {
    pub const LENIENT: u16 = 1;
    pub const FORWARD_COMPATIBLE: u16 = 1 << 1;
    pub const EXACT_TYPES: u16 = 1 << 2;
    pub const IGNORED_FORMATS: u16 = 1 << 3;
    pub const REQUEST: u16 = 1 << 4;
    pub const RESPONSE: u16 = 1 << 5;
    pub const ASSERTED_FORMATS: u16 = 1 << 6;
    pub const PATCH: u16 = 1 << 7;
    pub const OWN_CHECKS: u16 = 1 << 8;

    /// With these a module accepts more.
    pub(super) const WIDENING: u16 =
        LENIENT | FORWARD_COMPATIBLE | EXACT_TYPES | IGNORED_FORMATS | REQUEST | RESPONSE;
    /// With these it accepts less.
    pub(super) const NARROWING: u16 = REQUEST | RESPONSE | ASSERTED_FORMATS | PATCH | OWN_CHECKS;
    /// Only the module that has one of these knows what it changes.
    pub const OPAQUE: u16 = PATCH | OWN_CHECKS;
}

/// Whether a generated type may refuse what a module with our options accepts. Only the
/// `telling` options make a difference to its schema.
pub const fn is_stricter(theirs: Option<u16>, ours: u16, telling: u16) -> bool {
    let Some(theirs) = theirs else { return false };
    let wider_here = ours & !theirs & option_bits::WIDENING;
    let narrower_there = theirs & (!ours | option_bits::OPAQUE) & option_bits::NARROWING;
    (wider_here | narrower_there) & telling != 0
}

/// Its function is deprecated for `true`, which is the one way to warn about another module.
pub struct Mismatch<const IS_FOUND: bool>;

impl Mismatch<false> {
    pub const fn extern_path() {}
}

impl Mismatch<true> {
    #[deprecated(note = "this module of `extern_path` was generated with stricter options, so \
        its types refuse documents that are valid here; give both the same `lenient`, \
        `forward_compatible`, `exact_types`, `direction` and `formats`, or allow `extern-mismatch`")]
    pub const fn extern_path() {}
}

/// A generated type whose own module is in a cycle with another. It must not ask for `Sized`, since the
/// size of a type may depend on it.
#[doc(hidden)]
pub trait HasExterns {}

/// What is known of a type of another module.
pub struct About<T: ?Sized>(PhantomData<T>);

/// A generated type, or a standard container of one.
#[doc(hidden)]
pub trait Generated {
    const OPTIONS: u16;
}

impl<T: Compiled> Generated for T {
    const OPTIONS: u16 = <T as Compiled>::OPTIONS;
}

impl<T: Generated> Generated for Vec<T> {
    const OPTIONS: u16 = T::OPTIONS;
}

impl<T: Generated> Generated for Option<T> {
    const OPTIONS: u16 = T::OPTIONS;
}

impl<K, T: Generated> Generated for BTreeMap<K, T> {
    const OPTIONS: u16 = T::OPTIONS;
}

impl<T: Generated> About<T> {
    pub const OPTIONS: Option<u16> = Some(T::OPTIONS);
}

impl<T: HasExterns + ?Sized> About<T> {
    pub const HAS_EXTERNS: bool = true;
}

pub trait AboutAny {
    const OPTIONS: Option<u16> = None;
    const HAS_EXTERNS: bool = false;
}

impl<T: ?Sized> AboutAny for About<T> {}

/// A type whose schema leads back to ours. It holds our type in turn, and so needs a `Box`, only
/// if its module has ours as an `extern_path`.
pub type BoxedIf<const IS_NEEDED: bool, T> = <Boxing<IS_NEEDED> as Hold>::As<T>;

pub struct Boxing<const IS_NEEDED: bool>;

pub trait Hold {
    type As<T>;
}

impl Hold for Boxing<true> {
    type As<T> = Box<T>;
}

impl Hold for Boxing<false> {
    type As<T> = T;
}

/// The codec of just one type, and of no other that a module may have in its place.
pub struct Only<T>(PhantomData<T>);

impl<T: Data> Codec<T> for Only<T> {
    #[inline]
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<T>) -> Option<R::End> {
        T::read(reader, at, slot)
    }

    #[inline]
    fn write<S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
        value.write(serializer)
    }
}

/// Reads and writes a `T` by the codec `C` if that can, and else by `Fallback`.
pub struct Either<C, Fallback, T>(PhantomData<(C, Fallback, T)>);

impl<C: Codec<T>, Fallback, T> Either<C, Fallback, T> {
    #[inline]
    pub fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<T>) -> Option<R::End> {
        // Each module numbers its own validators.
        let module = std::any::type_name::<T>().as_ptr().addr();
        let outer = std::mem::replace(&mut reader.state().module, module);
        let end = C::read(reader, at, slot);
        reader.state().module = outer;
        end
    }

    #[inline]
    pub fn write<S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
        C::write(value, serializer)
    }
}

impl<C, Fallback: Codec<T>, T> Codec<T> for Either<C, Fallback, T> {
    #[inline]
    fn read<R: Reader>(reader: &mut R, at: R::At, slot: &mut Option<T>) -> Option<R::End> {
        Fallback::read(reader, at, slot)
    }

    #[inline]
    fn write<S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
        Fallback::write(value, serializer)
    }
}

/// Makes `$codec<Fallback>` a codec of `$type`, which takes the way of `$direct` if `$may` holds.
#[doc(hidden)]
#[macro_export]
macro_rules! __extern_codec {
    ($codec:ident, $type:ty, $direct:ty, $may:expr) => {
        struct $codec<Fallback>(Fallback);

        impl<__F: $crate::__private::Codec<$type>> $crate::__private::Codec<$type> for $codec<__F> {
            #[inline]
            fn read<__R: $crate::__private::Reader>(
                reader: &mut __R,
                at: __R::At,
                slot: &mut ::core::option::Option<$type>,
            ) -> ::core::option::Option<__R::End> {
                match const { $may } {
                    true => {
                        $crate::__private::Either::<$direct, __F, $type>::read(reader, at, slot)
                    }
                    false => __F::read(reader, at, slot),
                }
            }

            #[inline]
            fn write<__S: $crate::__private::Serializer>(
                value: &$type,
                serializer: __S,
            ) -> ::core::result::Result<__S::Ok, __S::Error> {
                match const { $may } {
                    true => {
                        $crate::__private::Either::<$direct, __F, $type>::write(value, serializer)
                    }
                    false => __F::write(value, serializer),
                }
            }
        }
    };
}
