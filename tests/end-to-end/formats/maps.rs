//! A map of a crate that the runtime does not know.

use schema_macros::include_schema;
use schema_runtime::{Schema, ToJson};

include_schema!({
    "title": "Menu",
    "type": "object",
    "properties": {
        "pages": {
            "type": "array",
            "items": { "type": ["object", "null"], "additionalProperties": { "type": "integer" } }
        }
    }
}, map_type = indexmap::IndexMap);

#[test]
fn it_keeps_the_order_of_the_document() {
    let text = r#"{"pages":[{"z":1,"a":2},null],"y":1,"b":2}"#;
    let with_duplicate = r#"{"pages":5,"y":1,"pages":[{"z":1,"a":2},null],"b":2}"#;
    for source in [text, with_duplicate] {
        for menu in [Menu::from_json(source).unwrap(), serde_json::from_str(source).unwrap()] {
            assert_eq!([menu.to_json().unwrap(), serde_json::to_string(&menu).unwrap()], [text; 2]);
        }
    }
    let menu: Menu = serde_urlencoded::from_str("y=1&b=2").unwrap();
    assert_eq!(Vec::from_iter(menu.extra.keys()), ["y", "b"]);
}
