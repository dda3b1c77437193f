//! Which steps the documents have taken, and the route from the root to each of the others.
//!
//! Every node has one route, so the routes form a tree even where the schema is recursive. A
//! document goes on along a step only while something open lies behind it in that tree.

use super::steps::{How, StepId, Steps};
use crate::graph::NodeId;
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// What a step costs more, in steps, for each round in which it was on a route that failed.
const PENALTY: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    /// It does not follow from the root, or every value takes it.
    NoGoal,
    Open,
    /// The document that is being built means to take it.
    Claimed,
    /// Its present route does not lead there.
    Failed,
    Reached,
}

pub(super) struct Coverage<'s, 'g> {
    steps: &'s Steps<'g>,
    root: NodeId,
    /// The nodes that follow from the root, the nearest first.
    pub nodes: Vec<NodeId>,
    /// The last step of each node's route.
    arrivals: FxHashMap<NodeId, StepId>,
    states: Vec<State>,
    /// For each step, how many open ones have it on their route. It is on its own.
    open_behind: Vec<u32>,
    penalties: Vec<usize>,
    claims: Vec<StepId>,
}

impl<'s, 'g> Coverage<'s, 'g> {
    pub fn new(steps: &'s Steps<'g>, root: NodeId) -> Self {
        let mut coverage = Coverage {
            steps,
            root,
            nodes: Vec::new(),
            arrivals: FxHashMap::default(),
            states: vec![State::NoGoal; steps.len()],
            open_behind: vec![0; steps.len()],
            penalties: vec![0; steps.len()],
            claims: Vec::new(),
        };
        coverage.find_routes();
        coverage
    }

    /// Opens what has failed, with routes that avoid the failed ones where there are others.
    pub fn reroute(&mut self) {
        let mut is_blamed = vec![false; self.steps.len()];
        for id in self.goals().into_iter().rev() {
            let mut next = Some(id).filter(|id| self.states[*id] == State::Failed);
            while let Some(id) = next.filter(|id| !is_blamed[*id]) {
                is_blamed[id] = true;
                self.penalties[id] += PENALTY;
                next = self.before(id);
            }
        }
        self.find_routes();
    }

    fn find_routes(&mut self) {
        self.nodes.clear();
        self.arrivals.clear();
        let mut queue = BinaryHeap::from([Reverse((0, 0, None, self.root))]);
        let mut queued = 0;
        while let Some(Reverse((distance, _, arrival, node))) = queue.pop() {
            match arrival {
                Some(_) if node == self.root || self.arrivals.contains_key(&node) => continue,
                Some(arrival) => drop(self.arrivals.insert(node, arrival)),
                None => {}
            }
            self.nodes.push(node);
            for id in self.steps.all_from(node) {
                let Some(to) = self.steps[id].to else { continue };
                queued += 1;
                queue.push(Reverse((distance + 1 + self.penalties[id], queued, Some(id), to)));
            }
        }
        self.open_behind.fill(0);
        for id in self.nodes.iter().rev().flat_map(|node| self.steps.all_from(*node)) {
            if self.steps[id].how != How::Always && self.states[id] != State::Reached {
                self.states[id] = State::Open;
                self.open_behind[id] += 1;
            }
            if let Some(before) = self.before(id) {
                self.open_behind[before] += self.open_behind[id];
            }
        }
    }

    /// The nearest first.
    pub fn goals(&self) -> Vec<StepId> {
        let all = self.nodes.iter().flat_map(|node| self.steps.all_from(*node));
        all.filter(|id| self.states[*id] != State::NoGoal).collect()
    }

    fn before(&self, id: StepId) -> Option<StepId> {
        self.arrivals.get(&self.steps[id].from).copied()
    }

    /// The steps from this one back to the root.
    pub fn route(&self, id: StepId) -> Vec<StepId> {
        std::iter::successors(Some(id), |id| self.before(*id)).collect()
    }

    pub fn route_to(&self, node: NodeId) -> Vec<StepId> {
        self.arrivals.get(&node).map_or_else(Vec::new, |id| self.route(*id))
    }

    pub fn state(&self, id: StepId) -> State {
        self.states[id]
    }

    pub fn leads_to_open(&self, id: StepId) -> bool {
        self.open_behind[id] > 0
    }

    /// Returns the length of the route that had to be updated.
    pub fn set(&mut self, id: StepId, state: State) -> usize {
        if matches!(self.states[id], State::NoGoal | State::Reached) {
            return 0;
        }
        let was_open = std::mem::replace(&mut self.states[id], state) == State::Open;
        if was_open == (state == State::Open) {
            return 0;
        }
        let route = self.route(id);
        for on_route in &route {
            let count = &mut self.open_behind[*on_route];
            *count = if was_open { count.saturating_sub(1) } else { *count + 1 };
        }
        route.len()
    }

    pub fn claim(&mut self, id: StepId) -> usize {
        if self.states[id] != State::Open {
            return 0;
        }
        self.claims.push(id);
        self.set(id, State::Claimed)
    }

    pub fn claim_count(&self) -> usize {
        self.claims.len()
    }

    /// Opens again what the last document meant to take and did not.
    pub fn release_claims(&mut self) {
        for id in std::mem::take(&mut self.claims) {
            self.set(id, State::Open);
        }
    }
}
