//! The Rust types that edition 3 gives arrays, numbers and strings.

use crate::{read, read_whole, refuses};
use schema_runtime::{ErrorKind, Schema, ToJson};

mod tuples {
    schema_macros::include_schema!(
        "cases/regressions/tuples-tagged-by-first-item/schema.json",
        edition = 3,
        name = "Plan"
    );
}

#[test]
fn a_first_item_is_the_variant() {
    use tuples::{Plan, Step};
    assert_eq!(read_whole::<Step>(r#"["move", 1, 2.5]"#), Step::Move(1.0, 2.5));
    assert_eq!(read_whole::<Step>(r#"["!", ["stop"]]"#), Step::Not(Box::new(Step::Stop)));
    assert_eq!(Step::All(vec![Step::Stop]).to_json().unwrap(), r#"["all",["stop"]]"#);
    assert!(Step::Say(String::new(), None).check().is_err());
    assert_eq!(*Plan::default().step(), Step::Move(1.0, 2.0));
    let message = Step::validate_json(r#"["mvoe", 1, 2]"#).unwrap_err().to_string();
    assert!(message.contains(r#""move""#) && message.contains(r#""stop""#), "{message}");
}

mod arrays {
    schema_macros::include_schema!(
        "cases/regressions/arrays-of-one-length/schema.json",
        edition = 3,
        name = "Pose"
    );
}

#[test]
fn one_small_length_is_an_array() {
    let pose = read_whole::<arrays::Pose>(r#"{"offset": [1, 2, 3], "matrix": [[1, 2], [3, 4]]}"#);
    assert_eq!((pose.offset, pose.matrix), ([1.0, 2.0, 3.0], Some([[1.0, 2.0], [3.0, 4.0]])));
    let _: (Option<[Box<arrays::Pose>; 2]>, Option<Vec<i64>>) = (pose.halves, pose.long);
    assert_eq!(arrays::Pose::default().offset, [0.0, 0.0, 1.0]);
}

mod integers {
    schema_macros::include_schema!(
        "cases/regressions/integers-of-every-width/schema.json",
        edition = 3,
        name = "Token"
    );
}

#[test]
fn bounds_pick_the_width() {
    let token = read_whole::<integers::Token>(r#"{"byte": 255, "short": -1, "port": 80}"#);
    assert_eq!((token.byte, token.short, token.port), (Some(255u8), Some(-1i16), Some(80u64)));
    refuses::<integers::Token>(r#"{"byte": 256}"#);
}

#[test]
fn wide_integers_keep_every_digit_of_a_text() {
    use integers::Token;
    let text = format!(r#"{{"supply":{},"delta":{}}}"#, u128::MAX, i128::MIN);
    let token = Token::from_json(&text).unwrap();
    assert_eq!((token.supply, token.delta), (Some(u128::MAX), Some(i128::MIN)));
    assert_eq!(token.to_json().unwrap(), text);
    assert_eq!(read_whole::<Token>(r#"{"supply": 1e21}"#).supply, Some(10u128.pow(21)));
    let errors = Token::from_json(r#"{"supply": 1e39}"#).unwrap_err();
    assert!(errors.iter().all(|it| matches!(it.kind(), ErrorKind::NumberOutOfRange { .. })));
}

mod numbers {
    schema_macros::include_schema!(
        "cases/regressions/listed-numbers/schema.json",
        edition = 3,
        name = "Port"
    );
}

#[test]
fn listed_numbers_are_floats_or_have_names() {
    let port = read_whole::<numbers::Port>(r#"{"stars": 0.5, "parity": 70}"#);
    assert_eq!((port.stars, port.parity), (Some(0.5), Some(numbers::PortParity::NoParity)));
}

mod strings {
    schema_macros::include_schema!(
        "cases/regressions/named-strings-in-a-union/schema.json",
        edition = 3,
        name = "Job"
    );
}

#[test]
fn named_strings_are_variants() {
    use strings::{JobTarget, Place};
    assert!(matches!(read(r#""=a""#), JobTarget::Formula(formula) if formula.0 == "=a"));
    assert!(matches!(read(r#""ab:c""#), JobTarget::Address(_)));
    assert_eq!(read::<JobTarget>(r#""here""#), JobTarget::Place(Place::Here));
}

mod moves {
    schema_macros::include_schema!(edition = 3, {
        "title": "Move",
        "type": "object",
        "properties": { "from": { "type": "string" }, "to": { "type": "string" } },
        "required": ["to", "from"]
    });
}

#[test]
fn new_follows_required() {
    assert_eq!(moves::Move::new("b", "a"), read(r#"{"from": "a", "to": "b"}"#));
}
