//! Unions in which the tag is optional, open, missing or the same in several branches.

use super::{KEYS, Maker, WORDS};
use crate::random_schema::merged;
use fastrand::Rng;
use serde_json::{Value, json};

pub fn tags(rng: &mut Rng) -> Value {
    let mut maker = Maker::new(rng);
    let mut words = maker.some(&WORDS, 2..4);
    if maker.one_in(5) {
        words.push(words[0]);
    }
    let (mut untagged, is_mostly_beside) = (maker.object(0..2), maker.rng.bool());
    // Listed values that tell the branches with a tag from those without.
    let second_tag = maker.rng.bool().then(|| json!({ "properties": { "mode": maker.listed() } }));
    untagged = merged(untagged, second_tag.clone().unwrap_or_default());
    // Many rules for unions apply only where all tags are alike.
    let is_regular = !maker.one_in(3);
    let step = maker.pick(&["Step", "Step", "OldStep"]);
    let mut branches = Vec::new();
    for (word, name) in words.into_iter().zip(["Cat", "Dog", "Eel", "Fox"]) {
        let (tag, own) = (maker.tag(word, is_regular), maker.object(0..3));
        let own = merged(own, second_tag.clone().unwrap_or_default());
        branches.push(match maker.rng.u8(..8) {
            0..7 if is_mostly_beside => merged(maker.define(step, untagged.clone()), tag),
            0 => merged(maker.define(name, own), tag),
            1 => merged(tag, own),
            _ => maker.define(name, merged(tag, own)),
        });
    }
    for (sort, chances) in [(Rest::OpenTag, 2), (Rest::NoTag, 1), (Rest::Other, 4)] {
        if maker.one_in(chances) && !maker.one_in(5) {
            branches.push(maker.branch_without_word(sort, second_tag.is_some()));
        }
    }
    if maker.one_in(3) {
        maker.rng.shuffle(&mut branches);
    }
    if branches.len() > 2 && maker.one_in(6) {
        let inner = maker.union(branches.drain(..2).collect());
        branches.insert(0, maker.maybe_define("Mammal", inner));
    }
    let mut union = maker.union(branches);
    if maker.one_in(5) {
        union = merged(union, maker.object(1..2));
    }
    let union = maker.maybe_define("Pet", union);
    let placed = Maker::placed(union, maker.rng.u8(3..10));
    let mut members = vec![placed];
    members.extend((step != "Step").then(|| maker.define("Step", untagged)));
    maker.root(members)
}

/// A branch that lists no value for the tag.
enum Rest {
    OpenTag,
    NoTag,
    Other,
}

impl Maker<'_> {
    fn tag(&mut self, word: &str, is_regular: bool) -> Value {
        let values = match self.rng.u8(..6) {
            0 if !is_regular => json!({ "enum": [word, "x-1"] }),
            1 if !is_regular => json!({ "enum": [word, null] }),
            2 => json!({ "const": word, "default": word }),
            _ => json!({ "const": word }),
        };
        let required = if is_regular || self.rng.bool() { json!(["kind"]) } else { json!([]) };
        json!({ "properties": { "kind": values }, "required": required })
    }

    fn listed(&mut self) -> Value {
        self.pick(&[json!({ "type": "boolean" }), json!({ "enum": WORDS[..2] })])
    }

    fn branch_without_word(&mut self, sort: Rest, has_second_tag: bool) -> Value {
        let (key, member) = match sort {
            Rest::NoTag if has_second_tag => {
                ("mode", self.pick(&[json!({ "type": "integer" }), json!({ "const": WORDS[2] })]))
            }
            _ => (self.pick(&KEYS), self.leaf()),
        };
        let mut own = json!({ "type": "object", "properties": { key: member }, "required": [key] });
        let branch = match (sort, self.rng.u8(..4)) {
            (Rest::OpenTag, way) => {
                own["properties"]["kind"] = json!({ "type": "string" });
                own["required"] = if way == 0 { json!([key]) } else { json!(["kind", key]) };
                own
            }
            (Rest::NoTag, _) => own,
            (Rest::Other, 0) => merged(own, json!({ "not": { "required": ["kind"] } })),
            (Rest::Other, 1) => json!({ "const": { "kind": self.pick(&WORDS) } }),
            (Rest::Other, _) => self.leaf(),
        };
        let name = format!("Rest{}", self.definitions.len());
        if self.one_in(3) { self.define(&name, branch) } else { branch }
    }
}
