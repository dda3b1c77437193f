//! Documents that follow a random schema loosely. The oracle tells which of them are valid.

use crate::random_schema::{KEYS, STRINGS, TYPES};
use fastrand::Rng;
use serde_json::{Value, json};

const DEEPEST: u8 = 4;

/// `schema` is a part of `root`.
pub fn generate(root: &Value, schema: &Value, rng: &mut Rng) -> Value {
    Sampler { root, rng }.value(vec![schema], 0)
}

struct Sampler<'a> {
    root: &'a Value,
    rng: &'a mut Rng,
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

fn members(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}

impl<'a> Sampler<'a> {
    /// `pending` and what they apply to the same value, with one branch picked at each choice.
    fn one_way_through(&mut self, mut pending: Vec<&'a Value>) -> Vec<&'a Value> {
        let mut schemas = Vec::new();
        while let Some(schema) = pending.pop() {
            if !schema.is_object() {
                continue;
            }
            schemas.push(schema);
            pending.extend(schema["$ref"].as_str().and_then(|it| self.root.pointer(&it[1..])));
            pending.extend(items(&schema["allOf"]));
            pending.extend(
                ["anyOf", "oneOf"].iter().filter_map(|it| self.rng.choice(items(&schema[it]))),
            );
            let branch: &[&str] = if self.rng.bool() { &["if", "then"] } else { &["else"] };
            pending.extend(branch.iter().map(|keyword| &schema[keyword]));
            let dependents =
                members(&schema["dependentSchemas"]).chain(members(&schema["dependencies"]));
            pending.extend(dependents.map(|(_, dependent)| dependent).filter(|_| self.rng.bool()));
        }
        schemas
    }

    fn value(&mut self, schemas: Vec<&'a Value>, depth: u8) -> Value {
        let schemas = self.one_way_through(schemas);
        let constant = schemas.iter().find_map(|schema| schema.get("const"));
        let listed =
            self.rng.choice(schemas.iter().flat_map(|it| items(&it["enum"])).collect::<Vec<_>>());
        if let Some(value) = constant.or(listed) {
            return value.clone();
        }
        match self.type_name(&schemas) {
            "object" if depth < DEEPEST => self.object(&schemas, depth + 1),
            "array" if depth < DEEPEST => self.array(&schemas, depth + 1),
            "object" => json!({}),
            "array" => json!([]),
            "string" => json!(self.rng.choice(STRINGS)),
            "integer" | "number" if self.rng.u8(..30) == 0 => {
                json!(self.rng.choice([json!(u64::MAX), json!(i64::MIN), json!((1u64 << 53) + 1)]))
            }
            "integer" => json!(self.rng.i8(-1..8)),
            "number" => json!(f64::from(self.rng.i8(-1..12)) / 2.0),
            "boolean" => json!(self.rng.bool()),
            _ => Value::Null,
        }
    }

    fn type_name(&mut self, schemas: &[&'a Value]) -> &'a str {
        let mut names = Vec::new();
        for schema in schemas {
            names.extend(
                items(&schema["type"]).iter().chain([&schema["type"]]).filter_map(Value::as_str),
            );
            for (keyword, name) in [
                ("properties", "object"),
                ("required", "object"),
                ("items", "array"),
                ("prefixItems", "array"),
            ] {
                names.extend(schema.get(keyword).map(|_| name));
            }
        }
        self.rng.choice(names).or_else(|| self.rng.choice(TYPES)).unwrap_or_default()
    }

    fn object(&mut self, schemas: &[&'a Value], depth: u8) -> Value {
        let required =
            schemas.iter().flat_map(|it| items(&it["required"])).filter_map(Value::as_str);
        let mut keys: Vec<&str> = required.collect();
        let declared = schemas.iter().flat_map(|it| members(&it["properties"]));
        keys.extend(declared.map(|(key, _)| key.as_str()).filter(|_| self.rng.bool()));
        keys.extend(self.rng.choice(KEYS).filter(|_| self.rng.u8(..3) == 0));
        keys.sort_unstable();
        keys.dedup();
        let member = |key: &str| {
            let mut inner: Vec<_> =
                schemas.iter().filter_map(|it| it["properties"].get(key)).collect();
            if inner.is_empty() {
                for schema in schemas {
                    inner.extend([
                        &schema["additionalProperties"],
                        &schema["unevaluatedProperties"],
                    ]);
                    inner.extend(members(&schema["patternProperties"]).map(|(_, it)| it));
                }
            }
            (key.to_owned(), self.value(inner, depth))
        };
        Value::Object(keys.into_iter().map(member).collect())
    }

    fn array(&mut self, schemas: &[&'a Value], depth: u8) -> Value {
        let length = self.rng.usize(..5);
        let item = |index: usize| {
            let mut inner = Vec::new();
            for schema in schemas {
                let position = schema["prefixItems"].get(index).or(schema["items"].get(index));
                let rest = ["items", "additionalItems", "unevaluatedItems"].map(|it| &schema[it]);
                inner.extend(position.or(rest.into_iter().find(|it| it.is_object())));
                inner.extend(schema.get("contains").filter(|_| self.rng.bool()));
            }
            self.value(inner, depth)
        };
        Value::Array((0..length).map(item).collect())
    }
}
