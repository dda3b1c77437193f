//! Random schemas shaped like API descriptions: many definitions, that extend, repeat and list each other.

use crate::random_schema::{KEYS, STRINGS, merged};
use fastrand::Rng;
use serde_json::{Map, Value, json};

/// Names that meet each other, the prelude, and the names that are made for places and variants.
const NAMES: [&str; 16] = [
    "Pet",
    "PetKind",
    "pet",
    "Other",
    "Item",
    "io.v1.Item",
    "io.v2.Item",
    "Option",
    "Result",
    "Value",
    "PetA",
    "RootA",
    "Schema",
    "Self",
    "Any",
    "String",
];
const TAGS: [&str; 5] = ["a", "b", "c", "ab", "other"];

pub fn generate(rng: &mut Rng) -> Value {
    let mut names = NAMES.to_vec();
    rng.shuffle(&mut names);
    names.truncate(rng.usize(4..10));
    let mut maker = Maker { rng, names, made: Vec::new(), in_place: Vec::new() };
    for _ in 0..maker.names.len() {
        let definition = maker.definition();
        maker.made.push(definition);
    }
    let mut root = match maker.rng.u8(..3) {
        0 => maker.union(),
        _ => json!({ "type": "object", "properties": maker.one_key_for_each() }),
    };
    root["title"] = "Root".into();
    root["$schema"] = "https://json-schema.org/draft/2020-12/schema".into();
    let names = maker.names.iter().map(|&name| name.to_owned());
    root["$defs"] = Value::Object(names.zip(maker.made).collect());
    root
}

struct Maker<'a> {
    rng: &'a mut Rng,
    names: Vec<&'static str>,
    /// The definitions so far. Only these may be applied to the same value, so nothing loops.
    made: Vec<Value>,
    /// Schemas of members, to be written again elsewhere.
    in_place: Vec<Value>,
}

fn reference(name: &str) -> Value {
    json!({ "$ref": format!("#/$defs/{name}") })
}

impl Maker<'_> {
    fn one_in(&mut self, chances: u8) -> bool {
        self.rng.u8(..chances) == 0
    }

    fn word(&mut self, words: &[&'static str]) -> &'static str {
        words[self.rng.usize(..words.len())]
    }

    fn one_key_for_each(&self) -> Map<String, Value> {
        let last_first = self.names.iter().rev().map(|name| reference(name));
        KEYS.iter().map(|&key| key.to_owned()).zip(last_first).collect()
    }

    fn earlier(&mut self) -> Value {
        match self.rng.choice(&self.names[..self.made.len()]) {
            Some(name) => reference(name),
            None => self.object(0),
        }
    }

    fn definition(&mut self) -> Value {
        let early = self.made.len() < 2;
        let definition = match self.rng.u8(..if early { 6 } else { 14 }) {
            0..=2 => self.object(1),
            3 | 4 => merged(self.tag(), self.object(1)),
            5 => self.scalar(),
            6 | 7 => json!({ "allOf": [self.earlier(), merged(self.tag(), self.object(0))] }),
            8 => self.rng.choice(&self.made).cloned().unwrap_or_default(),
            9 => self.member(1),
            _ => self.union(),
        };
        self.annotated(definition)
    }

    fn annotated(&mut self, mut schema: Value) -> Value {
        if self.one_in(8) {
            schema["title"] = self.word(&NAMES).into();
        }
        if self.one_in(12) {
            schema["deprecated"] = true.into();
        }
        schema
    }

    fn tag(&mut self) -> Value {
        let key = if self.one_in(5) { "type" } else { "kind" };
        let values = match self.rng.u8(..8) {
            0 => json!({ "enum": [self.word(&TAGS[..2]), self.word(&TAGS[2..])] }),
            1 => json!({ "const": self.rng.u8(..3) }),
            2 => json!({ "const": "a", "default": "a" }),
            _ => json!({ "const": self.word(&TAGS) }),
        };
        let required = if self.one_in(4) { json!([]) } else { json!([key]) };
        json!({ "properties": { key: values }, "required": required })
    }

    fn object(&mut self, room: u8) -> Value {
        let count = if self.one_in(6) { KEYS.len() } else { self.rng.usize(1..4) };
        let mut keys = KEYS.to_vec();
        self.rng.shuffle(&mut keys);
        keys.truncate(count);
        let member = |key: &&str| {
            let is_tag = matches!(*key, "kind" | "type") && !self.one_in(4);
            ((*key).to_owned(), if is_tag { json!({ "enum": TAGS }) } else { self.member(room) })
        };
        let properties: Map<_, _> = keys.iter().map(member).collect();
        keys.truncate(self.rng.usize(..3));
        let mut object = json!({ "type": "object", "properties": properties, "required": keys });
        if self.one_in(8) {
            object["additionalProperties"] = false.into();
        }
        object
    }

    fn member(&mut self, room: u8) -> Value {
        let member = match self.rng.u8(..12) {
            0 | 1 => match self.rng.choice(&self.in_place) {
                Some(again) => again.clone(),
                None => self.scalar(),
            },
            2 | 3 => self.earlier_or_scalar(),
            4 => {
                let name = self.names[self.rng.usize(..self.names.len())];
                json!({ "type": "array", "items": reference(name) })
            }
            5 => json!({ "anyOf": [self.earlier_or_scalar(), { "type": "null" }] }),
            6 if room > 0 => self.object(room - 1),
            7 if room > 0 => self.union(),
            8 if room > 0 => json!({ "type": "object", "additionalProperties": self.member(0) }),
            _ => self.scalar(),
        };
        self.in_place.push(member.clone());
        self.annotated(member)
    }

    fn earlier_or_scalar(&mut self) -> Value {
        if self.made.is_empty() { self.scalar() } else { self.earlier() }
    }

    fn scalar(&mut self) -> Value {
        let listed = json!({ "enum": [self.word(&STRINGS[..4]), self.word(&STRINGS[4..])] });
        match self.rng.u8(..10) {
            0 => json!({ "anyOf": [listed, { "type": "string" }] }),
            1 => json!({ "anyOf": [{ "const": -1 }, { "const": 4 }, { "type": "integer" }] }),
            2 => json!({ "type": "integer", "enum": [0, 4], "x-enum-varnames": ["Low", "High"] }),
            3 | 4 => listed,
            5 => json!({ "type": "integer", "minimum": self.rng.u8(..2) }),
            6 => json!({ "type": "string", "minLength": 1, "default": "ab" }),
            7 => json!({ "type": [self.word(&["number", "boolean", "string"]), "null"] }),
            _ => json!({ "type": "string" }),
        }
    }

    fn union(&mut self) -> Value {
        let keyword = self.word(&["oneOf", "anyOf"]);
        let has_tags_beside = self.one_in(3);
        let branches: Vec<_> = (0..self.rng.u8(2..5))
            .map(|_| match self.rng.u8(..12) {
                0 => json!({ "type": "object" }),
                1 => self.scalar(),
                2 => merged(self.tag(), self.object(0)),
                3 if has_tags_beside => json!({ "allOf": [self.earlier(), self.tag()] }),
                _ if has_tags_beside => merged(self.earlier(), self.tag()),
                _ => self.earlier(),
            })
            .collect();
        let union = json!({ keyword: branches });
        match self.rng.u8(..8) {
            0 => merged(union, self.object(0)),
            1 | 2 => merged(union, json!({ "properties": { "id": self.scalar() } })),
            _ => union,
        }
    }
}
