//! Lints on what a schema means, found on the graph with the shared analysis.
//!
//! Most ask what is known about a value where a subschema meets it (`scene`), or which names the
//! schemas around it declare (`family`). All work is capped, and a lint that hits a cap is silent.

mod absence;
mod annotations;
mod booleans;
mod closed;
mod conditions;
mod containers;
mod contradictions;
mod definitions;
mod family;
mod keywords;
mod names;
mod overlap;
mod patterns;
mod pointers;
mod presence;
mod scene;
mod tags;
mod unions;
mod uses;
mod values;

use super::finding::{Finding, Spot};
use crate::analyze::{Key, Logic, Members, SchemaId, TermId, Terms};
use crate::graph::{Graph, Node, NodeId};
use crate::interpret::Interpreter;
use family::Family;
use rustc_hash::{FxHashMap, FxHashSet};
use scene::Scene;
use std::rc::Rc;
use uses::Uses;

/// How many nodes, terms and values the searches may visit: for each node, and beyond that in all.
/// So one large union cannot take much time, nor silence the lints on the rest of the schema.
const ALLOWANCE: usize = 200;
const RESERVE: usize = 200_000;

/// `broken` are the nodes that lack a keyword because it did not load.
pub(super) fn lint(logic: Logic, nodes: &[NodeId], broken: &[NodeId], notes: bool) -> Vec<Finding> {
    let mut linter = Linter::new(logic, notes);
    let unsure = linter.uses.affected_by(linter.graph, broken);
    // A later pass is silent about a node whose fault an earlier one has named more exactly.
    for id in nodes {
        linter.allowance = ALLOWANCE;
        linter.check_keywords(*id);
        linter.check_patterns(*id);
        linter.check_ranges(*id);
        if !unsure.contains(id) {
            linter.check_annotations(*id);
            linter.check_closed(*id);
            linter.check_counts(*id);
            linter.check_values(*id);
        }
    }
    for id in nodes.iter().filter(|id| !unsure.contains(id)) {
        linter.allowance = ALLOWANCE;
        linter.check_condition(*id);
        linter.check_negation(*id);
        linter.check_unions(*id);
        linter.check_contradictions(*id);
        linter.check_names(*id);
        linter.check_pointers(*id);
    }
    // These come last, so that they use up none of the work that the older lints may do.
    for id in nodes.iter().filter(|id| notes && !unsure.contains(id)) {
        linter.allowance = ALLOWANCE;
        linter.check_closed_members(*id);
        linter.check_dependencies(*id);
        linter.check_key_groups(*id);
        linter.check_stray_tags(*id);
        linter.check_unlinked_tags(*id);
        linter.check_widened(*id);
    }
    if notes && broken.is_empty() {
        linter.check_definitions();
    }
    linter.findings
}

struct Linter<'g> {
    graph: &'g Graph,
    logic: Logic<'g>,
    interpreter: Interpreter<'g>,
    uses: Uses<'g>,
    wants_notes: bool,
    allowance: usize,
    reserve: usize,
    findings: Vec<Finding>,
    /// Nodes that cannot hold, for a reason that is already reported.
    explained: FxHashSet<NodeId>,
    facts: FxHashMap<NodeId, SchemaId>,
    members: FxHashMap<TermId, Rc<Members>>,
    scenes: FxHashMap<NodeId, Rc<[Scene<'g>]>>,
    families: FxHashMap<NodeId, Option<Rc<Family<'g>>>>,
    closers: FxHashMap<NodeId, Rc<[NodeId]>>,
    asked_keys: FxHashMap<TermId, Rc<(FxHashSet<Key>, usize)>>,
    needed_keys: FxHashMap<(TermId, Key), bool>,
    impossible: FxHashMap<SchemaId, bool>,
}

impl<'g> Linter<'g> {
    fn new(logic: Logic<'g>, wants_notes: bool) -> Self {
        let graph = logic.graph;
        Linter {
            graph,
            logic,
            interpreter: Interpreter::new(graph),
            uses: Uses::new(graph),
            wants_notes,
            allowance: 0,
            reserve: RESERVE,
            findings: Vec::new(),
            explained: FxHashSet::default(),
            facts: FxHashMap::default(),
            members: FxHashMap::default(),
            scenes: FxHashMap::default(),
            families: FxHashMap::default(),
            closers: FxHashMap::default(),
            asked_keys: FxHashMap::default(),
            needed_keys: FxHashMap::default(),
            impossible: FxHashMap::default(),
        }
    }

    fn node(&self, id: NodeId) -> &'g Node {
        &self.graph[id]
    }

    fn spot(&self, id: NodeId) -> Spot {
        Spot::of(self.node(id))
    }

    fn report(&mut self, finding: Finding) {
        self.findings.push(finding);
    }

    /// False if there is not enough left.
    fn spend(&mut self, work: usize) -> bool {
        let beyond = work.saturating_sub(self.allowance);
        self.allowance = self.allowance.saturating_sub(work);
        self.reserve = self.reserve.saturating_sub(beyond);
        self.allowance > 0 || self.reserve > 0
    }

    /// How many rules or values a term lists at its top.
    fn width(&self, term: TermId) -> usize {
        self.logic.as_values(term).map_or(self.logic.peek(term).children().len(), <[_]>::len)
    }

    fn members(&mut self, term: TermId) -> Rc<Members> {
        let logic = &self.logic;
        Rc::clone(self.members.entry(term).or_insert_with(|| Rc::new(logic.members(term))))
    }

    /// The node, and the nodes that it refers to or lists in `allOf`, nearest first.
    fn conjunction(&self, id: NodeId) -> Vec<NodeId> {
        const MOST: usize = 32;
        let (mut found, mut next) = (vec![id], 0);
        while let Some(node) = found.get(next).map(|id| self.node(*id)) {
            found.extend(node.conjuncts().take(MOST - found.len()));
            next += 1;
        }
        found
    }

    fn accepts_anything(&mut self, id: NodeId) -> bool {
        let schema = self.logic.node(id);
        self.logic.terms_of(schema) == Terms::ANY
    }

    /// Whether a node does nothing but refer to another.
    fn is_alias(&mut self, id: NodeId) -> bool {
        let Some(&target) = self.node(id).references.first() else { return false };
        let (schema, target) = (self.logic.node(id), self.logic.node(target));
        self.logic.terms_of(schema) == self.logic.terms_of(target)
    }
}
