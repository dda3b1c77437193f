//! `from_yaml`, `from_toml` and `from_file`.

use crate::{everything, messages, places, saved};
use miette::Diagnostic;
use schema_runtime::ErrorKind;
use schema_runtime::prelude::*;
use serde_json::json;

schema_macros::include_schema!(edition = 3, name = Site, formats = assert, {
    "type": "object",
    "properties": {
        "name": { "type": "string" },
        "port": { "type": "integer", "minimum": 1024 },
        "since": { "type": "string", "format": "date-time" },
        "ratio": { "type": "number" },
        "hosts": { "type": "array", "items": {
            "type": "object",
            "properties": { "url": { "type": "string" }, "weight": { "type": "integer" } },
            "required": ["url"],
            "additionalProperties": false
        } }
    },
    "patternProperties": { "^x-": true },
    "additionalProperties": false
});

const YAML: &str = "port: 80\nhosts:\n  - url: é\n    wieght: 2\n  - weight: 1\nname: 5\n";
const TOML: &str =
    "port = 80\nname = 5\n\n[[hosts]]\nurl = 'é'\nwieght = 2\n\n[[hosts]]\nweight = 1\n";

#[test]
fn errors_come_in_the_order_of_the_file() {
    let errors = Site::from_yaml(YAML).unwrap_err();
    assert_eq!(places(&errors), ["1:7 /port", "4:5 /hosts/0", "5:5 /hosts/1", "6:7 /name"]);
    let spans = errors.iter().map(|error| &YAML[error.span().unwrap()]);
    assert_eq!(Vec::from_iter(spans), ["80", "wieght", "weight: 1", "5"]);

    let errors = Site::from_toml(TOML).unwrap_err();
    assert_eq!(places(&errors), ["1:8 /port", "2:8 /name", "6:1 /hosts/0", "8:1 /hosts/1"]);
    let spans = errors.iter().map(|error| &TOML[error.span().unwrap()]);
    assert_eq!(Vec::from_iter(spans), ["80", "5", "wieght", "[[hosts]]"]);
}

#[test]
fn an_error_shows_its_line_with_a_caret() {
    let expected = "\
/port: expected at least 1024, found 80 (line 2, column 7)
  |
2 | port: 80 # too low
  |       ^^";
    let errors = Site::from_yaml("name: a\nport: 80 # too low\n").unwrap_err();
    assert_eq!(errors.to_string(), expected);
    assert_eq!(format!("{errors:?}"), expected);
}

#[test]
fn a_file_is_read_by_its_extension_and_named_in_errors() {
    let texts = [
        ("a.yaml", "# é\nport: 80"),
        ("a.YML", "# é\nport: 80"),
        ("a.toml", "# é\nport =80"),
        ("a.json", "{ // é\n\"port\":\n80 /* é */,}"),
        ("a.jsonc", "{\n\"port\":\n80,}"),
    ];
    for (name, text) in texts {
        assert_eq!(
            Site::from_file(saved(name, text.replace("80", "8080"))).unwrap().port,
            Some(8080)
        );
        let path = saved(name, text);
        let errors = Site::from_file(&path).unwrap_err();
        let error = errors.iter().next().unwrap();
        assert_eq!((error.file(), &text[error.span().unwrap()]), (path.to_str(), "80"));
        let place = if name.contains("json") { "3:1" } else { "2:7" };
        assert!(errors.to_string().starts_with(&format!("{}:{place}: /port: ", path.display())));
    }
}

#[test]
fn a_file_that_cannot_be_read_says_why() {
    use std::io::ErrorKind::{NotFound, Unsupported};
    for (path, wanted) in [("nowhere.yaml".into(), NotFound), (saved("a.ini", "a=1"), Unsupported)]
    {
        let errors = Site::from_file(&path).unwrap_err();
        let kind = errors.iter().next().unwrap().kind();
        assert!(matches!(kind, ErrorKind::Unreadable { cause, .. } if *cause == wanted));
        assert!(errors.to_string().starts_with(&format!("{}: cannot read", path.display())));
    }
}

#[test]
fn marks_line_breaks_and_encodings_change_nothing() {
    for (name, text) in [("saved.yaml", YAML), ("saved.toml", TOML)] {
        let plain = Site::from_file(saved(name, text)).unwrap_err();
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let little = Vec::from_iter(windows.encode_utf16().flat_map(u16::to_le_bytes));
        let big = Vec::from_iter(windows.encode_utf16().flat_map(u16::to_be_bytes));
        for bytes in [windows.as_bytes(), &little, &little[2..], &big] {
            let errors = Site::from_file(saved(name, bytes)).unwrap_err();
            assert_eq!(errors.to_string(), plain.to_string());
        }
        let errors = Site::from_file(saved(name, &windows)).unwrap_err();
        for (error, plain) in errors.iter().zip(&plain) {
            assert_eq!(windows[error.span().unwrap()], text[plain.span().unwrap()]);
        }
    }
    let errors = Site::from_yaml(b"port: 2000\nname: caf\xe9").unwrap_err();
    assert_eq!(places(&errors), ["2:10 "]);
    assert!(errors.to_string().contains("save the file as UTF-8"));
}

#[test]
fn values_are_those_of_the_same_json() {
    let same = json!({"port": 4096, "ratio": 0.5, "name": "no", "since": "1979-05-27T07:32:00Z"});
    let same = Site::from_value(&same).unwrap();
    let yaml = "port: 0x1000\nratio: +.5\nname: no\nsince: 1979-05-27T07:32:00Z";
    assert_eq!(Site::from_yaml(yaml).unwrap(), same);
    let toml = "port = 4_096\nratio = +5e-1\nname = 'no'\nsince = 1979-05-27 07:32Z";
    assert_eq!(Site::from_toml(toml).unwrap(), same);

    let huge = "99999999999999999999";
    let as_json = Site::from_json(format!(r#"{{"port": {huge}}}"#)).unwrap_err();
    assert_eq!(
        messages(&Site::from_yaml(format!("port: {huge}")).unwrap_err()),
        messages(&as_json)
    );
    assert_eq!(
        messages(&Site::from_toml(format!("port = {huge}")).unwrap_err()),
        messages(&as_json)
    );
}

#[test]
fn an_error_inside_an_alias_points_at_the_anchored_text() {
    let text =
        "x-base: &base\n  url: a\n  weight: heavy\nhosts:\n  - <<: *base\n    url: b\n  - *base\n";
    let errors = Site::from_yaml(text).unwrap_err();
    assert_eq!(places(&errors), ["3:11 /hosts/0/weight", "3:11 /hosts/1/weight"]);
    let printed = errors.to_string();
    assert!(
        printed.contains("alias in line 5") && printed.contains("alias in line 7"),
        "{printed}"
    );

    let hosts = Site::from_yaml(text.replace("heavy", "2")).unwrap().hosts.unwrap();
    assert_eq!(
        (hosts[0].url.as_str(), hosts[0].weight, hosts[1].url.as_str()),
        ("b", Some(2), "a")
    );
}

#[test]
fn what_would_be_misread_is_refused_at_its_line() {
    let texts = [
        ("port: 2000\nport: 3000", "given twice"),
        ("port: 2000\nname: !include other.yaml", "has no meaning"),
        ("port: 2000\n--- {name: a}", "second YAML document"),
        ("port: 2000\nratio: .inf", "JSON has no number"),
        ("port: 2000\nname: a: b", "invalid YAML"),
    ];
    for (text, cause) in texts {
        let errors = Site::from_yaml(text).unwrap_err();
        let error = errors.iter().next().unwrap();
        assert!(matches!(error.kind(), ErrorKind::Syntax { .. }), "{errors}");
        assert!(error.line() == Some(2) && error.message().contains(cause), "{errors}");
    }
    let errors = Site::from_toml("port = 2000\nname = ").unwrap_err();
    assert!(errors.to_string().starts_with("invalid TOML") && places(&errors) == ["2:8 "]);
}

#[test]
fn depth_and_aliases_have_limits() {
    let nested = |depth: usize| format!("{}{}", "[".repeat(depth), "]".repeat(depth));
    assert!(Site::from_yaml(format!("x-a: {}", nested(127))).is_ok());
    let doubling = |at: usize| format!("x-{}: &a{0} [*a{at}, *a{at}]\n", at + 1);
    let chain = |at: usize| format!("x-{}: &a{0} [*a{at}]\n", at + 1);
    let texts = [
        (format!("x-a: {}", nested(128)), "too-deep"),
        (format!("x-a:\n {}1", "- ".repeat(100_000)), "too-deep"),
        (format!("x-0: &a0 1\n{}", String::from_iter((0..1000).map(chain))), "too-deep"),
        (format!("x-0: &a0 1\n{}", String::from_iter((0..60).map(doubling))), "too-large"),
        (format!("x-0: &a {}\nx-1: [{}]", "a".repeat(100_000), "*a,".repeat(9999)), "too-large"),
    ];
    for (text, code) in texts {
        assert_eq!(Site::from_yaml(text).unwrap_err().iter().next().unwrap().code(), code);
    }
    for text in [format!("x-a = {}", nested(100_000)), format!("x-a{} = 1", ".a".repeat(100_000))] {
        assert!(Site::from_toml(text).is_err());
    }
}

#[test]
fn no_control_character_is_printed() {
    let path = saved("\u{1b}[2J.yaml", "\"\\e[2J\": 1 # \u{202e}\nport: \"\\x9b\"\t# \u{85}");
    let texts =
        [Site::from_file(path), Site::from_toml("\u{1b}[2J = 1"), Site::from_yaml("\u{7}: [")];
    for errors in texts.map(Result::unwrap_err) {
        let printed = format!("{errors}{errors:?}{:?}", Vec::from_iter(&errors));
        assert!(!printed.contains(|c: char| c != '\n' && c.is_control() || c == '\u{202e}'));
    }
}

#[test]
fn miette_gets_a_label_at_the_span() {
    let errors = Site::from_file(saved("miette.yaml", YAML)).unwrap_err();
    assert_eq!(errors.related().unwrap().count(), 4);
    for error in &errors {
        let label = error.labels().unwrap().next().unwrap();
        assert_eq!(label.offset()..label.offset() + label.len(), error.span().unwrap());
    }
    assert!(
        everything(&errors).contains("snippet line 4:     wieght: 2"),
        "{}",
        everything(&errors)
    );
}
