//! Lints on property names that are tested or required, but not declared where they are used.

use super::Linter;
use super::family::{Family, Relatives};
use super::scene::Scene;
use super::uses::Edge;
use crate::graph::NodeId;
use crate::lint::finding::Spot;
use crate::lint::words::{nearest, quoted};
use crate::lint::{Code, Finding};
use rustc_hash::FxHashSet;
use schema_runtime::__private::Kind;
use std::rc::Rc;

/// How many of an object's properties are searched for a name or for one near it.
const MAX_SEARCHED: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Required,
    /// An entry of `properties` in a test.
    Tested,
    /// An entry of `properties` in a case, which gives no type and so only adds to a declaration.
    Refined(NodeId),
}

/// Where a name that is missing here can be found.
enum Lead<'g> {
    Child(&'g str),
    Parent,
    Near(&'g str),
    None,
}

impl<'g> Linter<'g> {
    pub(super) fn check_names(&mut self, id: NodeId) {
        if self.explained.contains(&id) {
            return;
        }
        for (name, usage, path) in self.names_used(id) {
            let scenes = self.scenes(id);
            let leads: Option<Vec<Lead>> =
                scenes.iter().map(|scene| self.lead(id, scene, name, usage)).collect();
            if let Some(lead) = leads.and_then(|leads| leads.into_iter().next()) {
                self.report_undeclared(id, name, usage, path, &lead);
            }
        }
    }

    fn names_used(&mut self, id: NodeId) -> Vec<(&'g str, Use, Spot)> {
        let node = self.node(id);
        let rules = &node.object;
        if rules.properties.is_empty()
            && rules.required.is_empty()
            && rules.dependent_required.is_empty()
        {
            return Vec::new();
        }
        let scenes = self.scenes(id);
        let is_test =
            scenes.iter().all(|scene| scene.steps.iter().any(|step| step.edge == Edge::If));
        let is_outcome =
            scenes.iter().all(|scene| scene.choice().is_some_and(|step| step.edge.is_outcome()));
        let mut used = Vec::new();
        for (name, property) in &rules.properties {
            if is_test {
                used.push((name.as_str(), Use::Tested, self.spot(*property)));
            } else if is_outcome && self.only_refines(*property) {
                used.push((name.as_str(), Use::Refined(*property), self.spot(*property)));
            }
        }
        let own: FxHashSet<&str> = rules.properties.iter().map(|(name, _)| name.as_str()).collect();
        for (index, name) in rules.required.iter().enumerate() {
            if !own.contains(name.as_str()) {
                used.push((name, Use::Required, self.spot(id).join("required").join(index)));
            }
        }
        let keyword = ["dependentRequired", "dependencies"]
            .into_iter()
            .find(|k| node.origin.keyword(k).is_some());
        for (trigger, needed) in &rules.dependent_required {
            for name in needed.iter().chain([trigger]).filter(|name| !own.contains(name.as_str())) {
                let spot = self.spot(id).join(keyword.unwrap_or_default()).join(trigger);
                used.push((name, Use::Required, spot));
            }
        }
        used
    }

    fn only_refines(&self, id: NodeId) -> bool {
        let node = self.node(id);
        node.types.is_none() && node.references.is_empty() && node.notes.description.is_none()
    }

    /// `None` if the name is declared, or if nothing is that would make its absence stand out.
    fn lead(&mut self, id: NodeId, scene: &Scene<'g>, name: &str, usage: Use) -> Option<Lead<'g>> {
        let [own, outer] = self.relatives(id, scene)?;
        let is_declared = own.declarations(name).any(|found| usage != Use::Refined(found))
            || own
                .0
                .iter()
                .flat_map(|family| &family.patterns)
                .any(|pattern| self.graph[*pattern].is_match(name) != Some(false));
        if is_declared || own.names().next().is_none() || !self.given_kinds(scene).has(Kind::Object)
        {
            return None;
        }
        // A tag that several conditions test, or that is required too, is known to the author.
        let mentions = |family: &Rc<Family>| {
            family.tested.get(name).map_or(0, Vec::len)
                + usize::from(family.required.contains_key(name))
        };
        let is_known = usage == Use::Tested && own.0.iter().map(mentions).sum::<usize>() > 1;
        if !self.spend(own.names().take(MAX_SEARCHED).count()) {
            return None;
        }
        let unused = own.names().take(MAX_SEARCHED).filter(|other| {
            !self.node(id).object.required.iter().any(|required| required == other)
        });
        Some(
            if let Some(near) = nearest(name, unused).filter(|_| !matches!(usage, Use::Refined(_)))
            {
                Lead::Near(near)
            } else if let Some(child) = self.child_declaring(&own, name) {
                Lead::Child(child)
            } else if outer.declares(name) {
                Lead::Parent
            } else if is_known || own.0.iter().any(|family| family.is_map) {
                return None;
            } else {
                Lead::None
            },
        )
    }

    fn child_declaring(&mut self, own: &Relatives<'g>, name: &str) -> Option<&'g str> {
        own.names().take(MAX_SEARCHED).find(|child| {
            own.declarations(child).take(4).any(|declaration| {
                self.family(declaration).is_some_and(|family| family.declared.contains_key(name))
            })
        })
    }

    fn report_undeclared(&mut self, id: NodeId, name: &str, usage: Use, spot: Spot, lead: &Lead) {
        let is_asked_for = self.node(id).object.required.iter().any(|other| other == name);
        let (name, verb) = (
            quoted(name),
            match usage {
                Use::Required => "required",
                Use::Tested => "tested",
                Use::Refined(_) => "constrained",
            },
        );
        let finding = match lead {
            Lead::Child(child) => Finding::new(
                Code::WrongLevel,
                spot,
                format!(
                    "{name} is {verb} on this object, but it is a property of {}",
                    quoted(child)
                ),
                format!("wrap the rule in `\"properties\": {{{}: ...}}`", quoted(child)),
            ),
            Lead::Parent => Finding::new(
                Code::WrongLevel,
                spot,
                format!(
                    "{name} is {verb} on this object, but it is a property of the one around it"
                ),
                "move the rule up to the schema that declares the property",
            )
            .note_if(matches!(usage, Use::Refined(_))),
            Lead::Near(near) => Finding::new(
                Code::UndeclaredProperty,
                spot,
                format!("{name} is {verb}, but the object declares no such property"),
                format!("did you mean {}?", quoted(near)),
            ),
            Lead::None if matches!(usage, Use::Refined(_)) => return,
            Lead::None => Finding::new(
                Code::UndeclaredProperty,
                spot,
                format!("{name} is {verb}, but the object declares no such property"),
                "correct the name, or declare it in the object's `properties`",
            )
            .note_if(usage == Use::Required || is_asked_for),
        };
        self.report(finding);
    }
}
