//! A union of whole schemas: its variants hold the definitions that it names.

use super::Scope;
use super::cases::{Case, Group, Selector};
use super::layout::Layout;
use crate::analyze::{Key, Members, Tag, TagState, TermId, ValueSet};
use crate::graph::{Literal, NodeId};
use crate::lower::naming::Name;
use crate::lower::{Lowerer, Slot};
use rustc_hash::FxHashMap;
use schema_runtime::__private::{Kind, Kinds};

impl Lowerer<'_, '_> {
    /// Says whether any case is a definition with nothing added. Then no field is taken out of the variants.
    pub(super) fn reuse_definitions(
        &mut self,
        group: &mut Group,
        base: &Members,
        scope: &Scope<'_>,
    ) -> bool {
        let wraps_beside_tag =
            self.edition.alternatives_stay_whole && self.wrap_beside_tag(group, base, scope);
        let mut definitions: Vec<(NodeId, TermId)> = scope
            .written
            .iter()
            .filter(|(_, node)| self.graph[**node].is_named())
            .map(|(term, node)| (*node, *term))
            .collect();
        definitions.sort_unstable();
        let needed: Vec<Key> =
            base.keys.iter().copied().chain(group.tag.iter().map(|path| path[0])).collect();
        definitions.retain(|(_, term)| {
            let declared =
                if needed.is_empty() { Vec::new() } else { self.logic.declared_keys(&[*term]) };
            *term != TermId::TRUE && needed.iter().all(|key| declared.contains(key))
        });
        if definitions.is_empty() {
            return wraps_beside_tag;
        }
        let by_value = self.by_tag_value(&definitions, group.tag.as_deref());
        let named = group.cases.iter().filter_map(|case| {
            if let Selector::Values(values) = &case.selector { Some(values.clone()) } else { None }
        });
        let tag = group.tag.clone().map(|path| Tag { path, values: named.flatten().collect() });
        for case in group.cases.iter_mut().filter(|case| case.wraps.is_none()) {
            let value =
                if let Selector::Values(values) = &case.selector { values.first() } else { None };
            let candidates =
                [by_value.get(&value.cloned()), by_value.get(&None).filter(|_| value.is_some())];
            case.wraps = candidates
                .into_iter()
                .flatten()
                .flatten()
                .find(|(_, term)| self.is_case(case, *term, base, tag.as_ref()))
                .map(|(node, _)| *node);
        }
        if group.cases.iter().all(|case| case.wraps.is_none()) {
            return false;
        }
        self.merge_wrapping_cases(group);
        true
    }

    /// For `if: {kind: a}, then: {$ref: A}`, where `A` has all other members and does not know `kind`.
    fn wrap_beside_tag(&mut self, group: &mut Group, base: &Members, scope: &Scope<'_>) -> bool {
        let Some(&[key]) = group.tag.as_deref() else { return false };
        if base.keys.iter().any(|other| *other != key)
            || !base.others.is_empty()
            || !base.matching.is_empty()
        {
            return false;
        }
        for case in &mut group.cases {
            let written =
                scope.written.get(&case.effect).filter(|node| self.graph[**node].is_named());
            if let (Selector::Values(values), Some(&node)) = (&case.selector, written)
                && case.effect != TermId::TRUE
                && !self.logic.mentioned_keys(&[case.effect]).contains(&key)
                && self.can_write_beside(node, &[key])
            {
                case.tags = vec![(self.logic.name(key).to_owned(), values[0].clone())];
                (case.wraps, case.node) = (Some(node), Some(node));
            }
        }
        group.cases.iter().any(|case| case.wraps.is_some())
    }

    /// For a struct with one enum, whose cases are definitions that know none of the struct's keys.
    pub(super) fn wrap_beside_fields(&mut self, layout: &mut Layout, scope: &Scope<'_>) {
        let is_simple = self.edition.alternatives_stay_whole
            && scope.is_whole
            && scope.depth == 0
            && !layout.is_one_enum()
            && layout.rules.is_empty()
            && layout.members.others.is_empty()
            && layout.members.matching.is_empty();
        let ([owned], true) = (&mut layout.groups[..], is_simple) else { return };
        let tag = match owned.group.tag.as_deref() {
            None => None,
            Some(&[key]) => Some(key),
            Some(_) => return,
        };
        // What the struct says of a member of the cases would be lost to the definition's type.
        if owned.keys.iter().any(|key| Some(*key) != tag && layout.members.keys.contains(key)) {
            return;
        }
        let outer = Vec::from_iter(layout.keys.iter().copied().chain(tag));
        for case in &mut owned.group.cases {
            let tags = match (&case.selector, tag) {
                (Selector::Values(values), Some(key)) if values.len() == 1 => {
                    vec![(self.logic.name(key).to_owned(), values[0].clone())]
                }
                (Selector::Holds(test), None) if *test == case.effect => Vec::new(),
                _ => continue,
            };
            let is_outer = |key: &Key| outer.contains(key);
            if let Some(&node) = scope.written.get(&case.effect)
                && self.graph[node].is_named()
                && !self.logic.declared_keys(&[case.effect]).is_empty()
                && !self.logic.mentioned_keys(&[case.effect]).iter().any(is_outer)
                && self.can_write_beside(node, &outer)
            {
                (case.wraps, case.node, case.tags) = (Some(node), Some(node), tags);
            }
        }
        let untagged =
            owned.group.cases.iter_mut().filter(|case| tag.is_none() && case.wraps.is_some());
        self.shorten_labels(untagged.map(|case| &mut case.label), "");
    }

    /// Under `None` are the definitions that list no values for the tag.
    fn by_tag_value(
        &mut self,
        definitions: &[(NodeId, TermId)],
        path: Option<&[Key]>,
    ) -> FxHashMap<Option<Literal>, Vec<(NodeId, TermId)>> {
        let mut by_value: FxHashMap<Option<Literal>, Vec<(NodeId, TermId)>> = FxHashMap::default();
        for definition in definitions {
            let tests = self.logic.tests(definition.1);
            let values = match tests
                .iter()
                .find(|test| Some(&test.path[..]) == path)
                .map(|test| &test.set)
            {
                Some(ValueSet::Only(values)) => values.iter().cloned().map(Some).collect(),
                _ => vec![None],
            };
            values
                .into_iter()
                .for_each(|value| by_value.entry(value).or_default().push(*definition));
        }
        by_value
    }

    /// Whether every object of the case satisfies the definition, and needs no other type than it.
    fn is_case(
        &mut self,
        case: &Case,
        definition: TermId,
        base: &Members,
        tag: Option<&Tag>,
    ) -> bool {
        let state = match &case.selector {
            Selector::Values(values) => values.first().cloned().map(TagState::Is),
            Selector::Other => Some(TagState::Other),
            Selector::Absent => Some(TagState::Absent),
            Selector::Holds(_) => None,
        };
        let left = tag
            .zip(state)
            .map_or(definition, |(tag, state)| self.logic.assume_tag(definition, tag, &state));
        let (effects, known) = (self.logic.conjuncts(case.effect), self.logic.conjuncts(case.term));
        if !self
            .logic
            .conjuncts(left)
            .iter()
            .all(|part| effects.contains(part) || known.contains(part))
        {
            return false;
        }
        // What the case says of its tag is no reason for another type.
        let is_about_tag = |part: &TermId| {
            tag.is_some_and(|tag| self.logic.mentioned_keys(&[*part]) == tag.path[..1])
        };
        let added = effects.iter().chain(known.iter().filter(|part| !self.logic.is_rule(**part)));
        let added: Vec<TermId> = added
            .filter(|part| {
                !is_about_tag(part)
                    && !base.rest.contains(part)
                    && !self.is_absence(**part, definition)
            })
            .copied()
            .collect();
        let both = self.logic.all([left].into_iter().chain(added));
        !self.refines_object(both, left)
    }

    /// That a case lacks the keys of its rivals leaves its own type as it is.
    fn is_absence(&self, fact: TermId, definition: TermId) -> bool {
        matches!(self.logic.as_presence(fact), Some((key, false)) if !self.logic.declared_keys(&[definition]).contains(&key))
    }

    /// A definition holds its own tag, so it needs one variant for all its values and for none.
    fn merge_wrapping_cases(&mut self, group: &mut Group) {
        let mut merged: Vec<Case> = Vec::new();
        let mut positions: FxHashMap<NodeId, usize> = FxHashMap::default();
        for mut case in std::mem::take(&mut group.cases) {
            let Some(definition) = case.wraps.filter(|_| case.tags.is_empty()) else {
                merged.push(case);
                continue;
            };
            let label = self.label(definition).unwrap_or_default();
            if let (Some(earlier), Selector::Values(more)) =
                (positions.get(&definition).map(|index| &mut merged[*index]), &case.selector)
                && let Selector::Values(values) = &mut earlier.selector
            {
                values.extend(more.iter().cloned());
                let mapped = self.graph[definition].notes.mapped_name.as_ref();
                let mapped =
                    mapped.filter(|name| values.contains(&Literal::String((*name).clone())));
                earlier.label = mapped.map_or(label, |name| self.speller.type_word(name));
                continue;
            }
            if !matches!(&case.selector, Selector::Values(values) if matches!(values[..], [Literal::String(_)]))
            {
                case.label = label;
            }
            case.node = Some(definition);
            positions.entry(definition).or_insert(merged.len());
            merged.push(case);
        }
        let is_absent = |case: &Case| matches!(case.selector, Selector::Absent);
        let wrapped: Vec<TermId> = merged
            .iter()
            .filter(|case| !is_absent(case))
            .filter_map(|case| case.wraps)
            .map(|node| self.logic.node_term(node, Kind::Object))
            .collect();
        let is_covered = |rule: &TermId| {
            self.logic.branches(*rule).iter().all(|branch| wrapped.contains(branch))
        };
        group.absent_is_first_match =
            merged.iter().any(is_absent) && group.rules.iter().any(is_covered);
        merged.retain(|case| !(group.absent_is_first_match && is_absent(case)));
        group.cases = merged;
    }

    pub(super) fn wrapped(&mut self, definition: NodeId, name: &Name) -> Slot {
        let schema = self.logic.node(definition);
        let ty = self.lower_within(schema, Kinds::only(Kind::Object), name);
        self.slot_of(ty, schema)
    }
}
