//! What a schema asks of a value beyond its Rust type.

use super::Describer;
use super::markdown::{code, sentence};
use crate::analyze::{Atom, Schema, SchemaId, TermId, Terms, distinct};
use crate::graph::{Node, NodeId};
use crate::lower::{Shape, Ty};
use schema_runtime::__private::{Kind, Kinds};

/// Formats that only pick the Rust type.
const WIDTHS: [&str; 4] = ["int32", "int64", "float", "double"];

impl Describer<'_, '_> {
    /// Sentences on the bounds, the pattern, the format and the default.
    pub(super) fn about_value(&mut self, ty: &Ty, schema: SchemaId) -> Vec<String> {
        let mut sentences = Vec::from_iter(self.facts(ty, schema).into_iter().map(sentence));
        sentences.extend(self.default_of(&self.nodes_of(schema)));
        sentences
    }

    /// `each item: at least 1`
    pub(super) fn about_each(&mut self, what: &str, ty: &Ty, schema: SchemaId) -> Option<String> {
        let facts = self.facts(ty, schema);
        (!facts.is_empty()).then(|| format!("each {what}: {}", facts.join("; ")))
    }

    pub(super) fn default_of(&self, nodes: &[NodeId]) -> Option<String> {
        let default = nodes.iter().find_map(|id| self.logic.graph[*id].notes.default.as_ref())?;
        Some(format!("Default: {}.", code(&default.to_string())))
    }

    /// The nodes that all apply to a value other than `null`, outermost first.
    fn nodes_of(&self, schema: SchemaId) -> Vec<NodeId> {
        let graph = self.logic.graph;
        let mut nodes = match &*self.logic.schema(schema) {
            Schema::Node(node) => graph.with_conjuncts([*node]),
            Schema::All(parts) => return distinct(parts.iter().flat_map(|it| self.nodes_of(*it))),
            Schema::Any(_) | Schema::Terms(_) => Vec::new(),
        };
        let is_null =
            |node: &Node| node.types.is_some_and(|it| it.kinds == Kinds::only(Kind::Null));
        let beside_null = nodes.iter().filter_map(|id| match *graph[*id].branches()? {
            [other, null] | [null, other] if is_null(&graph[null]) => Some(other),
            _ => None,
        });
        nodes.extend(graph.with_conjuncts(Vec::from_iter(beside_null)));
        nodes
    }

    fn facts(&mut self, ty: &Ty, schema: SchemaId) -> Vec<String> {
        let terms = self.logic.terms_of(schema);
        let mut facts = match ty {
            Ty::Nullable(inner) | Ty::Boxed(inner) => return self.facts(inner, schema),
            // The page of that type has its own rules.
            Ty::Named(id) => {
                let known = &self.model[*id];
                let is_part = known.schema.is_none() || matches!(known.shape, Shape::Unit);
                return if is_part { Vec::new() } else { self.beyond(terms, known.terms) };
            }
            Ty::Null => Vec::new(),
            Ty::Bool => self.demands(&[terms[Kind::Boolean]], Kind::Boolean),
            Ty::Integer(_) | Ty::Float => self.demands(&[terms[Kind::Number]], Kind::Number),
            Ty::String => self.demands(&[terms[Kind::String]], Kind::String),
            Ty::List(item) | Ty::Array(item, _) => {
                let positions = self.logic.positions(terms[Kind::Array]);
                let mut facts = self.demands(&positions.rest, Kind::Array);
                if positions.prefix.is_empty() {
                    facts.extend(self.about_each("item", item, positions.items));
                }
                facts
            }
            Ty::Map(keys, value) => self.of_map(terms[Kind::Object], keys.is_some(), value),
            Ty::Foreign(path) if self.model.externs.contains_key(path) => return Vec::new(),
            Ty::Foreign(_) => self.beyond(terms, Terms::ANY),
            Ty::Any(_) if terms == Terms::ANY => Vec::new(),
            Ty::Any(_) => vec![self.value_or_hint(schema)],
        };
        let mut nodes = self.nodes_of(schema).into_iter().map(|id| &self.logic.graph[id]);
        let written = nodes.find(|node| node.notes.format.is_some());
        let unchecked = written.filter(|node| node.string.format.is_none());
        let format = unchecked.and_then(|node| node.notes.format.as_deref());
        let format = format.filter(|name| !WIDTHS.contains(name) || *ty == Ty::String);
        facts.extend(format.map(|name| format!("format {}, which is not checked", code(name))));
        facts
    }

    fn of_map(&mut self, term: TermId, has_key_type: bool, value: &Ty) -> Vec<String> {
        let members = self.logic.members(term);
        let mut facts = self.demands(&members.rest, Kind::Object);
        if !has_key_type {
            facts.extend(members.names.iter().filter_map(|names| self.rule_for_keys(*names)));
        }
        let values = match (&members.matching[..], members.is_closed()) {
            ([(pattern, values)], true) => {
                let pattern = code(self.logic.graph[*pattern].source());
                facts.push(format!("each key matches {pattern}"));
                *values
            }
            ([], _) => self.logic.all_schemas(members.others.iter().map(|(_, schema)| *schema)),
            (matching, _) => {
                for (pattern, values) in matching {
                    let rule = self.logic.atom(Atom::Matching(*pattern, *values));
                    facts.push(self.rule(rule, Kind::Object));
                }
                return facts;
            }
        };
        facts.extend(self.about_each("value", value, values));
        facts
    }

    /// What these terms ask, and the known ones do not.
    fn beyond(&mut self, terms: Terms, known: Terms) -> Vec<String> {
        let mut facts = Vec::new();
        let kinds = terms.kinds() & known.kinds();
        for kind in kinds.iter().filter(|kind| terms[*kind] != known[*kind]) {
            let shown = rustc_hash::FxHashSet::from_iter(self.logic.conjuncts(known[kind]));
            let mut further = self.logic.conjuncts(terms[kind]);
            let known = Terms::only(kind, known[kind]);
            further.retain(|term| {
                !shown.contains(term) && !self.logic.entails(known, Terms::only(kind, *term))
            });
            facts.extend(self.demands(&further, kind));
        }
        facts
    }

    /// The simple ones are joined, and each rule stands alone.
    fn demands(&mut self, terms: &[TermId], kind: Kind) -> Vec<String> {
        let mut terms = Vec::from_iter(terms.iter().flat_map(|term| self.logic.conjuncts(*term)));
        terms.retain(|term| {
            *term != TermId::FALSE && !matches!(self.logic.as_atom(*term), Some(Atom::Integer(_)))
        });
        let is_bound = |term: &TermId| {
            let atom = self.logic.as_atom(*term);
            matches!(atom, Some(Atom::Bound(..) | Atom::MinSize(_) | Atom::MaxSize(_)))
        };
        let (bounds, others): (Vec<_>, Vec<_>) = terms.into_iter().partition(is_bound);
        let bounds = (!bounds.is_empty()).then(|| self.logic.all(bounds));
        bounds.into_iter().chain(others).map(|term| self.rule(term, kind)).collect()
    }
}
