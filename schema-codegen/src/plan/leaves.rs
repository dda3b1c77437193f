//! What writing a value needs to know of its schema, beyond its Rust type.

use crate::analyze::{Atom, Logic, SchemaId, TermId};
use crate::graph::{Integer, Literal};
use crate::lower::{Model, Slot, Ty, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::{Kind, Num};

/// How the innermost value of a slot is written, where its type alone does not say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Leaf {
    /// A type of the user's, where the schema allows numbers and no strings.
    OwnNumber,
    /// The same for strings and no numbers.
    OwnString,
    /// An `f64` that is valid as `1.0` and not as `1`, which only drafts 3 and 4 can say.
    WithFraction,
}

#[derive(Debug, Default)]
pub(crate) struct Leaves {
    /// By the slot's schema, and the containers around the value.
    known: FxHashMap<(SchemaId, Vec<Kind>), Leaf>,
    /// The types that hold a type of the user's, at any depth.
    with_own_types: FxHashSet<TypeId>,
}

impl Leaves {
    pub(super) fn plan(logic: &mut Logic<'_>, model: &Model) -> Leaves {
        let (mut leaves, mut pending) = (Leaves::default(), Vec::new());
        let mut holders: FxHashMap<TypeId, Vec<TypeId>> = FxHashMap::default();
        for id in &model.order {
            for slot in model[*id].shape.slots() {
                match slot.ty.leaf() {
                    Ty::Named(inner) => holders.entry(*inner).or_default().push(*id),
                    Ty::Foreign(_) => pending.push(*id),
                    _ => {}
                }
                leaves.add(logic, slot);
            }
        }
        model.externs.values().flat_map(|it| &it.plain).for_each(|slot| leaves.add(logic, slot));
        while let Some(id) = pending.pop() {
            if leaves.with_own_types.insert(id) {
                pending.extend(holders.get(&id).into_iter().flatten());
            }
        }
        leaves
    }

    fn add(&mut self, logic: &mut Logic<'_>, slot: &Slot) {
        let leaf = leaf_of(logic, slot);
        self.known.extend(leaf.map(|leaf| ((slot.schema, containers(&slot.ty)), leaf)));
    }

    pub fn of(&self, slot: &Slot) -> Option<Leaf> {
        let may_have_one = matches!(slot.ty.leaf(), Ty::Foreign(_) | Ty::Float);
        may_have_one.then(|| self.known.get(&(slot.schema, containers(&slot.ty))).copied())?
    }

    pub fn holds_own_types(&self, id: TypeId) -> bool {
        self.with_own_types.contains(&id)
    }
}

/// The lists and maps around the innermost value, outermost first.
fn containers(ty: &Ty) -> Vec<Kind> {
    match ty {
        Ty::List(inner) | Ty::Array(inner, _) => [vec![Kind::Array], containers(inner)].concat(),
        Ty::Map(_, inner) => [vec![Kind::Object], containers(inner)].concat(),
        Ty::Nullable(inner) | Ty::Boxed(inner) => containers(inner),
        _ => Vec::new(),
    }
}

fn leaf_of(logic: &mut Logic<'_>, slot: &Slot) -> Option<Leaf> {
    let is_own = slot.ty.is_foreign();
    if !is_own && *slot.ty.leaf() != Ty::Float {
        return None;
    }
    let schema =
        containers(&slot.ty).into_iter().fold(slot.schema, |it, kind| inside(logic, it, kind));
    let terms = logic.terms_of(schema);
    match (is_own, terms.kinds().has(Kind::Number), terms.kinds().has(Kind::String)) {
        (true, true, false) => Some(Leaf::OwnNumber),
        (true, false, true) => Some(Leaf::OwnString),
        (false, ..) => needs_fraction(logic, terms[Kind::Number]).then_some(Leaf::WithFraction),
        _ => None,
    }
}

/// A schema that each item of a list, or each value of a map, satisfies.
fn inside(logic: &mut Logic<'_>, schema: SchemaId, kind: Kind) -> SchemaId {
    let term = logic.term(schema, kind);
    let schemas: Vec<SchemaId> = if kind == Kind::Array {
        let positions = logic.positions(term);
        positions.prefix.into_iter().chain([positions.items]).collect()
    } else {
        let members = logic.members(term);
        let matching = members.matching.iter().map(|(_, schema)| *schema);
        matching.chain(members.others.iter().map(|(_, schema)| *schema)).collect()
    };
    if schemas.is_empty() { SchemaId::ANY } else { logic.any_schemas(schemas) }
}

/// Tries whole numbers around each number that the term names, in both spellings.
fn needs_fraction(logic: &mut Logic<'_>, term: TermId) -> bool {
    let (mut named, mut minds_spelling) = (vec![Num::Int(0)], false);
    for part in logic.subterms(&[term]) {
        match logic.as_atom(part) {
            Some(Atom::Integer(Integer::BySpelling)) => minds_spelling = true,
            Some(Atom::Bound(_, number) | Atom::MultipleOf(number)) => named.push(*number),
            Some(Atom::Values(values)) => named.extend(values.iter().filter_map(|value| {
                if let Literal::Number(number) = value { Some(*number) } else { None }
            })),
            _ => {}
        }
    }
    if !minds_spelling {
        return false;
    }
    let near = |number: Num| [-1, 0, 1].map(|step| (number.to_f64() as i64).saturating_add(step));
    let (mut only_with, mut only_without) = (false, false);
    let spellings = [true, false].map(|has_fraction| logic.assume_fraction(term, has_fraction));
    for whole in named.into_iter().flat_map(near).map(|whole| Literal::Number(Num::Int(whole))) {
        let [with, without] = spellings.map(|term| logic.holds(term, &whole) == Some(true));
        only_with |= with && !without;
        only_without |= without && !with;
    }
    only_with && !only_without
}
