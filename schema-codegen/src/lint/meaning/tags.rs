//! Tags that are not in the object whose cases they are meant to choose.

use super::Linter;
use super::family::Relatives;
use super::names::REACH_BOTH;
use crate::analyze::{ValueSet, distinct, group_by};
use crate::graph::{Literal, NodeId};
use crate::lint::words::{self, quoted};
use crate::lint::{Code, Finding};
use rustc_hash::FxHashSet;

/// How many properties of one object, and how many branches of one union, are looked at.
const MAX_SEARCHED: usize = 100;

impl<'g> Linter<'g> {
    /// The cases of an object fix an optional key, whose values are declared on another object.
    pub(super) fn check_stray_tags(&mut self, id: NodeId) {
        let node = self.node(id);
        for cases in [Some(&node.all_of), node.any_of.as_ref(), node.one_of.as_ref()] {
            let cases = cases.into_iter().flatten().take(MAX_SEARCHED);
            let fixed = cases.flat_map(|case| &self.node(*case).object.properties);
            let fixed = fixed.filter(|(_, tag)| self.node(*tag).listed().is_some());
            for (name, tags) in group_by(fixed.map(|(name, tag)| (name.as_str(), *tag))) {
                self.check_stray_tag(id, name, &tags);
            }
        }
    }

    fn check_stray_tag(&mut self, id: NodeId, name: &'g str, tags: &[NodeId]) -> Option<()> {
        let lists = distinct(tags.iter().filter_map(|tag| self.node(*tag).listed()));
        (lists.len() > 1).then_some(())?;
        let (values, mut home) = (lists.concat(), None);
        for scene in self.scenes(id).iter() {
            let [own, outer] = self.relatives(id, scene)?;
            let is_at_home = own.declarations(name).any(|found| !tags.contains(&found))
                || own.0.iter().any(|family| family.required.contains_key(name));
            (!is_at_home && !scene.is_in_test()).then_some(())?;
            home = Some(if self.offers(&outer, name, &values, tags) {
                "an object around it".to_owned()
            } else {
                let neighbours = own.0.iter().chain(&outer.0).flat_map(|family| &family.declared);
                let mut neighbours = neighbours.take(MAX_SEARCHED);
                let (key, _) = neighbours.find(|(_, schemas)| {
                    self.families_of(schemas)
                        .is_some_and(|it| self.offers(&it, name, &values, tags))
                })?;
                quoted(key)
            });
        }
        let message =
            format!("{} is tested on this object, but it is a property of {}", quoted(name), home?);
        self.report(
            Finding::new(Code::WrongLevel, self.spot(*tags.first()?), message, REACH_BOTH).newer(),
        );
        Some(())
    }

    /// Whether an object has a declaration of its own for this name, which lists all these values.
    fn offers(
        &mut self,
        object: &Relatives,
        name: &str,
        values: &[Literal],
        tags: &[NodeId],
    ) -> bool {
        object.declarations(name).take(MAX_SEARCHED).any(|found| {
            !tags.contains(&found)
                && self
                    .listed_by(found)
                    .is_some_and(|listed| values.iter().all(|it| listed.contains(it)))
        })
    }

    fn listed_by(&mut self, id: NodeId) -> Option<Vec<Literal>> {
        let schema = self.logic.node(id);
        match self.logic.value_set(schema)? {
            ValueSet::Only(values) if self.spend(values.len()) => Some(values.to_vec()),
            _ => None,
        }
    }

    /// The values of one property are the names of another's branches, and no rule links the two.
    pub(super) fn check_unlinked_tags(&mut self, id: NodeId) {
        let properties = &self.node(id).object.properties;
        for (payload, schema) in properties.iter().take(MAX_SEARCHED) {
            let mut parts = self.conjunction(*schema).into_iter();
            let Some((union, branches)) =
                parts.find_map(|it| Some((it, self.node(it).branches()?)))
            else {
                continue;
            };
            let names: Vec<(NodeId, String)> = (branches.iter().take(MAX_SEARCHED))
                .filter_map(|branch| Some((*branch, letters(self.branch_name(*branch)?))))
                .collect();
            if names.len() < 2 {
                continue;
            }
            for (tag, declared) in
                properties.iter().take(MAX_SEARCHED).filter(|(it, _)| it != payload)
            {
                let values = self.listed_by(*declared).unwrap_or_default();
                let named = named_branches(&values, &names);
                if named.len() < 2
                    || 2 * named.len() <= values.len()
                    || self.is_linked(id, tag, payload)
                {
                    continue;
                }
                let (tag, payload) = (quoted(tag), quoted(payload));
                let message = format!(
                    "{tag} does not select a branch of {payload}: any branch passes whether it is {}",
                    words::list(named.into_iter().map(quoted), "or")
                );
                let help = format!(
                    "write a `oneOf` on the object that holds both, with a `const` for {tag} and the schema of {payload} in each branch"
                );
                let keyword = if self.node(union).origin.keyword("oneOf").is_some() {
                    "oneOf"
                } else {
                    "anyOf"
                };
                let spot = if union == *schema {
                    self.spot(union).join(keyword)
                } else {
                    self.spot(*schema)
                };
                self.report(Finding::new(Code::UnlinkedTag, spot, message, help));
                break;
            }
        }
    }

    fn branch_name(&self, branch: NodeId) -> Option<&'g str> {
        let node = self.node(branch);
        let target = node.references.first().and_then(|target| self.node(*target).name());
        target.or(node.notes.title.as_deref())
    }

    /// Whether any other schema of the object speaks of one of the two.
    fn is_linked(&mut self, id: NodeId, tag: &str, payload: &str) -> bool {
        self.scenes(id).iter().any(|scene| {
            self.relatives(id, scene).is_none_or(|[own, _]| {
                own.0.iter().any(|family| family.tested.contains_key(tag))
                    || own.declarations(tag).count() > 1 && own.declarations(payload).count() > 1
            })
        })
    }
}

fn letters(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The values that each begin or end the name of a branch of their own.
fn named_branches<'v>(values: &'v [Literal], names: &[(NodeId, String)]) -> Vec<&'v str> {
    let mut taken = FxHashSet::default();
    let named = values.iter().take(MAX_SEARCHED).filter_map(|value| {
        let Literal::String(text) = value else { return None };
        let word = Some(letters(text)).filter(|word| word.len() > 2)?;
        let fitting =
            names.iter().filter(|(_, name)| name.starts_with(&word) || name.ends_with(&word));
        let (branch, _) = fitting.min_by_key(|(_, name)| name.len())?;
        taken.insert(*branch).then_some(text.as_str())
    });
    named.collect()
}
