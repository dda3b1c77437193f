//! Gives each member of an object one home: the struct, or the variants of one enum.

use super::Scope;
use super::cases::Group;
use super::implied::named_keys;
use crate::analyze::{Atom, Key, Members, SchemaId, TermId, distinct, group_by};
use crate::lower::Lowerer;
use crate::lower::naming::Name;
use rustc_hash::FxHashSet;
use schema_runtime::__private::Kind;

/// How many enums may lie inside each other for one object. Deeper cases stay in the validator.
const MOST_DEPTH: usize = 4;
/// A member of the base that one case changes must be carried by all the others. Past this many
/// such copies, those members stay in the struct, so that the output grows with the sum of the cases.
const MOST_COPIES: usize = 1024;

pub(super) struct Layout {
    /// The facts that hold in every case.
    pub members: Members,
    /// The keys of the record's own fields, constants and forbidden members.
    pub keys: Vec<Key>,
    pub groups: Vec<Owned>,
    /// The rules that change no type.
    pub rules: Vec<TermId>,
    /// Whether the facts are all that the term says.
    pub is_plain: bool,
}

pub(super) struct Owned {
    pub group: Group,
    /// What is known in each case.
    pub members: Vec<Members>,
    pub keys: Vec<Key>,
}

impl Layout {
    /// Whether there is one set of cases and no property is common to them.
    pub fn is_one_enum(&self) -> bool {
        self.groups.len() == 1 && self.keys.iter().all(|key| self.members.forbidden.contains(key))
    }
}

/// What a case says of one key.
#[derive(Clone, Copy, PartialEq)]
struct Member {
    schema: SchemaId,
    is_required: bool,
}

impl Lowerer<'_, '_> {
    pub(super) fn lay_out(&mut self, term: TermId, scope: &Scope<'_>, name: &Name) -> Layout {
        let term = self.logic.settle(term, Kind::Object);
        let (mut rules, facts): (Vec<TermId>, Vec<TermId>) =
            self.logic.conjuncts(term).iter().partition(|part| self.logic.is_rule(**part));
        let is_plain = rules.is_empty();
        let mut facts = self.logic.all(facts);
        let may_split = scope.depth < MOST_DEPTH && self.may_work();
        let mut groups = if may_split { self.groups(facts, &rules, scope) } else { Vec::new() };
        if let Some(only) =
            groups.iter().find(|group| group.cases.len() == 1 && !group.rules.is_empty())
        {
            // A rule with one possible outcome is no choice.
            rules.retain(|rule| !only.rules.contains(rule));
            let term = self.logic.all(
                [if only.facts == facts { TermId::TRUE } else { facts }, only.cases[0].term]
                    .into_iter()
                    .chain(rules),
            );
            let scope = Scope {
                known: scope.inside(only).known,
                depth: scope.depth + usize::from(only.tag.is_none()),
                ..scope.clone()
            };
            return Layout { is_plain: false, ..self.lay_out(term, &scope, name) };
        }
        groups.retain(|group| group.cases.len() > 1);
        let base = self.logic.members(facts);
        if let ([group], true, 0) = (&mut groups[..], scope.is_whole, scope.depth)
            && group.facts == facts
            && self.reuse_definitions(group, &base, scope)
        {
            rules.retain(|rule| !group.rules.contains(rule));
            let groups = groups
                .into_iter()
                .map(|group| Owned { group, members: Vec::new(), keys: Vec::new() })
                .collect();
            return Layout { members: base, keys: Vec::new(), groups, rules, is_plain };
        }

        let tags: Vec<Key> =
            groups.iter().filter_map(|group| group.tag.as_ref()).map(|path| path[0]).collect();
        let mut taken: FxHashSet<Key> = scope.outer.iter().chain(&tags).copied().collect();
        let (mut owned, mut hoisted) = (Vec::new(), Vec::new());
        for group in groups {
            let base = self.logic.members(group.facts);
            let members: Vec<Members> =
                group.cases.iter().map(|case| self.case_members(case.term)).collect();
            let inside = Scope { outer: taken.clone(), is_whole: false, ..scope.inside(&group) };
            let (mut keys, common) = self.changed_keys(&group, &members, &base, &inside, name);
            if keys.is_empty() && !self.differ_in_entries(&members, &base) {
                continue;
            }
            rules.retain(|rule| !group.rules.contains(rule));
            hoisted.extend(common);
            match group.tag.as_deref() {
                Some([key]) if !scope.outer.contains(key) => keys.insert(0, *key),
                // A nested tag stays in the member that it is part of.
                Some([outer, _, ..]) if !base.declared.contains_key(outer) => {
                    hoisted.extend(self.implied_about(&group.rules, *outer))
                }
                _ => {}
            }
            taken.extend(&keys);
            owned.push(Owned { group, members, keys });
        }
        let implied: Vec<TermId> = rules.iter().map(|rule| self.implied_by(*rule)).collect();
        facts = self.logic.all([facts].into_iter().chain(hoisted).chain(implied));
        let members = self.logic.members(facts);
        give_homes(&tags, &members, scope, &mut owned);
        let elsewhere: FxHashSet<&Key> =
            owned.iter().flat_map(|owned| &owned.keys).chain(&scope.outer).collect();
        let keys =
            named_keys(&members).into_iter().filter(|key| !elsewhere.contains(key)).collect();
        Layout { members, keys, groups: owned, rules, is_plain }
    }

    fn case_members(&mut self, term: TermId) -> Members {
        let term = self.with_implied(term);
        self.logic.members(term)
    }

    fn implied_about(&mut self, rules: &[TermId], key: Key) -> Vec<TermId> {
        let implied: Vec<TermId> = rules.iter().map(|rule| self.implied_by(*rule)).collect();
        let facts = implied.into_iter().flat_map(|term| self.logic.conjuncts(term));
        facts.filter(|fact| self.logic.mentioned_keys(&[*fact]) == [key]).collect()
    }

    fn member(&mut self, members: &Members, key: Key) -> Member {
        let (schema, _) = self.logic.member_schema(members, key);
        let schema = if self.logic.kinds(schema).is_empty() { SchemaId::NEVER } else { schema };
        Member { schema, is_required: members.required.contains(&key) }
    }

    /// The keys that the cases treat differently, and facts about those that they all add alike.
    fn changed_keys(
        &mut self,
        group: &Group,
        cases: &[Members],
        base: &Members,
        inside: &Scope<'_>,
        name: &Name,
    ) -> (Vec<Key>, Vec<TermId>) {
        let in_base: FxHashSet<Key> = named_keys(base).into_iter().collect();
        let mut nested: FxHashSet<Key> = FxHashSet::default();
        let mut changes: Vec<(Key, usize)> = Vec::new();
        for (index, members) in cases.iter().enumerate() {
            let inner = self.keys_of_inner_cases(
                group.cases[index].term,
                &inside.for_case(&group.cases[index]),
                &name.case(&group.cases[index].label),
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
        let (mut changed, mut common) = (Vec::new(), Vec::new());
        for (key, changers) in group_by(changes) {
            let is_everywhere = changers.len() == cases.len() && !nested.contains(&key);
            match is_everywhere.then(|| self.shared_member(group, cases, key, name)).flatten() {
                Some(member) => {
                    common.push(self.logic.atom(Atom::Property(key, member.schema)));
                    common.extend(member.is_required.then(|| self.logic.has(key)));
                }
                None => changed.push((
                    key,
                    if in_base.contains(&key) { cases.len() - changers.len() } else { 0 },
                )),
            }
        }
        if changed.iter().map(|(_, copies)| copies).sum::<usize>() > MOST_COPIES {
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

    /// The one member that stands for the key in every case, if they all give it the same type.
    fn shared_member(
        &mut self,
        group: &Group,
        cases: &[Members],
        key: Key,
        name: &Name,
    ) -> Option<Member> {
        let members: Vec<Member> = cases.iter().map(|case| self.member(case, key)).collect();
        let first = *members.first()?;
        if members.iter().all(|member| *member == first) {
            return Some(first);
        }
        let mut shapes = Vec::new();
        for (member, case) in members.iter().zip(&group.cases) {
            let hint = name.case(&case.label).child(self.logic.name(key));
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
        Some(Member { schema, ..first })
    }

    /// Whether a case is a typed map where the base is not.
    fn differ_in_entries(&mut self, cases: &[Members], base: &Members) -> bool {
        let of_base = self.unnamed_schema(base);
        named_keys(base).is_empty()
            && cases.iter().any(|case| {
                let unnamed = self.unnamed_schema(case);
                unnamed != SchemaId::NEVER && self.refines(unnamed, of_base)
                    || case.matching != base.matching
            })
    }
}

/// A key that was kept free for a tag, and that nothing has taken, goes to one enum only.
fn give_homes(tags: &[Key], common: &Members, scope: &Scope<'_>, groups: &mut [Owned]) {
    let common = named_keys(common);
    for key in tags.iter().filter(|key| !common.contains(key) && !scope.outer.contains(key)) {
        if groups.iter().any(|owned| owned.keys.contains(key)) {
            continue;
        }
        let names_it = |owned: &Owned| owned.members.iter().any(|case| case.keys.contains(key));
        let home = groups.iter().position(names_it).unwrap_or(0);
        groups.get_mut(home).into_iter().for_each(|owned| owned.keys.push(*key));
    }
}
