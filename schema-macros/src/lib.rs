//! [`include_schema!`]: Rust types and compiled validators from a JSON Schema.
//!
//! The generated code needs the `schema-runtime` crate, of the same version.

use proc_macro::TokenStream;

/// Generates types and validators from a JSON Schema, an OpenAPI or Swagger document, or
/// CustomResourceDefinitions, in JSON or YAML.
///
/// It stands wherever an item can. A path is relative to the crate's `Cargo.toml`, and the crate is
/// rebuilt when that file changes, or any that it refers to.
///
/// ```text
/// include_schema!("user.json", edition = 3);
/// include_schema!("order.yaml", "invoice.yaml", formats = "assert", derive = [Eq, Hash]);
/// ```
///
/// A schema can also be written in place, as JSON in braces or as `inline = "JSON or YAML"`:
///
/// ```
/// schema_macros::include_schema!({ "enum": ["red", "green"] }, name = "Colour");
/// ```
///
/// | option | value |
/// |---|---|
/// | `name` | the first root's type name |
/// | `draft` | for files without `$schema`: `3`, `4`, `6`, `7`, `2019-09` or `2020-12` |
/// | `formats` | `assert` or `ignore` |
/// | `exact_types` | none, or a boolean: infer no `type` that the schema leaves out |
/// | `defaults` | `fill`: reading fills in defaults, and their fields are no `Option`s. Or `keep` |
/// | `unknown_fields` | `keep` or `ignore` |
/// | `types` | `false` for validators only |
/// | `edition` | `1`, `2` or `3`: the names and shapes of generated types. The default is 1; use 3 in new code |
/// | `lenient` | none, or a boolean: read a description as its authors meant it |
/// | `direction` | `request` or `response`: where `readOnly` and `writeOnly` properties are required |
/// | `forward_compatible` | none, or a boolean: accept the values, tags and keys that a later version may add |
/// | `data_references` | none, or a boolean: read Ajv's `$data`, for rules across fields |
/// | `null_as_absent` | none, or a boolean: optional and nullable is `Option<T>` |
/// | `map_type` | the path of a map, such as `indexmap::IndexMap` |
/// | `runtime` | the path of `schema-runtime`, if it is renamed or re-exported |
/// | `manifest_path` | another `Cargo.toml` to take options from |
/// | `visibility` | such as `pub(crate)` or `private` |
/// | `allow`, `deny` | a lint's code, or `warnings` |
/// | `only` | a selector, an `operationId`, `tag:NAME` or `*`: generate just that |
/// | `patch` | the path of a JSON Merge Patch for the first root |
/// | `derive`, `attribute` | `RUST` for all types, `SELECTOR=RUST` for one |
/// | `builders` | a selector, or `*`: a builder for that struct, or for all |
/// | `extern_path` | `FILE=MODULE`: the types of that file exist already |
/// | `map` | `URI=DIR`: where a URI prefix is on disk |
/// | `rename` | `SELECTOR=NAME` |
/// | `replace` | `SELECTOR=TYPE`: use an existing Rust type |
/// | `format_type` | `FORMAT=TYPE` |
/// | `format` | `FORMAT=FUNCTION`, a `fn(&str) -> bool` |
/// | `keyword` | `KEYWORD=FUNCTION`, a `fn(&Value, &Value) -> Result<(), String>` |
///
/// The options from `allow` on can be repeated, or take an array. Pairs can also go in braces, as
/// in `rename = { "pet": Animal }`. A selector is the name of a definition or a root, or a JSON
/// pointer.
///
/// Options for every call in a crate go into its `Cargo.toml`. A call's own option wins.
///
/// ```toml
/// [package.metadata.schema-codegen]
/// edition = 3
/// ```
#[proc_macro]
pub fn include_schema(arguments: TokenStream) -> TokenStream {
    schema_codegen::__private::expand(arguments.into()).into()
}
