//! The Rust types, as data for the emitter.

use crate::analyze::{SchemaId, Terms};
use crate::graph::{Literal, NodeId, PatternId};
use schema_runtime::__private::Kinds;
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
    /// Further names of a type: those of definitions that only refer to it.
    pub aliases: Vec<(String, TypeId)>,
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
    /// Its keys are strings, or else the values of this enum.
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
            Ty::List(inner) | Ty::Map(_, inner) | Ty::Nullable(inner) | Ty::Boxed(inner) => {
                inner.leaf()
            }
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

#[derive(Debug)]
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
    /// Whether reading must validate first, because the shape does not enforce all of the schema.
    pub is_guarded: bool,
    pub has_default: bool,
}

/// The claim of a type to its name. The least one gets it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Naming {
    pub rank: Rank,
    /// Put before the name to tell it from an equal one of another file.
    pub qualifier: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Rank {
    Given,
    Root,
    OwnDefinition,
    OtherDefinition,
    Inline,
}

#[derive(Debug)]
pub(crate) enum Shape {
    /// Holds nothing: for the option `types = false`.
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
    /// Whether reading must validate first.
    pub is_guarded: bool,
    /// The nodes that all apply to it.
    pub nodes: Vec<NodeId>,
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
    /// Whether reading it, with each slot's guard, enforces all of its schema.
    pub is_exact: bool,
    /// For each rule that changes no type, the keys that it is about.
    pub validator_rules: Vec<Vec<String>>,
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
}

#[derive(Debug)]
pub(crate) struct Variant {
    pub name: String,
    pub payload: Payload,
    /// The branch that it stands for, for its docs.
    pub node: Option<NodeId>,
}

#[derive(Debug)]
pub(crate) enum Payload {
    Constant(Literal),
    Wrapped(Slot),
    Record(Record),
}

/// How the variant of a valid value is found. Numbers are indices of variants.
#[derive(Clone, Debug)]
pub(crate) enum Choice {
    Variant(usize),
    Impossible,
    /// The variant whose constant equals the value.
    ByValue,
    ByKind(Vec<(Kinds, Choice)>),
    ByTag {
        path: Vec<String>,
        named: Vec<(Vec<Literal>, Choice)>,
        other: Box<Choice>,
        absent: Box<Choice>,
    },
    /// The first whose schema holds, or else the last one.
    FirstMatch(Vec<(SchemaId, usize)>, usize),
}

impl Choice {
    /// The choice and all that are inside it.
    pub fn flatten(&self) -> Vec<&Choice> {
        let inner: Vec<&Choice> = match self {
            Choice::ByKind(arms) => arms.iter().map(|(_, choice)| choice).collect(),
            Choice::ByTag { named, other, absent, .. } => {
                named.iter().map(|(_, choice)| choice).chain([&**other, absent]).collect()
            }
            _ => Vec::new(),
        };
        std::iter::once(self).chain(inner.into_iter().flat_map(Choice::flatten)).collect()
    }
}

/// A default, as the Rust value that it reads as.
#[derive(Debug)]
pub(crate) enum Init {
    /// Of a primitive, a `String` or a `Value`.
    Plain(Ty, Literal),
    None,
    Some(Box<Init>),
    Boxed(Box<Init>),
    List(Vec<Init>),
    Map(Vec<(Init, Init)>),
    /// A struct or, with an index, a variant: one value for each of its fields.
    Build(TypeId, Option<usize>, Vec<Init>),
}

/// Written once for `&` and once for `&mut`.
macro_rules! slots_of {
    ($shape:expr, $iter:ident, $($borrow:tt)+) => {
        match $shape {
            Shape::Unit => Vec::new(),
            Shape::Newtype(slot) => vec![slot],
            Shape::Struct(record) => record.fields.$iter().map(|field| $($borrow)+ field.slot).collect(),
            Shape::Tuple(tuple) => tuple.positions.$iter().chain(tuple.rest.$iter()).collect(),
            Shape::Enum(Enum { variants, .. }) => (variants.$iter())
                .flat_map(|variant| match $($borrow)+ variant.payload {
                    Payload::Constant(_) => Vec::new(),
                    Payload::Wrapped(slot) => vec![slot],
                    Payload::Record(record) => record.fields.$iter().map(|field| $($borrow)+ field.slot).collect(),
                })
                .collect(),
        }
    };
}

impl Shape {
    pub fn slots(&self) -> Vec<&Slot> {
        slots_of!(self, iter, &)
    }

    pub fn slots_mut(&mut self) -> Vec<&mut Slot> {
        slots_of!(self, iter_mut, &mut)
    }

    pub fn records(&self) -> Vec<&Record> {
        match self {
            Shape::Struct(record) => vec![record],
            Shape::Enum(Enum { variants, .. }) => (variants.iter())
                .filter_map(|variant| {
                    if let Payload::Record(record) = &variant.payload { Some(record) } else { None }
                })
                .collect(),
            _ => Vec::new(),
        }
    }

    /// In the same order as [`Shape::records`].
    pub fn records_mut(&mut self) -> Vec<&mut Record> {
        match self {
            Shape::Struct(record) => vec![record],
            Shape::Enum(Enum { variants, .. }) => (variants.iter_mut())
                .filter_map(|variant| {
                    if let Payload::Record(record) = &mut variant.payload {
                        Some(record)
                    } else {
                        None
                    }
                })
                .collect(),
            _ => Vec::new(),
        }
    }

    /// For each of [`Shape::slots`], whether its values live in a `Vec` or a map.
    pub fn slots_on_heap(&self) -> Vec<bool> {
        let of_record = |record: &Record| {
            record.fields.iter().map(|field| matches!(field.role, Role::Entries(_))).collect()
        };
        match self {
            Shape::Unit => Vec::new(),
            Shape::Newtype(_) => vec![false],
            Shape::Struct(record) => of_record(record),
            Shape::Tuple(tuple) => tuple
                .positions
                .iter()
                .map(|_| false)
                .chain(tuple.rest.iter().map(|_| true))
                .collect(),
            Shape::Enum(Enum { variants, .. }) => (variants.iter())
                .flat_map(|variant| match &variant.payload {
                    Payload::Constant(_) => Vec::new(),
                    Payload::Wrapped(_) => vec![false],
                    Payload::Record(record) => of_record(record),
                })
                .collect(),
        }
    }
}

impl Payload {
    pub fn slot_count(&self) -> usize {
        match self {
            Payload::Constant(_) => 0,
            Payload::Wrapped(_) => 1,
            Payload::Record(record) => record.fields.len(),
        }
    }
}
