//! What holds for every object that a struct or a variant is read from, and still does once
//! defaults are added to it.

use super::Place;
use crate::analyze::{Atom, Logic, Term, TermId};
use crate::graph::{Literal, NodeId};
use crate::lower::{Choice, Enum, Model, Payload, Record, Role, Shape, TypeId};
use rustc_hash::FxHashMap;
use schema_runtime::__private::Kind;

pub(super) struct Facts {
    pub of_record: FxHashMap<Place, TermId>,
    /// The schema of each type's objects. For the enum of an object's cases, that of the object.
    pub whole: FxHashMap<TypeId, TermId>,
    pub nodes: FxHashMap<TypeId, Vec<NodeId>>,
    /// The branch that a variant stands for.
    pub branches: FxHashMap<Place, NodeId>,
}

impl Facts {
    pub fn of(model: &Model, logic: &mut Logic<'_>) -> Facts {
        let mut facts = Facts {
            of_record: FxHashMap::default(),
            whole: FxHashMap::default(),
            nodes: model.nodes_of_types().into_iter().collect(),
            branches: FxHashMap::default(),
        };
        // For each part, the schema and the facts of every record that holds it.
        let mut around: FxHashMap<TypeId, Vec<(TermId, TermId)>> = FxHashMap::default();
        let holders = holders_of_parts(model);
        for id in &model.order {
            let (whole, outer) = match (model[*id].schema, around.get(id).map(Vec::as_slice)) {
                (Some(schema), _) => {
                    let whole = logic.term(schema, Kind::Object);
                    let is_plain = |it: &TermId| {
                        logic.as_atom(*it).is_some() || logic.as_presence(*it).is_some()
                    };
                    let plain = logic.conjuncts(whole).into_iter().filter(is_plain);
                    (whole, logic.all(plain.collect::<Vec<_>>()))
                }
                (None, Some([only])) if holders.get(id) == Some(&1) => *only,
                (None, _) => (TermId::TRUE, TermId::TRUE),
            };
            facts.whole.insert(*id, whole);
            for (position, (record, variant)) in records(&model[*id].shape).into_iter().enumerate()
            {
                let mut known = vec![outer];
                known.extend(of_fields(record, logic));
                if let (Shape::Enum(shape), Some(variant)) = (&model[*id].shape, variant) {
                    known.extend(of_tags(&shape.choice, variant, logic));
                    facts
                        .branches
                        .extend(shape.variants[variant].node.map(|it| ((*id, position), it)));
                }
                let known = logic.all(known);
                facts.of_record.insert((*id, position), known);
                parts(record).for_each(|part| around.entry(part).or_default().push((whole, known)));
            }
        }
        facts
    }
}

/// Each record of a shape, with the index of its variant.
pub(super) fn records(shape: &Shape) -> Vec<(&Record, Option<usize>)> {
    let Shape::Enum(Enum { variants, .. }) = shape else {
        return shape.records().into_iter().map(|record| (record, None)).collect();
    };
    let records =
        variants.iter().enumerate().filter_map(|(index, variant)| match &variant.payload {
            Payload::Record(record) => Some((record, Some(index))),
            _ => None,
        });
    records.collect()
}

pub(super) fn parts(record: &Record) -> impl Iterator<Item = TypeId> {
    let parts = record.fields.iter().filter(|field| matches!(field.role, Role::Part));
    parts.filter_map(|field| field.slot.ty.generated())
}

fn holders_of_parts(model: &Model) -> FxHashMap<TypeId, usize> {
    let mut counts = FxHashMap::default();
    let records = model.order.iter().flat_map(|id| model[*id].shape.records());
    records.flat_map(parts).for_each(|part| *counts.entry(part).or_insert(0) += 1);
    counts
}

fn of_fields(record: &Record, logic: &mut Logic<'_>) -> Vec<TermId> {
    let mut known = Vec::new();
    for field in &record.fields {
        if let Role::Required(key) = &field.role {
            let key = logic.key(key);
            known.extend([logic.has(key), logic.atom(Atom::Property(key, field.slot.schema))]);
        }
    }
    for (key, value) in &record.constants {
        known.extend(is_among(key, std::slice::from_ref(value), logic));
    }
    for key in &record.forbidden {
        let key = logic.key(key);
        known.push(logic.lacks(key));
    }
    known
}

fn is_among(key: &str, values: &[Literal], logic: &mut Logic<'_>) -> [TermId; 2] {
    let (key, schema) = (logic.key(key), logic.values_schema(values));
    [logic.has(key), logic.atom(Atom::Property(key, schema))]
}

/// What the way to a variant says of the tags.
fn of_tags(choice: &Choice, variant: usize, logic: &mut Logic<'_>) -> Vec<TermId> {
    let leads_there = |arm: &Choice| arm.variants().contains(&variant);
    match choice {
        Choice::ByKind(arms) => (arms.iter().find(|(kinds, _)| kinds.has(Kind::Object)))
            .map_or_else(Vec::new, |(_, arm)| of_tags(arm, variant, logic)),
        Choice::ByTag { path, named, other, absent, .. }
            if !leads_there(other) && !leads_there(absent) =>
        {
            let arms = Vec::from_iter(named.iter().filter(|(_, arm)| leads_there(arm)));
            let values = Vec::from_iter(arms.iter().flat_map(|(values, _)| values).cloned());
            let path = Vec::from_iter(path.iter().map(|key| logic.key(key)));
            let schema = logic.values_schema(&values);
            let mut known = vec![logic.tag_term(&path, schema)];
            if let [(_, only)] = arms[..] {
                known.extend(of_tags(only, variant, logic));
            }
            known
        }
        _ => Vec::new(),
    }
}

/// Whether a term holds or fails for all objects of which these facts are known.
pub(super) fn verdict(logic: &mut Logic<'_>, known: TermId, term: TermId) -> Option<bool> {
    if logic.disjoint(known, term, Kind::Object) {
        return Some(false);
    }
    entails(logic, known, term).then_some(true)
}

pub(super) fn entails(logic: &mut Logic<'_>, known: TermId, wanted: TermId) -> bool {
    let only = |term| crate::analyze::Terms::only(Kind::Object, term);
    logic.entails(only(known), only(wanted))
}

/// The term without the branches and the cases that the facts rule out.
pub(super) fn narrowed(logic: &mut Logic<'_>, known: TermId, term: TermId) -> TermId {
    match &*logic.get(term) {
        Term::Atom(_) => term,
        Term::All(parts) => {
            let parts = Vec::from_iter(parts.iter().map(|part| narrowed(logic, known, *part)));
            logic.all(parts)
        }
        shape @ (Term::Any(branches) | Term::One(branches)) => {
            let mut open = branches.clone();
            open.retain(|branch| !logic.disjoint(known, *branch, Kind::Object));
            // Going on into several would take time exponential in their nesting.
            match (&open[..], shape) {
                ([only], _) => narrowed(logic, known, *only),
                (_, Term::Any(_)) => logic.any(open),
                _ => logic.one(open),
            }
        }
        Term::If([test, then, otherwise]) => match verdict(logic, known, *test) {
            Some(holds) => narrowed(logic, known, if holds { *then } else { *otherwise }),
            None => term,
        },
        Term::Not(_) => verdict(logic, known, term).map_or(term, TermId::of),
    }
}
