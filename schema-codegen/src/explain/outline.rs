//! The declarations alone, for comparing two editions.

use super::Explainer;
use crate::graph::Graph;
use crate::lower::{Field, Payload, Role, Shape};
use crate::plan::Program;
use crate::source::Sources;
use std::collections::BTreeMap;

/// For each type and alias, a line for each of its members.
pub(crate) type Outline = BTreeMap<String, Vec<String>>;

pub(crate) fn outline(program: &Program, graph: &Graph, sources: &Sources) -> Outline {
    Explainer { model: &program.model, graph, sources, shows_tables: false }.outline()
}

impl Explainer<'_> {
    fn outline(&self) -> Outline {
        let fields = |fields: &[Field]| {
            let line = |field: &Field| {
                let mark = if matches!(field.role, Role::Optional(..)) { "?" } else { "" };
                format!("{}{mark}: {}", field.name, self.ty(&field.slot.ty))
            };
            Vec::from_iter(fields.iter().map(line))
        };
        let members = |shape: &Shape| match shape {
            Shape::Struct(record) => fields(&record.fields),
            Shape::Enum(shape) => (shape.variants.iter())
                .map(|variant| match &variant.payload {
                    Payload::Constant(_) => variant.name.clone(),
                    Payload::Wrapped(slot) => format!("{}({})", variant.name, self.ty(&slot.ty)),
                    Payload::Items(_, tuple) => {
                        let slots = tuple.positions.iter().chain(&tuple.rest);
                        format!(
                            "{} {:?}",
                            variant.name,
                            Vec::from_iter(slots.map(|it| self.ty(&it.ty)))
                        )
                    }
                    Payload::Record(record) => {
                        format!("{} {:?}", variant.name, fields(&record.fields))
                    }
                })
                .collect(),
            _ => shape.slots().iter().map(|slot| self.ty(&slot.ty)).collect(),
        };
        let types = self
            .model
            .order
            .iter()
            .map(|id| (self.model[*id].name.clone(), members(&self.model[*id].shape)));
        let aliases = self
            .model
            .aliases
            .iter()
            .map(|alias| (alias.name.clone(), vec![format!("= {}", self.ty(&alias.ty))]));
        types.chain(aliases).collect()
    }
}
