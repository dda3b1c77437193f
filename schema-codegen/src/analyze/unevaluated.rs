//! Which members and items count as evaluated, and under which conditions.

use super::{Atom, Cover, Logic, SchemaId, TermId};
use crate::graph::NodeId;
use rustc_hash::FxHashMap;
use schema_runtime::__private::Kind;
use std::rc::Rc;

/// Each cover counts where its guard holds.
pub(super) type Covers = Rc<[(TermId, Cover)]>;

impl Logic<'_> {
    pub(super) fn translate_unevaluated(&mut self, id: NodeId, kind: Kind) -> TermId {
        let Some(schema) = self.unevaluated_schema(id, kind) else { return TermId::TRUE };
        let (covers, schema) = (self.covers(id, kind), self.nested(schema));
        self.unevaluated(&covers, schema, kind)
    }

    fn unevaluated_schema(&self, id: NodeId, kind: Kind) -> Option<NodeId> {
        match kind {
            Kind::Array => self.graph[id].array.unevaluated,
            Kind::Object => self.graph[id].object.unevaluated,
            _ => None,
        }
    }

    /// Becomes a plain rule for the other members or items once no guard is left open.
    pub(super) fn unevaluated(
        &mut self,
        covers: &[(TermId, Cover)],
        schema: SchemaId,
        kind: Kind,
    ) -> TermId {
        let mut certain = Cover::default();
        let mut guarded = Vec::new();
        for (guard, cover) in covers {
            match *guard {
                TermId::TRUE => certain.add(cover),
                TermId::FALSE => {}
                _ => guarded.push((*guard, cover.clone())),
            }
        }
        guarded.retain(|(_, cover)| {
            let mut widened = certain.clone();
            widened.add(cover);
            widened != certain
        });
        if certain.everything {
            return TermId::TRUE;
        }
        let atom = match kind {
            Kind::Object if guarded.is_empty() => Atom::Others(certain, schema),
            _ if guarded.is_empty() && certain.contains.is_empty() => {
                Atom::Items(certain.prefix, schema)
            }
            _ => {
                guarded.insert(0, (TermId::TRUE, certain));
                Atom::Unevaluated(guarded, schema)
            }
        };
        self.atom(atom)
    }

    /// What a node evaluates when it holds, not counting its own `unevaluated*` keyword.
    fn covers(&mut self, id: NodeId, kind: Kind) -> Covers {
        if let Some(covers) = self.covers.get(&(id, kind)) {
            return Rc::clone(covers);
        }
        let mut found = vec![(TermId::TRUE, self.own_cover(id, kind))];
        for (guard, part) in self.guarded_parts(id, kind) {
            if self.unevaluated_schema(part, kind).is_some() {
                found.push((guard, Cover { everything: true, ..Cover::default() }));
                continue;
            }
            for (inner, cover) in self.covers(part, kind).iter() {
                found.push((self.all([guard, *inner]), cover.clone()));
            }
        }
        // One entry for each cover keeps the list short where many paths lead to one node.
        let mut merged: Vec<(TermId, Cover)> = Vec::new();
        let mut positions: FxHashMap<Cover, usize> = FxHashMap::default();
        for (guard, cover) in found.into_iter().filter(|(_, cover)| *cover != Cover::default()) {
            let position = *positions.entry(cover.clone()).or_insert(merged.len());
            match merged.get_mut(position) {
                Some((earlier, _)) => *earlier = self.any([*earlier, guard]),
                None => merged.push((guard, cover)),
            }
        }
        let merged: Covers = merged.into();
        self.covers.insert((id, kind), Rc::clone(&merged));
        merged
    }

    fn own_cover(&mut self, id: NodeId, kind: Kind) -> Cover {
        let node = &self.graph[id];
        if kind == Kind::Object {
            return Cover {
                everything: node.object.additional.is_some(),
                ..self.named_members(node)
            };
        }
        let contains = node.array.contains.filter(|contains| contains.evaluates);
        Cover {
            everything: node.array.items.is_some(),
            prefix: node.array.prefix.len(),
            contains: contains.map(|contains| self.nested(contains.schema)).into_iter().collect(),
            ..Cover::default()
        }
    }

    /// The in-place subschemas whose annotations count, each with the condition for that.
    fn guarded_parts(&mut self, id: NodeId, kind: Kind) -> Vec<(TermId, NodeId)> {
        let node = &self.graph[id];
        let mut parts: Vec<_> = node.conjuncts().map(|part| (TermId::TRUE, part)).collect();
        for branch in node.any_of.iter().chain(&node.one_of).flatten() {
            parts.push((self.node_term(*branch, kind), *branch));
        }
        if let Some(condition) = node.condition {
            let holds = self.node_term(condition.test, kind);
            parts.push((holds, condition.test));
            parts.extend(condition.then.map(|then| (holds, then)));
            parts.extend(condition.otherwise.map(|otherwise| (self.not(holds), otherwise)));
        }
        if kind == Kind::Object {
            for (name, schema) in &node.object.dependent_schemas {
                parts.push((self.has_name(name), *schema));
            }
        }
        parts
    }
}
