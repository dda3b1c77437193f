//! The value of a secret is in nothing that can be printed.

use crate::{everything, saved};
use schema_runtime::prelude::*;
use schema_runtime::{Errors, Value};
use serde_json::json;

const SCHEMA: &str = "end-to-end/config/vault.json";
const SECRET: &str = "hunter2";

fn strong(value: &Value, _: &Value) -> Result<(), String> {
    Err(format!("{value} is weak"))
}

schema_macros::include_schema!(
    "end-to-end/config/vault.json",
    edition = 3,
    data_references,
    builders = "Vault",
    keyword = { "x-strong": strong },
    replace = { "/properties/address": std::net::IpAddr },
);

fn documents() -> Vec<Value> {
    vec![
        json!({"password": SECRET}),
        json!({"password": [SECRET]}),
        json!({"pin": "hunter2"}),
        json!({"level": "hunter2"}),
        json!({"tokens": {"a": SECRET}}),
        json!({"key_a": SECRET}),
        json!({"login": {"user": SECRET, "more": [SECRET]}}),
        json!({"auth": {"kind": "token", "token": SECRET}}),
        json!({"auth": {"token": SECRET}}),
        json!({"either": SECRET}),
        json!({"mode": SECRET}),
        json!({"mode": "hunter2!", "repeat": SECRET}),
        json!({"quoting": {"word": SECRET}}),
        json!({"weak": {"word": SECRET}}),
        json!({"pasword": SECRET}),
        json!({"auth": [{"token": SECRET}]}),
        json!({"port": "a", "password": "hunter2-long-enough"}),
    ]
}

#[track_caller]
fn assert_hidden(errors: &Errors) {
    let text = everything(errors);
    assert!(!text.contains(SECRET) && !text.contains("hunter3\"?"), "{text}");
}

#[test]
fn no_entry_point_shows_a_secret() {
    for document in documents() {
        let (json, yaml) = (document.to_string(), yaml_serde::to_string(&document).unwrap());
        assert_hidden(&Vault::validate(&document).unwrap_err());
        assert_hidden(&Vault::from_value(&document).unwrap_err());
        assert_hidden(&Vault::from_json(&json).unwrap_err());
        assert_hidden(&Vault::from_yaml(&json).unwrap_err());
        assert_hidden(&Vault::from_yaml(&yaml).unwrap_err());
        assert_hidden(&Vault::from_toml(toml::to_string(&document).unwrap()).unwrap_err());
        assert_hidden(&Vault::from_file(saved("vault.json", &json)).unwrap_err());
        assert!(!serde_json::from_str::<Vault>(&json).unwrap_err().to_string().contains(SECRET));
    }
    let mut vault = Vault::from_json("{}").unwrap();
    vault.password = Some(SECRET.into());
    assert_hidden(&vault.check().unwrap_err());
    assert_hidden(&Vault::from_json(r#"{"address": "hunter2"}"#).unwrap_err());
    let errors = Vault::from_yaml("pin: 123456789012345678901234567890").unwrap_err();
    assert!(!everything(&errors).contains("12345"), "{}", everything(&errors));
}

#[test]
fn the_command_gives_the_same_words() {
    let arguments = [SCHEMA, "--edition", "3", "--data-references"].map(str::to_owned);
    let documents = documents().into_iter().filter(|document| document.get("weak").is_none());
    let documents = Vec::from_iter(documents.map(|document| ("Vault", document.to_string())));
    let replayed = schema_codegen::__private::replay(&arguments, &documents).unwrap();
    for ((_, json), replayed) in documents.iter().zip(replayed) {
        assert_eq!(replayed.errors, Vault::validate_json(json).err());
    }
}

#[test]
fn only_the_secret_is_hidden() {
    let expected = "\
/port: expected an integer, found \"a\" (line 1, column 27)
  |
1 | {password: <hidden>, port: a}
  |                            ^";
    let errors = Vault::from_yaml("{password: hunter2-, port: a}").unwrap_err();
    assert_eq!(errors.to_string(), expected.replace("27", "28"));
    let errors = Vault::from_json(r#"{"weak": {"word": "hunter2", "hint": "cat"}}"#).unwrap_err();
    assert!(errors.to_string().contains(r#""<hidden>""#) && errors.to_string().contains("cat"));
}

#[test]
fn neither_an_alias_nor_a_syntax_error_shows_a_secret() {
    let texts = [
        "password: &p hunter2-long\nport: *p",
        "x-shared: &p hunter2\npassword: *p",
        "password: |\n  hunter2\n  hunter2\n",
        "password: \"hunter2",
        "password: hunter2: b",
        "password: !hunter2",
        "password: a\n  hunter2: b",
        "tokens:\n  a: ok\n  b: @hunter2",
        "pasword: [hunter2",
    ];
    texts.iter().for_each(|text| assert_hidden(&Vault::from_yaml(text).unwrap_err()));
    let texts = [
        "password = hunter2",
        "[tokens]\na = 'ok'\nb = hunter2",
        "password = \"\"\"\na = b\nhunter2\\q\"\"\"",
        "password = 'a'\npassword = 'hunter2'",
    ];
    texts.iter().for_each(|text| assert_hidden(&Vault::from_toml(text).unwrap_err()));
    for text in [
        "{\"password\": \"hunter2\" 1}",
        "{\"password\":\n\"hunter2",
        "{\"pin\": \"hunter2\", \"pin\": \"\"}",
    ] {
        assert_hidden(&Vault::from_file(saved("broken.json", text)).unwrap_err());
    }
    let errors = Vault::from_yaml("password: hunter2-long\nport: a: b").unwrap_err();
    assert!(errors.to_string().contains("2 | port: a: b"), "{errors}");
}

#[test]
fn debug_hides_secrets_from_edition_3() {
    let document = json!({
        "password": "hunter2-long",
        "tokens": {"a": "tk_hunter2"},
        "key_a": "tk_hunter2",
        "login": {"other": SECRET},
        "auth": {"kind": "token", "token": "tk_hunter2"},
        "either": "tk_hunter2",
        "quoting": {"word": "tk_hunter2", "note": "shown"}
    });
    let vault = Vault::from_value(&document).unwrap();
    let text =
        format!("{vault:?} {vault:#?} {:?} {:?} {:?}", vault.login, vault.auth, vault.tokens);
    assert!(!text.contains(SECRET), "{text}");
    for shown in ["address: None", "password: Some(<hidden>)", "shown"] {
        assert!(text.contains(shown), "{shown} in {text}");
    }
    assert!(!format!("{:?}", Vault::builder().password(SECRET)).contains(SECRET));

    schema_macros::include_schema!(name = Old, edition = 2, {
        "type": "object", "properties": { "password": { "type": "string", "writeOnly": true } }
    });
    assert!(format!("{:?}", Old::from_yaml("password: hunter2").unwrap()).contains(SECRET));
}

#[test]
fn masked_errors_quote_no_value() {
    let text = "port: zebra\nkind: zebra\nweak: {hint: zebra}\nauth: {kind: zebra}";
    let errors = Vault::from_yaml(text).unwrap_err();
    let masked = errors.masked();
    assert_eq!(errors.iter().filter(|error| error.message().contains("zebra")).count(), 4);
    assert!(!everything(&masked).contains("zebra"), "{}", everything(&masked));
    assert_eq!(crate::places(&masked), crate::places(&errors));
    assert!(masked.to_string().contains("/port: expected an integer, found <hidden string>"));
    assert!(
        !everything(&Vault::from_yaml("port: !zebra a").unwrap_err().masked()).contains("zebra")
    );
}
