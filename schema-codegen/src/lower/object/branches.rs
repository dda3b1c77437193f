//! The decider of last resort: which branch of a union holds, where a person can tell them apart.

use super::Scope;
use super::cells::{Presence, View};
use super::deciders::{By, Column, Decider, Outcome};
use crate::analyze::{Key, Term, TermId, distinct};
use crate::edition;
use crate::graph::{NodeId, Place};
use crate::lower::Lowerer;
use schema_runtime::__private::Kind;

impl Lowerer<'_, '_> {
    /// `by_keys` are the deciders by keys, which say all that a rule about only those keys does.
    pub(super) fn branch_decider(
        &mut self,
        view: &View,
        rule: TermId,
        by_keys: &[Decider],
        scope: &Scope,
    ) -> Option<Decider> {
        let cases = self.tests_and_branches(rule)?;
        let branches = Vec::from_iter(cases.iter().map(|(_, branch)| *branch));
        let mut beside = self.logic.conjuncts(view.term);
        beside.retain(|part| *part != rule);
        let beside = self.logic.all(beside);
        let node = |branch: &TermId| {
            scope.conditional.iter().find(|(_, term)| term == branch).map(|it| it.0)
        };
        let nodes = Vec::from_iter(branches.iter().map(node));
        let is_any = matches!(self.logic.peek(rule), Term::Any(_));
        let may_overlap = is_any && !self.logic.are_disjoint(beside, &branches, Kind::Object);
        if self.logic.is_about_presence(rule) {
            let is_new = |key: &Key| !view.facts.required.contains(key);
            let is_decided = |key: &Key| by_keys.iter().any(|it| it.by.members().contains(key));
            let needs_a_key =
                |branch: &TermId| self.logic.members(*branch).required.iter().any(is_new);
            if may_overlap
                || !branches.iter().all(needs_a_key)
                || self.logic.mentioned_keys(&[rule]).iter().filter(|it| is_new(it)).all(is_decided)
            {
                return None;
            }
        } else if may_overlap && self.may_hold_together(&branches, &nodes) {
            return None;
        }
        let mut columns: Vec<(Column, Option<NodeId>)> = Vec::new();
        let mut ruled_out = Vec::new();
        if matches!(self.logic.peek(rule), Term::One(_))
            && branches.len() <= edition::COMPARED_BRANCHES
        {
            ruled_out.extend(branches.iter().filter(|it| self.logic.is_about_presence(**it)));
        }
        for ((test, branch), node) in cases.into_iter().zip(nodes) {
            let mut known = vec![beside, branch];
            known
                .extend(ruled_out.iter().filter(|it| **it != branch).map(|it| self.logic.not(*it)));
            let Some(column) = self.column(Outcome::Passes(test), &known, String::new()) else {
                continue;
            };
            let is_whole = node.is_some_and(|node| self.names_a_definition(node));
            let earlier = columns.iter_mut().take(edition::COMPARED_BRANCHES);
            let twin = earlier
                .filter(|_| !is_whole)
                .find(|(other, _)| self.have_same_fields(other.term, column.term));
            match twin {
                Some((Column { outcome: Outcome::Passes(own), term, .. }, node)) => {
                    (*own, *term) =
                        (self.logic.any([*own, branch]), self.either(*term, column.term));
                    *node = None;
                }
                _ => columns.push((column, node)),
            }
        }
        let terms = Vec::from_iter(columns.iter().map(|(column, _)| column.term));
        let written = Vec::from_iter(columns.iter().map(|(_, node)| self.branch_label((*node)?)));
        let labels = self.telling_labels(&terms, written);
        let is_nameable = distinct(&labels).len() == labels.len();
        let columns =
            columns.into_iter().zip(labels).map(|((column, _), label)| Column { label, ..column });
        is_nameable.then(|| Decider {
            may_overlap,
            ..Decider::new(By::Branch(rule), vec![rule], columns.collect())
        })
    }

    /// An `if` on which keys are there is a union too, if each of its outcomes says something.
    fn tests_and_branches(&mut self, mut rule: TermId) -> Option<Vec<(TermId, TermId)>> {
        if let Term::Any(branches) | Term::One(branches) = self.logic.peek(rule) {
            return Some(branches.iter().map(|branch| (*branch, *branch)).collect());
        }
        let (mut cases, mut so_far) = (Vec::new(), TermId::TRUE);
        while let Term::If([test, then, otherwise]) = *self.logic.peek(rule) {
            let asked = self.logic.members(test);
            if then == TermId::TRUE
                || asked.keys.len() != 1
                || asked.required.is_empty()
                || !asked.rest.is_empty()
                || !self.logic.tests(test).is_empty()
            {
                return None;
            }
            cases.push((test, self.logic.all([so_far, test, then])));
            let fails = self.logic.not(test);
            (so_far, rule) = (self.logic.all([so_far, fails]), otherwise);
        }
        let last = (TermId::TRUE, self.logic.all([so_far, rule]));
        let says_something = rule != TermId::TRUE
            && !(self.logic.is_about_presence(rule)
                && self.logic.members(rule).required.is_empty());
        (!cases.is_empty() && says_something).then(|| [cases, vec![last]].concat())
    }

    /// Whether the branches only add members to one object. An author who wrote `oneOf` meant one
    /// branch, also where `lenient` reads it as `anyOf`.
    fn may_hold_together(&mut self, branches: &[TermId], nodes: &[Option<NodeId>]) -> bool {
        let is_meant_alone = |node: &NodeId| {
            let is_one_of = matches!(self.graph[*node].origin.place, Place::Other(parent) if self.graph[parent].origin.keyword("anyOf").is_none());
            is_one_of || self.names_a_definition(*node)
        };
        let are_meant_alone = nodes.iter().flatten().any(is_meant_alone);
        let views = Vec::from_iter(branches.iter().map(|branch| self.view(*branch)));
        !are_meant_alone
            && views
                .iter()
                .all(|view| view.facts.others.is_empty() && view.facts.matching.is_empty())
    }

    fn names_a_definition(&self, node: NodeId) -> bool {
        let mut nodes = self.sure_nodes_from(vec![node]).into_iter().map(|node| &self.graph[node]);
        nodes.any(|node| node.is_named() && !node.object.properties.is_empty())
    }

    /// Whether two branches would be the same variant, with no constant or pattern to tell them by.
    fn have_same_fields(&mut self, left: TermId, right: TermId) -> bool {
        let views = [left, right].map(|term| self.view(term));
        let is_unmarked = |key: &Key| {
            let [ours, theirs] = [0, 1].map(|side| {
                let cell = self.cell(&views[side], *key);
                (cell.presence == Presence::Required)
                    .then(|| (self.constant_of(cell.schema), self.pattern_word(cell.schema)))
            });
            ours == theirs
        };
        views[0].keys.iter().all(is_unmarked)
            && self.have_same_rest(left, right, None)
            && !self.are_different_maps(&views)
    }

    /// The facts that both have, and the choice between the rest.
    fn either(&mut self, left: TermId, right: TermId) -> TermId {
        let [mut ours, mut theirs] = [left, right].map(|term| self.logic.conjuncts(term));
        let mut shared = Vec::from_iter(ours.extract_if(.., |part| theirs.contains(part)));
        theirs.retain(|part| !shared.contains(part));
        let rest = [ours, theirs].map(|own| self.logic.all(own));
        shared.push(self.logic.any(rest));
        self.logic.all(shared)
    }
}
