//! The generator on any bytes, as JSON or YAML: code or a diagnostic, never a panic or a hang.

#![no_main]

mod common;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Without an extension, the start of the text picks the syntax.
    common::generate(&schema_codegen::Builder::inline("schema", bytes));
});
