//! Lints on `anyOf` and `oneOf`, other than branches that overlap.

use super::Linter;
use super::scene::Scene;
use super::values::listed_values;
use crate::analyze::{Schema, SchemaId, Tag, TagGroup, TagState, TagTest, Term, TermId, ValueSet};
use crate::graph::{Literal, Node, NodeId, Place};
use crate::lint::words::{self, brief, quoted};
use crate::lint::{Code, Finding};
use rustc_hash::FxHashSet;
use schema_runtime::__private::Kind;

/// How many values of one tag are followed through the rules.
const MAX_VALUES: usize = 8;

impl<'g> Linter<'g> {
    pub(super) fn check_unions(&mut self, id: NodeId) {
        let node = self.node(id);
        for (keyword, branches) in [("anyOf", &node.any_of), ("oneOf", &node.one_of)] {
            let Some(branches) = branches else { continue };
            let before = self.findings.len();
            self.check_conditional_branches(id, keyword, branches);
            self.check_booleans_in_cases(branches);
            if self.findings.len() == before && (keyword == "oneOf" || !is_widened(node)) {
                self.check_overlap(id, keyword, branches);
            }
            if self.findings[before..].iter().any(|finding| !finding.is_note) {
                self.explained.insert(id);
            }
            for branch in branches {
                // The branch that `nullable` stands for is not one of the author's.
                let Node { origin, types, .. } = self.node(*branch);
                if origin.place != Place::Synthetic || types.is_none() {
                    self.check_dead_case(*branch);
                }
            }
            self.check_closed_branches(id, branches);
        }
        if node.alternatives().next().is_some() || node.all_of.len() > 1 {
            self.check_tag_values(id);
        }
    }

    /// What `lenient` leaves wrong when it reads a `oneOf` as `anyOf`.
    pub(super) fn check_widened(&mut self, id: NodeId) {
        let node = self.node(id);
        let Some(branches) = node.any_of.as_ref().filter(|_| is_widened(node)) else { return };
        let before = self.findings.len();
        self.check_overlap(id, "anyOf", branches);
        let [read, written] = ["anyOf", "oneOf"].map(|keyword| self.spot(id).join(keyword));
        for finding in &mut self.findings[before..] {
            finding.is_newer = true;
            if finding.spot == read {
                finding.spot = written.clone();
            }
        }
    }

    /// A branch that is only an `if` with a `then` passes whenever its `if` fails.
    fn check_conditional_branches(&mut self, id: NodeId, keyword: &str, branches: &[NodeId]) {
        if branches.len() < 2 {
            return;
        }
        let Some(index) =
            branches.iter().position(|branch| self.is_bare_condition(*branch, branches))
        else {
            return;
        };
        let effect = match keyword {
            "anyOf" => "so the `anyOf` passes without checking the other branches",
            _ => "so it counts as a match beside the branch that was meant",
        };
        let message = format!("branch {index} passes whenever its `if` fails, {effect}");
        let help = "put the conditions under `allOf`, or give each `\"else\": false`";
        self.report(Finding::new(Code::IfInUnion, self.spot(id).join(keyword), message, help));
    }

    fn is_bare_condition(&mut self, branch: NodeId, branches: &[NodeId]) -> bool {
        if !self.has_one_sided_condition(branch) {
            return false;
        }
        // Whatever else the branch asks must not tell it from the others.
        let own = self.facts(branch);
        let own = self.logic.terms_of(own);
        let only_declares = self.members(own[Kind::Object]).required.is_empty()
            && self.is_open_and_untagged(own[Kind::Object]);
        branches.iter().filter(|other| **other != branch).take(4).any(|other| {
            let facts = self.facts(*other);
            let terms = self.logic.terms_of(facts);
            let shared = own.kinds() & terms.kinds();
            only_declares && shared.has(Kind::Object) && self.has_one_sided_condition(*other)
                || !shared.is_empty()
                    && shared.iter().all(|kind| self.logic.implies(terms[kind], own[kind], kind))
        })
    }

    /// Whether the node has conditions with a `then` and no `else`, and no other choices.
    fn has_one_sided_condition(&mut self, id: NodeId) -> bool {
        let parts: Vec<_> = self.conjunction(id).into_iter().map(|part| self.node(part)).collect();
        let mut conditions = parts.iter().filter_map(|part| part.condition).peekable();
        conditions.peek().is_some()
            && parts.iter().all(|part| part.any_of.is_none() && part.one_of.is_none())
            && conditions.all(|condition| {
                condition.then.is_some()
                    && condition.otherwise.is_none_or(|otherwise| self.accepts_anything(otherwise))
            })
    }

    /// A value that the tag's declaration offers, but that no case accepts.
    fn check_tag_values(&mut self, id: NodeId) {
        let term = self.logic.node_term(id, Kind::Object);
        let conjuncts = self.logic.conjuncts(term);
        if !self.spend(conjuncts.len()) {
            return;
        }
        let facts = self.facts(id);
        let scenes: Vec<Scene> = self.scenes(id).iter().map(|scene| scene.with(facts)).collect();
        // Inside one case, the other cases take care of the other values.
        let is_whole = |scene: &&Scene| !scene.is_in_test() && scene.choice().is_none();
        let Some(scene) = scenes.iter().find(is_whole) else { return };
        let mut groups = self.logic.tag_groups(&conjuncts);
        let node = self.node(id);
        for branches in node.any_of.iter().chain(&node.one_of) {
            let mut agreed = self.values_of_all_branches(branches);
            agreed.retain(|new| groups.iter().all(|old| old.tag.path != new.tag.path));
            groups.extend(agreed);
        }
        for group in groups {
            self.check_tag_group(scene, &group);
        }
    }

    /// The properties that every branch limits, even those that do not tell branches apart.
    fn values_of_all_branches(&mut self, branches: &[NodeId]) -> Vec<TagGroup> {
        let terms: Vec<TermId> =
            branches.iter().map(|id| self.logic.node_term(*id, Kind::Object)).collect();
        let union = self.logic.any(terms);
        let group = |test: &TagTest| {
            let tag = Tag { path: test.path.clone(), values: test.set.values().to_vec() };
            matches!(test.set, ValueSet::Only(_)).then(|| TagGroup { tag, rules: vec![union] })
        };
        self.logic.tests(union).iter().filter_map(group).collect()
    }

    fn check_tag_group(&mut self, scene: &Scene, group: &TagGroup) {
        let Some((&first, rest)) = group.tag.path.split_first() else { return };
        let outermost = self.given_member(scene, first);
        let declared = rest.iter().fold(outermost, |schema, key| self.member_of(schema, *key));
        let Some(ValueSet::Only(offered)) = self.logic.value_set(declared) else { return };
        let named: FxHashSet<&Literal> = group.tag.values.iter().collect();
        let unnamed: Vec<&Literal> =
            offered.iter().filter(|value| !named.contains(value)).collect();
        let rules = self.logic.all(group.rules.iter().copied());
        let rejected: Vec<&Literal> = (unnamed.iter().copied().take(MAX_VALUES))
            .filter(|value| {
                self.logic.assume_tag(rules, &group.tag, &TagState::Is((*value).clone()))
                    == TermId::FALSE
            })
            .collect();
        // Where every other value has a rule, the last one may have been forgotten.
        let is_left_out = rejected.is_empty()
            && unnamed.len() == 1
            && group.rules.len() > 1
            && group
                .rules
                .iter()
                .all(|rule| matches!(self.logic.peek(*rule), Term::If([_, _, TermId::TRUE])));
        let (values, effect) = match is_left_out {
            true => (unnamed, "no `if` tests for that, so nothing more is checked then"),
            false => (rejected, "no branch accepts that, so such an object is never valid"),
        };
        let Some((owner, index)) = values.first().and_then(|value| self.listing(declared, value))
        else {
            return;
        };
        let name = quoted(self.logic.name(*group.tag.path.last().unwrap_or(&first)));
        let message =
            format!("{name} may be {}, but {effect}", words::list(values.iter().map(brief), "or"));
        let help = "add a case for the value, or remove it from the list";
        // A list that others use too may be narrowed here on purpose.
        let is_shared = self.uses.of(owner).len() > 1;
        let finding =
            Finding::new(Code::TagWithoutBranch, self.value_spot(owner, index), message, help);
        self.report(finding.note_if(is_shared || is_left_out));
    }

    /// The node that lists a value of a schema, and the value's index there.
    fn listing(&self, schema: SchemaId, value: &Literal) -> Option<(NodeId, usize)> {
        let nodes =
            self.parts(schema).into_iter().flat_map(|part| match *self.logic.schema(part) {
                Schema::Node(id) => self.conjunction(id),
                _ => Vec::new(),
            });
        nodes.flat_map(|id| self.node(id).alternatives().chain([id])).find_map(|id| {
            Some((id, listed_values(self.node(id)).iter().position(|listed| listed == value)?))
        })
    }
}

/// Whether its `anyOf` was written as a `oneOf`, whose branches are known to overlap.
fn is_widened(node: &Node) -> bool {
    node.origin.keyword("anyOf").is_none() && node.origin.keyword("oneOf").is_some()
}
