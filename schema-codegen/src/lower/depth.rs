//! Keeps types shallow enough for rustc, which follows nested types only 128 steps by default.

use super::{Fallback, Model, Reason, Ty, TypeId};
use crate::edition;

/// Where a type would lie too deep below the outermost one, its place holds a `Value`.
pub(super) fn cut_deep_types(model: &mut Model, exported: &[TypeId]) {
    let (mut is_seen, mut order) = (vec![false; model.types.len()], Vec::new());
    exported.iter().for_each(|id| holders_last(model, *id, &mut is_seen, &mut order));
    let mut depths = vec![0; model.types.len()];
    let mut is_done = vec![false; model.types.len()];
    for id in order.into_iter().rev() {
        is_done[id.0] = true;
        let is_part: Vec<bool> = model[id]
            .shape
            .slots()
            .iter()
            .map(|slot| matches!(slot.ty, Ty::Named(inner) if model[inner].schema.is_none()))
            .collect();
        for (slot, is_part) in model.types[id.0].shape.slots_mut().into_iter().zip(is_part) {
            // One step for the type, and one for the `Option` of a field.
            let (mut depth, mut ty) = (depths[id.0] + 2, &mut slot.ty);
            while depth <= edition::NESTING_STEPS || is_part {
                (depth, ty) = match ty {
                    Ty::List(inner) | Ty::Map(_, inner) => (depth + 3, &mut **inner),
                    Ty::Nullable(inner) | Ty::Array(inner, _) => (depth + 1, &mut **inner),
                    _ => break,
                };
            }
            match ty {
                // rustc stops at a type that it has met on the way.
                Ty::Named(inner) if is_done[inner.0] => {}
                Ty::Named(inner) if depth <= edition::NESTING_STEPS || is_part => {
                    depths[inner.0] = depths[inner.0].max(depth)
                }
                Ty::Named(_) | Ty::List(_) | Ty::Array(..) | Ty::Map(..) => {
                    *ty = Ty::Any(Fallback {
                        reason: Reason::TooDeep,
                        node: slot.nodes.first().copied(),
                    })
                }
                _ => {}
            }
        }
    }
}

fn holders_last(model: &Model, id: TypeId, is_seen: &mut [bool], order: &mut Vec<TypeId>) {
    if !std::mem::replace(&mut is_seen[id.0], true) {
        for slot in model[id].shape.slots() {
            if let Ty::Named(inner) = slot.ty.leaf() {
                holders_last(model, *inner, is_seen, order);
            }
        }
        order.push(id);
    }
}
