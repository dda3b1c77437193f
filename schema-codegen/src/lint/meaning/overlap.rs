//! Lints on branches of a union that accept the same values.

use super::Linter;
use super::scene::Scene;
use crate::analyze::{
    Atom, Bound, Cover, Key, Schema, SchemaId, TermId, Terms, ValueSet, distinct,
};
use crate::graph::{Literal, NodeId};
use crate::lint::words::{self, brief, quoted};
use crate::lint::{Code, Finding};
use rustc_hash::FxHashMap;
use schema_runtime::__private::{Kind, Kinds};

/// How many pairs of one union's branches are compared, for one JSON type.
const MAX_PAIRS: usize = 600;

/// A branch, for values of one JSON type.
#[derive(Clone)]
struct Branch {
    index: usize,
    node: NodeId,
    term: TermId,
    /// The scalars that it lists, or for an object the values of the union's tag.
    labels: Option<Vec<Literal>>,
}

/// What two branches both accept.
enum Shared {
    Value(Literal),
    /// All that the first accepts.
    Everything,
    /// The objects that have only properties which the first declares.
    Ordinary,
    /// The object that has only the keys which the first requires.
    Least(Vec<Key>),
}

impl<'g> Linter<'g> {
    pub(super) fn check_overlap(&mut self, id: NodeId, keyword: &str, nodes: &[NodeId]) {
        let Some(&first) = nodes.first().filter(|_| nodes.len() > 1) else { return };
        let scenes = self.distinct_scenes(first);
        if scenes.iter().all(Scene::is_in_test) || self.check_catch_anything(keyword, nodes) {
            return;
        }
        let mut note = None;
        for kind in
            Kind::ALL.into_iter().rev().filter(|kind| keyword == "oneOf" || *kind == Kind::Object)
        {
            let (branches, tag) = self.branches(nodes, kind);
            if tag.is_some_and(|tag| self.check_catch_all(keyword, &branches, tag, &scenes)) {
                return;
            }
            for (left, right) in pairs(&branches) {
                let Some(shared) = self.shared_in_all(&scenes, left, right, kind) else { continue };
                match self.describe_overlap(id, keyword, [left, right], kind, &shared) {
                    Some(finding) if !finding.is_note => return self.report(finding),
                    finding => note = note.or(finding),
                }
            }
        }
        if keyword == "anyOf" && note.is_none() && self.wants_notes {
            note = self.without_required_keys(id, nodes, &scenes);
        }
        self.findings.extend(note);
    }

    fn check_catch_anything(&mut self, keyword: &str, nodes: &[NodeId]) -> bool {
        let open: Vec<NodeId> =
            nodes.iter().copied().filter(|id| self.accepts_anything(*id)).collect();
        let Some(&last) = open.last() else { return false };
        let has_format =
            self.conjunction(last).iter().any(|id| self.node(*id).notes.format.is_some());
        let finding = if keyword == "oneOf" {
            let message = "this branch accepts every value, so the `oneOf` rejects all that another branch accepts";
            let help =
                if has_format { FORMAT_HELP } else { "remove the branch, or say what it accepts" };
            let help = if has_format { format!("{help}; {LENIENT}") } else { help.to_owned() };
            Finding::new(Code::OverlappingOneOf, self.spot(last), message, help)
                .loses_alternative_if(true)
        } else {
            let message = "this branch accepts every value, so the `anyOf` checks nothing";
            Finding::new(
                Code::VacuousAnyOf,
                self.spot(last),
                message,
                "remove the branch, or say what it accepts",
            )
        };
        if keyword == "oneOf" || !has_format {
            self.report(finding);
        }
        true
    }

    /// The branches that allow a JSON type, and for objects the key that labels most of them.
    fn branches(&mut self, nodes: &[NodeId], kind: Kind) -> (Vec<Branch>, Option<Key>) {
        let mut branches = Vec::new();
        for (index, &node) in nodes.iter().enumerate() {
            let term = self.logic.node_term(node, kind);
            if term != TermId::FALSE {
                branches.push(Branch { index, node, term, labels: None });
            }
        }
        let width = branches.iter().map(|branch| self.width(branch.term)).sum();
        if branches.len() < 2 || !self.spend(width) {
            return (Vec::new(), None);
        }
        let tag = if kind == Kind::Object { self.best_tag(&branches) } else { None };
        for branch in &mut branches {
            branch.labels = match tag {
                Some(tag) => self
                    .tag_values(branch.term)
                    .into_iter()
                    .find(|(key, _)| *key == tag)
                    .map(|(_, values)| values),
                None => self.logic.listed(branch.term, kind),
            };
        }
        (branches, tag)
    }

    fn tag_values(&mut self, term: TermId) -> Vec<(Key, Vec<Literal>)> {
        (self.logic.tests(term).iter())
            .filter_map(|test| match (&test.path[..], &test.set) {
                ([key], ValueSet::Only(values)) => Some((*key, values.to_vec())),
                _ => None,
            })
            .collect()
    }

    /// Unlike a discriminator, this may be a key that only one branch fixes.
    fn best_tag(&mut self, branches: &[Branch]) -> Option<Key> {
        let tests: Vec<_> =
            branches.iter().flat_map(|branch| self.tag_values(branch.term)).collect();
        let mut scores: FxHashMap<Key, (usize, usize)> = FxHashMap::default();
        for (key, values) in distinct(&tests) {
            let (different, size) = scores.entry(*key).or_default();
            (*different, *size) = (*different + 1, *size + values.len());
        }
        tests
            .iter()
            .map(|(key, _)| *key)
            .min_by_key(|key| (std::cmp::Reverse(scores[key].0), scores[key].1))
    }

    /// A branch for "any other tag" that forgets to exclude the tags of its neighbours.
    fn check_catch_all(
        &mut self,
        keyword: &str,
        branches: &[Branch],
        tag: Key,
        scenes: &[Scene],
    ) -> bool {
        let mut untagged = branches.iter().filter(|branch| branch.labels.is_none());
        let (Some(rest), None) = (untagged.next(), untagged.next()) else { return false };
        let members = self.members(rest.term);
        let Some(&[schema, ..]) = members.declared.get(&tag).map(Vec::as_slice) else {
            return false;
        };
        let Schema::Node(declaration) = *self.logic.schema(schema) else { return false };
        let (schema, _) = self.logic.member_schema(&members, tag);
        let given = scenes.first().map(|scene| self.given_required(scene)).unwrap_or_default();
        for branch in branches {
            let own = self.members(branch.term);
            let mut labels = branch.labels.iter().flatten();
            let Some(value) = labels.find(|value| self.logic.accepts(schema, value) == Some(true))
            else {
                continue;
            };
            let is_tagged = own.required.contains(&tag) || given.contains(&tag);
            if is_tagged && members.rest.is_empty() && self.tag_values(rest.term).is_empty() {
                let (name, value) = (quoted(self.logic.name(tag)), brief(value));
                let effect = match keyword {
                    "oneOf" => {
                        "so such an object can pass here when it breaks that branch, and fail when it matches both"
                    }
                    _ => "so such an object can pass here when it breaks that branch",
                };
                let message = format!(
                    "this also accepts the {name} {value} of branch {}, {effect}",
                    branch.index
                );
                let help =
                    format!("exclude the known tags with `\"not\": {{\"enum\": [{value}, ...]}}`");
                self.report(Finding::new(
                    Code::CatchAllBranch,
                    self.spot(declaration),
                    message,
                    help,
                ));
                return true;
            }
        }
        false
    }

    fn shared_in_all(
        &mut self,
        scenes: &[Scene],
        left: &Branch,
        right: &Branch,
        kind: Kind,
    ) -> Option<Shared> {
        let mut found = None;
        for scene in scenes {
            let shared = self.shared(scene, left, right, kind)?;
            found = found.or(Some(shared));
        }
        found
    }

    fn shared(
        &mut self,
        scene: &Scene,
        left: &Branch,
        right: &Branch,
        kind: Kind,
    ) -> Option<Shared> {
        if !self.is_about(scene, left, kind)
            || kind == Kind::Object && self.asks_for_more(scene, left, right)
        {
            return None;
        }
        if !self.spend(8 + self.width(left.term) + self.width(right.term)) {
            return None;
        }
        let given = self.given(scene, &[left.term, right.term], kind);
        let known = self.logic.all([given, left.term]);
        if known == TermId::FALSE {
            return None;
        }
        let listed = self.logic.listed(known, kind);
        if listed.is_none() && self.logic.implies(known, right.term, kind) {
            return (!self.logic.is_impossible(known, kind)).then_some(Shared::Everything);
        }
        if kind == Kind::Object {
            return self.shared_objects(known, left.term, right.term);
        }
        let candidates = listed.unwrap_or_else(|| self.edge_values(known, kind));
        // What is left open about a number is how it is spelled, which draft 4 cares about.
        let is_shared = |value: &Literal| {
            [known, right.term]
                .iter()
                .all(|term| self.logic.holds(*term, value).unwrap_or(kind == Kind::Number))
        };
        candidates.into_iter().find(is_shared).map(Shared::Value)
    }

    /// A branch without `type` accepts strings, but nobody wrote it for them.
    fn is_about(&mut self, scene: &Scene, branch: &Branch, kind: Kind) -> bool {
        let (schema, given) = (self.logic.node(branch.node), self.given_kinds(scene));
        given.has(kind)
            && (given != Kinds::ALL && given.len() < 4
                || self.constrained_kinds(schema).has(kind) && self.logic.kinds(schema).len() != 5)
    }

    fn asks_for_more(&mut self, scene: &Scene, left: &Branch, right: &Branch) -> bool {
        let (has, needs) = (self.members(left.term), self.members(right.term));
        let mut missing =
            needs.required.iter().filter(|key| !has.required.contains(key)).peekable();
        missing.peek().is_some() && {
            let given = self.given_required(scene);
            missing.any(|key| !given.contains(key))
        }
    }

    /// The values where neighbouring branches tend to meet.
    fn edge_values(&self, term: TermId, kind: Kind) -> Vec<Literal> {
        if kind == Kind::Array {
            return vec![Literal::Array(Vec::new())];
        }
        (self.logic.conjuncts(term).into_iter())
            .filter_map(|part| match self.logic.as_atom(part) {
                Some(Atom::Bound(Bound::AtLeast | Bound::AtMost, limit)) => {
                    Some(Literal::Number(*limit))
                }
                Some(Atom::MinSize(length @ ..=64) | Atom::MaxSize(length @ ..=64))
                    if kind == Kind::String =>
                {
                    Some(Literal::String("a".repeat(*length as usize)))
                }
                _ => None,
            })
            .collect()
    }

    fn shared_objects(&mut self, known: TermId, left: TermId, right: TermId) -> Option<Shared> {
        let members = self.members(known);
        let is_map = !members.matching.is_empty()
            || members.others.iter().any(|(_, rest)| {
                *rest != SchemaId::NEVER && self.logic.terms_of(*rest) != Terms::ANY
            });
        if is_map || left == TermId::TRUE {
            return None;
        }
        let declared = self.keys_in(&[known]);
        if self.implies_with_only(known, declared, right) {
            return Some(Shared::Ordinary);
        }
        let required: Vec<Key> =
            members.keys.iter().copied().filter(|key| members.required.contains(key)).collect();
        (members.rest.is_empty() && self.implies_with_only(known, required.clone(), right))
            .then_some(Shared::Least(required))
    }

    /// Whether there are objects that satisfy `known` with only these keys, and all satisfy `term`.
    fn implies_with_only(&mut self, known: TermId, mut keys: Vec<Key>, term: TermId) -> bool {
        keys.sort_unstable();
        let closed =
            self.logic.atom(Atom::Others(Cover { keys, ..Cover::default() }, SchemaId::NEVER));
        let known = self.logic.all([known, closed]);
        self.logic.implies(known, term, Kind::Object)
            && !self.logic.is_impossible(known, Kind::Object)
    }

    /// Whether an object term has no tag, and says nothing about the keys that it does not name.
    pub(super) fn is_open_and_untagged(&mut self, term: TermId) -> bool {
        let members = self.members(term);
        members.others.is_empty()
            && members.matching.is_empty()
            && members.rest.is_empty()
            && self.logic.tests(term).is_empty()
    }

    fn describe_overlap(
        &mut self,
        id: NodeId,
        keyword: &str,
        [left, right]: [&Branch; 2],
        kind: Kind,
        shared: &Shared,
    ) -> Option<Finding> {
        let (spot, first, second) = (self.spot(id).join(keyword), left.index, right.index);
        if keyword == "anyOf" {
            let asks_nothing =
                self.members(right.term).required.is_empty() && right.term != TermId::TRUE;
            let message = format!(
                "branch {second} is open and requires nothing, so an object that breaks branch {first} passes there"
            );
            let finding = Finding::new(Code::VacuousAnyOf, spot, message, OBJECT_HELP);
            return (asks_nothing && matches!(shared, Shared::Ordinary)).then_some(finding);
        }
        let what = match shared {
            Shared::Value(value) => brief(value),
            Shared::Everything => format!("every {} that matches branch {first}", kind.name()),
            Shared::Ordinary => format!("an object with just the properties of branch {first}"),
            Shared::Least(keys) if keys.is_empty() => "{}".to_owned(),
            Shared::Least(keys) => {
                let names: Vec<&str> = keys.iter().map(|key| self.logic.name(*key)).collect();
                format!("an object with only {}", words::names(&names))
            }
        };
        let schema = self.logic.node(right.node);
        let only_require = [left, right].iter().all(|branch| {
            self.family(branch.node)
                .is_some_and(|it| it.declared.is_empty() && !it.required.is_empty())
        });
        let has_format =
            self.conjunction(right.node).iter().any(|id| self.node(*id).notes.format.is_some());
        let help = if has_format && right.term == TermId::TRUE {
            format!("{FORMAT_HELP}; {LENIENT}")
        } else if self.logic.kinds(schema) == Kinds::ALL && right.term == TermId::TRUE {
            let kind = words::kinds(Kinds::only(kind));
            format!("give branch {second} a `type`: its keywords say nothing about {kind}")
        } else if kind != Kind::Object {
            format!("make the branches exclude each other, or use `anyOf`; {LENIENT}")
        } else if only_require {
            format!("{OBJECT_HELP}, or use `anyOf`")
        } else if self.members(right.term).required.is_empty()
            && self.is_open_and_untagged(right.term)
        {
            format!(
                "{OBJECT_HELP}; `anyOf` or the option `lenient` would accept it, but also an object that breaks branch {first}"
            )
        } else {
            format!("{OBJECT_HELP}, or use `anyOf`; {LENIENT}")
        };
        let others = match shared {
            Shared::Everything | Shared::Ordinary => format!("branch {second} too"),
            _ => format!("both branch {} and branch {}", first.min(second), first.max(second)),
        };
        let message = format!("{what} matches {others}, so the `oneOf` rejects it");
        // Rejecting an empty container, which says nothing, may be welcome.
        let is_empty = matches!(shared, Shared::Value(Literal::Array(_)))
            || matches!(shared, Shared::Least(keys) if keys.is_empty())
                && !self.is_open_and_untagged(right.term);
        let finding = Finding::new(Code::OverlappingOneOf, spot, message, help).note_if(is_empty);
        Some(finding.loses_alternative_if(matches!(shared, Shared::Everything | Shared::Ordinary)))
    }
}

const FORMAT_HELP: &str =
    "`format` is not asserted here: use `anyOf`, or set the option `formats` to `assert`";
const LENIENT: &str = "the option `lenient` reads `oneOf` as `anyOf`";
const OBJECT_HELP: &str = "tell the branches apart with `required` or a `const` tag";

/// The ordered pairs of branches whose labels do not tell them apart.
fn pairs(branches: &[Branch]) -> Vec<(&Branch, &Branch)> {
    let mut by_label: FxHashMap<&Literal, Vec<&Branch>> = FxHashMap::default();
    let (mut unlabelled, mut pairs) = (Vec::new(), Vec::new());
    for (position, branch) in branches.iter().enumerate() {
        let mut earlier: Vec<&Branch> = Vec::new();
        if let Some(labels) = &branch.labels {
            earlier.extend(&unlabelled);
            for label in labels {
                let sharing = by_label.entry(label).or_default();
                earlier.extend(sharing.iter().take(MAX_PAIRS));
                sharing.push(branch);
            }
            earlier.sort_by_key(|other| other.index);
            earlier.dedup_by_key(|other| other.index);
        } else {
            earlier.extend(&branches[..position]);
            unlabelled.push(branch);
        }
        pairs.extend(
            earlier
                .into_iter()
                .filter(|other| other.index != branch.index)
                .flat_map(|other| [(other, branch), (branch, other)]),
        );
        if pairs.len() >= MAX_PAIRS {
            pairs.truncate(MAX_PAIRS);
            break;
        }
    }
    pairs
}
