use crate::compile::Trial;
use crate::diagnostic::{Diagnostic, Level, code};
use crate::graph::{Format, Graph, Integer, Node, NodeId, Place};
use crate::limits;
use crate::normalize::Front;
use crate::options::{Key, Options};
use schema_runtime::__private::{Kind, Num};
use serde_json::{Value, json};

const ROOT: NodeId = NodeId(0);

fn front(schema: &Value, settings: &[(Key, &str)]) -> Front {
    let mut options = Options::default();
    settings.iter().for_each(|(key, value)| options.set(*key, value).unwrap());
    Front::of(&schema.to_string(), &options)
}

fn graph(schema: &Value, settings: &[(Key, &str)]) -> Graph {
    let front = front(schema, settings);
    assert_eq!(front.diagnostics, []);
    front.graph.unwrap()
}

fn only_diagnostic(schema: &Value, settings: &[(Key, &str)]) -> Diagnostic {
    let [diagnostic] = front(schema, settings).diagnostics.try_into().unwrap();
    diagnostic
}

fn all_at<'a>(graph: &'a Graph, pointer: &str) -> Vec<&'a Node> {
    let is_at =
        |node: &&Node| node.origin.pointer == pointer && node.origin.place != Place::Synthetic;
    graph.nodes.iter().filter(is_at).collect()
}

fn at<'a>(graph: &'a Graph, pointer: &str) -> &'a Node {
    let [node] = all_at(graph, pointer).try_into().unwrap();
    node
}

fn target<'a>(graph: &'a Graph, node: &Node) -> &'a str {
    &graph[node.references[0]].origin.pointer
}

#[test]
fn the_default_draft_reads_older_spellings() {
    let schema = json!({
        "items": [true], "additionalItems": false, "minimum": 1, "exclusiveMinimum": true,
        "dependencies": {"a": ["b"], "c": {}}
    });
    let graph = graph(&schema, &[]);
    let Node { array, number, object, .. } = &graph[ROOT];
    assert!(array.prefix.len() == 1 && graph[array.items.unwrap()].never);
    assert_eq!((number.minimum, number.exclusive_minimum), (None, Some(Num::Int(1))));
    assert_eq!((object.dependent_required.len(), object.dependent_schemas.len()), (1, 1));
    assert_eq!(front(&schema, &[(Key::Draft, "2020-12")]).diagnostics.len(), 2);
}

#[test]
fn a_misspelt_schema_uri_still_names_its_draft() {
    let uris = [
        "http://json-schema.org/draft-04/schema#",
        "https://json-schema.org/draft-04/schema",
        "https://www.json-schema.org/draft/04/schema/",
        "http://json-schema.org/draft-4",
    ];
    for uri in uris {
        let graph = graph(&json!({"$schema": uri, "type": "integer", "const": 1}), &[]);
        assert_eq!(graph[ROOT].types.unwrap().integer, Some(Integer::BySpelling), "{uri}");
        assert_eq!(graph[ROOT].constant, None);
    }
    let unknown = only_diagnostic(&json!({"$schema": "https://example.com/meta"}), &[]);
    assert_eq!((unknown.level, unknown.code), (Level::Warning, code::UNKNOWN_METASCHEMA));
}

#[test]
fn a_reference_hides_its_siblings_up_to_draft_7() {
    let schema =
        json!({"$ref": "#/definitions/a", "minLength": 1, "title": "T", "definitions": {"a": {}}});
    let old = graph(&schema, &[(Key::Draft, "7")]);
    assert_eq!((old[ROOT].string.min_length, old[ROOT].notes.title.as_deref()), (None, Some("T")));
    assert_eq!(graph(&schema, &[])[ROOT].string.min_length, Some(1));
}

#[test]
fn draft_3_is_lowered_to_later_keywords() {
    let schema = json!({
        "type": ["null", {"minimum": 1}], "disallow": "string", "extends": {}, "divisibleBy": 2,
        "properties": {"a": {"required": true}, "b": {"type": "any"}}, "dependencies": {"a": "b"}
    });
    let graph = graph(&schema, &[(Key::Draft, "3")]);
    let root = &graph[ROOT];
    assert_eq!((root.any_of.as_ref().unwrap().len(), root.all_of.len()), (2, 1));
    assert_eq!(graph[root.not.unwrap()].origin.place, Place::Synthetic);
    assert_eq!(root.number.multiple_of, Some(Num::Int(2)));
    assert_eq!(root.object.required, ["a"]);
    assert_eq!(root.object.dependent_required, [("a".to_owned(), vec!["b".to_owned()])]);
    assert_eq!(at(&graph, "/properties/b").types, None);
}

#[test]
fn references_follow_ids_anchors_and_escapes() {
    let schema = json!({
        "$id": "https://example.com/root",
        "allOf": [{"$ref": "inner#x"}, {"$ref": "#/odd/a~1b%20c/items"}],
        "$defs": {"i": {"$id": "inner", "not": {"$anchor": "x"}}},
        "odd": {"a/b c": {"items": {}}}
    });
    let graph = graph(&schema, &[]);
    assert_eq!(target(&graph, at(&graph, "/allOf/0")), "/$defs/i/not");
    assert_eq!(at(&graph, "/odd/a~1b c/items").origin.place, Place::Definition("a/b c".into()));
}

#[test]
fn only_what_leads_to_a_dynamic_reference_is_specialised() {
    let user = |id: &str| json!({"$id": id, "$ref": "list", "$defs": {"item": {"$dynamicAnchor": "item"}}});
    let schema = json!({
        "anyOf": [user("a"), user("b")],
        "$defs": {"list": {
            "$id": "list", "items": {"$dynamicRef": "#item"}, "contains": {},
            "$defs": {"item": {"$dynamicAnchor": "item"}}
        }}
    });
    let graph = graph(&schema, &[]);
    let items = all_at(&graph, "/$defs/list/items");
    let targets: Vec<_> = items.iter().map(|node| target(&graph, node)).collect();
    assert_eq!(targets, ["/$defs/list/$defs/item", "/anyOf/0/$defs/item", "/anyOf/1/$defs/item"]);
    assert_eq!(all_at(&graph, "/$defs/list/contains").len(), 1);
}

#[test]
fn a_definition_with_an_id_is_outside_the_dynamic_scope_of_its_file() {
    let spellings = [
        ("$dynamicAnchor: node", "$dynamicRef: '#node'"),
        ("$recursiveAnchor: true", "$recursiveRef: '#'"),
    ];
    for (anchor, reference) in spellings {
        let text = format!(
            "{{title: Strict, $id: 'urn:a/strict', {anchor}, $ref: loose, required: [owner], $defs: {{
                loose: {{$id: loose, {anchor}, properties: {{next: {{{reference}}}}}}},
                list: {{$id: list, items: {{$ref: loose}}}}, inner: {{items: {{$ref: loose}}}}}}}}"
        );
        let trial = Trial::of(&text, "");
        trial.judges("Strict", "{owner: a, next: {owner: b}}", "{owner: a, next: {}}");
        trial.judges("Loose", "{next: {}}", "");
        trial.judges("List", "[{next: {}}]", "");
        trial.judges("Inner", "[{next: {owner: a}}]", "[{next: {}}]");
        Trial::of(&text, "only=loose").judges("Loose", "{next: {}}", "");
    }
}

#[test]
fn the_copy_that_a_root_rebinds_does_not_take_the_name_of_its_definition() {
    let text = "{title: Names, $id: 'urn:a/root', properties: {a: {$ref: list}}, $defs: {
        item: {$dynamicAnchor: item, type: string},
        list: {$id: list, items: {$dynamicRef: '#item'}, $defs: {item: {$dynamicAnchor: item}}}}}";
    let graph = Trial::of(text, "").0.graph.unwrap();
    let names: Vec<_> = all_at(&graph, "/$defs/list").iter().map(|it| it.name()).collect();
    assert_eq!(names, [Some("list"), Some("Names list")]);
}

#[test]
fn metaschemas_need_no_map() {
    let graph = graph(&json!({"$ref": "https://json-schema.org/draft-07/schema#"}), &[]);
    assert!(graph[graph[ROOT].references[0]].object.properties.iter().any(|(key, _)| key == "if"));
}

#[test]
fn formats_are_asserted_by_draft_or_by_option() {
    let asserted = |format: &str, settings: &[(Key, &str)]| {
        graph(&json!({"format": format}), settings)[ROOT].string.format.clone()
    };
    let (seven, assert) = ((Key::Draft, "7"), (Key::Formats, "assert"));
    assert!(asserted("date", &[]).is_none() && asserted("date", &[seven]).is_some());
    assert!(asserted("date", &[seven, (Key::Formats, "ignore")]).is_none());
    assert!(asserted("uuid", &[seven]).is_none() && asserted("uuid", &[seven, assert]).is_some());
    assert!(matches!(asserted("sku", &[(Key::Format, "sku=f")]), Some(Format::User { .. })));
}

#[test]
fn errors_accumulate_with_their_pointers() {
    let schema =
        json!({"maxItems": -1, "not": 5, "pattern": "(", "required": [1], "type": ["strng"]});
    let mut found: Vec<_> =
        front(&schema, &[]).diagnostics.into_iter().map(|d| d.pointer).collect();
    found.sort();
    assert_eq!(found, ["/maxItems", "/not", "/pattern", "/required/0", "/type/0"]);
}

#[test]
fn a_fault_in_an_unused_definition_only_leaves_it_out() {
    let definitions =
        json!({"bad": {"$ref": "#/no"}, "user": {"items": {"$ref": "#/$defs/bad"}}, "good": {}});
    let front = front(&json!({"type": "null", "$defs": definitions}), &[]);
    assert_eq!(
        front.diagnostics.iter().map(|d| d.code).collect::<Vec<_>>(),
        [code::BROKEN_DEFINITION]
    );
    let graph = front.graph.unwrap();
    let [kept] = graph.roots[0].definitions[..] else { panic!("one definition is left") };
    assert_eq!(graph[kept].origin.pointer, "/$defs/good");
    let used = only_diagnostic(&json!({"$ref": "#/$defs/user", "$defs": definitions}), &[]);
    assert_eq!((used.level, used.code), (Level::Error, code::UNRESOLVED_REF));
}

#[test]
fn a_cycle_that_consumes_nothing_is_shown() {
    let schema = json!({"$ref": "#/$defs/a", "$defs": {"a": {"not": {"$ref": "#"}}}});
    let error = only_diagnostic(&schema, &[]);
    assert!(error.is_error() && error.message.ends_with("# -> #/$defs/a -> #/$defs/a/not -> #"));
    assert_eq!(error.pointer, "/$defs/a/not/$ref");
}

#[test]
fn a_branch_that_includes_itself_is_only_a_warning() {
    let (reference, own) = (json!({"$ref": "#/$defs/a"}), json!({"type": "object"}));
    let definitions = json!({"a": {"allOf": [reference, own]}});
    let branch = only_diagnostic(&json!({"if": own, "then": reference, "$defs": definitions}), &[]);
    assert_eq!((branch.level, branch.code), (Level::Warning, code::REF_CYCLE));
    assert!(only_diagnostic(&json!({"items": reference, "$defs": definitions}), &[]).is_error());
}

#[test]
fn an_overlong_chain_of_references_is_refused() {
    let link = |n: usize| (n.to_string(), json!({"$ref": format!("#/$defs/{}", n + 1)}));
    let mut definitions: serde_json::Map<_, _> = (0..limits::IN_PLACE_DEPTH).map(link).collect();
    definitions.insert(limits::IN_PLACE_DEPTH.to_string(), json!({}));
    let error = only_diagnostic(&json!({"$ref": "#/$defs/0", "$defs": definitions}), &[]);
    assert_eq!(error.code, code::LIMIT);
}

#[test]
fn selectors_are_names_or_pointers() {
    let schema = json!({"title": "Shop", "properties": {"id": {}}, "$defs": {"line-item": {}}});
    let settings = [
        (Key::Rename, "line-item=Line"),
        (Key::Derive, "LineItem=Eq, Hash"),
        (Key::Replace, "#/properties/id=u8"),
        (Key::Derive, "test.json#/properties/id=Eq"),
        (Key::Attribute, "Shop=#[must_use]"),
    ];
    let graph = graph(&schema, &settings);
    let (line, id) = (&at(&graph, "/$defs/line-item").custom, &at(&graph, "/properties/id").custom);
    assert_eq!((line.rename.as_deref(), line.derives.len()), (Some("Line"), 2));
    assert_eq!((id.replace.as_deref(), id.derives.len()), (Some("u8"), 1));
    assert_eq!(graph[ROOT].custom.attributes, ["must_use"]);
}

#[test]
fn an_option_that_selects_nothing_gets_a_suggestion() {
    let schema = json!({"format": "sku", "x-sorted": true, "$defs": {"address": {}}});
    let cases = [
        (Key::Rename, "adress=A", "address"),
        (Key::Replace, "/$defs/adress=A", "/$defs/address"),
        (Key::Format, "skus=f", "sku"),
        (Key::FormatType, "ksu=T", "sku"),
        (Key::Keyword, "x-sortd=f", "x-sorted"),
    ];
    for (key, value, meant) in cases {
        let help = only_diagnostic(&schema, &[(key, value)]).help;
        assert_eq!(help, Some(format!("did you mean `{meant}`?")));
    }
}

fn openapi(version: &str, schemas: &Value) -> Graph {
    graph(&json!({"openapi": version, "components": {"schemas": schemas}}), &[])
}

fn component(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

/// The tag values of each alternative of a component, sorted.
fn tags(graph: &Graph, name: &str) -> Vec<String> {
    let branches = at(graph, &format!("/components/schemas/{name}")).one_of.iter().flatten();
    let values = branches.map(|branch| {
        let values = &graph[graph[graph[*branch].all_of[1]].object.properties[0].1];
        values
            .enumeration
            .iter()
            .flatten()
            .map(|value| value.to_string().replace('"', ""))
            .collect()
    });
    let mut values: Vec<String> = values.collect();
    values.sort();
    values
}

#[test]
fn nullable_counts_only_in_openapi_3_0() {
    let schemas = json!({
        "A": {"type": "string", "nullable": true},
        "B": {"allOf": [component("A")], "nullable": true}
    });
    let has_null =
        |graph: &Graph| at(graph, "/components/schemas/A").types.unwrap().kinds.has(Kind::Null);
    let old = openapi("3.0.3", &schemas);
    assert!(has_null(&old) && !has_null(&openapi("3.1.0", &schemas)));
    assert_eq!(at(&old, "/components/schemas/B").any_of.as_ref().map(Vec::len), Some(2));
    assert_eq!((old.roots[0].node, old.roots[0].definitions.len()), (None, 2));
}

#[test]
fn a_discriminator_tags_each_alternative() {
    let schemas = json!({
        "Pet": {
            "oneOf": [component("Cat"), component("Dog"), component("Eel")],
            "discriminator": {"propertyName": "kind", "mapping": {"a": "Dog", "b": component("Dog")["$ref"]}}
        },
        "Cat": {"allOf": [component("Pet")]}, "Dog": {}, "Eel": {"properties": {"kind": {"const": "eel"}}}
    });
    assert_eq!(tags(&openapi("3.1.0", &schemas), "Pet"), ["Cat", "ab", "eel"]);
}

#[test]
fn a_base_becomes_the_union_of_its_children() {
    let discriminator = json!({"propertyName": "kind", "mapping": {"plain": "Pet"}});
    let schemas = json!({
        "Pet": {"required": ["name"], "discriminator": discriminator},
        "Dog": {"allOf": [component("Pet")], "discriminator": {"propertyName": "kind"}},
        "Puppy": {"allOf": [component("Dog")]},
        "Owner": {"properties": {"pet": {"allOf": [component("Pet")]}}}
    });
    let graph = openapi("3.0.0", &schemas);
    assert_eq!(tags(&graph, "Pet"), ["Dog", "Puppy", "plain"]);
    let seen_from = |pointer: &str| {
        &graph[at(&graph, &format!("/components/schemas/{pointer}/allOf/0")).references[0]]
    };
    assert_eq!(seen_from("Dog").object.required, ["name"]);
    assert!(
        seen_from("Dog").one_of.is_none() && seen_from("Owner/properties/pet").one_of.is_some()
    );
}
