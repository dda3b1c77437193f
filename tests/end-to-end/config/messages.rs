//! `errorMessage` and `patternErrorMessage`.

use crate::messages;
use schema_runtime::ErrorKind;
use schema_runtime::prelude::*;
use serde_json::{Value, json};

schema_macros::include_schema!("end-to-end/config/signup.json", edition = 3);

fn cases() -> Vec<(Value, Vec<&'static str>)> {
    let named = |mut more: Value| {
        more["name"] = "ada".into();
        more
    };
    vec![
        (json!({"name": "A"}), vec!["use three or more small letters"]),
        (json!({}), vec!["say who you are"]),
        (
            named(json!({"zip": "abcdef"})),
            vec!["expected at most 5 characters, found 6", "use only digits"],
        ),
        (named(json!({"age": -1})), vec!["not born yet"]),
        (named(json!({"age": 200})), vec![r#""age" cannot be 200 for "ada""#]),
        (named(json!({"age": "old"})), vec![r#"expected an integer, found "old""#]),
        (named(json!({"size": 1})), vec!["a size is text"]),
        (named(json!({"size": "l"})), vec!["pick s or m"]),
        (named(json!({"pair": [1, 1]})), vec!["first a name", "expected null, found 1"]),
        (named(json!({"tags": ["a", 1]})), vec!["one tag", "tags are text"]),
        (named(json!({"id": "x"})), vec!["a number or a code"]),
        (named(json!({"id": null})), vec!["a number or a code"]),
        (named(json!({"note": 1})), vec![r"red \u001b[31m\nalert"]),
        (named(json!({"card": "1"})), vec!["a card needs its code"]),
        (named(json!({"card": 1, "cvc": "1"})), vec!["a card is text"]),
        (named(json!({"other": 1})), vec!["there is no such setting"]),
        (named(json!({"plan": "team"})), vec!["a team needs an address"]),
    ]
}

#[test]
fn the_schema_words_its_own_errors() {
    for (document, expected) in cases() {
        assert_eq!(messages(&Signup::validate(&document).unwrap_err()), expected, "{document}");
    }
}

#[test]
fn the_kind_and_the_place_stay() {
    let errors = Signup::from_yaml("name: ada\nzip: abc").unwrap_err();
    let error = errors.iter().next().unwrap();
    assert!(matches!(error.kind(), ErrorKind::Pattern { .. }));
    assert_eq!(error.to_string(), "/zip: use only digits (line 2, column 6)");
    let masked = Signup::from_yaml("name: ada\nage: 200").unwrap_err().masked();
    assert_eq!(messages(&masked), [r#""age" cannot be <hidden number> for <hidden string>"#]);
}

#[test]
fn the_command_gives_the_same_words() {
    let arguments = ["end-to-end/config/signup.json", "--edition", "3"].map(str::to_owned);
    let documents = Vec::from_iter(cases().iter().map(|(it, _)| ("Signup", it.to_string())));
    let replayed = schema_codegen::__private::replay(&arguments, &documents).unwrap();
    for ((_, expected), replayed) in cases().iter().zip(replayed) {
        assert_eq!(&messages(&replayed.errors.unwrap()), expected);
    }
}
