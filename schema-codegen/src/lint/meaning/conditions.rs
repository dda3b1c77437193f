//! Lints on `if` and `not`.

use super::Linter;
use super::scene::Scene;
use super::uses::Edge;
use crate::analyze::{Key, SchemaId, TermId, Terms};
use crate::graph::{Literal, NodeId};
use crate::lint::words;
use crate::lint::{Code, Finding};
use schema_runtime::__private::{Kind, Kinds};

impl<'g> Linter<'g> {
    pub(super) fn check_condition(&mut self, id: NodeId) {
        let Some(condition) = self.node(id).condition else { return };
        let outcomes: Vec<NodeId> = condition.then.into_iter().chain(condition.otherwise).collect();
        if outcomes.iter().all(|outcome| self.accepts_anything(*outcome)) {
            return;
        }
        if !self.check_booleans_in_test(condition.test) && !self.check_constant(id, condition.test)
        {
            self.check_absence(id, condition.test, "if");
        }
        self.check_booleans_in_cases(&outcomes);
        outcomes.into_iter().for_each(|outcome| self.check_dead_case(outcome));
    }

    /// An `if` with one possible answer leaves one of its outcomes dead.
    fn check_constant(&mut self, id: NodeId, test: NodeId) -> bool {
        let schema = self.logic.node(test);
        if self.node(test).origin.keywords.is_empty() || self.has_explained_part(test) {
            return false;
        }
        let (scenes, meant) = (self.distinct_scenes(test), self.constrained_kinds(schema));
        let possible =
            scenes.iter().fold(Kinds::NONE, |kinds, scene| kinds | self.given_kinds(scene));
        let is_blind = (possible & meant).is_empty();
        let (answer, dead) = if possible.is_empty() {
            return false;
        } else if scenes.iter().all(|scene| self.always_holds(scene, schema, possible)) {
            ("always holds", "`then` always applies and `else` never")
        } else if scenes.iter().all(|scene| self.is_ruled_out(scene, schema, meant)) {
            ("never holds", "`then` never applies")
        } else {
            return false;
        };
        let (reason, help) = if is_blind && !meant.is_empty() {
            let (meant, possible) = (words::kinds(meant), words::kinds(possible));
            let help = "move the condition to the schema of the value that it tests";
            (format!(", since it tests {meant} and the value here is {possible}"), help)
        } else if self.logic.terms_of(schema) == Terms::ANY {
            (
                ", since it accepts every value".to_owned(),
                "test for a key with `required`, and for its value with `properties` and `const`",
            )
        } else {
            (String::new(), "compare the test with what the schema around it allows and requires")
        };
        let message = format!("this `if` {answer}{reason}: {dead}");
        // A case for each value of a tag is redundant, not wrong, while the tag has only one.
        let is_harmless = !is_blind
            && answer == "always holds"
            && self.logic.terms_of(schema) != Terms::ANY
            && self.node(id).condition.is_some_and(|condition| condition.otherwise.is_none())
            && self.tests_a_constant(&scenes, schema);
        let finding =
            Finding::new(Code::ConstantCondition, self.spot(id).join("if"), message, help);
        self.report(finding.note_if(is_harmless));
        true
    }

    fn always_holds(&mut self, scene: &Scene, schema: SchemaId, possible: Kinds) -> bool {
        possible.iter().all(|kind| {
            let term = self.logic.term(schema, kind);
            let given = self.given(scene, &[term], kind);
            self.logic.implies(given, term, kind)
        })
    }

    fn tests_a_constant(&mut self, scenes: &[Scene], schema: SchemaId) -> bool {
        let term = self.logic.term(schema, Kind::Object);
        let is_fixed = |linter: &mut Self, key: Key| {
            scenes.iter().all(|scene| {
                let declared = linter.given_member(scene, key);
                let values = linter.logic.value_set(declared);
                values.is_some_and(|set| {
                    matches!(set.values(), [Literal::String(_) | Literal::Number(_)])
                })
            })
        };
        self.keys_in(&[term]).into_iter().any(|key| is_fixed(self, key))
    }

    pub(super) fn check_negation(&mut self, id: NodeId) {
        let Some(negated) = self.node(id).not else { return };
        let term = self.logic.node_term(negated, Kind::Object);
        if term == TermId::TRUE || term == TermId::FALSE {
            return;
        }
        if self.scenes(id).iter().all(Scene::is_in_test) {
            return;
        }
        if self.logic.implies(TermId::TRUE, term, Kind::Object) {
            let message =
                "this `not` rejects every object, since `properties` passes without its keys";
            let help = "to forbid a key, write `\"not\": {\"required\": [...]}`";
            self.report(Finding::new(
                Code::NotWithoutRequired,
                self.spot(id).join("not"),
                message,
                help,
            ));
        } else if !self.check_booleans_in_test(negated) {
            self.check_absence(id, negated, "not");
            self.check_forbidden_together(id, negated, term);
        }
    }

    /// `not: {required: [a, b]}` forbids only the pair. That is how "at most one" is written, so
    /// it is a warning only where a case of the schema seems to forbid keys.
    fn check_forbidden_together(&mut self, id: NodeId, negated: NodeId, term: TermId) {
        let keys: Option<Vec<Key>> = (self.logic.conjuncts(term).into_iter())
            .map(|part| self.logic.as_presence(part).filter(|(_, has)| *has).map(|(key, _)| key))
            .collect();
        let Some(keys) = keys.filter(|keys| keys.len() > 1) else { return };
        let scenes = self.scenes(negated);
        if scenes
            .iter()
            .all(|scene| self.given_required(scene).iter().any(|key| keys.contains(key)))
        {
            return;
        }
        let names: Vec<&str> = keys.iter().map(|key| self.logic.name(*key)).collect();
        let message = format!(
            "only an object with {} {} is rejected: each is allowed alone",
            if names.len() == 2 { "both" } else { "all of" },
            words::names(&names),
        );
        let help = "to forbid each, write `\"not\": {\"anyOf\": [{\"required\": [...]}, ...]}` with one name in each";
        // A case would not describe keys that it means to forbid.
        let mut is_described = true;
        let mut is_in_case = false;
        for scene in self.scenes(id).iter() {
            let choice = scene.choice();
            if let Some(case) = choice.filter(|it| it.edge.is_outcome() || it.edge == Edge::Branch)
            {
                let own = self.facts(case.child);
                is_in_case = true;
                is_described &= keys.iter().all(|key| {
                    let object = self.logic.term(own, Kind::Object);
                    self.members(object).declared.contains_key(key)
                });
            }
        }
        let owner = self
            .conjunction(negated)
            .into_iter()
            .find(|id| self.node(*id).object.required.len() > 1);
        let spot = owner.map_or(self.spot(negated), |owner| self.spot(owner).join("required"));
        let finding = Finding::new(Code::NotRequiredTogether, spot, message, help);
        self.report(finding.note_if(if is_in_case { is_described } else { keys.len() == 2 }));
    }
}
