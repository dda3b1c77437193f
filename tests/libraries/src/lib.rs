//! Tests of `embed_schema`, and of the impls for schemars and utoipa.
#![cfg(test)]
#![deny(warnings)]

mod embedded;
mod with_schemars;
mod with_utoipa;
