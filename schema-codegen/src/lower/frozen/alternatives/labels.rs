//! Names for the variants of a union: a tag's value, else a title or a definition, else the content.

use super::{Alternative, Content};
use crate::analyze::group_by;
use crate::lower::Lowerer;
use crate::lower::naming::Name;
use schema_runtime::__private::{Kind, Kinds};

impl Lowerer<'_, '_> {
    pub(super) fn alternative_labels(
        &mut self,
        alternatives: &[Alternative],
        name: &Name,
    ) -> Vec<String> {
        let mut shortened: Vec<Option<String>> =
            alternatives.iter().map(|own| self.written_label(own)).collect();
        let terms = Vec::from_iter(alternatives.iter().map(|own| own.terms.within(own.kinds)));
        let by_tag =
            self.tag_labels(&terms, &Vec::from_iter(shortened.iter().map(Option::is_some)));
        self.shorten_labels(shortened.iter_mut().flatten(), &name.text);
        let mut labels: Vec<String> = (0..alternatives.len())
            .map(|index| {
                let label = by_tag[index].clone().or(shortened[index].take());
                label.unwrap_or_else(|| self.content_label(&alternatives[index], alternatives))
            })
            .collect();
        // Where two are equal, the names of their own types tell them apart better than numbers.
        let repeated =
            group_by(labels.iter().cloned().zip(0..)).into_iter().filter(|(_, all)| all.len() > 1);
        for index in repeated.flat_map(|(_, all): (_, Vec<usize>)| all) {
            if let Content::Whole(node, _) = alternatives[index].content {
                labels[index] = self.label(node).unwrap_or_default();
            }
        }
        labels
    }

    fn written_label(&self, alternative: &Alternative) -> Option<String> {
        let nodes = self.sure_nodes_from(vec![alternative.branch]);
        let own = nodes
            .iter()
            .take_while(|node| !self.graph[**node].is_named())
            .find_map(|node| self.label(*node));
        match alternative.content {
            Content::Whole(node, _) => own.or_else(|| self.label(node)),
            Content::InPlace => own,
            Content::Anything => None,
        }
    }

    /// A key that only it requires or declares, a definition that it extends, or its JSON types.
    fn content_label(&mut self, own: &Alternative, all: &[Alternative]) -> String {
        let schema = self.logic.node(own.branch);
        match own.kinds {
            _ if own.content == Content::Anything => return "Other".to_owned(),
            kinds if kinds == Kinds::only(Kind::Array) => {
                return self.array_label(own.terms[Kind::Array]);
            }
            kinds if kinds != Kinds::only(Kind::Object) => return self.kind_label(schema, kinds),
            _ => {}
        }
        let others = all.iter().filter(|other| other.branch != own.branch);
        let others =
            Vec::from_iter(others.map(|other| self.logic.members(other.terms[Kind::Object])));
        let members = self.logic.members(own.terms[Kind::Object]);
        let keys = || members.keys.iter().filter(|key| !members.forbidden.contains(key));
        let required = keys().find(|key| {
            members.required.contains(key)
                && others.iter().all(|other| !other.required.contains(key))
        });
        let declared = keys().find(|key| others.iter().all(|other| !other.keys.contains(key)));
        let key = required.or(declared).map(|key| self.speller.type_word(self.logic.name(*key)));
        let extended = self.sure_nodes(schema).into_iter().find_map(|node| self.label(node));
        key.or(extended).unwrap_or_else(|| "Other".to_owned())
    }
}
