// Warnings are shown, and the note on the pattern is not.
schema_macros::include_schema!("order.json");
