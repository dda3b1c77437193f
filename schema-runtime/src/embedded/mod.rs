//! The schemas that generated code carries, and how a type's own is put together from them.
//!
//! Every function here is generic or inline, so it costs no code until it is used.

pub mod schemars;
pub mod utoipa;

use serde_json::{Map, Value};

/// The schema of a generated type. The option `embed_schema` implements it.
pub trait EmbeddedSchema {
    /// One self-contained schema in draft 2020-12, with only the definitions that the type reaches.
    ///
    /// It is the schema as it is enforced, after options such as `patch` and `lenient`. A rule
    /// that JSON Schema cannot express is named in a `$comment`. Each call builds a new value.
    fn schema() -> Value;
}

pub const DRAFT: &str = "https://json-schema.org/draft/2020-12/schema";

/// The schema of a type, or a definition that one refers to.
pub struct Entry {
    /// Its key in `$defs`. Without one, it is put in place of each reference to it.
    pub key: Option<&'static str>,
    /// In Rust's case, for schemars and utoipa.
    pub name: &'static str,
    /// The value of each `$ref` is the index of an entry.
    pub json: &'static str,
    /// Whether it takes only objects, and has no `type` that says so.
    pub is_object: bool,
}

/// Gives the schema that refers to the definition with this index.
type Refer<'a> = &'a mut dyn FnMut(usize) -> Value;

/// What `EmbeddedSchema::schema` returns.
#[inline]
pub fn bundle(table: &[Entry], root: usize) -> Value {
    let key = |index: usize| table[index].key.unwrap_or_default();
    let (schema, mut definitions) = with_definitions(table, root, |index| match index == root {
        true => "#".to_owned(),
        false => format!("#/$defs/{}", key(index)),
    });
    let mut members = Map::from_iter([("$schema".to_owned(), DRAFT.into())]);
    match schema {
        Value::Object(keywords) => members.extend(keywords),
        _ => members.extend([("not".to_owned(), Map::new().into())]),
    }
    definitions.retain(|(index, _)| *index != root);
    if !definitions.is_empty() {
        let keyed = definitions.into_iter().map(|(index, it)| (key(index).to_owned(), it));
        members.insert("$defs".to_owned(), keyed.collect());
    }
    members.into()
}

/// An entry, and each definition that it leads to.
#[inline]
fn with_definitions(
    table: &[Entry],
    root: usize,
    uri: impl Fn(usize) -> String,
) -> (Value, Vec<(usize, Value)>) {
    let (mut is_seen, mut pending) = (vec![false; table.len()], Vec::new());
    let mut read = |index: usize, pending: &mut Vec<usize>| {
        resolved(table, index, &mut |target| {
            pending.extend((!std::mem::replace(&mut is_seen[target], true)).then_some(target));
            Value::from_iter([("$ref", uri(target))])
        })
    };
    let (schema, mut definitions) = (read(root, &mut pending), Vec::new());
    while let Some(index) = pending.pop() {
        definitions.push((index, read(index, &mut pending)));
    }
    definitions.sort_by_key(|(index, _)| *index);
    (with_type(&table[root], schema), definitions)
}

#[inline]
fn with_type(entry: &Entry, mut schema: Value) -> Value {
    if let Some(keywords) = schema.as_object_mut().filter(|_| entry.is_object) {
        keywords.insert("type".to_owned(), "object".into());
    }
    schema
}

#[inline]
fn resolved(table: &[Entry], index: usize, refer: Refer<'_>) -> Value {
    // The generator wrote this text, and has checked that it is not too deep to parse.
    let mut schema = serde_json::from_str(table[index].json).unwrap_or(Value::Bool(true));
    resolve(table, &mut schema, refer);
    schema
}

#[inline]
fn resolve(table: &[Entry], schema: &mut Value, refer: Refer<'_>) {
    let Value::Object(keywords) = schema else { return };
    for_each_subschema(keywords, &mut |inner| resolve(table, inner, refer));
    let Some(index) = keywords.get("$ref").and_then(Value::as_u64) else { return };
    let mut target = match table[index as usize].key {
        Some(_) => refer(index as usize),
        None => resolved(table, index as usize, refer),
    };
    match target.as_object_mut().filter(|it| it.len() == 1).and_then(|it| it.get_mut("$ref")) {
        Some(uri) => keywords["$ref"] = uri.take(),
        None if keywords.len() == 1 => *schema = target,
        None => {
            keywords.remove("$ref");
            if let Value::Array(parts) = keywords.entry("allOf").or_insert(Value::Array(Vec::new()))
            {
                parts.insert(0, target);
            }
        }
    }
}

/// Leaves out what only looks like a schema, such as the value of a `default`.
#[inline]
fn for_each_subschema(keywords: &mut Map<String, Value>, visit: &mut dyn FnMut(&mut Value)) {
    for (keyword, value) in keywords {
        match (keyword.as_str(), value) {
            ("properties" | "patternProperties" | "dependentSchemas", Value::Object(schemas)) => {
                schemas.values_mut().for_each(&mut *visit);
            }
            ("allOf" | "anyOf" | "oneOf" | "prefixItems", Value::Array(schemas)) => {
                schemas.iter_mut().for_each(&mut *visit);
            }
            (
                "items"
                | "contains"
                | "unevaluatedItems"
                | "additionalProperties"
                | "propertyNames"
                | "unevaluatedProperties"
                | "not"
                | "if"
                | "then"
                | "else",
                schema,
            ) => visit(schema),
            _ => {}
        }
    }
}
