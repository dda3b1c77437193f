//! What the schema of a parameter says of its value: whether it is a list or an object, and which
//! properties it has. That decides how the value is spelled in a query string.
//!
//! The schema is read as any other is, so `$ref`, `allOf` and the dialect mean what they always do.
//! But it goes into a graph of its own, since a parameter that is sent as one text gets no type.

use crate::graph::{Graph, Literal, Node, NodeId};
use crate::limits;
use crate::load::{Location, Registry};
use crate::normalize::scope::{Dynamics, ScopeId};
use crate::normalize::{Pass, Raw, reader};
use crate::options::Options;
use crate::source::FileId;
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::{Kind, Kinds};
use std::collections::HashMap;

/// How deep references and unions are followed. Cycles are reported when the schema is compiled.
const DEPTH: usize = 64;
/// What a look at one node counts for.
const STEP_BYTES: usize = 16;

pub(super) struct Outline {
    /// The JSON types that it is meant for, without null. Empty if it names none.
    pub kinds: Kinds,
    pub says_null: bool,
    /// Whether it has a choice of branches, apart from one for `null`.
    pub is_union: bool,
    /// Those of every value first, then those of some branches.
    pub properties: Vec<Property>,
    /// `additionalProperties`, if that says anything.
    pub others: Option<Property>,
    /// The work that it took, in bytes of `limits::COPIED_BYTES`.
    pub cost: usize,
}

#[derive(Default)]
pub(super) struct Property {
    pub name: String,
    /// Each declaration of it.
    pub schemas: Vec<Location>,
    /// Whether those are in different branches, so that one of them must hold and not all.
    pub is_in_branches: bool,
    pub is_required: bool,
    pub says_null: bool,
}

/// The schemas of the parameters so far. Many parameters may refer to one large definition.
#[derive(Default)]
pub(super) struct Outlines {
    graph: Graph,
    raw: Vec<Option<Raw>>,
    ids: HashMap<(FileId, String, ScopeId), NodeId>,
    /// By node. `None` for one that was written nowhere.
    places: Vec<Option<Location>>,
    read: FxHashSet<NodeId>,
}

impl Outlines {
    pub fn of(&mut self, schema: &Location, registry: &mut Registry, options: &Options) -> Outline {
        if self.graph.nodes.len() > limits::NODES / 2 {
            *self = Outlines::default();
        }
        let Outlines { graph, raw, ids, places, read } = std::mem::take(self);
        let (dynamics, known) = (Dynamics::default(), graph.nodes.len());
        let pass = Pass { graph, raw, ids, ..Pass::new(registry, options, &dynamics) };
        let mut sketch = Sketch { pass, places, read, steps: 0 };
        let mut outline = sketch.outline(schema);
        sketch.note_places();
        let Sketch { pass: Pass { graph, raw, ids, .. }, places, read, steps } = sketch;
        outline.cost = STEP_BYTES * (steps + graph.nodes.len() - known);
        *self = Outlines { graph, raw, ids, places, read };
        outline
    }
}

/// A graph whose nodes are read only when they are asked about.
struct Sketch<'a, 'o> {
    pass: Pass<'a, 'o>,
    places: Vec<Option<Location>>,
    read: FxHashSet<NodeId>,
    steps: usize,
}

impl Sketch<'_, '_> {
    fn outline(&mut self, schema: &Location) -> Outline {
        let top = self.pass.node_at(schema.clone(), ScopeId::EMPTY, None);
        let (kinds, (certain, branches)) = (self.meant_kinds(top), self.parts(top));
        let is_object = kinds.has(Kind::Object);
        Outline {
            kinds: kinds.without(Kind::Null),
            says_null: self.says_null(top),
            is_union: !branches.is_empty(),
            properties: if is_object { self.properties(&certain, &branches) } else { Vec::new() },
            others: is_object.then(|| self.others(&certain)).flatten(),
            cost: 0,
        }
    }

    fn note_places(&mut self) {
        self.places.resize(self.pass.graph.nodes.len(), None);
        for (queued, at, _) in self.pass.queue.drain(..) {
            self.places[queued.0 as usize] = Some(at);
        }
    }

    fn place(&mut self, id: NodeId) -> Option<Location> {
        self.note_places();
        self.places[id.0 as usize].clone()
    }

    /// Reads a node and all that may apply to the same value, and lists them.
    fn read(&mut self, top: NodeId) -> Vec<NodeId> {
        let (mut found, mut seen, mut next) = (vec![top], FxHashSet::from_iter([top]), 0);
        while let Some(id) = found.get(next).copied().filter(|_| !self.is_exhausted()) {
            if self.read.insert(id)
                && let Some(at) = self.place(id)
            {
                reader::read(&mut self.pass, id, &at, ScopeId::EMPTY);
            }
            let node = &self.pass.graph[id];
            found.extend(node.conjuncts().chain(node.alternatives()).filter(|it| seen.insert(*it)));
            self.steps += 1;
            next += 1;
        }
        found
    }

    fn is_exhausted(&self) -> bool {
        STEP_BYTES * self.steps > limits::COPIED_BYTES
    }

    /// As for a type, `items` without `type` means an array, and `properties` an object.
    fn meant_kinds(&mut self, id: NodeId) -> Kinds {
        let nodes = self.read(id);
        if self.is_exhausted() {
            return Kinds::NONE;
        }
        let named = nodes.iter().map(|id| named_kinds(&self.pass.graph[*id]));
        let named = named.fold(Kinds::NONE, |all, kinds| all | kinds);
        named & self.allowed_kinds(id, DEPTH, &mut FxHashMap::default())
    }

    fn allowed_kinds(
        &self,
        id: NodeId,
        room: usize,
        known: &mut FxHashMap<NodeId, Kinds>,
    ) -> Kinds {
        if let Some(kinds) = known.get(&id).copied().or((room == 0).then_some(Kinds::ALL)) {
            return kinds;
        }
        known.insert(id, Kinds::ALL);
        let node = &self.pass.graph[id];
        let mut kinds = node.types.map_or(Kinds::ALL, |types| types.kinds);
        for part in node.conjuncts() {
            kinds = kinds & self.allowed_kinds(part, room - 1, known);
        }
        for branches in [&node.any_of, &node.one_of].into_iter().flatten() {
            let each = branches.iter().map(|branch| self.allowed_kinds(*branch, room - 1, known));
            kinds = kinds & each.fold(Kinds::NONE, |all, kinds| all | kinds);
        }
        known.insert(id, kinds);
        kinds
    }

    fn says_null(&mut self, id: NodeId) -> bool {
        self.read(id).into_iter().any(|id| {
            let raw = self.pass.raw[id.0 as usize].as_ref();
            raw.is_some_and(|raw| raw.nullable_keyword().is_some())
                || named_kinds(&self.pass.graph[id]).has(Kind::Null)
        })
    }

    /// The schemas that hold for every value but `null`, and the branches of the unions among them.
    fn parts(&mut self, top: NodeId) -> (Vec<NodeId>, Vec<NodeId>) {
        let (mut certain, mut branches, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
        let (mut inner, mut next) = (vec![top], 0);
        loop {
            // The target of a `$ref` takes the place of the reference, which orders the fields.
            inner.reverse();
            while let Some(id) = inner.pop() {
                if seen.insert(id) {
                    certain.push(id);
                    inner.extend(&self.pass.graph[id].references);
                }
            }
            let Some(id) = certain.get(next).copied() else { return (certain, branches) };
            next += 1;
            let Node { all_of, any_of, one_of, .. } = &self.pass.graph[id];
            inner.clone_from(all_of);
            for mut union in [any_of.clone(), one_of.clone()].into_iter().flatten() {
                union.retain(|branch| !self.is_only_for_null(*branch));
                if union.len() == 1 { &mut inner } else { &mut branches }.extend(union);
            }
        }
    }

    fn is_only_for_null(&mut self, id: NodeId) -> bool {
        self.meant_kinds(id).without(Kind::Null).is_empty() && self.says_null(id)
    }

    fn properties(&mut self, certain: &[NodeId], branches: &[NodeId]) -> Vec<Property> {
        let mut seen: FxHashSet<NodeId> = certain.iter().copied().collect();
        let mut possible: Vec<NodeId> = branches.iter().flat_map(|it| self.read(*it)).collect();
        possible.retain(|id| seen.insert(*id));
        let required = certain.iter().flat_map(|id| &self.pass.graph[*id].object.required);
        let required: FxHashSet<String> = required.cloned().collect();
        let (mut found, mut positions) = (Vec::<Property>::new(), FxHashMap::default());
        for (parts, is_in_branches) in [(certain, false), (&possible[..], true)] {
            let declared = parts.iter().flat_map(|id| &self.pass.graph[*id].object.properties);
            for (name, schema) in Vec::from_iter(declared.cloned()) {
                let position = *positions.entry(name.clone()).or_insert(found.len());
                if position == found.len() {
                    let is_required = required.contains(&name);
                    found.push(Property {
                        name,
                        is_in_branches,
                        is_required,
                        ..Property::default()
                    });
                }
                if found[position].is_in_branches == is_in_branches {
                    self.declare(&mut found[position], schema);
                }
            }
        }
        found
    }

    fn others(&mut self, certain: &[NodeId]) -> Option<Property> {
        let mut others = Property::default();
        for id in certain {
            let values = self.pass.graph[*id].object.additional;
            if let Some(values) = values.filter(|it| !self.meant_kinds(*it).is_empty()) {
                self.declare(&mut others, values);
            }
        }
        Some(others).filter(|others| !others.schemas.is_empty())
    }

    fn declare(&mut self, property: &mut Property, schema: NodeId) {
        property.schemas.extend(self.place(schema));
        property.says_null |= self.says_null(schema);
    }
}

fn named_kinds(node: &Node) -> Kinds {
    if let Some(types) = node.types {
        return types.kinds;
    }
    let is_array = node.array.items.is_some() || !node.array.prefix.is_empty();
    let is_object = node.origin.keyword("properties").is_some() || node.object.additional.is_some();
    let listed = node.listed().unwrap_or_default().iter().map(Literal::kind);
    listed.chain(is_array.then_some(Kind::Array)).chain(is_object.then_some(Kind::Object)).collect()
}
