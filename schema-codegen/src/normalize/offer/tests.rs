//! Types for operations, and `only`.

use crate::compile::Trial;

const GARDEN: &str = r"
openapi: 3.2.0
paths:
  /plants:
    parameters:
      - {name: limit, in: query, schema: {anyOf: [type: string, type: 'null']}}
      - $ref: '#/components/parameters/Order'
    get:
      operationId: plants/list
      tags: [plants]
      parameters:
        - {name: limit, in: query, required: true, schema: {type: integer}}
        - {name: ids, in: query, explode: false, schema: {type: array, items: {type: integer}}}
        - {name: size, in: query, style: deepObject, schema: {properties: {min: {type: integer}}}}
        - {name: token, in: header, required: true, schema: {type: string}}
      responses:
        default: {$ref: '#/components/responses/Problem'}
        200:
          content:
            application/vnd.garden.brief+json: {schema: {type: integer}}
            application/json; charset=utf-8: {schema: {type: array, items: {$ref: '#/components/schemas/Plant'}}}
            text/plain: {schema: {type: string}}
    post:
      operationId: createPlant
      tags: [plants]
      requestBody: {$ref: '#/components/requestBodies/Seed'}
      responses:
        202: {content: {application/json: {schema: {type: boolean}}}}
        201: {content: {application/json: {$ref: '#/components/mediaTypes/Plant'}}}
        200: {description: Nothing new}
      callbacks:
        onBloom:
          '{$request.body#/url}':
            post: {requestBody: {content: {application/json: {schema: {type: number}}}}}
  /beds/{id}:
    query:
      parameters: [{name: q, in: querystring, content: {application/x-www-form-urlencoded: {schema: {required: [q]}}}}]
      responses: {default: {content: {application/jsonl: {itemSchema: {type: string}}}}}
    additionalOperations:
      COPY: {requestBody: {content: {application/x-www-form-urlencoded: {schema: {required: [to]}}}}}
    delete:
      operationId: clearBed
      requestBody: {content: {multipart/form-data: {schema: {properties: {}, additionalProperties: false}}}}
webhooks:
  frost: {post: {requestBody: {content: {application/json: {schema: {type: 'null'}}}}}}
components:
  schemas:
    Plant: {type: object, properties: {soil: {$ref: '#/components/schemas/org.garden.Soil'}}}
    org.garden.Soil: {type: string}
    Tool: {properties: {grip: {enum: [wood]}}}
  parameters:
    Order: {name: order, in: query, schema: {enum: [up, down]}}
  requestBodies:
    Seed: {content: {application/json: {schema: {required: [name]}}}}
  responses:
    Problem: {content: {application/problem+json: {schema: {required: [title]}}}}
  mediaTypes:
    Plant: {schema: {$ref: '#/components/schemas/Plant'}}
";

#[test]
fn operations_get_types_in_the_second_edition() {
    assert_eq!(Trial::of(GARDEN, "").names(), "Plant OrgGardenSoil Tool");
    let trial = Trial::of(GARDEN, "edition=2");
    let expected = "Plant OrgGardenSoil Tool SeedRequest ProblemResponse PlantsListQuery \
        PlantsListResponse PlantsListResponseBrief PlantsListErrorResponse CreatePlantQuery \
        CreatePlantRequest CreatePlantResponse CreatePlantAcceptedResponse CreatePlantOnBloomRequest \
        QueryBedsIdQuery QueryBedsIdResponseItem CopyBedsIdRequest FrostRequest";
    assert_eq!((trial.names(), trial.findings()), (expected.into(), vec![]));
    trial.judges("PlantsListResponse", "[{soil: clay}]", "[{soil: 1}], 1");
    trial.judges("PlantsListErrorResponse", "{title: a}", "{}");
    trial.judges("CreatePlantRequest", "{name: a}", "{}");
    let graph = trial.0.graph.as_ref().unwrap();
    let ours =
        trial.named().into_iter().filter(|(_, id)| graph[*id].origin.is_named_after_operation);
    assert_eq!(ours.count(), trial.named().len() - 3);
}

#[test]
fn a_query_has_the_keys_of_its_query_string() {
    let trial = Trial::of(GARDEN, "edition=2");
    let invalid =
        "{}, {limit: a}, {limit: 1, order: left}, {limit: 1, ids: [1]}, {limit: 1, 'size[min]': a}";
    trial.judges("PlantsListQuery", "{limit: 1, order: up, ids: '1,2', 'size[min]': 3}", invalid);
    trial.judges("CreatePlantQuery", "{}, {limit: a}", "{limit: 1}, {limit: null}");
}

#[test]
fn swagger_has_its_bodies_among_the_parameters() {
    let text = "
swagger: '2.0'
parameters: {Note: {name: note, in: body, schema: {required: [text]}}}
paths:
  /a:
    put: {parameters: [$ref: '#/parameters/Note'], responses: {200: {schema: {type: file}}, 404: {schema: {type: string}}}}
    post:
      parameters:
        - {name: photo, in: formData, type: file, required: true}
        - {name: n, in: query, type: integer, maximum: 5, required: true}
        - {name: all, in: query, type: array, collectionFormat: multi, items: {type: integer}}
";
    let trial = Trial::of(text, "edition=2");
    let expected = "NoteRequest PutARequest PutANotFoundResponse PostAQuery PostARequest";
    assert_eq!((trial.names(), trial.findings()), (expected.into(), vec![]));
    trial.judges("PutARequest", "{text: a}", "{}");
    trial.judges("PostARequest", "{photo: a}", "{}");
    trial.judges("PostAQuery", "{n: 5, all: [1]}", "{n: 6}, {}");
}

#[test]
fn only_takes_names_operations_tags_and_pointers() {
    let copy = "CopyBedsIdRequest";
    let cases = [
        ("Plant", "Plant OrgGardenSoil"),
        ("org.garden.Soil", "OrgGardenSoil"),
        ("Soil", "OrgGardenSoil"),
        ("T*l", "Tool"),
        ("Spade; rename=Tool=Spade", "Tool"),
        ("Tool; only=FrostRequest", "Tool FrostRequest"),
        ("CreatePlantRequest", "SeedRequest CreatePlantRequest"),
        ("COPY /beds/{id}", copy),
        ("/paths/~1beds~1%7Bid%7D/additionalOperations", copy),
        ("#/components/schemas/Tool/properties/grip", "ToolGrip"),
        (
            "/paths/~1plants/get/responses/200/content/text~1plain/schema",
            "PlantsListResponse200TextPlain",
        ),
        (
            "test.yaml#/webhooks/frost/post/requestBody/content/application~1json/schema",
            "FrostRequest",
        ),
        (
            "createPlant",
            "Plant OrgGardenSoil SeedRequest CreatePlantQuery CreatePlantRequest \
            CreatePlantResponse CreatePlantAcceptedResponse CreatePlantOnBloomRequest",
        ),
    ];
    for (selector, names) in cases {
        let trial = Trial::of(GARDEN, &format!("only={selector}"));
        assert_eq!((trial.names(), trial.findings()), (names.into(), vec![]), "{selector}");
    }
    let names = |settings| Trial::of(GARDEN, settings).names();
    assert_eq!(names("only=*"), names("edition=2"));
    assert_eq!(names("only=tag:plants"), names("only=createPlant; only=plants/list"));
}

#[test]
fn a_selector_that_picks_nothing_is_one_error_with_a_suggestion() {
    let cases = [
        ("Plnat", "`Plant`"),
        ("createPlants", "`createPlant`"),
        ("plants", "`tag:plants`"),
        ("tag:plant", "`tag:plants`"),
        ("/plants", "`GET /plants`"),
        ("/components/schemas/Tol", "`#/components/schemas/Tool`"),
        ("/openapi", "no schema"),
        ("clearBed", "has a type"),
    ];
    for (selector, help) in cases {
        let trial = Trial::of(GARDEN, &format!("only={selector}"));
        assert_eq!(trial.findings(), ["error invalid-option"], "{selector}");
        assert!(
            trial.helps().contains(help) && trial.0.diagnostics[0].span.is_some(),
            "{}",
            trial.helps()
        );
    }
}

#[test]
fn what_is_not_selected_is_not_read() {
    let text = "{openapi: 3.0.3, paths: {/a: {get: {parameters: [$ref: '#/no']}}, /b: {$ref: '#/no'}},
        components: {schemas: {A: {type: string}, B: {type: strng, title: a, title: b, items: !odd {}}}}}";
    let (whole, part) = (Trial::of(text, "edition=2"), Trial::of(text, "edition=2; only=A"));
    assert_eq!(whole.findings().len(), 5, "{:?}", whole.findings());
    assert_eq!((part.findings(), part.0.graph.unwrap().nodes.len()), (vec![], 1));
}

#[test]
fn a_selected_base_brings_its_children() {
    let schemas = "Pet: {required: [kind], discriminator: {propertyName: kind}}, Other: {},
        Dog: {allOf: [$ref: '@Pet']}, Puppy: {allOf: [$ref: '@Dog', required: [age]]}";
    let trial = Trial::of_schemas("3.0.3", schemas, "only=Pet");
    assert_eq!(trial.names(), "Pet Dog Puppy");
    trial.judges("Pet", "{kind: Dog}, {kind: Puppy, age: 1}", "{kind: Puppy}");
}

#[test]
fn only_and_rename_reach_any_schema() {
    let plain =
        "{title: Shop, properties: {id: {type: integer}}, $defs: {a: {type: string}, b: {}}}";
    assert_eq!(Trial::of(plain, "only=a").names(), "A");
    assert_eq!(Trial::of(plain, "only=Shop; only=b").names(), "Shop B");
    assert_eq!(Trial::of(plain, "only=/properties/id").names(), "ShopId");
    let pointer = "/webhooks/frost/post/requestBody/content/application~1json/schema";
    let trial = Trial::of(GARDEN, &format!("rename={pointer}=Cold"));
    let (_, id) = trial.named().pop().unwrap();
    assert_eq!(trial.0.graph.unwrap()[id].custom.rename.as_deref(), Some("Cold"));
}

#[test]
fn references_between_operations_end() {
    let text = "{openapi: 3.1.0, paths: {/a: {post: {operationId: a, callbacks: {b: {$ref: '#/components/callbacks/B'}}}},
          /c: {post: {operationId: a, requestBody: {$ref: '#/paths/~1c/post/requestBody'}}}},
        components: {callbacks: {B: {url: {post: {callbacks: {again: {$ref: '#/components/callbacks/B'}},
          requestBody: {content: {application/json: {schema: {}}}}}}}}}}";
    assert_eq!(Trial::of(text, "edition=2").findings(), ["error ref-cycle"]);
    let lenient = Trial::of(text, "edition=2; lenient");
    assert_eq!(
        (lenient.names(), lenient.findings()),
        ("ABRequest".into(), vec!["warning broken-keyword".into()])
    );
}

#[test]
fn callbacks_that_multiply_past_the_limit_are_refused() {
    let level = |n: usize| {
        let next = format!("{{$ref: '#/components/callbacks/C{}'}}", n + 1);
        format!("C{n}: {{{}: {{post: {{callbacks: {{a: {next}, b: {next}}}}}}}}},", "u".repeat(500))
    };
    let levels: String = (0..30).map(level).collect();
    let text = format!(
        "{{openapi: 3.1.0, components: {{callbacks: {{{levels} C30: {{}}}}}},
        paths: {{/a: {{post: {{callbacks: {{a: {{$ref: '#/components/callbacks/C0'}}}}}}}}}}}}"
    );
    assert_eq!(Trial::of(&text, "edition=2").findings(), ["error limit"]);
}

/// A description whose one operation, `find`, has the query parameter `p`.
fn with_parameter(version: &str, style: &str, schema: &str) -> Trial {
    let text = format!(
        "{{openapi: {version}, paths: {{/a: {{get: {{operationId: find, parameters: [
            {{name: p, in: query, required: true, {style} schema: {schema}}}]}}}}}},
        components: {{schemas: {{Ids: {{type: array, items: {{type: integer}}}},
            Span: {{type: object, required: [low], properties: {{low: {{type: integer}}}}}}}}}}}}"
    );
    Trial::of(&text.replace('@', "#/components/schemas/"), "edition=2")
}

/// Other ways to write a reference to a definition, with the version of OpenAPI that has them.
fn wrappers(name: &str) -> [(&'static str, String); 7] {
    let plain = format!("{{$ref: '@{name}'}}");
    [
        ("3.1.0", format!("{{allOf: [{plain}], description: a}}")),
        ("3.1.0", format!("{{anyOf: [{plain}, {{type: 'null'}}]}}")),
        ("3.1.0", format!("{{oneOf: [{{const: null}}, {{allOf: [{plain}]}}]}}")),
        ("3.1.0", format!("{{oneOf: [{plain}]}}")),
        ("3.0.3", format!("{{allOf: [{plain}], nullable: true}}")),
        ("3.0.3", format!("{{$ref: '@{name}', type: string}}")),
        ("3.0.3", plain),
    ]
}

#[test]
fn a_list_is_one_text_however_its_schema_is_spelled() {
    let others = [
        "{items: {type: integer}}",
        "{type: List, items: {type: int}}",
        "{oneOf: [type: integer, $ref: '@Ids']}",
    ];
    for (version, schema) in
        wrappers("Ids").into_iter().chain(others.map(|it| ("3.1.0", it.into())))
    {
        for style in ["explode: false,", "style: pipeDelimited,"] {
            with_parameter(version, style, &schema).judges("FindQuery", "{p: '1,2'}", "{p: [1]}");
        }
        with_parameter(version, "", &schema).judges("FindQuery", "{p: [1]}", "{p: [a]}, {}");
    }
    for (version, schema) in wrappers("Ids") {
        with_parameter(version, "", &schema).judges("FindQuery", "", "{p: null}");
    }
}

#[test]
fn an_object_has_a_key_for_each_property_however_its_schema_is_spelled() {
    for (version, schema) in wrappers("Span") {
        with_parameter(version, "", &schema).judges("FindQuery", "{low: 1}", "{low: a}, {}");
        let deep = with_parameter(version, "style: deepObject,", &schema);
        deep.judges("FindQuery", "{'p[low]': 1}", "{'p[low]': a}, {p: {low: 1}}");
    }
    let narrowed = "{allOf: [$ref: '@Span', properties: {low: {minimum: 0}}]}";
    with_parameter("3.1.0", "", narrowed).judges("FindQuery", "{low: 0}", "{low: -1}, {low: a}");
    let beside = "{$ref: '@Span', properties: {high: {type: integer}}}";
    with_parameter("3.1.0", "", beside).judges("FindQuery", "{low: 0}", "{low: 0, high: a}");
    let either = "{anyOf: [$ref: '@Span', {type: object, properties: {low: {enum: [any]}}}]}";
    with_parameter("3.1.0", "", either).judges("FindQuery", "{low: 1}, {low: any}, {}", "{low: a}");
    let deep = with_parameter("3.1.0", "style: deepObject,", either);
    deep.judges("FindQuery", "{p: {low: 1}}", "{'p[low]': 1}");
}

#[test]
fn a_map_takes_the_keys_that_are_its_own() {
    let map = "{type: object, additionalProperties: {type: integer}}";
    let deep = with_parameter("3.1.0", "style: deepObject,", map);
    deep.judges("FindQuery", "{'p[a]': 1, pa: a}", "{'p[a]': a}");
    with_parameter("3.1.0", "", map).judges("FindQuery", "{a: 1}", "{a: a}");
}

#[test]
fn a_parameter_that_refers_to_itself_is_an_error_and_no_hang() {
    let own = "{anyOf: [$ref: '#/paths/~1a/get/parameters/0/schema', type: integer]}";
    assert!(with_parameter("3.1.0", "", own).findings().contains(&"error ref-cycle".into()));
}
