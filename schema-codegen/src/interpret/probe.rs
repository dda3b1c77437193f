//! Asks about any node at any value of one document, for those who follow a schema by themselves.

use super::report::{Running, first};
use super::{Interpreter, Run};
use crate::graph::NodeId;
use schema_runtime::__private::{Report, interpreted};
use schema_runtime::Error;

/// Each question is about the current value of a report.
pub(crate) struct Probe<'i, 'g>(Run<'i, 'g>);

impl<'g> Interpreter<'g> {
    /// Starts `look` at the root of a document that `node` is to judge, unless it is malformed.
    pub fn probe(
        &self,
        node: NodeId,
        json: &str,
        look: impl FnOnce(&Probe<'_, 'g>, &mut Report<'_>),
    ) {
        let probe = Probe(Run::new(self, node));
        // This settles on an outcome of the unchecked checks under which the document is valid.
        if probe.0.fewest_errors(json).is_some() {
            probe.0.assumption.set(super::Assumption::AllHold);
        }
        interpreted::look(&probe.0, json.as_bytes(), |report| {
            if self.has_data_rules {
                report.keep_trail();
            }
            look(&probe, report);
        });
    }

    /// What errors call the branches of a union.
    pub fn branch_names(&self, branches: &[NodeId]) -> Vec<String> {
        self.reports.borrow_mut().branch_names(&mut self.logic.borrow_mut(), branches)
    }
}

impl Probe<'_, '_> {
    pub fn passes(&self, node: NodeId, report: &mut Report<'_>) -> bool {
        self.ask(node, report, |report| report.passes(first))
    }

    /// What decides [`Probe::passes`], such as `"mode" is absent`. Empty if it is nothing simple.
    pub fn facts(&self, node: NodeId, report: &mut Report<'_>) -> Vec<String> {
        self.ask(node, report, |report| report.deciding_facts(first))
    }

    pub fn errors(&self, node: NodeId, report: &mut Report<'_>) -> Vec<Error> {
        self.ask(node, report, |report| report.errors_apart(first))
    }

    fn ask<'v, T>(
        &self,
        node: NodeId,
        report: &mut Report<'v>,
        question: impl FnOnce(&mut Report<'v>) -> T,
    ) -> T {
        self.0.with(Running::One(self.0.interpreter.entry(node)), report, question)
    }
}
