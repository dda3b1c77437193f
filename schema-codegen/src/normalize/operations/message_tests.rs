use crate::compile::Trial;

const VERSION_2: &str = r"
asyncapi: 2.6.0
channels:
  orchard/{row}/picked:
    subscribe: {operationId: onPicked, tags: [name: harvest], message: {$ref: '#/components/messages/treePicked'}}
  orchard/{row}/watered:
    publish: {message: {payload: {type: object, required: [litres]}}}
  weather:
    publish: {operationId: reportWeather, message: {payload: {type: number}}}
    subscribe:
      message:
        oneOf:
          - {messageId: frost, payload: {required: [degrees]}}
          - {traits: [name: hail], name: ice, payload: {required: [size]}}
          - $ref: '#/components/messages/tree'
          - payload: {$ref: '#/components/schemas/tree'}
components:
  messages:
    treePicked: {payload: {required: [tree], properties: {tree: {$ref: '#/components/schemas/tree'}}}}
    tree: {payload: {$ref: '#/components/schemas/tree'}}
    planted: {payload: {$ref: '#/components/schemas/tree'}}
    row: {payload: {required: [trees]}}
    ping: {summary: No payload}
  schemas:
    tree: {$id: tree, type: object, properties: {row: {$ref: '#/components/schemas/row'}}}
    row: {type: integer}
";

const VERSION_3: &str = r"
asyncapi: 3.0.0
channels:
  picked:
    address: orchard.picked
    messages:
      fromComponents: {$ref: '#/components/messages/treePicked'}
      done: {payload: {type: boolean}}
  watered:
    messages:
      done: {payload: {type: integer}}
      publish.message: {payload: {type: string}}
      subscribe.message: {name: rain, traits: [name: snow], payload: {type: number}}
operations:
  onPicked:
    channel: {$ref: '#/channels/picked'}
    messages: [$ref: '#/channels/picked/messages/fromComponents']
  water:
    channel: {$ref: '#/channels/watered'}
    reply: {messages: [$ref: '#/channels/picked/messages/done']}
components:
  messages:
    treePicked: {payload: {properties: {tree: {$ref: '#/components/schemas/tree'}}}}
  schemas:
    tree: {schemaFormat: 'application/schema+yaml;version=draft-07', schema: {type: object}}
";

#[test]
fn payloads_are_named_after_their_messages_in_every_edition() {
    for edition in ["edition=1", "edition=2"] {
        let trial = Trial::of(VERSION_2, edition);
        let expected = "Tree Row TreePicked Planted RowPayload OrchardWateredMessage \
            ReportWeatherMessage Frost Hail";
        assert_eq!((trial.names(), trial.findings()), (expected.into(), vec![]));
        trial.judges("TreePicked", "{tree: {row: 1}}", "{}, {tree: {row: a}}");
        let trial = Trial::of(VERSION_3, edition);
        let expected = "Tree TreePicked Done WateredDone WateredMessage Rain";
        assert_eq!((trial.names(), trial.findings()), (expected.into(), vec![]));
        trial.judges("TreePicked", "{tree: {}}", "{tree: 1}");
    }
}

#[test]
fn only_takes_messages_channels_operations_and_tags() {
    let cases = [
        (VERSION_2, "treePicked", "Tree Row TreePicked"),
        (VERSION_2, "onPicked", "Tree Row TreePicked"),
        (VERSION_2, "tag:harvest", "Tree Row TreePicked"),
        (VERSION_2, "weather", "Tree Row ReportWeatherMessage Frost Hail"),
        (VERSION_2, "/components/schemas", "Tree Row"),
        (VERSION_3, "orchard.picked", "Tree TreePicked Done"),
        (VERSION_3, "onPicked", "Tree TreePicked"),
        (VERSION_3, "water", "Done WateredDone WateredMessage Rain"),
        (VERSION_3, "/components/messages/treePicked", "Tree TreePicked"),
        (VERSION_3, "/components/messages/treePicked/payload", "TestMessagesTreePickedPayload"),
    ];
    for (text, selector, names) in cases {
        let trial = Trial::of(text, &format!("only={selector}"));
        assert_eq!((trial.names(), trial.findings()), (names.into(), vec![]), "{selector}");
    }
}

#[test]
fn a_payload_is_read_in_its_schema_format() {
    let format = "schemaFormat: 'application/vnd.oai.openapi+json;version=3.0.0'";
    let schema =
        "{properties: {a: {type: string, nullable: true}, b: {$ref: '#/components/schemas/b'}}}";
    let messages = [
        ("2.6.0", format!("{format}, payload: {schema}")),
        ("2.6.0", format!("schemaFormat: other, traits: [{format}], payload: {schema}")),
        ("3.0.0", format!("payload: {{{format}, schema: {schema}}}")),
    ];
    for (version, message) in messages {
        let text = format!(
            "{{asyncapi: {version}, components: {{messages: {{m: {{{message}}}}},
            schemas: {{b: {{type: integer, nullable: true}}}}}}}}"
        );
        let trial = Trial::of(&text, "");
        assert_eq!(trial.findings(), [""; 0], "{message}");
        trial.judges("M", "{a: null, b: null}", "{a: 1}, {b: a}");
    }
    let text = "{asyncapi: 3.0.0, components: {schemas: {
        a: {schemaFormat: 'application/schema+json;version=draft-2020-12', schema: {prefixItems: [type: string, true]}},
        b: {schema: {items: {$ref: '#/components/schemas/a/schema'}}},
        c: {type: string, format: date, externalDocs: {url: a}, deprecated: true}}}}";
    let trial = Trial::of(text, "");
    assert_eq!((trial.names(), trial.findings()), ("A B C".into(), vec![]));
    trial.judges("B", "[[a]]", "[[1]]");
    trial.judges("C", "2024-01-31", "tomorrow");
}

#[test]
fn other_languages_get_a_note_and_no_type() {
    let avro = "schemaFormat: 'application/vnd.apache.avro;version=1.9.0'";
    let record = "{type: record, name: A, fields: []}";
    let to_a = "{$ref: '#/components/schemas/a'}";
    let cases = [
        ("2.6.0", format!("{avro}, payload: {record}"), String::new()),
        (
            "2.6.0",
            format!("{avro}, payload: {{$ref: 'https://example.test/a.avsc'}}"),
            String::new(),
        ),
        (
            "2.6.0",
            format!("traits: [{avro}], payload: {to_a}"),
            "a: {type: enum, symbols: []},".into(),
        ),
        ("2.6.0", String::new(), format!("a: {record},")),
        ("3.0.0", format!("payload: {to_a}"), format!("a: {{{avro}, schema: {record}}},")),
        (
            "3.0.0",
            "payload: {schemaFormat: application/vnd.google.protobuf, schema: 'message A {}'}"
                .into(),
            String::new(),
        ),
    ];
    for (version, message, schemas) in cases {
        let text = format!(
            "{{asyncapi: {version}, components: {{messages: {{m: {{{message}}}}}, schemas: {{{schemas} b: {{}}}}}}}}"
        );
        let (trial, note) = (Trial::of(&text, ""), "note no-types");
        let findings = trial.findings();
        assert_eq!(trial.names(), "B", "{text}");
        assert!(
            !findings.is_empty() && findings.iter().all(|it| it == note),
            "{text}: {findings:?}"
        );
    }
}

#[test]
fn a_discriminator_counts() {
    let text = "{asyncapi: 2.0.0, components: {messages: {adopted: {
        schemaFormat: 'application/schema+json;version=draft-07', payload: {$ref: '#/components/schemas/Pet'}}},
        schemas: {
        Pet: {type: object, required: [k], properties: {k: {type: string}}, discriminator: k},
        Cat: {allOf: [$ref: '#/components/schemas/Pet', required: [lives]]}}}}";
    Trial::of(text, "").judges("Pet", "{k: Cat, lives: 9}", "{k: Cat}");
}
