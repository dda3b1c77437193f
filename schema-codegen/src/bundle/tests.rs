use super::from_terms::Speller;
use super::{bundle, copy, openapi};
use crate::analyze::Logic;
use crate::compile::Trial;
use crate::graph::{Graph, Literal, NodeId};
use crate::load::Json;
use crate::lower::lower;
use crate::normalize::Front;
use crate::options::{Key, Options};
use serde_json::{Value, json};
use std::path::Path;

/// The bundle of a type without its `$schema`, and the notes.
fn bundled(trial: &Trial, name: &str) -> (Value, Vec<String>) {
    let (_, id) = trial.named().into_iter().find(|(it, _)| it == name).expect(name);
    let made = bundle(trial.0.graph.as_ref().unwrap(), id);
    let mut schema: Value = serde_json::from_str(&made.json).unwrap();
    assert!(schema.as_object_mut().unwrap().remove("$schema").is_some());
    (schema, made.notes.into_iter().map(|note| note.message).collect())
}

#[test]
fn a_description_is_bundled_as_it_is_enforced() {
    let schemas = "Pet: {type: object, required: [id, name], discriminator: {propertyName: kind},
            properties: {id: {type: integer, readOnly: true}, name: {type: string, nullable: true, example: Tom}}},
        Cat: {allOf: [{$ref: '@Pet'}]}, Unused: {type: string}";
    let trial = Trial::of_schemas("3.0.3", schemas, "direction=request");
    let (schema, notes) = bundled(&trial, "Pet");
    assert_eq!((&schema["type"], notes.len()), (&json!("object"), 0));
    let tag = json!({"properties": {"kind": {"enum": ["Cat"]}}, "required": ["kind"]});
    assert_eq!(schema["oneOf"], json!([{"allOf": [{"$ref": "#/$defs/Cat"}, tag]}]));
    assert_eq!(Vec::from_iter(schema["$defs"].as_object().unwrap().keys()), ["Cat"]);
    let base = &schema["$defs"]["Cat"]["allOf"][0]["allOf"][0];
    assert_eq!(base["required"], json!(["name"]));
    assert_eq!(base["properties"]["id"]["readOnly"], true);
    assert_eq!(
        base["properties"]["name"],
        json!({"type": ["string", "null"], "examples": ["Tom"]})
    );
}

#[test]
fn a_rule_that_is_left_out_refuses_nothing() {
    let schema = "{not: {x-odd: 1}, oneOf: [{x-odd: 2}, {minimum: 1}], if: {maximum: {$data: 1/a}}, then: false}";
    let (schema, notes) = bundled(&Trial::of(schema, "keyword=x-odd=odd; data_references"), "Test");
    assert_eq!(notes.len(), 3, "{notes:?}");
    let comment = "Also enforced: `x-odd: 2`, by a function of the program.";
    assert_eq!(schema["anyOf"][0], json!({"$comment": comment}));
    let reloaded = Trial::of(&schema.to_string(), "");
    reloaded.judges("Test", "0, 1, 2", "");
    assert!(schema["$comment"].as_str().unwrap().contains("`not`"), "{schema}");
}

#[test]
fn contains_evaluates_no_item_in_draft_2019() {
    let schema = "{contains: {const: 1}, unevaluatedItems: {type: string}}";
    let (schema, _) = bundled(&Trial::of(schema, "draft=2019-09"), "Test");
    Trial::of(&schema.to_string(), "").judges("Test", "3", "[1], [a]");
}

#[test]
fn keys_need_no_escape_and_differ() {
    let schema = "{anyOf: [{$ref: '#/$defs/a~1b'}, {$ref: '#/$defs/a%20b'}], $defs: {a/b: {const: 1}, a b: {const: 2}}}";
    let (schema, _) = bundled(&Trial::of(schema, ""), "Test");
    assert_eq!(schema["$defs"], json!({"AB": {"const": 1}, "AB2": {"const": 2}}));
}

#[test]
fn a_deep_schema_gives_a_bundle_that_parses() {
    let deep = format!("{}{{const: 1}}{}", "{items: ".repeat(200), "}".repeat(200));
    let (schema, _) = bundled(&Trial::of(&deep, ""), "Test");
    assert!(schema["$defs"].as_object().unwrap().len() > 1);
}

fn values_inside(json: &Json, found: &mut Vec<Literal>) {
    found.push(json.to_literal());
    let inner = json.members().map(|it| &it.value).chain(json.as_array().unwrap_or_default());
    inner.for_each(|inner| values_inside(inner, found));
}

fn verdicts(graph: &Graph, id: NodeId, values: &[Literal]) -> Vec<Option<bool>> {
    let mut logic = Logic::new(graph);
    let schema = logic.node(id);
    values.iter().map(|value| logic.accepts(schema, value)).collect()
}

/// The corpus check sees only roots. This takes every type, and every value inside the documents.
#[test]
fn each_type_has_a_schema_with_its_verdicts() {
    let (cases, mut judged) = (Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/cases"), 0);
    let folders =
        ["idioms", "reports"].into_iter().flat_map(|it| cases.join(it).read_dir().unwrap());
    for folder in folders.map(|entry| entry.unwrap().path()).filter(|path| path.is_dir()) {
        let read = |name| std::fs::read_to_string(folder.join(name)).unwrap();
        let mut options = Options::default();
        options.set(Key::Edition, "3").unwrap();
        let (front, mut values) = (Front::of(&read("schema.json"), &options), Vec::new());
        values_inside(&Trial::of(&read("case.json"), "").0.documents[0].root, &mut values);
        let values = crate::analyze::distinct(values);
        let Some(source) = &front.graph else { continue };
        let mut logic = Logic::new(source);
        let model = lower(&mut logic, &options).unwrap();
        for (id, schema) in model.order.iter().filter_map(|id| Some((*id, model[*id].schema?))) {
            let wanted = Vec::from_iter(values.iter().map(|value| logic.accepts(schema, value)));
            let mut graph = copy(source);
            let mut speller = Speller::new(&mut logic, &mut graph);
            let terms = speller.logic.terms_of(schema);
            let spelled = speller.of_terms(terms);
            let place = format!("{}: {}", folder.display(), model[id].name);
            for node in [speller.of_type(&model, id), speller.add(spelled)] {
                assert_eq!(verdicts(&graph, node, &values), wanted, "{place}");
                let loosened = verdicts(&openapi::loosen(&graph, &[node]), node, &values);
                let mut pairs = wanted.iter().zip(loosened);
                assert!(
                    pairs.all(|(exact, loose)| *exact != Some(true) || loose == Some(true)),
                    "{place}"
                );
                judged += 1;
            }
        }
    }
    assert!(judged > 400, "{judged}");
}
