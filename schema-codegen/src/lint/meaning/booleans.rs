//! `"flag": true` is the schema that accepts anything, and `"flag": false` asks for absence.
//! Both are often written for `{"const": ...}`.

use super::Linter;
use super::scene::Scene;
use crate::analyze::{Key, SchemaId};
use crate::graph::NodeId;
use crate::lint::words::quoted;
use crate::lint::{Code, Finding};
use rustc_hash::FxHashSet;
use schema_runtime::__private::{Kind, Kinds};

/// How many subschemas deep a test is searched.
const MAX_DEPTH: usize = 4;

/// An entry of `properties` that is written `true` or `false`.
struct Bare<'g> {
    owner: NodeId,
    name: &'g str,
    key: Key,
    schema: NodeId,
    value: bool,
}

impl<'g> Linter<'g> {
    /// Whether anything was found in the `if` or `not`.
    pub(super) fn check_booleans_in_test(&mut self, test: NodeId) -> bool {
        let before = self.findings.len();
        let mut pending = vec![(test, 0)];
        while let Some((id, depth)) = pending.pop() {
            for bare in self.bare_booleans(id) {
                self.report_bare_if(&bare, |linter, scene| match bare.value {
                    true if linter.is_closed(bare.owner) => false,
                    true => {
                        linter.is_flag(scene, bare.key)
                            || !linter.has_purpose(&bare)
                                && linter.given_member(scene, bare.key) == SchemaId::ANY
                    }
                    false => linter.requires(&bare) || linter.is_required_flag(scene, bare.key),
                });
            }
            if depth < MAX_DEPTH && self.spend(1) {
                let node = self.node(id);
                let inner = node.object.properties.iter().map(|(_, property)| *property);
                let parts = node.conjuncts().chain(node.any_of.iter().flatten().copied());
                pending.extend(inner.chain(parts).chain(node.not).map(|id| (id, depth + 1)));
            }
        }
        self.findings.len() > before
    }

    /// `cases` are the branches of a union, or `then` and `else`.
    pub(super) fn check_booleans_in_cases(&mut self, cases: &[NodeId]) {
        let owners: Vec<NodeId> = cases.iter().flat_map(|case| self.conjunction(*case)).collect();
        let bare: Vec<Bare> = owners.iter().flat_map(|owner| self.bare_booleans(*owner)).collect();
        let forbidden: FxHashSet<Key> =
            bare.iter().filter(|bare| !bare.value).map(|bare| bare.key).collect();
        for bare in &bare {
            self.report_bare_if(bare, |linter, scene| {
                // `true` here and `false` there is how cases allow and forbid an optional key.
                let stands_alone = !forbidden.contains(&bare.key) && !linter.has_purpose(bare);
                match bare.value {
                    true if stands_alone => linter.is_flag(scene, bare.key),
                    true => {
                        forbidden.contains(&bare.key) && linter.is_required_flag(scene, bare.key)
                    }
                    false => {
                        linter.is_required_flag(scene, bare.key)
                            || linter.requires(bare) && linter.is_flag(scene, bare.key)
                    }
                }
            });
        }
    }

    fn bare_booleans(&mut self, owner: NodeId) -> Vec<Bare<'g>> {
        let mut found = Vec::new();
        for (name, schema) in &self.node(owner).object.properties {
            let node = self.node(*schema);
            let length = node.origin.span.end.saturating_sub(node.origin.span.start) as usize;
            if node.never || node.origin.keywords.is_empty() && length == "true".len() {
                let key = self.logic.key(name);
                found.push(Bare { owner, name, key, schema: *schema, value: !node.never });
            }
        }
        found
    }

    fn requires(&self, bare: &Bare) -> bool {
        self.node(bare.owner).object.required.iter().any(|name| name == bare.name)
    }

    /// A closed object lists its keys with `true`, and some validators want required keys listed.
    fn has_purpose(&self, bare: &Bare) -> bool {
        let rules = &self.node(bare.owner).object;
        self.requires(bare) || rules.additional.or(rules.unevaluated).is_some()
    }

    fn is_closed(&self, id: NodeId) -> bool {
        let rules = &self.node(id).object;
        rules.additional.or(rules.unevaluated).is_some_and(|rest| {
            self.node(rest).never || !self.node(rest).origin.keywords.is_empty()
        })
    }

    fn is_flag(&mut self, scene: &Scene, key: Key) -> bool {
        let declared = self.given_member(scene, key);
        self.logic.kinds(declared).without(Kind::Null) == Kinds::only(Kind::Boolean)
    }

    fn is_required_flag(&mut self, scene: &Scene, key: Key) -> bool {
        self.is_flag(scene, key) && self.given_required(scene).contains(&key)
    }

    fn report_bare_if(&mut self, bare: &Bare, is_mistaken: impl Fn(&mut Self, &Scene) -> bool) {
        if !self.scenes(bare.owner).iter().any(|scene| is_mistaken(self, scene)) {
            return;
        }
        let (name, value) = (quoted(bare.name), bare.value);
        let accepted = if value { "any" } else { "no" };
        let message = format!(
            "`{value}` is the schema that accepts {accepted} value, so {name} is not compared to it"
        );
        let help = format!("write `{{\"const\": {value}}}`");
        self.report(Finding::new(Code::BooleanAsConst, self.spot(bare.schema), message, help));
        self.explained.insert(bare.schema);
    }
}
