//! Distinct names for the types of one module.

use super::members::Taken;
use super::words::snake;
use crate::analyze::group_by;
use crate::diagnostic::{Diagnostic, code};
use crate::lower::{Model, Rank, TypeId};

/// What the glob import of the module must not shadow.
const RESERVED: &str = "Self Option Some None Result Ok Err String Vec Box Default From Into TryFrom TryInto Clone Copy Send Sync \
    Sized Unpin Drop Fn FnMut FnOnce AsyncFn AsyncFnMut AsyncFnOnce Eq Ord PartialEq PartialOrd AsRef AsMut Iterator IntoIterator \
    FromIterator Extend DoubleEndedIterator ExactSizeIterator ToOwned ToString Future IntoFuture";

fn is_reserved(name: &str) -> bool {
    RESERVED.split_ascii_whitespace().any(|reserved| reserved == name)
}

/// Gives each name to the type with the best claim to it, whatever the order of the schema.
pub(in crate::lower) fn name_types(model: &mut Model) -> Result<(), Diagnostic> {
    let mut taken = Taken::default();
    let claims: Vec<TypeId> = model.order.clone();
    let mut waiting = Vec::new();
    for (name, mut ids) in group_by(claims.into_iter().map(|id| (model[id].name.clone(), id))) {
        ids.sort_by_key(|id| model[*id].naming.rank);
        let (best, second) = (&model[ids[0]].naming, ids.get(1).map(|id| &model[*id].naming));
        if best.rank == Rank::Given
            && (is_reserved(&name) || second.is_some_and(|second| second.rank == Rank::Given))
        {
            let reason = if is_reserved(&name) {
                "the generated code needs that name"
            } else {
                "another type is given that name"
            };
            return Err(Diagnostic::error(
                code::INVALID_OPTION,
                format!("no type can be named `{name}`: {reason}"),
            )
            .help("choose another name"));
        }
        // Equal definitions of two files both get their file's name.
        let is_tie = second
            .is_some_and(|second| second.rank == best.rank && second.qualifier != best.qualifier);
        let has_winner = !is_tie && !is_reserved(&name) && taken.try_take(&name);
        waiting.extend(&ids[usize::from(has_winner)..]);
    }
    let mut aliases = std::mem::take(&mut model.aliases);
    aliases.retain(|(name, id)| {
        model.order.contains(id)
            && !is_reserved(name)
            && !waiting.iter().any(|id| model[*id].name == *name)
            && taken.try_take(name)
    });
    model.aliases = aliases;
    for id in waiting {
        let definition = &mut model.types[id.0];
        let (name, qualifier) = (&definition.name, &definition.naming.qualifier);
        let qualified = match definition.naming.rank {
            Rank::Root if is_reserved(name) => format!("{name}Schema"),
            _ if name.starts_with(qualifier) && !is_reserved(name) => name.clone(),
            _ => format!("{qualifier}{name}"),
        };
        let qualified =
            if is_reserved(&qualified) { format!("{qualified}Type") } else { qualified };
        definition.name = taken.take(&qualified, "");
    }
    if let Some(root) = model.roots.first().filter(|_| model.module.is_empty()) {
        model.module.clone_from(&model.types[root.0].name);
    }
    model.module = format!("{}_types", snake(&model.module));
    Ok(())
}
