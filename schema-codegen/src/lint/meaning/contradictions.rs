//! Lints on schemas, cases and properties that no value can satisfy.

use super::Linter;
use super::scene::Scene;
use super::uses::{Edge, Step};
use crate::analyze::{Key, Schema, SchemaId, TermId, Terms};
use crate::diagnostic::nearest_slip;
use crate::graph::{Node, NodeId, Place};
use crate::lint::words::{self, quoted};
use crate::lint::{Code, Finding, UNDER_ITEMS};
use rustc_hash::FxHashSet;
use schema_runtime::__private::{Kind, Kinds};

/// How many declarations of one property are tried for their share in a conflict.
const MAX_BLAMED: usize = 16;

impl<'g> Linter<'g> {
    pub(super) fn check_contradictions(&mut self, id: NodeId) {
        if self.node(id).never || self.explained.contains(&id) || self.is_alias(id) {
            return;
        }
        let before = self.findings.len();
        self.check_conflicting_properties(id);
        self.check_required(id);
        self.check_endless(id);
        self.check_items(id);
        self.check_property_names(id);
        if self.findings.len() == before {
            self.check_satisfiable(id);
        }
    }

    /// Whether a part of the node cannot hold for a reason that is already reported.
    pub(super) fn has_explained_part(&self, id: NodeId) -> bool {
        self.conjunction(id).into_iter().any(|part| {
            let mut properties = self.node(part).object.properties.iter();
            self.explained.contains(&part) || properties.any(|(_, id)| self.explained.contains(id))
        })
    }

    fn is_node_impossible(&mut self, id: NodeId) -> bool {
        let schema = self.logic.node(id);
        self.is_impossible(schema)
    }

    /// Two schemas that both apply to a property have no value in common.
    fn check_conflicting_properties(&mut self, id: NodeId) {
        let node = self.node(id);
        if node.object.patterns.is_empty() && node.conjuncts().next().is_none() {
            return;
        }
        let facts = self.facts(id);
        let term = self.logic.term(facts, Kind::Object);
        if !self.spend(self.width(term)) {
            return;
        }
        let members = self.members(term);
        for key in members.keys.iter().filter(|key| members.declared.contains_key(key)) {
            let (schema, _) = self.logic.member_schema(&members, *key);
            let parts = self.parts(schema);
            if parts.len() > 1
                && self.is_impossible(schema)
                && !parts.iter().any(|part| self.is_impossible(*part))
                && !node.conjuncts().any(|conjunct| self.rules_out_member(conjunct, *key))
            {
                self.report_conflict(id, *key, &parts);
            }
        }
    }

    fn rules_out_member(&mut self, id: NodeId, key: Key) -> bool {
        let facts = self.facts(id);
        let member = self.member_of(facts, key);
        self.is_impossible(member)
    }

    fn report_conflict(&mut self, id: NodeId, key: Key, parts: &[SchemaId]) {
        let name = quoted(self.logic.name(key));
        // Only those without which there would be no conflict are to blame.
        let mut parts = parts.to_vec();
        for index in (0..parts.len()).rev().filter(|index| *index < MAX_BLAMED) {
            let others = [&parts[..index], &parts[index + 1..]].concat();
            let together = self.logic.all_schemas(others.iter().copied());
            if self.is_impossible(together) {
                parts = others;
            }
        }
        let nodes: Vec<NodeId> = (parts.iter())
            .filter_map(|part| {
                if let Schema::Node(id) = *self.logic.schema(*part) { Some(id) } else { None }
            })
            .collect();
        let is_catch_all =
            |id: &&NodeId| self.uses.of(**id).iter().any(|step| step.edge == Edge::Nested);
        let is_own = |part: &&NodeId| self.uses.of(**part).iter().any(|step| step.parent == id);
        let is_tag_of_entry = |part: &NodeId| {
            let is_entry = |step: &Step| self.node(step.parent).origin.place == Place::Conjunct(id);
            self.node(*part).listed().is_some() && self.uses.of(*part).iter().all(is_entry)
        };
        let finding = if let Some(catch_all) = nodes.iter().find(is_catch_all) {
            Finding::new(
                Code::ConflictingProperty,
                self.spot(*catch_all),
                format!(
                    "this also applies to the declared property {name}, and no value satisfies both schemas"
                ),
                "keep it from matching that name: `additionalProperties` skips the names declared beside it",
            )
        } else if nodes.iter().all(is_tag_of_entry) && !nodes.is_empty() {
            Finding::new(
                Code::ConflictingProperty,
                self.spot(id).join("allOf"),
                format!(
                    "all entries of `allOf` must hold at once, and they list different values for {name}"
                ),
                "if the entries are alternatives, put them under `oneOf`",
            )
        } else {
            let culprit = nodes.iter().find(is_own).or(nodes.last()).copied();
            Finding::new(
                Code::ConflictingProperty,
                self.spot(culprit.unwrap_or(id)),
                format!(
                    "{name} is also declared in another part of this schema, and no value satisfies both"
                ),
                "`allOf` and `$ref` add rules and cannot override them: loosen the other declaration",
            )
        };
        self.report(finding);
    }

    /// A required key that the same object's schema does not allow.
    fn check_required(&mut self, id: NodeId) {
        let node = self.node(id);
        if node.object.required.is_empty() {
            return;
        }
        let (facts, scenes) = (self.facts(id), self.scenes(id));
        // A key that is both required and `false` leaves no term to look it up in.
        let banned: FxHashSet<&str> = (self.conjunction(id).into_iter())
            .flat_map(|part| &self.node(part).object.properties)
            .filter(|(_, schema)| self.node(*schema).never)
            .map(|(name, _)| name.as_str())
            .collect();
        let declared: FxHashSet<&str> =
            node.object.properties.iter().map(|(name, _)| name.as_str()).collect();
        for (index, name) in node.object.required.iter().enumerate() {
            let key = self.logic.key(name);
            let is_forbidden = self.member_of(facts, key) == SchemaId::NEVER
                || scenes.iter().all(|scene| {
                    !scene.steps.iter().any(|step| step.edge == Edge::Not)
                        && self.given_member(scene, key) == SchemaId::NEVER
                });
            // A declared key that another part rejects is the fault of that part.
            let is_own_fault = !declared.contains(name.as_str()) || node.object.names.is_some();
            if !(is_forbidden && is_own_fault
                || banned.contains(name.as_str()) && !scenes.iter().any(Scene::is_in_test))
            {
                continue;
            }
            let near = self
                .spend(10 * declared.len())
                .then(|| nearest_slip(name, declared.iter().copied()));
            let help = match near.flatten() {
                Some(near) => format!("did you mean {}?", quoted(near)),
                None => "allow it in the object's `properties`, or do not require it".into(),
            };
            let message = format!("{} is required, but the object does not allow it", quoted(name));
            let spot = self.spot(id).join("required").join(index);
            self.report(Finding::new(Code::RequiredButForbidden, spot, message, help));
            self.explained.insert(id);
        }
    }

    fn check_satisfiable(&mut self, id: NodeId) {
        let node = self.node(id);
        let schema = self.logic.node(id);
        let is_dead =
            self.is_impossible(schema) || node.types.is_none() && self.is_dead_for_its_kind(id);
        if !is_dead || self.inherits_impossibility(node) || self.has_explained_part(id) {
            return;
        }
        let inner = self.kinds_of_parts(node);
        let finding = match node
            .types
            .filter(|types| (types.kinds & inner).is_empty() && !inner.is_empty())
        {
            Some(types) => Finding::new(
                Code::Unsatisfiable,
                self.spot(id).join("type"),
                format!(
                    "no value is valid here: `type` asks for {}, but the subschemas allow only {}",
                    words::kinds(types.kinds),
                    words::kinds(inner)
                ),
                match types.kinds == Kinds::only(Kind::Array) && node.array.items.is_none() {
                    true if !node.references.is_empty() => UNDER_ITEMS,
                    true => {
                        "if the subschemas describe the items, move them under `items`; otherwise remove `type`"
                    }
                    false => "remove `type`, or make it agree with the subschemas",
                },
            ),
            None => {
                let keywords = ["allOf", "oneOf", "not", "anyOf", "maxProperties", "required"];
                let keyword =
                    keywords.into_iter().find(|keyword| node.origin.keyword(keyword).is_some());
                Finding::new(
                    Code::Unsatisfiable,
                    keyword.into_iter().fold(self.spot(id), |spot, keyword| spot.join(keyword)),
                    "no value is valid here: the rules of this schema contradict each other",
                    "all keywords and every entry of `allOf` must hold at once; write alternatives with `anyOf`",
                )
            }
        };
        self.report(finding);
    }

    /// Without `type`, a schema that is about objects is still broken if it allows none.
    fn is_dead_for_its_kind(&mut self, id: NodeId) -> bool {
        let (node, facts) = (self.node(id), self.facts(id));
        let facts = self.logic.terms_of(facts);
        let is_dead = |linter: &mut Self, id: NodeId, kind: Kind| {
            let term = linter.logic.node_term(id, kind);
            linter.logic.is_impossible(term, kind)
        };
        Kind::ALL.into_iter().any(|kind| {
            let is_meant = match kind {
                Kind::Object => !node.object.required.is_empty(),
                _ => node.all_of.len() > 1 && facts[kind] != TermId::TRUE,
            };
            is_meant
                && facts.kinds() == Kinds::ALL
                && is_dead(self, id, kind)
                && !node.conjuncts().any(|part| is_dead(self, part, kind))
        })
    }

    /// Whether the node is meant to reject everything, or does so only because a part of it does.
    fn inherits_impossibility(&mut self, node: &Node) -> bool {
        let required = (node.object.properties.iter())
            .filter(|(name, _)| node.object.required.contains(name))
            .map(|(_, id)| *id);
        let mut parts = node.conjuncts().chain(required).chain(node.array.items);
        let negated = node.not.map(|negated| self.logic.node(negated));
        negated.is_some_and(|negated| self.logic.terms_of(negated) == Terms::ANY)
            || node.enumeration.as_ref().is_some_and(Vec::is_empty)
            || parts.any(|part| self.is_node_impossible(part))
            || (node.any_of.iter().chain(&node.one_of))
                .any(|branches| branches.iter().all(|branch| self.is_node_impossible(*branch)))
    }

    /// The JSON types that the references, `allOf` and the unions of a node leave.
    pub(super) fn kinds_of_parts(&mut self, node: &Node) -> Kinds {
        let mut kinds_of = |id: NodeId| {
            let schema = self.logic.node(id);
            self.logic.kinds(schema)
        };
        let kinds = node.conjuncts().fold(Kinds::ALL, |kinds, id| kinds & kinds_of(id));
        (node.any_of.iter().chain(&node.one_of)).fold(kinds, |kinds, branches| {
            kinds & branches.iter().fold(Kinds::NONE, |kinds, id| kinds | kinds_of(*id))
        })
    }

    /// A branch, `then` or `else` that could hold alone, but not where it stands.
    pub(super) fn check_dead_case(&mut self, id: NodeId) {
        let (schema, scenes) = (self.logic.node(id), self.scenes_of_case(id));
        let Some(step) = scenes.first().and_then(|scene| scene.steps.first().copied()) else {
            return;
        };
        if scenes.iter().any(|scene| scene.givens.is_empty() || scene.is_in_test()) {
            return;
        }
        let meant = self.constrained_kinds(schema);
        let is_dead = scenes.iter().all(|scene| {
            // Rules for another JSON type are no contradiction: they hold trivially.
            let is_about_others = self.logic.kinds(schema) == Kinds::ALL
                && (self.given_kinds(scene) & meant).is_empty();
            !is_about_others && self.is_ruled_out(scene, schema, meant)
        });
        if !is_dead || self.explained.contains(&step.parent) || self.is_impossible(schema) {
            return;
        }
        if self.has_explained_part(id) || self.check_closed_case(id, &scenes[0]) {
            self.explained.insert(step.parent);
            return;
        }
        // An outcome that is never reached is the fault of its `if`.
        let is_unreachable = |scene: &Scene| {
            scene.givens.last().is_some_and(|premise| {
                let meant = self.constrained_kinds(*premise);
                self.is_ruled_out(scene, *premise, meant)
            })
        };
        if scenes.iter().all(is_unreachable)
            || step.edge == Edge::Branch && self.is_node_impossible(step.parent)
        {
            return;
        }
        let message = match step.edge {
            Edge::Branch => {
                "this branch never matches: it contradicts the keywords around the union"
            }
            _ => {
                "every value that reaches this case is rejected: it contradicts the schema around it"
            }
        };
        let help = "a case adds rules and cannot override them: loosen the outer schema or correct the case";
        self.report(Finding::new(Code::DeadBranch, self.spot(id), message, help));
    }
}
