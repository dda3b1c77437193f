//! The written schemas that a type stands for.

use super::{Model, Payload, Shape, TypeId};
use crate::analyze::distinct;
use crate::graph::NodeId;
use rustc_hash::FxHashMap;

impl Model {
    /// The nodes that apply to each type. The enum of an object's cases has those of that object.
    pub fn nodes_of_types(&self) -> Vec<(TypeId, Vec<NodeId>)> {
        let mut of_holders: FxHashMap<TypeId, Vec<NodeId>> = FxHashMap::default();
        let of_type = |id: &TypeId| {
            let definition = &self[*id];
            let mut nodes = definition.nodes.clone();
            if definition.schema.is_none() {
                nodes.extend(of_holders.get(id).into_iter().flatten());
            } else if let (true, Shape::Enum(shape)) = (nodes.is_empty(), &definition.shape) {
                let variants = shape.variants.iter();
                let wrapped = variants.filter(|it| matches!(it.payload, Payload::Wrapped(_)));
                nodes.extend(wrapped.filter_map(|variant| variant.node));
            }
            let held = definition.shape.slots().into_iter().filter_map(|slot| slot.ty.generated());
            for part in held.filter(|inner| self[*inner].schema.is_none()) {
                of_holders.entry(part).or_insert_with(|| nodes.clone());
            }
            (*id, distinct(nodes))
        };
        self.order.iter().map(of_type).collect()
    }
}
