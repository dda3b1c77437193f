//! `$data` rules, of which the solver knows nothing.
//!
//! In a finished document each pointer finds a value, which makes the rule an ordinary one. A
//! value that breaks it is built again.

use super::Sampler;
use super::build::Place;
use super::trace::{Position, Stop, name_at, replaced};
use crate::analyze::{Atom, Bound, SchemaId, TermId, Terms};
use crate::graph::{DataRule, Literal};
use schema_runtime::__private::{DataKeyword, Num, Start};

/// How many values of one document are built again. One change can call for another.
const MAX_CHANGES: usize = 32;

impl Sampler<'_, '_> {
    pub(super) fn obeying_data_rules(&mut self, mut document: Literal) -> Literal {
        for _ in 0..if self.has_data_rules { MAX_CHANGES } else { 0 } {
            let stops = self.trace(&document);
            match (0..stops.len())
                .find_map(|at| Some(replaced(&stops, at, self.mended(&stops, at)?)))
            {
                Some(changed) => document = changed,
                None => break,
            }
        }
        document
    }

    /// Another value for the stop, if its own breaks a rule.
    fn mended(&mut self, stops: &[Stop], at: usize) -> Option<Literal> {
        let (graph, Stop { value, entries, applying, .. }) = (self.steps.graph, &stops[at]);
        let rules = applying.nodes.iter().flat_map(|node| &graph[*node].data_rules);
        let rules = rules.filter(|rule| rule.keyword.applies_to(value.kind()));
        let asked =
            rules.filter_map(|rule| self.as_schema(rule, &operand(rule, stops, at)?, value));
        let asked = Vec::from_iter(asked);
        if asked.iter().all(|schema| self.solver.accepts(*schema, value)) {
            return None;
        }
        let own = Vec::from_iter(applying.nodes.iter().map(|node| self.solver.logic.node(*node)));
        let schema = self.solver.logic.all_schemas(own.into_iter().chain(asked));
        self.value(
            schema,
            Place { entries: entries.clone(), name: name_at(stops, at), ..Place::default() },
        )
    }

    /// `None` for a keyword that is left to chance.
    fn as_schema(
        &mut self,
        rule: &DataRule,
        operand: &Literal,
        value: &Literal,
    ) -> Option<SchemaId> {
        use DataKeyword::*;
        let logic = &mut self.solver.logic;
        let size = |number: &Num| u64::try_from(number.whole()?).ok();
        let atoms = match (rule.keyword, operand) {
            (Const, _) => return Some(logic.values_schema(std::slice::from_ref(operand))),
            (Enum, Literal::Array(values)) => return Some(logic.values_schema(values)),
            (Minimum, Literal::Number(limit)) => vec![Atom::Bound(Bound::AtLeast, *limit)],
            (ExclusiveMinimum, Literal::Number(limit)) => vec![Atom::Bound(Bound::Above, *limit)],
            (Maximum, Literal::Number(limit)) => vec![Atom::Bound(Bound::AtMost, *limit)],
            (ExclusiveMaximum, Literal::Number(limit)) => vec![Atom::Bound(Bound::Below, *limit)],
            (MultipleOf, Literal::Number(by)) if *by > Num::Int(0) => vec![Atom::MultipleOf(*by)],
            (MinLength | MinItems | MinProperties, Literal::Number(min)) => {
                vec![Atom::MinSize(size(min)?)]
            }
            (MaxLength | MaxItems | MaxProperties, Literal::Number(max)) => {
                vec![Atom::MaxSize(size(max)?)]
            }
            (UniqueItems, Literal::Boolean(true)) => vec![Atom::Unique],
            (Required, Literal::Array(keys)) => {
                let has = |key: &Literal| match key {
                    Literal::String(key) => Some(Atom::Has(logic.key(key))),
                    _ => None,
                };
                keys.iter().filter_map(has).collect()
            }
            _ => return None,
        };
        let terms: Vec<TermId> = atoms.into_iter().map(|atom| logic.atom(atom)).collect();
        let term = logic.all(terms);
        Some(logic.schema_of(Terms::only(value.kind(), term)))
    }
}

/// What the rule's pointer finds, from a stop.
fn operand(rule: &DataRule, stops: &[Stop], at: usize) -> Option<Literal> {
    let above = |levels| (0..levels).try_fold(at, |at, _| Some(stops[at].container?.0));
    let start = match rule.start {
        Start::Root => 0,
        Start::Up(levels) => above(levels)?,
        Start::NameUp(levels) => {
            return Some(match stops[above(levels)?].container?.1 {
                Position::Key(key) => Literal::String(key.to_owned()),
                Position::Index(index) => Literal::Number(Num::from_u64(index as u64)),
            });
        }
    };
    let mut value = stops[start].value;
    for step in &rule.path {
        value = match value {
            Literal::Object(members) => members.get(step)?,
            Literal::Array(items) if step == "length" => {
                return Some(Literal::Number(Num::from_u64(items.len() as u64)));
            }
            Literal::Array(items) => items.get(DataRule::index(step)?)?,
            _ => return None,
        };
    }
    Some(value.clone())
}
