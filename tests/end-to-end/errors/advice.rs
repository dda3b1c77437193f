//! The cases of tests/cases/advice that are about messages, each with others of its kind.

use crate::says;
use schema_macros::include_schema;
use schema_runtime::Schema;

include_schema!("cases/advice/contains-error-names-nothing/schema.json", edition = 2);
include_schema!({
    "properties": {
        "tags": { "contains": { "type": "string", "pattern": "^v" }, "maxContains": 1 },
        "sizes": { "contains": { "type": "integer" } },
        "rooms": { "contains": { "properties": { "bed": { "properties": { "width": { "minimum": 160 } }, "required": ["width"] } }, "required": ["bed"] } },
        "staff": { "contains": { "title": "Chef", "anyOf": [{ "required": ["a"] }, { "required": ["b"] }] } },
        "pairs": { "allOf": [{ "contains": { "uniqueItems": true } }, { "contains": { "items": { "type": "null" } } }] }
    }
}, name = "Lists", types = false);

#[test]
fn contains_names_what_it_looks_for() {
    says::<Rota>(
        r#"{"days": ["tue"]}"#,
        &[r#"/days: must contain "mon""#, r#"/days: must contain "fri""#],
    );
    says::<Rota>(
        r#"{"crew": [{"job": "pilot"}]}"#,
        &[r#"/crew: expected at least 2 items whose "job" is "pilot", found 1"#],
    );
    says::<Lists>(
        r#"{"tags": ["v1", "v2"], "sizes": [], "rooms": [], "staff": []}"#,
        &[
            "/tags: expected at most 1 item matching the pattern ^v, found 2",
            "/sizes: expected at least 1 item of type integer, found 0",
            r#"/rooms: expected at least 1 item whose "bed"."width" is 160 or more, found 0"#,
            "/staff: expected at least 1 item matching Chef, found 0",
        ],
    );
    let without_words = r#"/pairs: expected at least 1 item that matches "contains", found 0"#;
    says::<Lists>(r#"{"pairs": []}"#, &[without_words; 2]);
}

include_schema!("cases/advice/true-inside-not-misread/schema.json", edition = 2);
include_schema!({
    "properties": {
        "name": { "not": { "pattern": "^tmp-" } },
        "port": { "not": { "type": "integer", "minimum": 1, "maximum": 1023 } },
        "id": { "not": { "type": "string" } },
        "days": { "not": { "items": { "not": { "const": "mon" } } } },
        "notes": { "not": { "patternProperties": { "^x-": false } } },
        "user": { "not": { "properties": { "role": { "const": "root" } }, "required": ["role"] } }
    }
}, name = "Negations", types = false);

#[test]
fn not_names_what_it_asks_for() {
    for text in [r#"{"urgent": true}"#, r#"{"urgent": false}"#, "{}"] {
        says::<Memo>(text, &[r#"a key other than "urgent" is required"#]);
    }
    says::<Negations>(
        r#"{"name": "tmp-1", "port": 80, "id": "a", "days": [], "notes": {}, "user": {"role": "root"}}"#,
        &[
            r#"/name: "tmp-1" must not match the pattern ^tmp-"#,
            "/port: 80 must not be an integer, 1 or more and 1023 or less",
            r#"/id: "a" must not be a string"#,
            r#"/days: must contain "mon""#,
            "/notes: a key matching the pattern ^x- is required",
            r#"/user: this is ruled out by "not" because "role" is "root""#,
        ],
    );
    says::<Negations>(r#"{"name": 5}"#, &["/name: 5 is not allowed"]);
}

include_schema!("cases/advice/date-time-error-names-no-cause/schema.json", edition = 2);
include_schema!({
    "properties": {
        "date": { "format": "date" }, "time": { "format": "time" }, "uri": { "format": "uri" },
        "email": { "format": "email" }, "hostname": { "format": "hostname" }, "ipv4": { "format": "ipv4" }
    }
}, name = "Formats", types = false, formats = "assert");

#[test]
fn a_format_names_the_slip() {
    for (text, cause) in [
        ("2021-03-04T05:06:07", "it needs an offset such as Z or +02:00"),
        ("2021-03-04T05:06:07+0200", "it needs an offset such as Z or +02:00"),
        ("2021-03-04 05:06:07Z", "it needs a T between the date and the time"),
        ("2021-03-04", "it needs a time, as in 2024-01-31T09:30:00Z"),
        ("2021-02-29T05:06:07Z", "that month has no such day"),
        ("2021-03-04T05:06:07Z ", "it has white space around it"),
        ("2021-03-04 05:06", "it must look like 2024-01-31T09:30:00Z"),
        ("+éé-é", "it must look like 2024-01-31T09:30:00Z"),
    ] {
        let expected = format!("/at: {text:?} is not a valid date-time: {cause}");
        says::<Visit>(&format!(r#"{{"at": {text:?}}}"#), &[&expected]);
    }
    for (format, text, cause) in [
        ("date", "2021-03-04T05:06:07Z", "it must have no time"),
        ("time", "5 pm", "it must look like 09:30:00Z"),
        ("uri", "example.com/a", "it needs a scheme such as https:"),
        ("uri", "https://example.com/a b", "a space must be written %20"),
        ("email", "ada", "it needs an @ and a domain"),
        ("hostname", "example.com:80", "it must have no port"),
        ("ipv4", "192.0.2.0/24", "it must have no prefix length"),
    ] {
        let expected = format!("/{format}: {text:?} is not a valid {format}: {cause}");
        says::<Formats>(&format!("{{{format:?}: {text:?}}}"), &[&expected]);
    }
}

include_schema!("cases/advice/error-blames-the-other-branch/schema.json", edition = 2);

include_schema!("cases/idioms/oneof-unanchored-pattern-tag/schema.json", types = false);

#[test]
fn a_pattern_says_more_than_the_type_of_a_member() {
    says::<CarCheck>(
        r#"{"label": "horn", "reading": "loud"}"#,
        &[
            r#"/reading: expected a boolean, found "loud" (for branch 2, the closest of 3 alternatives)"#,
        ],
    );
}

#[test]
fn the_type_of_a_member_picks_its_branch() {
    says::<Site>(
        r#"{"outline": {"points": [1.5]}}"#,
        &[r#""extent" is required because "outline" is an object"#],
    );
    says::<Site>(
        r#"{"outline": {"points": 1}, "extent": []}"#,
        &["/outline/points: expected an array, found 1"],
    );
}

include_schema!("cases/advice/error-gives-irrelevant-cause/schema.json", edition = 2);

include_schema!({
    "required": ["kind"],
    "oneOf": [
        { "properties": { "kind": { "const": "a" }, "meta": { "properties": { "id": { "type": "string" } } }, "size": { "maximum": 1 } } },
        { "properties": { "kind": { "const": "b" }, "meta": { "properties": { "id": { "type": "string" } } }, "size": { "maximum": 2 } } }
    ]
}, name = "Copies", types = false);

#[test]
fn only_what_differs_between_cases_gets_their_cause() {
    says::<Copies>(
        r#"{"kind": "a", "meta": {"id": 1}, "size": 2}"#,
        &[
            "/meta/id: expected a string, found 1",
            r#"/size: expected at most 1, found 2, because "kind" is "a""#,
        ],
    );
}

#[test]
fn a_cause_that_makes_no_difference_is_left_out() {
    let says = |members: &str, expected| {
        says::<Ledger>(&format!(r#"{{"state": "open"{members}}}"#), &[expected])
    };
    says(r#", "owner": {"name": 7}"#, "/owner/name: expected a string, found 7");
    says(
        r#", "owner": {"name": "n", "nmae": "m"}"#,
        r#"/owner: "nmae" is not allowed; did you mean "name"?"#,
    );
    says(r#", "owner": {"name": "n"}, "other": 1"#, r#""other" is not allowed"#);
    says("", r#""owner" is required"#);
    says(r#", "owner": {}"#, r#"/owner: "name" is required because "see" is absent"#);
}

include_schema!("cases/advice/error-hides-the-near-miss/schema.json", edition = 2);
include_schema!({
    "allOf": [{ "properties": { "name": true } }], "unevaluatedProperties": false
}, name = "Child", types = false);
include_schema!({
    "oneOf": [{ "required": ["use"] }, { "required": ["plate"] }, { "properties": { "plane": { "type": "null" } }, "required": ["plane", "seat"] }]
}, name = "OpenStep", types = false, allow = "undeclared-property");

#[test]
fn a_misspelt_key_picks_its_branch() {
    says::<Step>(r#"{"platte": "p"}"#, &[r#""platte" is not allowed; did you mean "plate"?"#]);
    says::<OpenStep>(
        r#"{"plaet": 1}"#,
        &[r#""plate" is required; is "plaet" a misspelling of it?"#],
    );
    says::<OpenStep>(
        r#"{"plane": null}"#,
        &[r#""seat" is required (for branch 2, the closest of 3 alternatives)"#],
    );
    says::<Child>(r#"{"nmae": 1}"#, &[r#""nmae" is not allowed; did you mean "name"?"#]);
}

include_schema!("cases/advice/pattern-key-error-names-no-pattern/schema.json", edition = 2);
include_schema!({
    "properties": { "name": true }, "patternProperties": { "^x-": true }, "additionalProperties": false
}, name = "Extensible", types = false);

#[test]
fn a_closed_object_names_its_patterns() {
    says::<Rack>(
        r#"{"slots": {"Top_1": 1}}"#,
        &[r#"/slots: the key "Top_1" does not match the pattern ^[a-z][a-z0-9-]{0,15}$"#],
    );
    says::<Extensible>(
        r#"{"nmae": 1, "colour": 2}"#,
        &[
            r#""nmae" is not allowed; did you mean "name"?"#,
            r#""colour" is not allowed: other keys must match the pattern ^x-"#,
        ],
    );
}

include_schema!("cases/advice/integer-just-below-minimum/schema.json", edition = 2);

#[test]
fn an_integer_past_64_bits_is_quoted_as_written() {
    let error = Clock::from_json(r#"{"tick": -9223372036854775809}"#).unwrap_err();
    assert_eq!(
        error.to_string(),
        "/tick: -9223372036854775809 does not fit in i64, whose minimum is -9223372036854775808 (line 1, column 10)"
    );
    assert_eq!(Clock::from_json(r#"{"tick": -9223372036854775808}"#).unwrap().tick, Some(i64::MIN));
}
