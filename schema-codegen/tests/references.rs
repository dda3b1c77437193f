//! References that are not found at once, and whether following their help mends them.

mod common;

use common::folder;
use schema_codegen::Builder;
use std::fs;
use std::path::Path;
use std::process::Command;

const PART: &str = r#"{"type": "object", "properties": {"found": {"type": "string"}}}"#;

fn with_id(id: &str) -> String {
    PART.replacen('{', &format!(r#"{{"$id": "{id}", "#), 1)
}

/// The help of the one broken reference, or `None` if the code has the type of `PART`.
fn help(folder: &Path, arguments: &[&str]) -> Option<String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_schema-codegen"));
    let output = command.current_dir(folder).arg("generate").args(arguments).output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    if output.status.success() {
        assert!(String::from_utf8(output.stdout).unwrap().contains("pub found:"), "{errors}");
        return None;
    }
    let (_, error) = errors.split_once("error[unresolved-ref]").expect(&errors);
    Some(error.split_once("help: ").expect(&errors).1.lines().next().unwrap().to_owned())
}

/// What stands in backticks after these words.
#[track_caller]
fn after<'h>(help: &'h str, words: &str) -> &'h str {
    help.split_once(&format!("{words} `")).expect(help).1.split('`').next().unwrap()
}

fn root(id: &str, reference: &str) -> String {
    let id = if id.is_empty() { String::new() } else { format!(r#""$id": "{id}","#) };
    format!(r#"{{{id} "properties": {{"a": {{"$ref": "{reference}"}}}}}}"#)
}

#[test]
fn a_file_in_the_same_folder_is_found_by_its_id() {
    let ids =
        ["https://example.test/v1/draft", "https://other.test/a.json", "urn:a:b", "draft.json"];
    for (id, own) in ids.into_iter().flat_map(|id| [(id, ""), (id, "https://example.test/v1/a")]) {
        let files = [("s/a.json", &*root(own, id)), ("s/b.json", &with_id(id)), ("s/c.json", "{")];
        assert_eq!(help(&folder("neighbour", &files), &["s/a.json"]), None, "{id} from {own}");
    }
}

#[test]
fn a_neighbour_gives_way_to_an_id_in_a_file_that_is_referred_to() {
    let files = [
        ("a.json", r#"{"allOf": [{"$ref": "urn:a:b"}, {"$ref": "later.json"}]}"#),
        ("later.json", r#"{"$defs": {"b": {"$id": "urn:a:b"}}}"#),
        ("copy.json", r#"{"$id": "urn:a:b"}"#),
    ];
    let generated = Builder::new(folder("gives-way", &files).join("a.json")).generate_quietly();
    assert!(generated.unwrap().files().iter().all(|file| !file.ends_with("copy.json")));
}

#[test]
fn a_root_is_found_by_its_relative_id_from_any_folder() {
    for (id, own) in [("part.json", ""), ("core/part", "glaze"), ("part", "https://example.test/a")]
    {
        let files = [("add/a.json", &*root(own, id)), ("core/b.json", &with_id(id))];
        let folder = folder("relative-id", &files);
        assert_eq!(help(&folder, &["add/a.json", "core/b.json", "--only", "a.json"]), None, "{id}");
    }
}

#[test]
fn the_help_names_a_file_in_another_folder_and_two_ways_to_it() {
    let cases = [
        ("part.json", "core/part.json", PART.to_owned()),
        ("sub/part", "core/part.json", PART.to_owned()),
        ("../lib/part.json", "add/deep/part.json", PART.to_owned()),
        ("part.json", "core/b.json", with_id("part.json")),
        ("https://example.test/v1/part.json", "core/part.json", PART.to_owned()),
        ("https://example.test/v1/part.json", "part.json", PART.to_owned()),
        ("https://example.test/v1/draft", "core/b.json", with_id("https://example.test/v1/draft")),
        ("urn:a:b", "core/b.json", with_id("urn:a:b")),
    ];
    for (reference, path, text) in cases {
        for own in ["", "https://own.test/x/a.json"] {
            let folder =
                folder("elsewhere", &[("add/a.json", &root(own, reference)), (path, &text)]);
            let help_text = help(&folder, &["add/a.json"]).unwrap();
            assert!(help_text.contains(&format!("`{path}`")), "{help_text}");
            let map = after(&help_text, "`map` to");
            assert_eq!(help(&folder, &["add/a.json", "--map", map]), None, "{help_text}");
            if !reference.contains(':') {
                fs::write(folder.join("add/a.json"), root(own, after(&help_text, "refer to")))
                    .unwrap();
                assert_eq!(help(&folder, &["add/a.json"]), None, "{help_text}");
            }
        }
    }
}

#[test]
fn of_two_neighbours_with_one_id_the_user_picks_one() {
    let part = with_id("urn:a:b");
    let folder = folder(
        "two-ids",
        &[("a.json", &root("", "urn:a:b")), ("b.json", &part), ("c.json", &part)],
    );
    let text = help(&folder, &["a.json"]).unwrap();
    assert!(text.contains("`b.json`") && text.contains("`c.json`"), "{text}");
    assert_eq!(help(&folder, &["a.json", "--map", after(&text, "`map` to")]), None);
}

#[test]
fn a_file_that_is_nowhere_is_found_where_the_help_says_to_save_it() {
    let references = [
        "https://example.test/v1/part.json",
        "https://example.test/v1/my%20part",
        "https://example.test/v1/",
        "https://example.test",
        "https://example.test/get?name=part",
        "https://own.test/x/part.json",
        "urn:a:b",
        "sub/part.json",
    ];
    for (reference, own) in
        references.into_iter().flat_map(|it| [(it, ""), (it, "https://own.test/x/a")])
    {
        let start = || folder("nowhere", &[("a.json", &root(own, reference))]);
        let save = |folder: &Path, path: &str| {
            fs::create_dir_all(folder.join(path).parent().unwrap()).unwrap();
            fs::write(folder.join(path), PART).unwrap();
        };
        let fill = |text: &str| text.replace("DIR", "vendor").replace("FILE", "vendor/any.json");
        let text = help(&start(), &["a.json"]).unwrap();
        let (folder, last) = (start(), &text[text.rfind(" as ").unwrap()..]);
        save(&folder, &fill(if last.contains("FILE") { "FILE" } else { after(last, " as") }));
        let map = fill(after(&text, "`map` to"));
        assert_eq!(help(&folder, &["a.json", "--map", &map]), None, "{text}");
        if text.contains(", or as") {
            let folder = start();
            save(&folder, after(&text, "save it as"));
            assert_eq!(help(&folder, &["a.json"]), None, "{text}");
        }
    }
}

#[test]
fn a_reference_that_the_help_spells_out_leads_to_what_was_meant() {
    let defs = format!(r#"{{"$id": "https://example.test/lib", "$defs": {{"shared": {PART}}}}}"#);
    let schema = |reference: &str| {
        format!(
            r#"{{"properties": {{
                "a": {{"$ref": "{reference}"}}, "lib": {{"$ref": "lib.json"}},
                "rows": {{"$defs": {{"cell": {PART}}}}},
                "b": {{"$id": "inner", "properties": {{"c": {{"$comment": "@"}}}}}}}},
            "definitions": {{"sheet": {PART}, "a/b": {PART}, "wrapper": {{"items": {PART}}},
                "marked": {{"$anchor": "grid"}}}}}}"#
        )
    };
    let cases = [
        ("#/$defs/sheet", "#/definitions/sheet"),
        ("#/components/schemas/sheet", "#/definitions/sheet"),
        ("#/$defs/shet", "#/definitions/sheet"),
        ("#/defintions/wraper/items", "#/definitions/wrapper/items"),
        ("#/definitions/a/b", "#/definitions/a~1b"),
        ("#/$defs/cell", "#/properties/rows/$defs/cell"),
        ("#/$defs/shared", "https://example.test/lib#/$defs/shared"),
        ("#sheet", "#/definitions/sheet"),
        ("#gird", "#grid"),
        ("sheet", "#/definitions/sheet"),
        ("/definitions/sheet", "#/definitions/sheet"),
        ("lib.json/$defs/shared", "lib.json#/$defs/shared"),
        ("lib.json#/definitions/shared", "lib.json#/$defs/shared"),
        ("lib.json#/definitions/sheet", "a.json#/definitions/sheet"),
        ("http://example.test/lib.json", "https://example.test/lib"),
        ("libb.json", "lib.json"),
    ];
    for (written, meant) in cases {
        let folder = folder("spelled", &[("a.json", &schema(written)), ("lib.json", &defs)]);
        assert_eq!(after(&help(&folder, &["a.json"]).unwrap(), "did you mean"), meant);
        fs::write(folder.join("a.json"), schema(meant)).unwrap();
        assert_eq!(help(&folder, &["a.json"]), None, "{meant}");
    }
    let inside_id =
        |it: &str| schema("#").replace(r#""$comment": "@""#, &format!(r#""$ref": "{it}""#));
    let folder =
        folder("spelled", &[("a.json", &inside_id("#/definitions/sheet")), ("lib.json", &defs)]);
    let text = help(&folder, &["a.json"]).unwrap();
    fs::write(folder.join("a.json"), inside_id(after(&text, "or write"))).unwrap();
    assert_eq!(help(&folder, &["a.json"]), None, "{text}");
}

#[test]
fn an_asyncapi_document_is_read_over_several_files() {
    let document = "{asyncapi: 2.6.0, channels: {a: {publish: {message: {oneOf: [
        $ref: 'messages.yaml#/liked', $ref: 'userLeft.yaml']}}}}}";
    let files = [
        ("api.yaml", document),
        ("messages.yaml", "liked: {payload: {$ref: 'schemas.yaml#/like'}}"),
        ("userLeft.yaml", "payload: {properties: {a: {$ref: 'schemas.yaml#/like', type: string}}}"),
        ("schemas.yaml", &format!("like: {PART}")),
    ];
    let generated = Builder::new(folder("asyncapi", &files).join("api.yaml")).generate_quietly();
    let code = generated.unwrap().code().to_owned();
    for wanted in ["pub type Liked = Like;", "pub struct UserLeft {", "pub a: Option<Like>"] {
        assert!(code.contains(wanted), "{wanted}");
    }
}
