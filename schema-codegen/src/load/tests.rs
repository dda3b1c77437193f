use super::Json;
use super::files::Files;
use crate::Builder;
use crate::diagnostic::{Finding, code};
use crate::limits;

fn load(name: &str, bytes: &[u8]) -> Result<Json, Box<Finding>> {
    let mut files = Files::default();
    files.add(name.into(), None, bytes).map_err(|error| Finding::new(error, &files.sources).into())
}

fn compact(name: &str, text: impl AsRef<[u8]>) -> String {
    load(name, text.as_ref()).unwrap().to_literal().to_string()
}

#[track_caller]
fn assert_refused(name: &str, text: impl AsRef<[u8]>, place: (usize, usize), words: &str) {
    let error = load(name, text.as_ref()).unwrap_err();
    assert!(error.to_string().contains(words), "{error}");
    assert_eq!(error.line().zip(error.column()), Some(place), "{error}");
}

#[test]
fn every_unicode_encoding_gives_the_same_json() {
    let plain = "{\r\n\"a\": \"é😀\"\r}";
    for text in [plain.to_owned(), format!("\u{feff}{plain}")] {
        let encodings: [Vec<u8>; 5] = [
            text.bytes().collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
        ];
        for bytes in encodings {
            assert_eq!(compact("a.json", bytes), r#"{"a":"é😀"}"#);
        }
    }
}

#[test]
fn comments_and_trailing_commas_are_skipped() {
    let text = "// one\n{ /* two */ \"a\": [1, \"//\", /**/], } // three";
    assert_eq!(compact("a.json", text), r#"{"a":[1,"//"]}"#);
}

#[test]
fn broken_text_gets_its_cause_and_place() {
    assert_refused("a.json", b"{\r\n \"a\": \"caf\xe9\"}", (2, 11), "Windows-1252");
    assert_refused("a.json", b"\xff\xfe{\0\0\xd8}\0", (1, 2), "UTF-16");
    assert_refused("a.json", "{'a': 1}", (1, 2), "single quote");
    assert_refused("a.json", "{\"é\": “b”}", (1, 7), "curly quote");
    assert_refused("a.json", "{\"a\": \"b”\n}", (1, 7), "curly quote");
    assert_refused("a.json", "{\u{a0}}", (1, 2), "U+00A0");
    assert_refused("a.json", r#"{"a": "x\d"}"#, (1, 9), "escape");
    assert_refused("a.json", "{\"a\": True}", (1, 7), "lower case");
    assert_refused("a.json", "[1e999]", (1, 2), "f64");
    assert_refused("a.json", "[1,,]", (1, 4), "a value");
    assert_refused("a.json", "{\"a\": 1\n\n", (1, 8), "the file ends");
    assert_refused("a.json", "{} /* a", (1, 4), "never closed");
    assert_refused("a.json", "```json\n{}\n```", (1, 1), "Markdown");
    assert_refused("a.json", " ", (1, 1), "empty");
}

#[test]
fn no_prefix_of_a_file_panics() {
    let json = "{\"é\\u00e9\\\"\": [-1.5e3, true, /* é */ null], // é\n \"b\": \"\\é\"}";
    let yaml = "é: &a [1, {b: \"é\"}]\nc: |\n  é\nd: *a\n? [e]\n";
    for (name, text) in [("a.json", json), ("a.yaml", yaml)] {
        let refused = (0..=text.len()).filter(|end| load(name, &text.as_bytes()[..*end]).is_err());
        assert!(refused.count() > 0);
    }
}

#[test]
fn the_last_duplicate_key_counts_and_all_are_kept() {
    for others in [1, 40] {
        let between: String = (0..others).map(|index| format!("\"k{index}\": 0,")).collect();
        let json = load("a.json", format!("{{\"a\": 1, {between} \"a\": 2}}").as_bytes()).unwrap();
        assert_eq!(json.get("a").unwrap().describe(), "2");
        assert_eq!(json.members().count(), others + 1);
        assert_eq!(json.as_object().unwrap().written().len(), others + 2);
    }
}

#[test]
fn yaml_scalars_follow_the_core_schema() {
    let text = "200: [no, ~, True, 0x1F, +1, .5, 1e3, 1.2.3, '1', !!str 2, 2020-01-01]\nb:\n";
    let expected =
        r#"{"200":["no",null,true,31,1,0.5,1000.0,"1.2.3","1","2","2020-01-01"],"b":null}"#;
    assert_eq!(compact("a.yaml", text), expected);
    assert_eq!(compact("<stdin>", "a: 1\n---\n"), r#"{"a":1}"#);
}

#[test]
fn yaml_aliases_and_merges_are_expanded() {
    let text = "a: &a {x: 1, y: 2}\nb: {y: 3, <<: *a}\nc: {'<<': *a}";
    let expected = r#"{"a":{"x":1,"y":2},"b":{"x":1,"y":3},"c":{"<<":{"x":1,"y":2}}}"#;
    assert_eq!(compact("a.yml", text), expected);
}

#[test]
fn broken_yaml_gets_its_cause_and_place() {
    assert_refused("a.yaml", "é: |\n  éé\nü: [é, .inf]", (3, 8), "no number");
    assert_refused("a.yaml", "a: 1\n  b: 2", (2, 4), "invalid YAML");
    assert_refused("a.yaml", "a: &a [*a]", (1, 8), "its own anchor");
    assert_refused("a.yaml", "a: 1\n---\nb: 2", (3, 1), "second YAML document");
    assert_refused("a.yaml", "a: !include b", (1, 4), "`!include`");
}

#[test]
fn what_would_exhaust_memory_or_the_stack_is_refused() {
    let level = |n: usize| format!("a{}: &a{0} [{}]\n", n + 1, format!("*a{n},").repeat(10));
    let bomb = format!("a0: &a0 x\n{}", (0..12).map(level).collect::<String>());
    let link = |n: usize| format!("a{}: &a{0} [*a{n}]\n", n + 1);
    let chain = format!("a0: &a0 x\n{}", (0..limits::NESTING).map(link).collect::<String>());
    let long_key = format!("{{\"{}\": [{}]}}", "k".repeat(1 << 20), "0,".repeat(300));
    let cases = [
        ("a.yaml", bomb),
        ("a.yaml", chain),
        ("a.yaml", "- ".repeat(10_000)),
        ("a.json", "[".repeat(10_000)),
        ("a.json", long_key),
        ("a.json", " ".repeat(limits::SCHEMA_BYTES + 1)),
    ];
    for (name, text) in cases {
        let error = Builder::inline(name, text).generate_quietly().unwrap_err();
        assert_eq!(error.findings()[0].code(), code::LIMIT);
    }
}

/// The value, and the line and column of each warning.
fn with_warnings(text: &str) -> (String, Vec<(usize, usize)>) {
    let mut files = Files::default();
    let json = files.add("a.yaml".into(), None, text.as_bytes()).unwrap();
    let places = files.warnings.iter().map(|it| files.sources.position(it.span.unwrap()));
    (json.to_literal().to_string(), places.map(|at| (at.line, at.column)).collect())
}

#[test]
fn what_libyaml_reads_is_read_with_a_warning() {
    let cases = [
        ("a:\n  b: {\n    'c': {}\n  }\n  d: 2", r#"{"a":{"b":{"c":{}},"d":2}}"#),
        ("a:\n  - b: [it's,\n\tx y,\n'z']", r#"{"a":[{"b":["it's","x y","z"]}]}"#),
        ("a:\n  b: \"é \\\" [\nx\"\n  c: 'it''s\n\ny'", r#"{"a":{"b":"é \" [ x","c":"it's\ny"}}"#),
        (
            "a: |\n  [ \"\n  x\nb: plain \"\n  [ text\nc: [\n]",
            r#"{"a":"[ \"\nx\n","b":"plain \" [ text","c":[]}"#,
        ),
        ("a: 'x'#note\nb: [1]#note", r#"{"a":"x","b":[1]}"#),
        ("a: [+, -]", r#"{"a":["+","-"]}"#),
    ];
    for (text, expected) in cases {
        let (found, warnings) = with_warnings(text);
        assert_eq!((found.as_str(), warnings.len()), (expected, 1), "{text}");
        let refused =
            (0..text.len()).filter(|end| load("a.yaml", &text.as_bytes()[..*end]).is_err());
        assert!(refused.count() > 0);
    }
    assert_refused("a.yaml", "a:\n  b: [\n1,\né, .inf]", (4, 4), "no number");
}

#[test]
fn a_tag_merges_or_types_or_is_reported() {
    let merged = with_warnings("a: &a {x: 1}\nb: {!!merge <<: *a}\nc: {!!str <<: 1}");
    assert_eq!(merged, (r#"{"a":{"x":1},"b":{"x":1},"c":{"<<":1}}"#.into(), vec![]));
    assert_eq!(
        with_warnings("a: !!map {b: !!seq [! 1, !!int '2']}"),
        (r#"{"a":{"b":["1",2]}}"#.into(), vec![])
    );
    let (_, warnings) = with_warnings("a: !Ref {b: 1}\n!k c: 1\nd: !!python/name x");
    assert_eq!(warnings.iter().map(|(line, _)| *line).collect::<Vec<_>>(), [1, 2, 3]);
}
