use schema_runtime::serde_json::{json, Value};
use utoipa::{OpenApi, ToSchema};

schema_macros::include_schema!("library.json", edition = 2, derive = [utoipa::ToSchema]);

#[derive(ToSchema)]
#[allow(dead_code)]
struct Page<T> {
    items: Vec<T>,
    first: Option<Library>,
}

#[derive(OpenApi)]
#[openapi(components(schemas(Page<Shelf>)))]
struct Api;

fn components() -> Value {
    json!(Api::openapi())["components"]["schemas"].take()
}

#[test]
fn a_users_type_brings_every_component_along() {
    let all = components();
    let text = all.to_string();
    let targets = text.split("#/components/schemas/").skip(1);
    let targets = Vec::from_iter(targets.map(|rest| rest.split('"').next().unwrap()));
    assert!(targets.contains(&"Address") && targets.contains(&"ShelfOrNull"), "{targets:?}");
    assert!(targets.iter().all(|name| all[name].is_object()), "{all:#}");
}

#[test]
fn what_the_model_holds_is_kept() {
    let all = components();
    let library = &all["Library"]["properties"];
    let number = json!({"type": "number"});
    assert_eq!(
        library["corner"],
        json!({"type": "array", "prefixItems": [number, number], "items": false})
    );
    assert_eq!(library["where"]["description"], "Its front door.");
    assert_eq!(library["shelves"]["minItems"], 1);
    assert_eq!(
        all["Address"]["properties"]["street"],
        json!({"type": "string", "maxLength": 40, "default": "Main"})
    );
}

#[test]
fn conditions_become_cases_and_patterns_become_other_members() {
    let all = components();
    let cases = &all["Library"]["properties"]["loan"]["allOf"][1]["oneOf"];
    assert_eq!(cases[0]["properties"]["kind"]["enum"], json!(["book"]));
    assert_eq!(cases[1]["allOf"][1]["required"], json!(["age"]));
    assert_eq!(all["ShelfOrNull"]["additionalProperties"], json!({"type": "string"}));
}
