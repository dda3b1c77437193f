//! Finds the default of each optional field and tag, as `with_defaults` would in that case.

use super::facts::{Facts, verdict};
use super::{Candidate, Home, Place};
use crate::analyze::{Logic, TermId};
use crate::graph::{Literal, NodeId};
use crate::lower::{Field, Misfit, Model, Role, Shape, Ty, TypeId, Withheld};
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::Kind;
use std::collections::VecDeque;

/// The schema of a property, in a node that may apply to an object.
#[derive(Clone, Copy)]
struct Declared {
    property: NodeId,
    /// How many conditions lie on the way to it. `None` if the facts leave one of them open.
    conditions: Option<usize>,
}

type Declarations<'g> = FxHashMap<&'g str, Vec<Declared>>;

pub(super) fn find(model: &Model, logic: &mut Logic<'_>, facts: &Facts) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for id in &model.order {
        candidates.extend(of_tag(model, logic, facts, *id));
        for (position, record) in model[*id].shape.records().into_iter().enumerate() {
            let place: Place = (*id, position);
            if !record.fields.iter().any(|field| matches!(field.role, Role::Optional(..))) {
                continue;
            }
            let (known, branch) = (facts.of_record[&place], facts.branches.get(&place).copied());
            let declarations = declarations(logic, &facts.nodes[id], known, branch);
            for (index, field) in record.fields.iter().enumerate() {
                let Role::Optional(key, _) = &field.role else { continue };
                let declared = declarations.get(key.as_str()).map_or(&[][..], Vec::as_slice);
                let candidate = |(value, withheld), is_section| {
                    let (home, key) = (Home::Field(place, index), key.clone());
                    Candidate { home, key, value, is_section, withheld }
                };
                let own = of_field(logic, field, declared).map(|it| candidate(it, false));
                candidates
                    .extend(own.or_else(|| Some(candidate(section(model, logic, field)?, true))));
            }
        }
    }
    candidates
}

/// The default that the object gives its tag. A branch's own says nothing of which branch is meant.
fn of_tag(model: &Model, logic: &mut Logic<'_>, facts: &Facts, id: TypeId) -> Option<Candidate> {
    let Shape::Enum(shape) = &model[id].shape else { return None };
    let (key, graph) = (super::tags::optional_tag(&shape.choice)?, logic.graph);
    let nodes = graph.with_conjuncts(facts.nodes[&id].iter().copied());
    let value = nodes.iter().find_map(|node| logic.default_of(graph[*node].property(key)?))?;
    let (home, key, value) = (Home::Tag(id), key.to_owned(), value.clone());
    Some(Candidate { home, key, value, is_section: false, withheld: None })
}

fn of_field(
    logic: &mut Logic<'_>,
    field: &Field,
    declared: &[Declared],
) -> Option<(Literal, Option<Withheld>)> {
    let graph = logic.graph;
    // The type may have come from a schema that its nodes do not lead to.
    let of_slot = field.slot.nodes.iter().take(usize::from(declared.is_empty()));
    let of_slot = of_slot.map(|property| Declared { property: *property, conditions: Some(0) });
    let declared = Vec::from_iter(declared.iter().copied().chain(of_slot));
    let written = declared.iter().find_map(|it| graph.written_default(it.property))?;
    let valid =
        declared.iter().filter_map(|it| Some((it.conditions, logic.default_of(it.property)?)));
    let valid: Vec<(Option<usize>, &Literal)> = valid.collect();
    let Some(&(conditions, value)) = valid.iter().rev().max_by_key(|(conditions, _)| *conditions)
    else {
        return Some((written.clone(), Some(Withheld::Invalid)));
    };
    let varies = conditions.is_none() || valid.iter().any(|it| it.0.is_none() && it.1 != value);
    let withheld = match field.misfit {
        _ if varies => Some(Withheld::Varies),
        _ if !accepts(logic, field, value) => Some(Withheld::Invalid),
        Misfit::Invalid => None,
        Misfit::Unknown => Some(Withheld::Varies),
        Misfit::NullIsAbsent | Misfit::NullIsUnknown => Some(Withheld::NullIsNone),
    };
    Some((value.clone(), withheld))
}

/// Up to draft 4 it takes the spelling to tell an integer, and a filled one has no fraction. What
/// only a function of the user's can judge is taken on trust, as it is for the accessor.
fn accepts(logic: &mut Logic<'_>, field: &Field, value: &Literal) -> bool {
    let graph = logic.graph;
    let has_data_rules = || {
        let reached = graph.reached_from(field.slot.nodes.iter().copied());
        graph.ids().any(|id| reached[id.0 as usize] && !graph[id].data_rules.is_empty())
    };
    logic.accepts(field.slot.schema, value).unwrap_or_else(|| !has_data_rules())
}

/// An object with a type of its own that requires nothing.
fn section(
    model: &Model,
    logic: &mut Logic<'_>,
    field: &Field,
) -> Option<(Literal, Option<Withheld>)> {
    let ty = if let Ty::Nullable(inner) = &field.slot.ty { inner } else { &field.slot.ty };
    let is_object =
        model[ty.generated()?].terms.kinds().without(Kind::Null).iter().eq([Kind::Object]);
    let empty = Literal::Object(Default::default());
    let is_section = is_object && field.misfit == Misfit::Invalid && accepts(logic, field, &empty);
    is_section.then_some((empty, None))
}

/// The properties of all nodes that may apply to an object of which these facts are known.
fn declarations<'g>(
    logic: &mut Logic<'g>,
    nodes: &[NodeId],
    known: TermId,
    branch: Option<NodeId>,
) -> Declarations<'g> {
    let (graph, mut found, mut seen) = (logic.graph, Declarations::default(), FxHashSet::default());
    let mut pending = VecDeque::from_iter(nodes.iter().map(|node| (*node, Some(0))));
    let mut judge = |node: NodeId| {
        let schema = logic.node(node);
        let term = logic.term(schema, Kind::Object);
        verdict(logic, known, term)
    };
    while let Some((id, conditions)) = pending.pop_front() {
        if !seen.insert((id, conditions.is_some())) {
            continue;
        }
        let node = &graph[id];
        for (key, property) in &node.object.properties {
            found.entry(key).or_default().push(Declared { property: *property, conditions });
        }
        pending.extend(node.conjuncts().map(|part| (part, conditions)));
        let under = |is_sure: bool| conditions.filter(|_| is_sure).map(|count| count + 1);
        if let Some(condition) = node.condition {
            let holds = judge(condition.test);
            for (outcome, when) in [(condition.then, true), (condition.otherwise, false)] {
                pending.extend(
                    outcome.filter(|_| holds != Some(!when)).map(|it| (it, under(holds.is_some()))),
                );
            }
        }
        for branches in [&node.any_of, &node.one_of].into_iter().flatten() {
            let is_own = |it: &&NodeId| {
                branch.is_some_and(|own| graph.with_conjuncts([**it]).contains(&own))
            };
            let open = match branches.iter().filter(is_own).collect::<Vec<_>>()[..] {
                [own] => vec![*own],
                _ => branches.iter().copied().filter(|it| judge(*it) != Some(false)).collect(),
            };
            pending.extend(open.iter().map(|it| (*it, under(open.len() == 1))));
        }
        pending.extend(node.object.dependent_schemas.iter().map(|(_, it)| (*it, None)));
    }
    found
}
