//! Lints on `anyOf` and `oneOf`, other than branches that overlap.

use super::Linter;
use super::scene::Scene;
use super::values::listed_values;
use crate::analyze::{Schema, SchemaId, TagGroup, TagState, TermId, ValueSet};
use crate::graph::{Literal, NodeId};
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
            if self.findings.len() == before {
                self.check_overlap(id, keyword, branches);
            }
            if self.findings[before..].iter().any(|finding| !finding.is_note) {
                self.explained.insert(id);
            }
            branches.iter().for_each(|branch| self.check_dead_case(*branch));
            self.check_closed_branches(id, branches);
        }
        if node.alternatives().next().is_some() || node.all_of.len() > 1 {
            self.check_tag_values(id);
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
        let parts = self.conjunction(branch);
        let mut conditions = parts.iter().filter_map(|part| self.node(*part).condition).peekable();
        if conditions.peek().is_none()
            || conditions.any(|condition| condition.otherwise.is_some() || condition.then.is_none())
            || parts
                .iter()
                .any(|part| self.node(*part).any_of.is_some() || self.node(*part).one_of.is_some())
        {
            return false;
        }
        // Whatever else the branch asks must not tell it from the others.
        let own = self.facts(branch);
        let own = self.logic.terms_of(own);
        let shares_kinds_and_keys = |linter: &mut Self, other: NodeId| {
            let facts = linter.facts(other);
            let other = linter.logic.terms_of(facts);
            let shared = own.kinds() & other.kinds();
            !shared.is_empty()
                && shared.iter().all(|kind| linter.logic.implies(other[kind], own[kind], kind))
        };
        let others = branches.iter().filter(|other| **other != branch).take(4);
        others.copied().any(|other| shares_kinds_and_keys(self, other))
    }

    /// A value that the tag's declaration offers, but that no case accepts.
    fn check_tag_values(&mut self, id: NodeId) {
        let term = self.logic.node_term(id, Kind::Object);
        let conjuncts = self.logic.conjuncts(term);
        if !conjuncts.iter().any(|part| self.logic.is_rule(*part)) || !self.spend(conjuncts.len()) {
            return;
        }
        let facts = self.facts(id);
        let scenes: Vec<Scene> = self.scenes(id).iter().map(|scene| scene.with(facts)).collect();
        // Inside one case, the other cases take care of the other values.
        let is_whole = |scene: &&Scene| !scene.is_in_test() && scene.choice().is_none();
        let Some(scene) = scenes.iter().find(is_whole) else { return };
        for group in self.logic.tag_groups(&conjuncts) {
            self.check_tag_group(scene, &group);
        }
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
        let Some((owner, index)) = rejected.first().and_then(|value| self.listing(declared, value))
        else {
            return;
        };
        let name = quoted(self.logic.name(*group.tag.path.last().unwrap_or(&first)));
        let values = words::list(rejected.iter().map(brief), "or");
        let message = format!(
            "{name} may be {values}, but no branch accepts that, so such an object is never valid"
        );
        let help = "add a branch for the value, or remove it from the list";
        // A list that others use too may be narrowed here on purpose.
        let is_shared = self.uses.of(owner).len() > 1;
        let finding =
            Finding::new(Code::TagWithoutBranch, self.value_spot(owner, index), message, help);
        self.report(finding.note_if(is_shared));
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
