//! What the generator says of `$data`, and what it leaves unchanged.

use schema_codegen::Builder;
use schema_runtime::Value;
use schema_runtime::serde_json::json;
use schema_tests::surface::Surface;

fn builder(schema: &Value, data_references: bool) -> Builder {
    Builder::inline("test.json", schema.to_string()).data_references(data_references).clone()
}

/// `code: message; help` for each finding, errors included.
fn findings(builder: &Builder) -> Vec<String> {
    let findings = match builder.generate_quietly() {
        Ok(generated) => generated.findings().to_vec(),
        Err(error) => error.findings().to_vec(),
    };
    let line = |it: &schema_codegen::Finding| {
        assert!(it.line().is_some() && it.column().is_some(), "{it:?}");
        format!("{}: {}; {}", it.code(), it.message(), it.help().unwrap_or_default())
    };
    findings.iter().map(line).collect()
}

/// A closed object in which `tested` has this schema.
fn around(tested: Value) -> Value {
    let properties = json!({
        "tested": tested,
        "start": {"type": "integer"},
        "label": {"type": "string"},
        "pair": {"type": "array", "prefixItems": [{"type": "integer"}, {"type": "string"}], "items": false},
        "open": {"type": "object", "properties": {"limit": {"type": "integer"}}}
    });
    json!({"type": "object", "properties": properties, "additionalProperties": false})
}

#[test]
fn without_the_option_each_keyword_names_it() {
    let rules: Value = include_str!("rules.json").parse().unwrap();
    for (keyword, schema) in rules["$defs"]["keywords"]["properties"].as_object().unwrap() {
        for is_lenient in [false, true] {
            let found = findings(builder(&around(schema.clone()), false).lenient(is_lenient));
            assert!(
                matches!(&found[..], [it] if it.contains("set the option `data_references`")),
                "{keyword}: {found:?}"
            );
        }
    }
}

#[test]
fn a_malformed_or_misplaced_reference_is_a_finding() {
    let cases = [
        (json!({"minimum": {"$data": "start"}}), "invalid-keyword", "`1/start`"),
        (json!({"minimum": {"$data": "#/start"}}), "invalid-keyword", "leave out the `#`"),
        (json!({"minimum": {"$data": "01/start"}}), "invalid-keyword", "JSON pointer"),
        (json!({"minimum": {"$data": "1#/a"}}), "invalid-keyword", "JSON pointer"),
        (json!({"minimum": {"$data": "1/a~b"}}), "invalid-keyword", "`~0`"),
        (json!({"const": {"$data": 1}}), "invalid-keyword", "must be a string"),
        (json!({"const": {"$data": "1/start", "or": 1}}), "invalid-keyword", "stand alone"),
        (json!({"type": {"$data": "1/label"}}), "invalid-keyword", "for which Ajv allows it"),
        (json!({"enum": [{"$data": "1/start"}]}), "nonstandard-keyword", "the whole value"),
    ];
    for (schema, code, words) in cases {
        let found = findings(&builder(&around(schema), true));
        assert!(
            matches!(&found[..], [it] if it.starts_with(code) && it.contains(words)),
            "{found:?}"
        );
    }
}

#[test]
fn a_pointer_that_cannot_work_is_a_warning() {
    let cases = [
        ("1/start /start 1/pair/0 1/pair/length 1/label/length 1/open/limit 1/open/other 0 0#", ""),
        (
            "2/start 99999999999999999999 1# 0/start /end 1/start/a 1/pair/2 1/pair/a",
            "dangling-pointer",
        ),
        ("1/label 1/pair/1 /open 1", "pointer-to-wrong-type"),
        ("1/open/limti", "misspelt-name"),
    ];
    for (pointers, code) in cases {
        for pointer in pointers.split(' ') {
            let schema = around(json!({"type": "integer", "minimum": {"$data": pointer}}));
            let found = findings(&builder(&schema, true));
            let codes = Vec::from_iter(found.iter().filter_map(|it| it.split(':').next()));
            assert_eq!(codes.concat(), code, "{pointer}: {found:?}");
            assert!(builder(&schema, true).generate_quietly().is_ok(), "{pointer}");
        }
    }
    let keys = around(json!({"type": "object", "propertyNames": {"const": {"$data": "0#"}}}));
    assert!(findings(&builder(&keys, true)).concat().starts_with("dangling-pointer"));
    let slip = findings(&builder(&around(json!({"minimum": {"$data": "1/strat"}})), true));
    assert!(slip.concat().ends_with("did you mean `start`?"), "{slip:?}");
}

#[test]
fn one_use_in_which_a_pointer_works_is_enough() {
    let mut schema = around(json!({"$ref": "#/$defs/end"}));
    schema["$defs"] = json!({"end": {"type": "integer", "minimum": {"$data": "1/limit"}}});
    assert!(findings(&builder(&schema, true)).concat().starts_with("dangling-pointer"));
    schema["properties"]["open"]["properties"]["end"] = json!({"$ref": "#/$defs/end"});
    assert_eq!(findings(&builder(&schema, true)), [""; 0]);
}

fn without_data(schema: &Value) -> Value {
    let Value::Object(members) = schema else { return schema.clone() };
    let kept = members.iter().filter(|(_, value)| value.get("$data").is_none());
    kept.map(|(key, value)| (key.clone(), without_data(value))).collect()
}

#[test]
fn the_rules_change_no_type_and_the_option_alone_changes_no_code() {
    let mut schema: Value = include_str!("rules.json").parse().unwrap();
    // Without their rules, these would have other cases, or be equal.
    let others = ["choice", "conditions", "evaluated", "twins"];
    schema["$defs"].as_object_mut().unwrap().retain(|name, _| !others.contains(&name.as_str()));
    let plain = without_data(&schema);
    for edition in [1, 2] {
        let code = |schema: &Value, is_on| {
            builder(schema, is_on).edition(edition).generate_quietly().unwrap().code().to_owned()
        };
        let [before, after] = [code(&plain, false), code(&schema, true)];
        assert!(
            before == code(&plain, true)
                && !before.contains("rt::within")
                && after.contains("rt::within")
        );
        let declarations = |code: &str| {
            let types = Surface::of(code).unwrap().types.into_iter();
            Vec::from_iter(types.map(|(name, it)| (name, it.declaration)))
        };
        assert_eq!(declarations(&before), declarations(&after));
    }
}
