//! Finds the names in a finished model that are not true. The project's tests run it on every corpus.
//!
//! It looks at the result alone, and shares no rule with the code that gives the names.

use super::words::words_of;
use crate::graph::Graph;
use crate::lower::{Enum, Model, Payload, Rank, Record, Shape, Ty, TypeDef};
use heck::ToUpperCamelCase;
use rustc_hash::{FxHashMap, FxHashSet};

/// The words in which a name may describe a shape.
const SHAPE_WORDS: &str =
    "Or And With Any Null Boolean Integer Number String List Map Object Empty Optional";

/// A line for each numbered name, and for each shared type whose name is false of one of its places.
pub(crate) fn name_faults(model: &Model, graph: &Graph) -> Vec<String> {
    let types = Vec::from_iter(model.order.iter().map(|id| &model[*id]));
    let names = types.iter().map(|it| {
        (&*it.name, it.naming.title.clone().unwrap_or_default() + &it.naming.path.concat())
    });
    let aliases = model.aliases.iter().map(|it| (&*it.name, it.naming.path.concat()));
    let mut faults = numbered("type", "", names.chain(aliases).collect());
    for definition in &types {
        let owner = format!("{}::", definition.name);
        for Record { fields, .. } in definition.shape.records() {
            let fields =
                fields.iter().map(|it| (&*it.name, it.key().unwrap_or_default().to_owned()));
            faults.extend(numbered("field", &owner, fields.collect()));
        }
        if let Shape::Enum(shape) = &definition.shape {
            faults.extend(numbered("variant", &owner, written_variants(model, graph, shape)));
        }
    }
    let mut vocabularies = FxHashMap::default();
    for alias in model.aliases.iter().filter(|alias| alias.naming.rank >= Rank::Operation) {
        let Ty::Named(id) = alias.ty else { continue };
        let is_reference = alias.node.is_some_and(|node| graph[node].in_place().next().is_some());
        if model[id].naming.rank < Rank::Operation || is_reference {
            continue;
        }
        let of_shape =
            vocabularies.entry(id).or_insert_with(|| shape_text(model, graph, &model[id]));
        let pointer = alias.node.map_or("", |node| &graph[node].origin.pointer);
        let has_failed = ["/responses/4", "/responses/5", "/responses/default"]
            .iter()
            .any(|it| pointer.contains(it));
        let place = alias.naming.path.concat() + if has_failed { "ErrorResponse" } else { "" };
        let is_true =
            |word: &&str| place.contains(word.trim_end_matches('y')) || of_shape.contains(*word);
        if !words_of(&model[id].name).iter().all(is_true) {
            faults.push(format!("the type `{}` also serves `{}`", model[id].name, alias.name));
        }
    }
    faults
}

/// Takes each name with the text that it was made from. `Pet2` is numbered beside `Pet`, unless that
/// text has the 2.
fn numbered(what: &str, owner: &str, names: Vec<(&str, String)>) -> Vec<String> {
    let all: FxHashSet<&str> = names.iter().map(|(name, _)| name.trim_end_matches('_')).collect();
    let is_numbered = |(name, written): &&(&str, String)| {
        let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
        let number = &name[stem.len()..];
        !number.is_empty() && !written.contains(number) && all.contains(stem.trim_end_matches('_'))
    };
    names
        .iter()
        .filter(is_numbered)
        .map(|(name, _)| format!("the {what} `{owner}{name}` is numbered"))
        .collect()
}

fn written_variants<'m>(model: &Model, graph: &Graph, shape: &'m Enum) -> Vec<(&'m str, String)> {
    let variants = shape.variants.iter().map(|variant| {
        let content = match &variant.payload {
            Payload::Constant(value) | Payload::Items(value, _) => value.to_string(),
            Payload::Wrapped(slot) => {
                slot.ty.leaf().generated().map_or(String::new(), |id| model[id].name.clone())
            }
            Payload::Record(record) => {
                let keys = record.fields.iter().filter_map(|it| it.key().map(str::to_owned));
                keys.chain(record.constants.iter().map(|(_, value)| value.to_string())).collect()
            }
        };
        let tags = shape.choice.flatten().into_iter().filter_map(|choice| match choice {
            crate::lower::Choice::ByTag { named, .. } => {
                Some(named.iter().flat_map(|(values, _)| values))
            }
            _ => None,
        });
        let is_candidate = variant.name.ends_with(|last: char| last.is_ascii_digit());
        let tags: String =
            tags.flatten().take_while(|_| is_candidate).map(ToString::to_string).collect();
        let title = variant.node.and_then(|node| graph[node].notes.title.as_deref());
        (&*variant.name, content + &tags + title.unwrap_or_default())
    });
    variants.collect()
}

/// All that is true of a type wherever it stands: its members, the types that it holds, and its title.
fn shape_text(model: &Model, graph: &Graph, definition: &TypeDef) -> String {
    let mut text = SHAPE_WORDS.to_owned();
    let fields = definition.shape.records().into_iter().flat_map(|record| &record.fields);
    text.extend(fields.map(|field| field.name.to_upper_camel_case()));
    if let Shape::Enum(shape) = &definition.shape {
        text.extend(shape.variants.iter().map(|variant| &*variant.name));
    }
    let held = definition.shape.slots().into_iter().filter_map(|slot| slot.ty.leaf().generated());
    text.extend(
        held.filter(|id| model[*id].naming.rank < Rank::Operation).map(|id| &*model[id].name),
    );
    let notes = definition.sources.iter().chain(&definition.nodes).map(|node| &graph[*node].notes);
    text.extend(
        notes.flat_map(|it| it.title.iter().chain(&it.id)).map(|it| it.to_upper_camel_case()),
    );
    text + definition.naming.title.as_deref().unwrap_or_default()
}
