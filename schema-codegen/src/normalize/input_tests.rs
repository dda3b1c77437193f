//! Swagger, OpenAPI 3.2, Kubernetes, malformed keywords, and files that are no schemas.

use crate::compile::Trial;

#[test]
fn swagger_has_its_own_null_and_files() {
    let schemas = "A: {type: string, x-nullable: true}, B: {type: file}, C: {$ref: '@A'},
        D: {type: string, format: int-or-string}, E: {minimum: 0, exclusiveMinimum: true}";
    let strict = Trial::of_schemas("2.0", schemas, "");
    assert_eq!(strict.findings(), ["warning nonstandard-keyword"; 2]);
    strict.judges("C", "a", "null");
    strict.judges("D", "http", "80");
    let trial = Trial::of_schemas("2.0", schemas, "lenient");
    assert_eq!((trial.names(), trial.findings()), ("A B C D E".into(), vec![]));
    trial.judges("C", "null, a", "1");
    trial.judges("B", "a", "null");
    trial.judges("D", "80, http", "1.5, null");
    trial.judges("E", "1", "0");
    assert_eq!(Trial::of("swagger: '1.2'", "").findings()[0], "error invalid-schema");
}

#[test]
fn self_is_the_base_and_ids_under_paths_are_found() {
    let text = "{openapi: 3.2.0, $self: 'https://example.com/api', components: {schemas: {
        A: {allOf: [$ref: 'https://example.com/api#/components/schemas/B', $ref: '#short']}, B: {type: string}}},
        paths: {/a: {get: {parameters: [{name: a, in: path, schema: {$anchor: short, maxLength: 1}}]}}}}";
    Trial::of(text, "").judges("A", "a", "1, ab");
}

#[test]
fn an_unknown_dialect_is_not_dropped_in_silence() {
    let text = "{openapi: 3.1.0, jsonSchemaDialect: 'urn:other', components: {schemas: {A: {}}}}";
    assert_eq!(Trial::of(text, "").findings(), ["warning unknown-metaschema"]);
}

fn definition(group: &str, kind: &str, rest: &str) -> String {
    format!(
        "{{apiVersion: apiextensions.k8s.io/v1, kind: CustomResourceDefinition,
        spec: {{group: {group}, names: {{kind: {kind}}}, {rest}}}}}"
    )
}

#[test]
fn each_version_of_a_resource_gets_a_type() {
    let version =
        |name| format!("{{name: {name}, schema: {{openAPIV3Schema: {{required: [{name}]}}}}}}");
    let one = definition("a.org", "Kiln", &format!("versions: [{}]", version("v1")));
    let two =
        definition("a.org", "Pot", &format!("versions: [{}, {}]", version("v1"), version("v2")));
    let old = definition(
        "b.org",
        "Kiln",
        "validation: {openAPIV3Schema: {type: object}}, versions: [name: v1, name: v2]",
    );
    let other = "{apiVersion: v1, kind: Namespace}";
    assert_eq!(Trial::of(&one, "").names(), "Kiln");
    assert_eq!(Trial::of(&one, "name=Oven").names(), "Oven");
    let stream = format!("---\n# notes\n---\n{other}\n---\n{one}\n---\n{two}\n---\n");
    let list = format!("{{apiVersion: v1, kind: List, items: [{one}, {other}, {two}]}}");
    for text in [&stream, &list] {
        let trial = Trial::of(text, "");
        assert_eq!((trial.names(), trial.findings()), ("Kiln PotV1 PotV2".into(), vec![]));
        trial.judges("PotV2", "{v2: 1}", "{v1: 1}");
        assert_eq!(Trial::of(text, "only=Pot").names(), "PotV1 PotV2");
    }
    let trial = Trial::of(&format!("{one}\n---\n{old}"), "");
    assert_eq!(trial.names(), "AOrgKiln BOrgKilnV1 BOrgKilnV2");
    trial.judges("BOrgKilnV2", "{}", "1");
}

#[test]
fn a_resource_has_the_keywords_of_kubernetes() {
    let schema = r"validation: {openAPIV3Schema: {properties: {
        port: {x-kubernetes-int-or-string: true, nullable: true}, wait: {format: duration},
        set: {type: array, x-kubernetes-list-type: set}, id: {pattern: '^[[:alpha:]]\z'},
        inner: {type: object, x-kubernetes-embedded-resource: true, x-kubernetes-validations: [rule: a]}}}}";
    let trial = Trial::of(&definition("a.org", "Kiln", schema), "");
    assert_eq!(trial.findings(), ["note nonstandard-keyword"]);
    let valid = "{port: null}, {port: 1, wait: 1h, id: a, inner: {apiVersion: v1, kind: Pod}}";
    trial.judges("Kiln", valid, "{port: []}, {set: [1, 1]}, {inner: {}}, {id: '1'}");
}

#[test]
fn a_file_that_gives_no_type_says_so() {
    let manifest = "{apiVersion: v1, kind: Pod, metadata: {name: a}}";
    let cases = [
        (manifest, "warning not-a-schema"),
        ("{asyncapi: 3.0.0, channels: {}}", "warning no-types"),
        ("{name: demo, version: 1.0.0, description: A package}", "warning not-a-schema"),
        (&format!("{manifest}\n---\n{manifest}"), "error invalid-schema"),
        (&definition("a.org", "Kiln", "versions: [name: v1]"), "warning no-types"),
        ("{openapi: 3.0.3, paths: {}}", "warning no-types"),
        ("{swagger: '2.0', paths: {}}", "error no-types"),
    ];
    for (text, finding) in cases {
        assert_eq!(Trial::of(text, "").findings(), [finding], "{text}");
    }
    for text in ["{}", "true", "{title: Anything, x-note: a}", "{$defs: {}, other: 1}"] {
        assert_eq!(Trial::of(text, "").findings(), [""; 0], "{text}");
    }
}

#[test]
fn a_malformed_keyword_with_one_meaning_is_read_so() {
    let cases = [
        ("3.1.0", "minimum: 0, exclusiveMinimum: true", "1", "0"),
        ("3.1.0", "maximum: 0, exclusiveMaximum: false", "0", "1"),
        ("3.0.3", "exclusiveMaximum: 5", "4", "5"),
        (
            "3.0.3",
            "properties: {a: {required: true}, b: {}}, required: [b]",
            "{a: 1, b: 1}",
            "{a: 1}, {b: 1}",
        ),
        ("3.1.0", "properties: {a: {required: false}}", "{}", ""),
        ("3.1.0", "properties: {a: {}}, required: a", "{a: 1}", "{}"),
        ("3.1.0", "properties: {200: {}}, required: [200]", "{200: 1}", "{}"),
        ("3.1.0", "maxLength: '2'", "ab", "abc"),
        ("3.1.0", "additionalProperties: 'false'", "{}", "{a: 1}"),
        ("3.0.3", "type: string, nullable: 'true'", "null", "1"),
        (
            "3.1.0",
            "items: [type: string, true], additionalItems: false",
            "[a, 1]",
            "[1], [a, 1, 1]",
        ),
        ("3.0.3", "type: [string, 'null']", "a, null", "1"),
        ("3.1.0", "type: [string, null]", "a, null", "1"),
        ("3.1.0", "type: null", "null", "1"),
        ("3.1.0", "type: null, minimum: 1", "1", "0"),
        ("3.1.0", "type: String", "a", "1"),
        ("3.1.0", "type: int", "1", "1.5"),
        ("3.1.0", "type: any", "1, a", ""),
        ("3.1.0", "type: string, enum: null", "a", "1"),
        ("3.1.0", "type: object, properties: []", "{}", "1"),
        ("3.1.0", "properties: {a: null}, additionalProperties: false", "{a: 1}", "{b: 1}"),
        ("3.1.0", "allOf: {type: string}", "a", "1"),
        ("3.1.0", "$ref: '#/definitions/B'", "a", "1"),
        ("2.0", "$ref: B", "a", "1"),
        ("3.1.0", "$id: a, items: {$ref: '@B'}", "[a]", "[1]"),
        ("3.1.0", "type: array, items: {$recursiveRef: '#'}", "[[]]", "[1]"),
    ];
    for (version, schema, valid, invalid) in cases {
        let schemas = format!("A: {{{schema}}}, B: {{type: string}}");
        let trial = Trial::of_schemas(version, &schemas, "edition=2");
        assert_eq!(trial.findings(), ["warning invalid-keyword"], "{schema}");
        trial.judges("A", valid, invalid);
    }
}

#[test]
fn one_with_several_meanings_stays_an_error() {
    for schema in [
        "enum: 'a, b'",
        "oneOf: []",
        "required: 'a, b'",
        "type: date",
        "maxLength: many",
        "oneOf: {a: {}}",
    ] {
        let trial = Trial::of_schemas("3.1.0", &format!("A: {{{schema}}}"), "");
        assert_eq!(trial.findings()[0], "error invalid-keyword", "{schema}");
    }
}

#[test]
fn the_first_edition_ignores_what_it_always_has() {
    let schemas = "A: {items: {$recursiveRef: '#'}, type: array}";
    Trial::of_schemas("3.1.0", schemas, "").judges("A", "[1]", "");
    let schemas = "A: {properties: {a: {$ref: '@B', required: true}}}, B: {type: string, format: int-or-string}";
    Trial::of_schemas("3.0.3", schemas, "").judges("A", "{}", "{a: 1}");
}
