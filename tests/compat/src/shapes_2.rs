//! The shapes that only edition 2 has, and the types of Swagger and of a custom resource.

use schema_runtime::serde_json::{self, json};
use schema_runtime::{Map, Schema, ToJson, Value};
use std::collections::BTreeSet;

schema_macros::include_schema!("schemas/garden.yaml", edition = 2, builders = "Bed");

#[track_caller]
fn same<T: Schema + ToJson + PartialEq + std::fmt::Debug>(typed: T, document: Value) {
    assert_eq!(serde_json::from_str::<Value>(&typed.to_json().unwrap()).unwrap(), document);
    assert_eq!(T::from_value(&document), Ok(typed));
}

#[test]
fn named_strings_and_integers() {
    let labels: Labels = vec![Label::from("a"), Label::from("b".to_owned()), Label("c".into())];
    assert!(BTreeSet::from_iter(labels.clone()).contains("b"));
    assert_eq!(AsRef::<str>::as_ref(&labels[0]), String::from(labels[0].clone()));
    let depth: Depth = "4".parse().unwrap();
    assert_eq!((*depth, depth.to_string(), i64::from(depth)), (4, "4".to_owned(), 4));
    same(Depth::from(4), json!(4));
}

#[test]
fn open_enums_and_defaults() {
    let (Hue::Red | Hue::Other(_)) = Hue::from("red");
    assert_eq!((Hue::from("red"), Hue::from("teal").as_str()), (Hue::Red, "teal"));
    assert_eq!((Light::default(), Bed::new().check_or_default()), (Light::Shade, 3));
}

#[test]
fn equal_schemas_and_operations() {
    let built = Bed::builder().east(BedEast::Wall).west(BedWest::Hedge).note_null().build();
    let bed: GetBedsIdResponse = built.unwrap();
    let Bed { labels: _, east: _, west: _, check: _, note: _ } = &bed;
    same(bed, json!({"east": "wall", "west": "hedge", "note": null}));
    same(GetBedsIdNotFoundResponse { why: None, extra: Map::new() }, json!({}));
}

#[test]
fn optional_tags_and_families() {
    let via = Delivery::new().via;
    let (DeliveryVia::Courier { .. } | DeliveryVia::Other { .. } | DeliveryVia::Unspecified) = &via;
    assert_eq!(via, DeliveryVia::Unspecified);
    let tool = Tool::from(Hoe::new());
    let (Tool::Hoe(Hoe { .. }) | Tool::Saw(Saw { .. })) = &tool;
    assert_eq!(tool.sort(), "hoe");
    same(tool, json!({"sort": "hoe"}));
    let (AnyOrder::Sow(_) | AnyOrder::Reap(_)) = AnyOrder::from(Sow::new());
    same(AnyOrder::Reap(Reap::new()), json!({"verb": "reap"}));
}

#[test]
fn swagger_and_custom_resources() {
    schema_macros::include_schema!("schemas/swagger.yaml", edition = 2);
    schema_macros::include_schema!("schemas/kiln.yaml", edition = 2);
    same(Seed::new(2), json!({"grams": 2}));
    let kiln = Kiln::from_json(r#"{"heat": "high"}"#).unwrap();
    assert_eq!(kiln.heat, Some(KilnHeat::String("high".to_owned())));
}
