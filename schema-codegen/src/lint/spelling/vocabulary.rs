//! The keywords of every draft, and words that people write in their place.

use crate::diagnostic::nearest_slip;
use crate::load::{Data, Json};
use schema_runtime::__private::Kind;

/// What the value of a keyword looks like.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Schema,
    /// One schema, or a list of them.
    Schemas,
    Object,
    List,
    Number,
    Text,
    Flag,
    TypeNames,
    Any,
}

impl Shape {
    pub fn fits(self, value: &Json) -> bool {
        match (self, &value.data) {
            (Shape::Any, _)
            | (Shape::Schema | Shape::Schemas | Shape::Flag, Data::Boolean(_))
            | (Shape::Schema | Shape::Schemas | Shape::Object, Data::Object(_))
            | (Shape::List, Data::Array(_))
            | (Shape::Number, Data::Number(_))
            | (Shape::Text, Data::String(_)) => true,
            (Shape::Schemas, Data::Array(items)) => {
                items.iter().all(|item| Shape::Schema.fits(item))
            }
            (Shape::TypeNames, Data::Array(items)) => items.iter().all(|item| self.fits(item)),
            (Shape::TypeNames, Data::String(name)) => TYPE_NAMES.contains(&&**name),
            _ => false,
        }
    }
}

pub(super) const TYPE_NAMES: [&str; 7] =
    ["null", "boolean", "integer", "number", "string", "array", "object"];

/// The keywords that can change a verdict in some draft.
const RULES: [(Shape, &[&str]); 9] = [
    (Shape::TypeNames, &["type", "disallow"]),
    (
        Shape::Object,
        &[
            "properties",
            "patternProperties",
            "dependencies",
            "dependentSchemas",
            "dependentRequired",
        ],
    ),
    (Shape::Text, &["$ref", "$dynamicRef", "$recursiveRef", "pattern", "format"]),
    (Shape::List, &["enum", "required"]),
    (Shape::Schemas, &["items", "prefixItems", "allOf", "anyOf", "oneOf", "extends"]),
    (
        Shape::Schema,
        &[
            "additionalProperties",
            "additionalItems",
            "unevaluatedProperties",
            "unevaluatedItems",
            "propertyNames",
            "contains",
            "not",
            "if",
            "then",
            "else",
        ],
    ),
    (
        Shape::Number,
        &[
            "minimum",
            "maximum",
            "exclusiveMinimum",
            "exclusiveMaximum",
            "multipleOf",
            "divisibleBy",
            "minLength",
            "maxLength",
            "minItems",
            "maxItems",
            "minContains",
            "maxContains",
            "minProperties",
            "maxProperties",
        ],
    ),
    (Shape::Flag, &["uniqueItems"]),
    (Shape::Any, &["const"]),
];

const ANNOTATIONS: [(Shape, &[&str]); 5] = [
    (
        Shape::Text,
        &[
            "description",
            "title",
            "$schema",
            "$id",
            "id",
            "$comment",
            "$anchor",
            "$dynamicAnchor",
            "contentEncoding",
            "contentMediaType",
        ],
    ),
    (Shape::Any, &["default", "example"]),
    (Shape::List, &["examples"]),
    (Shape::Object, &["definitions", "$defs", "$vocabulary", "contentSchema"]),
    (Shape::Flag, &["deprecated", "readOnly", "writeOnly", "$recursiveAnchor"]),
];

/// Words that are too far from a keyword to be found as a slip of the hand.
const SYNONYMS: [(&str, &[&str]); 17] = [
    ("const", &["constant", "equals"]),
    ("enum", &["allowedValues", "enumeration"]),
    ("properties", &["property", "props"]),
    ("patternProperties", &["patternProperty"]),
    (
        "additionalProperties",
        &["additionalProperty", "additionalProps", "allowAdditionalProperties"],
    ),
    ("required", &["requiredProperties", "mandatory"]),
    ("minimum", &["min", "minValue"]),
    ("maximum", &["max", "maxValue"]),
    ("exclusiveMinimum", &["exclusiveMin", "minimumExclusive", "minExclusive"]),
    ("exclusiveMaximum", &["exclusiveMax", "maximumExclusive", "maxExclusive"]),
    ("minLength", &["minLen", "minimumLength"]),
    ("maxLength", &["maxLen", "maximumLength"]),
    ("minItems", &["minimumItems", "minElements"]),
    ("maxItems", &["maximumItems", "maxElements"]),
    ("uniqueItems", &["unique"]),
    ("pattern", &["regex"]),
    ("else", &["elseIf", "elseif", "elif", "otherwise"]),
];

/// Keywords of validators' extensions and of proposals, each with the standard way to say it.
const EXTENSIONS: [(Shape, &[&str], &str); 9] = [
    (
        Shape::Any,
        &["switch", "select", "selectCases", "propertyDependencies"],
        "write the cases with `if`, `then` and `else`, or with `oneOf`",
    ),
    (
        Shape::Any,
        &["formatMinimum", "formatMaximum", "formatExclusiveMinimum", "formatExclusiveMaximum"],
        IN_CODE,
    ),
    (Shape::List, &["uniqueItemProperties", "patternRequired"], IN_CODE),
    (Shape::List, &["prohibited"], "give each name the schema `false` in `properties`"),
    (Shape::List, &["range", "exclusiveRange"], "write `minimum` and `maximum`"),
    (Shape::Any, &["regexp"], "write `pattern`"),
    (
        Shape::Any,
        &["allRequired", "anyRequired", "oneRequired", "deepRequired"],
        "write `required`",
    ),
    (Shape::Object, &["deepProperties"], "nest `properties`"),
    (Shape::Object, &["$merge", "$patch"], "combine the schemas with `allOf`"),
];
const IN_CODE: &str = "check it in code, or give it a function with the `keyword` option";

fn shape_in(table: &[(Shape, &[&str])], word: &str) -> Option<Shape> {
    table.iter().find(|(_, words)| words.contains(&word)).map(|(shape, _)| *shape)
}

pub(super) fn rule_shape(word: &str) -> Option<Shape> {
    shape_in(&RULES, word)
}

pub(super) fn is_annotation(word: &str) -> bool {
    shape_in(&ANNOTATIONS, word).is_some()
}

pub(in crate::lint) fn is_keyword(word: &str) -> bool {
    is_annotation(word) || rule_shape(word).is_some()
}

/// The keywords that could have this value.
pub(super) fn keywords_for(value: &Json) -> impl Iterator<Item = &'static str> {
    let fitting = RULES.iter().chain(&ANNOTATIONS).filter(|(shape, _)| shape.fits(value));
    fitting.flat_map(|(_, words)| words.iter().copied())
}

/// The keyword that a word resembles, among those that take no schema.
pub(super) fn near_rule(word: &str) -> Option<&'static str> {
    let plain = RULES
        .iter()
        .filter(|(shape, _)| !matches!(shape, Shape::Schema | Shape::Schemas | Shape::Object));
    nearest_slip(word, plain.flat_map(|(_, words)| words.iter().copied()))
}

pub(super) fn synonym(word: &str, value: &Json) -> Option<&'static str> {
    let (keyword, _) = SYNONYMS.iter().find(|(_, words)| words.contains(&word))?;
    rule_shape(keyword)?.fits(value).then_some(keyword)
}

/// The standard way to say what a nonstandard keyword does.
pub(super) fn extension(word: &str, value: &Json) -> Option<&'static str> {
    let found =
        EXTENSIONS.iter().find(|(shape, words, _)| words.contains(&word) && shape.fits(value));
    found.map(|(.., help)| *help)
}

/// Keywords that are marked as some tool's own, or that are known to resemble a standard one.
pub(super) fn is_vendor(word: &str) -> bool {
    ["x-", "X-", "x_", "_", "@", "markdown", "ui:"].iter().any(|prefix| word.starts_with(prefix))
        || matches!(
            word,
            "when"
                | "note"
                | "notes"
                | "discriminator"
                | "xml"
                | "externalDocs"
                | "options"
                | "meta"
                | "metadata"
                | "links"
                | "errorMessage"
                | "patternErrorMessage"
                | "defaultSnippets"
        )
}

/// The one JSON type that a keyword constrains.
pub(in crate::lint) fn constrained_kind(keyword: &str) -> Option<Kind> {
    Some(match keyword {
        "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum" | "multipleOf"
        | "divisibleBy" => Kind::Number,
        "minLength" | "maxLength" | "pattern" | "format" => Kind::String,
        "items" | "prefixItems" | "minItems" | "maxItems" | "uniqueItems" | "contains"
        | "unevaluatedItems" => Kind::Array,
        "properties"
        | "patternProperties"
        | "additionalProperties"
        | "required"
        | "propertyNames"
        | "minProperties"
        | "maxProperties"
        | "dependencies"
        | "dependentRequired"
        | "dependentSchemas"
        | "unevaluatedProperties" => Kind::Object,
        _ => return None,
    })
}

/// Whether a value reads as a schema that asks for something.
pub(super) fn looks_like_schema(value: &Json) -> bool {
    value
        .members()
        .any(|member| rule_shape(&member.key).is_some_and(|shape| shape.fits(&member.value)))
}
