use crate::compile::Trial;

fn object(members: &str) -> String {
    format!("{{type: object, required: [k], properties: {{{members}}}}}")
}

fn union_of(branches: &str, rest: &str) -> String {
    let branches: Vec<String> =
        branches.split(' ').map(|name| format!("{{$ref: '@{name}'}}")).collect();
    format!("{{oneOf: [{}], discriminator: {{propertyName: k, {rest}}}}}", branches.join(", "))
}

fn in_both_editions(version: &str, schemas: &str, test: impl Fn(Trial)) {
    ["edition=1", "edition=2"]
        .into_iter()
        .for_each(|edition| test(Trial::of_schemas(version, schemas, edition)));
}

#[test]
fn tags_come_from_the_mapping_then_from_fixed_values_then_from_the_name() {
    let (open, union) = (object("k: {type: string}"), union_of("A B C", "mapping: {one: A}"));
    let schemas = format!("U: {union}, A: {open}, B: {}, C: {open}", object("k: {enum: [b, bee]}"));
    in_both_editions("3.1.0", &schemas, |trial| {
        trial.judges("U", "{k: one}, {k: b}, {k: bee}, {k: C}", "{k: A}, {k: B}, {}")
    });
}

#[test]
fn a_value_that_all_list_is_not_taken_from_its_owner() {
    let listing =
        |member: &str| object(&format!("k: {{enum: [a, b, c]}}, {member}: {{type: integer}}"));
    let schemas = format!(
        "U: {}, A: {}, B: {}",
        union_of("A B", "mapping: {a: A, b: B}"),
        listing("x"),
        listing("y")
    );
    in_both_editions("3.1.0", &schemas, |trial| {
        trial.judges("U", "{k: a, y: text}, {k: b}", "{k: a, x: text}, {k: c}")
    });
}

#[test]
fn a_name_that_the_base_does_not_list_finds_its_value() {
    let child = |member: &str| format!("{{allOf: [{{$ref: '@Pet'}}, {{required: [{member}]}}]}}");
    let base = "{required: [k], properties: {k: {enum: [house_cat, hound]}}, discriminator: {propertyName: k}}";
    let schemas = format!("Pet: {base}, HouseCat: {}, Dog: {}", child("lives"), child("breed"));
    in_both_editions("3.0.3", &schemas, |trial| {
        trial.judges(
            "Pet",
            "{k: house_cat, lives: 9}, {k: hound, breed: x}",
            "{k: house_cat, breed: x}, {k: hound, lives: 9}",
        )
    });
}

#[test]
fn the_members_of_a_plain_nested_union_get_their_own_tags() {
    let open = object("k: {type: string}");
    let inner = "{oneOf: [{$ref: '@A'}, {$ref: '@B'}]}";
    let union = union_of("Inner C", "mapping: {a: A, b: B, c: C}");
    let schemas = format!("U: {union}, Inner: {inner}, A: {open}, B: {open}, C: {open}");
    in_both_editions("3.1.0", &schemas, |trial| {
        trial.judges("U", "{k: a}, {k: b}, {k: c}", "{k: Inner}");
        trial.judges("Inner", "", "{k: a}");
    });
}

#[test]
fn wrappers_and_a_family_inside_a_union_are_seen_through() {
    let schemas = "
        U: {allOf: [{oneOf: [{allOf: [{$ref: '@Pet'}]}, {allOf: [{$ref: '@Car'}]}]}], discriminator: {propertyName: k, mapping: {car: Car}}},
        Pet: {required: [k], properties: {k: {type: string}}, discriminator: {propertyName: k}},
        Dog: {allOf: [{$ref: '@Pet'}]},
        Puppy: {allOf: [{$ref: '@Dog'}, {required: [weeks]}]},
        Car: {required: [k]}";
    in_both_editions("3.0.3", schemas, |trial| {
        trial.judges("U", "{k: car}, {k: Dog}, {k: Puppy, weeks: 3}", "{k: Puppy}, {k: Car}")
    });
}

#[test]
fn a_mapping_that_fits_nothing_is_a_warning_and_loses_no_alternative() {
    let union = union_of("A B", "mapping: {x: Gone, y: Stranger, z: A}");
    let schemas = format!(
        "U: {union}, A: {}, B: {}, Stranger: {{type: object}}",
        object("k: {const: a}"),
        object("k: {const: b}")
    );
    in_both_editions("3.1.0", &schemas, |trial| {
        assert_eq!(trial.findings(), ["warning unfit-mapping"; 3]);
        trial.judges("U", "{k: a}, {k: b}", "{k: x}, {k: y}, {k: z}");
    });
}

#[test]
fn swagger_names_the_tag_by_a_string() {
    let schemas = "
        Pet: {required: [k], properties: {k: {type: string}}, discriminator: k},
        Cat: {allOf: [{$ref: '@Pet'}, {required: [lives]}], x-discriminator-value: cat},
        Dog: {allOf: [{$ref: '@Pet'}]}";
    in_both_editions("2.0", schemas, |trial| {
        trial.judges("Pet", "{k: cat, lives: 9}, {k: Dog}", "{k: cat}, {k: Cat, lives: 9}")
    });
}

#[test]
fn only_edition_2_leaves_a_document_without_the_tag_to_the_plain_schema() {
    let schemas = format!(
        "U: {}, A: {{required: [x]}}, B: {{required: [y]}},
        Base: {{required: [id], properties: {{id: {{}}, k: {{type: string}}}}, discriminator: {{propertyName: k}}}},
        Child: {{allOf: [{{$ref: '@Base'}}, {{required: [z]}}]}}",
        union_of("A B", "")
    );
    let [first, second] =
        ["edition=1", "edition=2"].map(|edition| Trial::of_schemas("3.1.0", &schemas, edition));
    first.judges("U", "{k: A, x: 1, y: 1}", "{x: 1}");
    second.judges("U", "{k: A, x: 1, y: 1}, {x: 1}", "{x: 1, y: 1}, {k: B, x: 1}");
    first.judges("Base", "{id: 1, k: Child, z: 1}", "{id: 1}, {id: 1, k: Base}");
    second.judges(
        "Base",
        "{id: 1}, {id: 1, z: 1}, {id: 1, k: Base}",
        "{id: 1, k: Child}, {id: 1, k: Other}",
    );
}

#[test]
fn a_family_whose_tag_tells_no_child_apart_refuses_no_valid_document() {
    let heirs =
        "B: {allOf: [$ref: '@A', {required: [b]}]}, C: {allOf: [$ref: '@A', {required: [c]}]}";
    for (tag, value) in [("{enum: [user, guest]}", "user"), ("{type: integer}", "1")] {
        let base = format!("{{type: object, properties: {{t: {tag}, n: {{type: integer}}}}");
        let schemas = format!("A: {base}, discriminator: {{propertyName: t}}}}, {heirs}");
        let valid = format!("{{}}, {{b: 1}}, {{t: {value}}}, {{t: {value}, b: 1, c: 1}}");
        Trial::of_schemas("3.0.3", &schemas, "edition=2").judges("A", &valid, "{t: x}, {n: x}");
    }
}

#[test]
fn all_levels_of_a_family_agree_on_its_tags() {
    let tag = |mapping: &str| format!("discriminator: {{propertyName: k, mapping: {{{mapping}}}}}");
    let cases =
        [("", "bow: Bow"), ("bow: Bow", ""), ("saw: Saw", "bow: Bow"), ("b: Bow", "bow: Bow")];
    for (top, middle) in cases {
        let schemas = format!(
            "Tool: {{required: [k], properties: {{k: {{type: string}}}}, {}}},
            Saw: {{allOf: [$ref: '@Tool', required: [teeth]], {}}},
            Bow: {{allOf: [$ref: '@Saw', required: [span]]}}",
            tag(top),
            tag(middle)
        );
        in_both_editions("3.0.3", &schemas, |trial| {
            let invalid = "{k: bow, teeth: 1}, {k: Bow, teeth: 1, span: 1}";
            trial.judges("Tool", "{k: bow, teeth: 1, span: 1}", invalid);
            trial.judges("Saw", "{k: bow, teeth: 1, span: 1}", invalid);
        });
    }
}

#[test]
fn a_child_that_is_a_union_brings_the_tags_of_its_alternatives() {
    for extends in ["", "allOf: [$ref: '@Tool'],", "allOf: [$ref: '@Saw'],"] {
        let schemas = format!(
            "Tool: {{required: [k], properties: {{k: {{type: string}}}}, discriminator: {{propertyName: k}}}},
            Saw: {{allOf: [$ref: '@Tool'], oneOf: [$ref: '@Bow', $ref: '@Hack'],
                discriminator: {{propertyName: k, mapping: {{bow: Bow}}}}}},
            Bow: {{{extends} required: [span]}}, Hack: {{{extends} required: [blade]}}"
        );
        in_both_editions("3.0.3", &schemas, |trial| {
            trial.judges("Tool", "{k: bow, span: 1}, {k: Hack, blade: 1}", "{k: bow, blade: 1}")
        });
    }
}

#[test]
fn unions_that_only_list_one_schema_keep_their_own_tags_for_it() {
    let (one, other) = (union_of("A B", "mapping: {a: A}"), union_of("A B", "mapping: {x: A}"));
    let schemas = format!("U: {one}, V: {other}, A: {0}, B: {0}", object("k: {type: string}"));
    in_both_editions("3.1.0", &schemas, |trial| trial.judges("U", "{k: a}", "{k: x}"));
}
