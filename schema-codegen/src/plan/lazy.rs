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
    deferred: Deferred,
}

/// The functions that have an id and no body yet.
#[derive(Default)]
pub(super) struct Deferred {
    terms: FxHashMap<FunctionId, (Terms, KnownTags)>,
    /// These are not even translated, since a document has few of the members that a schema declares.
    schemas: FxHashMap<FunctionId, SchemaId>,
    /// Each schema's function, also once it has a body.
    ids: FxHashMap<SchemaId, FunctionId>,
}

impl LazyPlan {
    pub fn check(&mut self, logic: &mut Logic<'_>, schema: SchemaId) -> Check {
        self.resume(logic, |planner| planner.check(schema))
    }

    /// The body of a function, and whether it may validate a part of its value more than once.
    pub fn function(&mut self, logic: &mut Logic<'_>, id: FunctionId) -> (Body, bool) {
        if let Some(key) = self.deferred.terms.remove(&id) {
            self.resume(logic, |planner| planner.plan_function(key));
        } else if let Some(schema) = self.deferred.schemas.remove(&id) {
            let check = self.resume(logic, |planner| planner.check_now(schema));
            self.drafts[id.0].body = Body::Every(vec![check]);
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
        self.deferred.get_or_insert_default().terms.insert(id, key);
        Check::Call(id)
    }

    /// `None` unless the plan is lazy, or if the schema is trivial.
    pub(super) fn defer_schema(&mut self, schema: SchemaId) -> Option<Check> {
        let is_trivial = matches!(schema, SchemaId::ANY | SchemaId::NEVER);
        let deferred = self.deferred.as_mut().filter(|_| !is_trivial)?;
        let id = *deferred.ids.entry(schema).or_insert_with(|| {
            let id = reserve(&mut self.drafts);
            deferred.schemas.insert(id, schema);
            id
        });
        Some(Check::Call(id))
    }
}
