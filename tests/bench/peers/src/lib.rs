//! Corvus, the peer that compiles its schema at run time.

use corvus_json_schema::{CompileOptions, SchemaCompilationError, Validator};

/// Corvus's validator for `schema`, with formats off.
pub fn corvus(schema: &serde_json::Value) -> Result<Validator, SchemaCompilationError> {
    let options = CompileOptions { assert_format: Some(false), ..CompileOptions::default() };
    corvus_json_schema::compile_with(schema, &options)
}
