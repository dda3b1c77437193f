//! Withholds each default for which there is no proof that a valid document stays valid with it.
//!
//! Every rule that can see an object is followed down to the type that holds it. A rule under `not`,
//! `if` or `oneOf` must keep failing too. One member is judged at a time, against every valid
//! document, so any number of them can be added together.

use super::facts::{Facts, entails, narrowed, parts};
use super::rules::{self, Rule, Verdict};
use super::{Candidate, Home};
use crate::analyze::{Atom, Logic, SchemaId, Term, TermId, Terms};
use crate::lower::finish::held_types;
use crate::lower::{Field, Model, Payload, Role, Shape, Tuple, Ty, TypeId, Withheld};
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::Kind;

struct Search<'s, 'g> {
    model: &'s Model,
    logic: &'s mut Logic<'g>,
    facts: &'s Facts,
    candidates: &'s mut [Candidate],
    homes: FxHashMap<Home, usize>,
    /// The types with a candidate, and those that hold one.
    concerned: FxHashSet<TypeId>,
    pending: Vec<(TypeId, Terms, Verdict)>,
    seen: FxHashSet<(TypeId, Terms, Verdict)>,
    frozen: FxHashSet<TypeId>,
}

pub(super) fn check(
    model: &Model,
    logic: &mut Logic<'_>,
    facts: &Facts,
    candidates: &mut [Candidate],
) {
    let homes: FxHashMap<_, _> =
        candidates.iter().enumerate().map(|(at, it)| (it.home, at)).collect();
    let concerned = concerned(model, homes.keys().map(|home| home.owner()).collect());
    let (pending, seen, frozen) = Default::default();
    let mut search =
        Search { model, logic, facts, candidates, homes, concerned, pending, seen, frozen };
    search.withhold_what_data_rules_read();
    for id in &model.order {
        model[*id].schema.inspect(|schema| search.schema(&Ty::Named(*id), *schema, Verdict::Holds));
        // The facts of a record rely on these.
        let is_part = |ty: &Ty| ty.generated().is_some_and(|id| model[id].schema.is_none());
        for slot in model[*id].shape.slots().into_iter().filter(|slot| !is_part(&slot.ty)) {
            search.schema(&slot.ty, slot.schema, Verdict::Holds);
        }
    }
    while let Some((id, terms, verdict)) = search.pending.pop() {
        search.named(id, terms, verdict);
    }
}

fn concerned(model: &Model, mut pending: Vec<TypeId>) -> FxHashSet<TypeId> {
    let (mut holders, mut found) = (FxHashMap::<_, Vec<_>>::default(), FxHashSet::default());
    for id in &model.order {
        let held = model[*id].shape.slots().into_iter().flat_map(|slot| held_types(&slot.ty));
        held.for_each(|inner| holders.entry(inner).or_default().push(*id));
    }
    while let Some(id) = pending.pop() {
        if found.insert(id) {
            pending.extend(holders.remove(&id).unwrap_or_default());
        }
    }
    found
}

impl Search<'_, '_> {
    fn withhold(&mut self, at: usize, rule: &'static str) {
        self.candidates[at].withheld.get_or_insert(Withheld::Rule(rule));
    }

    /// Withholds every default in a type, at any depth.
    fn freeze(&mut self, ty: &Ty, rule: &'static str) {
        let (mut pending, mut inside) = (held_types(ty), FxHashSet::default());
        while let Some(id) = pending.pop() {
            if self.concerned.contains(&id) && self.frozen.insert(id) {
                inside.insert(id);
                pending
                    .extend(self.model[id].shape.slots().iter().flat_map(|it| held_types(&it.ty)));
            }
        }
        for at in (0..self.candidates.len()).take_while(|_| !inside.is_empty()) {
            if inside.contains(&self.candidates[at].home.owner()) {
                self.withhold(at, rule);
            }
        }
    }

    /// A `$data` rule holds while what it points at is absent.
    fn withhold_what_data_rules_read(&mut self) {
        const RULE: &str = "a `$data` rule that points at it";
        let (graph, model) = (self.logic.graph, self.model);
        let paths =
            Vec::from_iter(graph.nodes.iter().flat_map(|it| &it.data_rules).map(|it| &it.path));
        for at in 0..self.candidates.len() {
            if paths.iter().any(|path| path.contains(&self.candidates[at].key)) {
                self.withhold(at, RULE);
            }
        }
        let records = model.order.iter().flat_map(|id| model[*id].shape.records());
        for field in records.flat_map(|record| &record.fields) {
            if paths.iter().any(|path| path.last().is_some_and(|it| Some(&**it) == field.key())) {
                self.freeze(&field.slot.ty, RULE);
            }
        }
    }

    fn schema(&mut self, ty: &Ty, schema: SchemaId, verdict: Verdict) {
        if held_types(ty).iter().any(|id| self.concerned.contains(id)) {
            let terms = self.logic.terms_of(schema);
            self.value(ty, terms, verdict);
        }
    }

    fn value(&mut self, ty: &Ty, terms: Terms, verdict: Verdict) {
        match ty {
            Ty::Nullable(inner) | Ty::Boxed(inner) => self.value(inner, terms, verdict),
            Ty::Map(_, inner) => {
                for (atom, verdict) in rules::atoms(self.logic, terms[Kind::Object], verdict) {
                    self.member(None, inner, &atom, verdict);
                }
            }
            Ty::List(inner) | Ty::Array(inner, _) => {
                self.items(None, inner, terms[Kind::Array], verdict)
            }
            Ty::Named(id)
                if self.concerned.contains(id) && self.seen.insert((*id, terms, verdict)) =>
            {
                self.pending.push((*id, terms, verdict));
            }
            _ => {}
        }
    }

    fn named(&mut self, id: TypeId, terms: Terms, verdict: Verdict) {
        let (shape, term) = (&self.model[id].shape, terms[Kind::Object]);
        match shape {
            Shape::Newtype(slot) => self.value(&slot.ty, terms, verdict),
            Shape::Tuple(tuple) => self.tuple(tuple, 0, terms, verdict),
            Shape::Enum(shape) => {
                if let Some(at) = self.homes.get(&Home::Tag(id)).copied() {
                    let atoms = rules::atoms(self.logic, term, verdict);
                    self.addition(at, TermId::TRUE, Rule { term, verdict, atoms: &atoms });
                }
                for variant in &shape.variants {
                    match &variant.payload {
                        Payload::Wrapped(slot) => self.value(&slot.ty, terms, verdict),
                        Payload::Items(_, tuple) => self.tuple(tuple, 1, terms, verdict),
                        Payload::Constant(_) | Payload::Record(_) => {}
                    }
                }
            }
            Shape::Struct(_) | Shape::Unit => {}
        }
        for (position, record) in shape.records().into_iter().enumerate() {
            let known = self.facts.of_record[&(id, position)];
            let term = self.own_branch(id, known, term, verdict);
            let term = narrowed(self.logic, known, term);
            let atoms = rules::atoms(self.logic, term, verdict);
            for (index, field) in record.fields.iter().enumerate() {
                if let Some(at) = self.homes.get(&Home::Field((id, position), index)).copied() {
                    self.addition(at, known, Rule { term, verdict, atoms: &atoms });
                }
                self.field(field, &atoms);
            }
            let terms = Terms::only(Kind::Object, term);
            parts(record).for_each(|part| self.value(&Ty::Named(part), terms, verdict));
        }
    }

    /// Its first field holds the item at `first`.
    fn tuple(&mut self, tuple: &Tuple, first: usize, terms: Terms, verdict: Verdict) {
        let positions = (first..).map(Some).zip(&tuple.positions);
        for (position, slot) in positions.chain(tuple.rest.iter().map(|it| (None, it))) {
            self.items(position, &slot.ty, terms[Kind::Array], verdict);
        }
    }

    /// An `anyOf` goes on holding if the branch does that the type itself stands for.
    fn own_branch(&mut self, id: TypeId, known: TermId, term: TermId, verdict: Verdict) -> TermId {
        let sure = self.logic.all([self.facts.whole[&id], known]);
        let mut conjuncts = self.logic.conjuncts(term);
        for conjunct in conjuncts.iter_mut().filter(|_| verdict == Verdict::Holds) {
            if let Term::Any(branches) = &*self.logic.get(*conjunct) {
                let own = branches.iter().find(|branch| entails(self.logic, sure, **branch));
                *conjunct = own.copied().unwrap_or(*conjunct);
            }
        }
        self.logic.all(conjuncts)
    }

    fn field(&mut self, field: &Field, atoms: &[(Atom, Verdict)]) {
        let ty = &field.slot.ty;
        let is_concerned = held_types(ty).iter().any(|id| self.concerned.contains(id));
        if is_concerned && !matches!(field.role, Role::Part) {
            atoms.iter().for_each(|(atom, verdict)| self.member(field.key(), ty, atom, *verdict));
        }
    }

    /// Follows a rule of an object into the member with this key, or into any.
    fn member(&mut self, key: Option<&str>, ty: &Ty, atom: &Atom, verdict: Verdict) {
        match atom {
            Atom::User(_) | Atom::Data(_) => {
                self.freeze(ty, "a keyword that sees all of an object around it")
            }
            Atom::Property(own, schema) if key.is_none_or(|key| key == self.logic.name(*own)) => {
                self.schema(ty, *schema, verdict);
            }
            Atom::Property(..) | Atom::Names(_) => {}
            Atom::Matching(_, schema) | Atom::Others(_, schema) | Atom::Unevaluated(_, schema)
                if key.is_none_or(|key| rules::may_apply(self.logic, atom, key)) =>
            {
                self.schema(ty, *schema, verdict);
            }
            _ => {}
        }
    }

    /// Follows the rules of an array into the item at this position, or into any.
    fn items(&mut self, position: Option<usize>, ty: &Ty, term: TermId, verdict: Verdict) {
        for (atom, verdict) in rules::atoms(self.logic, term, verdict) {
            match atom {
                Atom::Unique => self.freeze(ty, "`uniqueItems` of a list around it"),
                Atom::User(_) | Atom::Data(_) => {
                    self.freeze(ty, "a keyword that sees all of a list around it")
                }
                Atom::Item(index, _) if position.is_some_and(|own| own != index) => {}
                Atom::Items(first, _) if position.is_some_and(|own| own < first) => {}
                Atom::Contains { schema, max, .. } => {
                    self.schema(ty, schema, verdict);
                    max.inspect(|_| self.schema(ty, schema, verdict.opposite()));
                }
                Atom::Item(_, schema) | Atom::Items(_, schema) => self.schema(ty, schema, verdict),
                Atom::Others(cover, schema) => {
                    cover
                        .contains
                        .iter()
                        .chain([&schema])
                        .for_each(|it| self.schema(ty, *it, verdict));
                }
                Atom::Unevaluated(covers, schema) => {
                    let counted = covers.iter().flat_map(|(_, cover)| &cover.contains);
                    counted.chain([&schema]).for_each(|it| self.schema(ty, *it, verdict));
                }
                _ => {}
            }
        }
    }

    fn addition(&mut self, at: usize, known: TermId, rule: Rule<'_>) {
        let Candidate { key, value, withheld: None, .. } = &self.candidates[at] else { return };
        if let Some(rule) = rules::broken_by(self.logic, (key, value), known, rule) {
            self.withhold(at, rule);
        }
    }
}
