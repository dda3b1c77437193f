//! Accessors on an enum for the members that all its variants hold with one type.

use crate::lower::api::is_method;
use crate::lower::{Accessor, Misfit, Model, Payload, Record, Role, Shape, Source, Ty, TypeId};

pub(super) fn add(model: &mut Model) {
    let mut is_done = vec![false; model.types.len()];
    for id in model.order.clone() {
        add_to(model, id, &mut is_done);
    }
}

/// The enums that it wraps go first, since it offers what they do.
fn add_to(model: &mut Model, id: TypeId, is_done: &mut [bool]) {
    if std::mem::replace(&mut is_done[id.0], true) {
        return;
    }
    for inner in super::wrapped_types(&model[id].shape, |_| true) {
        add_to(model, inner, is_done);
    }
    let Shape::Enum(shape) = &model[id].shape else { return };
    let mut offers = shape.variants.iter().map(|variant| offered(model, &variant.payload));
    let mut shared = offers.next().unwrap_or_default();
    while !shared.is_empty()
        && let Some(next) = offers.next()
    {
        shared.retain_mut(|accessor| {
            let Some(same) =
                next.iter().find(|other| other.key == accessor.key && other.ty == accessor.ty)
            else {
                return false;
            };
            accessor.is_optional |= same.is_optional;
            accessor.sources.extend(same.sources.iter().cloned());
            true
        });
    }
    shared.retain(|accessor| !is_method(&accessor.name) && accessor.name != "to_json");
    model.types[id.0].api.accessors = shared;
}

/// The accessors that an enum with just this variant would have.
fn offered(model: &Model, payload: &Payload) -> Vec<Accessor> {
    match payload {
        Payload::Constant(_) | Payload::Items(..) => Vec::new(),
        Payload::Record(record) => of_fields(record),
        Payload::Wrapped(slot) => match slot.ty.generated().map(|id| &model[id]) {
            Some(definition) => match &definition.shape {
                Shape::Struct(record) => of_fields(record),
                _ => definition.api.accessors.iter().map(passed_on).collect(),
            },
            None => Vec::new(),
        },
    }
}

fn passed_on(inner: &Accessor) -> Accessor {
    let source = Source::Accessor { name: inner.name.clone(), is_optional: inner.is_optional };
    Accessor {
        name: inner.name.clone(),
        key: inner.key.clone(),
        ty: inner.ty.clone(),
        is_optional: inner.is_optional,
        sources: vec![source],
    }
}

fn of_fields(record: &Record) -> Vec<Accessor> {
    let accessors =
        record.fields.iter().filter(|field| field.misfit != Misfit::Unknown).filter_map(|field| {
            let (mut ty, mut options) =
                (&field.slot.ty, usize::from(matches!(field.role, Role::Optional(..))));
            while let Ty::Nullable(inner) | Ty::Boxed(inner) = ty {
                options += usize::from(matches!(ty, Ty::Nullable(_)));
                ty = inner;
            }
            Some(Accessor {
                name: field.name.clone(),
                key: field.key()?.to_owned(),
                ty: ty.clone(),
                is_optional: options > 0,
                sources: vec![Source::Field { name: field.name.clone(), options }],
            })
        });
    accessors.collect()
}
