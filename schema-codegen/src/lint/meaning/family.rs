//! The property names that are declared for a value, in any of its cases.

use super::Linter;
use super::scene::Scene;
use super::uses::{Edge, Step, each_edge};
use crate::analyze::distinct;
use crate::graph::{NodeId, PatternId};
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::rc::Rc;

/// How many schemas may describe one value before its names count as unknown.
const MAX_PEERS: usize = 48;

/// What a node and the subschemas that apply to the same value say about names.
#[derive(Default)]
pub(super) struct Family<'g> {
    /// The entries of `properties`, outside tests.
    pub declared: BTreeMap<&'g str, Vec<NodeId>>,
    /// How often a name is in `required` outside tests.
    pub required: BTreeMap<&'g str, usize>,
    /// The entries of `properties` inside tests.
    pub tested: BTreeMap<&'g str, Vec<NodeId>>,
    pub patterns: Vec<PatternId>,
    /// Whether a schema describes the members that have no name of their own.
    pub is_map: bool,
    pub items: Vec<NodeId>,
}

/// The families of all the schemas of one value.
#[derive(Default)]
pub(super) struct Relatives<'g>(pub Vec<Rc<Family<'g>>>);

impl<'g> Relatives<'g> {
    pub fn declarations(&self, name: &str) -> impl Iterator<Item = NodeId> {
        self.0.iter().filter_map(move |family| family.declared.get(name)).flatten().copied()
    }

    pub fn declares(&self, name: &str) -> bool {
        self.declarations(name).next().is_some()
    }

    pub fn names(&self) -> impl Iterator<Item = &'g str> {
        self.0.iter().flat_map(|family| family.declared.keys().copied())
    }
}

impl<'g> Linter<'g> {
    pub(super) fn family(&mut self, id: NodeId) -> Option<Rc<Family<'g>>> {
        if let Some(known) = self.families.get(&id) {
            return known.clone();
        }
        let family = self.gather_family(id).map(Rc::new);
        self.families.insert(id, family.clone());
        family
    }

    fn gather_family(&mut self, id: NodeId) -> Option<Family<'g>> {
        let mut family = Family::default();
        let (mut pending, mut seen) = (vec![(id, false)], FxHashSet::default());
        while let Some((id, in_test)) = pending.pop() {
            let node = self.node(id);
            if !seen.insert((id, in_test)) {
                continue;
            }
            if !self.spend(1 + node.object.properties.len()) {
                return None;
            }
            each_edge(node, |edge, child| match edge {
                Edge::Property(name) if in_test => {
                    family.tested.entry(name).or_default().push(child)
                }
                Edge::Property(name) => family.declared.entry(name).or_default().push(child),
                Edge::Items if !in_test => family.items.push(child),
                _ if edge.is_nested() => {}
                _ => pending.push((child, in_test || edge.is_test())),
            });
            if !in_test {
                let rules = &node.object;
                rules
                    .required
                    .iter()
                    .for_each(|name| *family.required.entry(name).or_default() += 1);
                family.patterns.extend(rules.patterns.iter().map(|(pattern, _)| *pattern));
                family.is_map |= (rules.additional.iter().chain(&rules.unevaluated))
                    .chain(&rules.names)
                    .any(|id| !self.node(*id).origin.keywords.is_empty());
            }
        }
        Some(family)
    }

    pub(super) fn families_of(&mut self, peers: &[NodeId]) -> Option<Relatives<'g>> {
        if peers.len() > MAX_PEERS {
            return None;
        }
        peers.iter().map(|peer| self.family(*peer)).collect::<Option<_>>().map(Relatives)
    }

    /// The relatives of the value that a node meets, and those of all the objects around it.
    pub(super) fn relatives(
        &mut self,
        id: NodeId,
        scene: &Scene<'g>,
    ) -> Option<[Relatives<'g>; 2]> {
        let top = scene.steps.last().map_or(id, |step| step.parent);
        let (mut own, mut outer) = (self.families_of(&[top])?, Relatives::default());
        for step in scene.steps.iter().rev().filter(|step| step.edge.is_nested()) {
            let inner = self.families_of(&peers(&own, step))?;
            outer.0.extend(std::mem::replace(&mut own, inner).0);
        }
        Some([own, outer])
    }
}

/// The schemas that may describe the member or item that a step leads to.
fn peers(container: &Relatives, step: &Step) -> Vec<NodeId> {
    let mut peers = match step.edge {
        Edge::Property(name) => container.declarations(name).take(MAX_PEERS + 1).collect(),
        Edge::Items | Edge::Contains => {
            container.0.iter().flat_map(|family| family.items.iter().copied()).collect()
        }
        _ => Vec::new(),
    };
    let is_question = step.edge == Edge::Contains
        || matches!(step.edge, Edge::Property(_)) && !peers.contains(&step.child);
    if !is_question {
        peers.push(step.child);
    }
    distinct(peers)
}
