use crate::Builder;

/// The doc comments of the generated code, each with the line below it.
fn docs(schema: &str) -> String {
    let code =
        Builder::inline("shop.yaml", schema).edition(3).generate_quietly().unwrap().to_string();
    let lines = code.lines().map(str::trim).filter(|line| !line.starts_with("#["));
    Vec::from_iter(lines.map(|line| line.trim_start_matches("///").trim())).join("\n")
}

#[track_caller]
fn assert_has(schema: &str, wanted: &[&str]) {
    let docs = docs(schema);
    let declarations = docs.split("const _: ()").next().unwrap();
    wanted.iter().for_each(|text| assert!(docs.contains(text), "no {text:?} in\n{declarations}"));
}

#[test]
fn a_field_has_its_key_bounds_pattern_format_and_default() {
    let schema = "{type: object, additionalProperties: {type: integer, maximum: 9}, properties: {
        where: {description: A town., type: string, minLength: 1, maxLength: 40, pattern: '^[A-Z]', default: Oslo},
        mail: {type: string, format: email},
        sizes: {type: array, minItems: 1, uniqueItems: true, items: {type: number, exclusiveMinimum: 0}},
        plain: {type: boolean}}}";
    let wanted = [
        "A town.\n\nJSON key: `where`. 1 to 40 characters long. Matching `^[A-Z]`. Default: `\"Oslo\"`.\npub where_",
        "Format `email`, which is not checked.\npub mail",
        "At least 1 item long. Without equal items. Each item: more than 0.\npub sizes",
        ">,\npub plain",
        "no other field holds, by their keys. Each value: at most 9.\npub extra",
    ];
    assert_has(schema, &wanted);
}

#[test]
fn a_variant_says_what_selects_it() {
    let schema = "{type: object, properties: {
        size: {enum: [extra-large, s]},
        id: {type: [string, integer]},
        pay: {oneOf: [
            {type: object, required: [by, pin], properties: {by: {const: card}, pin: {type: string}}},
            {type: object, required: [by], properties: {by: {const: cash}}}]}}}";
    let wanted = [
        "In JSON: `\"extra-large\"`.\nExtraLarge",
        "Read when the value is a string.\nString",
        "In JSON: `\"extra-large\"` or `\"s\"`.\npub enum",
        "The variant depends on `by`.",
        "Read when `by` is `\"card\"`.\nCard",
    ];
    assert_has(schema, &wanted);
}

#[test]
fn a_struct_lists_the_rules_that_its_fields_do_not_show() {
    let schema = "{type: object, maxProperties: 3, propertyNames: {maxLength: 8}, required: [v],
        properties: {v: {const: 2}, a: {type: string}, b: {type: string}, room: {properties: {wing: {type: string}}}},
        anyOf: [{required: [a]}, {required: [b]}],
        if: {properties: {room: {properties: {wing: {pattern: ^e}}}}}, then: {properties: {a: {maxLength: 2}}}}";
    let wanted = [
        "`v` is always `2`, and has no field.",
        "- At least one of `a` and `b` is present.",
        "- If `room.wing`, if present, matches `^e`, then `a`, if present, is at most 2 characters long.",
        "- It has at most 3 members.",
        "- Each key: at most 8 characters long.",
    ];
    assert_has(schema, &wanted);
}
