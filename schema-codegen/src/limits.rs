//! Bounds on what one call compiles, so that no schema file can exhaust time or memory.

/// Bytes in all schema files together.
pub(crate) const SCHEMA_BYTES: usize = 32 << 20;
/// Arrays and objects inside each other in one file.
pub(crate) const NESTING: usize = 512;
/// JSON values in one file, with each YAML alias counted as what it stands for.
pub(crate) const VALUES: usize = 2_000_000;
/// Bytes in the strings and the JSON pointers of all those values.
pub(crate) const EXPANDED_BYTES: usize = 256 << 20;
/// Subschemas, each counted once for every dynamic scope that changes its meaning.
pub(crate) const NODES: usize = 250_000;
/// Bytes that all subschemas together take over from the files.
pub(crate) const COPIED_BYTES: usize = 128 << 20;
/// Subschemas that apply to one value through each other, by `$ref`, `allOf` and the like.
pub(crate) const IN_PLACE_DEPTH: usize = 1_000;
/// Different ways to bind the dynamic anchors.
pub(crate) const DYNAMIC_SCOPES: usize = 1_000;
/// Bytes of generated code, as estimated before it is written.
pub(crate) const OUTPUT_BYTES: usize = 48 << 20;
/// Findings of one code that are kept for one file, the most serious first.
pub(crate) const FINDINGS: usize = 1_000;
/// Terms and members that the analysis looks at.
pub(crate) const ANALYSIS_STEPS: usize = 40_000_000;
