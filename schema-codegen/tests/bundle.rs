//! The command `bundle`, and the diagnostics of the options that embed a schema.
#![cfg(feature = "cli")]

mod common;
#[path = "common/program.rs"]
mod program;

use common::folder;
use program::run;
use schema_codegen::{Builder, Level};

const MANUAL: &str = include_str!("../../docs/tool-schemas.md");

/// The first block of the manual that starts so.
fn block(start: &str) -> &'static str {
    let (_, rest) = MANUAL.split_once(&format!("```{start}\n")).expect(start);
    rest.split_once("```").unwrap().0
}

#[test]
fn the_manual_shows_what_is_printed() {
    let folder = folder("bundle-manual", &[("zoo.yaml", block("yaml"))]);
    let printed = run(&folder, "bundle zoo.yaml --type Pet");
    assert_eq!((printed.status, &*printed.err), (0, ""));
    assert_eq!(printed.out, block("console\n$ schema-codegen bundle zoo.yaml --type Pet"));
    assert_eq!(run(&folder, "bundle zoo.yaml --type Pets").status, 2);
}

#[test]
fn a_rule_that_is_left_out_gets_a_note() {
    let folder = folder("bundle-notes", &[("a.json", r#"{"format": "sku"}"#)]);
    let with = |flags: &str| run(&folder, &format!("bundle a.json --format sku=is_sku {flags}"));
    let noted = with("");
    assert!(noted.status == 0 && noted.out.contains("Also enforced: the format `sku`"));
    assert!(noted.err.contains("note[not-bundled]") && noted.err.contains("a.json:1:1"));
    assert_eq!(with("--allow not-bundled").err, "");
    let denied = with("--deny not-bundled");
    assert_eq!((denied.status, &*denied.out), (1, ""));
}

const PET: &str = r#"{"properties": {"name": {"type": "string"}, "size": {"enum": ["s", "m"]}}}"#;

#[test]
fn a_derive_that_describes_the_rust_layout_gets_one_diagnostic() {
    let levels = |edition, option, value| {
        let mut builder = Builder::inline("pet.json", PET);
        let generated = builder.edition(edition).option(option, value).generate_quietly().unwrap();
        let found = generated.findings().iter().filter(|it| it.code() == "misleading-derive");
        Vec::from_iter(found.map(|it| it.level()))
    };
    assert_eq!(levels(2, "derive", "ts_rs::TS"), [Level::Note]);
    assert_eq!(levels(3, "derive", "Pet=::specta::Type"), [Level::Warning]);
    assert_eq!(levels(3, "attribute", "cfg_attr(test, derive(Eq, JsonSchema))"), [Level::Warning]);
    assert_eq!(levels(3, "derive", "sqlx::Type, Type, schemars::JsonSchema"), []);
}

#[test]
fn nothing_is_embedded_unless_it_is_asked_for() {
    let code = |builder: &Builder| builder.generate_quietly().map(|code| code.to_string());
    let mut builder = Builder::inline("pet.json", PET);
    assert!(!code(&builder).unwrap().contains("embedded"));
    let of_size = code(builder.embed_schema("/properties/size")).unwrap();
    assert_eq!(of_size.matches("embedded::Entry {").count(), 1, "{of_size}");
    let error = code(builder.embed_schema("/properties/name")).unwrap_err();
    assert!(error.to_string().contains("no type of its own"), "{error}");
}
