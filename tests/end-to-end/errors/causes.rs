//! Every type names the cause, and so does a text that is nearly JSON.

use crate::says;
use schema_macros::include_schema;
use schema_runtime::{ErrorKind, Schema};

include_schema!({
    "title": "User",
    "type": "object",
    "properties": {
        "name": { "type": "string" },
        "role": { "enum": ["admin", "guest"] },
        "home": { "type": ["object", "null"], "properties": { "city": { "type": "string" } } }
    },
    "required": ["name", "role"],
    "if": { "properties": { "role": { "const": "admin" } } },
    "then": {
        "properties": { "level": { "type": "integer", "minimum": 1 } },
        "required": ["level"]
    }
});

#[test]
fn the_enum_of_an_objects_cases() {
    says::<UserRole>(r#"{"role": "admin"}"#, &[r#""level" is required because "role" is "admin""#]);
    says::<UserRole>(
        r#"{"role": "admin", "level": 0}"#,
        &[r#"/level: expected at least 1, found 0, because "role" is "admin""#],
    );
    says::<UserRole>(r#"{"role": 1}"#, &[r#"/role: expected "admin" or "guest", found 1"#]);
    says::<UserRole>("{}", &[r#""role" is required"#]);
    says::<UserRole>("[]", &["expected an object, found an array"]);
    let errors = UserRole::validate_json(r#"{"role": "admin", "level": 1e30}"#).unwrap_err();
    assert!(matches!(errors.iter().next().unwrap().kind(), ErrorKind::NumberOutOfRange { .. }));
}

#[test]
fn a_type_that_holds_less_than_its_schema() {
    says::<UserHome>("null", &["expected an object, found null"]);
}

#[test]
fn text_that_is_nearly_json() {
    let cases = [
        ("```json\n{}\n```", "Markdown code fence", 1),
        ("Here it is:\n```\n{}\n```", "Markdown code fence", 1),
        ("{} ```", "Markdown code fence", 4),
        ("// note\n{}", "no comments", 1),
        (r#"{"a": 1 /* note */}"#, "no comments", 9),
        (r#"{"a": 1, // note"#, "no comments", 10),
        (r#"{"a": NaN}"#, "no number NaN", 7),
        (r#"{"a": nan}"#, "no number nan", 7),
        ("[-Infinity]", "no number -Infinity", 2),
        ("{'a': 1}", "double quotes", 2),
        ("[None]", "no None", 2),
        ("[\"```\", nope]", "expected ident", 10),
    ];
    for (text, cause, column) in cases {
        let error = User::validate_json(text).unwrap_err().into_iter().next().unwrap();
        assert!(matches!(error.kind(), ErrorKind::Syntax { .. }), "{text}");
        assert!(
            error.message().contains(cause) && error.column() == Some(column),
            "{text}: {error}"
        );
    }
}
