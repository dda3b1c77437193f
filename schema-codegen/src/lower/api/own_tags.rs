//! Finds the variants whose tag is a field, so that `check` can refuse the tag of another variant.

use crate::analyze::distinct;
use crate::graph::Literal;
use crate::lower::{Choice, Enum, Model, OwnTag, Payload, Shape, TypeId};

pub(super) fn add(model: &mut Model, id: TypeId) {
    let Shape::Enum(shape) = &model[id].shape else { return };
    let by_tag = shape.choice.flatten().into_iter().find_map(|choice| match choice {
        Choice::ByTag { path, named, other, .. } if path.len() == 1 => {
            Some((&path[0], named, other.variants()))
        }
        _ => None,
    });
    let Some((key, named, others)) = by_tag else { return };
    let mut own_values = vec![Vec::new(); shape.variants.len()];
    for (values, choice) in named {
        distinct(choice.variants()).into_iter().for_each(|it| own_values[it].extend(values));
    }
    let own_tag = |(variant, own): (usize, Vec<&Literal>)| {
        let (field, listed) = tag_field(model, shape, variant, key)?;
        let are_foreign = others.contains(&variant);
        let values: Vec<Literal> = match are_foreign {
            true => named
                .iter()
                .flat_map(|(values, _)| values)
                .filter(|value| !own.contains(value))
                .cloned()
                .collect(),
            false => own.into_iter().cloned().collect(),
        };
        let is_sure = listed
            .is_some_and(|listed| listed.iter().all(|value| values.contains(value) != are_foreign));
        (!is_sure && !values.is_empty()).then(|| OwnTag {
            key: key.clone(),
            field,
            values,
            are_foreign,
        })
    };
    let tags: Vec<Option<OwnTag>> = own_values.into_iter().enumerate().map(own_tag).collect();
    if let Shape::Enum(shape) = &mut model.types[id.0].shape {
        shape.variants.iter_mut().zip(tags).for_each(|(variant, tag)| variant.own_tag = tag);
    }
}

/// The name of the field, and all that it can hold if that is a list.
fn tag_field<'m>(
    model: &'m Model,
    shape: &'m Enum,
    variant: usize,
    key: &str,
) -> Option<(String, Option<Vec<&'m Literal>>)> {
    let record = match &shape.variants[variant].payload {
        Payload::Record(record) => record,
        Payload::Wrapped(slot) => match &model[slot.ty.generated()?].shape {
            Shape::Struct(record) => record,
            _ => return None,
        },
        Payload::Constant(_) => return None,
    };
    let is_scalar = |ty: &crate::lower::Ty| !ty.is_foreign() && !ty.has_map();
    let field =
        record.fields.iter().find(|field| field.key() == Some(key) && is_scalar(&field.slot.ty))?;
    let listed = field.slot.ty.leaf().generated().and_then(|id| match &model[id].shape {
        Shape::Enum(values) if values.is_fieldless() => {
            Some(values.constants().map(|(_, value)| value).collect())
        }
        _ => None,
    });
    Some((field.name.clone(), listed))
}
