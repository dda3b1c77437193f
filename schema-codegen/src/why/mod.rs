//! Says why a document passes: what each union and condition decided, and what no rule looked at.
//!
//! It follows the schema as it was written, and asks the interpreter for every verdict. Each value
//! is visited once, with all the nodes that apply to it.

mod children;
mod conditions;
mod coverage;
mod places;
mod unions;
mod values;
mod words;

pub(crate) use coverage::Coverage;
pub(crate) use places::{Place, Places};

use crate::diagnostic::Diagnostic;
use crate::graph::{Graph, NodeId, PatternId};
use crate::interpret::{Interpreter, Probe};
use crate::pattern::Pattern;
use coverage::Case;
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::{Kind, Report};
use std::cell::RefCell;

/// How often one sentence is said about one rule, and how often anything is.
const MOST_REPEATS: usize = 3;
const MOST_OF_ONE_RULE: usize = 20;

/// Lints on annotations, which have no part in any verdict.
const BESIDE_THE_POINT: [&str; 2] = ["invalid-default", "invalid-example"];

/// One sentence about one value.
pub(crate) struct Line {
    /// The JSON pointer of the value.
    pub pointer: String,
    pub message: String,
    pub place: Place,
    /// How many more values it stands for.
    pub others: usize,
}

/// Follows documents through one schema.
pub(crate) struct Tracer<'a, 'g> {
    graph: &'g Graph,
    interpreter: &'a Interpreter<'g>,
    places: &'a Places<'g>,
    /// By the node that they are written in.
    lints: FxHashMap<NodeId, Vec<&'a Diagnostic>>,
    /// Each pattern between `^` and `$`, unless it is written so.
    anchored: RefCell<FxHashMap<PatternId, Option<Pattern>>>,
}

impl<'a, 'g> Tracer<'a, 'g> {
    pub fn new(
        graph: &'g Graph,
        interpreter: &'a Interpreter<'g>,
        places: &'a Places<'g>,
        lints: &'a [Diagnostic],
    ) -> Self {
        let mut by_node: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for lint in lints.iter().filter(|lint| !BESIDE_THE_POINT.contains(&lint.code)) {
            places
                .owner(lint)
                .into_iter()
                .for_each(|node| by_node.entry(node).or_default().push(lint));
        }
        Tracer { graph, interpreter, places, lints: by_node, anchored: RefCell::default() }
    }

    pub fn explain(&self, root: NodeId, json: &str) -> Vec<Line> {
        self.trace(root, json, &mut Coverage::default(), true)
    }

    /// Notes the branches and cases that a document reaches.
    pub fn cover(&self, root: NodeId, json: &str, coverage: &mut Coverage) {
        self.trace(root, json, coverage, false);
    }

    fn trace(
        &self,
        root: NodeId,
        json: &str,
        coverage: &mut Coverage,
        explains: bool,
    ) -> Vec<Line> {
        let mut lines = Lines::default();
        self.interpreter.probe(root, json, |probe, report| {
            let (graph, lines, pointer) = (self.graph, &mut lines, String::new());
            let linted = FxHashSet::default();
            Walk { tracer: self, graph, probe, coverage, explains, lines, linted, pointer }
                .value(&[root], report);
        });
        lines.all
    }
}

#[derive(Default)]
struct Lines {
    all: Vec<Line>,
    /// Positions in `all`.
    by_place: FxHashMap<Place, Vec<usize>>,
}

struct Walk<'w, 'i, 'g> {
    tracer: &'w Tracer<'w, 'g>,
    graph: &'g Graph,
    probe: &'w Probe<'i, 'g>,
    coverage: &'w mut Coverage,
    /// Whether sentences are wanted. Most of the work is theirs.
    explains: bool,
    lines: &'w mut Lines,
    linted: FxHashSet<NodeId>,
    /// Of the current value.
    pointer: String,
}

/// The nodes around one value.
#[derive(Default)]
struct Scene {
    /// Those that apply, outermost first.
    applying: Vec<NodeId>,
    /// For each of them, the subschemas that it applies to the same value.
    inner: FxHashMap<NodeId, Vec<NodeId>>,
    /// The `if`s and `not`s, each with its owner if it is an `if` that holds.
    tests: Vec<(NodeId, Option<NodeId>)>,
    /// The subschemas that do not apply to this value, each with its name.
    idle: Vec<(NodeId, String)>,
    /// The owners of the `if`s that fail and so apply nothing, each with the reason.
    failed_ifs: Vec<(String, NodeId)>,
}

impl Walk<'_, '_, '_> {
    fn value(&mut self, schemas: &[NodeId], report: &mut Report<'_>) {
        let mut scene = Scene::default();
        let mut pending: Vec<NodeId> = schemas.iter().rev().copied().collect();
        while let Some(id) = pending.pop() {
            if scene.inner.contains_key(&id) {
                continue;
            }
            let mut inner: Vec<NodeId> = self.graph[id].conjuncts().collect();
            inner.extend(self.unions(id, &mut scene, report));
            inner.extend(self.condition(id, &mut scene, report));
            inner.extend(self.dependencies(id, &mut scene, report));
            self.negation(id, &mut scene, report);
            pending.extend(inner.iter().rev());
            scene.inner.insert(id, inner);
            scene.applying.push(id);
        }
        if self.explains {
            self.failed_ifs(&mut scene);
            self.idle_keywords(&scene, report);
            self.lints(&scene, report);
        }
        self.children(&scene, report);
    }

    /// A misspelt or misplaced keyword is in no node, so only a lint can tell of it.
    fn lints(&mut self, scene: &Scene, report: &Report<'_>) {
        let (graph, tracer) = (self.graph, self.tracer);
        let around = scene.applying.iter().flat_map(|id| graph[*id].in_place().chain([*id]));
        let tested = scene.tests.iter().flat_map(|(test, _)| graph[*test].nested());
        let here: Vec<NodeId> = around.chain(tested).collect();
        // The fault may be that a property is absent, so that its schema never applies.
        let properties = here.iter().flat_map(|id| &graph[*id].object.properties);
        let unused = properties.filter(|(key, _)| report.is(Kind::Object) && !report.has_key(key));
        let unused: Vec<NodeId> =
            unused.flat_map(|(_, id)| graph[*id].conjuncts().chain([*id])).collect();
        let near = here.into_iter().chain(unused);
        for id in near {
            let Some(lints) = tracer.lints.get(&id).filter(|_| self.linted.insert(id)) else {
                continue;
            };
            for lint in lints {
                let help = lint.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
                let place =
                    Place { span: lint.span.unwrap_or_default(), pointer: lint.pointer.clone() };
                self.say(format!("{}[{}]: {}{help}", lint.level, lint.code, lint.message), place);
            }
        }
    }

    fn reach(&mut self, case: Case) {
        self.coverage.reach(self.graph, case);
    }

    fn say(&mut self, message: String, place: Place) {
        let Lines { all, by_place } = &mut *self.lines;
        let earlier = by_place.entry(place.clone()).or_default();
        let same: Vec<usize> =
            earlier.iter().copied().filter(|at| all[*at].message == message).collect();
        if let Some(last) =
            same.last().filter(|_| same.len() >= MOST_REPEATS || earlier.len() >= MOST_OF_ONE_RULE)
        {
            all[*last].others += 1;
            return;
        }
        let is_full = earlier.len() >= MOST_OF_ONE_RULE;
        let message = if is_full { "this rule applies here too".to_owned() } else { message };
        match earlier.get(MOST_OF_ONE_RULE) {
            Some(rest) => all[*rest].others += 1,
            None => {
                earlier.push(all.len());
                all.push(Line { pointer: self.pointer.clone(), message, place, others: 0 });
            }
        }
    }
}
