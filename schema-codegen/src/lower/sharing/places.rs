//! Equal types in place. They are one type if a name is true of them all. Otherwise they are split
//! into ever smaller groups, by their keys and by the types around them, until a group has one.

use super::{Sharer, Standing, held_by};
use crate::analyze::group_by;
use crate::lower::naming::{Site, shared_names, words_of, words_of_path};
use crate::lower::{Rank, Shape, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;

/// The ways to split a group, in the order in which they are tried.
const SPLITS: [fn(&Site) -> Vec<String>; 6] = [
    |place| place.title.iter().cloned().collect(),
    |place| if place.is_error { Vec::new() } else { place.last_words(1) },
    |place| place.last_step(),
    |place| place.words.first().into_iter().cloned().collect(),
    |place| place.path[..1].to_vec(),
    |place| place.path.clone(),
];

/// The types in place, by the last word of their name.
type Namesakes = FxHashMap<String, Vec<TypeId>>;

/// One class of equal types, and all that could contest its names.
struct Class<'c> {
    members: FxHashSet<TypeId>,
    namesakes: &'c Namesakes,
}

impl Sharer<'_> {
    /// Outer types come first. Once two are one, so are the types inside them.
    pub(super) fn share_places(&mut self, mut groups: Vec<Vec<TypeId>>) {
        groups
            .iter_mut()
            .for_each(|group| group.retain(|id| self.standings[id.0] == Standing::Place));
        groups.retain(|group| group.len() > 1);
        let mut heights = vec![None; self.uses.len()];
        groups.sort_by_cached_key(|group| {
            Reverse((self.height(group[0], &mut heights), group.len()))
        });
        let mut namesakes = Namesakes::default();
        for id in self.model.order.iter().filter(|id| self.standings[id.0] == Standing::Place) {
            let step = self.model[*id].naming.path.last().map_or("", String::as_str);
            namesakes
                .entry(words_of(step).pop().unwrap_or_default().to_owned())
                .or_default()
                .push(*id);
        }
        for group in groups {
            let used = group.iter().filter(|id| self.uses[id.0] > 0);
            let places = used.map(|id| self.place(*id)).collect();
            let class = Class { members: group.into_iter().collect(), namesakes: &namesakes };
            self.share_or_split(places, &class, &SPLITS);
        }
    }

    fn share_or_split(
        &mut self,
        places: Vec<Site>,
        class: &Class,
        mut splits: &[fn(&Site) -> Vec<String>],
    ) {
        if places.len() < 2 || self.try_to_share(&places, class) {
            return;
        }
        while let Some((key, finer)) = splits.split_first() {
            splits = finer;
            if places.iter().any(|place| key(place) != key(&places[0])) {
                let mut parts = group_by(places.into_iter().map(|place| (key(&place), place)));
                parts.sort_by_key(|(_, part)| Reverse(part.len()));
                return parts
                    .into_iter()
                    .for_each(|(_, part)| self.share_or_split(part, class, finer));
            }
        }
    }

    fn try_to_share(&mut self, places: &[Site], class: &Class) -> bool {
        let ids = Vec::from_iter(places.iter().map(|place| place.id));
        if places.iter().all(|place| place.path == places[0].path) {
            self.merge(ids[0], &ids, None);
            return true;
        }
        // Like a definition, a struct with a title is not one with another title.
        let mut titles = places.iter().filter_map(|place| place.title.as_ref());
        let has_one_title = titles.next().is_none_or(|first| titles.all(|title| title == first));
        if !has_one_title && matches!(self.model[ids[0]].shape, Shape::Struct(_)) {
            return false;
        }
        let names = shared_names(self.model, places, self.is_large(ids[0]));
        let name = names.into_iter().find(|name| {
            let is_ours = places.iter().any(|place| place.path.concat() == name.text);
            (is_ours && !self.vocabulary.is_firm(&name.text) || self.vocabulary.is_free(&name.text))
                && name.suits(places.len(), || self.rivals(&name.start, &name.end, class))
        });
        name.map(|name| self.merge(ids[0], &ids, Some(name.text))).is_some()
    }

    /// How many other types in place have a name that starts and ends so.
    fn rivals(&self, start: &[String], end: &[String], class: &Class) -> usize {
        let namesakes = end.last().and_then(|last| class.namesakes.get(last)).into_iter().flatten();
        let (start, end) = (start.concat(), end.concat());
        let is_rival = |id: &&TypeId| {
            let path = &self.model[**id].naming.path;
            self.uses[id.0] > 0
                && !class.members.contains(id)
                && (path[0].starts_with(&start) || start.starts_with(&path[0]))
                && Some(path.concat())
                    .is_some_and(|it| it.starts_with(&start) && it.ends_with(&end))
        };
        namesakes.filter(is_rival).count()
    }

    fn place(&self, id: TypeId) -> Site {
        let definition = &self.model[id];
        let node = definition.sources.first().filter(|_| definition.naming.rank == Rank::Operation);
        let status =
            node.and_then(|node| self.graph[*node].origin.pointer.rsplit_once("/responses/"));
        let is_error =
            status.is_some_and(|(_, it)| it.starts_with(['4', '5']) || it.starts_with("default/"));
        let (path, title) = (definition.naming.path.clone(), definition.naming.title.clone());
        Site { id, words: words_of_path(&path), path, title, is_error }
    }

    /// How deep the types in place inside it go.
    fn height(&self, id: TypeId, known: &mut [Option<usize>]) -> usize {
        if let Some(height) = known[id.0] {
            return height;
        }
        known[id.0] = Some(0);
        let mut held = held_by(self.model, id);
        held.retain(|inner| self.model[*inner].naming.rank == Rank::Inline);
        let height = held.into_iter().map(|inner| 1 + self.height(inner, known)).max();
        *known[id.0].insert(height.unwrap_or(0))
    }
}
