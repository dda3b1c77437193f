use schema_runtime::prelude::*;
use schema_runtime::serde_json::json;

schema_macros::include_schema!("library.json", edition = 2, embed_schema = "*");

const DRAFT: &str = "https://json-schema.org/draft/2020-12/schema";

#[test]
fn a_root_has_what_it_reaches_and_refers_to_itself() {
    let schema = Library::schema();
    let keys = Vec::from_iter(schema["$defs"].as_object().unwrap().keys());
    assert_eq!(keys, ["address", "shelf"]);
    let properties = &schema["properties"];
    assert_eq!(properties["branches"]["items"], json!({"$ref": "#"}));
    assert_eq!(
        properties["where"],
        json!({"$ref": "#/$defs/address", "description": "Its front door."})
    );
    assert_eq!(properties["corner"]["items"], false);
    assert_eq!(properties["loan"]["then"]["required"], json!(["age"]));
}

#[test]
fn a_definition_has_nothing_else_and_its_examples_are_untouched() {
    let street = json!({"type": "string", "maxLength": 40, "default": "Main"});
    let examples = json!([{"$ref": 0}]);
    assert_eq!(
        Address::schema(),
        json!({"$schema": DRAFT, "type": "object", "properties": {"street": street}, "examples": examples})
    );
}

#[test]
fn the_struct_of_a_nullable_definition_takes_no_null_but_its_members_do() {
    let schema = Shelf::schema();
    assert!(!<Shelf as schema_runtime::Schema>::is_valid(&json!(null)));
    assert_eq!(schema["type"], "object");
    assert_eq!(schema["$defs"]["shelf"]["type"], json!(["object", "null"]));
}

#[test]
fn the_enum_of_an_objects_cases_has_its_own_members() {
    let cases = &LibraryLoanKind::schema()["anyOf"];
    assert_eq!(cases[0]["properties"], json!({"kind": {"const": "book"}}));
    assert_eq!(cases[1]["required"], json!(["kind", "age"]));
}

#[test]
fn a_selector_picks_one_type_also_without_types() {
    schema_macros::include_schema!(
        { "title": "Pet", "oneOf": [{ "type": "object", "required": ["a"] }, { "type": "object", "required": ["b"] }] },
        types = false,
        embed_schema = Pet,
    );
    assert_eq!(Pet::schema()["type"], "object");
    assert_eq!(Pet::schema()["oneOf"][1]["required"], json!(["b"]));
}
