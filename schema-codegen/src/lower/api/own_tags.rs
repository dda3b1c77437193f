//! Finds the tags that a variant could be written with and that would pick another, so that `check`
//! can refuse them. A field can hold such a tag, and so can an entry of `extra`.

use crate::analyze::distinct;
use crate::graph::Literal;
use crate::lower::{Choice, Enum, Model, OwnTag, Payload, Record, Role, Shape, TypeId, Variant};
use rustc_hash::FxHashSet;

pub(super) fn add(model: &mut Model, id: TypeId) {
    let Shape::Enum(shape) = &model[id].shape else { return };
    let tested = shape.choice.flatten().into_iter().filter_map(|choice| match choice {
        Choice::ByTag { path, named, .. } if path.len() == 1 => Some((&path[0], named)),
        _ => None,
    });
    let tested = tested.flat_map(|(key, named)| {
        named.iter().flat_map(move |(values, _)| values.iter().map(move |value| (key, value)))
    });
    let mut tags: Vec<Vec<OwnTag>> = shape.variants.iter().map(|_| Vec::new()).collect();
    let mut absent_only = Vec::new();
    for (key, values) in crate::analyze::group_by(distinct(tested)) {
        let mut own_values = vec![Vec::new(); shape.variants.len()];
        for value in &values {
            let picked = picked_with(&shape.choice, key, Some(value));
            distinct(picked).into_iter().for_each(|variant| own_values[variant].push(*value));
        }
        let takes_others = FxHashSet::from_iter(picked_with(&shape.choice, key, None));
        for (index, (variant, own)) in shape.variants.iter().zip(own_values).enumerate() {
            let are_foreign = takes_others.contains(&index);
            if own.is_empty() && !are_foreign && matches!(variant.payload, Payload::Record(_)) {
                absent_only.push((index, key.clone()));
                continue;
            }
            let is_own = |value: &Literal| own.contains(&value);
            let is_fine =
                |value: &Literal| is_own(value) || are_foreign && !values.contains(&value);
            if may_write_wrongly(model, variant, key, &is_fine) {
                let listed = values.iter().filter(|value| is_own(value) != are_foreign);
                let values: Vec<Literal> = listed.map(|value| (*value).clone()).collect();
                let matters = !(are_foreign && values.is_empty());
                tags[index].extend(matters.then(|| OwnTag {
                    key: key.clone(),
                    values,
                    are_foreign,
                }));
            }
        }
    }
    let Shape::Enum(Enum { variants, .. }) = &mut model.types[id.0].shape else { return };
    variants.iter_mut().zip(tags).for_each(|(variant, tags)| variant.own_tags = tags);
    absent_only.into_iter().for_each(|(index, key)| variants[index].absent_tags.push(key));
}

/// The variants that an object may get whose tag has this value, or with `None` one that is not listed.
fn picked_with(choice: &Choice, key: &str, value: Option<&Literal>) -> Vec<usize> {
    let inner = |choice| picked_with(choice, key, value);
    match choice {
        Choice::ByTag { path, named, other, .. } if matches!(&path[..], [only] if only == key) => {
            let arm = value.and_then(|it| named.iter().find(|(values, _)| values.contains(it)));
            inner(arm.map_or(other, |(_, arm)| arm))
        }
        Choice::ByTag { named, other, absent, .. } => {
            named.iter().map(|(_, arm)| arm).chain([&**other, absent]).flat_map(inner).collect()
        }
        Choice::ByKind(arms) => arms.iter().flat_map(|(_, arm)| inner(arm)).collect(),
        _ => choice.variants(),
    }
}

fn may_write_wrongly(
    model: &Model,
    variant: &Variant,
    key: &str,
    is_fine: &dyn Fn(&Literal) -> bool,
) -> bool {
    let record = match &variant.payload {
        _ if variant.tags.iter().any(|(tag, _)| tag == key) => return false,
        Payload::Constant(_) | Payload::Items(..) => return false,
        Payload::Record(record) => record,
        // Looking for the tag would write all of a user's type again, at each level.
        Payload::Wrapped(slot) if slot.ty.is_foreign() => return false,
        Payload::Wrapped(slot) => match slot.ty.generated().map(|id| &model[id].shape) {
            Some(Shape::Struct(record)) => record,
            _ => return true,
        },
    };
    !record.constants.iter().any(|(constant, _)| constant == key)
        && record_may_write_wrongly(model, record, key, is_fine)
}

fn record_may_write_wrongly(
    model: &Model,
    record: &Record,
    key: &str,
    is_fine: &dyn Fn(&Literal) -> bool,
) -> bool {
    let has_other_homes = record.fields.iter().any(|field| field.key().is_none());
    let Some(field) = record.fields.iter().find(|field| field.key() == Some(key)) else {
        return has_other_homes;
    };
    let holds_only_fine_values = field.slot.ty.generated().is_some_and(|id| {
        matches!(&model[id].shape, Shape::Enum(listed)
            if listed.is_fieldless() && listed.constants().all(|(_, value)| is_fine(value)))
    });
    !holds_only_fine_values || has_other_homes && !matches!(field.role, Role::Required(_))
}
