//! Equal types among which there is a definition.
//!
//! The author has named a definition, so it stays apart from an equal one unless their names are
//! related too:
//!
//! | equal types | become |
//! |---|---|
//! | `Sample` in two files | `Sample` |
//! | `user` and `nullable-user` | `User` |
//! | `v1.Rule` and `v2.Rule` | `Rule` |
//! | `Address`, and a large struct in place or any type in place that ends in "address" | `Address` |

use super::classes::Classes;
use super::{Sharer, Standing};
use crate::edition;
use crate::lower::naming::{common_end, words_of, words_of_path};
use crate::lower::{Shape, TypeId};

impl Sharer<'_> {
    /// For each type, the definition that it may become. Other types in place have none.
    pub(super) fn label_by_definition(&self, classes: &Classes) -> Vec<Option<TypeId>> {
        let label = |(index, standing): (usize, &Standing)| {
            matches!(standing, Standing::Fixed | Standing::Definition).then_some(TypeId(index))
        };
        let mut labels = Vec::from_iter(self.standings.iter().enumerate().map(label));
        for group in classes.groups() {
            let mut originals: Vec<TypeId> = Vec::new();
            for id in self.definitions_among(group) {
                let mut candidates = originals.iter().rev().take(edition::COMPARED_TYPES);
                match candidates.rfind(|original| self.is_copy(id, **original)) {
                    Some(original) => labels[id.0] = Some(*original),
                    None => originals.push(id),
                }
            }
            originals.truncate(edition::COMPARED_TYPES);
            for id in group.iter().filter(|id| self.standings[id.0] == Standing::Place) {
                let namesakes = originals.iter().filter(|it| self.is_named_like(*id, **it));
                labels[id.0] = match (&Vec::from_iter(namesakes)[..], &originals[..]) {
                    (&[&only], _) => Some(only),
                    (_, &[only]) if self.is_large(only) => Some(only),
                    _ => None,
                };
            }
        }
        labels
    }

    /// `group` is what is left of a label, once the types that its types hold are compared.
    pub(super) fn share_definition(&mut self, group: &[TypeId]) {
        let definitions = self.definitions_among(group);
        let Some(&first) = definitions.first() else { return };
        let name = self.name_of_copies(&definitions);
        let is_true_of = |id: &TypeId| {
            self.standings[id.0] == Standing::Place || name.is_some() || self.adds_to(*id, first)
        };
        let group = Vec::from_iter(group.iter().copied().filter(is_true_of));
        self.merge(first, &group, name);
    }

    /// Those with the shortest name come first, and of them the one of the user's own file.
    pub(super) fn definitions_among(&self, group: &[TypeId]) -> Vec<TypeId> {
        let mut definitions = group.to_vec();
        definitions.retain(|id| self.standings[id.0] == Standing::Definition);
        definitions.sort_by_key(|id| (self.words(*id).len(), self.model[*id].naming.rank));
        definitions
    }

    fn is_copy(&self, id: TypeId, original: TypeId) -> bool {
        let is_namesake = self.last_segment(id) == self.last_segment(original);
        // That a named string differs from every other is what its newtype is for.
        if matches!(self.model[id].shape, Shape::Newtype(_)) && !is_namesake {
            return false;
        }
        self.adds_to(id, original) && self.words(id).len() <= self.words(original).len() + 1
            || is_namesake && self.name_of_copies(&[original, id]).is_some()
    }

    /// The free name that they all end in, unless that of the first is true of them all.
    fn name_of_copies(&self, definitions: &[TypeId]) -> Option<String> {
        if definitions.iter().all(|id| self.adds_to(*id, definitions[0])) {
            return None;
        }
        let names = Vec::from_iter(
            definitions.iter().map(|id| words_of_path(&self.model[*id].naming.path)),
        );
        Some(common_end(&names).concat()).filter(|name| self.vocabulary.is_free_noun(name))
    }

    /// Whether its name has all the words of the other, in their order. A number is a word.
    fn adds_to(&self, id: TypeId, shorter: TypeId) -> bool {
        let mut words = self.words(id).into_iter();
        self.words(shorter).into_iter().all(|word| words.any(|own| own == word))
    }

    fn words(&self, id: TypeId) -> Vec<&str> {
        let name = &self.model[id].name;
        let (text, number) =
            name.split_at(name.trim_end_matches(|it: char| it.is_ascii_digit()).len());
        words_of(text).into_iter().chain(Some(number).filter(|it| !it.is_empty())).collect()
    }

    fn last_segment(&self, id: TypeId) -> &str {
        let definition = &self.model[id];
        let key = definition.sources.first().and_then(|node| self.graph[*node].name());
        let key = key.filter(|key| !key.contains('/')).and_then(|key| key.rsplit_once('.'));
        key.map_or(&definition.name, |(_, last)| last)
    }

    fn is_named_like(&self, place: TypeId, definition: TypeId) -> bool {
        let (naming, name) = (&self.model[place].naming, &self.model[definition].name);
        let is_newtype = matches!(self.model[place].shape, Shape::Newtype(_));
        naming.title.as_ref() == Some(name)
            || !is_newtype
                && words_of_path(&naming.path).last().map(String::as_str) == words_of(name).pop()
                && (self.is_large(place) || self.has_all_words_of(place, definition))
    }

    /// `status` with two values is a `Status`, but need not be an `OrderStatus`.
    fn has_all_words_of(&self, place: TypeId, definition: TypeId) -> bool {
        let words = words_of_path(&self.model[place].naming.path);
        self.words(definition).iter().all(|word| words.iter().any(|own| own == word))
    }

    /// Whether it is no chance that another type is equal to it.
    pub(super) fn is_large(&self, id: TypeId) -> bool {
        let members = match &self.model[id].shape {
            Shape::Struct(record) => {
                record.fields.iter().filter_map(|it| it.key()).count() + record.constants.len()
            }
            Shape::Enum(shape) => shape.variants.len(),
            _ => 0,
        };
        members >= edition::TELLING_PROPERTIES
    }
}
