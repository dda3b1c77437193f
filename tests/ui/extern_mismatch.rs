mod prices {
    schema_macros::include_schema!("../end-to-end/typed/schemas/prices.json", edition = 2);
}

pub mod wider {
    schema_macros::include_schema!(
        { "type": "object", "properties": { "price": { "$ref": "../end-to-end/typed/schemas/prices.json#/$defs/price" } } },
        edition = 2,
        name = Bill,
        forward_compatible,
        extern_path = { "prices.json": crate::prices },
    );
}

pub mod allowed {
    schema_macros::include_schema!(
        { "type": "object", "properties": { "price": { "$ref": "../end-to-end/typed/schemas/prices.json#/$defs/price" } } },
        edition = 2,
        name = Bill,
        forward_compatible,
        extern_path = { "prices.json": crate::prices },
        allow = "extern-mismatch",
    );
}
