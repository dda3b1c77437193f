//! OpenAPI's `discriminator`, spelled out as plain JSON Schema.
//!
//! Each alternative gains a rule that the tag has one of its names. A base that its children extend
//! through `allOf` becomes the `oneOf` of them, while the children keep a plain copy of it.

use super::Pass;
use super::reader::Reader;
use crate::graph::{Graph, Literal, Node, NodeId, ObjectRules, Place};
use crate::load::{COMPONENTS, Json, Location, pointer};
use std::collections::{BTreeMap, BTreeSet};

pub(super) struct Discriminator {
    pub node: NodeId,
    tag: String,
    mapping: Vec<(String, NodeId)>,
}

impl Reader<'_, '_, '_> {
    pub fn discriminator(&mut self) {
        let object = self.at.json.as_object();
        let Some(member) = object.and_then(|object| object.member("discriminator")) else { return };
        let tag = member.value.get("propertyName").and_then(Json::as_str);
        let Some(tag) = self.expect(member, "an object with a `propertyName`", tag) else { return };
        let mut mapping = Vec::new();
        for entry in member.value.get("mapping").into_iter().flat_map(Json::members) {
            let Some(target) = self.expect(entry, "a reference", entry.value.as_str()) else {
                continue;
            };
            let at = pointer::join(&format!("{}/mapping", self.pointer(member)), &entry.key);
            let found = self.component(target).or_else(|| {
                // An unknown name gets the message and the suggestion of a broken pointer.
                let is_name = !target.contains(['/', '#', '.']);
                let reference =
                    if is_name { format!("#{COMPONENTS}/{target}") } else { target.into() };
                self.resolve(&reference, entry.value.span, at)
            });
            if let Some(target) = found {
                mapping.push((entry.key.to_string(), self.pass.node_at(target, self.scope, None)));
            }
        }
        self.pass.discriminators.push(Discriminator {
            node: self.id,
            tag: tag.to_owned(),
            mapping,
        });
    }

    /// A name means a component of this document, or else of the one that the user gave.
    fn component(&self, name: &str) -> Option<Location> {
        let registry = &self.pass.registry;
        let roots = registry.documents.iter().take_while(|document| document.is_root);
        [registry.document(self.at.resource)].into_iter().chain(roots).find_map(|document| {
            let json = document.root.get("components")?.get("schemas")?.get(name)?;
            Some(registry.locate(document.resource, pointer::join(COMPONENTS, name), json))
        })
    }
}

/// One alternative of a union.
struct Case {
    /// What the union lists.
    branch: NodeId,
    /// The definition that it stands for.
    target: NodeId,
    /// Empty where nothing names it.
    tags: Vec<Literal>,
}

impl Pass<'_, '_> {
    pub(super) fn lower_discriminators(&mut self) {
        let mut all = std::mem::take(&mut self.discriminators);
        if all.is_empty() {
            return;
        }
        let aliases = Aliases::of(&self.graph);
        for (_, target) in all.iter_mut().flat_map(|discriminator| &mut discriminator.mapping) {
            *target = aliases.schema(*target);
        }
        let tags: BTreeMap<_, _> = all.iter().map(|d| (d.node, d.tag.as_str())).collect();
        let family = Family {
            graph: &self.graph,
            heirs: heirs(&self.graph, &aliases),
            aliases: &aliases,
            tags: &tags,
        };
        let unions: Vec<_> = all.iter().map(|d| (d, family.cases(d))).collect();
        let mut plain = BTreeMap::new();
        for (discriminator, cases) in unions.iter().filter(|(_, cases)| !cases.is_empty()) {
            plain.extend(
                self.split_base(discriminator.node, cases, &plain, &aliases)
                    .map(|id| (discriminator.node, id)),
            );
        }
        for (discriminator, cases) in unions.iter().filter(|(_, cases)| !cases.is_empty()) {
            let base = discriminator.node;
            let is_listed = branches(&self.graph[base]).is_some();
            let tagged = cases.iter().map(|case| {
                // A child with the same tag has its own children in this union already.
                let is_flat =
                    !is_listed && tags.get(&case.target) == Some(&discriminator.tag.as_str());
                let branch = plain.get(&case.target).filter(|_| is_flat).unwrap_or(&case.branch);
                self.tagged(discriminator, *branch, &case.tags)
            });
            let tagged = Some(tagged.collect());
            let node = self.node_mut(base);
            if node.one_of.is_some() {
                node.one_of = tagged;
            } else if is_listed {
                node.any_of = tagged;
            } else {
                let Node { origin, notes, .. } = std::mem::take(node);
                *node = Node { origin, notes, one_of: tagged, ..Node::default() };
            }
        }
    }

    /// Gives the cases that extend `base` a copy of it that is no union.
    fn split_base(
        &mut self,
        base: NodeId,
        cases: &[Case],
        plain: &BTreeMap<NodeId, NodeId>,
        aliases: &Aliases,
    ) -> Option<NodeId> {
        let is_base = |id: &NodeId| aliases.schema(*id) == base;
        let starts = cases.iter().map(|case| case.branch);
        let mut extenders = conjuncts(&self.graph, starts, Some(base));
        extenders.retain(|id| !is_base(id) && self.graph[*id].references.iter().any(is_base));
        if extenders.is_empty() && branches(&self.graph[base]).is_some() {
            return None;
        }
        let mut copy = self.graph[base].clone();
        if copy.one_of.take().is_none() {
            copy.any_of = None;
        }
        let copy = self.synthetic(base, copy);
        for id in extenders.iter().chain(extenders.iter().filter_map(|id| plain.get(id))).copied() {
            let references = &mut self.node_mut(id).references;
            references.iter_mut().filter(|to| is_base(to)).for_each(|to| *to = copy);
        }
        Some(copy)
    }

    fn tagged(
        &mut self,
        discriminator: &Discriminator,
        branch: NodeId,
        tags: &[Literal],
    ) -> NodeId {
        if tags.is_empty() {
            return branch;
        }
        let (owner, tag) = (discriminator.node, &discriminator.tag);
        let values =
            self.synthetic(owner, Node { enumeration: Some(tags.to_vec()), ..Node::default() });
        let (properties, required) = (vec![(tag.clone(), values)], vec![tag.clone()]);
        let object = ObjectRules { properties, required, ..ObjectRules::default() };
        let rule = self.synthetic(owner, Node { object, ..Node::default() });
        self.synthetic(owner, Node { all_of: vec![branch, rule], ..Node::default() })
    }
}

fn branches(node: &Node) -> Option<&Vec<NodeId>> {
    node.one_of.as_ref().or(node.any_of.as_ref())
}

fn name(node: &Node) -> Option<&str> {
    match &node.origin.place {
        Place::Definition(name) | Place::File(name) => Some(name),
        _ => None,
    }
}

/// For each schema, the definitions that extend it directly, in source order.
fn heirs(graph: &Graph, aliases: &Aliases) -> BTreeMap<NodeId, Vec<NodeId>> {
    let mut heirs = BTreeMap::<_, Vec<_>>::new();
    for id in graph.ids().filter(|id| name(&graph[*id]).is_some()) {
        let node = &graph[id];
        let beside = node.references.iter().filter(|_| !node.object.properties.is_empty());
        for base in node.all_of.iter().flat_map(|part| &graph[*part].references).chain(beside) {
            heirs.entry(aliases.schema(*base)).or_default().push(id);
        }
    }
    heirs
}

/// Components that only refer to a schema in another file, and so give it its name.
#[derive(Default)]
struct Aliases {
    schemas: BTreeMap<NodeId, NodeId>,
    components: BTreeMap<NodeId, NodeId>,
}

impl Aliases {
    fn of(graph: &Graph) -> Aliases {
        let mut aliases = Aliases::default();
        for id in graph.roots.iter().flat_map(|root| &root.definitions) {
            let node = &graph[*id];
            if let [schema] = node.references[..]
                && graph[schema].origin.span.file != node.origin.span.file
                && node.object.properties.is_empty()
                && node.all_of.is_empty()
            {
                aliases.schemas.insert(*id, schema);
                aliases.components.entry(schema).or_insert(*id);
            }
        }
        aliases
    }

    fn schema(&self, id: NodeId) -> NodeId {
        self.schemas.get(&id).copied().unwrap_or(id)
    }

    fn component(&self, id: NodeId) -> NodeId {
        self.components.get(&id).copied().unwrap_or(id)
    }
}

/// How the schemas are related, before any of them is changed.
struct Family<'a> {
    graph: &'a Graph,
    aliases: &'a Aliases,
    heirs: BTreeMap<NodeId, Vec<NodeId>>,
    /// The tag of each schema with a discriminator.
    tags: &'a BTreeMap<NodeId, &'a str>,
}

impl Family<'_> {
    fn cases(&self, discriminator: &Discriminator) -> Vec<Case> {
        let (graph, base) = (self.graph, discriminator.node);
        let case =
            |branch, target| Case { branch, target, tags: self.tags_of(discriminator, target) };
        if let Some(listed) = branches(&graph[base]) {
            let target =
                |id: NodeId| self.aliases.schema(*graph[id].references.first().unwrap_or(&id));
            return listed.iter().map(|branch| case(*branch, target(*branch))).collect();
        }
        let mut members: BTreeSet<_> = discriminator.mapping.iter().map(|(_, id)| *id).collect();
        let (mut pending, mut seen) = (vec![base], BTreeSet::from([base]));
        while let Some(parent) = pending.pop() {
            for heir in self.heirs.get(&parent).into_iter().flatten().filter(|id| seen.insert(**id))
            {
                members.insert(*heir);
                // One with a tag of its own tells its children apart by that.
                if self.tags.get(heir).is_none_or(|tag| *tag == discriminator.tag) {
                    pending.push(*heir);
                }
            }
        }
        members.into_iter().map(|id| case(id, id)).filter(|case| !case.tags.is_empty()).collect()
    }

    /// The mapped names; else its own name, unless it pins the tag to other values.
    fn tags_of(&self, discriminator: &Discriminator, target: NodeId) -> Vec<Literal> {
        let (graph, Discriminator { node: base, tag, mapping }) = (self.graph, discriminator);
        let mapped = mapping.iter().filter(|(_, id)| *id == target);
        let mapped: Vec<_> = mapped.map(|(name, _)| Literal::String(name.clone())).collect();
        if !mapped.is_empty() {
            return mapped;
        }
        let is_free = |name: &&str| mapping.iter().all(|(mapped, _)| mapped != name);
        let own = name(&graph[self.aliases.component(target)]).filter(is_free);
        let own = own.map(|name| Literal::String(name.to_owned()));
        let parts = conjuncts(graph, [target], Some(*base));
        let declared = parts.iter().flat_map(|id| &graph[*id].object.properties);
        let declared = declared.filter(|(key, _)| key == tag).map(|(_, id)| *id);
        let pinned = conjuncts(graph, declared, None).into_iter().filter_map(|id| {
            graph[id].constant.clone().map(|value| vec![value]).or(graph[id].enumeration.clone())
        });
        match pinned.min_by_key(Vec::len) {
            Some(values) if !own.as_ref().is_some_and(|own| values.contains(own)) => values,
            _ => own.into_iter().collect(),
        }
    }
}

/// `starts` and all that they include through `$ref` and `allOf`, short of `stop`.
fn conjuncts(
    graph: &Graph,
    starts: impl IntoIterator<Item = NodeId>,
    stop: Option<NodeId>,
) -> BTreeSet<NodeId> {
    let (mut found, mut pending) = (BTreeSet::new(), Vec::from_iter(starts));
    while let Some(id) = pending.pop() {
        if Some(id) != stop && found.insert(id) {
            pending.extend(graph[id].conjuncts());
        }
    }
    found
}
