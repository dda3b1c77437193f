//! Plans the report: a second, compact spelling of a schema that runs only on invalid documents,
//! to say what is wrong with them.
//!
//! Validators are merged and no longer know which keyword a test came from, so the report follows
//! the nodes as they were written. The rules for choosing and wording errors are in the runtime.

mod bearing;
mod container;
mod in_place;
mod layout;
mod lazy;
mod model;
mod scalar;
mod terms;
mod types;
mod union;
mod words;

pub(crate) use lazy::LazyReports;
pub(crate) use model::*;

use crate::analyze::{Logic, TermId};
use crate::graph::{Graph, NodeId};
use crate::lower::Model;
use layout::Layout;
use rustc_hash::FxHashMap;
use schema_runtime::__private::Kind;

/// How many subschemas may be written inside each other in one function. It bounds the stack of
/// the emitter, and the size of what rustc must check at once.
const MOST_NESTING: usize = 6;

pub(super) fn plan_reports(logic: &mut Logic<'_>, model: &Model) -> Reports {
    let graph = logic.graph;
    let entries: Vec<NodeId> =
        model.order.iter().flat_map(|id| graph.outermost(&model[*id].nodes)).collect();
    let mut planner = Planner {
        graph,
        logic,
        layout: Layout::new(graph, &entries),
        pending: Vec::new(),
        ids: FxHashMap::default(),
        current: None,
        nesting: 0,
    };
    let mut reports = planner.plan_types(model);
    if graph.has_data_rules() {
        let entries = reports.of_type.values_mut().chain(reports.of_variant.values_mut());
        entries.for_each(|rules| rules.insert(0, Rule::KeepTrail));
    }
    while reports.functions.len() < planner.pending.len() {
        reports.functions.push(planner.function_body(ReportId(reports.functions.len())));
    }
    reports
}

/// What a function applies.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Source {
    Node(NodeId),
    Term(TermId, Kind),
}

struct Planner<'l, 'g> {
    graph: &'g Graph,
    logic: &'l mut Logic<'g>,
    layout: Layout,
    /// By `ReportId`, planned or not yet. A term has the place of the first type that needed it.
    pending: Vec<(Source, At)>,
    ids: FxHashMap<Source, ReportId>,
    /// The node whose keywords are being planned.
    current: Option<NodeId>,
    nesting: usize,
}

impl Planner<'_, '_> {
    fn function_body(&mut self, id: ReportId) -> ReportFunction {
        match self.pending[id.0].clone() {
            (Source::Node(node), _) => ReportFunction { node: Some(node), rules: self.body(node) },
            (Source::Term(term, kind), at) => {
                ReportFunction { node: None, rules: self.term_body(term, kind, &at) }
            }
        }
    }

    /// The rules that apply a node to the whole document.
    fn entry(&mut self, node: NodeId) -> Rules {
        let Some(target) = self.layout.target(node) else { return Vec::new() };
        let call = Rule::Call(self.function(target));
        self.in_place_of(node, call)
    }

    /// A node's own keywords. Plain rules come first, so that the conditional ones can tell when
    /// they rest on a value that is already reported.
    fn body(&mut self, id: NodeId) -> Rules {
        let node = &self.graph[id];
        if node.never {
            return vec![Rule::Never(node.location())];
        }
        let (mut rules, outer) = (Vec::new(), self.current.replace(id));
        self.nesting += 1;
        self.add_scalar_rules(node, &mut rules);
        self.add_array_rules(id, &mut rules);
        self.add_object_rules(id, &mut rules);
        self.add_in_place_rules(id, &mut rules);
        let has_unevaluated = self.add_unevaluated(node, &mut rules);
        self.nesting -= 1;
        self.current = outer;
        let rules = if has_unevaluated { vec![Rule::Track(rules)] } else { rules };
        match node.notes.messages.is_empty() || rules.is_empty() {
            true => rules,
            false => vec![Rule::Worded(node.location(), node.notes.messages.clone(), rules)],
        }
    }

    /// The rules that apply a subschema of the current node to the current value.
    fn apply(&mut self, id: NodeId) -> Rules {
        let Some(target) = self.layout.target(id) else { return Vec::new() };
        if let Some((from, to)) = self.reference_to(id) {
            return vec![Rule::Refer { from, to, rules: vec![Rule::Call(self.function(target))] }];
        }
        if self.is_inline(target) {
            self.body(target)
        } else if self.layout.needs_memo(target) {
            vec![Rule::Shared(self.function(target))]
        } else {
            vec![Rule::Call(self.function(target))]
        }
    }

    /// A rule that stands for a subschema, behind the references that lead to it.
    fn in_place_of(&self, id: NodeId, rule: Rule) -> Rules {
        match self.reference_to(id) {
            Some((from, to)) => vec![Rule::Refer { from, to, rules: vec![rule] }],
            None => vec![rule],
        }
    }

    /// If references lie between the current node and the rules of a subschema: the way through
    /// them, and where the last one points.
    ///
    /// ```text
    /// "a": {"$ref": "#/$defs/b"}, "b": {"allOf": [{"$ref": "c.json"}]}
    /// "#/properties/a/$ref/allOf/0/$ref", "c.json#"
    /// ```
    fn reference_to(&self, id: NodeId) -> Option<(At, At)> {
        let target = self.layout.target(id)?;
        let next = |id: &NodeId| self.graph[*id].conjuncts().next().filter(|_| *id != target);
        let (mut way, mut previous): (Option<(At, At)>, _) = (None, self.current);
        for id in std::iter::successors(Some(id), next) {
            let Some(outer) = previous.replace(id).map(|outer| &self.graph[outer]) else {
                continue;
            };
            let (origin, around) = (&self.graph[id].origin, &outer.origin);
            let is_inside =
                origin.document == around.document && origin.pointer.starts_with(&around.pointer);
            if is_inside && !outer.references.contains(&id) {
                continue;
            }
            let keyword = outer.location_of_reference(id);
            let from = match way {
                Some((from, to)) => from + keyword.strip_prefix(&to).unwrap_or_default(),
                None => keyword,
            };
            way = Some((from, self.graph[id].location()));
        }
        way
    }

    fn is_inline(&self, id: NodeId) -> bool {
        self.layout.is_tiny(id)
            || self.layout.is_used_once(id)
                && (self.layout.is_leaf(id) || self.nesting < MOST_NESTING)
    }

    fn function(&mut self, id: NodeId) -> ReportId {
        self.function_of(Source::Node(id), "")
    }

    fn function_of(&mut self, source: Source, at: &str) -> ReportId {
        *self.ids.entry(source).or_insert_with(|| {
            self.pending.push((source, at.to_owned()));
            ReportId(self.pending.len() - 1)
        })
    }
}
