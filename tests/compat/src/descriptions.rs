//! Edition 2's shapes, and the options for API descriptions: in the macro, in build.rs and on the
//! command line.

use schema_runtime::serde_json::{self, json};
use schema_runtime::Schema;

pub use schema_runtime as renamed_runtime;

pub mod common {
    schema_macros::include_schema!("schemas/vendor/money.json", edition = 2);
}

mod by_macro {
    schema_macros::include_schema!(
        "schemas/kennel.yaml",
        edition = 2,
        lenient,
        forward_compatible,
        data_references,
        direction = request,
        patch = "schemas/kennel-patch.yaml",
        only = "bookDog",
        extern_path = { "money.json": crate::descriptions::common },
        null_as_absent,
        builders = *,
        map_type = std::collections::BTreeMap,
        runtime = crate::descriptions::renamed_runtime,
    );
}

mod by_build_script {
    include!(concat!(env!("OUT_DIR"), "/kennel.rs"));
}

macro_rules! every_option_holds {
    ($kennel:ident) => {
        #[test]
        fn $kennel() {
            use $kennel::{BookDogQuery, BookDogRequest, BookDogResponse, BookingSize, DogName};
            use $kennel::{Coat, Event, Fed, Level, Walked};

            let dog: DogName = "Rex".parse().unwrap();
            assert_eq!((dog.len(), dog.to_string()), (3, "Rex".to_owned()));
            assert!("Rex the Third".parse::<DogName>().is_err());
            let started = || BookDogRequest::builder().dog(dog.clone()).fee(common::Money::new(5));
            assert!(started().from(3).until(2).build().is_err());
            let booking = started().size(BookingSize::Other("tiny".into())).build().unwrap();
            let text = r#"{"dog": "Rex", "fee": {"cents": 5}, "size": "tiny", "note": null}"#;
            assert_eq!(BookDogRequest::from_json(text), Ok(booking.clone()));
            let (note, id): (Option<String>, Option<i64>) = (booking.note, booking.id);
            assert_eq!((note, id, BookDogQuery::new(2).nights), (None, None, 2));

            let event: BookDogResponse = Fed::new(7).into();
            assert_eq!(serde_json::to_value(&event).unwrap(), json!({"kind": "fed", "at": 7}));
            let walked = Walked { coat: Some(Coat::Other("wiry".into())), ..Walked::new(1) };
            let text = r#"{"kind": "walked", "at": 1, "coat": "wiry"}"#;
            assert_eq!(Event::from_json(text), Ok(Event::Walked(walked)));
            let later = Event::from_json(r#"{"kind": "bathed"}"#);
            assert!(matches!(later, Ok(Event::Other { kind, extra }) if kind == "bathed" && extra.is_empty()));
            assert_eq!(i64::from(Level::Wild), 4);
        }
    };
}
every_option_holds!(by_macro);
every_option_holds!(by_build_script);

#[test]
fn integer_enums_and_shared_fields() {
    schema_macros::include_schema!("schemas/kennel.yaml", edition = 2, only = "Event");
    assert_eq!((Level::Wild as i64, Level::try_from(0).ok()), (4, Some(Level::Calm)));
    assert_eq!(Event::Fed(Fed::new(7)).at(), 7);
}

#[test]
fn by_command_line() {
    let arguments = "generate schemas/kennel.yaml --edition 2 --lenient --forward-compatible
        --data-references --direction request --patch schemas/kennel-patch.yaml --only bookDog
        --extern-path money.json=crate::descriptions::common --null-as-absent --builders *
        --map-type std::collections::BTreeMap --runtime crate::descriptions::renamed_runtime";
    let mut program = std::process::Command::new(env!("CARGO_BIN_EXE_compat-schema-codegen"));
    let output = program.args(arguments.split_whitespace()).output().unwrap();
    let expected = include_str!(concat!(env!("OUT_DIR"), "/kennel.rs"));
    assert_eq!(String::from_utf8(output.stdout).unwrap(), expected);
}
