//! `extern_path`: the types of another module, generated or written by hand.

use crate::{nest, read_whole, refuses};
use schema_macros::include_schema;
use schema_runtime::{ErrorKind, Schema, ToJson};

mod prices {
    schema_macros::include_schema!(
        "end-to-end/typed/schemas/prices.json",
        edition = 2,
        format_type = { "decimal": rust_decimal::Decimal },
        map_type = indexmap::IndexMap,
    );
}

include_schema!(
    "end-to-end/typed/schemas/bill.json",
    edition = 2,
    format_type = { "decimal": rust_decimal::Decimal },
    map_type = indexmap::IndexMap,
    extern_path = { "prices.json": prices },
);

#[test]
fn digits_and_the_order_of_keys_are_kept() {
    let (digits, notes) = ("12345678901234567.10", r#"{"z":"1","a":"2"}"#);
    let text = format!(
        r#"{{"price":{{"amount":{digits},"notes":{notes}}},"notes":{notes},"amounts":[{digits}],"id":"a","rate":1}}"#
    );
    assert_eq!(Bill::from_json(&text).unwrap().to_json().unwrap(), text);
    refuses::<Bill>(r#"{"price": {}}"#);
}

mod by_hand {
    use super::{include_schema, read_whole};

    pub mod prices {
        #[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
        pub struct Price {
            pub amount: u8,
        }
        #[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
        pub struct Notes(pub std::collections::HashMap<String, String>);
        pub type Amounts = Vec<f32>;
        pub type Id = i64;
        pub type Rate = String;
    }

    include_schema!("end-to-end/typed/schemas/bill.json", edition = 2, extern_path = { "prices.json": prices });

    #[test]
    fn a_module_that_is_written_by_hand_goes_through_serde() {
        let text =
            r#"{"price": {"amount": 1}, "notes": {}, "amounts": [0.5], "id": "7", "rate": 1.5}"#;
        let bill = read_whole::<Bill>(text);
        assert_eq!((bill.id, bill.rate.as_deref()), (Some(7), Some("1.5")));
    }
}

mod people {
    schema_macros::include_schema!(
        "end-to-end/typed/schemas/people.json",
        edition = 2,
        extern_path = { "posts.json": crate::modules::posts },
    );
}

mod posts {
    schema_macros::include_schema!(
        "end-to-end/typed/schemas/posts.json",
        edition = 2,
        extern_path = { "people.json": crate::modules::people },
    );
}

#[test]
fn modules_may_refer_to_each_other() {
    let post = read_whole::<posts::Post>(&nest("by", r#"{"likes": 1}"#, 2));
    let person: Box<people::Person> = post.by.unwrap();
    assert_eq!(person.by.unwrap().likes, Some(1));

    let errors = posts::Post::from_json(nest("by", r#"{"likes": 1e30}"#, 60)).unwrap_err();
    let error = errors.iter().next().unwrap();
    assert!(matches!(error.kind(), ErrorKind::NumberOutOfRange { .. }), "{error}");
    assert_eq!(error.instance_path().to_string(), "/by".repeat(60) + "/likes");
}

mod one_way {
    use super::*;

    mod people {
        schema_macros::include_schema!("end-to-end/typed/schemas/people.json", edition = 2);
    }

    include_schema!("end-to-end/typed/schemas/posts.json", edition = 2, extern_path = { "people.json": people });

    #[test]
    fn a_module_with_its_own_copy_of_our_type_needs_no_box() {
        let person: people::Person = read_whole::<Post>(&nest("by", "{}", 2)).by.unwrap();
        assert!(person.by.is_some());
    }
}

mod users {
    schema_macros::include_schema!("end-to-end/typed/schemas/users.json", edition = 2);
}

macro_rules! stricter_module_refuses {
    ($module:ident, $option:ident = $value:literal, $user:literal) => {
        mod $module {
            use schema_runtime::{ErrorKind, Schema};

            schema_macros::include_schema!({
                "type": "object",
                "properties": {
                    "one": { "$ref": "end-to-end/typed/schemas/users.json#/definitions/user" },
                    "all": { "$ref": "end-to-end/typed/schemas/users.json#/definitions/users" }
                }
            }, edition = 2, name = Team, $option = $value, allow = "extern-mismatch",
               extern_path = { "users.json": crate::modules::users });

            #[test]
            fn a_stricter_module_is_given_no_value_that_it_refuses() {
                for text in [format!(r#"{{"one": {}}}"#, $user), format!(r#"{{"all": [{}]}}"#, $user)] {
                    assert!(Team::is_valid_json(&text));
                    let errors = Team::from_json(&text).unwrap_err();
                    let kind = errors.iter().next().unwrap().kind();
                    assert!(matches!(kind, ErrorKind::Conversion { .. }), "{errors}");
                }
            }
        }
    };
}

stricter_module_refuses!(without_formats, formats = "ignore", r#"{"id": "a", "mail": "b"}"#);
stricter_module_refuses!(of_requests, direction = "request", "{}");
