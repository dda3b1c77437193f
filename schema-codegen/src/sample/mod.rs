//! Documents for a schema: valid ones that show all of it, and near misses.
//!
//! `steps` names what there is to show, and `coverage` what is left of that. For the next open
//! step, `solve` finds out whether a document can take it, and `build` makes one that takes as many
//! others as fit. The interpreter has the last word on each document. Nothing here knows the types.

mod build;
mod coverage;
mod data;
mod invalid;
mod random;
mod result;
mod rules;
mod solve;
mod steps;
#[cfg(test)]
mod tests;
mod trace;
mod valid;
mod words;

pub use result::{Sample, Samples, Sampling, Unreached};

use crate::diagnostic::{Diagnostic, code};
use crate::graph::{Graph, NodeId};
use crate::interpret::Interpreter;
use build::Extras;
use coverage::{Coverage, State};
use random::Random;
use rustc_hash::FxHashSet;
use schema_runtime::Errors;
use solve::Solver;
use std::collections::BTreeSet;
use steps::{StepId, Steps};

/// The effort for any schema, in the steps that `analyze` counts.
const BASE_EFFORT: usize = 12_000_000;
/// The further effort for each variant and member, and for each document that is asked for.
const EFFORT_PER_GOAL: usize = 25_000;
const EFFORT_PER_DOCUMENT: usize = 100_000;
/// The most that the size of a schema can add.
const MAX_EFFORT_FOR_GOALS: usize = 90_000_000;

/// Samples any nodes of one graph.
pub(crate) struct Source<'g> {
    steps: Steps<'g>,
    interpreter: Interpreter<'g>,
}

/// The work on one [`Sampling`].
struct Sampler<'s, 'g> {
    steps: &'s Steps<'g>,
    interpreter: &'s Interpreter<'g>,
    has_data_rules: bool,
    root: NodeId,
    count: Option<usize>,
    solver: Solver<'g>,
    coverage: Coverage<'s, 'g>,
    random: Random,
    documents: Vec<Sample>,
    texts: FxHashSet<String>,
    unchecked: BTreeSet<String>,

    /// The steps that the document which is being built must take.
    route: Vec<StepId>,
    extras: Extras,
    uses_examples: bool,
    /// How many more values it has room for.
    room: usize,
    /// The steps with something open behind them that lead to the value which is being built.
    on_the_way: Vec<StepId>,
}

impl<'g> Source<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        Source { steps: Steps::of(graph), interpreter: Interpreter::new(graph) }
    }

    /// It is an error to find no document at all.
    pub fn sample(&self, root: NodeId, sampling: &Sampling) -> Result<Samples, Diagnostic> {
        let graph = self.steps.graph;
        let mut sampler = Sampler {
            steps: &self.steps,
            interpreter: &self.interpreter,
            has_data_rules: graph.has_data_rules(),
            root,
            count: sampling.count,
            solver: Solver::new(graph),
            coverage: Coverage::new(&self.steps, root),
            random: Random::new(sampling.seed),
            documents: Vec::new(),
            texts: FxHashSet::default(),
            unchecked: BTreeSet::new(),
            route: Vec::new(),
            extras: Extras::Nothing,
            uses_examples: true,
            room: 0,
            on_the_way: Vec::new(),
        };
        let for_goals = EFFORT_PER_GOAL.saturating_mul(sampler.coverage.goals().len());
        sampler.solver.allow(BASE_EFFORT + for_goals.min(MAX_EFFORT_FOR_GOALS));
        let samples = sampler.run(sampling.invalid);
        if !samples.documents.is_empty() || sampling.count == Some(0) {
            return Ok(samples);
        }
        let (message, help) = match sampling.invalid {
            _ if samples.is_cut_short => (
                "found no document within the limit of effort",
                "`--type` samples a part of the schema",
            ),
            true => (
                "found no document that breaks just one rule of this schema",
                "the schema may accept everything, or nothing",
            ),
            false => (
                "found no document that this schema accepts",
                "`schema-codegen check` finds many contradictions. A hard `pattern` can be given `examples`",
            ),
        };
        let origin = &graph[root].origin;
        Err(Diagnostic::error(code::NO_SAMPLE, message).at(origin.span, &origin.pointer).help(help))
    }
}

impl Sampler<'_, '_> {
    fn run(mut self, invalid: bool) -> Samples {
        let (variants, unreached) = if invalid {
            let unreached = self.invalid_documents();
            (self.reached().0, unreached)
        } else {
            self.valid_documents();
            self.reached()
        };
        let is_open = |id| self.coverage.state(id) == State::Open;
        let has_untried = !invalid && self.coverage.goals().into_iter().any(is_open);
        self.documents.truncate(self.count.unwrap_or(usize::MAX));
        Samples {
            is_cut_short: self.solver.is_spent(),
            has_untried,
            documents: self.documents,
            unreached,
            variants,
            unchecked: self.unchecked.into_iter().collect(),
        }
    }

    fn is_done(&self) -> bool {
        self.solver.is_spent() || self.count.is_some_and(|count| self.documents.len() >= count)
    }

    fn errors(&mut self, json: &str) -> Option<Errors> {
        self.solver.logic.spend(64 + 2 * json.len());
        let judgement = self.interpreter.judge(self.root, json);
        self.unchecked.extend(judgement.unchecked.iter().map(ToString::to_string));
        judgement.errors
    }

    /// Whoever asks for many documents gets the effort for them, as long as they keep coming.
    fn keep(&mut self, sample: Sample) {
        self.solver.allow(if self.count.is_some() { EFFORT_PER_DOCUMENT } else { 0 });
        self.texts.insert(sample.json.clone());
        self.documents.push(sample);
    }
}
