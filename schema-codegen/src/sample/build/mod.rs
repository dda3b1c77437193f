//! Builds a value that a person would recognise, and that takes steps which are still open.
//!
//! The solver says at each level what is possible, so nothing here has to be taken back.

mod containers;

use super::Sampler;
use super::solve::{MAX_DEPTH, Shape, weight};
use super::steps::{How, StepId};
use super::words::{self, Hints};
use crate::analyze::SchemaId;
use crate::graph::{Literal, NodeId};
use rustc_hash::FxHashSet;

/// How many steps that turn out impossible are tried for one value.
const MAX_REFUSALS: usize = 8;
/// Below this many containers, a random document gets only what it needs.
const RANDOM_DEPTH: usize = 5;
/// How many examples are tried for one value.
const MAX_EXAMPLES: usize = 8;

/// What a document gets beyond what it must have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extras {
    Nothing,
    /// What no document has had yet.
    Open,
    Random,
}

/// Where a value goes.
#[derive(Default)]
pub(super) struct Place<'p> {
    /// What its container asks of it.
    pub entries: Vec<NodeId>,
    pub name: Option<&'p str>,
    /// What stands here in the examples of the containers.
    pub examples: Vec<&'p Literal>,
    pub depth: usize,
}

impl<'g> Sampler<'_, 'g> {
    pub(super) fn value<'p>(&mut self, schema: SchemaId, place: Place<'p>) -> Option<Literal>
    where
        'g: 'p,
    {
        let plain = self.solver.solve(schema)?;
        self.solver.logic.spend(32);
        self.room = self.room.saturating_sub(1);
        if self.solver.is_spent() || place.depth >= MAX_DEPTH {
            return Some(plain.value.clone());
        }
        let outer_steps = self.on_the_way.len();
        let schema = self.choose_variants(schema, &place);
        let schema = self.make_way_for_members(schema, &place);
        let value = self.value_as_chosen(schema, place);
        self.on_the_way.truncate(outer_steps);
        value.or_else(|| Some(plain.value.clone()))
    }

    fn value_as_chosen<'p>(&mut self, schema: SchemaId, mut place: Place<'p>) -> Option<Literal>
    where
        'g: 'p,
    {
        let solution = self.solver.solve(schema)?;
        let nodes = self.applying(&place.entries, &solution.value).nodes;
        let notes = || nodes.iter().map(|node| &self.steps.graph[*node].notes);
        let examples =
            self.random.rotated(notes().flat_map(|it| it.examples.iter().take(MAX_EXAMPLES)));
        let content = notes().find_map(|it| words::content_format(it));
        let format = content.or_else(|| notes().find_map(|it| it.format.as_deref()));
        place.examples.extend(examples.into_iter().chain(notes().flat_map(|it| &it.default)));
        place.examples.truncate(MAX_EXAMPLES);
        if let Some(example) = self.example(schema, &place, &nodes, &solution.value) {
            return Some(example);
        }
        match &solution.shape {
            Shape::Object(shape) => self.object(shape, &nodes, &place),
            Shape::Array(shape) => self.array(shape, &nodes, &place),
            Shape::Scalar(facts) => {
                let hints = Hints { name: place.name.or(Some("")), format };
                self.solver.scalar(solution.value.kind(), facts, &hints, &mut self.random)
            }
        }
        .or_else(|| Some(solution.value.clone()))
    }

    /// An example or a default, unless a value that is built here could show more.
    fn example(
        &mut self,
        schema: SchemaId,
        place: &Place,
        nodes: &[NodeId],
        plain: &Literal,
    ) -> Option<Literal> {
        let is_container = plain.kind().is_container();
        let mut inner = nodes
            .iter()
            .map(|node| self.steps.exits(*node))
            .flat_map(|it| it.members.chain(it.rest));
        let is_passed_over = match self.extras {
            _ if !self.uses_examples || place.examples.is_empty() => true,
            Extras::Random => self.random.below(if is_container { 4 } else { 2 }) > 0,
            Extras::Open => is_container && inner.any(|id| self.coverage.leads_to_open(id)),
            Extras::Nothing => false,
        };
        let says_something = |example: &Literal| match example {
            Literal::Null => false,
            Literal::String(text) => !text.is_empty(),
            other => !other.kind().is_container() || weight(other) > 1,
        };
        let mut examples = place.examples.iter().filter(|it| !is_passed_over && says_something(it));
        let example = *examples.find(|it| self.solver.accepts(schema, it))?;
        self.solver.logic.spend(weight(example));
        self.room = self.room.saturating_sub(weight(example));
        Some(example.clone())
    }

    /// Narrows the schema to one wanted step of each union, condition and list.
    fn choose_variants(&mut self, mut schema: SchemaId, place: &Place) -> SchemaId {
        let steps = self.steps;
        let (mut pending, mut seen, mut refusals) =
            (place.entries.clone(), FxHashSet::default(), 0);
        while let Some(node) = pending.pop() {
            let exits =
                Vec::from_iter(steps.exits(node).in_place.filter(|_| !seen.contains(&node)));
            seen.insert(node);
            self.solver.logic.spend(1 + exits.len() / 8);
            for group in exits.chunk_by(|a, b| steps[*a].how.competes_with(steps[*b].how)) {
                for id in self.in_order_of_preference(group) {
                    let is_needed = steps[id].how == How::Always || self.route.contains(&id);
                    if !is_needed && refusals >= MAX_REFUSALS {
                        break;
                    }
                    let Some(narrower) = self.narrowed(schema, id) else {
                        refusals += 1;
                        continue;
                    };
                    schema = narrower;
                    self.take(id);
                    pending.extend(steps[id].to);
                    break;
                }
            }
        }
        schema
    }

    fn in_order_of_preference(&mut self, group: &[StepId]) -> Vec<StepId> {
        let is_wanted = |id: &StepId| match self.extras {
            _ if self.steps[*id].how == How::Always => true,
            Extras::Open => self.is_worth_taking(*id),
            Extras::Random => true,
            Extras::Nothing => false,
        };
        let mut wanted: Vec<_> = group.iter().copied().filter(is_wanted).collect();
        if self.extras == Extras::Random {
            wanted = self.random.rotated(wanted);
            let is_dependent = |id: &StepId| matches!(self.steps[*id].how, How::Dependent(_));
            wanted.retain(|id| !is_dependent(id) || self.random.below(2) == 0);
        }
        wanted.sort_by_key(|id| !self.route.contains(id));
        wanted
    }

    fn narrowed(&mut self, schema: SchemaId, id: StepId) -> Option<SchemaId> {
        let step = self.steps[id];
        if step.how == How::Always {
            return Some(schema);
        }
        let condition = self.solver.taking(step, SchemaId::ANY, true);
        self.solver.narrow(schema, condition)
    }

    /// The solver leaves out what it can, so it must be told of a wanted member that needs others.
    fn make_way_for_members(&mut self, mut schema: SchemaId, place: &Place) -> SchemaId {
        let Some(mut solution) = self.solver.solve(schema) else { return schema };
        if !matches!(&solution.shape, Shape::Object(shape) if !shape.members.forbidden.is_empty()) {
            return schema;
        }
        let nodes = self.applying(&place.entries, &solution.value).nodes;
        let (steps, mut refusals) = (self.steps, 0);
        for id in nodes.iter().flat_map(|node| steps.exits(*node).members) {
            let (Shape::Object(shape), How::Member(name)) = (&solution.shape, steps[id].how) else {
                break;
            };
            let is_left_out = shape.members.forbidden.contains(&self.solver.logic.key(name));
            if is_left_out && refusals < MAX_REFUSALS && self.wants(id, place) {
                let narrower = self.narrowed(schema, id);
                match narrower.and_then(|it| Some((it, self.solver.solve(it)?))) {
                    Some(found) => (schema, solution) = found,
                    None => refusals += 1,
                }
            }
        }
        schema
    }

    /// Whether to add a member or an item that the value could do without.
    fn wants(&mut self, id: StepId, place: &Place) -> bool {
        match self.extras {
            Extras::Open => self.is_worth_taking(id),
            Extras::Random => {
                self.room > 0 && place.depth < RANDOM_DEPTH && self.random.below(2) == 0
            }
            Extras::Nothing => false,
        }
    }

    /// Taking a step inside itself would never end where the open step behind it is impossible.
    fn is_worth_taking(&self, id: StepId) -> bool {
        self.room > 0 && self.coverage.leads_to_open(id) && !self.on_the_way.contains(&id)
    }

    fn take(&mut self, id: StepId) {
        if self.extras == Extras::Open && self.coverage.leads_to_open(id) {
            self.on_the_way.push(id);
            self.solver.logic.spend(self.coverage.claim(id));
        }
    }
}
