//! The commands `validate` and `test`.
#![cfg(feature = "cli")]

mod common;
#[path = "common/program.rs"]
mod program;

use common::folder;
use program::{command, finish, run};
use serde_json::{Value, json};
use std::fs;
use std::path::Path;

const SERVER: &str = r#"{
  "type": "object",
  "properties": {"port": {"type": "integer"}, "since": {"type": "string", "format": "date-time"}},
  "required": ["port"],
  "additionalProperties": false
}"#;

/// For each document its file and line, and the line and column of each error.
fn places(folder: &Path, arguments: &str) -> Vec<String> {
    let done = run(folder, &format!("validate --json {arguments}"));
    let entries: Vec<Value> = serde_json::from_str(&done.out).expect(&done.err);
    assert_eq!(done.status, i32::from(entries.iter().any(|entry| entry["valid"] == false)));
    let describe = |entry: &Value| {
        let errors = entry["errors"].as_array().unwrap();
        assert_eq!(entry["valid"], errors.is_empty());
        let errors: String =
            errors.iter().map(|it| format!(" {}:{}", it["line"], it["column"])).collect();
        format!("{}:{}{errors}", entry["file"].as_str().unwrap(), entry["line"])
    };
    entries.iter().map(describe).collect()
}

fn why(name: &str, schema: Value, document: Value) -> String {
    let folder =
        folder(name, &[("s.json", &schema.to_string()), ("d.json", &document.to_string())]);
    let done = run(&folder, "validate s.json d.json --why");
    assert_eq!(done.status, 0, "{}{}", done.out, done.err);
    done.out
}

#[test]
fn errors_point_into_the_file_in_every_syntax() {
    let files = [
        ("s.json", SERVER),
        ("a.json", "// é\n{\"port\": /* é\n */ \"é\",}"),
        ("b.jsonl", "{\"port\": 1}\n\n{\"port\n{\"port\": 1, \"x\": 2}\n"),
        ("c.yaml", "---\n<<: &base {port: 1}\n---\n# none\n---\nport: yes\n---\n"),
        ("d.toml", "since = 1979-05-27 07:32Z\nport = 1.5\n\n[more]\n"),
    ];
    let found =
        places(&folder("syntaxes", &files), "s.json a.json b.jsonl c.yaml d.toml --formats assert");
    let expected = [
        "a.json:2 3:5",
        "b.jsonl:1",
        "b.jsonl:3 3:6",
        "b.jsonl:4 4:13",
        "c.yaml:2",
        "c.yaml:6 6:7",
        "d.toml:1 4:2 2:8",
    ];
    assert_eq!(found, expected);
}

#[test]
fn files_are_read_in_any_encoding_and_from_standard_input() {
    let folder = folder("encodings", &[("s.json", SERVER)]);
    for text in ["{\r\n\"port\": \"a\"}", "since: a\r\nport:   a", "since = 'a'\r\nport =  'a'"] {
        let marked = format!("\u{feff}{text}");
        let utf16: Vec<u8> = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [marked.as_bytes(), &utf16] {
            fs::write(folder.join("document"), bytes).unwrap();
            assert_eq!(places(&folder, "s.json document"), ["document:1 2:9"], "{text}");
            let input = fs::File::open(folder.join("document")).unwrap();
            let done = finish(command(&folder, "validate s.json -").stdin(input));
            assert!(done.out.contains("--> <stdin>:2:9"), "{}", done.out);
        }
    }
}

#[test]
fn a_bad_file_is_one_error_and_the_rest_are_judged() {
    let deep = "[".repeat(100_000);
    let aliases =
        |level: u32| format!("a{}: &a{0} [{}]\n", level + 1, format!("*a{level},").repeat(9));
    let bomb = "a0: &a0 x\n".to_owned() + &(0..12).map(aliases).collect::<String>();
    let files = [
        ("s.json", SERVER),
        ("comma.json", "{\"port\": 1,}"),
        ("empty.json", ""),
        ("deep.json", &deep),
        ("deep.yaml", &deep),
        ("deep.toml", &format!("a = {deep}")),
        ("bomb.yaml", &bomb),
        ("twice.yaml", "port: 1\nport: 2"),
        ("nan.toml", "port = nan"),
        ("good.json", "{\"port\": 1}"),
    ];
    let folder = folder("bad-files", &files);
    fs::write(folder.join("latin.json"), b"{\"\xe9\": 1}").unwrap();
    let names: Vec<&str> = files[1..].iter().map(|(name, _)| *name).collect();
    let found = places(&folder, &format!("s.json missing.json . latin.json {}", names.join(" ")));
    assert_eq!(
        found[..5],
        [
            "missing.json:1 null:null",
            ".:1 null:null",
            "latin.json:1 1:3",
            "comma.json:1 1:12",
            "empty.json:1 1:1"
        ]
    );
    assert!(found[5..9].iter().all(|entry| entry.split(' ').count() == 2), "{found:?}");
    assert_eq!(found[9..], ["twice.yaml:1 2:1", "nan.toml:1 1:8", "good.json:1"]);
}

#[test]
fn what_is_hard_to_see_in_a_file_is_named() {
    let files = [
        ("s.json", SERVER),
        ("a.toml", "port =\u{a0}1"),
        ("b.yaml", "```\nport: 1\n```"),
        ("c.jsonl", "\n"),
        ("defs.json", r#"{"$defs": {"a": false}}"#),
    ];
    let folder = folder("causes", &files);
    let done = run(&folder, "validate s.json a.toml b.yaml");
    assert!(done.out.contains("no-break space") && done.out.contains("fence"), "{}", done.out);
    let done = run(&folder, "validate defs.json c.jsonl");
    assert!(done.err.contains("holds no document") && done.err.contains("--type"), "{}", done.err);
}

#[test]
fn no_control_character_reaches_the_terminal() {
    let key = "\\u001b[2J\u{9b}\u{7f}\u{202e}";
    let test = format!(
        r#"[{{"description": "{key}", "data": {{"{key}": {{"{key}": 1}}}}, "valid": false}}]"#
    );
    let files = [
        ("closed.json", SERVER),
        ("open.json", r#"{"additionalProperties": {"type": "object"}}"#),
        ("d.json", &format!(r#"{{"{key}": {{"{key}": 1}}}}"#)),
        ("raw.toml", "\u{1b}[2J = 1"),
        ("t.json", &test),
    ];
    let folder = folder("controls", &files);
    for arguments in [
        "validate closed.json d.json raw.toml",
        "validate closed.json d.json raw.toml --json",
        "validate open.json d.json --why",
        "validate open.json d.json --why --json",
        "test open.json t.json",
    ] {
        let done = run(&folder, arguments);
        assert!(done.out.contains("[2J"), "{}", done.out);
        let is_harmful = |c: char| c != '\n' && c.is_control() || c == '\u{202e}';
        assert!(!(done.out + &done.err).contains(is_harmful), "{arguments}");
    }
}

#[test]
fn no_secret_reaches_the_output() {
    let schema = r#"{"properties": {"port": {"type": "integer"}, "key": {"writeOnly": true, "anyOf": [{"pattern": "^k"}, {"const": 1}]}},
        "if": {"properties": {"key": {"const": "k"}}}, "then": {"required": ["port"]}}"#;
    let files = [
        ("s.json", schema),
        ("wrong.yaml", "{port: a, key: hunter2}"),
        ("valid.toml", "key = 'khunter2'"),
        ("open.yaml", "key: 'hunter2"),
        ("open.json", "{\"key\": \"hunter2\" 1}"),
        ("tag.yaml", "key: !hunter2 k"),
    ];
    let folder = folder("secrets", &files);
    for (name, _) in &files[1..] {
        let done = run(&folder, &format!("validate s.json {name} --why"));
        let printed = done.out
            + &done.err
            + &run(&folder, &format!("validate s.json {name} --why --json")).out;
        assert!(printed.contains("<hidden") && !printed.contains("hunter2"), "{printed}");
    }
}

#[test]
fn type_picks_a_definition_or_the_schema_of_an_operation() {
    let api = "openapi: 3.0.3\ncomponents: {schemas: {pet: {type: object}}}\n\
               paths: {/a: {get: {responses: {'200': {content: {application/json: {schema: {type: array}}}}}}}}";
    let folder = folder("type", &[("api.yaml", api), ("d.json", "[]")]);
    let status =
        |selector: &str| run(&folder, &format!("validate api.yaml d.json {selector}")).status;
    assert_eq!(status("--type Pet"), 1);
    assert_eq!(status("--type /paths/~1a/get/responses/200/content/application~1json/schema"), 0);
    assert_eq!([status(""), status("--type Cat")], [2, 2]);
}

#[test]
fn a_check_that_needs_rust_is_reported_as_not_made() {
    let folder =
        folder("unchecked", &[("s.json", r#"{"not": {"format": "isbn"}}"#), ("d.json", "\"a\"")]);
    let done = run(&folder, "validate s.json d.json --format isbn=crate::isbn");
    assert_eq!((done.status, done.out.as_str()), (0, "1 valid document; 1 check not made\n"));
    assert!(done.err.contains("warning[not-checked]: the format `isbn`"), "{}", done.err);
}

#[test]
fn why_tells_what_let_a_document_pass() {
    let cases = [
        (
            json!({"if": {"properties": {"mode": {"const": 1}}}, "then": {}}),
            json!({}),
            r#""mode" is absent, so the "if" holds"#,
        ),
        (
            json!({"not": {"required": ["a", "b"]}}),
            json!({"a": 1}),
            r#""b" is absent, so the "not""#,
        ),
        (
            json!({"dependentRequired": {"a": ["b"]}}),
            json!({"b": 1}),
            r#""a" is absent, so what depends"#,
        ),
        (
            json!({"items": {"anyOf": [{"type": "null"}, {"minimum": 1}]}}),
            json!([null, 2]),
            r#"/1: the "anyOf" takes branch 1"#,
        ),
        (
            json!({"oneOf": [{"required": ["a", "b"]}, {"required": ["c"]}]}),
            json!({"a": 1, "c": 1}),
            r#"branch 0 does not match: "b" is required"#,
        ),
        (
            json!({"items": {"type": "null"}}),
            json!({}),
            r#"the value is an object, so "items" does not apply"#,
        ),
        (json!({"prefixItems": [{"type": "null"}]}), json!([null, 1]), "no rule looks at item 1"),
        (json!({"prefixItems": [{"type": "null"}]}), json!([]), "no item to check at position 0"),
        (
            json!({"properties": {"a": {"type": "null"}}}),
            json!({}),
            r#"no "required" asks for "a""#,
        ),
        (
            json!({"anyOf": [{"properties": {"t": {"const": 1}}}, false]}),
            json!({"u": 1}),
            r#""t" is absent, so branch 0"#,
        ),
        (json!({"pattern": "[0-9]+"}), json!("a1"), "matches only a part"),
        (json!({"format": "date"}), json!("today"), "--formats assert"),
        (json!({"properties": {"a": {"maxLenght": 1}}}), json!({"a": "bc"}), "maxLength"),
    ];
    for (schema, document, line) in cases {
        let text = why("why", schema, document);
        assert!(
            text.lines().any(|it| it.contains(line) && it.contains(" [s.json:1:")),
            "{line} in {text}"
        );
    }
}

#[test]
fn why_knows_what_the_unevaluated_keywords_look_at() {
    let schema = json!({
        "allOf": [{"properties": {"a": {"type": "object"}}}],
        "unevaluatedProperties": {"properties": {"x": {"type": "null"}}}
    });
    let text = why("why-unevaluated", schema, json!({"a": {"x": null}, "b": {"x": null}}));
    assert!(text.contains(r#"/a: no rule looks at "x""#) && !text.contains("/b"), "{text}");
}

#[test]
fn why_stays_short_on_a_long_list() {
    let schema = json!({"items": {"anyOf": [{"type": "null"}, {"type": "string"}]}});
    let text = why("why-long", schema, json!(vec![Value::Null; 1000]));
    assert!(text.lines().count() < 12 && text.contains("997 more values"), "{text}");
}

#[test]
fn test_names_entries_that_are_no_tests_and_runs_the_rest() {
    let list = "{\"data\": {\"port\": 1}, \"valid\": true}\n{\"data\": 1}\n{\"data\": 1, \"valid\": \"no\"}\n{\"data\": 1, \"valid\": true}";
    let good = r#"{"tests": [{"data": 1, "valid": false}]}"#;
    let folder = folder(
        "test",
        &[("s.json", SERVER), ("t.jsonl", list), ("good.json", good), ("none.json", "{}")],
    );
    let done = run(&folder, "test s.json t.jsonl none.json");
    assert_eq!(done.status, 1);
    for text in [
        "has no `valid`",
        "t.jsonl:3:22",
        "FAILED t.jsonl:4: should be valid",
        "t.jsonl:4:10",
        "1 test passed, 1 failed, 3 could not be read",
    ] {
        assert!(done.out.contains(text), "{text} in {}", done.out);
    }
    assert_eq!(run(&folder, "test s.json good.json").status, 0);
}

/// Each file that the page shows is written, and each `console` block is run.
#[test]
fn the_guide_shows_what_the_commands_print() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/debugging.md");
    let page = fs::read_to_string(&path).unwrap().replace('\r', "");
    let (folder, mut parts) =
        (folder("guide", &[]), page.split("```").map(str::to_owned).collect::<Vec<_>>());
    for index in (1..parts.len()).step_by(2) {
        let (language, block) = parts[index].split_once('\n').unwrap();
        if let Some(name) =
            parts[index - 1].strip_suffix("`:\n\n").and_then(|it| it.rsplit('`').next())
        {
            fs::write(folder.join(name), block).unwrap();
        } else if language == "console" {
            let line = block.lines().next().unwrap();
            let done = run(&folder, line.trim_start_matches("$ schema-codegen "));
            parts[index] = format!("console\n{line}\n{}{}", done.err, done.out);
        }
    }
    if std::env::var_os("BLESS").is_some() {
        return fs::write(path, parts.join("```")).unwrap();
    }
    assert_eq!(parts.join("```"), page, "run this test with BLESS=1");
}
