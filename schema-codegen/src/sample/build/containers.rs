//! Gives an object its members, and an array its items.

use super::{Extras, Place};
use crate::analyze::{Key, SchemaId};
use crate::graph::{Literal, NodeId};
use crate::sample::Sampler;
use crate::sample::solve::{ArrayShape, ObjectShape};
use crate::sample::steps::{How, StepId};
use crate::sample::trace::Position;
use crate::sample::words::Hints;
use std::collections::BTreeMap;

/// The most items, or members of a map, that are added to show more variants.
const MAX_ADDED: usize = 8;

/// A member or an item, and whether it shows anything new.
struct Part {
    value: Literal,
    is_new: bool,
}

impl Sampler<'_, '_> {
    pub(super) fn object(
        &mut self,
        shape: &ObjectShape,
        nodes: &[NodeId],
        place: &Place,
    ) -> Option<Literal> {
        let (steps, mut members) = (self.steps, BTreeMap::new());
        for key in &shape.required {
            let (name, part) = self.member(shape, *key, nodes, place)?;
            members.insert(name, part.value);
        }
        for id in nodes.iter().flat_map(|node| steps.exits(*node).members) {
            let How::Member(name) = steps[id].how else { continue };
            self.solver.logic.spend(1);
            if members.len() < shape.max && !members.contains_key(name) && self.wants(id, place) {
                let key = self.solver.logic.key(name);
                let added = self.member(shape, key, nodes, place).filter(|(_, part)| part.is_new);
                members.extend(added.map(|(name, part)| (name, part.value)));
            }
        }
        for id in nodes.iter().flat_map(|node| steps.exits(*node).rest) {
            for _ in 0..MAX_ADDED {
                let is_wanted = members.len() < shape.max && self.wants(id, place);
                let key = is_wanted.then(|| self.key_for(id, shape, &members, place)).flatten();
                match key.and_then(|key| self.member(shape, key, nodes, place)) {
                    Some((name, part)) if part.is_new => members.insert(name, part.value),
                    _ => break,
                };
            }
        }
        Some(Literal::Object(members))
    }

    /// A new key that takes a step of `patternProperties` or `additionalProperties`.
    fn key_for(
        &mut self,
        id: StepId,
        shape: &ObjectShape,
        members: &BTreeMap<String, Literal>,
        place: &Place,
    ) -> Option<Key> {
        let (step, solver) = (self.steps[id], &mut self.solver);
        let keys = match step.how {
            How::Matching(pattern) => solver.keys_matching(pattern),
            How::OtherMembers => {
                let cover = solver.logic.named_members(&self.steps.graph[step.from]);
                solver.keys_outside(&cover)
            }
            _ => return None,
        };
        let shown = place.examples.iter().filter_map(|example| match example {
            Literal::Object(members) => Some(members.keys().take(4 * MAX_ADDED)),
            _ => None,
        });
        for name in shown.flatten().filter(|name| !members.contains_key(*name)) {
            let key = solver.logic.key(name);
            if solver.accepts(keys, &Literal::String(name.clone()))
                && solver.member(&shape.members, key).is_some()
            {
                return Some(key);
            }
        }
        let taken: Vec<Key> = members.keys().map(|name| solver.logic.key(name)).collect();
        let hints = Hints { name: Some(""), format: None };
        solver.new_key(&shape.members, &taken, (keys, SchemaId::ANY), &hints, &mut self.random)
    }

    fn member(
        &mut self,
        shape: &ObjectShape,
        key: Key,
        nodes: &[NodeId],
        place: &Place,
    ) -> Option<(String, Part)> {
        let schema = self.solver.member(&shape.members, key)?;
        let name = self.solver.logic.name(key).to_owned();
        let part = self.part(schema, Position::Key(&name), nodes, place)?;
        Some((name, part))
    }

    pub(super) fn array(
        &mut self,
        shape: &ArrayShape,
        nodes: &[NodeId],
        place: &Place,
    ) -> Option<Literal> {
        let steps = self.steps;
        let exits = Vec::from_iter(nodes.iter().flat_map(|node| steps.exits(*node).rest));
        let (mut items, mut needed) = (Vec::new(), shape.min);
        for index in 0..shape.max {
            let is_ahead = |id: &&StepId| match steps[**id].how {
                How::Item(at) => index <= at,
                How::Items(from) => {
                    index <= from.max(needed) && index < from.max(shape.min) + MAX_ADDED
                }
                _ => false,
            };
            self.solver.logic.spend(exits.len());
            if index >= shape.min && !exits.iter().filter(is_ahead).any(|id| self.wants(*id, place))
            {
                break;
            }
            let Some(item) = self.item(shape, &items, nodes, place) else { break };
            items.push(item.value);
            needed = needed.max(if item.is_new { items.len() } else { 0 });
        }
        items.truncate(needed);
        (items.len() >= shape.min).then_some(Literal::Array(items))
    }

    fn item(
        &mut self,
        shape: &ArrayShape,
        earlier: &[Literal],
        nodes: &[NodeId],
        place: &Place,
    ) -> Option<Part> {
        let (schema, position) = (shape.item(earlier.len()), Position::Index(earlier.len()));
        let item = self.part(schema, position, nodes, place)?;
        if !shape.is_unique || !earlier.contains(&item.value) {
            return Some(item);
        }
        let other = self.solver.except(schema, earlier);
        self.part(other, position, nodes, place).filter(|item| !earlier.contains(&item.value))
    }

    fn part(
        &mut self,
        schema: SchemaId,
        position: Position,
        nodes: &[NodeId],
        outer: &Place,
    ) -> Option<Part> {
        let plain = self.solver.solve(schema)?;
        let mut entered = self.entering(nodes, position);
        entered.retain(|id| match self.steps[*id].how {
            How::Contains(node) => {
                let contained = self.solver.logic.node(node);
                self.solver.accepts(contained, &plain.value)
            }
            _ => true,
        });
        let (claims, outer_steps) = (self.coverage.claim_count(), self.on_the_way.len());
        entered.iter().for_each(|id| self.take(*id));
        let examples = outer.examples.iter().filter_map(|example| match (example, position) {
            (Literal::Object(members), Position::Key(key)) => members.get(key),
            (Literal::Array(items), Position::Index(index)) => items.get(index),
            _ => None,
        });
        let name = if let Position::Key(key) = position { Some(key) } else { outer.name };
        let (entries, depth) = (self.targets(&entered), outer.depth + 1);
        let value =
            self.value(schema, Place { entries, name, examples: examples.collect(), depth });
        self.on_the_way.truncate(outer_steps);
        let is_new = self.extras == Extras::Random || self.coverage.claim_count() > claims;
        Some(Part { value: value?, is_new })
    }
}
