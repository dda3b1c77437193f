//! The discriminator analysis: which property's value decides a rule.

use super::{Atom, Key, Logic, SchemaId, Term, TermId, Terms, distinct};
use crate::edition;
use crate::graph::Literal;
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::Kind;
use std::rc::Rc;

/// A property whose value picks a case.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Tag {
    /// Never empty.
    pub path: Vec<Key>,
    /// The values that the rules name, in their order.
    pub values: Vec<Literal>,
}

/// Every object is in exactly one of these states.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TagState {
    Is(Literal),
    /// Present, with none of [`Tag::values`].
    Other,
    Absent,
}

#[derive(Clone, Debug)]
pub(crate) struct TagGroup {
    pub tag: Tag,
    pub rules: Vec<TermId>,
}

/// What a term asks of the value at a path, if that value is there.
#[derive(Clone, Debug)]
pub(crate) struct TagTest {
    pub path: Vec<Key>,
    pub set: ValueSet,
}

/// A limit on scalar values. The schema may ask more than this.
#[derive(Clone, Debug)]
pub(crate) enum ValueSet {
    Only(Rc<[Literal]>),
    Except(Rc<[Literal]>),
}

impl ValueSet {
    pub fn values(&self) -> &[Literal] {
        let (ValueSet::Only(values) | ValueSet::Except(values)) = self;
        values
    }
}

impl Logic<'_> {
    /// The scalars that a term can hold for, if it lists them.
    pub fn listed(&mut self, term: TermId, kind: Kind) -> Option<Vec<Literal>> {
        let candidates = match (kind, &*self.get(term)) {
            _ if term == TermId::FALSE => Vec::new(),
            (Kind::Array | Kind::Object, _) => return None,
            (_, Term::Atom(Atom::Values(values))) => return Some(values.clone()),
            (Kind::Null, _) => vec![Literal::Null],
            (Kind::Boolean, _) => vec![Literal::Boolean(true), Literal::Boolean(false)],
            (_, Term::All(terms)) => self.as_values(*terms.first()?)?.to_vec(),
            (_, Term::Any(terms) | Term::One(terms)) => {
                let heads =
                    terms.iter().map(|term| self.as_values(*self.conjuncts(*term).first()?));
                distinct(heads.collect::<Option<Vec<_>>>()?.concat())
            }
            _ => return None,
        };
        Some(
            candidates.into_iter().filter(|value| self.holds(term, value) != Some(false)).collect(),
        )
    }

    /// All the values that a schema can accept, if they are listed scalars.
    pub fn finite_values(&mut self, terms: Terms) -> Option<Vec<Literal>> {
        let by_kind: Option<Vec<_>> =
            Kind::ALL.into_iter().rev().map(|kind| self.listed(terms[kind], kind)).collect();
        Some(by_kind?.concat())
    }

    pub fn value_set(&mut self, schema: SchemaId) -> Option<ValueSet> {
        if let Some(known) = self.value_sets.get(&schema) {
            return known.clone();
        }
        let terms = self.terms_of(schema);
        let set = match self.finite_values(terms) {
            Some(values) => Some(ValueSet::Only(values.into())),
            None => {
                let parts = terms.0.into_iter().flat_map(|term| self.conjuncts(term));
                let negated = parts.filter_map(|part| match self.peek(part) {
                    Term::Not(inner) => self.as_values(*inner),
                    _ => None,
                });
                let excluded = negated.collect::<Vec<_>>().concat();
                (!excluded.is_empty()).then(|| ValueSet::Except(excluded.into()))
            }
        };
        self.value_sets.insert(schema, set.clone());
        set
    }

    /// The limits on tag values that an object term sets, whichever way it holds.
    pub fn tests(&mut self, term: TermId) -> Rc<[TagTest]> {
        self.tests_within(term, edition::TAG_DEPTH)
    }

    fn tests_within(&mut self, term: TermId, depth: usize) -> Rc<[TagTest]> {
        if let Some(known) = self.tests.get(&(term, depth)) {
            return Rc::clone(known);
        }
        let tests: Rc<[TagTest]> = match &*self.get(term) {
            Term::Atom(Atom::Property(key, schema)) => self.property_tests(*key, *schema, depth),
            Term::All(terms) => {
                let tests = terms
                    .iter()
                    .flat_map(|term| self.tests_within(*term, depth).to_vec())
                    .collect();
                intersect_by_path(tests)
            }
            Term::Any(terms) | Term::One(terms) => self.shared_tests(terms, depth),
            Term::If([test, then, otherwise]) => {
                let taken = self.all([*test, *then]);
                self.shared_tests(&[taken, *otherwise], depth)
            }
            Term::Not(inner) => self.negated_test(*inner).into_iter().collect(),
            Term::Atom(_) => Vec::new(),
        }
        .into();
        self.tests.insert((term, depth), Rc::clone(&tests));
        tests
    }

    fn property_tests(&mut self, key: Key, schema: SchemaId, depth: usize) -> Vec<TagTest> {
        match self.value_set(schema) {
            // A property that must be null is a way to forbid it, and no tag.
            Some(set) if matches!(set.values(), [] | [Literal::Null]) => Vec::new(),
            Some(set) => vec![TagTest { path: vec![key], set }],
            None if depth > 1 => {
                let inner = self.term(schema, Kind::Object);
                let prefixed = |test: &TagTest| TagTest {
                    path: [&[key], &test.path[..]].concat(),
                    set: test.set.clone(),
                };
                self.tests_within(inner, depth - 1).iter().map(prefixed).collect()
            }
            None => Vec::new(),
        }
    }

    /// `not: {properties: {kind: {const: "a"}}, required: ["kind"]}` excludes a value.
    fn negated_test(&mut self, inner: TermId) -> Option<TagTest> {
        let conjuncts = self.conjuncts(inner);
        let Some(&Atom::Property(key, schema)) = self.as_atom(*conjuncts.first()?) else {
            return None;
        };
        let has = self.has(key);
        match self.value_set(schema)? {
            ValueSet::Only(values) if conjuncts[1..].iter().all(|part| *part == has) => {
                Some(TagTest { path: vec![key], set: ValueSet::Except(values) })
            }
            _ => None,
        }
    }

    fn shared_tests(&mut self, branches: &[TermId], depth: usize) -> Vec<TagTest> {
        let by_branch: Vec<_> =
            branches.iter().map(|branch| self.tests_within(*branch, depth)).collect();
        let only = |tests: &[TagTest], path: &[Key]| match &tests
            .iter()
            .find(|test| test.path == path)?
            .set
        {
            ValueSet::Only(values) => Some(values.to_vec()),
            ValueSet::Except(_) => None,
        };
        let shared =
            by_branch.first().into_iter().flat_map(|tests| tests.iter()).filter_map(|test| {
                let values: Option<Vec<_>> =
                    by_branch.iter().map(|tests| only(tests, &test.path)).collect();
                Some(TagTest {
                    path: test.path.clone(),
                    set: ValueSet::Only(distinct(values?.concat()).into()),
                })
            });
        shared.collect()
    }

    /// The paths that could serve as the tag of one rule, best first.
    fn tag_paths(&mut self, rule: TermId) -> Vec<Vec<Key>> {
        match &*self.get(rule) {
            Term::If([test, ..]) | Term::Not(test) => {
                let mut paths: Vec<_> =
                    self.tests(*test).iter().map(|test| test.path.clone()).collect();
                paths.sort_by_key(Vec::len);
                paths
            }
            Term::Any(branches) | Term::One(branches) => self.union_tag_paths(branches),
            _ => Vec::new(),
        }
    }

    /// A tag must tell branches apart. The best leaves the fewest of them for any one value.
    fn union_tag_paths(&mut self, branches: &[TermId]) -> Vec<Vec<Key>> {
        let tests: Vec<TagTest> =
            branches.iter().flat_map(|branch| self.tests(*branch).to_vec()).collect();
        let mut sets: FxHashMap<&[Key], Vec<&ValueSet>> = FxHashMap::default();
        for test in &tests {
            sets.entry(&test.path).or_default().push(&test.set);
        }
        let mut scored = Vec::new();
        for path in distinct(tests.iter().map(|test| &test.path[..])) {
            let Some(crowding) = crowding(&sets[path], branches.len()) else { continue };
            let has = self.has(path[0]);
            let optional =
                branches.iter().filter(|branch| !self.conjuncts(**branch).contains(&has)).count();
            scored.push(((crowding, path.len(), optional), path.to_vec()));
        }
        let best = scored.iter().map(|(score, _)| *score).min();
        scored.into_iter().filter(|(score, _)| Some(*score) == best).map(|(_, path)| path).collect()
    }

    /// Sorts the conjuncts of an object term by the tag that decides them. Facts, and rules
    /// without a tag, are in no group.
    pub fn tag_groups(&mut self, conjuncts: &[TermId]) -> Vec<TagGroup> {
        self.tag_groups_without(conjuncts, &[])
    }

    /// Leaves out the tags whose state is already known.
    pub fn tag_groups_without(
        &mut self,
        conjuncts: &[TermId],
        known: &[Vec<Key>],
    ) -> Vec<TagGroup> {
        let rules: Vec<TermId> =
            conjuncts.iter().copied().filter(|term| self.is_rule(*term)).collect();
        let candidates: Vec<Vec<Vec<Key>>> = (rules.iter())
            .map(|rule| {
                self.tag_paths(*rule).into_iter().filter(|path| !known.contains(path)).collect()
            })
            .collect();
        let mut uses: FxHashMap<&[Key], usize> = FxHashMap::default();
        for path in candidates.iter().flatten() {
            *uses.entry(path).or_default() += 1;
        }
        let chosen: Vec<Option<&Vec<Key>>> = candidates
            .iter()
            .map(|paths| paths.iter().min_by_key(|path| std::cmp::Reverse(uses[&path[..]])))
            .collect();
        let paths = distinct(chosen.iter().flatten().copied());
        let mut members = vec![Vec::new(); paths.len()];
        for (rule, path) in rules.iter().zip(&chosen) {
            // Any other test of the tag alone, as of its presence, belongs with those of its value.
            let tested = match self.peek(*rule) {
                Term::If([test, ..]) if path.is_none() => {
                    Some(self.mentioned_keys(&[*test])).filter(|keys| keys.len() == 1)
                }
                _ => None,
            };
            let path = path.or(tested.as_ref());
            if let Some(index) = paths.iter().position(|known| Some(*known) == path) {
                members[index].push(*rule);
            }
        }
        (paths.into_iter().zip(members))
            .map(|(path, rules)| TagGroup { tag: self.tag_at(path, &rules), rules })
            .collect()
    }

    /// The tag at a path, with the values that these rules name.
    pub fn tag_at(&mut self, path: &[Key], rules: &[TermId]) -> Tag {
        Tag { path: path.to_vec(), values: distinct(self.named_values(rules, path)) }
    }

    fn named_values(&mut self, terms: &[TermId], path: &[Key]) -> Vec<Literal> {
        let mut values = Vec::new();
        for term in self.subterms(terms) {
            let Some(&Atom::Property(key, schema)) = self.as_atom(term) else { continue };
            match path {
                [last] if *last == key => {
                    values.extend(self.value_set(schema).iter().flat_map(ValueSet::values).cloned())
                }
                [first, rest @ ..] if *first == key => {
                    let inner = self.term(schema, Kind::Object);
                    values.extend(self.named_values(&[inner], rest));
                }
                _ => {}
            }
        }
        values
    }

    /// What is left of an object term where the tag is in this state.
    pub fn assume_tag(&mut self, term: TermId, tag: &Tag, state: &TagState) -> TermId {
        self.assume_path(term, &tag.path, &tag.values, state)
    }

    fn assume_path(
        &mut self,
        term: TermId,
        path: &[Key],
        named: &[Literal],
        state: &TagState,
    ) -> TermId {
        let Some((&first, rest)) = path.split_first() else { return term };
        if *state == TagState::Absent && rest.is_empty() {
            return self.assume_presence(term, first, false);
        }
        self.rewrite(term, Kind::Object, &mut |logic, term| match *logic.as_atom(term)? {
            Atom::Has(key) if key == first && *state != TagState::Absent => Some(TermId::TRUE),
            Atom::Property(key, schema) if key == first && rest.is_empty() => {
                logic.tag_verdict(schema, named, state).map(TermId::of)
            }
            Atom::Property(key, schema) if key == first => {
                let mut terms = logic.terms_of(schema);
                terms[Kind::Object] = logic.assume_path(terms[Kind::Object], rest, named, state);
                match (state, terms[Kind::Object]) {
                    // The outer member may be missing too, or be no object.
                    (TagState::Absent, TermId::TRUE | TermId::FALSE) => {
                        let left = logic.schema_of(terms);
                        Some(if left == SchemaId::ANY {
                            TermId::TRUE
                        } else {
                            logic.atom(Atom::Property(key, left))
                        })
                    }
                    (_, decided @ (TermId::TRUE | TermId::FALSE)) => Some(decided),
                    _ => None,
                }
            }
            _ => None,
        })
    }

    fn tag_verdict(
        &mut self,
        schema: SchemaId,
        named: &[Literal],
        state: &TagState,
    ) -> Option<bool> {
        if let TagState::Is(value) = state {
            return self.accepts(schema, value);
        }
        let complement = self.complement(schema);
        let mut accepts_only_named = |schema| match self.value_set(schema) {
            Some(ValueSet::Only(values)) => values.iter().all(|value| named.contains(value)),
            _ => false,
        };
        if accepts_only_named(schema) {
            Some(false)
        } else {
            accepts_only_named(complement).then_some(true)
        }
    }

    /// The object term which says that the value at `path` is there and satisfies `schema`.
    pub fn tag_term(&mut self, path: &[Key], schema: SchemaId) -> TermId {
        let Some((&first, rest)) = path.split_first() else { return TermId::TRUE };
        let schema = if rest.is_empty() {
            schema
        } else {
            let inner = self.tag_term(rest, schema);
            self.schema_of(Terms::only(Kind::Object, inner))
        };
        let parts = [self.atom(Atom::Property(first, schema)), self.has(first)];
        self.all(parts)
    }
}

/// The most branches that one value leaves open. `None` if the sets do not make a tag.
fn crowding(sets: &[&ValueSet], branches: usize) -> Option<usize> {
    let mut counts: FxHashMap<&Literal, usize> = FxHashMap::default();
    let mut listing = 0;
    for set in sets {
        if let ValueSet::Only(values) = set {
            listing += 1;
            values.iter().for_each(|value| *counts.entry(value).or_default() += 1);
        }
    }
    let excludes = listing < sets.len();
    let tells_apart = counts.values().any(|count| *count < listing);
    let most = counts.values().copied().max().unwrap_or(0);
    ((excludes || tells_apart) && sets.len() * 2 >= branches)
        .then_some(most + branches - sets.len())
}

fn intersect_by_path(tests: Vec<TagTest>) -> Vec<TagTest> {
    let mut merged: Vec<TagTest> = Vec::new();
    let mut positions: FxHashMap<Vec<Key>, usize> = FxHashMap::default();
    for test in tests {
        let position = *positions.entry(test.path.clone()).or_insert(merged.len());
        let Some(earlier) = merged.get_mut(position) else {
            merged.push(test);
            continue;
        };
        let keep = |values: &[Literal], other: &[Literal], inside: bool| {
            let other: FxHashSet<&Literal> = other.iter().collect();
            ValueSet::Only(
                values.iter().filter(|value| other.contains(value) == inside).cloned().collect(),
            )
        };
        earlier.set = match (&earlier.set, &test.set) {
            (ValueSet::Only(left), ValueSet::Only(right)) => keep(left, right, true),
            (ValueSet::Only(only), ValueSet::Except(not))
            | (ValueSet::Except(not), ValueSet::Only(only)) => keep(only, not, false),
            (ValueSet::Except(left), ValueSet::Except(right)) => {
                ValueSet::Except([&left[..], right].concat().into())
            }
        };
    }
    merged
}
