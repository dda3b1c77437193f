//! Finds the fields that `Debug` must not show.
//!
//! A type may serve several places, of which one says `writeOnly`. So each schema that leads to a
//! secret is followed down to the types that hold its values.

use crate::graph::{Graph, Node, NodeId};
use crate::lower::{Field, Model, Payload, Record, Role, Shape, Slot, Tuple, Ty, TypeId};
use rustc_hash::FxHashSet;

pub(super) fn hide(model: &mut Model, graph: &Graph) {
    let secrets = Vec::from_iter(graph.ids().filter(|id| graph[*id].notes.is_secret()));
    if secrets.is_empty() {
        return;
    }
    let (leads_on, pending, seen) = (graph.leading_to(secrets), Vec::new(), FxHashSet::default());
    let mut search = Search { model, graph, leads_on, pending, seen };
    let mut hidden = Vec::new();
    for (id, nodes) in model.nodes_of_types() {
        let nodes = search.in_place(nodes);
        search.follow(id, nodes);
        for (index, slot) in model[id].shape.slots().into_iter().enumerate() {
            hidden.extend(search.hides(&slot.ty, slot.nodes.clone()).then_some((id, index)));
        }
    }
    while let Some((id, node)) = search.pending.pop() {
        let slots = search.slots(id, node).into_iter().enumerate();
        hidden.extend(slots.filter(|(_, is_hidden)| *is_hidden).map(|(index, _)| (id, index)));
    }
    for (id, index) in hidden {
        let api = &mut model.types[id.0].api;
        api.hidden_slots.insert(index);
        api.standard_derives.retain(|name| *name != "Debug");
    }
}

struct Search<'s> {
    model: &'s Model,
    graph: &'s Graph,
    leads_on: Vec<bool>,
    /// A type, and one node that may apply to its values.
    pending: Vec<(TypeId, NodeId)>,
    seen: FxHashSet<(TypeId, NodeId)>,
}

impl Search<'_> {
    /// These nodes and all that apply through them, as far as they lead to a secret.
    fn in_place(&self, mut pending: Vec<NodeId>) -> Vec<NodeId> {
        let mut found = FxHashSet::default();
        while let Some(id) = pending.pop() {
            if self.leads_on[id.0 as usize] && found.insert(id) {
                pending.extend(self.graph[id].in_place());
            }
        }
        found.into_iter().collect()
    }

    fn follow(&mut self, id: TypeId, nodes: Vec<NodeId>) {
        let pairs = nodes.into_iter().map(|node| (id, node));
        self.pending.extend(pairs.filter(|pair| self.seen.insert(*pair)));
    }

    /// Whether a value must be hidden as a whole. A generated type hides its own fields.
    fn hides(&mut self, ty: &Ty, nodes: Vec<NodeId>) -> bool {
        let nodes = self.in_place(nodes);
        self.hides_by_own_keywords(ty, nodes)
    }

    fn hides_by_own_keywords(&mut self, ty: &Ty, nodes: Vec<NodeId>) -> bool {
        let graph = self.graph;
        let children = || nodes.iter().flat_map(|id| graph[*id].nested()).collect::<Vec<_>>();
        match ty {
            _ if nodes.is_empty() => false,
            _ if nodes.iter().any(|id| graph[*id].notes.is_secret()) => true,
            Ty::Nullable(inner) | Ty::Boxed(inner) => self.hides_by_own_keywords(inner, nodes),
            Ty::List(inner) | Ty::Array(inner, _) | Ty::Map(_, inner) => {
                self.hides(inner, children())
            }
            Ty::Named(id) => {
                self.follow(*id, nodes);
                false
            }
            Ty::Foreign(path) if self.model.externs.contains_key(path) => false,
            Ty::Any(_) | Ty::Foreign(_) => !self.in_place(children()).is_empty(),
            _ => false,
        }
    }

    /// For each of [`Shape::slots`], whether the keywords of this node hide it.
    fn slots(&mut self, id: TypeId, node: NodeId) -> Vec<bool> {
        match &self.model[id].shape {
            Shape::Unit => Vec::new(),
            Shape::Newtype(slot) => vec![self.whole(slot, node)],
            Shape::Struct(record) => self.record(id, record, node),
            Shape::Tuple(tuple) => self.tuple(tuple, 0, node),
            Shape::Enum(shape) => {
                let has_it = |branch: NodeId| self.in_place(vec![branch]).contains(&node);
                let owners = Vec::from_iter(shape.variants.iter().map(|it| it.node.map(has_it)));
                let is_of_a_branch = owners.contains(&Some(true));
                let slots = shape.variants.iter().zip(owners).map(|(variant, owns)| match &variant
                    .payload
                {
                    payload if is_of_a_branch && owns == Some(false) => {
                        vec![false; payload.slot_count()]
                    }
                    Payload::Constant(_) => Vec::new(),
                    Payload::Wrapped(slot) => vec![self.whole(slot, node)],
                    Payload::Record(record) => self.record(id, record, node),
                    Payload::Items(_, tuple) => self.tuple(tuple, 1, node),
                });
                slots.flatten().collect()
            }
        }
    }

    fn whole(&mut self, slot: &Slot, node: NodeId) -> bool {
        self.hides_by_own_keywords(&slot.ty, vec![node])
    }

    /// Its first field holds the item at `first`.
    fn tuple(&mut self, tuple: &Tuple, first: usize, node: NodeId) -> Vec<bool> {
        let Node { array, notes, .. } = &self.graph[node];
        let slots = tuple.positions.iter().chain(&tuple.rest).zip(first..);
        let hides = |(slot, index): (&Slot, usize)| {
            let item = array.prefix.get(index).copied().or(array.items).or(array.unevaluated);
            notes.is_secret() || self.hides(&slot.ty, Vec::from_iter(item))
        };
        slots.map(hides).collect()
    }

    fn record(&mut self, id: TypeId, record: &Record, node: NodeId) -> Vec<bool> {
        let is_secret = self.graph[node].notes.is_secret();
        let hides = |field: &Field| match &field.role {
            Role::Part => self.whole(&field.slot, node),
            _ => is_secret || self.hides(&field.slot.ty, self.members(id, record, field, node)),
        };
        record.fields.iter().map(hides).collect()
    }

    /// The subschemas of a node for what a field holds.
    fn members(&self, id: TypeId, record: &Record, field: &Field, node: NodeId) -> Vec<NodeId> {
        let (graph, object) = (self.graph, &self.graph[node].object);
        let patterns = object.patterns.iter();
        if let Some(key) = field.key() {
            let matching = patterns.filter(|(it, _)| graph[*it].is_match(key) != Some(false));
            let own = Vec::from_iter(
                graph[node].property(key).into_iter().chain(matching.map(|it| it.1)),
            );
            return if own.is_empty() { Vec::from_iter(object.additional) } else { own };
        }
        if let Role::Entries(Some(own)) = field.role {
            return patterns.filter(|(pattern, _)| *pattern == own).map(|it| it.1).collect();
        }
        let has_map = |pattern| {
            record
                .fields
                .iter()
                .any(|it| matches!(it.role, Role::Entries(Some(own)) if own == pattern))
        };
        let homeless = object
            .properties
            .iter()
            .filter(|(key, it)| self.leads_on[it.0 as usize] && !self.has_field(id, key));
        (patterns.filter(|(pattern, _)| !has_map(*pattern)).map(|it| it.1))
            .chain(homeless.map(|it| it.1))
            .chain(object.additional.or(object.unevaluated))
            .collect()
    }

    /// Whether the type has a field for this key, or one of its parts has.
    fn has_field(&self, id: TypeId, key: &str) -> bool {
        let mut fields =
            self.model[id].shape.records().into_iter().flat_map(|record| &record.fields);
        fields.any(|field| match (&field.role, field.slot.ty.generated()) {
            (Role::Part, Some(part)) => self.has_field(part, key),
            _ => field.key() == Some(key),
        })
    }
}
