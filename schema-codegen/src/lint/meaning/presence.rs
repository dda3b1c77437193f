//! Unions that choose by the keys of an object, and let in more than they seem to.

use super::Linter;
use super::scene::Scene;
use super::uses::Edge;
use crate::analyze::{Key, SchemaId, TermId, distinct};
use crate::graph::NodeId;
use crate::lint::words::{self, quoted};
use crate::lint::{Code, Finding};
use schema_runtime::__private::Kind;

/// How many keys of one union are tried.
const MAX_KEYS: usize = 16;

impl Linter<'_> {
    /// An `anyOf` whose branches differ only in keys that an object need not have.
    pub(super) fn without_required_keys(
        &mut self,
        id: NodeId,
        branches: &[NodeId],
        scenes: &[Scene],
    ) -> Option<Finding> {
        let mut keys = Vec::new();
        for branch in branches {
            let term = self.logic.node_term(*branch, Kind::Object);
            let members = self.members(term);
            let only_declares = !members.keys.is_empty()
                && members.required.is_empty()
                && members.forbidden.is_empty();
            (only_declares && self.is_open_and_untagged(term)).then_some(())?;
            keys.extend(&members.keys);
        }
        let keys = distinct(keys);
        let is_optional = |scene: &Scene| {
            let is_required = self.given_required(scene).iter().any(|key| keys.contains(key));
            // A branch that only narrows a declared member is not there to say that it exists.
            self.given_kinds(scene).has(Kind::Object)
                && !is_required
                && keys.iter().all(|key| self.given_member(scene, *key) == SchemaId::ANY)
        };
        (keys.len() <= MAX_KEYS && scenes.iter().all(is_optional)).then_some(())?;
        let names = words::list(keys.iter().map(|key| quoted(self.logic.name(*key))), "or");
        let message = format!("no branch requires a key, so every object without {names} passes");
        let help = "list the keys that each branch needs in its `required`";
        Some(Finding::new(Code::VacuousAnyOf, self.spot(id).join("anyOf"), message, help))
    }

    /// `oneOf: [{required: [a, b]}, {required: [c]}]` accepts `a` beside `c`.
    pub(super) fn check_key_groups(&mut self, id: NodeId) {
        let Some(branches) = self.node(id).one_of.as_deref() else { return };
        let mut groups: Vec<Vec<Key>> = Vec::new();
        for branch in branches.iter().take(MAX_KEYS + 1) {
            let term = self.logic.node_term(*branch, Kind::Object);
            let members = self.members(term);
            if members.required.is_empty()
                || members.required.len() != self.logic.conjuncts(term).len()
            {
                return;
            }
            groups.push(
                self.node(*branch).object.required.iter().map(|it| self.logic.key(it)).collect(),
            );
        }
        let keys = distinct(groups.concat());
        let scenes = self.scenes(id);
        if keys.len() > MAX_KEYS
            || branches.len() > MAX_KEYS
            || scenes.iter().any(Scene::is_in_test)
        {
            return;
        }
        let is_own = |key: &Key| groups.iter().filter(|group| group.contains(key)).count() == 1;
        for (index, group) in groups.iter().enumerate() {
            let own: Vec<Key> = group.iter().copied().filter(is_own).collect();
            let other = &groups[usize::from(index == 0).min(groups.len() - 1)];
            if own.len() < 2 || other == group || other.is_empty() {
                continue;
            }
            let passes = |key: &Key| {
                let present = [&other[..], &[*key]].concat();
                scenes.iter().all(|scene| self.may_have_only(id, scene, &keys, &present))
            };
            let Some(stray) = own.iter().copied().find(passes) else { continue };
            let names = |keys: &[Key]| {
                words::names(&keys.iter().map(|key| self.logic.name(*key)).collect::<Vec<_>>())
            };
            let message = format!(
                "{} is allowed beside {}: only all of {} together count as this branch",
                names(&[stray]),
                names(other),
                names(&own)
            );
            let help = format!(
                "make {} need each other, with `dependentRequired` beside the `oneOf` (`dependencies` up to draft 7)",
                names(&own)
            );
            let spot = self.spot(branches[index]).join("required");
            return self.report(Finding::new(Code::PartialKeyGroup, spot, message, help));
        }
    }

    /// Whether the schemas of an object allow it to have just these of the `keys`.
    fn may_have_only(&mut self, id: NodeId, scene: &Scene, keys: &[Key], present: &[Key]) -> bool {
        let whole = scene.in_place().take_while(|step| step.edge.is_conjunct()).last();
        let mut term = self.logic.node_term(whole.map_or(id, |step| step.parent), Kind::Object);
        let given = self.given(scene, &[], Kind::Object);
        term = self.logic.all([term, given]);
        for key in keys {
            if !self.spend(self.width(term)) {
                return false;
            }
            term = self.logic.assume_presence(term, *key, present.contains(key));
        }
        term != TermId::FALSE
    }

    /// A dependency inside a branch that requires its keys anyway was meant for all branches.
    pub(super) fn check_dependencies(&mut self, id: NodeId) {
        let node = self.node(id);
        let rules = &node.object;
        let is_implied = |(_, needed): &(String, Vec<String>)| {
            !needed.is_empty() && needed.iter().all(|key| rules.required.contains(key))
        };
        let Some((trigger, needed)) = rules.dependent_required.first() else { return };
        let &[step] = self.uses.of(id) else { return };
        if step.edge != Edge::Branch || !rules.dependent_required.iter().all(is_implied) {
            return;
        }
        let (trigger, needed) = (self.logic.key(trigger), self.logic.key(&needed[0]));
        let scenes = self.scenes(step.parent);
        if !scenes
            .iter()
            .all(|it| self.may_have_only(step.parent, it, &[trigger, needed], &[trigger]))
        {
            return;
        }
        let keyword =
            node.origin.keyword("dependencies").map_or("dependentRequired", |_| "dependencies");
        let message = format!(
            "`{keyword}` has no effect, since this branch requires those keys anyway; another branch accepts {} without {}",
            quoted(self.logic.name(trigger)),
            quoted(self.logic.name(needed))
        );
        let help = "move it out of the branch, beside the union";
        self.report(
            Finding::new(Code::IneffectiveRule, self.spot(id).join(keyword), message, help).newer(),
        );
    }
}
