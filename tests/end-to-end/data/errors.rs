//! An error names both places and both values.

use crate::second::{Conditions, Keywords, Names, Steps, Table};
use schema_runtime::serde_json::json;
use schema_runtime::{ErrorKind, Schema, Segment, Value};

fn errors<T: Schema>(value: &Value) -> String {
    T::validate(value).unwrap_err().to_string()
}

#[test]
fn each_keyword_has_its_wording() {
    let cases = json!([
        ["const", {"a": [1]}, [2, {}], "expected {\"a\": […]} (from /operand), found [2, {…}]"],
        ["enum", ["a", 1], "b", "expected one of [\"a\", 1] (from /operand), found \"b\""],
        ["enum", [1, 2, 3, 4, 5, 6, 7, 8, 9], 0, "expected one of [1, 2, 3, 4, 5, 6, 7, 8, …] (from /operand), found 0"],
        ["minimum", 2, 1.5, "expected at least 2 (from /operand), found 1.5"],
        ["exclusiveMinimum", 9, 9, "expected more than 9 (from /operand), found 9"],
        ["maximum", 2, 3, "expected at most 2 (from /operand), found 3"],
        ["exclusiveMaximum", 2, 2, "expected less than 2 (from /operand), found 2"],
        ["multipleOf", 2, 3, "expected a multiple of 2 (from /operand), found 3"],
        ["minLength", 3, "é", "expected at least 3 characters (from /operand), found 1"],
        ["maxItems", 1, [1, 2], "expected at most 1 item (from /operand), found 2"],
        ["minProperties", 2, {}, "expected at least 2 properties (from /operand), found 0"],
        ["pattern", "^a", "b\n", "expected a match of the pattern \"^a\" (from /operand), found \"b\\n\""],
        ["format", "date", "b", "expected the format \"date\" (from /operand), found \"b\""],
        ["format", "day", "b", "cannot check \"b\": \"day\" (from /operand) is no known format"],
        ["uniqueItems", true, [1, 2, 1], "items must be unique (from /operand), but 0 and 2 are equal"],
        ["required", ["a", "b"], {"a": 1}, "\"b\" is required (from /operand)"],
        ["required", ["a", "b", "a"], {}, "\"a\" and 1 more are required (from /operand)"],
        ["minimum", "2", 3, "cannot check 3: \"minimum\" needs a number, not \"2\" (from /operand)"]
    ]);
    for case in cases.as_array().unwrap() {
        let [keyword, message] = [0, 3].map(|column| case[column].as_str().unwrap());
        let found = errors::<Keywords>(&json!({"operand": case[1], keyword: case[2]}));
        assert_eq!(found, format!("/{keyword}: {message}"));
    }
}

#[test]
fn the_source_is_a_place_in_the_document() {
    assert_eq!(
        errors::<Table>(&json!({"most": 7, "rows": [[1], [5, 4, 8]]})),
        "/rows/1/1: expected at least 5 (from /rows/1/0), found 4\n\
         /rows/1/2: expected at most 7 (from /most), found 8"
    );
    assert_eq!(
        errors::<Names>(&json!({"byKey": {"a": {"id": "b"}}})),
        r#"/byKey/a/id: expected "a" (from the name of /byKey/a), found "b""#
    );
    assert_eq!(
        errors::<Names>(&json!({"keys": {"a": 1}, "allowed": ["b"]})),
        r#"/keys: the key "a" is not allowed: expected one of ["b"] (from /allowed), found "a""#
    );
    assert_eq!(
        errors::<Steps>(&json!({"deep": 1, "in": {"a": null}})),
        "/deep: expected null (from /in/a), found 1"
    );
    assert_eq!(
        errors::<Conditions>(&json!({"from": "a", "to": "a"})),
        r#""reason" is required because "from" is present and "to" is "a""#
    );
}

#[test]
fn the_kind_has_the_keyword_and_the_source() {
    for (container, step) in
        [(r#"[0, 2]"#, Segment::Index(1)), (r#"{"1": 2}"#, Segment::Key("1".into()))]
    {
        let errors =
            Steps::validate_json(format!("{{\"in\": {container},\n\"item\": 1}}")).unwrap_err();
        let error = errors.iter().next().unwrap();
        let ErrorKind::DataReference { keyword: "const", source, .. } = error.kind() else {
            panic!("{errors}");
        };
        assert_eq!(source.segments(), [Segment::Key("in".into()), step]);
        assert_eq!(error.schema_path().to_string(), "/$defs/steps/properties/item/const");
        assert_eq!((error.line(), error.column()), (Some(2), Some(9)));
    }
}
