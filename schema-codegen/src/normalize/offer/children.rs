//! A base with a `discriminator` is the union of its children, though it does not refer to them.
//! So `only` must find them by reading which definitions extend it.

use super::{Kind, Offers};
use crate::load::{Address, Json, Location, Registry};
use std::collections::HashMap;

/// How many aliases, and how many entries of `allOf` inside each other, are followed.
const DEPTH: usize = 8;

pub(super) fn is_base(schema: &Json) -> bool {
    let parts = schema.get("allOf").and_then(Json::as_array).unwrap_or_default();
    let is_union = |json: &Json| json.get("oneOf").or(json.get("anyOf")).is_some();
    parts.iter().chain([schema]).any(|json| json.get("discriminator").is_some() && !is_union(json))
}

/// For each schema, the definitions that extend it: their positions in `Offers::all`, and the
/// schemas that they stand for.
pub(super) struct Children(HashMap<Address, Vec<(usize, Address)>>);

impl Children {
    pub fn of(offers: &Offers, registry: &mut Registry) -> Children {
        let mut children = HashMap::<_, Vec<_>>::new();
        for (index, offer) in offers.all.iter().enumerate() {
            if matches!(offer.kind, Kind::Definition(_)) {
                let (child, mut parents) = (behind_aliases(offer.at.clone(), registry), Vec::new());
                find_parents(&child, DEPTH, registry, &mut parents);
                for parent in parents {
                    children.entry(parent).or_default().push((index, child.address()));
                }
            }
        }
        Children(children)
    }

    /// The descendants of a schema that were not given before.
    pub fn take(&mut self, base: Address) -> Vec<usize> {
        let (mut found, mut pending) = (Vec::new(), vec![base]);
        while let Some(parent) = pending.pop() {
            for (index, child) in self.0.remove(&parent).unwrap_or_default() {
                found.push(index);
                pending.push(child);
            }
        }
        found
    }
}

fn find_parents(at: &Location, depth: usize, registry: &mut Registry, found: &mut Vec<Address>) {
    found.extend(target(at, registry).map(|parent| behind_aliases(parent, registry).address()));
    let Some(list) = registry.child(at, "allOf").filter(|_| depth > 0) else { return };
    for index in 0..list.json.as_array().map_or(0, <[_]>::len) {
        if let Some(part) = registry.child(&list, &index.to_string()) {
            find_parents(&part, depth - 1, registry, found);
        }
    }
}

fn behind_aliases(mut at: Location, registry: &mut Registry) -> Location {
    for _ in 0..DEPTH {
        let adds_rules =
            ["properties", "allOf", "discriminator"].iter().any(|key| at.json.get(key).is_some());
        match if adds_rules { None } else { target(&at, registry) } {
            Some(next) => at = next,
            None => break,
        }
    }
    at
}

fn target(at: &Location, registry: &mut Registry) -> Option<Location> {
    registry.resolve(at.resource, at.json.text("$ref")?).ok()
}
