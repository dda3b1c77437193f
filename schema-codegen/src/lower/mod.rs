//! From terms to the Rust type model, with names.
//!
//! One rule keeps this stage sound: a type must hold every valid value, and may hold more. What it
//! cannot express stays in the validator, which reading then runs first.

mod array;
mod boxing;
mod defaults;
mod depth;
mod finish;
mod inference;
mod model;
mod naming;
mod object;
mod origin;
mod refinement;
mod roots;
mod scalar;
mod union;

pub(crate) use model::*;

use crate::analyze::{Logic, Schema, SchemaId, TermId, Terms};
use crate::diagnostic::Diagnostic;
use crate::edition::{self, Edition};
use crate::graph::{Graph, NodeId};
use crate::options::Options;
use naming::Name;
use rustc_hash::FxHashMap;
use schema_runtime::__private::{Kind, Kinds};

pub(crate) fn lower(logic: &mut Logic<'_>, options: &Options) -> Result<Model, Diagnostic> {
    let mut lowerer = Lowerer {
        graph: logic.graph,
        logic,
        options,
        edition: &options.edition,
        model: Model::default(),
        progress: FxHashMap::default(),
        evidence: FxHashMap::default(),
        refinements: FxHashMap::default(),
        implied: FxHashMap::default(),
        named_depth: 0,
        work: 0,
    };
    let exported = lowerer.lower_roots();
    lowerer.finish(&exported)
}

struct Lowerer<'l, 'g> {
    graph: &'g Graph,
    logic: &'l mut Logic<'g>,
    options: &'l Options,
    edition: &'l Edition,
    model: Model,
    progress: FxHashMap<Identity, Progress>,
    evidence: FxHashMap<SchemaId, inference::Evidence>,
    refinements: FxHashMap<(SchemaId, SchemaId, usize), bool>,
    implied: FxHashMap<TermId, TermId>,
    /// How many structs and enums are being lowered inside each other.
    named_depth: usize,
    work: usize,
}

/// What makes two types the same type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Identity {
    Written(NodeId, Kinds),
    Combined(Terms, Kinds),
}

enum Progress {
    Started { named_depth: usize, reserved: Option<TypeId> },
    Done(Ty),
}

/// A type that needs no name, or the shape of one that does.
enum Lowered {
    Plain(Ty),
    Named(Shape),
}

impl Lowerer<'_, '_> {
    fn slot(&mut self, schema: SchemaId, hint: &Name) -> Slot {
        // A field costs memory in every later stage.
        self.logic.spend(64);
        let ty = self.lower(schema, hint);
        self.slot_of(ty, schema)
    }

    fn slot_of(&mut self, ty: Ty, schema: SchemaId) -> Slot {
        Slot { ty, schema, is_guarded: true, nodes: self.applying_nodes(schema) }
    }

    /// `hint` is the name to take if the schema's own place gives none.
    fn lower(&mut self, schema: SchemaId, hint: &Name) -> Ty {
        if self.logic.is_exhausted() {
            return Ty::Any(Fallback { reason: Reason::TooComplex, node: None });
        }
        if let Some(foreign) = self.replacement(schema) {
            return foreign;
        }
        match self.typing(schema) {
            Err(reason) => self.fallback(schema, reason),
            Ok(typing) => {
                let ty = self.lower_within(schema, typing.kinds, hint);
                if typing.is_nullable { Ty::Nullable(Box::new(ty)) } else { ty }
            }
        }
    }

    fn fallback(&mut self, schema: SchemaId, reason: Reason) -> Ty {
        Ty::Any(Fallback { reason, node: self.applying_nodes(schema).first().copied() })
    }

    fn may_work(&self) -> bool {
        self.work < edition::FREE_TYPES + edition::TYPES_PER_NODE * self.graph.nodes.len()
            && !self.logic.is_exhausted()
    }

    /// The type for the values of these JSON types.
    fn lower_within(&mut self, schema: SchemaId, kinds: Kinds, hint: &Name) -> Ty {
        let (schema, definition) = self.origin(schema, kinds);
        if let Some(foreign) = self.replacement(schema) {
            return foreign;
        }
        let identity = match *self.logic.schema(schema) {
            Schema::Node(node) => Identity::Written(node, kinds),
            _ => Identity::Combined(self.logic.terms_of(schema), kinds),
        };
        let is_collection = self.is_collection(schema, kinds);
        let mut reserved = None;
        match self.progress.get(&identity) {
            Some(Progress::Done(ty)) => return ty.clone(),
            // A cycle that also passes through a struct needs no name for its `Vec` or map.
            Some(&Progress::Started { named_depth, reserved: outer })
                if is_collection && named_depth < self.named_depth =>
            {
                reserved = outer
            }
            Some(&Progress::Started { named_depth, reserved }) => {
                let id = reserved.unwrap_or_else(|| self.reserve());
                self.progress
                    .insert(identity, Progress::Started { named_depth, reserved: Some(id) });
                return Ty::Named(id);
            }
            None if matches!(identity, Identity::Combined(..)) && !self.may_work() => {
                return self.fallback(schema, Reason::TooComplex);
            }
            None => {}
        }
        self.progress
            .insert(identity, Progress::Started { named_depth: self.named_depth, reserved });
        self.work += 1;
        self.named_depth += usize::from(!is_collection);
        let name = [Some(schema), definition]
            .into_iter()
            .flatten()
            .find_map(|source| self.name_for(source, kinds));
        let name = name.unwrap_or_else(|| hint.clone());
        let lowered = self.lower_kinds(schema, kinds, &name);
        self.named_depth -= usize::from(!is_collection);
        let reserved = match self.progress.get(&identity) {
            Some(Progress::Done(ty)) => return ty.clone(),
            Some(Progress::Started { reserved, .. }) => *reserved,
            None => None,
        };
        let ty = match lowered {
            Lowered::Plain(ty) if reserved.is_none() && !self.wants_a_name(schema) => ty,
            lowered => {
                let id = reserved.unwrap_or_else(|| self.reserve());
                self.define(id, lowered, schema, kinds, &name);
                Ty::Named(id)
            }
        };
        self.progress.insert(identity, Progress::Done(ty.clone()));
        ty
    }

    fn lower_kinds(&mut self, schema: SchemaId, kinds: Kinds, name: &Name) -> Lowered {
        let terms = self.logic.terms_of(schema).within(kinds);
        if let Some(lowered) = self.lower_values(schema, terms) {
            return lowered;
        }
        match kinds.iter().collect::<Vec<_>>()[..] {
            [Kind::Array] => self.lower_array(schema, name),
            [Kind::Object] => self.lower_object(schema, name),
            [kind] => Lowered::Plain(self.lower_scalar(schema, kind)),
            _ => Lowered::Named(self.lower_union(schema, kinds, name)),
        }
    }

    /// Whether the type is sure to be a `Vec` or a map.
    fn is_collection(&mut self, schema: SchemaId, kinds: Kinds) -> bool {
        let terms = self.logic.terms_of(schema);
        if kinds == Kinds::only(Kind::Array) {
            let positions = self.logic.positions(terms[Kind::Array]);
            return positions.prefix.is_empty()
                && !positions.rest.iter().any(|term| self.logic.is_rule(*term));
        }
        kinds == Kinds::only(Kind::Object) && {
            let members = self.logic.members(terms[Kind::Object]);
            let is_one_map =
                members.matching.is_empty() || members.matching.len() == 1 && members.is_closed();
            members.keys.is_empty()
                && is_one_map
                && !members.rest.iter().any(|term| self.logic.is_rule(*term))
        }
    }

    fn reserve(&mut self) -> TypeId {
        self.model.types.push(TypeDef {
            name: String::new(),
            naming: Naming { rank: Rank::Inline, qualifier: String::new() },
            shape: Shape::Unit,
            schema: None,
            terms: Terms::NEVER,
            nodes: Vec::new(),
            sources: Vec::new(),
            is_guarded: false,
            has_default: false,
        });
        TypeId(self.model.types.len() - 1)
    }

    fn define(
        &mut self,
        id: TypeId,
        lowered: Lowered,
        schema: SchemaId,
        kinds: Kinds,
        name: &Name,
    ) {
        let terms = self.logic.terms_of(schema);
        // An inferred type holds fewer JSON types than its validators accept.
        let judged = match self.typing(schema) {
            Ok(typing) if typing.kinds == kinds && typing.is_nullable => {
                Kinds::ALL.without(Kind::Null)
            }
            Ok(typing)
                if typing.kinds == kinds || typing.kinds | Kinds::only(Kind::Null) == kinds =>
            {
                Kinds::ALL
            }
            _ => kinds,
        };
        let judged = self.logic.schema_of(terms.within(judged));
        let shape = match lowered {
            Lowered::Named(shape) => shape,
            Lowered::Plain(ty) => Shape::Newtype(self.slot_of(ty, schema)),
        };
        let nodes = self.applying_nodes(schema);
        let definition = &mut self.model.types[id.0];
        (definition.name, definition.naming) = (name.text.clone(), name.naming.clone());
        if let Schema::Node(node) = *self.logic.schema(schema) {
            definition.sources.push(node);
        }
        (definition.shape, definition.nodes) = (shape, nodes);
        (definition.schema, definition.terms) = (Some(judged), terms.within(kinds));
    }
}
