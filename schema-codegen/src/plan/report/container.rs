//! The keywords of arrays and objects.

use super::scalar::add_sizes;
use super::{Declared, Planner, Rule, Rules};
use crate::analyze::distinct;
use crate::graph::{Node, NodeId, Spelled};
use crate::load::pointer;
use schema_runtime::__private::Kind;

/// Up to this many properties are looked up by key. More share one pass over the members.
const MOST_LOOKUPS: usize = 2;
/// How many keys of its parts a closed object offers for a misspelt one. Each object has its own list.
const MOST_INHERITED: usize = 64;

impl<'g> Planner<'_, 'g> {
    pub(super) fn add_array_rules(&mut self, id: NodeId, rules: &mut Rules) {
        let node = &self.graph[id];
        let (array, positions) = (&node.array, node.array.prefix.len());
        add_sizes(node, (Kind::Array, "Items"), [array.min_items, array.max_items], rules);
        let prefix: Vec<Rules> = array.prefix.iter().map(|item| self.apply(*item)).collect();
        if prefix.iter().any(|rules| self.layout.is_tracked(id) || !rules.is_empty()) {
            rules.push(Rule::Prefix(prefix));
        }
        match array.items.map(|items| (items, self.as_never(items))) {
            Some((items, Some(never))) => {
                rules.extend(
                    self.in_place_of(items, Rule::NoMoreItems(never.location(), positions)),
                );
            }
            Some((items, None)) if self.matters(id, items) => {
                rules.push(Rule::Items(positions, self.apply(items)));
            }
            _ => {}
        }
        rules.extend(array.unique.then(|| Rule::Unique(node.location_of("uniqueItems"))));
        rules.extend(array.contains.map(|contains| Rule::Contains {
            min: (node.location_as(Spelled::MinContains), contains.min),
            max: contains.max.map(|max| (node.location_of("maxContains"), max)),
            evaluates: contains.evaluates,
            wanted: self.wanted_items(contains.schema),
            rules: self.apply(contains.schema),
        }));
    }

    pub(super) fn add_object_rules(&mut self, id: NodeId, rules: &mut Rules) {
        let node = &self.graph[id];
        let object = &node.object;
        let required = self.graph.required_by_location(node).into_iter();
        rules.extend(required.map(|(at, keys)| Rule::Required(at, keys)));
        let sizes = [object.min_properties, object.max_properties];
        add_sizes(node, (Kind::Object, "Properties"), sizes, rules);
        self.add_members(id, rules);
        if let Some(names) = object.names.filter(|names| self.layout.target(*names).is_some()) {
            rules.push(Rule::Names(self.apply(names)));
        }
        for (key, keys) in object.dependent_required.iter().filter(|(_, keys)| !keys.is_empty()) {
            let at = pointer::join(&node.location_as(Spelled::DependentRequired), key);
            rules.push(Rule::Requires(at, key.clone(), keys.clone()));
        }
    }

    /// `properties`, `patternProperties` and `additionalProperties`.
    fn add_members(&mut self, id: NodeId, rules: &mut Rules) {
        let (graph, node) = (self.graph, &self.graph[id]);
        let additional = node.object.additional.filter(|schema| self.matters(id, *schema));
        let matters = |schema: NodeId| additional.is_some() || self.matters(id, schema);
        let named: Vec<_> = node.object.properties.iter().filter(|(_, it)| matters(*it)).collect();
        let has_patterns = node.object.patterns.iter().any(|(_, schema)| matters(*schema));
        let named =
            named.into_iter().map(|(key, schema)| (key.clone(), self.apply(*schema))).collect();
        if additional.is_none() && !has_patterns {
            return rules.extend(properties(named));
        }
        let patterns =
            node.object.patterns.iter().filter(|_| has_patterns).map(|(pattern, schema)| {
                let at =
                    pointer::join(&node.location_of("patternProperties"), graph[*pattern].source());
                (at, *pattern, self.apply(*schema))
            });
        let patterns = patterns.collect();
        let rest = match additional {
            None => vec![Rule::Unevaluated],
            Some(schema) => (self.forbid(schema, node, &[])).unwrap_or_else(|| {
                [Rule::Additional].into_iter().chain(self.apply(schema)).collect()
            }),
        };
        rules.push(Rule::Members { named, patterns, rest });
    }

    /// Returns whether the node has such a keyword.
    pub(super) fn add_unevaluated(&mut self, node: &Node, rules: &mut Rules) -> bool {
        rules.extend(node.array.unevaluated.map(|it| Rule::UnevaluatedItems(self.apply(it))));
        if let Some(schema) = node.object.unevaluated {
            let parts = self.graph.with_conjuncts(node.conjuncts());
            let inner = self.forbid(schema, node, &parts).unwrap_or_else(|| self.apply(schema));
            rules.push(Rule::UnevaluatedMembers(inner));
        }
        node.array.unevaluated.or(node.object.unevaluated).is_some()
    }

    /// Whether a subschema for members or items can refuse one, or must be seen to evaluate it.
    fn matters(&self, parent: NodeId, schema: NodeId) -> bool {
        self.layout.is_tracked(parent) || self.layout.target(schema).is_some()
    }

    pub(super) fn as_never(&self, id: NodeId) -> Option<&'g Node> {
        let graph = self.graph;
        self.layout.target(id).map(|id| &graph[id]).filter(|node| node.never)
    }

    /// The rule for the other members of an object, if their schema is `false`. The keys of `parts`
    /// count as declared too.
    fn forbid(&self, schema: NodeId, object: &Node, parts: &[NodeId]) -> Option<Rules> {
        let at = self.as_never(schema)?.location();
        let parts = || parts.iter().map(|part| &self.graph[*part].object);
        let inherited = parts().flat_map(|part| &part.properties).take(MOST_INHERITED);
        let keys = object.object.properties.iter().chain(inherited).map(|(key, _)| key.as_str());
        let keys = distinct(keys.filter(|key| !key.contains(char::is_whitespace))).join(" ");
        let patterns = parts().chain([&object.object]).flat_map(|part| &part.patterns);
        let patterns = patterns.filter(|(_, schema)| self.as_never(*schema).is_none());
        let patterns = patterns.map(|(pattern, _)| self.graph[*pattern].source().to_owned());
        let declared = Declared { keys, patterns: distinct(patterns) };
        Some(self.in_place_of(schema, Rule::Forbid(at, declared)))
    }
}

/// The rules of some properties, where no other member has any.
pub(super) fn properties(named: Vec<(String, Rules)>) -> Rules {
    if named.len() <= MOST_LOOKUPS {
        return named.into_iter().map(|(key, rules)| Rule::Property(key, rules)).collect();
    }
    vec![Rule::Members { named, patterns: Vec::new(), rest: vec![Rule::Unevaluated] }]
}
