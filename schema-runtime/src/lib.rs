//! What the types generated from a JSON Schema need at run time: the [`Schema`] trait and its [`Errors`].
//!
//! The types come from `schema_macros::include_schema!` or from `schema_codegen::Builder`. This
//! crate and the generator must have the same version.

#![deny(unsafe_code)]

mod base64;
mod bridge;
mod constant;
mod data;
mod defaults;
mod document;
mod embedded;
mod entry;
mod error;
#[doc(hidden)]
pub mod files;
#[doc(hidden)]
pub mod format;
mod from_strings;
mod guide;
mod kind;
mod number;
#[doc(hidden)]
pub mod pattern;
pub mod prelude;
mod quoted;
mod reader;
mod report;
mod schema;
mod secrets;
mod stack;
mod typed;
mod version;

pub use base64::Base64;
pub use defaults::WithDefaults;
pub use embedded::EmbeddedSchema;
pub use error::{AllowedValues, Error, ErrorKind, Errors, InstancePath, SchemaPath, Segment};
pub use files::FromFile;
pub use from_strings::FromStrings;
pub use quoted::Quoted;
pub use schema::{Schema, ToJson};
pub use serde_json::{Map, Value};
pub use {serde, serde_json};

/// Used by generated code and by the generator of the same version. Not public API.
#[doc(hidden)]
pub mod __private {
    pub use crate::__extern_codec as extern_codec;
    pub use crate::__require_idn as require_idn;
    pub use crate::__sendable as sendable;
    pub use crate::bridge::Form;
    pub use crate::constant::{Argument, Constant};
    pub use crate::data::{DataKeyword, DataRule, Formats, Start, Within, within};
    pub use crate::{__schemars_impls as schemars_impls, __utoipa_impls as utoipa_impls};
    pub mod embedded {
        pub use crate::embedded::{DRAFT, Entry, bundle, schemars, utoipa};
    }
    pub use crate::entry::interpreted;
    pub use crate::entry::tape::deserialize;
    pub use crate::error::{
        Excerpt, Template, edit_distance, escape_key, is_unprintable, template, without_quotes,
    };
    pub use crate::format;
    pub use crate::guide::{Branch, Guide, NOWHERE, Standing, Way, passes};
    pub use crate::kind::{Kind, Kinds};
    pub use crate::number::{Divisor, Num};
    pub use crate::pattern;
    pub use crate::reader::{
        Reader, Scalar, bucket, bucket_by_ends, has_bits, has_chars, key_bit, look_up,
    };
    pub use crate::report::{
        Frame, Messages, Occasion, Report, Script, Subschema, WHOLE, WRITTEN_WHOLE,
    };
    pub use crate::schema::Compiled;
    pub use crate::secrets::Hidden;
    pub use crate::stack::{Sendable, user_format, user_keyword};
    pub use crate::typed::*;
    pub use crate::version::is_version;
    pub use crate::{
        __integer_newtype_impls as integer_newtype_impls, __newtype_impls as newtype_impls,
        __newtype_key_impls as newtype_key_impls, __serde_impls as serde_impls,
        __string_newtype_impls as string_newtype_impls, __text_impls as text_impls,
        __try_from_integer as try_from_integer,
    };
    pub use serde::ser::{SerializeMap, SerializeSeq};
    pub use serde::{Serialize, Serializer};
    pub use serde_json::Value;
}

/// How many arrays and objects a document may nest inside each other.
pub const MAX_DEPTH: usize = 128;
