//! `anyOf` and `oneOf`, and the tags that pick their branches.

use super::layout::{has_limits, has_values};
use super::scalar::values_imply_type;
use super::{Planner, Rule, Rules, TagCases};
use crate::analyze::{Key, TermId, ValueSet, distinct};
use crate::graph::{Condition, Literal, Node, NodeId, Place, Spelled, Types};
use schema_runtime::__private::{Kind, Kinds};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Matches {
    AtLeastOne,
    ExactlyOne,
}

impl<'g> Planner<'_, 'g> {
    pub(super) fn add_unions(&mut self, id: NodeId, rules: &mut Rules) {
        let node = &self.graph[id];
        if let Some(branches) = &node.any_of {
            let always_holds = branches.iter().any(|branch| self.layout.target(*branch).is_none());
            if !always_holds || self.layout.is_tracked(id) {
                let at = node.location_as(Spelled::AnyOf);
                match self.implication(branches) {
                    Some(rule) => rules.push(rule),
                    None => rules.extend(self.union(at, branches, Matches::AtLeastOne)),
                }
            }
        }
        if let Some(branches) = &node.one_of {
            rules.extend(self.union(
                node.location_as(Spelled::OneOf),
                branches,
                Matches::ExactlyOne,
            ));
        }
    }

    /// `anyOf: [not A, B]`, in either order. Its term no longer has the nodes that errors point to.
    fn implication(&mut self, branches: &[NodeId]) -> Option<Rule> {
        let &[first, second] = branches else { return None };
        let premise = |id| self.wrapper(id, |node| usize::from(node.not.is_some()))?.not;
        let (premise, conclusion) =
            premise(first).zip(Some(second)).or(premise(second).zip(Some(first)))?;
        Some(Rule::Implies { premise: self.apply(premise), conclusion: self.apply(conclusion) })
    }

    fn union(&mut self, at: String, branches: &[NodeId], matches: Matches) -> Rules {
        match branches {
            [] => return vec![Rule::Never(at)],
            [only] => return self.apply(*only),
            _ => {}
        }
        let merged = self.leaves(branches).and_then(|leaves| merged_rule(&at, &leaves, matches));
        if let Some(merged) = merged {
            return vec![merged];
        }
        let (tag, first_items) = (self.union_tag(branches), self.first_items(branches));
        let test = first_items
            .map(|values| vec![Rule::Prefix(vec![vec![Rule::Values(at.clone(), values)]])]);
        let union = vec![Rule::Union {
            at,
            is_exclusive: matches == Matches::ExactlyOne,
            names: self.branch_names(branches),
            bearing: tag.as_ref().and_then(|_| self.bearing_of_cases(branches)),
            tag,
            branches: branches.iter().map(|branch| self.apply(*branch)).collect(),
        }];
        match test {
            Some(test) => vec![Rule::Provided { test, then: union }],
            None => union,
        }
    }

    /// The values that an array may start with, if several tuples each list theirs. A misspelt one
    /// is then compared with them all.
    fn first_items(&mut self, branches: &[NodeId]) -> Option<Vec<Literal>> {
        let mut lists = Vec::new();
        for branch in branches {
            let schema = self.logic.node(*branch);
            let term = self.logic.term(schema, Kind::Array);
            if term != TermId::FALSE {
                let first = *self.logic.positions(term).prefix.first()?;
                let terms = self.logic.terms_of(first);
                lists.push(self.logic.finite_values(terms)?);
            }
        }
        Some(distinct(lists.concat())).filter(|values| lists.len() > 1 && !values.is_empty())
    }

    /// The branches, if they have only `type`, `const` and `enum`.
    fn leaves(&self, branches: &[NodeId]) -> Option<Vec<&'g Node>> {
        let graph = self.graph;
        let leaf = |id: &NodeId| self.layout.target(*id).filter(|id| self.layout.is_leaf(*id));
        branches
            .iter()
            .map(|id| {
                leaf(id)
                    .map(|id| &graph[id])
                    .filter(|node| !has_limits(node) && node.notes.messages.is_empty())
            })
            .collect()
    }

    /// Each branch's definition or title where that tells it from the others, else its index.
    pub(super) fn branch_names(&self, branches: &[NodeId]) -> Vec<String> {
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
    pub(super) fn given_name(&self, branch: NodeId) -> Option<&'g str> {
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

    pub(super) fn object_term(&mut self, id: NodeId) -> TermId {
        let schema = self.logic.node(id);
        self.logic.term(schema, Kind::Object)
    }

    /// The values that a term allows at a path, if it lists them.
    fn listed_at(&mut self, term: TermId, path: &[Key]) -> Option<Vec<Literal>> {
        match &self.logic.tests(term).iter().find(|test| test.path == path)?.set {
            ValueSet::Only(values) => Some(values.to_vec()),
            ValueSet::Except(_) => None,
        }
    }

    pub(super) fn keys(&self, path: &[Key]) -> Vec<String> {
        path.iter().map(|key| self.logic.name(*key).to_owned()).collect()
    }

    fn union_tag(&mut self, branches: &[NodeId]) -> Option<TagCases> {
        let terms: Vec<TermId> = branches.iter().map(|branch| self.object_term(*branch)).collect();
        let union = self.logic.any(terms.iter().copied());
        let rules = self.logic.conjuncts(union);
        let path = self.logic.tag_groups(&rules).into_iter().next()?.tag.path;
        let cases: Vec<_> = terms.iter().map(|term| self.listed_at(*term, &path)).collect();
        cases.iter().flatten().next()?;
        let values = cases.into_iter().map(Option::unwrap_or_default).collect();
        Some(TagCases { path: self.keys(&path), values })
    }

    /// Where the last `else` of a chain refuses an unknown tag, it knows only its own values. This
    /// rule, ahead of the chain, lists them all.
    pub(super) fn add_chain_tag(&mut self, id: NodeId, condition: Condition, rules: &mut Rules) {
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
                rules.push(Rule::Tag(node.location_of("if"), self.keys(&tested.path), values));
            }
        }
    }
}

/// One `enum` or `type` rule for a union that is only a long way to write it.
fn merged_rule(at: &str, leaves: &[&Node], matches: Matches) -> Option<Rule> {
    if leaves.iter().all(|leaf| !has_values(leaf)) {
        let mut merged = Types { kinds: Kinds::NONE, integer: None };
        for leaf in leaves {
            let types = leaf.types.filter(|types| (types.kinds & merged.kinds).is_empty())?;
            merged = Types {
                kinds: merged.kinds | types.kinds,
                integer: merged.integer.or(types.integer),
            };
        }
        return Some(Rule::Types(at.to_owned(), merged));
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
    (matches == Matches::AtLeastOne || values.len() == count)
        .then(|| Rule::Values(at.to_owned(), values))
}
