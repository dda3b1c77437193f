//! Decides what each type offers besides its declaration.

mod accessors;
mod arguments;
mod derives;
mod own_tags;
mod secrets;
mod variant_defaults;

use super::{Arguments, Enum, Field, Lowerer, Model, Payload, Preset, Role, Shape, Ty, TypeId};
use crate::diagnostic::Diagnostic;
use crate::graph::{Literal, NodeId};
use crate::options::Key;
use rustc_hash::FxHashSet;

/// Methods that an accessor must not hide.
const METHODS: &str = "new check validate validate_json is_valid is_valid_json from_value from_json \
    clone clone_from default eq ne fmt into from to_owned serialize deserialize borrow as_ref try_into";

pub(crate) fn is_method(name: &str) -> bool {
    METHODS.split_ascii_whitespace().any(|method| method == name)
}

impl Model {
    /// Whether `new` takes the field.
    pub fn is_argument(&self, field: &Field) -> bool {
        match (&field.role, &field.slot.ty) {
            (Role::Part, Ty::Named(part)) => !self[*part].has_default,
            (Role::Required(_), _) => {
                !matches!(field.preset, Some(Preset::Tag(_) | Preset::Filled(_)))
            }
            _ => false,
        }
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn add_api(&mut self) -> Result<(), Diagnostic> {
        for id in self.model.order.clone() {
            self.add_methods(id);
            own_tags::add(&mut self.model, id);
            self.mark_users_of_held_types(id);
            if self.edition.marks_deprecated {
                self.mark_deprecated(id);
            }
        }
        if self.edition.enums_have_accessors {
            accessors::add(&mut self.model);
        }
        if self.edition.variants_have_default_accessors {
            self.model
                .order
                .clone()
                .into_iter()
                .for_each(|id| variant_defaults::add(&mut self.model, id));
        }
        self.add_builders()?;
        self.add_derives()?;
        if self.edition.debug_hides_secrets {
            secrets::hide(&mut self.model, self.graph);
        }
        Ok(())
    }

    fn add_methods(&mut self, id: TypeId) {
        let (edition, shape) = (self.edition, &self.model[id].shape);
        let arguments = self.arguments_of_new(id);
        let has_new = matches!(shape, Shape::Struct(_) | Shape::Tuple(_));
        let is_like_text = edition.definitions_keep_their_names
            && matches!(shape, Shape::Newtype(slot) if matches!(slot.ty, Ty::String | Ty::Integer(_)));
        let integer = if let Shape::Enum(shape) = shape { integer_of(shape) } else { None };
        let is_fieldless = matches!(shape, Shape::Enum(shape) if shape.is_fieldless());
        let style =
            if edition.new_takes_into { Arguments::Converted } else { Arguments::AsTheyAre };
        let api = &mut self.model.types[id.0].api;
        api.new = (has_new && arguments.len() <= edition.new_arguments).then_some(style);
        api.arguments = arguments;
        (api.is_like_text, api.integer) = (is_like_text, integer);
        api.has_discriminants =
            edition.numbers_are_discriminants && is_fieldless && integer.is_some();
    }

    /// Marks the types that this one has as keys, or wraps beside tags.
    fn mark_users_of_held_types(&mut self, id: TypeId) {
        let shape = &self.model[id].shape;
        let held = shape.slots().into_iter().flat_map(|slot| {
            let mut held = super::finish::held_types(&slot.ty);
            held.truncate(held.len() - usize::from(matches!(slot.ty.leaf(), Ty::Named(_))));
            held
        });
        let keys: Vec<TypeId> = held.collect();
        let mut pending = wrapped_types(shape, |variant| !variant.wraps_all_members());
        keys.into_iter().for_each(|key| self.model.types[key.0].api.is_map_key = true);
        while let Some(inner) = pending.pop() {
            if !std::mem::replace(&mut self.model.types[inner.0].api.drops_tags, true) {
                let shape = &self.model[inner].shape;
                pending.extend(wrapped_types(shape, |_| true));
                if let Shape::Newtype(slot) = shape {
                    pending.extend(slot.ty.generated());
                }
            }
        }
    }

    fn mark_deprecated(&mut self, id: TypeId) {
        let graph = self.graph;
        // What a definition says is about its type, and not about each use of it.
        let in_place = |nodes: &[NodeId]| {
            let nodes = nodes.iter().map(|node| &graph[*node]);
            nodes.take_while(|node| !node.is_named()).any(|node| node.notes.deprecated)
        };
        let fields = self.model[id].shape.records().into_iter().flat_map(|record| &record.fields);
        let marks: Vec<bool> = fields
            .map(|it| it.key().is_some() && in_place(&self.sure_nodes_from(it.slot.nodes.clone())))
            .collect();
        let definition = &mut self.model.types[id.0];
        let own =
            definition.sources.iter().map(|node| &graph[*node]).filter(|node| node.is_named());
        definition.api.is_deprecated =
            own.clone().next().is_some() && own.clone().all(|node| node.notes.deprecated);
        let records = definition.shape.records_mut().into_iter();
        for (field, mark) in records.flat_map(|record| &mut record.fields).zip(marks) {
            field.is_deprecated = mark;
        }
        if let Shape::Enum(shape) = &mut definition.shape {
            shape
                .variants
                .iter_mut()
                .for_each(|variant| variant.is_deprecated = in_place(variant.node.as_slice()));
        }
    }

    fn add_builders(&mut self) -> Result<(), Diagnostic> {
        let (graph, model) = (self.graph, &mut self.model);
        let types = model.order.iter().map(|id| &model.types[id.0].name);
        let mut taken: FxHashSet<String> =
            types.chain(model.aliases.iter().map(|alias| &alias.name)).cloned().collect();
        let mut served = FxHashSet::default();
        for id in &model.order {
            let definition = &mut model.types[id.0];
            let aliases = model
                .aliases
                .iter()
                .filter(|alias| alias.ty == Ty::Named(*id))
                .filter_map(|alias| alias.node);
            let may_be_selected = !self.options.selected.is_empty();
            let nodes =
                definition.sources.iter().copied().chain(aliases).take_while(|_| may_be_selected);
            let selected = Vec::from_iter(nodes.filter(|node| graph[*node].custom.builder));
            if matches!(definition.shape, Shape::Struct(_))
                && (self.options.builders || !selected.is_empty())
            {
                let mut name = format!("{}Builder", definition.name);
                while !taken.insert(name.clone()) {
                    name += "Builder";
                }
                definition.api.builder = Some(name);
                served.extend(selected);
            }
        }
        match graph.ids().find(|id| graph[*id].custom.builder && !served.contains(id)) {
            Some(id) => Err(Key::Builders
                .error("this schema has no struct of its own")
                .at(graph[id].origin.span, &graph[id].origin.pointer)
                .help("select a schema with `properties`, or use `*` for all structs")),
            None => Ok(()),
        }
    }
}

fn wrapped_types(shape: &Shape, counts: impl Fn(&super::Variant) -> bool) -> Vec<TypeId> {
    let Shape::Enum(shape) = shape else { return Vec::new() };
    let wrapped =
        shape.variants.iter().filter(|variant| counts(variant)).filter_map(
            |variant| match &variant.payload {
                Payload::Wrapped(slot) => slot.ty.generated(),
                _ => None,
            },
        );
    wrapped.collect()
}

/// The primitive that holds every value of an enum of integers.
fn integer_of(shape: &Enum) -> Option<&'static str> {
    let whole =
        |value: &Literal| if let Literal::Number(number) = value { number.whole() } else { None };
    let numbers: Vec<i128> =
        shape.constants().map(|(_, value)| whole(value)).collect::<Option<_>>()?;
    let holds_all =
        |primitive: &&str| numbers.iter().all(|number| super::literals::fits(primitive, *number));
    match shape.open_variant().map(|(_, slot)| &slot.ty) {
        Some(Ty::Integer(primitive)) => Some(*primitive).filter(holds_all),
        None if shape.is_fieldless() => ["i64", "u64"].into_iter().find(holds_all),
        _ => None,
    }
}
