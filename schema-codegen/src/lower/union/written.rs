//! Finds the branches of a union that stay as they are written.

use super::{Alternative, Content, Union};
use crate::analyze::{Key, SchemaId, TermId, Terms};
use crate::graph::NodeId;
use crate::lower::Lowerer;
use crate::lower::object::Whole;
use schema_runtime::__private::{Kind, Kinds};

impl Lowerer<'_, '_> {
    /// The whole alternatives, and all that share a JSON type with one. There are none unless the
    /// schema is one union with plain facts beside it.
    pub(super) fn written_union(&mut self, schema: SchemaId, kinds: Kinds) -> Union {
        let (nodes, mut union) = (self.sure_nodes(schema), Union::default());
        let kinds = if self.says_no_type(schema) { kinds } else { kinds.without(Kind::Null) }
            & self.logic.kinds(schema);
        let mut lost = Kinds::NONE;
        if !self.may_work()
            || self.add_branches(&nodes, Terms::ANY.within(kinds), &mut union, &mut lost).is_none()
        {
            return Union::default();
        }
        let all = std::mem::take(&mut union.alternatives);
        let sharing =
            |kinds: Kinds| all.iter().filter(move |it| !(it.terms.kinds() & kinds).is_empty());
        let mut kept = Kinds::NONE;
        for own in &all {
            let mut shared = own.terms.kinds();
            if kept & shared == shared || !self.stays_as_written(own, sharing(shared).count() > 1) {
                continue;
            }
            for _ in Kind::ALL {
                shared = sharing(shared).fold(shared, |kinds, it| kinds | it.terms.kinds());
            }
            if (shared & lost).is_empty() {
                kept = kept | shared;
            }
        }
        union.alternatives =
            all.into_iter().filter(|it| !(it.terms.kinds() & kept).is_empty()).collect();
        union
    }

    /// Scalars of one JSON type merge with their rivals, and lists of one are left to `array`.
    fn stays_as_written(&mut self, own: &Alternative, has_rivals: bool) -> bool {
        let kinds = own.terms.kinds();
        match &own.content {
            Content::InPlace => false,
            Content::Anything => has_rivals && kinds.has(Kind::Object),
            Content::Whole(_) if kinds.len() > 1 || kinds.has(Kind::Object) => true,
            Content::Whole(Whole { node, .. }) => {
                let is_listed =
                    !kinds.has(Kind::Boolean) && self.logic.finite_values(own.terms).is_some();
                !has_rivals && (self.graph[*node].is_named() || !is_listed)
            }
        }
    }

    /// `nodes` all apply, and `beside` holds what stands around them. `lost` gets the JSON types
    /// that a branch accepts and its own type cannot hold, as one with only `items` accepts objects.
    fn add_branches(
        &mut self,
        nodes: &[NodeId],
        mut beside: Terms,
        union: &mut Union,
        lost: &mut Kinds,
    ) -> Option<()> {
        let owner = &self.graph[self.union_among(nodes)?];
        for node in nodes {
            let own = self.logic.own_terms(*node);
            beside = self.terms_of_both(beside, own);
        }
        let mut branches =
            Vec::from_iter(self.real_branches(owner).into_iter().map(|it| (it, beside)));
        union.may_overlap |= owner.one_of.is_none() && !branches.is_empty();
        if let Some(condition) = owner.condition.filter(|_| branches.is_empty()) {
            let test = self.logic.node(condition.test);
            let fails = self.logic.complement(test);
            for (branch, test) in [(condition.then?, test), (condition.otherwise?, fails)] {
                let test = self.logic.terms_of(test);
                branches.push((branch, self.terms_of_both(beside, test)));
            }
        }
        let given = Vec::from_iter(self.logic.members(beside[Kind::Object]).required);
        for (branch, around) in branches {
            let inner = self.sure_nodes_from(vec![branch]);
            if inner.iter().all(|node| self.label(*node).is_none())
                && self.union_among(&inner).is_some()
            {
                self.add_branches(&inner, around, union, lost)?;
                continue;
            }
            let schema = self.logic.node(branch);
            let own = self.logic.terms_of(schema);
            let mut terms = self.terms_of_both(around, own);
            if self.logic.is_impossible(terms[Kind::Object], Kind::Object) {
                terms[Kind::Object] = TermId::FALSE;
            }
            // A typed branch leaves null to the one that takes anything.
            if !self.says_no_type(schema) {
                *lost = *lost | terms.kinds().without(Kind::Null) & !self.branch_kinds(branch);
                terms = terms.within(self.branch_kinds(branch).without(Kind::Null));
            }
            let is_bare =
                beside[Kind::Object] == TermId::TRUE || terms.kinds() != Kinds::only(Kind::Object);
            let says_nothing =
                self.typing(schema).is_err() || terms == Terms::only(Kind::Object, TermId::TRUE);
            let with_facts = self.logic.all([beside[Kind::Object], own[Kind::Object]]);
            let content = match self.whole_among(&inner, terms, with_facts, &given) {
                Some(whole) => Content::Whole(whole),
                None if is_bare && says_nothing => Content::Anything,
                None => Content::InPlace,
            };
            union.alternatives.extend((terms != Terms::NEVER).then_some(Alternative {
                branch,
                terms,
                content,
            }));
        }
        Some(())
    }

    /// The node with the union, if no other rule of these nodes declares a member. An `if` with
    /// both outcomes counts as a union, unless it tests a tag and so is a column of a table.
    fn union_among(&mut self, nodes: &[NodeId]) -> Option<NodeId> {
        let (graph, mut unions, mut others) = (self.graph, Vec::new(), Vec::new());
        for id in nodes {
            let node = &graph[*id];
            let outcomes = node.condition.and_then(|it| {
                let test = self.logic.node_term(it.test, Kind::Object);
                (node.branches().is_none() && self.logic.tests(test).is_empty())
                    .then_some(vec![it.then?, it.otherwise?])
            });
            let is_union = outcomes.is_some() || self.is_union(*id);
            let branches = outcomes.unwrap_or_else(|| node.branches().unwrap_or_default().to_vec());
            others.extend(node.alternatives().filter(|part| !branches.contains(part)));
            unions.extend(is_union.then_some((*id, branches)));
        }
        let mut declares = |part: &NodeId| {
            let term = self.logic.node_term(*part, Kind::Object);
            !self.logic.declared_keys(&[term]).is_empty()
        };
        if unions.len() > 1 {
            unions.retain(|(_, branches)| branches.iter().any(&mut declares));
        }
        let [(owner, _)] = unions[..] else { return None };
        (!others.iter().any(declares)).then_some(owner)
    }

    fn terms_of_both(&mut self, left: Terms, right: Terms) -> Terms {
        Terms(Kind::ALL.map(|kind| self.logic.all([left[kind], right[kind]])))
    }

    /// The outermost definition, or else titled schema, whose type holds all that the branch says.
    fn whole_among(
        &mut self,
        nodes: &[NodeId],
        terms: Terms,
        object: TermId,
        given: &[Key],
    ) -> Option<Whole> {
        let (named, in_place): (Vec<NodeId>, Vec<NodeId>) =
            nodes.iter().partition(|node| self.graph[**node].is_named());
        let titled =
            Vec::from_iter(in_place.into_iter().filter(|node| self.label(*node).is_some()));
        named.into_iter().chain(titled).find_map(|node| {
            let schema = self.logic.node(node);
            let held = self.typing(schema).ok()?.kinds | Kinds::only(Kind::Null);
            let own = self.logic.term(schema, Kind::Object);
            let object = if terms.kinds().has(Kind::Object) { object } else { own };
            let whole = (terms.kinds() & held == terms.kinds())
                .then(|| self.whole(node, own, object, &[], given))??;
            (whole.constants.is_empty() || terms.kinds() == Kinds::only(Kind::Object))
                .then_some(whole)
        })
    }
}
