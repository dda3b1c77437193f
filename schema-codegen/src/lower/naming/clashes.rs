//! Definitions that would have one name get a word for what tells them apart.
//!
//! | written | names |
//! |---|---|
//! | `Sample` in the root's file and in `upload.json` | `Sample`, `UploadSample` |
//! | `v1/seat.json` and `v2/seat.json` | `SeatV1`, `SeatV2` |
//! | `shop/item.json` and `stock/item.json` | `ShopItem`, `StockItem` |
//! | `row` in the `$defs` of `books` and of `discs` | `BooksRow`, `DiscsRow` |
//! | `Tag`, and a list `tag` | `Tag`, `TagList` |
//! | `userId` and `user_id` | `UserId`, `UserIdSnake` |

use super::definitions::version_word;
use super::styles::style_words;
use super::types::is_reserved;
use crate::analyze::group_by;
use crate::graph::NodeId;
use crate::load::pointer;
use crate::lower::finish::held_types;
use crate::lower::{Lowerer, Model, Rank, Shape, Ty, TypeId};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy)]
enum Owner {
    Type(TypeId),
    Alias(usize),
}

/// A definition's claim to a name.
struct Claim {
    owner: Owner,
    rank: Rank,
    /// For each way to tell it from others, its name then. The first three are about its place.
    others: [Option<String>; 6],
}

impl Lowerer<'_, '_> {
    pub(in crate::lower) fn tell_definitions_apart(&mut self) {
        let model = &self.model;
        let types =
            model.order.iter().map(|id| (&model[*id].name, &model[*id].naming, Owner::Type(*id)));
        let aliases = model
            .aliases
            .iter()
            .enumerate()
            .map(|(at, it)| (&it.name, &it.naming, Owner::Alias(at)));
        let named =
            Vec::from_iter(types.chain(aliases).filter(|(_, it, _)| it.rank != Rank::Inline));
        let mut taken: FxHashSet<String> = named.iter().map(|(name, ..)| (*name).clone()).collect();
        let definitions = named.into_iter().filter(|(_, naming, _)| naming.rank < Rank::Operation);
        let mut renames = Vec::new();
        for (name, owners) in group_by(definitions.map(|(name, _, owner)| (name, owner))) {
            if owners.len() == 1 {
                continue;
            }
            let mut claims =
                Vec::from_iter(owners.into_iter().map(|owner| self.claim(owner, name)));
            claims.sort_by_key(|claim| claim.rank);
            // Of equals in different places, none has the better claim.
            let has_winner =
                claims[0].rank < claims[1].rank || claims[0].others[..4] == claims[1].others[..4];
            for (index, claim) in claims.iter().enumerate().skip(usize::from(has_winner)) {
                let is_its_own = |(way, name): &(usize, &Option<String>)| {
                    claims
                        .iter()
                        .enumerate()
                        .all(|(at, it)| at == index || it.others[*way] != **name)
                };
                let ways = claim.others.iter().enumerate();
                let is_free = |name: &&String| !is_reserved(name) && taken.insert((*name).clone());
                let mut names =
                    ways.clone().filter(is_its_own).chain(ways).filter_map(|(_, it)| it.as_ref());
                renames.extend(names.find(is_free).map(|name| (claim.owner, name.clone())));
            }
        }
        for (owner, name) in renames {
            match owner {
                Owner::Type(id) => rename_with_inner_types(&mut self.model, id, name),
                Owner::Alias(at) => {
                    let alias = &mut self.model.aliases[at];
                    let path = std::mem::replace(&mut alias.naming.path, vec![name.clone()]);
                    let held = held_types(&alias.ty);
                    alias.name.clone_from(&name);
                    move_paths(&mut self.model, held, &path, &name);
                }
            }
        }
    }

    fn claim(&self, owner: Owner, name: &str) -> Claim {
        let (naming, node, shape) = match owner {
            Owner::Type(id) => {
                let definition = &self.model[id];
                let mut nodes = definition.sources.iter().chain(&definition.nodes).copied();
                let node = nodes.find(|node| self.graph[*node].is_named());
                (&definition.naming, node, shape_word(&self.model, &Ty::Named(id)))
            }
            Owner::Alias(at) => {
                let alias = &self.model.aliases[at];
                (&alias.naming, alias.node, shape_word(&self.model, &alias.ty))
            }
        };
        let before = |word: Option<String>| {
            Some(word.filter(|it| !it.is_empty() && !name.starts_with(it))? + name)
        };
        let after = |word: Option<String>| Some(format!("{name}{}", word?));
        let folders = || {
            node.into_iter().flat_map(|node| self.graph[node].origin.document.rsplit('/').skip(1))
        };
        let folder =
            folders().find(|it| it.starts_with(char::is_alphabetic) && version_word(it).is_none());
        let key = node.and_then(|node| self.graph[node].name());
        let others = match naming.rank {
            Rank::Given => Default::default(),
            rank => [
                before(Some(naming.qualifier.clone())),
                after(folders().find_map(version_word)),
                before(folder.map(|folder| self.speller.type_word(folder))),
                before(node.and_then(|node| self.enclosing_definition(node))),
                after(Some(if rank == Rank::Root { "Root" } else { shape }.to_owned())),
                after(key.map(|key| style_words(key).concat())),
            ],
        };
        // A root that is only a reference gives way to the definitions.
        let is_alias_of_root = naming.rank == Rank::Root && matches!(owner, Owner::Alias(_));
        Claim { owner, rank: if is_alias_of_root { Rank::Operation } else { naming.rank }, others }
    }

    /// `Books` for `/$defs/books/$defs/row`.
    fn enclosing_definition(&self, node: NodeId) -> Option<String> {
        let mut outer = Vec::from_iter(pointer::segments(&self.graph[node].origin.pointer));
        outer.pop();
        let keywords = ["$defs", "definitions", "properties", "components", "schemas", "items"];
        let is_name = |it: &&str| !keywords.contains(it) && it.parse::<u8>().is_err();
        outer.iter().map(|it| &**it).rfind(is_name).map(|key| self.speller.type_word(key))
    }
}

fn shape_word(model: &Model, ty: &Ty) -> &'static str {
    match ty {
        Ty::Named(id) => match &model[*id].shape {
            Shape::Struct(_) => "Object",
            Shape::Tuple(_) => "Tuple",
            Shape::Enum(shape) if shape.is_of_values() => "Kind",
            Shape::Enum(_) => "Choice",
            Shape::Newtype(slot) if slot.ty.generated().is_none() => shape_word(model, &slot.ty),
            Shape::Newtype(_) | Shape::Unit => "Value",
        },
        Ty::List(_) | Ty::Array(..) => "List",
        Ty::Map(..) => "Map",
        Ty::String => "String",
        Ty::Integer(_) => "Integer",
        Ty::Float => "Number",
        Ty::Bool => "Boolean",
        _ => "Value",
    }
}

/// The types in place inside it start with the new name too.
pub(in crate::lower) fn rename_with_inner_types(model: &mut Model, id: TypeId, name: String) {
    let definition = &mut model.types[id.0];
    let path = std::mem::replace(&mut definition.naming.path, vec![name.clone()]);
    definition.name.clone_from(&name);
    let slots = definition.shape.slots().into_iter();
    let held = slots.flat_map(|slot| held_types(&slot.ty)).collect();
    move_paths(model, held, &path, &name);
}

fn move_paths(model: &mut Model, mut pending: Vec<TypeId>, from: &[String], to: &str) {
    let mut seen = FxHashSet::default();
    while let Some(id) = pending.pop() {
        let definition = &mut model.types[id.0];
        let naming = &mut definition.naming;
        if naming.rank == Rank::Inline && naming.path.starts_with(from) && seen.insert(id) {
            naming.path.splice(..from.len(), [to.to_owned()]);
            pending.extend(definition.shape.slots().into_iter().flat_map(|it| held_types(&it.ty)));
        }
    }
}
