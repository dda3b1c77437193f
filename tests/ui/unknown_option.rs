schema_macros::include_schema!("order.json", format_s = "assert");
