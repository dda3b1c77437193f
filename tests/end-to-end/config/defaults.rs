//! `with_defaults`.

use schema_runtime::prelude::*;
use serde_json::{Value, json};

/// Checks, in every edition, what each document becomes.
macro_rules! fills {
    ($test:ident: $schema:tt $($given:tt => $filled:tt)*) => {
        #[test]
        fn $test() {
            let cases = [$((json!($given), json!($filled))),*];
            schema_macros::include_schema!($schema, name = First, allow = "warnings");
            schema_macros::include_schema!($schema, name = Second, edition = 2, allow = "warnings");
            schema_macros::include_schema!($schema, name = Third, edition = 3, allow = "warnings");
            check::<First>(&cases);
            check::<Second>(&cases);
            check::<Third>(&cases);
        }
    };
}

fn check<T>(cases: &[(Value, Value)])
where
    T: Schema + WithDefaults + serde::Serialize + PartialEq + std::fmt::Debug,
{
    for (given, expected) in cases {
        let filled = T::from_value(given).unwrap().with_defaults();
        let name = std::any::type_name::<T>();
        assert_eq!(&serde_json::to_value(&filled).unwrap(), expected, "{given} as {name}");
        assert_eq!(filled, T::from_value(expected).unwrap());
        assert_eq!(filled.with_defaults(), filled);
    }
}

fills! { defaults_apply_at_every_depth: {
    "type": "object",
    "properties": {
        "port": { "$ref": "#/$defs/port" },
        "tls": { "$ref": "#/$defs/peer" },
        "own": { "$ref": "#/$defs/peer", "default": {} },
        "list": { "type": "array", "items": { "$ref": "#/$defs/peer" } },
        "map": { "type": "object", "additionalProperties": { "$ref": "#/$defs/peer" } },
        "null": { "type": ["string", "null"], "default": "a" },
        "small": { "type": "integer", "format": "uint8", "default": 300 },
        "inferred": { "properties": { "a": { "type": "string" } }, "default": null },
        "wrong": { "type": "string", "default": null }
    },
    "patternProperties": { "^x-": { "$ref": "#/$defs/peer" } },
    "$defs": {
        "port": { "type": "integer", "default": 80 },
        "peer": { "type": "object", "properties": { "port": { "$ref": "#/$defs/port" } } }
    }
}
    {} => {"port": 80, "own": {"port": 80}, "null": "a"}
    {"port": 1, "own": {"port": 2}, "null": null, "tls": {}, "list": [{}], "map": {"a": {}}, "x-a": {}, "b": {}} => {
        "port": 1, "own": {"port": 2}, "null": null, "tls": {"port": 80}, "list": [{"port": 80}],
        "map": {"a": {"port": 80}}, "x-a": {"port": 80}, "b": {}
    }
}

fills! { a_tag_and_its_default_pick_the_case: {
    "type": "object",
    "properties": {
        "port": { "type": "integer", "default": 80 },
        "kind": { "enum": ["plain", "tls", "unix"], "default": "tls" }
    },
    "allOf": [
        { "if": { "properties": { "kind": { "const": "plain" } } }, "then": { "properties": { "upgrade": { "type": "boolean", "default": true } } } },
        {
            "if": { "properties": { "kind": { "const": "tls" } }, "required": ["kind"] },
            "then": { "properties": { "port": { "default": 443 }, "cert": { "type": "string", "default": "a.pem" } }, "required": ["cert"] }
        }
    ]
}
    {} => {"kind": "tls", "port": 443, "cert": "a.pem"}
    {"kind": "plain"} => {"kind": "plain", "port": 80, "upgrade": true}
    {"kind": "unix"} => {"kind": "unix", "port": 80}
}

fills! { the_branch_of_a_union_has_its_own_defaults: {
    "type": "array",
    "items": { "anyOf": [{ "$ref": "#/$defs/cat" }, { "$ref": "#/$defs/dog" }] },
    "$defs": {
        "cat": { "type": "object", "properties": { "kind": { "const": "cat" }, "lives": { "type": "integer", "default": 9 } } },
        "dog": { "type": "object", "properties": { "kind": { "const": "dog", "default": "dog" }, "barks": { "type": "boolean", "default": true } } }
    }
}
    [{"kind": "cat"}, {"kind": "dog"}, {}] =>
        [{"kind": "cat", "lives": 9}, {"kind": "dog", "barks": true}, {"kind": "dog", "barks": true}]
}

fills! { a_default_that_would_break_a_rule_is_left_out: {
    "type": "object",
    "properties": {
        "one": {
            "type": "object",
            "properties": { "file": { "type": "string", "default": "a" }, "url": { "type": "string" }, "n": { "type": "integer", "default": 1 } },
            "oneOf": [{ "required": ["file"] }, { "required": ["url"] }]
        },
        "few": { "type": "object", "properties": { "a": { "default": 1 }, "b": { "default": 2 } }, "maxProperties": 1 },
        "both": { "type": "object", "properties": { "a": { "default": 1 }, "b": { "default": 2 }, "c": { "default": 3 } }, "dependentRequired": { "a": ["b"], "b": ["a"], "c": ["d"] } },
        "set": { "type": "array", "uniqueItems": true, "items": { "type": "object", "properties": { "a": { "default": 1 } } } }
    }
}
    {"one": {"url": "b"}, "few": {}, "both": {}} => {"one": {"url": "b", "n": 1}, "few": {"a": 1}, "both": {"a": 1, "b": 2}}
    {"set": [{}, {"a": 1}, {"b": 1}]} => {"set": [{}, {"a": 1}, {"a": 1, "b": 1}]}
}

fills! { a_default_that_holds_itself_is_left_out: {
    "type": "object",
    "properties": {
        "left": { "$ref": "#", "default": {} },
        "right": { "$ref": "#", "default": {} },
        "inner": { "type": "object", "default": {}, "required": ["n"], "properties": { "n": { "type": "integer", "default": 1 } } }
    }
}
    {"left": {}} => {"inner": {"n": 1}, "left": {"inner": {"n": 1}}}
}

#[test]
fn a_default_inside_a_variant_has_an_accessor() {
    schema_macros::include_schema!(name = Store, edition = 3, {
        "type": "object",
        "required": ["kind"],
        "oneOf": [
            { "properties": { "kind": { "const": "memory" } }, "additionalProperties": false },
            { "properties": {
                "kind": { "const": "disk" },
                "path": { "type": "string", "default": "data" },
                "tags": { "type": "array", "items": { "type": "string" }, "default": ["a"] }
            }, "additionalProperties": false }
        ]
    });
    let read = |json| Store::from_json(json).unwrap();
    assert_eq!(read(r#"{"kind": "disk"}"#).path(), Some("data"));
    assert_eq!(read(r#"{"kind": "disk", "path": "b"}"#).path(), Some("b"));
    assert_eq!(read(r#"{"kind": "disk"}"#).tags().unwrap()[..], ["a"]);
    assert_eq!(read(r#"{"kind": "memory"}"#).path(), None);
}

#[test]
fn an_invalid_value_keeps_what_it_has() {
    schema_macros::include_schema!(name = Server, edition = 3, map_type = indexmap::IndexMap, {
        "type": "object",
        "properties": { "port": { "type": "integer", "minimum": 1024 }, "host": { "type": "string", "default": "a" } }
    });
    let mut server = Server::from_json(r#"{"z": 1, "b": 2}"#).unwrap();
    server.port = Some(1);
    let json = serde_json::to_string(&server.with_defaults()).unwrap();
    assert_eq!(json, r#"{"port":1,"host":"a","z":1,"b":2}"#);
}
