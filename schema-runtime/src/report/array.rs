//! The keywords of arrays.

use super::{Check, Report, Step};
use crate::MAX_DEPTH;
use crate::document::{Items, Node, TooDeep};
use crate::error::{Detail, EQUAL_TO, ErrorKind, State};

impl<'v> Report<'v> {
    /// How the words for `contains` begin where it lists values.
    pub const EQUAL_TO: &'static str = EQUAL_TO;

    /// The subject's items, if it is an array and the check still runs.
    fn array_items(&self) -> Option<Items<'v>> {
        self.subject.node.items().filter(|_| !self.stopped)
    }

    fn item_count(&mut self) -> Option<u64> {
        let count = self.array_items()?.count();
        self.steps += count;
        Some(count as u64)
    }

    /// `prefixItems`: runs `check` on the first `count` items, with their index.
    pub fn prefix(&mut self, count: usize, check: fn(&mut Report<'_>, usize)) {
        let Some(items) = self.array_items() else { return };
        for (index, item) in items.enumerate().take(count) {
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
        for (index, item) in items.enumerate().skip(skipped) {
            self.other_item(index, item, check);
            if self.stopped {
                break;
            }
        }
        self.mark_everything();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn other_item(&mut self, index: usize, item: Node<'v>, check: Check) {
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
        for (index, item) in items.enumerate() {
            if !self.is_marked(index) && !self.stopped {
                self.other_item(index, item, check);
            }
        }
        self.mark_everything();
    }

    /// `minItems`.
    pub fn min_items(&mut self, at: &'static str, limit: u64) {
        let Some(found) = self.item_count() else { return };
        if found < limit {
            self.fail(ErrorKind::MinItems { limit, found }, at);
        }
        self.note_size(State::HasItems(found));
    }

    /// `maxItems`.
    pub fn max_items(&mut self, at: &'static str, limit: u64) {
        let Some(found) = self.item_count() else { return };
        if found > limit {
            self.fail(ErrorKind::MaxItems { limit, found }, at);
        }
        self.note_size(State::HasItems(found));
    }

    /// `uniqueItems`.
    pub fn unique(&mut self, at: &'static str) {
        if self.item_count().is_none_or(|count| count < 2) {
            return;
        }
        match self.subject.node.first_repeat(self.path.len()) {
            Ok(None) => {}
            Ok(Some((first, second))) => self.fail(ErrorKind::UniqueItems { first, second }, at),
            Err(TooDeep) => self.abort(ErrorKind::TooDeep { limit: MAX_DEPTH }, "#"),
        }
    }

    /// `contains`, with where each of its bounds is written, and whether it evaluates items.
    /// `wanted` describes the items that count, as in `whose "job" is "pilot"`, or is empty.
    pub fn contains(
        &mut self,
        (min_at, min): (&'static str, u64),
        max: Option<(&'static str, u64)>,
        evaluates: bool,
        wanted: &'static str,
        check: Check,
    ) {
        let Some(items) = self.array_items() else { return };
        let must_see_all = max.is_some() || evaluates && self.marks.is_some();
        let mut found = 0;
        for (index, item) in items.enumerate() {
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
        if found < min && self.fault() {
            let kind = ErrorKind::MinContains { limit: min, found };
            self.add_with(kind, min_at, Detail::words(wanted));
        }
        if let Some((at, limit)) = max.filter(|(_, limit)| found > *limit)
            && self.fault()
        {
            self.add_with(ErrorKind::MaxContains { limit, found }, at, Detail::words(wanted));
        }
    }
}
