//! Near misses: a small valid document, with one value changed so that it breaks one rule.

use super::Sampler;
use super::build::Extras;
use super::result::{Sample, Unreached};
use super::rules::{Rule, Site};
use super::trace::{Stop, name_at, replaced};
use super::valid::PATIENCE;
use crate::analyze::SchemaId;
use crate::graph::{Literal, NodeId};
use rustc_hash::FxHashSet;
use schema_runtime::{ErrorKind, SchemaPath};

/// The rule, the place and the words of an error.
type Complaint = (SchemaPath, String, String);

impl Sampler<'_, '_> {
    /// Returns the rules that no document breaks alone.
    pub(super) fn invalid_documents(&mut self) -> Vec<Unreached> {
        let (nodes, mut unreached) = (self.coverage.nodes.clone(), Vec::new());
        let mut complaints = FxHashSet::default();
        for node in &nodes {
            unreached.extend(self.break_rules_of(*node, Extras::Nothing, &mut complaints));
        }
        let mut misses = 0;
        while self.count.is_some() && !self.is_done() && misses < PATIENCE {
            let (before, node) = (self.documents.len(), nodes[self.random.below(nodes.len())]);
            self.break_rules_of(node, Extras::Random, &mut FxHashSet::default());
            misses = if self.documents.len() > before { 0 } else { misses + 1 };
        }
        unreached
    }

    fn break_rules_of(
        &mut self,
        node: NodeId,
        extras: Extras,
        complaints: &mut FxHashSet<Complaint>,
    ) -> Vec<Unreached> {
        let mut unreached = Vec::new();
        let rules = if self.is_done() { Vec::new() } else { self.rules_of(node) };
        for group in rules.chunk_by(|a, b| a.kind == b.kind) {
            let kind = group[0].kind.map_or(SchemaId::ANY, |kind| self.solver.only(kind, []));
            let schema = self.along(&self.coverage.route_to(node), kind);
            let document = schema.and_then(|schema| self.valid_document(schema, extras));
            let stops = document.as_ref().map(|it| self.trace(it)).unwrap_or_default();
            let at = stops.iter().position(|stop| {
                stop.applying.nodes.contains(&node)
                    && group[0].kind.is_none_or(|it| it == stop.value.kind())
            });
            for rule in group {
                let is_broken =
                    at.is_some_and(|at| self.break_rule(rule, node, (&stops, at), complaints));
                if !is_broken && !self.is_done() {
                    let location = self.steps.graph[node].location_of(rule.keyword);
                    unreached.push(Unreached {
                        location,
                        what: "a breach of this rule alone".to_owned(),
                    });
                }
            }
        }
        unreached.dedup();
        unreached
    }

    fn break_rule(
        &mut self,
        rule: &Rule,
        node: NodeId,
        (stops, at): (&[Stop], usize),
        complaints: &mut FxHashSet<Complaint>,
    ) -> bool {
        let site = Site { node, stop: &stops[at], name: name_at(stops, at) };
        let mut offer =
            |sampler: &mut Self, value| sampler.offer_miss(&replaced(stops, at, value), complaints);
        !self.is_done()
            && (self.slips(rule, &site).into_iter().any(|value| offer(self, value))
                || self.breaches(rule, &site).into_iter().any(|schema| {
                    self.value_at(&site, schema).is_some_and(|value| offer(self, value))
                }))
    }

    fn valid_document(&mut self, schema: SchemaId, extras: Extras) -> Option<Literal> {
        let retries = if self.has_data_rules { PATIENCE } else { 0 };
        (0..2 + retries).find_map(|attempt| {
            let document = self.document(schema, extras, attempt == 0)?;
            let json = document.to_string();
            self.solver.logic.spend(json.len() / 2);
            self.interpreter.is_valid(self.root, &json).then_some(document)
        })
    }

    /// Whether the document has exactly one error. It is kept unless another has that same error.
    fn offer_miss(&mut self, document: &Literal, complaints: &mut FxHashSet<Complaint>) -> bool {
        let stops = self.trace(document);
        let json = self.text(&stops);
        if self.texts.contains(&json) {
            return true;
        }
        let errors = self.errors(&json);
        let Some([error]) = errors.as_ref().map(|it| it.iter().as_slice()) else { return false };
        if matches!(error.kind(), ErrorKind::TooDeep { .. } | ErrorKind::PatternLimit { .. }) {
            return false;
        }
        let complaint =
            (error.schema_path().clone(), error.instance_path().to_string(), error.message());
        if complaints.insert(complaint) {
            self.keep(Sample { json, error: Some(error.clone()) });
        }
        true
    }
}
