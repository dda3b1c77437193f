//! A tag with a default: an object without it is read as the variant of that default.

use super::facts::{parts, records};
use super::{Candidate, Home};
use crate::graph::Literal;
use crate::lower::{Choice, Enum, Fill, Model, Payload, Record, Role, Shape, TypeId, Withheld};
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::Kind;

/// The choice among the variants for objects.
fn for_objects(choice: &Choice) -> &Choice {
    let Choice::ByKind(arms) = choice else { return choice };
    arms.iter().find(|(kinds, _)| kinds.has(Kind::Object)).map_or(choice, |(_, arm)| arm)
}

/// The key that picks the variant, if an object may lack it.
pub(super) fn optional_tag(choice: &Choice) -> Option<&str> {
    match for_objects(choice) {
        Choice::ByTag { path, absent, .. } if !matches!(**absent, Choice::Impossible) => {
            <&[String; 1]>::try_from(&path[..]).ok().map(|[key]| key.as_str())
        }
        _ => None,
    }
}

fn arm_for<'c>(choice: &'c Choice, value: &Literal) -> &'c Choice {
    let Choice::ByTag { named, other, .. } = choice else { return choice };
    named.iter().find(|(values, _)| values.contains(value)).map_or(other, |(_, arm)| arm)
}

/// Gives the enums whose variants may now be out of use.
pub(super) fn redirect(model: &mut Model, candidates: &mut [Candidate]) -> Vec<TypeId> {
    let withheld_fields = candidates.iter().filter(|it| it.withheld.is_some());
    let withheld: FxHashSet<Home> = withheld_fields.map(|it| it.home).collect();
    let mut redirected = Vec::new();
    for candidate in candidates.iter() {
        let Home::Tag(id) = candidate.home else { continue };
        let is_agreed =
            homes_around(model, id, &candidate.key).iter().all(|it| !withheld.contains(it));
        if candidate.withheld.is_none() && is_agreed && send_absent(model, id, candidate).is_some()
        {
            redirected.push(id);
        }
    }
    withhold_other_tags(model, candidates);
    for candidate in candidates {
        if let (Home::Tag(id), false) =
            (candidate.home, redirected.contains(&candidate.home.owner()))
        {
            let reason = candidate.withheld.unwrap_or(Withheld::Variant);
            model.tags.insert((id, candidate.key.clone()), Fill::Withheld(reason));
        }
    }
    redirected
}

/// The fields with this key in the records that hold a part.
fn homes_around(model: &Model, part: TypeId, key: &str) -> Vec<Home> {
    let mut homes = Vec::new();
    for id in model.order.iter().filter(|_| model[part].schema.is_none()) {
        let records = model[*id].shape.records().into_iter().enumerate();
        for (position, record) in records.filter(|(_, it)| parts(it).any(|held| held == part)) {
            homes.extend(field_of(record, key).map(|index| Home::Field((*id, position), index)));
        }
    }
    homes
}

fn field_of(record: &Record, key: &str) -> Option<usize> {
    record.fields.iter().position(|field| field.key() == Some(key))
}

/// `None` where a variant of the default wraps a type that has the tag as a member of its own.
fn send_absent(model: &mut Model, id: TypeId, tag: &Candidate) -> Option<()> {
    let Shape::Enum(Enum { variants, choice, .. }) = &mut model.types[id.0].shape else {
        return None;
    };
    let arm = arm_for(for_objects(choice), &tag.value).clone();
    let supplies_tag = |index: &usize| match &variants[*index].payload {
        Payload::Record(record) => {
            parts(record).next().is_none()
                || field_of(record, &tag.key).is_some()
                || record.constants.iter().any(|(key, _)| *key == tag.key)
        }
        _ => {
            variants[*index].tags.iter().any(|(key, _)| *key == tag.key)
                || variants[*index].outer_keys.contains(&tag.key)
        }
    };
    let has_tests = arm.flatten().iter().any(|it| !it.tests().is_empty());
    if has_tests || arm.variants().is_empty() || !arm.variants().iter().all(supplies_tag) {
        return None;
    }
    for index in arm.variants() {
        if let Payload::Record(record) = &mut variants[index].payload
            && let Some(field) = field_of(record, &tag.key).map(|at| &mut record.fields[at])
        {
            field.role = Role::Required(tag.key.clone());
            field.fill = Some(Fill::With(tag.value.clone()));
        }
    }
    let choice = match choice {
        Choice::ByKind(arms) => &mut arms.iter_mut().find(|(kinds, _)| kinds.has(Kind::Object))?.1,
        choice => choice,
    };
    let Choice::ByTag { absent, .. } = choice else { return None };
    **absent = arm;
    model.tags.insert((id, tag.key.clone()), Fill::With(tag.value.clone()));
    Some(())
}

/// A field must not be filled with a tag that stands for another variant than the one that was read.
fn withhold_other_tags(model: &Model, candidates: &mut [Candidate]) {
    let homes: FxHashMap<Home, usize> =
        candidates.iter().enumerate().map(|(at, it)| (it.home, at)).collect();
    for id in &model.order {
        let Shape::Enum(shape) = &model[*id].shape else { continue };
        for choice in shape.choice.flatten() {
            let Choice::ByTag { path, absent, .. } = choice else { continue };
            for variant in absent.variants() {
                let mut found = homes_around(model, *id, &path[0]);
                found.extend(homes_in_variant(model, *id, variant, &path[0]));
                for (depth, home) in along(model, found, &path[1..]) {
                    let Some(candidate) = homes.get(&home).map(|at| &mut candidates[*at]) else {
                        continue;
                    };
                    let is_tag = depth == path.len() - 1;
                    let stays =
                        is_tag && arm_for(choice, &candidate.value).variants().contains(&variant);
                    if !stays && (is_tag || !candidate.is_section) {
                        candidate.withheld.get_or_insert(Withheld::Variant);
                    }
                }
            }
        }
    }
}

fn homes_in_variant(model: &Model, id: TypeId, variant: usize, key: &str) -> Vec<Home> {
    let Shape::Enum(shape) = &model[id].shape else { return Vec::new() };
    if let Payload::Wrapped(slot) = &shape.variants[variant].payload {
        return slot.ty.generated().map_or_else(Vec::new, |inner| homes_in(model, inner, key));
    }
    let mut records = records(&model[id].shape).into_iter().enumerate();
    let own = records.find(|(_, (_, index))| *index == Some(variant));
    Vec::from_iter(
        own.and_then(|(at, (record, _))| Some(Home::Field((id, at), field_of(record, key)?))),
    )
}

/// The fields with this key in a type, its parts and the types that it wraps.
fn homes_in(model: &Model, id: TypeId, key: &str) -> Vec<Home> {
    let (mut pending, mut seen, mut homes) = (vec![id], FxHashSet::default(), Vec::new());
    while let Some(id) = pending.pop() {
        if !seen.insert(id) {
            continue;
        }
        for (position, record) in model[id].shape.records().into_iter().enumerate() {
            homes.extend(field_of(record, key).map(|index| Home::Field((id, position), index)));
            pending.extend(parts(record));
        }
        if let Shape::Enum(shape) = &model[id].shape {
            pending.extend(shape.variants.iter().filter_map(|variant| match &variant.payload {
                Payload::Wrapped(slot) => slot.ty.generated(),
                _ => None,
            }));
        }
    }
    homes
}

/// These fields, and those that the rest of a path leads to, each with its depth.
fn along(model: &Model, mut level: Vec<Home>, rest: &[String]) -> Vec<(usize, Home)> {
    let mut found = Vec::from_iter(level.iter().map(|home| (0, *home)));
    for (depth, key) in rest.iter().enumerate() {
        let inner = level.iter().filter_map(|home| match *home {
            Home::Field(place, index) => {
                model.record_at(place).fields[index].slot.ty.leaf().generated()
            }
            Home::Tag(_) => None,
        });
        level = inner.flat_map(|id| homes_in(model, id, key)).collect();
        found.extend(level.iter().map(|home| (depth + 1, *home)));
    }
    found
}

/// Drops the variants that only an absent tag led to.
pub(super) fn remove_variants(model: &mut Model, enums: Vec<TypeId>) {
    for id in enums {
        let Shape::Enum(shape) = &mut model.types[id.0].shape else { continue };
        let used = shape.choice.variants();
        let is_kept = Vec::from_iter(shape.variants.iter().enumerate().map(|(index, variant)| {
            used.contains(&index) || matches!(variant.payload, Payload::Constant(_))
        }));
        let renumber =
            |index: &mut usize| *index = is_kept[..*index].iter().filter(|it| **it).count();
        renumber_choice(&mut shape.choice, &renumber);
        let mut flags = is_kept.iter();
        shape.variants.retain(|_| flags.next() == Some(&true));
        shape.default = match for_objects(&shape.choice) {
            Choice::ByTag { absent, .. } => match **absent {
                Choice::Variant(index) => shape.default.map(|_| index),
                _ => None,
            },
            _ => None,
        };
    }
}

fn renumber_choice(choice: &mut Choice, renumber: &dyn Fn(&mut usize)) {
    match choice {
        Choice::Impossible | Choice::ByValue => {}
        Choice::Variant(index) | Choice::ByValueElse(index) => renumber(index),
        Choice::ByKind(arms) => arms.iter_mut().for_each(|(_, arm)| renumber_choice(arm, renumber)),
        Choice::ByTag { named, other, absent, .. } => {
            let arms = named.iter_mut().map(|(_, arm)| arm).chain([&mut **other, absent]);
            arms.for_each(|arm| renumber_choice(arm, renumber));
        }
        Choice::FirstMatch(arms, last) => {
            arms.iter_mut().map(|(_, it)| it).chain([last]).for_each(renumber)
        }
        Choice::BestFit(fits) => fits.iter_mut().for_each(|fit| renumber(&mut fit.variant)),
    }
}
