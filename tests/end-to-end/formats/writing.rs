//! What is written of a value that was changed in Rust.

use crate::{message, only};
use schema_macros::include_schema;
use schema_runtime::{ErrorKind, Schema, ToJson};
use serde_json::{json, to_string};

include_schema!({
    "title": "User",
    "type": "object",
    "properties": {
        "name": { "type": "string", "minLength": 1 },
        "role": { "enum": ["admin", "guest"] },
        "scores": { "type": "array", "items": { "type": ["number", "null"], "maximum": 10 } }
    },
    "required": ["name", "role"],
    "if": { "properties": { "role": { "const": "admin" } } },
    "then": {
        "properties": { "permissions": { "type": "array", "items": { "type": "string" } } },
        "required": ["permissions"]
    }
});

fn guest() -> User {
    User::new("Bo".to_owned(), UserRole::Guest)
}

#[test]
fn a_field_or_tag_wins_over_a_stale_key() {
    let mut user = guest();
    user.extra.extend(
        [("name", json!(5)), ("permissions", json!([])), ("role", json!("admin"))]
            .map(|(key, value)| (key.to_owned(), value)),
    );
    let expected = r#"{"name":"Bo","role":"guest","permissions":[]}"#;
    assert_eq!([to_string(&user).unwrap(), user.to_json().unwrap()], [expected; 2]);

    user.role = UserRole::Admin { permissions: vec!["read".to_owned()] };
    assert_eq!(user.to_json().unwrap(), r#"{"name":"Bo","role":"admin","permissions":["read"]}"#);
}

#[test]
fn a_number_that_json_lacks_is_an_error_at_its_place() {
    for float in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let user = User { scores: Some(vec![None, Some(float)]), ..guest() };
        let error = only(user.check());
        assert_eq!(error.to_string(), format!("/scores/1: JSON has no number {float}"));
        assert!(matches!(error.kind(), ErrorKind::Conversion { .. }));
        assert_eq!(only(user.to_json()), error);
        assert!(to_string(&user).is_err() && yaml_serde::to_string(&user).is_err());
    }
}

#[test]
fn to_json_validates() {
    let error = only(User { name: String::new(), ..guest() }.to_json());
    assert_eq!(error.to_string(), "/name: expected at least 1 character, found 0");
}

#[test]
fn a_null_is_never_dropped() {
    include_schema!({
        "title": "Task",
        "type": "object",
        "properties": { "owner": { "type": ["string", "null"] }, "note": { "type": ["string", "null"] } },
        "required": ["owner"]
    });
    let owned = Task::new(Some("Ada".to_owned()));
    assert_eq!(toml::to_string(&owned).unwrap(), "owner = \"Ada\"\n");
    for task in [Task::new(None), Task { note: Some(None), ..owned }] {
        assert!(message(toml::to_string(&task)).contains("TOML has no null"));
        assert!(
            toml::Value::try_from(&task).is_err() && serde_urlencoded::to_string(&task).is_err()
        );
    }
}

#[test]
fn a_whole_float_keeps_its_fraction_where_draft_4_needs_it() {
    include_schema!({
        "$schema": "http://json-schema.org/draft-04/schema#",
        "title": "Sizes",
        "type": "object",
        "properties": {
            "a": { "type": "array", "items": { "oneOf": [{ "type": "integer" }, { "type": "number" }] } },
            "b": { "type": "number" }
        }
    }, allow = "warnings");
    let text = r#"{"a":[1.0],"b":1}"#;
    let sizes = Sizes::from_json(text).unwrap();
    assert_eq!([to_string(&sizes).unwrap(), sizes.to_json().unwrap()], [text; 2]);
}
