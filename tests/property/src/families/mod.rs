//! Small random schemas, each family aimed at one way in which types can hold too much or lose a
//! member. Their definitions have plain names, so that each one's type can be tried by itself.

mod conditions;
mod narrowed;
mod tags;
mod twins;

pub use {conditions::conditions, narrowed::narrowed, tags::tags, twins::twins};

use crate::linking::MARK;
use fastrand::Rng;
use serde_json::{Map, Value, json};

/// Each is also the name of its field. The last two meet names in generated functions.
const KEYS: [&str; 6] = ["a", "b", "c", "id", "field", "value"];
/// The values of tags and of enums.
pub const WORDS: [&str; 4] = ["a", "b", "c", "ab"];

/// A schema of any family, with some of its definitions marked for a second module.
pub fn linked(rng: &mut Rng) -> Value {
    let family = [twins, narrowed, tags, conditions, crate::random_definitions::generate];
    let mut schema = family[rng.usize(..family.len())](rng);
    let definitions = schema["$defs"].as_object_mut().into_iter().flat_map(Map::values_mut);
    let mut definitions: Vec<_> = definitions.collect();
    rng.shuffle(&mut definitions);
    for definition in definitions.into_iter().take(rng.usize(1..3)) {
        definition[MARK.0] = MARK.1.into();
    }
    // The other module has no type of its own for a plain definition, but at most an alias.
    if schema["type"] == "object" && rng.bool() {
        let mut plain = Maker::placed(Maker::new(rng).leaf(), rng.u8(3..10));
        plain[MARK.0] = MARK.1.into();
        schema["$defs"]["Counts"] = plain;
        schema["properties"]["counts"] = reference("Counts");
    }
    schema
}

struct Maker<'a> {
    rng: &'a mut Rng,
    definitions: Map<String, Value>,
}

fn reference(name: &str) -> Value {
    json!({ "$ref": format!("#/$defs/{name}") })
}

impl<'a> Maker<'a> {
    fn new(rng: &'a mut Rng) -> Self {
        Self { rng, definitions: Map::new() }
    }

    fn one_in(&mut self, chances: u8) -> bool {
        self.rng.u8(..chances) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    /// `count` different choices, in any order.
    fn some<T: Clone>(&mut self, choices: &[T], count: std::ops::Range<usize>) -> Vec<T> {
        let mut choices = choices.to_vec();
        self.rng.shuffle(&mut choices);
        choices.truncate(self.rng.usize(count));
        choices
    }

    /// Gives a reference to it.
    fn define(&mut self, name: &str, schema: Value) -> Value {
        self.definitions.insert(name.to_owned(), schema);
        reference(name)
    }

    fn maybe_define(&mut self, name: &str, schema: Value) -> Value {
        if self.rng.bool() { self.define(name, schema) } else { schema }
    }

    fn union(&mut self, branches: Vec<Value>) -> Value {
        json!({ self.pick(&["anyOf", "anyOf", "oneOf"]): branches })
    }

    fn leaf(&mut self) -> Value {
        let words = self.some(&WORDS, 2..4);
        match self.rng.u8(..12) {
            0 | 1 => json!({ "enum": words }),
            2 => json!({ "type": "string", "enum": words, "default": words[0] }),
            3 => json!({ "type": "integer", "minimum": 1, "default": 3 }),
            4 => json!({ "type": "string", "maxLength": 2 }),
            5 => json!({ "anyOf": [{ "type": "string" }, { "type": "integer" }] }),
            6 => json!({ "type": self.some(&["string", "integer", "boolean", "null"], 2..4) }),
            7 => json!({ "type": "array", "items": { "type": self.pick(&["integer", "string"]) } }),
            8 => json!({ "type": "integer", "enum": [1, 2, 4] }),
            _ => json!({ "type": self.pick(&["string", "integer", "boolean", "number"]) }),
        }
    }

    /// An object of `count` members.
    fn object(&mut self, count: std::ops::Range<usize>) -> Value {
        let mut keys = self.some(&KEYS, count);
        let properties: Map<_, _> = keys.iter().map(|&key| (key.into(), self.leaf())).collect();
        keys.truncate(self.rng.usize(..3));
        let mut object = json!({ "type": "object", "properties": properties, "required": keys });
        if self.one_in(10) {
            object["additionalProperties"] = false.into();
        }
        object
    }

    /// Puts a schema where types go. One `way` gives equal surroundings to several schemas.
    fn placed(schema: Value, way: u8) -> Value {
        match way % 10 {
            0 | 1 => json!({ "type": "object", "properties": { "c": schema } }),
            2 => json!({ "type": "object", "properties": { "c": schema }, "required": ["c"] }),
            3 => json!({ "type": "array", "items": schema }),
            4 => json!({ "type": "object", "additionalProperties": schema }),
            5 => json!({ "anyOf": [schema, { "type": "null" }] }),
            6 => json!({ "anyOf": [schema, { "type": "array", "items": schema }] }),
            _ => schema,
        }
    }

    /// An object with these members, or now and then just the first.
    fn root(mut self, mut members: Vec<Value>) -> Value {
        let mut root = if self.one_in(6) {
            members.swap_remove(0)
        } else {
            let properties: Map<_, _> = KEYS.iter().map(|&it| it.into()).zip(members).collect();
            json!({ "type": "object", "properties": properties })
        };
        root["$schema"] = "https://json-schema.org/draft/2020-12/schema".into();
        root["$defs"] = self.definitions.into();
        root
    }
}
