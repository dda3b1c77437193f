//! Builds an array from facts.

use super::assumptions::Assumptions;
use super::{Fact, Shape, Solution, Solver};
use crate::analyze::{Atom, Cover, SchemaId};
use crate::graph::Literal;

/// An array is valid with any items that satisfy their schemas, if it has the right length.
pub(in crate::sample) struct ArrayShape {
    /// The schemas of the first items, which may be more than the array needs.
    first: Vec<SchemaId>,
    rest: SchemaId,
    pub min: usize,
    pub max: usize,
    pub is_unique: bool,
}

impl ArrayShape {
    pub fn item(&self, index: usize) -> SchemaId {
        self.first.get(index).copied().unwrap_or(self.rest)
    }

    fn set(&mut self, index: usize, schema: SchemaId) {
        self.first.resize(self.first.len().max(index + 1), self.rest);
        self.first[index] = schema;
    }
}

/// Between `min` and `max` of the items from an index on satisfy a schema.
struct Demand {
    from: usize,
    schema: SchemaId,
    min: u64,
    max: Option<u64>,
}

impl Solver<'_> {
    /// What the facts ask of the item at an index.
    pub(super) fn item(&mut self, facts: &[Fact], index: usize) -> SchemaId {
        self.logic.spend(facts.len());
        let schemas = facts.iter().filter_map(|(term, holds)| match self.logic.as_atom(*term)? {
            Atom::Item(at, schema) if *holds && *at == index => Some(*schema),
            Atom::Items(from, schema) if *holds && *from <= index => Some(*schema),
            _ => None,
        });
        let schemas: Vec<_> = schemas.collect();
        self.logic.all_schemas(schemas)
    }

    /// Until every choice is decided, it is not known which items are evaluated.
    pub(super) fn array(
        &mut self,
        assumptions: &Assumptions,
        is_decided: bool,
    ) -> Option<Solution> {
        let (min, max) = self.sizes(&assumptions.facts)?;
        let rest = SchemaId::ANY;
        let mut shape = ArrayShape { first: Vec::new(), rest, min, max, is_unique: false };
        let (mut demands, mut needs_twins) = (Vec::new(), false);
        for (term, holds) in &assumptions.facts {
            let atom = match self.logic.as_atom(*term).cloned()? {
                Atom::Unevaluated(covers, schema) if is_decided => {
                    let cover = self.evaluated(assumptions, &covers, *holds);
                    self.items_outside(&cover, schema)
                }
                atom => atom,
            };
            match (atom, holds) {
                (Atom::Item(index, schema), _) => {
                    let schema = if *holds { schema } else { self.logic.complement(schema) };
                    shape.min = shape.min.max(if *holds { 0 } else { index + 1 });
                    let both = self.logic.all_schemas([shape.item(index), schema]);
                    shape.set(index, both);
                }
                (Atom::Items(from, schema), true) => self.restrict(&mut shape, from, schema, &[]),
                (Atom::Items(from, schema), false) => {
                    let schema = self.logic.complement(schema);
                    demands.push(Demand { from, schema, min: 1, max: None });
                }
                (Atom::Contains { schema, min, max }, true) => {
                    demands.push(Demand { from: 0, schema, min, max });
                }
                (Atom::Unique, true) => shape.is_unique = true,
                (Atom::Unique, false) => needs_twins = true,
                _ => {}
            }
        }
        // An upper limit says something about every item, so it must be known before the rest.
        demands.sort_by_key(|demand| (demand.max != Some(0), demand.max.is_none()));
        demands.iter().try_for_each(|demand| self.place(&mut shape, demand))?;
        if needs_twins {
            self.add_twins(&mut shape)?;
        }
        self.items(shape)
    }

    fn items(&mut self, shape: ArrayShape) -> Option<Solution> {
        let (mut items, mut weight) = (Vec::new(), 1);
        for index in 0..shape.min {
            let mut item = self.part(shape.item(index), &mut weight)?;
            if shape.is_unique && items.contains(&item) {
                let other = self.except(shape.item(index), &items);
                item = self.part(other, &mut weight)?;
            }
            items.push(item);
        }
        let fits = shape.min <= shape.max;
        fits.then_some(Solution {
            value: Literal::Array(items),
            shape: Shape::Array(shape),
            weight,
        })
    }

    fn items_outside(&mut self, cover: &Cover, schema: SchemaId) -> Atom {
        let anything = cover.everything.then_some(SchemaId::ANY);
        let schemas = cover.contains.iter().copied().chain([schema]).chain(anything);
        Atom::Items(cover.prefix, self.logic.any_schemas(schemas))
    }

    /// Asks `schema` of every item from an index on, but for those in the sorted list `spared`.
    fn restrict(
        &mut self,
        shape: &mut ArrayShape,
        from: usize,
        schema: SchemaId,
        spared: &[usize],
    ) {
        shape.first.resize(shape.first.len().max(from), shape.rest);
        self.logic.spend(shape.first.len());
        for (index, item) in shape.first.iter_mut().enumerate().skip(from) {
            if spared.binary_search(&index).is_err() {
                *item = self.logic.all_schemas([*item, schema]);
            }
        }
        shape.rest = self.logic.all_schemas([shape.rest, schema]);
    }

    /// Gives the demand the first items that can meet it.
    fn place(&mut self, shape: &mut ArrayShape, demand: &Demand) -> Option<()> {
        let mut placed = Vec::new();
        let opposite = self.logic.complement(demand.schema);
        let mut index = demand.from;
        while (placed.len() as u64) < demand.min || demand.max.is_some() && index < shape.min {
            let item = shape.item(index);
            let is_wanted =
                (placed.len() as u64) < demand.min || self.narrow(item, opposite).is_none();
            match self.narrow(item, demand.schema).filter(|_| is_wanted) {
                _ if index >= shape.max || self.must_stop() => return None,
                Some(both) => {
                    shape.set(index, both);
                    shape.min = shape.min.max(index + 1);
                    placed.push(index);
                }
                None if is_wanted && index >= shape.first.len() => return None,
                None => {}
            }
            index += 1;
        }
        if let Some(max) = demand.max {
            (placed.len() as u64 <= max).then_some(())?;
            self.restrict(shape, demand.from, opposite, &placed);
        }
        Some(())
    }

    /// Makes two neighbours equal.
    fn add_twins(&mut self, shape: &mut ArrayShape) -> Option<()> {
        let (index, both) = (0..=shape.first.len()).find_map(|index| {
            Some((index, self.narrow(shape.item(index), shape.item(index + 1))?))
        })?;
        let value = self.solve(both)?.value.clone();
        let fixed = self.logic.values_schema(&[value]);
        shape.set(index, fixed);
        shape.set(index + 1, fixed);
        shape.min = shape.min.max(index + 2);
        Some(())
    }
}
