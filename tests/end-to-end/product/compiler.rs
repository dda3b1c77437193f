//! Generated code in crates with other settings than this one. They go straight to the compiler.

use crate::{code, inline};
use schema_codegen::Builder;
use schema_test_support::{files, libraries};
use serde_json::json;
use std::path::PathBuf;
use std::process::Command;

/// A library crate, in a scratch folder of its own.
struct Crate(PathBuf);

impl Crate {
    fn new(name: &str, sources: &[(&str, &str)]) -> Crate {
        let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("product").join(name);
        for (path, text) in sources {
            files::write_if_changed(&folder.join(path), text).unwrap();
        }
        Crate(folder)
    }

    /// What the tool printed: `Ok` if it succeeded.
    fn run(&self, tool: &str, arguments: &[&str]) -> Result<String, String> {
        let mut command = Command::new(tool);
        command.current_dir(&self.0).env("CARGO_MANIFEST_DIR", &self.0);
        command.args(["lib.rs", "--crate-type=lib"]).args(arguments);
        let output = command.args(libraries::arguments().unwrap()).output().unwrap();
        let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into();
        if output.status.success() { Ok(printed) } else { Err(printed) }
    }

    fn check(&self) -> Result<String, String> {
        self.run("rustc", &["--edition=2024", "--emit=metadata,dep-info"])
    }
}

/// Clippy is an optional part of a toolchain. `.ci/run` always has it.
fn linter() -> &'static str {
    let version = Command::new("clippy-driver").arg("--version").output();
    if version.is_ok_and(|output| output.status.success()) { "clippy-driver" } else { "rustc" }
}

#[test]
fn a_strict_crate_of_either_edition_has_no_warning() {
    let shapes = files::read(&files::checkout().join("tests/compat/schemas/shapes.json")).unwrap();
    let mut builder = Builder::inline("shapes.json", &shapes);
    let plain = code(builder.formats("assert"));
    // With the user's own paths, the module imports the names around it.
    let custom = code(builder.format_type("ipv4", "::std::net::Ipv4Addr").exact_types(true));
    let sources = [
        ("lib.rs", include_str!("strict.rs.in")),
        ("shapes.json", &shapes),
        ("plain.rs", &plain),
        ("custom.rs", &custom),
    ];
    let strict = Crate::new("strict", &sources);
    for edition in ["--edition=2021", "--edition=2024"] {
        let printed = strict.run(linter(), &[edition, "--emit=metadata"]);
        assert!(printed.as_deref() == Ok(""), "{edition}: {}", printed.unwrap_or_else(|it| it));
    }
}

#[test]
fn descriptions_give_no_doctest_and_no_rustdoc_warning() {
    let texts = [
        "```\nfenced\n```",
        "```rust\nnever closed",
        "~~~\ntildes\n~~~",
        "````\n```\nnested\n```\n````",
        "a\n\n    indented\n\n\ttabbed",
        "- item\n\n      in a list\n\n> ```\n> quoted\n> ```",
        "1. ```\n   on the line of a number\n   ```",
        "[link] [`Item`] [a][b] [c](d) [^note] Vec<T> <b> </i> <!-- https://example.com `odd",
        "*/ /* \" \\ \r \u{202e} \0",
    ];
    let field = |text| json!({"description": text, "oneOf": [{"const": 1, "description": text}, {"const": 2}]});
    let properties: serde_json::Map<_, _> =
        texts.iter().enumerate().map(|(index, text)| (format!("p{index}"), field(text))).collect();
    let schema = json!({"description": texts.join("\n"), "properties": properties});
    let generated = code(&inline(&schema));
    assert!(generated.contains("/// fenced"));
    let documented = Crate::new("docs", &[("lib.rs", &generated)]);
    assert_eq!(documented.run("rustdoc", &["--edition=2024", "-Dwarnings"]), Ok(String::new()));
    let page = files::read(&documented.0.join("doc/lib/enum.RootP0.html")).unwrap();
    let shows = |name: &str| page.contains(&format!("id=\"impl-{name}-for-"));
    assert!(shows("Schema") && !["Compiled", "Data", "Generated"].into_iter().any(shows));
    let tested = documented.run("rustdoc", &["--edition=2024", "--test"]).unwrap();
    assert!(tested.contains("running 0 tests"), "{tested}");
}

#[test]
fn code_from_another_version_says_so() {
    let older =
        code(&inline(&json!({"type": "string"}))).replace(env!("CARGO_PKG_VERSION"), "0.0.1");
    let printed = Crate::new("version", &[("lib.rs", &older)]).check().unwrap_err();
    let first = printed.lines().next().unwrap();
    assert!(
        first.contains("schema-codegen 0.0.1 and needs schema-runtime of the same"),
        "{printed}"
    );
}

#[test]
fn visibility_holds_outside_the_module() {
    let source = r#"
        mod inner {
            schema_macros::include_schema!({ "enum": ["a"] }, name = Hidden, visibility = private);
            schema_macros::include_schema!({ "enum": ["a"] }, name = Shared, visibility = pub(crate));
        }
        pub use inner::Shared;
        pub fn hidden(_: inner::Hidden) {}
    "#;
    let printed = Crate::new("visibility", &[("lib.rs", source)]).check().unwrap_err();
    assert!(printed.contains("`Shared` is only public within the crate"), "{printed}");
    assert!(printed.contains("`Hidden` is private"), "{printed}");
}

/// Cargo rebuilds a crate when a file in this list changes. `tests/packaging.sh` watches it do so.
#[test]
fn the_compiler_lists_every_file_that_the_macro_read() {
    let sources = [
        ("lib.rs", r#"schema_macros::include_schema!("root.json");"#),
        ("root.json", r#"{"items": {"$ref": "parts/item.yaml"}}"#),
        ("parts/item.yaml", "$ref: leaf.json"),
        ("parts/leaf.json", r#"{"type": "string"}"#),
    ];
    let watched = Crate::new("watched", &sources);
    watched.check().unwrap();
    let listed = files::read(&watched.0.join("lib.d")).unwrap();
    for file in ["root.json", "item.yaml", "leaf.json"] {
        assert!(listed.contains(file), "{file} is not in {listed}");
    }
}
