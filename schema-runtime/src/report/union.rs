//! `anyOf` and `oneOf`: their verdict, and the branch whose errors are worth reading.

use super::bearing::Bearing;
use super::condition::Reason;
use super::fit::{Distance, Grounds, Survey};
use super::object::keys_near;
use super::{Mode, Outcome, Report};
use crate::constant::Constant;
use crate::document::Compared;
use crate::error::{Closest, Detail, Error, ErrorKind};

/// Applies the branch with this index.
pub(super) type Branches = fn(&mut Report<'_>, usize);
type Names = &'static [&'static str];
/// The keys that lead to a tag, and the values of it that each branch allows. A branch with none
/// listed may allow any.
type Tag = (&'static [&'static str], &'static [&'static [Constant]], Option<&'static Bearing>);

pub(super) struct Union<'v> {
    pub at: &'static str,
    pub names: Names,
    pub branches: Branches,
    is_exclusive: bool,
    pub tag: Option<Tag>,
    pub tag_value: Option<Compared<'v>>,
}

/// What the tag's value says about a branch.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Named,
    Open,
    Excluded,
}

impl Union<'_> {
    fn standing(&self, index: usize) -> Standing {
        match (self.tag.and_then(|(_, cases, _)| cases.get(index)), &self.tag_value) {
            (Some([]) | None, _) | (_, None) => Standing::Open,
            (Some(case), Some(value)) if value.is_among(case) => Standing::Named,
            _ => Standing::Excluded,
        }
    }

    fn candidates(&self) -> impl Iterator<Item = usize> {
        (0..self.names.len()).filter(|index| self.standing(*index) != Standing::Excluded)
    }

    fn name(&self, index: usize) -> &'static str {
        self.names.get(index).copied().unwrap_or_default()
    }
}

/// The closest branches of a union that none matches.
struct Choice {
    /// The first of them.
    index: usize,
    distance: Distance,
    outcome: Outcome,
    /// The others, where errors are collected.
    tied: Vec<usize>,
    /// The best that speaks for any other branch.
    rival: Grounds,
    survey: Survey,
}

impl<'v> Report<'v> {
    /// `anyOf`.
    pub fn any_of(&mut self, at: &'static str, names: Names, tag: Option<Tag>, branches: Branches) {
        self.union(Union { at, names, branches, is_exclusive: false, tag, tag_value: None });
    }

    /// `oneOf`.
    pub fn one_of(&mut self, at: &'static str, names: Names, tag: Option<Tag>, branches: Branches) {
        self.union(Union { at, names, branches, is_exclusive: true, tag, tag_value: None });
    }

    fn union(&mut self, mut union: Union<'v>) {
        if self.stopped {
            return;
        }
        union.tag_value =
            union.tag.and_then(|(keys, ..)| self.subject.node.at_path(keys)).map(Compared::new);
        let first_fact = self.facts.len();
        if let (Some(tag), Some(_)) = (union.tag, &union.tag_value) {
            let mut candidates = union.candidates();
            if let (Some(only), None) = (candidates.next(), candidates.next())
                && union.standing(only) == Standing::Named
            {
                self.begin_case(tag);
                (union.branches)(self, only);
                return self.end();
            }
        }
        if self.find_match(&union) || self.stopped {
            return;
        }
        match self.mode {
            Mode::Collect => self.report_mismatch(&union),
            Mode::Score | Mode::ScoreChild => self.score_mismatch(&union),
            Mode::Test | Mode::Explain => _ = self.fault_explained_from(first_fact),
        }
    }

    fn begin_case(&mut self, (keys, _, bearing): Tag) {
        self.begin(Reason::Tag(keys));
        if let Some(bearing) = bearing {
            self.bearing(bearing);
        }
    }

    /// Whether any branch matches. More than one is a fault of a `oneOf`.
    fn find_match(&mut self, union: &Union<'v>) -> bool {
        let first_fact = self.facts.len();
        let (mut first, mut second) = (None, None);
        for index in union.candidates() {
            let facts = self.facts.len();
            let outcome = self.test(|report| (union.branches)(report, index));
            if !outcome.fit.passes() {
                if first.is_some() {
                    self.facts.truncate(facts);
                }
                continue;
            }
            self.adopt(&outcome, facts);
            if first.is_none() {
                first = Some(index);
                self.facts.drain(first_fact..facts);
            } else if union.is_exclusive {
                second = second.or(Some(index));
            }
            let is_decided = !union.is_exclusive || second.is_some();
            if is_decided && self.marks.is_none() || self.stopped {
                break;
            }
        }
        if let (Some(first), Some(second)) = (first, second)
            && self.fault_explained_from(first_fact)
        {
            self.report_overlap(union, first, second);
        }
        first.is_some()
    }

    #[cold]
    fn report_overlap(&mut self, union: &Union<'v>, first: usize, second: usize) {
        if !self.has_faulty_tag(union) {
            let (first, second) = (union.name(first), union.name(second));
            self.add(ErrorKind::MultipleMatches { first, second }, union.at);
        }
    }

    fn has_faulty_tag(&mut self, union: &Union<'v>) -> bool {
        union.tag.is_some_and(|(keys, ..)| self.is_doubtful(Reason::Tag(keys)))
    }

    /// Scores the branches that the tag names, or else those that it leaves open.
    fn choose(&mut self, union: &Union<'v>) -> (Standing, Option<Choice>) {
        let is_named = union.candidates().any(|index| union.standing(index) == Standing::Named);
        let standing = if is_named { Standing::Named } else { Standing::Open };
        let mut choice = self.score(union, standing, &Survey::default());
        if let Some(Choice { survey, outcome, .. }) = &choice
            && self.mode == Mode::Collect
            && survey.casts_doubt_on(&outcome.fit)
        {
            choice = self.score(union, standing, survey);
        }
        // An unknown tag is the likelier fault, unless an open branch has the right keys.
        let is_plausible = |choice: &Choice| {
            choice.distance.grounds < Grounds::Nothing && choice.outcome.fit.wrong_keys == 0
        };
        (standing, choice.filter(|it| is_named || union.tag_value.is_none() || is_plausible(it)))
    }

    /// `known` is what an earlier round has found out about all the branches.
    fn score(&mut self, union: &Union<'v>, standing: Standing, known: &Survey) -> Option<Choice> {
        let mode = if self.mode == Mode::Collect { Mode::Score } else { self.mode };
        let (mut choice, mut survey): (Option<Choice>, _) = (None, Survey::default());
        for index in (0..union.names.len()).filter(|index| union.standing(*index) == standing) {
            let outcome = self.attempt(mode, |report| (union.branches)(report, index));
            let distance = outcome.fit.distance(known);
            survey.add(&outcome.fit);
            match &mut choice {
                Some(best) if best.distance <= distance => {
                    best.rival = best.rival.min(distance.grounds);
                    if best.distance == distance && self.mode == Mode::Collect {
                        best.tied.push(index);
                    }
                }
                _ => {
                    let rival = choice
                        .map_or(Grounds::Impossible, |old| old.rival.min(old.distance.grounds));
                    choice =
                        Some(Choice { index, distance, outcome, tied: Vec::new(), rival, survey });
                }
            }
        }
        choice.map(|choice| Choice { survey, ..choice })
    }

    fn score_mismatch(&mut self, union: &Union<'v>) {
        match self.choose(union) {
            (_, Some(choice)) => self.adopt(&choice.outcome, 0),
            (_, None) => {
                self.fit.tag_differs |= union.tag_value.is_some();
                self.fault();
            }
        }
    }

    fn report_mismatch(&mut self, union: &Union<'v>) {
        self.fault();
        if union.tag_value.is_none() && self.has_faulty_tag(union) {
            return self.mark_everything();
        }
        let (standing, Some(choice)) = self.choose(union) else {
            return self.report_unknown_tag(union);
        };
        let reason = union.tag.filter(|_| standing == Standing::Named);
        if let Some(tag) = reason {
            self.begin_case(tag);
        }
        if !self.report_missing_tag(union, choice.index)
            && !self.report_tie(union, choice.index, &choice.tied)
        {
            self.report_closest(union, &choice);
        }
        if reason.is_some() {
            self.end();
        }
    }

    /// Where the choice is not evident, each error says what it rests on.
    fn report_closest(&mut self, union: &Union<'v>, choice: &Choice) {
        let (outer, first_error) = (self.closest, self.errors.len());
        let is_guess = choice.distance.grounds >= choice.rival;
        let decider = (choice.survey.decider(&choice.outcome.fit))
            .filter(|_| is_guess && self.object_members().is_some());
        if let Some(position) = decider {
            self.begin(Reason::Member(position as usize));
        } else if is_guess {
            let (name, of) = (union.name(choice.index), union.names.len());
            self.closest = Some(Closest { name, of });
        }
        (union.branches)(self, choice.index);
        self.closest = outer;
        if decider.is_some() {
            self.end();
        }
        let slips = choice.survey.slips() & choice.outcome.fit.near_keys;
        if slips != 0 {
            self.name_slips(slips, first_error);
        }
    }

    /// Leaves one error for each misspelt key, and has it name both spellings.
    #[cold]
    fn name_slips(&mut self, slips: u32, first_error: usize) {
        let (Some(members), depth) = (self.subject.node.members(), self.path.len()) else { return };
        let is_here = |error: &Error| error.instance_path.segments().len() == depth;
        for index in (first_error..self.errors.len()).rev() {
            let ErrorKind::Required { property } = self.errors[index].kind else { continue };
            let position = (keys_near(&members, property) & slips).trailing_zeros();
            let Some(key) =
                members.key_at(position as usize).filter(|_| is_here(&self.errors[index]))
            else {
                continue;
            };
            let suggests = |error: &Error| {
                is_here(error)
                    && error.key() == Some(&key)
                    && matches!(error.detail, Detail::Declared { keys, .. } if keys.split(' ').any(|it| it == property))
            };
            if self.errors[first_error..].iter().any(suggests) {
                self.errors.remove(index);
            } else {
                self.errors[index].detail = Detail::Misspelt(key);
            }
        }
    }
}
