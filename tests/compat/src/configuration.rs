//! Files, defaults and secrets.

use schema_runtime::prelude::*;
use schema_runtime::{ErrorKind, Errors};

schema_macros::include_schema!(name = Oven, edition = 2, defaults = "fill", {
    "type": "object",
    "properties": { "heat": { "type": "integer", "default": 180 } }
});
schema_macros::include_schema!(name = Hob, edition = 3, defaults = "keep", {
    "type": "object",
    "properties": { "rings": { "type": "integer", "default": 4, "errorMessage": "count them" } }
});

#[test]
fn files() {
    let _: Result<Oven, Errors> = <Oven as schema_runtime::FromFile>::from_toml("heat = 1");
    let errors: Errors = Hob::from_yaml(b"rings: a").unwrap_err().masked();
    let error = errors.iter().next().unwrap();
    let (file, span): (Option<&str>, Option<std::ops::Range<usize>>) = (error.file(), error.span());
    assert_eq!((file, span, error.message()), (None, Some(7..8), "count them".to_owned()));

    let errors = Oven::from_file("documents/none.yaml").unwrap_err();
    match errors.iter().next().unwrap().kind() {
        ErrorKind::Unreadable { cause, message, .. } => {
            assert!(*cause == std::io::ErrorKind::NotFound && !message.is_empty());
        }
        ErrorKind::TooLarge { message, .. } => panic!("{message}"),
        other => panic!("{other:?}"),
    }
}

#[test]
fn defaults() {
    let heat: i64 = Oven::from_json("{}").unwrap().heat;
    let hob: Hob = schema_runtime::WithDefaults::with_defaults(&Hob::from_json("{}").unwrap());
    assert_eq!((heat, hob.rings), (180, Some(4)));

    let mut builder = schema_codegen::Builder::inline("a.json", "{}");
    builder.defaults("fill").allow("unchecked-format").allow("unfit-format-type");
    let _ = builder.deny("invalid-error-message").generate_quietly().unwrap();
    let mut program = std::process::Command::new(env!("CARGO_BIN_EXE_compat-schema-codegen"));
    program.args(["explain", "schemas/vendor/money.json", "--defaults", "fill"]);
    assert!(program.output().unwrap().status.success());
}
