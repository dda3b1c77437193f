//! The tag that is read and the tag that is written are those of the variant.

use crate::{read, read_whole};
use schema_macros::include_schema;
use schema_runtime::{Schema, ToJson};

mod twice {
    use super::*;

    include_schema!(
        "cases/regressions/first-duplicate-tag-picks-the-variant/schema.json",
        edition = 2,
        name = Root,
        allow = "warnings"
    );

    #[test]
    fn the_last_of_duplicate_tags_counts() {
        let twice = read::<Root>(r#"{"kind": "do", "kind": "undo"}"#);
        assert_eq!(twice, read_whole::<Root>(r#"{"kind": "undo"}"#));
    }
}

mod optional {
    use super::*;

    include_schema!(
        "cases/regressions/tag-in-extra-changes-the-variant/schema.json",
        edition = 2,
        name = Root,
        allow = "warnings"
    );

    #[test]
    fn an_entry_of_extra_may_be_the_own_tag_and_no_other() {
        let with_tag = |tag: &str| {
            let mut cat = read::<Cat>("{}");
            cat.extra.insert("kind".into(), tag.into());
            Root::Cat(cat).to_json()
        };
        assert_eq!(with_tag("cat").unwrap(), r#"{"kind":"cat"}"#);
        assert!(with_tag("dog").unwrap_err().to_string().contains("not the tag of this variant"));
    }
}

mod unknown {
    use super::*;

    include_schema!({
        "anyOf": [{ "$ref": "#/$defs/Cat" }, { "$ref": "#/$defs/Dog" }, { "$ref": "#/$defs/Bug" }],
        "$defs": {
            "Cat": { "type": "object", "properties": { "kind": { "const": "cat" } }, "required": ["kind"] },
            "Dog": { "type": "object", "properties": { "kind": { "const": "dog" } }, "required": ["kind"] },
            "Bug": {
                "type": "object",
                "properties": { "legs": { "type": "integer" } },
                "required": ["legs"],
                "not": { "required": ["kind"] }
            }
        }
    }, edition = 2, name = Root, allow = "warnings");

    #[test]
    fn a_struct_without_a_field_for_the_tag_cannot_write_that_of_another() {
        let Root::Bug(mut bug) = read_whole::<Root>(r#"{"legs": 6}"#) else { panic!() };
        bug.extra.insert("kind".into(), "dog".into());
        assert!(Root::Bug(bug).check().is_err());
    }
}
