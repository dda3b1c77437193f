schema_macros::include_schema!("garden.yaml", only = listPlant);
