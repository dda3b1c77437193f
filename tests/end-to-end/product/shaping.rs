//! The options that shape types: `builders`, `derive`, `rename`, `map_type`, `null_as_absent`,
//! `forward_compatible`, `extern_path` and `runtime`.

use crate::{code, declarations, inline, read};
use schema_codegen::Builder;
use schema_runtime::{Schema, ToJson};
use serde_json::{Value, json};

fn error(builder: &Builder) -> String {
    builder.generate_quietly().unwrap_err().to_string()
}

mod renamed_runtime {
    pub use schema_runtime as inner;
}

schema_macros::include_schema!(
    {
        "title": "Parcel",
        "type": "object",
        "properties": {
            "to": {"type": "string", "minLength": 1},
            "grams": {"type": "integer", "minimum": 0},
            "note": {"type": ["string", "null"]},
            "sender": {"type": ["string", "null"]},
            "steps": {"type": "object", "additionalProperties": {"type": "string"}},
            "gear": {"enum": [1, 4]}
        },
        "required": ["to", "grams", "sender"]
    },
    builders = *,
    null_as_absent,
    map_type = indexmap::IndexMap,
    runtime = renamed_runtime::inner,
    rename = {"ParcelGear::N4": High, "Parcel::to": address},
);

#[test]
fn a_builder_names_what_is_missing_and_validates() {
    let parcel = Parcel::builder().address("Oslo").grams(5).sender_null().gear(ParcelGear::High);
    assert_eq!(
        parcel.clone().build().unwrap().to_json().unwrap(),
        r#"{"to":"Oslo","grams":5,"sender":null,"gear":4}"#
    );
    let invalid = parcel.address("").build().unwrap_err();
    assert_eq!(invalid.iter().next().unwrap().instance_path().to_string(), "/to");
    let missing = Parcel::builder().grams(5).build().unwrap_err();
    assert_eq!(
        Vec::from_iter(missing.iter().map(|error| error.message())),
        [r#""to" is required"#, r#""sender" is required"#]
    );
}

#[test]
fn null_is_absent_and_maps_keep_their_order() {
    let text = r#"{"to":"a","grams":1,"note":"b","note":null,"sender":null,"steps":{"z":"1","a":"2"},"y":1,"b":2}"#;
    let parcel = Parcel::from_json(text).unwrap();
    let note: &Option<String> = &parcel.note;
    assert_eq!(*note, None);
    assert_eq!(parcel.to_json().unwrap(), text.replace(r#""note":"b","note":null,"#, ""));
}

#[test]
fn an_integer_enum_converts_in_edition_1_and_keeps_its_discriminants() {
    assert_eq!((i64::from(ParcelGear::High), ParcelGear::High as i64), (4, 1));
    assert_eq!(ParcelGear::try_from(1).unwrap(), ParcelGear::N1);
}

schema_macros::include_schema!(forward_compatible, {
    "title": "Update",
    "oneOf": [{"$ref": "#/$defs/Sent"}, {"$ref": "#/$defs/Lost"}],
    "$defs": {
        "Sent": {
            "type": "object",
            "properties": {"kind": {"const": "sent"}, "by": {"enum": ["air", "sea"]}},
            "required": ["kind", "by"],
            "additionalProperties": false
        },
        "Lost": {"type": "object", "properties": {"kind": {"const": "lost"}}, "required": ["kind"]}
    }
});

#[test]
fn forward_compatible_gives_other_variants() {
    let Update::Sent(sent) = read(json!({"kind": "sent", "by": "drone", "eta": 1})) else {
        panic!()
    };
    assert_eq!((sent.by, sent.extra.len()), (SentBy::Other("drone".into()), 1));
    assert!(matches!(read(json!({"kind": "held"})), Update::Other { kind, .. } if kind == "held"));
    assert!(Update::from_json(r#"{"kind": "sent"}"#).is_err());
    assert!(Update::Other { kind: "lost".into(), extra: Default::default() }.check().is_err());
}

fn gauges() -> Value {
    let holding = |inner: Value| json!({"type": "object", "properties": {"it": inner}});
    json!({"$defs": {
        "Key": holding(json!({"type": "string"})),
        "Keys": holding(json!({"$ref": "#/$defs/Key"})),
        "Gauge": holding(json!({"type": "number"})),
        "Panel": holding(json!({"$ref": "#/$defs/Gauge"}))
    }})
}

/// The types whose derives include `Hash`.
fn hashed(builder: &Builder) -> Vec<String> {
    let code = code(builder);
    let lines = Vec::from_iter(
        code.lines()
            .map(str::trim)
            .filter(|line| line.contains("Hash") || line.starts_with("pub struct")),
    );
    let declared = lines
        .windows(2)
        .filter(|pair| pair[0].contains("Hash"))
        .map(|pair| pair[1].split([' ', '(']).nth(2).unwrap());
    declared.map(str::to_owned).collect()
}

#[test]
fn a_derive_goes_where_it_can() {
    assert_eq!(hashed(inline(&gauges()).derive("Eq, Hash")), ["Root", "Key", "Keys"]);
    assert_eq!(hashed(inline(&gauges()).derive("Keys=Eq, Hash")), ["Keys"]);
    assert_eq!(hashed(inline(&gauges()).edition(2).derive("Keys=Eq, Hash")), ["Key", "Keys"]);

    let reason = "cannot derive `Eq`, because `Gauge::it` holds a float";
    assert!(error(inline(&gauges()).derive("Gauge=Eq")).contains(reason));
    assert!(error(inline(&gauges()).edition(2).derive("Panel=Eq")).contains(reason));
    let warned = inline(&gauges()).derive("Panel=Eq").generate_quietly().unwrap();
    assert!(
        warned
            .findings()
            .iter()
            .any(|found| found.code() == "underivable" && found.message().contains(reason))
    );
}

#[test]
fn an_option_without_an_effect_is_an_error() {
    let schema =
        json!({"properties": {"v": {"const": 1}, "size": {"enum": ["s", "m"]}}, "required": ["v"]});
    let renaming = |selector, name| error(inline(&schema).rename(selector, name));
    assert!(renaming("/properties/v", "Version").contains("has no type of its own"));
    assert!(
        renaming("RootSize::L", "Large").contains("there is no variant or field `RootSize::L`")
    );
    assert!(renaming("RootSize::S", "M").contains("two members would be `RootSize::M`"));
    assert!(
        error(inline(&schema).builders("/properties/size")).contains("has no struct of its own")
    );
    assert!(
        error(inline(&schema).extern_path("common.json", "crate::common"))
            .contains("no schema refers to the file")
    );
    assert!(
        declarations(inline(&schema).rename("RootSize::S", "M").rename("RootSize::M", "S"))
            .contains("    M,\n    S,")
    );
}
