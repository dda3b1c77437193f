//! Words in place of the numbers that variants got because their names were equal.
//!
//! | variants | names |
//! |---|---|
//! | `true` and `"true"` | `True`, `TrueString` |
//! | arrays of four and of six numbers | `NumbersOfFour`, `NumbersOfSix` |
//! | two objects, of which one has `url` | `Message`, `MessageWithUrl` |

use super::shapes::plain_label;
use super::words::Speller;
use crate::analyze::group_by;
use crate::edition::COMPARED_BRANCHES;
use crate::lower::{Model, Payload, Record, Role, Shape, Ty, TypeId, Variant};
use heck::ToUpperCamelCase;
use rustc_hash::FxHashSet;

const COUNTS: [&str; 12] = [
    "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine", "Ten", "Eleven",
    "Twelve",
];

pub(in crate::lower) fn tell_variants_apart(model: &mut Model, speller: Speller) {
    for id in model.order.clone() {
        let Shape::Enum(shape) = &model[id].shape else { continue };
        if shape.variants.iter().all(|variant| variant.wanted_name.is_none()) {
            continue;
        }
        let renames = renames(model, &shape.variants, speller);
        let Shape::Enum(shape) = &mut model.types[id.0].shape else { continue };
        renames.into_iter().for_each(|(index, name)| shape.variants[index].name = name);
    }
}

fn renames(model: &Model, variants: &[Variant], speller: Speller) -> Vec<(usize, String)> {
    let mut taken: FxHashSet<String> =
        variants.iter().map(|variant| variant.name.clone()).collect();
    let wanted = variants.iter().map(|it| it.wanted_name.as_ref().unwrap_or(&it.name));
    let mut renames = Vec::new();
    for (name, indices) in group_by(wanted.zip(0..variants.len())) {
        if !(2..=COMPARED_BRANCHES).contains(&indices.len()) {
            continue;
        }
        let traits =
            Vec::from_iter(indices.iter().map(|at| traits(model, &variants[*at], speller)));
        let mut without_word = Vec::new();
        for (index, own) in indices.iter().zip(&traits) {
            let holders = |word: &&String| traits.iter().filter(|all| all.contains(word)).count();
            let mut words = Vec::from_iter(own.iter().filter(|word| holders(word) < traits.len()));
            words.sort_by_cached_key(holders);
            match words
                .into_iter()
                .map(|word| format!("{name}{word}"))
                .find(|it| taken.insert(it.clone()))
            {
                Some(name) => renames.push((*index, name)),
                None => without_word.push(*index),
            }
        }
        // The one that lacks what the others have takes the plain name, if that is free now.
        if let Some(plain) = without_word.first().filter(|first| **first != indices[0]) {
            let holder = indices.iter().find(|at| variants[**at].name == *name);
            if holder.is_some_and(|holder| !without_word.contains(holder)) {
                renames.push((*plain, name.clone()));
            }
        }
    }
    renames
}

/// The words that could follow its name, best first.
fn traits(model: &Model, variant: &Variant, speller: Speller) -> Vec<String> {
    match &variant.payload {
        Payload::Constant(value) => {
            let is_text = value.kind() == schema_runtime::__private::Kind::String;
            Vec::from_iter(is_text.then(|| "String".to_owned()))
        }
        Payload::Items(_, tuple) => Vec::from_iter(of_count(tuple.positions.len())),
        Payload::Record(record) => traits_of_record(model, record, speller),
        Payload::Wrapped(slot) => {
            let length = if let Ty::Array(_, length) = slot.ty { of_count(length) } else { None };
            let inner = slot.ty.leaf().generated().into_iter();
            let inner = inner.flat_map(|id| traits_of_type(model, id, speller));
            let label = plain_label(model, &slot.ty).map(|label| format!("As{label}"));
            length.into_iter().chain(inner).chain(label).collect()
        }
    }
}

/// The same for the name of a type.
pub(super) fn traits_of_type(model: &Model, id: TypeId, speller: Speller) -> Vec<String> {
    match &model[id].shape {
        Shape::Struct(record) => traits_of_record(model, record, speller),
        Shape::Tuple(tuple) => Vec::from_iter(of_count(tuple.positions.len())),
        Shape::Enum(shape) => shape.variants.iter().map(|it| format!("With{}", it.name)).collect(),
        Shape::Newtype(_) | Shape::Unit => Vec::new(),
    }
}

fn traits_of_record(model: &Model, record: &Record, speller: Speller) -> Vec<String> {
    let fields = || record.fields.iter().filter(|field| field.key().is_some());
    let constants = record
        .constants
        .iter()
        .map(|(_, value)| speller.type_word(value.to_string().trim_matches('"')));
    let required = fields().filter(|field| matches!(field.role, Role::Required(_)));
    let keys =
        required.clone().chain(fields()).map(|it| format!("With{}", it.name.to_upper_camel_case()));
    let needed = required.map(|field| format!("Requiring{}", field.name.to_upper_camel_case()));
    let types =
        fields().filter_map(|field| Some(format!("With{}", plain_label(model, &field.slot.ty)?)));
    constants.chain(keys).chain(types).chain(needed).collect()
}

fn of_count(count: usize) -> Option<String> {
    COUNTS.get(count.checked_sub(1)?).map(|word| format!("Of{word}"))
}
