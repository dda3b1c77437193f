//! `JsonSchema` for generated types. The impls are a macro, so this crate needs no schemars.
//!
//! One expansion serves schemars 1 and 0.8, whose traits differ in the types of their methods. A
//! glob import of the crate hides the [`stand_ins`] for the names that it has, and [`Version`]
//! picks by what is left.

use super::{Entry, Refer, for_each_subschema, resolved, with_type};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::borrow::Cow;

/// A type that this version of schemars does not have.
pub enum Absent {}

pub mod stand_ins {
    pub use super::{Absent as Schema, Absent as SchemaGenerator};
    pub mod schema {
        pub use super::Schema;
    }
    pub mod r#gen {
        pub use super::SchemaGenerator;
    }
}

/// Implemented by what `schemars::Schema` means: only version 1 has that name.
#[doc(hidden)]
pub trait Version {
    const IS_OLD: bool;
    type Either<New, Old>;
    type Name;
}

impl<T: Serialize> Version for T {
    const IS_OLD: bool = false;
    type Either<New, Old> = New;
    type Name = Cow<'static, str>;
}

impl Version for Absent {
    const IS_OLD: bool = true;
    type Either<New, Old> = Old;
    type Name = String;
}

/// An entry as a `Schema`. `refer` registers a definition with the generator.
pub fn schema<V: Version, S: Serialize + DeserializeOwned + From<bool>>(
    table: &[Entry],
    index: usize,
    refer: &mut dyn FnMut(usize) -> S,
) -> S {
    let refer: Refer<'_> = &mut |index| serde_json::to_value(refer(index)).unwrap_or(true.into());
    let mut schema = with_type(&table[index], resolved(table, index, refer));
    if V::IS_OLD {
        respell_tuples(&mut schema);
    }
    // Version 0.8 cannot hold every schema, such as one with a length of over 32 bits.
    serde_json::from_value(schema).unwrap_or_else(|_| true.into())
}

/// Version 0.8 writes draft 7, where `items` beside `prefixItems` would be for all items.
#[inline]
fn respell_tuples(schema: &mut Value) {
    let Value::Object(keywords) = schema else { return };
    for_each_subschema(keywords, &mut respell_tuples);
    if let Some(prefix) = keywords.remove("prefixItems")
        && let Some(rest) = keywords.insert("items".to_owned(), prefix)
    {
        keywords.insert("additionalItems".to_owned(), rest);
    }
}

/// Each entry is a type to the generator, which can then name it and keep it apart from the user's.
#[doc(hidden)]
#[macro_export]
macro_rules! __schemars_impls {
    ([$($schemars:tt)+], $table:ident, $fingerprint:literal, [$($entry:literal)*], $($type:ident = $index:literal,)*) => {
        const _: () = {
            use $crate::__private::embedded::schemars::stand_ins::*;
            use $($schemars)+ as __schemars;
            const _: () = {
                use __schemars::*;
                use $crate::__private::embedded::schemars as __rt;

                type __Schema = <Schema as __rt::Version>::Either<Schema, schema::Schema>;
                type __Generator = <Schema as __rt::Version>::Either<SchemaGenerator, r#gen::SchemaGenerator>;
                type __Name = <Schema as __rt::Version>::Name;
                type __Id = ::std::borrow::Cow<'static, ::core::primitive::str>;
                struct __Entry<const INDEX: ::core::primitive::usize>;

                #[inline]
                fn __id(index: ::core::primitive::usize) -> __Id {
                    ::std::borrow::Cow::Owned(::std::format!("{}/{index}", $fingerprint))
                }

                #[inline]
                fn __schema(index: ::core::primitive::usize, generator: &mut __Generator) -> __Schema {
                    let registers: &[fn(&mut __Generator) -> __Schema] =
                        &[$(__Generator::subschema_for::<__Entry<$entry>>),*];
                    __rt::schema::<Schema, _>(&self::$table, index, &mut |index| registers[index](generator))
                }

                impl<const INDEX: ::core::primitive::usize> __schemars::JsonSchema for __Entry<INDEX> {
                    fn schema_name() -> __Name {
                        ::core::convert::From::from(self::$table[INDEX].name)
                    }
                    fn schema_id() -> __Id {
                        __id(INDEX)
                    }
                    fn json_schema(generator: &mut __Generator) -> __Schema {
                        __schema(INDEX, generator)
                    }
                }

                $(impl __schemars::JsonSchema for self::$type {
                    #[doc(hidden)]
                    #[inline]
                    fn schema_name() -> __Name {
                        ::core::convert::From::from(self::$table[$index].name)
                    }
                    #[doc(hidden)]
                    #[inline]
                    fn schema_id() -> __Id {
                        __id($index)
                    }
                    #[doc(hidden)]
                    #[inline]
                    fn json_schema(generator: &mut __Generator) -> __Schema {
                        __schema($index, generator)
                    }
                })*
            };
        };
    };
}
