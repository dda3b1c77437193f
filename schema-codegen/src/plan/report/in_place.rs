//! `allOf`, references, `not`, conditions and dependent schemas.

use super::layout::{children, has_limits, has_values};
use super::{Planner, Rule, Rules};
use crate::graph::{Condition, Node, NodeId, Spelled};

impl<'g> Planner<'_, 'g> {
    pub(super) fn add_in_place_rules(&mut self, id: NodeId, rules: &mut Rules) {
        let node = &self.graph[id];
        let mut conjuncts: Vec<NodeId> = node.conjuncts().collect();
        conjuncts.sort_by_cached_key(|conjunct| self.turn(*conjunct));
        for conjunct in conjuncts {
            rules.extend(self.apply(conjunct));
        }
        if let Some(inner) = node.not {
            rules.extend(self.negation(&node.location_as(Spelled::Not), inner));
        }
        self.add_unions(id, rules);
        if let Some(condition) = node.condition {
            self.add_chain_tag(id, condition, rules);
            rules.extend(self.condition(id, condition));
        }
        for (key, schema) in &node.object.dependent_schemas {
            let inner = self.apply(*schema);
            if self.as_never(*schema).is_some() {
                rules.push(Rule::Property(key.clone(), inner));
            } else if !inner.is_empty() {
                rules.push(Rule::Dependent(key.clone(), inner));
            }
        }
    }

    /// Conjuncts that declare a tag must run before those that only decide on it.
    fn turn(&self, conjunct: NodeId) -> (bool, bool) {
        let node = |id: NodeId| self.layout.target(id).map(|id| &self.graph[id]);
        let Some(conjunct) = node(conjunct) else { return (false, false) };
        let parts = || conjunct.conjuncts().filter_map(node).chain([conjunct]);
        let decides = parts().any(|part| part.alternatives().next().is_some());
        (decides, decides && parts().all(|part| part.object.properties.is_empty()))
    }

    /// The node, if nothing else uses it and it holds nothing but the subschemas that are counted.
    pub(super) fn wrapper(&self, id: NodeId, subschemas: fn(&Node) -> usize) -> Option<&'g Node> {
        let id = self.layout.target(id).filter(|id| self.layout.is_used_once(*id))?;
        let node = &self.graph[id];
        let is_bare = node.types.is_none()
            && !has_values(node)
            && !has_limits(node)
            && node.notes.messages.is_empty();
        (is_bare && children(node).count() == subschemas(node)).then_some(node)
    }

    fn negation(&mut self, at: &str, inner: NodeId) -> Rules {
        if self.layout.target(inner).is_none() {
            return vec![Rule::Never(at.to_owned())];
        }
        // Each branch of a negated `anyOf` is a rule of its own, with its own error.
        let union = self.wrapper(inner, |node| node.any_of.as_ref().map_or(0, Vec::len));
        let parts =
            union.and_then(|node| node.any_of.as_deref()).unwrap_or(std::slice::from_ref(&inner));
        let rule = |part: &NodeId| {
            let schema = self.logic.node(*part);
            Rule::Not(at.to_owned(), self.demand_of_not(schema), self.apply(*part))
        };
        parts.iter().map(rule).collect()
    }

    fn condition(&mut self, id: NodeId, condition: Condition) -> Rules {
        let Condition { test, then, otherwise } = condition;
        let [then, otherwise] =
            [then, otherwise].map(|it| it.filter(|id| self.layout.target(*id).is_some()));
        let is_never = |outcome: Option<NodeId>| outcome.and_then(|id| self.as_never(id)).is_some();
        if let (Some(then), true, None) = (then, is_never(then), otherwise) {
            return self.negation(&self.graph[then].location(), test);
        }
        let must_hold = is_never(otherwise);
        let mut apply = |id: Option<NodeId>| id.map(|id| self.apply(id)).unwrap_or_default();
        if must_hold {
            return vec![Rule::Provided { test: apply(Some(test)), then: apply(then) }];
        }
        let (mut then, mut otherwise) = (apply(then), apply(otherwise));
        if then.is_empty() && otherwise.is_empty() && !self.layout.is_tracked(id) {
            return Vec::new();
        }
        let bearings = self.bearings_of_condition(id, condition);
        for (rules, bearing) in [&mut then, &mut otherwise].into_iter().zip(bearings) {
            if let Some(bearing) = bearing.filter(|_| !rules.is_empty()) {
                rules.insert(0, Rule::Bearing(bearing));
            }
        }
        vec![Rule::Condition { test: self.apply(test), then, otherwise }]
    }
}
