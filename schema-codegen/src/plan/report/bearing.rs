//! Which members a tag or a condition makes a difference to, so that no error gets a "because"
//! that is not its cause.

use super::{Bearing, Planner};
use crate::analyze::{Key, Members, Schema, TermId, Terms, distinct};
use crate::graph::{Condition, NodeId};
use schema_runtime::__private::Kinds;

/// How many keys a bearing lists.
const MOST_KEYS: usize = 32;

impl Planner<'_, '_> {
    /// `None` where the cases have nothing in common.
    pub(super) fn bearing_of_cases(&mut self, cases: &[NodeId]) -> Option<Bearing> {
        let terms: Vec<TermId> = cases.iter().map(|case| self.object_term(*case)).collect();
        let objects = terms.into_iter().filter(|term| *term != TermId::FALSE);
        let cases: Vec<Members> = objects.map(|term| self.logic.members(term)).collect();
        let (first, rest) = cases.split_first()?;
        let candidates = || first.keys.iter().copied();
        let is_required = |key: &Key| cases.iter().all(|case| case.required.contains(key));
        let required: Vec<Key> = candidates().filter(is_required).take(MOST_KEYS).collect();
        let are_plain = cases.iter().all(|case| case.rest.is_empty());
        let is_common =
            |key: &Key| are_plain && rest.iter().all(|case| self.agree([first, case], *key));
        let common: Vec<Key> = candidates().filter(is_common).take(MOST_KEYS).collect();
        let mut differing = distinct(cases.iter().flat_map(|case| case.keys.iter().copied()));
        differing.retain(|key| !common.contains(key));
        // Then a key that no case declares is wrong in all of them.
        let are_closed = cases.iter().all(|case| case.is_closed() && case.matching.is_empty());
        let is_only = are_closed && differing.len() <= MOST_KEYS;
        // The tag is required by all, and never missing where it is the reason.
        (is_only || !common.is_empty() || required.len() > 1).then(|| Bearing {
            is_only,
            members: self.keys(if is_only { &differing } else { &common }),
            always_required: self.keys(&required),
        })
    }

    /// For `then` and for `else`.
    pub(super) fn bearings_of_condition(
        &mut self,
        owner: NodeId,
        condition: Condition,
    ) -> [Option<Bearing>; 2] {
        let Some(otherwise) = condition.otherwise else { return [None, None] };
        let shared = condition.then.and_then(|then| self.bearing_of_cases(&[then, otherwise]));
        [shared.clone(), self.bearing_of_ordinary_case(owner, condition, otherwise).or(shared)]
    }

    /// In "a reference if it has `$ref`, and else the real thing", the `else` is the ordinary case.
    /// That the key is absent explains nothing about the members that only the `else` declares.
    fn bearing_of_ordinary_case(
        &mut self,
        owner: NodeId,
        condition: Condition,
        otherwise: NodeId,
    ) -> Option<Bearing> {
        let test = self.object_term(condition.test);
        let is_asked_for = |part: &TermId| matches!(self.logic.as_presence(*part), Some((_, true)));
        self.logic.conjuncts(test).iter().all(is_asked_for).then_some(())?;
        let then: Vec<TermId> = condition.then.iter().map(|then| self.object_term(*then)).collect();
        let mut affected = self.logic.mentioned_keys(&then);
        for part in self.graph.with_conjuncts([owner]) {
            let declared = self.graph[part].object.properties.iter().take(MOST_KEYS + 1);
            affected.extend(declared.map(|(key, _)| self.logic.key(key)));
        }
        let term = self.object_term(otherwise);
        let ordinary = self.logic.members(term);
        // A member without a type of its own is only narrowed or forbidden here.
        let (mut declares_any, keys) = (false, ordinary.keys.iter().copied());
        for key in keys {
            let kinds = self.member_terms(&ordinary, key).kinds();
            if kinds.is_empty() || kinds == Kinds::ALL && !self.is_reference(&ordinary, key) {
                affected.push(key);
            } else {
                declares_any = true;
            }
        }
        let affected = distinct(affected);
        (declares_any && affected.len() <= MOST_KEYS).then(|| Bearing {
            is_only: true,
            members: self.keys(&affected),
            always_required: Vec::new(),
        })
    }

    /// Whether two cases allow the same values for a member, even if each has its own copy of the schema.
    fn agree(&mut self, cases: [&Members; 2], key: Key) -> bool {
        let [left, right] = cases.map(|case| self.logic.member_schema(case, key).0);
        self.logic.terms_of(left) == self.logic.terms_of(right)
            || self.logic.schema_implies(left, right) && self.logic.schema_implies(right, left)
    }

    fn member_terms(&mut self, members: &Members, key: Key) -> Terms {
        let (schema, _) = self.logic.member_schema(members, key);
        self.logic.terms_of(schema)
    }

    fn is_reference(&self, members: &Members, key: Key) -> bool {
        members.declared.get(&key).into_iter().flatten().any(|schema| {
            matches!(*self.logic.schema(*schema), Schema::Node(id) if !self.graph[id].references.is_empty())
        })
    }
}
