//! Schemas that look alike and mean something else.

use crate::{read, read_whole, refuses};
use schema_macros::include_schema;
use schema_runtime::Schema;
use schema_runtime::serde_json::json;

mod defaults {
    use super::*;

    include_schema!(
        "cases/regressions/copy-takes-default-of-original/schema.json",
        edition = 2,
        name = Root
    );

    #[test]
    fn each_definition_has_its_own_default() {
        let root = read::<Root>(r#"{"a": {}, "b": {}}"#);
        assert_eq!([root.a.unwrap().m().as_str(), Mode::default().as_str()], ["slow"; 2]);
        assert_eq!([root.b.unwrap().m().as_str(), OldMode::default().as_str()], ["fast"; 2]);
    }
}

mod null_first {
    use super::*;

    include_schema!({
        "type": "object",
        "properties": {
            "a": { "type": "object", "properties": { "x": { "$ref": "#/$defs/Code" } } },
            "b": { "type": "object", "properties": { "x": { "$ref": "#/$defs/NullableCode" } } }
        },
        "$defs": {
            "Code": { "anyOf": [{ "type": "string" }, { "type": "integer" }] },
            "NullableCode": { "anyOf": [{ "type": "string" }, { "type": "integer" }, { "type": "null" }] }
        }
    }, edition = 2, name = Root);

    #[test]
    fn the_place_that_takes_null_may_come_second() {
        read_whole::<Root>(r#"{"b": {"x": null}}"#);
        refuses::<Root>(r#"{"a": {"x": null}}"#);
    }
}

macro_rules! aliases_are_not_lax {
    ($module:ident, $edition:literal) => {
        mod $module {
            use super::*;

            include_schema!({
                "$defs": {
                    "Lamp": { "type": "object", "properties": { "state": { "enum": ["on", "off"] } } },
                    "Lit": { "allOf": [{ "$ref": "#/$defs/Lamp", "properties": { "state": { "const": "on" } } }] },
                    "Shining": { "$ref": "#/$defs/Lit" },
                    "Loose": { "properties": { "size": { "type": "integer" } } },
                    "Tight": { "type": "object", "$ref": "#/$defs/Loose" }
                }
            }, edition = $edition, name = Lamps);

            #[test]
            fn a_definition_that_narrows_another_enforces_that() {
                read_whole::<Lamp>(r#"{"state": "off"}"#);
                read_whole::<Shining>(r#"{"state": "on"}"#);
                refuses::<Lit>(r#"{"state": "off"}"#);
                refuses::<Shining>(r#"{"state": "off"}"#);
            }

            #[test]
            fn a_definition_that_only_adds_a_type_enforces_that() {
                assert!(Loose::is_valid(&json!(5)));
                refuses::<Tight>("5");
                assert_eq!(read_whole::<Tight>(r#"{"size": 1}"#).size, Some(1));
            }
        }
    };
}

aliases_are_not_lax!(edition_1, 1);
aliases_are_not_lax!(edition_2, 2);
