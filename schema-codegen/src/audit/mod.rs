//! For the project's own tests: checks laws 9, 10 and 12 of `docs/limits.md` on a type model.
//!
//! It uses none of the reasoning of `lower`. What a document's case declares comes from the nodes as they are
//! written, and where a member goes from following the model as generated code would.

mod declared;
mod homes;
mod shapes;

use crate::analyze::Logic;
use crate::diagnostic::Diagnostic;
use crate::graph::{Graph, Literal, NodeId};
use crate::lower::{Model, Ty, TypeId, lower};
use crate::options::Options;
use crate::sample::{Sampling, Source};
use crate::source::FileId;

/// The types of a description refer to each other, so each gets only this many samples.
const SAMPLES_FOR_ONE_OF_MANY: usize = 4;

/// What was looked at, and what was found.
#[derive(Debug, Default)]
pub struct Audit {
    pub documents: usize,
    /// The members of those documents that their case declares.
    pub members: usize,
    pub enums: usize,
    pub breaches: Vec<Breach>,
}

/// A place where a law does not hold.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Breach {
    pub law: u8,
    /// The exception of the manual that it falls under.
    pub excuse: Option<&'static str>,
    pub what: String,
}

struct Auditor<'a> {
    model: &'a Model,
    graph: &'a Graph,
    logic: Logic<'a>,
    /// The members that a variant further out holds, by the address of their object.
    hidden: Vec<(*const Literal, String)>,
    audit: Audit,
}

/// `documents` has the name of a type, and a JSON text for it.
pub(crate) fn audit(
    graph: &Graph,
    options: &Options,
    documents: &[(String, String)],
) -> Result<Audit, Diagnostic> {
    let mut logic = Logic::new(graph);
    let model = &lower(&mut logic, options)?;
    let mut auditor = Auditor { model, graph, logic, hidden: Vec::new(), audit: Audit::default() };
    model.order.iter().for_each(|id| auditor.check_shape(*id));
    let source = Source::new(graph);
    for (node, id) in &model.definitions {
        let is_root = model.roots.contains(id) && model.roots.len() == 1;
        let sampling =
            if is_root { Sampling::new() } else { Sampling::new().count(SAMPLES_FOR_ONE_OF_MANY) };
        for sample in source.sample(*node, &sampling).iter().flat_map(|it| it.documents()) {
            auditor.check_document(*node, *id, sample.json());
        }
        for (_, json) in documents.iter().filter(|(name, _)| *name == model[*id].name) {
            auditor.check_document(*node, *id, json);
        }
    }
    auditor.audit.breaches.sort_unstable();
    auditor.audit.breaches.dedup();
    Ok(auditor.audit)
}

impl Auditor<'_> {
    fn check_document(&mut self, node: NodeId, id: TypeId, json: &str) {
        let Ok(document) = crate::load::parse_json(FileId::default(), json) else { return };
        let document = document.to_literal();
        if self.accepts(node, &document) {
            self.audit.documents += 1;
            self.follow(
                &Ty::Named(id),
                &[node],
                &document,
                &homes::Place::root(&self.model[id].name),
            );
        }
    }

    fn accepts(&mut self, node: NodeId, value: &Literal) -> bool {
        let schema = self.logic.node(node);
        self.logic.accepts(schema, value) == Some(true)
    }

    fn breach(&mut self, law: u8, excuse: Option<&'static str>, what: String) {
        self.audit.breaches.push(Breach { law, excuse, what });
    }
}
