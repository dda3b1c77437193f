//! The aliases of definitions, and the fields that use their names.
//!
//! With `Tags` as an alias of `Vec<String>`, a field that refers to it is declared as `Tags`. Only
//! the declaration differs, so every other step sees the type behind the name.

use super::{Lowerer, Ty, TypeId};
use crate::analyze::SchemaId;
use crate::edition::NAME_LETTERS;
use crate::graph::NodeId;
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::Kind;

/// By definition or place: the name of its alias, and the type behind that.
type Names = FxHashMap<NodeId, (String, Ty)>;

impl Lowerer<'_, '_> {
    /// Gives aliases to the definitions of other files that these types refer to.
    pub(super) fn alias_outside_definitions(&mut self, types: &[TypeId]) {
        let roots =
            self.graph.roots.iter().flat_map(|root| root.definitions.iter().chain(&root.node));
        let mut seen: FxHashSet<NodeId> = roots.copied().collect();
        for (mut ty, mut nodes) in self.slots_with_nodes(types) {
            loop {
                let definition = nodes.iter().copied().find(|node| self.graph[*node].is_named());
                if let Some(node) = definition.filter(|node| seen.insert(*node))
                    && self.is_type_of(node, without_null(&ty))
                {
                    self.lower_definition(node, false);
                }
                let Some(inner) = self.elements(without_null(&ty), &nodes) else { break };
                (ty, nodes) = inner;
            }
        }
    }

    pub(super) fn stands_apart(&self, schema: SchemaId) -> bool {
        self.written_as(schema).is_some_and(|node| self.apart.contains(&node))
    }

    /// The definitions whose alias has `Schema` methods that may accept what they do not. With
    /// `innermost_only`, one that builds on another of them waits, since it may be an alias of that.
    pub(super) fn lax_aliases(&mut self, innermost_only: bool) -> Vec<NodeId> {
        let mut lax = FxHashSet::default();
        for alias in &self.model.aliases {
            let judged = match &alias.ty {
                Ty::Foreign(path) => {
                    self.model.externs.get(path).filter(|it| it.plain.is_none()).map(|it| it.judged)
                }
                ty => ty.generated().and_then(|id| self.model[id].schema),
            };
            let Some((node, judged)) = alias.node.zip(judged) else { continue };
            let wanted = self.logic.node(node);
            if !(self.apart.contains(&node) || self.logic.schema_entails(judged, wanted)) {
                lax.insert(node);
            }
        }
        let waits = |node: NodeId| {
            let mut inner = self.sure_nodes_from(vec![node]).into_iter();
            innermost_only && inner.any(|other| other != node && lax.contains(&other))
        };
        lax.iter().copied().filter(|node| !waits(*node)).collect()
    }

    fn is_type_of(&mut self, definition: NodeId, ty: &Ty) -> bool {
        let (schema, name) = (self.logic.node(definition), self.name_at(definition));
        name.is_some_and(|name| without_null(&self.lower(schema, &name)) == ty)
    }

    pub(super) fn spell_aliases(&mut self) {
        let aliases = self.model.aliases.iter();
        let names: Names = aliases
            .filter_map(|alias| {
                Some((
                    alias.node.or(alias.place.filter(|_| alias.name.len() <= NAME_LETTERS))?,
                    (alias.name.clone(), alias.ty.clone()),
                ))
            })
            .collect();
        if names.is_empty() {
            return;
        }
        let mut spellings = self.slots_with_nodes(&self.model.order.clone()).into_iter();
        for id in self.model.order.clone() {
            let own = spellings.by_ref().take(self.model[id].shape.slots().len());
            let own: Vec<Ty> = own.map(|(ty, nodes)| self.spell(&ty, &nodes, &names)).collect();
            for (slot, spelled) in self.model.types[id.0].shape.slots_mut().into_iter().zip(own) {
                slot.spelled = (spelled != slot.ty).then_some(spelled);
            }
        }
    }

    fn slots_with_nodes(&self, types: &[TypeId]) -> Vec<(Ty, Vec<NodeId>)> {
        let slots = types.iter().flat_map(|id| self.model[*id].shape.slots());
        slots.map(|slot| (slot.ty.clone(), self.sure_nodes_from(slot.nodes.clone()))).collect()
    }

    /// An alias stands as a [`Ty::Foreign`], which is printed as it is.
    fn spell(&mut self, ty: &Ty, nodes: &[NodeId], names: &Names) -> Ty {
        let definition =
            nodes.iter().find(|node| self.graph[**node].is_named() || names.contains_key(node));
        match (ty, definition.and_then(|node| names.get(node))) {
            (_, Some((name, behind))) if behind == ty => Ty::Foreign(name.clone()),
            (Ty::Nullable(inner), _) => Ty::Nullable(Box::new(self.spell(inner, nodes, names))),
            (Ty::Boxed(inner), _) => Ty::Boxed(Box::new(self.spell(inner, nodes, names))),
            _ => match (ty, self.elements(ty, nodes)) {
                (Ty::List(_), Some((item, nodes))) => {
                    Ty::List(Box::new(self.spell(&item, &nodes, names)))
                }
                (Ty::Array(_, length), Some((item, nodes))) => {
                    Ty::Array(Box::new(self.spell(&item, &nodes, names)), *length)
                }
                (Ty::Map(key, _), Some((value, nodes))) if !matches!(value, Ty::Any(_)) => {
                    Ty::Map(*key, Box::new(self.spell(&value, &nodes, names)))
                }
                _ => ty.clone(),
            },
        }
    }

    /// The type and the nodes of a list's items or a map's values.
    fn elements(&mut self, ty: &Ty, nodes: &[NodeId]) -> Option<(Ty, Vec<NodeId>)> {
        let (Ty::List(inner) | Ty::Array(inner, _) | Ty::Map(_, inner)) = ty else { return None };
        let schemas: Vec<SchemaId> = nodes.iter().map(|node| self.logic.node(*node)).collect();
        let schema = self.logic.all_schemas(schemas);
        let elements = if let Ty::List(_) | Ty::Array(..) = ty {
            let term = self.logic.term(schema, Kind::Array);
            self.logic.positions(term).items
        } else {
            let term = self.logic.term(schema, Kind::Object);
            self.unnamed_schema(&self.logic.members(term))
        };
        Some(((**inner).clone(), self.sure_nodes(elements)))
    }
}

fn without_null(ty: &Ty) -> &Ty {
    if let Ty::Nullable(inner) = ty { inner } else { ty }
}
