//! The options under `[package.metadata.schema-codegen]`.

mod common;
#[path = "common/program.rs"]
mod program;

use common::folder;
use program::{command, finish, run};
use schema_codegen::Builder;

const PET: &str = r#"{"type": "object", "properties": {
    "id": {"type": "string", "format": "uuid"},
    "born": {"type": "string", "format": "date"},
    "owner": {"properties": {"name": {"type": "string"}}}
}}"#;

fn manifest(options: &str) -> String {
    format!("[package]\nname = \"a\"\n\n[package.metadata.schema-codegen]\n{options}\n")
}

fn builder(test: &str, options: &str) -> Builder {
    let folder = folder(test, &[("Cargo.toml", &manifest(options)), ("pet.json", PET)]);
    let mut builder = Builder::new(folder.join("pet.json"));
    builder.manifest_path(folder.join("Cargo.toml"));
    builder
}

fn code(builder: &Builder) -> String {
    builder.generate_quietly().unwrap().code().to_owned()
}

#[test]
fn every_form_of_a_value_means_what_the_setter_does() {
    let options = r##"
        edition = 2
        draft = "2019-09"
        exact_types = true
        derive = ["Eq", "/properties/owner=Hash"]
        attribute = { "/properties/owner" = ["#[non_exhaustive]", "#[must_use]"] }
        rename = "/properties/owner=Keeper"
        format_type.uuid = "uuid::Uuid"
    "##;
    let mut by_setters = builder("manifest-setters", "");
    by_setters.edition(2).draft("2019-09").exact_types(true).derive("Eq");
    by_setters.allow("underivable").derive("/properties/owner=Hash");
    by_setters.attribute("/properties/owner=#[non_exhaustive]");
    by_setters.attribute("/properties/owner=#[must_use]").rename("/properties/owner", "Keeper");
    by_setters.format_type("uuid", "uuid::Uuid");
    let generated = code(&builder("manifest-forms", options));
    assert!(generated.contains("Keeper") && generated.contains("uuid::Uuid"));
    assert_eq!(generated, code(&by_setters));
}

#[test]
fn a_call_wins_even_with_the_default_value() {
    let options = "edition = 2\nexact_types = true\ntypes = false\nname = \"Animal\"";
    let mut overruled = builder("manifest-overruled", options);
    overruled.edition(1).exact_types(false).types(true).name("Pet");
    assert_eq!(code(&overruled), code(&builder("manifest-empty", "")));
}

#[test]
fn repeatable_options_add_up_and_the_call_wins_each_key() {
    let options = r##"
        attribute = "#[non_exhaustive]"
        format_type = { uuid = "of_crate::Uuid", date = "of_crate::Date" }
    "##;
    let mut both = builder("manifest-both", options);
    let generated = code(both.format_type("uuid", "of_call::Uuid").attribute("non_exhaustive"));
    assert!(generated.contains("of_call::Uuid") && generated.contains("of_crate::Date"));
    assert!(!generated.contains("of_crate::Uuid"));
    assert_eq!(generated.matches("#[non_exhaustive]").count(), 2);
}

#[test]
fn a_call_may_allow_what_its_crate_denies() {
    let files = [
        ("Cargo.toml", &*manifest(r#"deny = "misspelt-keyword, invalid-default""#)),
        ("a.json", r#"{"type": "string", "default": 1}"#),
    ];
    let folder = folder("manifest-lints", &files);
    let generate = "generate a.json --manifest-path Cargo.toml";
    assert!(run(&folder, generate).err.contains("error[invalid-default]"));
    assert_eq!(run(&folder, &format!("{generate} --allow invalid-default")).status, 0);
}

#[test]
fn a_mistake_has_its_place() {
    let mistakes = [
        ("editon = 3", 1, "did you mean `edition`?"),
        ("exact-types = true", 1, "did you mean `exact_types`?"),
        ("edition = 9", 11, "choose from `1`, `2`, `3`"),
        ("edition = [2, 3]", 11, "it takes no array"),
        ("lenient = \"yes\"", 11, "choose from `true`, `false`"),
        ("derive = [\"Eq\", 1.5]", 17, "it takes no float"),
        ("rename = { dog = \"Dog\" }", 18, "`dog`"),
        ("allow = \"invalid-defalt\"", 9, "did you mean `invalid-default`?"),
        ("manifest_path = \"Cargo.toml\"", 1, "only a call can set it"),
        ("edition = ", 11, "invalid TOML"),
    ];
    for (line, column, words) in mistakes {
        let error = builder("manifest-mistake", line).edition(2).generate_quietly().unwrap_err();
        let finding = &error.findings()[0];
        assert!(finding.file().is_some_and(|file| file.ends_with("Cargo.toml")), "{finding}");
        assert_eq!((finding.line(), finding.column()), (Some(5), Some(column)), "{finding}");
        assert!(finding.to_string().contains(words), "{finding}");
    }
}

#[test]
fn a_misspelt_table_is_not_passed_over() {
    let text = "[package.metadata.docs.rs]\n[package.metadata.schema_codegen]\r\nedition = 3";
    let folder = folder("manifest-table", &[("Cargo.toml", text), ("pet.json", PET)]);
    let refused = run(&folder, "generate pet.json --manifest-path Cargo.toml");
    assert_eq!(refused.status, 2);
    assert!(refused.err.contains("Cargo.toml:2:19") && refused.err.contains("`schema-codegen`?"));
    let missing = run(&folder, "generate pet.json --manifest-path nowhere/Cargo.toml");
    assert!(missing.status == 1 && missing.err.contains("cannot read `nowhere/Cargo.toml`"));
}

#[test]
fn the_program_reads_only_a_manifest_that_is_named_and_starts_paths_there() {
    let options = "patch = \"first.json\"\nmap = { \"https://example.com/\" = \"vendor\" }";
    let files = [
        ("crate/Cargo.toml", &*manifest(options)),
        ("crate/first.json", r#"{"$ref": "https://example.com/text.json", "maxLength": 1}"#),
        ("crate/vendor/text.json", r#"{"type": "string"}"#),
        ("second.json", r#"{"maxLength": 2}"#),
        ("schema.json", "{}"),
        ("text.json", r#""ab""#),
    ];
    let folder = folder("manifest-paths", &files);
    let validate = "validate schema.json text.json";
    let mut under_cargo = command(&folder, validate);
    assert_eq!(finish(under_cargo.env("CARGO_MANIFEST_DIR", folder.join("crate"))).status, 0);
    let validate = format!("{validate} --manifest-path crate/Cargo.toml");
    let refused = run(&folder, &validate);
    assert!(refused.status == 1 && refused.err.is_empty() && !refused.out.is_empty());
    assert_eq!(run(&folder, &format!("{validate} --patch second.json")).status, 0);
}
