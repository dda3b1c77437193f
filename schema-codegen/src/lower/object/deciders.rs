//! What can decide the case of an object, and which of those its rules ask about.

use super::Scope;
use super::cells::{Presence, View};
use crate::analyze::{Atom, Key, Tag, TagState, Term, TermId, Terms, ValueSet, group_by};
use crate::edition;
use crate::lower::Lowerer;
use schema_runtime::__private::{Kind, Kinds};
use std::cmp::Reverse;
use std::rc::Rc;

#[derive(Clone, PartialEq, Eq)]
pub(super) enum By {
    /// The listed value at a path.
    Tag(Vec<Key>),
    /// The JSON type of a member, or the pattern that it matches.
    Member(Key),
    /// Which of these keys, that exclude each other, is there.
    Keys(Vec<Key>),
    /// Which branch of this rule holds.
    Branch(TermId),
}

impl By {
    /// The members that its variants must hold, so that nothing can disagree with them.
    pub fn members(&self) -> &[Key] {
        match self {
            By::Tag(keys) if keys.len() > 1 => &[],
            By::Tag(keys) | By::Keys(keys) => keys,
            By::Member(key) => std::slice::from_ref(key),
            By::Branch(_) => &[],
        }
    }
}

pub(super) struct Decider {
    pub by: By,
    /// The rules that ask about it.
    pub rules: Vec<TermId>,
    pub columns: Vec<Column>,
    /// The values that the rules name, if it is a tag.
    pub tag: Option<Tag>,
    /// Whether each column leaves one branch of each union.
    pub is_sharp: bool,
    /// Whether an object can be in several columns.
    pub may_overlap: bool,
}

impl Decider {
    pub fn new(by: By, rules: Vec<TermId>, columns: Vec<Column>) -> Decider {
        Decider { by, rules, columns, tag: None, is_sharp: true, may_overlap: false }
    }
}

pub(super) struct Column {
    pub outcome: Outcome,
    /// All that is known of the object.
    pub term: TermId,
    /// The name of its variant, where the outcome gives none.
    pub label: String,
}

#[derive(Clone, PartialEq)]
pub(super) enum Outcome {
    Tag(TagState),
    /// The first column whose test holds is taken.
    Passes(TermId),
}

impl Lowerer<'_, '_> {
    /// The deciders that some of the view's rules ask about.
    pub(super) fn deciders(
        &mut self,
        view: &View,
        rules: &[TermId],
        scope: &Scope,
    ) -> Vec<Decider> {
        let (mut asked, mut untagged, mut sharp) = (Vec::new(), Vec::new(), Vec::new());
        for rule in rules {
            let mut own = self.asked_about(view, *rule, true);
            own.retain(|(by, _)| {
                !scope.decided.contains(by) && by.members().iter().all(|it| scope.has(*it))
            });
            untagged.extend(own.iter().all(|(by, _)| !matches!(by, By::Tag(_))).then_some(*rule));
            sharp.extend(
                own.iter()
                    .any(|(by, is_sharp)| {
                        *is_sharp && matches!(by, By::Tag(path) if path.len() == 1)
                    })
                    .then_some(*rule),
            );
            asked.extend(own);
        }
        let key = |by: &By| match by {
            By::Tag(path) => (path.clone(), true),
            _ => (by.members().to_vec(), false),
        };
        let mut asked = group_by(asked.into_iter().map(|(by, is_sharp)| (key(&by), is_sharp)));
        asked.sort_by_key(|((_, is_tag), uses)| Reverse((*is_tag, uses.len())));
        let mut deciders: Vec<Decider> = Vec::new();
        for ((path, is_tag), uses) in asked.into_iter().take(edition::WEIGHED_TAGS) {
            let found = match is_tag {
                true => Some(self.tag_decider(view, &path)),
                false if deciders.iter().any(|it| it.by.members() == path) => None,
                false => {
                    self.type_decider(view, path[0]).or_else(|| self.pattern_decider(view, path[0]))
                }
            };
            let is_sharp = uses.iter().all(|is_sharp| *is_sharp);
            deciders.extend(found.map(|found| Decider { is_sharp, ..found }));
        }
        let by_keys = self.key_deciders(view, rules, &untagged, scope);
        for rule in rules.iter().filter(|rule| !sharp.contains(rule)) {
            if !scope.decided.contains(&By::Branch(*rule)) {
                deciders.extend(self.branch_decider(view, *rule, &by_keys, scope));
            }
        }
        deciders.extend(by_keys);
        deciders.retain(|decider| !decider.columns.is_empty());
        deciders
    }

    /// What a rule asks about, and whether the answer leaves just one of its branches. A member that
    /// only a case declares is left for that case's table, unless the rule `is_outermost`.
    fn asked_about(&mut self, view: &View, rule: TermId, is_outermost: bool) -> Vec<(By, bool)> {
        let mut asked = Vec::new();
        match &*self.logic.get(rule) {
            Term::If([test, then, otherwise]) => {
                asked.extend(self.tested(*test));
                let present = self.logic.as_presence(*test).map(|(key, _)| key);
                for outcome in [*then, *otherwise] {
                    // "If `x` is there, `kind` is a" says the same as "unless `kind` is a, no `x`".
                    if self.logic.mentioned_keys(&[outcome]).len() == 1
                        && !self.logic.is_rule(
                            self.logic.conjuncts(outcome).first().copied().unwrap_or(TermId::TRUE),
                        )
                    {
                        let tags = self.tested(outcome).into_iter();
                        asked.extend(tags.filter(|(by, _)| matches!(by, By::Tag(path) if path.len() == 1 && self.logic.is_about_presence(*test))));
                    }
                    for inner in self
                        .logic
                        .conjuncts(outcome)
                        .into_iter()
                        .filter(|_| outcome != TermId::TRUE)
                    {
                        let is_chain = outcome == *otherwise && is_outermost;
                        let mut inner = self.asked_about(view, inner, is_chain);
                        inner.retain(|(by, _)| {
                            is_chain
                                || by.members().iter().any(|it| {
                                    view.declared.contains(it)
                                        || Some(*it) == present
                                        || view.facts.required.contains(it)
                                })
                        });
                        asked.extend(inner);
                    }
                }
            }
            Term::Not(inner) => asked.extend(self.tested(*inner)),
            Term::Any(branches) | Term::One(branches) => {
                asked.extend(self.told_apart_by(view, branches))
            }
            _ => {}
        }
        asked
    }

    fn tested(&mut self, test: TermId) -> Vec<(By, bool)> {
        let mut asked = Vec::new();
        for part in self.logic.subterms(&[test]) {
            let Some(&Atom::Property(key, schema)) = self.logic.as_atom(part) else { continue };
            let is_any_boolean =
                self.logic.terms_of(schema) == Terms::only(Kind::Boolean, TermId::TRUE);
            let tests = self.logic.tests(if is_any_boolean { TermId::TRUE } else { part });
            asked.extend(tests.iter().map(|test| (By::Tag(test.path.clone()), true)));
            asked.extend(tests.is_empty().then_some((By::Member(key), true)));
        }
        asked
    }

    /// The members whose values or JSON types tell the branches of a union apart.
    fn told_apart_by(&mut self, view: &View, branches: &[TermId]) -> Vec<(By, bool)> {
        let (mut asked, mut tests) = (Vec::new(), Vec::new());
        let views = Vec::from_iter(branches.iter().map(|branch| self.view(*branch)));
        for (index, own) in views.iter().enumerate() {
            let listed = self.logic.tests(own.term);
            tests.extend(listed.iter().map(|test| (test.path.clone(), (index, test.set.clone()))));
            // In `anyOf: [{kind: other}, B]` and `anyOf: [not A, not B, C]`, a branch is a test.
            let is_test = matches!(self.logic.peek(own.term), Term::Not(_))
                || own.keys.len() == 1 && branches.len() == 2;
            if is_test {
                asked.extend(
                    self.tested(own.term).into_iter().filter(|(by, _)| matches!(by, By::Tag(_))),
                );
            }
        }
        for (path, sets) in group_by(tests).into_iter().filter(|(_, sets)| sets.len() > 1) {
            let mut open = Vec::from_iter(0..views.len());
            open.retain(|index| sets.binary_search_by_key(index, |(own, _)| *own).is_err());
            if open.len() > sets.len()
                || path.len() > 1 && !self.has_one_type(view, &views, path[0])
            {
                continue;
            }
            open.retain(|index| self.cell(&views[*index], path[0]).presence != Presence::Forbidden);
            let listings = sets
                .iter()
                .filter_map(|(_, set)| if let ValueSet::Only(it) = set { Some(it) } else { None });
            let takers =
                group_by(listings.clone().flat_map(|it| it.iter().map(|value| (value, ()))));
            let is_telling = takers.iter().any(|(_, takers)| takers.len() < sets.len());
            let is_sharp = open.is_empty() && takers.iter().all(|(_, takers)| takers.len() == 1);
            asked.extend((is_telling && open.len() <= 1).then_some((By::Tag(path), is_sharp)));
        }
        let shared = views.first().into_iter().flat_map(|first| &first.keys).filter(|key| {
            views.iter().all(|own| {
                own.declared.contains(key)
                    && (own.facts.required.contains(key) || view.facts.required.contains(key))
            })
        });
        for key in shared {
            let schemas = Vec::from_iter(
                views.iter().map(|own| self.logic.member_schema(&own.facts, *key).0),
            );
            let kinds = Vec::from_iter(schemas.into_iter().map(|it| self.logic.kinds(it)));
            let all = kinds.iter().fold(Kinds::NONE, |all, own| all | *own);
            asked.extend(
                (kinds.iter().map(|it| it.len()).sum::<usize>() == all.len())
                    .then_some((By::Member(*key), true)),
            );
        }
        asked
    }

    fn has_one_type(&mut self, view: &View, branches: &[Rc<View>], key: Key) -> bool {
        let (fact, _) = self.logic.member_schema(&view.facts, key);
        let schemas = branches.iter().map(|own| {
            let (own, _) = self.logic.member_schema(&own.facts, key);
            self.logic.all_schemas([fact, own])
        });
        Vec::from_iter(schemas).windows(2).all(|pair| self.are_alike(pair[0], pair[1]))
    }

    pub(super) fn column(
        &mut self,
        outcome: Outcome,
        known: &[TermId],
        label: String,
    ) -> Option<Column> {
        let term = self.logic.all(known.iter().copied());
        Some(Column { outcome, term: self.if_possible(term)?, label })
    }
}
