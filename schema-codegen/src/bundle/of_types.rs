//! The node that says what a generated type accepts.

use super::from_terms::Speller;
use crate::analyze::{SchemaId, Terms};
use crate::graph::{Graph, Literal, Node, NodeId, Types};
use crate::lower::{Choice, Enum, Model, Payload, Record, Role, Shape, TypeDef, TypeId};
use schema_runtime::__private::{Kind, Kinds};

const OBJECT: Types = Types { kinds: Kinds::only(Kind::Object), integer: None };

impl Speller<'_, '_> {
    pub fn of_type(&mut self, model: &Model, id: TypeId) -> NodeId {
        let definition = &model[id];
        match definition.schema {
            Some(schema) => self.of_whole_type(definition, schema),
            None => self.members_of(model, id),
        }
    }

    /// The written schema, where that is exact. The struct of a nullable object only lacks `null`.
    fn of_whole_type(&mut self, definition: &TypeDef, schema: SchemaId) -> NodeId {
        let heads = self.logic.graph.outermost(&definition.nodes);
        let written = Vec::from_iter(heads.iter().map(|id| self.logic.node(*id)));
        let written = self.logic.all_schemas(written);
        let (wanted, known) = (self.logic.terms_of(schema), self.logic.terms_of(written));
        let head = self.schema(written);
        if wanted == known && !definition.has_mixed_docs {
            return head;
        }
        let mut node = match known.within(wanted.kinds()) == wanted {
            true => narrowed(self.graph, head, (known, wanted.kinds())),
            false => Node { notes: self.graph[head].notes.clone(), ..self.of_terms(wanted) },
        };
        if definition.has_mixed_docs {
            (node.notes.title, node.notes.description) = (None, None);
        }
        self.add(node)
    }

    /// The enum of an object's cases has no schema of its own. It is described by what it holds.
    fn members_of(&mut self, model: &Model, id: TypeId) -> NodeId {
        let node = match &model[id].shape {
            Shape::Struct(record) => self.of_record(model, record),
            Shape::Enum(shape) => {
                let cases =
                    (0..shape.variants.len()).map(|index| self.of_case(model, shape, index));
                Node { types: Some(OBJECT), any_of: Some(cases.collect()), ..Node::default() }
            }
            _ => Node { types: Some(OBJECT), ..Node::default() },
        };
        self.add(node)
    }

    fn of_case(&mut self, model: &Model, shape: &Enum, index: usize) -> NodeId {
        let variant = &shape.variants[index];
        let mut node = match &variant.payload {
            Payload::Constant(value) => Node { constant: Some(value.clone()), ..Node::default() },
            Payload::Record(record) => self.of_record(model, record),
            // An array is no case of an object.
            Payload::Items(..) => Node { never: true, ..Node::default() },
            Payload::Wrapped(slot) if variant.wraps_all_members() => {
                Node { all_of: vec![self.schema(slot.schema)], ..Node::default() }
            }
            // Its own schema may be closed, and so refuse the members that stand beside it here.
            Payload::Wrapped(slot) => {
                let all_of =
                    Vec::from_iter(slot.ty.generated().map(|it| self.members_of(model, it)));
                Node { all_of, ..Node::default() }
            }
        };
        let tags = variant.tags.iter().map(|(key, value)| (key.clone(), vec![value.clone()]));
        for (key, values) in tags.chain(selecting_tag(&shape.choice, index)) {
            if node.property(&key).is_none() {
                self.require_one_of(&mut node, key, values);
            }
        }
        self.add(node)
    }

    fn of_record(&mut self, model: &Model, record: &Record) -> Node {
        let mut node = Node { types: Some(OBJECT), ..Node::default() };
        for (key, value) in &record.constants {
            self.require_one_of(&mut node, key.clone(), vec![value.clone()]);
        }
        for field in &record.fields {
            if let Some(key) = field.key().filter(|key| node.property(key).is_none()) {
                // The type is only for the member of some branches, and others may be anything.
                let is_partial = field.misfit == crate::lower::Misfit::Unknown;
                let schema =
                    self.schema(if is_partial { SchemaId::ANY } else { field.slot.schema });
                node.object.properties.push((key.to_owned(), schema));
            }
            match (&field.role, field.slot.ty.generated()) {
                (Role::Required(key), _) => node.object.required.push(key.clone()),
                (Role::Part, Some(part)) => node.all_of.push(self.members_of(model, part)),
                _ => {}
            }
        }
        node
    }

    fn require_one_of(&mut self, node: &mut Node, key: String, values: Vec<Literal>) {
        let values = match <[Literal; 1]>::try_from(values) {
            Ok([only]) => Node { constant: Some(only), ..Node::default() },
            Err(values) => Node { enumeration: Some(values), ..Node::default() },
        };
        node.object.properties.push((key.clone(), self.add(values)));
        node.object.required.push(key);
    }
}

/// A copy of a node that takes only these JSON types.
fn narrowed(graph: &Graph, id: NodeId, (known, kinds): (Terms, Kinds)) -> Node {
    let mut node = graph[id].clone();
    node.origin.place = Default::default();
    if known.kinds() != kinds {
        node.types = Some(Types { kinds, integer: node.types.and_then(|types| types.integer) });
        node.enumeration.iter_mut().for_each(|it| it.retain(|value| kinds.has(value.kind())));
        node.notes.default.take_if(|value| !kinds.has(value.kind()));
        node.notes.examples.retain(|value| kinds.has(value.kind()));
    }
    node
}

/// The key and the values of the tag, if a variant is reached only by listed ones.
fn selecting_tag(choice: &Choice, index: usize) -> Option<(String, Vec<Literal>)> {
    let Choice::ByTag { path, named, other, absent, .. } = choice else { return None };
    let [key] = &path[..] else { return None };
    let leads_there = |choice: &Choice| choice.variants().contains(&index);
    let values = named.iter().filter(|(_, it)| leads_there(it)).flat_map(|(it, _)| it.clone());
    (!leads_there(other) && !leads_there(absent)).then(|| (key.clone(), values.collect()))
}
