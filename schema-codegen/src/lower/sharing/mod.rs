//! Makes one type of several that are equal, under a name that is true of them all.
//!
//! Lowering gives each schema a type of its own. This pass compares the finished types:
//!
//! | file | decides |
//! |---|---|
//! | `classes` | which types are equal: in their fields, at any depth, and in their checks |
//! | `signature` | what of one type is compared |
//! | `definitions` | which definitions are copies of each other, and which types in place are a definition |
//! | `places` | which of the remaining types in place share one. Without a true name, they do not |
//!
//! It runs before `proof`, so it cannot remove a check.

mod classes;
mod definitions;
mod places;
mod signature;

use super::finish::held_types;
use super::naming::{Vocabulary, rename_with_inner_types};
use super::{Alias, Lowerer, Model, Naming, Rank, Ty, TypeId};
use crate::analyze::distinct;
use crate::graph::Graph;
use rustc_hash::FxHashSet;

/// What a type is to this pass.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    /// A root, or a type that an option selects. It is never shared.
    Fixed,
    Definition,
    /// A type in place, or that of an operation.
    Place,
    /// The enum of an object's cases, which goes where its struct goes.
    Part,
}

struct Sharer<'s> {
    model: &'s mut Model,
    graph: &'s Graph,
    vocabulary: Vocabulary,
    /// These three are by type.
    standings: Vec<Standing>,
    replacements: Vec<Option<TypeId>>,
    /// How many slots and names lead to it. With none it is not written, and is no place.
    uses: Vec<usize>,
}

impl Lowerer<'_, '_> {
    /// Afterwards, `exported` has the types that took their place.
    pub(super) fn share_equal_types(&mut self, exported: &mut [TypeId]) {
        let mut classes = self.equal_types();
        let mut sharer = Sharer::new(&mut self.model, self.graph, exported);
        // Two structs stay apart if one holds a `UserId` and the other an equal `OrderId`.
        let labels = sharer.label_by_definition(&classes);
        classes.split_by(|id| labels[id.0]);
        classes.refine(sharer.model);
        let (with_definitions, in_place): (Vec<_>, Vec<_>) = classes
            .into_groups()
            .into_iter()
            .partition(|group| !sharer.definitions_among(group).is_empty());
        with_definitions.iter().for_each(|group| sharer.share_definition(group));
        sharer.share_places(in_place);
        sharer.finish(exported);
    }
}

impl<'s> Sharer<'s> {
    fn new(model: &'s mut Model, graph: &'s Graph, exported: &[TypeId]) -> Self {
        let has_builder: FxHashSet<TypeId> = (model.aliases.iter())
            .filter(|alias| alias.node.is_some_and(|node| graph[node].custom.is_set()))
            .filter_map(|alias| alias.ty.generated())
            .collect();
        let standing = |id: TypeId| {
            let definition = &model[id];
            let is_selected = has_builder.contains(&id)
                || definition.sources.iter().any(|node| graph[*node].custom.is_set());
            match (definition.naming.rank, definition.schema) {
                _ if is_selected || model.roots.contains(&id) => Standing::Fixed,
                (Rank::Inline, None) => Standing::Part,
                (Rank::Given | Rank::Root, _) | (_, None) => Standing::Fixed,
                (Rank::OwnDefinition | Rank::OtherDefinition, _) => Standing::Definition,
                _ => Standing::Place,
            }
        };
        let standings = (0..model.types.len()).map(TypeId).map(standing).collect();
        let mut uses = vec![0; model.types.len()];
        let held = model.order.iter().flat_map(|id| held_by(model, *id));
        let named = model.aliases.iter().flat_map(|alias| held_types(&alias.ty));
        held.chain(named).chain(exported.iter().copied()).for_each(|id| uses[id.0] += 1);
        let (vocabulary, replacements) = (Vocabulary::of(model), vec![None; uses.len()]);
        Sharer { model, graph, vocabulary, standings, replacements, uses }
    }

    /// Lets `kept` serve in place of each other type. Their names stay, as aliases.
    fn merge(&mut self, kept: TypeId, group: &[TypeId], name: Option<String>) {
        for id in group.iter().filter(|id| **id != kept || name.is_some()) {
            self.add_alias(*id, kept);
        }
        for id in group.iter().copied().filter(|id| *id != kept) {
            let is_mixed = name.is_some() && self.docs(id) != self.docs(kept);
            self.model.types[kept.0].has_mixed_docs |= is_mixed;
            self.replacements[id.0] = Some(kept);
            self.uses[kept.0] += std::mem::take(&mut self.uses[id.0]);
            self.release_held_types(id);
        }
        if let Some(name) = name {
            self.vocabulary.take(&name);
            rename_with_inner_types(self.model, kept, name);
            let naming = &mut self.model.types[kept.0].naming;
            naming.rank = if naming.rank >= Rank::Operation { Rank::Shared } else { naming.rank };
        }
    }

    fn add_alias(&mut self, id: TypeId, kept: TypeId) {
        let definition = &self.model[id];
        let naming = Naming { title: None, ..definition.naming.clone() };
        let node = definition.sources.first().copied().filter(|node| self.graph[*node].is_named());
        let (name, ty) = (definition.name.clone(), Ty::Named(kept));
        self.model.aliases.push(Alias { name, naming, ty, node, place: None });
    }

    fn docs(&self, id: TypeId) -> Option<[&Option<String>; 2]> {
        let notes = self.model[id].nodes.iter().map(|node| &self.graph[*node].notes);
        notes.map(|it| [&it.title, &it.description]).find(|it| it.iter().any(|text| text.is_some()))
    }

    fn release_held_types(&mut self, id: TypeId) {
        for held in held_by(self.model, id) {
            let held = self.replacements[held.0].unwrap_or(held);
            if self.uses[held.0] > 0 {
                self.uses[held.0] -= 1;
                if self.uses[held.0] == 0 {
                    self.release_held_types(held);
                }
            }
        }
    }

    fn finish(self, exported: &mut [TypeId]) {
        let Sharer { model, replacements, .. } = self;
        let replace = |id: &mut TypeId| *id = replacements[id.0].unwrap_or(*id);
        for id in &model.order {
            let slots = model.types[id.0].shape.slots_mut().into_iter();
            slots.for_each(|slot| replace_in(&mut slot.ty, &replace));
        }
        model.aliases.iter_mut().for_each(|alias| replace_in(&mut alias.ty, &replace));
        exported.iter_mut().chain(model.definitions.iter_mut().map(|(_, id)| id)).for_each(replace);
        drop_repeated_aliases(model);
    }
}

fn held_by(model: &Model, id: TypeId) -> Vec<TypeId> {
    model[id].shape.slots().into_iter().flat_map(|slot| held_types(&slot.ty)).collect()
}

fn replace_in(ty: &mut Ty, replace: &impl Fn(&mut TypeId)) {
    match ty {
        Ty::Named(id) => replace(id),
        Ty::Map(key, inner) => {
            key.iter_mut().for_each(replace);
            replace_in(inner, replace);
        }
        Ty::List(inner) | Ty::Array(inner, _) | Ty::Nullable(inner) | Ty::Boxed(inner) => {
            replace_in(inner, replace)
        }
        _ => {}
    }
}

/// Two files may both define `Sample`, or `Tags` as a list of strings. One name then serves both.
fn drop_repeated_aliases(model: &mut Model) {
    let mut seen: rustc_hash::FxHashMap<String, Vec<Ty>> = Default::default();
    for alias in std::mem::take(&mut model.aliases) {
        let name = alias.naming.path.concat();
        match alias.ty {
            Ty::Named(id) if model[id].naming.path.concat() == name => {
                let definition = &mut model.types[id.0];
                definition.sources = distinct(definition.sources.iter().copied().chain(alias.node));
            }
            _ if seen.get(&name).is_some_and(|types| types.contains(&alias.ty)) => {}
            _ => {
                seen.entry(name).or_default().push(alias.ty.clone());
                model.aliases.push(alias);
            }
        }
    }
}
