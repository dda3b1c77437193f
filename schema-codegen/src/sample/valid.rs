//! Valid documents: the schema's own examples, then one for each step that is still open.

use super::Sampler;
use super::build::{Extras, Place};
use super::coverage::State;
use super::result::{Sample, Share, Unreached};
use super::steps::StepId;
use crate::analyze::SchemaId;
use crate::graph::Literal;
use rustc_hash::FxHashSet;

/// How often the steps that failed are given other routes.
const ROUNDS: usize = 12;
/// How many values the first document has room for. Each later one has some more, so that a small
/// schema gets short documents and a large one does not get thousands.
const FIRST_ROOM: usize = 150;
const MORE_ROOM: usize = 50;
const MAX_ROOM: usize = 4_000;
/// How many random documents in a row may be of no use.
pub(super) const PATIENCE: usize = 40;

impl Sampler<'_, '_> {
    pub(super) fn valid_documents(&mut self) {
        let (graph, schema) = (self.steps.graph, self.solver.logic.node(self.root));
        // The solver remembers this, so there is a document even if one step takes all the effort.
        self.solver.solve(schema);
        for node in graph.with_conjuncts([self.root]) {
            for example in &graph[node].notes.examples {
                self.offer(example, !self.documents.is_empty());
            }
        }
        self.cover();
        if self.documents.is_empty() {
            self.document_along(&[], false);
        }
        self.route.clear();
        let mut misses = 0;
        while self.count.is_some() && !self.is_done() && misses < PATIENCE {
            let document = self.document(schema, Extras::Random, true);
            misses = if document.is_some_and(|it| self.offer(&it, false)) { 0 } else { misses + 1 };
        }
    }

    fn cover(&mut self) {
        let mut tried = FxHashSet::default();
        for round in 0..ROUNDS {
            let goals = self.coverage.goals();
            if goals.iter().all(|id| self.coverage.state(*id) == State::Reached) || self.is_done() {
                return;
            }
            self.solver.logic.spend(2 * goals.len());
            if round > 0 {
                self.coverage.reroute();
            }
            for id in self.coverage.goals() {
                if self.coverage.state(id) != State::Open || self.is_done() {
                    continue;
                }
                let route = self.coverage.route(id);
                self.solver.logic.spend(route.len());
                let is_blocked = route.iter().any(|id| self.coverage.state(*id) == State::Failed);
                if !is_blocked && tried.insert(route.clone()) {
                    self.document_along(&route, true);
                }
                self.coverage.set(id, State::Failed);
            }
        }
    }

    /// What a document must satisfy to take the steps, and to satisfy `last` where they end.
    pub(super) fn along(&mut self, route: &[StepId], last: SchemaId) -> Option<SchemaId> {
        self.route = route.to_vec();
        self.solver.logic.spend(64 * route.len());
        let root = self.solver.logic.node(self.root);
        [true, false].into_iter().find_map(|is_explicit| {
            let taking = |then, id: &StepId| self.solver.taking(self.steps[*id], then, is_explicit);
            let schema = route.iter().fold(last, taking);
            self.solver.narrow(root, schema)
        })
    }

    /// A document can still be refused, above all for a `$data` rule. Plainer and
    /// then random ones are tried in its place.
    fn document_along(&mut self, route: &[StepId], must_be_new: bool) {
        let Some(schema) = self.along(route, SchemaId::ANY) else { return };
        let retries = if self.has_data_rules { PATIENCE } else { 0 };
        let random = (0..retries)
            .map(|retry| (if retry % 2 == 0 { Extras::Nothing } else { Extras::Random }, false));
        for (extras, uses_examples) in
            [(Extras::Open, true), (Extras::Nothing, false)].into_iter().chain(random)
        {
            if let Some(document) = self.document(schema, extras, uses_examples) {
                self.offer(&document, must_be_new);
            }
            self.coverage.release_claims();
            let is_reached = |id: &StepId| self.coverage.state(*id) == State::Reached;
            if route.first().map_or(!self.documents.is_empty(), is_reached) || self.is_done() {
                break;
            }
        }
    }

    pub(super) fn document(
        &mut self,
        schema: SchemaId,
        extras: Extras,
        uses_examples: bool,
    ) -> Option<Literal> {
        let later = if extras == Extras::Open { self.documents.len() } else { 0 };
        self.room = MAX_ROOM.min(FIRST_ROOM + MORE_ROOM * later);
        (self.extras, self.uses_examples) = (extras, uses_examples);
        let name = self.steps.graph[self.root].name();
        let document =
            self.value(schema, Place { entries: vec![self.root], name, ..Place::default() })?;
        Some(self.obeying_data_rules(document))
    }

    /// Keeps the document if it is valid, and notes the steps that it takes.
    fn offer(&mut self, document: &Literal, must_be_new: bool) -> bool {
        if self.is_done() && !self.documents.is_empty() {
            return false;
        }
        let stops = self.trace(document);
        let taken = || stops.iter().flat_map(|stop| stop.applying.taken.iter().copied());
        let is_new = |id| !matches!(self.coverage.state(id), State::Reached | State::NoGoal);
        if must_be_new && !taken().any(is_new) {
            return false;
        }
        let json = self.text(&stops);
        if self.texts.contains(&json) || self.errors(&json).is_some() {
            return false;
        }
        taken().for_each(|id| self.solver.logic.spend(self.coverage.set(id, State::Reached)));
        self.keep(Sample { json, error: None });
        true
    }

    /// How many variants were reached, and the open steps that are not behind another open one.
    pub(super) fn reached(&self) -> (Share, Vec<Unreached>) {
        let goals = self.coverage.goals();
        let is_reached = |id: &StepId| self.coverage.state(*id) == State::Reached;
        let variants = goals.iter().copied().filter(|id| self.steps[*id].how.is_variant());
        let share =
            Share { reached: variants.clone().filter(is_reached).count(), total: variants.count() };
        let entered = self.steps.graph.reach([self.root], |node| {
            let is_taken =
                move |id: &StepId| is_reached(id) || self.coverage.state(*id) == State::NoGoal;
            self.steps.all_from(node).filter(is_taken).filter_map(|id| self.steps[id].to)
        });
        let missed =
            goals.iter().filter(|id| !is_reached(id) && entered[self.steps[**id].from.0 as usize]);
        let unreached = missed.map(|id| self.steps.describe(*id));
        (share, unreached.map(|(location, what)| Unreached { location, what }).collect())
    }
}
