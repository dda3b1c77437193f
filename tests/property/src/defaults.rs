//! Finds the defaults that a schema gives for what a document leaves out. It follows `properties`,
//! `items`, `$ref` and `allOf`, and says nothing below any other applicator.

use schema_probe::protocol::OWN_DEFAULT;
use serde_json::Value;
use std::collections::BTreeMap;

const NOT_FOLLOWED: &str = "anyOf oneOf if not dependentSchemas dependencies patternProperties \
    prefixItems unevaluatedProperties";

/// For each pointer, the defaults of the schemas that apply there.
pub type Defaults<'a> = BTreeMap<String, Vec<&'a Value>>;

/// `schema` is a part of `root`.
pub fn of<'a>(root: &'a Value, schema: &'a Value, document: &Value) -> Defaults<'a> {
    let mut finder = Finder { root, found: Defaults::new() };
    finder.note(vec![schema], &Value::Object(Default::default()), OWN_DEFAULT);
    finder.found.insert(OWN_DEFAULT.to_owned(), finder.nearest(schema));
    // `Default` may also fill in a tag, or a member that the schema gives no default.
    finder.found.retain(|_, defaults| !defaults.is_empty());
    finder.note(vec![schema], document, "");
    finder.found
}

struct Finder<'a> {
    root: &'a Value,
    found: Defaults<'a>,
}

impl<'a> Finder<'a> {
    fn included(&self, schema: &'a Value) -> Vec<&'a Value> {
        let target = schema["$ref"].as_str().and_then(|it| self.root.pointer(it.get(1..)?));
        target.into_iter().chain(schema["allOf"].as_array().into_iter().flatten()).collect()
    }

    /// The schemas and all that they include, unless one has an applicator that is not followed.
    fn with_included(&self, mut pending: Vec<&'a Value>) -> Option<Vec<&'a Value>> {
        let mut schemas = Vec::new();
        while let Some(schema) = pending.pop() {
            if NOT_FOLLOWED.split_whitespace().any(|keyword| schema.get(keyword).is_some()) {
                return None;
            }
            pending.extend(self.included(schema));
            schemas.push(schema);
        }
        Some(schemas)
    }

    /// A schema's own default hides those of the schemas that it includes.
    fn nearest(&self, schema: &'a Value) -> Vec<&'a Value> {
        match schema.get("default") {
            Some(default) => vec![default],
            None => self.included(schema).into_iter().flat_map(|it| self.nearest(it)).collect(),
        }
    }

    fn note(&mut self, schemas: Vec<&'a Value>, value: &Value, pointer: &str) {
        let Some(schemas) = self.with_included(schemas) else { return };
        for (index, item) in value.as_array().into_iter().flatten().enumerate() {
            let inner = schemas.iter().filter_map(|it| it.get("items")).collect();
            self.note(inner, item, &format!("{pointer}/{index}"));
        }
        let declared = schemas.iter().filter_map(|it| it["properties"].as_object());
        for key in declared.flat_map(|it| it.keys()).filter(|_| value.is_object()) {
            let pointer = format!("{pointer}/{key}");
            let member =
                |it: &&'a Value| it["properties"].get(key).or(it.get("additionalProperties"));
            let inner: Vec<_> = schemas.iter().filter_map(member).collect();
            if let Some(member) = value.get(key) {
                self.note(inner, member, &pointer);
                continue;
            }
            let defaults: Vec<_> = inner.iter().flat_map(|it| self.nearest(it)).collect();
            if !defaults.is_empty() || self.with_included(inner).is_some() {
                self.found.insert(pointer, defaults);
            }
        }
    }
}
