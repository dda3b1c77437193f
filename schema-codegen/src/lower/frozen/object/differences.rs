//! Which members the cases of a group treat differently. Those go into its variants.
//!
//! If one case requires `token` and another leaves it optional, they differ in `token`. If both
//! add `id` with the same type, they do not, and `id` is a field of the struct.

use super::Scope;
use super::cases::Group;
use crate::analyze::{Atom, Key, Members, SchemaId, TermId, distinct, group_by};
use crate::edition;
use crate::lower::Lowerer;
use crate::lower::implied::named_keys;
use crate::lower::naming::Name;
use rustc_hash::FxHashSet;

/// What a case says of one key.
#[derive(Clone, Copy, PartialEq)]
struct Member {
    schema: SchemaId,
    is_required: bool,
}

/// The members that all cases add alike.
#[derive(Default)]
pub(super) struct Shared {
    pub facts: Vec<TermId>,
    /// Where the facts are those of the first case, what any case allows.
    pub wider: Vec<(Key, SchemaId)>,
}

impl Lowerer<'_, '_> {
    fn member(&mut self, members: &Members, key: Key) -> Member {
        let (schema, _) = self.logic.member_schema(members, key);
        let schema = if self.logic.kinds(schema).is_empty() { SchemaId::NEVER } else { schema };
        Member { schema, is_required: members.required.contains(&key) }
    }

    /// The keys that the cases treat differently, and facts about those that they all add alike.
    pub(super) fn changed_keys(
        &mut self,
        group: &Group,
        cases: &[Members],
        base: &Members,
        inside: &Scope<'_>,
        name: &Name,
    ) -> (Vec<Key>, Shared) {
        let in_base: FxHashSet<Key> = named_keys(base).into_iter().collect();
        let mut nested: FxHashSet<Key> = FxHashSet::default();
        let mut changes: Vec<(Key, usize)> = Vec::new();
        for (index, members) in cases.iter().enumerate() {
            let inner = self.keys_of_inner_cases(
                group.cases[index].term,
                &inside.for_case(&group.cases[index]),
                &self.name_in_case(name, &group.cases[index]),
            );
            nested.extend(&inner);
            let keys = distinct(named_keys(members).into_iter().chain(inner.iter().copied()));
            let is_changed = |key: &Key| {
                !inside.outer.contains(key)
                    && (inner.contains(key)
                        || self.changes(members, base, *key, in_base.contains(key)))
            };
            changes.extend(keys.into_iter().filter(is_changed).map(|key| (key, index)));
        }
        let (mut changed, mut common) = (Vec::new(), Shared::default());
        for (key, changers) in group_by(changes) {
            let is_everywhere = changers.len() == cases.len() && !nested.contains(&key);
            match is_everywhere.then(|| self.shared_member(group, cases, key, name)).flatten() {
                Some((member, allowed)) => {
                    common.facts.push(self.logic.atom(Atom::Property(key, member.schema)));
                    common.facts.extend(member.is_required.then(|| self.logic.has(key)));
                    common.wider.extend((allowed != member.schema).then_some((key, allowed)));
                }
                None => changed.push((
                    key,
                    if in_base.contains(&key) { cases.len() - changers.len() } else { 0 },
                )),
            }
        }
        if changed.iter().map(|(_, copies)| copies).sum::<usize>() > edition::COPIED_MEMBERS {
            changed.retain(|(_, copies)| *copies * 2 <= cases.len());
        }
        (changed.into_iter().map(|(key, _)| key).collect(), common)
    }

    fn changes(&mut self, case: &Members, base: &Members, key: Key, is_in_base: bool) -> bool {
        let (ours, theirs) = (self.member(case, key), self.member(base, key));
        match ours.schema {
            SchemaId::NEVER => is_in_base && theirs.schema != SchemaId::NEVER,
            _ => {
                !is_in_base
                    || ours.is_required != theirs.is_required
                    || self.refines(ours.schema, theirs.schema)
            }
        }
    }

    /// The keys that the rules inside a case make further enums of.
    fn keys_of_inner_cases(&mut self, term: TermId, scope: &Scope<'_>, name: &Name) -> Vec<Key> {
        if !self.logic.conjuncts(term).iter().any(|part| self.logic.is_rule(*part)) {
            return Vec::new();
        }
        self.work += 1;
        self.lay_out(term, scope, name).groups.into_iter().flat_map(|owned| owned.keys).collect()
    }

    /// The one member that stands for the key in every case, if they all give it the same type,
    /// and what any of them allows.
    fn shared_member(
        &mut self,
        group: &Group,
        cases: &[Members],
        key: Key,
        name: &Name,
    ) -> Option<(Member, SchemaId)> {
        let members: Vec<Member> = cases.iter().map(|case| self.member(case, key)).collect();
        let first = *members.first()?;
        if members.iter().all(|member| *member == first) {
            return Some((first, first.schema));
        }
        let mut shapes = Vec::new();
        for (member, case) in members.iter().zip(&group.cases) {
            let hint = self.name_in_case(name, case).child(self.logic.name(key));
            let constant = self.constant_of(member.schema).filter(|_| member.is_required);
            let ty = constant.is_none().then(|| self.lower(member.schema, &hint));
            shapes.push((member.is_required, member.schema == SchemaId::NEVER, constant, ty));
            if shapes.last() != shapes.first() {
                return None;
            }
        }
        let union = self.logic.any_schemas(members.iter().map(|member| member.schema));
        // A plain type is found again from the union. A named one is that of any of the cases.
        let is_named =
            matches!(&shapes[0].3, Some(ty) if matches!(ty.leaf(), crate::lower::Ty::Named(_)));
        let schema =
            if is_named || shapes[0].3.as_ref().is_some_and(|ty| self.lower(union, name) != *ty) {
                first.schema
            } else {
                union
            };
        Some((Member { schema, ..first }, union))
    }

    /// Whether a case is a typed map where the base is not.
    pub(super) fn differ_in_entries(&mut self, cases: &[Members], base: &Members) -> bool {
        let of_base = self.unnamed_schema(base);
        named_keys(base).is_empty()
            && cases.iter().any(|case| {
                let unnamed = self.unnamed_schema(case);
                unnamed != SchemaId::NEVER && self.refines(unnamed, of_base)
                    || case.matching != base.matching
            })
    }
}
