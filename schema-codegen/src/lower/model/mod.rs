//! The Rust types, as data for the emitter.

mod api;
mod choice;
mod fill;
mod nodes;
mod slots;

pub(crate) use api::*;
pub(crate) use choice::*;
pub(crate) use fill::*;

use crate::analyze::{SchemaId, TermId, Terms};
use crate::diagnostic::Diagnostic;
use crate::graph::{Literal, NodeId, PatternId};
use std::collections::BTreeMap;
use std::ops::Index;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TypeId(pub usize);

#[derive(Debug, Default)]
pub(crate) struct Model {
    /// The module that holds everything.
    pub module: String,
    pub types: Vec<TypeDef>,
    /// The types to write, roots first. The others were tried and not used.
    pub order: Vec<TypeId>,
    pub roots: Vec<TypeId>,
    /// The type that each root and definition of the user's files has, or is an alias of.
    pub definitions: Vec<(NodeId, TypeId)>,
    pub aliases: Vec<Alias>,
    /// The types of other modules, by their spelling in a [`Ty::Foreign`].
    pub externs: BTreeMap<String, Extern>,
    /// What `defaults = "fill"` has made of the tags with a default, by their enum and their key.
    pub tags: BTreeMap<(TypeId, String), Fill>,
    /// What the options ask for that may not compile.
    pub warnings: Vec<Diagnostic>,
}

/// A further name of a type: that of a definition, or of a place with an equal schema.
#[derive(Debug)]
pub(crate) struct Alias {
    pub name: String,
    pub naming: Naming,
    pub ty: Ty,
    /// The definition that it is the name of.
    pub node: Option<NodeId>,
    /// The schema in place whose field uses it, because the type is named after another place.
    pub place: Option<NodeId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Extern {
    pub path: String,
    pub node: NodeId,
    /// What its `Schema` impl enforces, if it has one.
    pub judged: SchemaId,
    /// The `option_bits` of the options that can make a difference to its file.
    pub telling_options: u16,
    /// For an alias of a type without a name, what that holds.
    pub plain: Option<Slot>,
}

impl Extern {
    /// The type at `path`, in a `Box` if its module is in such a cycle too.
    pub fn boxed_if_linked(path: &str) -> String {
        format!("rt::BoxedIf<{{ rt::About::<{path}>::HAS_EXTERNS }}, {path}>")
    }
}

impl Index<TypeId> for Model {
    type Output = TypeDef;
    fn index(&self, id: TypeId) -> &TypeDef {
        &self.types[id.0]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Ty {
    Any(Fallback),
    Null,
    Bool,
    /// The name of the primitive.
    Integer(&'static str),
    Float,
    String,
    List(Box<Ty>),
    /// Exactly this many items.
    Array(Box<Ty>, usize),
    /// Its keys are strings, or else this enum or newtype of strings.
    Map(Option<TypeId>, Box<Ty>),
    Nullable(Box<Ty>),
    Boxed(Box<Ty>),
    Named(TypeId),
    /// The user's own type, as an option spelled it.
    Foreign(String),
}

impl Ty {
    /// The type inside all the containers.
    pub fn leaf(&self) -> &Ty {
        match self {
            Ty::List(inner)
            | Ty::Array(inner, _)
            | Ty::Map(_, inner)
            | Ty::Nullable(inner)
            | Ty::Boxed(inner) => inner.leaf(),
            _ => self,
        }
    }

    /// The generated type that it is, perhaps in a `Box`.
    pub fn generated(&self) -> Option<TypeId> {
        match self {
            Ty::Named(id) => Some(*id),
            Ty::Boxed(inner) => inner.generated(),
            _ => None,
        }
    }

    /// The type inside the containers that need no heap, and how many values of it they hold.
    pub fn inline(&self) -> (&Ty, usize) {
        match self {
            Ty::Nullable(inner) => inner.inline(),
            Ty::Array(inner, length) => {
                let (ty, count) = inner.inline();
                (ty, count * length)
            }
            _ => (self, 1),
        }
    }

    pub fn inline_mut(&mut self) -> &mut Ty {
        match self {
            Ty::Nullable(inner) | Ty::Array(inner, _) => inner.inline_mut(),
            _ => self,
        }
    }

    pub fn is_foreign(&self) -> bool {
        matches!(self.leaf(), Ty::Foreign(_))
    }
}

/// Why a place holds a `Value`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fallback {
    pub reason: Reason,
    pub node: Option<NodeId>,
}

/// A `Value` is one type, whatever the reason for it.
impl PartialEq for Fallback {
    fn eq(&self, _: &Fallback) -> bool {
        true
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    Anything,
    NoType,
    Nothing,
    ListsContainers,
    NotInferred,
    TooComplex,
    TooDeep,
}

#[derive(Debug, Default)]
pub(crate) struct TypeDef {
    pub name: String,
    pub naming: Naming,
    pub shape: Shape,
    /// What its `Schema` impl enforces. `None` for a part, which only checks its own fields.
    pub schema: Option<SchemaId>,
    /// The terms of `schema` for the JSON types that it holds.
    pub terms: Terms,
    /// The nodes that all apply to it, for its docs and its errors.
    pub nodes: Vec<NodeId>,
    /// The nodes whose options apply to it.
    pub sources: Vec<NodeId>,
    /// Whether reading must validate first. Only `proof` clears it.
    pub is_guarded: bool,
    pub has_default: bool,
    /// The schema's own `default`, which `Default` gives, for an enum or a newtype.
    pub default: Option<Init>,
    /// Whether it serves places that describe it differently, and so has no docs.
    pub has_mixed_docs: bool,
    /// Whether it serves places with different defaults, and so has none. Only edition 2 shares those.
    pub has_mixed_defaults: bool,
    pub api: Api,
}

/// The claim of a type to its name. The least rank gets it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Naming {
    pub rank: Rank,
    /// Put before the name to tell it from an equal one of another file.
    pub qualifier: String,
    /// The name of the root or definition, and then a word for each step from there.
    pub path: Vec<String>,
    /// The short title of a schema in place.
    pub title: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    Given,
    Root,
    OwnDefinition,
    OtherDefinition,
    Operation,
    /// It serves several places.
    Shared,
    #[default]
    Inline,
}

#[derive(Debug, Default)]
pub(crate) enum Shape {
    /// Holds nothing: for the option `types = false`.
    #[default]
    Unit,
    Newtype(Slot),
    Struct(Record),
    Tuple(Tuple),
    Enum(Enum),
}

/// A place that holds a value.
#[derive(Clone, Debug)]
pub(crate) struct Slot {
    pub ty: Ty,
    pub schema: SchemaId,
    /// Whether reading must validate first. Only `proof` clears it.
    pub is_guarded: bool,
    /// The nodes that all apply to it.
    pub nodes: Vec<NodeId>,
    /// `ty` with the names of aliases in it, where it has any.
    pub spelled: Option<Ty>,
}

impl Slot {
    /// The type as declarations show it.
    pub fn shown(&self) -> &Ty {
        self.spelled.as_ref().unwrap_or(&self.ty)
    }
}

#[derive(Debug)]
pub(crate) struct Tuple {
    pub positions: Vec<Slot>,
    /// How many of them must be there.
    pub required: usize,
    pub rest: Option<Slot>,
}

/// The members of an object, or those that one of its cases holds.
#[derive(Debug, Default)]
pub(crate) struct Record {
    pub fields: Vec<Field>,
    /// Members that always have one value, and so have no field.
    pub constants: Vec<(String, Literal)>,
    pub forbidden: Vec<String>,
    pub unknown: Unknown,
    /// What else is asked of the object, beside the schema of each member.
    pub rules: Vec<TermId>,
    /// The rules that change no type.
    pub validator_rules: Vec<LeftRule>,
}

/// A rule of an object that only the validator enforces.
#[derive(Debug)]
pub(crate) struct LeftRule {
    pub term: TermId,
    /// The keys that it is about.
    pub keys: Vec<String>,
    /// Editions 1 and 2 give none.
    pub why: Option<WhyLeft>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum WhyLeft {
    /// It asks about no tag, JSON type or exclusive keys.
    NoDecider,
    OnlyKeys,
    SameFields,
    HeldElsewhere,
    TooManyCopies,
}

/// What happens to a member that no field takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Unknown {
    #[default]
    Refuse,
    /// It is validated and dropped, or it belongs to the record around this one.
    Skip(SchemaId),
}

#[derive(Debug)]
pub(crate) struct Field {
    pub name: String,
    pub slot: Slot,
    pub role: Role,
    pub preset: Option<Preset>,
    pub fill: Option<Fill>,
    pub misfit: Misfit,
    pub is_deprecated: bool,
}

impl Field {
    pub fn new(name: String, slot: Slot, role: Role) -> Field {
        Field {
            name,
            slot,
            role,
            preset: None,
            fill: None,
            misfit: Misfit::Invalid,
            is_deprecated: false,
        }
    }

    pub fn key(&self) -> Option<&str> {
        match &self.role {
            Role::Required(key) | Role::Optional(key, _) => Some(key),
            Role::Part | Role::Entries(_) => None,
        }
    }
}

/// What a field holds in a value that was made without naming it.
#[derive(Debug)]
pub(crate) enum Preset {
    /// The tag that stands for the struct. `new` fills it in, and so does `Default`.
    Tag(Init),
    /// The `default` of a required property. Only `Default` fills it in.
    Default(Init),
    /// What reading gives an absent member, and so do `new` and `Default`.
    Filled(Init),
}

/// What it means if the member of an optional field is no value of the field's type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Misfit {
    Invalid,
    /// If it is `null`, the field is `None`.
    NullIsAbsent,
    /// The same, and the `null` is kept with the other keys, so that it is written back.
    NullIsUnknown,
    /// It is like a member with any other key, since only some branches give it a type.
    Unknown,
}

#[derive(Debug)]
pub(crate) enum Role {
    Required(String),
    Optional(String, Option<Init>),
    /// An enum whose variants hold further members of the same object.
    Part,
    /// A map of the members that match the pattern, or else of all that are left. The slot is
    /// that of one value.
    Entries(Option<PatternId>),
}

#[derive(Debug)]
pub(crate) struct Enum {
    pub variants: Vec<Variant>,
    pub choice: Choice,
    /// The variant that an empty object has.
    pub default: Option<usize>,
}

impl Enum {
    pub fn is_fieldless(&self) -> bool {
        self.variants.iter().all(|variant| matches!(variant.payload, Payload::Constant(_)))
    }

    /// The variant for all values that are not listed, if the rest are constants.
    pub fn open_variant(&self) -> Option<(&Variant, &Slot)> {
        let Choice::ByValueElse(index) = self.choice else { return None };
        let variant = &self.variants[index];
        if let Payload::Wrapped(slot) = &variant.payload { Some((variant, slot)) } else { None }
    }

    pub fn is_of_values(&self) -> bool {
        self.is_fieldless() || self.open_variant().is_some()
    }

    /// The variants that are constants.
    pub fn constants(&self) -> impl Iterator<Item = (&Variant, &Literal)> {
        self.variants.iter().filter_map(|variant| {
            if let Payload::Constant(value) = &variant.payload {
                Some((variant, value))
            } else {
                None
            }
        })
    }
}

#[derive(Debug)]
pub(crate) struct Variant {
    pub name: String,
    /// The name that an earlier variant had taken, so that this one got a number.
    pub wanted_name: Option<String>,
    pub payload: Payload,
    /// The branch that it stands for, for its docs.
    pub node: Option<NodeId>,
    /// Its docs, where no branch has them.
    pub description: Option<String>,
    /// Members that the variant stands for, which the object that it wraps does not know of.
    pub tags: Vec<(String, Literal)>,
    /// In a part, the keys that the struct around it holds. The object that it wraps holds all others.
    pub outer_keys: Vec<String>,
    pub own_tags: Vec<OwnTag>,
    /// The tags that an object must lack to get this variant, which it therefore does not write.
    pub absent_tags: Vec<String>,
    pub is_deprecated: bool,
}

impl Variant {
    pub fn new(name: String, payload: Payload, node: Option<NodeId>) -> Variant {
        Variant {
            name,
            wanted_name: None,
            payload,
            node,
            description: None,
            tags: Vec::new(),
            outer_keys: Vec::new(),
            own_tags: Vec::new(),
            absent_tags: Vec::new(),
            is_deprecated: false,
        }
    }

    /// Whether the type in this variant gets every member of the object.
    pub fn wraps_all_members(&self) -> bool {
        self.tags.is_empty() && self.outer_keys.is_empty()
    }
}

#[derive(Debug)]
pub(crate) enum Payload {
    Constant(Literal),
    Wrapped(Slot),
    Record(Record),
    /// An array that starts with this constant, and its other items.
    Items(Literal, Tuple),
}

/// A default, as the Rust value that it reads as.
#[derive(Debug)]
pub(crate) enum Init {
    /// Of a primitive, a `String` or a `Value`.
    Plain(Ty, Literal),
    None,
    /// What the type's own `Default` gives.
    Default,
    Some(Box<Init>),
    Boxed(Box<Init>),
    List(Vec<Init>),
    Array(Vec<Init>),
    Map(Vec<(Init, Init)>),
    /// A struct or, with an index, a variant: one value for each of its fields.
    Build(TypeId, Option<usize>, Vec<Init>),
}
