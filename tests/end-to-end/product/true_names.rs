//! The names of edition 3, and which types it shares.

use schema_codegen::Builder;
use schema_tests::surface::Surface;
use serde_json::{Value, json};

fn builder(schema: &Value, edition: u32) -> Builder {
    let mut builder = Builder::inline("plan.json", schema.to_string());
    builder.edition(edition);
    builder
}

fn surface(builder: &Builder) -> Surface {
    assert_eq!(schema_codegen::__private::name_faults(builder).unwrap(), [""; 0]);
    Surface::of(builder.generate_quietly().unwrap().code()).unwrap()
}

/// The structs and enums, in the order of the alphabet.
fn types_of(builder: &Builder) -> String {
    let types = surface(builder).types.into_iter().filter(|(_, ty)| !ty.is_alias);
    Vec::from_iter(types.map(|(name, _)| name)).join(" ")
}

fn types(schema: Value) -> String {
    types_of(&builder(&schema, 3))
}

fn declaration(schema: Value, name: &str) -> String {
    surface(&builder(&schema, 3)).types[name].declaration.join(", ")
}

fn object(properties: Value) -> Value {
    json!({"type": "object", "properties": properties})
}

fn strings(keys: &str) -> Value {
    object(keys.split(' ').map(|key| (key, json!({"type": "string"}))).collect())
}

fn list(items: Value) -> Value {
    json!({"type": "array", "items": items})
}

fn refer(key: &str) -> Value {
    json!({"$ref": format!("#/$defs/{key}")})
}

#[test]
fn a_shared_type_is_named_for_what_its_places_share() {
    let address = strings("street city");
    let schema = object(json!({"billing_address": address, "shipping_address": address}));
    assert_eq!(types(schema.clone()), "Plan PlanAddress");
    assert!(declaration(schema, "PlanBillingAddress").contains("= PlanAddress"));
}

#[test]
fn or_else_for_its_shape() {
    let either = json!({"type": ["boolean", "string"]});
    let schema = object(json!({"lid": either, "fragile": either}));
    assert_eq!(types(schema.clone()), "BooleanOrString Plan");
    // Edition 2 names it after one of them, which the check must see.
    assert!(!schema_codegen::__private::name_faults(&builder(&schema, 2)).unwrap().is_empty());
    let access = json!({"enum": ["view", "edit"]});
    assert_eq!(types(object(json!({"files": access, "notes": access}))), "Plan ViewOrEdit");
    let link = strings("href");
    assert_eq!(types(object(json!({"html": link, "next": link}))), "HrefObject Plan");
}

#[test]
fn without_a_true_name_each_place_has_its_own_type() {
    let large = strings("a b c d");
    assert_eq!(types(object(json!({"lid": large, "base": large}))), "Plan PlanBase PlanLid");
}

#[test]
fn failed_replies_share_an_error_response() {
    let reply =
        json!({"description": "", "content": {"application/json": {"schema": strings("code")}}});
    let get =
        |id: &str, responses: Value| json!({"get": {"operationId": id, "responses": responses}});
    let paths = json!({
        "/a": get("getLamp", json!({"401": reply, "409": reply})),
        "/b": get("getDoor", json!({"404": reply})),
    });
    let schema = json!({"openapi": "3.0.3", "paths": paths});
    assert_eq!(types(schema.clone()), "ErrorResponse");
    assert!(declaration(schema, "GetDoorNotFoundResponse").contains("= ErrorResponse"));
}

#[test]
fn types_that_differ_in_a_check_a_default_or_an_order_stay_apart() {
    let with = |name: Value, required: [&str; 2]| json!({"type": "object", "properties": {"name": name, "id": {}}, "required": required});
    let plain = with(json!({"type": "string"}), ["name", "id"]);
    let others = [
        with(json!({"type": "string", "maxLength": 9}), ["name", "id"]),
        with(json!({"type": "string", "default": "a"}), ["name", "id"]),
        with(json!({"type": "string", "deprecated": true}), ["name", "id"]),
        with(json!({"type": "string"}), ["id", "name"]),
    ];
    let pair = |other: &Value| types(object(json!({"old_owner": plain, "new_owner": other})));
    assert_eq!(
        pair(&with(json!({"type": "string", "title": "Name"}), ["name", "id"])),
        "Plan PlanOwner"
    );
    others.iter().for_each(|other| assert_eq!(pair(other), "Plan PlanNewOwner PlanOldOwner"));
}

#[test]
fn definitions_are_one_type_only_if_their_names_are_related() {
    let (user, id) = (strings("login"), json!({"type": "string"}));
    assert_eq!(
        types(json!({"$defs": {"user": user, "nullable-user": user, "team": user}})),
        "Team User"
    );
    assert_eq!(types(json!({"$defs": {"v1.Rule": user, "v2.Rule": user}})), "Rule");
    let holding = |key: &str| object(json!({"id": refer(key)}));
    let definitions = json!({"UserId": id, "OrderId": id, "Ref": holding("UserId"), "OldRef": holding("OrderId")});
    assert_eq!(types(json!({"$defs": definitions})), "OldRef OrderId Ref UserId");
}

#[test]
fn equal_definitions_of_two_files_are_one_type() {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("true-names");
    let sample = object(json!({"next": refer("Sample"), "seal": refer("Seal")}));
    let write = |path: &str, seal: &str| {
        let path = folder.join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(
            &path,
            json!({"$defs": {"Sample": sample, "Seal": strings(seal)}}).to_string(),
        )
        .unwrap();
        path
    };
    let both = |one, other| types_of(Builder::new(one).file(other).edition(3));
    assert_eq!(both(write("report.json", "key"), write("upload.json", "key")), "Sample Seal");
    let apart = both(write("report.json", "key"), write("upload.json", "pin"));
    assert_eq!(apart, "Sample Seal UploadSample UploadSeal");
    write("v1/crate.json", "key");
    write("v2/crate.json", "pin");
    let seal = |version: &str| json!({"$ref": format!("{version}/crate.json#/$defs/Seal")});
    let root = object(json!({"old": seal("v1"), "new": seal("v2")})).to_string();
    assert_eq!(
        types_of(Builder::inline(folder.join("plan.json"), root).edition(3)),
        "Plan SealV1 SealV2"
    );
}

#[test]
fn items_are_named_in_the_singular() {
    let job = object(json!({"steps": list(strings("run"))}));
    let schema = object(
        json!({"jobs": list(job), "status": list(strings("a")), "orders": object(json!({"item": strings("b")}))}),
    );
    assert_eq!(types(schema), "Plan PlanJob PlanJobStep PlanOrders PlanOrdersItem PlanStatusItem");
    let taken = object(json!({"job": strings("a"), "jobs": list(strings("b"))}));
    assert_eq!(types(taken), "Plan PlanJob PlanJobsItem");
}

#[test]
fn a_root_that_is_a_reference_is_that_definition() {
    let schema = json!({"$ref": "#/$defs/Crew", "$defs": {"Crew": object(json!({"staff": list(refer("Crew"))}))}});
    let names = Vec::from_iter(surface(&builder(&schema, 3)).types.into_keys());
    assert_eq!(names, ["Crew", "Plan"]);
    assert_eq!(types(schema), "Crew");
}

#[test]
fn keys_and_ids_give_whole_names() {
    let generics = json!({"$defs": {"Reply<Item[]>": strings("a"), "Reply<Item>": strings("b")}});
    assert_eq!(types(generics), "ReplyItem ReplyItemArray");
    let uri = |version: &str, file: &str| {
        format!("https://example.com/definitions/{version}/{file}.json")
    };
    let seats = json!({uri("2.0.0", "seat"): strings("a"), uri("1.0.0", "seat"): strings("b")});
    assert_eq!(types(json!({"$id": uri("2.0.0", "ticket"), "$defs": seats})), "Seat SeatV1");
    let twig = json!({"$id": "Twig", "type": "object", "properties": {"twigs": list(json!({"$ref": "Twig"}))}});
    assert_eq!(types(object(json!({"many": list(twig.clone()), "one": twig}))), "Plan Twig");
}

#[test]
fn equal_names_get_a_word_and_no_number() {
    let fields = declaration(strings("userId user_id user-id"), "Plan");
    assert!(
        ["user_id:", "user_id_camel:", "user_id_kebab:"]
            .iter()
            .all(|it| fields.replace(' ', "").contains(it)),
        "{fields}"
    );
    let values = declaration(
        json!({"enum": ["a-b", "a_b", "Foo", "foo", "*", "star", true, "true"]}),
        "Plan",
    );
    let expected = "AB, ABSnake, FooCapitalized, Foo, StarSymbol, Star, True, TrueString";
    assert!(values.ends_with(expected), "{values}");
    assert_eq!(
        types(json!({"$defs": {"Tag": strings("a"), "tag": {"enum": ["b"]}}})),
        "Tag TagKind"
    );
    let fixed = |count| json!({"type": "array", "items": {"type": "number"}, "minItems": count, "maxItems": count});
    let lengths = declaration(json!({"anyOf": [fixed(4), fixed(6)]}), "Plan");
    assert!(lengths.contains("NumbersOfFour") && lengths.contains("NumbersOfSix"), "{lengths}");
}

#[test]
fn the_values_of_several_patterns_are_named_after_them() {
    let patterns = json!({"^table .+": strings("a"), "^view .+": strings("b")});
    assert_eq!(
        types(json!({"type": "object", "patternProperties": patterns})),
        "Plan PlanTable PlanView"
    );
}
