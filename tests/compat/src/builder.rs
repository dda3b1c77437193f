//! What `schema-codegen` exports beside the setters in build.rs.

use schema_codegen::{Builder, Error, Finding, Generated, Level};
use std::fmt::Debug;
use std::path::PathBuf;

fn is_shareable<T: Clone + Debug + Send + Sync + 'static>(_: &T) {}

#[test]
fn generated_code() {
    let mut builder = Builder::new("schemas/vendor/money.json");
    let generated: Generated = builder.option("name", "Cash").generate_quietly().unwrap();
    let (code, findings, files): (&str, &[Finding], &[PathBuf]) =
        (generated.code(), generated.findings(), generated.files());
    assert!(code == generated.to_string() && findings.is_empty() && files.len() == 1);
    assert!(builder.explain().unwrap().contains("Cash"));

    let output = concat!(env!("CARGO_TARGET_TMPDIR"), "/compat-cash.rs");
    generated.write_to(output).unwrap();
    assert_eq!(std::fs::read_to_string(output).unwrap(), code);
    is_shareable(&builder);
    is_shareable(&generated);
}

#[test]
fn findings() {
    let error: Error = Builder::inline("a.json", r#"{"minItems": "1"}"#).generate().unwrap_err();
    let finding: &Finding = &error.findings()[0];
    assert_eq!((finding.level(), finding.code()), (Level::Error, "invalid-keyword"));
    assert_eq!((finding.file(), finding.pointer()), (Some("a.json"), "/minItems"));
    assert_eq!((finding.line(), finding.column()), (Some(1usize), Some(14usize)));
    assert!(finding.to_string().contains(finding.message()));
    assert!(finding.help().is_some_and(|help: &str| !help.is_empty()));
    assert_eq!(finding, &finding.clone());
    assert!(Level::Note < Level::Warning && Level::Warning.to_string() == "warning");
    is_shareable(&error);
    assert!(Box::<dyn std::error::Error>::from(error).to_string().contains("a.json"));
}
