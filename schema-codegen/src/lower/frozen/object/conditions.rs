//! The cases of rules that have no tag: by which keys are there, or by the first branch that holds.

use super::Scope;
use super::cases::{Case, Group, Selector};
use crate::analyze::{Atom, Cover, Key, Members, SchemaId, Term, TermId, distinct};
use crate::edition;
use crate::lower::Lowerer;
use schema_runtime::__private::Kind;

impl Lowerer<'_, '_> {
    pub(super) fn untagged_groups(
        &mut self,
        facts: TermId,
        base: &Members,
        rules: &[TermId],
        scope: &Scope<'_>,
    ) -> Vec<Group> {
        let group = |rules: Vec<TermId>, cases| Group {
            facts,
            tag: None,
            rules,
            cases,
            absent_is_first_match: false,
        };
        let mut groups: Vec<Group> = self
            .one_key_cases(facts, base)
            .map(|cases| group(Vec::new(), cases))
            .into_iter()
            .collect();
        let (by_presence, mut left): (Vec<TermId>, Vec<TermId>) =
            rules.iter().partition(|rule| self.logic.is_about_presence(**rule));
        for cluster in self.sharing_keys(by_presence) {
            match self.presence_cases(facts, base, &cluster) {
                Some(cases) => groups.push(group(cluster, cases)),
                None => left.extend(cluster),
            }
        }
        while !left.is_empty() {
            let rule = left.remove(0);
            let mut rules = vec![rule];
            let cases = match *self.logic.get(rule) {
                Term::Any(_) if self.joint_members(rule, scope).is_some() => None,
                Term::Any(_) | Term::One(_) => self.branch_cases(facts, base, rule),
                Term::If(_) if self.declares_types(base, rule) || self.has_two_outcomes(rule) => {
                    let is_alternative =
                        |other: &mut TermId| self.are_alternatives(facts, rule, *other);
                    rules.extend(
                        left.extract_if(
                            ..left.len().min(edition::COMPARED_BRANCHES),
                            is_alternative,
                        ),
                    );
                    Some(self.chain_cases(facts, &rules))
                }
                _ => None,
            };
            groups.extend(cases.map(|cases| group(rules, cases)));
        }
        groups
    }

    fn sharing_keys(&self, rules: Vec<TermId>) -> Vec<Vec<TermId>> {
        let mut clusters: Vec<(Vec<Key>, Vec<TermId>)> = Vec::new();
        for rule in rules {
            let (mut keys, mut rules) = (self.logic.mentioned_keys(&[rule]), Vec::new());
            let own = keys.clone();
            for (more_keys, more_rules) in
                clusters.extract_if(.., |(theirs, _)| theirs.iter().any(|key| own.contains(key)))
            {
                keys.extend(more_keys);
                rules.extend(more_rules);
            }
            rules.push(rule);
            clusters.push((distinct(keys), rules));
        }
        clusters.into_iter().map(|(_, rules)| rules).collect()
    }

    /// One case for each allowed set of keys, if those are no more than the keys themselves:
    /// "exactly one of" and "both or neither", but not "at least one of".
    fn presence_cases(
        &mut self,
        facts: TermId,
        base: &Members,
        rules: &[TermId],
    ) -> Option<Vec<Case>> {
        let mut keys = Some(self.logic.mentioned_keys(rules))
            .filter(|keys| keys.len() <= edition::PRESENCE_KEYS)?;
        keys.sort_by_cached_key(|key| {
            base.keys.iter().position(|declared| declared == key).unwrap_or(usize::MAX)
        });
        let mut allowed = Vec::new();
        let mut pending = vec![(self.logic.all(rules.iter().copied()), Vec::new())];
        let mut steps = 4 * (keys.len() + 2).pow(2);
        while let Some((left, decided)) = pending.pop() {
            steps = steps.checked_sub(1).filter(|_| allowed.len() <= keys.len())?;
            match keys.get(decided.len()) {
                _ if left == TermId::FALSE => {}
                None => allowed.push(self.logic.all(decided)),
                Some(key) => {
                    for (present, fact) in
                        [(false, self.logic.lacks(*key)), (true, self.logic.has(*key))]
                    {
                        pending.push((
                            self.logic.assume_presence(left, *key, present),
                            [&decided[..], &[fact]].concat(),
                        ));
                    }
                }
            }
        }
        (allowed.len() <= keys.len()).then(|| {
            allowed.into_iter().filter_map(|test| self.case_where(facts, test, test)).collect()
        })
    }

    /// `maxProperties: 1` over named properties.
    fn one_key_cases(&mut self, facts: TermId, base: &Members) -> Option<Vec<Case>> {
        let at_most_one = self.logic.atom(Atom::MaxSize(1));
        if !(base.rest.contains(&at_most_one)
            && base.required.is_empty()
            && (2..=edition::PRESENCE_KEYS).contains(&base.keys.len()))
        {
            return None;
        }
        let mut cases = Vec::new();
        for key in &base.keys {
            let alone = self.logic.atom(Atom::Others(
                Cover { keys: vec![*key], ..Cover::default() },
                SchemaId::NEVER,
            ));
            let has = self.logic.has(*key);
            let effect = self.logic.all([has, alone]);
            cases.extend(self.case_where(facts, has, effect));
        }
        let needs_a_member = base.rest.contains(&self.logic.atom(Atom::MinSize(1)));
        if !(needs_a_member && self.unnamed_schema(base) == SchemaId::NEVER) {
            let lacking: Vec<TermId> = base.keys.iter().map(|key| self.logic.lacks(*key)).collect();
            let effect = self.logic.all(lacking);
            cases.extend(self.case_where(facts, TermId::TRUE, effect));
        }
        Some(cases)
    }

    fn case_where(&mut self, facts: TermId, test: TermId, effect: TermId) -> Option<Case> {
        let term = self.logic.all([facts, effect]);
        self.possible_case(Selector::Holds(test), term, effect)
    }

    /// Branches that only ask for keys and may hold together are no cases.
    fn branch_cases(&mut self, facts: TermId, base: &Members, rule: TermId) -> Option<Vec<Case>> {
        let branches = self.logic.branches(rule);
        let is_one_of = matches!(self.logic.peek(rule), Term::One(_));
        if !(is_one_of
            || self.declares_types(base, rule)
            || self.logic.are_disjoint(facts, &branches, Kind::Object))
        {
            return None;
        }
        let mut cases = Vec::new();
        for branch in &branches {
            let mut known = vec![facts, *branch];
            if is_one_of && branches.len() <= edition::COMPARED_BRANCHES {
                known.extend(
                    branches
                        .iter()
                        .filter(|other| *other != branch)
                        .map(|other| self.logic.not(*other)),
                );
            }
            let term = self.logic.all(known);
            cases.extend(self.possible_case(Selector::Holds(*branch), term, *branch));
        }
        if !is_one_of {
            // An open branch that needs no key holds for nearly every object, and would hide the others.
            cases.sort_by_cached_key(|case| {
                let (own, all) = (self.with_implied(case.effect), self.logic.members(case.term));
                !all.is_closed() && self.logic.members(own).required.is_subset(&base.required)
            });
        }
        Some(cases)
    }

    /// `if` a key is there `then` some keys are needed, `else` others are.
    fn has_two_outcomes(&self, rule: TermId) -> bool {
        let Term::If([test, then, otherwise]) = *self.logic.peek(rule) else { return false };
        let speaks_of_keys = |outcome| {
            self.logic.conjuncts(outcome).iter().any(|part| self.logic.as_presence(*part).is_some())
        };
        self.logic.mentioned_keys(&[test]).len() == 1
            && speaks_of_keys(then)
            && speaks_of_keys(otherwise)
    }

    /// Whether two conditions test one key, or cannot both apply.
    fn are_alternatives(&mut self, facts: TermId, rule: TermId, other: TermId) -> bool {
        let (&Term::If([test, then, _]), &Term::If([other_test, other_then, _])) =
            (self.logic.peek(rule), self.logic.peek(other))
        else {
            return false;
        };
        let (tested, changed) =
            (self.logic.declared_keys(&[test]), self.logic.declared_keys(&[then]));
        let changes_same =
            self.logic.declared_keys(&[other_then]).iter().any(|key| changed.contains(key));
        let applied = self.logic.all([facts, test, then]);
        tested.len() == 1 && tested == self.logic.declared_keys(&[other_test]) && changes_same
            || self.logic.disjoint(applied, other_test, Kind::Object)
    }

    /// Conditions and their else-if chains, in order. The last case is for when no test holds.
    fn chain_cases(&mut self, facts: TermId, rules: &[TermId]) -> Vec<Case> {
        let (mut cases, mut so_far) = (Vec::new(), TermId::TRUE);
        let mut last_outcome = TermId::TRUE;
        for mut rule in rules.iter().copied() {
            while let Term::If([test, then, otherwise]) = *self.logic.peek(rule) {
                let term = self.logic.all([facts, so_far, test, then]);
                cases.extend(self.possible_case(Selector::Holds(test), term, then));
                // A failed test tells the type something only if it is about presence.
                let failed = self.logic.not(test);
                if !self.logic.is_rule(failed) {
                    so_far = self.logic.all([so_far, failed]);
                }
                rule = otherwise;
            }
            so_far = self.logic.all([so_far, rule]);
            last_outcome = rule;
        }
        let term = self.logic.all([facts, so_far]);
        cases.extend(self.possible_case(Selector::Holds(TermId::TRUE), term, last_outcome));
        cases
    }
}
