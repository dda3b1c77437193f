//! Building and changing values in Rust.

use crate::{read, refusal};
use schema_runtime::{ErrorKind, Schema};
use serde_json::{json, to_value};
use std::borrow::Cow;

schema_macros::include_schema!({
    "title": "Job",
    "type": "object",
    "properties": {
        "version": { "const": 2 },
        "name": { "type": "string", "minLength": 1 },
        "owner": { "type": ["string", "null"] },
        "note": { "type": ["string", "null"] },
        "mode": { "enum": ["once", "repeat"] }
    },
    "required": ["version", "name", "owner", "mode"],
    "if": { "properties": { "mode": { "const": "repeat" } } },
    "then": { "properties": { "times": { "type": "integer", "minimum": 2 } }, "required": ["times"] },
    "$defs": {
        "settings": {
            "type": "object",
            "properties": {
                "retries": { "type": "integer", "default": 3 },
                "shell": { "type": "string", "default": "sh" },
                "level": { "$ref": "#/$defs/level", "default": "very-high" },
                "paths": { "type": "array", "items": { "type": "string" }, "default": ["src"] },
                "check": { "type": "boolean", "default": true }
            }
        },
        "level": { "enum": ["low", "very-high"] },
        "limit": { "enum": ["off", 10, true] },
        "step": {
            "oneOf": [{ "type": "string" }, { "type": "integer" }, { "$ref": "#/$defs/retry" }]
        },
        "retry": {
            "type": "object",
            "properties": { "step": { "$ref": "#/$defs/step" } },
            "required": ["step"]
        },
        "span": {
            "type": "array",
            "prefixItems": [{ "type": "integer" }, { "type": "integer" }, { "type": "integer" }],
            "minItems": 1,
            "items": false
        }
    }
});

fn job() -> Job {
    Job::new("backup".to_owned(), None, JobMode::Once)
}

#[test]
fn new_takes_what_is_required_and_constants_are_written() {
    let document = json!({"version": 2, "name": "backup", "owner": null, "mode": "once"});
    assert_eq!(read::<Job>(document), job());
}

#[test]
fn null_and_absent_stay_apart() {
    assert_eq!(to_value(job()).unwrap().get("note"), None);
    assert_eq!(
        to_value(Job { note: Some(None), ..job() }).unwrap().get("note"),
        Some(&json!(null))
    );
}

#[test]
fn accessors_give_defaults_that_are_never_written() {
    let settings = Settings::default();
    assert_eq!(read::<Settings>(json!({})), Settings::new());
    assert_eq!((settings.retries(), settings.shell()), (3, "sh"));
    assert_eq!((settings.level(), settings.check_or_default()), (Level::VeryHigh, true));
    assert_eq!(*settings.paths(), ["src"]);

    let settings: Settings = read(json!({"retries": 0, "shell": "", "paths": []}));
    assert_eq!((settings.retries(), settings.shell()), (0, ""));
    assert!(matches!(settings.paths(), Cow::Borrowed(paths) if paths.is_empty()));
}

#[test]
fn a_default_that_fails_its_schema_is_only_a_warning() {
    let schema = json!({"properties": {"size": {"type": "integer", "default": "big"}}});
    let generated = crate::inline(&schema).generate_quietly().unwrap();
    assert!(generated.findings().iter().any(|finding| finding.code() == "invalid-default"));
    assert!(!generated.code().contains("fn size("));
}

#[test]
fn from_picks_the_variant() {
    let step = Step::from(Retry::new(Step::from("make")));
    assert_eq!(read::<Step>(json!({"step": "make"})), step);
    assert_eq!(Step::from(5), Step::Integer(5));
    assert_eq!(Step::from("make".to_owned()), Step::from("make"));
}

#[test]
fn check_finds_what_a_change_broke() {
    let broken = Job { name: String::new(), mode: JobMode::Repeat { times: 1 }, ..job() };
    let errors = broken.check().unwrap_err();
    let mut places: Vec<_> = errors.iter().map(|error| error.instance_path().to_string()).collect();
    places.sort();
    assert_eq!(places, ["/name", "/times"]);
}

#[test]
fn a_newtype_is_used_as_its_value() {
    schema_macros::include_schema!({ "items": { "type": "string" }, "uniqueItems": true }, name = Names);
    let mut names = Names::from(vec!["a".to_owned()]);
    names.check().unwrap();
    names.push("a".to_owned());
    let errors = names.check().unwrap_err();
    assert!(matches!(errors.iter().next().unwrap().kind(), ErrorKind::UniqueItems { .. }));
}

#[test]
fn a_tuple_cannot_skip_a_position() {
    assert_eq!(read::<Span>(json!([1])), Span::new(1));
    assert_eq!(read::<Span>(json!([1, 2])), Span(1, Some(2), None));
    assert!(Span(1, None, Some(3)).check().is_err() && to_value(Span(1, None, Some(3))).is_err());
}

#[test]
fn plain_enums_display_and_parse() {
    assert_eq!(format!("{:>10}", Level::VeryHigh), " very-high");
    assert_eq!(("low".parse(), Level::Low.as_str()), (Ok(Level::Low), "low"));
    assert!("lov".parse::<Level>().unwrap_err().to_string().contains(r#"did you mean "low"?"#));
    assert!(Level::Low < Level::VeryHigh);
    for (limit, text) in [(Limit::Off, "off"), (Limit::N10, "10"), (Limit::True, "true")] {
        assert_eq!((limit.to_string(), text.parse()), (text.to_owned(), Ok(limit)));
    }
}

#[test]
fn a_part_of_an_object_checks_only_its_own_members() {
    assert_eq!(
        read::<JobMode>(json!({"mode": "repeat", "times": 2})),
        JobMode::Repeat { times: 2 }
    );
    refusal::<JobMode>(json!({"mode": "repeat"}));
    refusal::<JobMode>(json!({"mode": "never"}));
    assert!(JobMode::Repeat { times: 1 }.check().is_err());
    assert!(JobMode::is_valid(&json!({"mode": "once", "name": ""})));
}
