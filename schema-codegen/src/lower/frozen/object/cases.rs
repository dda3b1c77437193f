//! Sorts the rules of an object into independent groups, and splits those with a tag into cases.

use super::Scope;
use crate::analyze::{Atom, Key, Members, SchemaId, TagGroup, TagState, TermId, distinct};
use crate::graph::{Literal, NodeId};
use crate::lower::Lowerer;
use crate::lower::naming::Name;
use rustc_hash::FxHashSet;
use schema_runtime::__private::Kind;

/// Rules that are decided together, and their outcomes.
pub(super) struct Group {
    pub tag: Option<Vec<Key>>,
    pub rules: Vec<TermId>,
    /// The facts that its cases build on: all of them, or those on the keys that its rules speak of.
    pub facts: TermId,
    pub cases: Vec<Case>,
    /// Whether an object without the tag takes the first reused definition that accepts it.
    pub absent_is_first_match: bool,
}

pub(super) struct Case {
    pub selector: Selector,
    /// All that is known of the object in this case.
    pub term: TermId,
    /// What the rules of the group come to in this case.
    pub effect: TermId,
    pub label: String,
    pub node: Option<NodeId>,
    /// The definition whose type serves as the variant's payload.
    pub wraps: Option<NodeId>,
    /// The tag, if that definition does not know of it.
    pub tags: Vec<(String, Literal)>,
    /// Where the tag is absent: what is left of each branch, and the label of its own tag value.
    pub branch_labels: Vec<(TermId, String)>,
}

/// How an object is known to be in a case.
pub(super) enum Selector {
    Values(Vec<Literal>),
    Other,
    Absent,
    /// The first case whose test holds is taken.
    Holds(TermId),
}

impl Group {
    /// The member that is its tag, or that holds it.
    pub fn tag_member(&self) -> Option<Key> {
        self.tag.as_ref()?.first().copied()
    }
}

impl Case {
    pub fn new(selector: Selector, term: TermId, effect: TermId) -> Case {
        Case {
            selector,
            term,
            effect,
            label: String::new(),
            node: None,
            wraps: None,
            tags: Vec::new(),
            branch_labels: Vec::new(),
        }
    }
}

impl Lowerer<'_, '_> {
    /// The start of the names inside a case. Those where the tag is absent need no word for that.
    pub(super) fn name_in_case(&self, name: &Name, case: &Case) -> Name {
        let is_nameless =
            self.edition.plain_case_names && matches!(case.selector, Selector::Absent);
        if is_nameless { name.clone() } else { name.case(&case.label) }
    }

    /// `facts` is the term without its `rules`.
    pub(super) fn groups(
        &mut self,
        facts: TermId,
        rules: &[TermId],
        scope: &Scope<'_>,
    ) -> Vec<Group> {
        let base = self.logic.members(facts);
        let mut tagged = self.logic.tag_groups_without(rules, &scope.known);
        let untagged: Vec<TermId> = rules
            .iter()
            .copied()
            .filter(|rule| !tagged.iter().any(|group| group.rules.contains(rule)))
            .collect();
        self.nest_dependent_tags(&mut tagged, &base);
        let is_one_of_many = tagged.len() > 1;
        let mut groups = Vec::new();
        for group in &tagged {
            let facts = if is_one_of_many { self.facts_about(facts, &group.rules) } else { facts };
            groups.push(self.split_by_tag(facts, group));
        }
        groups.extend(self.untagged_groups(facts, &base, &untagged, scope));
        groups.iter_mut().for_each(|group| self.label_cases(group, &base, scope));
        groups
    }

    /// A tag that only the cases of another tag declare is decided inside those cases.
    fn nest_dependent_tags(&mut self, groups: &mut Vec<TagGroup>, base: &Members) {
        let mut index = 0;
        while let Some(group) = groups.get(index) {
            let key = group.tag.path[0];
            let declares = |other: &TagGroup| {
                other.tag.path[0] != key && self.logic.declared_keys(&other.rules).contains(&key)
            };
            match (!base.declared.contains_key(&key))
                .then(|| groups.iter().position(declares))
                .flatten()
            {
                Some(parent) => {
                    let rules = group.rules.clone();
                    groups[parent].rules.extend(rules);
                    groups.remove(index);
                }
                None => index += 1,
            }
        }
    }

    /// Leaves out the members that the rules cannot change, so that many groups cost their sum.
    fn facts_about(&mut self, facts: TermId, rules: &[TermId]) -> TermId {
        let is_about_one_key = |term: TermId| {
            matches!(self.logic.as_atom(term), None | Some(Atom::Property(..) | Atom::Has(_)))
        };
        if !self.logic.subterms(rules).into_iter().all(is_about_one_key) {
            return facts;
        }
        let keys: FxHashSet<Key> = self.logic.mentioned_keys(rules).into_iter().collect();
        let mut kept = self.logic.conjuncts(facts);
        kept.retain(|fact| !matches!(self.logic.as_atom(*fact), Some(Atom::Property(key, _) | Atom::Has(key)) if !keys.contains(key)));
        self.logic.all(kept)
    }

    fn split_by_tag(&mut self, facts: TermId, group: &TagGroup) -> Group {
        let base = &self.logic.members(facts);
        let (tag, rules) = (&group.tag, self.logic.all(group.rules.iter().copied()));
        let declared = self.schema_at(base, &tag.path);
        let terms = self.logic.terms_of(declared);
        let allowed = self.logic.finite_values(terms);
        let plain: Vec<Literal> =
            allowed.iter().flatten().filter(|value| !tag.values.contains(value)).cloned().collect();
        let lists_all = allowed.is_some() && plain.len() <= self.edition.plain_tag_values;
        let values = allowed.filter(|_| lists_all).unwrap_or_else(|| {
            let known = [Kind::String, Kind::Number].map(|kind| self.known_values(declared, kind));
            distinct(known.concat().into_iter().chain(tag.values.clone()))
        });
        let states = (values.into_iter().map(TagState::Is))
            .chain((!lists_all).then_some(TagState::Other))
            .chain([TagState::Absent]);
        let mut cases = Vec::new();
        for state in states {
            if self.logic.is_exhausted() {
                break;
            }
            let effect = self.logic.assume_tag(rules, tag, &state);
            let (selector, tag_facts) = match &state {
                TagState::Is(value) if self.logic.accepts(declared, value) == Some(false) => {
                    continue;
                }
                TagState::Is(value) => (
                    Selector::Values(vec![value.clone()]),
                    self.logic.values_schema(std::slice::from_ref(value)),
                ),
                TagState::Other => (Selector::Other, SchemaId::ANY),
                TagState::Absent => (Selector::Absent, SchemaId::NEVER),
            };
            // The facts keep the tag's own schema, which is the type of an `Other` tag.
            let left = self.logic.assume_tag(facts, tag, &state);
            let kept = self
                .logic
                .conjuncts(facts)
                .into_iter()
                .filter(|fact| !matches!(self.logic.as_atom(*fact), Some(Atom::Unevaluated(..))))
                .collect::<Vec<_>>();
            let tag_facts = match (&tag.path[..], &state) {
                ([key], TagState::Absent) => self.logic.lacks(*key),
                ([_], _) => self.logic.tag_term(&tag.path, tag_facts),
                _ => TermId::TRUE,
            };
            let term = self.logic.all(kept.into_iter().chain([left, tag_facts, effect]));
            cases.extend(self.possible_case(selector, term, effect));
        }
        Group {
            facts,
            tag: Some(tag.path.clone()),
            rules: group.rules.clone(),
            cases,
            absent_is_first_match: false,
        }
    }

    pub(super) fn possible_case(
        &mut self,
        selector: Selector,
        term: TermId,
        effect: TermId,
    ) -> Option<Case> {
        let term = self.logic.settle(term, Kind::Object);
        (!self.logic.is_impossible(term, Kind::Object)).then(|| Case::new(selector, term, effect))
    }

    /// What the facts say of the value at a path.
    pub(super) fn schema_at(&mut self, members: &Members, path: &[Key]) -> SchemaId {
        let Some((first, rest)) = path.split_first() else { return SchemaId::ANY };
        let (schema, _) = self.logic.member_schema(members, *first);
        if rest.is_empty() {
            return schema;
        }
        let inner = self.logic.term(schema, Kind::Object);
        self.schema_at(&self.logic.members(inner), rest)
    }
}
