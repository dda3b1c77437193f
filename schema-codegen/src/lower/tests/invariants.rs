//! What must hold of every model, checked on the project's own cases in every edition.

use super::{enums, lowered, used};
use crate::edition::Edition;
use crate::lower::finish::held_types;
use crate::lower::{Choice, Model, Payload, Record, Role, Shape, Ty, TypeId};
use std::collections::BTreeSet;
use std::path::Path;
use std::sync::LazyLock;

static MODELS: LazyLock<Vec<(String, Model)>> =
    LazyLock::new(|| {
        let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/cases");
        let folders = ["field", "idioms", "reports"]
            .into_iter()
            .flat_map(|suite| cases.join(suite).read_dir().unwrap());
        let mut models = Vec::new();
        for path in folders.map(|folder| folder.unwrap().path().join("schema.json")) {
            let Ok(schema) = std::fs::read_to_string(&path) else { continue };
            let editions = [Edition::FIRST, Edition::SECOND, Edition::THIRD].into_iter();
            models.extend(editions.filter_map(|edition| {
                Some((path.display().to_string(), lowered(&schema, edition)?))
            }));
        }
        assert!(models.len() > 250, "only {} models", models.len());
        models
    });

fn are_distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> bool {
    let mut seen = BTreeSet::new();
    items.into_iter().all(|item| seen.insert(item))
}

/// The keys that a record and its parts may hold. Fails if two of them hold the same.
fn keys_held<'m>(model: &'m Model, record: &'m Record, case: &str) -> Vec<&'m str> {
    let mut keys: Vec<&str> = record.constants.iter().map(|(key, _)| key.as_str()).collect();
    for field in &record.fields {
        keys.extend(field.key());
        if let (Role::Part, Ty::Named(part)) = (&field.role, &field.slot.ty) {
            let variants = model[*part].shape.records().into_iter();
            keys.extend(BTreeSet::from_iter(
                variants.flat_map(|variant| keys_held(model, variant, case)),
            ));
        }
    }
    assert!(are_distinct(&keys), "{case}: {keys:?}");
    keys
}

#[test]
fn each_member_is_held_once() {
    for (case, model) in &*MODELS {
        used(model)
            .flat_map(|definition| definition.shape.records())
            .for_each(|record| drop(keys_held(model, record, case)));
    }
}

#[test]
fn names_are_distinct() {
    for (case, model) in &*MODELS {
        let aliases = model.aliases.iter().map(|alias| &alias.name);
        assert!(
            are_distinct(used(model).map(|definition| &definition.name).chain(aliases)),
            "{case}"
        );
        assert!(
            enums(model)
                .all(|shape| are_distinct(shape.variants.iter().map(|variant| &variant.name))),
            "{case}"
        );
        let mut records = used(model).flat_map(|definition| definition.shape.records());
        assert!(
            records.all(|record| are_distinct(record.fields.iter().map(|field| &field.name))),
            "{case}"
        );
    }
}

#[test]
fn every_variant_can_be_chosen() {
    for (case, model) in &*MODELS {
        for shape in enums(model) {
            let by_value = shape
                .choice
                .flatten()
                .iter()
                .any(|choice| matches!(choice, Choice::ByValue | Choice::ByValueElse(_)));
            for (index, variant) in shape.variants.iter().enumerate() {
                let is_constant = matches!(variant.payload, Payload::Constant(_));
                assert!(
                    if is_constant { by_value } else { shape.choice.variants().contains(&index) },
                    "{case}: {}",
                    variant.name
                );
            }
        }
    }
}

#[test]
fn every_held_type_is_written_and_has_a_shape() {
    for (case, model) in &*MODELS {
        let slots = used(model).flat_map(|definition| definition.shape.slots());
        for id in slots
            .map(|slot| &slot.ty)
            .chain(model.aliases.iter().map(|alias| &alias.ty))
            .flat_map(held_types)
        {
            assert!(model.order.contains(&id) && !matches!(model[id].shape, Shape::Unit), "{case}");
        }
    }
}

#[test]
fn no_type_holds_itself_inline() {
    fn ends(model: &Model, id: TypeId, steps_left: usize) -> bool {
        let shape = &model[id].shape;
        let mut inline =
            shape.slots().into_iter().zip(shape.slots_on_heap()).filter(|(_, on_heap)| !on_heap);
        inline.all(|(slot, _)| {
            match if let Ty::Nullable(inner) = &slot.ty { inner } else { &slot.ty } {
                Ty::Named(inner) => steps_left > 0 && ends(model, *inner, steps_left - 1),
                _ => true,
            }
        })
    }
    for (case, model) in &*MODELS {
        assert!(model.order.iter().all(|id| ends(model, *id, model.order.len())), "{case}");
    }
}

#[test]
fn a_type_whose_shape_allows_more_than_its_schema_validates_first() {
    let guarded = |schema: &str| {
        let model = lowered(schema, Edition::FIRST).unwrap();
        let root = &model[model.roots[0]];
        (root.is_guarded, root.shape.slots().iter().any(|slot| slot.is_guarded))
    };
    assert_eq!(
        guarded(r#"{"type": "object", "properties": {"a": {"type": "string"}}}"#),
        (false, false)
    );
    assert_eq!(
        guarded(r#"{"type": "object", "properties": {"a": {"type": "string", "minLength": 1}}}"#),
        (false, true)
    );
    assert_eq!(
        guarded(
            r#"{"type": "object", "properties": {"a": {"type": "string"}}, "minProperties": 1}"#
        ),
        (true, false)
    );
}

#[test]
fn cases_that_their_variants_enforce_are_read_without_a_validator() {
    let is_guarded = |beside: &str, edition| {
        let branch = |tag| {
            format!(
                r#""{tag}": {{"type": "object", "required": ["kind"],
                    "properties": {{"kind": {{"const": "{tag}"}}, "{tag}": {{"type": "string"}}}}}}"#
            )
        };
        let schema = format!(
            r##"{{"oneOf": [{{"$ref": "#/$defs/a"}}, {{"$ref": "#/$defs/b"}}], {beside}
                "$defs": {{{}, {}}}}}"##,
            branch("a"),
            branch("b")
        );
        let model = lowered(&schema, edition).unwrap();
        let root = &model[model.roots[0]];
        root.is_guarded || root.shape.slots().iter().any(|slot| slot.is_guarded)
    };
    for edition in [Edition::FIRST, Edition::SECOND, Edition::THIRD] {
        assert!(!is_guarded("", edition));
        assert!(is_guarded(r#""maxProperties": 3,"#, edition));
    }
}
