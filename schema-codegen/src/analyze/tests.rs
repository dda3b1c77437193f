use super::{Logic, SchemaId, TagState, TermId};
use crate::graph::Literal;
use crate::normalize::Front;
use crate::options::Options;
use schema_runtime::__private::{Kind, Kinds, Num};
use serde_json::{Value, json};

/// Runs a test on the schemas of one graph.
fn with<const N: usize>(schemas: [Value; N], test: impl FnOnce(&mut Logic<'_>, [SchemaId; N])) {
    let shared = json!({"a": {"properties": {"a": {"type": "string"}}}, "b": {"required": ["b"]}});
    let text = json!({"prefixItems": schemas[..], "$defs": shared}).to_string();
    let graph = Front::of(&text, &Options::default()).graph.unwrap();
    let mut logic = Logic::new(&graph);
    let items = &graph[graph.roots[0].node.unwrap()].array.prefix;
    let schemas = std::array::from_fn(|index| logic.node(items[index]));
    test(&mut logic, schemas);
}

fn text(text: &str) -> Literal {
    Literal::String(text.to_owned())
}

#[test]
fn spellings_of_one_condition_give_one_term() {
    let spellings = [
        json!({"if": {"required": ["a"]}, "then": {"required": ["b"]}}),
        json!({"anyOf": [{"not": {"required": ["a"]}}, {"required": ["b"]}]}),
        json!({"dependentRequired": {"a": ["b"]}}),
        json!({"dependentSchemas": {"a": {"$ref": "#/$defs/b"}}}),
        json!({"if": {"not": {"required": ["a"]}}, "else": {"required": ["b"]}}),
    ];
    with(spellings, |logic, schemas| {
        let terms = schemas.map(|schema| logic.term(schema, Kind::Object));
        assert!(logic.is_rule(terms[0]));
        assert_eq!(terms, [terms[0]; 5]);
    });
}

#[test]
fn constructors_simplify() {
    let schemas = [
        json!({"allOf": [{"required": ["a"]}, {"not": {"required": ["a"]}}]}),
        json!({"oneOf": [{"$ref": "#/$defs/a"}, {"$ref": "#/$defs/a"}]}),
        json!({"anyOf": [{"$ref": "#/$defs/a"}, {"type": "object"}]}),
        json!({"enum": ["a", "bb", 1], "minLength": 2, "type": "string"}),
    ];
    with(schemas, |logic, [opposites, twice, open, sifted]| {
        let terms = [opposites, twice, open].map(|schema| logic.term(schema, Kind::Object));
        assert_eq!(terms, [TermId::FALSE, TermId::FALSE, TermId::TRUE]);
        let terms = logic.terms_of(sifted);
        assert_eq!(terms.kinds(), Kinds::only(Kind::String));
        assert_eq!(logic.finite_values(terms), Some(vec![text("bb")]));
    });
}

#[test]
fn the_tag_is_the_member_that_leaves_the_fewest_branches() {
    let branch = |side: &str, kind: &str| json!({"properties": {"side": {"const": side}, "kind": {"const": kind}}, "required": [kind]});
    with(
        [json!({"oneOf": [branch("l", "a"), branch("l", "b"), branch("r", "c")]})],
        |logic, [union]| {
            let term = logic.term(union, Kind::Object);
            let [group] = &logic.tag_groups(&[term])[..] else { panic!("not one group") };
            assert_eq!(group.tag.path, [logic.key("kind")]);
            assert_eq!(group.tag.values, ["a", "b", "c"].map(text));
            let left = logic.assume_tag(term, &group.tag, &TagState::Is(text("b")));
            assert_eq!(logic.members(left).required, [logic.key("b")].into_iter().collect());
            assert_eq!(logic.assume_tag(term, &group.tag, &TagState::Other), TermId::FALSE);
        },
    );
}

#[test]
fn proofs_find_only_what_is_true() {
    let member = |schema: Value| json!({"properties": {"n": schema}, "required": ["n"]});
    let schemas = [
        member(json!({"type": "integer", "minimum": 5})),
        member(json!({"type": "number", "minimum": 1})),
        member(json!({"type": "number", "maximum": 4})),
    ];
    with(schemas, |logic, schemas| {
        let [high, positive, low] = schemas.map(|schema| logic.term(schema, Kind::Object));
        assert!(
            logic.implies(high, positive, Kind::Object)
                && !logic.implies(positive, high, Kind::Object)
        );
        assert!(
            logic.disjoint(high, low, Kind::Object) && !logic.disjoint(positive, low, Kind::Object)
        );
    });
}

#[test]
fn a_member_gets_all_that_applies_to_its_key() {
    let schema = json!({
        "properties": {"xa": {"type": "integer"}},
        "patternProperties": {"^x": {"minimum": 2}},
        "additionalProperties": false
    });
    with([schema], |logic, [object]| {
        let term = logic.term(object, Kind::Object);
        let (members, keys) = (logic.members(term), ["xa", "y"].map(|name| logic.key(name)));
        let [named, other] = keys.map(|key| logic.member_schema(&members, key).0);
        let verdicts = [Num::Int(1), Num::Float(2.5), Num::Int(2)]
            .map(|number| logic.accepts(named, &Literal::Number(number)));
        assert_eq!(verdicts, [Some(false), Some(false), Some(true)]);
        assert_eq!(other, SchemaId::NEVER);
    });
}
