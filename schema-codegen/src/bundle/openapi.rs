//! The nearest graph that utoipa's model can hold, and that accepts every valid document.
//!
//! That model has no `if`, `not`, `contains`, `patternProperties`, `dependent*` or `unevaluated*`.
//! Conditions become unions, so their keys and tags stay in sight:
//!
//! ```text
//! if: {properties: {plan: {const: team}}}     oneOf:
//! then: {required: [seats]}                     - {properties: {plan: {enum: [free]}}}
//!                                               - {properties: {plan: {enum: [team]}}, required: [seats]}
//! ```

use super::{add, copy};
use crate::analyze::{Atom, Key, Logic, Members, SchemaId, Term, TermId, distinct, group_by};
use crate::graph::{Condition, Graph, Literal, Node, NodeId, ObjectRules, Types};
use schema_runtime::__private::{Kind, Kinds};

/// How many levels of a test are looked at to say that it fails.
const NEGATED_DEPTH: usize = 3;

pub(super) fn loosen(source: &Graph, roots: &[NodeId]) -> Graph {
    let is_reached = source.reached_from(roots.iter().copied());
    let reached = || source.ids().filter(|id| is_reached[id.0 as usize]);
    let is_looser = source.leading_to(reached().filter(|id| !fits_the_model(&source[*id])));
    let mut pass = Pass { source, logic: Logic::new(source), graph: copy(source) };
    for id in reached().filter(|id| is_looser[id.0 as usize]) {
        pass.graph[id] = pass.loosened(id);
        if source[id].one_of.iter().flatten().any(|branch| is_looser[branch.0 as usize]) {
            pass.graph.read_one_of_as_any_of(id);
        }
    }
    pass.graph
}

fn fits_the_model(node: &Node) -> bool {
    let Node { array, object, .. } = node;
    node.not.or(array.unevaluated).or(object.unevaluated).is_none()
        && node.condition.is_none()
        && array.contains.is_none()
        && object.patterns.is_empty()
        && object.dependent_required.is_empty()
        && object.dependent_schemas.is_empty()
}

/// The condition of a schema that is nothing else.
fn only_condition(node: &Node) -> Option<Condition> {
    let bare = Node { condition: node.condition, ..Node::default() };
    node.condition.filter(|_| !node.is_named() && node.has_same_rules(&bare))
}

struct Pass<'g> {
    source: &'g Graph,
    logic: Logic<'g>,
    graph: Graph,
}

impl Pass<'_> {
    fn loosened(&mut self, id: NodeId) -> Node {
        let mut node = self.source[id].clone();
        let object = self.logic.node_term(id, Kind::Object);
        let members = self.logic.members(object);
        self.other_members(id, &mut node);
        node.array.unevaluated = None;
        if let Some(contains) = node.array.contains.take().filter(|it| it.min > 0) {
            node.array.min_items = node.array.min_items.max(Some(contains.min));
        }

        let mut conditions = Vec::from_iter(node.condition.take());
        node.all_of.retain(|part| {
            let condition = only_condition(&self.source[*part]);
            conditions.extend(condition);
            condition.is_none()
        });
        let tagged = Vec::from_iter(conditions.into_iter().map(|it| (self.tag_of(it.test), it)));
        for (tag, conditions) in group_by(tagged) {
            match tag.and_then(|tag| self.cases(id, &members, tag, &conditions)) {
                Some(cases) => node.all_of.push(cases),
                None => node.all_of.extend(conditions.iter().map(|it| self.either(&members, *it))),
            }
        }
        node.all_of.extend(node.not.take().and_then(|negated| self.failing(&members, negated)));
        let needed = std::mem::take(&mut node.object.dependent_required).into_iter();
        let needed = Vec::from_iter(needed.map(|(key, keys)| (key, self.object(Vec::new(), keys))));
        for (key, then) in needed.into_iter().chain(node.object.dependent_schemas.drain(..)) {
            let branches = vec![self.without(key), then];
            node.all_of.push(self.any_of(branches));
        }
        node
    }

    /// `patternProperties` and `unevaluatedProperties`, as far as other keywords can say them.
    fn other_members(&mut self, id: NodeId, node: &mut Node) {
        let (source, object) = (self.source, &mut node.object);
        if let Some(rest) = object.unevaluated.take() {
            if source[id].in_place().next().is_none() {
                object.additional.get_or_insert(rest);
            } else if source[rest].never && object.names.is_none() {
                let enumeration = self.evaluated_keys(id);
                let names = enumeration.is_some().then(|| Node { enumeration, ..Node::default() });
                object.names = names.map(|names| add(&mut self.graph, names));
            }
        }
        let mut schemas = Vec::from_iter(object.patterns.drain(..).map(|(_, schema)| schema));
        if let Some(additional) = object.additional.filter(|_| !schemas.is_empty()) {
            schemas.extend(Some(additional).filter(|it| !source[*it].never));
            object.additional = Some(self.any_of(schemas));
        }
    }

    /// Every key that the subschemas of a node can evaluate, if they are all named.
    fn evaluated_keys(&self, id: NodeId) -> Option<Vec<Literal>> {
        let (mut parts, mut next) = (vec![id], 0);
        let mut seen = rustc_hash::FxHashSet::default();
        let mut keys = Vec::new();
        while let Some(node) = parts.get(next).map(|id| &self.source[*id]) {
            let mut rests = node.object.additional.into_iter().chain(node.object.unevaluated);
            if !node.object.patterns.is_empty() || rests.any(|rest| !self.source[rest].never) {
                return None;
            }
            keys.extend(node.object.properties.iter().map(|(key, _)| Literal::String(key.clone())));
            parts.extend(node.in_place().filter(|part| seen.insert(*part)));
            next += 1;
        }
        Some(distinct(keys))
    }

    /// The one member that a test of an object is about.
    fn tag_of(&mut self, test: NodeId) -> Option<Key> {
        let term = self.logic.node_term(test, Kind::Object);
        let keys = self.logic.atoms(term).map(|atom| match atom {
            Atom::Has(key) | Atom::Property(key, _) => Some(*key),
            _ => None,
        });
        if let [only] = distinct(keys)[..] { only } else { None }
    }

    fn values_of(&mut self, members: &Members, key: Key) -> Option<Vec<Literal>> {
        let (schema, _) = self.logic.member_schema(members, key);
        let terms = self.logic.terms_of(schema);
        self.logic.finite_values(terms)
    }

    /// One branch for each outcome of the conditions on a tag whose values are listed.
    fn cases(
        &mut self,
        owner: NodeId,
        members: &Members,
        tag: Key,
        conditions: &[Condition],
    ) -> Option<NodeId> {
        let key = self.logic.name(tag).to_owned();
        let mut outcomes = Vec::new();
        for value in self.values_of(members, tag)? {
            let object = Literal::Object([(key.clone(), value.clone())].into());
            outcomes.push((self.outcomes(conditions, tag, &object)?, value));
        }
        let mut cases = Vec::new();
        for (all_of, values) in group_by(outcomes) {
            cases.push((all_of, Node { enumeration: Some(values), ..Node::default() }));
        }
        if !members.required.contains(&tag) {
            let all_of = self.outcomes(conditions, tag, &Literal::Object(Default::default()))?;
            cases.push((all_of, Node { never: true, ..Node::default() }));
        }
        let of_kinds = |kinds| Some(Types { kinds, integer: None });
        let mut branches = Vec::new();
        for (all_of, values) in cases {
            let required = Vec::from_iter((!values.never).then(|| key.clone()));
            let properties = vec![(key.clone(), add(&mut self.graph, values))];
            let object = ObjectRules { properties, required, ..ObjectRules::default() };
            let types = of_kinds(Kinds::only(Kind::Object));
            branches.push(add(&mut self.graph, Node { types, object, all_of, ..Node::default() }));
        }
        let schema = self.logic.node(owner);
        let others = self.logic.kinds(schema).without(Kind::Object);
        if !others.is_empty() {
            branches
                .push(add(&mut self.graph, Node { types: of_kinds(others), ..Node::default() }));
        }
        Some(add(&mut self.graph, Node { one_of: Some(branches), ..Node::default() }))
    }

    /// The schemas that apply to objects with the tag that this one has.
    fn outcomes(&mut self, all: &[Condition], tag: Key, object: &Literal) -> Option<Vec<NodeId>> {
        let mut outcomes = Vec::new();
        for condition in all {
            let test = self.logic.node(condition.test);
            let holds = self.logic.accepts(test, object)?;
            let Some(outcome) = (if holds { condition.then } else { condition.otherwise }) else {
                continue;
            };
            match only_condition(&self.source[outcome]) {
                Some(next) if self.tag_of(next.test) == Some(tag) => {
                    outcomes.extend(self.outcomes(&[next], tag, object)?);
                }
                _ => outcomes.push(outcome),
            }
        }
        Some(outcomes)
    }

    fn either(&mut self, members: &Members, condition: Condition) -> NodeId {
        let fails = self.failing(members, condition.test);
        let branches = [[Some(condition.test), condition.then], [fails, condition.otherwise]];
        let branches = branches.map(|parts| self.all_of(parts.into_iter().flatten().collect()));
        self.any_of(branches.into())
    }

    /// A schema for at least the values that fail this one. `None` stands for all values.
    fn failing(&mut self, members: &Members, test: NodeId) -> Option<NodeId> {
        let term = self.logic.node_term(test, Kind::Object);
        self.negation(members, term, NEGATED_DEPTH)
    }

    /// It has only keywords about members, so it accepts whatever is no object.
    fn negation(&mut self, members: &Members, term: TermId, depth: usize) -> Option<NodeId> {
        if let Some((key, is_present)) = self.logic.as_presence(term) {
            let key = self.logic.name(key).to_owned();
            return Some(if is_present {
                self.without(key)
            } else {
                self.object(Vec::new(), vec![key])
            });
        }
        let (term, depth) = (self.logic.get(term), depth.checked_sub(1)?);
        let parts = term.children().iter().map(|part| self.negation(members, *part, depth));
        match *term {
            Term::Atom(Atom::Property(key, schema)) => Some(self.other_than(members, key, schema)),
            Term::All(_) => {
                let branches = parts.collect::<Option<Vec<_>>>().filter(|it| !it.is_empty())?;
                Some(self.any_of(branches))
            }
            Term::Any(_) => {
                let parts = Some(Vec::from_iter(parts.flatten())).filter(|it| !it.is_empty())?;
                Some(self.all_of(parts))
            }
            _ => None,
        }
    }

    /// The member is there, and if its values are listed, it has one that the schema refuses.
    fn other_than(&mut self, members: &Members, key: Key, schema: SchemaId) -> NodeId {
        let name = self.logic.name(key).to_owned();
        let properties = self.values_of(members, key).map(|mut values| {
            values.retain(|value| self.logic.accepts(schema, value) != Some(true));
            let values = Node { enumeration: Some(values), ..Node::default() };
            (name.clone(), add(&mut self.graph, values))
        });
        self.object(Vec::from_iter(properties), vec![name])
    }

    fn without(&mut self, key: String) -> NodeId {
        let never = add(&mut self.graph, Node { never: true, ..Node::default() });
        self.object(vec![(key, never)], Vec::new())
    }

    fn object(&mut self, properties: Vec<(String, NodeId)>, required: Vec<String>) -> NodeId {
        let object = ObjectRules { properties, required, ..ObjectRules::default() };
        add(&mut self.graph, Node { object, ..Node::default() })
    }

    fn all_of(&mut self, all_of: Vec<NodeId>) -> NodeId {
        match all_of[..] {
            [only] => only,
            _ => add(&mut self.graph, Node { all_of, ..Node::default() }),
        }
    }

    fn any_of(&mut self, branches: Vec<NodeId>) -> NodeId {
        match branches[..] {
            [only] => only,
            _ => add(&mut self.graph, Node { any_of: Some(branches), ..Node::default() }),
        }
    }
}
