//! Runs the plan that `emit` prints, so that a document can be judged without compiling anything.
//!
//! Each part of the plan makes the same calls on the runtime as its generated code, and so gives
//! the same verdicts and messages. Functions are planned when a document first reaches them.

// Without the commands, only the lints are left, which ask for little.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

mod formula;
#[cfg(feature = "cli")]
mod probe;
mod report;
#[cfg(feature = "cli")]
mod secrets;
mod statics;
#[cfg(test)]
mod tests;
mod unchecked;
mod validator;

#[cfg(feature = "cli")]
pub(crate) use probe::Probe;
pub(crate) use unchecked::Unchecked;

use crate::analyze::Logic;
use crate::graph::{Graph, NodeId};
use crate::plan::report::{LazyReports, ReportId, Rules};
use crate::plan::{Check, FunctionId, LazyPlan};
use rustc_hash::FxHashMap;
use schema_runtime::__private::interpreted::{self, Interpreted};
use schema_runtime::__private::{Reader, Report, Way};
use schema_runtime::Errors;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use unchecked::Assumption;
use validator::Validator;

/// Judges documents by any node of a graph. It counts on the large stack of the compiler's thread.
pub(crate) struct Interpreter<'g> {
    graph: &'g Graph,
    has_data_rules: bool,
    logic: RefCell<Logic<'g>>,
    plan: RefCell<LazyPlan>,
    /// By `FunctionId`.
    validators: RefCell<Vec<Option<Rc<Validator>>>>,
    reports: RefCell<LazyReports>,
    /// By `NodeId`.
    entries: Vec<OnceCell<Rules>>,
    /// By `ReportId`.
    functions: Vec<OnceCell<Rules>>,
    secrets: RefCell<FxHashMap<NodeId, &'static [&'static [Way]]>>,
    key_patterns: Box<KeyPatterns<'g>>,
}

/// Whether the pattern with a number matches a key.
type KeyPatterns<'g> = dyn Fn(usize, &str) -> bool + 'g;

pub(crate) struct Judgement {
    /// `None` if the document is valid, or can be so by the outcome of the unchecked checks.
    pub errors: Option<Errors>,
    pub unchecked: Vec<Unchecked>,
}

impl<'g> Interpreter<'g> {
    pub fn new(graph: &'g Graph) -> Self {
        Interpreter {
            graph,
            has_data_rules: graph.has_data_rules(),
            logic: RefCell::new(Logic::new(graph)),
            plan: RefCell::default(),
            validators: RefCell::default(),
            reports: RefCell::default(),
            entries: vec![OnceCell::new(); graph.nodes.len()],
            functions: vec![OnceCell::new(); graph.nodes.len()],
            secrets: RefCell::default(),
            key_patterns: Box::new(|id, key| graph.patterns[id].is_match(key) != Some(false)),
        }
    }

    /// The verdict of [`Interpreter::judge`], without the cost of errors.
    pub fn is_valid(&self, node: NodeId, json: &str) -> bool {
        let run = Run::new(self, node);
        let is_valid = run.is_valid(json);
        let is_settled = run.unchecked.borrow().is_empty() && !self.is_exhausted();
        if is_settled { is_valid } else { self.judge(node, json).errors.is_none() }
    }

    /// What `validate_json` says of a text, in a type that was generated from the node.
    pub fn judge(&self, node: NodeId, json: &str) -> Judgement {
        Run::new(self, node).judge(json)
    }

    /// The same for a value without the document around it, so that no `$data` rule can be checked.
    pub fn judge_part(&self, node: NodeId, json: &str) -> Judgement {
        Run { is_whole: false, ..Run::new(self, node) }.judge(json)
    }

    /// Past the limit of the analysis, validators let too much pass. The report stays exact.
    fn is_exhausted(&self) -> bool {
        self.logic.borrow().is_exhausted()
    }

    fn check(&self, node: NodeId) -> Check {
        let logic = &mut self.logic.borrow_mut();
        let schema = logic.node(node);
        self.plan.borrow_mut().check(logic, schema)
    }

    fn validator(&self, id: FunctionId) -> Rc<Validator> {
        let mut validators = self.validators.borrow_mut();
        if validators.len() <= id.0 {
            validators.resize(id.0 + 1, None);
        }
        Rc::clone(validators[id.0].get_or_insert_with(|| {
            let (body, revisits) =
                self.plan.borrow_mut().function(&mut self.logic.borrow_mut(), id);
            Rc::new(Validator::new(body, revisits))
        }))
    }

    fn entry(&self, node: NodeId) -> &Rules {
        let plan = || self.reports.borrow_mut().entry(&mut self.logic.borrow_mut(), node);
        self.entries[node.0 as usize].get_or_init(plan)
    }

    fn function(&self, id: ReportId) -> &Rules {
        let plan = || self.reports.borrow_mut().function(&mut self.logic.borrow_mut(), id);
        self.functions[id.0].get_or_init(plan)
    }
}

/// The work on one document.
struct Run<'i, 'g> {
    interpreter: &'i Interpreter<'g>,
    graph: &'g Graph,
    node: NodeId,
    /// Whether the text is a whole document.
    is_whole: bool,
    /// The rules of the report that are running, outermost first.
    frames: RefCell<Vec<report::Running<'i>>>,
    assumption: Cell<Assumption>,
    unchecked: RefCell<Vec<Unchecked>>,
}

impl<'i, 'g> Run<'i, 'g> {
    fn new(interpreter: &'i Interpreter<'g>, node: NodeId) -> Self {
        Run {
            interpreter,
            graph: interpreter.graph,
            node,
            frames: RefCell::default(),
            assumption: Cell::new(Assumption::AllHold),
            unchecked: RefCell::default(),
            is_whole: true,
        }
    }

    fn is_valid(&self, json: &str) -> bool {
        interpreted::is_valid(self, json.as_bytes())
    }

    fn judge(self, json: &str) -> Judgement {
        Judgement { errors: self.fewest_errors(json), unchecked: self.unchecked.take() }
    }

    fn errors(&self, json: &str) -> Option<Errors> {
        let errors = interpreted::validate(self, json.as_bytes()).err();
        match self.interpreter.is_exhausted() {
            true => interpreted::report(self, json.as_bytes()).err(),
            false => errors,
        }
    }
}

impl Interpreted for Run<'_, '_> {
    fn accepts<R: Reader>(&self, reader: &mut R, at: R::At) -> Option<R::End> {
        self.check(self.interpreter.check(self.node), reader, at)
    }

    fn report(&self, report: &mut Report<'_>) {
        self.rules(self.interpreter.entry(self.node), report);
    }
}
