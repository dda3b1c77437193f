mod sizes {
    schema_macros::include_schema!("sizes.json", edition = 2);
}

macro_rules! uses {
    ($module:ident, $pointer:literal $(, $option:ident = $value:literal)?) => {
        pub mod $module {
            schema_macros::include_schema!(
                { "type": "object", "properties": { "a": { "$ref": $pointer } } },
                edition = 2,
                name = Order,
                forward_compatible,
                extern_path = { "sizes.json": crate::sizes },
                $($option = $value)?
            );
        }
    };
}

uses!(takes_other_sizes, "sizes.json#/$defs/size");
uses!(allowed, "sizes.json#/$defs/size", allow = "extern-mismatch");
uses!(has_nothing_to_open, "sizes.json#/$defs/parcel");
