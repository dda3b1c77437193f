//! Where the first member with a tag's key may be taken for the last, which is the one that counts.
//!
//! Reading looks ahead only as far as the first. A variant that has the tag as a constant refuses
//! any other value for it, so the two are equal. Everywhere else the reader must look for duplicates.

use crate::lower::{Choice, Enum, Model, Payload, Shape, TypeId};

pub(super) fn mark_checked_tags(model: &mut Model, id: TypeId) {
    let Shape::Enum(shape) = &model[id].shape else { return };
    let mut choice = shape.choice.clone();
    mark(&mut choice, &|key, variant| has_constant(model, shape, variant, key));
    if let Shape::Enum(shape) = &mut model.types[id.0].shape {
        shape.choice = choice;
    }
}

fn mark(choice: &mut Choice, has_constant: &dyn Fn(&str, usize) -> bool) {
    match choice {
        Choice::ByKind(arms) => arms.iter_mut().for_each(|(_, arm)| mark(arm, has_constant)),
        Choice::ByTag { path, named, other, absent, checked } => {
            for arm in named.iter_mut().map(|(_, arm)| arm).chain([&mut **other]) {
                let mut variants = arm.variants().into_iter();
                checked
                    .push(variants.all(|it| matches!(&path[..], [key] if has_constant(key, it))));
                mark(arm, has_constant);
            }
            mark(absent, has_constant);
        }
        _ => {}
    }
}

fn has_constant(model: &Model, shape: &Enum, variant: usize, key: &str) -> bool {
    let record = match &shape.variants[variant].payload {
        Payload::Record(record) => record,
        Payload::Wrapped(slot) => match slot.ty.generated().map(|id| &model[id].shape) {
            Some(Shape::Struct(record)) => record,
            _ => return false,
        },
        Payload::Constant(_) | Payload::Items(..) => return false,
    };
    record.constants.iter().any(|(constant, _)| constant == key)
}
