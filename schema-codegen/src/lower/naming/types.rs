//! Distinct names for the types of one module.

use super::members::Taken;
use super::words::Speller;
use crate::analyze::group_by;
use crate::diagnostic::{Diagnostic, code};
use crate::edition::Edition;
use crate::lower::{Model, Naming, Rank, TypeId};
use rustc_hash::FxHashSet;

/// What the glob import of the module must not shadow.
const RESERVED: &str = "Self Option Some None Result Ok Err String Vec Box Default From Into TryFrom TryInto Clone Copy Send Sync \
    Sized Unpin Drop Fn FnMut FnOnce AsyncFn AsyncFnMut AsyncFnOnce Eq Ord PartialEq PartialOrd AsRef AsMut Iterator IntoIterator \
    FromIterator Extend DoubleEndedIterator ExactSizeIterator ToOwned ToString Future IntoFuture";

pub(super) fn is_reserved(name: &str) -> bool {
    RESERVED.split_ascii_whitespace().any(|reserved| reserved == name)
}

/// Gives each name to the type with the best claim to it, whatever the order of the schema.
pub(in crate::lower) fn name_types(model: &mut Model, edition: &Edition) -> Result<(), Diagnostic> {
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
    let contested: FxHashSet<&str> =
        waiting.iter().map(|id: &TypeId| &*model.types[id.0].name).collect();
    let mut waiting_aliases = Vec::new();
    for alias in std::mem::take(&mut model.aliases) {
        let name = &alias.name;
        if !is_reserved(name) && !contested.contains(&**name) && taken.try_take(name) {
            model.aliases.push(alias);
        } else if edition.definitions_keep_their_names {
            waiting_aliases.push(alias);
        }
    }
    for id in waiting {
        let definition = &mut model.types[id.0];
        definition.name = take_qualified(&mut taken, &definition.name, &definition.naming);
    }
    for mut alias in waiting_aliases {
        alias.name = take_qualified(&mut taken, &alias.name, &alias.naming);
        model.aliases.push(alias);
    }
    if let Some(root) = model.roots.first().filter(|_| model.module.is_empty()) {
        model.module.clone_from(&model.types[root.0].name);
    }
    model.module = format!("{}_types", Speller::of(edition).snake(&model.module));
    Ok(())
}

fn take_qualified(
    taken: &mut Taken,
    name: &str,
    Naming { rank, qualifier, .. }: &Naming,
) -> String {
    let qualified = match rank {
        Rank::Root if is_reserved(name) => format!("{name}Schema"),
        _ if name.starts_with(qualifier) && !is_reserved(name) => name.to_owned(),
        _ => format!("{qualifier}{name}"),
    };
    let qualified = if is_reserved(&qualified) { format!("{qualified}Type") } else { qualified };
    taken.take(&qualified, "")
}
