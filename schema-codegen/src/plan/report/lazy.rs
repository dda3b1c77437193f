//! The report of any node, without types. Each function is planned when a document first reaches it.

use super::layout::Layout;
use super::{At, Planner, ReportId, Rule, Rules, Source};
use crate::analyze::Logic;
use crate::graph::NodeId;
use rustc_hash::FxHashMap;
use std::mem::take;

/// What a planner knows between two questions. There are no more functions than nodes.
#[derive(Default)]
pub(crate) struct LazyReports {
    layout: Option<Layout>,
    pending: Vec<(Source, At)>,
    ids: FxHashMap<Source, ReportId>,
}

impl LazyReports {
    /// The rules of a type that is made from this node.
    pub fn entry(&mut self, logic: &mut Logic<'_>, node: NodeId) -> Rules {
        self.resume(logic, |planner| {
            let keep_trail = planner.graph.has_data_rules().then_some(Rule::KeepTrail);
            keep_trail.into_iter().chain(planner.entry(node)).collect()
        })
    }

    pub fn function(&mut self, logic: &mut Logic<'_>, id: ReportId) -> Rules {
        self.resume(logic, |planner| planner.function_body(id).rules)
    }

    #[cfg(feature = "cli")]
    pub fn branch_names(&mut self, logic: &mut Logic<'_>, branches: &[NodeId]) -> Vec<String> {
        self.resume(logic, |planner| planner.branch_names(branches))
    }

    fn resume<T>(&mut self, logic: &mut Logic<'_>, job: impl FnOnce(&mut Planner) -> T) -> T {
        let (graph, LazyReports { layout, pending, ids }) = (logic.graph, take(self));
        let layout = layout.unwrap_or_else(|| {
            let roots = graph.roots.iter();
            let entries = roots.flat_map(|root| root.node.iter().chain(&root.definitions));
            Layout::new(graph, &entries.copied().collect::<Vec<_>>())
        });
        let mut planner = Planner { graph, logic, layout, pending, ids, current: None, nesting: 0 };
        let answer = job(&mut planner);
        let Planner { layout, pending, ids, .. } = planner;
        *self = LazyReports { layout: Some(layout), pending, ids };
        answer
    }
}
