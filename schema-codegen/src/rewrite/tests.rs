use super::patch;
use crate::compile::Trial;

/// Without `lenient` the first document is refused, and a finding names the option. With it, both
/// lists hold, and nothing is left to warn of.
#[track_caller]
fn assert_read_as_meant(version: &str, schemas: &str, valid: [&str; 2], invalid: &str) {
    let strict = Trial::of_schemas(version, schemas, "");
    strict.judges("A", valid[1], valid[0]);
    assert!(strict.helps().contains("`lenient`"), "{schemas}: {:?}", strict.0.diagnostics);
    let lenient = Trial::of_schemas(version, schemas, "lenient");
    lenient.judges("A", &valid.join(", "), invalid);
    let warnings = lenient.findings().into_iter().filter(|it| !it.starts_with("note"));
    assert_eq!(warnings.count(), 0, "{schemas}: {:?}", lenient.0.diagnostics);
}

#[test]
fn nullable_admits_null_wherever_it_is_written() {
    let cases = [
        ("3.0.3", "{$ref: '@B', nullable: true}"),
        ("3.0.3", "{type: string, enum: [b], nullable: true}"),
        ("3.0.3", "{enum: [b], nullable: true}"),
        ("3.0.3", "{type: string, allOf: [$ref: '@B'], nullable: true}"),
        ("3.0.3", "{allOf: [$ref: '@B', nullable: true]}"),
        ("3.0.3", "{type: string, oneOf: [enum: [b], enum: [c]], nullable: true}"),
        ("3.0.3", "{type: string, x-nullable: true}"),
        ("3.1.0", "{type: string, nullable: true}"),
        ("3.1.0", "{const: b, nullable: true}"),
        ("3.1.0", "{$ref: '@B', nullable: true}"),
        ("3.1.0", "{anyOf: [$ref: '@B', type: boolean], nullable: true}"),
        ("2.0", "{$ref: '@B', x-nullable: true}"),
    ];
    for (version, schema) in cases {
        let schemas = format!("A: {schema}, B: {{type: string}}");
        assert_read_as_meant(version, &schemas, ["null", "b"], "1");
        Trial::of_schemas(version, &schemas, "lenient").judges("B", "b", "null");
    }
}

#[test]
fn nullable_without_a_type_needs_lenient_in_the_second_edition() {
    let schemas = "A: {allOf: [$ref: '@B'], nullable: true}, B: {type: string}";
    for settings in ["", "edition=2; lenient"] {
        Trial::of_schemas("3.0.3", schemas, settings).judges("A", "null, b", "1");
    }
    let strict = Trial::of_schemas("3.0.3", schemas, "edition=2");
    strict.judges("A", "b", "null");
    assert!(strict.findings() == ["warning null-rejected"] && strict.helps().contains("`lenient`"));
}

#[test]
fn a_child_makes_an_inherited_property_nullable_for_itself_alone() {
    let schemas = "A: {allOf: [$ref: '@Middle', properties: {p: {nullable: true}}]},
        Middle: {allOf: [$ref: '@Base']}, Heir: {allOf: [$ref: '@A']},
        Base: {type: object, properties: {p: {type: string}, q: {type: string}}}";
    assert_read_as_meant("3.0.3", schemas, ["{p: null}", "{p: a}"], "{p: 1}, {q: null}");
    let trial = Trial::of_schemas("3.0.3", schemas, "lenient");
    trial.judges("Heir", "{p: null}", "{p: 1}");
    trial.judges("Middle", "{p: a}", "{p: null}");
}

#[test]
fn whole_schemas_may_overlap_but_rules_stay_exclusive() {
    let whole = "A: {oneOf: [{type: object}, {type: object, properties: {n: {type: integer}}, required: [n]}]}";
    assert_read_as_meant("3.0.3", whole, ["{n: 1}", "{}"], "1");
    let both = "A: {anyOf: [minimum: 0], oneOf: [type: integer, type: number]}";
    Trial::of_schemas("3.1.0", both, "lenient").judges("A", "1, 1.5", "-1, a");
    let rules = "A: {type: object, nullable: true, oneOf: [required: [a], {required: [b], properties: {b: {}}}]}";
    Trial::of_schemas("3.0.3", rules, "lenient").judges("A", "{a: 1}, null", "{a: 1, b: 1}, {}");
}

#[test]
fn closed_parts_close_the_merged_object() {
    let base = "Base: {type: object, properties: {b: {}}, additionalProperties: false},
        Heir: {allOf: [$ref: '@A', {properties: {c: {}}, additionalProperties: false}]}";
    for child in [
        "{allOf: [$ref: '@Base', {properties: {a: {}}, additionalProperties: false}]}",
        "{allOf: [$ref: '@Base'], properties: {a: {}}, additionalProperties: false}",
        "{allOf: [$ref: '@Base', properties: {a: {}}]}",
    ] {
        let schemas = format!("A: {child}, {base}");
        assert_read_as_meant("3.0.3", &schemas, ["{a: 1, b: 1}", "{}"], "{c: 1}");
        let trial = Trial::of_schemas("3.0.3", &schemas, "lenient");
        trial.judges("Base", "{b: 1}", "{a: 1}");
        trial.judges("Heir", "{a: 1, b: 1, c: 1}", "{d: 1}");
    }
}

#[test]
fn a_closed_union_takes_the_keys_of_its_branch() {
    let branches = "B: {type: object, properties: {b: {type: integer}}, required: [b]},
        C: {allOf: [{type: object, properties: {c: {type: integer}}, required: [c]}]}";
    for union in ["oneOf", "anyOf"] {
        let closed = format!("{union}: [$ref: '@B', $ref: '@C'], additionalProperties: false");
        let schemas = format!("A: {{{closed}, properties: {{b: {{}}}}}}, {branches}");
        assert_read_as_meant("3.0.3", &schemas, ["{c: 1}", "{b: 1}"], "{c: 1, d: 1}, {}");
        let trial = Trial::of_schemas("3.0.3", &format!("A: {{{closed}}}, {branches}"), "lenient");
        trial.judges("A", "{b: 1}, {c: 1}", "{b: 1, c: x}");
        trial.judges("B", "{b: 1, d: 1}", "{}");
    }
}

#[test]
fn an_enum_is_read_in_the_light_of_its_type() {
    for (schema, valid, invalid) in [
        ("{type: string, enum: [1, true, a, '1'], default: 1}", ["'true'", "a"], "1, true, b"),
        ("{type: integer, enum: ['1', 2]}", ["1", "2"], "'1', 3"),
        ("{type: boolean, enum: ['true']}", ["true", ""], "'true', false"),
        ("{type: array, enum: [a, b]}", ["[b, a]", ""], "a, [c]"),
        ("{type: array, items: {type: string}, enum: [1]}", ["['1']", ""], "[1], ['2']"),
        ("{type: array, items: {enum: [c]}, enum: [a]}", ["[c]", ""], "[a]"),
    ] {
        assert_read_as_meant("3.0.3", &format!("A: {schema}"), valid, invalid);
    }
    let several = "A: {type: [string, boolean], enum: [1, a]}";
    Trial::of_schemas("3.1.0", several, "lenient").judges("A", "a", "'1', 1");
}

#[test]
fn patterns_of_other_dialects_are_read() {
    let schemas = r"A: {type: string, pattern: '^$|\A[[:digit:]]+\z'}";
    assert_read_as_meant("3.0.3", schemas, ["'12'", "''"], "a");
    let possessive = "A: {type: string, pattern: '^a++$'}";
    let strict = Trial::of_schemas("3.0.3", possessive, "");
    assert_eq!(strict.findings(), ["error invalid-pattern"]);
    assert!(strict.helps().contains("`lenient` reads"));
    Trial::of_schemas("3.0.3", possessive, "lenient").judges("A", "aa", "b");
}

#[test]
fn extensions_count_in_a_plain_schema() {
    let kubernetes = "properties: {port: {x-kubernetes-int-or-string: true}, set: {x-kubernetes-list-type: set}}";
    let tagged = "{anyOf: [$ref: '#/$defs/In'], discriminator: {propertyName: way}, $defs: {In: {type: object}}}";
    let cases = [
        (kubernetes, "{port: 1}, {port: a}", "{port: []}, {port: 1.5}, {set: [1, 1]}"),
        (tagged, "{way: In}", "{way: Up}"),
    ];
    for (schema, valid, invalid) in cases {
        let (strict, lenient) = (Trial::of(schema, ""), Trial::of(schema, "lenient"));
        strict.judges("Test", invalid, "");
        assert!(strict.helps().contains("`lenient`") && !lenient.helps().contains("`lenient`"));
        lenient.judges("Test", valid, invalid);
    }
}

#[test]
fn what_is_broken_is_left_out_and_rejects_nothing() {
    let cases = [
        "properties: {a: {$ref: '#/nowhere'}}",
        "properties: {a: {$ref: missing.json}}",
        "properties: {a: {maxLength: -1}}",
        "properties: {a: 5}",
        "properties: {a: {$ref: '#/properties/a'}}",
        "not: {$ref: '#/nowhere'}",
        "if: {$ref: '#/nowhere'}, then: false",
        "patternProperties: {'(': {}}, additionalProperties: false",
    ];
    for case in cases {
        let schema = format!("{{type: object, {case}}}");
        let strict = Trial::of(&schema, "");
        assert!(strict.findings()[0].starts_with("error") && strict.helps().contains("`lenient`"));
        let lenient = Trial::of(&schema, "lenient");
        assert_eq!(lenient.findings(), ["warning broken-keyword"], "{case}");
        lenient.judges("Test", "{a: x}", "1");
    }
    assert_eq!(Trial::of("[1]", "lenient").findings(), ["error invalid-schema"]);
}

#[test]
fn required_binds_one_way_properties_by_direction() {
    let schemas = "A: {allOf: [$ref: '@Base', required: [id, key]]}, Id: {readOnly: true},
        Base: {required: [name], properties: {id: {$ref: '@Id'}, key: {writeOnly: true}}},
        Marks: {allOf: [$ref: '@Base', properties: {name: {readOnly: true}}]}";
    let (request, response) = ("{name: a, key: k}", "{name: a, id: 1}");
    let both = format!("{request}, {response}");
    let judge = |version, settings| Trial::of_schemas(version, schemas, settings);
    judge("3.0.3", "").judges("A", "{name: a, id: 1, key: k}", &both);
    judge("3.1.0", "edition=2").judges("A", "", &both);
    judge("3.0.3", "edition=2").judges("A", &both, "{id: 1, key: k}");
    judge("2.0", "edition=2").judges("A", &both, "{}");
    judge("3.1.0", "direction=request").judges("A", request, response);
    judge("3.0.3", "edition=2; direction=response").judges("A", response, request);
    let trial = judge("3.0.3", "direction=request");
    trial.judges("Marks", "{}", "");
    trial.judges("Base", "", "{}");
}

#[test]
fn inheritance_that_multiplies_past_the_limit_is_refused() {
    let keys: String = (0..4000).map(|n| format!("k{n}: true,")).collect();
    let heir = |n| format!("H{n}: {{allOf: [$ref: '@Base', properties: {{own: true}}]}},");
    let heirs: String = (0..600).map(heir).collect();
    let schemas = format!("{heirs} Base: {{additionalProperties: false, properties: {{{keys}}}}}");
    assert_eq!(Trial::of_schemas("3.1.0", &schemas, "lenient").findings(), ["error limit"]);
}

fn patched(target: &str, change: &str) -> (String, Vec<String>) {
    let [target, change] = [target, change].map(|it| Trial::of(it, "").0.documents[0].root.clone());
    let mut found = Vec::new();
    let merged = patch(&target, &change, &mut found).map_err(|error| found.push(error));
    let shown = found.iter().map(|it| format!("{} {} {:?}", it.code, it.pointer, it.help));
    (merged.map_or(String::new(), |it| it.to_literal().to_string()), shown.collect())
}

#[test]
fn a_patch_merges_as_rfc_7396_says() {
    let cases = [
        ("{a: b}", "{a: c}", r#"{"a":"c"}"#),
        ("{a: b}", "{b: c}", r#"{"a":"b","b":"c"}"#),
        ("{a: b, b: c}", "{a: null}", r#"{"b":"c"}"#),
        ("{a: [b]}", "{a: c}", r#"{"a":"c"}"#),
        ("{a: c}", "{a: [null]}", r#"{"a":[null]}"#),
        ("{a: {b: c}}", "{a: {b: d, c: null}}", r#"{"a":{"b":"d"}}"#),
        ("{e: null}", "{a: 1}", r#"{"a":1,"e":null}"#),
        ("{a: 1, a: 2}", "{a: {b: {c: null}}}", r#"{"a":{"b":{}}}"#),
    ];
    for (target, change, merged) in cases {
        assert_eq!(patched(target, change).0, merged);
    }
}

#[test]
fn a_patch_that_misses_its_target_says_so() {
    let target = "{Plant: {required: [a]}}";
    let cases = [
        ("{Plnat: {required: []}}", "patch-mismatch /Plnat Some(\"did you mean `Plant`"),
        ("{Plant: {requierd: null}}", "patch-mismatch /Plant/requierd Some(\"did you mean `req"),
        ("{Plant: {required: {0: b}}}", "invalid-patch /Plant/required Some(\"write the whole"),
        ("[{op: remove, path: /Plant}]", "invalid-patch  Some(\"write the keys"),
        ("{overlay: 1.0.0, actions: []}", "invalid-patch  Some(\"write the keys"),
        ("Plant", "invalid-patch  Some(\"write the keys"),
    ];
    for (change, expected) in cases {
        let (_, found) = patched(target, change);
        assert!(matches!(&found[..], [only] if only.starts_with(expected)), "{found:?}");
    }
    assert_eq!(patched(target, "{Plants: {type: array}}").1, [""; 0]);
}

#[test]
fn forward_compatible_takes_new_values_tags_and_keys() {
    let schemas = "
        Event: {oneOf: [{$ref: '@Door'}, {$ref: '@Alarm'}]},
        Door: {oneOf: [{$ref: '@Opened'}, {$ref: '@Closed'}]},
        Opened: {type: object, required: [k, by], properties: {k: {enum: [opened]}, by: {enum: [key, card]}}, additionalProperties: false},
        Closed: {type: object, required: [k], properties: {k: {enum: [closed]}}},
        Alarm: {type: object, required: [k, level], properties: {k: {const: alarm}, level: {$ref: '@Level'}}},
        Level: {oneOf: [{const: 1}, {const: 2}]}";
    let later =
        "{k: opened, by: face}, {k: opened, by: key, at: 1}, {k: alarm, level: 3}, {k: flood}";
    let wrong = "{k: opened}, {k: opened, by: 1}, {k: alarm}, {k: alarm, level: 1.5}, {k: 1}, {}";
    Trial::of_schemas("3.1.0", schemas, "").judges("Event", "{k: closed}", later);
    let trial = Trial::of_schemas("3.1.0", schemas, "forward_compatible");
    trial.judges("Event", &format!("{later}, {{k: closed}}, {{k: alarm, level: 1}}"), wrong);
}

#[test]
fn forward_compatible_refuses_nothing_that_was_valid() {
    let schemas = "
        Either: {oneOf: [{properties: {a: {}}, additionalProperties: false}, {properties: {b: {}}, additionalProperties: false}]},
        Ruled: {properties: {role: {enum: [admin, guest]}}, if: {properties: {role: {enum: [admin]}}}, then: {required: [key]}},
        Negated: {not: {enum: [root]}}";
    let trial = Trial::of_schemas("3.1.0", schemas, "forward_compatible");
    trial.judges("Either", "{a: 1}, {b: 1}", "");
    trial.judges("Ruled", "{role: guest}, {role: auditor}", "{role: admin}");
    trial.judges("Negated", "user", "root");
}

#[test]
fn forward_compatible_takes_the_tag_of_a_listed_object_for_a_known_one() {
    let branches = [
        "{const: {k: none}}",
        "{enum: [text, {k: none}]}",
        "{$ref: '@None'}",
        "{type: object, allOf: [$ref: '@None']}",
        "{oneOf: [$ref: '@None', const: 1]}",
    ];
    for branch in branches {
        let schemas = format!(
            "A: {{oneOf: [{branch}, $ref: '@Cat', $ref: '@Dog']}}, None: {{const: {{k: none}}}},
            Cat: {{type: object, required: [k], properties: {{k: {{const: cat}}}}}},
            Dog: {{type: object, required: [k], properties: {{k: {{const: dog}}}}}}"
        );
        let trial = Trial::of_schemas("3.1.0", &schemas, "forward_compatible");
        trial.judges("A", "{k: none}, {k: cat}", "{k: none, more: 1}, {}");
    }
}

fn resource(schema: &str, settings: &str) -> Trial {
    let text = format!(
        "{{apiVersion: apiextensions.k8s.io/v1, kind: CustomResourceDefinition, spec: {{
        names: {{kind: Kite}}, versions: [{{name: v1, schema: {{openAPIV3Schema: {schema}}}}}]}}}}"
    );
    Trial::of(&text, settings)
}

#[test]
fn a_resource_may_leave_out_what_a_cluster_fills_in_and_hold_the_nulls_that_it_drops() {
    let spec = "{type: object, required: [tails, name], minProperties: 2, allOf: [required: [tails]],
        properties: {
            tails: {type: integer, default: 1}, name: {type: string}, size: {type: string, enum: [s]},
            port: {x-kubernetes-int-or-string: true, anyOf: [type: integer, type: string]},
            list: {type: array, items: {type: object, required: [a], properties: {a: {type: string, default: a}}}},
            map: {type: object, additionalProperties: {type: object, properties: {a: {type: string}}}},
            pick: {type: object, properties: {a: {type: string}, b: {type: string}, c: {type: string}},
                oneOf: [required: [a], required: [b]]}}}";
    let taken = "{name: a}, {name: a, tails: null}, {name: a, tails: 1, size: null, port: null},
        {name: a, tails: 1, list: [{}, {a: null}]}, {name: a, tails: 1, map: {k: {a: null}}},
        {name: a, tails: 1, pick: null}, {name: a, tails: 1, pick: {a: a, c: null}}";
    let refused =
        "{}, {name: null}, {name: a, tails: a}, {name: a, size: m}, {name: a, list: [null]},
        {name: a, pick: {a: null}}, {name: a, pick: {a: a, b: b}}";
    for edition in ["edition=1", "edition=2"] {
        resource(spec, edition).judges("Kite", "{name: a, tails: 1}", taken);
        resource(spec, &format!("{edition}; lenient")).judges("Kite", taken, refused);
    }
    let plain =
        Trial::of_schemas("3.0.3", "A: {required: [a], properties: {a: {default: 1}}}", "lenient");
    plain.judges("A", "{a: 1}", "{}");
}

#[test]
fn a_resource_has_the_formats_of_a_cluster() {
    let cases = [
        ("uri", "/ready", "ready"),
        ("email", "'Ann <a@b>'", "a"),
        ("uuid", "0123456789abcdef0123456789abcdef", "a"),
        ("time", "'09:30'", ""),
        ("regex", "'(?P<a>x)'", ""),
        ("datetime", "2024-01-01T00:00:00Z", "junk"),
        ("cidr", "192.0.2.0/24", "junk"),
    ];
    for (format, valid, invalid) in cases {
        let schema = format!("{{type: string, format: {format}}}");
        resource(&schema, "lenient").judges("Kite", valid, invalid);
        resource(&schema, "lenient; formats=ignore").judges("Kite", invalid, "");
    }
}
