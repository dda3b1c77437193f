//! What must hold for any input of the generator.

use schema_codegen::Builder;

/// The generator parses its own output, and reports a failure as `internal`.
pub fn generate(builder: &Builder) {
    if let Err(error) = builder.generate_quietly() {
        assert!(!error.findings().is_empty());
        assert!(error.findings().iter().all(|finding| finding.code() != "internal"), "{error}");
    }
}
