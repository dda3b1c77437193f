//! Short names for the types that are written in place.
//!
//! Such a type has a path: the root or definition around it, and the keys and cases that lead from
//! there. It takes the first of these names that is its own:
//!
//! 1. its title;
//! 2. in edition 2, if it serves several places, the words that all their paths end in;
//! 3. the name of the type around it and the rest of its path, if that is short enough. Of several
//!    places, that with the shortest path counts;
//! 4. a part of those words, which no other type could take too;
//! 5. all of them, and if need be a word for its shape or, from edition 3, for what it holds.

use super::members::Taken;
use super::types::is_reserved;
use super::variants::traits_of_type;
use super::words::{Speller, legal_type, push_word, words_of};
use crate::analyze::{distinct, group_by};
use crate::edition::{NAME_LETTERS, NESTED_NAME_LETTERS};
use crate::graph::NodeId;
use crate::lower::{Alias, Model, Naming, Rank, Shape, Ty, TypeId};
use rustc_hash::FxHashMap;

/// Steps that mean something only after the one before them.
pub(super) const WEAK_STEPS: [&str; 8] =
    ["Item", "Value", "Key", "Object", "Array", "String", "Integer", "Other"];

/// No part of a name starts or ends with one of these.
pub(super) const LINKING_WORDS: [&str; 10] =
    ["Or", "And", "With", "For", "Of", "To", "From", "By", "In", "On"];

/// What gets a name: a type, or the alias at this index.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Claimant {
    Type(TypeId),
    Alias(usize),
}

struct Namer<'m> {
    model: &'m mut Model,
    speller: Speller,
    taken: Taken,
    /// The name that a path got, where that is not simply its steps.
    anchors: FxHashMap<Vec<String>, String>,
}

/// Afterwards no such type or alias shares its name with another.
pub(in crate::lower) fn name_places(model: &mut Model, speller: Speller) {
    let types = model.order.iter().copied().map(Claimant::Type);
    let all: Vec<Claimant> = types.chain((0..model.aliases.len()).map(Claimant::Alias)).collect();
    let mut namer =
        Namer { model, speller, taken: Taken::default(), anchors: FxHashMap::default() };
    namer.taken.try_take("Schema");
    let (mut waiting, mut others): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|claimant| namer.naming(*claimant).rank == Rank::Inline);
    others.sort_by_key(|claimant| namer.naming(*claimant).rank);
    for claimant in &others {
        let name = namer.name_mut(*claimant).clone();
        if !namer.taken.try_take(&name) && namer.naming(*claimant).rank == Rank::Operation {
            let word = if name.ends_with("Query") { "Parameters" } else { "Body" };
            *namer.name_mut(*claimant) = namer.taken.take(&(name + word), "");
        }
    }
    // `Result` in a file whose name says nothing, and so cannot go before it.
    for claimant in others {
        let Naming { rank, qualifier, .. } = namer.naming(claimant);
        if *rank > Rank::Root && qualifier.is_empty() && is_reserved(namer.name_mut(claimant)) {
            let steps = vec![namer.name_mut(claimant).clone()];
            *namer.name_mut(claimant) = namer.take_long_name(claimant, steps);
        }
    }
    let places = namer.places_by_type(&waiting);
    let mut named = namer.name_by_agreement(&places, titles);
    named.extend(namer.name_by_agreement(&places, shared_ending));
    // Such a name suits every place, so their fields use it.
    for alias in &mut namer.model.aliases {
        alias.place.take_if(|_| alias.ty.generated().is_some_and(|id| named.contains_key(&id)));
    }
    for (id, namings) in places {
        let Some(name) = named.get(&id) else { continue };
        namer.model.types[id.0].name.clone_from(name);
        // Its first place keeps its name as an alias, as the others do.
        if namings.len() > 1 && *name != join(&namings[0].path) {
            let (name, naming, ty) = (String::new(), namings[0].clone(), Ty::Named(id));
            waiting.push(Claimant::Alias(namer.model.aliases.len()));
            namer.model.aliases.push(Alias { name, naming, ty, node: None, place: None });
        }
    }
    waiting.retain(|claimant| !matches!(claimant, Claimant::Type(id) if named.contains_key(id)));
    give_types_their_shortest_place(namer.model, &named);
    waiting.retain(|claimant| !namer.take_whole_path(*claimant));
    namer.shorten(waiting);
}

impl Namer<'_> {
    fn naming(&self, claimant: Claimant) -> &Naming {
        match claimant {
            Claimant::Type(id) => &self.model[id].naming,
            Claimant::Alias(index) => &self.model.aliases[index].naming,
        }
    }

    fn name_mut(&mut self, claimant: Claimant) -> &mut String {
        match claimant {
            Claimant::Type(id) => &mut self.model.types[id.0].name,
            Claimant::Alias(index) => &mut self.model.aliases[index].name,
        }
    }

    fn type_of(&self, claimant: Claimant) -> Option<TypeId> {
        match claimant {
            Claimant::Type(id) => Some(id),
            Claimant::Alias(index) => match self.model.aliases[index].ty {
                Ty::Named(id) => Some(id),
                _ => None,
            },
        }
    }

    fn try_take(&mut self, name: &str) -> bool {
        !is_reserved(name) && self.taken.try_take(name)
    }

    /// For each type in place, its own naming and then those of the other places that it serves.
    fn places_by_type(&self, claimants: &[Claimant]) -> Vec<(TypeId, Vec<Naming>)> {
        let places = claimants.iter().filter_map(|claimant| {
            let id =
                self.type_of(*claimant).filter(|id| self.model[*id].naming.rank == Rank::Inline)?;
            Some((id, self.naming(*claimant).clone()))
        });
        group_by(places)
    }

    /// Gives each type the name that `wish` finds for it, unless another type wishes for it too.
    fn name_by_agreement(
        &mut self,
        places: &[(TypeId, Vec<Naming>)],
        wish: fn(&[Naming]) -> Option<String>,
    ) -> FxHashMap<TypeId, String> {
        let wishes =
            places.iter().filter_map(|(id, namings)| Some((wish(namings)?, (*id, &namings[0]))));
        let mut named = FxHashMap::default();
        for (name, wishers) in group_by(wishes) {
            let [(id, naming)] = wishers[..] else { continue };
            if !self.anchors.contains_key(&naming.path) && self.try_take(&name) {
                self.anchors.insert(naming.path.clone(), name.clone());
                named.insert(id, name);
            }
        }
        named
    }

    /// The steps from the nearest type that has a name of its own, which comes first.
    fn steps(&self, claimant: Claimant) -> Vec<String> {
        let path = &self.naming(claimant).path;
        let anchor =
            (2..path.len()).rev().find_map(|end| Some((end, self.anchors.get(&path[..end])?)));
        let (start, owner) = anchor.unwrap_or((1, &path[0]));
        let mut steps = vec![owner.clone()];
        for step in &path[start..] {
            let is_weak = steps.len() > 1 && WEAK_STEPS.contains(&step.as_str());
            match steps.last_mut() {
                Some(last) if is_weak => *last += step,
                _ => steps.push(step.clone()),
            }
        }
        steps
    }

    fn take_whole_path(&mut self, claimant: Claimant) -> bool {
        let name = join(&self.steps(claimant));
        let is_taken = name.len() <= NAME_LETTERS && self.try_take(&name);
        if is_taken {
            *self.name_mut(claimant) = name;
        }
        is_taken
    }

    fn shorten(&mut self, claimants: Vec<Claimant>) {
        let steps: Vec<Vec<String>> =
            claimants.iter().map(|claimant| self.steps(*claimant)).collect();
        let wishes: Vec<Vec<String>> = steps.iter().map(|steps| shorter_names(steps)).collect();
        // An alias never keeps a type from a name, and takes none that a type could mean.
        let mut wishers: FxHashMap<&str, [usize; 2]> = FxHashMap::default();
        for (claimant, names) in claimants.iter().zip(&wishes) {
            let side = usize::from(matches!(claimant, Claimant::Alias(_)));
            names.iter().for_each(|name| wishers.entry(name).or_default()[side] += 1);
        }
        for ((claimant, steps), names) in claimants.into_iter().zip(&steps).zip(&wishes) {
            let is_its_own = |name: &&String| match claimant {
                Claimant::Type(_) => wishers[name.as_str()][0] == 1,
                Claimant::Alias(_) => wishers[name.as_str()] == [0, 1],
            };
            let short = names.iter().filter(is_its_own).find(|name| self.try_take(name)).cloned();
            let name = short.unwrap_or_else(|| self.take_long_name(claimant, steps.clone()));
            *self.name_mut(claimant) = name;
        }
    }

    fn take_long_name(&mut self, claimant: Claimant, mut steps: Vec<String>) -> String {
        let mut letters: usize = steps.iter().map(String::len).sum();
        while letters > NESTED_NAME_LETTERS && steps.len() > 2 {
            letters -= steps.remove(1).len();
        }
        let name = join(&steps);
        let words: &[&str] = match self.type_of(claimant).map(|id| &self.model[id].shape) {
            Some(Shape::Struct(_)) => &["Object", "Fields"],
            Some(Shape::Enum(shape)) if shape.is_of_values() => &["Kind", "Value"],
            Some(Shape::Enum(_)) => &["Choice", "Variant"],
            _ => &["Value"],
        };
        let words = words.iter().filter(|word| !name.ends_with(**word));
        let own = self.type_of(claimant).filter(|_| self.speller.avoids_numbers).into_iter();
        let traits =
            Vec::from_iter(own.flat_map(|id| traits_of_type(self.model, id, self.speller)));
        let words = words.copied().chain(traits.iter().map(String::as_str));
        let mut names = [name.clone()].into_iter().chain(words.map(|word| format!("{name}{word}")));
        names.find(|name| self.try_take(name)).unwrap_or_else(|| self.taken.take(&name, ""))
    }
}

fn titles(places: &[Naming]) -> Option<String> {
    let title = places.first()?.title.as_ref().filter(|title| title.len() <= NAME_LETTERS)?;
    places
        .iter()
        .all(|place| place.title.as_ref().is_none_or(|other| other == title))
        .then(|| title.clone())
}

/// One word alone, such as `Type`, would claim too much.
fn shared_ending(places: &[Naming]) -> Option<String> {
    let [first, _, ..] = places else { return None };
    let is_shared =
        |ending: &&[String]| places.iter().all(|place| place.path[1..].ends_with(ending));
    let endings = (1..first.path.len()).map(|start| &first.path[start..]).filter(is_shared);
    let says_enough = |ending: &&[String]| {
        let is_strong = |step: &&String| !WEAK_STEPS.contains(&step.as_str());
        ending.first().is_some_and(|step| is_strong(&step))
            && ending.iter().filter(is_strong).map(|step| words_of(step).len()).sum::<usize>() > 1
    };
    endings.filter(says_enough).map(join).find(|name| name.len() <= NAME_LETTERS)
}

/// The place that a type had trades with the alias of a shorter one.
fn give_types_their_shortest_place(model: &mut Model, named: &FxHashMap<TypeId, String>) {
    let letters = |naming: &Naming| naming.path.iter().map(String::len).sum::<usize>();
    let mut places: FxHashMap<TypeId, Option<NodeId>> = FxHashMap::default();
    for alias in model.aliases.iter_mut().filter(|alias| alias.naming.rank == Rank::Inline) {
        let Ty::Named(id) = alias.ty else { continue };
        let definition = &mut model.types[id.0];
        if definition.naming.rank == Rank::Inline
            && !named.contains_key(&id)
            && letters(&alias.naming) < letters(&definition.naming)
        {
            let place = places.entry(id).or_insert(definition.sources.first().copied());
            std::mem::swap(place, &mut alias.place);
            std::mem::swap(&mut definition.naming, &mut alias.naming);
        }
    }
}

/// Best first. Each keeps the last step, and whole words of what comes before it.
fn shorter_names(steps: &[String]) -> Vec<String> {
    let [owner, inner @ .., last] = steps else { return Vec::new() };
    if join(steps).len() <= NAME_LETTERS {
        return Vec::new();
    }
    // Steps that are further out than this would not fit anyway.
    let inner = &inner[inner.len().saturating_sub(NAME_LETTERS / 4)..];
    let tails: Vec<String> =
        (0..=inner.len()).map(|start| inner[start..].concat() + last).collect();
    let (longer_tails, middles) =
        (&tails[..inner.len()], inner.iter().rev().map(|step| format!("{step}{last}")));
    let ends: Vec<String> =
        longer_tails.iter().cloned().chain(middles).chain([last.clone()]).collect();
    let words = words_of(owner);
    let words = &words[words.len().saturating_sub(NAME_LETTERS / 4)..];
    let runs = (1..words.len()).rev().flat_map(|length| words.windows(length).rev());
    let stands_alone = |run: &&[&str]| {
        ![run[0], run[run.len() - 1]].iter().any(|word| LINKING_WORDS.contains(word))
    };
    let runs = runs.filter(stands_alone).map(<[_]>::concat);
    let with_owner = |owner: &str, ends: &[String]| {
        Vec::from_iter(ends.iter().map(|end| join(&[owner.to_owned(), end.clone()])))
    };
    let names = (with_owner(owner, longer_tails).into_iter())
        .chain(with_owner(owner, &ends))
        .chain(longer_tails.iter().cloned().map(legal_type))
        .chain(runs.flat_map(|run| with_owner(&run, &ends)))
        .chain(Some(legal_type(last.clone())).filter(|last| words_of(last).len() > 1));
    distinct(names.filter(|name| name.len() <= NAME_LETTERS))
}

fn join(steps: &[String]) -> String {
    let mut name = String::new();
    steps.iter().for_each(|step| push_word(&mut name, step));
    legal_type(name)
}
