//! Lints on keywords that see all of an object, but only their own neighbours in the schema.

use super::Linter;
use super::scene::Scene;
use crate::analyze::{TermId, Terms, distinct};
use crate::graph::NodeId;
use crate::lint::words;
use crate::lint::{Code, Finding, or_lenient};
use rustc_hash::FxHashSet;
use schema_runtime::__private::Kind;
use std::rc::Rc;

/// How many closed schemas of one object are looked at.
const MAX_CLOSERS: usize = 8;
/// How many members deep two schemas of one object are compared.
const MAX_DEPTH: usize = 3;

impl<'g> Linter<'g> {
    /// A closed schema rejects the properties that the schemas combined with it declare.
    pub(super) fn check_closed(&mut self, id: NodeId) {
        if self.node(id).in_place().next().is_none() {
            return;
        }
        let closers = self.closers(id);
        if closers.is_empty() || self.is_alias(id) {
            return;
        }
        let Some(family) = self.family(id) else { return };
        let declared = (family.declared.iter())
            .filter(|(_, schemas)| schemas.iter().any(|schema| !self.node(*schema).never));
        let names: Vec<&str> = declared.map(|(name, _)| *name).collect();
        for closer in closers.iter() {
            let rejected = self.rejected_by(*closer, &names);
            if self.report_blind(*closer, &rejected) {
                self.explained.insert(id);
                let mut parts = self.conjunction(id);
                let branches = parts.iter().filter_map(|part| self.node(*part).branches());
                for branch in Vec::from_iter(branches.flatten()) {
                    parts.extend(self.conjunction(*branch));
                }
                let parts = parts.into_iter().map(|part| &self.node(part).object);
                let is_inherited = parts
                    .flat_map(|it| &it.properties)
                    .any(|(name, _)| rejected.first() == Some(&name.as_str()));
                if let Some(finding) = self.findings.last_mut().filter(|_| is_inherited) {
                    finding.help = or_lenient(&finding.help);
                }
            }
        }
    }

    /// A closed member rejects the properties that a case of the object around it adds to it.
    pub(super) fn check_closed_members(&mut self, id: NodeId) {
        if self.node(id).in_place().next().is_some() && !self.is_alias(id) {
            self.compare_members(id, id, MAX_DEPTH);
        }
    }

    /// `base` always applies to a value, and `other` may add to it.
    fn compare_members(&mut self, base: NodeId, other: NodeId, depth: usize) {
        let Some(family) = self.family(other).filter(|_| depth > 0) else { return };
        for part in self.conjunction(base) {
            let part = self.node(part);
            let members = part.object.properties.iter();
            let members =
                members.filter_map(|(name, own)| Some((*own, family.declared.get(name.as_str())?)));
            for (own, others) in members.chain(part.array.items.map(|own| (own, &family.items))) {
                for other in others.iter().filter(|other| **other != own) {
                    if !self.spend(1) {
                        return;
                    }
                    if !self.check_extension(own, *other) {
                        self.compare_members(own, *other, depth - 1);
                    }
                }
            }
        }
    }

    /// Returns whether there is no need to look deeper.
    fn check_extension(&mut self, base: NodeId, extension: NodeId) -> bool {
        // A shared schema may well offer more than this place allows.
        if self.node(extension).conjuncts().next().is_some() {
            return true;
        }
        let added = self.node(extension).object.properties.iter();
        let added = added.filter(|(_, schema)| !self.node(*schema).never);
        let names: Vec<&str> = added.map(|(name, _)| name.as_str()).collect();
        for closer in self.closers(base).iter().filter(|_| !names.is_empty()) {
            let rejected = self.rejected_by(*closer, &names);
            if let Some(keyword) = self.closing_keyword(*closer).filter(|_| !rejected.is_empty()) {
                let message = format!(
                    "`{keyword}` does not see what the object around it adds at `#{}`, so it rejects {}",
                    self.node(extension).origin.pointer,
                    words::names(&rejected)
                );
                let help = "list each name in the `properties` beside it";
                let spot = self.spot(*closer).join(keyword);
                self.report(Finding::new(Code::ClosedObjectBlind, spot, message, help).newer());
                return true;
            }
        }
        false
    }

    /// A closed case rejects the keys that the object around it requires.
    pub(super) fn check_closed_case(&mut self, id: NodeId, scene: &Scene) -> bool {
        let required = self.given_required(scene);
        let names: Vec<String> =
            required.iter().map(|key| self.logic.name(*key).to_owned()).collect();
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        self.closers(id).iter().any(|closer| {
            let rejected = self.rejected_by(*closer, &names);
            self.report_blind(*closer, &rejected)
        })
    }

    /// The schemas that always apply with this one and allow no other properties.
    fn closers(&mut self, id: NodeId) -> Rc<[NodeId]> {
        if let Some(known) = self.closers.get(&id) {
            return Rc::clone(known);
        }
        let mut closers: Vec<NodeId> = self.closing_keyword(id).map(|_| id).into_iter().collect();
        for conjunct in self.node(id).conjuncts() {
            closers.extend(self.closers(conjunct).iter());
        }
        let closers: Rc<[NodeId]> = distinct(closers).into_iter().take(MAX_CLOSERS).collect();
        self.closers.insert(id, Rc::clone(&closers));
        closers
    }

    fn closing_keyword(&mut self, id: NodeId) -> Option<&'static str> {
        let rules = &self.node(id).object;
        let (keyword, rest) = match rules.additional {
            Some(rest) => ("additionalProperties", rest),
            None => ("unevaluatedProperties", rules.unevaluated?),
        };
        let rest = self.logic.node(rest);
        (self.logic.terms_of(rest) == Terms::NEVER).then_some(keyword)
    }

    fn rejected_by<'n>(&mut self, closer: NodeId, names: &[&'n str]) -> Vec<&'n str> {
        let rules = &self.node(closer).object;
        let (known, patterns): (FxHashSet<&str>, Vec<_>) = if rules.additional.is_some() {
            let patterns = rules.patterns.iter().map(|(pattern, _)| *pattern);
            (rules.properties.iter().map(|(name, _)| name.as_str()).collect(), patterns.collect())
        } else {
            match self.family(closer) {
                Some(family) if !family.is_map => {
                    let names = family.declared.keys().chain(family.tested.keys());
                    (names.copied().collect(), family.patterns.clone())
                }
                _ => return Vec::new(),
            }
        };
        let is_unmatched = |name: &str| {
            patterns.iter().all(|pattern| self.graph[*pattern].is_match(name) == Some(false))
        };
        names.iter().copied().filter(|name| !known.contains(name) && is_unmatched(name)).collect()
    }

    fn report_blind(&mut self, closer: NodeId, rejected: &[&str]) -> bool {
        let Some(keyword) = self.closing_keyword(closer).filter(|_| !rejected.is_empty()) else {
            return false;
        };
        let names = words::names(rejected);
        let (sees, help) = if keyword == "additionalProperties" {
            let help = "list each name in the `properties` beside it, or (from 2019-09) close the \
                        outermost schema with `unevaluatedProperties` instead";
            ("the `properties` beside it", help)
        } else {
            ("its own schema and those inside it", "move it to the schema that combines the parts")
        };
        let message = format!(
            "`{keyword}` sees only {sees}, so it rejects {names}, which another part of the same object's schema names"
        );
        let spot = self.spot(closer).join(keyword);
        // Whoever repeats the inherited names as `{}` knows the rule, and leaves some out on purpose.
        let properties = &self.node(closer).object.properties;
        let is_filter = properties.len() > 1
            && properties.iter().all(|(_, schema)| self.node(*schema).origin.keywords.is_empty());
        self.report(Finding::new(Code::ClosedObjectBlind, spot, message, help).note_if(is_filter));
        true
    }

    /// A count that was written for one part's properties also counts those of the other parts.
    pub(super) fn check_counts(&mut self, id: NodeId) {
        let rules = &self.node(id).object;
        if rules.properties.is_empty() || rules.max_properties.or(rules.min_properties).is_none() {
            return;
        }
        let Some(family) = self.family(id) else { return };
        for scene in self.scenes(id).iter().filter(|scene| !scene.is_in_test()) {
            let required = self.given_required(scene);
            let names = required.iter().map(|key| self.logic.name(*key));
            let foreign: Vec<&str> = names
                .filter(|name| {
                    !family.declared.contains_key(name) && !family.required.contains_key(name)
                })
                .collect();
            let (count, own) = (foreign.len() as u64, rules.required.len() as u64);
            let (keyword, effect) = if foreign.is_empty() {
                continue;
            } else if rules.max_properties.is_some_and(|max| count + own.max(1) > max) {
                ("maxProperties", "leaves no room for the properties declared here")
            } else if rules.min_properties.is_some_and(|min| min > own && count + own >= min) {
                ("minProperties", "is met without any of the properties declared here")
            } else {
                continue;
            };
            let message = format!(
                "`{keyword}` also counts {}, which another part of the schema requires, so it {effect}",
                words::names(&foreign)
            );
            let help = "choose among the properties with `oneOf` or `anyOf` over `required`";
            let spot = self.spot(id).join(keyword);
            self.explained.extend(scene.in_place().map(|step| step.parent));
            return self.report(Finding::new(Code::CountIncludesOthers, spot, message, help));
        }
    }

    /// A property is declared beside a union whose branches are all closed without it.
    pub(super) fn check_closed_branches(&mut self, id: NodeId, branches: &[NodeId]) {
        let node = self.node(id);
        let declared =
            node.object.properties.iter().filter(|(_, schema)| !self.node(*schema).never);
        let mut rejected: Vec<&str> = declared.map(|(name, _)| name.as_str()).collect();
        let mut first = None;
        for branch in branches {
            if rejected.is_empty() || self.logic.node_term(*branch, Kind::Object) == TermId::FALSE {
                continue;
            }
            let Some(&closer) = self.closers(*branch).first() else { return };
            rejected = self.rejected_by(closer, &rejected);
            first = first.or(Some(closer));
        }
        if let Some(closer) = first {
            self.report_blind(closer, &rejected);
        }
    }
}
