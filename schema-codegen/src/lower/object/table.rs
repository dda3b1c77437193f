//! Gives each row one home: the struct, or the variants of one decider.

use super::Scope;
use super::cells::{Presence, View};
use super::deciders::{By, Decider, Outcome};
use super::definitions::Holder;
use super::differences::{Candidate, DiffersIn};
use crate::analyze::{Atom, Key, SchemaId, TagState, TermId, distinct, group_by};
use crate::edition;
use crate::lower::{Lowerer, WhyLeft};
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::Kind;
use std::cmp::Reverse;
use std::rc::Rc;

/// No key is in both `rows` and the rows of an enum, or in those of two enums.
pub(super) struct Table {
    /// What holds in every case.
    pub view: Rc<View>,
    /// The rows of the struct.
    pub rows: Vec<Key>,
    pub enums: Vec<Cases>,
    /// Holds for the members that have no field.
    pub unnamed: SchemaId,
    /// The rules that change no type.
    pub left: Vec<(TermId, WhyLeft)>,
}

/// A decider that gets an enum.
pub(super) struct Cases {
    pub decider: Decider,
    /// The rows that its variants hold.
    pub rows: Vec<Key>,

    /// For each column, what is written for it, and the definition whose type it keeps.
    pub holders: Vec<Holder>,
}

/// A decider that shows only inside the columns of another.
struct Inner {
    by: By,
    rows: Vec<(Key, DiffersIn)>,
    /// In how many columns it matters.
    columns: usize,
}

impl Lowerer<'_, '_> {
    pub(super) fn table(&mut self, term: TermId, scope: &Scope) -> Table {
        let (mut term, mut scope, mut is_complete) = (term, scope.clone(), false);
        term = self.without_repeated_types(term);
        let (view, candidates) = loop {
            term = self.logic.settle(term, Kind::Object);
            let view = self.view(term);
            let candidates = self.candidates(&view, &view.rules, &scope);
            // A decider with one outcome is no choice, so that outcome takes the place of its rules.
            if let Some(Candidate { decider, .. }) =
                candidates.iter().find(|it| it.decider.columns.len() == 1)
            {
                let mut known = self.logic.conjuncts(term);
                known.retain(|part| !decider.rules.contains(part));
                term = self.logic.all(known.into_iter().chain([decider.columns[0].term]));
                scope.decided.push(decider.by.clone());
                continue;
            }
            let common = candidates.iter().flat_map(|candidate| candidate.common.clone());
            let whole = self.logic.all([term].into_iter().chain(common));
            if whole == term || candidates.len() == 1 || std::mem::replace(&mut is_complete, true) {
                break (self.view(whole), candidates);
            }
            term = whole;
        };
        let idle: FxHashSet<Key> = candidates.iter().flat_map(|it| it.idle.clone()).collect();
        let mut left = self.reasons(&view, &candidates);
        let mut bounds = vec![self.unnamed_members(&view)];
        let (mut enums, unused) = self.share_out(&view, candidates, &scope);
        left.retain(|(rule, _)| enums.iter().all(|cases| !cases.decider.rules.contains(rule)));
        let owned: FxHashSet<Key> = enums.iter().flat_map(|cases| cases.rows.clone()).collect();
        left.retain(|(rule, _)| !scope.outer_rules.contains(rule));
        for (rule, why) in &mut left {
            if self.keys_of_rule(*rule).0.iter().any(|key| owned.contains(key) || !scope.has(*key))
                && *why != WhyLeft::TooManyCopies
            {
                *why = WhyLeft::HeldElsewhere;
            }
        }
        let mut rows = view.keys.clone();
        rows.retain(|key| {
            let presence =
                (scope.has(*key) && !owned.contains(key)).then(|| self.cell(&view, *key).presence);
            presence.is_some_and(|it| {
                it == Presence::Forbidden || it != Presence::Unknown && !idle.contains(key)
            })
        });
        let deciders = enums
            .iter()
            .map(|it| (&it.decider, &it.rows[..]))
            .chain(unused.iter().map(|it| (it, &[][..])));
        for (decider, own) in deciders.filter(|_| scope.rows.is_none()) {
            bounds.extend(
                self.unnamed_in_columns(decider, &rows.iter().chain(own).copied().collect()),
            );
        }
        for cases in &mut enums {
            cases.holders = self.written_for(&cases.decider, &scope);
        }
        let mut table = Table { view, rows, enums, unnamed: self.logic.all_schemas(bounds), left };
        self.keep_definitions(&mut table, &scope);
        table
    }

    /// Rules that share no key are weighed apart, so that many of them cost their sum.
    fn candidates(&mut self, view: &Rc<View>, rules: &[TermId], scope: &Scope) -> Vec<Candidate> {
        let takes_one = self.takes_one_more_key(view);
        if rules.is_empty() && !takes_one
            || scope.depth >= edition::NESTED_CASES
            || !self.may_work()
        {
            return Vec::new();
        }
        let mut candidates = Vec::new();
        let is_tangled = takes_one || view.is_full || !view.broad_rules.is_empty();
        for part in if is_tangled { vec![Rc::clone(view)] } else { self.independent_parts(view) } {
            let own = Vec::from_iter(part.rules.iter().copied().filter(|it| rules.contains(it)));
            for decider in self.deciders(&part, &own, scope) {
                candidates.push(self.compare(decider, &part, scope));
            }
        }
        candidates
    }

    fn independent_parts(&mut self, view: &View) -> Vec<Rc<View>> {
        let (mut parts, mut seen) = (FxHashMap::<Key, usize>::default(), FxHashSet::default());
        for (index, first) in view.rules.iter().enumerate() {
            let mut pending = vec![*first];
            while let Some(rule) = pending.pop() {
                for key in if seen.insert(rule) { self.keys_of_rule(rule).0 } else { Vec::new() } {
                    if parts.insert(key, index).is_none() {
                        pending.extend(&view.rules_by_key[&key]);
                    }
                }
            }
        }
        let (mut general, mut own) = (Vec::new(), Vec::new());
        for part in self.logic.conjuncts(view.term) {
            match self.logic.mentioned_keys(&[part]).first() {
                Some(key) => own.extend(parts.get(key).map(|index| (*index, part))),
                None => general.push(part),
            }
        }
        // Counting members needs all of them.
        general.retain(|part| {
            !matches!(self.logic.as_atom(*part), Some(Atom::MinSize(_) | Atom::MaxSize(_)))
        });
        let view = |(_, own): (_, Vec<TermId>)| {
            let term = self.logic.all(own.into_iter().chain(general.clone()));
            self.view(term)
        };
        group_by(own).into_iter().map(view).collect()
    }

    /// The deciders take their rows in turn. Gives those that get an enum, and the others.
    fn share_out(
        &mut self,
        view: &View,
        mut candidates: Vec<Candidate>,
        scope: &Scope,
    ) -> (Vec<Cases>, Vec<Decider>) {
        self.rank(view, &mut candidates);
        let (mut taken, mut enums, mut unused) =
            (scope.plain.clone(), Vec::<Cases>::new(), Vec::new());
        let mut wishes = Vec::new();
        for (index, candidate) in candidates.iter().enumerate() {
            let is_free = candidate.decider.by.members().iter().all(|key| !taken.contains(key));
            let wish =
                is_free.then(|| self.rows_for(&candidates, index, view, &taken, scope)).flatten();
            taken.extend(wish.iter().flatten());
            wishes.push(wish);
        }
        for (candidate, wish) in candidates.into_iter().zip(wishes) {
            match wish {
                Some(rows) => {
                    enums.push(Cases { decider: candidate.decider, rows, holders: Vec::new() })
                }
                None => unused.push(candidate.decider),
            }
        }
        (enums, unused)
    }

    /// By nothing that the order or the spelling of the rules could change.
    fn rank(&mut self, view: &View, candidates: &mut [Candidate]) {
        // Whether only some cases of another decider have its member.
        let is_inner = |own: &Decider| {
            candidates.iter().filter(|other| other.decider.by != own.by).any(|other| {
                let is_lacked = |key: &Key| other.real().any(|it| it.key == *key && it.holders < other.decider.columns.len());
                let is_same_union = matches!(other.decider.by, By::Branch(rule) if own.rules.contains(&rule) && own.is_sharp);
                !matches!(own.by, By::Keys(_)) && !is_same_union && own.by.members().iter().any(is_lacked)
            })
        };
        let inner = Vec::from_iter(
            candidates.iter().filter(|it| is_inner(&it.decider)).map(|it| it.decider.by.clone()),
        );
        candidates.sort_by_cached_key(|candidate| {
            let Decider { by, columns, is_sharp, .. } = &candidate.decider;
            let is_required = columns.iter().all(|it| it.outcome != Outcome::Tag(TagState::Absent));
            let class = match by {
                By::Tag(path) if path.len() == 1 && is_required => 0,
                By::Tag(path) if path.len() == 1 && *is_sharp => 1,
                By::Tag(_) | By::Keys(_) | By::Member(_) if *is_sharp => 2,
                By::Branch(_) => 3,
                _ => 4,
            };
            let is_inner = inner.contains(by);
            let keys = by.members().iter().chain(candidate.differences.iter().map(|it| &it.key));
            let declared = by
                .members()
                .first()
                .and_then(|key| view.facts.keys.iter().position(|it| it == key));
            let settled = candidate.real().filter(|it| it.is_settled).count();
            let names = Vec::from_iter(keys.take(2).map(|key| self.logic.name(*key).to_owned()));
            (
                is_inner,
                class,
                Reverse(settled),
                Reverse(candidate.real().count()),
                declared.unwrap_or(usize::MAX),
                names,
            )
        });
    }

    /// The rows of one decider's enum. `None` if its variants would not differ in their fields.
    fn rows_for(
        &mut self,
        all: &[Candidate],
        index: usize,
        view: &View,
        taken: &FxHashSet<Key>,
        scope: &Scope,
    ) -> Option<Vec<Key>> {
        let (ours, later) = (&all[index], &all[index + 1..]);
        let is_free =
            |other: &&Candidate| other.decider.by.members().iter().all(|it| !taken.contains(it));
        let beats_us = |other: &Candidate, key| {
            other.on(key).map(|it| it.claim()) > ours.on(key).map(|it| it.claim())
        };
        // A rival decides some row better, and so deserves an enum of its own.
        let rivals = later.iter().filter(is_free).filter(|other| {
            other.real().any(|it| !taken.contains(&it.key) && beats_us(other, it.key))
        });
        let (mut rivals, mut rows) = (Vec::from_iter(rivals), Vec::new());
        // A decider whose member only some of our cases have is decided inside those.
        let is_ours = |key: &Key| {
            ours.on(*key).is_some_and(|it| {
                it.how == DiffersIn::Type && (it.holders == 1 || !view.declared.contains(key))
            })
        };
        for inner in rivals.extract_if(.., |other| other.decider.by.members().iter().any(is_ours)) {
            rows.extend(
                inner.decider.by.members().iter().copied().chain(inner.real().map(|it| it.key)),
            );
        }
        let mut is_earned = false;
        for own in ours.differences.iter().filter(|it| !taken.contains(&it.key)) {
            let is_theirs = |other: &&Candidate| {
                other.decider.by.members().contains(&own.key) || beats_us(other, own.key)
            };
            // Where each of several conditions only requires a member, that earns none of them an enum.
            let is_shared = own.claim() == (DiffersIn::Presence, false)
                && all.iter().filter(|it| it.on(own.key).is_some()).count() > 1;
            if !rivals.iter().any(is_theirs) {
                rows.push(own.key);
                is_earned |= own.how > DiffersIn::Constants && !is_shared;
            }
        }
        let is_free = |key: &Key| {
            !taken.contains(key) && rivals.iter().all(|it| !it.decider.by.members().contains(key))
        };
        for Inner { rows: inner, columns, .. } in self.inner_deciders(ours, view, scope) {
            let gives_types = inner.iter().any(|(_, how)| *how == DiffersIn::Type);
            let is_worthy = if gives_types {
                columns <= edition::JOINED_LABELS
            } else {
                columns == 1 && is_earned
            };
            if is_worthy
                && inner
                    .iter()
                    .all(|(key, _)| is_free(key) && rivals.iter().all(|it| it.on(*key).is_none()))
            {
                rows.extend(inner.iter().map(|(key, _)| *key));
                is_earned = true;
            }
        }
        let columns =
            Vec::from_iter(ours.decider.columns.iter().map(|column| self.view(column.term)));
        let is_alone = scope.rows.is_none()
            && view
                .keys
                .iter()
                .all(|key| rows.contains(key) || ours.decider.by.members().contains(key));
        is_earned |= is_alone && self.are_different_maps(&columns);
        rows.retain(|key| !taken.contains(key));
        is_earned.then(|| distinct(ours.decider.by.members().iter().copied().chain(rows)))
    }

    /// The rows that a tag's values say something of. An object without the tag has them as plain
    /// fields: an enum of which case it would fit says nothing that a reader could use.
    pub(super) fn rows_of_values(&mut self, decider: &Decider, view: &View) -> FxHashSet<Key> {
        let common: FxHashSet<TermId> = self.logic.conjuncts(view.term).into_iter().collect();
        let present =
            decider.columns.iter().filter(|it| it.outcome != Outcome::Tag(TagState::Absent));
        let mut added =
            Vec::from_iter(present.flat_map(|column| self.logic.conjuncts(column.term)));
        added.retain(|part| {
            !common.contains(part) && !matches!(self.logic.as_presence(*part), Some((_, false)))
        });
        self.logic.mentioned_keys(&added).into_iter().collect()
    }

    fn inner_deciders(&mut self, outer: &Candidate, view: &View, scope: &Scope) -> Vec<Inner> {
        let mut found: Vec<Inner> = Vec::new();
        let mut scope = Scope { depth: scope.depth + 1, ..scope.clone() };
        scope.decided.push(outer.decider.by.clone());
        for column in &outer.decider.columns {
            let inside = self.view(column.term);
            let rules =
                Vec::from_iter(inside.rules.iter().copied().filter(|it| !view.rules.contains(it)));
            let is_absent = column.outcome == Outcome::Tag(TagState::Absent) && !rules.is_empty();
            let plain = if is_absent {
                self.rows_of_values(&outer.decider, view)
            } else {
                FxHashSet::default()
            };
            for inner in
                if rules.is_empty() { Vec::new() } else { self.candidates(&inside, &rules, &scope) }
            {
                let by = &inner.decider.by;
                let rows = inner.real().filter(|it| !plain.contains(&it.key));
                let mut rows = Vec::from_iter(rows.map(|it| (it.key, it.how)));
                if rows.is_empty() {
                    continue;
                }
                rows.extend(by.members().iter().map(|key| (*key, DiffersIn::Constants)));
                match found.iter_mut().find(|other| other.by == *by) {
                    Some(known) => {
                        known.rows.extend(rows);
                        known.columns += 1;
                    }
                    None => found.push(Inner { by: by.clone(), rows, columns: 1 }),
                }
            }
        }
        found
    }

    /// What the columns allow for other members, if all that they declare has a field.
    fn unnamed_in_columns(&mut self, decider: &Decider, held: &FxHashSet<Key>) -> Option<SchemaId> {
        let views = Vec::from_iter(decider.columns.iter().map(|column| self.view(column.term)));
        let each = distinct(Vec::from_iter(views.iter().map(|view| self.unnamed_members(view))));
        let is_whole = |view: &Rc<View>| {
            view.keys.iter().all(|key| held.contains(key) || !self.cell(view, *key).has_field())
        };
        (!each.contains(&SchemaId::ANY) && views.iter().all(is_whole)).then(|| self.join(&each))
    }

    /// Why each rule would change no type, if no decider of it gets an enum.
    fn reasons(&mut self, view: &View, candidates: &[Candidate]) -> Vec<(TermId, WhyLeft)> {
        let why = |rule: &TermId| {
            let own = || candidates.iter().filter(|it| it.decider.rules.contains(rule));
            match () {
                () if own().any(|it| it.real().next().is_some()) => WhyLeft::HeldElsewhere,
                () if own().any(|it| it.is_capped) => WhyLeft::TooManyCopies,
                () if own().next().is_some() => WhyLeft::SameFields,
                () if self.logic.is_about_presence(*rule) => WhyLeft::OnlyKeys,
                () => WhyLeft::NoDecider,
            }
        };
        view.rules.iter().map(|rule| (*rule, why(rule))).collect()
    }
}
