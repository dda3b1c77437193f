//! All that the emitter prints.

use super::guide::{Guide, plan_secrets};
use super::leaves::Leaves;
use super::report::{Reports, plan_reports};
use super::{Check, Plan};
use crate::analyze::{Logic, SchemaId};
use crate::bundle::Embedded;
use crate::describe::Docs;
use crate::lower::Model;
use rustc_hash::FxHashMap;

pub(crate) struct Program {
    pub model: Model,
    pub plan: Plan,
    /// For each schema that the model runs.
    pub checks: FxHashMap<SchemaId, Check>,
    pub reports: Reports,
    pub leaves: Leaves,
    pub secrets: Guide,
    pub defaults: Guide,
    /// Whether a validator has a `$data` rule, so that reading must note the containers it is in.
    pub has_data_rules: bool,
    pub embedded: Embedded,
    pub docs: Docs,
}

impl Program {
    /// Adds to the types and their validators what errors and writing need.
    pub fn new(
        logic: &mut Logic<'_>,
        model: Model,
        plan: Plan,
        checks: FxHashMap<SchemaId, Check>,
        defaults: Guide,
    ) -> Self {
        let (reports, leaves) = (plan_reports(logic, &model), Leaves::plan(logic, &model));
        let has_data_rules = plan.functions.iter().any(|function| function.leads_to_data);
        let secrets = plan_secrets(logic.graph, &model);
        let (embedded, docs) = Default::default();
        Program {
            model,
            plan,
            checks,
            reports,
            leaves,
            secrets,
            defaults,
            has_data_rules,
            embedded,
            docs,
        }
    }

    pub fn check_of(&self, schema: SchemaId) -> Check {
        self.checks.get(&schema).copied().unwrap_or(Check::NEVER)
    }
}
