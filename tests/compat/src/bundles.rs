//! A schema at run time, from the builder and from the program, and the codes of errors.

use schema_codegen::{Builder, Error};
use schema_runtime::prelude::*;
use schema_runtime::{serde_json, Value};
use std::process::Command;

#[test]
fn at_run_time() {
    schema_macros::include_schema!({ "title": "Size", "enum": ["s", "m"] }, embed_schema = *);
    let schema: Value = <Size as schema_runtime::EmbeddedSchema>::schema();
    assert!(schema["enum"][1] == "m" && schema == Size::schema());
    let errors = Size::from_json("\"l\"").unwrap_err();
    let error = errors.iter().next().unwrap();
    let codes: [&'static str; 2] = [error.code(), error.kind().code()];
    assert_eq!(codes, ["enum"; 2]);
}

#[test]
fn from_the_builder() {
    let mut builder = Builder::inline("a.json", r#"{"$defs": {"b": {"enum": ["c"]}}}"#);
    let root: Result<String, Error> = builder.bundle();
    let each: Vec<String> = builder.bundle_each(&["b"]).unwrap();
    assert!(!root.unwrap().contains("enum") && each[0].contains("enum"));
    builder.embed_schema("b").allow("not-bundled").allow("misleading-derive");
    assert!(builder.generate_quietly().is_ok());
}

#[test]
fn from_the_program() {
    let arguments = "bundle schemas/vendor/money.json --type # --embed-schema *";
    let mut program = Command::new(env!("CARGO_BIN_EXE_compat-schema-codegen"));
    let output = program.args(arguments.split_whitespace()).output().unwrap();
    let schema: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(schema["$schema"], "https://json-schema.org/draft/2020-12/schema");
}
