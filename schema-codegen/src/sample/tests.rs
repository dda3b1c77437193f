use crate::{Builder, Samples, Sampling};
use serde_json::{Value, json};

fn builder(yaml: &str) -> Builder {
    Builder::inline("test.yaml", yaml)
}

#[track_caller]
fn sample(yaml: &str, sampling: Sampling) -> Samples {
    builder(yaml).sample(&sampling).unwrap_or_else(|error| panic!("{yaml}: {error}"))
}

fn values(samples: &Samples) -> Vec<Value> {
    samples.documents().iter().map(|it| serde_json::from_str(it.json()).unwrap()).collect()
}

fn unreached(samples: &Samples) -> Vec<String> {
    samples.unreached().iter().map(ToString::to_string).collect()
}

/// The documents of a schema that is reached in full.
#[track_caller]
fn covering(yaml: &str) -> Vec<Value> {
    let samples = sample(yaml, Sampling::new());
    assert!(samples.unreached().is_empty(), "{yaml}: {:?}", unreached(&samples));
    assert_eq!(samples.variants_reached(), samples.variants(), "{yaml}");
    values(&samples)
}

#[test]
fn finds_the_only_value() {
    let cases = [
        (
            "{type: integer, minimum: 100, maximum: 130, allOf: [{multipleOf: 6}, {multipleOf: 10}]}",
            json!(120),
        ),
        (
            "{type: number, exclusiveMinimum: 0.2, exclusiveMaximum: 0.4, multipleOf: 0.1}",
            json!(0.3),
        ),
        (
            "{type: integer, exclusiveMinimum: 9007199254740992, maximum: 9007199254740993}",
            json!(9_007_199_254_740_993_u64),
        ),
        ("{type: integer, minimum: 1, maximum: 3, not: {enum: [1, 2]}}", json!(3)),
        ("{type: string, pattern: '^(ab)+$', minLength: 5, maxLength: 7}", json!("ababab")),
        (r"{type: string, pattern: '^(x)-\1$'}", json!("x-x")),
        ("{type: string, maxLength: 0}", json!("")),
        (
            "{type: array, prefixItems: [{const: 1}, {enum: [1, 2]}], minItems: 2, maxItems: 2, uniqueItems: true}",
            json!([1, 2]),
        ),
        ("{type: array, maxItems: 2, items: {const: 1}, not: {uniqueItems: true}}", json!([1, 1])),
        (
            "{type: object, minProperties: 1, propertyNames: {const: a}, additionalProperties: {const: 1}}",
            json!({"a": 1}),
        ),
    ];
    for (yaml, only) in cases {
        assert_eq!(values(&sample(yaml, Sampling::new().count(3))), [only], "{yaml}");
    }
}

#[test]
fn satisfies_rules_that_meet() {
    for yaml in [
        r"{type: string, pattern: '^(?=.*[A-Z])(?=.*\d)(?=.*[!#])(?!.*aa).{12,16}$'}",
        "{type: string, allOf: [{pattern: '^v'}, {pattern: '[0-9]$'}], minLength: 20}",
        r"{type: string, pattern: '^\p{Script=Greek}{3}$'}",
        "{type: string, pattern: '^[a-z]+$', not: {pattern: '[a-m]'}}",
        "{type: number, exclusiveMinimum: 0, exclusiveMaximum: 1e-9}",
        "{type: number, not: {type: integer}, minimum: 7}",
        "{type: array, minItems: 40, uniqueItems: true, items: {type: string, format: email}}",
        "{type: array, minItems: 30, uniqueItems: true, items: {type: integer, multipleOf: 7}}",
        "{type: array, minItems: 3, uniqueItems: true, items: {type: object, required: [a]}}",
        "{type: array, minItems: 4, contains: {const: 1}, minContains: 2, maxContains: 2}",
        "{type: array, prefixItems: [{type: string}], contains: {type: 'null'}, unevaluatedItems: false}",
        "{type: object, minProperties: 3, patternProperties: {'^[0-9]{3}$': {}}, additionalProperties: false}",
        "{type: object, required: [b], anyOf: [{properties: {a: {}}}, {properties: {b: {}}}], unevaluatedProperties: false}",
        "{type: object, properties: {a: {}, b: {}}, oneOf: [{required: [a]}, {required: [b]}], dependentRequired: {b: [c]}}",
        "{oneOf: [{type: number, multipleOf: 2}, {type: number, multipleOf: 3}]}",
        "{type: object, required: [next], properties: {next: {anyOf: [{$ref: '#'}, {type: 'null'}]}}}",
    ] {
        assert!(!covering(yaml).is_empty());
    }
}

#[test]
fn starts_from_examples_defaults_formats_and_names() {
    let yaml = "{type: object, properties: {
        size: {type: integer, default: 12}, code: {type: string, examples: [7, AB-1]},
        id: {type: string, format: date}, replyEmail: {type: string}, port: {type: integer},
        text: {type: string, contentMediaType: application/json}}}";
    let samples = sample(yaml, Sampling::new());
    let [document] = &values(&samples)[..] else { panic!("{samples:?}") };
    assert!(samples.documents()[0].json().starts_with(r#"{"size":12,"code":"AB-1","id":"20"#));
    assert!(document["replyEmail"].as_str().unwrap().contains("@example."));
    assert!(document["port"].as_u64().unwrap() >= 443);
    assert!(serde_json::from_str::<Value>(document["text"].as_str().unwrap()).is_ok());

    let yaml =
        "{properties: {a: {type: integer}, b: {type: integer}}, examples: [{a: x}, {a: 77}]}";
    let documents = covering(yaml);
    assert_eq!((&documents[0], documents.len()), (&json!({"a": 77}), 2));
}

#[test]
fn uses_every_variant_in_few_documents() {
    let documents = covering(
        "{type: object, required: [kind],
          properties: {kind: {enum: [a, b, c]}, size: {enum: [s, m]}, note: {type: [string, 'null']}},
          if: {properties: {kind: {const: b}}}, then: {required: [x]}, else: {not: {required: [x]}}}",
    );
    let kinds: Vec<_> =
        documents.iter().map(|it| (it["kind"].clone(), it.get("x").is_some())).collect();
    assert_eq!(kinds, [(json!("b"), true), (json!("a"), false), (json!("c"), false)]);
}

#[test]
fn reaches_a_definition_through_the_place_that_allows_it() {
    let documents = covering(
        "{properties: {a: {$ref: '#/$defs/mode', const: x}, b: {items: {$ref: '#/$defs/mode'}}},
          $defs: {mode: {enum: [x, y]}}}",
    );
    assert!(documents.iter().any(|it| it["b"] == json!(["y"])), "{documents:?}");
}

#[test]
fn names_what_it_does_not_reach() {
    let yaml = "{type: object, properties: {
        a: {type: integer, minimum: 2, maximum: 1}, b: {maxLength: 1, enum: [x, yy]}}}";
    let samples = sample(yaml, Sampling::new());
    assert_eq!(
        unreached(&samples),
        ["#/properties/a: this member", r#"#/properties/b/enum: the value "yy""#]
    );
    assert_eq!((samples.variants_reached(), samples.variants()), (1, 2));
}

#[test]
fn breaks_each_rule_alone() {
    let yaml =
        "{type: object, required: [n], additionalProperties: false, dependentRequired: {s: [l]},
        properties: {
          n: {type: integer, minimum: 10, exclusiveMaximum: 20},
          s: {maxLength: 3, pattern: '^[a-z]*$', not: {const: no}},
          l: {minItems: 1, uniqueItems: true},
          u: {oneOf: [{minimum: 1}, {maximum: 5}]}}}";
    let samples = sample(yaml, Sampling::new().invalid(true));
    let broken = samples.documents().iter().map(|it| it.error().unwrap().schema_path().to_string());
    let broken: Vec<_> = broken.map(|it| it.replace("/properties", "")).collect();
    let rules = "/type /required /additionalProperties /dependentRequired/s /n/type /n/minimum \
        /n/exclusiveMaximum /s/maxLength /s/pattern /s/not /l/minItems /l/uniqueItems /u/oneOf";
    for rule in rules.split(' ') {
        assert!(broken.iter().any(|it| it == rule), "{rule} is not in {broken:?}");
    }
    assert!([json!({"n": 9}), json!({"n": 20})].iter().all(|it| values(&samples).contains(it)));
}

#[test]
fn follows_the_seed_and_the_count() {
    let yaml = "{type: object, properties: {name: {type: string}, n: {type: array, items: {type: integer}}}}";
    let with_seed = |seed| values(&sample(yaml, Sampling::new().count(30).seed(seed)));
    assert_eq!(with_seed(1).len(), 30);
    assert_eq!(with_seed(1), with_seed(1));
    assert_ne!(with_seed(1), with_seed(2));
    assert_eq!(sample(yaml, Sampling::new().count(30).invalid(true)).documents().len(), 30);
    // Pinned, so that a machine which gives other documents fails.
    assert_eq!(with_seed(1)[0], json!({"n": [4], "name": "alpha"}));
}

#[test]
fn tells_what_only_a_function_can_check() {
    let mut builder = builder("{type: string, format: isbn}");
    let samples = builder.format("isbn", "crate::isbn").sample(&Sampling::new()).unwrap();
    assert_eq!(samples.unchecked(), ["the format `isbn`"]);
}

#[test]
fn obeys_rules_across_fields() {
    let mut builder = builder(
        "{type: object, required: [low, high, pin, again], properties: {
            low: {type: integer}, high: {type: integer, exclusiveMinimum: {$data: 1/low}},
            pin: {type: string, pattern: '^[0-9]{6}$'}, again: {const: {$data: 1/pin}}}}",
    );
    for document in
        values(&builder.data_references(true).sample(&Sampling::new().count(5)).unwrap())
    {
        assert!(document["high"].as_i64() > document["low"].as_i64(), "{document}");
        assert_eq!(document["pin"], document["again"]);
    }
}

#[test]
fn gives_up_on_what_has_no_document_of_a_sane_size() {
    let doubling = (0..60).map(|at| {
        let next = format!("{{$ref: '#/$defs/d{}'}}", at + 1);
        format!("d{at}: {{type: object, required: [a, b], properties: {{a: {next}, b: {next}}}}}")
    });
    let doubling = format!(
        "{{$ref: '#/$defs/d0', $defs: {{{}, d60: {{}}}}}}",
        Vec::from_iter(doubling).join(", ")
    );
    for yaml in [
        "{not: {}}",
        "{type: object, required: [next], properties: {next: {$ref: '#'}}}",
        "{type: array, minItems: 3, uniqueItems: true, items: {type: boolean}}",
        "{type: array, minItems: 1000, items: {type: array, minItems: 1000, items: {type: array, minItems: 1000}}}",
        "{type: string, minLength: 18446744073709551615}",
        "{type: string, pattern: '^((a{9999}){9999}){9999}$'}",
        "{type: string, allOf: [{pattern: '^a+$'}, {pattern: '^b+$'}]}",
        &doubling,
    ] {
        let error = builder(yaml).sample(&Sampling::new()).unwrap_err();
        assert_eq!(error.findings()[0].code(), "no-sample", "{yaml}");
    }
}

/// Twelve pigeons in eleven holes, which no search of this kind can refute.
#[test]
fn stops_at_its_limit_of_effort() {
    let has = |pigeon, hole| format!("{{required: [p{pigeon}h{hole}]}}");
    let one_of = |parts: Vec<String>| format!("{{oneOf: [{}]}}", parts.join(", "));
    let pigeons = (0..12).map(|pigeon| one_of((0..11).map(|hole| has(pigeon, hole)).collect()));
    let holes = (0..11).map(|hole| one_of((0..12).map(|pigeon| has(pigeon, hole)).collect()));
    let rules = Vec::from_iter(pigeons.chain(holes)).join(", ");
    let samples = sample(
        &format!("{{type: [object, 'null'], if: {{type: object}}, then: {{allOf: [{rules}]}}}}"),
        Sampling::new(),
    );
    assert_eq!(values(&samples), [Value::Null]);
}
