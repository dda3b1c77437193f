//! The generator on well-formed schemas, whose keywords and options the bytes choose.

#![no_main]

mod common;

use serde_json::{Map, Value, json};

const DRAFTS: &[&str] = &["2020-12", "2019-09", "7", "4"];
const TYPES: &[&str] = &["object", "array", "string", "integer", "number", "boolean", "null"];
const REFERENCES: &[&str] = &["#/definitions/a", "#/definitions/b", "#/definitions/c", "#"];
const FORMATS: &[&str] = &["date", "uuid", "int8", "uint64", "regex", "other"];
const PATTERNS: &[&str] = &["^a", "b$", "", "^[a-c]{1,3}$", r"^(a+)\1$", "(?!a)", r"\p{L}|\{"];
const WORDS: &[&str] = &[
    "a", "b", "c", "kind", "A", "", "type", "self", "Self", "extra", "new", "1", "_", "é", "a-b",
    "a_b", "Option", "Other", "*/\"\n{}", "\u{202e}",
];
const COUNTS: &[&str] = &[
    "minLength",
    "maxLength",
    "minItems",
    "maxItems",
    "minProperties",
    "maxProperties",
    "minContains",
    "maxContains",
];
const BOUNDS: &[&str] = &["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"];
const APPLICATORS: &[&str] = &[
    "not",
    "if",
    "then",
    "else",
    "items",
    "contains",
    "additionalProperties",
    "additionalItems",
    "propertyNames",
    "unevaluatedProperties",
    "unevaluatedItems",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut choices = Choices(bytes.iter());
    let (draft, switches) = (choices.pick(DRAFTS), choices.below(256));
    let mut root = choices.keywords(5);
    let definitions = ["a", "b", "c"].map(|name| (name, choices.schema(3)));
    root.insert("definitions".to_owned(), Value::from_iter(definitions));
    let text = Value::Object(root).to_string();
    if std::env::var_os("SHOW_SCHEMA").is_some() {
        eprintln!("draft {draft}, switches {switches:#b}: {text}");
    }
    common::generate(
        schema_codegen::Builder::inline("schema.json", text)
            .draft(draft)
            .exact_types(switches & 1 != 0)
            .formats(if switches & 2 == 0 { "assert" } else { "ignore" })
            .unknown_fields(if switches & 4 == 0 { "keep" } else { "ignore" }),
    );
});

/// Each choice takes a byte. After the last one, all choices are the first.
struct Choices<'b>(std::slice::Iter<'b, u8>);

impl Choices<'_> {
    fn below(&mut self, limit: usize) -> usize {
        self.0.next().map_or(0, |byte| usize::from(*byte) % limit)
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    fn several<T>(&mut self, mut one: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..=self.below(4)).map(|_| one(self)).collect()
    }

    fn set(&mut self, options: &[&str]) -> Value {
        let mut picked = self.several(|choices| choices.pick(options));
        picked.sort_unstable();
        picked.dedup();
        json!(picked)
    }

    fn map(&mut self, keys: &[&str], mut value: impl FnMut(&mut Self) -> Value) -> Value {
        Value::from_iter(self.several(|choices| (choices.pick(keys), value(choices))))
    }

    fn number(&mut self) -> Value {
        match self.below(4) {
            0 | 1 => json!(self.below(5)),
            2 => json!(self.pick(&[-1, 256, i64::MIN, i64::MAX])),
            _ => json!(self.pick(&[0.5, -0.0, 1.0, 1e19, -1e308, 5e-324])),
        }
    }

    fn value(&mut self, depth: usize) -> Value {
        match self.below(if depth == 0 { 6 } else { 8 }) {
            0..=2 => json!(self.pick(WORDS)),
            3 => self.number(),
            4 => json!(self.below(2) == 0),
            5 => Value::Null,
            6 => json!(self.several(|choices| choices.value(depth - 1))),
            _ => self.map(WORDS, |choices| choices.value(depth - 1)),
        }
    }

    fn schema(&mut self, depth: usize) -> Value {
        match self.below(16) {
            0 => json!({}),
            1 => json!(false),
            2 | 3 => json!({ "$ref": self.pick(REFERENCES) }),
            _ => Value::Object(self.keywords(depth)),
        }
    }

    fn keywords(&mut self, depth: usize) -> Map<String, Value> {
        let keywords = self.several(|choices| match depth.checked_sub(1) {
            Some(depth) if choices.below(2) == 1 => choices.applicator(depth),
            _ => choices.assertion(),
        });
        keywords.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
    }

    fn assertion(&mut self) -> (&'static str, Value) {
        match self.below(16) {
            0..=2 => ("type", json!(self.pick(TYPES))),
            3 => ("type", self.set(TYPES)),
            4 | 5 => ("required", self.set(WORDS)),
            6 => (self.pick(&["const", "default"]), self.value(2)),
            7 => ("enum", json!(self.several(|choices| choices.value(1)))),
            8 => (self.pick(COUNTS), json!(self.pick(&[0, 1, 2, 3, 70, u64::MAX]))),
            9 => (self.pick(BOUNDS), self.number()),
            10 => ("multipleOf", json!(self.pick(&[1.0, 2.0, 0.1, 1e-300, 1e300]))),
            11 => ("pattern", json!(self.pick(PATTERNS))),
            12 => ("format", json!(self.pick(FORMATS))),
            13 => (self.pick(&["title", "description"]), json!(self.pick(WORDS))),
            14 => (self.pick(&["uniqueItems", "deprecated"]), json!(true)),
            _ => ("dependencies", self.map(WORDS, |choices| choices.set(WORDS))),
        }
    }

    fn applicator(&mut self, depth: usize) -> (&'static str, Value) {
        let schema = |choices: &mut Self| choices.schema(depth);
        match self.below(12) {
            0..=2 => ("properties", self.map(WORDS, schema)),
            3..=5 => (self.pick(&["allOf", "anyOf", "oneOf"]), json!(self.several(schema))),
            6 | 7 => (self.pick(APPLICATORS), schema(self)),
            8 => ("prefixItems", json!(self.several(schema))),
            9 => ("patternProperties", self.map(PATTERNS, schema)),
            10 => ("dependencies", self.map(WORDS, schema)),
            _ => ("allOf", json!(self.several(|choices| choices.case(depth)))),
        }
    }

    fn case(&mut self, depth: usize) -> Value {
        let tag = self.pick(&WORDS[..4]);
        let test = json!({ "properties": { tag: { "const": self.value(0) } } });
        json!({ "if": test, "then": self.schema(depth), "else": self.schema(depth) })
    }
}
