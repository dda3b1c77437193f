//! API descriptions in several files, with patches, and at size.

mod common;

use common::folder;
use schema_codegen::{Builder, Finding};
use serde_json::{Map, Value, json};

fn code(builder: &Builder) -> String {
    builder.generate_quietly().unwrap().code().to_owned()
}

fn declares(code: &str, name: &str) -> bool {
    let ends = [" ", "("];
    ["struct", "enum", "type"]
        .iter()
        .any(|item| ends.iter().any(|end| code.contains(&format!("pub {item} {name}{end}"))))
}

fn place(finding: &Finding) -> String {
    let file = finding.file().unwrap().rsplit(['/', '\\']).next().unwrap();
    format!("{} {file}:{} {}", finding.code(), finding.line().unwrap(), finding.pointer())
}

#[test]
fn swagger_is_read_over_several_files() {
    let files = [
        (
            "api.yaml",
            "swagger: '2.0'\npaths: {/pets: {$ref: paths/pets.yaml}}\ndefinitions: {Owner: {$ref: 'models.yaml#/Owner'}}",
        ),
        (
            "paths/pets.yaml",
            "get:\n  operationId: listPets\n  parameters: [$ref: '../shared.yaml#/limit']\n  responses: {200: {$ref: '../shared.yaml#/pets'}}",
        ),
        (
            "shared.yaml",
            "limit: {name: limit, in: query, type: integer}\npets: {schema: {type: array, items: {$ref: 'models.yaml#/Pet'}}}",
        ),
        (
            "models.yaml",
            "Owner: {type: object, properties: {age: {type: integer}}}\nPet: {type: object, required: [nick], properties: {nick: {type: string, x-nullable: true}}}",
        ),
    ];
    let generated = Builder::new(folder("swagger", &files).join("api.yaml"))
        .edition(2)
        .lenient(true)
        .generate_quietly()
        .unwrap();
    assert_eq!((generated.findings(), generated.files().len()), (&[][..], 4));
    for name in ["Owner", "Pet", "ListPetsQuery", "ListPetsResponse"] {
        assert!(declares(generated.code(), name), "{name}");
    }
    assert!(generated.code().contains("pub nick: Option<String>"));
}

#[test]
fn json_schema_dialect_may_name_a_metaschema_on_disk() {
    let meta = r#"{"$schema": "https://json-schema.org/draft/2020-12/schema", "$vocabulary": {
        "https://json-schema.org/draft/2020-12/vocab/validation": true,
        "https://json-schema.org/draft/2020-12/vocab/format-assertion": true}}"#;
    let api = "openapi: 3.1.0\njsonSchemaDialect: meta.json\ncomponents: {schemas: {Day: {format: date, default: nope}}}";
    let builder =
        Builder::new(folder("dialect", &[("api.yaml", api), ("meta.json", meta)]).join("api.yaml"));
    assert_eq!(builder.generate_quietly().unwrap().findings()[0].code(), "invalid-default");
}

const SHOP: &str =
    "type: object\nproperties:\n  id: {type: strng}\n  size: {type: integer, default: big}\n";

#[test]
fn patches_apply_in_order_and_findings_point_into_the_file_that_holds_the_text() {
    let first = r#"{"properties": {"id": {"type": "string"}, "old": {"type": "null"}}}"#;
    let second =
        "properties:\n  old: null\n  box:\n    properties: {lid: {type: boolean, default: 1}}\n";
    let folder =
        folder("patches", &[("shop.yaml", SHOP), ("first.json", first), ("second.yaml", second)]);
    let mut builder = Builder::new(folder.join("shop.yaml"));
    builder.patch(folder.join("first.json")).patch(folder.join("second.yaml"));
    let generated = builder.rename("/properties/box", "Crate").generate_quietly().unwrap();
    let expected = [
        "invalid-default shop.yaml:4 /properties/size/default",
        "invalid-default second.yaml:4 /properties/box/properties/lid/default",
    ];
    assert_eq!(Vec::from_iter(generated.findings().iter().map(place)), expected);
    assert!(declares(generated.code(), "Crate") && !generated.code().contains("pub old"));
    assert_eq!(generated.files().len(), 3);
}

#[test]
fn a_malformed_patch_is_one_error_in_the_patch() {
    let files =
        [("shop.yaml", SHOP), ("cut.json", "{\n\"a\": }"), ("steps.json", r#"[{"op": "add"}]"#)];
    let folder = folder("bad-patches", &files);
    let cases = [
        ("cut.json", "syntax cut.json:2 "),
        ("steps.json", "invalid-patch steps.json:1 "),
        ("none.json", "unreadable-file none.json:1 "),
    ];
    for (patch, expected) in cases {
        let error = Builder::new(folder.join("shop.yaml"))
            .patch(folder.join(patch))
            .generate_quietly()
            .unwrap_err();
        assert_eq!(Vec::from_iter(error.findings().iter().map(place)), [expected]);
        assert!(error.findings()[0].help().is_some(), "{error}");
    }
}

/// Operations that each use every kind of thing that `lenient` rewrites.
fn description(count: usize) -> Value {
    let reference = |name: &str| json!({"$ref": format!("#/components/schemas/{name}")});
    let operation = |n: usize| {
        let own = json!({"properties": {"note": {"nullable": true}, format!("key{n:03}"): {}}, "additionalProperties": false});
        let body = json!({"content": {"application/json": {"schema": {"allOf": [reference("Base"), own]}}}});
        let query =
            json!([{"name": format!("q{n:03}"), "in": "query", "schema": {"enum": ["a", "b"]}}]);
        let post = json!({"parameters": query, "requestBody": body, "responses": {"404": {"$ref": "#/components/responses/Gone"}}});
        (format!("/things{n:03}"), json!({"post": post}))
    };
    let properties =
        json!({"id": {"type": "string", "readOnly": true}, "note": {"type": "string"}});
    let base = json!({"type": "object", "properties": properties, "required": ["id"], "additionalProperties": false});
    let gone = json!({"content": {"application/json": {"schema": {"oneOf": [reference("Base"), {"type": "string"}]}}}});
    let components = json!({"schemas": {"Base": base}, "responses": {"Gone": gone}});
    json!({"openapi": "3.0.3", "paths": Map::from_iter((0..count).map(operation)), "components": components})
}

fn resources(count: usize) -> Value {
    let definition = |n: usize| {
        let schema = json!({"type": "object", "properties": {format!("port{n:03}"): {"x-kubernetes-int-or-string": true}}});
        let spec = json!({"names": {"kind": format!("Kind{n:03}")}, "validation": {"openAPIV3Schema": schema}});
        json!({"apiVersion": "apiextensions.k8s.io/v1beta1", "kind": "CustomResourceDefinition", "spec": spec})
    };
    json!({"apiVersion": "v1", "kind": "List", "items": Vec::from_iter((0..count).map(definition))})
}

fn lenient(input: &Value) -> Builder {
    Builder::inline("api.json", input.to_string()).edition(2).lenient(true).clone()
}

#[test]
fn code_grows_in_step_with_operations_and_resources_and_is_always_the_same() {
    for input in [description, resources] {
        let [small, large] = [10, 50].map(|count| code(&lenient(&input(count))));
        assert!(large.len() * 10 <= small.len() * 55, "from {} to {}", small.len(), large.len());
        assert!(small == code(&lenient(&input(10))));
    }
}

#[test]
fn what_is_not_selected_has_no_effect_on_the_code() {
    let [small, large] =
        [3, 300].map(|count| code(lenient(&description(count)).only("POST /things002")));
    assert!(small == large && declares(&small, "PostThings002Request"));
}
