use super::{Body, Check, ObjectPass, Plan, Planner, Step};
use crate::analyze::Logic;
use crate::normalize::Front;
use crate::options::Options;
use serde_json::{Value, json};

/// One plan for all the schemas. `#/prefixItems/0` is the first of them.
fn planned<const N: usize>(schemas: [Value; N]) -> (Plan, [Check; N]) {
    let text = json!({"prefixItems": schemas[..]}).to_string();
    let graph = Front::of(&text, &Options::default()).graph.unwrap();
    let mut logic = Logic::new(&graph);
    let items = &graph[graph.roots[0].node.unwrap()].array.prefix;
    let schemas: [_; N] = std::array::from_fn(|index| logic.node(items[index]));
    let mut planner = Planner::new(&mut logic);
    let checks = schemas.map(|schema| planner.check(schema));
    (planner.finish(), checks)
}

fn only_step(plan: &Plan, check: Check) -> &Step {
    let Check::Call(id) = check else { panic!("{check:?} is no function") };
    match &plan.functions[id.0].body {
        Body::ByKind { steps, .. } if steps.len() == 1 => &steps[0].1,
        other => panic!("{other:?} is not one step"),
    }
}

fn pass(plan: &Plan, check: Check) -> &ObjectPass {
    match only_step(plan, check) {
        Step::Object(pass) => pass,
        other => panic!("{other:?} is no pass over an object"),
    }
}

fn visited_keys(pass: &ObjectPass) -> Vec<&str> {
    let mut keys: Vec<_> = pass.named.iter().flat_map(|(keys, _)| keys).map(|it| &**it).collect();
    keys.sort_unstable();
    keys
}

#[test]
fn a_check_of_the_type_alone_needs_no_function() {
    let (plan, [anything, integer, _]) =
        planned([json!({}), json!({"type": "integer"}), json!({"type": ["string", "null"]})]);
    assert_eq!((anything, integer), (Check::ANY, Check::Integer));
    assert!(plan.functions.is_empty());
}

#[test]
fn all_of_and_references_merge_into_one_visit_of_each_member() {
    let (plan, [_, child]) = planned([
        json!({"properties": {"a": {"minLength": 1}, "b": {"type": "null"}}}),
        json!({"allOf": [{"$ref": "#/prefixItems/0"}, {"properties": {"a": {"maxLength": 3}}}]}),
    ]);
    assert_eq!(visited_keys(pass(&plan, child)), ["a", "b"]);
}

#[test]
fn equal_validators_are_one_function() {
    let (_, [whole, in_parts, other]) = planned([
        json!({"title": "A", "properties": {"a": {"minLength": 1}}, "required": ["a"]}),
        json!({"allOf": [{"properties": {"a": {"minLength": 1}}}, {"required": ["a"]}]}),
        json!({"properties": {"a": {"minLength": 2}}, "required": ["a"]}),
    ]);
    assert_eq!(whole, in_parts);
    assert_ne!(whole, other);
}

#[test]
fn a_union_of_required_keys_is_decided_in_the_one_pass() {
    let (plan, [union]) = planned([json!({"oneOf": [{"required": ["a"]}, {"required": ["b"]}]})]);
    assert_eq!(pass(&plan, union).bits, ["a", "b"]);
}

#[test]
fn a_tag_leaves_each_case_only_its_own_members() {
    let case = |tag: &str| json!({"properties": {"kind": {"const": tag}, tag: {"type": "null"}}, "required": ["kind"]});
    let (plan, [union]) = planned([json!({"oneOf": [case("a"), case("b"), case("c")]})]);
    let Step::Dispatch(key, cases) = only_step(&plan, union) else { panic!("no dispatch") };
    assert_eq!((key.as_str(), cases.other, cases.absent), ("kind", Check::NEVER, Check::NEVER));
    let own_keys = |check: Check| {
        visited_keys(pass(&plan, check))
            .into_iter()
            .filter(|key| *key != "kind")
            .collect::<String>()
    };
    let keys: Vec<_> = cases.named.iter().map(|(_, check)| own_keys(*check)).collect();
    assert_eq!(keys, ["a", "b", "c"]);
}

#[test]
fn only_recursion_that_may_visit_a_value_twice_remembers_results() {
    let remembers = |schema: Value| {
        let (plan, [check]) = planned([schema]);
        assert!(!plan.is_bounded(check));
        plan.functions.iter().any(|function| function.is_remembered)
    };
    let next = json!({"next": {"$ref": "#/prefixItems/0"}});
    assert!(!remembers(json!({"properties": next})));
    let branch = |key: &str| json!({"properties": {"next": next["next"], key: {"type": "null"}}});
    assert!(remembers(json!({"anyOf": [branch("a"), branch("b")]})));
}
