//! What a type offers besides its declaration.

use super::Ty;
use crate::graph::Literal;

#[derive(Debug, Default)]
pub(crate) struct Api {
    /// The standard traits that its shape gives it.
    pub standard_derives: Vec<&'static str>,
    /// The paths of further derive macros, from the options.
    pub derives: Vec<String>,
    pub is_deprecated: bool,
    /// Whether it has `Display` and `FromStr` as a newtype of a string or an integer.
    pub is_like_text: bool,
    /// Whether a map has it for its keys.
    pub is_map_key: bool,
    /// The primitive that an enum of integers converts to and from.
    pub integer: Option<&'static str>,
    pub has_discriminants: bool,
    pub new: Option<Arguments>,
    /// The fields that `new` takes, by index, in the order that it takes them.
    pub arguments: Vec<usize>,
    /// The name of its builder.
    pub builder: Option<String>,
    pub accessors: Vec<Accessor>,
    pub default_accessors: Vec<DefaultAccessor>,
    /// The positions among [`Shape::slots`](super::Shape::slots) of what `Debug` does not show.
    pub hidden_slots: std::collections::BTreeSet<usize>,
    /// Whether it can be wrapped by a variant with [`tags`](super::Variant::tags).
    pub drops_tags: bool,
}

/// How `new` takes strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arguments {
    AsTheyAre,
    Converted,
}

/// A method of an enum, for a member that all its variants hold.
#[derive(Clone, Debug)]
pub(crate) struct Accessor {
    pub name: String,
    pub key: String,
    /// Without `Option` and `Box`.
    pub ty: Ty,
    pub is_optional: bool,
    /// By variant.
    pub sources: Vec<Source>,
}

/// A method of an enum, for a member that has a default in some variant.
#[derive(Debug)]
pub(crate) struct DefaultAccessor {
    pub name: String,
    /// The variants that have the member, each with the index of its field.
    pub fields: Vec<(usize, usize)>,
}

/// Where a variant has the member of an [`Accessor`].
#[derive(Clone, Debug)]
pub(crate) enum Source {
    /// In the field of this name, its own or that of the struct that it wraps, within this many `Option`s.
    Field { name: String, options: usize },
    /// Behind an accessor of the enum that it wraps.
    Accessor { name: String, is_optional: bool },
}

/// A tag that a variant could write with the value of another.
#[derive(Debug)]
pub(crate) struct OwnTag {
    pub key: String,
    pub values: Vec<Literal>,
    /// Whether the values are those that it must not have, and not those that it may.
    pub are_foreign: bool,
}
