//! The validators, each planned when a document first reaches it.

use super::{Body, Check, Draft, FunctionId, KnownTags, Planner, Progress, reserve};
use crate::analyze::{Logic, SchemaId, TermId, Terms};
use rustc_hash::FxHashMap;
use std::mem::take;

/// What a planner knows between two questions.
#[derive(Default)]
pub(crate) struct LazyPlan {
    drafts: Vec<Draft>,
    by_body: FxHashMap<Body, FunctionId>,
    progress: FxHashMap<(Terms, KnownTags), Progress>,
    sizes: FxHashMap<TermId, usize>,
    deferred: FxHashMap<FunctionId, (Terms, KnownTags)>,
}

impl LazyPlan {
    pub fn check(&mut self, logic: &mut Logic<'_>, schema: SchemaId) -> Check {
        self.resume(logic, |planner| planner.check(schema))
    }

    /// The body of a function, and whether it may validate a part of its value more than once.
    pub fn function(&mut self, logic: &mut Logic<'_>, id: FunctionId) -> (Body, bool) {
        if let Some(key) = self.deferred.remove(&id) {
            self.resume(logic, |planner| planner.plan_function(key));
        }
        let draft = &self.drafts[id.0];
        (draft.body.clone(), draft.calls.revisits)
    }

    fn resume(&mut self, logic: &mut Logic<'_>, job: impl FnOnce(&mut Planner) -> Check) -> Check {
        let LazyPlan { drafts, by_body, progress, sizes, deferred } = take(self);
        let deferred = Some(deferred);
        let mut planner =
            Planner { drafts, by_body, progress, sizes, deferred, ..Planner::new(logic) };
        let check = job(&mut planner);
        let Planner { drafts, by_body, progress, sizes, deferred, .. } = planner;
        *self =
            LazyPlan { drafts, by_body, progress, sizes, deferred: deferred.unwrap_or_default() };
        check
    }
}

impl Planner<'_, '_> {
    pub(super) fn defer(&mut self, key: (Terms, KnownTags)) -> Check {
        let id = reserve(&mut self.drafts);
        self.progress.insert(key.clone(), Progress::Started(Some(id)));
        self.deferred.get_or_insert_default().insert(id, key);
        Check::Call(id)
    }
}
