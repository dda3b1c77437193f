//! Which schemas apply to each member and item, and which of those no rule looks at.

use super::words::{agree, list, names, quoted};
use super::{Place, Scene, Walk};
use crate::analyze::{distinct, group_by};
use crate::diagnostic::nearest_slip;
use crate::graph::{Node, NodeId};
use crate::load::pointer;
use rustc_hash::FxHashSet;
use schema_runtime::__private::{Kind, Report};

/// How many nodes are searched for a key that no applying one declares.
const MOST_SEARCHED: usize = 200;
const MOST_NAMED: usize = 25;

impl<'g> Walk<'_, '_, 'g> {
    pub(super) fn children(&mut self, scene: &Scene, report: &mut Report<'_>) {
        let (steps, schemas): (Vec<String>, Vec<Vec<NodeId>>) = match report.current_kind() {
            Kind::Object => {
                let keys = report.current_keys();
                let schemas = self.schemas_of_members(scene, &keys);
                if self.explains {
                    self.unseen_keys(scene, &keys, &schemas);
                }
                (keys, schemas)
            }
            Kind::Array => {
                let schemas = self.schemas_of_items(scene, report);
                ((0..schemas.len()).map(|index| index.to_string()).collect(), schemas)
            }
            _ => return,
        };
        report.each_child(&mut |report, position| {
            let Some((step, schemas)) = steps.get(position).zip(schemas.get(position)) else {
                return;
            };
            if !schemas.is_empty() {
                let length = self.pointer.len();
                pointer::push(&mut self.pointer, step);
                self.value(schemas, report);
                self.pointer.truncate(length);
            }
        });
    }

    fn nodes(&self, scene: &Scene) -> Vec<&'g Node> {
        let graph = self.graph;
        scene.applying.iter().map(|id| &graph[*id]).collect()
    }

    /// The subschemas of `properties`, `patternProperties` or else `additionalProperties`.
    fn own_schemas(&self, node: &Node, key: &str) -> Vec<NodeId> {
        let matching = node
            .object
            .patterns
            .iter()
            .filter(|(it, _)| self.graph[*it].is_match(key) == Some(true));
        let named: Vec<NodeId> =
            node.property(key).into_iter().chain(matching.map(|(_, schema)| *schema)).collect();
        if named.is_empty() { Vec::from_iter(node.object.additional) } else { named }
    }

    /// The nodes whose keywords count for an `unevaluated*` of this one.
    fn evaluating(&self, scene: &Scene, id: NodeId) -> Vec<NodeId> {
        let (mut found, mut seen, mut next) = (vec![id], FxHashSet::default(), 0);
        while let Some(id) = found.get(next).copied() {
            let held =
                scene.tests.iter().filter(|(_, owner)| *owner == Some(id)).map(|(test, _)| *test);
            let inner = scene
                .inner
                .get(&id)
                .cloned()
                .unwrap_or_else(|| self.graph[id].conjuncts().collect());
            found.extend(inner.into_iter().chain(held).filter(|it| seen.insert(*it)));
            next += 1;
        }
        found
    }

    fn schemas_of_members(&self, scene: &Scene, keys: &[String]) -> Vec<Vec<NodeId>> {
        let mut schemas = vec![Vec::new(); keys.len()];
        for id in &scene.applying {
            let node = &self.graph[*id];
            let rest = node.object.unevaluated.map(|rest| (rest, self.evaluating(scene, *id)));
            for (key, schemas) in keys.iter().zip(&mut schemas) {
                let evaluates = |other: &NodeId| {
                    let inner = &self.graph[*other];
                    other != id && inner.object.unevaluated.is_some()
                        || !self.own_schemas(inner, key).is_empty()
                };
                let rest = rest.as_ref().filter(|(_, nodes)| !nodes.iter().any(evaluates));
                schemas.extend(self.own_schemas(node, key).into_iter().chain(rest.map(|it| it.0)));
            }
        }
        schemas
    }

    fn unseen_keys(&mut self, scene: &Scene, keys: &[String], schemas: &[Vec<NodeId>]) {
        let nodes = self.nodes(scene);
        let Some(owner) =
            nodes.iter().find(|node| !node.object.properties.is_empty()).or(nodes.first())
        else {
            return;
        };
        let declared = nodes.iter().flat_map(|node| &node.object.properties).map(|(key, _)| key);
        let absent: Vec<&str> =
            distinct(declared.filter(|key| !keys.contains(key)).map(String::as_str));
        let is_listed = nodes.iter().any(|node| node.listed().is_some());
        if keys.is_empty() && !absent.is_empty() {
            let message = format!(
                "the object is empty, and no \"required\" asks for {}",
                list(absent.iter().map(|key| quoted(key)), "or")
            );
            self.say(message, Place::of_keyword(owner, &["properties"]));
        }
        let mut unseen = Vec::new();
        for (key, schemas) in keys.iter().zip(schemas) {
            self.loose_key_patterns(&nodes, key);
            let is_tested =
                || scene.tests.iter().any(|(test, _)| self.declaration(*test, key).is_some());
            if !schemas.is_empty() || is_listed || is_tested() {
                continue;
            }
            let idle =
                scene.idle.iter().find_map(|(id, name)| Some((self.declaration(*id, key)?, name)));
            let requiring = nodes.iter().find(|node| node.object.required.contains(key));
            let cause = match (idle, requiring, nearest_slip(key, absent.iter().copied())) {
                (Some((schema, name)), ..) => (
                    format!(": {name} has one, but does not apply"),
                    Place::of(&self.graph[schema]),
                ),
                (_, Some(node), _) => {
                    (", beyond that it is there".to_owned(), Place::of_keyword(node, &["required"]))
                }
                (.., Some(near)) => (
                    format!("; did you mean {}?", quoted(near)),
                    Place::of_keyword(owner, &["properties"]),
                ),
                _ => (String::new(), Place::of_keyword(owner, &["properties"])),
            };
            unseen.push((cause, key.as_str()));
        }
        for ((cause, place), keys) in group_by(unseen) {
            // These are what the reader came for, so more are named than in other lists.
            let (listed, rest) = keys.split_at(keys.len().saturating_sub(2).min(MOST_NAMED));
            let listed: String = listed.iter().map(|key| quoted(key) + ", ").collect();
            self.say(format!("no rule looks at {listed}{}{cause}", names(rest)), place);
        }
    }

    /// A pattern that starts with `^` is mostly meant as a prefix.
    fn loose_key_patterns(&mut self, nodes: &[&Node], key: &str) {
        for (pattern, schema) in nodes.iter().flat_map(|node| &node.object.patterns) {
            let compiled = &self.graph[*pattern];
            if !compiled.source().starts_with('^')
                && compiled.is_match(key) == Some(true)
                && self.matches_only_a_part(*pattern, key)
            {
                let (source, key) = (quoted(compiled.source()), quoted(key));
                let message = format!(
                    "the pattern {source} matches only a part of the key {key}, which is enough without ^ and $"
                );
                self.say(message, Place::of(&self.graph[*schema]));
            }
        }
    }

    /// The schema of a property in a node or in what it applies to the same value.
    fn declaration(&self, id: NodeId, key: &str) -> Option<NodeId> {
        let (mut found, mut next) = (vec![id], 0);
        while let Some(node) = found.get(next).map(|id| &self.graph[*id]) {
            if let Some(schema) = node.property(key) {
                return Some(schema);
            }
            found.extend(node.in_place().take(MOST_SEARCHED - found.len()));
            next += 1;
        }
        None
    }

    fn schemas_of_items(&mut self, scene: &Scene, report: &mut Report<'_>) -> Vec<Vec<NodeId>> {
        let nodes = self.nodes(scene);
        let mut schemas: Vec<Vec<NodeId>> = Vec::new();
        report.each_child(&mut |report, index| {
            let own = nodes.iter().filter_map(|node| item_schema(node, index));
            let sought = nodes.iter().filter_map(|node| Some(node.array.contains?.schema));
            schemas.push(
                own.chain(sought.filter(|schema| self.probe.passes(*schema, report))).collect(),
            );
        });
        for id in &scene.applying {
            let Some(rest) = self.graph[*id].array.unevaluated else { continue };
            let evaluating = self.evaluating(scene, *id);
            for (index, schemas) in schemas.iter_mut().enumerate() {
                let evaluates = |other: &NodeId| {
                    let node = &self.graph[*other];
                    item_schema(node, index).is_some()
                        || other != id && node.array.unevaluated.is_some()
                        || node
                            .array
                            .contains
                            .is_some_and(|it| it.evaluates && schemas.contains(&it.schema))
                };
                if !evaluating.iter().any(evaluates) {
                    schemas.push(rest);
                }
            }
        }
        if self.explains {
            self.unseen_items(&nodes, &schemas);
        }
        schemas
    }

    fn unseen_items(&mut self, nodes: &[&Node], schemas: &[Vec<NodeId>]) {
        let counted = |noun: &str, indices: Vec<usize>| {
            format!(
                "{noun}{} {}",
                agree(indices.len(), "", "s"),
                list(indices.iter().map(usize::to_string), "and")
            )
        };
        let those = |test: &dyn Fn(&[NodeId]) -> bool| {
            (0..schemas.len()).filter(|it| test(&schemas[*it])).collect::<Vec<_>>()
        };
        let positions = |node: &Node| Place::of_keyword(node, &["prefixItems", "items"]);
        for node in nodes {
            if node.array.prefix.len() > schemas.len() {
                let missing =
                    counted("position", (schemas.len()..node.array.prefix.len()).collect());
                self.say(
                    format!(
                        "there is no item to check at {missing}; only \"minItems\" demands one"
                    ),
                    positions(node),
                );
            } else if schemas.is_empty() && node.array.items.is_some() {
                self.say(
                    "the array is empty, so \"items\" has nothing to check".to_owned(),
                    positions(node),
                );
            }
            if let Some(contains) = node.array.contains {
                let found = those(&|schemas| schemas.contains(&contains.schema));
                let found =
                    if found.is_empty() { "no item".to_owned() } else { counted("item", found) };
                self.say(
                    format!("\"contains\" finds {found}"),
                    Place::of_keyword(node, &["contains"]),
                );
            }
        }
        let unseen = those(&<[NodeId]>::is_empty);
        let is_settled = |node: &&Node| node.listed().is_some() || node.array.contains.is_some();
        let owner = nodes.iter().find(|node| !node.array.prefix.is_empty()).or(nodes.first());
        if let Some(owner) = owner.filter(|_| !unseen.is_empty() && !nodes.iter().any(is_settled)) {
            self.say(format!("no rule looks at {}", counted("item", unseen)), positions(owner));
        }
    }
}

fn item_schema(node: &Node, index: usize) -> Option<NodeId> {
    node.array.prefix.get(index).copied().or(node.array.items)
}
