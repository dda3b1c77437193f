//! Names that say what a type holds, and so are true wherever it stands.

use crate::edition::JOINED_LABELS;
use crate::graph::Literal;
use crate::lower::{Enum, Field, Model, Payload, Rank, Record, Role, Shape, Ty};
use heck::ToUpperCamelCase;

/// `key` is the last key of all its places, or empty.
pub(super) fn names_of_shape(model: &Model, shape: &Shape, key: &str) -> Vec<String> {
    match shape {
        Shape::Enum(shape) => {
            let Some(joined) = joined_variants(model, shape) else { return Vec::new() };
            let with_key = (!key.is_empty()).then(|| format!("{joined}{key}"));
            let alone = (shape.variants.len() > 1).then_some(joined);
            let names = if shape.is_fieldless() { [with_key, alone] } else { [alone, with_key] };
            names.into_iter().flatten().collect()
        }
        Shape::Struct(record) => {
            // The types inside it would start with this name, which is long already.
            let mut held = shape.slots().into_iter().filter_map(|slot| slot.ty.leaf().generated());
            let has_inner_types = held.any(|id| model[id].naming.rank == Rank::Inline);
            let is_small = record.fields.iter().filter_map(Field::key).count() <= JOINED_LABELS;
            if has_inner_types && is_small { Vec::new() } else { names_of_record(record, key) }
        }
        Shape::Newtype(slot) => Vec::from_iter(plain_label(model, &slot.ty).map(|it| it + key)),
        Shape::Tuple(_) | Shape::Unit => Vec::new(),
    }
}

/// `OwnerWithIdAndName` or `IdAndNameObject`. Of many fields, a name has the first or the last two.
fn names_of_record(record: &Record, key: &str) -> Vec<String> {
    let fields = Vec::from_iter(record.fields.iter().filter(|field| field.name != "extra"));
    let joined = |fields: &[&Field]| {
        Vec::from_iter(fields.iter().map(|it| it.name.to_upper_camel_case())).join("And")
    };
    let is_optional = fields.iter().all(|field| matches!(field.role, Role::Optional(..)));
    match (fields.len(), key) {
        _ if !record.constants.is_empty() => Vec::new(),
        (0, _) => vec!["EmptyObject".to_owned()],
        (1..=JOINED_LABELS, _) => {
            let all = joined(&fields);
            let lists = [Some(all.clone()), is_optional.then(|| format!("Optional{all}"))];
            let name = |list| {
                if key.is_empty() { format!("{list}Object") } else { format!("{key}With{list}") }
            };
            lists.into_iter().flatten().map(name).collect()
        }
        (_, "") => Vec::new(),
        (count, _) => [&fields[..2], &fields[count - 2..]]
            .map(|some| format!("{key}With{}", joined(some)))
            .into(),
    }
}

/// `ReadOrWrite`, `IntegerOrString` or `StringOrCustomer`, for an enum of a few variants.
fn joined_variants(model: &Model, shape: &Enum) -> Option<String> {
    let labels = shape.variants.iter().map(|variant| match &variant.payload {
        Payload::Constant(Literal::Number(_)) | Payload::Record(_) | Payload::Items(..) => None,
        Payload::Constant(_) => Some(variant.name.clone()),
        Payload::Wrapped(slot) => plain_label(model, &slot.ty),
    });
    let most = JOINED_LABELS + usize::from(!shape.is_fieldless());
    (shape.variants.len() <= most)
        .then(|| labels.collect::<Option<Vec<_>>>())?
        .map(|it| it.join("Or"))
}

/// `None` for a type in place, whose name is not known yet.
pub(super) fn plain_label(model: &Model, ty: &Ty) -> Option<String> {
    Some(match ty {
        Ty::Any(_) => "Any".to_owned(),
        Ty::Null => "Null".to_owned(),
        Ty::Bool => "Boolean".to_owned(),
        Ty::Integer(_) => "Integer".to_owned(),
        Ty::Float => "Number".to_owned(),
        Ty::String => "String".to_owned(),
        Ty::List(item) | Ty::Array(item, _) => {
            plain_label(model, item).unwrap_or_default() + "List"
        }
        Ty::Map(_, value) if matches!(**value, Ty::Any(_)) => "Object".to_owned(),
        Ty::Map(_, value) => plain_label(model, value).unwrap_or_default() + "Map",
        Ty::Nullable(inner) | Ty::Boxed(inner) => plain_label(model, inner)?,
        Ty::Named(id) if model[*id].naming.rank < Rank::Operation => model[*id].name.clone(),
        Ty::Named(id) if matches!(model[*id].shape, Shape::Struct(_)) => "Object".to_owned(),
        Ty::Named(_) | Ty::Foreign(_) => return None,
    })
}
