//! What two types must agree in, besides their checks and the types that they hold.

use crate::graph::{Literal, NodeId};
use crate::lower::{
    Enum, Field, Lowerer, Payload, Record, Role, Shape, Tuple, Ty, TypeDef, TypeId, Unknown,
    Variant,
};

/// A piece of a declaration. Two declarations are equal if their pieces are.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Piece<'m> {
    Mark(&'static str),
    Text(&'m str),
    Number(usize),
    Value(&'m Literal),
}

use Piece::{Mark, Number, Text, Value};

/// The declaration, without the name of this type or of any that it holds.
pub(super) fn outline(definition: &TypeDef) -> Vec<Piece<'_>> {
    let mut pieces = vec![Number(usize::from(definition.schema.is_some()))];
    match &definition.shape {
        Shape::Unit => pieces.push(Mark("unit")),
        Shape::Newtype(_) => pieces.push(Mark("newtype")),
        Shape::Struct(record) => add_record(record, &mut pieces),
        Shape::Tuple(tuple) => add_tuple(tuple, &mut pieces),
        Shape::Enum(Enum { variants, default, .. }) => {
            pieces.extend(default.map(Number));
            variants.iter().for_each(|variant| add_variant(variant, &mut pieces));
        }
    }
    definition.shape.slots().into_iter().for_each(|slot| add_type(&slot.ty, &mut pieces));
    pieces
}

fn add_variant<'m>(variant: &'m Variant, pieces: &mut Vec<Piece<'m>>) {
    pieces.extend([Mark("variant"), Text(&variant.name)]);
    pieces.extend(variant.tags.iter().flat_map(|(key, value)| [Text(key), Value(value)]));
    pieces.extend(variant.outer_keys.iter().flat_map(|key| [Mark("outer"), Text(key)]));
    pieces.extend(variant.absent_tags.iter().flat_map(|key| [Mark("absent"), Text(key)]));
    match &variant.payload {
        Payload::Constant(value) => pieces.extend([Mark("constant"), Value(value)]),
        Payload::Wrapped(_) => pieces.push(Mark("wrapped")),
        Payload::Record(record) => add_record(record, pieces),
        Payload::Items(tag, tuple) => {
            pieces.push(Value(tag));
            add_tuple(tuple, pieces);
        }
    }
}

fn add_record<'m>(record: &'m Record, pieces: &mut Vec<Piece<'m>>) {
    pieces.push(Mark(if record.unknown == Unknown::Refuse { "closed" } else { "open" }));
    pieces.extend(record.constants.iter().flat_map(|(key, value)| [Text(key), Value(value)]));
    for Field { name, role, misfit, .. } in &record.fields {
        pieces.extend([Text(name), Number(*misfit as usize)]);
        pieces.extend(match role {
            Role::Required(key) => [Mark("required"), Text(key)],
            Role::Optional(key, _) => [Mark("optional"), Text(key)],
            Role::Part => [Mark("part"), Number(0)],
            Role::Entries(pattern) => {
                [Mark("map"), Number(pattern.map_or(0, |it| it.0 as usize + 1))]
            }
        });
    }
}

fn add_tuple(tuple: &Tuple, pieces: &mut Vec<Piece<'_>>) {
    let counts = [tuple.positions.len(), tuple.required, tuple.rest.iter().len()];
    pieces.extend([Mark("tuple")].into_iter().chain(counts.map(Number)));
}

fn add_type<'m>(ty: &'m Ty, pieces: &mut Vec<Piece<'m>>) {
    let (piece, inner) = match ty {
        Ty::Any(_) => (Mark("any"), None),
        Ty::Null => (Mark("null"), None),
        Ty::Bool => (Mark("bool"), None),
        Ty::Integer(name) => (Mark(name), None),
        Ty::Float => (Mark("float"), None),
        Ty::String => (Mark("string"), None),
        Ty::Named(_) => (Mark("named"), None),
        Ty::Foreign(path) => (Text(path), None),
        Ty::List(inner) => (Mark("list"), Some(inner)),
        Ty::Array(inner, length) => (Number(*length), Some(inner)),
        Ty::Map(None, inner) => (Mark("map"), Some(inner)),
        Ty::Map(Some(_), inner) => (Mark("keyed map"), Some(inner)),
        Ty::Nullable(inner) => (Mark("nullable"), Some(inner)),
        Ty::Boxed(inner) => (Mark("box"), Some(inner)),
    };
    pieces.push(piece);
    inner.into_iter().for_each(|inner| add_type(inner, pieces));
}

impl<'g> Lowerer<'_, 'g> {
    /// What the later steps take from the schema: defaults, preset tags, marks and the order of `new`.
    pub(super) fn annotations(&self, id: TypeId) -> Vec<Piece<'g>> {
        let (graph, definition) = (self.graph, &self.model[id]);
        let mut pieces = Vec::from_iter(self.arguments_of_new(id).into_iter().map(Number));
        if definition.shape.is_plain_value() {
            pieces.extend(self.written_default(&definition.nodes).map(Value));
        }
        for (key, values) in definition.nodes.iter().flat_map(|node| &graph[*node].notes.tags) {
            pieces.extend([Text(key)].into_iter().chain(values.iter().map(Value)));
        }
        let is_deprecated = |node: &NodeId| graph[*node].notes.deprecated;
        let is_named = |node: &&NodeId| graph[**node].is_named();
        let mut own = definition.sources.iter().filter(is_named);
        pieces.extend(own.any(is_deprecated).then_some(Mark("deprecated")));
        if let Shape::Enum(shape) = &definition.shape {
            let marks = shape.variants.iter().map(|it| it.node.iter().any(is_deprecated));
            pieces.extend(marks.map(|mark| Number(mark.into())));
        }
        let fields = definition.shape.records().into_iter().flat_map(|record| &record.fields);
        for field in fields.filter(|field| field.key().is_some()) {
            let nodes = self.sure_nodes_from(field.slot.nodes.clone());
            let notes = || nodes.iter().map(|node| &graph[*node].notes);
            pieces.push(Mark("field"));
            pieces.extend(notes().find_map(|it| it.default.as_ref()).map(Value));
            pieces.extend(nodes.iter().any(is_deprecated).then_some(Mark("deprecated")));
            let is_secret = notes().any(|it| it.is_secret());
            pieces.extend(is_secret.then_some(Mark("secret")));
            pieces.extend(notes().any(|it| it.null_means_absent).then_some(Mark("absent")));
        }
        pieces
    }
}
