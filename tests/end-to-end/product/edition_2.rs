//! What the types of edition 2 do, beyond the declarations that the snapshots pin.

use crate::{read, refusal};
use schema_runtime::{Schema, ToJson};
use serde_json::json;
use std::collections::BTreeMap;

schema_macros::include_schema!(edition = 2, name = "Shop", inline = "
openapi: 3.1.0
components:
  schemas:
    Envelope:
      type: object
      properties: {v: {const: 2}}
      required: [v]
      oneOf: [{$ref: '#/components/schemas/Change'}, {$ref: '#/components/schemas/Contact'}]
    Change:
      oneOf:
        - {properties: {kind: {const: move}}, required: [kind], $ref: '#/components/schemas/Move'}
        - {properties: {kind: {const: undo}}, required: [kind], $ref: '#/components/schemas/Move'}
    Move:
      type: object
      properties: {x: {type: integer}, then: {$ref: '#/components/schemas/Move'}}
      required: [x]
    Contact:
      type: object
      anyOf:
        - {properties: {phone: {type: integer}}, required: [phone]}
        - {properties: {mail: {type: string}}, required: [mail]}
    Signal:
      oneOf: [{$ref: '#/components/schemas/Start'}, {$ref: '#/components/schemas/Stop'}]
      discriminator: {propertyName: type, mapping: {start: Start, stop: Stop}}
    Start:
      type: object
      properties: {type: {type: string}, by: {$ref: '#/components/schemas/UserId'}, note: {type: string}}
      required: [type, by]
    Stop:
      type: object
      properties: {by: {$ref: '#/components/schemas/UserId'}, note: {type: string}}
      required: [by, note]
    UserId: {type: string, pattern: '^u'}
    Count: {type: integer, minimum: 1}
    Scores:
      type: object
      propertyNames: {$ref: '#/components/schemas/UserId'}
      additionalProperties: {$ref: '#/components/schemas/Count'}
    Board: {type: object, properties: {scores: {$ref: '#/components/schemas/Scores'}}, required: [scores]}
    Hue: {anyOf: [{enum: [red, other]}, {type: string, maxLength: 5}]}
    Fault: {type: integer, format: int32, x-extensible-enum: [1, 2], x-enum-varnames: [Dry, Bent]}
    Gear: {type: integer, enum: [4, -1], x-enumNames: [High, Reverse]}
    Settings:
      type: object
      properties: {host: {type: string, default: localhost}, mode: {enum: [dev, live], default: live}}
      required: [host, mode]
    Arguments: {anyOf: [{description: anything}, {$ref: '#/components/schemas/Move'}]}
");

#[test]
fn a_variant_reads_and_writes_the_tag_beside_its_definition() {
    let undo = read::<Change>(json!({"kind": "undo", "x": 1}));
    assert_eq!(undo, Change::Undo(Move::new(1)));
    let nested =
        read::<Envelope>(json!({"v": 2, "kind": "move", "x": 1, "then": {"x": 2, "kind": "own"}}));
    let Envelope::Change(Change::Move(outer)) = nested else { panic!("{nested:?}") };
    assert!(outer.extra.is_empty() && outer.then.unwrap().extra.contains_key("kind"));

    let mut stale = Move::new(1);
    stale.extra.insert("kind".into(), "undo".into());
    assert_eq!(Change::Move(stale).to_json().unwrap(), r#"{"kind":"move","x":1}"#);
    assert_eq!(refusal::<Change>(json!({"kind": "redo", "x": 1})), "/kind");
}

#[test]
fn new_writes_the_tag_and_check_refuses_that_of_another_variant() {
    let stop = Signal::from(Stop::new("u1", "done"));
    assert_eq!(stop.to_json().unwrap(), r#"{"type":"stop","by":"u1","note":"done"}"#);
    let start = Start { type_: "stop".into(), note: Some("done".into()), ..Start::new("u1") };
    let error = Signal::Start(start).check().unwrap_err().to_string();
    assert!(error.contains(r#""type" is "stop", which is not the tag of this variant"#), "{error}");
    assert!(matches!(
        read(json!({"by": "u1", "note": "a"})),
        Signal::Stop(Stop { type_: None, .. })
    ));
}

#[test]
fn an_enum_has_accessors_for_what_all_its_variants_hold() {
    let signals = [Signal::from(Start::new("u1")), Stop::new("u2", "done").into()];
    assert_eq!(signals.each_ref().map(|signal| signal.by().as_str()), ["u1", "u2"]);
    assert_eq!(signals.each_ref().map(Signal::note), [None, Some("done")]);
}

#[test]
fn branches_that_hold_together_keep_their_keys_typed() {
    let both = read::<Contact>(json!({"phone": 1, "mail": "m"}));
    assert_eq!((both.phone, both.mail.as_deref()), (Some(1), Some("m")));
    let unfit = read::<Contact>(json!({"phone": 1, "mail": 5}));
    assert!(unfit.mail.is_none() && unfit.extra["mail"] == 5);
    assert_eq!(Contact::from_json(r#"{"phone": 1, "mail": "m", "mail": 5}"#).unwrap(), unfit);
}

#[test]
fn a_named_scalar_is_a_newtype_that_validates_its_text() {
    let id: UserId = "u1".parse().unwrap();
    assert!("x".parse::<UserId>().is_err() && "0".parse::<Count>().is_err());
    assert_eq!((id.to_string(), "7".parse::<Count>().unwrap()), ("u1".to_owned(), Count(7)));
    let board = read::<Board>(json!({"scores": {"u1": 3}}));
    let scores: &BTreeMap<UserId, Count> = &board.scores;
    assert_eq!(scores.get("u1"), Some(&Count(3)));
    assert!(Board::from_json(r#"{"scores": {"x": 3}}"#).is_err());
}

#[test]
fn an_open_enum_keeps_other_values() {
    assert_eq!(
        ["red", "other", "teal"].map(|text| read::<Hue>(json!(text))),
        [Hue::Red, Hue::Other, Hue::Unknown("teal".into())]
    );
    assert_eq!((Hue::from("red"), Hue::from("teal").as_str()), (Hue::Red, "teal"));
    assert_eq!(refusal::<Hue>(json!("magenta")), "");
    assert_eq!([read(json!(2)), Fault::from(9)], [Fault::Bent, Fault::Other(9)]);
    assert_eq!(i32::from(Fault::Dry), 1);
}

#[test]
fn an_integer_enum_has_its_numbers() {
    assert_eq!((Gear::High as i64, i64::from(Gear::Reverse)), (4, -1));
    assert_eq!(Gear::try_from(4).unwrap(), Gear::High);
    assert!(Gear::try_from(1).is_err());
}

#[test]
fn defaults_of_required_properties_give_default() {
    assert_eq!(Settings::default(), Settings::new("localhost", SettingsMode::default()));
    assert_eq!(SettingsMode::default(), SettingsMode::Live);
}

#[test]
fn a_branch_that_takes_anything_is_tried_last() {
    assert_eq!(read::<Arguments>(json!({"x": 1})), Arguments::Move(Move::new(1)));
    for other in [json!({"x": "a"}), json!([1]), json!(null)] {
        assert_eq!(read::<Arguments>(other.clone()), Arguments::Other(other));
    }
}

schema_macros::include_schema!(edition = 2, lenient, name = "Billing", inline = "
openapi: 3.1.0
components:
  schemas:
    Setting:
      type: object
      properties: {id: {type: string}, hint: {type: string}}
      required: [id]
      oneOf:
        - {properties: {type: {const: slider}}, required: [type], $ref: '#/components/schemas/Range'}
        - {properties: {type: {const: plain}}, required: [type]}
    Range: {type: object, properties: {max: {type: integer}}}
    Payer:
      type: object
      properties:
        card: {anyOf: [{type: string}, {$ref: '#/components/schemas/Card'}]}
        parent: {anyOf: [{type: string}, {$ref: '#/components/schemas/Payer'}]}
    Card:
      type: object
      x-kubernetes-group-version-kind: [{group: pay, version: v1, kind: Card}]
      properties:
        apiVersion: {type: string}
        kind: {type: string}
        holder: {anyOf: [{type: string}, {$ref: '#/components/schemas/Payer'}, {type: 'null'}]}
        replaces: {anyOf: [{type: string}, {$ref: '#/components/schemas/Card'}]}
");

#[test]
fn a_case_beside_common_fields_holds_its_definition() {
    let mut setting: Setting = read(json!({"id": "a", "type": "slider", "max": 3, "x": 1}));
    let SettingType::Slider(range) = &mut setting.type_ else { panic!("{setting:?}") };
    assert_eq!((range.max, Vec::from_iter(range.extra.keys())), (Some(3), vec![&"x".to_owned()]));
    range.extra.extend([("id", "b"), ("type", "plain")].map(|(key, it)| (key.into(), it.into())));
    setting.extra.insert("max".to_owned(), json!(4));
    assert_eq!(setting.to_json().unwrap(), r#"{"id":"a","type":"slider","max":3,"x":1}"#);
    assert_eq!(read::<Setting>(json!({"id": "a", "type": "plain", "max": "x"})).extra.len(), 1);
    assert_eq!(refusal::<Setting>(json!({"id": "a", "type": "slider", "max": "x"})), "/max");
}

#[test]
fn each_place_in_a_cycle_has_its_name_and_only_the_variant_is_boxed() {
    let mut payer: Payer = read(json!({"card": {"holder": {}, "replaces": "old"}}));
    let Some(PayerCard::Card(card)) = payer.card.take() else { panic!("{payer:?}") };
    let Card { holder, replaces, .. } = *card;
    let (holder, replaces): (Option<CardHolder>, Option<CardReplaces>) =
        (holder.flatten(), replaces);
    (payer.parent, payer.card) = (holder, replaces);
    assert_eq!(payer.parent, Some(PayerParent::Payer(Box::default())));
}

#[test]
fn a_new_kubernetes_resource_names_its_kind() {
    assert_eq!(Card::new().to_json().unwrap(), r#"{"apiVersion":"pay/v1","kind":"Card"}"#);
}

#[test]
fn a_variant_that_equals_an_earlier_one_gets_a_warning() {
    let warnings = |second: &str| {
        let call = |ty: &str| json!({"type": "object", "properties": {"id": {"type": ty}}});
        let schema = json!({
            "anyOf": [{"$ref": "#/$defs/Close"}, {"$ref": "#/$defs/Delete"}],
            "$defs": {"Close": call("string"), "Delete": call(second)}
        });
        let generated = crate::inline(&schema).edition(2).generate_quietly().unwrap();
        Vec::from_iter(generated.findings().iter().map(|warning| warning.code().to_owned()))
    };
    assert_eq!(warnings("string"), ["unreadable-variant"]);
    assert!(warnings("integer").is_empty());
}
