//! The items of `jobs` are a `PlanJob`, and not a `PlanJobsItem`.

use super::types::is_reserved;
use super::words::words_of;
use crate::lower::{Model, Rank, Shape, Ty};
use rustc_hash::{FxHashMap, FxHashSet};

/// Words that end like a plural and are none, or are an irregular one.
const NO_PLURALS: &str = "Alias Always Analyses Atlas Axes Bias Canvas Chaos Contains Cors Depends Does \
    Echoes Equals Exists Extends Gas Has Heroes Indices Ios Jenkins Knives Kubernetes Leaves Lens Lives Macos Matrices \
    News Postgres Previous Requires Sans Series Species Vertices Was Yes";
/// Plurals that only add an `s`, although their ending suggests more.
const PLAIN_PLURALS: &str =
    "Apis Caches Cookies Cpus Emojis Gpus Menus Movies Niches Skus Ties Uris Wikis";
/// Plurals that add `es` to an `s`.
const AFTER_AN_S: &str = "Aliases Biases Bonuses Buses Canvases Lenses Statuses Viruses";

/// The singular of a capitalized word, if that is a regular English plural.
pub(super) fn singular(word: &str) -> Option<String> {
    let is_among = |list: &str| list.split_whitespace().any(|listed| listed == word);
    let ends_in = |endings: &[&str]| endings.iter().any(|ending| word.ends_with(ending));
    let stem = word.strip_suffix('s').filter(|stem| stem.len() > 1)?;
    // An abbreviation, such as `Dns`, has no vowel.
    let has_vowel = stem.contains(|letter: char| "aeiouy".contains(letter.to_ascii_lowercase()));
    if is_among(PLAIN_PLURALS) {
        Some(stem.to_owned())
    } else if is_among(NO_PLURALS) || !has_vowel || ends_in(&["ss", "us", "is", "lves", "Aws"]) {
        None
    } else if is_among(AFTER_AN_S) || ends_in(&["sses", "xes", "ches", "shes", "zzes"]) {
        stem.strip_suffix('e').map(str::to_owned)
    } else {
        Some(stem.strip_suffix("ie").map_or(stem.to_owned(), |stem| format!("{stem}y")))
    }
}

/// Rewrites the paths of the types in place. A singular that is another type's name is not used.
pub(in crate::lower) fn name_items_in_the_singular(model: &mut Model) {
    let types = model.order.iter().map(|id| &model[*id].naming);
    let namings = types.chain(model.aliases.iter().map(|alias| &alias.naming));
    let names: FxHashSet<String> = namings.map(|naming| naming.path.concat()).collect();
    let mut singulars: FxHashMap<Vec<String>, String> = FxHashMap::default();
    for path in paths_of_items(model) {
        let [outer @ .., list, _] = path else { continue };
        let mut words = words_of(list);
        let Some(last) = words.pop().and_then(singular) else { continue };
        let one = words.concat() + &last;
        let name = outer.concat() + &one;
        if !names.contains(&name) && !is_reserved(&name) {
            singulars.insert(path.to_vec(), one);
        }
    }
    for id in &model.order {
        let naming = &mut model.types[id.0].naming;
        for end in (2..=naming.path.len()).rev() {
            if end <= naming.path.len()
                && naming.path[end - 1] == "Item"
                && let Some(one) = singulars.get(&naming.path[..end])
            {
                naming.path.splice(end - 2..end, [one.clone()]);
            }
        }
    }
}

/// The paths that end in the step into a list, which a property named `item` does not take.
fn paths_of_items(model: &Model) -> Vec<&[String]> {
    fn has_list(ty: &Ty) -> bool {
        match ty {
            Ty::List(_) | Ty::Array(..) => true,
            Ty::Map(_, inner) | Ty::Nullable(inner) | Ty::Boxed(inner) => has_list(inner),
            _ => false,
        }
    }
    let shapes = model.order.iter().map(|id| &model[*id].shape);
    let slots = shapes.clone().flat_map(Shape::slots).map(|slot| &slot.ty);
    let lists = slots.chain(model.aliases.iter().map(|alias| &alias.ty)).filter(|ty| has_list(ty));
    let rests =
        shapes.filter_map(|it| if let Shape::Tuple(it) = it { it.rest.as_ref() } else { None });
    let items = lists.chain(rests.map(|slot| &slot.ty)).filter_map(|ty| ty.leaf().generated());
    let namings = items.map(|id| &model[id].naming).filter(|naming| naming.rank == Rank::Inline);
    let paths = namings.filter_map(|naming| {
        let inner = naming.path.iter().rev().take_while(|step| *step == "Item" || *step == "Value");
        let first = naming.path.len() - inner.count();
        let item = (first..naming.path.len()).find(|at| naming.path[*at] == "Item")?;
        Some(&naming.path[..=item])
    });
    paths.collect()
}

#[cfg(test)]
mod tests {
    use super::singular;

    #[test]
    fn only_regular_plurals_have_a_singular() {
        let plurals = "Jobs Job Entries Entry Boxes Box Branches Branch Addresses Address Responses Response \
            Statuses Status Caches Cache Cookies Cookie Ids Id Keys Key Uris Uri Metrics Metric";
        for pair in Vec::from_iter(plurals.split_whitespace()).chunks(2) {
            assert_eq!(singular(pair[0]).as_deref(), Some(pair[1]));
        }
        for word in
            "Status Address Analysis Series Children Data Dns Tls Os Indices Shelves S".split(' ')
        {
            assert_eq!(singular(word), None, "{word}");
        }
    }
}
