//! Follows a value through the schema: which nodes apply to it, and to its members and items.

use super::Sampler;
use super::coverage::State;
use super::steps::{How, Step, StepId};
use crate::analyze::Verdicts;
use crate::graph::{Literal, NodeId};
use rustc_hash::FxHashSet;

/// Where a value is in its container.
#[derive(Clone, Copy)]
pub(super) enum Position<'v> {
    Key(&'v str),
    Index(usize),
}

/// The nodes that apply to one value, and the steps that led to them.
#[derive(Default)]
pub(super) struct Applying {
    pub nodes: Vec<NodeId>,
    pub taken: Vec<StepId>,
}

/// One value of a document.
pub(super) struct Stop<'v> {
    /// The index of the stop of its container, and its position there.
    pub container: Option<(usize, Position<'v>)>,
    pub value: &'v Literal,
    /// What its container asks of it.
    pub entries: Vec<NodeId>,
    pub applying: Applying,
}

impl Sampler<'_, '_> {
    /// Every value of the document, each after its container.
    pub(super) fn trace<'v>(&mut self, document: &'v Literal) -> Vec<Stop<'v>> {
        let mut verdicts = Verdicts::default();
        let applying = self.applying_given(&[self.root], document, &mut verdicts);
        let entries = vec![self.root];
        let mut stops = vec![Stop { container: None, value: document, entries, applying }];
        let mut next = 0;
        while let Some(stop) = stops.get(next).filter(|_| !self.solver.is_spent()) {
            let nodes = stop.applying.nodes.clone();
            for (position, value) in parts(stop.value) {
                let mut entered = self.entering(&nodes, position);
                entered.retain(|id| self.takes(self.steps[*id], value, &mut verdicts));
                let entries = self.targets(&entered);
                let mut applying = self.applying_given(&entries, value, &mut verdicts);
                applying.taken.extend(entered);
                stops.push(Stop { container: Some((next, position)), value, entries, applying });
            }
            next += 1;
        }
        stops
    }

    pub(super) fn applying(&mut self, entries: &[NodeId], value: &Literal) -> Applying {
        self.applying_given(entries, value, &mut Verdicts::default())
    }

    fn applying_given(
        &mut self,
        entries: &[NodeId],
        value: &Literal,
        verdicts: &mut Verdicts,
    ) -> Applying {
        let (mut applying, mut seen) = (Applying::default(), FxHashSet::default());
        let mut pending: Vec<NodeId> = entries.iter().rev().copied().collect();
        while let Some(node) = pending.pop() {
            if !seen.insert(node) {
                continue;
            }
            applying.nodes.push(node);
            let exits = self.steps.exits(node).in_place;
            self.solver.logic.spend(2 + exits.len() / 8);
            let mut taken: Vec<_> =
                exits.filter(|id| self.takes(self.steps[*id], value, verdicts)).collect();
            self.keep_meant_branches(&mut taken);
            pending.extend(self.targets(&taken).into_iter().rev());
            taken.retain(|id| self.is_meant(*id) || !self.holds_by_absence(*id, value));
            applying.taken.extend(taken);
        }
        applying
    }

    /// `{}` matches many branches of an `anyOf`, and shows none of them.
    fn keep_meant_branches(&self, taken: &mut Vec<StepId>) {
        let is_branch = |id: &StepId| matches!(self.steps[*id].how, How::AnyOf(_));
        let mut branches = taken.iter().copied().filter(is_branch);
        let first = branches.clone().next().filter(|_| !branches.any(|id| self.is_meant(id)));
        taken.retain(|id| !is_branch(id) || self.is_meant(*id) || Some(*id) == first);
    }

    fn is_meant(&self, id: StepId) -> bool {
        self.route.contains(&id)
            || matches!(self.coverage.state(id), State::Claimed | State::Reached)
    }

    /// Whether the step is an `if` that holds because the members that it asks about are absent.
    fn holds_by_absence(&self, id: StepId, value: &Literal) -> bool {
        let (How::Condition(test, true), Literal::Object(members)) = (self.steps[id].how, value)
        else {
            return false;
        };
        let asked = &self.steps.graph[test].object.properties;
        !asked.is_empty() && asked.iter().all(|(key, _)| !members.contains_key(key))
    }

    /// For a step to a member or an item, `value` is that member or item.
    fn takes(&mut self, step: Step, value: &Literal, verdicts: &mut Verdicts) -> bool {
        let mut accepts = |node| {
            let schema = self.solver.logic.node(node);
            self.solver.accepts_given(schema, value, verdicts)
        };
        match step.how {
            How::OneOf(node) | How::AnyOf(node) | How::Contains(node) => accepts(node),
            How::Condition(test, holds) => accepts(test) == holds,
            How::Dependent(key) => {
                matches!(value, Literal::Object(members) if members.contains_key(key))
            }
            How::Type(kind) => value.kind() == kind,
            How::Value(listed) => listed == value,
            _ => true,
        }
    }

    /// The steps from these nodes to a member or an item. Each `contains` is among them.
    pub(super) fn entering(&self, nodes: &[NodeId], position: Position) -> Vec<StepId> {
        let steps = self.steps;
        let mut entered = Vec::new();
        for node in nodes {
            let rest = steps.exits(*node).rest;
            self.solver.logic.spend(1 + rest.len());
            match position {
                Position::Key(key) => {
                    let before = entered.len();
                    entered.extend(steps.member(*node, key));
                    for id in rest {
                        let applies = match steps[id].how {
                            How::Matching(pattern) => {
                                self.solver.matches(pattern, key) == Some(true)
                            }
                            how => how == How::OtherMembers && entered.len() == before,
                        };
                        entered.extend(applies.then_some(id));
                    }
                }
                Position::Index(index) => entered.extend(rest.filter(|id| match steps[*id].how {
                    How::Item(at) => at == index,
                    How::Items(from) => from <= index,
                    how => matches!(how, How::Contains(_)),
                })),
            }
        }
        entered
    }

    pub(super) fn targets(&self, taken: &[StepId]) -> Vec<NodeId> {
        taken.iter().filter_map(|id| self.steps[*id].to).collect()
    }

    /// Compact JSON, with the members in the order of their declarations.
    pub(super) fn text(&self, stops: &[Stop]) -> String {
        let mut inside = vec![Vec::new(); stops.len()];
        for (index, stop) in stops.iter().enumerate() {
            if let Some((container, position)) = stop.container {
                inside[container].push((position, index));
            }
        }
        let mut text = String::new();
        self.write(stops, &mut inside, 0, &mut text);
        text
    }

    fn write(
        &self,
        stops: &[Stop],
        inside: &mut [Vec<(Position, usize)>],
        at: usize,
        text: &mut String,
    ) {
        let Stop { value, applying, .. } = &stops[at];
        let mut parts = std::mem::take(&mut inside[at]);
        if parts.is_empty() {
            return text.push_str(&value.to_string());
        }
        parts.sort_by_cached_key(|(position, _)| {
            let Position::Key(key) = position else { return (0, 0) };
            let mut nodes = applying.nodes.iter().enumerate();
            let declared =
                nodes.find_map(|(rank, node)| Some((rank, self.steps.member(*node, key)?)));
            declared.unwrap_or((usize::MAX, 0))
        });
        let [open, close] =
            if matches!(value, Literal::Array(_)) { ['[', ']'] } else { ['{', '}'] };
        for (count, (position, index)) in parts.into_iter().enumerate() {
            text.push(if count == 0 { open } else { ',' });
            if let Position::Key(key) = position {
                *text += &format!("{}:", serde_json::Value::from(key));
            }
            self.write(stops, inside, index, text);
        }
        text.push(close);
    }
}

fn parts(value: &Literal) -> Vec<(Position<'_>, &Literal)> {
    match value {
        Literal::Array(items) => {
            items.iter().enumerate().map(|(at, it)| (Position::Index(at), it)).collect()
        }
        Literal::Object(members) => {
            members.iter().map(|(key, it)| (Position::Key(key), it)).collect()
        }
        _ => Vec::new(),
    }
}

/// The nearest key on the way to a value.
pub(super) fn name_at<'v>(stops: &[Stop<'v>], at: usize) -> Option<&'v str> {
    match stops[at].container? {
        (_, Position::Key(key)) => Some(key),
        (container, Position::Index(_)) => name_at(stops, container),
    }
}

/// The document, with another value at one stop.
pub(super) fn replaced(stops: &[Stop], at: usize, value: Literal) -> Literal {
    let Some((container, position)) = stops[at].container else { return value };
    let mut outer = stops[container].value.clone();
    match (&mut outer, position) {
        (Literal::Object(members), Position::Key(key)) => {
            drop(members.insert(key.to_owned(), value))
        }
        (Literal::Array(items), Position::Index(index)) => items[index] = value,
        _ => {}
    }
    replaced(stops, container, outer)
}
