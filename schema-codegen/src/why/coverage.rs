//! The branches and cases of a schema that no document has reached.

use super::conditions::DEPENDENCIES;
use super::unions::unions_of;
use super::words::quoted;
use super::{Place, Tracer};
use crate::graph::{Graph, NodeId};
use crate::source::Span;
use rustc_hash::FxHashSet;

/// One way through a node.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Case<Owner = NodeId> {
    /// With the keyword of its union.
    Branch(Owner, &'static str, usize),
    /// Whether the `if` holds.
    Condition(Owner, bool),
    Dependency(Owner, String),
}

/// A schema that is read in several dynamic scopes has several nodes, so cases go by their text.
#[derive(Default)]
pub(crate) struct Coverage(FxHashSet<Case<Span>>);

impl Coverage {
    pub(super) fn reach(&mut self, graph: &Graph, case: Case) {
        self.0.insert(as_written(graph, case));
    }
}

fn as_written(graph: &Graph, case: Case) -> Case<Span> {
    let span = |id: NodeId| graph[id].origin.span;
    match case {
        Case::Branch(id, keyword, index) => Case::Branch(span(id), keyword, index),
        Case::Condition(id, holds) => Case::Condition(span(id), holds),
        Case::Dependency(id, key) => Case::Dependency(span(id), key),
    }
}

impl Tracer<'_, '_> {
    /// What no document did, in the order of the text. Cases inside one of these are left out.
    /// The number is that of the cases that were reached.
    pub fn unreached(&self, root: NodeId, coverage: &Coverage) -> (usize, Vec<(String, Place)>) {
        let (graph, mut missed) = (self.graph, Vec::new());
        let (mut pending, mut seen, mut listed) =
            (vec![root], FxHashSet::default(), FxHashSet::default());
        while let Some(id) = pending.pop() {
            if !seen.insert(id) {
                continue;
            }
            let node = &graph[id];
            pending.extend(
                node.conjuncts().chain(node.nested().filter(|it| Some(*it) != node.object.names)),
            );
            for (case, schema, what, place) in self.cases(id) {
                let case = as_written(graph, case);
                if coverage.0.contains(&case) {
                    pending.extend(schema);
                } else if schema.is_none_or(|it| !graph[it].never) && listed.insert(case) {
                    missed.push((what, place));
                }
            }
        }
        missed.sort_by_key(|(_, place)| place.span);
        (coverage.0.len(), missed)
    }

    /// Each with the schema that it applies, and with what a document must do to reach it.
    fn cases(&self, id: NodeId) -> Vec<(Case, Option<NodeId>, String, Place)> {
        let (node, mut cases) = (&self.graph[id], Vec::new());
        for (keyword, branches) in unions_of(node) {
            let names = self.interpreter.branch_names(branches);
            for (index, (branch, name)) in branches.iter().zip(names).enumerate() {
                let (what, place) = (
                    format!("matches {name} of the \"{keyword}\""),
                    Place::of(&self.graph[*branch]),
                );
                cases.push((Case::Branch(id, keyword, index), Some(*branch), what, place));
            }
        }
        if let Some(condition) = node.condition {
            for (holds, schema, keyword) in
                [(true, condition.then, "then"), (false, condition.otherwise, "else")]
            {
                let what = format!("makes the \"if\" {}", if holds { "hold" } else { "fail" });
                cases.push((
                    Case::Condition(id, holds),
                    schema,
                    what,
                    Place::of_keyword(node, &[keyword, "if"]),
                ));
            }
        }
        let required = node.object.dependent_required.iter().map(|(key, _)| (key, None));
        for (key, schema) in
            required.chain(node.object.dependent_schemas.iter().map(|(key, it)| (key, Some(*it))))
        {
            let what = format!("has {}, which others depend on", quoted(key));
            cases.push((
                Case::Dependency(id, key.clone()),
                schema,
                what,
                Place::of_keyword(node, DEPENDENCIES),
            ));
        }
        cases
    }
}
