//! Picks the most specific of the alternatives that accept a value.
//!
//! An object reads as the alternative that knows the most of its keys. Among equals, the one that
//! requires more keys goes first, then the one that asks more of the same keys, then the one that
//! was written first. An array reads as the alternative that the others include.

use super::{Choice, Fit, Lowerer};
use crate::analyze::{Key, Members, SchemaId, TermId};
use crate::edition;
use rustc_hash::FxHashSet;
use schema_runtime::__private::Kind;
use std::cmp::Reverse;

/// An alternative: what holds for its values, and its variant.
pub(super) type Arm = (SchemaId, usize);

struct Rival {
    arm: Arm,
    members: Members,
    keys: Vec<Key>,
}

/// For alternatives that exclude each other, or whose order has a meaning.
pub(super) fn first_match(mut arms: Vec<Arm>) -> Choice {
    arms.pop().map_or(Choice::Impossible, |(_, last)| Choice::FirstMatch(arms, last))
}

impl Lowerer<'_, '_> {
    pub(super) fn most_specific(&mut self, arms: Vec<Arm>, kind: Kind) -> Choice {
        let terms: Vec<TermId> =
            arms.iter().map(|(schema, _)| self.logic.term(*schema, kind)).collect();
        if arms.len() < 2 || self.logic.are_disjoint(TermId::TRUE, &terms, kind) {
            return first_match(arms);
        }
        if kind == Kind::Object {
            return self.best_fit(arms, &terms);
        }
        let mut ranked: Vec<(TermId, Arm)> = terms.iter().copied().zip(arms).collect();
        if terms.len() <= edition::COMPARED_BRANCHES {
            // Each waits for those that it includes, and otherwise keeps its place.
            ranked.sort_by_cached_key(|(term, _)| {
                terms.iter().filter(|other| self.is_narrower(**other, *term, kind)).count()
            });
        }
        first_match(ranked.into_iter().map(|(_, arm)| arm).collect())
    }

    fn is_narrower(&mut self, term: TermId, other: TermId, kind: Kind) -> bool {
        self.logic.implies(term, other, kind) && !self.logic.implies(other, term, kind)
    }

    fn best_fit(&mut self, arms: Vec<Arm>, terms: &[TermId]) -> Choice {
        let rival = |(arm, term): (Arm, &TermId)| {
            let implied = self.with_implied(*term);
            let members = self.logic.members(implied);
            let mut keys = self.logic.mentioned_keys(&[*term]);
            keys.retain(|key| !members.forbidden.contains(key));
            Rival { arm, members, keys }
        };
        let rivals: Vec<Rival> = arms.into_iter().zip(terms).map(rival).collect();
        let is_compared = rivals.len() <= edition::COMPARED_BRANCHES;
        let mut order: Vec<&Rival> = rivals.iter().collect();
        order.sort_by_cached_key(|rival| {
            let compared = rivals.iter().filter(|_| is_compared);
            let stricter = compared.filter(|other| self.asks_more(&other.members, &rival.members));
            (Reverse(rival.members.required.len()), stricter.count())
        });
        let key_sets: Vec<FxHashSet<Key>> =
            order.iter().map(|rival| rival.keys.iter().copied().collect()).collect();
        if key_sets.windows(2).all(|pair| pair[1].is_subset(&pair[0])) {
            return first_match(order.iter().map(|rival| rival.arm).collect());
        }
        let fit = |rival: &Rival| {
            let telling =
                rival.keys.iter().filter(|key| !key_sets.iter().all(|keys| keys.contains(key)));
            let keys = telling.map(|key| self.logic.name(*key).to_owned()).collect();
            Fit { schema: rival.arm.0, variant: rival.arm.1, keys }
        };
        Choice::BestFit(order.into_iter().map(fit).collect())
    }

    /// Whether, of two that require the same keys, the first allows less for those that both know.
    fn asks_more(&mut self, ours: &Members, theirs: &Members) -> bool {
        if std::ptr::eq(ours, theirs) || ours.required != theirs.required {
            return false;
        }
        let shared = ours.keys.iter().filter(|key| theirs.keys.contains(key));
        let mut pairs: Vec<[SchemaId; 2]> = shared
            .map(|key| [ours, theirs].map(|members| self.logic.member_schema(members, *key).0))
            .collect();
        pairs.push([ours, theirs].map(|members| self.unnamed_schema(members)));
        pairs.iter().all(|[ours, theirs]| self.logic.schema_implies(*ours, *theirs))
            && (pairs.iter().any(|[ours, theirs]| !self.logic.schema_implies(*theirs, *ours))
                || theirs.rest.len() < ours.rest.len()
                    && theirs.rest.iter().all(|rule| ours.rest.contains(rule)))
    }
}
