//! Names that are awkward in Rust, and names that must not move.

use crate::{declarations, inline, read};
use schema_codegen::Builder;
use schema_macros::include_schema;
use schema_test_support::files;
use serde_json::{Value, json};

#[test]
fn keywords_digits_symbols_and_other_scripts_become_fields() {
    include_schema!({
        "title": "Odd",
        "type": "object",
        "properties": {
            "type": { "type": "integer" }, "self": { "type": "integer" },
            "Self": { "type": "integer" }, "crate": { "type": "integer" },
            "gen": { "type": "integer" }, "2fa": { "type": "integer" },
            "": { "type": "integer" }, "_": { "type": "integer" }, "%": { "type": "integer" },
            "größe": { "type": "integer" }, "имя": { "type": "integer" },
            "extra": { "type": "integer" }
        }
    });
    let odd: Odd = read(json!({
        "type": 1, "self": 2, "Self": 3, "crate": 4, "gen": 5, "2fa": 6,
        "": 7, "_": 8, "%": 9, "größe": 10, "имя": 11, "extra": 12, "other": 13
    }));
    let keywords = [odd.type_, odd.self_, odd.self_2, odd.crate_, odd.gen_];
    let others = [odd.n2fa, odd.empty, odd.underscore, odd.percent, odd.grosse, odd.imia];
    let fields = keywords.into_iter().chain(others).chain([odd.extra_]);
    assert!(fields.eq((1..=12).map(Some)));
    assert_eq!(odd.extra["other"], 13);
}

#[test]
fn keys_that_collide_keep_their_own_values() {
    include_schema!({
        "title": "Ids",
        "type": "object",
        "properties": {
            "userId": { "type": "integer" }, "user_id": { "type": "integer" },
            "$id": { "type": "integer" }, "id": { "type": "integer" }
        },
        "required": ["userId", "user_id", "$id", "id"]
    });
    let ids: Ids = read(json!({"userId": 1, "user_id": 2, "$id": 3, "id": 4}));
    assert_eq!([ids.user_id_2, ids.user_id, ids.dollar_id, ids.id], [1, 2, 3, 4]);
}

#[test]
fn values_that_collide_get_a_variant_each() {
    include_schema!({ "enum": ["self", "c", "c++", "c#", "1.10", "11.0", "", "<=", -1, 1] }, name = V);
    let variants = [V::C, V::CPlusPlus, V::CHash, V::N1_10, V::N11_0, V::Empty, V::LessEqual];
    assert_eq!(variants.map(|v| v.to_string()), ["c", "c++", "c#", "1.10", "11.0", "", "<="]);
    assert_eq!(read::<V>(json!("self")), V::Self_);
    assert_eq!([read::<V>(json!(-1)), read(json!(1))], [V::Minus1, V::N1]);
}

#[test]
fn definitions_do_not_hide_the_prelude() {
    include_schema!({
        "title": "Result",
        "type": "object",
        "properties": { "a": { "$ref": "#/$defs/option" }, "b": { "$ref": "#/$defs/value" } },
        "required": ["a", "b"],
        "$defs": { "option": { "enum": ["some", "none"] }, "value": { "enum": ["ok", "err"] } }
    });
    let result: Option<ResultSchema> = Some(read(json!({"a": "none", "b": "ok"})));
    assert_eq!(result, Some(ResultSchema::new(ResultOption::None, result_schema_types::Value::Ok)));
}

#[test]
fn equal_titles_give_distinct_types() {
    include_schema!({
        "title": "Trip",
        "type": "object",
        "properties": {
            "from": { "title": "Place", "type": "object", "properties": { "quay": { "type": "integer" } } },
            "to": { "title": "Place", "type": "object", "properties": { "town": { "type": "string" } } }
        },
        "required": ["from", "to"]
    });
    let trip: Trip = read(json!({"from": {}, "to": {}}));
    assert_eq!(trip, Trip::new(TripFrom::new(), TripTo::new()));
}

mod two_schemas {
    schema_macros::include_schema!({
        "title": "Order",
        "type": "array",
        "items": { "$ref": "#/$defs/status" },
        "$defs": { "status": { "enum": ["open", "paid"] }, "sku": { "enum": ["a"] } }
    });
    schema_macros::include_schema!({
        "title": "Parcel",
        "type": "array",
        "items": { "$ref": "#/$defs/status" },
        "$defs": { "status": { "enum": ["sent", "lost"] }, "code": { "enum": ["b"] } }
    });
}

#[test]
fn two_schemas_with_equal_definitions_share_a_module() {
    use two_schemas::{Code, Order, Parcel, Sku, order_types, parcel_types};
    assert_eq!(*read::<Order>(json!(["paid"])), [order_types::Status::Paid]);
    assert_eq!(*read::<Parcel>(json!(["lost"])), [parcel_types::Status::Lost]);
    assert_eq!(read::<Sku>(json!("a")), Sku::A);
    assert_eq!(read::<Code>(json!("b")), Code::B);
}

/// The lines of `before` that are gone.
fn lost_lines<'t>(before: &'t str, after: &str) -> Vec<&'t str> {
    before.lines().filter(|line| !after.lines().any(|kept| kept == *line)).collect()
}

#[test]
fn an_unrelated_property_renames_nothing() {
    let tag = |value| json!({"properties": {"kind": {"const": value}, "size": {"enum": [value]}}});
    let mut schema = json!({
        "type": "object",
        "properties": {
            "home": {"type": "object", "properties": {"zone": {"enum": ["x", "y"]}}},
            "lines": {"type": "array", "items": {"$ref": "#/$defs/line"}},
            "pick": {"type": ["string", "integer"]}
        },
        "$defs": {"line": {"type": "object", "required": ["kind"], "oneOf": [tag("a"), tag("b")]}}
    });
    let before = declarations(&inline(&schema));
    // Equal shapes and equal titles, both ahead of the old properties and after them.
    for key in ["aaa", "zzz"] {
        for like in ["home", "lines", "pick"] {
            let mut added = schema["properties"][like].clone();
            added["title"] = json!("Line");
            schema["properties"][format!("{key}_{like}")] = added;
        }
    }
    assert_eq!(lost_lines(&before, &declarations(&inline(&schema))), [""; 0]);
}

#[test]
fn an_unrelated_definition_renames_nothing_in_any_idiom() {
    let unrelated = json!({"type": "object", "properties": {"kind": {"enum": ["a", "b"]}}});
    for folder in files::entries(&files::checkout().join("tests/cases/idioms")).unwrap() {
        let path = folder.join("schema.json");
        let mut schema: Value = serde_json::from_str(&files::read(&path).unwrap()).unwrap();
        let before = declarations(&Builder::inline(&path, schema.to_string()));
        let holder = if schema.get("definitions").is_some() { "definitions" } else { "$defs" };
        schema[holder]["aaa"] = unrelated.clone();
        schema[holder]["zzz"] = unrelated.clone();
        let after = declarations(&Builder::inline(&path, schema.to_string()));
        assert_eq!(lost_lines(&before, &after), [""; 0], "{}", folder.display());
    }
}
