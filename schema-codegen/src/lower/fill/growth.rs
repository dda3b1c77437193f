//! A default that is an object gets the defaults of its own members, and so on inwards. This finds
//! those where that has no end, and the sections where it brings nothing.

use super::facts::records;
use super::{Candidate, Home};
use crate::analyze::Logic;
use crate::lower::literals::Reader;
use crate::lower::{Init, Model, Withheld};
use rustc_hash::FxHashMap;

/// As for `with_defaults`.
const MOST_VALUES: usize = 10_000;

pub(super) fn check(model: &Model, logic: &mut Logic<'_>, candidates: &mut Vec<Candidate>) {
    let homes: FxHashMap<Home, usize> =
        candidates.iter().enumerate().map(|(at, it)| (it.home, at)).collect();
    // For each candidate, those that its value lacks.
    let mut inner = vec![Vec::new(); candidates.len()];
    let mut has_defaults = Vec::from_iter(candidates.iter().map(|it| !it.is_section));
    for (at, candidate) in candidates.iter_mut().enumerate() {
        let Home::Field(place, index) = candidate.home else { continue };
        let ty = &model.record_at(place).fields[index].slot.ty;
        match Reader::new(model, logic).read(ty, &candidate.value) {
            Some(value) => lacking(model, &value, &mut |home| inner[at].extend(homes.get(&home))),
            None => _ = candidate.withheld.get_or_insert(Withheld::Unwritable),
        }
        let is_filled_tag = |id| model.tags.iter().any(|((own, _), it)| *own == id && it.is_with());
        has_defaults[at] |= ty.leaf().generated().is_some_and(is_filled_tag);
    }

    let is_filled = Vec::from_iter(candidates.iter().map(|it| it.withheld.is_none()));
    for (at, candidate) in candidates.iter_mut().enumerate() {
        if is_filled[at] && reaches(&inner, at, |it| is_filled[it], |it| it == at) {
            candidate.withheld = Some(Withheld::Endless);
        }
    }
    let mut sizes = vec![None; candidates.len()];
    (0..candidates.len()).for_each(|at| _ = size(at, &inner, candidates, &mut sizes));

    let is_filled = Vec::from_iter(candidates.iter().map(|it| it.withheld.is_none()));
    let brings_defaults = |at: usize| {
        has_defaults[at] || reaches(&inner, at, |it| is_filled[it], |it| has_defaults[it])
    };
    let mut flags = (0..candidates.len()).map(brings_defaults);
    candidates.retain(|_| flags.next() == Some(true));
}

/// Calls `found` with the home of each member that is absent from a value.
fn lacking(model: &Model, value: &Init, found: &mut dyn FnMut(Home)) {
    match value {
        Init::Some(inner) | Init::Boxed(inner) => lacking(model, inner, found),
        Init::List(items) | Init::Array(items) => {
            items.iter().for_each(|item| lacking(model, item, found))
        }
        Init::Map(entries) => entries.iter().for_each(|(_, value)| lacking(model, value, found)),
        Init::Build(id, variant, fields) => {
            let position = records(&model[*id].shape).iter().position(|(_, own)| own == variant);
            for (index, field) in fields.iter().enumerate() {
                match (field, position) {
                    (Init::None, Some(position)) => found(Home::Field((*id, position), index)),
                    _ => lacking(model, field, found),
                }
            }
            if variant.is_some()
                && model.tags.iter().any(|((own, _), it)| own == id && it.is_with())
            {
                found(Home::Tag(*id));
            }
        }
        _ => {}
    }
}

/// Whether a way through the candidates that `may_pass` leads from `start` to a goal.
fn reaches(
    inner: &[Vec<usize>],
    start: usize,
    may_pass: impl Fn(usize) -> bool,
    is_goal: impl Fn(usize) -> bool,
) -> bool {
    let (mut pending, mut seen) = (inner[start].clone(), rustc_hash::FxHashSet::default());
    while let Some(at) = pending.pop() {
        if may_pass(at) && seen.insert(at) {
            if is_goal(at) {
                return true;
            }
            pending.extend(&inner[at]);
        }
    }
    false
}

/// How many members a candidate adds. One that would add too many is withheld.
fn size(
    at: usize,
    inner: &[Vec<usize>],
    candidates: &mut [Candidate],
    sizes: &mut [Option<usize>],
) -> usize {
    if candidates[at].withheld.is_some() {
        return 0;
    }
    let known = sizes[at].unwrap_or_else(|| {
        1 + inner[at].iter().map(|it| size(*it, inner, candidates, sizes)).sum::<usize>()
    });
    sizes[at] = Some(known);
    if known > MOST_VALUES {
        candidates[at].withheld = Some(Withheld::Endless);
        return 0;
    }
    known
}
