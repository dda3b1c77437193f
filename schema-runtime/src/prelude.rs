//! Every trait of generated types: `use schema_runtime::prelude::*;`

pub use crate::{EmbeddedSchema, FromFile, Schema, ToJson, WithDefaults};
