//! Finds the alternatives of a union, and what each of them is.

use super::{Alternative, Content, Union};
use crate::analyze::{Atom, Key, SchemaId, TermId, Terms};
use crate::graph::{Literal, NodeId};
use crate::lower::Lowerer;
use rustc_hash::FxHashSet;
use schema_runtime::__private::{Kind, Kinds};

impl Lowerer<'_, '_> {
    /// `None` where the schema is not one union with plain facts beside it.
    pub(super) fn gather(&mut self, schema: SchemaId, kinds: Kinds) -> Option<Union> {
        let (nodes, kinds) = (self.sure_nodes(schema), kinds & self.logic.kinds(schema));
        // As cases, a default branch would be there twice: for other tags, and for no tag.
        let has_default_branch =
            nodes.iter().any(|node| self.graph[*node].notes.has_default_branch);
        if !((self.edition.alternatives_stay_whole || has_default_branch) && self.may_work()) {
            return None;
        }
        let mut union = Union { alternatives: Vec::new(), is_exclusive: true };
        self.gather_from(&nodes, Terms::ANY.within(kinds), &mut union)?;
        let held = union.alternatives.iter().fold(Kinds::NONE, |held, own| held | own.kinds);
        (held == kinds && union.alternatives.len() > 1).then_some(union)
    }

    /// `nodes` all apply, and `beside` holds what stands around them.
    fn gather_from(
        &mut self,
        nodes: &[NodeId],
        mut beside: Terms,
        union: &mut Union,
    ) -> Option<()> {
        let owner = self.only_union(nodes)?;
        for node in nodes {
            let own = self.logic.own_terms(*node);
            beside = self.both(beside, own);
        }
        union.is_exclusive &= self.graph[owner].one_of.is_some();
        for branch in self.real_branches(&self.graph[owner]) {
            let inner = self.sure_nodes_from(vec![branch]);
            if inner.iter().all(|node| self.label(*node).is_none())
                && self.only_union(&inner).is_some()
            {
                self.gather_from(&inner, beside, union)?;
            } else {
                union.alternatives.extend(self.alternative(branch, &inner, beside)?);
            }
        }
        Some(())
    }

    /// The node with the union, if no other rule of these nodes declares a member.
    fn only_union(&mut self, nodes: &[NodeId]) -> Option<NodeId> {
        let graph = self.graph;
        let (mut unions, mut others) = (Vec::new(), Vec::new());
        for id in nodes {
            let (node, branches) = (&graph[*id], graph[*id].branches().unwrap_or_default());
            unions.extend(self.is_union(*id).then_some(*id));
            others.extend(node.alternatives().filter(|part| !branches.contains(part)));
        }
        let mut declares = |part: &NodeId| {
            let term = self.logic.node_term(*part, Kind::Object);
            !self.logic.declared_keys(&[term]).is_empty()
        };
        if unions.len() > 1 {
            unions.retain(|id| graph[*id].branches().unwrap_or_default().iter().any(&mut declares));
        }
        let [owner] = unions[..] else { return None };
        (!others.iter().any(declares)).then_some(owner)
    }

    fn both(&mut self, left: Terms, right: Terms) -> Terms {
        Terms(Kind::ALL.map(|kind| self.logic.all([left[kind], right[kind]])))
    }

    /// `Some(None)` for a branch that no value here satisfies. `None` for one that also accepts
    /// values that its own type cannot hold, as one with `items` and no `type` accepts objects.
    fn alternative(
        &mut self,
        branch: NodeId,
        nodes: &[NodeId],
        beside: Terms,
    ) -> Option<Option<Alternative>> {
        let schema = self.logic.node(branch);
        let own = self.logic.terms_of(schema);
        let mut terms = self.both(beside, own);
        if self.logic.is_impossible(terms[Kind::Object], Kind::Object) {
            terms[Kind::Object] = TermId::FALSE;
        }
        let kinds = terms.kinds();
        if kinds.is_empty() {
            return Some(None);
        }
        let has_no_type = self.typing(schema).is_err();
        let meant = self.branch_kinds(branch) | Kinds::only(Kind::Null);
        if !self.says_no_type(schema) && kinds & meant != kinds {
            return None;
        }
        let is_bare = beside[Kind::Object] == TermId::TRUE || kinds != Kinds::only(Kind::Object);
        let content = match self.whole_content(nodes, terms) {
            Some(whole) => whole,
            None if is_bare
                && (has_no_type || terms[Kind::Object] == TermId::TRUE && kinds.len() == 1) =>
            {
                Content::Anything
            }
            None => Content::InPlace,
        };
        // A typed branch leaves null to the one that takes anything, which every union with null here has.
        let kinds = if self.says_no_type(schema) { kinds } else { kinds.without(Kind::Null) };
        Some((!kinds.is_empty()).then_some(Alternative { branch, terms, kinds, content }))
    }

    /// The outermost definition, or else titled schema, whose type holds all that the branch says.
    fn whole_content(&mut self, nodes: &[NodeId], terms: Terms) -> Option<Content> {
        let (named, in_place): (Vec<NodeId>, Vec<NodeId>) =
            nodes.iter().partition(|node| self.graph[**node].is_named());
        let titled: Vec<NodeId> =
            in_place.into_iter().filter(|node| self.label(*node).is_some()).collect();
        named.into_iter().chain(titled).find_map(|node| {
            let whole = self.logic.node(node);
            let held = self.typing(whole).ok()?.kinds | Kinds::only(Kind::Null);
            if terms.kinds() & held != terms.kinds() {
                return None;
            }
            let tags = match terms[Kind::Object] {
                TermId::FALSE => Vec::new(),
                term => self.tags_beside(term, node)?,
            };
            let keys = Vec::from_iter(tags.iter().map(|(name, _)| self.logic.key(name)));
            let takes_tags =
                terms.kinds() == Kinds::only(Kind::Object) && self.can_write_beside(node, &keys);
            (tags.is_empty() || takes_tags).then_some(Content::Whole(node, tags))
        })
    }

    /// The constant members that `term` adds to a schema. `None` if it needs another type than that has.
    fn tags_beside(&mut self, term: TermId, node: NodeId) -> Option<Vec<(String, Literal)>> {
        let whole = self.logic.node_term(node, Kind::Object);
        if term == whole {
            return Some(Vec::new());
        }
        let own: FxHashSet<TermId> = self.logic.conjuncts(whole).into_iter().collect();
        let mut added = self.logic.conjuncts(term);
        added.retain(|fact| !own.contains(fact));
        let (known, members) = (self.logic.mentioned_keys(&[whole]), self.logic.members(term));
        let (mut tags, mut settled) = (Vec::new(), Vec::<Key>::new());
        for key in self.logic.mentioned_keys(&added) {
            let (schema, _) = self.logic.member_schema(&members, key);
            let name = self.logic.name(key).to_owned();
            if known.contains(&key) {
                // Its `discriminator` only picks among the values that its own field holds.
                let is_tag = self.graph[node].notes.tags.iter().any(|(tag, _)| *tag == name);
                settled.extend((is_tag || self.is_union_with_tag(node, key)).then_some(key));
            } else if let Some(value) =
                self.constant_of(schema).filter(|_| members.required.contains(&key))
            {
                tags.push((name, value));
                settled.push(key);
            }
        }
        added.retain(|fact| {
            !matches!(self.logic.as_atom(*fact), Some(Atom::Property(key, _) | Atom::Has(key)) if settled.contains(key))
        });
        let with_added = self.logic.all([whole].into_iter().chain(added));
        (!self.refines_object(with_added, whole)).then_some(tags)
    }

    /// Whether a variant can write these keys beside the members of this schema's type. It cannot
    /// beside a type of the user's, or one with a field for any of them. Terms do not tell the
    /// latter: they lose a branch that another one takes in, and the type keeps it.
    pub(in crate::lower::frozen) fn can_write_beside(
        &mut self,
        node: NodeId,
        keys: &[Key],
    ) -> bool {
        let schema = self.logic.node(node);
        let possible = self.possible_nodes(schema);
        if possible.iter().any(|id| self.has_extern_type(*id)) {
            return false;
        }
        let is_in_the_way = |id: &NodeId| {
            let node = &self.graph[*id];
            let mut names = keys.iter().map(|key| self.logic.name(*key));
            node.custom.replace.is_some()
                || names.any(|name| {
                    node.property(name).is_some()
                        || node.object.required.iter().any(|it| it == name)
                })
        };
        !possible.iter().any(is_in_the_way)
            && self
                .meant_kinds(schema)
                .is_ok_and(|kinds| kinds.without(Kind::Null) == Kinds::only(Kind::Object))
    }

    fn is_union_with_tag(&mut self, node: NodeId, key: Key) -> bool {
        let term = self.logic.node_term(node, Kind::Object);
        self.sure_nodes_from(vec![node]).iter().any(|node| self.is_union(*node))
            && self.logic.tests(term).iter().any(|test| test.path == [key])
    }
}
