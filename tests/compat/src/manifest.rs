//! Options from a manifest: in the macro, in the builder and on the command line.

schema_macros::include_schema!({ "enum": ["dark", "light"] }, manifest_path = "schemas/options.toml");

#[test]
fn options_come_from_the_manifest() {
    assert!(Shade::Dark < Shade::Light);
    let mut builder = schema_codegen::Builder::inline("a.json", "{}");
    let generated = builder.manifest_path("schemas/options.toml").generate_quietly().unwrap();
    assert!(generated.code().contains("Shade"));
    let mut program = std::process::Command::new(env!("CARGO_BIN_EXE_compat-schema-codegen"));
    program.args(["generate", "schemas/refund.yaml", "--manifest-path", "schemas/options.toml"]);
    program.args(["--map", "https://example.com/=schemas/vendor"]);
    assert!(String::from_utf8(program.output().unwrap().stdout).unwrap().contains("Shade"));
}
