//! Compares the cells of each row across the columns of one decider.

use super::Scope;
use super::cells::{Cell, Presence, View};
use super::deciders::{By, Column, Decider, Outcome};
use crate::analyze::{Atom, Key, SchemaId, TagState, TermId, distinct, group_by};
use crate::edition;
use crate::lower::Lowerer;
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// What the cells of a row differ in. Of two deciders, the one with the greater gets the row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum DiffersIn {
    /// Each has a constant, which needs no field.
    Constants,
    Presence,
    /// Some have no such member, or they have different types.
    Type,
}

pub(super) struct Difference {
    pub key: Key,
    pub how: DiffersIn,
    /// Whether no other condition has a say in any of the cells.
    pub is_settled: bool,
    /// How many columns have a field for it.
    pub holders: usize,
}

impl Difference {
    pub fn claim(&self) -> (DiffersIn, bool) {
        (self.how, self.is_settled)
    }
}

/// A decider, and what it would be good for.
pub(super) struct Candidate {
    pub decider: Decider,
    pub differences: Vec<Difference>,
    /// What holds in all columns, and the rules do not show without them.
    pub common: Vec<TermId>,
    /// The rows that no column has a field for.
    pub idle: Vec<Key>,
    /// Whether it has left rows alone that most of its variants would repeat.
    pub is_capped: bool,
}

impl Candidate {
    pub fn on(&self, key: Key) -> Option<&Difference> {
        self.differences.iter().find(|it| it.key == key)
    }

    /// The differences that show in fields.
    pub fn real(&self) -> impl Iterator<Item = &Difference> {
        self.differences.iter().filter(|it| it.how > DiffersIn::Constants)
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn compare(&mut self, decider: Decider, view: &View, scope: &Scope) -> Candidate {
        let columns = Vec::from_iter(decider.columns.iter().map(|column| self.view(column.term)));
        let is_broad = decider.rules.is_empty()
            || decider.rules.iter().any(|it| view.broad_rules.contains(it))
            || self.takes_one_more_key(view);
        let touched: FxHashSet<Key> =
            decider.rules.iter().flat_map(|it| self.keys_of_rule(*it).0).collect();
        let own = match &decider.by {
            By::Tag(path) => path.first().copied(),
            By::Member(key) => Some(*key),
            _ => None,
        };
        let is_row =
            |key: &Key| scope.has(*key) && Some(*key) != own && (is_broad || touched.contains(key));
        let mut cells = Vec::new();
        for (column, view) in decider.columns.iter().zip(&columns) {
            for key in view.keys.iter().filter(|key| is_row(key)) {
                let mut cell = self.cell(view, *key);
                // Without its tag an object may be in any case, and no other decider can tell which.
                cell.is_settled |= column.outcome == Outcome::Tag(TagState::Absent)
                    && !view.rules_by_key.get(key).is_some_and(|rules| {
                        rules.iter().all(|it| self.logic.branches(*it).len() == 1)
                    });
                cells.push((*key, cell));
            }
        }
        let held: FxHashSet<Key> =
            cells.iter().filter(|(_, cell)| cell.has_field()).map(|it| it.0).collect();
        let idle: Vec<Key> =
            view.keys.iter().copied().filter(|key| is_row(key) && !held.contains(key)).collect();
        let (mut differences, mut common, mut repeats) = (Vec::new(), Vec::new(), Vec::new());
        for key in &idle {
            let mut is_forbidden =
                |view: &View| self.cell(view, *key).presence == Presence::Forbidden;
            if !is_forbidden(view) && columns.iter().all(|column| is_forbidden(column)) {
                common.push(self.logic.lacks(*key));
            }
        }
        for (key, mut cells) in group_by(cells) {
            let is_settled = cells.iter().all(|cell| cell.is_settled);
            cells.retain(Cell::has_field);
            let Some(first) = cells.first().copied() else { continue };
            let are_alike = cells.iter().all(|cell| self.are_alike(first.schema, cell.schema));
            let (is_everywhere, required) = (
                cells.len() == columns.len(),
                cells.iter().filter(|it| it.presence == Presence::Required).count(),
            );
            let constants: Option<Vec<_>> =
                cells.iter().map(|cell| self.constant_in(cell)).collect();
            let how = match constants.map(distinct) {
                Some(constants) => {
                    (constants.len() > 1 || !is_everywhere).then_some(DiffersIn::Constants)
                }
                None if !(are_alike && is_everywhere) => Some(DiffersIn::Type),
                None => (![0, cells.len()].contains(&required)).then_some(DiffersIn::Presence),
            };
            if is_everywhere && how <= Some(DiffersIn::Presence) {
                common.extend(self.facts_of_row(view, key, &cells));
            }
            differences.extend(how.map(|how| Difference {
                key,
                how,
                is_settled,
                holders: cells.len(),
            }));
            let copies = cells.len() - required;
            if how > Some(DiffersIn::Constants)
                && copies * 2 > columns.len()
                && !decider.by.members().contains(&key)
            {
                repeats.push((key, copies - 1, are_alike));
            }
        }
        // A member that is there in one branch and not in the other is simply optional.
        if let (By::Branch(_), [only], 2) = (&decider.by, &differences[..], columns.len())
            && (only.how == DiffersIn::Presence || only.holders == 1)
        {
            differences.clear();
        }
        // If all values of a tag are alike, it only matters whether it is there.
        let is_absent = |column: &Column| column.outcome == Outcome::Tag(TagState::Absent);
        if let Some((last, present)) = decider.columns.split_last()
            && is_absent(last)
            && present.windows(2).all(|pair| self.have_same_rest(pair[0].term, pair[1].term, own))
        {
            differences.clear();
        }
        // Twenty cases that each require one of twenty members would give four hundred fields.
        let copies: usize = repeats.iter().map(|(_, copies, _)| copies).sum();
        repeats.retain(|(.., are_alike)| {
            copies > if *are_alike { edition::REPEATED_FIELDS } else { edition::COPIED_MEMBERS }
        });
        differences.retain(|difference| repeats.iter().all(|(key, ..)| *key != difference.key));
        Candidate { decider, differences, common, idle, is_capped: !repeats.is_empty() }
    }

    /// Whether two columns say the same of all members but their tag.
    pub(super) fn have_same_rest(&mut self, left: TermId, right: TermId, tag: Option<Key>) -> bool {
        let views = [left, right].map(|term| self.view(term));
        let is_same = |key: &Key| {
            let [ours, theirs] = [0, 1].map(|side| self.cell(&views[side], *key));
            !(ours.has_field() || theirs.has_field())
                || ours.presence == theirs.presence && self.are_alike(ours.schema, theirs.schema)
        };
        views.iter().flat_map(|view| &view.keys).filter(|key| Some(**key) != tag).all(is_same)
    }

    /// The facts that say what all cells of a row do, where the view does not say that yet.
    fn facts_of_row(&mut self, view: &View, key: Key, cells: &[Cell]) -> Vec<TermId> {
        let (known, mut facts) = (self.cell(view, key), Vec::new());
        if cells.iter().all(|cell| cell.is_declared && !cell.is_partial) {
            let mut adds_type = |cell: &Cell| !self.adds_no_type(cell.schema, known.schema);
            if known.is_partial || !known.is_declared || cells.iter().all(&mut adds_type) {
                let schema = self.join(&distinct(cells.iter().map(|cell| cell.schema)));
                facts.push(self.logic.atom(Atom::Property(key, schema)));
            }
        }
        let is_required = |cell: &Cell| cell.presence == Presence::Required;
        facts.extend(
            (cells.iter().all(is_required) && !is_required(&known)).then(|| self.logic.has(key)),
        );
        facts
    }

    /// Whether some of the views are maps with different types of values.
    pub(super) fn are_different_maps(&mut self, views: &[Rc<View>]) -> bool {
        let mut values = Vec::from_iter(views.iter().map(|view| self.unnamed_members(view)));
        values.retain(|schema| *schema != SchemaId::NEVER);
        values.iter().any(|other| !self.are_alike(values[0], *other))
    }
}
