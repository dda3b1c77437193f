//! One generated type of each shape. The patterns are exhaustive, so a new field or variant fails.

use schema_runtime::serde::{de::DeserializeOwned, Serialize};
use schema_runtime::serde_json::{self, json};
use schema_runtime::{Map, Schema, Value};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::{Debug, Display};

schema_macros::include_schema!("schemas/shapes.json");

#[track_caller]
fn same<T>(typed: T, document: Value)
where
    T: Schema + Debug + Clone + PartialEq + Serialize + DeserializeOwned + Send + Sync + 'static,
{
    assert_eq!(serde_json::to_value(&typed).unwrap(), document);
    assert_eq!(serde_json::from_value::<T>(document).unwrap(), typed);
}

#[test]
#[allow(clippy::owned_cow)]
fn a_struct() {
    let shapes = Shapes {
        text: String::from("a"),
        flag: None::<bool>,
        ratio: None::<f64>,
        signed: None::<i64>,
        unsigned: None::<u64>,
        byte: None::<u8>,
        nullable: None::<String>,
        patch: None::<Option<String>>,
        host: None::<String>,
        list: None::<Vec<String>>,
        map: None::<BTreeMap<String, i64>>,
        inner: None::<ShapesInner>,
        palette: None::<BTreeMap<Colour, f64>>,
        anything: None::<Value>,
        extra: Map::<String, Value>::new(),
    };
    let defaults: (bool, &str, Cow<'_, Vec<String>>) =
        (shapes.flag(), shapes.host(), shapes.list());
    assert_eq!(defaults, (true, "127.0.0.1", Cow::Owned(vec!["a".to_owned()])));
    assert_eq!(shapes, shapes_types::Shapes::new("a".to_owned(), None));
    same(shapes, json!({"version": 1, "text": "a", "nullable": null}));
    same(
        ShapesInner { type_: Some(ShapesInnerType::A), ..Default::default() },
        json!({"type": "a"}),
    );
    same(ShowCat { lives: 9, prize: None }, json!({"kind": "cat", "lives": 9}));
    same(Link { next: Some(Box::new(Link::new())) }, json!({"next": {}}));
}

#[test]
fn plain_enums() {
    fn plain<T: Copy + Ord + std::hash::Hash + Display + std::str::FromStr>(value: T) -> String {
        value.to_string()
    }
    let (Colour::Red | Colour::DarkBlue) = "red".parse::<Colour>().unwrap();
    let (Mixed::Auto | Mixed::N1 | Mixed::False) = Mixed::Auto;
    assert_eq!(plain(Colour::DarkBlue), Colour::DarkBlue.as_str());
    assert_eq!(plain(Mixed::N1), "1");
    same(Mixed::False, json!(false));
}

#[test]
fn newtypes_tuples_and_maps() {
    schema_macros::include_schema!({ "type": "array", "items": { "type": "string" } }, name = Names);
    let mut names = Names::from(Vec::new());
    names.push("a".to_owned());
    assert_eq!(names.len(), names.0.len());
    same(names, json!(["a"]));
    same(Row("a".to_owned(), Some(true), vec![0.5]), json!(["a", true, 0.5]));
    same(Row::new("a".to_owned()), json!(["a"]));
    let ext_entries = BTreeMap::from([("ext_a".to_owned(), "b".to_owned())]);
    let extra = BTreeMap::from([("c".to_owned(), true)]);
    same(Headers { id: None, ext_entries, extra }, json!({"ext_a": "b", "c": true}));
}

#[test]
fn unions() {
    let pet: Animal = Pet::from(Cat::new(9));
    let (Pet::Cat(Cat { .. }) | Pet::Dog(Dog { .. })) = &pet;
    let (Pets::One(_) | Pets::Many(_)) = Pets::from(pet.clone());
    let (Id::String(_) | Id::Integer(_)) = Id::from("a");
    same(Pets::Many(vec![pet]), json!([{"kind": "cat", "lives": 9}]));
    same(Id::from(7), json!(7));
}

#[test]
fn objects_with_cases() {
    let mut delivery = Delivery::new("a".to_owned());
    let (DeliveryVia::Courier { .. } | DeliveryVia::Other { .. } | DeliveryVia::Absent) =
        delivery.via;
    same(delivery.clone(), json!({"to": "a"}));
    delivery.via = DeliveryVia::Courier { code: "b".to_owned() };
    same(delivery.clone(), json!({"to": "a", "via": "courier", "code": "b"}));
    delivery.via = DeliveryVia::Other { via: "post".to_owned() };
    same(delivery, json!({"to": "a", "via": "post"}));

    let dose = Dose::new(DoseLitresOrMinutes::Minutes { minutes: 5 });
    let (DoseLitresOrMinutes::Litres { .. } | DoseLitresOrMinutes::Minutes { .. }) =
        dose.litres_or_minutes;
    same(dose, json!({"minutes": 5}));

    same(Fan::Swing { angle: None, extra: Map::new() }, json!({"mode": "swing"}));
    let fits = FanAbsentFits::Steady { speed: Some(0.5) };
    same(Fan::Absent { fits, extra: Map::new() }, json!({"speed": 0.5}));
}
