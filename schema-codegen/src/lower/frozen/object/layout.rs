//! Decides where each member of an object is held: in the struct, or in the variants of one enum.
//!
//! [`Lowerer::lay_out`] runs the phases that the parent module describes.

use super::Scope;
use super::cases::Group;
use crate::analyze::{Key, Members, SchemaId, TermId};
use crate::edition;
use crate::lower::Lowerer;
use crate::lower::implied::named_keys;
use crate::lower::naming::Name;
use rustc_hash::FxHashSet;
use schema_runtime::__private::Kind;

/// No key is in both `keys` and the keys of an enum, or in those of two enums.
pub(super) struct Layout {
    /// The facts that hold in every case.
    pub members: Members,
    /// The keys of the record's own fields, constants and forbidden members.
    pub keys: Vec<Key>,
    pub groups: Vec<Owned>,
    /// The rules that change no type.
    pub rules: Vec<TermId>,
    /// The members whose type is found from one case and serves all, with what any case allows.
    pub wider: Vec<(Key, SchemaId)>,
}

/// A group of cases that becomes an enum, and the keys that its variants hold.
pub(super) struct Owned {
    pub group: Group,
    /// What is known in each case.
    pub members: Vec<Members>,
    pub keys: Vec<Key>,
}

impl Layout {
    /// Whether a definition inside each case takes the members that no field does.
    pub fn leaves_no_members(&self) -> bool {
        matches!(&self.groups[..], [only] if only.group.cases.iter().all(|case| case.wraps.is_some()))
    }

    /// Whether there is one set of cases and no property is common to them.
    pub fn is_one_enum(&self) -> bool {
        self.groups.len() == 1 && self.keys.iter().all(|key| self.members.forbidden.contains(key))
    }

    /// Whether it is one enum, some of whose cases are definitions that hold the whole object.
    pub fn is_of_wrappers(&self) -> bool {
        self.is_one_enum() && self.groups[0].group.cases.iter().any(|case| case.wraps.is_some())
    }
}

/// An object's term, in its two parts.
struct Split {
    facts: TermId,
    rules: Vec<TermId>,
}

impl Split {
    fn rules_outside<'g>(&self, groups: impl Iterator<Item = &'g Group>) -> Vec<TermId> {
        let inside: FxHashSet<&TermId> = groups.flat_map(|group| &group.rules).collect();
        self.rules.iter().filter(|rule| !inside.contains(rule)).copied().collect()
    }
}

/// The enums of an object, and what their cases all say alike, which the struct holds.
#[derive(Default)]
struct Claims {
    enums: Vec<Owned>,
    shared_facts: Vec<TermId>,
    wider: Vec<(Key, SchemaId)>,
}

impl Lowerer<'_, '_> {
    pub(super) fn lay_out(&mut self, term: TermId, scope: &Scope<'_>, name: &Name) -> Layout {
        let split = self.split(term);
        let mut groups = self.find_cases(&split, scope);
        let is_forced = |group: &&Group| group.cases.len() == 1 && !group.rules.is_empty();
        if let Some(forced) = groups.iter().find(is_forced) {
            return self.lay_out_only_case(&split, forced, scope, name);
        }
        groups.retain(|group| group.cases.len() > 1);
        if self.wraps_definitions(&split, &mut groups, scope) {
            return self.lay_out_wrappers(&split, groups);
        }
        let tags: Vec<Key> = groups.iter().filter_map(Group::tag_member).collect();
        let Claims { mut enums, shared_facts, wider } =
            self.claim_members(groups, &tags, scope, name);
        let rules = split.rules_outside(enums.iter().map(|owned| &owned.group));
        let members = self.common_members(split.facts, shared_facts, &rules);
        claim_spare_tags(&tags, &members, scope, &mut enums);
        let keys = unclaimed_keys(&members, &enums, scope);
        let mut layout = Layout { members, keys, groups: enums, rules, wider };
        self.wrap_beside_fields(&mut layout, scope);
        layout
    }

    fn split(&mut self, term: TermId) -> Split {
        let term = self.logic.settle(term, Kind::Object);
        let (rules, facts): (Vec<TermId>, Vec<TermId>) =
            self.logic.conjuncts(term).iter().partition(|part| self.logic.is_rule(**part));
        Split { facts: self.logic.all(facts), rules }
    }

    fn find_cases(&mut self, split: &Split, scope: &Scope<'_>) -> Vec<Group> {
        let may_split = scope.depth < edition::NESTED_CASES && self.may_work();
        if may_split { self.groups(split.facts, &split.rules, scope) } else { Vec::new() }
    }

    /// A rule with one possible outcome is no choice, so the outcome takes its place.
    fn lay_out_only_case(
        &mut self,
        split: &Split,
        group: &Group,
        scope: &Scope<'_>,
        name: &Name,
    ) -> Layout {
        let facts = if group.facts == split.facts { TermId::TRUE } else { split.facts };
        let rules = split.rules_outside([group].into_iter());
        let term = self.logic.all([facts, group.cases[0].term].into_iter().chain(rules));
        let scope = Scope {
            known: scope.inside(group).known,
            depth: scope.depth + usize::from(group.tag.is_none()),
            ..scope.clone()
        };
        self.lay_out(term, &scope, name)
    }

    fn wraps_definitions(
        &mut self,
        split: &Split,
        groups: &mut [Group],
        scope: &Scope<'_>,
    ) -> bool {
        let ([group], true, 0) = (groups, scope.is_whole, scope.depth) else { return false };
        let base = self.logic.members(split.facts);
        group.facts == split.facts && self.reuse_definitions(group, &base, scope)
    }

    /// Each variant holds the whole object, so there is no struct.
    fn lay_out_wrappers(&mut self, split: &Split, groups: Vec<Group>) -> Layout {
        let rules = split.rules_outside(groups.iter());
        let whole = |group| Owned { group, members: Vec::new(), keys: Vec::new() };
        Layout {
            members: self.logic.members(split.facts),
            keys: Vec::new(),
            groups: groups.into_iter().map(whole).collect(),
            rules,
            wider: Vec::new(),
        }
    }

    /// Each group in turn takes the free keys that its cases differ in. No group takes the tag of
    /// another, and one that is left with nothing is no enum.
    fn claim_members(
        &mut self,
        groups: Vec<Group>,
        tags: &[Key],
        scope: &Scope<'_>,
        name: &Name,
    ) -> Claims {
        let mut taken: FxHashSet<Key> = scope.outer.iter().chain(tags).copied().collect();
        let mut claims = Claims::default();
        for group in groups {
            let base = self.logic.members(group.facts);
            let members: Vec<Members> =
                group.cases.iter().map(|case| self.case_members(case.term)).collect();
            let inside = Scope { outer: taken.clone(), is_whole: false, ..scope.inside(&group) };
            let (mut keys, shared) = self.changed_keys(&group, &members, &base, &inside, name);
            if keys.is_empty() && !self.differ_in_entries(&members, &base) {
                continue;
            }
            claims.shared_facts.extend(shared.facts);
            claims.wider.extend(shared.wider);
            match group.tag.as_deref() {
                Some([key]) if !scope.outer.contains(key) => keys.insert(0, *key),
                // A nested tag stays in the member that it is part of.
                Some([outer, _, ..]) if !base.declared.contains_key(outer) => {
                    claims.shared_facts.extend(self.implied_about(&group.rules, *outer))
                }
                _ => {}
            }
            taken.extend(&keys);
            claims.enums.push(Owned { group, members, keys });
        }
        claims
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

    fn common_members(&mut self, facts: TermId, shared: Vec<TermId>, rules: &[TermId]) -> Members {
        let implied: Vec<TermId> = rules.iter().map(|rule| self.implied_by(*rule)).collect();
        let facts = self.logic.all([facts].into_iter().chain(shared).chain(implied));
        self.logic.members(facts)
    }
}

/// A tag's key was kept free for its group, which may have become no enum. If the struct does not
/// name it either, it goes to the first enum whose cases do, so that no two of them hold it.
fn claim_spare_tags(tags: &[Key], common: &Members, scope: &Scope<'_>, enums: &mut [Owned]) {
    let common = named_keys(common);
    for key in tags.iter().filter(|key| !common.contains(key) && !scope.outer.contains(key)) {
        if enums.iter().any(|owned| owned.keys.contains(key)) {
            continue;
        }
        let names_it = |owned: &Owned| owned.members.iter().any(|case| case.keys.contains(key));
        let first = enums.iter().position(names_it).unwrap_or(0);
        enums.get_mut(first).into_iter().for_each(|owned| owned.keys.push(*key));
    }
}

fn unclaimed_keys(members: &Members, enums: &[Owned], scope: &Scope<'_>) -> Vec<Key> {
    let claimed: FxHashSet<&Key> =
        enums.iter().flat_map(|owned| &owned.keys).chain(&scope.outer).collect();
    named_keys(members).into_iter().filter(|key| !claimed.contains(key)).collect()
}
