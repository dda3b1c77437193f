//! What `if`, `not` and the dependencies decided, and why.

use super::coverage::Case;
use super::words::{self, agree, names, quoted, so};
use super::{Place, Scene, Walk};
use crate::analyze::{distinct, group_by};
use crate::graph::NodeId;
use schema_runtime::__private::{Kind, Report};

/// More `if`s than this that fail for one reason share a sentence.
const MOST_ALIKE: usize = 3;
pub(super) const DEPENDENCIES: &[&str] = &["dependentRequired", "dependentSchemas", "dependencies"];

impl Walk<'_, '_, '_> {
    /// Gives the `then` or the `else` that applies.
    pub(super) fn condition(
        &mut self,
        id: NodeId,
        scene: &mut Scene,
        report: &mut Report<'_>,
    ) -> Option<NodeId> {
        let condition = self.graph[id].condition?;
        let holds = self.probe.passes(condition.test, report);
        self.reach(Case::Condition(id, holds));
        scene.tests.push((condition.test, holds.then_some(id)));
        let (then, otherwise) = ((condition.then, "\"then\""), (condition.otherwise, "\"else\""));
        let (applying, idle) = if holds { (then, otherwise) } else { (otherwise, then) };
        if self.explains {
            scene.idle.extend(idle.0.map(|node| (node, format!("the {}", idle.1))));
            let reason = self.reason(condition.test, holds, report);
            let verdict = if holds { "holds" } else { "fails" };
            let effect = match (applying.0, idle.0) {
                (Some(_), _) => format!("{} applies", applying.1),
                (None, Some(_)) if !holds => {
                    scene.failed_ifs.push((reason, id));
                    return None;
                }
                (None, Some(_)) => format!("{} does not apply", idle.1),
                (None, None) => "there is no \"then\" or \"else\" beside it".to_owned(),
            };
            let place = Place::of_keyword(&self.graph[id], &["if"]);
            self.say(so(&reason, &format!("the \"if\" {verdict} and {effect}")), place);
        }
        applying.0
    }

    pub(super) fn failed_ifs(&mut self, scene: &mut Scene) {
        for (reason, owners) in group_by(std::mem::take(&mut scene.failed_ifs)) {
            let (shown, others) =
                if owners.len() > MOST_ALIKE { (1, owners.len() - 1) } else { (MOST_ALIKE, 0) };
            for owner in owners.into_iter().take(shown) {
                let outcome = match others {
                    0 => "the \"if\" fails and \"then\" does not apply".to_owned(),
                    _ => format!(
                        "this \"if\" and {others} more fail, and their \"then\" does not apply"
                    ),
                };
                self.say(so(&reason, &outcome), Place::of_keyword(&self.graph[owner], &["if"]));
            }
        }
    }

    pub(super) fn negation(&mut self, id: NodeId, scene: &mut Scene, report: &mut Report<'_>) {
        let Some(test) = self.graph[id].not.filter(|_| self.explains) else { return };
        scene.tests.push((test, None));
        let reason = self.reason(test, false, report);
        let place = Place::of_keyword(&self.graph[id], &["not", "disallow"]);
        self.say(so(&reason, "the \"not\" does not refuse it"), place);
    }

    /// Gives the dependent schemas that apply.
    pub(super) fn dependencies(
        &mut self,
        id: NodeId,
        scene: &mut Scene,
        report: &mut Report<'_>,
    ) -> Vec<NodeId> {
        let (node, object) = (&self.graph[id], &self.graph[id].object);
        if !report.is(Kind::Object) {
            return Vec::new();
        }
        let keys = object.dependent_required.iter().map(|(key, _)| key.as_str());
        let keys =
            distinct(keys.chain(object.dependent_schemas.iter().map(|(key, _)| key.as_str())));
        let (present, absent): (Vec<&str>, Vec<&str>) =
            keys.into_iter().partition(|key| report.has_key(key));
        present.iter().for_each(|key| self.reach(Case::Dependency(id, (*key).to_owned())));
        for (keys, state, effect) in
            [(&present, "present", "applies"), (&absent, "absent", "does not apply")]
        {
            if self.explains && !keys.is_empty() {
                let (is, it) = (agree(keys.len(), "is", "are"), agree(keys.len(), "it", "them"));
                let message =
                    format!("{} {is} {state}, so what depends on {it} {effect}", names(keys));
                self.say(message, Place::of_keyword(node, DEPENDENCIES));
            }
        }
        let (applying, idle): (Vec<_>, Vec<_>) =
            object.dependent_schemas.iter().partition(|(key, _)| present.contains(&key.as_str()));
        scene.idle.extend(
            idle.iter().map(|(key, schema)| (*schema, format!("what depends on {}", quoted(key)))),
        );
        applying.into_iter().map(|(_, schema)| *schema).collect()
    }

    /// Why a test holds or fails. Empty if there is nothing simple to say.
    fn reason(&self, test: NodeId, holds: bool, report: &mut Report<'_>) -> String {
        let mut facts = self.probe.facts(test, report);
        if !holds {
            facts.extend(
                facts
                    .is_empty()
                    .then(|| self.first_error(test, report))
                    .flatten()
                    .map(|(error, _)| format!("its schema says \"{error}\"")),
            );
            return facts.join(" and ");
        }
        let parts = self.graph.with_conjuncts([test]);
        let objects = || parts.iter().map(|part| &self.graph[*part].object);
        let kind = report.current_kind();
        if kind != Kind::Object
            && objects().any(|it| !(it.properties.is_empty() && it.required.is_empty()))
        {
            return format!(
                "{}, to which \"properties\" and \"required\" do not apply",
                words::value_is(kind)
            );
        }
        // A key that is absent passes every test of its value, which is what surprises people most.
        let tested = objects().flat_map(|object| &object.properties).map(|(key, _)| key);
        for fact in tested
            .filter(|key| !report.has_key(key))
            .map(|key| format!("{} is absent", quoted(key)))
        {
            if !facts.contains(&fact) {
                facts.push(fact);
            }
        }
        words::list(facts, "and")
    }
}
