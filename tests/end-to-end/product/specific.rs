//! A document reads as the most specific alternative that accepts it, in both editions.

use crate::read;
use serde_json::json;

macro_rules! in_edition {
    ($module:ident, $edition:literal) => {
        mod $module {
            use super::*;

            schema_macros::include_schema!(edition = $edition, allow = warnings, {
                "title": "Replies",
                "type": "object",
                "properties": {
                    "reply": {"anyOf": [
                        {"$ref": "#/$defs/Plain"}, {"$ref": "#/$defs/Asking"}, {"$ref": "#/$defs/Rows"}
                    ]},
                    "id": {"anyOf": [{"$ref": "#/$defs/AnyId"}, {"$ref": "#/$defs/ShortId"}]},
                    "list": {"anyOf": [
                        {"type": "array", "items": {"type": "number"}},
                        {"type": "array", "items": {"type": "integer"}}
                    ]}
                },
                "$defs": {
                    "Plain": {"type": "object", "properties": {"state": {"type": "string"}}, "required": ["state"]},
                    "Asking": {
                        "type": "object",
                        "properties": {"state": {"type": "string"}, "question": {"type": "string"}},
                        "required": ["state"]
                    },
                    "Rows": {
                        "type": "object",
                        "properties": {"state": {"type": "string"}, "rows": {"type": "array"}},
                        "required": ["state", "rows"]
                    },
                    "AnyId": {"type": "object", "properties": {"id": {"type": "string"}}, "required": ["id"]},
                    "ShortId": {"type": "object", "properties": {"id": {"type": "string", "maxLength": 2}}, "required": ["id"]}
                }
            });

            fn held(document: serde_json::Value) -> String {
                let Replies { reply, id, list, .. } = read(document);
                format!("{reply:?} {id:?} {list:?}")
            }

            #[test]
            fn the_alternative_that_knows_the_most_keys_is_read() {
                assert!(held(json!({"reply": {"state": "a"}})).starts_with("Some(Plain("));
                assert!(held(json!({"reply": {"state": "a", "question": "b"}})).starts_with("Some(Asking("));
                assert!(held(json!({"reply": {"state": "a", "rows": []}})).starts_with("Some(Rows("));
                assert!(held(json!({"reply": {"state": "a", "rows": 1}})).starts_with("Some(Plain("));
            }

            #[test]
            fn a_key_that_is_there_twice_counts_once() {
                let text = r#"{"reply": {"state": "a", "question": "b", "question": "b", "rows": []}}"#;
                let replies = <Replies as schema_runtime::Schema>::from_json(text).unwrap();
                assert!(matches!(replies.reply, Some(RepliesReply::Rows(_))));
            }

            #[test]
            fn a_narrower_alternative_goes_first() {
                assert!(held(json!({"id": {"id": "ab"}})).contains("(ShortId {"));
                assert!(held(json!({"id": {"id": "abc"}})).contains("(AnyId {"));
                assert!(held(json!({"list": [1]})).ends_with("Some(Integers([1]))"));
                assert!(held(json!({"list": [1.5]})).ends_with("Some(Numbers([1.5]))"));
            }
        }
    };
}

in_edition!(first, 1);
in_edition!(second, 2);
