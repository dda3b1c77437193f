//! Tells a schema that changes a type from one that only tightens its bounds.

use super::Lowerer;
use crate::analyze::{Atom, Members, SchemaId, Term, TermId};
use crate::edition;
use schema_runtime::__private::{Kind, Kinds};

impl Lowerer<'_, '_> {
    /// Whether `schema`, which accepts no more than `base` does, needs another type.
    pub(super) fn refines(&mut self, schema: SchemaId, base: SchemaId) -> bool {
        self.refines_to(schema, base, edition::REFINEMENT_DEPTH)
    }

    pub(super) fn refines_within(
        &mut self,
        schema: SchemaId,
        base: SchemaId,
        kinds: Kinds,
    ) -> bool {
        self.refines_kinds(schema, base, kinds, edition::REFINEMENT_DEPTH)
    }

    pub(super) fn refines_object(&mut self, term: TermId, base: TermId) -> bool {
        self.refines_members(term, base, edition::REFINEMENT_DEPTH)
    }

    /// Whether some outcome of the rule gives a member a type that it would not have without it.
    pub(super) fn declares_types(&mut self, base: &Members, rule: TermId) -> bool {
        self.changes_types(base, rule, edition::REFINEMENT_DEPTH)
    }

    /// Whether an object has the members of `base`, and only rules out some of their values, as
    /// `{"state": {"const": "open"}, "closed_at": {"type": "null"}}` does. It may require those that it narrows.
    pub(super) fn only_narrows(&mut self, schema: SchemaId, base: SchemaId) -> bool {
        let [ours, theirs] = [schema, base].map(|schema| {
            let term = self.logic.term(schema, Kind::Object);
            self.logic.members(term)
        });
        let adds_rules =
            ours.rest.iter().any(|rule| !theirs.rest.contains(rule) && self.logic.is_rule(*rule));
        if adds_rules || ours.matching != theirs.matching || ours.others != theirs.others {
            return false;
        }
        ours.keys.iter().all(|key| {
            let [schema, base] =
                [&ours, &theirs].map(|members| self.logic.member_schema(members, *key).0);
            let containers =
                self.logic.kinds(schema).iter().filter(|kind| kind.is_container()).collect();
            let [listed, of_base] = [schema, base].map(|schema| self.logic.value_set(schema));
            let gains_an_enum = of_base.is_none()
                && listed.is_some_and(|listed| {
                    listed.values().iter().filter(|value| value.kind() == Kind::String).count() > 1
                });
            let is_only_required =
                schema == base && ours.required.contains(key) && !theirs.required.contains(key);
            theirs.keys.contains(key)
                && !gains_an_enum
                && !is_only_required
                && (schema == base
                    || self.typing(base).is_ok() && !self.refines_within(schema, base, containers))
        })
    }

    fn changes_types(&mut self, base: &Members, rule: TermId, depth: usize) -> bool {
        let (mut pending, mut seen) = (vec![rule], rustc_hash::FxHashSet::default());
        while let Some(term) = pending.pop() {
            match &*self.logic.get(term) {
                _ if !seen.insert(term) => {}
                Term::Atom(Atom::Property(key, schema)) => {
                    let (declared, _) = self.logic.member_schema(base, *key);
                    let both = self.logic.all_schemas([declared, *schema]);
                    if !self.logic.kinds(both).is_empty() && self.refines_to(both, declared, depth)
                    {
                        return true;
                    }
                }
                Term::Atom(Atom::Matching(_, schema) | Atom::Others(_, schema))
                    if self.typing(*schema).is_ok() =>
                {
                    return true;
                }
                Term::If([_, outcomes @ ..]) => pending.extend(outcomes),
                Term::Not(_) => {}
                other => pending.extend(other.children()),
            }
        }
        false
    }

    fn refines_to(&mut self, schema: SchemaId, base: SchemaId, depth: usize) -> bool {
        if schema == base || depth == 0 {
            return false;
        }
        if let Some(known) = self.refinements.get(&(schema, base, depth)) {
            return *known;
        }
        let refines = match (self.typing(schema), self.typing(base)) {
            (Ok(typing), Ok(of_base)) if typing == of_base => {
                self.refines_kinds(schema, base, typing.kinds, depth)
            }
            // Fewer of an enum's values are still that enum.
            (Ok(_), Ok(_)) => {
                let terms = self.logic.terms_of(base);
                self.logic.finite_values(terms).is_none()
            }
            (typing, of_base) => typing.is_ok() || of_base.is_ok(),
        };
        self.refinements.insert((schema, base, depth), refines);
        refines
    }

    fn refines_kinds(
        &mut self,
        schema: SchemaId,
        base: SchemaId,
        kinds: Kinds,
        depth: usize,
    ) -> bool {
        kinds.iter().any(|kind| {
            let (term, base) = (self.logic.term(schema, kind), self.logic.term(base, kind));
            let is_listed = |this: &mut Self, term| this.logic.listed(term, kind).is_some();
            match kind {
                _ if term == base => false,
                Kind::Array => self.refines_items(term, base, depth),
                Kind::Object => self.refines_members(term, base, depth),
                _ if is_listed(self, base) => false,
                Kind::Number if self.is_integer(term) != self.is_integer(base) => true,
                _ => is_listed(self, term),
            }
        })
    }

    fn refines_items(&mut self, term: TermId, base: TermId, depth: usize) -> bool {
        let (ours, theirs) = (self.logic.positions(term), self.logic.positions(base));
        let mut pairs =
            ours.prefix.iter().zip(&theirs.prefix).chain([(&ours.items, &theirs.items)]);
        ours.prefix.len() != theirs.prefix.len()
            || pairs.any(|(ours, theirs)| self.refines_to(*ours, *theirs, depth - 1))
            || ours
                .rest
                .iter()
                .any(|rule| !theirs.rest.contains(rule) && self.is_array_union(*rule))
    }

    fn refines_members(&mut self, term: TermId, base: TermId, depth: usize) -> bool {
        let (term, base) = (self.with_implied(term), self.with_implied(base));
        let (ours, theirs) = (self.logic.members(term), self.logic.members(base));
        let adds_cases = ours.rest.iter().filter(|rule| !theirs.rest.contains(rule)).any(|rule| {
            let asks_for_key = |part| matches!(self.logic.as_atom(part), Some(Atom::Has(_)));
            self.logic.subterms(&[*rule]).into_iter().any(asks_for_key)
                || self.changes_types(&theirs, *rule, depth - 1)
        });
        if adds_cases
            || !ours.required.is_subset(&theirs.required)
            || ours.matching.iter().any(|entry| !theirs.matching.contains(entry))
        {
            return true;
        }
        let (our_rest, their_rest) = (self.unnamed_schema(&ours), self.unnamed_schema(&theirs));
        (our_rest == SchemaId::NEVER) != (their_rest == SchemaId::NEVER)
            || self.refines_to(our_rest, their_rest, depth - 1)
            || ours.keys.iter().any(|key| {
                let (schema, base) = (
                    self.logic.member_schema(&ours, *key).0,
                    self.logic.member_schema(&theirs, *key).0,
                );
                let is_declared = theirs.declared.contains_key(key);
                match schema {
                    SchemaId::NEVER => is_declared && base != SchemaId::NEVER,
                    _ => {
                        self.refines_to(schema, base, depth - 1)
                            || !is_declared && ours.declared.contains_key(key)
                    }
                }
            })
    }
}
