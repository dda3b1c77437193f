//! One schema object or boolean schema.

use super::{DataRule, Literal, NodeId, PatternId};
use crate::source::Span;
use schema_runtime::__private::{Kind, Kinds, Num, Occasion};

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
    pub data_rules: Vec<DataRule>,
}

impl Node {
    /// Whether it is a file or a definition.
    pub fn is_named(&self) -> bool {
        self.name().is_some()
    }

    /// Whether that name is its author's, and not one that an operation gave it.
    pub fn is_definition(&self) -> bool {
        self.is_named() && !self.origin.is_named_after_operation
    }

    /// The key of a definition, or the stem of a file.
    pub fn name(&self) -> Option<&str> {
        if let Place::File(name) | Place::Definition(name) = &self.origin.place {
            Some(name)
        } else {
            None
        }
    }

    /// Whether both ask the same of a value, given that their subschemas do.
    pub fn has_same_rules(&self, other: &Node) -> bool {
        fn rules(it: &Node) -> impl PartialEq {
            let own = (it.never, it.types, &it.constant, &it.enumeration, &it.number, &it.string);
            let inner = (&it.array, &it.object, &it.references, &it.all_of, &it.any_of, &it.one_of);
            (own, inner, it.not, it.condition, &it.user_keywords, &it.data_rules)
        }
        rules(self) == rules(other)
    }

    pub fn property(&self, key: &str) -> Option<NodeId> {
        self.object.properties.iter().find(|(own, _)| own == key).map(|(_, id)| *id)
    }

    /// The values of `const`, or else of `enum`.
    pub fn listed(&self) -> Option<&[Literal]> {
        self.constant.as_ref().map(std::slice::from_ref).or(self.enumeration.as_deref())
    }

    /// Lets an `enum` of strings or integers take any other value of its JSON types too.
    pub fn open_enumeration(&mut self) -> bool {
        let Some(types) = self.enumeration.as_deref().and_then(Types::of_open_values) else {
            return false;
        };
        let kinds = self.types.map_or(types.kinds, |own| own.kinds & types.kinds);
        let integer = self.types.map_or(types.integer, |own| own.integer);
        self.types = Some(Types { kinds, integer });
        self.notes.known_values = self.enumeration.take().unwrap_or_default();
        self.notes.known_values.retain(|value| *value != Literal::Null);
        true
    }

    /// The branches of `oneOf`, or else of `anyOf`.
    pub fn branches(&self) -> Option<&[NodeId]> {
        self.one_of.as_deref().or(self.any_of.as_deref())
    }

    /// The one JSON type beside null that `type` allows.
    pub fn only_kind(&self) -> Option<Kind> {
        let kinds = self.types?.kinds.without(Kind::Null);
        kinds.iter().next().filter(|_| kinds.len() == 1)
    }

    /// Whether it is an array whose `enum` has only scalars, and so can only mean its items.
    pub fn lists_values_of_its_items(&self) -> bool {
        let kinds = || self.enumeration.iter().flatten().map(Literal::kind);
        self.only_kind() == Some(Kind::Array)
            && self.array.prefix.is_empty()
            && kinds().any(|kind| kind != Kind::Null)
            && !kinds().any(Kind::is_container)
    }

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
    /// Whether it is the union of the children of the schema that is written here.
    pub is_family: bool,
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
    /// The `$id` as written.
    pub id: Option<String>,
    pub title: Option<String>,
    pub description: Option<String>,
    pub comment: Option<String>,
    pub default: Option<Literal>,
    pub examples: Vec<Literal>,
    /// The `format` as written, asserted or not.
    pub format: Option<String>,
    pub content_encoding: Option<String>,
    pub content_media_type: Option<String>,
    pub deprecated: bool,
    pub read_only: bool,
    pub write_only: bool,
    /// Whether its `format` is not asserted only because no option says what to do with formats.
    pub is_format_unchecked: bool,
    /// Whether `format_type` gives its `format` a type that is known not to read it.
    pub has_unfit_format_type: bool,
    /// Its own messages for errors. The first that fits an error is taken.
    pub messages: Vec<(Occasion<String>, String)>,
    /// Whether it allows `null` only as another way to leave the property out.
    pub null_means_absent: bool,
    /// Whether `forward_compatible` leaves it as it is, here or in the module that has its type.
    pub may_not_grow: bool,
    /// Whether one branch of its union stands for all tags that the others do not have.
    pub has_default_branch: bool,
    /// Values that are worth a name, although others are valid too.
    pub known_values: Vec<Literal>,
    pub value_notes: Vec<ValueNote>,
    /// For each `discriminator` that picks this schema: its property, and the values that do.
    pub tags: Vec<(String, Vec<Literal>)>,
    /// The one key of a `mapping` for this schema, which names its variant although it has further tags.
    pub mapped_name: Option<String>,
}

impl Notes {
    /// Whether no message may show the value.
    pub fn is_secret(&self) -> bool {
        self.write_only || self.format.as_deref() == Some("password")
    }
}

/// What a vendor's extension says of one value of an enum.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ValueNote {
    pub value: Literal,
    pub name: Option<String>,
    pub description: Option<String>,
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
    /// It changes no type, so [`Custom::is_set`] does not count it.
    pub embeds_schema: bool,
}

impl Custom {
    pub fn is_set(&self) -> bool {
        self.rename.is_some()
            || self.replace.is_some()
            || self.builder
            || !(self.derives.is_empty() && self.attributes.is_empty())
    }
}

/// The `type` keyword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Types {
    pub kinds: Kinds,
    /// Set where `kinds` has numbers only through `integer`.
    pub integer: Option<Integer>,
}

impl Types {
    /// The JSON types of these values, if they are strings or integers, and perhaps null.
    pub fn of_open_values(values: &[Literal]) -> Option<Types> {
        let kinds: Kinds = values.iter().map(Literal::kind).collect();
        let can_grow = |value: &Literal| match value {
            Literal::Number(number) => number.is_integer(),
            other => matches!(other, Literal::String(_) | Literal::Null),
        };
        let integer = kinds.has(Kind::Number).then_some(Integer::ByValue);
        (values.iter().all(can_grow) && !kinds.without(Kind::Null).is_empty())
            .then_some(Types { kinds, integer })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Integer {
    /// `3.0` is an integer: draft 6 and later.
    ByValue,
    /// `3.0` is not: drafts 3 and 4.
    BySpelling,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct NumberRules {
    pub minimum: Option<Num>,
    pub exclusive_minimum: Option<Num>,
    pub maximum: Option<Num>,
    pub exclusive_maximum: Option<Num>,
    pub multiple_of: Option<Num>,
}

#[derive(Clone, Debug, Default, PartialEq)]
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

#[derive(Clone, Debug, Default, PartialEq)]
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Contains {
    pub schema: NodeId,
    pub min: u64,
    pub max: Option<u64>,
    /// Whether matching items count as evaluated, as they do from 2020-12 on.
    pub evaluates: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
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
#[derive(Clone, Copy, Debug, PartialEq)]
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
