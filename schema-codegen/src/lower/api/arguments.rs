//! The order in which `new` takes its arguments.

use crate::lower::{Choice, Field, Lowerer, Shape, TypeId};

impl Lowerer<'_, '_> {
    /// The indices of the fields that `new` takes. The order of `required` is that of an array, so
    /// it survives a tool that sorts the keys of the file.
    pub(in crate::lower) fn arguments_of_new(&self, id: TypeId) -> Vec<usize> {
        let Shape::Struct(record) = &self.model[id].shape else { return Vec::new() };
        let fields = &record.fields;
        let mut indices =
            Vec::from_iter((0..fields.len()).filter(|at| self.model.is_argument(&fields[*at])));
        if self.edition.new_follows_required
            && (2..=self.edition.new_arguments).contains(&indices.len())
        {
            let nodes = self.sure_nodes_from(self.model[id].nodes.clone());
            let required = || nodes.iter().flat_map(|node| &self.graph[*node].object.required);
            indices.sort_by_cached_key(|at| {
                let key = fields[*at].key().or_else(|| self.tag_of_part(&fields[*at]));
                let position = required().position(|listed| Some(listed.as_str()) == key);
                (position.unwrap_or(usize::MAX), &fields[*at].name)
            });
        }
        indices
    }

    fn tag_of_part(&self, field: &Field) -> Option<&str> {
        let Shape::Enum(shape) = &self.model[field.slot.ty.generated()?].shape else { return None };
        let Choice::ByTag { path, .. } = &shape.choice else { return None };
        path.first().map(String::as_str)
    }
}
