schema_macros::include_schema!("order.json", allow = "warnings");
