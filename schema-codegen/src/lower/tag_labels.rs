//! Names for variants from the values of their tags.

use super::Lowerer;
use super::naming::value_variants;
use crate::analyze::{Key, TermId, Terms, group_by};
use crate::graph::Literal;
use schema_runtime::__private::Kind;

impl Lowerer<'_, '_> {
    /// For each alternative that has one value of the tag, and has it alone. A number or a
    /// boolean yields to the name of an alternative that `is_named`.
    pub(super) fn tag_labels(
        &mut self,
        alternatives: &[Terms],
        is_named: &[bool],
    ) -> Vec<Option<String>> {
        let objects = Vec::from_iter(
            (0..alternatives.len())
                .filter(|index| alternatives[*index][Kind::Object] != TermId::FALSE),
        );
        let terms: Vec<TermId> =
            objects.iter().map(|index| alternatives[*index][Kind::Object]).collect();
        let mut labels = vec![None; alternatives.len()];
        let Some(split) = self.best_split(&terms, &[]) else { return labels };
        let listings = split.named.iter().flat_map(|(left, values)| {
            let listing =
                Vec::from_iter(left.iter().filter(|position| !split.other.contains(position)));
            let is_alone = listing.len() == 1;
            listing.into_iter().map(move |position| (*position, (values, is_alone)))
        });
        let (indices, values): (Vec<usize>, Vec<Literal>) = (group_by(listings).into_iter())
            .filter_map(|(position, sets)| match sets[..] {
                [(values, true)] if values.len() == 1 => {
                    Some((objects[position], values[0].clone()))
                }
                _ => None,
            })
            .unzip();
        let names = value_variants(&values, &[], self.speller);
        for ((index, value), name) in indices.into_iter().zip(&values).zip(names) {
            let has_better = value.kind() != Kind::String && is_named[index];
            labels[index] = (!has_better).then(|| self.tag_value_label(split.key, value, name));
        }
        labels
    }

    /// `name` is that of the value alone. A boolean or a number says nothing without the tag.
    pub(super) fn tag_value_label(&self, key: Key, value: &Literal, name: String) -> String {
        let tag = self.speller.type_word(self.logic.name(key));
        match value {
            Literal::Boolean(true) => tag,
            Literal::Boolean(false) => format!("Not{tag}"),
            Literal::Number(_) => format!("{tag}{}", name.strip_prefix('N').unwrap_or(&name)),
            _ => name,
        }
    }
}
