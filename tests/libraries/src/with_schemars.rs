use schema_runtime::serde_json::{json, Value};
use schemars::generate::SchemaSettings;
use schemars::{schema_for, JsonSchema};

mod generated {
    schema_macros::include_schema!("library.json", edition = 2, derive = [schemars::JsonSchema]);
}

#[track_caller]
fn follow<'a>(root: &'a Value, schema: &Value) -> &'a Value {
    root.pointer(&schema["$ref"].as_str().unwrap()[1..]).unwrap()
}

#[test]
fn the_schema_has_the_keys_and_bounds_of_the_json() {
    let root = schema_for!(generated::Library).to_value();
    let address = follow(&root, &root["properties"]["where"]);
    assert_eq!(address["properties"]["street"]["maxLength"], 40);
    assert_eq!(root["properties"]["branches"]["items"], json!({"$ref": "#"}));
    assert_eq!(root["properties"]["loan"]["if"]["properties"]["kind"]["const"], "film");
}

#[test]
fn a_generated_type_is_a_field_beside_a_users_type_of_the_same_name() {
    #[derive(JsonSchema)]
    #[allow(dead_code)]
    struct Address(u8);
    #[derive(JsonSchema)]
    #[allow(dead_code)]
    struct Town {
        library: generated::Library,
        own: Address,
        hall: generated::Address,
    }
    let root = schema_for!(Town).to_value();
    let (town, library) = (&root["properties"], follow(&root, &root["properties"]["library"]));
    assert_eq!(follow(&root, &town["own"])["type"], "integer");
    assert_eq!(follow(&root, &town["hall"])["type"], "object");
    assert_eq!(library["properties"]["where"]["$ref"], town["hall"]["$ref"]);
    assert_eq!(library["properties"]["branches"]["items"], town["library"]);
}

#[test]
fn the_settings_of_the_generator_hold() {
    let of = |settings: SchemaSettings| {
        settings.into_generator().into_root_schema_for::<generated::Library>().to_value()
    };
    let old = of(SchemaSettings::draft07());
    assert_eq!(old["properties"]["corner"]["additionalItems"], false);
    assert!(old["definitions"]["Address"].is_object());
    let inlined = of(SchemaSettings::draft2020_12().with(|it| it.inline_subschemas = true));
    assert_eq!(inlined["properties"]["where"]["allOf"][0]["type"], "object");
}

#[test]
fn two_schemas_with_one_name_stay_apart() {
    let mut generator = schemars::SchemaGenerator::default();
    let first = {
        schema_macros::include_schema!({ "enum": ["a"] }, name = Same, derive = [schemars::JsonSchema]);
        generator.subschema_for::<Same>()
    };
    let second = {
        schema_macros::include_schema!({ "enum": ["b"] }, name = Same, derive = [schemars::JsonSchema]);
        generator.subschema_for::<Same>()
    };
    assert_ne!(first, second);
}

/// As a program passed the derive before it was replaced: by its bare name, with attributes.
mod old {
    use schemars08::JsonSchema;

    schema_macros::include_schema!(
        "library.json",
        derive = [JsonSchema],
        attribute = [#[serde(rename_all = "camelCase")], #[schemars(crate = "schemars08")]],
    );

    #[test]
    fn schemars_0_8_compiles_and_gets_draft_7() {
        let root = super::json!(schemars08::schema_for!(Library));
        assert_eq!(root["properties"]["corner"]["items"][1]["type"], "number");
        assert_eq!(root["definitions"]["Address"]["properties"]["street"]["maxLength"], 40);
    }
}

/// Only the option uses these imports, and warnings are errors here.
mod imported {
    use schemars::JsonSchema;
    use utoipa::ToSchema;

    schema_macros::include_schema!({ "enum": ["a"] }, name = Letter, derive = [JsonSchema, ToSchema]);

    #[test]
    fn a_derive_by_its_bare_name_is_replaced_too() {
        assert_eq!(schemars::schema_for!(Letter).as_value()["enum"][0], "a");
    }
}
