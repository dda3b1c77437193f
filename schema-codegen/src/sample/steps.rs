//! The ways that a document can go on from a node: into a branch, a member or an item.

use super::solve::Solver;
use crate::analyze::{Atom, Logic, SchemaId};
use crate::graph::{Graph, Literal, Node, NodeId, PatternId, Spelled};
use rustc_hash::FxHashMap;
use schema_runtime::__private::Kind;
use std::ops::{Index, Range};

/// A position in [`Steps`].
pub(super) type StepId = usize;

#[derive(Clone, Copy)]
pub(super) struct Step<'g> {
    pub from: NodeId,
    /// `None` where nothing more is asked, as after a listed value.
    pub to: Option<NodeId>,
    pub how: How<'g>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum How<'g> {
    /// `$ref` and `allOf`.
    Always,
    OneOf(NodeId),
    AnyOf(NodeId),
    /// The `if`, and whether it holds.
    Condition(NodeId, bool),
    Dependent(&'g str),
    Type(Kind),
    Value(&'g Literal),
    Member(&'g str),
    Matching(PatternId),
    OtherMembers,
    Item(usize),
    /// From this index on.
    Items(usize),
    Contains(NodeId),
}

impl How<'_> {
    /// Whether it is one of several forms that a value can have.
    pub fn is_variant(self) -> bool {
        use How::*;
        matches!(self, OneOf(_) | AnyOf(_) | Condition(..) | Dependent(_) | Type(_) | Value(_))
    }

    /// Whether a value takes just one of the two, which are neighbours.
    pub fn competes_with(self, other: How) -> bool {
        std::mem::discriminant(&self) == std::mem::discriminant(&other)
            && !matches!(self, How::Always | How::Dependent(_))
    }
}

/// The steps from one node.
#[derive(Clone)]
pub(super) struct Exits {
    /// Those that stay at the same value.
    pub in_place: Range<StepId>,
    pub members: Range<StepId>,
    /// To the other members, and to items.
    pub rest: Range<StepId>,
}

pub(super) struct Steps<'g> {
    pub graph: &'g Graph,
    all: Vec<Step<'g>>,
    exits: Vec<Exits>,
    members: FxHashMap<NodeId, FxHashMap<&'g str, StepId>>,
}

impl<'g> Steps<'g> {
    /// Leaves out the steps to a schema that is written to forbid, such as `false`.
    pub fn of(graph: &'g Graph) -> Self {
        let mut steps =
            Steps { graph, all: Vec::new(), exits: Vec::new(), members: FxHashMap::default() };
        let mut logic = Logic::new(graph);
        let mut is_possible = |node| {
            let schema = logic.node(node);
            !logic.kinds(schema).is_empty()
        };
        for from in graph.ids() {
            let node = &graph[from];
            let members = node.object.properties.iter();
            let members = members.map(|(key, to)| (How::Member(key), Some(*to))).collect();
            let [in_place, members, rest] =
                [in_place(node), members, rest(node, graph)].map(|ways| {
                    let start = steps.all.len();
                    let ways = ways.into_iter().filter(|(_, to)| to.is_none_or(&mut is_possible));
                    steps.all.extend(ways.map(|(how, to)| Step { from, to, how }));
                    start..steps.all.len()
                });
            for id in members.clone() {
                if let How::Member(key) = steps.all[id].how {
                    steps.members.entry(from).or_default().insert(key, id);
                }
            }
            steps.exits.push(Exits { in_place, members, rest });
        }
        steps
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn exits(&self, node: NodeId) -> Exits {
        self.exits[node.0 as usize].clone()
    }

    pub fn all_from(&self, node: NodeId) -> Range<StepId> {
        let Exits { in_place, rest, .. } = self.exits(node);
        in_place.start..rest.end
    }

    pub fn member(&self, node: NodeId, key: &str) -> Option<StepId> {
        self.members.get(&node)?.get(key).copied()
    }

    /// Where it is written, and what it is.
    pub fn describe(&self, id: StepId) -> (String, String) {
        let Step { from, to, how } = self[id];
        let node = &self.graph[from];
        let target = self.graph[to.unwrap_or(from)].location();
        match how {
            How::Condition(_, true) => (node.location_of("if"), "that this holds".to_owned()),
            How::Condition(_, false) => (node.location_of("if"), "that this fails".to_owned()),
            How::Type(kind) => (node.location_of("type"), format!("the type `{}`", kind.name())),
            How::Value(value) => (node.location_as(Spelled::Enum), format!("the value {value}")),
            How::Member(_) | How::Matching(_) | How::OtherMembers => (target, "this member".into()),
            How::Item(_) | How::Items(_) | How::Contains(_) => (target, "this item".to_owned()),
            _ => (target, "this branch".to_owned()),
        }
    }
}

impl<'g> Index<StepId> for Steps<'g> {
    type Output = Step<'g>;
    fn index(&self, id: StepId) -> &Step<'g> {
        &self.all[id]
    }
}

fn in_place(node: &Node) -> Vec<(How<'_>, Option<NodeId>)> {
    let mut ways: Vec<_> = node.conjuncts().map(|to| (How::Always, Some(to))).collect();
    ways.extend(node.one_of.iter().flatten().map(|to| (How::OneOf(*to), Some(*to))));
    ways.extend(node.any_of.iter().flatten().map(|to| (How::AnyOf(*to), Some(*to))));
    if let Some(condition) = node.condition {
        ways.push((How::Condition(condition.test, true), condition.then));
        ways.push((How::Condition(condition.test, false), condition.otherwise));
    }
    let dependents = node.object.dependent_schemas.iter();
    ways.extend(dependents.map(|(key, to)| (How::Dependent(key), Some(*to))));
    if let Some(types) = node.types.filter(|it| it.kinds.len() > 1 && node.listed().is_none()) {
        let kinds = Kind::ALL.into_iter().rev().filter(|kind| types.kinds.has(*kind));
        ways.extend(kinds.map(|kind| (How::Type(kind), None)));
    }
    let values = node.listed().filter(|it| it.len() > 1).unwrap_or(&node.notes.known_values);
    let values =
        values.iter().filter(|value| node.types.is_none_or(|it| it.kinds.has(value.kind())));
    ways.extend(values.map(|value| (How::Value(value), None)));
    ways
}

fn rest<'g>(node: &'g Node, graph: &Graph) -> Vec<(How<'g>, Option<NodeId>)> {
    let Node { object, array, .. } = node;
    // Beside declared members, `additionalProperties: true` describes nothing that is worth showing.
    let is_described =
        |to: &NodeId| object.properties.is_empty() || !graph[*to].origin.keywords.is_empty();
    let patterns = object.patterns.iter().map(|(pattern, to)| (How::Matching(*pattern), *to));
    let prefix = array.prefix.iter().enumerate().map(|(index, to)| (How::Item(index), *to));
    let ways = patterns
        .chain(object.additional.filter(is_described).map(|to| (How::OtherMembers, to)))
        .chain(prefix)
        .chain(array.items.map(|to| (How::Items(array.prefix.len()), to)))
        .chain(array.contains.map(|it| (How::Contains(it.schema), it.schema)));
    ways.map(|(how, to)| (how, Some(to))).collect()
}

impl Solver<'_> {
    /// What a value must satisfy to take the step, and to satisfy `then` where it leads.
    ///
    /// `{"properties": {"mode": {"const": "a"}}}` holds without a `mode`. With `is_explicit`, a
    /// value satisfies such an `if` by having the member.
    pub fn taking(&mut self, step: Step, then: SchemaId, is_explicit: bool) -> SchemaId {
        let graph = self.logic.graph;
        let condition = match step.how {
            How::Always => SchemaId::ANY,
            How::OneOf(branch) | How::AnyOf(branch) => self.logic.node(branch),
            How::Condition(test, true) => {
                let keys = graph[test].object.properties.iter().filter(|_| is_explicit);
                let parts: Vec<_> = keys.map(|(key, _)| self.having(key, SchemaId::ANY)).collect();
                let test = self.logic.node(test);
                self.logic.all_schemas(parts.into_iter().chain([test]))
            }
            How::Condition(test, false) => {
                let test = self.logic.node(test);
                self.logic.complement(test)
            }
            How::Dependent(key) => self.having(key, SchemaId::ANY),
            How::Type(kind) => self.only(kind, []),
            How::Value(value) => self.logic.values_schema(std::slice::from_ref(value)),
            How::Member(key) => return self.having(key, then),
            How::Matching(pattern) => {
                return self.some(Kind::Object, then, |it| Atom::Matching(pattern, it));
            }
            How::OtherMembers => {
                let cover = self.logic.named_members(&graph[step.from]);
                return self.some(Kind::Object, then, |it| Atom::Others(cover, it));
            }
            How::Item(index) => return self.some(Kind::Array, then, |it| Atom::Item(index, it)),
            How::Items(from) => return self.some(Kind::Array, then, |it| Atom::Items(from, it)),
            How::Contains(node) => {
                let node = self.logic.node(node);
                let both = self.logic.all_schemas([node, then]);
                return self.some(Kind::Array, both, |it| Atom::Items(0, it));
            }
        };
        self.logic.all_schemas([condition, then])
    }

    /// Objects with this member.
    pub fn having(&mut self, key: &str, schema: SchemaId) -> SchemaId {
        let key = self.logic.key(key);
        let parts = [self.logic.has(key), self.logic.atom(Atom::Property(key, schema))];
        self.only(Kind::Object, parts)
    }

    /// Some member or item satisfies `schema` where not `every` one breaks it.
    fn some(
        &mut self,
        kind: Kind,
        schema: SchemaId,
        every: impl FnOnce(SchemaId) -> Atom,
    ) -> SchemaId {
        let opposite = self.logic.complement(schema);
        let none = self.logic.atom(every(opposite));
        let some = self.logic.not(none);
        self.only(kind, [some])
    }
}
