//! The ways to the defaults of a schema, with the tests that tell which case a value is in.

use super::{Branch, Guide, Stops, Way};
use crate::analyze::{Logic, SchemaId};
use crate::graph::{Graph, Node, NodeId};
use crate::lower::{Choice, Model, Shape};
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::{Kind, Kinds, NOWHERE, Standing};

pub(crate) fn plan_defaults(logic: &mut Logic<'_>, model: &Model) -> Guide {
    let graph = logic.graph;
    let holds_data = model.order.iter().any(|id| !matches!(model[*id].shape, Shape::Unit));
    if !holds_data || graph.nodes.iter().all(|node| node.notes.default.is_none()) {
        return Guide::default();
    }
    let has_default = |id: &NodeId| {
        graph[*id].object.properties.iter().any(|(_, it)| logic.default_of(*it).is_some())
    };
    let targets = graph.ids().filter(has_default).collect();
    let Some(mut stops) = Stops::leading_to(graph, targets) else { return Guide::default() };
    let starts = stops.starts(model);
    let mut planner = Planner {
        logic,
        deciding: deciding_keys(graph),
        cases: graph
            .nodes
            .iter()
            .flat_map(|node| graph.with_conjuncts(union_branches(node)))
            .collect(),
        rivals: rivals(model),
        tests: Vec::new(),
        numbers: FxHashMap::default(),
    };
    let stops = stops.finish(|stops, id| planner.ways(stops, id));
    Guide { stops, tests: planner.tests, starts }
}

fn union_branches(node: &Node) -> impl Iterator<Item = NodeId> {
    node.any_of.iter().chain(&node.one_of).flatten().copied()
}

/// The keys that some condition asks about, or that tell the branches of some union apart.
fn deciding_keys(graph: &Graph) -> FxHashSet<&str> {
    let tests =
        graph.reached_from(graph.nodes.iter().filter_map(|node| Some(node.condition?.test)));
    let cases = graph.reached_from(graph.nodes.iter().flat_map(union_branches));
    let mut keys = FxHashSet::default();
    for id in graph.ids() {
        let (object, at) = (&graph[id].object, id.0 as usize);
        let asked = object
            .properties
            .iter()
            .filter(|(_, it)| tests[at] || cases[at] && lists_values(graph, *it));
        keys.extend(asked.chain(&object.dependent_schemas).map(|(key, _)| key.as_str()));
        keys.extend(object.required.iter().filter(|_| tests[at]).map(String::as_str));
    }
    keys
}

fn lists_values(graph: &Graph, id: NodeId) -> bool {
    graph.with_conjuncts([id]).iter().any(|it| graph[*it].listed().is_some())
}

/// For each branch that is a variant, and that a value may pass together with another: when reading
/// tries it, and the keys that speak for it.
fn rivals(model: &Model) -> FxHashMap<NodeId, (usize, Vec<String>)> {
    let mut rivals = FxHashMap::default();
    for id in &model.order {
        let Shape::Enum(shape) = &model[*id].shape else { continue };
        for choice in shape.choice.flatten() {
            let variants = match choice {
                Choice::FirstMatch(..) => {
                    choice.variants().into_iter().map(|it| (it, Vec::new())).collect()
                }
                Choice::BestFit(fits) => {
                    fits.iter().map(|it| (it.variant, it.keys.clone())).collect()
                }
                _ => Vec::new(),
            };
            for (turn, (variant, keys)) in variants.into_iter().enumerate() {
                if let Some(node) = shape.variants[variant].node {
                    rivals.entry(node).or_insert((turn, keys));
                }
            }
        }
    }
    rivals
}

struct Planner<'l, 'g> {
    logic: &'l mut Logic<'g>,
    deciding: FxHashSet<&'g str>,
    /// The branches of unions, and what they include.
    cases: FxHashSet<NodeId>,
    rivals: FxHashMap<NodeId, (usize, Vec<String>)>,
    tests: Vec<SchemaId>,
    numbers: FxHashMap<NodeId, usize>,
}

impl Planner<'_, '_> {
    fn test(&mut self, id: NodeId) -> usize {
        *self.numbers.entry(id).or_insert_with(|| {
            self.tests.push(self.logic.node(id));
            self.tests.len() - 1
        })
    }

    fn ways(&mut self, stops: &mut Stops<'_>, id: NodeId) -> Vec<Way> {
        let (graph, node) = (stops.graph, &stops.graph[id]);
        let mut ways = self.own_defaults(id);
        let has_rules = node.in_place().count() > node.references.len();
        if !ways.is_empty() || has_rules && self.may_be_object(id) {
            ways.push(Way::Valid(self.test(id)));
        }
        let has_unevaluated = node.object.unevaluated.or(node.array.unevaluated).is_some();
        let mut evaluating = Vec::new();
        if has_unevaluated {
            let reached = graph.reach(node.in_place(), |id| graph[id].in_place());
            evaluating.extend(graph.ids().filter(|id| reached[id.0 as usize]));
        }
        ways.extend(stops.inward(node, &evaluating));
        let lone = graph.lone_branch(node);
        ways.extend(stops.of_each(node.conjuncts().chain(lone)).into_iter().map(Way::Also));
        for branches in [&node.any_of, &node.one_of].into_iter().flatten() {
            if lone.is_none_or(|lone| !branches.contains(&lone)) {
                ways.extend(self.union(stops, branches));
            }
        }
        if let Some(condition) = node.condition {
            let outcomes = [condition.then, condition.otherwise];
            let [then, otherwise] = outcomes.map(|it| it.map_or(NOWHERE, |id| stops.of(id)));
            if then != NOWHERE || otherwise != NOWHERE {
                ways.push(Way::If(self.test(condition.test), then, otherwise));
            }
        }
        for (key, schema) in &node.object.dependent_schemas {
            ways.extend(stops.of_each([*schema]).into_iter().map(|it| Way::Has(key.clone(), it)));
        }
        ways
    }

    fn may_be_object(&mut self, id: NodeId) -> bool {
        let schema = self.logic.node(id);
        self.logic.kinds(schema).has(Kind::Object)
    }

    fn own_defaults(&mut self, id: NodeId) -> Vec<Way> {
        let graph = self.logic.graph;
        let way = |(key, property): &(String, NodeId)| {
            let (default, schema) = (self.logic.default_of(*property)?, self.logic.node(*property));
            let terms = self.logic.terms_of(schema).within(Kinds::ALL.without(Kind::Null));
            let is_only_value = self.logic.finite_values(terms).is_some_and(|it| it.len() == 1);
            let standing = match self.deciding.contains(key.as_str()) {
                _ if is_only_value && self.cases.contains(&id) => Standing::OwnTag,
                true => Standing::Deciding,
                false => Standing::Plain,
            };
            Some(Way::Default(key.clone(), default.clone(), standing))
        };
        graph[id].object.properties.iter().filter_map(way).collect()
    }

    /// Where the types have no variant for each branch, all that a value passes apply to it.
    fn union(&mut self, stops: &mut Stops<'_>, branches: &[NodeId]) -> Vec<Way> {
        let graph = stops.graph;
        if stops.of_each(branches.iter().copied()).is_empty() {
            return Vec::new();
        }
        let rival = |id: NodeId| {
            graph.with_conjuncts([id]).iter().find_map(|it| self.rivals.get(it)).cloned()
        };
        let mut ranked: Vec<_> = branches.iter().map(|id| (rival(*id), *id)).collect();
        let is_choice = ranked.iter().filter(|(rival, _)| rival.is_some()).count() > 1;
        ranked.sort_by_key(|(rival, _)| rival.as_ref().map_or(usize::MAX, |(turn, _)| *turn));
        let (mut ways, mut choice) = (Vec::new(), Vec::new());
        for (rival, id) in ranked {
            match (rival.filter(|_| is_choice), stops.of(id)) {
                (Some((_, keys)), stop) => {
                    let defaults =
                        graph.with_conjuncts([id]).into_iter().flat_map(|it| self.own_defaults(it));
                    let own_tags = Vec::from_iter(defaults.filter_map(|way| match way {
                        Way::Default(key, _, Standing::OwnTag) => Some(key),
                        _ => None,
                    }));
                    choice.push(Branch { test: self.test(id), keys, own_tags, stop });
                }
                (None, NOWHERE) => {}
                (None, stop) => ways.push(Way::If(self.test(id), stop, NOWHERE)),
            }
        }
        ways.extend(is_choice.then_some(Way::Branches(choice)));
        ways
    }
}
