//! The option `null_as_absent`: an optional, nullable member is an `Option<T>`.
//!
//! Its `null` is then not written back. Where a rule needs that `null`, as `dependentRequired` can,
//! the field stays an `Option<Option<T>>`, or a value that was read would be invalid.

use super::{Lowerer, Misfit, Payload, Record, Role, Shape, Slot, Ty, TypeId};
use crate::analyze::{Atom, SchemaId, Term, TermId, Terms};
use rustc_hash::FxHashSet;
use schema_runtime::__private::Kind;

/// A record: its type, and its position among [`Shape::records`].
type Place = (TypeId, usize);

/// What must not change: that a term holds, or that it fails.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Verdict {
    Holds,
    Fails,
}

/// What a term is about.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Subject {
    Record(Place),
    Type(TypeId),
}

#[derive(Default)]
struct Search {
    seen: FxHashSet<(Subject, TermId, Verdict)>,
    /// The fields that keep their `null`, by position.
    kept: FxHashSet<(Place, usize)>,
}

impl Lowerer<'_, '_> {
    /// Makes an `Option<T>` of an `Option<Option<T>>`, if the option or the schema asks for that.
    pub(super) fn read_null_as_absent(&mut self) {
        let mut search = Search::default();
        if self.options.null_as_absent {
            self.model
                .order
                .clone()
                .into_iter()
                .for_each(|id| self.search_rules_of(id, &mut search));
        }
        let mut types = std::mem::take(&mut self.model.types);
        for (id, definition) in types.iter_mut().enumerate() {
            for (position, record) in definition.shape.records_mut().into_iter().enumerate() {
                let place = (TypeId(id), position);
                self.flatten_options(record, |index| search.kept.contains(&(place, index)));
            }
        }
        self.model.types = types;
    }

    fn flatten_options(&mut self, record: &mut Record, needs_null: impl Fn(usize) -> bool) {
        let can_keep_null = (record.fields.iter()).any(|field| {
            matches!((&field.role, &field.slot.ty), (Role::Entries(None), Ty::Any(_)))
        });
        for (index, field) in record.fields.iter_mut().enumerate() {
            let (Role::Optional(..), Ty::Nullable(inner), Misfit::Invalid) =
                (&field.role, &field.slot.ty, field.misfit)
            else {
                continue;
            };
            let nodes = self.head_nodes(field.slot.schema, false);
            let misfit = match nodes.iter().any(|id| self.graph[*id].notes.null_means_absent) {
                _ if self.options.null_as_absent && !needs_null(index) => Misfit::NullIsAbsent,
                true if can_keep_null => Misfit::NullIsUnknown,
                true => Misfit::NullIsAbsent,
                false => continue,
            };
            if self.logic.term(field.slot.schema, Kind::Null) == TermId::TRUE {
                (field.slot.ty, field.misfit) = ((**inner).clone(), misfit);
            }
        }
    }

    /// Those of its records, and what its fields ask beyond their types.
    fn search_rules_of(&mut self, id: TypeId, search: &mut Search) {
        let records = self.model[id].shape.records();
        let rules: Vec<Vec<TermId>> = records.iter().map(|record| record.rules.clone()).collect();
        for (position, rules) in rules.into_iter().enumerate() {
            for rule in rules {
                self.search_term(Subject::Record((id, position)), rule, Verdict::Holds, search);
            }
        }
        let shape = &self.model[id].shape;
        let wrapped = if let Shape::Enum(_) = shape { wrapped_types(shape) } else { Vec::new() };
        let is_wrapped = |slot: &Slot| wrapped.iter().any(|ty| std::ptr::eq(*ty, &slot.ty));
        let slots = shape.slots().into_iter().map(|slot| (slot.clone(), is_wrapped(slot)));
        for (slot, is_wrapped) in Vec::from_iter(slots) {
            let is_part = slot.ty.generated().is_some_and(|id| self.model[id].schema.is_none());
            let schema = if is_wrapped { self.without_choices(slot.schema) } else { slot.schema };
            if !is_part {
                self.search_schema(&slot.ty, schema, Verdict::Holds, search);
            }
        }
    }

    /// The schema of a variant's slot may be the whole union, whose other branches are not about it.
    fn without_choices(&mut self, schema: SchemaId) -> SchemaId {
        let facts = self.logic.terms_of(schema).0.map(|term| {
            let mut conjuncts = self.logic.conjuncts(term);
            conjuncts.retain(|part| !self.logic.is_rule(*part));
            self.logic.all(conjuncts)
        });
        self.logic.schema_of(Terms(facts))
    }

    fn search_schema(&mut self, ty: &Ty, schema: SchemaId, verdict: Verdict, search: &mut Search) {
        let terms = self.logic.terms_of(schema);
        match ty {
            Ty::Nullable(inner) | Ty::Boxed(inner) => {
                self.search_schema(inner, schema, verdict, search);
            }
            Ty::List(inner) | Ty::Array(inner, _) => {
                let positions = self.logic.positions(terms[Kind::Array]);
                let counted =
                    positions.rest.iter().filter_map(|rule| match self.logic.as_atom(*rule) {
                        Some(Atom::Contains { schema, .. }) => Some(*schema),
                        _ => None,
                    });
                for items in
                    Vec::from_iter(counted.chain(positions.prefix).chain([positions.items]))
                {
                    self.search_schema(inner, items, verdict, search);
                }
            }
            Ty::Map(_, inner) => {
                let values = self.unnamed_schema(&self.logic.members(terms[Kind::Object]));
                self.search_schema(inner, values, verdict, search);
            }
            Ty::Named(id) => {
                let own = Terms::only(Kind::Object, self.model[*id].terms[Kind::Object]);
                for rule in self.logic.conjuncts(terms[Kind::Object]) {
                    let is_its_own = self.logic.entails(own, Terms::only(Kind::Object, rule));
                    if !(is_its_own && verdict == Verdict::Holds) {
                        self.search_term(Subject::Type(*id), rule, verdict, search);
                    }
                }
            }
            _ => {}
        }
    }

    fn search_term(&mut self, of: Subject, term: TermId, verdict: Verdict, search: &mut Search) {
        if !search.seen.insert((of, term, verdict)) {
            return;
        }
        let opposite = if verdict == Verdict::Holds { Verdict::Fails } else { Verdict::Holds };
        let mut inner = Vec::new();
        match &*self.logic.get(term) {
            Term::Atom(atom) => {
                for place in self.records_of(of) {
                    self.search_atom(place, atom, verdict, search);
                }
            }
            Term::Not(negated) => inner.push((*negated, opposite)),
            Term::All(parts) | Term::Any(parts) => {
                inner.extend(parts.iter().map(|it| (*it, verdict)))
            }
            Term::One(parts) => {
                inner.extend(parts.iter().map(|part| (*part, verdict)));
                if !self.logic.are_disjoint(TermId::TRUE, parts, Kind::Object) {
                    inner.extend(parts.iter().map(|part| (*part, opposite)));
                }
            }
            Term::If([test, then, otherwise]) => {
                inner.extend([(*then, verdict), (*otherwise, verdict)]);
                // A test may come to lead to a branch that asks for nothing.
                let is_harmless = |to: &TermId| *to == TermId::TRUE && verdict == Verdict::Holds;
                inner.extend((!is_harmless(otherwise)).then_some((*test, Verdict::Holds)));
                inner.extend((!is_harmless(then)).then_some((*test, Verdict::Fails)));
            }
        }
        inner.into_iter().for_each(|(term, verdict)| self.search_term(of, term, verdict, search));
    }

    fn search_atom(&mut self, place: Place, atom: &Atom, verdict: Verdict, search: &mut Search) {
        let Record { fields, constants, .. } = self.record_at(place);
        let required = fields.iter().filter(|field| matches!(field.role, Role::Required(_)));
        let sure_members = (required.count() + constants.len()) as u64;
        let position = |key| fields.iter().position(|it| it.key() == Some(self.logic.name(key)));
        match (atom, verdict) {
            (Atom::Has(key), Verdict::Holds) => {
                search.kept.extend(position(*key).map(|it| (place, it)))
            }
            (Atom::MinSize(min), Verdict::Holds) if *min <= sure_members => {}
            (Atom::MaxSize(max), Verdict::Fails) if *max < sure_members => {}
            (Atom::MinSize(_), Verdict::Holds) | (Atom::MaxSize(_), Verdict::Fails) => {
                search.kept.extend((0..fields.len()).map(|index| (place, index)));
            }
            (Atom::Property(key, schema), _) => {
                let Some(index) = position(*key) else { return };
                let ty = fields[index].slot.ty.clone();
                if verdict == Verdict::Fails && self.logic.term(*schema, Kind::Null) != TermId::TRUE
                {
                    search.kept.insert((place, index));
                }
                self.search_schema(&ty, *schema, verdict, search);
            }
            _ => {}
        }
    }

    fn record_at(&self, (id, position): Place) -> &Record {
        self.model[id].shape.records()[position]
    }

    /// The records that may hold members of this object.
    fn records_of(&self, subject: Subject) -> Vec<Place> {
        let (mut pending, mut seen, mut found) = (vec![subject], FxHashSet::default(), Vec::new());
        while let Some(subject) = pending.pop() {
            let held: Vec<&Ty> = match subject {
                _ if !seen.insert(subject) => continue,
                Subject::Record(place) => {
                    found.push(place);
                    let fields = self.record_at(place).fields.iter();
                    fields
                        .filter(|it| matches!(it.role, Role::Part))
                        .map(|it| &it.slot.ty)
                        .collect()
                }
                Subject::Type(id) => {
                    let shape = &self.model[id].shape;
                    pending.extend((0..shape.records().len()).map(|at| Subject::Record((id, at))));
                    wrapped_types(shape)
                }
            };
            pending.extend(held.into_iter().filter_map(Ty::generated).map(Subject::Type));
        }
        found
    }
}

fn wrapped_types(shape: &Shape) -> Vec<&Ty> {
    match shape {
        Shape::Newtype(slot) => vec![&slot.ty],
        Shape::Enum(shape) => (shape.variants.iter())
            .filter_map(|variant| match &variant.payload {
                Payload::Wrapped(slot) => Some(&slot.ty),
                _ => None,
            })
            .collect(),
        _ => Vec::new(),
    }
}
