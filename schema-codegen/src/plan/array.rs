//! The pass over an array.

use super::formula::Notes;
use super::{ArrayPass, Check, Formula, Planner, Step};
use crate::analyze::TermId;
use schema_runtime::__private::Kind;

impl Planner<'_, '_> {
    pub(super) fn plan_array(&mut self, term: TermId) -> Option<Step> {
        let positions = self.logic.positions(term);
        let mut prefix: Vec<Check> =
            positions.prefix.iter().map(|schema| self.check(*schema)).collect();
        let rest = self.check(positions.items);
        while prefix.pop_if(|last| *last == rest).is_some() {}
        let mut notes = Notes::new(Kind::Array);
        let after = Formula::all(
            positions
                .rest
                .iter()
                .map(|rule| self.rule_formula(*rule, &mut notes))
                .collect::<Vec<_>>(),
        );
        let is_trivial = prefix.is_empty() && rest == Check::ANY && after == Formula::TRUE;
        (!is_trivial).then_some(Step::Array(ArrayPass {
            counts: notes.counts || !prefix.is_empty(),
            prefix,
            rest,
            after,
        }))
    }
}
