//! Strings and numbers.

use super::{Lowerer, Ty};
use crate::analyze::{Atom, Bound, SchemaId, Term, TermId};
use crate::graph::Literal;
use rustc_hash::FxHashMap;
use schema_runtime::__private::{Kind, Num};

/// The formats that name an integer type.
const WIDTHS: [(&str, &str); 10] = [
    ("int8", "i8"),
    ("int16", "i16"),
    ("int32", "i32"),
    ("int64", "i64"),
    ("int128", "i128"),
    ("uint8", "u8"),
    ("uint16", "u16"),
    ("uint32", "u32"),
    ("uint64", "u64"),
    ("uint128", "u128"),
];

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
                let named = format.and_then(|format| self.width_of_format(format));
                let usual = if self.is_unsigned(term) { "u64" } else { "i64" };
                Ty::Integer(named.or_else(|| self.width_of_bounds(term)).unwrap_or(usual))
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
        self.options.format_type.contains_key(format) || self.width_of_format(format).is_some()
    }

    fn width_of_format(&self, format: &str) -> Option<&'static str> {
        let (_, primitive) = WIDTHS.iter().find(|(name, _)| *name == format)?;
        (self.edition.integers_have_every_width || !primitive.ends_with("128")).then_some(primitive)
    }

    /// The primitive whose values are exactly those between the bounds.
    fn width_of_bounds(&self, term: TermId) -> Option<&'static str> {
        let (mut least, mut most) = (None, None::<Num>);
        for fact in self.logic.conjuncts(term) {
            let Some(Atom::Bound(bound, limit)) = self.logic.as_atom(fact) else { continue };
            let end = match (bound, limit.whole()) {
                (Bound::Above, Some(whole)) => number_of(whole + 1),
                (Bound::Below, Some(whole)) => number_of(whole - 1),
                _ => *limit,
            };
            match bound {
                Bound::AtLeast | Bound::Above => least = least.max(Some(end)),
                Bound::AtMost | Bound::Below => most = Some(most.map_or(end, |it| it.min(end))),
            }
        }
        let ends = [least?, most.filter(|_| self.edition.integers_have_every_width)?];
        WIDTHS.iter().map(|(_, primitive)| *primitive).find(|it| range_of(it) == ends)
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

/// The least and the greatest value of a primitive integer. Beyond 64 bits they are rounded, as
/// they are in a schema.
pub(super) fn range_of(primitive: &str) -> [Num; 2] {
    let spare_bits = 128 - primitive[1..].parse().unwrap_or(64);
    if primitive.starts_with('u') {
        let most = u128::MAX >> spare_bits;
        [Num::Int(0), i128::try_from(most).map_or(Num::Float(most as f64), number_of)]
    } else {
        [i128::MIN >> spare_bits, i128::MAX >> spare_bits].map(number_of)
    }
}

fn number_of(whole: i128) -> Num {
    let small = i64::try_from(whole).map(Num::Int).or(u64::try_from(whole).map(Num::Big));
    small.unwrap_or(Num::Float(whole as f64))
}
