schema_macros::include_schema!("route.json");
