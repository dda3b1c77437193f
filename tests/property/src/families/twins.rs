//! Definitions, and schemas in place, that are equal but for one `null`, bound or default.

use super::{Maker, WORDS};
use fastrand::Rng;
use serde_json::{Value, json};

pub fn twins(rng: &mut Rng) -> Value {
    let mut maker = Maker::new(rng);
    let (mut members, mut earlier): (_, Option<[Value; 2]>) = (Vec::new(), None);
    for stem in maker.some(&["Code", "Mode", "Lamp"], 1..3) {
        let mut original = match maker.rng.u8(..8) {
            0 | 1 => maker.with_default(),
            2 | 3 => maker.of_several_types(),
            4 => maker.leaf(),
            5 => maker.object(4..6),
            _ => maker.object(1..3),
        };
        let mut copy = original.clone();
        match earlier.take().filter(|_| original.get("properties").is_some()) {
            // They differ only in which of the earlier pair they hold.
            Some(pair) if maker.rng.bool() => {
                [original["properties"]["c"], copy["properties"]["c"]] = pair;
            }
            _ if maker.one_in(10) => {}
            _ => maker.change(&mut copy),
        }
        let mut pair = [original, copy];
        maker.rng.shuffle(&mut pair);
        // A type is shared by names with a word less, or with the same last word.
        let starts = [maker.pick(&["", "", "New"]), maker.pick(&["Old", "Nullable"])];
        let defined = maker.pick(&[2, 2, 2, 1, 0]);
        for (schema, start) in pair.iter_mut().zip(starts).take(defined) {
            *schema = maker.define(&format!("{start}{stem}"), schema.take());
        }
        let way = if maker.rng.bool() { 0 } else { maker.rng.u8(..) };
        members.extend(pair.clone().map(|schema| Maker::placed(schema, way)));
        if maker.one_in(5) {
            members.push(maker.union(pair.to_vec()));
        }
        earlier = Some(pair);
    }
    maker.rng.shuffle(&mut members);
    maker.root(members)
}

impl Maker<'_> {
    fn with_default(&mut self) -> Value {
        let words = self.some(&WORDS, 2..4);
        match self.rng.u8(..6) {
            0 => json!({ "type": "string", "default": words[0] }),
            1 => json!({ "type": "integer", "default": 3 }),
            _ => json!({ "enum": words, "default": words[0] }),
        }
    }

    fn of_several_types(&mut self) -> Value {
        let names = self.some(&["string", "integer", "boolean"], 2..4);
        json!({ "anyOf": Value::from_iter(names.iter().map(|name| json!({ "type": name }))) })
    }

    /// Makes one small change to a schema, or to one of its members, items or branches.
    fn change(&mut self, schema: &mut Value) {
        if schema.get("default").is_some() && !self.one_in(4) {
            return self.change_default(schema);
        }
        if schema.get("anyOf").is_some() && self.rng.bool() {
            return self.add_null(schema);
        }
        let mut inner: Vec<&mut Value> = Vec::new();
        for (keyword, value) in schema.as_object_mut().into_iter().flatten() {
            match keyword.as_str() {
                "properties" => {
                    inner.extend(value.as_object_mut().into_iter().flatten().map(|it| it.1))
                }
                "anyOf" if self.rng.bool() => {
                    inner.extend(value.as_array_mut().into_iter().flatten())
                }
                "items" if self.rng.bool() => inner.push(value),
                _ => {}
            }
        }
        match self.rng.choice(inner).filter(|_| !self.one_in(5)) {
            Some(inner) => self.change(inner),
            None => match self.rng.u8(..3) {
                0 => self.add_null(schema),
                1 => self.change_bound(schema),
                _ => self.change_default(schema),
            },
        }
    }

    fn add_null(&mut self, schema: &mut Value) {
        if let Some(Value::Array(branches)) = schema.get_mut("anyOf") {
            return branches.push(json!({ "type": "null" }));
        }
        if self.one_in(3) {
            *schema = json!({ "anyOf": [schema.take(), { "type": "null" }] });
            return;
        }
        if let Some(Value::Array(values)) = schema.get_mut("enum") {
            values.push(Value::Null);
        }
        match schema.get_mut("type") {
            Some(Value::Array(names)) if names.contains(&json!("null")) => {
                names.retain(|name| name != "null");
            }
            Some(Value::Array(names)) => names.push("null".into()),
            Some(name) => *name = json!([name.take(), "null"]),
            None => {}
        }
    }

    fn change_bound(&mut self, schema: &mut Value) {
        let numbers = [("minimum", json!(2)), ("maximum", json!(4)), ("multipleOf", json!(2))];
        let strings = [("minLength", json!(1)), ("maxLength", json!(1)), ("pattern", json!("^a"))];
        let bounds = match self.type_name(schema).as_str() {
            "string" => strings.to_vec(),
            "array" => vec![("minItems", json!(1)), ("uniqueItems", json!(true))],
            "boolean" => vec![("const", json!(true))],
            "object" => vec![
                ("maxProperties", json!(2)),
                ("minProperties", json!(2)),
                ("required", json!([])),
                ("additionalProperties", json!(false)),
                ("additionalProperties", json!({ "type": "string" })),
            ],
            _ => numbers.to_vec(),
        };
        let (keyword, value) = self.pick(&bounds);
        schema[keyword] = value;
    }

    fn change_default(&mut self, schema: &mut Value) {
        let old = schema.as_object_mut().and_then(|it| it.remove("default"));
        if old.is_some() && self.one_in(3) {
            return;
        }
        let listed = schema["enum"].as_array().and_then(|values| values.last()).cloned();
        schema["default"] = listed.unwrap_or_else(|| match self.type_name(schema).as_str() {
            "string" => self.pick(&WORDS).into(),
            "boolean" => self.rng.bool().into(),
            "array" => json!([]),
            "object" => json!({}),
            _ => 4.into(),
        });
    }

    /// One of the JSON types that a schema of `leaf` or `object` allows.
    fn type_name(&mut self, schema: &Value) -> String {
        let name = match &schema["type"] {
            Value::Array(names) => self.pick(names),
            name => name.clone(),
        };
        name.as_str().unwrap_or("string").to_owned()
    }
}
