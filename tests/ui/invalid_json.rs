schema_macros::include_schema!("comma.json");
