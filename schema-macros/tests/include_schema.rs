//! `include_schema!` with each kind of input and each option.
#![deny(warnings)]

use schema_macros::include_schema;
use schema_runtime::Schema;
use serde_json::json;

#[derive(Clone, Debug, PartialEq, serde::Deserialize, serde::Serialize)]
pub struct Cents {
    cents: u16,
}

mod shop {
    schema_macros::include_schema!("tests/schemas/order.json", "tests/schemas/refund.json");
}

#[test]
fn several_roots_share_their_types() {
    let order = shop::Order::from_json(r#"{"total": {"cents": 5}}"#).unwrap();
    assert_eq!(shop::Refund::new(order.total).amount, shop::Money::new(5));
}

#[test]
fn a_file_of_definitions_gives_a_type_for_each() {
    include_schema!("tests/schemas/common.yaml", rename = "money=Price", visibility = private);
    assert_eq!(Currency::from_json(r#""EUR""#).unwrap().to_string(), "EUR");
    assert!(Price::new(5000).check().is_err());
}

#[test]
fn a_replaced_type_is_still_validated() {
    include_schema!("tests/schemas/order.json", replace = { money: crate::Cents });
    assert_eq!(Order::from_json(r#"{"total": {"cents": 5}}"#).unwrap().total, Cents { cents: 5 });
    assert!(Order::from_json(r#"{"total": {"cents": 5000}}"#).is_err());
}

#[test]
fn derives_and_attributes_go_on_all_types_or_one() {
    include_schema!(
        "tests/schemas/order.json",
        unknown_fields = ignore,
        derive = ["Eq", "money=Copy, PartialOrd"],
        attribute = "money=#[repr(align(64))]",
    );
    let order = Order::from_json(r#"{"total": {"cents": 5}, "other": 1}"#).unwrap();
    assert!(order.total < Money::new(6));
    assert_eq!(align_of::<Money>(), 64);
    assert_eq!(serde_json::to_value(&order).unwrap(), json!({"total": {"cents": 5}}));
}

#[test]
fn draft_formats_and_map_change_the_verdict() {
    include_schema!({ "format": "ipv4" }, name = Later, types = false);
    include_schema!({ "format": "ipv4" }, name = Asserted, formats = "assert");
    include_schema!({ "format": "ipv4" }, name = Seven, draft = 7);
    let text = json!("no address");
    assert!(Later::is_valid(&text) && !Asserted::is_valid(&text) && !Seven::is_valid(&text));
    include_schema!(
        { "$ref": "https://example.com/refund.json" },
        name = Mapped,
        map = "https://example.com/=tests/schemas",
    );
    assert!(!Mapped::is_valid(&json!({"amount": {"cents": -1}})));
}

#[test]
fn exact_types_hold_what_inferred_ones_refuse() {
    include_schema!({ "properties": { "a": { "type": "null" } } }, name = Inferred);
    include_schema!({ "properties": { "a": { "type": "null" } } }, name = Exact, exact_types);
    assert!(Inferred::from_json("5").is_err() && Exact::from_json("5").is_ok());
}

#[test]
fn an_openapi_document_may_be_split_over_files() {
    include_schema!("tests/schemas/zoo/openapi.yaml");
    let cat = Pet::from_value(&json!({"kind": "Cat", "name": null, "lives": 9})).unwrap();
    assert!(matches!(cat, Pet::Cat(cat) if cat.lives == 9 && cat.name.is_none()));
    assert!(Pet::is_valid(&json!({"kind": "dog", "name": "Rex", "weight": 1})));
    assert!(!Pet::is_valid(&json!({"kind": "dog", "name": "Rex", "weight": 0})));
    assert!(!Pet::is_valid(&json!({"kind": "Dog", "name": "Rex"})));
}

#[test]
fn another_macro_can_pass_the_arguments_on() {
    macro_rules! named {
        ($path:expr, $name:ident) => {
            include_schema!($path, name = $name);
        };
    }
    named!("tests/schemas/refund.json", Credit);
    assert!(!Credit::is_valid_json("{}"));
}
