schema_macros::include_schema!("garden.yaml", patch = "steps.json");
