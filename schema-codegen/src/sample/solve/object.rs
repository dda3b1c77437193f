//! Builds an object from facts.

use super::assumptions::Assumptions;
use super::{Shape, Solution, Solver};
use crate::analyze::{Atom, Cover, Key, Members, SchemaId, TermId, distinct};
use crate::graph::{Literal, PatternId};
use crate::sample::random::Random;
use crate::sample::words::Hints;
use schema_runtime::__private::Kind;
use std::collections::BTreeMap;

/// How many new keys are tried for one member.
const KEY_ATTEMPTS: usize = 4;

/// An object is valid with any members that satisfy their schemas, if it has the required ones.
pub(in crate::sample) struct ObjectShape {
    pub members: Members,
    pub required: Vec<Key>,
    pub max: usize,
}

impl Solver<'_> {
    /// Whether each required member has a solution, after the facts from `known` on.
    pub(super) fn can_have_members(&mut self, assumptions: &Assumptions, known: usize) -> bool {
        let Assumptions { facts, members, required, .. } = assumptions;
        let mut changed = Vec::new();
        for (term, _) in facts.iter().skip(known) {
            match self.logic.as_atom(*term) {
                Some(Atom::Has(key) | Atom::Property(key, _)) => changed.push(*key),
                _ => changed.extend(required),
            }
        }
        self.logic.spend(changed.len());
        changed.retain(|key| members.required.contains(key));
        self.sizes(facts).is_some_and(|(_, max)| required.len() <= max)
            && distinct(changed).into_iter().all(|key| self.member(members, key).is_some())
    }

    /// The schema of a member, if there can be one.
    pub fn member(&mut self, members: &Members, key: Key) -> Option<SchemaId> {
        let (schema, _) = self.logic.member_schema(members, key);
        self.solve(schema).map(|_| schema)
    }

    pub(super) fn object(&mut self, assumptions: &Assumptions) -> Option<Solution> {
        let (min, max) = self.sizes(&assumptions.facts)?;
        self.logic.spend(2 * assumptions.facts.len());
        let (members, required) = (assumptions.members.clone(), assumptions.required.clone());
        let mut shape = ObjectShape { members, required, max };
        let mut demands = Vec::new();
        for (term, holds) in &assumptions.facts {
            match (self.logic.as_atom(*term).cloned()?, holds) {
                (Atom::Unevaluated(covers, schema), _) => {
                    let cover = self.evaluated(assumptions, &covers, *holds);
                    match holds {
                        true => shape.members.others.push((cover, schema)),
                        false => demands.push((self.keys_outside(&cover), Some(schema))),
                    }
                }
                (Atom::Others(cover, schema), false) => {
                    demands.push((self.keys_outside(&cover), Some(schema)));
                }
                (Atom::Matching(pattern, schema), false) => {
                    demands.push((self.keys_matching(pattern), Some(schema)));
                }
                (Atom::Names(schema), false) => demands.push((self.logic.complement(schema), None)),
                _ => {}
            }
        }
        for (keys, broken) in demands {
            let value = broken.map_or(SchemaId::ANY, |schema| self.logic.complement(schema));
            self.demand(&mut shape, keys, value)?;
        }
        self.pad(&mut shape, min)?;

        let (mut value, mut weight) = (BTreeMap::new(), 1);
        for key in &shape.required {
            let (schema, _) = self.logic.member_schema(&shape.members, *key);
            value.insert(self.logic.name(*key).to_owned(), self.part(schema, &mut weight)?);
        }
        let fits = value.len() <= max;
        fits.then_some(Solution {
            value: Literal::Object(value),
            shape: Shape::Object(shape),
            weight,
        })
    }

    /// Makes sure of a member whose key satisfies `keys` and whose value satisfies `value`.
    fn demand(&mut self, shape: &mut ObjectShape, keys: SchemaId, value: SchemaId) -> Option<()> {
        let mut known = shape.required.clone();
        if known.len() < shape.max {
            let (hints, mut random) = (Hints::NONE, Random::new(0));
            let new =
                self.new_key(&shape.members, &shape.required, (keys, value), &hints, &mut random);
            known.extend(new.into_iter().chain(shape.members.keys.iter().copied()));
        }
        let key = known.into_iter().find(|key| {
            let name = Literal::String(self.logic.name(*key).to_owned());
            self.accepts(keys, &name) && self.can_hold(&shape.members, *key, value)
        })?;
        shape.members.declared.entry(key).or_default().push(value);
        shape.require(key);
        Some(())
    }

    /// Adds members until there are `min`: declared ones, then those of a pattern, then any.
    fn pad(&mut self, shape: &mut ObjectShape, min: usize) -> Option<()> {
        for key in shape.members.keys.clone() {
            if shape.required.len() < min && self.member(&shape.members, key).is_some() {
                shape.require(key);
            }
        }
        let patterns = shape.members.matching.iter().map(|(pattern, _)| *pattern);
        let mut sources: Vec<_> = patterns.map(|pattern| self.keys_matching(pattern)).collect();
        sources.push(SchemaId::ANY);
        let mut random = Random::new(0);
        while shape.required.len() < min {
            let ObjectShape { members, required, .. } = &*shape;
            let key = sources.iter().find_map(|keys| {
                self.new_key(members, required, (*keys, SchemaId::ANY), &Hints::NONE, &mut random)
            })?;
            shape.require(key);
        }
        Some(())
    }

    /// A key that is neither declared nor taken, for a member that satisfies the two schemas.
    pub fn new_key(
        &mut self,
        members: &Members,
        taken: &[Key],
        (keys, value): (SchemaId, SchemaId),
        hints: &Hints,
        random: &mut Random,
    ) -> Option<Key> {
        let mut forbidden = Vec::from_iter(members.forbidden.iter().copied());
        forbidden.sort_unstable();
        let used = taken.iter().chain(&members.keys).chain(&forbidden);
        let mut used: Vec<_> = used.map(|key| self.key_as_value(*key)).collect();
        let mut limits = vec![keys, self.only(Kind::String, [])];
        limits.extend(&members.names);
        for (cover, _) in members.others.iter().filter(|(_, schema)| *schema == SchemaId::NEVER) {
            let outside = self.keys_outside(cover);
            limits.push(self.logic.complement(outside));
        }
        let allowed = self.logic.all_schemas(limits);
        for _ in 0..KEY_ATTEMPTS {
            let unused = self.except(allowed, &used);
            let solution = self.solve(unused)?;
            let Shape::Scalar(facts) = &solution.shape else { return None };
            let name = self.scalar(Kind::String, facts, hints, random);
            let Literal::String(name) = name.unwrap_or_else(|| solution.value.clone()) else {
                return None;
            };
            let key = self.logic.key(&name);
            if self.can_hold(members, key, value) {
                return Some(key);
            }
            used.push(Literal::String(name));
        }
        None
    }

    fn can_hold(&mut self, members: &Members, key: Key, value: SchemaId) -> bool {
        let (schema, _) = self.logic.member_schema(members, key);
        self.narrow(schema, value).is_some()
    }

    fn key_as_value(&self, key: Key) -> Literal {
        Literal::String(self.logic.name(key).to_owned())
    }

    pub fn keys_matching(&mut self, pattern: PatternId) -> SchemaId {
        let term = self.logic.atom(Atom::Pattern(pattern));
        self.only(Kind::String, [term])
    }

    pub fn keys_outside(&mut self, cover: &Cover) -> SchemaId {
        let mut names: Vec<_> = cover.keys.iter().map(|key| self.key_as_value(*key)).collect();
        names.sort_unstable();
        self.logic.spend(names.len());
        let atoms = cover.patterns.iter().map(|it| Atom::Pattern(*it)).chain([Atom::Values(names)]);
        let mut inside: Vec<_> = atoms.map(|atom| self.logic.atom(atom)).collect();
        inside.push(TermId::of(cover.everything));
        let outside: Vec<_> = inside.into_iter().map(|term| self.logic.not(term)).collect();
        self.only(Kind::String, outside)
    }
}

impl ObjectShape {
    fn require(&mut self, key: Key) {
        if self.members.required.insert(key) {
            self.required.push(key);
        }
    }
}
