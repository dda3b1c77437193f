//! The rules of a node, and for each some values that may break it and no other.

use super::Sampler;
use super::build::{Extras, Place};
use super::steps::How;
use super::trace::Stop;
use crate::analyze::{Atom, Bound, SchemaId, Term, TermId, Terms};
use crate::graph::{Literal, Node, NodeId};
use schema_runtime::__private::{Kind, Num};
use std::cmp::Ordering;

/// How many branches of a `oneOf` are tried in pairs.
const MAX_PAIRED: usize = 4;
/// A value that has to be longer than this is no document for a person, or for a test.
const MAX_SIZE: u64 = 5_000;

pub(super) struct Rule {
    pub keyword: &'static str,
    /// The JSON type that it is about, if it is about one.
    pub kind: Option<Kind>,
    breach: Breach,
}

enum Breach {
    Type,
    /// A conjunct of the node's own term fails.
    Fact(TermId),
    /// There is a member or an item that nothing evaluates.
    Unevaluated,
    /// The value satisfies one of these, in place of the node's branches.
    Instead(Vec<SchemaId>),
}

/// A value of a valid document, and a node that applies to it.
pub(super) struct Site<'s> {
    pub node: NodeId,
    pub stop: &'s Stop<'s>,
    pub name: Option<&'s str>,
}

impl Sampler<'_, '_> {
    /// Those of one JSON type stand together. What a subschema asks is a rule of that subschema.
    pub(super) fn rules_of(&mut self, id: NodeId) -> Vec<Rule> {
        let (graph, logic) = (self.steps.graph, &mut self.solver.logic);
        let (node, own) = (&graph[id], logic.own_terms(id));
        let mut rules = Vec::new();
        let mut add = |keyword, kind, breach| rules.push(Rule { keyword, kind, breach });
        if node.types.is_some_and(|types| types.kinds.len() < Kind::ALL.len()) {
            add("type", None, Breach::Type);
        }
        if let Some(negated) = node.not {
            add("not", None, Breach::Instead(vec![logic.node(negated)]));
        }
        for (keyword, branches) in [("oneOf", &node.one_of), ("anyOf", &node.any_of)] {
            let Some(branches) = branches else { continue };
            let branches: Vec<_> = branches.iter().map(|branch| logic.node(*branch)).collect();
            let some = logic.any_schemas(branches.iter().copied());
            let mut ways = Vec::new();
            let paired = if keyword == "oneOf" { branches.len().min(MAX_PAIRED) } else { 0 };
            for last in 1..paired {
                ways.extend(
                    (0..last).map(|first| logic.all_schemas([branches[first], branches[last]])),
                );
            }
            ways.push(logic.complement(some));
            add(keyword, None, Breach::Instead(ways));
        }
        for kind in own.kinds().iter() {
            for fact in logic.conjuncts(own[kind]) {
                if let Some(keyword) = keyword_of(logic.peek(fact), kind, node) {
                    add(keyword, Some(kind), Breach::Fact(fact));
                }
            }
            let unevaluated = match kind {
                Kind::Array => node.array.unevaluated.zip(Some("unevaluatedItems")),
                Kind::Object => node.object.unevaluated.zip(Some("unevaluatedProperties")),
                _ => None,
            };
            if let Some((_, keyword)) = unevaluated {
                add(keyword, Some(kind), Breach::Unevaluated);
            }
        }
        for (key, needed) in &node.object.dependent_required {
            let has = logic.key(key);
            let mut lacking = |other: &String| {
                let keys =
                    needed.iter().map(|key| (logic.key(key), key != other)).chain([(has, true)]);
                let keys = Vec::from_iter(keys).into_iter();
                let terms = keys.map(
                    |(key, is_there)| if is_there { logic.has(key) } else { logic.lacks(key) },
                );
                let terms = Vec::from_iter(terms);
                let term = logic.all(terms);
                logic.schema_of(Terms::only(Kind::Object, term))
            };
            let ways = needed.iter().take(MAX_PAIRED).map(&mut lacking).collect();
            let keyword = if node.origin.keyword("dependencies").is_some() {
                "dependencies"
            } else {
                "dependentRequired"
            };
            add(keyword, Some(Kind::Object), Breach::Instead(ways));
        }
        rules
    }

    /// The slips that people make. They are nearer to the value than what the solver finds.
    pub(super) fn slips(&self, rule: &Rule, site: &Site) -> Vec<Literal> {
        let value = site.stop.value;
        match &rule.breach {
            Breach::Type => of_other_types(value, &self.steps.graph[site.node]),
            Breach::Unevaluated => with_stranger(value),
            Breach::Fact(fact) => self.edited(value, *fact),
            Breach::Instead(_) => Vec::new(),
        }
    }

    /// Schemas for a value that breaks the rule, and keeps the others at the site.
    pub(super) fn breaches(&mut self, rule: &Rule, site: &Site) -> Vec<SchemaId> {
        let Stop { value, entries, applying, .. } = site.stop;
        match &rule.breach {
            Breach::Type | Breach::Unevaluated => Vec::new(),
            Breach::Instead(ways) => {
                let starts = entries.iter().copied().chain([site.node]);
                let others = self.facts_of(&self.steps.graph.with_conjuncts(starts), TermId::TRUE);
                ways.iter().map(|way| self.solver.logic.all_schemas([others, *way])).collect()
            }
            Breach::Fact(fact) => {
                let broken = self.solver.logic.not(*fact);
                let mut parts = vec![
                    self.facts_of(&applying.nodes, *fact),
                    self.solver.only(value.kind(), [broken]),
                ];
                for step in applying.taken.iter().map(|id| self.steps[*id]) {
                    if matches!(step.how, How::Condition(..)) {
                        parts.push(self.solver.taking(step, SchemaId::ANY, false));
                    }
                }
                vec![self.solver.logic.all_schemas(parts)]
            }
        }
    }

    /// What the nodes ask by their own keywords, but for one fact.
    fn facts_of(&mut self, nodes: &[NodeId], spared: TermId) -> SchemaId {
        let logic = &mut self.solver.logic;
        let mut schemas = Vec::new();
        for node in nodes {
            let terms = logic.own_terms(*node).0.map(|term| {
                let facts = logic.conjuncts(term);
                logic.spend(8 * facts.len());
                logic.all(facts.into_iter().filter(|fact| *fact != spared))
            });
            schemas.push(logic.schema_of(Terms(terms)));
        }
        logic.all_schemas(schemas)
    }

    pub(super) fn value_at(&mut self, site: &Site, schema: SchemaId) -> Option<Literal> {
        self.extras = Extras::Nothing;
        let (entries, examples) = (site.stop.entries.clone(), vec![site.stop.value]);
        self.value(schema, Place { entries, name: site.name, examples, depth: 0 })
    }

    fn edited(&self, value: &Literal, fact: TermId) -> Vec<Literal> {
        let logic = &self.solver.logic;
        match (logic.as_atom(fact), value) {
            (Some(Atom::Has(key)), Literal::Object(members)) => {
                let mut members = members.clone();
                members.remove(logic.name(*key));
                vec![Literal::Object(members)]
            }
            (Some(Atom::Bound(bound, limit)), _) => {
                let step = if matches!(bound, Bound::AtLeast | Bound::Above) { -1 } else { 1 };
                let beyond = limit.whole().and_then(|it| i64::try_from(it + step).ok());
                let near =
                    if bound.admits(Ordering::Equal) { beyond.map(Num::Int) } else { Some(*limit) };
                Vec::from_iter(near.map(Literal::Number))
            }
            (Some(Atom::MinSize(_)), Literal::Array(items)) => {
                Vec::from_iter(items.split_last().map(|(_, rest)| Literal::Array(rest.to_vec())))
            }
            (Some(Atom::Others(..)), _) => with_stranger(value),
            (Some(Atom::Values(_)), Literal::String(text)) => {
                // The second keeps its length, for where a limit stands beside the list.
                let shorter = text.char_indices().last().map_or("", |(last, _)| &text[..last]);
                [text, shorter].map(|start| Literal::String(format!("{start}x"))).into()
            }
            _ => Vec::new(),
        }
    }
}

/// `None` for what is no rule of the node itself, or cannot be broken here.
fn keyword_of(term: &Term, kind: Kind, node: &Node) -> Option<&'static str> {
    let by_kind = |[string, array, object]: [&'static str; 3]| match kind {
        Kind::String => string,
        Kind::Array => array,
        _ => object,
    };
    let atom = match term {
        Term::Atom(atom) if node.listed().is_none() => atom,
        Term::Not(_) if node.listed().is_none() => return Some("properties"),
        _ if node.listed().is_none() || kind.is_container() && node.types.is_none() => return None,
        _ => return Some(if node.constant.is_some() { "const" } else { "enum" }),
    };
    Some(match atom {
        Atom::Integer(_) => "type",
        Atom::Bound(Bound::AtLeast, _) => "minimum",
        Atom::Bound(Bound::Above, _) => "exclusiveMinimum",
        Atom::Bound(Bound::AtMost, _) => "maximum",
        Atom::Bound(Bound::Below, _) => "exclusiveMaximum",
        Atom::MultipleOf(_) => "multipleOf",
        Atom::MinSize(_) => by_kind(["minLength", "minItems", "minProperties"]),
        Atom::MaxSize(max) if *max <= MAX_SIZE => {
            by_kind(["maxLength", "maxItems", "maxProperties"])
        }
        Atom::Pattern(_) => "pattern",
        Atom::Format(_) => "format",
        Atom::Unique => "uniqueItems",
        Atom::Contains { .. } => "contains",
        Atom::Has(_) => "required",
        Atom::Names(_) => "propertyNames",
        Atom::Matching(_, SchemaId::NEVER) => "patternProperties",
        Atom::Others(_, SchemaId::NEVER) => "additionalProperties",
        _ => return None,
    })
}

fn of_other_types(value: &Literal, node: &Node) -> Vec<Literal> {
    let respelled = [Kind::String, Kind::Number].map(|kind| value.respelled_as(kind));
    let others = [
        Literal::Number(Num::Int(42)),
        Literal::String("example".to_owned()),
        Literal::Boolean(true),
        Literal::Array(vec![value.clone()]),
        Literal::Null,
        Literal::Object(Default::default()),
    ];
    let is_refused =
        |other: &Literal| node.types.is_some_and(|types| !types.kinds.has(other.kind()));
    respelled.into_iter().flatten().chain(others).filter(is_refused).collect()
}

/// The container with one more member or item.
fn with_stranger(value: &Literal) -> Vec<Literal> {
    let strangers = [Literal::Boolean(true), Literal::String("example".to_owned())];
    let add = |stranger| match value.clone() {
        Literal::Object(mut members) => {
            members.insert("unexpected".to_owned(), stranger);
            Literal::Object(members)
        }
        Literal::Array(items) => Literal::Array([items, vec![stranger]].concat()),
        other => other,
    };
    strangers.map(add).into()
}
