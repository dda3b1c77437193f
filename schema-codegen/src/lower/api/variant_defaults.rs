//! Accessors on an enum for the fields of its variants that have a default.

use super::is_method;
use crate::analyze::group_by;
use crate::lower::{DefaultAccessor, Field, Misfit, Model, Payload, Role, Shape, TypeId};
use heck::ToSnakeCase;

pub(super) fn add(model: &mut Model, id: TypeId) {
    let Shape::Enum(shape) = &model[id].shape else { return };
    let fields = shape.variants.iter().enumerate().flat_map(|(variant, it)| {
        let fields =
            if let Payload::Record(record) = &it.payload { &record.fields[..] } else { &[] };
        let named = fields.iter().enumerate().filter(|(_, it)| it.misfit != Misfit::Unknown);
        named.filter_map(move |(index, field)| Some((field.key()?, (variant, index, field))))
    });
    let mut taken = Vec::from_iter(model[id].api.accessors.iter().map(|it| it.name.clone()));
    let mut accessors = Vec::new();
    for (_, mut homes) in group_by(fields) {
        let has_one_type = homes.iter().all(|(.., field)| field.slot.ty == homes[0].2.slot.ty);
        while let Some(&(variant, _, field)) = homes.iter().find(|(.., field)| has_default(field)) {
            let same;
            (same, homes) =
                homes.into_iter().partition::<Vec<_>, _>(|it| it.2.slot.ty == field.slot.ty);
            let bare = field.name.trim_start_matches("r#");
            let mut name = match has_one_type {
                true => field.name.clone(),
                false => format!("{}_{bare}", shape.variants[variant].name.to_snake_case()),
            };
            while is_method(&name)
                || name == "to_json"
                || name == "with_defaults"
                || taken.contains(&name)
            {
                name =
                    format!("{}_or_default", name.trim_start_matches("r#").trim_end_matches('_'));
            }
            taken.push(name.clone());
            accessors.push(DefaultAccessor {
                name,
                fields: same.iter().map(|it| (it.0, it.1)).collect(),
            });
        }
    }
    model.types[id.0].api.default_accessors = accessors;
}

fn has_default(field: &Field) -> bool {
    matches!(field.role, Role::Optional(_, Some(_)))
}
