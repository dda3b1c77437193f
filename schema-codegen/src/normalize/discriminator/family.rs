//! A base and the schemas that extend it.

use super::kin::Kin;
use super::tags::{self, Case};
use super::{Discriminator, PlainCopies};
use crate::graph::{Fixed, Graph, Literal, Node, NodeId, Notes, Place};
use crate::normalize::Pass;
use std::collections::{BTreeMap, BTreeSet};

/// Where a child of a Swagger base says which value stands for it.
const OWN_VALUES: [&str; 2] = ["x-discriminator-value", "x-ms-discriminator-value"];

impl Pass<'_, '_> {
    /// Makes each base the union of its family. Also gives plain copies to the alternatives of
    /// `unions` that extend their own union.
    pub(super) fn lower_families(
        &mut self,
        bases: &[Discriminator],
        unions: &[Discriminator],
        kin: &Kin,
    ) -> PlainCopies {
        let tags = by_node(bases.iter().chain(unions));
        let families = bases.iter().map(|base| (base, members(base, &tags, kin)));
        let families: Vec<_> = families.filter(|(_, members)| !members.is_empty()).collect();
        let listed = unions
            .iter()
            .map(|own| (own.node, self.graph[own.node].branches().unwrap_or_default().to_vec()));
        let mut all: Vec<(NodeId, Vec<NodeId>)> = listed.collect();
        all.extend(families.iter().map(|(base, members)| (base.node, members.clone())));
        all.sort();
        let mut plain = PlainCopies::new();
        for (base, members) in all {
            let copy = self.split_base(base, &members, &plain, kin);
            plain.extend(copy.map(|copy| (base, copy)));
        }
        let lowered: Vec<(NodeId, Node)> = (families.into_iter())
            .map(|(base, members)| {
                (base.node, self.family_union(base, &members, &tags, &plain, kin))
            })
            .collect();
        for (base, union) in lowered {
            let node = self.node_mut(base);
            let Node { origin, notes, .. } = std::mem::take(node);
            *node = Node { origin, notes, ..union };
        }
        plain
    }

    /// Gives the members that extend `base` a copy of it that is no union.
    fn split_base(
        &mut self,
        base: NodeId,
        members: &[NodeId],
        plain: &PlainCopies,
        kin: &Kin,
    ) -> Option<NodeId> {
        let is_base = |id: &NodeId| kin.schema(*id) == base;
        let (mut extenders, mut pending) = (BTreeSet::new(), members.to_vec());
        while let Some(id) = pending.pop() {
            if id != base && extenders.insert(id) {
                pending.extend(self.graph[id].conjuncts());
            }
        }
        extenders.retain(|id| !is_base(id) && self.graph[*id].references.iter().any(is_base));
        if extenders.is_empty() && self.graph[base].branches().is_some() {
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

    fn family_union(
        &mut self,
        discriminator: &Discriminator,
        members: &[NodeId],
        tags: &ByNode,
        plain: &PlainCopies,
        kin: &Kin,
    ) -> Node {
        let (base, tag) = (discriminator.node, discriminator.tag.as_str());
        let case = |id: &NodeId| {
            // A child with the same tag has its own children in this union already.
            let own = tags.get(id).filter(|own| own.tag == tag);
            let branch = plain.get(id).filter(|_| own.is_some()).unwrap_or(id);
            let mut case = Case::new(&self.graph, kin, *branch, vec![*id]);
            let of_union = own.map(|own| names_in_union(&self.graph, own, *branch, members, kin));
            let names = of_union.filter(|names| !names.is_empty());
            case.names = names.or(self.own_value(*id).map(|it| vec![it])).unwrap_or(case.names);
            case
        };
        let mut cases: Vec<Case> = members.iter().map(case).collect();
        let copy = plain.get(&base).copied();
        let unfit = tags::assign(&self.graph, discriminator, copy, &mut cases);
        self.warn_of_unfit(base, unfit);
        // Nobody wrote a `oneOf` here, so members that the tag does not tell apart may overlap.
        let may_overlap = !tags::tell_apart(discriminator, &cases);
        let union = |branches| match may_overlap {
            true => Node { any_of: Some(branches), ..Node::default() },
            false => Node { one_of: Some(branches), ..Node::default() },
        };
        let Some(copy) = copy.filter(|_| {
            self.options.edition.concrete_base_is_variant && discriminator.default.is_none()
        }) else {
            return union(self.tagged_branches(discriminator, &cases, true));
        };
        if cases.iter().all(|case| case.tags.is_empty()) {
            return union([copy].into_iter().chain(cases.iter().map(|it| it.branch)).collect());
        }
        let mapped = cases
            .iter()
            .position(|case| case.target == base)
            .map(|position| cases.remove(position).tags);
        let own_tags =
            mapped.unwrap_or_else(|| self.tags_left_for_base(discriminator, copy, &cases, kin));
        let is_required = requires(&self.graph, copy, tag);
        let values = match own_tags.is_empty() {
            true => (!is_required).then(|| Node { never: true, ..Node::default() }),
            false => Some(Node { enumeration: Some(own_tags), ..Node::default() }),
        };
        let own = values.map(|values| self.with_tag_rule(base, copy, (tag, values), false));
        union(own.into_iter().chain(self.tagged_branches(discriminator, &cases, true)).collect())
    }

    fn own_value(&self, id: NodeId) -> Option<String> {
        let json = &self.raw.get(id.0 as usize)?.as_ref()?.json;
        OWN_VALUES.iter().find_map(|keyword| json.get(keyword)?.as_str()).map(str::to_owned)
    }

    /// The listed values that pick no single child, or else its name, unless it has nothing but its tag.
    fn tags_left_for_base(
        &self,
        discriminator: &Discriminator,
        copy: NodeId,
        children: &[Case],
        kin: &Kin,
    ) -> Vec<Literal> {
        let (graph, tag) = (&self.graph, &discriminator.tag);
        let parts = graph.with_conjuncts([copy]);
        let is_concrete =
            parts.iter().flat_map(|id| &graph[*id].object.properties).any(|(key, _)| key != tag);
        let are_text = children
            .iter()
            .flat_map(|case| &case.tags)
            .all(|value| matches!(value, Literal::String(_)));
        let name = self
            .own_value(discriminator.node)
            .or_else(|| Some(kin.name(graph, discriminator.node)?.to_owned()));
        let name = name.filter(|_| is_concrete && are_text).map(Literal::String);
        let mut values =
            Fixed::new(graph, tag).in_object(copy).unwrap_or_else(|| Vec::from_iter(name));
        values.retain(|value| children.iter().filter(|it| it.tags.contains(value)).count() != 1);
        values
    }

    /// Adds the definition `Any<Base>` for each base whose children fix a tag, with no `discriminator` to say so.
    pub(super) fn add_untold_families(&mut self, all: &[Discriminator], kin: &Kin) {
        let told = BTreeSet::from_iter(all.iter().map(|own| own.node));
        let graph = &self.graph;
        let targets = |branches: &[NodeId]| {
            BTreeSet::from_iter(
                branches
                    .iter()
                    .map(|id| Case::new(graph, kin, *id, kin.wrapped_by(graph, *id)).target),
            )
        };
        let listed: Vec<_> = graph
            .nodes
            .iter()
            .filter(|node| node.is_named())
            .filter_map(Node::branches)
            .map(targets)
            .collect();
        let mut found = Vec::new();
        for (root, base) in graph.roots.iter().enumerate().flat_map(|(index, root)| {
            root.node.iter().chain(&root.definitions).map(move |id| (index, *id))
        }) {
            let is_plain = !told.contains(&base) && graph[base].branches().is_none();
            let children = if is_plain {
                tagged_children(graph, base, kin.heirs_of(base))
            } else {
                Vec::new()
            };
            if children.len() > 1
                && !listed.iter().any(|union| children.iter().all(|child| union.contains(child)))
            {
                found.push((root, base, children));
            }
        }
        for (root, base, children) in found {
            let name = self.graph[base]
                .name()
                .and_then(|name| name.rsplit('.').next())
                .unwrap_or_default()
                .to_owned();
            let notes = Notes {
                description: Some(format!("Any of the schemas that extend `{name}`.")),
                ..Notes::default()
            };
            let family =
                self.synthetic(base, Node { one_of: Some(children), notes, ..Node::default() });
            let origin = &mut self.node_mut(family).origin;
            (origin.place, origin.is_family) = (Place::Definition(format!("Any {name}")), true);
            self.graph.roots[root].definitions.push(family);
        }
    }
}

type ByNode<'d> = BTreeMap<NodeId, &'d Discriminator>;

pub(super) fn by_node<'d>(all: impl IntoIterator<Item = &'d Discriminator>) -> ByNode<'d> {
    all.into_iter().map(|own| (own.node, own)).collect()
}

/// A child that is a union with the same tag allows only the tags of its alternatives. These are
/// the tags of those that are not `members` of the family themselves.
fn names_in_union(
    graph: &Graph,
    own: &Discriminator,
    union: NodeId,
    members: &[NodeId],
    kin: &Kin,
) -> Vec<String> {
    let mut names = Vec::new();
    for branch in graph[union].branches().unwrap_or_default() {
        let case = Case::new(graph, kin, *branch, kin.wrapped_by(graph, *branch));
        if members.binary_search(&case.target).is_err() {
            let mapped = own.mapping.iter().filter(|entry| entry.target == case.target);
            let keys: Vec<String> = mapped.map(|entry| entry.key.clone()).collect();
            names.extend(if keys.is_empty() { case.names } else { keys });
        }
    }
    names
}

/// The descendants of a base, and the schemas that its `mapping` names, in source order.
pub(super) fn members(base: &Discriminator, tags: &ByNode, kin: &Kin) -> Vec<NodeId> {
    let mut members: BTreeSet<NodeId> =
        base.mapping.iter().map(|entry| entry.target).chain(base.default).collect();
    let (mut pending, mut seen) = (vec![base.node], BTreeSet::from([base.node]));
    while let Some(parent) = pending.pop() {
        for heir in kin.heirs_of(parent).iter().filter(|id| seen.insert(**id)) {
            members.insert(*heir);
            // A child whose `discriminator` names another property has a family of its own.
            if tags.get(heir).is_none_or(|own| own.tag == base.tag) {
                pending.push(*heir);
            }
        }
    }
    members.into_iter().collect()
}

fn requires(graph: &Graph, id: NodeId, key: &str) -> bool {
    graph
        .with_conjuncts([id])
        .iter()
        .any(|part| graph[*part].object.required.iter().any(|own| own == key))
}

/// The most heirs that one required property of the base tells apart.
fn tagged_children(graph: &Graph, base: NodeId, heirs: &[NodeId]) -> Vec<NodeId> {
    let parts = if heirs.len() > 1 { graph.with_conjuncts([base]) } else { Vec::new() };
    let told_apart = |(key, _): &(String, NodeId)| {
        let (mut fixed, mut seen) = (Fixed::new(graph, key).ignoring(Some(base)), BTreeSet::new());
        let mut children = Vec::new();
        for heir in heirs.iter().filter(|heir| requires(graph, **heir, key)) {
            let Some(values) = fixed.in_object(*heir) else { continue };
            if !values.into_iter().all(|value| seen.insert(value)) {
                return Vec::new();
            }
            children.push(*heir);
        }
        children
    };
    let by_key = parts.iter().flat_map(|id| &graph[*id].object.properties).map(told_apart);
    by_key.min_by_key(|children| std::cmp::Reverse(children.len())).unwrap_or_default()
}
