//! A `discriminator` beside `oneOf` or `anyOf`.

use super::kin::Kin;
use super::tags::{self, Case};
use super::{Discriminator, PlainCopies};
use crate::graph::{Fixed, Graph, Literal, Node, NodeId};
use crate::limits;
use crate::normalize::Pass;
use schema_runtime::__private::{Kind, Kinds};
use std::collections::{BTreeMap, BTreeSet};

struct Unions<'u> {
    /// Those that are still to be lowered.
    waiting: BTreeMap<NodeId, Discriminator>,
    plain: &'u PlainCopies,
    kin: &'u Kin,
    depth: usize,
}

impl Pass<'_, '_> {
    pub(super) fn lower_unions(&mut self, all: Vec<Discriminator>, plain: &PlainCopies, kin: &Kin) {
        let waiting = all.into_iter().map(|own| (own.node, own)).collect();
        let mut unions = Unions { waiting, plain, kin, depth: 0 };
        while let Some((_, discriminator)) = unions.waiting.pop_first() {
            self.lower_union(&discriminator, &mut unions);
        }
    }

    /// The unions inside it go first: after that, each of them fixes the tags of its members.
    fn lower_union(&mut self, discriminator: &Discriminator, unions: &mut Unions<'_>) {
        let owner = discriminator.node;
        let listed = self.graph[owner].branches().unwrap_or_default().to_vec();
        unions.depth += 1;
        for inner in within(&self.graph, &listed, unions.kin) {
            if unions.depth < limits::IN_PLACE_DEPTH
                && let Some(inner) = unions.waiting.remove(&inner)
            {
                self.lower_union(&inner, unions);
            }
        }
        let mut cases: Vec<Case> =
            listed.iter().map(|branch| self.case_of(*branch, discriminator, unions)).collect();
        unions.depth -= 1;
        if let Some(default) = discriminator
            .default
            .filter(|id| cases.iter().all(|case| !case.stands_for.contains(id)))
        {
            cases.push(Case::new(&self.graph, unions.kin, default, vec![default]));
        }
        let unfit =
            tags::assign(&self.graph, discriminator, unions.plain.get(&owner).copied(), &mut cases);
        self.warn_of_unfit(owner, unfit);
        let branches = Some(self.tagged_branches(
            discriminator,
            &cases,
            !self.options.edition.tag_may_be_absent,
        ));
        let node = self.node_mut(owner);
        *(if node.one_of.is_some() { &mut node.one_of } else { &mut node.any_of }) = branches;
    }

    fn case_of(
        &mut self,
        branch: NodeId,
        discriminator: &Discriminator,
        unions: &mut Unions<'_>,
    ) -> Case {
        let (graph, kin, tag) = (&self.graph, unions.kin, &discriminator.tag);
        let chain = kin.wrapped_by(graph, branch);
        let mut case = Case::new(graph, kin, branch, chain.clone());
        if self.options.edition.discriminator_is_inherited {
            let inherited = graph[case.target].notes.tags.iter().filter(|(key, _)| key == tag);
            let inherited =
                Vec::from_iter(inherited.take(1).flat_map(|(_, values)| values).map(spelling));
            case.names = if inherited.is_empty() { case.names } else { inherited };
        }
        let Some(&nested) = chain.last().filter(|id| graph[**id].branches().is_some()) else {
            return case;
        };
        let leaves = within(graph, graph[nested].branches().unwrap_or_default(), kin);
        case.stands_for.extend(&leaves);
        let is_mapped =
            |ids: &[NodeId]| discriminator.mapping.iter().any(|entry| ids.contains(&entry.target));
        let mut fixed = Fixed::new(graph, tag);
        if is_mapped(&chain) || fixed.in_object(branch).is_some() {
            return case;
        }
        let mut fixes_tag =
            |id: &NodeId| fixed.in_object(*id).is_some_and(|values| !values.is_empty());
        let is_plain = |id: &NodeId| {
            *id == nested || graph[*id].object.properties.is_empty() && graph[*id].all_of.len() <= 1
        };
        if !((is_mapped(&leaves) || leaves.iter().any(&mut fixes_tag))
            && chain.iter().all(is_plain)
            && unions.depth < NESTED_COPIES)
        {
            case.names
                .extend(leaves.iter().filter_map(|id| kin.name(graph, *id)).map(str::to_owned));
            return case;
        }
        // Its members need rules of their own, which must not change the union where it stands alone.
        let mut mapping = discriminator.mapping.clone();
        mapping.retain(|entry| leaves.contains(&entry.target));
        let copy = self.synthetic(nested, self.graph[nested].clone());
        self.lower_union(
            &Discriminator { node: copy, tag: tag.clone(), mapping, default: None },
            unions,
        );
        Case { branch: copy, target: copy, names: Vec::new(), ..case }
    }

    /// The unions without a `discriminator` whose alternatives are all of one family.
    pub(super) fn inheriting_unions(&self, all: &[Discriminator], kin: &Kin) -> Vec<Discriminator> {
        let (graph, own) = (&self.graph, BTreeSet::from_iter(all.iter().map(|own| own.node)));
        let inherited = |id: NodeId| {
            let objects =
                graph[id].branches()?.iter().filter(|branch| may_be_object(&graph[**branch]));
            let targets = objects.map(|branch| {
                Case::new(graph, kin, *branch, kin.wrapped_by(graph, *branch)).target
            });
            let tags: Vec<_> = targets.map(|target| &graph[target].notes.tags).collect();
            let [first, _, ..] = &tags[..] else { return None };
            let (tag, _) = first
                .iter()
                .find(|(tag, _)| tags.iter().all(|own| own.iter().any(|(key, _)| key == tag)))?;
            Some(Discriminator { node: id, tag: tag.clone(), mapping: Vec::new(), default: None })
        };
        graph.ids().filter(|id| !own.contains(id)).filter_map(inherited).collect()
    }
}

/// Each copy may need copies of its own members, so their depth is bounded.
const NESTED_COPIES: usize = 4;

fn may_be_object(node: &Node) -> bool {
    node.types.map_or(Kinds::ALL, |types| types.kinds).has(Kind::Object)
}

fn spelling(value: &Literal) -> String {
    if let Literal::String(text) = value { text.clone() } else { value.to_string() }
}

/// These branches, all that they wrap, and the same for the unions among those.
fn within(graph: &Graph, branches: &[NodeId], kin: &Kin) -> Vec<NodeId> {
    let (mut found, mut pending, mut seen) =
        (Vec::new(), Vec::from_iter(branches.iter().rev().copied()), BTreeSet::new());
    while let Some(branch) = pending.pop() {
        for id in kin.wrapped_by(graph, branch).into_iter().filter(|id| seen.insert(*id)) {
            found.push(id);
            pending.extend(graph[id].branches().unwrap_or_default().iter().rev());
            if graph[id].origin.place == crate::graph::Place::Synthetic {
                pending.extend(graph[id].all_of.first());
            }
        }
    }
    found
}
