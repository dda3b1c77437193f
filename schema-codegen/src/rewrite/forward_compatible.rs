//! The option `forward_compatible`: accepts what a later version of the schema may add.
//!
//! An enum takes other values, a union with a tag takes objects with other tags, and a closed
//! object takes other keys. What a test or a tag relies on stays as it is, so every document that
//! was valid still is, and is still the same case.

use crate::graph::{Fixed, Graph, Literal, Node, NodeId, ObjectRules, Types};
use rustc_hash::FxHashSet;
use schema_runtime::__private::{Kind, Kinds};

/// A member whose value tells the branches of a union apart.
struct Tag {
    key: String,
    /// By branch. `None` for one that takes any value.
    values: Vec<Option<Vec<Literal>>>,
}

pub(super) fn leave_room_to_grow(graph: &mut Graph) {
    let written: Vec<NodeId> = graph.ids().collect();
    let is_tested = tested_nodes(graph);
    let tags: Vec<(NodeId, Vec<Tag>)> =
        written.iter().map(|id| (*id, tags_of(graph, *id))).collect();
    let is_tag: FxHashSet<NodeId> = tags
        .iter()
        .flat_map(|(union, tags)| tags.iter().flat_map(|tag| tag_nodes(graph, *union, tag)))
        .collect();
    let listed_unions: FxHashSet<NodeId> =
        written.iter().copied().filter(|id| listed_in_branches(graph, *id).is_some()).collect();
    let is_listed_branch: FxHashSet<NodeId> = listed_unions
        .iter()
        .flat_map(|id| graph[*id].branches().unwrap_or_default().to_vec())
        .collect();
    let mut changed = Vec::new();
    for (id, tags) in tags {
        let is_held_elsewhere = graph[id].notes.may_not_grow;
        graph[id].notes.may_not_grow |= is_tested[id.0 as usize] || is_tag.contains(&id);
        if is_held_elsewhere || is_tested[id.0 as usize] {
            continue;
        }
        let may_open = !is_tag.contains(&id) && graph[id].constant.is_none();
        let is_in_list = is_listed_branch.contains(&id) && !graph[id].is_named();
        let steps = [
            may_open && !is_in_list && graph[id].open_enumeration(),
            may_open && open_listed_branches(graph, id),
            open_object(graph, id),
            tags.iter()
                .find(|tag| tag.values.iter().all(Option::is_some))
                .is_some_and(|tag| add_other_branch(graph, id, tag)),
        ];
        changed.extend(steps.contains(&true).then_some(id));
    }
    // Branches that accept more may come to overlap.
    let has_grown = graph.leading_to(changed);
    for id in written.into_iter().filter(|id| has_grown[id.0 as usize] && !is_tested[id.0 as usize])
    {
        let is_wider = |branch: &NodeId| has_grown[branch.0 as usize];
        if graph[id].one_of.as_ref().is_some_and(|all| all.iter().any(is_wider))
            || listed_unions.contains(&id)
        {
            graph.read_one_of_as_any_of(id);
        }
    }
}

/// Those where accepting more could make a document invalid.
fn tested_nodes(graph: &Graph) -> Vec<bool> {
    let tests = graph.nodes.iter().flat_map(|node| {
        let counted = node
            .array
            .contains
            .filter(|contains| contains.max.is_some())
            .map(|contains| contains.schema);
        node.condition.map(|condition| condition.test).into_iter().chain(node.not).chain(counted)
    });
    graph.reached_from(tests)
}

fn object_branches(graph: &Graph, union: NodeId) -> Vec<NodeId> {
    let may_be_object = |branch: &NodeId| {
        let mut parts = graph.with_conjuncts([*branch]).into_iter().map(|part| &graph[part]);
        parts.all(|part| {
            part.listed().is_none() && part.types.is_none_or(|types| types.kinds.has(Kind::Object))
        })
    };
    graph[union].branches().unwrap_or_default().iter().copied().filter(may_be_object).collect()
}

/// The members for which two branches fix different values, the most telling first.
fn tags_of(graph: &Graph, union: NodeId) -> Vec<Tag> {
    let branches = object_branches(graph, union);
    if branches.len() < 2 {
        return Vec::new();
    }
    let (mut keys, mut tags) = (FxHashSet::default(), Vec::new());
    for (key, member) in members_within(graph, &branches) {
        if Fixed::new(graph, key).of_member(member).is_none() || !keys.insert(key) {
            continue;
        }
        let mut fixed = Fixed::new(graph, key);
        let values: Vec<_> = branches.iter().map(|branch| fixed.in_object(*branch)).collect();
        let mut listed = values.iter().flatten();
        if listed.next().is_some_and(|first| listed.any(|other| other != first)) {
            tags.push(Tag { key: key.to_owned(), values });
        }
    }
    tags.sort_by_cached_key(|tag| {
        let all = || tag.values.iter().flatten().flatten();
        all().count() - all().collect::<FxHashSet<_>>().len()
    });
    // Any further one is an ordinary enum, unless it tells apart branches that the first does not.
    let is_enough = |tag: &Tag| {
        let mut seen = FxHashSet::default();
        tag.values.iter().all(|values| {
            values.as_ref().is_some_and(|values| values.iter().all(|value| seen.insert(value)))
        })
    };
    if let Some(enough) = tags.iter().position(is_enough) {
        return vec![tags.swap_remove(enough)];
    }
    tags.retain(|tag| tag.values.iter().flatten().any(|values| values.len() == 1));
    tags
}

/// The properties of these branches, and of the unions inside them.
fn members_within<'g>(graph: &'g Graph, branches: &[NodeId]) -> Vec<(&'g str, NodeId)> {
    let (mut pending, mut seen, mut members) =
        (Vec::from_iter(branches.iter().rev().copied()), FxHashSet::default(), Vec::new());
    while let Some(id) = pending.pop() {
        if seen.insert(id) {
            members.extend(
                graph[id].object.properties.iter().map(|(key, member)| (key.as_str(), *member)),
            );
            pending.extend(
                graph[id]
                    .conjuncts()
                    .chain(graph[id].branches().unwrap_or_default().iter().copied()),
            );
        }
    }
    members
}

/// The schemas that fix the tag in the branches. One that lists the values of several branches, as
/// a base does, tells none of them apart.
fn tag_nodes(graph: &Graph, union: NodeId, tag: &Tag) -> Vec<NodeId> {
    let mut nodes = Vec::new();
    for (branch, values) in object_branches(graph, union).into_iter().zip(&tag.values) {
        let Some(values) = values else { continue };
        let members =
            members_within(graph, &[branch]).into_iter().filter(|(key, _)| *key == tag.key);
        let mut pending: Vec<NodeId> = members.map(|(_, member)| member).collect();
        let mut seen = FxHashSet::default();
        while let Some(id) = pending.pop() {
            let listed = Fixed::new(graph, &tag.key).of_member(id);
            if listed.is_some_and(|listed| listed.iter().all(|value| values.contains(value)))
                && seen.insert(id)
            {
                nodes.push(id);
                pending.extend(graph[id].conjuncts().chain(graph[id].alternatives()));
            }
        }
    }
    nodes
}

/// The values of a union whose branches each list theirs.
fn listed_in_branches(graph: &Graph, union: NodeId) -> Option<Vec<Literal>> {
    let branches = graph[union].branches()?;
    let listed: Option<Vec<&[Literal]>> =
        branches.iter().map(|branch| graph[*branch].listed()).collect();
    Some(listed?.concat())
}

fn open_listed_branches(graph: &mut Graph, union: NodeId) -> bool {
    let Some(values) = listed_in_branches(graph, union) else { return false };
    let Some(types) = Types::of_open_values(&values) else { return false };
    let mut other = Node { types: Some(types), ..Node::default() };
    other.notes.known_values = values;
    push_branch(graph, union, other);
    true
}

fn open_object(graph: &mut Graph, id: NodeId) -> bool {
    let ObjectRules { additional, unevaluated, .. } = graph[id].object;
    let [additional_is_never, unevaluated_is_never] =
        [additional, unevaluated].map(|rest| rest.is_some_and(|rest| graph[rest].never));
    let object = &mut graph[id].object;
    object.additional.take_if(|_| additional_is_never);
    object.unevaluated.take_if(|_| unevaluated_is_never);
    additional_is_never || unevaluated_is_never
}

/// The new branch has all that the others include alike, such as their base.
fn add_other_branch(graph: &mut Graph, union: NodeId, tag: &Tag) -> bool {
    let mut known: Vec<Literal> = tag.values.iter().flatten().flatten().cloned().collect();
    let Some(types) = Types::of_open_values(&known) else { return false };
    known.extend(tags_of_listed_objects(graph, union, &tag.key));
    let branches = object_branches(graph, union);
    let mut shared = graph.with_conjuncts(branches.first().copied());
    for branch in &branches {
        let own: FxHashSet<NodeId> = graph.with_conjuncts([*branch]).into_iter().collect();
        shared.retain(|part| own.contains(part) && graph[*part].branches().is_none());
    }
    for (branch, values) in branches.into_iter().zip(&tag.values) {
        // A union inside gets such a branch too, which must not take the tags of its neighbours.
        if graph.with_conjuncts([branch]).iter().any(|part| graph[*part].branches().is_some()) {
            let own =
                graph.add_synthetic(union, Node { enumeration: values.clone(), ..Node::default() });
            let object =
                ObjectRules { properties: vec![(tag.key.clone(), own)], ..ObjectRules::default() };
            let held = graph
                .add_synthetic(union, Node { object, all_of: vec![branch], ..Node::default() });
            branches_mut(&mut graph[union])
                .iter_mut()
                .filter(|id| **id == branch)
                .for_each(|id| *id = held);
        }
    }
    let not = graph.add_synthetic(union, Node { enumeration: Some(known), ..Node::default() });
    let types = Types { kinds: types.kinds.without(Kind::Null), ..types };
    let unknown =
        graph.add_synthetic(union, Node { types: Some(types), not: Some(not), ..Node::default() });
    let (properties, required) = (vec![(tag.key.clone(), unknown)], vec![tag.key.clone()]);
    let object = ObjectRules { properties, required, ..ObjectRules::default() };
    let types = Some(Types { kinds: Kinds::only(Kind::Object), integer: None });
    graph[union].notes.has_default_branch = true;
    push_branch(graph, union, Node { types, object, all_of: shared, ..Node::default() });
    true
}

/// A branch such as `{"const": {"kind": "none"}}` has a tag too, which is then no new one.
fn tags_of_listed_objects(graph: &Graph, union: NodeId, key: &str) -> Vec<Literal> {
    let parts = graph.with_conjuncts(graph[union].branches().unwrap_or_default().iter().copied());
    let values = parts.iter().filter_map(|part| graph[*part].listed()).flatten();
    let tag = |value: &Literal| match value {
        Literal::Object(members) => members.get(key).cloned(),
        _ => None,
    };
    values.filter_map(tag).collect()
}

fn push_branch(graph: &mut Graph, union: NodeId, branch: Node) {
    let branch = graph.add_synthetic(union, branch);
    branches_mut(&mut graph[union]).push(branch);
}

fn branches_mut(node: &mut Node) -> &mut Vec<NodeId> {
    match &mut node.one_of {
        Some(branches) => branches,
        None => node.any_of.get_or_insert_default(),
    }
}
