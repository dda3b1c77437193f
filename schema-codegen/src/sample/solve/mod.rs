//! Finds a small value that satisfies a schema.
//!
//! The search decides the choices of a term until only atoms are left, each true or false. Those
//! say what every member or item must satisfy, so the value can be built a member at a time. It
//! also lets the caller replace or add members later, without looking at the term again.

mod array;
mod assumptions;
mod cost;
mod number;
mod object;
mod search;
mod string;

pub(super) use array::ArrayShape;
pub(super) use object::ObjectShape;

use super::random::Random;
use super::words::Hints;
use crate::analyze::{Atom, Logic, Schema, SchemaId, TermId, Terms, Verdicts};
use crate::graph::{Graph, Integer, Literal, PatternId};
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::Kind;
use std::rc::Rc;

/// Values inside each other. A document may nest a little deeper.
pub(super) const MAX_DEPTH: usize = 120;
/// The values and characters in one solution.
const MAX_WEIGHT: usize = 200_000;
/// The steps for one question, with all that it asks about members and items.
const STEPS_PER_QUESTION: usize = 1_500_000;

/// An atom, and whether it holds.
pub(super) type Fact = (TermId, bool);

pub(super) struct Solution {
    pub value: Literal,
    pub shape: Shape,
    weight: usize,
}

/// Other values that are valid for the same reasons.
pub(super) enum Shape {
    Scalar(Vec<Fact>),
    Array(ArrayShape),
    Object(ObjectShape),
}

enum Answer {
    Found(Rc<Solution>),
    Nothing,
    /// Being solved. A value cannot hold itself, so asking again gives nothing.
    Open {
        was_asked_again: bool,
    },
}

pub(super) struct Solver<'g> {
    pub logic: Logic<'g>,
    /// The count of steps at which all work stops.
    limit: usize,
    /// The count of steps at which the current question is given up.
    question_limit: usize,
    depth: usize,
    answers: FxHashMap<SchemaId, Answer>,
    /// The schemas with [`Answer::Nothing`], in the order that they got it.
    failures: Vec<SchemaId>,
    /// The conjunctions whose terms have been paid for.
    combined: FxHashSet<SchemaId>,
    /// The strings that stand beside a pattern, as its examples or its default.
    known_matches: FxHashMap<PatternId, Vec<&'g str>>,
}

impl<'g> Solver<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        let mut known_matches: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for node in &graph.nodes {
            for value in node.notes.examples.iter().chain(&node.notes.default) {
                if let (Some(pattern), Literal::String(text)) = (node.string.pattern, value) {
                    known_matches.entry(pattern).or_default().push(text.as_str());
                }
            }
        }
        Solver {
            logic: Logic::new(graph),
            limit: 0,
            question_limit: 0,
            depth: 0,
            answers: FxHashMap::default(),
            failures: Vec::new(),
            combined: FxHashSet::default(),
            known_matches,
        }
    }

    /// Allows this many more steps.
    pub fn allow(&mut self, steps: usize) {
        self.limit = self.limit.saturating_add(steps);
    }

    pub fn is_spent(&self) -> bool {
        self.logic.steps() > self.limit
    }

    fn must_stop(&self) -> bool {
        self.is_spent() || self.depth > 0 && self.logic.steps() > self.question_limit
    }

    /// `None` does not prove that there is no such value.
    pub fn solve(&mut self, schema: SchemaId) -> Option<Rc<Solution>> {
        self.logic.spend(1);
        match self.answers.get_mut(&schema) {
            Some(Answer::Found(solution)) => return Some(Rc::clone(solution)),
            Some(Answer::Open { was_asked_again }) => *was_asked_again = true,
            Some(Answer::Nothing) => {}
            None => return self.solve_anew(schema),
        }
        None
    }

    fn solve_anew(&mut self, schema: SchemaId) -> Option<Rc<Solution>> {
        if self.depth == 0 {
            self.question_limit = self.logic.steps().saturating_add(STEPS_PER_QUESTION);
        }
        if self.depth >= MAX_DEPTH || self.must_stop() {
            return None;
        }
        self.answers.insert(schema, Answer::Open { was_asked_again: false });
        let earlier_failures = self.failures.len();
        let terms = self.terms_of(schema);
        self.depth += 1;
        let found = kinds_in_order(terms).find_map(|kind| self.search(terms[kind], kind));
        let was_cut_short = self.must_stop();
        self.depth -= 1;

        let before = self.answers.remove(&schema);
        let Some(solution) = found.map(Rc::new) else {
            if !was_cut_short || self.depth == 0 {
                self.answers.insert(schema, Answer::Nothing);
                self.failures.push(schema);
            }
            return None;
        };
        // What failed only for want of this value has a solution now.
        if matches!(before, Some(Answer::Open { was_asked_again: true })) {
            for failed in self.failures.split_off(earlier_failures) {
                self.answers.remove(&failed);
            }
        }
        self.answers.insert(schema, Answer::Found(Rc::clone(&solution)));
        Some(solution)
    }

    /// A conjunction tries each listed value on its other parts, which `analyze` does not count.
    fn terms_of(&mut self, schema: SchemaId) -> Terms {
        self.logic.spend(2);
        if let Schema::All(parts) = &*self.logic.schema(schema)
            && self.combined.insert(schema)
        {
            for part in parts {
                for term in self.logic.terms_of(*part).0 {
                    let first = self.logic.peek(term).children().first().unwrap_or(&term);
                    let values = self.logic.as_values(*first).map_or(0, <[_]>::len);
                    self.logic.spend(values * parts.len());
                }
            }
        }
        self.logic.terms_of(schema)
    }

    /// The conjunction, if it has a solution.
    pub fn narrow(&mut self, schema: SchemaId, by: SchemaId) -> Option<SchemaId> {
        let both = self.logic.all_schemas([schema, by]);
        self.solve(both).map(|_| both)
    }

    /// The values of one JSON type that satisfy all of these terms.
    pub fn only(&mut self, kind: Kind, terms: impl IntoIterator<Item = TermId>) -> SchemaId {
        let term = self.logic.all(terms);
        self.logic.schema_of(Terms::only(kind, term))
    }

    /// The schema without these values.
    pub fn except(&mut self, schema: SchemaId, values: &[Literal]) -> SchemaId {
        self.logic.spend(values.iter().map(weight).sum());
        let listed = self.logic.values_schema(values);
        let others = self.logic.complement(listed);
        self.logic.all_schemas([schema, others])
    }

    pub fn accepts(&mut self, schema: SchemaId, value: &Literal) -> bool {
        self.accepts_given(schema, value, &mut Verdicts::default())
    }

    /// What only run time can tell is taken to hold. The finished document is validated anyway.
    pub fn accepts_given(
        &mut self,
        schema: SchemaId,
        value: &Literal,
        known: &mut Verdicts,
    ) -> bool {
        let before = known.len();
        let verdict = self.logic.judge_schema(schema, value, known);
        self.logic.spend(2 + 2 * (known.len() - before));
        verdict != Some(false)
    }

    /// A scalar for which the facts are true, as near to the hints as they allow.
    pub fn scalar(
        &mut self,
        kind: Kind,
        facts: &[Fact],
        hints: &Hints,
        random: &mut Random,
    ) -> Option<Literal> {
        let mut lists = facts.iter().filter(|(_, holds)| *holds);
        let listed = lists.find_map(|(term, _)| self.logic.as_values(*term)).map(<[_]>::to_vec);
        let candidates = match (listed, kind) {
            (Some(values), _) => values,
            (_, Kind::Number) => return self.number(facts, hints, random),
            (_, Kind::String) => return self.string(facts, hints, random),
            (_, Kind::Boolean) => vec![Literal::Boolean(true), Literal::Boolean(false)],
            _ => vec![Literal::Null],
        };
        self.logic.spend(candidates.len());
        random.rotated(candidates).into_iter().find(|value| self.fits(facts, value))
    }

    fn fits(&mut self, facts: &[Fact], value: &Literal) -> bool {
        let fits_one = |(term, holds): &Fact| {
            self.logic.spend(1);
            let verdict = match (self.logic.as_atom(*term), value) {
                (Some(Atom::Integer(Integer::BySpelling)), Literal::Number(number)) => {
                    Some(number.is_written_as_integer())
                }
                (Some(Atom::Pattern(pattern)), Literal::String(text)) => {
                    return self.matches(*pattern, text) == Some(*holds);
                }
                _ => self.logic.holds(*term, value),
            };
            !self.must_stop() && verdict.is_none_or(|verdict| verdict == *holds)
        };
        facts.iter().all(fits_one)
    }

    /// `None` if the pattern or the search has run out of steps.
    pub fn matches(&self, pattern: PatternId, text: &str) -> Option<bool> {
        let pattern = &self.logic.graph[pattern];
        self.logic.spend((1 + text.len()) * (1 + pattern.source().len() / 64));
        let verdict = if self.must_stop() { None } else { pattern.is_match(text) };
        self.logic.spend(if verdict.is_none() { STEPS_PER_QUESTION / 8 } else { 0 });
        verdict
    }

    /// The least and the most characters, items or members.
    fn sizes(&self, facts: &[Fact]) -> Option<(usize, usize)> {
        let (mut min, mut max) = (0, u64::from(u32::MAX));
        for (term, holds) in facts {
            match (self.logic.as_atom(*term), holds) {
                (Some(Atom::MinSize(size)), true) => min = min.max(*size),
                (Some(Atom::MinSize(size)), false) => max = max.min(size.checked_sub(1)?),
                (Some(Atom::MaxSize(size)), true) => max = max.min(*size),
                (Some(Atom::MaxSize(size)), false) => min = min.max(size.checked_add(1)?),
                _ => {}
            }
        }
        self.logic.spend(facts.len() / 4);
        (min <= max && min <= MAX_WEIGHT as u64).then_some((min as usize, max as usize))
    }

    /// A copy of a solution's value, for a container whose weight so far is `total`.
    fn part(&mut self, schema: SchemaId, total: &mut usize) -> Option<Literal> {
        let solution = self.solve(schema)?;
        *total += solution.weight;
        self.logic.spend(solution.weight / 4);
        (*total <= MAX_WEIGHT && !self.must_stop()).then(|| solution.value.clone())
    }
}

/// A JSON type that the schema says something about is the one that its author has in mind.
fn kinds_in_order(terms: Terms) -> impl Iterator<Item = Kind> {
    use Kind::{Array, Boolean, Null, Number, Object, String};
    let described = [Object, String, Number, Array, Boolean].into_iter();
    let free = [String, Number, Boolean, Object, Array].into_iter();
    (described.filter(move |kind| terms[*kind] != TermId::TRUE))
        .chain(free.filter(move |kind| terms[*kind] == TermId::TRUE))
        .chain([Null])
        .filter(move |kind| terms[*kind] != TermId::FALSE)
}

/// How many values it has, with long strings counted as several.
pub(super) fn weight(value: &Literal) -> usize {
    1 + match value {
        Literal::String(text) => text.len() / 16,
        Literal::Array(items) => items.iter().map(weight).sum(),
        Literal::Object(members) => members.values().map(weight).sum(),
        _ => 0,
    }
}
