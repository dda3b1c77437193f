//! Puts a `Box` on as few edges as break each cycle, and on values too large to hold inline.

use super::{Model, Payload, Rank, Shape, Ty, TypeId};
use crate::edition::{self, Edition};

/// For each type, the types that it holds by value, with the index of the slot.
type Edges = Vec<Vec<(usize, TypeId)>>;

pub(super) fn add_boxes(model: &mut Model, edition: &Edition) {
    let mut edges: Edges = vec![Vec::new(); model.types.len()];
    for id in &model.order {
        let shape = &model[*id].shape;
        let inline = shape
            .slots()
            .into_iter()
            .zip(shape.slots_on_heap())
            .enumerate()
            .filter(|(_, (_, on_heap))| !on_heap);
        edges[id.0] = inline
            .filter_map(|(index, (slot, _))| Some((index, held_by_value(&slot.ty)?)))
            .collect();
    }
    let components = components(&edges);
    if edition.unions_in_place_break_cycles {
        break_cycles_at_unions(model, &mut edges, &components);
    }
    // A search from the first name finds the same edges wherever the rest of the schema enters the
    // cycle. Parts come last: only their own struct holds them, and that field is never boxed.
    let mut starts = model.order.clone();
    starts.sort_by_key(|id| (model[*id].schema.is_none(), &model[*id].name));
    let mut search = Search {
        edges: &edges,
        components,
        visits: vec![Visit::Not; edges.len()],
        closing: Vec::new(),
    };
    starts.iter().for_each(|start| search.visit(*start));
    for (owner, slot) in search.closing {
        put_in_box(model, owner, slot);
    }
    let mut sizes = vec![None; model.types.len()];
    for id in starts {
        size_of_type(model, id, edition, &mut sizes);
    }
}

/// With "an id or the object" as `Customer(Box<Customer>)`, no field that has that type needs a `Box`.
fn break_cycles_at_unions(model: &mut Model, edges: &mut Edges, components: &[usize]) {
    for id in model.order.clone() {
        let Shape::Enum(shape) = &model[id].shape else { continue };
        if model[id].naming.rank >= Rank::Shared
            && model[id].schema.is_some()
            && shape.variants.iter().all(|variant| !matches!(variant.payload, Payload::Record(_)))
        {
            let in_cycle = |(_, held): &mut (usize, TypeId)| components[held.0] == components[id.0];
            edges[id.0].extract_if(.., in_cycle).for_each(|(slot, _)| put_in_box(model, id, slot));
        }
    }
}

fn held_by_value(ty: &Ty) -> Option<TypeId> {
    if let (Ty::Named(id), _) = ty.inline() { Some(*id) } else { None }
}

fn put_in_box(model: &mut Model, owner: TypeId, slot: usize) {
    let Some(slot) = model.types[owner.0].shape.slots_mut().into_iter().nth(slot) else { return };
    let ty = slot.ty.inline_mut();
    *ty = Ty::Boxed(Box::new(ty.clone()));
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Not,
    Open,
    Done,
}

struct Search<'e> {
    edges: &'e Edges,
    components: Vec<usize>,
    visits: Vec<Visit>,
    closing: Vec<(TypeId, usize)>,
}

impl Search<'_> {
    fn visit(&mut self, id: TypeId) {
        if self.visits[id.0] != Visit::Not {
            return;
        }
        self.visits[id.0] = Visit::Open;
        for (slot, target) in &self.edges[id.0] {
            if self.visits[target.0] == Visit::Open {
                self.closing.push((id, *slot));
            } else if self.components[target.0] == self.components[id.0] {
                self.visit(*target);
            }
        }
        self.visits[id.0] = Visit::Done;
    }
}

/// The strongly connected component of each type, by two searches.
fn components(edges: &Edges) -> Vec<usize> {
    fn finish_order(edges: &Edges, id: usize, seen: &mut [bool], order: &mut Vec<usize>) {
        if !std::mem::replace(&mut seen[id], true) {
            edges[id].iter().for_each(|(_, target)| finish_order(edges, target.0, seen, order));
            order.push(id);
        }
    }
    let (mut seen, mut order) = (vec![false; edges.len()], Vec::new());
    let mut holders = vec![Vec::new(); edges.len()];
    for id in 0..edges.len() {
        finish_order(edges, id, &mut seen, &mut order);
        edges[id].iter().for_each(|(_, target)| holders[target.0].push(id));
    }
    let mut components = vec![usize::MAX; edges.len()];
    for leader in order.into_iter().rev() {
        let mut pending = vec![leader];
        while let Some(id) = pending.pop() {
            if components[id] == usize::MAX {
                components[id] = leader;
                pending.extend(&holders[id]);
            }
        }
    }
    components
}

/// An estimate that is the same on every target. Boxes what is too large on the way.
fn size_of_type(
    model: &mut Model,
    id: TypeId,
    edition: &Edition,
    sizes: &mut [Option<usize>],
) -> usize {
    if let Some(size) = sizes[id.0] {
        return size;
    }
    let shape = &model[id].shape;
    let held: Vec<(Option<TypeId>, usize)> = shape
        .slots()
        .iter()
        .zip(shape.slots_on_heap())
        .map(|(slot, on_heap)| match on_heap {
            true => (None, 1),
            false => (held_by_value(&slot.ty), slot.ty.inline().1),
        })
        .collect();
    let most =
        if matches!(shape, Shape::Enum(_)) { edition.variant_bytes } else { edition::INLINE_BYTES };
    let mut slot_sizes = Vec::new();
    for (index, (inner, count)) in held.into_iter().enumerate() {
        let size = count * inner.map_or(24, |inner| size_of_type(model, inner, edition, sizes));
        let is_too_large = size > most && inner.is_some_and(|inner| model[inner].schema.is_some());
        if is_too_large {
            put_in_box(model, id, index);
        }
        slot_sizes.push(if is_too_large { 8 * count } else { size });
    }
    let size = match &model[id].shape {
        Shape::Enum(shape) => {
            let mut slot_sizes = slot_sizes.into_iter();
            let counts = shape.variants.iter().map(|variant| variant.payload.slot_count());
            8 + counts
                .map(|count| slot_sizes.by_ref().take(count).sum::<usize>())
                .max()
                .unwrap_or(0)
        }
        _ => slot_sizes.iter().sum(),
    };
    *sizes[id.0].insert(size)
}
