//! Objects with conditions, whose members end up in enums that are parts of a struct.

use super::{Maker, WORDS};
use crate::random_schema::merged;
use fastrand::Rng;
use serde_json::{Value, json};

pub fn conditions(rng: &mut Rng) -> Value {
    let mut maker = Maker::new(rng);
    let colour = maker.define("Colour", json!({ "enum": WORDS }));
    let mut object = maker.object(1..3);
    let deciders = maker.some(&["kind", "mode", "meta"], 1..4);
    for &key in &deciders {
        let values = maker.pick(&[json!({ "enum": WORDS }), json!({ "type": "string" })]);
        if maker.rng.bool() {
            object["properties"][key] = at_decider(key, values);
            if let Some(required) = object["required"].as_array_mut().filter(|_| maker.rng.bool()) {
                required.push(key.into());
            }
        }
    }
    let object = match deciders.split_first() {
        Some((first, rest @ [_, ..])) if maker.one_in(3) => {
            let rules = [maker.condition(&[first], &colour), maker.condition(rest, &colour)];
            merged(object, json!({ "allOf": rules }))
        }
        _ => merged(object, maker.condition(&deciders, &colour)),
    };
    let object = maker.maybe_define("Job", object);
    maker.root(vec![object])
}

/// The schema of a deciding member. `meta` holds its tag one level down.
fn at_decider(key: &str, values: Value) -> Value {
    match key {
        "meta" => {
            json!({ "type": "object", "properties": { "kind": values }, "required": ["kind"] })
        }
        _ => values,
    }
}

impl Maker<'_> {
    /// The first key decides, and the others may do so inside its cases.
    fn condition(&mut self, deciders: &[&str], colour: &Value) -> Value {
        let Some((&key, inner)) = deciders.split_first() else { return json!({}) };
        let words = self.some(&WORDS, 2..3);
        let required = if self.one_in(5) { json!([]) } else { json!([key]) };
        let [first, second] = [words[0], words[1]].map(|word| {
            let member = at_decider(key, json!({ "const": word }));
            json!({ "properties": { key: member }, "required": required })
        });
        let is_deep = self.one_in(4);
        let then = self.case(inner, colour);
        let other = self.case(if is_deep { inner } else { &[] }, colour);
        match self.rng.u8(..8) {
            0 => json!({ "if": first, "then": then }),
            1 => {
                json!({ "allOf": [{ "if": first, "then": then }, { "if": second, "then": other }] })
            }
            2 => self.union(vec![
                json!({ "allOf": [first, then] }),
                json!({ "allOf": [second, other] }),
            ]),
            3 => json!({ "dependentSchemas": { key: then } }),
            _ => json!({ "if": first, "then": then, "else": other }),
        }
    }

    fn case(&mut self, deciders: &[&str], colour: &Value) -> Value {
        let mut case = self.object(0..2);
        case.as_object_mut().map(|it| it.remove("additionalProperties"));
        if self.rng.bool() {
            let listed = json!({ "enum": self.some(&WORDS, 2..3) });
            case["properties"]["hue"] = merged(colour.clone(), listed);
        }
        let case = merged(case, self.condition(deciders, colour));
        let name = format!("Case{}", self.definitions.len());
        if self.one_in(6) { self.define(&name, case) } else { case }
    }
}
