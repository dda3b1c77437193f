//! The formulas that schemas become.

use crate::graph::{DataRule, Format, Integer, Literal, NodeId, PatternId, UserKeyword};
use schema_runtime::__private::{Kind, Kinds, Num};
use std::cmp::Ordering;
use std::ops::{Index, IndexMut};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct TermId(pub(super) u32);

impl TermId {
    pub const TRUE: TermId = TermId(0);
    pub const FALSE: TermId = TermId(1);

    pub fn of(holds: bool) -> TermId {
        if holds { TermId::TRUE } else { TermId::FALSE }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SchemaId(pub(super) u32);

impl SchemaId {
    pub const ANY: SchemaId = SchemaId(0);
    pub const NEVER: SchemaId = SchemaId(1);
}

/// A property name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Key(pub(super) u32);

/// A node, or a combination that no file spells out. Its terms are made when first asked for,
/// which is what lets atoms refer to schemas in cycles.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Schema {
    Node(NodeId),
    All(Vec<SchemaId>),
    Any(Vec<SchemaId>),
    Terms(Terms),
}

/// One term for each JSON type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Terms(pub [TermId; 6]);

impl Default for Terms {
    fn default() -> Terms {
        Terms::NEVER
    }
}

impl Terms {
    pub const ANY: Terms = Terms([TermId::TRUE; 6]);
    pub const NEVER: Terms = Terms([TermId::FALSE; 6]);

    pub fn only(kind: Kind, term: TermId) -> Terms {
        let mut terms = Terms::NEVER;
        terms[kind] = term;
        terms
    }

    pub fn kinds(self) -> Kinds {
        Kind::ALL.into_iter().filter(|kind| self[*kind] != TermId::FALSE).collect()
    }

    /// Rules out the other JSON types.
    pub fn within(self, kinds: Kinds) -> Terms {
        Terms(Kind::ALL.map(|kind| if kinds.has(kind) { self[kind] } else { TermId::FALSE }))
    }
}

impl Index<Kind> for Terms {
    type Output = TermId;
    fn index(&self, kind: Kind) -> &TermId {
        &self.0[kind as usize]
    }
}

impl IndexMut<Kind> for Terms {
    fn index_mut(&mut self, kind: Kind) -> &mut TermId {
        &mut self.0[kind as usize]
    }
}

/// A formula about a value whose JSON type is known. True is the empty `All`, false the empty `Any`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Term {
    Atom(Atom),
    All(Vec<TermId>),
    Any(Vec<TermId>),
    /// Exactly one holds.
    One(Vec<TermId>),
    Not(TermId),
    /// Test, then, else.
    If([TermId; 3]),
}

impl Term {
    pub fn children(&self) -> &[TermId] {
        match self {
            Term::Atom(_) => &[],
            Term::All(terms) | Term::Any(terms) | Term::One(terms) => terms,
            Term::Not(term) => std::slice::from_ref(term),
            Term::If(terms) => terms,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Atom {
    /// Equal to one of these scalars.
    Values(Vec<Literal>),
    Integer(Integer),
    Bound(Bound, Num),
    MultipleOf(Num),
    /// In code points, items or members.
    MinSize(u64),
    MaxSize(u64),
    Pattern(PatternId),
    Format(Format),
    User(UserKeyword),
    /// Its verdict depends on the rest of the document, so nothing is known of it here.
    Data(DataRule),
    /// The item at this index, if there is one.
    Item(usize, SchemaId),
    /// Every item from this index on.
    Items(usize, SchemaId),
    Unique,
    Contains {
        schema: SchemaId,
        min: u64,
        max: Option<u64>,
    },
    Has(Key),
    /// The member with this key, if there is one.
    Property(Key, SchemaId),
    /// Every member whose key matches.
    Matching(PatternId, SchemaId),
    /// Every member that the cover leaves out.
    Others(Cover, SchemaId),
    Names(SchemaId),
    /// Every member or item that is left out by all the covers whose guard holds.
    Unevaluated(Vec<(TermId, Cover)>, SchemaId),
}

impl Atom {
    /// Whether both are bounds or sizes, and this one allows no more than the other.
    pub fn is_tighter_than(&self, other: &Atom) -> bool {
        let is_lower = |bound: &Bound| matches!(bound, Bound::AtLeast | Bound::Above);
        match (self, other) {
            (Atom::MinSize(own), Atom::MinSize(min)) => own >= min,
            (Atom::MaxSize(own), Atom::MaxSize(max)) => own <= max,
            (Atom::Bound(own, at), Atom::Bound(bound, limit)) => {
                is_lower(own) == is_lower(bound)
                    && (bound.admits(at.cmp(limit)) || own == bound && at == limit)
            }
            _ => false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Bound {
    AtLeast,
    Above,
    AtMost,
    Below,
}

impl Bound {
    /// Takes how a number compares to the limit.
    pub fn admits(self, ordering: Ordering) -> bool {
        match self {
            Bound::AtLeast => ordering.is_ge(),
            Bound::Above => ordering.is_gt(),
            Bound::AtMost => ordering.is_le(),
            Bound::Below => ordering.is_lt(),
        }
    }
}

/// The members or items that some keywords evaluate.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Cover {
    pub everything: bool,
    /// Sorted.
    pub keys: Vec<Key>,
    pub patterns: Vec<PatternId>,
    pub prefix: usize,
    pub contains: Vec<SchemaId>,
}

impl Cover {
    pub fn add(&mut self, other: &Cover) {
        fn merge<T: Copy + Ord>(into: &mut Vec<T>, from: &[T]) {
            into.extend(from);
            into.sort_unstable();
            into.dedup();
        }
        self.everything |= other.everything;
        self.prefix = self.prefix.max(other.prefix);
        merge(&mut self.keys, &other.keys);
        merge(&mut self.patterns, &other.patterns);
        merge(&mut self.contains, &other.contains);
    }
}
