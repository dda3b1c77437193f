//! The values that a schema fixes for a member, as far as its spelling shows.
//!
//! The stages that still change the graph need this before there are terms.

use super::{Graph, Literal, NodeId};
use crate::limits;
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::{Kind, Kinds};

/// `None` where any value may do.
type Values = Option<Vec<Literal>>;

/// Answers for one key, while the graph does not change.
pub(crate) struct Fixed<'g> {
    graph: &'g Graph,
    key: &'g str,
    /// By node, and by whether that is the member's schema and not the object's.
    known: FxHashMap<(NodeId, bool), Values>,
    depth: usize,
}

impl<'g> Fixed<'g> {
    pub fn new(graph: &'g Graph, key: &'g str) -> Fixed<'g> {
        Fixed { graph, key, known: FxHashMap::default(), depth: 0 }
    }

    /// Takes no notice of what this schema says.
    pub fn ignoring(mut self, schema: Option<NodeId>) -> Fixed<'g> {
        self.known.extend(schema.map(|id| ((id, false), None)));
        self
    }

    pub fn in_object(&mut self, object: NodeId) -> Values {
        self.values(object, false)
    }

    pub fn of_member(&mut self, member: NodeId) -> Values {
        self.values(member, true)
    }

    fn values(&mut self, id: NodeId, is_member: bool) -> Values {
        if let Some(known) = self.known.get(&(id, is_member)) {
            return known.clone();
        }
        // Cycles and overlong chains are reported later.
        self.known.insert((id, is_member), None);
        self.depth += 1;
        let values =
            (self.depth <= 2 * limits::IN_PLACE_DEPTH).then(|| self.find(id, is_member)).flatten();
        self.depth -= 1;
        self.known.insert((id, is_member), values.clone());
        values
    }

    fn find(&mut self, id: NodeId, is_member: bool) -> Values {
        let node = &self.graph[id];
        let kinds = node.types.map_or(Kinds::ALL, |types| types.kinds);
        let own = match is_member {
            _ if node.never => Some(Vec::new()),
            true if kinds == Kinds::only(Kind::Null) => Some(vec![Literal::Null]),
            true => node.listed().map(<[_]>::to_vec),
            false if !kinds.has(Kind::Object) => Some(Vec::new()),
            false => node.property(self.key).and_then(|member| self.values(member, true)),
        };
        let of_union = node.branches().and_then(|branches| {
            let values: Option<Vec<_>> =
                branches.iter().map(|branch| self.values(*branch, is_member)).collect();
            let mut seen = FxHashSet::default();
            Some(values?.into_iter().flatten().filter(|value| seen.insert(value.clone())).collect())
        });
        let of_parts: Vec<Values> =
            node.conjuncts().map(|part| self.values(part, is_member)).collect();
        [own, of_union].into_iter().chain(of_parts).flatten().reduce(
            |mut values: Vec<Literal>, allowed| {
                let allowed: FxHashSet<Literal> = allowed.into_iter().collect();
                values.retain(|value| allowed.contains(value));
                values
            },
        )
    }
}
