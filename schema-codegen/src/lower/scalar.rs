//! Strings, numbers and fieldless enums.

use super::naming::value_variants;
use super::{Choice, Enum, Lowered, Lowerer, Payload, Shape, Ty, Variant};
use crate::analyze::{Atom, Bound, SchemaId, Term, TermId, Terms};
use crate::graph::Literal;
use rustc_hash::FxHashMap;
use schema_runtime::__private::{Kind, Kinds, Num};

impl<'g> Lowerer<'_, 'g> {
    /// A fieldless enum, if the schema lists its values.
    pub(super) fn lower_values(&mut self, schema: SchemaId, terms: Terms) -> Option<Lowered> {
        if terms.kinds() == Kinds::only(Kind::Null) || terms.kinds() == Kinds::only(Kind::Boolean) {
            return None;
        }
        let values = self.logic.finite_values(terms).filter(|values| !values.is_empty())?;
        let variants = self.constant_variants(schema, values);
        Some(Lowered::Named(Shape::Enum(Enum { variants, choice: Choice::ByValue, default: None })))
    }

    pub(super) fn constant_variants(
        &mut self,
        schema: SchemaId,
        mut values: Vec<Literal>,
    ) -> Vec<Variant> {
        // Where each value is written gives the order, and a branch of its own gives it docs and a title.
        let mut written = FxHashMap::default();
        for id in self.possible_nodes(schema) {
            let node = &self.graph[id];
            let listed = node
                .constant
                .as_ref()
                .map(std::slice::from_ref)
                .or(node.enumeration.as_deref())
                .unwrap_or_default();
            for value in listed {
                let position = written.len();
                written.entry(value).or_insert((position, Some(id).filter(|_| listed.len() == 1)));
            }
        }
        values
            .sort_by_key(|value| written.get(value).map_or(usize::MAX, |(position, _)| *position));
        let is_one_of_many = values.len() > 1;
        let nodes: Vec<_> = values
            .iter()
            .map(|value| written.get(value).and_then(|(_, node)| node.filter(|_| is_one_of_many)))
            .collect();
        let titles: Vec<Option<String>> = nodes.iter().map(|node| self.label((*node)?)).collect();
        (value_variants(&values, &titles).into_iter().zip(values).zip(nodes))
            .map(|((name, value), node)| Variant { name, payload: Payload::Constant(value), node })
            .collect()
    }

    pub(super) fn lower_scalar(&mut self, schema: SchemaId, kind: Kind) -> Ty {
        let (term, format) = (self.logic.term(schema, kind), self.type_format(schema));
        if let (Kind::String | Kind::Number, Some(ty)) =
            (kind, format.and_then(|name| self.options.format_type.get(name)))
        {
            return Ty::Foreign(ty.clone());
        }
        match kind {
            Kind::Null => Ty::Null,
            Kind::Boolean => Ty::Bool,
            Kind::Number if !self.is_integer(term) => Ty::Float,
            Kind::Number => {
                Ty::Integer(format.and_then(integer_width).unwrap_or(if self.is_unsigned(term) {
                    "u64"
                } else {
                    "i64"
                }))
            }
            _ => Ty::String,
        }
    }

    /// The `format` that picks the Rust type.
    pub(super) fn type_format(&self, schema: SchemaId) -> Option<&'g str> {
        let mut formats = self
            .applying_nodes(schema)
            .into_iter()
            .filter_map(|node| self.graph[node].notes.format.as_deref());
        formats.find(|name| {
            self.options.format_type.contains_key(*name) || integer_width(name).is_some()
        })
    }

    pub(super) fn is_integer(&self, term: TermId) -> bool {
        self.ensures(term, &mut FxHashMap::default(), &|atom| match atom {
            Atom::Integer(_) => true,
            Atom::Values(values) => values
                .iter()
                .all(|value| matches!(value, Literal::Number(number) if number.is_integer())),
            _ => false,
        })
    }

    fn is_unsigned(&self, term: TermId) -> bool {
        self.ensures(term, &mut FxHashMap::default(), &|atom| match atom {
            Atom::Bound(Bound::AtLeast, limit) => *limit > Num::Int(-1),
            Atom::Bound(Bound::Above, limit) => *limit >= Num::Int(-1),
            Atom::Values(values) => {
                values.iter().all(|value| *value >= Literal::Number(Num::Int(0)))
            }
            _ => false,
        })
    }

    /// Whether every way to satisfy the term goes through such an atom.
    fn ensures(
        &self,
        term: TermId,
        known: &mut FxHashMap<TermId, bool>,
        is_enough: &dyn Fn(&Atom) -> bool,
    ) -> bool {
        if let Some(ensures) = known.get(&term) {
            return *ensures;
        }
        let mut inner = |part: &TermId| self.ensures(*part, known, is_enough);
        let ensures = match self.logic.peek(term) {
            Term::Atom(atom) => is_enough(atom),
            Term::All(parts) => parts.iter().any(inner),
            Term::Any(parts) | Term::One(parts) => parts.iter().all(inner),
            Term::If([test, then, otherwise]) => (inner(test) || inner(then)) && inner(otherwise),
            Term::Not(_) => false,
        };
        known.insert(term, ensures);
        ensures
    }
}

fn integer_width(format: &str) -> Option<&'static str> {
    Some(match format {
        "int8" => "i8",
        "int16" => "i16",
        "int32" => "i32",
        "int64" => "i64",
        "uint8" => "u8",
        "uint16" => "u16",
        "uint32" => "u32",
        "uint64" => "u64",
        _ => return None,
    })
}
