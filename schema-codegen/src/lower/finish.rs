//! The steps that need every type to be known: which are used, and where reading must validate.

use super::naming::{name_items_in_the_singular, name_places, name_types, tell_variants_apart};
use super::{Lowerer, Model, Ty, TypeId, boxing, depth, proof};
use crate::diagnostic::Diagnostic;
use rustc_hash::FxHashSet;

impl Lowerer<'_, '_> {
    pub(super) fn keep_reachable(&mut self, exported: &[TypeId]) {
        depth::cut_deep_types(&mut self.model, exported);
        self.keep_used_types(exported);
        if self.edition.definitions_keep_their_names {
            self.alias_outside_definitions(&self.model.order.clone());
            self.keep_used_types(exported);
        }
    }

    pub(super) fn finish(mut self, mut exported: Vec<TypeId>) -> Result<Model, Diagnostic> {
        if self.edition.items_are_singular {
            name_items_in_the_singular(&mut self.model);
        }
        if self.edition.finished_types_are_shared {
            self.share_equal_types(&mut exported);
            self.keep_used_types(&exported);
        }
        if self.edition.words_before_numbers {
            self.tell_definitions_apart();
            tell_variants_apart(&mut self.model, self.speller);
        }
        if self.edition.short_type_names {
            name_places(&mut self.model, self.speller);
        }
        name_types(&mut self.model, self.edition)?;
        self.check_renames()?;
        self.rename_members()?;
        self.read_null_as_absent();
        self.box_cycles_through_modules();
        boxing::add_boxes(&mut self.model, self.edition);
        self.keep_used_externs();
        if self.options.fills_defaults {
            self.fill_defaults();
        }
        self.add_defaults();
        self.add_api()?;
        if self.edition.definitions_keep_their_names {
            self.spell_aliases();
        }
        if !self.options.guards_everything {
            proof::drop_needless_checks(&mut self.model, self.logic);
        }
        Ok(self.model)
    }

    fn keep_used_externs(&mut self) {
        let Model { types, order, externs, .. } = &mut self.model;
        let slots = order.iter().flat_map(|id| types[id.0].shape.slots());
        let used: FxHashSet<&String> = slots
            .filter_map(
                |slot| if let Ty::Foreign(path) = slot.ty.leaf() { Some(path) } else { None },
            )
            .collect();
        externs.retain(|path, _| used.contains(path));
    }

    /// The alias of a definition keeps its type in use. That of a place does not.
    fn keep_used_types(&mut self, exported: &[TypeId]) {
        let of_definitions = self.model.aliases.iter().filter(|alias| alias.node.is_some());
        let mut starts = exported.to_vec();
        starts.extend(of_definitions.flat_map(|alias| held_types(&alias.ty)));
        self.model.order = used_types(&self.model, &starts);
        let used: FxHashSet<TypeId> = self.model.order.iter().copied().collect();
        self.model.aliases.retain(|alias| alias.ty.generated().is_none_or(|id| used.contains(&id)));
    }
}

/// Each type before those that it holds.
fn used_types(model: &Model, exported: &[TypeId]) -> Vec<TypeId> {
    let (mut is_used, mut order) = (vec![false; model.types.len()], Vec::new());
    let mut pending: Vec<TypeId> = exported.iter().rev().copied().collect();
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut is_used[id.0], true) {
            continue;
        }
        order.push(id);
        pending.extend(
            model[id].shape.slots().into_iter().rev().flat_map(|slot| held_types(&slot.ty)),
        );
    }
    order
}

/// The generated types in a type: those of its maps' keys, and its innermost one.
pub(super) fn held_types(mut ty: &Ty) -> Vec<TypeId> {
    let mut held = Vec::new();
    while let Ty::List(inner)
    | Ty::Array(inner, _)
    | Ty::Map(_, inner)
    | Ty::Nullable(inner)
    | Ty::Boxed(inner) = ty
    {
        held.extend(if let Ty::Map(key, _) = ty { *key } else { None });
        ty = inner;
    }
    held.extend(ty.generated());
    held
}
