//! Finds the variant of a value: by its JSON type, then by tags, then by trying what is left.

use crate::analyze::{Key, Members, TermId, Terms, ValueSet, distinct, group_by};
use crate::graph::{Literal, NodeId};
use crate::lower::specificity::first_match;
use crate::lower::{Choice, Lowerer, Variant};
use rustc_hash::FxHashMap;
use schema_runtime::__private::{Kind, Kinds};

/// An alternative of a union, and the variant that it is read as.
pub(super) struct Rival {
    pub terms: Terms,
    pub branch: Option<NodeId>,
    pub variant: usize,
}

/// An alternative that a value may still be: its term for that JSON type, and its variant.
type Candidate = (TermId, usize);

/// The candidates that are left for each state of one tag.
pub(super) struct Split {
    pub key: Key,
    /// Positions among the candidates, and the values that leave just those.
    pub named: Vec<(Vec<usize>, Vec<Literal>)>,
    pub other: Vec<usize>,
    absent: Vec<usize>,
}

impl Split {
    /// Less is better: the most candidates that a value leaves, then those that need no tag.
    fn crowding(&self) -> (usize, usize) {
        let left = self.named.iter().map(|(left, _)| left.len()).chain([self.other.len()]);
        (left.max().unwrap_or(0), self.absent.len())
    }
}

impl Lowerer<'_, '_> {
    /// `is_exclusive` says that a valid value satisfies just one of the rivals.
    pub(super) fn dispatch(
        &mut self,
        rivals: &[Rival],
        is_exclusive: bool,
        variants: &[Variant],
    ) -> Vec<(Kinds, Choice)> {
        // In a `oneOf` a document that two branches accept is invalid, which a lint says.
        if !is_exclusive {
            self.warn_of_unreadable_variants(rivals, variants);
        }
        let mut by_kind: Vec<(Kinds, Choice)> = Vec::new();
        for kind in Kind::ALL {
            let candidates: Vec<Candidate> = (rivals.iter())
                .map(|rival| (rival.terms[kind], rival.variant))
                .filter(|(term, _)| *term != TermId::FALSE)
                .collect();
            let choice = self.choose_among(&candidates, kind, is_exclusive, &[]);
            let is_same = |earlier: &Choice| matches!((earlier, &choice), (Choice::Variant(a), Choice::Variant(b)) if a == b);
            match by_kind.iter_mut().find(|(_, earlier)| is_same(earlier)) {
                Some((kinds, _)) => *kinds = *kinds | Kinds::only(kind),
                None if candidates.is_empty() => {}
                None => by_kind.push((Kinds::only(kind), choice)),
            }
        }
        by_kind
    }

    fn choose_among(
        &mut self,
        candidates: &[Candidate],
        kind: Kind,
        is_exclusive: bool,
        tested: &[Key],
    ) -> Choice {
        match distinct(candidates.iter().map(|(_, variant)| *variant))[..] {
            [] => return Choice::Impossible,
            [only] => return Choice::Variant(only),
            _ => {}
        }
        let terms: Vec<TermId> = candidates.iter().map(|(term, _)| *term).collect();
        // A third tag would rarely spare more than it adds in code.
        let may_split = kind == Kind::Object && tested.len() < 2;
        let Some(split) = may_split.then(|| self.best_split(&terms, tested)).flatten() else {
            let arm = |(term, variant): &Candidate| {
                (self.logic.schema_of(Terms::only(kind, *term)), *variant)
            };
            let arms = candidates.iter().map(arm).collect();
            return if is_exclusive { first_match(arms) } else { self.most_specific(arms, kind) };
        };
        let tested = [tested, &[split.key]].concat();
        let mut among = |left: &[usize]| {
            let left: Vec<Candidate> = left.iter().map(|position| candidates[*position]).collect();
            self.choose_among(&left, kind, is_exclusive, &tested)
        };
        let named = split.named.into_iter().map(|(left, values)| (values, among(&left))).collect();
        let (other, absent) = (among(&split.other), among(&split.absent));
        Choice::by_tag(vec![self.logic.name(split.key).to_owned()], named, other, absent)
    }

    /// The member whose value leaves the fewest of these object terms, if any leaves fewer than all.
    pub(super) fn best_split(&mut self, terms: &[TermId], tested: &[Key]) -> Option<Split> {
        let mut listings: Vec<(Key, (usize, Vec<Literal>))> = Vec::new();
        for (position, term) in terms.iter().enumerate() {
            for test in self.logic.tests(*term).iter() {
                if let ([key], ValueSet::Only(values)) = (&test.path[..], &test.set)
                    && !tested.contains(key)
                {
                    listings.push((*key, (position, values.to_vec())));
                }
            }
        }
        let members: Vec<Members> = (terms.iter())
            .map(|term| {
                let term = self.with_implied(*term);
                self.logic.members(term)
            })
            .collect();
        // Each value repeats the candidates that take any, so those must be the fewer.
        let listings =
            group_by(listings).into_iter().filter(|(_, listing)| listing.len() * 2 >= terms.len());
        let splits: Vec<Split> =
            listings.map(|(key, listing)| self.split_on(key, &listing, &members)).collect();
        splits
            .into_iter()
            .filter(|split| split.crowding().0 < terms.len())
            .min_by_key(Split::crowding)
    }

    fn split_on(
        &mut self,
        key: Key,
        listing: &[(usize, Vec<Literal>)],
        members: &[Members],
    ) -> Split {
        let listed: FxHashMap<usize, &Vec<Literal>> =
            listing.iter().map(|(position, values)| (*position, values)).collect();
        let takes_any = |position: &usize| {
            !listed.contains_key(position) && !members[*position].forbidden.contains(&key)
        };
        let open: Vec<_> = (0..members.len())
            .filter(takes_any)
            .map(|position| (position, self.logic.member_schema(&members[position], key).0))
            .collect();
        let takers = listing
            .iter()
            .flat_map(|(position, values)| values.iter().map(|value| (value, *position)));
        let named = group_by(takers).into_iter().map(|(value, mut left)| {
            let accepting =
                open.iter().filter(|(_, schema)| self.logic.accepts(*schema, value) != Some(false));
            left.extend(accepting.map(|(position, _)| *position));
            left.sort_unstable();
            (left, value.clone())
        });
        let named = group_by(named);
        let other = open.iter().filter(|(_, schema)| !self.logic.kinds(*schema).is_empty());
        let absent =
            (0..members.len()).filter(|position| !members[*position].required.contains(&key));
        Split {
            key,
            named,
            other: other.map(|(position, _)| *position).collect(),
            absent: absent.collect(),
        }
    }
}
