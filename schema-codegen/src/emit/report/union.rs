//! `anyOf` and `oneOf`, and the tags that pick their branches.

use super::layout::{has_limits, has_values};
use super::location::of_keyword;
use super::scalar::{constants, type_rule, values_imply_type, values_rule};
use super::{Writer, by_index};
use crate::analyze::{Key, TermId, ValueSet, distinct};
use crate::graph::{Condition, Literal, Node, NodeId, Place, Types};
use proc_macro2::TokenStream;
use quote::quote;
use schema_runtime::__private::{Kind, Kinds};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Matches {
    AtLeastOne,
    ExactlyOne,
}

impl<'g> Writer<'g> {
    pub(super) fn write_unions(&mut self, id: NodeId, out: &mut TokenStream) {
        let node = &self.graph[id];
        if let Some(branches) = &node.any_of {
            let always_holds = branches.iter().any(|branch| self.layout.target(*branch).is_none());
            if !always_holds || self.layout.is_tracked(id) {
                let at = of_keyword(node, &["anyOf", "type"]);
                let implication = self.implication(branches);
                out.extend(
                    implication.unwrap_or_else(|| self.union(&at, branches, Matches::AtLeastOne)),
                );
            }
        }
        if let Some(branches) = &node.one_of {
            out.extend(self.union(
                &of_keyword(node, &["oneOf", "discriminator"]),
                branches,
                Matches::ExactlyOne,
            ));
        }
    }

    /// `anyOf: [not A, B]`, in either order.
    fn implication(&mut self, branches: &[NodeId]) -> Option<TokenStream> {
        let &[first, second] = branches else { return None };
        let premise = |id| self.wrapper(id, |node| usize::from(node.not.is_some()))?.not;
        let (premise, conclusion) =
            premise(first).zip(Some(second)).or(premise(second).zip(Some(first)))?;
        let (premise, conclusion) = (self.check(premise), self.check(conclusion));
        Some(quote!(r.implies(#premise, #conclusion);))
    }

    fn union(&mut self, at: &str, branches: &[NodeId], matches: Matches) -> TokenStream {
        match branches {
            [] => return quote!(r.never(#at);),
            [only] => return self.apply(*only),
            _ => {}
        }
        if let Some(rule) =
            self.leaves(branches).and_then(|leaves| merged_rule(at, &leaves, matches))
        {
            return rule;
        }
        let method = if matches == Matches::ExactlyOne { quote!(one_of) } else { quote!(any_of) };
        let names = self.branch_names(branches);
        let tag = self.union_tag(branches).unwrap_or(quote!(None));
        let bodies: Vec<TokenStream> = branches.iter().map(|branch| self.apply(*branch)).collect();
        let check = by_index(&bodies);
        quote!(r.#method(#at, &[#(#names),*], #tag, #check);)
    }

    /// The branches, if they have only `type`, `const` and `enum`.
    fn leaves(&self, branches: &[NodeId]) -> Option<Vec<&'g Node>> {
        let graph = self.graph;
        let leaf = |id: &NodeId| self.layout.target(*id).filter(|id| self.layout.is_leaf(*id));
        branches
            .iter()
            .map(|id| leaf(id).map(|id| &graph[id]).filter(|node| !has_limits(node)))
            .collect()
    }

    /// Each branch's definition or title where that tells it from the others, else its index.
    fn branch_names(&self, branches: &[NodeId]) -> Vec<String> {
        let names: Vec<Option<&str>> =
            branches.iter().map(|branch| self.given_name(*branch)).collect();
        let given = names.iter().flatten();
        let are_distinct = distinct(given.clone()).len() == given.count();
        let name = |(index, name): (usize, &Option<&str>)| match name {
            Some(name) if are_distinct => (*name).to_owned(),
            Some(name) => format!("branch {index} ({name})"),
            None => match self.graph[branches[index]].object.required.as_slice() {
                [key] => format!("branch {index} with {key:?}"),
                _ => format!("branch {index}"),
            },
        };
        names.iter().enumerate().map(name).collect()
    }

    /// The definition that a branch refers to, or else its title.
    fn given_name(&self, branch: NodeId) -> Option<&'g str> {
        let graph = self.graph;
        let definition = |id: NodeId| match &graph[id].origin.place {
            Place::Definition(name) | Place::File(name) => Some(name.as_str()),
            _ => None,
        };
        let node = &graph[branch];
        // OpenAPI's `discriminator` joins a branch with a rule on its tag.
        let written = match (&node.origin.place, node.all_of.first()) {
            (Place::Synthetic, Some(written)) => *written,
            _ => branch,
        };
        let referred = graph[written].references.iter().copied();
        (referred.chain(self.layout.target(written)).find_map(definition))
            .or(graph[written].notes.title.as_deref())
    }

    fn object_term(&mut self, id: NodeId) -> TermId {
        let schema = self.logic.node(id);
        self.logic.term(schema, Kind::Object)
    }

    /// The values that a term allows at a path, if it lists them.
    fn listed_at(&mut self, term: TermId, path: &[Key]) -> Option<TokenStream> {
        match &self.logic.tests(term).iter().find(|test| test.path == path)?.set {
            ValueSet::Only(values) => Some(constants(values)),
            ValueSet::Except(_) => None,
        }
    }

    fn keys(&self, path: &[Key]) -> TokenStream {
        let keys = path.iter().map(|key| self.logic.name(*key));
        quote!(&[#(#keys),*])
    }

    fn union_tag(&mut self, branches: &[NodeId]) -> Option<TokenStream> {
        let terms: Vec<TermId> = branches.iter().map(|branch| self.object_term(*branch)).collect();
        let union = self.logic.any(terms.iter().copied());
        let rules = self.logic.conjuncts(union);
        let path = self.logic.tag_groups(&rules).into_iter().next()?.tag.path;
        let cases: Vec<_> = terms.iter().map(|term| self.listed_at(*term, &path)).collect();
        cases.iter().flatten().next()?;
        let (keys, cases) =
            (self.keys(&path), cases.into_iter().map(|case| case.unwrap_or(quote!(&[]))));
        Some(quote!(Some((#keys, &[#(#cases),*]))))
    }

    /// Where the last `else` of a chain refuses an unknown tag, it knows only its own values. This
    /// rule, ahead of the chain, lists them all.
    pub(super) fn write_chain_tag(
        &mut self,
        id: NodeId,
        condition: Condition,
        out: &mut TokenStream,
    ) {
        let node = &self.graph[id];
        let is_link = matches!(node.origin.place, Place::Other(parent)
            if self.graph[parent].condition.is_some_and(|outer| outer.otherwise == Some(id)));
        let Some(otherwise) = condition.otherwise.filter(|_| !is_link) else { return };
        let (test, otherwise) = (self.object_term(condition.test), self.object_term(otherwise));
        let chain = self.logic.any([test, otherwise]);
        for tested in self.logic.tests(test).iter() {
            if let Some(values) =
                self.listed_at(chain, &tested.path).filter(|_| otherwise != TermId::FALSE)
            {
                let (at, keys) = (of_keyword(node, &["if"]), self.keys(&tested.path));
                out.extend(quote!(r.tag(#at, #keys, #values);));
            }
        }
    }
}

/// One `enum` or `type` rule for a union that is only a long way to write it.
fn merged_rule(at: &str, leaves: &[&Node], matches: Matches) -> Option<TokenStream> {
    if leaves.iter().all(|leaf| !has_values(leaf)) {
        let mut merged = Types { kinds: Kinds::NONE, integer: None };
        for leaf in leaves {
            let types = leaf.types.filter(|types| (types.kinds & merged.kinds).is_empty())?;
            merged = Types {
                kinds: merged.kinds | types.kinds,
                integer: merged.integer.or(types.integer),
            };
        }
        return Some(type_rule(at, merged));
    }
    let mut values: Vec<Literal> = Vec::new();
    for leaf in leaves {
        match (&leaf.constant, &leaf.enumeration) {
            _ if !values_imply_type(leaf) => return None,
            (Some(value), None) => values.push(value.clone()),
            (None, Some(listed)) => values.extend_from_slice(listed),
            _ => return None,
        }
    }
    let (count, values) = (values.len(), distinct(values));
    (matches == Matches::AtLeastOne || values.len() == count).then(|| values_rule(at, &values))
}
