//! Each threshold in `edition.rs`, at its value and one past it.

use super::{enums, lowered, used};
use crate::edition::{self, Edition};
use crate::lower::{Fallback, Model, Reason, Role, Ty};
use serde_json::{Map, Value, json};

const FIRST: Edition = Edition::FIRST;
const SECOND: Edition = Edition::SECOND;

/// Checks that `holds` is true of the schema of size `limit`, and false of the next.
#[track_caller]
fn flips(
    edition: Edition,
    limit: usize,
    schema: impl Fn(usize) -> Value,
    holds: impl Fn(&Model) -> bool,
) {
    let sides =
        [limit, limit + 1].map(|size| holds(&lowered(&schema(size).to_string(), edition).unwrap()));
    assert_eq!(sides, [true, false]);
}

fn keys(count: usize) -> Vec<String> {
    (0..count).map(|index| format!("k{index}")).collect()
}

fn strings(count: usize) -> Map<String, Value> {
    keys(count).into_iter().map(|key| (key, json!({"type": "string"}))).collect()
}

fn closed(count: usize) -> Value {
    json!({"type": "object", "properties": strings(count), "required": keys(count), "additionalProperties": false})
}

fn nest(depth: usize, innermost: Value, around: impl Fn(usize, Value) -> Value) -> Value {
    (0..depth).fold(innermost, |inner, level| around(level, inner))
}

fn under(key: &str, inner: Value) -> Value {
    json!({"type": "object", "properties": {key: inner}, "required": [key]})
}

fn any_slot(model: &Model, test: impl Fn(&Ty) -> bool) -> bool {
    used(model).flat_map(|definition| definition.shape.slots()).any(|slot| test(&slot.ty))
}

fn has_no_box(model: &Model) -> bool {
    !any_slot(model, |ty| matches!(ty, Ty::Boxed(_)))
}

fn has_type(name: &str) -> impl Fn(&Model) -> bool {
    move |model| used(model).any(|definition| definition.name == name)
}

fn has_field(name: &str) -> impl Fn(&Model) -> bool {
    move |model| {
        used(model)
            .flat_map(|own| own.shape.records())
            .flat_map(|record| &record.fields)
            .any(|field| field.name == name)
    }
}

fn has_cases(model: &Model) -> bool {
    enums(model).any(|shape| !shape.is_fieldless())
}

fn longest_name(model: &Model) -> usize {
    used(model).map(|definition| definition.name.len()).max().unwrap()
}

fn falls_back(model: &Model, why: Reason) -> bool {
    any_slot(model, |ty| matches!(ty.leaf(), Ty::Any(Fallback { reason, .. }) if *reason == why))
}

fn exactly_one_of(keys: &[String]) -> Value {
    let branches = Vec::from_iter(keys.iter().map(|key| json!({"required": [key]})));
    json!({"type": "object", "properties": {"id": {"type": "string"}}, "oneOf": branches})
}

#[test]
fn plain_tag_values() {
    let schema = |count| {
        let values = [vec!["put".to_owned()], keys(count)].concat();
        let mut schema = under("op", json!({"enum": values}));
        schema["if"] = json!({"properties": {"op": {"const": "put"}}});
        schema["then"] = under("item", json!({"type": "string"}));
        schema
    };
    let lists_all = |model: &Model| {
        enums(model).flat_map(|shape| &shape.variants).all(|variant| variant.name != "Other")
    };
    flips(FIRST, FIRST.plain_tag_values, schema, lists_all);
    assert!(lists_all(&lowered(&schema(300).to_string(), SECOND).unwrap()));
}

#[test]
fn new_arguments() {
    flips(SECOND, SECOND.new_arguments, closed, |model| model[model.roots[0]].api.new.is_some());
}

#[test]
fn inline_and_variant_bytes() {
    // A string counts as 24 bytes.
    flips(SECOND, edition::INLINE_BYTES / 24, |count| under("a", closed(count)), has_no_box);
    for edition in [FIRST, SECOND] {
        flips(
            edition,
            edition.variant_bytes / 24,
            |count| json!({"anyOf": [{"type": "string"}, closed(count)]}),
            has_no_box,
        );
    }
}

#[test]
fn joined_labels_and_their_letters() {
    flips(
        FIRST,
        edition::JOINED_LABELS,
        |count| exactly_one_of(&keys(count)),
        |model| !has_field("k0_or_other")(model),
    );
    let of_letters =
        |count: usize| exactly_one_of(&["a".to_owned(), "b".repeat(count - "a_or_".len())]);
    flips(SECOND, SECOND.joined_label_letters, of_letters, |model| !has_field("kind")(model));
}

#[test]
fn nesting_steps() {
    let lists = |depth| {
        nest(depth, json!({"type": "string"}), |_, inner| json!({"type": "array", "items": inner}))
    };
    // The root takes two steps, and each list three.
    flips(FIRST, (edition::NESTING_STEPS - 2) / 3 + 1, lists, |model| {
        !falls_back(model, Reason::TooDeep)
    });
}

#[test]
fn default_depth() {
    let schema = |depth: usize| json!({"properties": {"a": {"default": nest(depth - 1, json!(1), |_, inner| json!([inner]))}}});
    let has_accessor = |model: &Model| {
        model[model.roots[0]].shape.records()[0]
            .fields
            .iter()
            .any(|field| matches!(field.role, Role::Optional(_, Some(_))))
    };
    flips(FIRST, edition::DEFAULT_DEPTH, schema, has_accessor);
}

#[test]
fn free_types() {
    // Cycles of these lengths combine into as many types as the product of the lengths.
    let cycles = |lengths: [usize; 2]| {
        let name = |cycle: usize, step: usize| format!("c{cycle}s{step}");
        let link = |cycle, step| json!({"$ref": format!("#/$defs/{}", name(cycle, step))});
        let mut definitions = Map::new();
        for (cycle, length) in lengths.into_iter().enumerate() {
            for step in 0..length {
                let members = json!({"next": link(cycle, (step + 1) % length), name(cycle, step): {"type": "string"}});
                definitions
                    .insert(name(cycle, step), json!({"type": "object", "properties": members}));
            }
        }
        let schema = json!({"allOf": [link(0, 0), link(1, 0)], "$defs": definitions});
        let allowed = edition::FREE_TYPES + edition::TYPES_PER_NODE * 3 * (lengths[0] + lengths[1]);
        let model = lowered(&schema.to_string(), FIRST).unwrap();
        let mut slots = model.types.iter().flat_map(|definition| definition.shape.slots());
        let gave_up = slots
            .any(|slot| matches!(slot.ty, Ty::Any(Fallback { reason: Reason::TooComplex, .. })));
        (lengths[0] * lengths[1] > allowed, gave_up)
    };
    assert_eq!([cycles([85, 94]), cycles([95, 96])], [(false, false), (true, true)]);
}

#[test]
fn refinement_depth() {
    let schema = |depth| {
        let around = |innermost| nest(depth, innermost, |_, inner| under("a", inner));
        let mut used = around(json!({"type": "integer"}));
        used["$ref"] = json!("#/$defs/base");
        json!({"properties": {"used": used}, "$defs": {"base": around(json!({"type": "number"}))}})
    };
    flips(FIRST, edition::REFINEMENT_DEPTH - 1, schema, has_type("TestUsed"));
}

#[test]
fn nested_cases() {
    let schema = |depth| {
        nest(depth, under("last", json!({"type": "string"})), |level, inner| {
            let mut outer = under(&format!("t{level}"), json!({"type": "boolean"}));
            outer["if"] = json!({"properties": {format!("t{level}"): {"const": true}}});
            outer["then"] = inner;
            outer
        })
    };
    flips(FIRST, edition::NESTED_CASES, schema, has_field("last"));
}

#[test]
fn copied_members() {
    // Each case requires a member of its own, which all the other cases then carry.
    let schema = |count| {
        let case = |key: &String| json!({"if": {"properties": {"op": {"const": key}}}, "then": {"required": [key]}});
        let mut properties = strings(count);
        properties.insert("op".to_owned(), json!({"enum": keys(count)}));
        json!({"properties": properties, "required": ["op"], "allOf": Vec::from_iter(keys(count).iter().map(case))})
    };
    let most =
        (1..).take_while(|count| count * (count - 1) <= edition::COPIED_MEMBERS).last().unwrap();
    flips(FIRST, most, schema, has_cases);
}

#[test]
fn compared_branches() {
    let schema = |count| json!({"anyOf": Vec::from_iter(keys(count).iter().map(|key| under(key, json!({"type": "string"}))))});
    flips(SECOND, edition::COMPARED_BRANCHES, schema, |model| !has_cases(model));
}

#[test]
fn presence_keys() {
    let schema =
        |count| json!({"type": "object", "properties": strings(count), "maxProperties": 1});
    flips(FIRST, edition::PRESENCE_KEYS, schema, has_cases);
}

#[test]
fn implying_branches() {
    // Lists of unlike lengths are no cases, and all branches are closed to other keys.
    let schema = |count| {
        let branch = |length: usize| json!({"properties": {"a": {"minLength": length + 1}}, "additionalProperties": false});
        json!({"properties": {"a": {"type": "string"}}, "anyOf": Vec::from_iter((0..count).map(branch))})
    };
    flips(FIRST, edition::IMPLYING_BRANCHES, schema, |model| !has_field("extra")(model));
}

#[test]
fn tag_depth() {
    let schema = |depth| {
        let case = |value: &str| {
            let mut case = nest(depth, json!({"const": value}), |_, inner| under("a", inner));
            case["properties"][format!("only_{value}")] = json!({"type": "string"});
            case
        };
        json!({"oneOf": [case("x"), case("y")]})
    };
    let is_by_tag = |model: &Model| {
        enums(model).any(|shape| matches!(shape.choice, crate::lower::Choice::ByTag { .. }))
    };
    flips(FIRST, edition::TAG_DEPTH, schema, is_by_tag);
}

#[test]
fn telling_properties() {
    let schema =
        |count| json!({"properties": {"a": closed(count)}, "$defs": {"known": closed(count)}});
    flips(SECOND, edition::TELLING_PROPERTIES - 1, schema, has_type("TestA"));
}

#[test]
fn title_words() {
    let schema =
        |count| under("a", json!({"title": vec!["word"; count].join(" "), "enum": ["x", "y"]}));
    flips(SECOND, edition::TITLE_WORDS, schema, |model| !has_type("TestA")(model));
}

#[test]
fn key_segments() {
    let schema = |count: usize| {
        let key = |first: &str| format!("com.{first}{}", ".part".repeat(count - 1));
        json!({"$defs": {key("one"): closed(1), key("two"): closed(2)}})
    };
    flips(SECOND, edition::KEY_SEGMENTS, schema, |model| {
        used(model).all(|definition| !definition.name.starts_with("Com"))
    });
}

#[test]
fn letters_in_names() {
    let words = |letters: usize| "word_".repeat(letters / 4) + &"x".repeat(letters % 4);
    let in_place = |letters: usize| under(&words(20), under(&words(letters - 24), closed(1)));
    let is_whole = |limit| {
        move |model: &Model| {
            longest_name(model) == limit && used(model).all(|own| own.name.starts_with("Test"))
        }
    };
    flips(SECOND, edition::NAME_LETTERS, in_place, is_whole(edition::NAME_LETTERS));

    let nested = |letters: usize| under(&words(60), under(&words(letters - 64), closed(1)));
    let keeps_all = |model: &Model| {
        used(model).any(|own| own.name.len() > 64 && own.name == own.naming.path.concat())
    };
    flips(FIRST, edition::NESTED_NAME_LETTERS, nested, keeps_all);

    let definition = |letters: usize| json!({"$defs": {words(letters - 1) + "z": closed(1)}});
    let has_its_end = |model: &Model| used(model).any(|own| own.name.ends_with(['z', 'Z']));
    flips(FIRST, 64, definition, has_its_end);
    flips(SECOND, 160, definition, has_its_end);
    let cut =
        lowered(&json!({"$defs": {"letters_".repeat(30): closed(1)}}).to_string(), SECOND).unwrap();
    assert!(used(&cut).all(|own| own.name.ends_with("Letters")));
}
