//! Unions whose branches are references that allow less than their definitions.

use super::{Maker, WORDS};
use crate::random_schema::merged;
use fastrand::Rng;
use serde_json::{Value, json};

pub fn narrowed(rng: &mut Rng) -> Value {
    let mut maker = Maker::new(rng);
    let mut bases = Vec::new();
    for name in maker.some(&["Lamp", "Step"], 1..3) {
        let mode = maker.pick(&[json!({ "enum": WORDS }), json!({ "type": "string" })]);
        let mode = if maker.one_in(4) { maker.define("Mode", mode) } else { mode };
        let size = json!({ "type": maker.pick(&[json!("integer"), json!(["integer", "string", "null"])]) });
        let mut base =
            merged(json!({ "properties": { "mode": mode, "size": size } }), maker.object(0..2));
        if maker.one_in(3) {
            base["required"] = json!(["mode"]);
        }
        bases.push(maker.define(name, base));
    }
    let mut members = Vec::new();
    for name in maker.some(&["Working", "Chosen"], 1..3) {
        let mut branches = maker.narrowings(&bases);
        let union = match branches.len() {
            1 if maker.rng.bool() => branches.swap_remove(0),
            _ => maker.union(branches),
        };
        let union = maker.maybe_define(name, union);
        // Equal unions share a type, and each place must keep its rules.
        for _ in 0..maker.rng.u8(1..3) {
            members.push(Maker::placed(union.clone(), maker.rng.u8(3..10)));
        }
    }
    members.extend(bases.into_iter().filter(|_| maker.one_in(3)));
    maker.root(members)
}

impl Maker<'_> {
    fn narrowings(&mut self, bases: &[Value]) -> Vec<Value> {
        let (mut base, is_required) = (self.pick(bases), self.one_in(3));
        let mut branches = Vec::new();
        for word in self.some(&WORDS, 1..4) {
            if self.one_in(5) {
                base = self.pick(bases);
            }
            let (key, rule) = match self.rng.u8(..12) {
                0 => ("mode", json!({ "enum": self.some(&WORDS, 2..4) })),
                1 => ("mode", json!({ "not": { "const": word } })),
                2 => ("size", json!({ "type": self.pick(&["integer", "string"]) })),
                3 => ("size", json!({ self.pick(&["minimum", "maximum", "const"]): 3 })),
                _ => ("mode", json!({ "const": word })),
            };
            let mut rule = json!({ "properties": { key: rule } });
            if is_required != self.one_in(8) {
                rule["required"] = json!([key]);
            }
            branches.push(match self.rng.u8(..10) {
                0 | 1 => json!({ "allOf": [base, rule] }),
                _ => merged(base.clone(), rule),
            });
        }
        if self.one_in(4) {
            let others = [json!({ "type": "null" }), self.leaf(), self.object(1..2)];
            branches.push(self.pick(&others));
        }
        branches
    }
}
