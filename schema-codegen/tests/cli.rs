//! The `schema-codegen` program.
#![cfg(feature = "cli")]

mod common;
#[path = "common/program.rs"]
mod program;

use common::folder;
use program::{command, finish, run};
use serde_json::{Value, json};
use std::fs;
use std::path::Path;

const USER: &str = r#"{"type": "object", "properties": {"name": {"type": "string"}}}"#;

#[test]
fn help_has_examples_and_version_has_the_number() {
    let here = Path::new(".");
    for arguments in ["--help", "generate --help"] {
        assert!(run(here, arguments).out.contains("Examples:"));
    }
    assert_eq!(
        run(here, "--version").out,
        format!("schema-codegen {}\n", env!("CARGO_PKG_VERSION"))
    );
}

#[test]
fn wrong_usage_exits_with_2_and_a_suggestion() {
    let folder = folder("usage", &[("user.json", USER)]);
    let cases = [
        ("", "Usage"),
        ("generate", "FILE"),
        ("generate user.json --check", "--output"),
        ("generate user.json --exact-type", "--exact-types"),
        ("check user.json --draft 8", "`2020-12`"),
        ("explain user.json --rename usr=A", "did you mean `user`?"),
    ];
    for (arguments, words) in cases {
        let run = run(&folder, arguments);
        assert!(run.status == 2 && run.err.contains(words), "{arguments}: {}", run.err);
    }
}

#[test]
fn generate_check_fails_on_missing_or_stale_output() {
    let folder = folder("stale", &[("user.json", USER)]);
    let check = || run(&folder, "generate user.json -o user.rs --check").status;
    assert_eq!(check(), 1);
    assert_eq!(run(&folder, "generate user.json -o user.rs").status, 0);
    let code = fs::read_to_string(folder.join("user.rs")).unwrap();
    assert_eq!((check(), &run(&folder, "generate user.json").out), (0, &code));
    fs::write(folder.join("user.rs"), "stale").unwrap();
    assert_eq!(check(), 1);
    assert_eq!(fs::read_to_string(folder.join("user.rs")).unwrap(), "stale");
}

#[test]
fn a_failed_run_leaves_the_output_alone() {
    let folder = folder("failed", &[("bad.json", "{"), ("out.rs", "old")]);
    let run = run(&folder, "generate bad.json -o out.rs");
    assert!(run.status == 1 && run.err.contains("bad.json:1:2"), "{}", run.err);
    assert_eq!(fs::read_to_string(folder.join("out.rs")).unwrap(), "old");
}

#[test]
fn a_hyphen_reads_standard_input() {
    let folder = folder("stdin", &[("root.yaml", "$ref: user.json"), ("user.json", USER)]);
    let input = fs::File::open(folder.join("root.yaml")).unwrap();
    let piped = finish(command(&folder, "generate - --name Root").stdin(input));
    assert_eq!((piped.status, piped.out), (0, run(&folder, "generate root.yaml --name Root").out));
}

#[test]
fn check_prints_one_json_array_for_all_files() {
    let files = [
        ("user.json", USER),
        ("bad.json", "{\n \"minItems\": \"a\"}"),
        ("odd.json", r#"{"title": 5}"#),
    ];
    let folder = folder("json", &files);
    let clean = run(&folder, "check user.json --json");
    assert_eq!((clean.status, clean.out.as_str()), (0, "[]\n"));
    assert_eq!(run(&folder, "check odd.json").status, 1);
    let run = run(&folder, "check bad.json odd.json none.json --json");
    let findings: Vec<Value> = serde_json::from_str(&run.out).unwrap();
    let expected = json!({
        "level": "error", "code": "invalid-keyword", "help": "the option `lenient` leaves it out",
        "message": "`minItems` must be an integer of 0 or more, not the string \"a\"",
        "file": "bad.json", "line": 2, "column": 14, "pointer": "/minItems"
    });
    assert_eq!((run.status, &findings[0]), (1, &expected));
    let files: Vec<_> = findings.iter().map(|finding| &finding["file"]).collect();
    assert_eq!(files, ["bad.json", "odd.json", "none.json"]);
}

#[test]
fn no_color_wins_over_forced_colour() {
    let folder = folder("colour", &[("bad.json", "5")]);
    let mut command = command(&folder, "check bad.json");
    assert!(!finish(&mut command).out.contains('\x1b'));
    assert!(finish(command.env("CLICOLOR_FORCE", "1")).out.contains('\x1b'));
    assert!(!finish(command.env("NO_COLOR", "1")).out.contains('\x1b'));
}

#[test]
fn the_code_does_not_depend_on_the_editor_or_the_folder() {
    let messy = format!("\u{feff}// users\r\n{}\r\n", USER.replace("}}}", "},},}"));
    let yaml = "type: object\nproperties:\n  name: {type: string}\n";
    let folder =
        folder("editors", &[("user.json", USER), ("a b/ü/user.json", &messy), ("user.yml", yaml)]);
    let clean = run(&folder, "generate user.json").out;
    for file in ["a b/ü/user.json", "user.yml"] {
        assert_eq!(finish(command(&folder, "generate").arg(folder.join(file))).out, clean);
    }
}

#[test]
fn generate_shows_three_warnings_of_a_code_and_buries_no_lost_alternative() {
    let mut properties = serde_json::Map::new();
    for n in 0..1200 {
        properties.insert(format!("a{n}"), json!({"type": "string", "enum": ["a", n]}));
    }
    for n in 0..4 {
        let lost = json!({"type": "string", "anyOf": [{"const": "a"}, {"const": 9000 + n}]});
        properties.insert(format!("z{n}"), lost);
    }
    let folder = folder("digest", &[("a.json", &json!({"properties": properties}).to_string())]);
    let shown = run(&folder, "generate a.json --no-types").err;
    assert_eq!(shown.matches("warning[impossible-value]").count(), 4, "{shown}");
    assert!((9000..9003).all(|n| shown.contains(&format!("{n} can never match"))), "{shown}");
    assert!(shown.contains("an alternative is lost at a.json:1:"), "{shown}");
    let all = run(&folder, "check a.json --no-types --allow next-edition").out;
    assert!(all.contains("9003 can never match") && all.ends_with("1000 warnings\n"));
}

#[test]
fn edition_1_gets_a_note_where_edition_2_gives_other_types() {
    let ids = r#"{"$defs": {"id": {"type": "string"}}}"#;
    let folder = folder("next-edition", &[("user.json", USER), ("ids.json", ids)]);
    let has_note = |arguments: &str| {
        let run = run(&folder, arguments);
        assert_eq!(run.status, 0, "{arguments}: {}", run.err);
        (run.out + &run.err).contains("note[next-edition]")
    };
    assert!(has_note("check ids.json") && has_note("explain ids.json"));
    for silent in [
        "check user.json",
        "check ids.json --edition 2",
        "check ids.json --allow next-edition",
        "generate ids.json",
    ] {
        assert!(!has_note(silent), "{silent}");
    }
}
