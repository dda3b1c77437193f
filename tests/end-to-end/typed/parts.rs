//! `check` on the enum of an object's cases looks at the fields of the variant that it is.

use crate::read_whole;
use schema_macros::include_schema;
use schema_runtime::{Schema, ToJson};

macro_rules! parts_check_themselves {
    ($module:ident, $edition:literal) => {
        mod $module {
            use super::*;

            include_schema!({
                "type": "object",
                "properties": {
                    "meta": { "type": "object", "properties": { "kind": { "type": "string" } }, "required": ["kind"] }
                },
                "required": ["meta"],
                "if": { "properties": { "meta": { "properties": { "kind": { "const": "a" } } } } },
                "then": { "properties": { "x": { "type": "integer", "maximum": 9 } }, "required": ["x"] },
                "else": { "properties": { "y": { "type": "integer" } }, "required": ["y"] }
            }, edition = $edition, name = Outside);
            include_schema!(
                "cases/regressions/part-check-uses-first-inner-case/schema.json",
                edition = $edition,
                name = Nested,
                allow = "warnings",
            );

            #[test]
            fn the_tag_may_lie_in_the_struct_around_it() {
                let root = read_whole::<Outside>(r#"{"meta": {"kind": "a"}, "x": 1}"#);
                assert_eq!(root.kind.to_json().unwrap(), r#"{"x":1}"#);
                let errors = OutsideKind::A { x: 10 }.check().unwrap_err();
                assert_eq!(errors.iter().next().unwrap().instance_path().to_string(), "/x");
            }

            #[test]
            fn a_member_of_all_inner_cases_may_have_the_values_of_each() {
                for inner in [r#""c": "blue""#, r#""c": "red", "mode": "x", "p": 1"#] {
                    let root = read_whole::<Nested>(&format!(r#"{{"id": 1, "kind": "a", {inner}}}"#));
                    root.kind.check().unwrap();
                }
            }
        }
    };
}

parts_check_themselves!(edition_1, 1);
parts_check_themselves!(edition_2, 2);
