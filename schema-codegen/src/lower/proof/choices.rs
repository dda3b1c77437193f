//! Enums that need no validator before they are read.
//!
//! ```text
//! oneOf: [Cat, Dog], told apart by "kind"      enum Pet { Cat(Cat), Dog(Dog) }
//! ```
//!
//! Where `kind` is `"cat"`, all that is left of the union is what is left of `Cat`, and reading a
//! `Cat` enforces that. If each state of the tag is like this, reading alone gives the verdict.

use super::Proof;
use crate::analyze::{Tag, TagState, TermId, Terms};
use crate::graph::Literal;
use crate::lower::{Choice, Enum, Payload, Record, Slot};
use schema_runtime::__private::{Kind, Kinds};
use std::rc::Rc;

/// Each value of a tag costs a walk over all cases.
const MOST_VALUES: usize = 300;

/// A point in the choice of a variant.
#[derive(Clone)]
pub(super) struct Place<'m> {
    /// What is left to enforce.
    wanted: Terms,
    /// The JSON types that get here.
    kinds: Kinds,
    /// What the way here says of an object's tags.
    tags: Vec<(Rc<Tag>, TagState)>,
    /// For a part, the records around it, innermost first.
    around: Vec<&'m Record>,
}

impl<'m> Place<'m> {
    pub fn whole(wanted: Terms) -> Self {
        Place { wanted, kinds: Kinds::ALL, tags: Vec::new(), around: Vec::new() }
    }

    pub fn of_part(around: &[&'m Record], wanted: TermId) -> Self {
        let whole = Place::whole(Terms::only(Kind::Object, wanted));
        Place { kinds: Kinds::only(Kind::Object), around: around.to_vec(), ..whole }
    }
}

impl Proof<'_, '_> {
    pub(super) fn choice_enforces(
        &mut self,
        shape: &Enum,
        choice: &Choice,
        at: &Place<'_>,
    ) -> bool {
        match choice {
            Choice::Impossible => true,
            Choice::Variant(index) => self.variant_enforces(shape, *index, at),
            Choice::ByValue => self.constants_are_valid(shape, at),
            Choice::ByValueElse(index) => {
                self.constants_are_valid(shape, at) && self.variant_enforces(shape, *index, at)
            }
            Choice::ByKind(arms) => arms.iter().all(|(kinds, choice)| {
                self.choice_enforces(
                    shape,
                    choice,
                    &Place { kinds: at.kinds & *kinds, ..at.clone() },
                )
            }),
            Choice::ByTag { path, named, other, absent, .. } => {
                let Some(tag) = self.tag_of(path, named) else { return false };
                let named = named.iter().flat_map(|(values, choice)| {
                    values.iter().map(move |value| (TagState::Is(value.clone()), choice))
                });
                let rest = [(TagState::Other, &**other), (TagState::Absent, &**absent)];
                named.chain(rest).all(|(state, choice)| {
                    matches!(choice, Choice::Impossible) || {
                        let at = self.with_tag(at, &tag, state);
                        self.choice_enforces(shape, choice, &at)
                    }
                })
            }
            // Trying the alternatives costs as much as validating, so a guard saves time further in.
            Choice::FirstMatch(..) | Choice::BestFit(_) => false,
        }
    }

    fn tag_of(&mut self, path: &[String], named: &[(Vec<Literal>, Choice)]) -> Option<Rc<Tag>> {
        let values: Vec<Literal> = named.iter().flat_map(|(values, _)| values).cloned().collect();
        // Up to draft 4, a schema can tell `1` from `1.0`, and a `match` on constants does not.
        let has_one_spelling = |value: &Literal| {
            matches!(value, Literal::String(_) | Literal::Boolean(_) | Literal::Null)
        };
        let [key] = path else { return None };
        (values.len() <= MOST_VALUES && values.iter().all(has_one_spelling))
            .then(|| Rc::new(Tag { path: vec![self.logic.key(key)], values }))
    }

    fn with_tag<'m>(&mut self, at: &Place<'m>, tag: &Rc<Tag>, state: TagState) -> Place<'m> {
        let mut at = at.clone();
        if state != TagState::Absent {
            at.kinds = at.kinds & Kinds::only(Kind::Object);
        }
        at.wanted[Kind::Object] = self.left_of(at.wanted[Kind::Object], tag, &state);
        at.tags.push((Rc::clone(tag), state));
        at
    }

    fn left_of(&mut self, term: TermId, tag: &Tag, state: &TagState) -> TermId {
        let left = self.logic.assume_tag(term, tag, state);
        self.logic.settle(left, Kind::Object)
    }

    fn constants_are_valid(&mut self, shape: &Enum, at: &Place<'_>) -> bool {
        at.kinds.iter().all(|kind| {
            let values = shape.constants().map(|(_, value)| value);
            let values = Vec::from_iter(values.filter(|value| value.kind() == kind).cloned());
            self.logic.holds_for_all(at.wanted[kind], &values)
        })
    }

    fn variant_enforces(&mut self, shape: &Enum, index: usize, at: &Place<'_>) -> bool {
        let variant = &shape.variants[index];
        match &variant.payload {
            Payload::Record(record) => {
                let records = [&[record], &at.around[..]].concat();
                self.records_enforce(&records, at.wanted[Kind::Object])
            }
            // A type that is not given all members says nothing of the whole object.
            Payload::Wrapped(slot) if variant.wraps_all_members() && at.around.is_empty() => {
                self.type_enforces(slot, at) || {
                    self.leaning.insert(index);
                    self.slot_enforces(slot, at)
                }
            }
            Payload::Wrapped(_) | Payload::Constant(_) | Payload::Items(..) => false,
        }
    }

    fn type_enforces(&mut self, slot: &Slot, at: &Place<'_>) -> bool {
        match slot.ty.generated().and_then(|id| self.terms_of_type(id)) {
            Some(known) => self.leaves_nothing(known, at),
            None => self.enforces(&slot.ty, at.wanted),
        }
    }

    /// Whether the slot's schema says all that is wanted.
    pub(super) fn slot_enforces(&mut self, slot: &Slot, at: &Place<'_>) -> bool {
        let known = self.logic.terms_of(slot.schema).within(self.kinds_of(&slot.ty));
        self.leaves_nothing(known, at)
    }

    fn leaves_nothing(&mut self, known: Terms, at: &Place<'_>) -> bool {
        let mut known = known.within(at.kinds);
        for (tag, state) in &at.tags {
            known[Kind::Object] = self.left_of(known[Kind::Object], tag, state);
        }
        self.logic.entails(known, at.wanted)
    }
}
