//! `Builder`, and how references find their files.

mod common;

use common::folder;
use schema_codegen::{Builder, Generated, Level};
use serde_json::{Map, json};
use std::fs;

fn names(generated: &Generated) -> Vec<&str> {
    generated.files().iter().map(|file| file.file_name().unwrap().to_str().unwrap()).collect()
}

fn first_error(builder: &Builder) -> String {
    let error = builder.generate_quietly().unwrap_err();
    error.findings().iter().find(|finding| finding.level() == Level::Error).unwrap().to_string()
}

#[test]
fn references_reach_files_beside_the_schema_whatever_its_id() {
    let root = r#"{"$id": "https://example.com/v1/root", "allOf": [
        {"$ref": "my dir/größe.json"}, {"$ref": "my%20dir/gr%C3%B6%C3%9Fe.json"},
        {"$ref": "/v1/bare"}, {"$ref": "https://example.com/v1/whole.yaml"}, {"$ref": "../../up.json"}
    ]}"#;
    let files = [
        ("a/b/root.json", root),
        ("a/b/my dir/größe.json", r#"{"items": {"$ref": "../root.json"}}"#),
        ("a/b/bare.json", "{}"),
        ("a/b/whole.yaml", "title: Whole"),
        ("up.json", "true"),
    ];
    let generated = Builder::new(folder("beside", &files).join("a/b/root.json")).generate_quietly();
    assert_eq!(
        names(&generated.unwrap()),
        ["root.json", "größe.json", "bare.json", "whole.yaml", "up.json"]
    );
}

#[test]
fn an_id_is_found_in_a_file_that_is_loaded_later() {
    let files = [
        ("root.json", r#"{"allOf": [{"$ref": "urn:example:part"}, {"$ref": "other.json"}]}"#),
        ("other.json", r#"{"$defs": {"part": {"$id": "urn:example:part"}}}"#),
    ];
    let generated = Builder::new(folder("later", &files).join("root.json")).generate_quietly();
    assert_eq!(names(&generated.unwrap()), ["root.json", "other.json"]);
}

#[test]
fn a_uri_needs_a_map_and_stays_inside_it() {
    let folder = folder("map", &[("vendor/a.json", "{}"), ("outside.json", "{}")]);
    let refer = |uri: &str| Builder::inline("root.json", format!(r#"{{"$ref": "{uri}"}}"#));
    let mut builder = refer("https://example.com/s/a.json");
    assert!(first_error(&builder).contains("`https://example.com/s/=DIR`"));
    builder.map("https://example.com/s", folder.join("vendor"));
    assert_eq!(names(&builder.generate_quietly().unwrap()), ["a.json"]);
    let mut climbing = refer("https://example.com/s/..%2Foutside.json");
    climbing.map("https://example.com/s/", folder.join("vendor"));
    assert!(first_error(&climbing).contains("unresolved-ref"));
}

#[test]
fn a_custom_metaschema_may_not_require_an_unknown_vocabulary() {
    let meta = r#"{"$schema": "https://json-schema.org/draft/2020-12/schema",
        "$vocabulary": {"https://example.com/vocab": true}}"#;
    let files = [("root.json", r#"{"$schema": "meta.json"}"#), ("meta.json", meta)];
    let builder = Builder::new(folder("vocabulary", &files).join("root.json"));
    assert!(first_error(&builder).contains("unknown-vocabulary"));
}

#[cfg(unix)]
#[test]
fn a_reference_reads_only_regular_files() {
    let folder = folder("pipe", &[("root.json", r#"{"$ref": "pipe.json"}"#)]);
    let made = std::process::Command::new("mkfifo").arg(folder.join("pipe.json")).status();
    assert!(made.unwrap().success());
    assert!(first_error(&Builder::new(folder.join("root.json"))).contains("not a regular file"));
}

#[test]
fn an_error_has_its_place_in_the_file_referred_to() {
    let files = [("root.json", r#"{"$ref": "part.yaml"}"#), ("part.yaml", "# é\nminLength: many")];
    let error =
        Builder::new(folder("place", &files).join("root.json")).generate_quietly().unwrap_err();
    let finding = error.findings().iter().find(|f| f.code() == "invalid-keyword").unwrap();
    assert!(finding.file().unwrap().ends_with("part.yaml"));
    assert_eq!(
        (finding.line(), finding.column(), finding.pointer()),
        (Some(2), Some(12), "/minLength")
    );
    assert!(format!("{error:?}").contains("2 | minLength: many\n  |            ^^^^"));
}

#[test]
fn wrong_options_are_all_reported() {
    let error = Builder::inline("a.json", "{}").draft("8").option("nme", "A").generate_quietly();
    let error = error.unwrap_err();
    assert_eq!(error.findings().len(), 2);
    assert!(error.to_string().contains("did you mean `name`?"));
}

#[test]
fn allow_and_deny_change_the_level() {
    let builder = || Builder::inline("a.json", r#"{"title": 5}"#);
    assert_eq!(builder().generate_quietly().unwrap().findings()[0].level(), Level::Warning);
    assert_eq!(builder().allow("invalid-annotation").generate_quietly().unwrap().findings(), []);
    assert!(first_error(builder().deny("warnings")).contains("invalid-annotation"));
    assert!(builder().deny("warnings").allow("invalid-annotation").generate_quietly().is_ok());
    assert!(first_error(builder().allow("invalid-anotation")).contains("did you mean"));
}

#[test]
fn output_is_rewritten_only_when_it_changes() {
    let folder = folder("write", &[("a.json", "{}")]);
    let generated = Builder::new(folder.join("a.json")).generate_quietly().unwrap();
    let output = folder.join("new/a.rs");
    generated.write_to(&output).unwrap();
    fs::File::options()
        .write(true)
        .open(&output)
        .unwrap()
        .set_modified(std::time::UNIX_EPOCH)
        .unwrap();
    generated.write_to(&output).unwrap();
    assert_eq!(output.metadata().unwrap().modified().unwrap(), std::time::UNIX_EPOCH);
    fs::write(&output, "stale").unwrap();
    generated.write_to(&output).unwrap();
    assert_eq!(fs::read_to_string(&output).unwrap(), generated.code());
    assert_eq!(fs::read_dir(folder.join("new")).unwrap().count(), 1);
    assert!(generated.write_to(folder.join("a.json")).is_err());
}

/// Runs itself again in a process of its own, to see what a build script would print.
#[test]
fn a_build_script_names_each_file_and_warning_to_cargo() {
    if std::env::var_os("AS_BUILD_SCRIPT").is_some() {
        return Builder::new("a.json").generate().unwrap().write_to_out_dir("a.rs").unwrap();
    }
    let files = [
        ("a.json", r#"{"$ref": "b.json"}"#),
        ("b.json", r#"{"title": 5}"#),
        ("Cargo.toml", "package.metadata.schema-codegen.name = \"Chosen\""),
    ];
    let folder = folder("script", &files);
    let mut script = std::process::Command::new(std::env::current_exe().unwrap());
    script.args(["--nocapture", "--quiet", "a_build_script_names"]).current_dir(&folder);
    script.env("CARGO_MANIFEST_DIR", &folder);
    let output = script.env("AS_BUILD_SCRIPT", "1").env("OUT_DIR", folder.join("out")).output();
    let printed = String::from_utf8(output.unwrap().stdout).unwrap();
    let watched = printed.lines().filter_map(|line| line.strip_prefix("cargo:rerun-if-changed="));
    let watched: Vec<_> = watched.map(|path| fs::canonicalize(path).unwrap()).collect();
    assert_eq!(watched, files.map(|(name, _)| folder.join(name).canonicalize().unwrap()));
    assert!(printed.contains("cargo:warning= --> b.json:1:11\n"), "{printed}");
    assert!(fs::read_to_string(folder.join("out/a.rs")).unwrap().contains("struct Chosen"));
}

#[test]
fn code_past_the_limit_is_refused_before_it_is_written() {
    let base = json!({"type": "object", "properties": {"a": {"description": "x".repeat(1 << 20)}}});
    let heir = |n: usize| json!({"$ref": "#/$defs/base", "properties": {format!("b{n}"): true}});
    let mut definitions: Map<_, _> = (0..60).map(|n| (format!("heir{n}"), heir(n))).collect();
    definitions.insert("base".into(), base);
    let builder = Builder::inline("a.json", json!({"$defs": definitions}).to_string());
    assert!(first_error(&builder).contains("past the limit of 48 MB"));
}

/// Runs itself again in a process of its own, as a build script whose output is in `out`.
#[test]
fn a_build_script_watches_for_missing_files_and_shows_few_warnings() {
    if std::env::var_os("AS_BUILD_SCRIPT").is_some() {
        let generated = Builder::new("schemas/a.json").generate().unwrap();
        return assert_eq!(generated.findings().len(), 7);
    }
    let titles: Map<_, _> = (0..5).map(|n| (n.to_string(), json!({"title": n}))).collect();
    let unused = json!({"b": {"$ref": "b.json"}, "c": {"$ref": "../c.json"}});
    let schema = json!({"properties": titles, "$defs": unused}).to_string();
    let folder = folder("missing", &[("schemas/a.json", &schema), ("out/empty", "")]);
    let mut script = std::process::Command::new(std::env::current_exe().unwrap());
    script.args(["--nocapture", "--quiet", "a_build_script_watches"]).current_dir(&folder);
    let output = script.env("AS_BUILD_SCRIPT", "1").env("OUT_DIR", folder.join("out")).output();
    let output = output.unwrap();
    let printed = String::from_utf8(output.stdout).unwrap().replace('\\', "/");
    assert!(output.status.success(), "{printed}");
    let watched: Vec<_> = printed.lines().filter(|it| it.starts_with("cargo:rerun-if")).collect();
    let is_watched = |end: &str| watched.iter().any(|line| line.ends_with(end));
    assert!(is_watched("missing/schemas") && is_watched("missing/c.json"), "{watched:?}");
    assert!(!is_watched("/missing") && !is_watched("b.json"), "{watched:?}");
    assert_eq!(printed.matches("`title` is ignored").count(), 3);
    assert!(printed.contains("2 more of this code, 5 in all [invalid-annotation]"), "{printed}");
}

#[test]
fn denying_a_released_code_does_not_reach_what_it_has_found_since() {
    let generates = |schema: &str, code: &str| {
        Builder::inline("a.json", schema).edition(2).deny(code).generate_quietly().is_ok()
    };
    let keyword_as_pattern =
        r#"{"type": "object", "patternProperties": {"additionalProperties": false}}"#;
    assert!(generates(keyword_as_pattern, "keyword-inside-properties"));
    let keyword_as_property =
        r#"{"type": "object", "properties": {"additionalProperties": false}}"#;
    assert!(!generates(keyword_as_property, "keyword-inside-properties"));
}
