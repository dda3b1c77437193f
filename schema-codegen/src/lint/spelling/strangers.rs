//! Files that are no schemas. As schemas they are valid, and accept anything.

use super::vocabulary::{is_annotation, is_vendor, rule_shape};
use crate::lint::finding::Spot;
use crate::lint::{Code, Finding};
use crate::load::{Document, Json, manifests};

/// A key that gives a format away, the format, and what to do about it.
const FORMATS: [(&str, &str, &str); 5] = [
    ("openrpc", "an OpenRPC document", POINT_INTO_IT),
    ("swaggerVersion", "a Swagger 1 document", CONVERT),
    ("discoveryVersion", "a Google Discovery document", CONVERT),
    ("overlay", "an OpenAPI Overlay", "apply it, and name the description that results"),
    (
        "paths",
        "a part of an API description",
        "name the file that has `openapi` or `swagger` at its top",
    ),
];
const POINT_INTO_IT: &str = "select its schemas by pointer: `only = \"/components/schemas/NAME\"`";
const CONVERT: &str = "convert it to OpenAPI";

/// `found` is what was found in it so far: a misspelt keyword shows that a schema was meant.
pub(in crate::lint) fn find_stranger(document: &Document, found: &[Finding]) -> Option<Finding> {
    let root = &document.root;
    let is_rule = |key: &str| rule_shape(key).is_some() && document.dialect.asserts(key);
    let has_schemas = document.containers().iter().any(|container| root.at(container).is_some());
    let is_unknown = |key: &str| !is_annotation(key) && rule_shape(key).is_none();
    if has_schemas || root.members().any(|member| is_rule(&member.key)) {
        return None;
    }
    let is_at_top =
        |it: &Finding| it.spot.file == document.file && it.spot.pointer.rfind('/') == Some(0);
    let is_own =
        |key: &str| is_vendor(key) && !["metadata", "meta", "links", "options"].contains(&key);
    let (what, help) = match FORMATS.iter().find(|(key, ..)| root.get(key).is_some()) {
        Some((_, what, help)) => (*what, *help),
        None if !manifests::definitions(root).is_empty() => return None,
        None if manifests::is_manifest(root) => (
            "a Kubernetes manifest",
            "name the CustomResourceDefinition of its kind, or the cluster's OpenAPI document",
        ),
        None if root.at("/info/_postman_id").is_some() => ("a Postman collection", CONVERT),
        None if found.iter().any(|it| is_at_top(it) && !it.is_note && !it.is_newer) => return None,
        None if root.members().any(|it| is_unknown(&it.key) && !is_own(&it.key)) => {
            ("a document without any keyword of JSON Schema", advice(root))
        }
        None => return None,
    };
    let message = format!("this is {what}, so as a schema it accepts any value");
    let spot = Spot { file: document.file, pointer: String::new() };
    Some(Finding::new(Code::NotASchema, spot, message, help))
}

fn advice(root: &Json) -> &'static str {
    match root.text("$schema").is_some_and(|uri| !uri.contains("json-schema.org")) {
        true => "name the schema that its `$schema` leads to",
        false => "name the schema that describes such documents; to accept anything, write `{}`",
    }
}
