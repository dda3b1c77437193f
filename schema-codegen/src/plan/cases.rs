//! Rules that a tag decides become a `match` on its value.

use super::formula::Notes;
use super::{Cases, Check, Formula, Planner, Polarity, Step, TagPlace};
use crate::analyze::{Atom, Key, Tag, TagGroup, TagState, TermId, Terms, group_by};
use schema_runtime::__private::Kind;

/// A dispatch repeats the common rules in each case. This bounds how many it writes in all.
const REPEATED_RULES: usize = 400;
/// This few common rules are repeated however many cases there are.
const FEW_RULES: usize = 8;
/// Up to this many values are tested one after the other.
const FEW_VALUES: usize = 3;

impl Planner<'_, '_> {
    /// Worth its look ahead where the cases have members of their own, which are then read once.
    pub(super) fn plan_dispatch(
        &mut self,
        term: TermId,
        group: &TagGroup,
        known: &[Vec<Key>],
    ) -> Option<Step> {
        let [key] = group.tag.path[..] else { return None };
        let ruled =
            group.rules.iter().fold(0usize, |sum, rule| sum.saturating_add(self.size(*rule)));
        let common = self.size(term).saturating_sub(ruled);
        let is_affordable =
            common <= FEW_RULES || common.saturating_mul(group.tag.values.len()) <= REPEATED_RULES;
        if !(is_affordable && self.may_merge() && self.looks_at_members(&group.rules, key)) {
            return None;
        }
        let known = [known, &[vec![key]]].concat();
        let cases = self.split(term, &group.tag);
        // Each case checks the tag again, because the look ahead saw only the first of any duplicates.
        let case = |planner: &mut Self, left: TermId, tag| -> Check {
            let tag = planner.logic.tag_term(&[key], tag);
            let term = planner.logic.all([left, tag]);
            planner.check_terms(Terms::only(Kind::Object, term), &known)
        };
        let mut named = Vec::new();
        for (values, left) in cases.named {
            let tag = self.logic.values_schema(&values);
            named.push((values, case(self, left, tag)));
        }
        let listed = self.logic.values_schema(&group.tag.values);
        let unlisted = self.logic.complement(listed);
        let other = case(self, cases.other, unlisted);
        let absent = self.check_terms(Terms::only(Kind::Object, cases.absent), &known);
        Some(Step::Dispatch(self.logic.name(key).to_owned(), Cases { named, other, absent }))
    }

    fn looks_at_members(&self, rules: &[TermId], tag: Key) -> bool {
        self.logic.subterms(rules).into_iter().any(|term| match self.logic.as_atom(term) {
            None | Some(Atom::Has(_)) => false,
            Some(Atom::Property(key, _)) => *key != tag,
            Some(_) => true,
        })
    }

    /// A `match` after the pass, on the tag that the pass has noted.
    pub(super) fn plan_switch(
        &mut self,
        group: &TagGroup,
        known: &[Vec<Key>],
        notes: &mut Notes,
    ) -> Option<Formula> {
        if group.tag.values.len() <= FEW_VALUES {
            return None;
        }
        let known = [known, std::slice::from_ref(&group.tag.path)].concat();
        let rules = self.logic.all(group.rules.iter().copied());
        let cases = self.split(rules, &group.tag);
        // Noting the members of every case would make each object pay for all of them.
        let has_many_cases = cases.named.len() > FEW_RULES;
        let mut case = |planner: &mut Self, left| match left {
            TermId::TRUE | TermId::FALSE => planner.part_formula(left, Polarity::Positive, notes),
            _ if has_many_cases || left == rules => {
                planner.again(left, Polarity::Positive, Kind::Object, &known)
            }
            _ => planner.part_formula(left, Polarity::Positive, notes),
        };
        let named =
            cases.named.into_iter().map(|(values, left)| (values, case(self, left))).collect();
        let cases =
            Cases { named, other: case(self, cases.other), absent: case(self, cases.absent) };
        let place = match group.tag.path[..] {
            [key] => TagPlace::Bookmark(notes.bookmarks.number(key)),
            _ => TagPlace::Path(
                group.tag.path.iter().map(|key| self.logic.name(*key).to_owned()).collect(),
            ),
        };
        Some(Formula::Switch(place, Box::new(cases)))
    }

    /// What is left of the term in each state of the tag. Values that leave the same share a case.
    fn split(&mut self, term: TermId, tag: &Tag) -> Cases<TermId> {
        let mut left = |state| self.logic.assume_tag(term, tag, &state);
        let by_value: Vec<_> = tag
            .values
            .iter()
            .map(|value| (left(TagState::Is(value.clone())), value.clone()))
            .collect();
        let named = group_by(by_value).into_iter().map(|(term, values)| (values, term)).collect();
        Cases { named, other: left(TagState::Other), absent: left(TagState::Absent) }
    }
}
