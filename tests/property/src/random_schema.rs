//! Random schemas. They draw on few keys and values, so that their parts often meet.

use fastrand::Rng;
use serde_json::{Map, Value, json};

pub const KEYS: [&str; 8] = ["a", "b", "c", "kind", "mode", "type", "x-1", "extra"];
pub const STRINGS: [&str; 9] = ["", "a", "b", "c", "ab", "abc", "x-1", "A", "é😀"];
pub const TYPES: [&str; 7] = ["null", "boolean", "integer", "number", "string", "array", "object"];
const TAG_KEYS: [&str; 2] = ["kind", "mode"];
const PATTERNS: [&str; 6] = ["^a", "^x-", "b", "^[a-c]$", "^(a|ab)c?$", "[0-9]$"];

#[derive(Clone, Copy, PartialEq)]
enum Draft {
    Seven,
    Nineteen,
    Twenty,
}

/// Where a subschema stands.
#[derive(Clone, Copy)]
struct Place {
    /// The levels of subschemas that may still follow.
    room: u8,
    /// The first schema that `$ref` may name, with 0 for the root. Until a reference has stepped
    /// into the document it may only point forward, or it could loop without reading anything.
    first_target: usize,
}

impl Place {
    fn beside(self) -> Self {
        Self { room: self.room.saturating_sub(1), ..self }
    }

    fn inside(self) -> Self {
        Self { first_target: 0, ..self.beside() }
    }
}

pub fn generate(rng: &mut Rng) -> Value {
    let (draft, uri, holder) = match rng.u8(..8) {
        0 | 1 => (Draft::Seven, "http://json-schema.org/draft-07/schema#", "definitions"),
        2 => (Draft::Nineteen, "https://json-schema.org/draft/2019-09/schema", "$defs"),
        _ => (Draft::Twenty, "https://json-schema.org/draft/2020-12/schema", "$defs"),
    };
    let definitions = rng.usize(..3);
    let mut maker = Maker { rng, draft, holder, definitions };
    let room = maker.rng.u8(2..4);
    let mut root = maker.compound(Place { room, first_target: 1 });
    for index in 1..=definitions {
        root[holder][format!("d{index}")] =
            maker.compound(Place { room: 1, first_target: index + 1 });
    }
    root["$schema"] = uri.into();
    root
}

struct Maker<'a> {
    rng: &'a mut Rng,
    draft: Draft,
    holder: &'static str,
    definitions: usize,
}

/// `first`, with the keywords of `second` that it lacks, and the properties of both.
pub fn merged(mut first: Value, second: Value) -> Value {
    if let (Value::Object(first), Value::Object(second)) = (&mut first, second) {
        for (keyword, value) in second {
            match first.get_mut(&keyword) {
                Some(old) if keyword == "properties" => *old = merged(old.take(), value),
                Some(_) => {}
                None => drop(first.insert(keyword, value)),
            }
        }
    }
    first
}

impl Maker<'_> {
    fn one_in(&mut self, chances: u8) -> bool {
        self.rng.u8(..chances) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    /// From one to `most` different choices.
    fn some<T: Clone>(&mut self, choices: &[T], most: usize) -> Vec<T> {
        let mut choices = choices.to_vec();
        self.rng.shuffle(&mut choices);
        choices.truncate(self.rng.usize(1..=most));
        choices
    }

    fn several(&mut self, most: usize, make: impl Fn(&mut Self) -> Value) -> Vec<Value> {
        (0..self.rng.usize(2..=most)).map(|_| make(self)).collect()
    }

    fn any(&mut self, place: Place) -> Value {
        match self.rng.u8(..20) {
            0 => json!(!self.one_in(3)),
            1..=3 => self.reference(place),
            4..=12 if place.room > 0 => self.compound(place),
            _ => self.scalar(),
        }
    }

    fn reference(&mut self, place: Place) -> Value {
        match self.rng.choice(place.first_target..self.definitions + 1) {
            Some(0) => json!({ "$ref": "#" }),
            Some(index) => json!({ "$ref": format!("#/{}/d{index}", self.holder) }),
            None => json!({}),
        }
    }

    fn compound(&mut self, place: Place) -> Value {
        match self.rng.u8(..10) {
            0 | 1 => self.array(place),
            2 => {
                let keyword = self.pick(&["anyOf", "oneOf", "oneOf", "allOf"]);
                json!({ keyword: self.several(3, |it| it.any(place.beside())) })
            }
            3 => {
                let base = if self.rng.bool() { self.array(place) } else { self.scalar() };
                merged(base, self.logic(place))
            }
            _ => self.object_with_rules(place),
        }
    }

    fn constant(&mut self) -> Value {
        match self.rng.u8(..12) {
            0..=5 => json!(self.pick(&STRINGS)),
            6..=8 => json!(self.rng.i8(-1..4)),
            _ => self.pick(&[
                json!(null),
                json!(true),
                json!(false),
                json!(1.5),
                json!([1]),
                json!({"a": 1}),
            ]),
        }
    }

    fn scalar(&mut self) -> Value {
        let (name, keywords) = match self.rng.u8(..10) {
            0 => return json!({ "const": self.constant() }),
            1 => return json!({ "enum": self.some(&STRINGS, 4) }),
            2 => {
                let mut values = self.several(4, Self::constant);
                values.sort_by_key(Value::to_string);
                values.dedup();
                return json!({ "enum": values });
            }
            3 => return json!({ "type": self.some(&TYPES, 3) }),
            4 => ("boolean", json!({})),
            5 | 6 => (self.pick(&["integer", "number"]), self.number_rules()),
            _ => ("string", self.string_rules()),
        };
        self.typed(name, keywords)
    }

    /// Usually adds `type`; sometimes nullable, sometimes left out.
    fn typed(&mut self, name: &str, mut schema: Value) -> Value {
        match self.rng.u8(..10) {
            0 | 1 => {}
            2 => schema["type"] = json!([name, "null"]),
            _ => schema["type"] = json!(name),
        }
        schema
    }

    /// Each of the keywords, now and then.
    fn few_of(&mut self, keywords: Value) -> Value {
        let Value::Object(mut keywords) = keywords else { return keywords };
        keywords.retain(|_, _| self.one_in(5));
        Value::Object(keywords)
    }

    fn number_rules(&mut self) -> Value {
        let keywords = json!({
            "minimum": self.rng.i8(-1..3),
            "maximum": self.rng.i8(2..9),
            "exclusiveMinimum": self.pick(&[0.0, 0.5]),
            "exclusiveMaximum": self.pick(&[4.0, 7.5]),
            "multipleOf": self.pick(&[0.5, 2.0, 3.0]),
        });
        self.few_of(keywords)
    }

    fn string_rules(&mut self) -> Value {
        let keywords = json!({
            "minLength": self.rng.u8(1..3),
            "maxLength": self.rng.u8(1..4),
            "pattern": self.pick(&PATTERNS),
            "default": "ab",
        });
        self.few_of(keywords)
    }

    fn array(&mut self, place: Place) -> Value {
        let bounds = json!({ "minItems": self.rng.u8(1..3), "maxItems": self.rng.u8(2..4), "uniqueItems": true });
        let mut schema = self.few_of(bounds);
        let mut rest = "items";
        if self.one_in(3) {
            let is_new = self.draft == Draft::Twenty;
            rest = if is_new { "items" } else { "additionalItems" };
            schema[if is_new { "prefixItems" } else { "items" }] =
                json!(self.several(3, |it| it.any(place.inside())));
        }
        if !self.one_in(3) {
            schema[rest] = self.any(place.inside());
        }
        if self.one_in(5) {
            schema["contains"] = self.any(place.inside());
            if self.draft != Draft::Seven {
                let counts =
                    json!({ "minContains": self.rng.u8(..3), "maxContains": self.rng.u8(1..3) });
                schema = merged(schema, self.few_of(counts));
            }
        }
        if place.room > 0 && self.one_in(5) {
            let keyword = self.pick(&["allOf", "anyOf", "oneOf"]);
            schema[keyword] = json!(self.several(2, |it| it.array(place.beside())));
        }
        if self.draft != Draft::Seven && self.one_in(5) {
            schema["unevaluatedItems"] = self.rest(place);
        }
        self.typed("array", schema)
    }

    fn rest(&mut self, place: Place) -> Value {
        if self.rng.bool() { json!(false) } else { self.any(place.inside()) }
    }

    /// A few properties, some of them required: an object's start, or what a case adds to it.
    fn properties(&mut self, place: Place) -> Value {
        let keys = self.some(&KEYS, 3);
        let properties: Map<_, _> =
            keys.iter().map(|key| ((*key).to_owned(), self.any(place.inside()))).collect();
        match self.rng.u8(..6) {
            0..=2 => json!({ "properties": properties }),
            3 => json!({ "properties": properties, "required": self.some(&KEYS, 2) }),
            _ => json!({ "properties": properties, "required": self.some(&keys, 2) }),
        }
    }

    fn object_with_rules(&mut self, place: Place) -> Value {
        let mut schema = if self.one_in(5) { json!({}) } else { self.properties(place) };
        for _ in 0..self.rng.u8(..=place.room.min(2)) {
            let rule = self.object_rule(place);
            let keywords = rule.as_object().into_iter().flat_map(Map::keys);
            if !keywords.into_iter().any(|keyword| schema.get(keyword).is_some()) {
                schema = merged(schema, rule);
            } else if let Some(Value::Array(rules)) = schema.get_mut("allOf") {
                rules.push(rule);
            } else {
                schema["allOf"] = json!([rule]);
            }
        }
        if self.one_in(6) {
            schema["patternProperties"] = json!({ self.pick(&PATTERNS): self.any(place.inside()) });
        }
        if self.one_in(5) {
            schema["additionalProperties"] = self.rest(place);
        }
        if self.draft != Draft::Seven && self.one_in(4) {
            schema["unevaluatedProperties"] = self.rest(place);
        }
        if self.one_in(2) {
            let names = self.pick(&[json!({ "maxLength": 4 }), json!({ "enum": KEYS[..5] })]);
            let limits = json!({ "minProperties": self.rng.u8(1..3), "maxProperties": self.rng.u8(1..4), "propertyNames": names });
            schema = merged(schema, self.few_of(limits));
        }
        self.typed("object", schema)
    }

    fn object_rule(&mut self, place: Place) -> Value {
        match self.rng.u8(..10) {
            0..=4 => self.tagged_cases(place.beside()),
            5 | 6 => self.presence_rule(place.beside()),
            7 => json!({ "allOf": [self.reference(place), self.properties(place.beside())] }),
            8 => self.reference(place),
            _ => self.logic(place),
        }
    }

    fn logic(&mut self, place: Place) -> Value {
        let part = |maker: &mut Self| match maker.rng.u8(..3) {
            0 => maker.properties(place.beside()),
            _ => maker.any(place.beside()),
        };
        match self.rng.u8(..5) {
            0 => json!({ "not": part(self) }),
            1 => json!({ "if": part(self), self.pick(&["then", "else"]): part(self) }),
            2 => json!({ "if": part(self), "then": part(self), "else": part(self) }),
            _ => json!({ self.pick(&["anyOf", "oneOf"]): self.several(3, part) }),
        }
    }

    fn presence_rule(&mut self, place: Place) -> Value {
        let has = |maker: &mut Self| json!({ "required": maker.some(&KEYS[..4], 2) });
        let (names, schemas) = match self.draft {
            Draft::Seven => ("dependencies", "dependencies"),
            _ => ("dependentRequired", "dependentSchemas"),
        };
        let key = self.pick(&KEYS[..4]);
        match self.rng.u8(..7) {
            0 | 1 => json!({ self.pick(&["oneOf", "anyOf"]): self.several(3, has) }),
            2 => json!({ "not": has(self) }),
            3 => json!({ names: { key: self.some(&KEYS, 2) } }),
            4 => json!({ schemas: { key: self.properties(place) } }),
            5 => {
                json!({ "if": has(self), "then": self.properties(place), "else": { "not": has(self) } })
            }
            _ => json!({ "oneOf": self.several(3, |it| merged(has(it), it.properties(place))) }),
        }
    }

    /// The conditions "the tag has this value", and the tag's own declaration.
    fn tag(&mut self) -> (Vec<Value>, Value) {
        let key = self.pick(&TAG_KEYS);
        let values = match self.rng.u8(..6) {
            0 => vec![json!(true), json!(false)],
            1 => vec![json!(1), json!(2), json!(3)],
            _ => vec![json!("a"), json!("b"), json!("c")],
        };
        let (is_nested, is_required) = (self.one_in(6), !self.one_in(4));
        let holding = |key: &str, schema: Value| {
            let required = if is_required { json!({ "required": [key] }) } else { json!({}) };
            merged(json!({ "properties": { key: schema } }), required)
        };
        let at_tag = |schema| {
            if is_nested { holding("a", holding(key, schema)) } else { holding(key, schema) }
        };
        let mut conditions = Vec::new();
        for value in &values[..self.rng.usize(2..=values.len())] {
            let is_group = self.one_in(6);
            conditions.push(at_tag(if is_group {
                json!({ "enum": self.some(&values, 2) })
            } else {
                json!({ "const": value })
            }));
        }
        (conditions, if self.one_in(3) { json!({}) } else { at_tag(json!({ "enum": values })) })
    }

    /// One set of cases, in one of its spellings.
    fn tagged_cases(&mut self, place: Place) -> Value {
        let (conditions, declaration) = self.tag();
        let mut body = || match self.rng.u8(..8) {
            0 => self.object_with_rules(place),
            1 => self.presence_rule(place),
            2 => self.reference(place),
            _ => self.properties(place),
        };
        let cases: Vec<_> = conditions.into_iter().map(|when| (when, body())).collect();
        let each = |spell: fn(Value, Value) -> Value| -> Vec<Value> {
            cases.iter().cloned().map(|(when, then)| spell(when, then)).collect()
        };
        let rule = match self.rng.u8(..8) {
            0 | 1 => json!({ "oneOf": each(merged) }),
            2 => json!({ "anyOf": each(|when, then| json!({ "allOf": [when, then] })) }),
            3 | 4 => json!({ "allOf": each(|when, then| json!({ "if": when, "then": then })) }),
            5 => json!({ "allOf": each(|when, then| json!({ "anyOf": [{ "not": when }, then] })) }),
            6 => {
                json!({ "oneOf": each(|when, then| json!({ "if": when, "then": then, "else": false })) })
            }
            _ => cases.iter().fold(
                json!(self.rng.bool()),
                |rest, (when, then)| json!({ "if": when, "then": then, "else": rest }),
            ),
        };
        merged(rule, declaration)
    }
}
