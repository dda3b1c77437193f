//! A case that is a definition keeps that definition's type, which then holds the members.

use super::Scope;
use super::cells::Presence;
use super::deciders::{Column, Decider, Outcome};
use super::table::{Cases, Table};
use crate::analyze::{Atom, Key, Schema, SchemaId, TagState, TermId, group_by};
use crate::graph::{Literal, NodeId};
use crate::lower::Lowerer;
use crate::lower::naming::Name;
use rustc_hash::FxHashSet;
use schema_runtime::__private::{Kind, Kinds};
use std::rc::Rc;

/// What is written for a column.
#[derive(Default)]
pub(super) struct Holder {
    /// The subschemas that hold in it and not in all, outermost first, with what is left of each.
    pub nodes: Vec<(NodeId, TermId)>,
    pub whole: Option<Whole>,
}

/// A schema whose type holds an object, beside constant members that it does not know of.
#[derive(Clone, PartialEq)]
pub(in crate::lower) struct Whole {
    pub node: NodeId,
    pub constants: Vec<(String, Literal)>,
}

impl Lowerer<'_, '_> {
    /// A child shares the enums of its base, so the base comes first and gives them their names.
    pub(super) fn lower_bases_with_cases(&mut self, schema: SchemaId, name: &Name) {
        for node in self.applying_nodes(schema).into_iter().skip(1).rev() {
            let (base, object) = (self.logic.node(node), Kinds::only(Kind::Object));
            let term = self.object_term(base);
            let view = self.view(term);
            if self.graph[node].is_named()
                && self.meant_kinds(base) == Ok(object)
                && !(view.rules.is_empty() || view.declared.is_empty())
            {
                self.lower_within(base, object, name);
            }
        }
    }

    /// The innermost definition that has all the rules of these cases, and whether it has no other member.
    pub(super) fn owner_of(&mut self, cases: &Cases, scope: &Scope) -> Option<(NodeId, bool)> {
        let nodes = scope.bases.iter().copied().chain(scope.conditional.iter().map(|it| it.0));
        nodes.rev().filter(|node| self.graph[*node].is_named()).find_map(|node| {
            let schema = self.logic.node(node);
            let term = self.object_term(schema);
            let (written, settled) = (self.view(term), self.logic.settle(term, Kind::Object));
            let view = self.view(settled);
            let has_rules = cases
                .decider
                .rules
                .iter()
                .all(|it| view.rules.contains(it) || written.rules.contains(it));
            (has_rules && !cases.decider.rules.is_empty())
                .then(|| (node, view.keys.iter().all(|key| cases.rows.contains(key))))
        })
    }

    pub(super) fn written_for(&mut self, decider: &Decider, scope: &Scope) -> Vec<Holder> {
        let mut holders = Vec::new();
        for column in &decider.columns {
            let known: FxHashSet<TermId> = self.logic.conjuncts(column.term).into_iter().collect();
            let holding = |(node, term): &(NodeId, TermId)| {
                Some((*node, self.left_in(decider, column, &known, *term)?))
            };
            holders.push(Holder {
                nodes: scope.conditional.iter().filter_map(holding).collect(),
                whole: None,
            });
        }
        let uses = group_by(holders.iter().flat_map(|it| &it.nodes).map(|(node, _)| (*node, ())));
        let everywhere: FxHashSet<NodeId> = uses
            .into_iter()
            .filter(|(_, uses)| uses.len() == holders.len())
            .map(|it| it.0)
            .collect();
        holders
            .iter_mut()
            .for_each(|holder| holder.nodes.retain(|(node, _)| !everywhere.contains(node)));
        holders
    }

    /// What is left of a term in a column, if it holds there. `known` has the column's conjuncts.
    fn left_in(
        &mut self,
        decider: &Decider,
        column: &Column,
        known: &FxHashSet<TermId>,
        term: TermId,
    ) -> Option<TermId> {
        let is_plain = |this: &Self, part: &TermId| match this.logic.as_atom(*part) {
            Some(Atom::Property(key, _) | Atom::Has(key)) => {
                decider.tag.as_ref().is_none_or(|tag| tag.path[0] != *key)
            }
            atom => atom.is_some_and(|atom| !matches!(atom, Atom::Unevaluated(..))),
        };
        let parts = self.logic.conjuncts(term);
        if parts.iter().any(|part| !known.contains(part) && is_plain(self, part)) {
            return None;
        }
        let left = match (&decider.tag, &column.outcome) {
            (Some(tag), Outcome::Tag(state)) => self.logic.assume_tag(term, tag, state),
            _ => term,
        };
        let is_known = self.logic.conjuncts(left).iter().all(|part| known.contains(part)) || {
            let both = self.logic.all([column.term, left]);
            let both = self.logic.settle(both, Kind::Object);
            self.logic.conjuncts(both).iter().all(|part| known.contains(part))
        };
        is_known.then_some(left)
    }

    /// A definition takes every member that the struct does not, so it can be in only one enum.
    pub(super) fn keep_definitions(&mut self, table: &mut Table, scope: &Scope) {
        let (Some(outer), [cases]) = (&scope.outer_keys, &mut table.enums[..]) else { return };
        let Cases { decider, holders, rows, .. } = cases;
        let is_definition = |(node, _): &&(NodeId, TermId)| self.graph[*node].is_named();
        let first = Vec::from_iter(
            holders.iter().filter_map(|it| Some(it.nodes.iter().find(is_definition)?.0)),
        );
        let known = Vec::from_iter(first.into_iter().filter_map(|node| self.keys_of_type(node)));
        // The members that most definitions have are held by all variants, and not by the struct.
        let is_moved = |key: &Key| {
            known.iter().filter(|keys| keys.contains(key)).count() * 2 >= known.len().max(1)
        };
        let (moved, kept): (Vec<Key>, Vec<Key>) = table.rows.iter().partition(|key| is_moved(key));
        if kept.iter().any(|key| self.cell(&table.view, *key).is_partial) {
            return;
        }
        let outer = [&outer[..], &kept].concat();
        let given =
            Vec::from_iter(table.view.facts.required.iter().chain(decider.by.members()).copied());
        for (holder, column) in holders.iter_mut().zip(&decider.columns) {
            let everything = self
                .logic
                .conjuncts(table.view.term)
                .into_iter()
                .filter(|it| !self.logic.is_rule(*it));
            let everything = self.logic.all(Vec::from_iter(everything.chain([column.term])));
            let is_beside = !matches!(column.outcome, Outcome::Tag(TagState::Other));
            holder.whole = holder.nodes.iter().find_map(|(node, left)| {
                let says_enough =
                    self.graph[*node].is_named() && !self.logic.is_about_presence(*left);
                let whole =
                    says_enough.then(|| self.whole(*node, *left, everything, &outer, &given))??;
                (is_beside || whole.constants.is_empty()).then_some(whole)
            });
        }
        let is_one_type =
            holders.iter().all(|it| it.whole.is_some() && it.whole == holders[0].whole);
        if is_one_type {
            holders.iter_mut().for_each(|holder| holder.whole = None);
        } else if holders.iter().any(|holder| holder.whole.is_some()) {
            rows.extend(moved);
            table.rows = kept;
        }
    }

    /// Of several schemas that all apply to a member, a definition that has all their members.
    pub(super) fn narrowest_definition(&mut self, schema: SchemaId) -> SchemaId {
        let Schema::All(parts) = &*self.logic.schema(schema) else { return schema };
        let is_object = self.logic.kinds(schema) == Kinds::only(Kind::Object);
        let holds_all = |part: &SchemaId| {
            let Some(node) = self.definition_of(*part) else { return false };
            let (own, all) = (self.object_term(*part), self.object_term(schema));
            let all = self.logic.conjuncts(all);
            let without_idle_branches = |rule: TermId| {
                let mut branches = self.logic.branches(rule);
                if branches.len() == 1 || self.logic.conjuncts(own).contains(&rule) {
                    return rule;
                }
                branches.retain(|branch| !self.logic.disjoint(*branch, own, Kind::Object));
                self.logic.any(branches)
            };
            let all = Vec::from_iter(all.into_iter().map(without_idle_branches));
            let all = self.logic.all(all);
            self.whole(node, own, all, &[], &[]).is_some_and(|whole| whole.constants.is_empty())
        };
        parts.iter().copied().filter(|_| is_object).find(holds_all).unwrap_or(schema)
    }

    /// `None` unless the type of `node`, whose term is `own`, has the members that `all` declares.
    /// The `outer` keys are held elsewhere, and the `given` ones may be required without it.
    pub(in crate::lower) fn whole(
        &mut self,
        node: NodeId,
        own: TermId,
        all: TermId,
        outer: &[Key],
        given: &[Key],
    ) -> Option<Whole> {
        let known: FxHashSet<TermId> = self.logic.conjuncts(own).into_iter().collect();
        let mut added = self.logic.conjuncts(all);
        added.retain(|part| !known.contains(part));
        if added.is_empty() && outer.is_empty() {
            return Some(Whole { node, constants: Vec::new() });
        }
        let (schema, added) = (self.logic.node(node), self.logic.all(added));
        let term = self.object_term(schema);
        let (view, added) = (self.view(term), self.view(added));
        let keys = self.keys_of_type(node);
        let has =
            |key: &Key| keys.as_ref().map_or(view.keys.contains(key), |keys| keys.contains(key));
        let mut constants = Vec::new();
        for key in added.keys.iter().filter(|key| !outer.contains(key)) {
            let (cell, held) = (self.cell(&added, *key), self.cell(&view, *key));
            let is_required = cell.presence == Presence::Required;
            if !cell.has_field()
                || held.presence == Presence::Forbidden
                || !added.declared.contains(key) && !is_required && has(key)
            {
                continue;
            } else if !has(key) {
                constants.push((self.logic.name(*key).to_owned(), self.constant_in(&cell)?));
            } else if !self.is_listed(cell.schema) {
                let both = self.logic.all_schemas([held.schema, cell.schema]);
                let is_allowed =
                    !is_required || held.presence == Presence::Required || given.contains(key);
                (is_allowed && self.are_alike(both, held.schema)).then_some(())?;
            }
        }
        let (ours, theirs) = (self.unnamed_members(&view), self.unnamed_schema(&added.facts));
        let both = self.logic.all_schemas([ours, theirs]);
        let is_beside = !(outer.is_empty() && constants.is_empty());
        let can_be_beside =
            keys.is_some() && !outer.iter().any(has) && self.logic.kinds(schema).has(Kind::Object);
        ((both == SchemaId::NEVER || self.are_alike(both, ours)) && (can_be_beside || !is_beside))
            .then_some(Whole { node, constants })
    }

    /// The keys that the type of a schema may have fields for. Terms do not tell: they lose a branch
    /// that another one takes in. `None` for a type that cannot share its object with another.
    fn keys_of_type(&mut self, node: NodeId) -> Option<Rc<FxHashSet<Key>>> {
        if let Some(known) = self.tables.known_keys.get(&node) {
            return known.clone();
        }
        let (graph, schema) = (self.graph, self.logic.node(node));
        let nodes = self.possible_nodes(schema);
        let is_object = self.typing(schema).is_ok_and(|it| it.kinds == Kinds::only(Kind::Object));
        let is_ours = nodes
            .iter()
            .all(|id| graph[*id].custom.replace.is_none() && !self.has_extern_type(*id));
        let keys = (is_object && is_ours).then(|| {
            let terms = nodes.iter().map(|id| {
                let schema = self.logic.node(*id);
                self.object_term(schema)
            });
            let terms = Vec::from_iter(terms);
            Rc::new(terms.into_iter().flat_map(|term| self.view(term).keys.clone()).collect())
        });
        self.tables.known_keys.entry(node).or_insert(keys).clone()
    }
}
