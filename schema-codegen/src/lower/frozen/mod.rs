//! How editions 1 and 2 lower objects and unions. **Frozen**: it changes only to correct a wrong
//! result, and nothing but the stage's entry calls it.

mod alternatives;
mod object;
pub(super) mod twins;
mod union;

use super::naming::Name;
use super::{Lowered, Lowerer};
use crate::analyze::SchemaId;
use schema_runtime::__private::{Kind, Kinds};

impl Lowerer<'_, '_> {
    pub(super) fn lower_as_released(
        &mut self,
        schema: SchemaId,
        kinds: Kinds,
        name: &Name,
    ) -> Lowered {
        if let Some(lowered) = self.lower_with_catch_all(schema, kinds, name) {
            return lowered;
        }
        let terms = self.logic.terms_of(schema).within(kinds);
        if let Some(lowered) = self.lower_values(schema, terms) {
            return lowered;
        }
        match kinds.iter().collect::<Vec<_>>()[..] {
            [Kind::Array] => self.lower_array(schema, name),
            [Kind::Object] => self.lower_object(schema, name),
            [kind] => self
                .lower_open_values(schema, kind)
                .unwrap_or_else(|| Lowered::Plain(self.lower_scalar(schema, kind))),
            _ => Lowered::Named(self.lower_union(schema, kinds, name)),
        }
    }
}
