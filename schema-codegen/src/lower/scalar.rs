//! Strings and numbers.

use super::{Lowerer, Ty};
use crate::analyze::{Atom, Bound, SchemaId, Term, TermId};
use crate::graph::Literal;
use rustc_hash::FxHashMap;
use schema_runtime::__private::{Kind, Num};

impl<'g> Lowerer<'_, 'g> {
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
        // A definition that only adds null to a schema in place gets that schema's type.
        let nodes = if self.edition.definitions_keep_their_names {
            self.sure_nodes(schema)
        } else {
            self.applying_nodes(schema)
        };
        let mut formats =
            nodes.into_iter().filter_map(|node| self.graph[node].notes.format.as_deref());
        formats.find(|name| self.picks_a_type(name))
    }

    pub(super) fn picks_a_type(&self, format: &str) -> bool {
        self.options.format_type.contains_key(format) || integer_width(format).is_some()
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
