//! The keywords of arrays.

use super::unique::{TooDeep, first_repeat};
use super::{Check, Report, Step};
use crate::MAX_DEPTH;
use crate::error::{ErrorKind, State};
use serde_json::Value;

impl<'v> Report<'v> {
    /// The subject's items, if it is an array and the check still runs.
    fn array_items(&self) -> Option<&'v [Value]> {
        self.subject.value.as_array().filter(|_| !self.stopped).map(Vec::as_slice)
    }

    /// `prefixItems`: runs `check` on the first `count` items, with their index.
    pub fn prefix(&mut self, count: usize, check: fn(&mut Report<'_>, usize)) {
        let Some(items) = self.array_items() else { return };
        for (index, item) in items.iter().enumerate().take(count) {
            let child = self.descend(Step::Index(index), item, |report| check(report, index));
            self.fit.add_declared(index, &child);
            self.mark(index);
            if self.stopped {
                return;
            }
        }
    }

    /// `items`, after `skipped` positions.
    pub fn items(&mut self, skipped: usize, check: Check) {
        let Some(items) = self.array_items() else { return };
        for (index, item) in items.iter().enumerate().skip(skipped) {
            self.other_item(index, item, check);
            if self.stopped {
                break;
            }
        }
        self.mark_everything();
    }

    fn other_item(&mut self, index: usize, item: &'v Value, check: Check) {
        self.descend(Step::Index(index), item, |report| {
            report.additional();
            check(report);
        });
    }

    /// `items: false`, after `count` positions.
    pub fn no_more_items(&mut self, at: &'static str, count: u64) {
        if self.array_items().is_some() {
            self.max_items(at, count);
            self.mark_everything();
        }
    }

    /// `unevaluatedItems`.
    pub fn unevaluated_items(&mut self, check: Check) {
        let Some(items) = self.array_items() else { return };
        for (index, item) in items.iter().enumerate() {
            if !self.is_marked(index) && !self.stopped {
                self.other_item(index, item, check);
            }
        }
        self.mark_everything();
    }

    /// `minItems`.
    pub fn min_items(&mut self, at: &'static str, limit: u64) {
        let Some(found) = self.array_items().map(|items| items.len() as u64) else { return };
        if found < limit {
            self.fail(ErrorKind::MinItems { limit, found }, at);
        }
        self.note_size(State::HasItems(found));
    }

    /// `maxItems`.
    pub fn max_items(&mut self, at: &'static str, limit: u64) {
        let Some(found) = self.array_items().map(|items| items.len() as u64) else { return };
        if found > limit {
            self.fail(ErrorKind::MaxItems { limit, found }, at);
        }
        self.note_size(State::HasItems(found));
    }

    /// `uniqueItems`.
    pub fn unique(&mut self, at: &'static str) {
        let Some(items) = self.array_items() else { return };
        self.steps += items.len();
        let levels = MAX_DEPTH.saturating_sub(self.path.len() + 1);
        match first_repeat(items, levels, &mut self.hashes) {
            Ok(None) => {}
            Ok(Some((first, second))) => self.fail(ErrorKind::UniqueItems { first, second }, at),
            Err(TooDeep) => self.abort(ErrorKind::TooDeep { limit: MAX_DEPTH }, "#"),
        }
    }

    /// `contains`, with where each of its bounds is written, and whether it evaluates items.
    pub fn contains(
        &mut self,
        (min_at, min): (&'static str, u64),
        max: Option<(&'static str, u64)>,
        evaluates: bool,
        check: Check,
    ) {
        let Some(items) = self.array_items() else { return };
        let must_see_all = max.is_some() || evaluates && self.marks.is_some();
        let mut found = 0;
        for (index, item) in items.iter().enumerate() {
            if self.stopped || found >= min && !must_see_all {
                break;
            }
            let first_fact = self.facts.len();
            let visit = |report: &mut Self| _ = report.descend(Step::Index(index), item, check);
            let matches = self.test(visit).fit.passes();
            found += u64::from(matches);
            if !matches || found > min.max(1) {
                self.facts.truncate(first_fact);
            }
            if matches && evaluates {
                self.mark(index);
            }
        }
        if found < min {
            self.fail(ErrorKind::MinContains { limit: min, found }, min_at);
        }
        if let Some((at, limit)) = max.filter(|(_, limit)| found > *limit) {
            self.fail(ErrorKind::MaxContains { limit, found }, at);
        }
    }
}
