//! From terms to the Rust type model, with names.
//!
//! One rule keeps this stage sound: a type must hold every valid value, and may hold more. What it
//! cannot express stays in the validator, which reading then runs first.

mod aliases;
mod api;
mod array;
mod boxing;
mod catch_all;
mod defaults;
mod depth;
mod dispatch;
mod fill;
mod finish;
mod foreign;
mod frozen;
mod implied;
mod inference;
mod literals;
mod model;
mod named_strings;
mod naming;
mod null_as_absent;
mod object;
mod origin;
mod proof;
mod refinement;
mod renames;
mod roots;
mod scalar;
mod sharing;
mod specificity;
mod tag_labels;
#[cfg(test)]
mod tests;
mod union;
mod unnamed;
mod unreadable;
mod values;
mod written;

pub(crate) use api::is_method;
pub(crate) use model::*;
#[cfg(feature = "cli")]
pub(crate) use naming::name_faults;

use crate::analyze::{Logic, Schema, SchemaId, TermId, Terms};
use crate::diagnostic::Diagnostic;
use crate::edition::{self, Edition};
use crate::graph::{Graph, NodeId};
use crate::options::Options;
use foreign::Declarations;
use frozen::twins;
use naming::{Name, ShortNames, Speller};
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::{Kind, Kinds};

/// How often the types are made anew for a few more definitions, before all doubtful ones are taken.
const CAREFUL_ROUNDS: usize = 3;

pub(crate) fn lower(logic: &mut Logic<'_>, options: &Options) -> Result<Model, Diagnostic> {
    foreign::check_extern_paths(logic.graph, options)?;
    lower_with(logic, options, &foreign::declarations(logic.graph))
}

fn lower_with(
    logic: &mut Logic<'_>,
    options: &Options,
    declarations: &Declarations,
) -> Result<Model, Diagnostic> {
    let (mut apart, mut round) = (FxHashSet::default(), 0);
    loop {
        let mut lowerer = Lowerer::new(logic, options, declarations, &apart);
        let exported = lowerer.lower_roots();
        lowerer.keep_reachable(&exported);
        let lax = lowerer.lax_aliases(round < CAREFUL_ROUNDS);
        if lax.is_empty() || lowerer.logic.is_exhausted() {
            return lowerer.finish(exported);
        }
        apart.extend(lax);
        round += 1;
        // The order of fields must not depend on what an earlier round has looked at.
        *logic = Logic::new(logic.graph);
    }
}

struct Lowerer<'l, 'g> {
    graph: &'g Graph,
    logic: &'l mut Logic<'g>,
    options: &'l Options,
    edition: &'l Edition,
    speller: Speller,
    short_names: ShortNames,
    twins: twins::Twins,
    /// The definitions that get a type of their own, since an alias would accept too much.
    apart: &'l FxHashSet<NodeId>,
    declarations: &'l Declarations,
    written: written::Known,
    model: Model,
    progress: FxHashMap<Identity, Progress>,
    evidence: FxHashMap<SchemaId, inference::Evidence>,
    refinements: FxHashMap<(SchemaId, SchemaId, usize), bool>,
    implied: FxHashMap<TermId, TermId>,
    tables: object::Known,
    /// How many structs and enums are being lowered inside each other.
    named_depth: usize,
    work: usize,
}

/// What makes two types the same type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Identity {
    Written(NodeId, Kinds),
    /// One of several equal schemas in place.
    Twin(twins::Class, Kinds),
    /// With the union or the open enum that gives it its shape, which terms may not show.
    Combined(Terms, Kinds, Option<NodeId>),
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

impl<'l, 'g> Lowerer<'l, 'g> {
    fn new(
        logic: &'l mut Logic<'g>,
        options: &'l Options,
        declarations: &'l Declarations,
        apart: &'l FxHashSet<NodeId>,
    ) -> Self {
        let (speller, logic_graph) = (Speller::of(&options.edition), logic.graph);
        let mut lowerer = Lowerer {
            speller,
            short_names: ShortNames::of(logic.graph, &options.edition, speller),
            twins: twins::Twins::of(logic.graph, &options.edition),
            apart,
            declarations,
            written: written::Known::of(logic.graph),
            graph: logic.graph,
            logic,
            options,
            edition: &options.edition,
            model: Model::default(),
            progress: FxHashMap::default(),
            evidence: FxHashMap::default(),
            refinements: FxHashMap::default(),
            implied: FxHashMap::default(),
            tables: object::Known::of(logic_graph),
            named_depth: 0,
            work: 0,
        };
        lowerer.find_definitions_with_twins();
        lowerer
    }

    fn slot(&mut self, schema: SchemaId, hint: &Name) -> Slot {
        // A field costs memory in every later stage.
        self.logic.spend(64);
        let ty = self.lower(schema, hint);
        self.slot_of(ty, schema)
    }

    fn slot_of(&mut self, ty: Ty, schema: SchemaId) -> Slot {
        Slot { ty, schema, is_guarded: true, nodes: self.applying_nodes(schema), spelled: None }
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
        let used = schema;
        let (schema, definition) = self.origin(schema, kinds);
        if let Some(foreign) = self.replacement(schema).or_else(|| self.extern_type(schema, kinds))
        {
            return foreign;
        }
        if let Some(ty) = self.type_of_original((used, schema), kinds, hint) {
            return ty;
        }
        let identity = self.identity(schema, definition, kinds);
        let is_collection = self.is_collection(schema, kinds);
        let mut reserved = None;
        match self.progress.get(&identity) {
            Some(Progress::Done(ty)) => {
                let ty = ty.clone();
                if let (Identity::Twin(..), Ty::Named(id)) = (identity, &ty) {
                    self.share_with_twin(*id, (used, schema), kinds, hint);
                }
                return ty;
            }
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
                if let Identity::Twin(..) = identity {
                    self.twins.wait_for(id, (used, schema), hint);
                }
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
        let name = self.name_of_type((used, schema, definition), kinds, hint);
        let lowered = match self.edition.objects_are_tables {
            true => self.lower_kinds(schema, kinds, &name),
            false => self.lower_as_released(schema, kinds, &name),
        };
        self.named_depth -= usize::from(!is_collection);
        let reserved = match self.progress.get(&identity) {
            Some(Progress::Done(ty)) => return ty.clone(),
            Some(Progress::Started { reserved, .. }) => *reserved,
            None => None,
        };
        let ty = match lowered {
            Lowered::Plain(ty) if reserved.is_none() && !self.is_newtype(schema, kinds, &ty) => ty,
            lowered => {
                let id = reserved.unwrap_or_else(|| self.reserve());
                self.define(id, lowered, schema, kinds, &name);
                self.share_with_waiting_twins(id, kinds);
                Ty::Named(id)
            }
        };
        self.progress.insert(identity, Progress::Done(ty.clone()));
        ty
    }

    fn identity(
        &mut self,
        schema: SchemaId,
        definition: Option<SchemaId>,
        kinds: Kinds,
    ) -> Identity {
        let Some(node) = self.written_as(schema) else {
            let shape = self.shaping_node(schema, kinds);
            return Identity::Combined(self.logic.terms_of(schema), kinds, shape);
        };
        let may_be_shared = self.edition.equal_schemas_share_a_type
            && definition.is_none()
            && (!self.is_collection(schema, kinds) || self.is_empty_object(schema));
        let class = may_be_shared.then(|| self.twin_class(node, kinds)).flatten();
        class.map_or(Identity::Written(node, kinds), |class| Identity::Twin(class, kinds))
    }

    /// Whether a type that needs no name gets one all the same.
    fn is_newtype(&mut self, schema: SchemaId, kinds: Kinds, ty: &Ty) -> bool {
        self.wants_a_name(schema)
            || self.stands_apart(schema)
            || self.edition.definitions_keep_their_names
                && matches!(ty, Ty::String | Ty::Integer(_))
                && self.written_as(schema).is_some_and(|node| self.graph[node].is_definition())
                && self.is_all_of_its_type(schema, kinds)
    }

    /// Whether the type is sure to be a `Vec` or a map.
    fn is_collection(&mut self, schema: SchemaId, kinds: Kinds) -> bool {
        let terms = self.logic.terms_of(schema);
        if self.shaping_node(schema, kinds).is_some() {
            return false;
        }
        if kinds == Kinds::only(Kind::Array) {
            let positions = self.logic.positions(terms[Kind::Array]);
            return positions.prefix.is_empty()
                && !positions.rest.iter().any(|term| self.logic.is_rule(*term));
        }
        kinds == Kinds::only(Kind::Object) && {
            let term = if self.edition.objects_are_tables {
                self.object_term(schema)
            } else {
                terms[Kind::Object]
            };
            let members = self.logic.members(term);
            let is_one_map =
                members.matching.is_empty() || members.matching.len() == 1 && members.is_closed();
            members.keys.is_empty()
                && is_one_map
                && !members.rest.iter().any(|term| self.logic.is_rule(*term))
        }
    }

    fn is_empty_object(&mut self, schema: SchemaId) -> bool {
        let term = self.logic.term(schema, Kind::Object);
        self.unnamed_schema(&self.logic.members(term)) == SchemaId::NEVER
    }

    fn reserve(&mut self) -> TypeId {
        self.model.types.push(TypeDef::default());
        TypeId(self.model.types.len() - 1)
    }

    /// What the validators of a type accept. An inferred type holds fewer JSON types than that.
    fn judged(&mut self, schema: SchemaId, kinds: Kinds) -> SchemaId {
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
        let terms = self.logic.terms_of(schema);
        self.logic.schema_of(terms.within(judged))
    }

    fn define(
        &mut self,
        id: TypeId,
        lowered: Lowered,
        schema: SchemaId,
        kinds: Kinds,
        name: &Name,
    ) {
        let (terms, judged) = (self.logic.terms_of(schema), self.judged(schema, kinds));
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
        definition.is_guarded = true;
    }
}
