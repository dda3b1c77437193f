//! The impls that are the same for every generated type.

/// `Serialize` and a validating `Deserialize`, for a type of this `Form`, or else an object.
#[doc(hidden)]
#[macro_export]
macro_rules! __serde_impls {
    ($type:ident) => {
        $crate::__serde_impls!($type, Object);
    };
    ($type:ident, $form:ident) => {
        impl $crate::serde::Serialize for $type {
            fn serialize<S>(&self, serializer: S) -> ::core::result::Result<S::Ok, S::Error>
            where
                S: $crate::serde::Serializer,
            {
                $crate::__private::Data::write(self, serializer)
            }
        }

        impl<'de> $crate::serde::Deserialize<'de> for $type {
            fn deserialize<D>(deserializer: D) -> ::core::result::Result<Self, D::Error>
            where
                D: $crate::serde::Deserializer<'de>,
            {
                $crate::__private::deserialize(deserializer, $crate::__private::Form::$form)
            }
        }
    };
}

/// `Display` and `FromStr` of a fieldless enum.
#[doc(hidden)]
#[macro_export]
macro_rules! __text_impls {
    ($type:ident) => {
        $crate::__text_impls!($type, $crate::__private::display);
    };
    ($type:ident by as_str) => {
        $crate::__text_impls!($type, |value: &$type, to: &mut ::core::fmt::Formatter<'_>| to
            .pad(value.as_str()));
    };
    ($type:ident, $display:expr) => {
        impl ::core::fmt::Display for $type {
            #[inline]
            fn fmt(&self, formatter: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                let display = $display;
                display(self, formatter)
            }
        }

        impl ::core::str::FromStr for $type {
            type Err = $crate::Errors;

            #[inline]
            fn from_str(text: &str) -> ::core::result::Result<Self, $crate::Errors> {
                $crate::__private::parse(text)
            }
        }
    };
}

/// Lets a newtype be used as the value inside it.
#[doc(hidden)]
#[macro_export]
macro_rules! __newtype_impls {
    ($type:ident, $inner:ty) => {
        impl ::core::ops::Deref for $type {
            type Target = $inner;

            #[inline]
            fn deref(&self) -> &$inner {
                &self.0
            }
        }

        impl ::core::ops::DerefMut for $type {
            #[inline]
            fn deref_mut(&mut self) -> &mut $inner {
                &mut self.0
            }
        }

        impl ::core::convert::From<$inner> for $type {
            #[inline]
            fn from(inner: $inner) -> Self {
                Self(inner)
            }
        }
    };
}

/// Lets a newtype of a string be used as text.
#[doc(hidden)]
#[macro_export]
macro_rules! __string_newtype_impls {
    ($type:ident) => {
        $crate::__text_impls!($type, |value: &$type, to: &mut ::core::fmt::Formatter<'_>| to
            .pad(&value.0));

        impl ::core::convert::From<&str> for $type {
            #[inline]
            fn from(text: &str) -> Self {
                Self(::std::string::String::from(text))
            }
        }

        impl ::core::convert::From<$type> for ::std::string::String {
            #[inline]
            fn from(value: $type) -> Self {
                value.0
            }
        }

        impl ::core::convert::AsRef<str> for $type {
            #[inline]
            fn as_ref(&self) -> &str {
                &self.0
            }
        }

        impl ::core::borrow::Borrow<str> for $type {
            #[inline]
            fn borrow(&self) -> &str {
                &self.0
            }
        }
    };
}

/// Lets a newtype of an integer be used as a number.
#[doc(hidden)]
#[macro_export]
macro_rules! __integer_newtype_impls {
    ($type:ident, $inner:ty) => {
        $crate::__text_impls!($type, |value: &$type, to: &mut ::core::fmt::Formatter<'_>| {
            ::core::fmt::Display::fmt(&value.0, to)
        });

        impl ::core::convert::From<$type> for $inner {
            #[inline]
            fn from(value: $type) -> Self {
                value.0
            }
        }
    };
}

/// Lets a newtype of a string be the key of a map.
#[doc(hidden)]
#[macro_export]
macro_rules! __newtype_key_impls {
    ($type:ident) => {
        impl $crate::__private::MapKey for $type {
            #[inline]
            fn from_key(key: &str) -> ::core::option::Option<Self> {
                ::core::option::Option::Some(Self(::std::string::String::from(key)))
            }

            #[inline]
            fn as_key(&self) -> &str {
                &self.0
            }
        }
    };
}

/// The variant of an enum of integers that has this number.
#[doc(hidden)]
#[macro_export]
macro_rules! __try_from_integer {
    ($type:ident, $integer:ty) => {
        impl ::core::convert::TryFrom<$integer> for $type {
            type Error = $crate::Errors;

            #[inline]
            fn try_from(number: $integer) -> ::core::result::Result<Self, $crate::Errors> {
                $crate::Schema::from_value(&$crate::Value::from(number))
            }
        }
    };
}

/// The item of a `Compiled` impl for a type that holds no type of the user's.
#[doc(hidden)]
#[macro_export]
macro_rules! __sendable {
    () => {
        // SAFETY: the type consists of numbers, strings, standard collections, `Value` and other
        // such types, which are all `Send` and `Sync`.
        const SENDABLE: ::core::option::Option<$crate::__private::Sendable<Self>> =
            ::core::option::Option::Some(unsafe { $crate::__private::Sendable::new() });
    };
}
