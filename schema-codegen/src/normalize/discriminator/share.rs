//! One `mapping` for all levels of a hierarchy.
//!
//! If `Saw` extends `Tool` and maps `bow` to `BowSaw`, then a `Tool` with the tag `bow` is a
//! `BowSaw` too. Otherwise each of the two would refuse what the other writes.

use super::kin::Kin;
use super::{Discriminator, Mapped, family};
use crate::graph::{Graph, NodeId};
use rustc_hash::{FxHashMap, FxHashSet};

/// Adds to each `mapping` what related ones say of its alternatives. `base_is_variant` is whether
/// a base can have a tag of its own.
pub(super) fn share_mappings(
    graph: &Graph,
    all: &mut [Discriminator],
    kin: &Kin,
    base_is_variant: bool,
) {
    let mut by_target = FxHashMap::<_, Vec<(NodeId, &Mapped)>>::default();
    for own in all.iter() {
        for entry in &own.mapping {
            by_target.entry((own.tag.as_str(), entry.target)).or_default().push((own.node, entry));
        }
    }
    let tags = family::by_node(all.iter());
    let mut lineage = Lineage { graph, kin, ancestors: FxHashMap::default() };
    let adopted_by = |own: &Discriminator| {
        let alternatives = match graph[own.node].branches() {
            Some(listed) => listed.iter().flat_map(|it| kin.wrapped_by(graph, *it)).collect(),
            None => {
                let mut members = family::members(own, &tags, kin);
                members.extend((base_is_variant && !members.is_empty()).then_some(own.node));
                members
            }
        };
        let mut keys: FxHashSet<&str> = own.mapping.iter().map(|it| it.key.as_str()).collect();
        let mut adopted = Vec::new();
        for target in alternatives.into_iter().map(|id| kin.schema(id)) {
            for (other, entry) in by_target.get(&(own.tag.as_str(), target)).into_iter().flatten() {
                if !keys.contains(entry.key.as_str())
                    && lineage.are_related(own.node, *other, target)
                {
                    keys.insert(&entry.key);
                    adopted.push((*entry).clone());
                }
            }
        }
        adopted
    };
    let adopted: Vec<Vec<Mapped>> = all.iter().map(adopted_by).collect();
    all.iter_mut().zip(adopted).for_each(|(own, entries)| own.mapping.extend(entries));
}

struct Lineage<'a> {
    graph: &'a Graph,
    kin: &'a Kin,
    ancestors: FxHashMap<NodeId, FxHashSet<NodeId>>,
}

impl Lineage<'_> {
    /// Whether a document of `target` that one of the two takes must also satisfy the other.
    /// Two unions that merely list the same schema are free to tag it differently.
    fn are_related(&mut self, one: NodeId, other: NodeId, target: NodeId) -> bool {
        self.extends(target, one) && self.extends(target, other)
            || self.extends(one, other)
            || self.extends(other, one)
    }

    fn extends(&mut self, child: NodeId, base: NodeId) -> bool {
        let find = || self.graph.with_conjuncts([child]).into_iter().map(|id| self.kin.schema(id));
        self.ancestors.entry(child).or_insert_with(|| find().collect()).contains(&base)
    }
}
