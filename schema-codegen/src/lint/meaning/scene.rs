//! What the schemas around a node say about the value that it meets.

use super::Linter;
use super::uses::{Edge, Route, Step};
use crate::analyze::{Atom, Key, Schema, SchemaId, TermId, Terms, distinct};
use crate::graph::NodeId;
use schema_runtime::__private::{Kind, Kinds};
use std::rc::Rc;

/// How many required keys of one schema are carried into a proof.
const MAX_REQUIRED: usize = 32;

/// One use of a node. A lint that blames a node for its surroundings must hold in every scene.
#[derive(Clone)]
pub(super) struct Scene<'g> {
    /// Innermost first.
    pub steps: Rc<[Step<'g>]>,
    /// Where one of these fails, the node's verdict does not matter.
    pub givens: Vec<SchemaId>,
    /// Whether this stands for uses that were too many to look at.
    pub is_stand_in: bool,
}

impl<'g> Scene<'g> {
    /// The steps that stay on the same value.
    pub fn in_place(&self) -> impl Iterator<Item = &Step<'g>> {
        self.steps.iter().take_while(|step| !step.edge.is_nested())
    }

    /// The nearest keyword that makes the node apply only sometimes, or asks it as a question.
    pub fn choice(&self) -> Option<&Step<'g>> {
        self.in_place().find(|step| !step.edge.is_conjunct())
    }

    pub fn is_in_test(&self) -> bool {
        self.steps.iter().any(|step| step.edge.is_test())
    }

    pub fn with(&self, given: SchemaId) -> Scene<'g> {
        let mut scene = self.clone();
        scene.givens.push(given);
        scene
    }
}

impl<'g> Linter<'g> {
    /// What a node asks in every case: its own rules and those of `$ref` and `allOf`.
    pub(super) fn facts(&mut self, id: NodeId) -> SchemaId {
        if let Some(facts) = self.facts.get(&id) {
            return *facts;
        }
        let own = self.logic.own_terms(id);
        let mut parts = vec![self.logic.schema_of(own)];
        parts.extend(self.node(id).conjuncts().map(|conjunct| self.facts(conjunct)));
        let all = self.logic.all_schemas(parts);
        let terms = self.logic.terms_of(all);
        let facts = self.logic.schema_of(terms);
        self.facts.insert(id, facts);
        facts
    }

    pub(super) fn scenes(&mut self, id: NodeId) -> Rc<[Scene<'g>]> {
        if let Some(scenes) = self.scenes.get(&id) {
            return Rc::clone(scenes);
        }
        let scenes: Rc<[Scene]> =
            self.uses.routes(id).into_iter().map(|route| self.scene(route)).collect();
        self.scenes.insert(id, Rc::clone(&scenes));
        scenes
    }

    /// The scenes of a node that differ in what is given.
    pub(super) fn distinct_scenes(&mut self, id: NodeId) -> Vec<Scene<'g>> {
        let mut kept: Vec<Scene> = Vec::new();
        for scene in self.scenes(id).iter() {
            if kept.iter().all(|other| other.givens != scene.givens) {
                kept.push(scene.clone());
            }
        }
        kept
    }

    /// Like `distinct_scenes`, but a branch of a definition does not see who refers to that. To use
    /// only some alternatives of a shared union or enum is no mistake.
    pub(super) fn scenes_of_case(&mut self, id: NodeId) -> Vec<Scene<'g>> {
        let mut scenes = self.distinct_scenes(id);
        for scene in &mut scenes {
            let steps = Rc::clone(&scene.steps);
            let Some(branch) = steps.iter().position(|step| step.edge == Edge::Branch) else {
                continue;
            };
            if let Some(length) = steps[branch..].iter().position(|it| it.edge == Edge::Reference) {
                *scene = self
                    .scene(Route { steps: steps[..branch + length].to_vec(), is_stand_in: false });
            }
        }
        scenes
    }

    fn scene(&mut self, route: Route<'g>) -> Scene<'g> {
        let mut givens = Vec::new();
        for step in route.steps.iter().rev() {
            givens.push(self.facts(step.parent));
            if step.edge.is_nested() {
                givens = self.descend(&givens, step);
            } else {
                givens.extend(self.premise(step));
            }
        }
        givens.retain(|given| *given != SchemaId::ANY);
        Scene {
            steps: route.steps.into(),
            givens: distinct(givens),
            is_stand_in: route.is_stand_in,
        }
    }

    /// What holds because this step is taken.
    fn premise(&mut self, step: &Step<'g>) -> Option<SchemaId> {
        if let Edge::Dependent(name) = step.edge {
            let key = self.logic.key(name);
            let has = self.logic.has(key);
            return Some(self.logic.schema_of(Terms::only(Kind::Object, has)));
        }
        let test = self.logic.node(self.node(step.parent).condition?.test);
        match step.edge {
            Edge::Then => Some(test),
            Edge::Else => Some(self.logic.complement(test)),
            _ => None,
        }
    }

    /// From what is given about a container to what is given about its member or its items.
    fn descend(&mut self, givens: &[SchemaId], step: &Step<'g>) -> Vec<SchemaId> {
        let applying: Vec<SchemaId> = match step.edge {
            Edge::Property(name) => {
                let key = self.logic.key(name);
                givens.iter().map(|given| self.member_of(*given, key)).collect()
            }
            Edge::Items | Edge::Contains => {
                givens.iter().flat_map(|given| self.items_of(*given)).collect()
            }
            _ => return Vec::new(),
        };
        let all = self.logic.all_schemas(applying);
        (self.parts(all).into_iter())
            .filter_map(|part| match *self.logic.schema(part) {
                Schema::Node(id) if id == step.child => None,
                Schema::Node(id) => Some(self.facts_and_values(id)),
                _ => Some(part),
            })
            .collect()
    }

    /// A list of values may be spelled as a union, which the facts alone would lose.
    fn facts_and_values(&mut self, id: NodeId) -> SchemaId {
        let schema = self.logic.node(id);
        if self.logic.value_set(schema).is_some() { schema } else { self.facts(id) }
    }

    pub(super) fn parts(&self, schema: SchemaId) -> Vec<SchemaId> {
        match &*self.logic.schema(schema) {
            Schema::All(parts) => parts.clone(),
            _ => vec![schema],
        }
    }

    pub(super) fn member_of(&mut self, schema: SchemaId, key: Key) -> SchemaId {
        let term = self.logic.term(schema, Kind::Object);
        let members = self.members(term);
        self.logic.member_schema(&members, key).0
    }

    fn items_of(&mut self, schema: SchemaId) -> Vec<SchemaId> {
        let term = self.logic.term(schema, Kind::Array);
        (self.logic.conjuncts(term).into_iter())
            .filter_map(|part| match self.logic.as_atom(part) {
                Some(Atom::Items(0, items)) => Some(*items),
                _ => None,
            })
            .collect()
    }

    /// All that is given about the member with this key.
    pub(super) fn given_member(&mut self, scene: &Scene, key: Key) -> SchemaId {
        let parts: Vec<_> = scene.givens.iter().map(|given| self.member_of(*given, key)).collect();
        self.logic.all_schemas(parts)
    }

    pub(super) fn given_kinds(&mut self, scene: &Scene) -> Kinds {
        scene.givens.iter().fold(Kinds::ALL, |kinds, given| kinds & self.logic.kinds(*given))
    }

    pub(super) fn given_required(&mut self, scene: &Scene) -> Vec<Key> {
        let mut required = Vec::new();
        for given in &scene.givens {
            let term = self.logic.term(*given, Kind::Object);
            let members = self.members(term);
            if members.required.len() <= MAX_REQUIRED {
                required.extend(&members.required);
            }
        }
        required.sort_unstable();
        required.dedup();
        required
    }

    /// The part of what is given that bears on some terms, so that a proof about a small term
    /// stays small inside a large object.
    pub(super) fn given(&mut self, scene: &Scene, about: &[TermId], kind: Kind) -> TermId {
        let terms: Vec<_> =
            scene.givens.iter().map(|given| self.logic.term(*given, kind)).collect();
        if kind != Kind::Object {
            return self.logic.all(terms);
        }
        if terms.contains(&TermId::FALSE) {
            return TermId::FALSE;
        }
        let mut parts = Vec::new();
        for key in self.keys_in(about) {
            let schema = self.given_member(scene, key);
            if schema != SchemaId::ANY {
                parts.push(self.logic.atom(Atom::Property(key, schema)));
            }
        }
        parts.extend(self.given_required(scene).into_iter().map(|key| self.logic.has(key)));
        self.logic.all(parts)
    }

    pub(super) fn keys_in(&mut self, terms: &[TermId]) -> Vec<Key> {
        let subterms = self.logic.subterms(terms);
        self.spend(subterms.len());
        distinct(subterms.into_iter().filter_map(|term| match self.logic.as_atom(term) {
            Some(Atom::Has(key) | Atom::Property(key, _)) => Some(*key),
            _ => None,
        }))
    }

    /// Whether no value satisfies the schema in this scene.
    pub(super) fn is_ruled_out(&mut self, scene: &Scene, schema: SchemaId, kinds: Kinds) -> bool {
        let kinds = kinds & self.logic.kinds(schema) & self.given_kinds(scene);
        kinds.iter().all(|kind| {
            let term = self.logic.term(schema, kind);
            self.spend(1 + self.width(term)) && {
                let given = self.given(scene, &[term], kind);
                self.logic.disjoint(given, term, kind)
            }
        })
    }

    /// The JSON types that a schema is about: those it allows, or else those it has rules for.
    pub(super) fn constrained_kinds(&mut self, schema: SchemaId) -> Kinds {
        let terms = self.logic.terms_of(schema);
        if terms.kinds() != Kinds::ALL || terms == Terms::ANY {
            return terms.kinds();
        }
        Kind::ALL.into_iter().filter(|kind| terms[*kind] != TermId::TRUE).collect()
    }

    pub(super) fn is_impossible(&mut self, schema: SchemaId) -> bool {
        if let Some(known) = self.impossible.get(&schema) {
            return *known;
        }
        let terms = self.logic.terms_of(schema);
        let impossible = !terms.0.contains(&TermId::TRUE)
            && terms.kinds().iter().all(|kind| self.logic.is_impossible(terms[kind], kind));
        self.impossible.insert(schema, impossible);
        impossible
    }
}
