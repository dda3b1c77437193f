//! From terms to the checks that run: merged across `$ref` and `allOf`, and ordered.
//!
//! Validators only give verdicts. Errors come from the `report`, which runs after a failure.

mod array;
mod cases;
mod formula;
pub(crate) mod guide;
mod lazy;
mod leaves;
mod model;
mod object;
mod program;
mod recursion;
pub(crate) mod report;
mod scalar;
#[cfg(test)]
mod tests;

pub(crate) use lazy::LazyPlan;
pub(crate) use leaves::Leaf;
pub(crate) use model::*;
pub(crate) use program::Program;

use crate::analyze::{Atom, Key, Logic, Schema, SchemaId, Term, TermId, Terms};
use crate::graph::Integer;
use rustc_hash::FxHashMap;
use schema_runtime::__private::{Kind, Kinds};

/// Merging recursive schemas is a subset construction. Past this many results for each node of the
/// graph, which no real schema comes near, conjuncts are checked one after the other.
const MERGES_PER_NODE: usize = 16;
const FREE_MERGES: usize = 4096;

/// The tags that were looked at on the way to a term, so that none is looked at twice.
type KnownTags = Vec<Vec<Key>>;

pub(crate) struct Planner<'l, 'g> {
    logic: &'l mut Logic<'g>,
    drafts: Vec<Draft>,
    by_body: FxHashMap<Body, FunctionId>,
    progress: FxHashMap<(Terms, KnownTags), Progress>,
    sizes: FxHashMap<TermId, usize>,
    /// Of the function being planned.
    current: Calls,
    /// In a [`LazyPlan`], the functions that have an id and no body yet.
    deferred: Option<lazy::Deferred>,
}

enum Progress {
    /// With the id that a recursive use has reserved.
    Started(Option<FunctionId>),
    Done(Check),
}

struct Draft {
    body: Body,
    calls: Calls,
}

#[derive(Default)]
struct Calls {
    callees: Vec<FunctionId>,
    /// Whether some part of the value may be validated more than once.
    revisits: bool,
    /// Whether it has a `$data` rule of its own.
    has_data: bool,
}

impl<'l, 'g> Planner<'l, 'g> {
    pub fn new(logic: &'l mut Logic<'g>) -> Self {
        Planner {
            logic,
            drafts: Vec::new(),
            by_body: FxHashMap::default(),
            progress: FxHashMap::default(),
            sizes: FxHashMap::default(),
            current: Calls::default(),
            deferred: None,
        }
    }

    pub fn check(&mut self, schema: SchemaId) -> Check {
        self.defer_schema(schema).unwrap_or_else(|| self.check_now(schema))
    }

    /// Also in a lazy plan, a schema that accepts everything gives [`Check::ANY`].
    fn check_now(&mut self, schema: SchemaId) -> Check {
        if let (Schema::All(parts), false) = (&*self.logic.schema(schema), self.may_merge())
            && !parts.is_empty()
        {
            let outer = std::mem::take(&mut self.current);
            let checks = parts.iter().map(|part| self.check(*part)).collect();
            let calls = Calls { revisits: true, ..std::mem::replace(&mut self.current, outer) };
            let id = self.add(Draft { body: Body::Every(checks), calls });
            self.current.callees.push(id);
            return Check::Call(id);
        }
        let terms = self.logic.terms_of(schema);
        self.check_terms(terms, &[])
    }

    fn may_merge(&self) -> bool {
        self.progress.len() < FREE_MERGES + MERGES_PER_NODE * self.logic.graph.nodes.len()
    }

    fn check_terms(&mut self, terms: Terms, known: &[Vec<Key>]) -> Check {
        if self.logic.is_exhausted()
            || terms.0.iter().all(|term| matches!(*term, TermId::TRUE | TermId::FALSE))
        {
            return Check::Kinds(terms.kinds());
        }
        let is_integer =
            self.logic.as_atom(terms[Kind::Number]) == Some(&Atom::Integer(Integer::ByValue));
        if is_integer && terms.kinds() == Kinds::only(Kind::Number) {
            return Check::Integer;
        }
        let key = (terms, known.to_vec());
        let check = match self.progress.get_mut(&key) {
            Some(Progress::Done(check)) => *check,
            Some(Progress::Started(reserved)) => {
                Check::Call(*reserved.get_or_insert_with(|| reserve(&mut self.drafts)))
            }
            None if self.deferred.is_some() => self.defer(key),
            None => self.plan_function(key),
        };
        if let Check::Call(id) = check {
            self.current.callees.push(id);
        }
        check
    }

    fn plan_function(&mut self, key: (Terms, KnownTags)) -> Check {
        self.progress.entry(key.clone()).or_insert(Progress::Started(None));
        let outer = std::mem::take(&mut self.current);
        let (mut free, mut steps) = (Kinds::NONE, Vec::new());
        for kind in Kind::ALL {
            let term = self.logic.settle(key.0[kind], kind);
            if term != TermId::FALSE {
                match self.plan_step(term, kind, &key.1) {
                    Some(step) => steps.push((kind, step)),
                    None => free = free | Kinds::only(kind),
                }
            }
        }
        let is_trivial = steps.is_empty();
        let draft = Draft {
            body: Body::ByKind { free, steps },
            calls: std::mem::replace(&mut self.current, outer),
        };
        let check = match self.progress.get(&key) {
            Some(Progress::Started(Some(id))) => {
                self.drafts[id.0] = draft;
                Check::Call(*id)
            }
            _ if is_trivial => Check::Kinds(free),
            _ => Check::Call(self.add(draft)),
        };
        self.progress.insert(key, Progress::Done(check));
        check
    }

    fn add(&mut self, draft: Draft) -> FunctionId {
        *self.by_body.entry(draft.body.clone()).or_insert_with(|| {
            self.drafts.push(draft);
            FunctionId(self.drafts.len() - 1)
        })
    }

    /// `None` where every value of the type passes.
    fn plan_step(&mut self, term: TermId, kind: Kind, known: &[Vec<Key>]) -> Option<Step> {
        match kind {
            _ if term == TermId::TRUE => None,
            Kind::Array => self.plan_first_of(term, kind).or_else(|| self.plan_array(term)),
            Kind::Object => self.plan_object(term, known),
            _ => Some(Step::Scalar(self.plan_scalar(term))),
        }
    }

    /// A union with nothing beside it needs no pass of its own: a branch that passes has made one.
    fn plan_first_of(&mut self, term: TermId, kind: Kind) -> Option<Step> {
        let branches = match &*self.logic.get(term) {
            _ if self.reads_no_values(term) => return None,
            Term::Any(branches) => branches.clone(),
            Term::One(branches) if self.logic.are_disjoint(TermId::TRUE, branches, kind) => {
                branches.clone()
            }
            _ => return None,
        };
        self.current.revisits = true;
        Some(Step::FirstOf(
            branches
                .iter()
                .map(|branch| self.check_terms(Terms::only(kind, *branch), &[]))
                .collect(),
        ))
    }

    /// Whether one pass that notes keys and counts decides every branch.
    fn reads_no_values(&self, term: TermId) -> bool {
        let mut atoms = self.logic.atoms(term);
        atoms.all(|atom| matches!(atom, Atom::Has(_) | Atom::MinSize(_) | Atom::MaxSize(_)))
    }

    /// How many parts the term would have if it were written out as a tree.
    fn size(&mut self, term: TermId) -> usize {
        if let Some(size) = self.sizes.get(&term) {
            return *size;
        }
        let size = self
            .logic
            .get(term)
            .children()
            .iter()
            .fold(1usize, |sum, child| sum.saturating_add(self.size(*child)));
        self.sizes.insert(term, size);
        size
    }

    pub fn finish(self) -> Plan {
        recursion::finish(self.drafts)
    }
}

/// The id of a function whose body comes later.
fn reserve(drafts: &mut Vec<Draft>) -> FunctionId {
    drafts.push(Draft { body: Body::Every(Vec::new()), calls: Calls::default() });
    FunctionId(drafts.len() - 1)
}
