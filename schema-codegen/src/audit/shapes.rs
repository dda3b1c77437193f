//! Laws 10 and 12, which the types show without a document.

use super::Auditor;
use crate::lower::{Choice, Enum, Payload, Record, Role, Shape, Ty, TypeId, Variant};
use std::collections::BTreeSet;

impl<'a> Auditor<'a> {
    pub(super) fn check_shape(&mut self, id: TypeId) {
        let (name, shape) = (&self.model[id].name, &self.model[id].shape);
        for record in shape.records() {
            let mut keys = self.homes(record);
            keys.sort_unstable();
            for pair in keys.windows(2).filter(|pair| pair[0] == pair[1]) {
                self.breach(10, None, format!("{name} holds {:?} twice", pair[0]));
            }
        }
        let Shape::Enum(shape) = shape else { return };
        for variant in &shape.variants {
            let held = self.keys_inside(variant, 0);
            let beside = variant.tags.iter().map(|(key, _)| key).chain(&variant.outer_keys);
            for key in beside.filter(|key| held.contains(key.as_str())) {
                self.breach(10, None, format!("{name}::{} holds {key:?} twice", variant.name));
            }
        }
        self.check_cases(name, shape);
    }

    /// A key for each place in the record that can hold it.
    fn homes(&self, record: &'a Record) -> Vec<&'a str> {
        let mut keys = Vec::from_iter(record.constants.iter().map(|(key, _)| key.as_str()));
        for field in &record.fields {
            keys.extend(field.key());
            if matches!(field.role, Role::Part) {
                keys.extend(self.keys_of_type(&field.slot.ty, 0));
            }
        }
        keys
    }

    fn keys_of_type(&self, ty: &Ty, depth: usize) -> BTreeSet<&'a str> {
        let of_variant = |variant: &'a Variant| {
            let tags = variant.tags.iter().map(|(key, _)| key.as_str());
            Vec::from_iter(self.keys_inside(variant, depth).into_iter().chain(tags))
        };
        match ty
            .generated()
            .filter(|_| depth < self.model.order.len().min(8))
            .map(|id| &self.model[id].shape)
        {
            Some(Shape::Struct(record)) => self.homes(record).into_iter().collect(),
            Some(Shape::Enum(shape)) => shape.variants.iter().flat_map(of_variant).collect(),
            _ => BTreeSet::new(),
        }
    }

    fn keys_inside(&self, variant: &'a Variant, depth: usize) -> BTreeSet<&'a str> {
        match &variant.payload {
            Payload::Record(record) => self.homes(record).into_iter().collect(),
            Payload::Wrapped(slot) => self.keys_of_type(&slot.ty, depth + 1),
            Payload::Constant(_) | Payload::Items(..) => BTreeSet::new(),
        }
    }

    /// The variants of a tag must not all be the same, and no two variants without one.
    fn check_cases(&mut self, name: &str, shape: &Enum) {
        let tags =
            Vec::from_iter(shape.choice.flatten().into_iter().filter_map(|choice| match choice {
                Choice::ByTag { path, .. } => Some(path[0].as_str()),
                _ => None,
            }));
        let outline = |variant: &Variant| {
            let Payload::Record(record) = &variant.payload else { return None };
            let fields = record
                .fields
                .iter()
                .filter(|field| field.key().is_none_or(|key| !tags.contains(&key)));
            let fields = fields.map(|it| {
                format!("{} {:?} {}", it.name, it.slot.ty, matches!(it.role, Role::Optional(..)))
            });
            let constants =
                record.constants.iter().filter(|_| tags.is_empty()).map(|it| format!("{it:?}"));
            Some(BTreeSet::from_iter(fields.chain(constants)))
        };
        let outlines = Vec::from_iter(shape.variants.iter().filter_map(outline));
        if outlines.is_empty() {
            return;
        }
        self.audit.enums += 1;
        if outlines.len() == shape.variants.len() && BTreeSet::from_iter(&outlines).len() == 1 {
            self.breach(12, None, format!("the variants of {name} have the same fields"));
        }
        for variant in
            shape.variants.iter().filter(|it| !matches!(it.payload, Payload::Constant(_)))
        {
            let stem =
                variant.name.trim_end_matches(|last: char| last.is_ascii_digit() || last == '_');
            let is_from_tag = matches!(&shape.choice, Choice::ByTag { .. });
            if stem != variant.name
                && !is_from_tag
                && shape.variants.iter().any(|other| other.name == stem)
            {
                self.breach(12, None, format!("nothing names {name}::{}", variant.name));
            }
        }
    }
}
