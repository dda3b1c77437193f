//! One schema object or boolean schema.

use super::{Literal, NodeId, PatternId};
use crate::source::Span;
use schema_runtime::__private::{Kinds, Num};

/// The default node is the schema `true`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Node {
    pub origin: Origin,
    pub notes: Notes,
    pub custom: Custom,
    /// The schema `false`.
    pub never: bool,
    pub types: Option<Types>,
    pub constant: Option<Literal>,
    pub enumeration: Option<Vec<Literal>>,
    pub number: NumberRules,
    pub string: StringRules,
    pub array: ArrayRules,
    pub object: ObjectRules,
    /// The targets of `$ref`, `$dynamicRef` and `$recursiveRef`.
    pub references: Vec<NodeId>,
    pub all_of: Vec<NodeId>,
    pub any_of: Option<Vec<NodeId>>,
    pub one_of: Option<Vec<NodeId>>,
    pub not: Option<NodeId>,
    pub condition: Option<Condition>,
    pub user_keywords: Vec<UserKeyword>,
}

impl Node {
    /// The subschemas that always apply to the same value.
    pub fn conjuncts(&self) -> impl Iterator<Item = NodeId> {
        self.references.iter().chain(&self.all_of).copied()
    }

    /// The subschemas that may apply to the same value, without `if` and `not`, which only test it.
    pub fn alternatives(&self) -> impl Iterator<Item = NodeId> {
        let branches = self.any_of.iter().chain(&self.one_of).flatten().copied();
        let outcomes = self.condition.iter().flat_map(|c| c.then.into_iter().chain(c.otherwise));
        branches.chain(outcomes).chain(self.object.dependent_schemas.iter().map(|(_, id)| *id))
    }

    /// Every subschema that is evaluated on the same value.
    pub fn in_place(&self) -> impl Iterator<Item = NodeId> {
        let tests = self.condition.iter().map(|c| c.test).chain(self.not);
        self.conjuncts().chain(self.alternatives()).chain(tests)
    }

    /// Every subschema that is evaluated on an item, a member or a key.
    pub fn nested(&self) -> impl Iterator<Item = NodeId> {
        let (array, object) = (&self.array, &self.object);
        let contains = array.contains.map(|contains| contains.schema);
        let items = [array.items, contains, array.unevaluated];
        let members = [object.additional, object.names, object.unevaluated];
        (array.prefix.iter().copied())
            .chain(object.properties.iter().map(|(_, id)| *id))
            .chain(object.patterns.iter().map(|(_, id)| *id))
            .chain(items.into_iter().chain(members).flatten())
    }
}

/// Where a node was written.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    pub span: Span,
    /// JSON pointer from the root of its file.
    pub pointer: String,
    /// Empty in the first root's file. Elsewhere the file's path from there, with `/`, or its URI.
    pub document: String,
    pub place: Place,
    /// Whether the name in `Place::Definition` is ours, made from an operation or from the keys
    /// that lead here. It gives way to the name of a real definition.
    pub is_named_after_operation: bool,
    /// Each keyword as it was spelled, in source order, with the span of its key.
    pub keywords: Vec<(String, Span)>,
}

impl Origin {
    pub fn keyword(&self, name: &str) -> Option<Span> {
        self.keywords.iter().find(|(written, _)| written == name).map(|(_, span)| *span)
    }
}

/// What a node is to the text around it. Types are named from this.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) enum Place {
    /// A whole file, with its stem.
    File(String),
    /// An entry of `$defs`, `definitions`, `components/schemas` or any other container that a
    /// reference points into, with its key.
    Definition(String),
    /// An entry of the parent's `properties`.
    Property(NodeId, String),
    /// The parent's `items` or `additionalItems`.
    Items(NodeId),
    /// The parent's `additionalProperties`, or an entry of its `patternProperties`.
    Values(NodeId),
    /// An entry of the parent's `allOf` or `extends`.
    Conjunct(NodeId),
    /// Any other subschema of the parent.
    Other(NodeId),
    /// Written nowhere: it stands for a construct of draft 3 or OpenAPI.
    #[default]
    Synthetic,
}

/// Annotations, which change no verdict. They are kept beside a `$ref` in every draft.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    pub title: Option<String>,
    pub description: Option<String>,
    pub default: Option<Literal>,
    pub examples: Vec<Literal>,
    /// The `format` as written, asserted or not.
    pub format: Option<String>,
}

/// What the options say about the type of this node. Each string was checked to parse as Rust.
#[derive(Clone, Debug, Default)]
pub(crate) struct Custom {
    pub rename: Option<String>,
    pub replace: Option<String>,
    pub derives: Vec<String>,
    /// Without the surrounding `#[` and `]`.
    pub attributes: Vec<String>,
    pub builder: bool,
}

/// The `type` keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Types {
    pub kinds: Kinds,
    /// Set where `kinds` has numbers only through `integer`.
    pub integer: Option<Integer>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Integer {
    /// `3.0` is an integer: draft 6 and later.
    ByValue,
    /// `3.0` is not: drafts 3 and 4.
    BySpelling,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct NumberRules {
    pub minimum: Option<Num>,
    pub exclusive_minimum: Option<Num>,
    pub maximum: Option<Num>,
    pub exclusive_maximum: Option<Num>,
    pub multiple_of: Option<Num>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct StringRules {
    pub min_length: Option<u64>,
    pub max_length: Option<u64>,
    pub pattern: Option<PatternId>,
    pub format: Option<Format>,
}

/// An asserted format.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Format {
    Standard(schema_runtime::__private::format::Standard),
    /// The path of the user's `fn(&str) -> bool`.
    User {
        name: String,
        function: String,
    },
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ArrayRules {
    pub prefix: Vec<NodeId>,
    /// For the items after `prefix`.
    pub items: Option<NodeId>,
    pub min_items: Option<u64>,
    pub max_items: Option<u64>,
    pub unique: bool,
    pub contains: Option<Contains>,
    pub unevaluated: Option<NodeId>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Contains {
    pub schema: NodeId,
    pub min: u64,
    pub max: Option<u64>,
    /// Whether matching items count as evaluated, as they do from 2020-12 on.
    pub evaluates: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ObjectRules {
    /// In source order, each key once.
    pub properties: Vec<(String, NodeId)>,
    pub patterns: Vec<(PatternId, NodeId)>,
    pub additional: Option<NodeId>,
    pub names: Option<NodeId>,
    pub required: Vec<String>,
    pub dependent_required: Vec<(String, Vec<String>)>,
    pub dependent_schemas: Vec<(String, NodeId)>,
    pub min_properties: Option<u64>,
    pub max_properties: Option<u64>,
    pub unevaluated: Option<NodeId>,
}

/// `if`, `then` and `else`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Condition {
    pub test: NodeId,
    pub then: Option<NodeId>,
    pub otherwise: Option<NodeId>,
}

/// A keyword that the `keyword` option gave a function.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct UserKeyword {
    pub name: String,
    /// The path of a `fn(instance: &Value, argument: &Value) -> Result<(), String>`.
    pub function: String,
    pub argument: Literal,
}
